/* Making closures. */
#include "compiler/parts.h"
#include "run/data.h"
#include "run/memo.h"

value closure_constant(emitter *e, function *f) {
  if (!f->constant) f->constant = heap_new_fixed(&e->run->heap, OBJECT_CLOSURE, 1);
  if (f->node->kind == AST_DELAY) f->constant->flags |= OBJECT_DELAYED;
  return value_of(f->constant);
}

uint32_t closure_first_slot(const function *f) {
  return f->memo || f->lazy ? MEMO_CLOSURE_SLOT + 1 : 1;
}

#define NOT_YET_DEFINED INT32_MAX /* a register above any top */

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
  bool in_registers = !skipped;
  f->creator_closure = emit_closure_register(e);
  f->sources = memory_keep(&e->run->memory, count * sizeof(capture_source));
  if (skipped) f->sources[0] = CAPTURE_LATER; /* the slot for results starts empty */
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

static void define(emitter *e, const term *definition, variable *v) {
  if (definition->shape == TERM_FUNCTION) {
    closure_make(e, definition->function, e->top);
    definition->function->home = e->top;
  } else {
    value defined = data_defined_by(e->run, definition->node);
    operand_produce_constant(e, definition->node, defined, e->top);
  }
  if (v->boxed) {
    emit(e, definition->node, OP_set_box, 0, v->reg, emit_take(e));
  } else {
    v->reg = emit_take(e);
  }
}

static void tie_to_later(emitter *e, const function *f) {
  for (uint32_t i = 0, slot = closure_first_slot(f); i < f->capture_count; i++, slot++) {
    if (f->sources[slot - 1] != CAPTURE_LATER) continue;
    emit(e, f->node, OP_patch, f->home, f->captures[i]->reg, slot);
  }
}

void closure_define_group(emitter *e, const term *t) {
  variable *names = t->variable;
  for (uint32_t i = 0; i < t->name_count; i++) {
    names[i].reg = NOT_YET_DEFINED;
    /* Its box is filled before anything reads it, so any value will do until then. */
    if (names[i].boxed) variable_bind(e, t->node, &names[i], emit_closure_register(e));
  }
  for (uint32_t i = 0; i < t->name_count; i++) {
    if (!resolve_is_constant(&names[i])) define(e, t->kid[i + 1], &names[i]);
  }
  for (uint32_t i = 1; i < t->count; i++) {
    if (t->kid[i]->shape == TERM_FUNCTION) tie_to_later(e, t->kid[i]->function);
  }
}
