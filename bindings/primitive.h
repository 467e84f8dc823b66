/* Operators written in Lua. */
#ifndef BINDINGS_PRIMITIVE_H
#define BINDINGS_PRIMITIVE_H

#include "bridge.h"

/* The run's callback for a Prim. The function gets its operands as convert_push gives them. It
 * returns an integer, a boolean, a sequence of those, or one of its operands. */
value primitive_apply(run *r, const ast *node, const value *operands);

#endif
