/* The core knows a node by its address, and Lua by its userdata. A run that calls Lua keeps a
 * table from the one to the other, its index, which also keeps alive whatever else the run points
 * to. All these functions may raise Lua errors. */
#ifndef BINDINGS_INDEX_H
#define BINDINGS_INDEX_H

#include "bridge.h"

/* Makes the run's index, with the tree at `root` and the callbacks from the table at `given` in it.
 * If it is lazy, the tree goes in only when index_push_known first needs that. */
void index_open(lua_State *L, bridge *b, int root, int given, bool is_lazy);

/* It cannot raise. */
void index_close(lua_State *L, const bridge *b);

static inline void index_push(lua_State *L, const bridge *b) {
  lua_rawgeti(L, LUA_REGISTRYINDEX, b->index);
}

/* Pushes the userdata at an address, or nil. */
void index_push_known(lua_State *L, const bridge *b, const void *address);

/* Besides addresses and names, the index has these keys. */
enum { INDEX_JUDGE = 1, INDEX_OBSERVER, INDEX_RULES, INDEX_WAITING, INDEX_FIRST_THREAD };

void index_push_given(lua_State *L, const bridge *b, int key);

static inline bool index_knows(lua_State *L, const bridge *b, const void *address) {
  index_push(L, b);
  bool known = lua_rawgetp(L, -1, address) != LUA_TNIL;
  lua_pop(L, 2);
  return known;
}

/* Adds the tree at `root`, unless it is there. */
void index_add_tree(lua_State *L, const bridge *b, int root);

/* Adds the userdata at `index`, and nothing that it holds. */
void index_add(lua_State *L, const bridge *b, int index);

/* The Id node for the string at `name`, which lasts as long as the run. */
const ast *index_symbol(lua_State *L, const bridge *b, int name);

#endif
