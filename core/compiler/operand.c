/* Getting values into registers, and out to where they are wanted. */
#include "compiler/parts.h"
#include "run/integer.h"

/* How far below the top to look for a captured variable that is already in a register. */
enum { COPY_REACH = 8 };

void operand_deliver(emitter *e, const ast *node, uint32_t from, uint32_t dst) {
  if (dst == DISCARDED) return;
  if (dst != RETURNED) {
    if (dst != from) emit(e, node, OP_move, dst, from, 0);
    return;
  }
  if (e->function->memo) {
    instruction *record = emit(e, node, OP_memo_record, 0, from, 0);
    if (from == e->top) record->live++; /* the result must survive a collection too */
  }
  emit(e, node, OP_ret, 0, from, e->function->arity);
}

void operand_produce(emitter *e, const ast *node, instruction made, uint32_t dst) {
  uint32_t a = dst == RETURNED || dst == DISCARDED ? e->top : dst;
  emit(e, node, made.op, a, made.b, made.c)->k = made.k;
  operand_deliver(e, node, a, dst);
}

void operand_produce_constant(emitter *e, const ast *node, value k, uint32_t dst) {
  if (dst != DISCARDED) operand_produce(e, node, (instruction){.op = OP_constant, .k = k}, dst);
}

value operand_small_literal(const emitter *e, const term *t) {
  bool is_fixed = t->node->kind == AST_ID && t->variable && t->variable->fixed;
  const ast *node = is_fixed ? t->variable->fixed : t->node;
  return integer_is_small_literal(e->run, node) ? integer_tag(e->run->shift, node->number) : 0;
}

uint32_t operand_register_of(const emitter *e, const variable *v) {
  if (resolve_is_constant(v)) return NO_REGISTER;
  if (v == e->function->self) return emit_closure_register(e);
  if (v->owner == e->function) return v->reg;
  for (uint32_t reg = e->top; reg-- > 0 && e->top - reg <= COPY_REACH;) {
    if (e->copies[reg] == v) return reg;
  }
  return NO_REGISTER;
}

static value constant_of(emitter *e, const variable *v) {
  if (!v->fixed) return closure_constant(e, v->function);
  if (v->fixed->kind == AST_NUM) return integer_tag(e->run->shift, v->fixed->number);
  return data_defined_by(e->run, v->fixed);
}

void operand_load_variable(emitter *e, const ast *node, const variable *v, uint32_t dst) {
  uint32_t reg = operand_register_of(e, v);
  if (reg != NO_REGISTER) {
    operand_deliver(e, node, reg, dst);
  } else if (resolve_is_constant(v)) {
    operand_produce_constant(e, node, constant_of(e, v), dst);
  } else {
    operand_produce(e, node,
                    (instruction){.op = OP_captured, .b = emit_closure_register(e), .c = v->slot},
                    dst);
  }
}

uint32_t operand_variable(emitter *e, const ast *node, const variable *v) {
  uint32_t reg = operand_register_of(e, v);
  if (reg != NO_REGISTER) return reg;
  operand_load_variable(e, node, v, e->top);
  reg = emit_take(e);
  e->copies[reg] = v;
  return reg;
}

/* Evaluates a term into a new register. */
static uint32_t push(emitter *e, const term *t) {
  compile_term(e, t, e->top);
  return emit_take(e);
}

uint32_t operand_push_all(emitter *e, term *const *terms, uint32_t count) {
  uint32_t first = e->top;
  for (uint32_t i = 0; i < count; i++) push(e, terms[i]);
  return first;
}

uint32_t operand_evaluate(emitter *e, const term *t) {
  ast_kind kind = t->node->kind;
  if (kind == AST_ID && variable_is_plain(t->variable))
    return operand_variable(e, t->node, t->variable);
  if (kind == AST_SET_BOX || kind == AST_SET) return compile_assignment(e, t);
  return push(e, t);
}

bool operand_is_quiet(const term *t) {
  ast_kind kind = t->node->kind;
  return kind == AST_NUM || kind == AST_FUN || (kind == AST_ID && variable_is_plain(t->variable));
}
