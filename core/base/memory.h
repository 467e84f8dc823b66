/* The one gate for a run's memory. It enforces the budget, and it remembers every block, so
 * that memory_close frees whatever a failure left behind. No function here returns NULL: each
 * raises a memory limit instead. Blocks are aligned for 64-bit words, even where pointers have 32.
 */
#ifndef BASE_MEMORY_H
#define BASE_MEMORY_H

#include <stddef.h>

#include "base/failure.h"

/* Behaves like realloc, and like free when new_size is 0. */
typedef void *(*memory_allocator)(void *context, void *block, size_t old_size, size_t new_size);

typedef struct {
  failure *failure;
  memory_allocator allocator;
  void *context;
  bool is_away; /* from the host's thread, so that new blocks must come from the system? */
  size_t used, budget;
  struct memory_block *blocks;
  char *kept_next; /* the unused end of the block that memory_keep cuts from */
  size_t kept_left;
} memory;

static inline size_t memory_room(const memory *m) {
  return m->budget - m->used;
}

/* The size of `count` items. If that overflows, it is a size that no budget allows. */
static inline size_t memory_size_of(size_t count, size_t item_size) {
  size_t size;
  return __builtin_mul_overflow(count, item_size, &size) ? SIZE_MAX : size;
}

/* Both raise a memory limit: that of the budget, or that of the system. */
COLD _Noreturn void memory_exhausted(memory *m);
COLD _Noreturn void memory_refused(memory *m);

/* `block` may be NULL. If the resize fails, the block stays as it was. */
void *memory_resize(memory *m, void *block, size_t size);
void memory_free(memory *m, void *block);
void memory_close(memory *m);

/* Returns `array` with room for at least `needed` items, and updates *capacity. */
void *memory_grow(memory *m, void *array, size_t *capacity, size_t needed, size_t item_size);

/* Returns zeroed memory that lasts as long as the run. It is cheap for small sizes. */
void *memory_keep(memory *m, size_t size);

/* Checks that both the budget and the system can spare `size` bytes, for code that allocates
 * behind the gate's back and cannot recover when it fails. */
void memory_probe(memory *m, size_t size);

#endif
