/* Making closures. */
#include "compiler/parts.h"
#include "run/memo.h"

value closure_constant(emitter *e, function *f) {
  if (!f->constant) f->constant = heap_new_fixed(&e->run->heap, OBJECT_CLOSURE, 1);
  return value_of(f->constant);
}

uint32_t closure_first_slot(const function *f) {
  return f->memo ? MEMO_CLOSURE_SLOT + 1 : 1;
}

/* A variable that has no register yet is a later function of the same LetFun. */
static bool comes_later(const emitter *e, const variable *v) {
  return v->owner == e->function && v->reg >= e->top;
}

void closure_make(emitter *e, function *f, uint32_t dst) {
  if (!f->open) {
    operand_produce_constant(e, f->node, closure_constant(e, f), dst);
    return;
  }
  uint32_t skipped = closure_first_slot(f) - 1;
  uint32_t count = skipped + (uint32_t)f->capture_count;
  bool in_registers = !f->memo;
  f->creator_closure = emit_closure_register(e);
  f->sources = memory_keep(&e->run->memory, count * sizeof(capture_source));
  f->sources[0] = CAPTURE_LATER;
  for (size_t i = 0; i < f->capture_count; i++) {
    const variable *v = f->captures[i];
    uint32_t reg = operand_register_of(e, v);
    capture_source source = reg != NO_REGISTER ? (capture_source)reg : -(capture_source)v->slot;
    f->sources[skipped + i] = comes_later(e, v) ? CAPTURE_LATER : source;
    in_registers &= f->sources[skipped + i] >= 0;
  }
  instruction made = {.op = OP_closure, .c = count, .function = f};
  if (in_registers && count <= 2) {
    made.op = count == 1 ? OP_closure1 : OP_closure2;
    made.b = (uint32_t)f->sources[0];
    made.c = (uint32_t)f->sources[count - 1];
  }
  operand_produce(e, f->node, made, dst);
}

void closure_define_group(emitter *e, const term *t) {
  variable *first = t->variable, *end = first + t->node->count - 1;
  for (variable *v = first; v < end; v++) v->reg = NO_REGISTER - 1;
  for (variable *v = first; v < end; v++) {
    if (resolve_is_constant(v)) continue;
    closure_make(e, v->function, e->top);
    v->reg = emit_take(e);
  }
  for (const variable *v = first; v < end; v++) {
    const function *f = v->function;
    for (uint32_t i = 0, slot = closure_first_slot(f); i < f->capture_count; i++, slot++) {
      if (f->sources[slot - 1] != CAPTURE_LATER) continue;
      emit(e, t->node, OP_patch, v->reg, f->captures[i]->reg, slot);
    }
  }
}
