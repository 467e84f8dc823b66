/* A hash table from keys to pointers or counts. The caller supplies hashes and equality, and a
 * zeroed table is empty. */
#ifndef BASE_TABLE_H
#define BASE_TABLE_H

#include "base/memory.h"

typedef struct {
  const void *key;
  uint64_t hash;
  union {
    void *pointer;
    size_t count;
  };
} table_entry;

typedef struct {
  table_entry *entries;
  size_t count, capacity;
} table;

/* Asked only about different pointers with equal hashes. NULL means keys are equal by identity. */
typedef bool (*table_equality)(const void *a, const void *b);

/* Returns the entry for `key`, adding one with a zeroed value if there is none. The entry is
 * valid until the next call on this table. */
table_entry *table_entry_for(memory *m, table *t, const void *key, uint64_t hash,
                             table_equality equal);

#endif
