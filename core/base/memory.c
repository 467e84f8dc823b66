#include "base/memory.h"

#include <stdlib.h>
#include <string.h>

enum { ALIGNMENT = sizeof(uint64_t) };

typedef struct memory_block {
  _Alignas(ALIGNMENT) struct memory_block *previous;
  struct memory_block *next;
  size_t size; /* with this header */
  bool is_from_system;
} memory_block;

enum { KEPT_BLOCK = 960, KEPT_BLOCK_LATER = 16 << 10, FIRST_CAPACITY = 16 };

void memory_exhausted(memory *m) {
  const size_t mebibyte = (size_t)1 << 20;
  bool whole = m->budget >= mebibyte && m->budget % mebibyte == 0;
  failure_raise(m->failure, FAILURE_MEMORY_LIMIT, "the run needs more than %zu %s",
                whole ? m->budget / mebibyte : m->budget, whole ? "MiB" : "bytes");
}

void memory_refused(memory *m) {
  failure_set_no_memory(m->failure);
  failure_propagate(m->failure);
}

/* The pointer that leads to a block in the list. */
static memory_block **link_to(memory *m, const memory_block *block) {
  return block->previous ? &block->previous->next : &m->blocks;
}

static void link_block(memory *m, memory_block *block) {
  *link_to(m, block) = block;
  if (block->next) block->next->previous = block;
}

void *memory_resize(memory *m, void *block, size_t size) {
  memory_block *old = block ? (memory_block *)block - 1 : NULL;
  size_t old_size = old ? old->size : 0;
  size_t room = memory_room(m) + old_size;
  if (size > room || room - size < sizeof *old) memory_exhausted(m);
  size += sizeof *old;

  bool is_from_system = old ? old->is_from_system : m->is_away;
  memory_block *new =
      is_from_system ? realloc(old, size) : m->allocator(m->context, old, old_size, size);
  if (!new) memory_refused(m);
  if (!old) *new = (memory_block){.next = m->blocks, .is_from_system = is_from_system};
  new->size = size;
  link_block(m, new);
  m->used += size - old_size;
  return new + 1;
}

static void release(memory *m, memory_block *block) {
  m->used -= block->size;
  if (block->is_from_system) {
    free(block);
  } else {
    m->allocator(m->context, block, block->size, 0);
  }
}

void memory_free(memory *m, void *block) {
  if (!block) return;
  memory_block *old = (memory_block *)block - 1;
  *link_to(m, old) = old->next;
  if (old->next) old->next->previous = old->previous;
  release(m, old);
}

void memory_close(memory *m) {
  while (m->blocks) {
    memory_block *first = m->blocks;
    m->blocks = first->next;
    release(m, first);
  }
}

void *memory_grow(memory *m, void *array, size_t *capacity, size_t needed, size_t item_size) {
  if (needed <= *capacity) return array;
  size_t wanted = *capacity ? *capacity + *capacity / 2 : FIRST_CAPACITY;
  if (wanted < needed) wanted = needed;
  array = memory_resize(m, array, memory_size_of(wanted, item_size));
  *capacity = wanted;
  return array;
}

void *memory_keep(memory *m, size_t size) {
  size = (size + ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT;
  if (size > m->kept_left) {
    /* Most runs are tiny, and malloc is fastest for blocks under 1 KiB. */
    size_t block = m->used < KEPT_BLOCK_LATER ? KEPT_BLOCK : KEPT_BLOCK_LATER;
    if (size > block / 4) return memset(memory_resize(m, NULL, size), 0, size);
    m->kept_next = memory_resize(m, NULL, block);
    m->kept_left = block;
  }
  void *kept = m->kept_next;
  m->kept_next += size;
  m->kept_left -= size;
  return memset(kept, 0, size);
}

void memory_probe(memory *m, size_t size) {
  memory_free(m, memory_resize(m, NULL, size));
}
