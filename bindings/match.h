/* Runs a grammar on a text.
 *
 *   core.reading.match(lpeg.match, text, origin, quota, act, pattern [, second])
 *
 * It gives one of:
 *
 *   true, tree          the tree is nil if the text does not match
 *   false, error, form  the form is there if its picked constructor raised the error
 *   nil, position       it has needed more than `quota` bytes; the position may be 0
 *
 * act(form, from, holes, to) makes the node of a form that needs Lua. If `pattern` fails, `second`
 * is tried with all that was remembered well before the place where it did. */
#ifndef BINDINGS_MATCH_H
#define BINDINGS_MATCH_H

#include <lauxlib.h>

/* Adds `reading` to the module on top of the stack. */
void match_open(lua_State *L);

#endif
