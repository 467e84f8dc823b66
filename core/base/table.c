#include "base/table.h"

#include <string.h>

enum { FIRST_CAPACITY = 16 };

static size_t home(const table *t, uint64_t hash) {
  return (size_t)((hash * UINT64_C(0x9E3779B97F4A7C15)) >> 32) & (t->capacity - 1);
}

static void grow(memory *m, table *t) {
  table old = *t;
  size_t capacity = old.capacity ? old.capacity * 2 : FIRST_CAPACITY;
  size_t size = memory_size_of(capacity, sizeof(table_entry));
  t->entries = memset(memory_resize(m, NULL, size), 0, size);
  t->capacity = capacity;
  for (size_t i = 0; i < old.capacity; i++) {
    if (!old.entries[i].key) continue;
    size_t at = home(t, old.entries[i].hash);
    while (t->entries[at].key) at = (at + 1) & (capacity - 1);
    t->entries[at] = old.entries[i];
  }
  memory_free(m, old.entries);
}

table_entry *table_entry_for(memory *m, table *t, const void *key, uint64_t hash,
                             table_equality equal) {
  if (t->count * 2 >= t->capacity) grow(m, t);
  for (size_t at = home(t, hash);; at = (at + 1) & (t->capacity - 1)) {
    table_entry *entry = &t->entries[at];
    if (!entry->key) {
      entry->key = key;
      entry->hash = hash;
      t->count++;
      return entry;
    }
    if (entry->key == key || (equal && entry->hash == hash && equal(entry->key, key))) return entry;
  }
}
