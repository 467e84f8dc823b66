#include "vm/stack.h"

/* A call or a slow path may write this many registers past the frame. */
enum { OVERHANG = 4, FIRST_ROOM = 64 };

static size_t frame_room(const vm *m) {
  return (size_t)m->program.max_frame + OVERHANG;
}

static void visit_stack(heap *h, void *context) {
  vm *m = context;
  heap_visit(h, m->stack->slot, (size_t)(m->top - m->stack->slot));
}

static object *new_stack(vm *m) {
  size_t count = LINK_SIZE + frame_room(m) + FIRST_ROOM;
  return heap_resize_loose(&m->run->heap, NULL, OBJECT_SEGMENT, count);
}

static void use_stack(vm *m, object *stack) {
  m->stack = stack;
  m->limit = stack->slot + stack->count - frame_room(m);
}

instruction *stack_open(vm *m) {
  use_stack(m, new_stack(m));
  m->base = m->stack->slot + LINK_SIZE;
  m->top = m->base + 2;
  for (value *v = m->stack->slot; v < m->top; v++) *v = VALUE_NONE;
  m->base[0] = stack_bottom_mark(m);
  m->run->heap.visit_roots = visit_stack;
  m->run->heap.context = m;
  return m->program.main;
}

void stack_grow(vm *m) {
  heap *h = &m->run->heap;
  ptrdiff_t base = m->base - m->stack->slot, top = m->top - m->stack->slot;
  size_t more = m->stack->count;
  heap_make_room(h, 2 * more * sizeof(value));
  size_t affordable = memory_room(h->memory) / sizeof(value) / 2; /* the heap needs some too */
  if (more > affordable) more = affordable;
  if (more < frame_room(m) + m->stack->count / 64) memory_exhausted(h->memory);
  use_stack(m, heap_resize_loose(h, m->stack, OBJECT_SEGMENT, m->stack->count + more));
  m->base = m->stack->slot + base;
  m->top = m->stack->slot + top;
}

/* Makes a segment of the stack. A short stack is cheaper to copy than to replace. */
static object *seal(vm *m, size_t count) {
  heap *h = &m->run->heap;
  if (count < HEAP_LARGE_COUNT) {
    object *copy = heap_new(h, OBJECT_SEGMENT, count);
    value_copy(copy->slot, m->stack->slot, count);
    return copy;
  }
  heap_make_room(h, 2 * object_byte_size(frame_room(m) + FIRST_ROOM));
  object *fresh = new_stack(m);
  object *sealed = heap_resize_loose(h, m->stack, OBJECT_SEGMENT, count);
  heap_adopt(h, sealed);
  use_stack(m, fresh);
  return sealed;
}

value stack_capture(vm *m, instruction *landing) {
  heap *h = &m->run->heap;
  size_t end = (size_t)(m->top - m->stack->slot);
  h->held[0] = value_of(seal(m, end));
  /* The frames below this one now live in the segment, so that no later capture copies them. */
  if (end >= HEAP_LARGE_COUNT || m->base != m->stack->slot + LINK_SIZE) {
    stack_set_link(m->stack->slot, h->held[0], end, landing);
    stack_restore_frame(m, m->stack->slot);
  }
  object *continuation = heap_new(h, OBJECT_CONTINUATION, LINK_SIZE);
  stack_set_link(continuation->slot, h->held[0], end, landing);
  h->held[0] = VALUE_NONE;
  return value_of(continuation);
}

instruction *stack_underflow(vm *m, value v) {
  if (m->stack->slot[LINK_SEGMENT] != VALUE_NONE) return stack_resume(m, m->stack->slot, v);
  m->result = v;
  return m->program.code + CODE_HALT;
}

/* One pending frame, in the stack or in a segment. */
typedef struct {
  object *holder;
  value *base;
  instruction *pc;
} cursor;

static bool to_caller(const vm *m, cursor *c) {
  value caller = c->base[stack_site(m, c->pc)->arity];
  if (caller == stack_bottom_mark(m)) {
    const value *link = c->holder->slot;
    if (link[LINK_SEGMENT] == VALUE_NONE || m->run->heap.collecting) return false;
    c->holder = value_object(link[LINK_SEGMENT]);
    c->base = c->holder->slot + value_index(link[LINK_END]);
    caller = link[LINK_WAITING];
  }
  c->pc = stack_untag(caller);
  c->base -= c->pc->live;
  return true;
}

instruction *stack_throw(vm *m, value v) {
  cursor c = {m->stack, m->base, m->pc};
  while (!stack_site(m, c.pc)->handler) {
    if (!to_caller(m, &c)) {
      failure_blame(&m->run->failure, FAILURE_UNCAUGHT_EXCEPTION, v, FAILURE_NO_OPERAND);
    }
  }
  m->base = c.base;
  if (c.holder != m->stack) {
    size_t end = (size_t)(c.base - c.holder->slot) + c.pc->live;
    stack_set_link(m->stack->slot, value_of(c.holder), end, c.pc);
    stack_restore_frame(m, m->stack->slot);
  }
  instruction *handler = m->program.code + *stack_site(m, c.pc)->handler;
  m->base[handler->a] = v;
  return handler + 1;
}

void stack_explain(vm *m) {
  failure *f = &m->run->failure;
  cursor c = {m->stack, m->base, m->pc};
  run_fail_at(m->run, stack_site(m, c.pc)->node);
  while (to_caller(m, &c) && failure_add_call(f, stack_site(m, c.pc)->node)) continue;
}
