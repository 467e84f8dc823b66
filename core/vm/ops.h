/* One function for each op of compiler/code.h, which returns the instruction to run next. vm.c
 * inlines them all into its loop. Those for arithmetic are in vm/arithmetic.h. Only the common
 * case is here, and the rest is in vm/slow.h. */
#ifndef VM_OPS_H
#define VM_OPS_H

#include "run/memo.h"
#include "vm/arithmetic.h"

OP(move) {
  return give(s, pc, s->reg[pc->b]);
}

OP(constant) {
  return give(s, pc, pc->k);
}

OP(captured) {
  return give(s, pc, value_object(s->reg[pc->b])->slot[pc->c]);
}

OP(operate) {
  return give(s, pc, slow_operate_gathered(s->vm, s->reg, pc));
}

/* Branches. */

/* Hiding a target keeps the choice of it a branch, which the processor can predict. The C compiler
 * would otherwise use a conditional move. */
ALWAYS_INLINE instruction *hidden(instruction *target) {
  __asm__ volatile("" : "+r"(target));
  return target;
}

OP(jump) {
  (void)s;
  return hidden((instruction *)((char *)pc + pc->a));
}

/* Most tests skip a base case of one or two instructions. Guessing so lets the next op read its
 * operands without waiting for the distance to load. */
ALWAYS_INLINE instruction *unless(state *s, instruction *pc, bool holds) {
  if (holds) return pc + 1;
  if (pc->a == 2 * sizeof *pc) return hidden(pc + 2);
  if (pc->a == 3 * sizeof *pc) return hidden(pc + 3);
  return op_jump(s, pc);
}

ALWAYS_INLINE value checked(state *s, instruction *pc, bool (*test)(value),
                            failure_kind otherwise) {
  value v = s->reg[pc->b];
  if (UNLIKELY(!test(v))) slow_reject(s->vm, s->reg, pc, otherwise, v);
  return v;
}

OP(if_is) {
  return unless(s, pc, checked(s, pc, value_is_bool, FAILURE_NOT_A_BOOLEAN) == pc->k);
}

OP(if_zero) {
  return unless(s, pc, checked(s, pc, value_is_small, FAILURE_NOT_A_NUMBER) == INTEGER_ZERO);
}

OP(if_empty) {
  return unless(s, pc, checked(s, pc, value_is_list, FAILURE_NOT_A_LIST) == VALUE_NIL);
}

OP(if_nonempty) {
  return unless(s, pc, checked(s, pc, value_is_list, FAILURE_NOT_A_LIST) != VALUE_NIL);
}

/* Turns the operands into two machine integers that compare as they do. */
ALWAYS_INLINE void comparable(state *s, instruction *pc, value right, int64_t *x, int64_t *y) {
  value left = s->reg[pc->b];
  bool small = value_both_small(left, right);
  *x = LIKELY(small) ? (int64_t)left : slow_compare(s->vm, s->reg, pc, left, right);
  *y = LIKELY(small) ? (int64_t)right : 0;
}

#define COMPARING(name, right, holds)                                                              \
  OP(name) {                                                                                       \
    int64_t x, y;                                                                                  \
    comparable(s, pc, right, &x, &y);                                                              \
    return unless(s, pc, holds);                                                                   \
  }
