#include "construct.h"

#include <stdlib.h>
#include <string.h>

#include "error.h"
#include "node.h"

#define METATABLE lua_upvalueindex(1)
#define KIND lua_upvalueindex(2)
#define PLACE lua_upvalueindex(3) /* the span that plain constructors give their nodes */

enum { FEW_NAMES = 8 };

/* The argument being read, for messages. `item` is its place in a list, or 0. */
typedef struct {
  lua_State *L;
  ast_kind kind;
  ast_span span;
  arena *arena;     /* unless NULL, where the nodes go */
  bool takes_light; /* is a light userdata a node? */
  int argument;
  lua_Integer item;
  bool in_action; /* what an action makes prints its list as one, however it was given */
} builder;

/* A name, or an integer; `text` is empty for one that fits `number`. */
typedef struct {
  const char *text;
  size_t length;
  int64_t number;
} atom;

static const ast *test_node(const builder *b, int index) {
  lua_State *L = b->L;
  if (b->takes_light && lua_islightuserdata(L, index)) return lua_touserdata(L, index);
  if (b->arena) return node_test(L, index);
  if (lua_type(L, index) != LUA_TUSERDATA || !lua_getmetatable(L, index)) return NULL;
  bool ours = lua_rawequal(L, -1, METATABLE);
  lua_pop(L, 1);
  return ours ? node_at(L, index) : NULL;
}

static const char *describe(const builder *b, int index) {
  lua_State *L = b->L;
  const ast *node = test_node(b, index);
  if (node && node->kind == AST_SUGAR && !ast_expands(node)) {
    return lua_pushfstring(L, "what form `%s` gave: %s", ast_text(node), ast_text(node->kid[0]));
  }
  if (node) return lua_pushfstring(L, "a node of kind %s", ast_kind_text(ast_meaning(node)));
  if (lua_isnil(L, index)) return "nil";
  if (!lua_isstring(L, index) || lua_rawlen(L, index) > 40) {
    return lua_pushfstring(L, "a %s", luaL_typename(L, index));
  }
  const char *format = lua_type(L, index) == LUA_TSTRING ? "the string \"%s\"" : "the number %s";
  return lua_pushfstring(L, format, luaL_tolstring(L, index, NULL));
}

static _Noreturn void refuse(const builder *b, int index, const char *wanted) {
  const char *got = describe(b, index);
  const char *item = b->item ? lua_pushfstring(b->L, "item %I of ", b->item) : "";
  error_misuse(b->L, "%s: %sargument %d must be %s, not %s", ast_describe(b->kind)->name, item,
               b->argument, wanted, got);
}

static int fail_on_repeat(const builder *b, const ast *repeated) {
  lua_State *L = b->L;
  lua_pushfstring(L, "duplicate %s: %s", ast_describe(b->kind)->distinct, ast_text(repeated));
  node_push_failure(L, "syntax error", repeated->span.origin ? &repeated->span : &b->span);
  if (repeated->kind == AST_ID) {
    lua_pushstring(L, ast_text(repeated));
    lua_setfield(L, -2, "repeated");
  }
  return lua_error(L);
}

static atom read_name(const builder *b, int index) {
  atom name = {0};
  if (lua_type(b->L, index) == LUA_TSTRING) name.text = lua_tolstring(b->L, index, &name.length);
  if (!name.length || name.length > NODE_MAX_TEXT || strlen(name.text) != name.length) {
    refuse(b, index, "a name");
  }
  return name;
}

static bool parse_int64(const char *digits, bool negative, int64_t *out) {
  for (*out = 0; *digits; digits++) {
    int digit = negative ? '0' - *digits : *digits - '0';
    if (__builtin_mul_overflow(*out, 10, out) || __builtin_add_overflow(*out, digit, out)) {
      return false;
    }
  }
  return true;
}

