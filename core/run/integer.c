#include "run/integer.h"

#include <string.h>

_Static_assert(sizeof(mp_limb_t) == sizeof(value), "a limb must fill a slot");

/* GMP aborts when it cannot allocate, so the gate is asked first for the most that an operation
 * may take. These are multiples of the size of the number involved. */
enum { ROOM_TO_ADD = 2, ROOM_TO_MULTIPLY = 12, ROOM_TO_CONVERT = 10 };

/* Up to this size, GMP's temporaries are on the C stack and its result is worth keeping. */
enum { MODEST_LIMBS = 1024, DIGITS_PER_LIMB = 19 };

typedef struct {
  mpz_t number;
  mp_limb_t limb;
} view;

static uint64_t magnitude(int64_t n) {
  return n < 0 ? -(uint64_t)n : (uint64_t)n;
}

/* Lets GMP read an integer in place, until the next allocation. */
static mpz_srcptr look_at(const run *r, value v, view *into) {
  if (value_is_small(v)) {
    int64_t n = integer_untag(r->shift, v);
    into->limb = magnitude(n);
    return mpz_roinit_n(into->number, &into->limb, n < 0 ? -1 : 1);
  }
  const object *big = value_object(v);
  mp_size_t size = big->count;
  return mpz_roinit_n(into->number, (const mp_limb_t *)big->slot,
                      big->flags & OBJECT_NEGATIVE ? -size : size);
}

static size_t limb_count(value v) {
  return value_is_small(v) ? 1 : value_object(v)->count;
}

static value new_big(run *r, const void *limbs, size_t count, bool negative) {
  object *big = heap_new(&r->heap, OBJECT_BIG, count);
  memcpy(big->slot, limbs, count * sizeof(value));
  if (negative) big->flags |= OBJECT_NEGATIVE;
  return value_of(big);
}

static _Noreturn void overflow(run *r) {
  failure_raise(&r->failure, FAILURE_INTEGER_OVERFLOW, "the result does not fit %u bits",
                r->options.integers.bits);
}

value integer_from_int64(run *r, int64_t n) {
  const integer_model *model = &r->options.integers;
  value small = integer_tag(r->shift, n);
  if (integer_untag(r->shift, small) == n) return small;
  if (model->bits == 64) {
    uint64_t limb = magnitude(n);
    return new_big(r, &limb, 1, n < 0);
  }
  if (model->overflow == OVERFLOW_TRAP) overflow(r);
  return small;
}

/* Takes the low 64 bits of a result that has more. */
static value from_overflowed(run *r, int64_t low_bits) {
  if (r->options.integers.overflow == OVERFLOW_TRAP) overflow(r);
  return integer_from_int64(r, low_bits);
}

/* GMP's own test is for a `long`, which may have only 32 bits. */
static bool fits_int64(size_t limbs, uint64_t lowest, bool negative) {
  uint64_t most = negative ? magnitude(INT64_MIN) : INT64_MAX;
  return limbs <= 1 && lowest <= most;
}

static value from_scratch(run *r) {
  size_t count = mpz_size(r->scratch);
  bool negative = mpz_sgn(r->scratch) < 0;
  uint64_t low = mpz_getlimbn(r->scratch, 0);
  int64_t low_bits = (int64_t)(negative ? -low : low);
  if (fits_int64(count, low, negative)) return integer_from_int64(r, low_bits);
  if (r->options.integers.overflow != OVERFLOW_GROW) return from_overflowed(r, low_bits);
  return new_big(r, mpz_limbs_read(r->scratch), count, negative);
}

/* Moves GMP's result into the store, and frees its copy unless that is small. */
static value take_scratch(run *r, size_t limbs) {
  value result = from_scratch(r);
  if (limbs > MODEST_LIMBS) {
    mpz_clear(r->scratch);
    mpz_init(r->scratch);
  }
  return result;
}

/* Makes sure that GMP can work on numbers of `limbs` limbs. This may collect. */
static void prepare(run *r, size_t limbs, size_t room_factor) {
  if (limbs <= MODEST_LIMBS && limbs < (size_t)r->scratch->_mp_alloc) return;
  if (limbs > INT32_MAX / 2) memory_exhausted(&r->memory); /* GMP counts limbs in an int */
  size_t room = memory_size_of(limbs + 1, room_factor * sizeof(mp_limb_t));
  heap_make_room(&r->heap, room);
  memory_probe(&r->memory, room);
}

value integer_from_digits(run *r, const char *digits, size_t length) {
  size_t limbs = length / DIGITS_PER_LIMB + 1;
  run_tick(r, length);
  prepare(r, limbs, ROOM_TO_CONVERT);
  mpz_set_str(r->scratch, digits, 10);
  return take_scratch(r, limbs);
}

