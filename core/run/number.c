#include "run/number.h"

/* integer_apply uses the first two of the heap's held roots. */
enum { HELD_RESULT = 2 };

/* The members are left unset. */
static object *new_multi(run *r, size_t length) {
  object *multi = heap_new(&r->heap, OBJECT_MULTI, length + 1);
  multi->slot[0] = length;
  return multi;
}

value number_build(run *r, size_t length, value (*member)(run *, size_t, const void *),
                   const void *context) {
  if (length == 1) return member(r, 0, context);
  object *multi = new_multi(r, length);
  for (size_t i = 1; i <= length; i++) multi->slot[i] = INTEGER_ZERO;
  value *held = &r->heap.held[HELD_RESULT];
  *held = value_of(multi);
  for (size_t i = 0; i < length; i++) {
    value v = member(r, i, context);
    value_object(*held)->slot[i + 1] = v;
  }
  value result = *held;
  *held = VALUE_NONE;
  return result;
}

static value literal_member(run *r, size_t i, const void *literal) {
  return integer_from_literal(r, ((const ast *)literal)->kid[i]);
}

value number_from_literal(run *r, const ast *literal) {
  if (literal->kind == AST_NUM) return integer_from_literal(r, literal);
  return number_build(r, literal->count, literal_member, literal);
}

typedef struct {
  ast_kind op;
  const value *operands;
  size_t count, length;
} product;

/* The general way: the i-th combination, under any model. */
static value product_member(run *r, size_t i, const void *context) {
  const product *p = context;
  size_t stride = p->length;
  value result = VALUE_NONE;
  for (size_t k = 0; k < p->count; k++) {
    size_t length = number_length(p->operands[k]);
    stride /= length;
    value member = number_members(&p->operands[k])[i / stride % length];
    result = k ? integer_apply(r, p->op, result, member) : member;
  }
  run_tick(r, p->count);
  return result;
}

/* The fast way, for an op that cannot fail where integers wrap. */
static void plain_row(const run *r, ast_kind op, value a, const value *b, size_t n, value *out) {
  value factor = (value)integer_untag(r->shift, a);
  switch (op) {
  case AST_ADD:
    for (size_t i = 0; i < n; i++) out[i] = a + b[i] - 1;
    break;
  case AST_SUB:
    for (size_t i = 0; i < n; i++) out[i] = a - b[i] + 1;
    break;
  case AST_MUL:
    for (size_t i = 0; i < n; i++) out[i] = factor * (b[i] - 1) + 1;
    break;
  case AST_MIN:
    for (size_t i = 0; i < n; i++) out[i] = (int64_t)a < (int64_t)b[i] ? a : b[i];
    break;
  default:
    for (size_t i = 0; i < n; i++) out[i] = (int64_t)a > (int64_t)b[i] ? a : b[i];
  }
}

/* Each operand in turn widens the results so far into rows, in place and from the last row
 * back, so that no row overwrites a result that is still needed. */
static value plain_product(run *r, const product *p) {
  object *multi = new_multi(r, p->length);
  value *out = multi->slot + 1;
  const value *left = number_members(&p->operands[0]);
  size_t rows = number_length(p->operands[0]);
  for (size_t k = 1; k < p->count; k++) {
    const value *right = number_members(&p->operands[k]);
    size_t width = number_length(p->operands[k]);
    for (size_t row = rows; row-- > 0;) {
      plain_row(r, p->op, left[row], right, width, out + row * width);
    }
    left = out;
    rows *= width;
  }
  return value_of(multi);
}

value number_apply(run *r, ast_kind op, const value *operands, size_t count) {
  product p = {op, operands, count, 1};
  for (size_t k = 0; k < count; k++) {
    if (!number_is(operands[k])) {
      if (count == 2) failure_refuse(&r->failure, FAILURE_NOT_A_NUMBER, operands, (int)k);
      failure_blame(&r->failure, FAILURE_NOT_A_NUMBER, operands[k], (int)k);
    }
    if (__builtin_mul_overflow(p.length, number_length(operands[k]), &p.length)) {
      p.length = SIZE_MAX;
    }
  }
  if (p.length == 1 && count == 2) return integer_apply(r, op, operands[0], operands[1]);
  if (p.length > r->memory.budget / sizeof(value)) memory_exhausted(&r->memory);
  run_charge(r, p.length);
  if (p.length > 1 && r->wraps && op != AST_DIV && op != AST_MOD) return plain_product(r, &p);
  return number_build(r, p.length, product_member, &p);
}
