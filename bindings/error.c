#include "error.h"

#define FAILURE_TYPE "plkit.failure"

void error_push_plain(lua_State *L, const char *kind) {
  lua_createtable(L, 0, 4);
  lua_pushstring(L, kind);
  lua_setfield(L, -2, "kind");
  lua_pushstring(L, kind);
  lua_setfield(L, -2, "message");
  luaL_setmetatable(L, FAILURE_TYPE);
}

void error_push(lua_State *L, const char *kind) {
  error_push_plain(L, kind);
  lua_pushfstring(L, "%s: %s", kind, lua_tostring(L, -2));
  lua_setfield(L, -2, "message");
  lua_remove(L, -2);
}

void error_misuse(lua_State *L, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  lua_pushvfstring(L, format, arguments);
  va_end(arguments);
  lua_error(L);
  __builtin_unreachable();
}

/* "name:line:column: message", without the parts that the failure lacks. */
static int to_string(lua_State *L) {
  static const char *const place[] = {"name", "line", "column"};
  luaL_checktype(L, 1, LUA_TTABLE);
  lua_settop(L, 1);
  for (size_t i = 0; i < sizeof place / sizeof *place; i++) {
    lua_getfield(L, 1, place[i]);
    if (lua_isstring(L, -1)) {
      lua_pushliteral(L, ":");
    } else {
      lua_pop(L, 1);
    }
  }
  if (lua_gettop(L) > 1) lua_pushliteral(L, " ");
  lua_getfield(L, 1, "message");
  lua_concat(L, lua_gettop(L) - 1);
  return 1;
}

void error_check_stack(lua_State *L, int slots, const char *why) {
  if (lua_checkstack(L, slots)) return;
  if (slots < LUAI_MAXSTACK / 2 - lua_gettop(L)) error_misuse(L, "not enough memory");
  luaL_checkstack(L, slots, why);
}

void error_open(lua_State *L) {
  luaL_newmetatable(L, FAILURE_TYPE);
  lua_pushcfunction(L, to_string);
  lua_setfield(L, -2, "__tostring");
  lua_setfield(L, -2, "Failure");
}