#define COMPARISON(name, holds)                                                                    \
  COMPARING(name, s->reg[pc->c], holds) COMPARING(name##_k, pc->k, holds)
COMPARISON(if_eq, x == y)
COMPARISON(if_ne, x != y)
COMPARISON(if_lt, x < y)
COMPARISON(if_le, x <= y)
COMPARISON(if_gt, x > y)
COMPARISON(if_ge, x >= y)

/* Allocation. Registers are read after it, as it may move what they point to. */

ALWAYS_INLINE object *allocate(state *s, instruction *pc, object_type type, uint32_t count) {
  object *o = heap_try_new(&s->run->heap, type, count);
  return LIKELY(o) ? o : slow_new(s->vm, s->reg, pc, type, count);
}

ALWAYS_INLINE object *new_closure(state *s, instruction *pc, uint32_t captures) {
  object *closure = allocate(s, pc, OBJECT_CLOSURE, 1 + captures);
  closure->slot[0] = value_of(pc->target);
  return closure;
}

OP(closure) {
  object *closure = new_closure(s, pc, pc->c);
  const instruction *header = pc->target - 1;
  for (uint32_t i = 0; i < pc->c; i++) {
    capture_source from = header->sources[i];
    if (from >= 0) {
      closure->slot[1 + i] = s->reg[from];
    } else if (from == CAPTURE_LATER) {
      closure->slot[1 + i] = VALUE_NONE;
    } else {
      closure->slot[1 + i] = value_object(s->reg[header->b])->slot[-from];
    }
  }
  return give(s, pc, value_of(closure));
}

OP(closure1) {
  object *closure = new_closure(s, pc, 1);
  closure->slot[1] = s->reg[pc->b];
  return give(s, pc, value_of(closure));
}

OP(closure2) {
  object *closure = new_closure(s, pc, 2);
  closure->slot[1] = s->reg[pc->b];
  closure->slot[2] = s->reg[pc->c];
  return give(s, pc, value_of(closure));
}

OP(patch) {
  value_object(s->reg[pc->a])->slot[pc->c] = s->reg[pc->b];
  return pc + 1;
}

/* Calls. */

OP(step) {
  if (UNLIKELY(--s->run->fuel < 0)) slow_refuel(s->vm, s->reg, pc);
  return pc + 1;
}

OP(check_callee) {
  checked(s, pc, value_is_callable, FAILURE_NOT_A_CLOSURE);
  return pc + 1;
}

ALWAYS_INLINE bool takes(value callee, uint32_t count) {
  return value_is(callee, OBJECT_CLOSURE) && stack_entry_of(callee)[-1].c == count;
}

/* Goes on wherever a function of vm/stack.h left the VM. */
ALWAYS_INLINE instruction *transfer(state *s, instruction *next) {
  s->reg = s->vm->base;
  return next;
}

ALWAYS_INLINE instruction *resume(state *s, instruction *pc, value continuation, value v) {
  op_step(s, pc);
  return transfer(s, stack_resume(s->vm, value_object(continuation)->slot, v));
}

/* Completes the frame whose `count` arguments are at R[live], and makes it the current one. */
ALWAYS_INLINE void push_frame(state *s, instruction *pc, size_t count, value closure) {
  value *frame = s->reg + pc->live;
  frame[count] = stack_tag(pc);
  frame[count + 1] = closure;
  op_step(s, pc);
  if (UNLIKELY(frame > s->vm->limit)) frame = slow_grow(s->vm, s->reg, pc, count + 2) + pc->live;
  s->reg = frame;
}

OP(call_known) {
  push_frame(s, pc, pc->c, s->reg[pc->b]);
  return pc->target;
}

OP(call) {
  value callee = s->reg[pc->b];
  if (UNLIKELY(!takes(callee, pc->c))) {
    return transfer(s, slow_call(s->vm, s->reg, pc, pc->c, VALUE_NONE));
  }
  instruction *entry = stack_entry_of(callee);
  push_frame(s, pc, pc->c, callee);
  return entry;
}

OP(call1) {
  value callee = s->reg[pc->b], argument = s->reg[pc->c];
  if (UNLIKELY(!takes(callee, 1))) {
    if (value_is(callee, OBJECT_CONTINUATION)) return resume(s, pc, callee, argument);
    return transfer(s, slow_call(s->vm, s->reg, pc, 1, argument));
  }
  instruction *entry = stack_entry_of(callee);
  s->reg[pc->live] = argument;
  push_frame(s, pc, 1, callee);
  return entry;
}

OP(tail_known) {
  op_step(s, pc);
  return pc->target;
}

OP(tail) {
  value callee = s->reg[pc->b], caller = s->reg[pc->a];
  size_t count = pc->c;
  if (UNLIKELY(!takes(callee, pc->c))) {
    return transfer(s, slow_tail_call(s->vm, s->reg, pc, count, VALUE_NONE));
  }
  op_step(s, pc);
  value_copy(s->reg, s->reg + pc->live, count);
  s->reg[count] = caller;
  s->reg[count + 1] = callee;
  return stack_entry_of(callee);
}

OP(tail1) {
  value callee = s->reg[pc->b], argument = s->reg[pc->c], caller = s->reg[pc->a];
  if (UNLIKELY(!takes(callee, 1))) {
    if (value_is(callee, OBJECT_CONTINUATION)) return resume(s, pc, callee, argument);
    return transfer(s, slow_tail_call(s->vm, s->reg, pc, 1, argument));
  }
  op_step(s, pc);
  s->reg[0] = argument;
  s->reg[1] = caller;
  s->reg[2] = callee;
  return stack_entry_of(callee);
}

ALWAYS_INLINE instruction *pop_frame(state *s, size_t arity, value result) {
  instruction *caller = stack_untag(s->reg[arity]);
  s->reg -= caller->live;
  return give(s, caller, result);
}

OP(ret) {
  return pop_frame(s, pc->c, s->reg[pc->b]);
}

/* A memoized function has one parameter, so its closure is R[2]. */

OP(memo_lookup) {
  value known = memo_peek(s->run, s->reg[2], s->reg[0]);
  if (UNLIKELY(known == VALUE_NONE)) known = memo_lookup(s->run, s->reg[2], s->reg[0]);
  return known == VALUE_NONE ? pc + 1 : pop_frame(s, 1, known);
}

OP(memo_record) {
  slow_save(s->vm, s->reg, pc, pc->live);
  memo_record(s->run, &s->reg[2], &s->reg[0], &s->reg[pc->b]);
  return pc + 1;
}

/* Boxes and records. */

static inline bool is_box(value v) {
  return value_is(v, OBJECT_BOX);
}

OP(box) {
  object *box = allocate(s, pc, OBJECT_BOX, 1);
  box->slot[0] = s->reg[pc->b];
  return give(s, pc, value_of(box));
}

OP(unbox) {
  return give(s, pc, value_object(checked(s, pc, is_box, FAILURE_NOT_A_BOX))->slot[0]);
}

OP(check_box) {
  checked(s, pc, is_box, FAILURE_NOT_A_BOX);
  return pc + 1;
}

OP(set_box) {
  value_object(checked(s, pc, is_box, FAILURE_NOT_A_BOX))->slot[0] = s->reg[pc->c];
  return pc + 1;
}

OP(record) {
  object *record = allocate(s, pc, OBJECT_RECORD, 1 + pc->c);
  record->slot[0] = value_of(pc->shape);
  value_copy(record->slot + 1, s->reg + pc->b, pc->c);
  return give(s, pc, value_of(record));
}

ALWAYS_INLINE value *field(state *s, instruction *pc) {
  value v = s->reg[pc->b];
  if (UNLIKELY(!value_is(v, OBJECT_RECORD) || record_shape_of(value_object(v)) != pc->shape)) {
    slow_find_field(s->vm, s->reg, pc, v);
  }
  return &value_object(v)->slot[pc->slot];
}

OP(get_field) {
  return give(s, pc, *field(s, pc));
}

OP(check_field) {
  field(s, pc);
  return pc + 1;
}

OP(set_field) {
  *field(s, pc) = s->reg[pc->c];
  return pc + 1;
}

/* Tuples and lists. */

OP(tuple) {
  object *tuple = allocate(s, pc, OBJECT_TUPLE, pc->c);
  value_copy(tuple->slot, s->reg + pc->b, pc->c);
  return give(s, pc, value_of(tuple));
}

OP(member) {
  value v = s->reg[pc->b];
  if (UNLIKELY(!value_is(v, OBJECT_TUPLE) || pc->k > value_object(v)->count)) {
    slow_reject(s->vm, s->reg, pc, FAILURE_NOT_A_TUPLE, v);
  }
  return give(s, pc, value_object(v)->slot[pc->k - 1]);
}

OP(cons) {
  if (UNLIKELY(!value_is_list(s->reg[pc->c]))) {
    return give(s, pc, slow_operate(s->vm, s->reg, pc, s->reg[pc->b], s->reg[pc->c]));
  }
  object *cell = allocate(s, pc, OBJECT_CONS, 2);
  cell->slot[0] = s->reg[pc->b];
  cell->slot[1] = s->reg[pc->c];
  return give(s, pc, value_of(cell));
}

static inline bool is_cons(value v) {
  return value_is(v, OBJECT_CONS);
}

OP(head) {
  return give(s, pc, value_object(checked(s, pc, is_cons, FAILURE_NOT_A_LIST))->slot[0]);
}

OP(rest) {
  return give(s, pc, value_object(checked(s, pc, is_cons, FAILURE_NOT_A_LIST))->slot[1]);
}

/* Variants. */

OP(variant) {
  object *variant = allocate(s, pc, OBJECT_VARIANT, 1 + pc->c);
  variant->slot[0] = value_of(pc->variant);
  value_copy(variant->slot + 1, s->reg + pc->b, pc->c);
  return give(s, pc, value_of(variant));
}

OP(if_variant) {
  value v = s->reg[pc->b];
  return unless(s, pc,
                value_is(v, OBJECT_VARIANT) && data_variant_of(value_object(v)) == pc->variant);
}

OP(unmatched) {
  slow_unmatched(s->vm, s->reg, pc);
  return pc + 1;
}

/* Suspensions and lazy variables. */

OP(delay) {
  value_object(s->reg[pc->b])->flags |= OBJECT_DELAYED;
  return pc + 1;
}

OP(force) {
  return value_is_suspension(s->reg[pc->b]) ? hidden(pc - 1) : pc + 1;
}

OP(lazy) {
  value known = value_object(s->reg[pc->b])->slot[MEMO_CLOSURE_SLOT];
  return known == VALUE_NONE ? pc + 1 : give(s, pc, known) + 2;
}

/* Control. */

/* Once a continuation has been resumed, the stack is one frame, which is quick to copy. */
OP(vcc) {
  value *bottom = s->vm->stack->slot;
  size_t end = LINK_SIZE + pc->live;
  heap *h = &s->run->heap;
  object *segment = s->reg == bottom + LINK_SIZE ? heap_try_new(h, OBJECT_SEGMENT, end) : NULL;
  if (segment) value_copy(segment->slot, bottom, end);
  object *quick = segment ? heap_try_new(h, OBJECT_CONTINUATION, LINK_SIZE) : NULL;
  if (quick) {
    stack_set_link(quick->slot, value_of(segment), end, pc + pc->c);
    return give(s, pc, value_of(quick));
  }
  slow_save(s->vm, s->reg, pc, pc->live);
  value continuation = stack_capture(s->vm, pc + pc->c);
  return give(s, transfer(s, pc), continuation);
}

OP(landing) {
  (void)s;
  return pc + 1;
}

OP(catch) {
  return op_landing(s, pc);
}

OP(throw) {
  slow_save(s->vm, s->reg, pc, pc->live);
  return transfer(s, stack_throw(s->vm, s->reg[pc->b]));
}

OP(unbound) {
  slow_unbound(s->vm, s->reg, pc);
  return pc + 1;
}

OP(underflow) {
  (void)pc;
  return transfer(s, stack_underflow(s->vm, s->reg[0]));
}

#define FUSED_OP(first, second)                                                                    \
  OP(first##__##second) {                                                                          \
    instruction *next = op_##first(s, pc);                                                         \
    return next == pc + 1 ? op_##second(s, pc + 1) : next;                                         \
  }
CODE_FUSIONS(FUSED_OP)

#endif
