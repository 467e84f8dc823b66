/* The tables of memoized functions, from integers to integers. A table is an object in the store,
 * so it counts against the budget and goes with its closure. VALUE_NONE is the empty table. */
#ifndef RUN_MEMO_H
#define RUN_MEMO_H

#include "run/integer.h"

/* Where a closure of a memoized function keeps its table, in both evaluators. */
enum { MEMO_CLOSURE_SLOT = 1 };

/* Where the search for a key starts. Neighbouring keys start in the same cache line. */
static inline size_t memo_home(const object *memo, uint64_t key) {
  size_t mask = memo->count / 2 - 1;
  uint64_t group = ((key >> 3) * UINT64_C(0x9E3779B97F4A7C15)) >> 32;
  return (size_t)(group + (key & 7)) & mask;
}

/* The fast path of memo_lookup, which gives up unless the first place that it looks in is right. */
static inline value memo_peek(const run *r, value closure, value argument) {
  value memo = value_object(closure)->slot[MEMO_CLOSURE_SLOT];
  if (memo == VALUE_NONE) return VALUE_NONE;
  const object *entries = value_object(memo);
  const value *entry = &entries->slot[1 + 2 * memo_home(entries, argument >> r->shift)];
  return entry[0] == argument ? entry[1] : VALUE_NONE;
}

/* What the closure gave for `argument` before, or VALUE_NONE. */
value memo_lookup(const run *r, value closure, value argument);

/* Records a call if its argument and result are both integers. All three are roots. */
void memo_record(run *r, const value *closure, const value *argument, const value *result);

#endif