/* Takes a Lua integer or a string of digits. A long string is replaced by its shortest form. */
static atom read_integer(const builder *b, int index) {
  lua_State *L = b->L;
  atom n = {.text = ""};
  if (lua_type(L, index) == LUA_TNUMBER) {
    int exact;
    n.number = lua_tointegerx(L, index, &exact);
    if (exact) return n;
  }
  size_t length = 0;
  const char *text = lua_type(L, index) == LUA_TSTRING ? lua_tolstring(L, index, &length) : "";
  bool negative = *text == '-';
  const char *digits = negative ? text + 1 : text;
  if (!*digits || length > NODE_MAX_TEXT ||
      digits + strspn(digits, "0123456789") != text + length) {
    refuse(b, index, "an integer");
  }
  if (parse_int64(digits, negative, &n.number)) return n;
  lua_pushfstring(L, "%s%s", negative ? "-" : "", digits + strspn(digits, "0"));
  lua_replace(L, index);
  n.text = lua_tolstring(L, index, &n.length);
  n.number = negative ? INT64_MIN : INT64_MAX;
  return n;
}

/* Takes {name =, call =}, and leaves the name and the function on the stack. */
static atom read_primitive(const builder *b, int index) {
  if (!lua_istable(b->L, index)) refuse(b, index, "a primitive");
  lua_getfield(b->L, index, "name");
  atom name = read_name(b, lua_gettop(b->L));
  if (lua_getfield(b->L, index, "call") != LUA_TFUNCTION) refuse(b, index, "a primitive");
  return name;
}

/* In an arena, what it pushes is a light userdata. */
static ast *push_blank(const builder *b, ast_kind kind, uint32_t count, atom own) {
  ast *node;
  if (b->arena) {
    node = arena_new_node(b->L, b->arena, kind, count, own.text, own.length);
    lua_pushlightuserdata(b->L, node);
  } else {
    node = node_push_blank(b->L, kind, count, own.text, own.length);
  }
  if (kind == AST_NUM || kind == AST_PROJ) node->number = own.number;
  node->span = b->span;
  return node;
}

/* Takes the blank node on top of the stack. */
static void complete(const builder *b, ast *node) {
  if (b->arena) {
    node_finish(b->L, node);
  } else {
    node_complete(b->L, METATABLE);
  }
}

static bool is_definition(ast_kind kind) {
  return kind == AST_DEF || kind == AST_MEMO_DEF || kind == AST_LAZY_DEF ||
         kind == AST_CONSTRUCTOR || kind == AST_CONSTANT;
}

/* Checks the value on top of the stack against a letter of the signature, and makes it a node. */
static const ast *to_kid(const builder *b, char letter) {
  lua_State *L = b->L;
  int top = lua_gettop(L);
  if (letter == 'X' || letter == 'N') {
    atom own = letter == 'X' ? read_name(b, top) : read_integer(b, top);
    ast *leaf = push_blank(b, letter == 'X' ? AST_ID : AST_NUM, 0, own);
    complete(b, leaf);
    lua_replace(L, top);
    return leaf;
  }
  const ast *kid = test_node(b, top);
  ast_kind kind = kid ? ast_meaning(kid)->kind : AST_PROG;
  if (letter == 'F' && kind != AST_FIELD) refuse(b, top, "a Field");
  if (letter == 'G' && kind != AST_FDEF) refuse(b, top, "an FDef");
  if (letter == 'C' && kind != AST_ARM) refuse(b, top, "a Case");
  if (letter == 'D' && !is_definition(kind)) refuse(b, top, "a Def or another definition");
  if ((letter == 'e' || letter == 'E') && !(kid && ast_is_expression(kid)))
    refuse(b, top, "an expression");
  return kid;
}

typedef struct {
  uint64_t hash;
  uint32_t place;
} listed_name;

static int by_hash(const void *a, const void *b) {
  const listed_name *x = a, *y = b;
  if (x->hash != y->hash) return x->hash < y->hash ? -1 : 1;
  return x->place < y->place ? -1 : 1;
}

static bool same_name(const ast *a, const ast *b) {
  return ast_same_name(ast_meaning(a), ast_meaning(b));
}

