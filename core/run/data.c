#include "run/data.h"

#include <stdio.h>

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

static value fixed_value(run *r, object_type type, const data_variant *variant) {
  object *o = heap_new_fixed(&r->heap, type, 1);
  o->slot[0] = value_of(variant);
  return value_of(o);
}

const data_variant *data_variant_named(run *r, const ast *named, uint32_t arity) {
  table_entry *entry = table_entry_for(&r->memory, &r->variants, named, named->hash, ast_same_name);
  for (const data_variant *known = entry->pointer; known; known = known->namesake) {
    if (known->arity == arity) return known;
  }
  size_t size = sizeof "<constructor: >" + named->length;
  char *word = memory_keep(&r->memory, size);
  (void)snprintf(word, size, "<constructor: %s>", ast_text(named));
  data_variant *variant = memory_keep(&r->memory, sizeof *variant);
  *variant = (data_variant){ast_text(named), .named = named, .namesake = entry->pointer,
                            .arity = arity, .constructor_word = word};
  variant->constructor = fixed_value(r, OBJECT_CONSTRUCTOR, variant);
  variant->constant = fixed_value(r, OBJECT_VARIANT, variant);
  entry->pointer = variant;
  return variant;
}

const data_variant *data_variant_for(run *r, const ast *node) {
  return data_variant_named(r, node, node->count - ast_fixed_count(node->kind));
}

value data_defined_by(run *r, const ast *definition) {
  const data_variant *variant = data_variant_for(r, definition);
  return definition->kind == AST_CONSTANT ? variant->constant : variant->constructor;
}

value data_new_code(run *r, const ast *node) {
  object *code = heap_new(&r->heap, OBJECT_CODE, 1);
  code->slot[0] = value_of(node);
  return value_of(code);
}
