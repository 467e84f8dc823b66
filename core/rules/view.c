/* The values that the VM has too, as rules in text match and build them. Each class has these
 * fields:
 *
 *   closure      a list of names, e, σ      suspension, lazy  e, σ
 *   record       a list of lists (x, v)     tuple             a list of v
 *   variant      x, a list of v             constructor       x, n
 *   cons         v, v                       nil, unit         none
 *
 * Any call here may collect, so values and fields are given as roots. */
#include "rules/prove.h"
#include "run/data.h"
#include "run/record.h"

uint32_t view_arity(uint32_t class) {
  static const uint32_t ARITIES[CLASS_FIRST_OWN] = {
      [CLASS_CLOSURE] = 3,     [CLASS_SUSPENSION] = 2, [CLASS_LAZY] = 2,  [CLASS_VARIANT] = 2,
      [CLASS_CONSTRUCTOR] = 2, [CLASS_RECORD] = 1,     [CLASS_TUPLE] = 1, [CLASS_CONS] = 2};
  return ARITIES[class];
}

/* The name of a node that has one. */
static value name_of(machine *m, const ast *named) {
  const char *key = ast_text(named);
  table_entry *entry = table_entry_for(&m->run->memory, &m->terms, key, value_of(key), NULL);
  if (!entry->pointer)
    entry->pointer = value_object(term_name(m, CLASS_FIRST_OWN, key, named->length));
  return value_of(entry->pointer);
}

static bool is_named(value name, const machine *m, const ast *named) {
  return term_is_name(m, name) && ast_same_name(term_name_node(name), named);
}

/* Opening. */

/* A list of the slots of `*v`, from `first` on. */
static value list_of_slots(machine *m, const value *v, uint32_t first) {
  uint32_t count = value_object(*v)->count - first;
  value list = term_blank(m, CLASS_LIST, count, false);
  value_copy(term_fields(list), value_slots(*v) + first, count);
  return term_finish(m, list);
}

static value list_of_fields(machine *m, const value *record) {
  heap *h = &m->run->heap;
  const record_shape *shape = record_shape_of(value_object(*record));
  for (uint32_t i = 0; i < shape->count; i++) {
    heap_keep(h, name_of(m, ast_kid(shape->literal, i)));
    heap_keep(h, value_slots(*record)[i + 1]);
    heap_keep(h, term_from_kept(m, CLASS_LIST, 2, false));
  }
  return term_from_kept(m, CLASS_LIST, shape->count, false);
}

/* A function's term ends with its parameters, if it has any, and its body. */
static bool open_closure(machine *m, uint32_t class, const value *v, value *fields) {
  if (value_slots(*v)[CLOSURE_TERM] == VALUE_NONE) {
    value term = term_of_node(m, rules_closure_node(*v));
    value_slots(*v)[CLOSURE_TERM] = term;
  }
  value function = value_slots(*v)[CLOSURE_TERM];
  if (term_count(function) == 0) return false;
  const value *body = term_fields(function) + term_count(function) - 1;
  if (class == CLASS_CLOSURE) {
    *fields++ = value_is_suspension(*v) ? term_from_kept(m, CLASS_LIST, 0, false) : body[-1];
  }
  fields[0] = *body;
  fields[1] = rules_closure_env(*v);
  return true;
}

bool view_open(machine *m, uint32_t class, const value *v, value *fields) {
  uint32_t own = term_class(*v);
  bool is_called = class == CLASS_CLOSURE && own == CLASS_SUSPENSION; /* with no arguments */
  if ((own != class && !is_called) || value_is(*v, OBJECT_TERM)) return false;
  switch (class) {
  case CLASS_CLOSURE:
  case CLASS_SUSPENSION:
  case CLASS_LAZY: return open_closure(m, class, v, fields);
  case CLASS_RECORD: fields[0] = list_of_fields(m, v); return true;
  case CLASS_TUPLE: fields[0] = list_of_slots(m, v, 0); return true;
  case CLASS_CONS: value_copy(fields, value_slots(*v), 2); return true;
  case CLASS_VARIANT:
  case CLASS_CONSTRUCTOR: {
    const data_variant *variant = data_variant_of(value_object(*v));
    fields[0] = name_of(m, variant->named);
    fields[1] = class == CLASS_VARIANT ? list_of_slots(m, v, 1)
                                       : integer_from_int64(m->run, variant->arity);
    return true;
  }
  default: return true;
  }
}

/* Building. */

/* The node that a closure or a record needs, from the host. */
static const ast *node_of(machine *m, uint32_t class, const value *fields) {
  value view = term_blank(m, class, m->book->classes[class].arity, false);
  value_copy(term_fields(view), fields, term_count(view));
  return m->options.node_of(m, view);
}

