#include "compiler/emit.h"

void emit_open(emitter *e, run *r, program *p) {
  *e = (emitter){.run = r, .program = p};
  emit(e, NULL, OP_landing, 0, 0, 0);
  emit(e, NULL, OP_underflow, 0, 0, 0);
  emit(e, NULL, OP_halt, 0, 0, 0);
}

void emit_function(emitter *e, function *f) {
  e->function = f;
  emit(e, NULL, OP_halt, 0, f->creator_closure, f->arity)->sources = f->sources;
  f->entry = emit_here(e);
  for (e->top = 0; e->top < f->arity + 2;) emit_take(e);
}

instruction *emit(emitter *e, const ast *node, opcode op, uint32_t a, uint32_t b, uint32_t c) {
  program *p = e->program;
  memory *m = &e->run->memory;
  p->code = memory_grow(m, p->code, &e->code_capacity, p->count + 1, sizeof(instruction));
  p->sites = memory_grow(m, p->sites, &e->site_capacity, p->count + 1, sizeof(site));
  p->sites[p->count] = (site){node, e->handler, e->function ? e->function->arity : 0};
  p->code[p->count] = (instruction){.op = op, .a = a, .b = b, .c = c, .live = e->top};
  return &p->code[p->count++];
}

instruction *emit_jump(emitter *e, const ast *node, opcode op, uint32_t b, uint32_t c,
                       jump_list *jumps) {
  instruction *jump = emit(e, node, op, *jumps, b, c);
  *jumps = emit_here(e) - 1;
  return jump;
}

void emit_land(emitter *e, jump_list jumps) {
  while (jumps) {
    instruction *jump = &e->program->code[jumps];
    size_t bytes = (emit_here(e) - jumps) * sizeof(instruction);
    if (bytes > UINT32_MAX) memory_exhausted(&e->run->memory);
    jumps = jump->a;
    jump->a = (uint32_t)bytes;
  }
}

uint32_t emit_take(emitter *e) {
  e->copies = memory_grow(&e->run->memory, e->copies, &e->copy_capacity, (size_t)e->top + 1,
                          sizeof(variable *));
  e->copies[e->top++] = NULL;
  if (e->top > e->program->max_frame) e->program->max_frame = e->top;
  return e->top - 1;
}

static bool has_target(opcode op) {
  return op == OP_closure || op == OP_closure1 || op == OP_closure2 || op == OP_call_known ||
         op == OP_tail_known;
}

static opcode fuse(opcode op, opcode next) {
#define PAIR(first, second) ((first) << 8 | (second))
#define FUSION_CASE(first, second)                                                                 \
  case PAIR(OP_##first, OP_##second): return OP_##first##__##second;
  _Static_assert(OP_halt < 256, "a pair of opcodes must fit 16 bits");
  switch (PAIR(op, next)) {
    CODE_FUSIONS(FUSION_CASE)
  default: return op;
  }
}

void emit_link(emitter *e, function *main) {
  program *p = e->program;
  p->main = p->code + main->entry;
  for (const function *f = main; f; f = f->next) {
    if (f->constant) f->constant->slot[0] = value_of(p->code + f->entry);
  }
  /* Backwards, so that pairs grow into longer runs. Where the next instruction is fused in a way
   * that this one cannot join, it is tried as it was. */
  opcode plain_next = OP_halt, fused_next = OP_halt;
  for (size_t i = p->count; i-- > 0;) {
    instruction *at = &p->code[i];
    opcode plain = at->op;
    if (has_target(plain)) at->target = p->code + at->function->entry;
    at->op = fuse(plain, fused_next);
    if (at->op == plain) at->op = fuse(plain, plain_next);
    plain_next = plain;
    fused_next = at->op;
  }
}
