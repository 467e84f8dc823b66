/* Calls: known or not, and in tail position or not. */
#include "compiler/parts.h"

/* A frame must stay while its handler or its table waits. The main program's stays so that a
 * failure can name the outermost call. */
static bool is_tail(const emitter *e, uint32_t dst) {
  return dst == RETURNED && !e->handler && !e->function->memo && e->function->parent;
}

void call_finish(emitter *e, const ast *node, instruction call, uint32_t frame, uint32_t dst) {
  e->top = frame;
  if (call.op != OP_call_known && is_tail(e, dst)) {
    emit(e, node, call.op == OP_call1 ? OP_tail1 : OP_tail, e->function->arity, call.b, call.c);
  } else {
    operand_produce(e, node, call, dst);
  }
}

/* Moves a register out of the part of the frame that a tail call is about to overwrite. */
static uint32_t sheltered(emitter *e, const ast *node, uint32_t reg, uint32_t destination) {
  if (reg == destination || reg > emit_closure_register(e)) return reg;
  operand_deliver(e, node, reg, e->top);
  return emit_take(e);
}

/* Is it clear at a glance that the terms do not read a register? */
static bool cannot_read(const emitter *e, term *const *terms, uint32_t count, uint32_t reg) {
  enum { GLANCE = 16 };
  if (count > GLANCE) return false;
  for (uint32_t i = 0; i < count; i++) {
    const term *t = terms[i];
    if (t->shape != TERM_PLAIN || t->node->size > GLANCE) return false;
    if (t->node->kind == AST_ID && t->variable && operand_register_of(e, t->variable) == reg)
      return false;
    if (!cannot_read(e, t->kid, t->count, reg)) return false;
  }
  return true;
}

/* A tail call to a known function of the same arity only rewrites the registers that change. */
static void compile_loop(emitter *e, const term *t, const variable *callee, term *const *args) {
  uint32_t arity = e->function->arity, closure = emit_closure_register(e);
  uint32_t *from = memory_keep(&e->run->memory, arity * sizeof *from);
  if (callee->function->open) {
    closure = sheltered(e, t->node, operand_variable(e, t->node, callee), closure);
  }
  /* An argument goes straight to its place if no later one reads what is there. */
  for (uint32_t i = 0; i < arity; i++) {
    if (cannot_read(e, args + i + 1, arity - i - 1, i)) {
      compile_term(e, args[i], i);
      from[i] = i;
    } else {
      from[i] = sheltered(e, t->node, operand_evaluate(e, args[i]), i);
    }
  }
  for (uint32_t i = 0; i < arity; i++) operand_deliver(e, t->node, from[i], i);
  operand_deliver(e, t->node, closure, emit_closure_register(e));
  emit(e, t->node, OP_tail_known, 0, 0, 0)->function = callee->function;
}

static void compile_known_call(emitter *e, const term *t, const variable *callee, term *const *args,
                               uint32_t dst) {
  function *f = callee->function;
  instruction call = {.op = OP_call_known, .c = f->arity, .function = f};
  /* A function that is not open never looks at its closure, so any register will do. */
  call.b = f->open ? operand_variable(e, t->node, callee) : emit_closure_register(e);
  call_finish(e, t->node, call, operand_push_all(e, args, f->arity), dst);
}

static void compile_unknown_call(emitter *e, const term *t, uint32_t callee, term *const *args,
                                 uint32_t count, uint32_t frame, uint32_t dst) {
  bool quiet = true;
  for (uint32_t i = 0; i < count; i++) quiet &= operand_is_quiet(args[i]);
  if (t->node->kind == AST_APP && !quiet) emit(e, t->node, OP_check_callee, 0, callee, 0);
  instruction call = {.op = count == 1 ? OP_call1 : OP_call, .b = callee, .c = count};
  if (count == 1) {
    call.c = operand_evaluate(e, args[0]);
  } else {
    frame = operand_push_all(e, args, count);
  }
  call_finish(e, t->node, call, frame, dst);
}

static bool is_constructor(const variable *v, uint32_t count) {
  return v && v->fixed && v->fixed->kind == AST_CONSTRUCTOR && v->fixed->count == count;
}

static void compile_construction(emitter *e, const term *t, const ast *constructor, uint32_t dst) {
  instruction made = {.op = OP_variant, .c = constructor->count};
  made.variant = data_variant_for(e->run, constructor);
  made.b = operand_push_all(e, t->kid + 1, constructor->count);
  operand_produce(e, t->node, made, dst);
}

void call_compile(emitter *e, const term *t, uint32_t dst) {
  bool named = t->node->kind == AST_FCALL;
  uint32_t first = named ? 0 : 1; /* of the kids that are arguments */
  term *const *args = t->kid + first;
  uint32_t count = t->node->count - first, top = e->top;
  const variable *v = named ? t->variable : NULL;
  if (!named && t->kid[0]->node->kind == AST_ID) v = t->kid[0]->variable;
  bool known = v && v->function && v->function->arity == count;

  if (named && !v) {
    emit(e, t->node, OP_unbound, 0, 0, 0);
  } else if (is_constructor(v, count)) {
    compile_construction(e, t, v->fixed, dst);
  } else if (known && !is_tail(e, dst)) {
    compile_known_call(e, t, v, args, dst);
  } else if (known && count == e->function->arity) {
    compile_loop(e, t, v, args);
  } else {
    uint32_t callee = named ? operand_variable(e, t->node, v) : operand_evaluate(e, t->kid[0]);
    compile_unknown_call(e, t, callee, args, count, top, dst);
  }
}
