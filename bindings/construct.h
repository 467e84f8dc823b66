/* One constructor for each node kind, driven by the kind's signature. */
#ifndef BINDINGS_CONSTRUCT_H
#define BINDINGS_CONSTRUCT_H

#include <lauxlib.h>

/* Adds three tables, each keyed by kind, to the module on top of the stack:
 *
 *   ast         Add(left, right)
 *   placed      Add(origin, from, left, right, to), in the order in which a grammar captures them
 *   kinds       { signature = "ee", binds =, is_function =, is_operator =, is_part = }
 *
 * It also adds set_place(origin, from, to), which sets the span of what `ast` makes from then on.
 */
void construct_open(lua_State *L);

#endif
