#include "run/memo.h"

enum { FIRST_CAPACITY = 8 };

static uint64_t hash_big(const object *big) {
  uint64_t hash = 0;
  for (uint32_t i = 0; i < big->count; i++) hash = hash * 31 + big->slot[i];
  return hash;
}

/* The entry that holds the key, or the free one where it belongs. */
static value *find(const run *r, object *memo, value key) {
  bool small = value_is_small(key);
  size_t mask = memo->count / 2 - 1;
  size_t at = memo_home(memo, small ? key >> r->shift : hash_big(value_object(key)));
  for (;; at = (at + 1) & mask) {
    value *entry = &memo->slot[1 + 2 * at];
    if (*entry == key || *entry == VALUE_NONE) return entry;
    if (!small && integer_compare(r, *entry, key) == 0) return entry;
  }
}

static value *table_of(value closure) {
  return &value_object(closure)->slot[MEMO_CLOSURE_SLOT];
}

value memo_lookup(const run *r, value closure, value argument) {
  if (*table_of(closure) == VALUE_NONE || !integer_is(argument)) return VALUE_NONE;
  return find(r, value_object(*table_of(closure)), argument)[1];
}

static void grow(run *r, const value *closure, size_t capacity) {
  object *memo = heap_new(&r->heap, OBJECT_MEMO, 1 + 2 * capacity);
  memo->slot[0] = 0;
  for (uint32_t i = 1; i < memo->count; i++) memo->slot[i] = VALUE_NONE;
  if (*table_of(*closure) != VALUE_NONE) {
    const object *old = value_object(*table_of(*closure));
    memo->slot[0] = old->slot[0];
    for (uint32_t i = 1; i < old->count; i += 2) {
      if (old->slot[i] == VALUE_NONE) continue;
      value *entry = find(r, memo, old->slot[i]);
      entry[0] = old->slot[i];
      entry[1] = old->slot[i + 1];
    }
  }
  *table_of(*closure) = value_of(memo);
}

void memo_record(run *r, const value *closure, const value *argument, const value *result) {
  if (!integer_is(*argument) || !integer_is(*result)) return;
  if (*table_of(*closure) == VALUE_NONE) grow(r, closure, FIRST_CAPACITY);
  object *memo = value_object(*table_of(*closure));
  size_t capacity = memo->count / 2;
  if (memo->slot[0] * 2 >= capacity) {
    grow(r, closure, capacity * 2);
    memo = value_object(*table_of(*closure));
  }
  value *entry = find(r, memo, *argument);
  if (entry[0] == VALUE_NONE) memo->slot[0]++;
  entry[0] = *argument;
  entry[1] = *result;
}
