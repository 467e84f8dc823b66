#include "store/heap.h"

typedef struct heap_chunk {
  struct heap_chunk *next;
  union {
    char *end;                         /* small: where its objects end, once it is full */
    struct heap_chunk *next_unscanned; /* large */
  };
} chunk;

/* The least allowance is small enough for all young objects to stay in the processor's cache. */
enum { CHUNK_BYTES = 16 << 10, LEAST_ALLOWANCE = 256 << 10 };

/* While that costs little memory, the allowance is many times what survives. */
enum { GENEROUS_FACTOR = 32, MOST_GENEROUS = 1 << 20 };

#ifdef HEAP_STRESS
enum { STRESS = true };
#else
enum { STRESS = false };
#endif

static object *first_object(chunk *c) {
  return (object *)(c + 1);
}

static chunk *chunk_of_large(object *o) {
  return (chunk *)o - 1;
}

/* Small objects need as much room again to be copied into, so they may fill half the budget. */
static size_t small_room(const heap *h) {
  size_t all = memory_room(h->memory) + (h->chunk_count + h->spare_count) * CHUNK_BYTES;
  size_t taken = h->chunk_count * CHUNK_BYTES;
  return all / 2 > taken ? all / 2 - taken : 0;
}

void heap_open(heap *h, memory *m) {
  *h = (heap){.memory = m, .allowance = LEAST_ALLOWANCE};
  for (int i = 0; i < HEAP_HELD; i++) h->held[i] = VALUE_NONE;
}

static void add_chunk(heap *h) {
  chunk *c = h->spare;
  if (c) {
    h->spare = c->next;
    h->spare_count--;
  } else {
    c = memory_resize(h->memory, NULL, CHUNK_BYTES);
  }
  c->next = NULL;
  if (h->last) {
    h->last->end = h->next;
    h->last->next = c;
  } else {
    h->first = c;
  }
  h->last = c;
  h->chunk_count++;
  h->next = (char *)first_object(c);
  h->limit = (char *)c + CHUNK_BYTES;
}

static bool has_space(const heap *h, size_t size) {
  return (uintptr_t)h->next + size <= (uintptr_t)h->limit;
}

static object *bump(heap *h, size_t size) {
  if (!has_space(h, size)) add_chunk(h);
  object *o = (object *)h->next;
  h->next += size;
  return o;
}

static void keep_spares(heap *h, size_t count) {
  for (; h->spare_count > count; h->spare_count--) {
    chunk *c = h->spare;
    h->spare = c->next;
    memory_free(h->memory, c);
  }
}

/* Collection: Cheney's algorithm, in which the new chunks are the work list. */

static object *survivor(heap *h, object *o) {
  if (o->type == OBJECT_MOVED) return value_object(o->slot[0]);
  if (o->flags & (OBJECT_FIXED | OBJECT_MARKED)) return o;
  if (o->flags & OBJECT_LARGE) {
    o->flags |= OBJECT_MARKED;
    chunk_of_large(o)->next_unscanned = h->unscanned;
    h->unscanned = chunk_of_large(o);
    return o;
  }
  object *copy = bump(h, object_byte_size(o->count));
  *copy = *o;
  value_copy(copy->slot, o->slot, o->count);
  o->type = OBJECT_MOVED;
  o->slot[0] = value_of(copy);
  return copy;
}

void heap_visit(heap *h, value *values, size_t count) {
  h->visited += count * sizeof(value);
  for (value *v = values; v < values + count; v++) {
    if (value_is_object(*v)) *v = value_of(survivor(h, value_object(*v)));
  }
}

static size_t raw_slots(const object *o) {
  switch (o->type) {
  case OBJECT_BIG:
  case OBJECT_TEXT:
  case OBJECT_CODE: return o->count;
  case OBJECT_TERM:
  case OBJECT_FRAME: return 3;
  case OBJECT_BINDING: return 2;
  case OBJECT_MULTI:
  case OBJECT_RECORD:
  case OBJECT_CLOSURE:
  case OBJECT_VARIANT:
  case OBJECT_MAP:
  case OBJECT_MEMO: return 1;
  default: return 0;
  }
}

static void scan(heap *h, object *o) {
  size_t raw = raw_slots(o);
  if (o->type == OBJECT_FRAME || o->type == OBJECT_SEGMENT) {
    h->frame_bytes += object_byte_size(o->count);
  }
  h->visited += object_byte_size(raw);
  heap_visit(h, o->slot + raw, o->count - raw);
}

