/* What the VM's ops do when their fast paths do not apply. Keeping all this out of line keeps the
 * loop's state in processor registers. Each function first saves where the VM is. */
#ifndef VM_SLOW_H
#define VM_SLOW_H

#include "vm/stack.h"

static inline void slow_save(vm *m, value *base, instruction *pc, size_t live) {
  m->base = base;
  m->top = base + live;
  m->pc = pc;
}

/* operator_apply for the instruction's node, on one or two operands. */
NEVER_INLINE value slow_operate(vm *m, value *base, instruction *pc, value x, value y);

/* operator_compare. */
NEVER_INLINE int slow_compare(vm *m, value *base, instruction *pc, value x, value y);

/* operator_apply on operands that are in the registers from R[b]. */
NEVER_INLINE value slow_operate_gathered(vm *m, value *base, instruction *pc);

/* For a value that did not pass an op's quick test. It raises `kind`, or the failure for a list
 * or a tuple that is only too short. For a big integer where a number is wanted, it returns. */
COLD void slow_reject(vm *m, value *base, instruction *pc, failure_kind kind, value v);

COLD void slow_unbound(vm *m, value *base, instruction *pc);

COLD void slow_unmatched(vm *m, value *base, instruction *pc);

/* Fills the instruction's cache with the place of its field in `v`, or raises. */
NEVER_INLINE void slow_find_field(vm *m, value *base, instruction *pc, value v);

NEVER_INLINE object *slow_new(vm *m, value *base, instruction *pc, object_type type, size_t count);

COLD void slow_refuel(vm *m, value *base, instruction *pc);

/* Returns the new base, after making room for a callee's frame that has `filled` registers. */
COLD value *slow_grow(vm *m, value *base, instruction *pc, size_t filled);

/* Calls something that is no closure of `count` parameters, nor a continuation with its one
 * argument: it makes a variant, or raises. The arguments are at R[live], unless the only one is
 * given as `first`. The VM goes on at the result, in the frame at m->base. */
NEVER_INLINE instruction *slow_call(vm *m, value *base, instruction *pc, size_t count, value first);
NEVER_INLINE instruction *slow_tail_call(vm *m, value *base, instruction *pc, size_t count,
                                         value first);

#endif
