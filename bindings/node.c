#include "node.h"

#include "error.h"

/* A node with more kids than this keeps them in a table. */
enum { MAX_DIRECT_ANCHORS = 16 };

/* It is smaller than any node. `self` tells it from a foreign userdata of its size. */
typedef struct pointer {
  const ast *node;
  const struct pointer *self;
} pointer;

const ast *node_at(lua_State *L, int index) {
  const void *block = lua_touserdata(L, index);
  size_t size = lua_rawlen(L, index);
  const pointer *p = block;
  if (size == sizeof *p) return p->self == p ? p->node : NULL;
  const ast *node = block;
  return size > sizeof *node && size == ast_byte_size(node->count, node->length) ? node : NULL;
}

void node_push_owned(lua_State *L, const ast *node) {
  if (lua_rawgetp(L, -1, node) == LUA_TNIL) {
    lua_pop(L, 1);
    pointer *p = lua_newuserdatauv(L, sizeof *p, 1);
    *p = (pointer){node, p};
    luaL_setmetatable(L, NODE_TYPE);
    lua_pushvalue(L, -2);
    lua_setiuservalue(L, -2, 1);
    lua_pushvalue(L, -1);
    lua_rawsetp(L, -3, node);
  }
  lua_remove(L, -2);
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
  bool has_datum = kind == AST_PRIM || (int)kind >= AST_FIRST_WRITTEN;
  int anchors = direct ? (int)count + (has_datum ? 1 : 0) : 1;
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

void node_push_failure(lua_State *L, const char *kind, const ast_span *span) {
  error_push(L, kind);
  if (!span->origin) return;
  lua_pushinteger(L, span->from);
  lua_setfield(L, -2, "from");
  lua_pushinteger(L, span->to);
  lua_setfield(L, -2, "to");
}

void node_finish(lua_State *L, ast *node) {
  ast_finish(node);
  if (node->depth > AST_MAX_DEPTH || node->size > AST_MAX_SIZE) {
    if (node->depth > AST_MAX_DEPTH) {
      lua_pushfstring(L, "the program is nested more than %d deep", (int)AST_MAX_DEPTH);
    } else {
      lua_pushfstring(L, "the program has more than %d nodes", (int)AST_MAX_SIZE);
    }
    node_push_failure(L, "input limit", &node->span);
    lua_error(L);
  }
}

void node_complete(lua_State *L, int metatable) {
  node_finish(L, lua_touserdata(L, -1));
  lua_pushvalue(L, metatable);
  lua_setmetatable(L, -2);
}

void node_push_kid(lua_State *L, int index, uint32_t i) {
  const ast *node = node_at(L, index);
  if (node != lua_touserdata(L, index)) {
    lua_getiuservalue(L, index, 1);
    node_push_owned(L, node->kid[i]);
    return;
  }
  if (node->count <= MAX_DIRECT_ANCHORS) {
    lua_getiuservalue(L, index, (int)i + 1);
    return;
  }
  lua_getiuservalue(L, index, 1);
  lua_rawgeti(L, -1, i + 1);
  lua_remove(L, -2);
}

void node_push_datum(lua_State *L, int index) {
  node_push_kid(L, index, node_at(L, index)->count);
}

void node_push_atom(lua_State *L, const ast *node) {
  if (node->length) {
    lua_pushlstring(L, ast_text(node), node->length);
  } else {
    lua_pushinteger(L, node->number);
  }
}