static void scan_all(heap *h) {
  chunk *c = h->first;
  char *at = (char *)first_object(c);
  for (;;) {
    if (at < (c == h->last ? h->next : c->end)) {
      object *o = (object *)at;
      at += object_byte_size(o->count);
      scan(h, o);
    } else if (c != h->last) {
      c = c->next;
      at = (char *)first_object(c);
    } else if (h->unscanned) {
      chunk *large = h->unscanned;
      h->unscanned = large->next_unscanned;
      scan(h, first_object(large));
    } else {
      return;
    }
  }
}

static void sweep(heap *h, chunk *old) {
  while (old) {
    chunk *c = old;
    old = c->next;
    c->next = h->spare;
    h->spare = c;
    h->spare_count++;
  }
  for (chunk **link = &h->large; *link;) {
    chunk *c = *link;
    if (first_object(c)->flags & OBJECT_MARKED) {
      first_object(c)->flags &= ~OBJECT_MARKED;
      link = &c->next;
    } else {
      *link = c->next;
      memory_free(h->memory, c);
    }
  }
}

static void collect(heap *h) {
  chunk *old = h->first;
  h->collecting = true;
  h->first = h->last = NULL;
  h->chunk_count = h->visited = h->frame_bytes = h->allocated = 0;
  add_chunk(h);
  heap_visit(h, h->held, HEAP_HELD);
  if (h->kept) heap_visit(h, h->kept, h->kept_count);
  if (h->visit_roots) h->visit_roots(h, h->context);
  scan_all(h);
  sweep(h, old);
  h->collecting = false;

  /* Allocating as much as was visited before visiting it again keeps the cost linear. */
  h->allowance = memory_size_of(h->visited, GENEROUS_FACTOR);
  if (h->allowance > MOST_GENEROUS) h->allowance = MOST_GENEROUS;
  if (h->allowance < h->visited) h->allowance = h->visited;
  if (h->allowance < LEAST_ALLOWANCE) h->allowance = LEAST_ALLOWANCE;
  keep_spares(h, STRESS ? 0 : (h->allowance + MOST_GENEROUS) / CHUNK_BYTES);
}

/* Allocation. */

void heap_make_room(heap *h, size_t size) {
  if (!STRESS && size < memory_room(h->memory)) return;
  if (h->first || h->large) collect(h);
  keep_spares(h, 0);
}

/* The count must fit its field, and the size in bytes must not overflow. */
static void check_count(heap *h, size_t count) {
  if (count >= UINT32_MAX || count > SIZE_MAX / 2 / sizeof(value)) memory_exhausted(h->memory);
}

static object *new_large(heap *h, object_type type, size_t count) {
  check_count(h, count);
  if (h->allocated >= h->allowance) collect(h);
  heap_make_room(h, sizeof(chunk) + object_byte_size(count) + CHUNK_BYTES);
  object *o = heap_resize_loose(h, NULL, type, count);
  heap_adopt(h, o);
  return o;
}

static void prepare_chunk(heap *h) {
  bool cramped = h->first && small_room(h) < CHUNK_BYTES;
  if (STRESS || cramped || h->allocated >= h->allowance) collect(h);
  /* With hardly any room, the run would do little but collect. */
  if (cramped && small_room(h) < h->visited / 16 + CHUNK_BYTES) memory_exhausted(h->memory);
  h->allocated += CHUNK_BYTES;
}

object *heap_new_slowly(heap *h, object_type type, size_t count) {
  if (count >= HEAP_LARGE_COUNT) return new_large(h, type, count);
  size_t size = object_byte_size(count);
  prepare_chunk(h);
  object *o = bump(h, size);
  *o = (object){.type = type, .count = (uint32_t)count};
  return o;
}

object *heap_new_fixed(heap *h, object_type type, size_t count) {
  object *o = memory_keep(h->memory, object_byte_size(count));
  *o = (object){.type = type, .flags = OBJECT_FIXED, .count = (uint32_t)count};
  return o;
}

object *heap_resize_loose(heap *h, object *loose, object_type type, size_t count) {
  check_count(h, count);
  size_t size = sizeof(chunk) + object_byte_size(count);
  object *o = first_object(memory_resize(h->memory, loose ? chunk_of_large(loose) : NULL, size));
  *o = (object){.type = type, .flags = OBJECT_LARGE, .count = (uint32_t)count};
  return o;
}

void heap_free_loose(heap *h, object *loose) {
  if (loose) memory_free(h->memory, chunk_of_large(loose));
}

void heap_adopt(heap *h, object *loose) {
  chunk_of_large(loose)->next = h->large;
  h->large = chunk_of_large(loose);
  h->allocated += object_byte_size(loose->count);
  if (h->allocated >= h->allowance) h->limit = h->next; /* the next allocation will collect */
}
