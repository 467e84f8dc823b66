/* The compiler's output side: it appends instructions, hands out registers, and links. */
#ifndef COMPILER_EMIT_H
#define COMPILER_EMIT_H

#include "compiler/code.h"
#include "compiler/resolve.h"

typedef struct {
  run *run;
  program *program;
  size_t code_capacity, site_capacity;

  function *function;      /* the one being compiled */
  const uint32_t *handler; /* of the innermost Try around this point */
  uint32_t top;            /* the first free register */

  /* For each register below `top`, the captured variable that it is a copy of, or NULL. */
  const variable **copies;
  size_t copy_capacity;
} emitter;

/* Starts a program with the instructions that every program has. */
void emit_open(emitter *e, run *r, program *p);

/* Writes a function's header, and takes the registers that its caller fills. */
void emit_function(emitter *e, function *f);

/* Appends an instruction whose `live` is the current top. The pointer is valid until the next. */
instruction *emit(emitter *e, const ast *node, opcode op, uint32_t a, uint32_t b, uint32_t c);

static inline uint32_t emit_closure_register(const emitter *e) {
  return e->function->arity + 1;
}

/* The index that the next instruction will have. */
static inline uint32_t emit_here(const emitter *e) {
  return (uint32_t)e->program->count;
}

/* Jumps that wait for their target: the index of the latest, whose `a` is the index of the one
 * before it, and so on to 0. */
typedef uint32_t jump_list;

/* Appends a jump, and adds it to a list. */
instruction *emit_jump(emitter *e, const ast *node, opcode op, uint32_t b, uint32_t c,
                       jump_list *jumps);

/* Makes the jumps go to the next instruction. */
void emit_land(emitter *e, jump_list jumps);

/* Takes the top register, which the code so far has filled. Lowering `top` releases it. */
uint32_t emit_take(emitter *e);

/* Turns functions into addresses, and fuses pairs of instructions. */
void emit_link(emitter *e, function *main);

#endif