static const ast *find_repeat(lua_State *L, const ast *const *named, uint32_t count) {
  if (count <= FEW_NAMES) {
    for (uint32_t i = 1; i < count; i++) {
      for (uint32_t k = 0; k < i; k++) {
        if (same_name(named[i], named[k])) return named[i];
      }
    }
    return NULL;
  }
  /* Sorting by hash is cheaper than a Lua table, and keeps equal names in their order. */
  listed_name *sorted = lua_newuserdatauv(L, count * sizeof *sorted, 0);
  for (uint32_t i = 0; i < count; i++) sorted[i] = (listed_name){ast_meaning(named[i])->hash, i};
  qsort(sorted, count, sizeof *sorted, by_hash);
  uint32_t first = count;
  for (uint32_t i = 1; i < count; i++) {
    for (uint32_t k = i; k-- > 0 && sorted[k].hash == sorted[i].hash && sorted[i].place < first;) {
      if (same_name(named[sorted[k].place], named[sorted[i].place])) first = sorted[i].place;
    }
  }
  lua_pop(L, 1);
  return first < count ? named[first] : NULL;
}

static void check_whole(const builder *b, const ast *node, uint32_t fixed) {
  const ast_description *kind = ast_describe(b->kind);
  uint32_t items = node->count - fixed;
  if (items < kind->least) {
    error_misuse(b->L, "%s: the list needs %d or more items", kind->name, (int)kind->least);
  }
  if (b->kind == AST_PROJ && node->number < 1) error_misuse(b->L, "Proj: members count from 1");
  const ast *repeat = kind->distinct ? find_repeat(b->L, node->kid + fixed, items) : NULL;
  if (repeat) fail_on_repeat(b, ast_meaning(repeat));
}

static bool is_list(char letter) {
  return letter >= 'A' && letter <= 'Z';
}

static void set_kid(const builder *b, int node_index, uint32_t place, char letter) {
  ast *node = lua_touserdata(b->L, node_index);
  node->kid[place] = to_kid(b, letter);
  if (!b->arena) {
    node_anchor(b->L, node_index, place);
  } else if (lua_islightuserdata(b->L, -1)) {
    lua_pop(b->L, 1);
  } else {
    arena_keep(b->L, b->arena, node->kid[place]);
  }
}

static void fill_list(builder *b, int node_index, int list, char letter) {
  ast *node = lua_touserdata(b->L, node_index);
  uint32_t first = ast_fixed_count(b->kind);
  bool is_one_item = !lua_istable(b->L, list);
  node->bare = is_one_item && !b->in_action;
  for (uint32_t i = first; i < node->count; i++) {
    if (is_one_item) {
      lua_pushvalue(b->L, list);
    } else {
      b->item = i - first + 1;
      lua_rawgeti(b->L, list, b->item);
    }
    set_kid(b, node_index, i, letter);
  }
  b->item = 0;
}

/* Builds a node from the `given` arguments after stack index `before`. */
static int build(builder *b, int before, int given) {
  lua_State *L = b->L;
  const char *signature = ast_describe(b->kind)->signature;
  int wanted = (int)strlen(signature);
  if (given != wanted) {
    error_misuse(L, "%s takes %d argument%s, not %d", ast_describe(b->kind)->name, wanted,
                 wanted == 1 ? "" : "s", given);
  }

  atom own = {.text = ""};
  uint32_t fixed = ast_fixed_count(b->kind);
  lua_Unsigned items = 0;
  for (b->argument = 1; b->argument <= wanted; b->argument++) {
    char letter = signature[b->argument - 1];
    int index = before + b->argument;
    if (letter == 'x') own = read_name(b, index);
    if (letter == 'n') own = read_integer(b, index);
    if (letter == 'p') own = read_primitive(b, index);
    if (is_list(letter)) items = lua_istable(L, index) ? lua_rawlen(L, index) : 1;
    if (items > AST_MAX_SIZE) refuse(b, index, "a shorter list");
  }

  ast *node = push_blank(b, b->kind, fixed + (uint32_t)items, own);
  int node_index = lua_gettop(L);
  if (b->kind == AST_PRIM) {
    lua_pushvalue(L, node_index - 1);
    node->host = lua_topointer(L, -1);
    node_anchor(L, node_index, node->count);
  }
  uint32_t next_kid = 0;
  for (b->argument = 1; b->argument <= wanted; b->argument++) {
    char letter = signature[b->argument - 1];
    if (is_list(letter)) fill_list(b, node_index, before + b->argument, letter);
    if (letter != 'e') continue;
    lua_pushvalue(L, before + b->argument);
    set_kid(b, node_index, next_kid++, letter);
  }
  check_whole(b, node, fixed);
  complete(b, node);
  return 1;
}

