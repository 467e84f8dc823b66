/* Integers under a run's model.
 *
 * An integer that fits the model's bits, or 63 if it has more, is small: the word
 * (n << run->shift) | 1. Because n sits at the top of the word, the processor overflows exactly
 * when n leaves that range, so one flag guards the fast path of every model. Any other integer is
 * a big object. No integer has both forms. */
#ifndef RUN_INTEGER_H
#define RUN_INTEGER_H

#include "run/run.h"

enum { INTEGER_ZERO = 1 };

static inline bool integer_is(value v) {
  return value_is_small(v) || value_is(v, OBJECT_BIG);
}

static inline int64_t integer_untag(unsigned shift, value small) {
  return (int64_t)small >> shift;
}

/* Drops the bits that do not fit. */
static inline value integer_tag(unsigned shift, int64_t n) {
  return (value)n << shift | 1;
}

/* These two wrap or trap if the number is outside the model. Digits may follow a '-'. */
value integer_from_int64(run *r, int64_t n);
value integer_from_digits(run *r, const char *digits, size_t length);

static inline bool integer_is_small_literal(const run *r, const ast *node) {
  return node->kind == AST_NUM && node->bits <= 64 - r->shift;
}

/* The value of a Num node. */
value integer_from_literal(run *r, const ast *literal);

/* Tells whether the integer fits 64 bits, and stores it if so. */
bool integer_to_int64(const run *r, value v, int64_t *out);

/* `op` is Add, Sub, Mul, Div, Mod, Min or Max. The operands need not be roots. */
value integer_apply(run *r, ast_kind op, value a, value b);

/* Negative, zero or positive, as a is below, equal to or above b. */
int integer_compare(const run *r, value a, value b);

/* At least the length of the integer in decimal, and at most 1 more. */
size_t integer_digit_count(const run *r, value v);

/* Writes the digits and a NUL into integer_digit_count + 2 bytes, and returns their length. */
size_t integer_write(run *r, value v, char *out);

#endif
