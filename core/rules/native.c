/* Primitives on the environments, the store and the values that the VM has too. Each is undefined
 * on what it cannot take. lua/plkit/languages/kinds/ declares those that rules name. */
#include "rules/prove.h"
#include "run/data.h"
#include "run/number.h"
#include "run/record.h"

/* σ, Λ and M. */

static const ast *name_in(const machine *m, value name) {
  name = term_unwrapped(name);
  return term_is_name(m, name) ? term_name_node(name) : NULL;
}

static const ast *variable_in(const machine *m, const value *operands) {
  return machine_is_env(operands[0]) ? name_in(m, operands[1]) : NULL;
}

value native_location(machine *m, const value *operands) {
  const ast *named = variable_in(m, operands);
  return named ? machine_find(m, operands[0], named) : VALUE_NONE;
}

/* Where a rule shows no addresses for variables, these two do not either. */
value native_variable(machine *m, const value *operands) {
  const ast *named = variable_in(m, operands);
  return named ? machine_find_value(m, operands[0], named) : VALUE_NONE;
}

value native_bind(machine *m, const value *operands) {
  const ast *named = variable_in(m, operands);
  if (!named || operands[2] == VALUE_NONE) return VALUE_NONE;
  bool kept = m->keeps_stores;
  m->keeps_stores = false; /* so every version of the store has the new address */
  value env = machine_extend(m, operands[0], named, term_unwrapped(operands[2]));
  m->keeps_stores = kept;
  return env;
}

value native_alias(machine *m, const value *operands) {
  const ast *named = variable_in(m, operands);
  bool fits = named && value_is(operands[2], OBJECT_BOX);
  return fits ? machine_alias(m, operands[0], named, operands[2]) : VALUE_NONE;
}

/* Λ(f), as a closure over ∅. */
value native_function(machine *m, const value *operands) {
  const ast *named = name_in(m, operands[1]);
  const ast *function = named ? machine_find_function(m, named) : NULL;
  return function ? machine_closure(m, VALUE_EMPTY_ENV, function) : VALUE_NONE;
}

value native_read(machine *m, const value *operands) {
  if (!value_is(operands[1], OBJECT_BOX) || !machine_return_to(m, operands[0])) return VALUE_NONE;
  return machine_contents(operands[1]);
}

value native_write(machine *m, const value *operands) {
  bool fits = value_is(operands[1], OBJECT_BOX) && operands[2] != VALUE_NONE;
  if (!fits || !machine_return_to(m, operands[0])) return VALUE_NONE;
  machine_store(m, operands[1], term_unwrapped(operands[2]));
  return m->store;
}

/* Numbers. */

static value choose(machine *m, ast_kind op, const value *operands) {
  for (int i = 0; i < 3; i++) {
    if (!number_is(operands[i])) return VALUE_NONE;
  }
  return number_apply(m->run, op, operands, 3);
}

value native_min(machine *m, const value *operands) {
  return choose(m, AST_MIN, operands);
}

value native_max(machine *m, const value *operands) {
  return choose(m, AST_MAX, operands);
}

value native_equals(machine *m, const value *operands) {
  if (!integer_is(operands[0]) || !integer_is(operands[1])) return VALUE_NONE;
  return value_of_bool(integer_compare(m->run, operands[0], operands[1]) == 0);
}

static value item_of(run *r, size_t i, const void *list) {
  (void)r;
  return term_fields(*(const value *)list)[i];
}

value native_numbers(machine *m, const value *operands) {
  if (!term_is(operands[0], CLASS_LIST)) return VALUE_NONE;
  for (uint32_t i = 0; i < term_count(operands[0]); i++) {
    if (!integer_is(term_fields(operands[0])[i])) return VALUE_NONE;
  }
  return number_build(m->run, term_count(operands[0]), item_of, operands);
}

/* Records and variants. */

static value *field_in(const machine *m, value record, value name) {
  const ast *named = name_in(m, name);
  uint32_t slot = named && value_is(record, OBJECT_RECORD) ? record_slot(record, named) : 0;
  return slot ? &value_slots(record)[slot] : NULL;
}

value native_field(machine *m, const value *operands) {
  const value *field = field_in(m, operands[0], operands[1]);
  return field ? *field : VALUE_NONE;
}

value native_has_field(machine *m, const value *operands) {
  if (!value_is(operands[1], OBJECT_RECORD)) return VALUE_NONE;
  return value_of_bool(field_in(m, operands[1], operands[0]) != NULL);
}

value native_set_field(machine *m, const value *operands) {
  value *field = m->options.addresses ? NULL : field_in(m, operands[0], operands[1]);
  if (!field || operands[2] == VALUE_NONE) return VALUE_NONE;
  *field = term_unwrapped(operands[2]);
  return VALUE_TRUE;
}

value native_constant(machine *m, const value *operands) {
  const ast *named = name_in(m, operands[0]);
  return named ? data_variant_named(m->run, named, 0)->constant : VALUE_NONE;
}

/* Functions and continuations. */

value native_memoized(machine *m, const value *operands) {
  if (!value_is(operands[0], OBJECT_CLOSURE)) return VALUE_NONE;
  value made = machine_closure(m, rules_closure_env(operands[0]), rules_closure_node(operands[0]));
  value_object(made)->flags |= OBJECT_MEMOIZED;
  return made;
}

value native_apply(machine *m, const value *operands) {
  const ast *prim = term_origin(operands[0]);
  bool fits = prim && prim->kind == AST_PRIM && term_is(operands[1], CLASS_LIST) &&
              term_count(operands[1]) == prim->count;
  if (!fits) return VALUE_NONE;
  machine_set_operands(m, term_fields(operands[1]), prim->count);
  value result = m->run->options.primitive(m->run, prim, m->operand);
  m->operand_count = 0;
  return result;
}

value native_capture(machine *m, const value *operands) {
  (void)operands;
  return machine_capture(m);
}

value native_caller(machine *m, const value *operands) {
  return machine_is_env(operands[0]) ? machine_find(m, operands[0], NULL) : VALUE_NONE;
}

/* The jump is made when the rule concludes, so that a derivation has the whole rule first. */
value native_pass(machine *m, const value *operands) {
  if (!value_is(operands[1], OBJECT_CONTINUATION)) return VALUE_NONE;
  m->destination = operands[1];
  return VALUE_TRUE;
}