static bool is_function_for(const machine *m, const ast *node, uint32_t class,
                            const value *fields) {
  uint32_t own = node->kind == AST_DELAY      ? CLASS_SUSPENSION
                 : node->kind == AST_LAZY_DEF ? CLASS_LAZY
                                              : CLASS_CLOSURE;
  if (!ast_describe(node->kind)->function || own != class) return false;
  value body = fields[class == CLASS_CLOSURE ? 1 : 0];
  if (!term_is_written(body) || term_origin(body) != node->kid[0]) return false;
  if (class != CLASS_CLOSURE) return true;
  bool fits = term_is(fields[0], CLASS_LIST) && term_count(fields[0]) == node->count - 1;
  for (uint32_t i = 1; fits && i < node->count; i++) {
    fits = is_named(term_fields(fields[0])[i - 1], m, node->kid[i]);
  }
  return fits;
}

/* Its function is mostly the node that the rule is about, or the one that its body had before. */
static value make_closure(machine *m, uint32_t class, const value *fields) {
  const value *body = fields + (class == CLASS_CLOSURE ? 1 : 0);
  if (!machine_is_env(body[1])) return VALUE_NONE;
  const ast *function = ast_meaning(m->latest), *key = term_origin(*body);
  if (is_function_for(m, function, class, fields)) return machine_closure(m, body[1], function);
  memory *gate = &m->run->memory;
  function = key ? table_entry_for(gate, &m->bodies, key, value_of(key), NULL)->pointer : NULL;
  if (!function || !is_function_for(m, function, class, fields)) {
    function = node_of(m, class, fields);
    if (!ast_describe(function->kind)->function) return VALUE_NONE;
    if (key)
      table_entry_for(gate, &m->bodies, key, value_of(key), NULL)->pointer = (void *)function;
  }
  return machine_closure(m, body[1], function);
}

static bool is_pair(value field) {
  return term_is(field, CLASS_LIST) && term_count(field) == 2;
}

static bool is_literal_for(const machine *m, const ast *node, value list) {
  bool fits = node->kind == AST_REC && node->count == term_count(list);
  for (uint32_t i = 0; fits && i < node->count; i++) {
    value field = term_fields(list)[i];
    fits = is_pair(field) && is_named(term_fields(field)[0], m, ast_kid(node, i)) &&
           (!m->options.addresses || value_is(term_fields(field)[1], OBJECT_BOX));
  }
  return fits;
}

/* An object with the items of `*list` after its first slots, which the caller fills. */
static object *from_list(machine *m, object_type type, const value *list, uint32_t first) {
  object *made = heap_new(&m->run->heap, type, first + term_count(*list));
  for (uint32_t i = 0; i < term_count(*list); i++) {
    value item = term_fields(*list)[i];
    made->slot[first + i] = term_unwrapped(type == OBJECT_RECORD ? term_fields(item)[1] : item);
  }
  return made;
}

static value make_record(machine *m, const value *list) {
  const ast *literal = ast_meaning(m->latest);
  if (!is_literal_for(m, literal, *list)) literal = node_of(m, CLASS_RECORD, list);
  if (!is_literal_for(m, literal, *list)) return VALUE_NONE;
  const record_shape *shape = record_shape_for(m->run, literal);
  object *record = from_list(m, OBJECT_RECORD, list, 1);
  record->slot[0] = value_of(shape);
  if (m->options.addresses) record->flags |= OBJECT_INDIRECT;
  return value_of(record);
}

static value make_variant(machine *m, uint32_t class, const value *fields) {
  int64_t arity = -1;
  if (class == CLASS_VARIANT && term_is(fields[1], CLASS_LIST)) arity = term_count(fields[1]);
  if (class == CLASS_CONSTRUCTOR && integer_is(fields[1]))
    integer_to_int64(m->run, fields[1], &arity);
  if (!term_is_name(m, fields[0]) || arity < 0 || arity > AST_MAX_SIZE) return VALUE_NONE;
  const data_variant *variant =
      data_variant_named(m->run, term_name_node(fields[0]), (uint32_t)arity);
  if (class == CLASS_CONSTRUCTOR) return variant->constructor;
  object *made = from_list(m, OBJECT_VARIANT, fields + 1, 1);
  made->slot[0] = value_of(variant);
  return value_of(made);
}

value view_make(machine *m, uint32_t class, const value *fields) {
  switch (class) {
  case CLASS_NIL: return VALUE_NIL;
  case CLASS_UNIT: return VALUE_UNIT;
  case CLASS_CLOSURE:
  case CLASS_SUSPENSION:
  case CLASS_LAZY: return make_closure(m, class, fields);
  case CLASS_VARIANT:
  case CLASS_CONSTRUCTOR: return make_variant(m, class, fields);
  case CLASS_RECORD: return term_is(fields[0], CLASS_LIST) ? make_record(m, fields) : VALUE_NONE;
  case CLASS_TUPLE:
    if (!term_is(fields[0], CLASS_LIST) || term_count(fields[0]) == 0) return VALUE_NONE;
    return value_of(from_list(m, OBJECT_TUPLE, fields, 0));
  case CLASS_CONS: {
    if (!value_is_list(fields[1])) return VALUE_NONE;
    object *cell = heap_new(&m->run->heap, OBJECT_CONS, 2);
    cell->slot[0] = term_unwrapped(fields[0]);
    cell->slot[1] = fields[1];
    return value_of(cell);
  }
  default: return VALUE_NONE;
  }
}
