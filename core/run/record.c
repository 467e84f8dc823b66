#include "run/record.h"

#include <stdlib.h>
#include <string.h>

enum { FEW_FIELDS = 8 };

static bool same_fields(const void *a, const void *b) {
  const ast *x = a, *y = b;
  if (x->count != y->count) return false;
  for (uint32_t i = 0; i < x->count; i++) {
    if (!ast_same_name(ast_kid(x, i), ast_kid(y, i))) return false;
  }
  return true;
}

static int by_name(const void *a, const void *b) {
  const record_field *x = a, *y = b;
  return strcmp(ast_text(x->name), ast_text(y->name));
}

const record_shape *record_shape_for(run *r, const ast *literal) {
  uint64_t hash = 0;
  for (uint32_t i = 0; i < literal->count; i++) hash = hash * 31 + ast_kid(literal, i)->hash;
  table_entry *entry = table_entry_for(&r->memory, &r->shapes, literal, hash, same_fields);
  if (entry->pointer) return entry->pointer;

  size_t size = sizeof(record_shape) + literal->count * sizeof(record_field);
  record_shape *shape = memory_keep(&r->memory, size);
  shape->literal = literal;
  shape->count = literal->count;
  for (uint32_t i = 0; i < shape->count; i++) {
    shape->field[i] = (record_field){ast_kid(literal, i), i + 1};
  }
  qsort(shape->field, shape->count, sizeof(record_field), by_name);
  entry->pointer = shape;
  return shape;
}

uint32_t record_slot(value record, const ast *access) {
  const record_shape *shape = record_shape_of(value_object(record));
  if (shape->count <= FEW_FIELDS) {
    for (uint32_t i = 0; i < shape->count; i++) {
      if (ast_same_name(shape->field[i].name, access)) return shape->field[i].slot;
    }
  }
  record_field key = {access, 0};
  const record_field *found = bsearch(&key, shape->field, shape->count, sizeof key, by_name);
  return found ? found->slot : 0;
}

uint32_t record_find(run *r, value v, const ast *access) {
  if (!value_is(v, OBJECT_RECORD)) failure_blame(&r->failure, FAILURE_NOT_A_RECORD, v, 0);
  uint32_t slot = record_slot(v, access);
  if (slot) return slot;
  r->failure.named = access;
  failure_blame(&r->failure, FAILURE_NO_SUCH_FIELD, v, 0);
}
