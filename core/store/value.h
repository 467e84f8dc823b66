/* A value is one 64-bit word, and its low bits tell what it is:
 *
 *   ...1   a small integer (see run/integer.h), or any other word that the collector must skip
 *   .010   one of the constants below
 *   .000   a pointer to an object
 */
#ifndef STORE_VALUE_H
#define STORE_VALUE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef uint64_t value;

_Static_assert(sizeof(void *) <= sizeof(value), "a pointer must fit a value");

enum {
  VALUE_FALSE = 0x02,
  VALUE_TRUE = 0x0A,
  VALUE_NIL = 0x12,       /* the empty list */
  VALUE_NONE = 0x1A,      /* no value; programs never see it */
  VALUE_EMPTY_ENV = 0x22, /* where the rule machine's environments end */
  VALUE_UNIT = 0x2A,
};

/* What each type keeps in its slots. The slots before a bar are not values. */
typedef enum {
  OBJECT_BIG,          /* limbs |                        an integer that is not small */
  OBJECT_MULTI,        /* length | integers              never of length 1 */
  OBJECT_BOX,          /* | contents, address if the rule machine made it */
  OBJECT_RECORD,       /* shape | fields as written */
  OBJECT_TUPLE,        /* | members */
  OBJECT_CONS,         /* | head, tail */
  OBJECT_CLOSURE,      /* code | what the evaluator captured */
  OBJECT_CONTINUATION, /* | what the evaluator needs to resume */
  OBJECT_TEXT,         /* length, bytes |                a string */
  OBJECT_VARIANT,      /* variant | fields               a value of a language's own kind */
  OBJECT_CONSTRUCTOR,  /* variant |                      always fixed */
  OBJECT_CODE,         /* node |                         an expression that such a field holds */
  OBJECT_MEMO,         /* entry count | key, result, key, result, ... */
  OBJECT_SEGMENT,      /* | a saved piece of the VM's stack */
  OBJECT_BINDING,      /* name, serial | ...             a link of the rule machine's environment */
  OBJECT_FRAME,        /* node, call, stage | ...        a link of its continuation */
  OBJECT_TERM,         /* class, sorts, origin | fields  see rules/term.h */
  OBJECT_MAP,          /* shape | ...                    see rules/map.c */
  OBJECT_STORE, /* | ...                          a version of the store: see rules/state.c */
  OBJECT_MOVED, /* the new place, during a collection */
} object_type;

enum {
  OBJECT_FIXED = 1,       /* not in the heap; it lasts the whole run and points only to its like */
  OBJECT_LARGE = 2,       /* in a block of its own, so that it never moves */
  OBJECT_MARKED = 4,      /* large, and reached by this collection */
  OBJECT_NEGATIVE = 8,    /* the sign of a big integer */
  OBJECT_INDIRECT = 16,   /* a record or a binding whose slots are the addresses of its values */
  OBJECT_SEEN = 32,       /* shown before */
  OBJECT_SHOWING = 64,    /* being shown, so meeting it again is a cycle */
  OBJECT_DELAYED = 128,   /* a closure that is a suspension */
  OBJECT_CLOSED = 256,    /* a term that is known to have no free names */
  OBJECT_ABSENT = 512,    /* an address that the current store does not have */
  OBJECT_MEMOIZED = 1024, /* a closure of the rule machine that has a memo table */
};

typedef struct {
  uint16_t type, flags;
  uint32_t count; /* of slots, at least 1 */
  value slot[];
} object;

static inline bool value_is_small(value v) {
  return v & 1;
}

static inline bool value_both_small(value a, value b) {
  return value_is_small(a & b);
}

static inline bool value_is_object(value v) {
  return (v & 7) == 0;
}

static inline value value_of(const void *pointer) {
  return (value)(uintptr_t)pointer;
}

static inline void *value_pointer(value v) {
  return (void *)(uintptr_t)v; // NOLINT(performance-no-int-to-ptr): values are tagged pointers
}

static inline object *value_object(value v) {
  return value_pointer(v);
}

static inline value *value_slots(value v) {
  return value_object(v)->slot;
}

static inline bool value_is(value v, object_type type) {
  return value_is_object(v) && value_object(v)->type == type;
}

static inline value value_of_bool(bool truth) {
  return truth ? VALUE_TRUE : VALUE_FALSE;
}

static inline bool value_is_bool(value v) {
  return v == VALUE_TRUE || v == VALUE_FALSE;
}

static inline bool value_is_list(value v) {
  return v == VALUE_NIL || value_is(v, OBJECT_CONS);
}

static inline bool value_is_callable(value v) {
  return value_is(v, OBJECT_CLOSURE) || value_is(v, OBJECT_CONTINUATION) ||
         value_is(v, OBJECT_CONSTRUCTOR);
}

/* Is it one that only rules in text make? */
static inline bool value_is_term(value v) {
  return value_is(v, OBJECT_TERM) || value_is(v, OBJECT_MAP);
}

static inline bool value_is_suspension(value v) {
  return value_is_object(v) && (value_object(v)->flags & OBJECT_DELAYED);
}

/* A count or an index, in a slot that the collector scans. */
static inline value value_of_index(size_t index) {
  return (value)index << 1 | 1;
}

static inline size_t value_index(value v) {
  return (size_t)(v >> 1);
}

/* Copies upwards, a word or four at a time. For a few words that were just written, that is much
 * faster than the memcpy which the C compiler would call but for `volatile`. */
static inline void value_copy(value *to, const volatile value *from, size_t count) {
  size_t i = 0;
  for (; i + 4 <= count; i += 4) {
    value a = from[i], b = from[i + 1], c = from[i + 2], d = from[i + 3];
    to[i] = a, to[i + 1] = b, to[i + 2] = c, to[i + 3] = d;
  }
  for (; i < count; i++) to[i] = from[i];
}

static inline size_t object_byte_size(size_t count) {
  return sizeof(object) + count * sizeof(value);
}

#endif
