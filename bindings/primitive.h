/* Operators written in Lua. */
#ifndef BINDINGS_PRIMITIVE_H
#define BINDINGS_PRIMITIVE_H

#include "bridge.h"

/* The run's callback for a Prim. The function gets its operands as convert_push gives them. It
 * returns an integer, a boolean, any part of an operand, or a sequence of those. A second result
 * is the set of its operands' tables that it has changed, and of those that hold them. */
value primitive_apply(run *r, const ast *node, const value *operands);

#endif
