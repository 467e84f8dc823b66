/* What every op of the VM is written with. */
#ifndef VM_STATE_H
#define VM_STATE_H

#include "vm/slow.h"

/* The loop's variables. Their address never leaves inlined code, so they stay in registers. */
typedef struct {
  value *reg; /* the current frame */
  vm *vm;
  run *run;
} state;

// NOLINTNEXTLINE(bugprone-macro-parentheses): it declares a function
#define OP(name) ALWAYS_INLINE instruction *op_##name(state *s, instruction *pc)

ALWAYS_INLINE instruction *give(state *s, instruction *pc, value v) {
  s->reg[pc->a] = v;
  return pc + 1;
}

#endif
