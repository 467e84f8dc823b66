#include "inspect.h"

#include "base/deep.h"
#include "error.h"
#include "node.h"
#include "written.h"

/* Replaces the first argument with what it means, and returns that. */
static const ast *check_meaning(lua_State *L) {
  const ast *node = node_check(L, 1);
  for (; ast_expands(node); node = node->kid[0]) {
    node_push_kid(L, 1, 0);
    lua_replace(L, 1);
  }
  return node;
}

static bool is_written(const ast *node) {
  return (int)node->kind >= AST_FIRST_WRITTEN;
}

static size_t field_count(const ast *node) {
  if (is_written(node)) return node->count - ast_first_hole(node);
  return strlen(ast_describe(node->kind)->signature);
}

static void push_list(lua_State *L, const ast *node, uint32_t first, bool atoms) {
  lua_createtable(L, (int)(node->count - first), 0);
  for (uint32_t i = first; i < node->count; i++) {
    if (atoms) {
      node_push_atom(L, node->kid[i]);
    } else {
      node_push_kid(L, 1, i);
    }
    lua_rawseti(L, -2, i - first + 1);
  }
}

/* Pushes the argument that made the node at stack index 1, at `position` from 0. */
static void push_field(lua_State *L, const ast *node, size_t position) {
  if (is_written(node)) {
    node_push_kid(L, 1, ast_first_hole(node) + (uint32_t)position);
    written_to_hole(L, WRITTEN_MEANT);
    return;
  }
  const char *signature = ast_describe(node->kind)->signature;
  char letter = signature[position];
  if (letter == 'e') {
    uint32_t kid = 0;
    for (size_t i = 0; i < position; i++) {
      if (signature[i] == 'e') kid++;
    }
    node_push_kid(L, 1, kid);
  } else if (letter == 'x' || letter == 'n') {
    node_push_atom(L, node);
  } else if (letter == 'p') {
    lua_createtable(L, 0, 2);
    node_push_atom(L, node);
    lua_setfield(L, -2, "name");
    node_push_datum(L, 1);
    lua_setfield(L, -2, "call");
  } else {
    push_list(L, node, ast_fixed_count(node->kind), letter == 'X' || letter == 'N');
  }
}

/* core.fields(node): the arguments of its constructor, or the holes of its form. */
static int fields(lua_State *L) {
  const ast *node = check_meaning(L);
  size_t count = field_count(node);
  error_check_stack(L, (int)count + LUA_MINSTACK, "too many holes");
  for (size_t i = 0; i < count; i++) push_field(L, node, i);
  return (int)count;
}

/* core.kids(node): every node right below it, in the core's order. */
static int kids(lua_State *L) {
  push_list(L, check_meaning(L), 0, false);
  return 1;
}

/* core.span(node): from, to, origin, and whether any node below has another origin. */
static int span(lua_State *L) {
  const ast *node = node_check(L, 1);
  lua_pushinteger(L, node->span.from);
  lua_pushinteger(L, node->span.to);
  lua_pushinteger(L, node->span.origin);
  lua_pushboolean(L, node->strays);
  return 4;
}

/* core.address(node): the key by which a failure names it. */
static int address(lua_State *L) {
  lua_pushlightuserdata(L, (void *)ast_meaning(node_check(L, 1)));
  return 1;
}

/* core.bits(node): the width of its widest literal, where 65 stands for any greater one. */
static int bits(lua_State *L) {
  lua_pushinteger(L, node_check(L, 1)->bits);
  return 1;
}

static int is_node(lua_State *L) {
  lua_pushboolean(L, node_test(L, 1) != NULL);
  return 1;
}

static int is_expression(lua_State *L) {
  const ast *node = node_test(L, 1);
  lua_pushboolean(L, node && ast_is_expression(node));
  return 1;
}

/* core.measure(value): the kind, size and depth of a node that is no expression, and else nothing.
 */
static int measure(lua_State *L) {
  const ast *node = node_test(L, 1);
  if (!node || ast_is_expression(node)) return 0;
  node = ast_meaning(node);
  lua_pushstring(L, ast_kind_text(node));
  lua_pushinteger(L, node->size);
  lua_pushinteger(L, node->depth);
  return 3;
}

/* node.kind, node.size, node.depth, and node[i] for its i-th field. */
static int index_node(lua_State *L) {
  if (lua_isinteger(L, 2)) {
    const ast *node = check_meaning(L);
    lua_Integer position = lua_tointeger(L, 2);
    if (position < 1 || (lua_Unsigned)position > field_count(node)) return 0;
    push_field(L, node, (size_t)position - 1);
    return 1;
  }
  const ast *node = ast_meaning(node_check(L, 1));
  const char *key = lua_type(L, 2) == LUA_TSTRING ? lua_tostring(L, 2) : "";
  if (strcmp(key, "kind") == 0) {
    lua_pushstring(L, ast_kind_text(node));
  } else if (strcmp(key, "size") == 0) {
    lua_pushinteger(L, node->size);
  } else if (strcmp(key, "depth") == 0) {
    lua_pushinteger(L, node->depth);
  } else {
    lua_pushnil(L);
  }
  return 1;
}

typedef struct {
  const ast *node, *other;
  char *out;
  size_t result;
} traversal;

static void traverse(lua_State *L, void (*body)(void *), traversal *t) {
  if (t->node->depth > deep_reach()) {
    lua_pushfstring(L, "a tree over %d deep cannot be printed or compared here", (int)deep_reach());
    error_push(L, "input limit");
    lua_error(L);
  }
  if (!deep_call(t->node->depth, body, t)) error_misuse(L, "not enough memory");
}

static void compare(void *context) {
  traversal *t = context;
  t->result = ast_equal(t->node, t->other);
}

static int equal(lua_State *L) {
  traversal t = {.node = node_test(L, 1), .other = node_test(L, 2)};
  if (t.node && t.other) traverse(L, compare, &t);
  lua_pushboolean(L, t.result != 0);
  return 1;
}

static void compare_as_written(void *context) {
  traversal *t = context;
  t->result = ast_identical(t->node, t->other);
}

/* core.identical(a, b): whether they were written alike. */
static int identical(lua_State *L) {
  traversal t = {.node = node_check(L, 1), .other = node_check(L, 2)};
  traverse(L, compare_as_written, &t);
  lua_pushboolean(L, t.result != 0);
  return 1;
}

static void print(void *context) {
  traversal *t = context;
  t->result = ast_print(t->node, t->out);
}

static int to_string(lua_State *L) {
  traversal t = {.node = node_check(L, 1)};
  traverse(L, print, &t);
  t.out = lua_newuserdatauv(L, t.result, 0);
  traverse(L, print, &t);
  lua_pushlstring(L, t.out, t.result);
  return 1;
}

void inspect_open(lua_State *L) {
  static const luaL_Reg functions[] = {{"fields", fields},
                                       {"kids", kids},
                                       {"span", span},
                                       {"address", address},
                                       {"bits", bits},
                                       {"is_node", is_node},
                                       {"is_expression", is_expression},
                                       {"identical", identical},
                                       {"measure", measure},
                                       {NULL, NULL}};
  static const luaL_Reg metamethods[] = {
      {"__index", index_node}, {"__eq", equal}, {"__tostring", to_string}, {NULL, NULL}};
  luaL_setfuncs(L, functions, 0);
  node_register(L, metamethods);
}
