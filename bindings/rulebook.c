#include "rulebook.h"

#include "error.h"
#include "rules/prove.h"
#include "type.h"

#define RULEBOOK_TYPE "plkit.rulebook"

enum { ARG_PLAN = 1, BOOK, BLOCKS }; /* stack indices; BLOCKS keeps the book's arrays alive */
enum { MOST = 1 << 24 };             /* of anything */

static void demand(lua_State *L, bool holds, const char *what) {
  if (!holds) error_misuse(L, "a rulebook has a bad `%s`", what);
}

/* All these read a field of the table on top of the stack. One that is missing is 0, or empty. */

static uint64_t get_word(lua_State *L, const char *key) {
  lua_getfield(L, -1, key);
  uint64_t word =
      lua_isboolean(L, -1) ? (uint64_t)lua_toboolean(L, -1) : (uint64_t)lua_tointeger(L, -1);
  lua_pop(L, 1);
  return word;
}

static uint32_t get_below(lua_State *L, const char *key, uint32_t bound) {
  uint64_t number = get_word(L, key);
  demand(L, number < bound, key);
  return (uint32_t)number;
}

/* Pushes the list, and returns an array for its items. */
static void *push_list(lua_State *L, const char *key, size_t item_size, uint32_t *count) {
  size_t length = lua_getfield(L, -1, key) == LUA_TTABLE ? lua_rawlen(L, -1) : 0;
  demand(L, length < MOST, key);
  *count = (uint32_t)length;
  if (length == 0) return NULL;
  void *items = lua_newuserdatauv(L, length * item_size, 0);
  lua_rawseti(L, BLOCKS, (lua_Integer)lua_rawlen(L, BLOCKS) + 1);
  return items;
}

static void push_item(lua_State *L, uint32_t i) {
  demand(L, lua_rawgeti(L, -1, i + 1) == LUA_TTABLE, "item");
}

static rulebook_numbers get_numbers(lua_State *L, const char *key, uint32_t bound) {
  uint32_t count, *numbers = push_list(L, key, sizeof *numbers, &count);
  for (uint32_t i = 0; i < count; i++) {
    lua_rawgeti(L, -1, i + 1);
    demand(L, (uint64_t)lua_tointeger(L, -1) < bound, key);
    numbers[i] = (uint32_t)lua_tointeger(L, -1);
    lua_pop(L, 1);
  }
  lua_pop(L, 1);
  return (rulebook_numbers){count, numbers};
}

static rulebook_production get_production(lua_State *L, uint32_t arity) {
  uint32_t count;
  uint64_t *fields = push_list(L, "fields", sizeof *fields, &count);
  demand(L, count == arity, "fields");
  for (uint32_t i = 0; i < count; i++) {
    lua_rawgeti(L, -1, i + 1);
    fields[i] = (uint64_t)lua_tointeger(L, -1);
    lua_pop(L, 1);
  }
  lua_pop(L, 1);
  return (rulebook_production){get_word(L, "sorts"), fields};
}

static rulebook_class get_class(lua_State *L, uint32_t number) {
  rulebook_class class = {get_word(L, "sorts"), get_word(L, "uses"),
                          get_below(L, "arity", RULEBOOK_MAX_FIELDS + 1),
                          .is_name = get_word(L, "is_name")};
  rulebook_production *productions =
      push_list(L, "productions", sizeof *productions, &class.production_count);
  for (uint32_t i = 0; i < class.production_count; i++, lua_pop(L, 1)) {
    push_item(L, i);
    productions[i] = get_production(L, class.arity);
  }
  lua_pop(L, 1);
  rulebook_binder *binders = push_list(L, "binders", sizeof *binders, &class.binder_count);
  for (uint32_t i = 0; i < class.binder_count; i++, lua_pop(L, 1)) {
    push_item(L, i);
    binders[i] = (rulebook_binder){get_word(L, "sorts"), get_word(L, "scope"),
                                   get_below(L, "names", class.arity),
                                   (uint32_t)get_word(L, "column"), get_word(L, "is_pattern")};
  }
  lua_pop(L, 1);
  class.productions = productions;
  class.binders = binders;
  bool is_own = number >= CLASS_FIRST_OWN;
  demand(L, is_own || class.arity == view_arity(number), "arity");
  demand(L, is_own || !(class.is_name || class.binder_count), "class");
  demand(L, class.is_name ? !class.binder_count : number != CLASS_FIRST_OWN, "name space");
  return class;
}

static rulebook_judgement get_judgement(lua_State *L, const rulebook *book) {
  rulebook_judgement judgement = {
      get_below(L, "takes", RULEBOOK_MAX_FIELDS + 1),
      get_below(L, "gives", RULEBOOK_MAX_FIELDS + 1), get_below(L, "subject", RULEBOOK_MAX_FIELDS),
      get_numbers(L, "entries", book->length), get_word(L, "is_silent")};
  demand(L, judgement.subject < judgement.takes, "subject");
  demand(L, judgement.entries.count == book->class_count, "entries");
  return judgement;
}