static int construct(lua_State *L) {
  builder b = {.L = L, .kind = (ast_kind)lua_tointeger(L, KIND)};
  b.span = *(const ast_span *)lua_touserdata(L, PLACE);
  b.in_action = b.span.origin != 0;
  return build(&b, 0, lua_gettop(L));
}

static int construct_placed(lua_State *L) {
  builder b = {.L = L, .kind = (ast_kind)lua_tointeger(L, KIND)};
  int top = lua_gettop(L);
  luaL_checkany(L, 3);
  b.span.origin = (uint32_t)luaL_checkinteger(L, 1);
  b.span.from = (uint32_t)luaL_checkinteger(L, 2);
  b.span.to = (uint32_t)luaL_checkinteger(L, top);
  return build(&b, 2, top - 3);
}

const ast *construct_in_arena(lua_State *L, arena *a, ast_kind kind, ast_span span, int count,
                              bool takes_light) {
  builder b = {.L = L, .kind = kind, .span = span, .arena = a, .takes_light = takes_light};
  build(&b, lua_gettop(L) - count, count);
  return lua_touserdata(L, -1);
}

/* A Prim keeps a Lua value, which a node in an arena cannot. */
ast_kind construct_kind_named(lua_State *L, const char *name) {
  for (int kind = 0; kind < AST_FIRST_WRITTEN; kind++) {
    if (kind != AST_PRIM && strcmp(ast_describe((ast_kind)kind)->name, name) == 0)
      return (ast_kind)kind;
  }
  error_misuse(L, "a grammar cannot build a %s", name);
}

static void push_description(lua_State *L, ast_kind kind) {
  const ast_description *description = ast_describe(kind);
  lua_createtable(L, 0, 4);
  lua_pushstring(L, description->signature);
  lua_setfield(L, -2, "signature");
  lua_pushboolean(L, description->function);
  lua_setfield(L, -2, "is_function");
  lua_pushboolean(L, (int)kind < AST_FIRST_SPECIAL);
  lua_setfield(L, -2, "is_operator");
  lua_pushboolean(L, (int)kind >= AST_FIRST_PART);
  lua_setfield(L, -2, "is_part");
  if (!description->binds) return;
  lua_pushinteger(L, description->binds);
  lua_setfield(L, -2, "binds");
}

static int set_place(lua_State *L) {
  ast_span span = {(uint32_t)luaL_checkinteger(L, 1), (uint32_t)luaL_checkinteger(L, 2),
                   (uint32_t)luaL_checkinteger(L, 3)};
  *(ast_span *)lua_touserdata(L, lua_upvalueindex(1)) = span;
  return 0;
}

/* Below the top of the stack is the module, and on top is the span. */
static void add_table(lua_State *L, const char *key, lua_CFunction constructor) {
  int place = lua_gettop(L);
  lua_createtable(L, 0, AST_FIRST_WRITTEN);
  for (int kind = 0; kind < AST_FIRST_WRITTEN; kind++) {
    if (constructor) {
      luaL_getmetatable(L, NODE_TYPE);
      lua_pushinteger(L, kind);
      lua_pushvalue(L, place);
      lua_pushcclosure(L, constructor, 3);
    } else {
      push_description(L, (ast_kind)kind);
    }
    lua_setfield(L, -2, ast_describe((ast_kind)kind)->name);
  }
  lua_setfield(L, place - 1, key);
}

void construct_open(lua_State *L) {
  *(ast_span *)lua_newuserdatauv(L, sizeof(ast_span), 0) = (ast_span){0};
  add_table(L, "ast", construct);
  add_table(L, "placed", construct_placed);
  add_table(L, "kinds", NULL);
  lua_pushcclosure(L, set_place, 1);
  lua_setfield(L, -2, "set_place");
}
