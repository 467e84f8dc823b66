/* The VM's call stack, which lives on the heap, and the continuations made from it.
 *
 * The stack's first three slots are a link to the frames below it: a segment, where those frames
 * end in it, and the instruction at which the topmost of them waits. A segment is a former stack,
 * so it starts with a link too. A continuation is just such a link.
 *
 * Capturing copies a short stack into a segment, and turns a long one into a segment where it
 * stands. Resuming replaces the link, and frames come back one at a time as they are returned to.
 */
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

static inline instruction *stack_entry_of(value closure) {
  return value_pointer(value_object(closure)->slot[0]);
}

/* A waiting instruction, tagged so that the collector skips it. */
static inline value stack_tag(const instruction *pc) {
  return value_of(pc) + 1;
}

static inline instruction *stack_untag(value word) {
  return value_pointer(word - 1);
}

enum { LINK_SEGMENT, LINK_END, LINK_WAITING, LINK_SIZE };

static inline void stack_set_link(value *link, value segment, size_t end,
                                  const instruction *waiting) {
  link[LINK_SEGMENT] = segment;
  link[LINK_END] = value_of_index(end);
  link[LINK_WAITING] = stack_tag(waiting);
}

static inline value stack_bottom_mark(const vm *m) {
  return stack_tag(m->program.code + CODE_BOTTOM);
}

/* Empties the stack, brings back the topmost frame that a link leads to, and returns the
 * instruction at which that frame waits. The link may be the stack's own. */
ALWAYS_INLINE instruction *stack_restore_frame(vm *m, const value *link) {
  value segment = link[LINK_SEGMENT], *bottom = m->stack->slot, *base = bottom + LINK_SIZE;
  const value *saved = value_object(segment)->slot;
  instruction *waiting = stack_untag(link[LINK_WAITING]);
  size_t live = waiting->live, start = value_index(link[LINK_END]) - live;
  m->base = base;
  m->top = base + live;
  if (start == LINK_SIZE) {
    value_copy(bottom, saved, LINK_SIZE + live);
  } else {
    value_copy(base, saved + start, live);
    value *caller = &base[stack_site(m, waiting)->arity];
    stack_set_link(bottom, segment, start, stack_untag(*caller));
    *caller = stack_bottom_mark(m);
  }
  return waiting;
}

/* All of these update `base`, and those that return an instruction go on at it. */

/* Makes the stack, with the main program's frame on it. */
instruction *stack_open(vm *m);

/* Makes room for a frame that starts at `top` or below. */
void stack_grow(vm *m);

/* Returns the continuation that resumes the current frame at `landing`. */
value stack_capture(vm *m, instruction *landing);

/* Goes on as if the frames that `link` leads to had been returned `v`. */
ALWAYS_INLINE instruction *stack_resume(vm *m, const value *link, value v) {
  instruction *waiting = stack_restore_frame(m, link);
  m->base[waiting->a] = v;
  return waiting + 1;
}

instruction *stack_underflow(vm *m, value v);
instruction *stack_throw(vm *m, value v);

/* Tells the run's failure where it happened and which calls were pending. */
void stack_explain(vm *m);

#endif
