/* Arithmetic on numbers. A number is an integer or a multi-integer: a list of integers, on which
 * an operator gives one result for each combination of members. An integer is the list of one. */
#ifndef RUN_NUMBER_H
#define RUN_NUMBER_H

#include "run/integer.h"

static inline bool number_is(value v) {
  return integer_is(v) || value_is(v, OBJECT_MULTI);
}

static inline size_t number_length(value number) {
  return value_is(number, OBJECT_MULTI) ? (size_t)value_object(number)->slot[0] : 1;
}

static inline const value *number_members(const value *number) {
  return value_is(*number, OBJECT_MULTI) ? value_object(*number)->slot + 1 : number;
}

/* Makes the number whose i-th member is member(r, i, context), which may allocate. */
value number_build(run *r, size_t length, value (*member)(run *, size_t, const void *),
                   const void *context);

/* The value of a Num or Multi node. */
value number_from_literal(run *r, const ast *literal);

/* Checks `count` operands, which are roots, and folds them from the left with an `op` of
 * integer_apply. The leftmost operand varies slowest. */
value number_apply(run *r, ast_kind op, const value *operands, size_t count);

#endif
