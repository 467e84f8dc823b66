#include "vm/slow.h"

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

void slow_reject(vm *m, value *base, instruction *pc, value v) {
  const ast *node = stack_site(m, pc)->node;
  slow_save(m, base, pc, pc->live);
  switch (node->kind) {
  case AST_IF0: operator_is_zero(m->run, v); break;
  case AST_IF:
  case AST_AND:
  case AST_OR: operator_truth(m->run, v); break;
  case AST_APP: operator_check_callable(m->run, v); break;
  case AST_OPEN_BOX:
  case AST_SET_BOX: operator_box(m->run, v); break;
  case AST_PROJ:
  case AST_UNPACK: operator_member(m->run, v, (int64_t)pc->k); break;
  case AST_ID:
  case AST_FCALL:
  case AST_RETURN: operator_unbound(m->run, node);
  default: operator_apply(m->run, node, &v);
  }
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

instruction *slow_call(vm *m, value *base, instruction *pc, size_t count, value first) {
  value callee = base[pc->b];
  slow_save(m, base, pc, pc->live);
  operator_check_callable(m->run, callee);
  size_t arity = 1;
  if (value_is(callee, OBJECT_CLOSURE)) {
    const instruction *entry = value_pointer(value_object(callee)->slot[0]);
    arity = entry[-1].c;
  }
  operator_check_arity(m->run, arity, count);
  run_step(m->run);
  return stack_resume(m, callee, first);
}
