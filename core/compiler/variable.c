/* Variables, of which those that change live in a box, and lazy ones in their own closure. */
#include "compiler/parts.h"
#include "run/memo.h"

/* A variable's box is sure to be one, so it is read and written without the checks of a program's.
 */
enum { BOX_SLOT = 0 };

void variable_bind(emitter *e, const ast *node, variable *v, uint32_t reg) {
  if (v->boxed) {
    emit(e, node, OP_box, e->top, reg, 0);
    reg = emit_take(e);
  }
  v->reg = reg;
}

static void read_lazy(emitter *e, const term *t, uint32_t dst) {
  uint32_t closure = operand_variable(e, t->node, t->variable), result = e->top;
  emit(e, t->node, OP_lazy, result, closure, 0);
  emit(e, t->node, OP_call_known, result, closure, 0)->function = t->variable->lazy;
  emit(e, t->node, OP_patch, closure, result, MEMO_CLOSURE_SLOT);
  operand_deliver(e, t->node, result, dst);
}

void variable_read(emitter *e, const term *t, uint32_t dst) {
  const variable *v = t->variable;
  if (!v) {
    emit(e, t->node, OP_unbound, 0, 0, 0);
  } else if (v->lazy) {
    read_lazy(e, t, dst);
  } else if (v->boxed) {
    instruction read = {.op = OP_captured, .b = operand_variable(e, t->node, v), .c = BOX_SLOT};
    operand_produce(e, t->node, read, dst);
  } else {
    operand_load_variable(e, t->node, v, dst);
  }
}

void variable_write(emitter *e, const term *t, uint32_t dst) {
  uint32_t assigned = operand_evaluate(e, t->kid[0]);
  if (!t->variable) {
    emit(e, t->node, OP_unbound, 0, 0, 0);
    return;
  }
  uint32_t holder = operand_variable(e, t->node, t->variable);
  emit(e, t->node, OP_patch, holder, assigned, t->variable->lazy ? MEMO_CLOSURE_SLOT : BOX_SLOT);
  if (t->node->kind == AST_ASSIGN) {
    operand_deliver(e, t->node, assigned, dst);
  } else {
    operand_produce_constant(e, t->node, VALUE_UNIT, dst);
  }
}
