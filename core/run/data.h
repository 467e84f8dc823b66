/* Strings, and variants, which are a name with fields. A program defines variants with Constructor
 * and Constant, and a language's rules in Lua may have kinds of their own. */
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
typedef struct data_variant {
  const char *name;
  const char *word; /* how all its values show, or NULL if they show their fields */

  /* Only for one that the program defines. */
  const ast *named;
  const struct data_variant *namesake; /* with another number of fields */
  uint32_t arity;
  value constructor, constant;
  const char *constructor_word;
} data_variant;

/* The variant that a Constructor, a Constant or a Case names. It is the same wherever the name and
 * the number of fields are. This never collects. */
const data_variant *data_variant_for(run *r, const ast *node);
const data_variant *data_variant_named(run *r, const ast *named, uint32_t arity);

/* The value that a Constructor or a Constant defines. It is fixed. */
value data_defined_by(run *r, const ast *definition);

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
