/* The values that a language adds to the built-in ones: strings, and variants, which are a name
 * with fields. Unit is a variant without fields, and a suspension is one whose fields are an
 * expression and an environment. */
#ifndef RUN_DATA_H
#define RUN_DATA_H

#include "run/run.h"

/* `bytes` must lie outside the heap. */
value data_new_text(run *r, const char *bytes, size_t length);

static inline size_t data_text_length(value text) {
  return (size_t)value_object(text)->slot[0];
}

/* The bytes do not end with a NUL, and stay valid until the next allocation. */
static inline const char *data_text(value text) {
  return (const char *)(value_object(text)->slot + 1);
}

/* Its maker keeps it for the whole run. */
typedef struct {
  const char *name;
  const char *word; /* how all its values show, or NULL if they show their fields */
} data_variant;

/* `fields` are roots. */
value data_new_variant(run *r, const data_variant *variant, const value *fields, size_t count);

static inline const data_variant *data_variant_of(const object *o) {
  return value_pointer(o->slot[0]);
}

value data_new_code(run *r, const ast *node);

static inline const ast *data_code(value code) {
  return value_pointer(value_object(code)->slot[0]);
}

#endif
