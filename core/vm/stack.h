/* The VM's call stack, which lives on the heap, and the continuations made from it.
 *
 * The stack's first three slots are a link to the frames below it: a segment, where those frames
 * end in it, and the instruction at which the topmost of them waits. A segment is a former stack,
 * so it starts with a link too. A continuation is just such a link.
 *
 * Capturing turns the stack into a segment where it stands, and resuming replaces the link.
 * Frames come back one at a time as they are returned to, so neither copies the stack. */
#ifndef VM_STACK_H
#define VM_STACK_H

#include "compiler/code.h"

typedef struct {
  run *run;
  program program;
  object *stack;
  value *limit; /* the highest place where a frame may start */

  /* Saved before anything that may allocate or fail. */
  value *base, *top;
  instruction *pc;

  value result;
} vm;

static inline const site *stack_site(const vm *m, const instruction *pc) {
  return &m->program.sites[pc - m->program.code];
}

/* A waiting instruction, tagged so that the collector skips it. */
static inline value stack_tag(const instruction *pc) {
  return value_of(pc) + 1;
}

static inline instruction *stack_untag(value word) {
  return value_pointer(word - 1);
}

/* All of these update `base`, and those that return an instruction go on at it. */

/* Makes the stack, with the main program's frame on it. */
instruction *stack_open(vm *m);

/* Makes room for a frame that starts at `top` or below. */
void stack_grow(vm *m);

/* Returns the continuation that resumes the current frame at `landing`. */
value stack_capture(vm *m, instruction *landing);

instruction *stack_resume(vm *m, value continuation, value v);
instruction *stack_underflow(vm *m, value v);
instruction *stack_throw(vm *m, value v);

/* Tells the run's failure where it happened and which calls were pending. */
void stack_explain(vm *m);

#endif
