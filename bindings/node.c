#include "node.h"

#include "error.h"
#include "type.h"

/* A node with more kids than this keeps them in a table. */
enum { MAX_DIRECT_ANCHORS = 16 };

/* It is smaller than any node. `self` tells it from a foreign userdata of its size. */
typedef struct pointer {
  const ast *node;
  const struct pointer *self;
} pointer;

/* The registry also has the metatable under this address, which is found faster than a name. */
static const char METATABLE_KEY = 0;

void node_register(lua_State *L, const luaL_Reg *metamethods) {
  type_register(L, NODE_TYPE, metamethods);
  luaL_getmetatable(L, NODE_TYPE);
  lua_rawsetp(L, LUA_REGISTRYINDEX, &METATABLE_KEY);
}

const ast *node_at(lua_State *L, int index) {
  const void *block = lua_touserdata(L, index);
  size_t size = lua_rawlen(L, index);
  const pointer *p = block;
  if (size == sizeof *p) return p->self == p ? p->node : NULL;
  const ast *node = block;
  return size > sizeof *node && size == ast_byte_size(node->count, node->length) ? node : NULL;
}

static void push_new_pointer(lua_State *L, int owner, ast *node) {
  pointer *p = lua_newuserdatauv(L, sizeof *p, 1);
  *p = (pointer){node, p};
  lua_rawgetp(L, LUA_REGISTRYINDEX, &METATABLE_KEY);
  lua_setmetatable(L, -2);
  lua_pushvalue(L, owner);
  lua_setiuservalue(L, -2, 1);
  uint32_t slot = (uint32_t)lua_rawlen(L, owner) + 1;
  lua_pushvalue(L, -1);
  lua_rawseti(L, owner, slot);
  node->slot = slot;
}

/* The kid of an arena's node may be any node, but then the owner has it under its address. */
void node_push_owned(lua_State *L, const ast *node) {
  int owner = lua_gettop(L);
  if (lua_rawgetp(L, owner, node) == LUA_TNIL) {
    lua_pop(L, 1);
    if (node->slot) {
      lua_rawgeti(L, owner, node->slot);
    } else {
      push_new_pointer(L, owner, (ast *)node);
    }
  }
  lua_replace(L, owner);
}

const ast *node_test(lua_State *L, int index) {
  if (lua_type(L, index) != LUA_TUSERDATA || !lua_getmetatable(L, index)) return NULL;
  lua_rawgetp(L, LUA_REGISTRYINDEX, &METATABLE_KEY);
  bool is_node = lua_topointer(L, -1) == lua_topointer(L, -2);
  lua_pop(L, 2);
  return is_node ? node_at(L, index) : NULL;
}

const ast *node_check(lua_State *L, int index) {
  const ast *node = node_test(L, index);
  if (!node)
    error_misuse(L, "argument %d: %s expected, got %s", index, NODE_TYPE, luaL_typename(L, index));
  return node;
}

ast *node_push_blank(lua_State *L, ast_kind kind, uint32_t count, const char *text, size_t length) {
  bool direct = count <= MAX_DIRECT_ANCHORS;
  int anchors = direct ? (int)count + (node_has_datum(kind) ? 1 : 0) : 1;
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

void node_complete(lua_State *L) {
  node_finish(L, lua_touserdata(L, -1));
  lua_rawgetp(L, LUA_REGISTRYINDEX, &METATABLE_KEY);
  lua_setmetatable(L, -2);
}

/* Pushes what node_anchor has kept. */
static void push_anchored(lua_State *L, int index, const ast *node, uint32_t place) {
  if (node->count <= MAX_DIRECT_ANCHORS) {
    lua_getiuservalue(L, index, (int)place + 1);
    return;
  }
  lua_getiuservalue(L, index, 1);
  lua_rawgeti(L, -1, place + 1);
  lua_remove(L, -2);
}

void node_push_kid(lua_State *L, int index, uint32_t i) {
  const ast *node = node_at(L, index);
  if (node == lua_touserdata(L, index)) {
    push_anchored(L, index, node, i);
    return;
  }
  lua_getiuservalue(L, index, 1);
  node_push_owned(L, node->kid[i]);
}

void node_push_datum(lua_State *L, int index) {
  const ast *node = node_at(L, index);
  if (node == lua_touserdata(L, index)) {
    push_anchored(L, index, node, node->count);
  } else if (*node_datum_key(node)) {
    lua_getiuservalue(L, index, 1);
    lua_rawgetp(L, -1, *node_datum_key(node));
    lua_remove(L, -2);
  } else {
    lua_pushlstring(L, ast_text(node), node->length);
  }
}

void node_push_atom(lua_State *L, const ast *node) {
  if (node->length) {
    lua_pushlstring(L, ast_text(node), node->length);
  } else {
    lua_pushinteger(L, node->number);
  }
}
