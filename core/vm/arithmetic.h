/* The ops for arithmetic, on small integers as they are tagged: y - 1 is y's number, shifted. */
#ifndef VM_ARITHMETIC_H
#define VM_ARITHMETIC_H

#include "run/integer.h"
#include "vm/state.h"

/* Many processors divide 32 bits several times as fast as 64. */
ALWAYS_INLINE int64_t divide(int64_t x, int64_t y) {
  bool are_narrow = (uint64_t)(x | y) <= UINT32_MAX;
  return are_narrow ? (uint32_t)x / (uint32_t)y : x / y;
}

ALWAYS_INLINE bool try_small(const state *s, ast_kind op, value x, value y, int64_t *out) {
  int64_t left = (int64_t)x, right = (int64_t)(y - 1);
  if (op == AST_ADD) return LIKELY(!__builtin_add_overflow(left, right, out)) || s->run->wraps;
  if (op == AST_SUB) return LIKELY(!__builtin_sub_overflow(left, right, out)) || s->run->wraps;
  unsigned shift = s->run->shift;
  if (op == AST_MUL) {
    bool fits = !__builtin_mul_overflow(integer_untag(shift, x), right, out);
    *out |= 1;
    return LIKELY(fits) || s->run->wraps;
  }
  if (UNLIKELY(right <= 0)) return false;
  int64_t quotient = divide(left - 1, right);
  *out = op == AST_DIV ? (int64_t)integer_tag(shift, quotient) : left - quotient * right;
  return true;
}

ALWAYS_INLINE instruction *arithmetic(state *s, instruction *pc, ast_kind op) {
  value x = s->reg[pc->b], y = s->reg[pc->c];
  int64_t result;
  if (LIKELY(value_both_small(x, y)) && try_small(s, op, x, y, &result)) {
    return give(s, pc, (value)result);
  }
  return give(s, pc, slow_operate(s->vm, s->reg, pc, x, y));
}

ALWAYS_INLINE instruction *arithmetic_k(state *s, instruction *pc, ast_kind op) {
  value x = s->reg[pc->b];
  int64_t result;
  if (LIKELY(value_is_small(x)) && try_small(s, op, x, pc->k, &result)) {
    return give(s, pc, (value)result);
  }
  bool is_k_first = pc->c;
  value left = is_k_first ? pc->k : x, right = is_k_first ? x : pc->k;
  return give(s, pc, slow_operate(s->vm, s->reg, pc, left, right));
}

#define ARITHMETIC(name, kind)                                                                     \
  OP(name) {                                                                                       \
    return arithmetic(s, pc, kind);                                                                \
  }                                                                                                \
  OP(name##_k) {                                                                                   \
    return arithmetic_k(s, pc, kind);                                                              \
  }
ARITHMETIC(add, AST_ADD)
ARITHMETIC(sub, AST_SUB)
ARITHMETIC(mul, AST_MUL)

OP(div) {
  return arithmetic(s, pc, AST_DIV);
}

OP(mod) {
  return arithmetic(s, pc, AST_MOD);
}

/* Multiplying by 2^32 / k is quicker than dividing, and falls short of the quotient by at most 1.
 */
ALWAYS_INLINE instruction *divide_by_k(state *s, instruction *pc, ast_kind op) {
  value x = s->reg[pc->b];
  unsigned shift = s->run->shift;
  if (UNLIKELY(!value_is_small(x))) return give(s, pc, slow_operate(s->vm, s->reg, pc, x, pc->k));
  int64_t dividend = integer_untag(shift, x), divisor = integer_untag(shift, pc->k);
  uint64_t n = (uint64_t)dividend, k = (uint64_t)divisor;
  if (UNLIKELY(n > UINT32_MAX)) {
    return give(s, pc, integer_tag(shift, op == AST_DIV ? dividend / divisor : dividend % divisor));
  }
  uint64_t quotient = (n * pc->c) >> 32, rest = n - quotient * k;
  if (rest >= k) {
    quotient++;
    rest -= k;
  }
  return give(s, pc, integer_tag(shift, (int64_t)(op == AST_DIV ? quotient : rest)));
}

OP(div_k) {
  return divide_by_k(s, pc, AST_DIV);
}

OP(mod_k) {
  value x = s->reg[pc->b], untagged = pc->k - 1;
  value mask = untagged - 1; /* if k is a power of two, every bit below it, the tag included */
  bool is_power = (mask & (mask + 1)) == 0;
  if (is_power && LIKELY(value_is_small(x) && (int64_t)x > 0)) return give(s, pc, x & mask);
  return divide_by_k(s, pc, AST_MOD);
}

#endif