static bool has_fields(const rulebook *book, uint32_t class, uint32_t count) {
  return class > CLASS_REASON && class < book->class_count && !book->classes[class].is_name &&
         book->classes[class].arity == count;
}

/* Does it have the operands that its op reads, and a `k` of the right kind? */
static bool is_whole(const rulebook *book, const rulebook_instruction *in) {
  uint32_t count = in->operands.count;
  switch (in->op) {
  case DO_CONSTANT: return in->k < book->constant_count;
  case DO_IS: return count == 1 && in->k < book->constant_count;
  case DO_MOVE:
  case DO_LENGTH:
  case DO_NEXT: return count == 1;
  case DO_ITEM: return count == 2 || count == 3;
  case DO_SAME: return count == 2;
  case DO_SORT: return count == 1 && in->k < RULEBOOK_MAX_SORTS;
  case DO_BUILD: return in->k == CLASS_LIST || has_fields(book, in->k, count);
  case DO_MAKE: return book->inherits && in->k < CLASS_FIRST_OWN && has_fields(book, in->k, count);
  case DO_OPEN:
    return count == 1 && in->k < book->class_count &&
           has_fields(book, in->k, book->classes[in->k].arity);
  case DO_COMPUTE: return in->k < prove_primitive_count && count >= prove_primitives[in->k].least;
  case DO_PROVE:
  case DO_LAST: return in->k < book->judgement_count && count == book->judgements[in->k].takes;
  case DO_THROW:
  case DO_OFFER: return book->inherits && count == book->judgements[0].takes;
  default: return true;
  }
}

/* The instructions come as words in one string, which is much quicker to load than tables: see
 * lua/plkit/rules/compile/pack.lua. */
typedef struct {
  const uint32_t *at, *end;
} words;

static uint32_t next_below(lua_State *L, words *w, uint32_t bound) {
  demand(L, w->at < w->end && *w->at < bound, "code");
  return *w->at++;
}

static rulebook_numbers next_numbers(lua_State *L, words *w, uint32_t bound) {
  uint32_t count = next_below(L, w, MOST);
  rulebook_numbers numbers = {count, w->at};
  for (uint32_t i = 0; i < count; i++) next_below(L, w, bound);
  return numbers;
}

static rulebook_instruction get_instruction(lua_State *L, const rulebook *book, words *w) {
  uint32_t registers = book->register_count;
  rulebook_instruction in = {.op = next_below(L, w, RULEBOOK_OP_COUNT)};
  in.target = next_below(L, w, registers);
  in.k = next_below(L, w, MOST);
  in.otherwise = next_below(L, w, book->length);
  in.reach = next_below(L, w, INT32_MAX);
  in.faint_reach = next_below(L, w, INT32_MAX);
  in.cause = next_below(L, w, registers);
  in.fault = next_below(L, w, FAILURE_STUCK);
  in.operation = next_below(L, w, AST_TUPLE);
  in.key = next_below(L, w, MOST);
  in.index = next_below(L, w, registers);
  in.rank = next_below(L, w, MOST);
  in.callee = next_below(L, w, registers);
  bool *flags[] = {&in.passes_on, &in.defers,  &in.is_operator, &in.recalls,
                   &in.remembers, &in.catches, &in.is_free,     &in.has_place};
  uint32_t bits = next_below(L, w, MOST);
  for (size_t i = 0; i < sizeof flags / sizeof *flags; i++) *flags[i] = bits >> i & 1;
  in.operands = next_numbers(L, w, registers);
  in.shown = next_numbers(L, w, registers);
  in.culprits = next_numbers(L, w, registers);
  in.saved = next_numbers(L, w, registers);
  if (in.target < REGISTER_INPUTS) in.target = REGISTER_INPUTS; /* it has none */
  demand(L, in.op == DO_BUILD || in.operands.count <= RULEBOOK_MAX_FIELDS, "operands");
  demand(L, !in.passes_on || in.shown.count <= RULEBOOK_MAX_FIELDS, "shown");
  size_t culprits = in.is_operator ? strlen(ast_describe(in.operation)->signature) : 1;
  demand(L, !in.culprits.count || in.culprits.count >= 2 * culprits, "culprits");
  demand(L, !(in.callee || in.catches) || (book->inherits && in.k == 0), "callee");
  demand(L, is_whole(book, &in), "instruction");
  if (in.op == DO_PROVE || in.op == DO_LAST) in.gives = book->judgements[in.k].gives;
  uint32_t written = in.op == DO_OPEN ? book->classes[in.k].arity : in.gives;
  demand(L, in.target + written <= registers, "target");
  return in;
}

/* A kind's class has a field for each argument of its constructor, or else none. */
static void get_kinds(lua_State *L, rulebook *book) {
  rulebook_numbers kinds = get_numbers(L, "kinds", book->class_count);
  demand(L, kinds.count == AST_KIND_COUNT, "kinds");
  for (uint32_t kind = 0; kind < kinds.count; kind++) {
    uint32_t class = book->kinds[kind] = kinds.at[kind];
    uint32_t arguments = (uint32_t)strlen(ast_describe((ast_kind)kind)->signature);
    demand(L, has_fields(book, class, 0) || has_fields(book, class, arguments), "kinds");
    demand(L, class >= CLASS_FIRST_OWN, "kinds");
  }
}

