#include "construct.h"

#include <stdlib.h>
#include <string.h>

#include "error.h"
#include "node.h"

#define KIND lua_upvalueindex(1)
#define PLACE lua_upvalueindex(2) /* the span that plain constructors give their nodes */

enum { FEW_NAMES = 8 };

/* The argument being read, for messages. `item` is its place in a list, or 0. */
typedef struct {
  maker m;
  ast_kind kind;
  int argument;
  lua_Integer item;
  bool in_action; /* see construct_node */
} builder;

/* A name, or an integer; `text` is empty for one that fits `number`. */
typedef struct {
  const char *text;
  size_t length;
  int64_t number;
} atom;

static const char *describe(const builder *b, int index) {
  lua_State *L = b->m.L;
  const ast *node = maker_test(&b->m, index);
  if (node && node->kind == AST_SUGAR && !ast_expands(node)) {
    return lua_pushfstring(L, "what form `%s` gave: %s", ast_text(node), ast_text(node->kid[0]));
  }
  if (node && ast_meaning(node)->kind == AST_SYNTAX) {
    return lua_pushfstring(L, "a tree of form `%s`", ast_text(ast_meaning(node)));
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
  const char *item = b->item ? lua_pushfstring(b->m.L, "item %I of ", b->item) : "";
  error_misuse(b->m.L, "%s: %sargument %d must be %s, not %s", ast_describe(b->kind)->name, item,
               b->argument, wanted, got);
}

static int fail_on_repeat(const builder *b, const ast *repeated) {
  lua_State *L = b->m.L;
  lua_pushfstring(L, "duplicate %s: %s", ast_describe(b->kind)->distinct, ast_text(repeated));
  node_push_failure(L, "syntax error", repeated->span.origin ? &repeated->span : &b->m.span);
  if (repeated->kind == AST_ID) {
    lua_pushstring(L, ast_text(repeated));
    lua_setfield(L, -2, "repeated");
  }
  return lua_error(L);
}

static atom read_name(const builder *b, int index) {
  atom name = {0};
  if (lua_type(b->m.L, index) == LUA_TSTRING)
    name.text = lua_tolstring(b->m.L, index, &name.length);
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
  lua_State *L = b->m.L;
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
  if (!lua_istable(b->m.L, index)) refuse(b, index, "a primitive");
  lua_getfield(b->m.L, index, "name");
  atom name = read_name(b, lua_gettop(b->m.L));
  if (lua_getfield(b->m.L, index, "call") != LUA_TFUNCTION) refuse(b, index, "a primitive");
  return name;
}

static ast *push_blank(const builder *b, ast_kind kind, uint32_t count, atom own) {
  ast *node = maker_push_blank(&b->m, kind, count, own.text, own.length);
  if (kind == AST_NUM || kind == AST_PROJ) node->number = own.number;
  return node;
}

static bool is_definition(ast_kind kind) {
  return kind == AST_DEF || kind == AST_MEMO_DEF || kind == AST_LAZY_DEF ||
         kind == AST_CONSTRUCTOR || kind == AST_CONSTANT;
}

/* Checks the value on top of the stack against a letter of the signature, and makes it a node. */
static const ast *to_kid(const builder *b, char letter) {
  lua_State *L = b->m.L;
  int top = lua_gettop(L);
  if (letter == 'X' || letter == 'N') {
    atom own = letter == 'X' ? read_name(b, top) : read_integer(b, top);
    ast *leaf = push_blank(b, letter == 'X' ? AST_ID : AST_NUM, 0, own);
    maker_complete(&b->m, leaf);
    lua_replace(L, top);
    return leaf;
  }
  const ast *kid = maker_test(&b->m, top);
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
    error_misuse(b->m.L, "%s: the list needs %d or more items", kind->name, (int)kind->least);
  }
  if (b->kind == AST_PROJ && node->number < 1) error_misuse(b->m.L, "Proj: members count from 1");
  const ast *repeat = kind->distinct ? find_repeat(b->m.L, node->kid + fixed, items) : NULL;
  if (repeat) fail_on_repeat(b, ast_meaning(repeat));
}

static bool is_list(char letter) {
  return letter >= 'A' && letter <= 'Z';
}

static void fill_list(builder *b, int node_index, int list, char letter) {
  ast *node = lua_touserdata(b->m.L, node_index);
  uint32_t first = ast_fixed_count(b->kind);
  bool is_one_item = !lua_istable(b->m.L, list);
  node->bare = is_one_item && !b->in_action;
  for (uint32_t i = first; i < node->count; i++) {
    if (is_one_item) {
      lua_pushvalue(b->m.L, list);
    } else {
      b->item = i - first + 1;
      lua_rawgeti(b->m.L, list, b->item);
    }
    maker_set_kid(&b->m, node_index, i, to_kid(b, letter));
  }
  b->item = 0;
}

/* Builds a node from the `given` arguments after stack index `before`. */
static int build(builder *b, int before, int given) {
  lua_State *L = b->m.L;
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
    maker_set_datum(&b->m, node_index);
  }
  uint32_t next_kid = 0;
  for (b->argument = 1; b->argument <= wanted; b->argument++) {
    char letter = signature[b->argument - 1];
    if (is_list(letter)) fill_list(b, node_index, before + b->argument, letter);
    if (letter != 'e') continue;
    lua_pushvalue(L, before + b->argument);
    maker_set_kid(&b->m, node_index, next_kid++, to_kid(b, letter));
  }
  check_whole(b, node, fixed);
  maker_complete(&b->m, node);
  return 1;
}

static int construct(lua_State *L) {
  builder b = {.m.L = L, .kind = (ast_kind)lua_tointeger(L, KIND)};
  b.m.span = *(const ast_span *)lua_touserdata(L, PLACE);
  b.in_action = b.m.span.origin != 0;
  return build(&b, 0, lua_gettop(L));
}

static int construct_placed(lua_State *L) {
  builder b = {.m.L = L, .kind = (ast_kind)lua_tointeger(L, KIND)};
  int top = lua_gettop(L);
  luaL_checkany(L, 3);
  b.m.span.origin = (uint32_t)luaL_checkinteger(L, 1);
  b.m.span.from = (uint32_t)luaL_checkinteger(L, 2);
  b.m.span.to = (uint32_t)luaL_checkinteger(L, top);
  return build(&b, 2, top - 3);
}

const ast *construct_node(const maker *m, ast_kind kind, int count, bool as_action) {
  builder b = {.m = *m, .kind = kind, .in_action = as_action};
  build(&b, lua_gettop(m->L) - count, count);
  return lua_touserdata(m->L, -1);
}

/* No hole can hold a Prim's function. */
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
      lua_pushinteger(L, kind);
      lua_pushvalue(L, place);
      lua_pushcclosure(L, constructor, 2);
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
