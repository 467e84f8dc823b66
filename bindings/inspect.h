/* How Lua code looks into nodes. Sugar passes for what it means, except to core.written. */
#ifndef BINDINGS_INSPECT_H
#define BINDINGS_INSPECT_H

#include <lauxlib.h>

/* Registers the type of nodes, and adds the functions on them to the module on top of the stack. */
void inspect_open(lua_State *L);

#endif
