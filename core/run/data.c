#include "run/data.h"

value data_new_text(run *r, const char *bytes, size_t length) {
  size_t words = (length + sizeof(value) - 1) / sizeof(value);
  run_charge(r, words);
  object *text = heap_new(&r->heap, OBJECT_TEXT, 1 + words);
  text->slot[words] = 0;
  text->slot[0] = length;
  memcpy(text->slot + 1, bytes, length);
  return value_of(text);
}

value data_new_variant(run *r, const data_variant *variant, const value *fields, size_t count) {
  object *o = heap_new(&r->heap, OBJECT_VARIANT, 1 + count);
  o->slot[0] = value_of(variant);
  value_copy(o->slot + 1, fields, count);
  return value_of(o);
}

value data_new_code(run *r, const ast *node) {
  object *code = heap_new(&r->heap, OBJECT_CODE, 1);
  code->slot[0] = value_of(node);
  return value_of(code);
}
