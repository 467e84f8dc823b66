/* Records. All those with the same field names in the same order share one shape. */
#ifndef RUN_RECORD_H
#define RUN_RECORD_H

#include "run/run.h"

typedef struct {
  const ast *name; /* a Field node */
  uint32_t slot;
} record_field;

typedef struct {
  const ast *literal; /* the first Rec that had it */
  uint32_t count;
  record_field field[]; /* sorted by name, in byte order */
} record_shape;

/* The shape of the records that a Rec node makes. */
const record_shape *record_shape_for(run *r, const ast *literal);

static inline const record_shape *record_shape_of(const object *record) {
  return value_pointer(record->slot[0]);
}

/* Field i, in the order of their names or else as they were written. */
static inline record_field record_field_at(const record_shape *shape, uint32_t i, bool sorted) {
  return sorted ? shape->field[i] : (record_field){ast_kid(shape->literal, i), i + 1};
}

/* The slot of the field that a node names. If there is none the first gives 0, and the second
 * raises, as it does unless `v` is a record. */
uint32_t record_slot(value record, const ast *access);
uint32_t record_find(run *r, value v, const ast *access);

/* The value in a slot, whether the record holds it directly or at an address. */
static inline value record_read(const object *record, uint32_t slot) {
  value v = record->slot[slot];
  return record->flags & OBJECT_INDIRECT ? value_object(v)->slot[0] : v;
}

#endif
