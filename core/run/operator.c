#include "run/operator.h"

#include <string.h>

#include "run/data.h"
#include "run/number.h"

static void require(run *r, bool holds, failure_kind otherwise, value v, int operand) {
  if (!holds) failure_blame(&r->failure, otherwise, v, operand);
}

bool operator_truth(run *r, value v) {
  require(r, value_is_bool(v), FAILURE_NOT_A_BOOLEAN, v, 0);
  return v == VALUE_TRUE;
}

bool operator_is_zero(run *r, value v) {
  require(r, integer_is(v), FAILURE_NOT_A_NUMBER, v, 0);
  return v == INTEGER_ZERO;
}

object *operator_box(run *r, value v) {
  require(r, value_is(v, OBJECT_BOX), FAILURE_NOT_A_BOX, v, 0);
  return value_object(v);
}

value operator_member(run *r, value v, int64_t position) {
  require(r, value_is(v, OBJECT_TUPLE), FAILURE_NOT_A_TUPLE, v, 0);
  require(r, position <= value_object(v)->count, FAILURE_TUPLE_TOO_SHORT, v, 0);
  return value_object(v)->slot[position - 1];
}

void operator_check_callable(run *r, value v) {
  require(r, value_is_callable(v), FAILURE_NOT_A_CLOSURE, v, 0);
}

void operator_check_arity(run *r, size_t parameters, size_t arguments) {
  if (parameters == arguments) return;
  failure_raise(&r->failure, FAILURE_WRONG_ARITY, "expected %zu argument%s, got %zu", parameters,
                parameters == 1 ? "" : "s", arguments);
}

void operator_unbound(run *r, const ast *node) {
  failure_kind kind = FAILURE_FREE_IDENTIFIER;
  if (node->kind == AST_FCALL) kind = FAILURE_UNDEFINED_FUNCTION;
  if (node->kind == AST_RETURN) kind = FAILURE_STRAY_RETURN;
  r->failure.named = node;
  failure_blame(&r->failure, kind, 0, FAILURE_NO_OPERAND);
}

void operator_unmatched(run *r, value v) {
  require(r, value_is(v, OBJECT_VARIANT), FAILURE_NOT_A_VARIANT, v, 0);
  failure_blame(&r->failure, FAILURE_NO_MATCHING_CASE, v, 0);
}

value operator_construct(run *r, value constructor, const value *fields, size_t count) {
  const data_variant *variant = data_variant_of(value_object(constructor));
  operator_check_arity(r, variant->arity, count);
  return data_new_variant(r, variant, fields, count);
}

int operator_compare(run *r, const value *operands) {
  for (int i = 0; i < 2; i++) {
    if (!integer_is(operands[i])) failure_refuse(&r->failure, FAILURE_NOT_A_NUMBER, operands, i);
  }
  return integer_compare(r, operands[0], operands[1]);
}

static value negated_member(run *r, size_t i, const void *number) {
  return integer_apply(r, AST_SUB, INTEGER_ZERO, number_members(number)[i]);
}

static value negate(run *r, const value *v) {
  require(r, number_is(*v), FAILURE_NOT_A_NUMBER, *v, 0);
  run_charge(r, number_length(*v));
  return number_build(r, number_length(*v), negated_member, v);
}

static value construct(run *r, object_type type, const value *operands, size_t count) {
  object *o = heap_new(&r->heap, type, count);
  memcpy(o->slot, operands, count * sizeof(value));
  return value_of(o);
}

static bool is_empty(run *r, value v, int operand) {
  require(r, value_is_list(v), FAILURE_NOT_A_LIST, v, operand);
  return v == VALUE_NIL;
}

static const object *first_cell(run *r, value v) {
  if (is_empty(r, v, 0)) failure_blame(&r->failure, FAILURE_EMPTY_LIST, 0, 0);
  return value_object(v);
}

value operator_apply(run *r, const ast *node, const value *operands) {
  switch (node->kind) {
  case AST_ADD:
  case AST_SUB:
  case AST_MUL:
  case AST_DIV:
  case AST_MOD:
  case AST_MIN:
  case AST_MAX: return number_apply(r, node->kind, operands, node->count);
  case AST_NEG: return negate(r, operands);
  case AST_EQ: return value_of_bool(operator_compare(r, operands) == 0);
  case AST_NE: return value_of_bool(operator_compare(r, operands) != 0);
  case AST_LT: return value_of_bool(operator_compare(r, operands) < 0);
  case AST_LE: return value_of_bool(operator_compare(r, operands) <= 0);
  case AST_GT: return value_of_bool(operator_compare(r, operands) > 0);
  case AST_GE: return value_of_bool(operator_compare(r, operands) >= 0);
  case AST_NOT: return value_of_bool(!operator_truth(r, operands[0]));
  case AST_TUPLE: return construct(r, OBJECT_TUPLE, operands, node->count);
  case AST_PROJ: return operator_member(r, operands[0], node->number);
  case AST_CONS:
    require(r, value_is_list(operands[1]), FAILURE_NOT_A_LIST, operands[1], 1);
    return construct(r, OBJECT_CONS, operands, 2);
  case AST_HEAD: return first_cell(r, operands[0])->slot[0];
  case AST_TAIL: return first_cell(r, operands[0])->slot[1];
  case AST_IS_EMPTY: return value_of_bool(is_empty(r, operands[0], 0));
  case AST_NON_EMPTY: return value_of_bool(!is_empty(r, operands[0], 0));
  case AST_IS_INT: return value_of_bool(integer_is(operands[0]));
  case AST_IS_BOOLEAN: return value_of_bool(value_is_bool(operands[0]));
  case AST_IS_TUPLE: return value_of_bool(value_is(operands[0], OBJECT_TUPLE));
  case AST_IS_LIST: return value_of_bool(value_is_list(operands[0]));
  case AST_IS_FUNCTION: return value_of_bool(value_is_callable(operands[0]));
  case AST_PRIM:
    return r->options.primitive(r, node, operands);
    /* clang-format off */
  AST_SPECIALS(AST_CASE) AST_PARTS(AST_CASE) AST_WRITTEN(AST_CASE) break;
    /* clang-format on */
  }
  UNREACHABLE();
}
