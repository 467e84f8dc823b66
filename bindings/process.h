/* What `plkit check` needs, beyond luv, to leave no process behind. The library never calls these.
 */
#ifndef BINDINGS_PROCESS_H
#define BINDINGS_PROCESS_H

#include <lauxlib.h>

/* Adds the table `process` to the module on top of the stack. */
void process_open(lua_State *L);

#endif
