/* The module's userdata types. */
#ifndef BINDINGS_TYPE_H
#define BINDINGS_TYPE_H

#include <lauxlib.h>

/* Registers a metatable that Lua code can neither read nor replace. The module may be opened many
 * times in one state, and values made before then keep working. `metamethods` may be NULL. */
static inline void type_register(lua_State *L, const char *name, const luaL_Reg *metamethods) {
  luaL_newmetatable(L, name);
  if (metamethods) luaL_setfuncs(L, metamethods, 0);
  lua_pushstring(L, name);
  lua_setfield(L, -2, "__metatable");
  lua_pop(L, 1);
}

#endif
