/* What the command needs from the terminal and plain Lua lacks. The library never calls these. */
#ifndef BINDINGS_TERMINAL_H
#define BINDINGS_TERMINAL_H

#include <lauxlib.h>

/* Adds the table `terminal` to the module on top of the stack. */
void terminal_open(lua_State *L);

#endif