static int new_rulebook(lua_State *L) {
  luaL_checktype(L, ARG_PLAN, LUA_TTABLE);
  lua_settop(L, ARG_PLAN);
  rulebook *book = lua_newuserdatauv(L, sizeof *book, 1);
  lua_newtable(L);
  lua_pushvalue(L, ARG_PLAN);
  *book = (rulebook){.constant_count = get_below(L, "constant_count", MOST),
                     .inherits = get_word(L, "inherits"),
                     .backtracks = get_word(L, "backtracks"),
                     .rewinds = get_word(L, "rewinds")};
  book->register_count = get_below(L, "register_count", MOST);
  demand(L, book->register_count > REGISTER_INPUTS, "register_count");
  book->length = get_below(L, "length", MOST);

  rulebook_class *classes = push_list(L, "classes", sizeof *classes, &book->class_count);
  demand(L, book->class_count > CLASS_FIRST_OWN, "classes");
  for (uint32_t i = 0; i < book->class_count; i++, lua_pop(L, 1)) {
    push_item(L, i);
    classes[i] = get_class(L, i);
  }
  book->classes = classes;
  lua_pop(L, 1);
  get_kinds(L, book);

  rulebook_judgement *judgements =
      push_list(L, "judgements", sizeof *judgements, &book->judgement_count);
  demand(L, book->judgement_count > 0, "judgements");
  for (uint32_t i = 0; i < book->judgement_count; i++, lua_pop(L, 1)) {
    push_item(L, i);
    judgements[i] = get_judgement(L, book);
    demand(L, REGISTER_INPUTS + judgements[i].takes <= book->register_count, "takes");
  }
  demand(L,
         !book->inherits || (judgements[0].takes > 2 && judgements[0].gives == judgements[0].takes),
         "inherits");
  book->judgements = judgements;
  lua_pop(L, 1);

  size_t size;
  demand(L, lua_getfield(L, -1, "code") == LUA_TSTRING, "code");
  const char *bytes = lua_tolstring(L, -1, &size);
  demand(L, book->length <= size, "length");
  rulebook_instruction *code = lua_newuserdatauv(L, book->length * sizeof *code + size, 0);
  lua_rawseti(L, BLOCKS, (lua_Integer)lua_rawlen(L, BLOCKS) + 1);
  const uint32_t *first = memcpy(code + book->length, bytes, size);
  words w = {first, first + size / sizeof *first};
  for (uint32_t i = 0; i < book->length; i++) code[i] = get_instruction(L, book, &w);
  demand(L, book->length > 0 && code[book->length - 1].op == DO_GIVE_UP, "code");
  rulebook_link(code, book->length);
  book->code = code;
  lua_settop(L, BLOCKS);
  lua_setiuservalue(L, BOOK, 1);
  luaL_setmetatable(L, RULEBOOK_TYPE);
  return 1;
}

const rulebook *rulebook_check(lua_State *L, int index) {
  const rulebook *book = luaL_checkudata(L, index, RULEBOOK_TYPE);
  luaL_argexpected(L, lua_rawlen(L, index) == sizeof *book, index, RULEBOOK_TYPE);
  return book;
}

static void set_number(lua_State *L, const char *name, uint32_t number) {
  lua_pushinteger(L, number);
  lua_setfield(L, -2, name);
}

void rulebook_open(lua_State *L) {
#define SET_CLASS(class, name) set_number(L, name, CLASS_##class);
#define SET_OP(op, name) set_number(L, name, DO_##op);
  type_register(L, RULEBOOK_TYPE, NULL);
  lua_pushcfunction(L, new_rulebook);
  lua_setfield(L, -2, "rulebook");
  lua_newtable(L);
  lua_newtable(L);
  RULEBOOK_CLASSES(SET_CLASS)
  lua_setfield(L, -2, "classes");
  lua_newtable(L);
  RULEBOOK_OPS(SET_OP)
  lua_setfield(L, -2, "ops");
  lua_newtable(L);
  for (uint32_t i = 0; i < prove_primitive_count; i++) set_number(L, prove_primitives[i].name, i);
  lua_setfield(L, -2, "primitives");
  lua_newtable(L);
  for (uint32_t kind = 0; kind < AST_KIND_COUNT; kind++) {
    set_number(L, ast_describe((ast_kind)kind)->name, kind);
  }
  lua_setfield(L, -2, "kinds");
  lua_newtable(L);
  for (failure_kind kind = 0; kind < FAILURE_STUCK; kind++) {
    set_number(L, failure_describe(kind)->name, kind);
  }
  lua_setfield(L, -2, "faults");
  lua_newtable(L);
  for (uint32_t class = 0; class < CLASS_FIRST_OWN; class ++) {
    lua_pushinteger(L, view_arity(class));
    lua_rawseti(L, -2, class);
  }
  lua_setfield(L, -2, "arities");
  lua_setfield(L, -2, "numbering");
}
