/* Operator precedence. The parts of `prefix* operand postfix* (infix …)*` each call one of these
 * functions of core.reading in turn, which keep what is still open on a stack. Only the last gives
 * anything, so a chain of any length leaves LPeg no values to hold. A `form` is two arguments, as
 * in reading.h. An operator's node gets its operands first, and then its own holes.
 *
 *   start()
 *   operand(form)                  a function of (from, its holes, to)
 *   prefix(form)                   a function of (from, its holes)
 *   postfix(form)                  a function of (its holes, to)
 *   infix(form)                    a function of (anything, its holes)
 *   finish()                       the node of the whole chain
 */
#ifndef BINDINGS_CHAIN_H
#define BINDINGS_CHAIN_H

#include "reading.h"

/* What `finish` gives. */
const ast *chain_finish(lua_State *L, reading *r);

extern const luaL_Reg chain_functions[];

#endif
