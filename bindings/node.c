#include "node.h"

#include <string.h>

#include "base/deep.h"
#include "error.h"
#include "type.h"

#define FUNCTIONS "plkit.functions"

/* A node with more kids than this keeps them in a table. */
enum { MAX_DIRECT_ANCHORS = 16 };

const ast *node_at(lua_State *L, int index) {
  const ast *node = lua_touserdata(L, index);
  size_t size = lua_rawlen(L, index);
  return size > sizeof *node && size == ast_byte_size(node->count, node->length) ? node : NULL;
}

const ast *node_test(lua_State *L, int index) {
  return luaL_testudata(L, index, NODE_TYPE) ? node_at(L, index) : NULL;
}

const ast *node_check(lua_State *L, int index) {
  const ast *node = node_test(L, index);
  if (!node)
    error_misuse(L, "argument %d: %s expected, got %s", index, NODE_TYPE, luaL_typename(L, index));
  return node;
}

ast *node_push_blank(lua_State *L, ast_kind kind, uint32_t count, const char *text, size_t length) {
  bool direct = count <= MAX_DIRECT_ANCHORS;
  int anchors = direct ? (int)count + (kind == AST_PRIM) : 1;
  void *block = lua_newuserdatauv(L, ast_byte_size(count, length), anchors);
  if (!direct) {
    lua_createtable(L, (int)count, 0);
    lua_setiuservalue(L, -2, 1);
  }
  return ast_init(block, kind, count, text, length);
}

void node_anchor(lua_State *L, int index, uint32_t place) {
  const ast *node = lua_touserdata(L, index);
  if (node->count <= MAX_DIRECT_ANCHORS) {
    lua_setiuservalue(L, index, (int)place + 1);
    return;
  }
  lua_getiuservalue(L, index, 1);
  lua_insert(L, -2);
  lua_rawseti(L, -2, place + 1);
  lua_pop(L, 1);
}

/* Pushes what the node at stack index 1 keeps at `place`. */
static void push_anchored(lua_State *L, const ast *node, uint32_t place) {
  if (node->count <= MAX_DIRECT_ANCHORS) {
    lua_getiuservalue(L, 1, (int)place + 1);
    return;
  }
  lua_getiuservalue(L, 1, 1);
  lua_rawgeti(L, -1, place + 1);
  lua_remove(L, -2);
}

const void *node_register_function(lua_State *L) {
  const void *address = lua_topointer(L, -1);
  lua_getfield(L, LUA_REGISTRYINDEX, FUNCTIONS);
  lua_pushvalue(L, -2);
  lua_rawsetp(L, -2, address);
  lua_pop(L, 1);
  return address;
}

void node_push_function(lua_State *L, const ast *prim) {
  lua_getfield(L, LUA_REGISTRYINDEX, FUNCTIONS);
  lua_rawgetp(L, -1, prim->host);
  lua_remove(L, -2);
}

/* The name or integer that a node holds itself. An integer past 64 bits is its digits. */
static void push_atom(lua_State *L, const ast *node) {
  if (node->length) {
    lua_pushlstring(L, ast_text(node), node->length);
  } else {
    lua_pushinteger(L, node->number);
  }
}

static void push_list(lua_State *L, const ast *node, uint32_t first, bool atoms) {
  lua_createtable(L, (int)(node->count - first), 0);
  for (uint32_t i = first; i < node->count; i++) {
    if (atoms) {
      push_atom(L, node->kid[i]);
    } else {
      push_anchored(L, node, i);
    }
    lua_rawseti(L, -2, i - first + 1);
  }
}

/* Pushes the argument that the node's constructor took at `position`, from 0. */
static void push_field(lua_State *L, const ast *node, size_t position) {
  const char *signature = ast_signature(node->kind);
  char letter = signature[position];
  if (letter == 'e') {
    uint32_t kid = 0;
    for (size_t i = 0; i < position; i++) kid += signature[i] == 'e';
    push_anchored(L, node, kid);
  } else if (letter == 'x' || letter == 'n') {
    push_atom(L, node);
  } else if (letter == 'p') {
    lua_createtable(L, 0, 2);
    push_atom(L, node);
    lua_setfield(L, -2, "name");
    push_anchored(L, node, node->count);
    lua_setfield(L, -2, "call");
  } else {
    push_list(L, node, ast_fixed_count(node->kind), letter == 'X' || letter == 'N');
  }
}

/* core.fields(node): the constructor's arguments. */
static int fields(lua_State *L) {
  const ast *node = node_check(L, 1);
  size_t count = strlen(ast_signature(node->kind));
  for (size_t i = 0; i < count; i++) push_field(L, node, i);
  return (int)count;
}

/* core.kids(node): every node right below it. */
static int kids(lua_State *L) {
  push_list(L, node_check(L, 1), 0, false);
  return 1;
}

/* core.span(node): from, to and origin. */
static int span(lua_State *L) {
  const ast *node = node_check(L, 1);
  lua_pushinteger(L, node->span.from);
  lua_pushinteger(L, node->span.to);
  lua_pushinteger(L, node->span.origin);
  return 3;
}

/* core.address(node): the key by which failures and events name it. */
static int address(lua_State *L) {
  node_check(L, 1);
  lua_pushlightuserdata(L, lua_touserdata(L, 1));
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

/* node.kind, node.size, node.depth, and node[i] for the constructor's i-th argument. */
static int index_node(lua_State *L) {
  const ast *node = node_check(L, 1);
  const char *key = lua_type(L, 2) == LUA_TSTRING ? lua_tostring(L, 2) : "";
  lua_Integer position = lua_isinteger(L, 2) ? lua_tointeger(L, 2) : 0;
  if (strcmp(key, "kind") == 0) {
    lua_pushstring(L, ast_name(node->kind));
  } else if (strcmp(key, "size") == 0) {
    lua_pushinteger(L, node->size);
  } else if (strcmp(key, "depth") == 0) {
    lua_pushinteger(L, node->depth);
  } else if (position >= 1 && (size_t)position <= strlen(ast_signature(node->kind))) {
    push_field(L, node, (size_t)position - 1);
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

void node_open(lua_State *L) {
  static const luaL_Reg functions[] = {{"fields", fields},   {"kids", kids}, {"span", span},
                                       {"address", address}, {"bits", bits}, {"is_node", is_node},
                                       {NULL, NULL}};
  static const luaL_Reg metamethods[] = {
      {"__index", index_node}, {"__eq", equal}, {"__tostring", to_string}, {NULL, NULL}};
  luaL_setfuncs(L, functions, 0);
  type_register(L, NODE_TYPE, metamethods);

  luaL_getsubtable(L, LUA_REGISTRYINDEX, FUNCTIONS);
  lua_createtable(L, 0, 1);
  lua_pushliteral(L, "v");
  lua_setfield(L, -2, "__mode");
  lua_setmetatable(L, -2);
  lua_pop(L, 1);
}
