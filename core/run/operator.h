/* The operations on values that both evaluators share, with all their checks. The VM has fast
 * paths for some, and comes here whenever one does not apply. */
#ifndef RUN_OPERATOR_H
#define RUN_OPERATOR_H

#include "run/run.h"

/* Applies one of AST_OPERATORS. `operands` are roots, one for each kid. */
value operator_apply(run *r, const ast *node, const value *operands);

/* integer_compare, after checking both operands. */
int operator_compare(run *r, const value *operands);

/* Each of these raises unless `v`, the value of a node's first operand, is what that node needs. */
bool operator_truth(run *r, value v);
bool operator_is_zero(run *r, value v);
object *operator_box(run *r, value v);
value operator_member(run *r, value v, int64_t position);
void operator_check_callable(run *r, value v);

void operator_check_arity(run *r, size_t parameters, size_t arguments);

/* Calls a constructor. `fields` are roots. */
value operator_construct(run *r, value constructor, const value *fields, size_t count);

/* Raises the failure of a Match that has no case for `v`. */
_Noreturn void operator_unmatched(run *r, value v);

/* Raises the failure of a name, or a Return, that has nothing to refer to. */
_Noreturn void operator_unbound(run *r, const ast *node);

#endif
