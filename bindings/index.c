#include "index.h"

#include "error.h"
#include "node.h"

static bool is_known(lua_State *L, int table, const void *address) {
  bool known = lua_rawgetp(L, table, address) != LUA_TNIL;
  lua_pop(L, 1);
  return known;
}

/* A node goes in after its kids, so that an error cannot leave a known node with unknown ones. */
static void add_tree(lua_State *L, int table, int root) {
  if (is_known(L, table, node_at(L, root))) return;
  lua_newtable(L);
  int pending = lua_gettop(L);
  lua_pushvalue(L, root);
  lua_rawseti(L, pending, 1);
  for (lua_Integer count = 1; count > 0;) {
    lua_Integer before = count;
    lua_rawgeti(L, pending, count);
    const ast *node = node_at(L, -1);
    for (uint32_t i = 0; i < node->count; i++) {
      if (is_known(L, table, node->kid[i])) continue;
      node_push_kid(L, pending + 1, i);
      lua_rawseti(L, pending, ++count);
    }
    if (count == before) {
      lua_rawsetp(L, table, node);
      count--;
    } else {
      lua_pop(L, 1);
    }
  }
  lua_pop(L, 1);
}

void index_open(lua_State *L, bridge *b, int root, int given, bool is_lazy) {
  lua_newtable(L);
  if (lua_istable(L, given)) {
    lua_getfield(L, given, "judge");
    lua_rawseti(L, -2, INDEX_JUDGE);
    lua_getfield(L, given, "observer");
    lua_rawseti(L, -2, INDEX_OBSERVER);
    lua_getfield(L, given, "rules");
    lua_rawseti(L, -2, INDEX_RULES);
  }
  if (is_lazy) {
    lua_pushvalue(L, root);
    lua_rawseti(L, -2, INDEX_WAITING);
  } else {
    add_tree(L, lua_gettop(L), root);
  }
  b->index = luaL_ref(L, LUA_REGISTRYINDEX);
}

void index_close(lua_State *L, const bridge *b) {
  luaL_unref(L, LUA_REGISTRYINDEX, b->index);
}

void index_push_known(lua_State *L, const bridge *b, const void *address) {
  index_push(L, b);
  if (lua_rawgetp(L, -1, address) == LUA_TNIL) {
    error_check_stack(L, LUA_MINSTACK, NULL);
    if (lua_rawgeti(L, -2, INDEX_WAITING) != LUA_TNIL)
      add_tree(L, lua_gettop(L) - 2, lua_gettop(L));
    lua_pop(L, 2);
    lua_rawgetp(L, -1, address);
  }
  lua_remove(L, -2);
}

void index_push_given(lua_State *L, const bridge *b, int key) {
  index_push(L, b);
  lua_rawgeti(L, -1, key);
  lua_remove(L, -2);
}

void index_add_tree(lua_State *L, const bridge *b, int root) {
  index_push(L, b);
  add_tree(L, lua_gettop(L), root);
  lua_pop(L, 1);
}

void index_add(lua_State *L, const bridge *b, int index) {
  index_push(L, b);
  lua_pushvalue(L, index);
  lua_rawsetp(L, -2, lua_touserdata(L, index));
  lua_pop(L, 1);
}

const ast *index_symbol(lua_State *L, const bridge *b, int name) {
  index_push(L, b);
  lua_pushvalue(L, name);
  if (lua_rawget(L, -2) == LUA_TNIL) {
    lua_pop(L, 1);
    node_push_blank(L, AST_ID, 0, lua_tostring(L, name), lua_rawlen(L, name));
    lua_pushvalue(L, name);
    lua_pushvalue(L, -2);
    lua_rawset(L, -4);
  }
  const ast *symbol = lua_touserdata(L, -1);
  lua_pop(L, 2);
  return symbol;
}
