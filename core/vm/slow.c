#include "vm/slow.h"

#include "run/integer.h"
#include "run/operator.h"

value slow_operate(vm *m, value *base, instruction *pc, value x, value y) {
  value *operands = base + pc->live;
  operands[0] = x;
  operands[1] = y;
  slow_save(m, base, pc, pc->live + 2);
  return operator_apply(m->run, stack_site(m, pc)->node, operands);
}

int slow_compare(vm *m, value *base, instruction *pc, value x, value y) {
  slow_save(m, base, pc, pc->live);
  return operator_compare(m->run, (value[]){x, y});
}

value slow_operate_gathered(vm *m, value *base, instruction *pc) {
  slow_save(m, base, pc, pc->live);
  return operator_apply(m->run, stack_site(m, pc)->node, base + pc->b);
}

void slow_reject(vm *m, value *base, instruction *pc, failure_kind kind, value v) {
  slow_save(m, base, pc, pc->live);
  if (kind == FAILURE_NOT_A_NUMBER && integer_is(v)) return;
  if (kind == FAILURE_NOT_A_LIST && v == VALUE_NIL) {
    failure_blame(&m->run->failure, FAILURE_EMPTY_LIST, 0, 0);
  }
  if (kind == FAILURE_NOT_A_TUPLE && value_is(v, OBJECT_TUPLE)) kind = FAILURE_TUPLE_TOO_SHORT;
  failure_blame(&m->run->failure, kind, v, 0);
}

void slow_unbound(vm *m, value *base, instruction *pc) {
  slow_save(m, base, pc, pc->live);
  operator_unbound(m->run, stack_site(m, pc)->node);
}

void slow_unmatched(vm *m, value *base, instruction *pc) {
  slow_save(m, base, pc, pc->live);
  operator_unmatched(m->run, base[pc->b]);
}

void slow_find_field(vm *m, value *base, instruction *pc, value v) {
  slow_save(m, base, pc, 0);
  pc->slot = record_find(m->run, v, stack_site(m, pc)->node);
  pc->shape = record_shape_of(value_object(v));
}

object *slow_new(vm *m, value *base, instruction *pc, object_type type, size_t count) {
  slow_save(m, base, pc, pc->live);
  return heap_new(&m->run->heap, type, count);
}

void slow_refuel(vm *m, value *base, instruction *pc) {
  slow_save(m, base, pc, pc->live);
  run_refuel(m->run);
}

value *slow_grow(vm *m, value *base, instruction *pc, size_t filled) {
  slow_save(m, base, pc, pc->live + filled);
  stack_grow(m);
  return m->base;
}

static value construct(vm *m, value *base, instruction *pc, size_t count, value first) {
  value constructor = base[pc->b]; /* whose register may be the one for the argument */
  if (first != VALUE_NONE) base[pc->live] = first;
  slow_save(m, base, pc, pc->live + count);
  return operator_construct(m->run, constructor, base + pc->live, count);
}

instruction *slow_call(vm *m, value *base, instruction *pc, size_t count, value first) {
  value callee = base[pc->b];
  if (value_is(callee, OBJECT_CONSTRUCTOR)) {
    value made = construct(m, base, pc, count, first);
    base[pc->a] = made;
    return pc + 1;
  }
  slow_save(m, base, pc, pc->live);
  operator_check_callable(m->run, callee);
  size_t arity = 1; /* a continuation's */
  if (value_is(callee, OBJECT_CLOSURE)) arity = stack_entry_of(callee)[-1].c;
  operator_check_arity(m->run, arity, count);
  UNREACHABLE();
}

instruction *slow_tail_call(vm *m, value *base, instruction *pc, size_t count, value first) {
  if (!value_is(base[pc->b], OBJECT_CONSTRUCTOR)) return slow_call(m, base, pc, count, first);
  value made = construct(m, base, pc, count, first);
  instruction *caller = stack_untag(base[pc->a]);
  m->base = base - caller->live;
  m->base[caller->a] = made;
  return caller + 1;
}