value integer_from_literal(run *r, const ast *literal) {
  if (literal->length) return integer_from_digits(r, ast_text(literal), literal->length);
  return integer_from_int64(r, literal->number);
}

bool integer_to_int64(const run *r, value v, int64_t *out) {
  if (value_is_small(v)) {
    *out = integer_untag(r->shift, v);
    return true;
  }
  const object *big = value_object(v);
  bool negative = big->flags & OBJECT_NEGATIVE;
  *out = (int64_t)(negative ? -big->slot[0] : big->slot[0]);
  return fits_int64(big->count, big->slot[0], negative);
}

static value apply_unbounded(run *r, ast_kind op, value a, value b) {
  value *held = r->heap.held;
  size_t limbs = limb_count(a) + limb_count(b);
  bool linear = op == AST_ADD || op == AST_SUB || limb_count(a) == 1 || limb_count(b) == 1;
  held[0] = a;
  held[1] = b;
  run_charge(r, limbs);
  prepare(r, limbs, linear ? ROOM_TO_ADD : ROOM_TO_MULTIPLY);

  view views[2];
  mpz_srcptr x = look_at(r, held[0], &views[0]);
  mpz_srcptr y = held[0] == held[1] ? x : look_at(r, held[1], &views[1]);
  held[0] = held[1] = VALUE_NONE;
  switch (op) {
  case AST_ADD: mpz_add(r->scratch, x, y); break;
  case AST_SUB: mpz_sub(r->scratch, x, y); break;
  case AST_MUL: mpz_mul(r->scratch, x, y); break;
  case AST_DIV: mpz_tdiv_q(r->scratch, x, y); break;
  default: mpz_tdiv_r(r->scratch, x, y); break;
  }
  return take_scratch(r, limbs);
}

/* Stores the low 64 bits of the result, and tells whether it has more. */
static bool apply_int64(ast_kind op, int64_t x, int64_t y, int64_t *out) {
  switch (op) {
  case AST_ADD: return __builtin_add_overflow(x, y, out);
  case AST_SUB: return __builtin_sub_overflow(x, y, out);
  case AST_MUL: return __builtin_mul_overflow(x, y, out);
  case AST_DIV:
    if (y == -1) return __builtin_sub_overflow(0, x, out);
    *out = x / y;
    return false;
  default: *out = y == -1 ? 0 : x % y; return false;
  }
}

value integer_apply(run *r, ast_kind op, value a, value b) {
  if (op == AST_MIN) return integer_compare(r, a, b) <= 0 ? a : b;
  if (op == AST_MAX) return integer_compare(r, a, b) >= 0 ? a : b;
  if ((op == AST_DIV || op == AST_MOD) && b == INTEGER_ZERO) {
    failure_refuse(&r->failure, FAILURE_DIVISION_BY_ZERO, (value[]){a, b}, FAILURE_NO_OPERAND);
  }
  int64_t x, y, result;
  if (integer_to_int64(r, a, &x) && integer_to_int64(r, b, &y)) {
    if (!apply_int64(op, x, y, &result)) return integer_from_int64(r, result);
    if (r->options.integers.overflow != OVERFLOW_GROW) return from_overflowed(r, result);
  }
  return apply_unbounded(r, op, a, b);
}

int integer_compare(const run *r, value a, value b) {
  if (a == b) return 0;
  if (value_both_small(a, b)) return (int64_t)a < (int64_t)b ? -1 : 1;
  view views[2];
  return mpz_cmp(look_at(r, a, &views[0]), look_at(r, b, &views[1]));
}

size_t integer_digit_count(const run *r, value v) {
  int64_t n;
  if (integer_to_int64(r, v, &n)) {
    size_t count = n < 0 ? 2 : 1;
    for (uint64_t rest = magnitude(n); rest >= 10; rest /= 10) count++;
    return count;
  }
  view big;
  mpz_srcptr number = look_at(r, v, &big);
  return mpz_sizeinbase(number, 10) + (mpz_sgn(number) < 0 ? 1 : 0);
}

size_t integer_write(run *r, value v, char *out) {
  int64_t n;
  if (integer_to_int64(r, v, &n)) {
    size_t length = integer_digit_count(r, v);
    char *digit = out + length;
    *digit = '\0';
    for (uint64_t rest = magnitude(n); digit > out; rest /= 10) *--digit = (char)('0' + rest % 10);
    if (n < 0) *out = '-';
    return length;
  }
  view big;
  memory_probe(&r->memory, memory_size_of(limb_count(v), ROOM_TO_CONVERT * sizeof(mp_limb_t)));
  return strlen(mpz_get_str(out, 10, look_at(r, v, &big)));
}
