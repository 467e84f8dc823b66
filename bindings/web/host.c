/* The Lua state of the playground's worker. Its files are in Emscripten's memory, and it can reach
 * nothing else. */
#include <lauxlib.h>
#include <lualib.h>

int luaopen_lpeg(lua_State *L);
int luaopen_plkit_core(lua_State *L);

/* worker.js calls these two. */
lua_State *host_start(void);
const char *host_answer(lua_State *L, const char *request);

static void preload(lua_State *L, const char *name, lua_CFunction open) {
  luaL_getsubtable(L, LUA_REGISTRYINDEX, LUA_PRELOAD_TABLE);
  lua_pushcfunction(L, open);
  lua_setfield(L, -2, name);
  lua_pop(L, 1);
}

/* Returns a state whose stack holds the function that answers requests, or NULL. */
lua_State *host_start(void) {
  lua_State *L = luaL_newstate();
  if (!L) return NULL;
  luaL_openlibs(L);
  preload(L, "lpeg", luaopen_lpeg);
  preload(L, "plkit.core", luaopen_plkit_core);
  const char *start = "package.path = '/lua/?.lua;/lua/?/init.lua'\n"
                      "require('plkit.cli.capture')()\n"
                      "return require('plkit.playground')";
  return luaL_dostring(L, start) == LUA_OK ? L : NULL;
}

/* Both texts are JSON. The reply lasts until the next call, and is NULL if Lua could not go on. */
const char *host_answer(lua_State *L, const char *request) {
  lua_settop(L, 1);
  lua_pushvalue(L, 1);
  lua_pushstring(L, request);
  return lua_pcall(L, 1, 1, 0) == LUA_OK ? lua_tostring(L, -1) : NULL;
}
