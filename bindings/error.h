/* The table that a failure of the user's program raises in Lua. Misuse of the module itself
 * raises a plain string. */
#ifndef BINDINGS_ERROR_H
#define BINDINGS_ERROR_H

#include <lauxlib.h>

/* Pushes {kind = kind, message = "kind: detail"}, taking the detail off the stack. */
void error_push(lua_State *L, const char *kind);

/* The same, without a detail. */
void error_push_plain(lua_State *L, const char *kind);

/* Raises a string, without the position of the Lua caller. */
_Noreturn void error_misuse(lua_State *L, const char *format, ...);

/* luaL_checkstack, but a lack of memory is not called an overflow. */
void error_check_stack(lua_State *L, int slots, const char *why);

/* Adds `Failure`, the metatable of those tables, to the module on top of the stack. */
void error_open(lua_State *L);

#endif
