/* The store: a precise copying collector. Allocation bumps a pointer, and a collection copies
 * what is live into fresh chunks, so garbage costs nothing and cycles go.
 *
 * Any allocation may move every object. A value survives one only in a place that `visit_roots`
 * reports, in `held` or in `kept`, and must be read from there again afterwards.
 *
 * Compiled with -DHEAP_STRESS, every allocation collects, and old chunks are freed at once. */
#ifndef STORE_HEAP_H
#define STORE_HEAP_H

#include "base/memory.h"
#include "store/value.h"

enum { HEAP_HELD = 4, HEAP_LARGE_COUNT = 256 };

typedef struct heap {
  char *next, *limit; /* the free part of the last chunk */
  memory *memory;
  struct heap_chunk *first, *last; /* chunks of small objects */
  struct heap_chunk *spare;        /* empty chunks, kept for reuse */
  struct heap_chunk *large;        /* chunks of one large object each */
  struct heap_chunk *unscanned;    /* large objects that are marked but not yet scanned */
  size_t chunk_count, spare_count;
  size_t allocated, allowance; /* bytes since the last collection, and until the next */
  size_t visited;              /* bytes that the last collection found live */
  size_t frame_bytes;          /* those of them that hold pending work */
  bool collecting;             /* stays set if a collection fails: the heap is then unreadable */

  void (*visit_roots)(struct heap *, void *context);
  void *context;
  value held[HEAP_HELD]; /* roots for an operation's operands */
  value *kept;           /* a stack of roots for the host, which pops by lowering the count */
  size_t kept_count, kept_capacity;
} heap;

void heap_open(heap *h, memory *m);

/* The slow path of heap_new. */
object *heap_new_slowly(heap *h, object_type type, size_t count);

/* The fast path of heap_new, which returns NULL where that would do more than bump a pointer. */
ALWAYS_INLINE object *heap_try_new(heap *h, object_type type, size_t count) {
#ifdef HEAP_STRESS
  h->limit = h->next;
#endif
  size_t size = object_byte_size(count);
  if (UNLIKELY(count >= HEAP_LARGE_COUNT || (uintptr_t)h->next + size > (uintptr_t)h->limit))
    return NULL;
  object *o = (object *)h->next;
  h->next += size;
  *o = (object){.type = type, .count = (uint32_t)count};
  return o;
}

/* Returns an object whose slots the caller must fill before the next allocation. */
static inline object *heap_new(heap *h, object_type type, size_t count) {
  object *o = heap_try_new(h, type, count);
  return o ? o : heap_new_slowly(h, type, count);
}

/* For visit_roots: keeps `count` values alive and updates them in place. */
void heap_visit(heap *h, value *values, size_t count);

/* Pushes a root onto `kept`, which may move, and returns its index. It never collects. */
static inline size_t heap_keep(heap *h, value v) {
  if (UNLIKELY(h->kept_count == h->kept_capacity)) {
    h->kept = memory_grow(h->memory, h->kept, &h->kept_capacity, h->kept_count + 1, sizeof v);
  }
  h->kept[h->kept_count] = v;
  return h->kept_count++;
}

/* Collects if the budget has fewer than `size` bytes left. */
void heap_make_room(heap *h, size_t size);

/* Returns an object outside the heap that lasts the whole run. */
object *heap_new_fixed(heap *h, object_type type, size_t count);

/* A loose object is a large one that the collector does not know yet, so that it can be resized.
 * `loose` may be NULL. heap_adopt hands it over, after which it is collected like any other. */
object *heap_resize_loose(heap *h, object *loose, object_type type, size_t count);
void heap_free_loose(heap *h, object *loose);
void heap_adopt(heap *h, object *loose);

#endif
