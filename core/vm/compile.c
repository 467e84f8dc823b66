/* compile(e, t, dst) writes code that leaves the term's value in register `dst`, which is the top
 * register or one below it. Only the last instruction on each path writes `dst`, so it may be a
 * register that the term itself reads. */
#include "vm/compile.h"

#include <stdio.h>
#include <string.h>

#include "base/deep.h"
#include "run/memo.h"
#include "run/number.h"
#include "vm/emit.h"

/* A destination: the value is the function's result. */
#define RETURNED UINT32_MAX
#define NO_REGISTER UINT32_MAX

/* How far below the top to look for a captured variable that is already in a register. */
enum { COPY_REACH = 8 };

static void compile(emitter *e, const term *t, uint32_t dst);

static uint32_t closure_register(const emitter *e) {
  return e->function->arity + 1;
}

/* Results. */

static void deliver(emitter *e, const ast *node, uint32_t from, uint32_t dst) {
  if (dst != RETURNED) {
    if (dst != from) emit(e, node, OP_move, dst, from, 0);
    return;
  }
  if (e->function->memo) emit(e, node, OP_memo_record, 0, from, 0)->live += from == e->top;
  emit(e, node, OP_ret, 0, from, e->function->arity);
}

/* Emits an instruction that computes a value into R[a], and sends that value to `dst`. */
static void produce(emitter *e, const ast *node, instruction made, uint32_t dst) {
  uint32_t a = dst == RETURNED ? e->top : dst;
  emit(e, node, made.op, a, made.b, made.c)->k = made.k;
  deliver(e, node, a, dst);
}

/* Constants. */

static value pin(run *r, value v) {
  if (!value_is_object(v)) return v;
  const object *o = value_object(v);
  object *copy = heap_new_fixed(&r->heap, o->type, o->count);
  copy->flags |= o->flags & OBJECT_NEGATIVE;
  memcpy(copy->slot, o->slot, o->count * sizeof(value));
  for (uint32_t i = 1; o->type == OBJECT_MULTI && i < o->count; i++) {
    copy->slot[i] = pin(r, o->slot[i]);
  }
  return value_of(copy);
}

static value constant_closure(emitter *e, function *f) {
  if (!f->constant) f->constant = heap_new_fixed(&e->run->heap, OBJECT_CLOSURE, 1);
  return value_of(f->constant);
}

static void produce_constant(emitter *e, const ast *node, value k, uint32_t dst) {
  produce(e, node, (instruction){.op = OP_constant, .k = k}, dst);
}

/* The term's value if it is a literal small integer, and 0 otherwise. */
static value small_literal(const emitter *e, const term *t) {
  unsigned shift = e->run->shift;
  if (t->node->kind != AST_NUM || t->node->bits > 64 - shift) return 0;
  return integer_tag(shift, t->node->number);
}

/* Variables. */

static uint32_t register_of(const emitter *e, const variable *v) {
  if (resolve_is_constant(v)) return NO_REGISTER;
  if (v == e->function->self) return closure_register(e);
  if (v->owner == e->function) return v->reg;
  for (uint32_t reg = e->top; reg-- > 0 && e->top - reg <= COPY_REACH;) {
    if (e->copies[reg] == v) return reg;
  }
  return NO_REGISTER;
}

static void compile_variable(emitter *e, const ast *node, const variable *v, uint32_t dst) {
  uint32_t reg = register_of(e, v);
  if (reg != NO_REGISTER) {
    deliver(e, node, reg, dst);
  } else if (resolve_is_constant(v)) {
    produce_constant(e, node, constant_closure(e, v->function), dst);
  } else {
    produce(e, node, (instruction){.op = OP_captured, .b = closure_register(e), .c = v->slot}, dst);
  }
}

static uint32_t variable_operand(emitter *e, const ast *node, const variable *v) {
  uint32_t reg = register_of(e, v);
  if (reg != NO_REGISTER) return reg;
  compile_variable(e, node, v, e->top);
  reg = emit_take(e);
  e->copies[reg] = v;
  return reg;
}

/* Operands. */

/* Evaluates a term into a new register. */
static uint32_t push(emitter *e, const term *t) {
  compile(e, t, e->top);
  return emit_take(e);
}

/* Evaluates the terms into consecutive new registers, and returns the first. */
static uint32_t push_all(emitter *e, term *const *terms, uint32_t count) {
  uint32_t first = e->top;
  for (uint32_t i = 0; i < count; i++) push(e, terms[i]);
  return first;
}

static uint32_t compile_assignment(emitter *e, const term *t);

/* Returns a register that holds the term's value, taking new ones only if it must. */
static uint32_t operand(emitter *e, const term *t) {
  ast_kind kind = t->node->kind;
  if (kind == AST_ID && t->variable) return variable_operand(e, t->node, t->variable);
  if (kind == AST_SET_BOX || kind == AST_SET) return compile_assignment(e, t);
  return push(e, t);
}

/* Can neither fail nor have an effect, so a check may come after it as well as before. */
static bool is_quiet(const term *t) {
  ast_kind kind = t->node->kind;
  return kind == AST_NUM || kind == AST_FUN || (kind == AST_ID && t->variable);
}

static uint32_t compile_assignment(emitter *e, const term *t) {
  bool box = t->node->kind == AST_SET_BOX;
  uint32_t place = operand(e, t->kid[0]);
  if (!is_quiet(t->kid[1])) emit(e, t->node, box ? OP_check_box : OP_check_field, 0, place, 0);
  uint32_t assigned = operand(e, t->kid[1]);
  emit(e, t->node, box ? OP_set_box : OP_set_field, 0, place, assigned);
  return assigned;
}

/* An instruction on the term's one or two operands. */
static void compile_simple(emitter *e, const term *t, opcode op, value k, uint32_t dst) {
  uint32_t b = operand(e, t->kid[0]);
  uint32_t c = t->node->count > 1 ? operand(e, t->kid[1]) : 0;
  produce(e, t->node, (instruction){.op = op, .b = b, .c = c, .k = k}, dst);
}

/* An instruction on all the term's operands, in consecutive registers. */
static void compile_gathered(emitter *e, const term *t, opcode op, value k, uint32_t dst) {
  uint32_t first = push_all(e, t->kid, t->node->count);
  produce(e, t->node, (instruction){.op = op, .b = first, .c = t->node->count, .k = k}, dst);
}

/* These ops are listed in the order of their node kinds. */
_Static_assert(OP_mod - OP_add == AST_MOD - AST_ADD && OP_mod_k - OP_add_k == AST_MOD - AST_ADD &&
                   OP_if_ge - OP_if_eq == AST_GE - AST_EQ &&
                   OP_if_ge_k - OP_if_eq_k == AST_GE - AST_EQ,
               "ops and kinds differ in order");

static void compile_arithmetic(emitter *e, const term *t, uint32_t dst) {
  ast_kind kind = t->node->kind;
  bool swapped = (kind == AST_ADD || kind == AST_MUL) && small_literal(e, t->kid[0]);
  value k = small_literal(e, t->kid[!swapped]);
  if (!k || (kind >= AST_DIV && (int64_t)k <= INTEGER_ZERO)) {
    compile_simple(e, t, OP_add + (kind - AST_ADD), 0, dst);
    return;
  }
  instruction made = {.op = OP_add_k + (kind - AST_ADD), .c = swapped, .k = k};
  made.b = operand(e, t->kid[swapped]);
  produce(e, t->node, made, dst);
}

/* Branches. */

static bool is_comparison(ast_kind kind) {
  return kind >= AST_EQ && kind <= AST_GE;
}

static opcode comparison_op(ast_kind kind, bool negated, bool constant) {
  static const ast_kind opposite[] = {AST_NE, AST_EQ, AST_GE, AST_GT, AST_LE, AST_LT};
  if (negated) kind = opposite[kind - AST_EQ];
  return (constant ? OP_if_eq_k : OP_if_eq) + (kind - AST_EQ);
}

/* Goes on if the test comes out as `wanted`, and otherwise takes a jump that it adds to `jumps`.
 * `asker` is the node that fails if the test gives no boolean. */
static void compile_test(emitter *e, const term *test, const ast *asker, bool wanted,
                         jump_list *jumps) {
  uint32_t top = e->top;
  const ast *node = test->node;
  if (node->kind == AST_NOT) {
    compile_test(e, test->kid[0], node, !wanted, jumps);
  } else if (node->kind == AST_AND || node->kind == AST_OR) {
    bool undecided = node->kind == AST_AND; /* what the left side is when the right one matters */
    jump_list decided = 0;
    compile_test(e, test->kid[0], node, undecided, undecided == wanted ? jumps : &decided);
    compile_test(e, test->kid[1], asker, wanted, jumps);
    emit_land(e, decided);
  } else if (node->kind == AST_IS_EMPTY || node->kind == AST_NON_EMPTY) {
    opcode op = (node->kind == AST_IS_EMPTY) == wanted ? OP_if_empty : OP_if_nonempty;
    emit_jump(e, node, op, operand(e, test->kid[0]), 0, jumps);
  } else if (is_comparison(node->kind)) {
    value k = small_literal(e, test->kid[1]);
    uint32_t b = operand(e, test->kid[0]);
    uint32_t c = k ? 0 : operand(e, test->kid[1]);
    emit_jump(e, node, comparison_op(node->kind, !wanted, k), b, c, jumps)->k = k;
  } else {
    emit_jump(e, asker, OP_if_is, operand(e, test), 0, jumps)->k = value_of_bool(wanted);
  }
  e->top = top;
}

/* Ends one arm of a choice. */
static jump_list leave_arm(emitter *e, const ast *node, uint32_t dst) {
  jump_list done = 0;
  if (dst != RETURNED) emit_jump(e, node, OP_jump, 0, 0, &done);
  return done;
}

static void compile_arm(emitter *e, const term *t, const term *arm, value otherwise, uint32_t dst) {
  if (arm) {
    compile(e, arm, dst);
  } else {
    produce_constant(e, t->node, otherwise, dst);
  }
}

/* Every conditional and every operator that gives a boolean. A missing arm is true or false. */
static void compile_choice(emitter *e, const term *t, const term *test, const term *yes,
                           const term *no, uint32_t dst) {
  jump_list otherwise = 0;
  uint32_t top = e->top;
  if (t->node->kind == AST_IF0) {
    emit_jump(e, t->node, OP_if_zero, operand(e, test), 0, &otherwise);
    e->top = top;
  } else {
    compile_test(e, test, t->node, true, &otherwise);
  }
  compile_arm(e, t, yes, VALUE_TRUE, dst);
  jump_list done = leave_arm(e, t->node, dst);
  emit_land(e, otherwise);
  compile_arm(e, t, no, VALUE_FALSE, dst);
  emit_land(e, done);
}

/* Closures and bindings. */

static uint32_t first_capture_slot(const function *f) {
  return f->memo ? MEMO_CLOSURE_SLOT + 1 : 1;
}

/* A variable that has no register yet is a later function of the same LetFun. */
static bool comes_later(const emitter *e, const variable *v) {
  return v->owner == e->function && v->reg >= e->top;
}

static void compile_closure(emitter *e, function *f, uint32_t dst) {
  if (!f->open) {
    produce_constant(e, f->node, constant_closure(e, f), dst);
    return;
  }
  uint32_t skipped = first_capture_slot(f) - 1;
  uint32_t count = skipped + (uint32_t)f->capture_count;
  bool in_registers = !f->memo;
  f->creator_closure = closure_register(e);
  f->sources = memory_keep(&e->run->memory, count * sizeof(capture_source));
  f->sources[0] = CAPTURE_LATER;
  for (size_t i = 0; i < f->capture_count; i++) {
    const variable *v = f->captures[i];
    uint32_t reg = register_of(e, v);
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
  produce(e, f->node, made, dst);
}

/* Makes the closures in order, then ties each to the later ones that it captures. */
static void compile_definitions(emitter *e, const term *t) {
  variable *first = t->variable, *end = first + t->node->count - 1;
  for (variable *v = first; v < end; v++) v->reg = NO_REGISTER - 1;
  for (variable *v = first; v < end; v++) {
    if (resolve_is_constant(v)) continue;
    compile_closure(e, v->function, e->top);
    v->reg = emit_take(e);
  }
  for (const variable *v = first; v < end; v++) {
    const function *f = v->function;
    for (uint32_t i = 0, slot = first_capture_slot(f); i < f->capture_count; i++, slot++) {
      if (f->sources[slot - 1] != CAPTURE_LATER) continue;
      emit(e, t->node, OP_patch, v->reg, f->captures[i]->reg, slot);
    }
  }
}

static void bind(emitter *e, variable *v, const term *bound) {
  if (!resolve_is_constant(v)) v->reg = operand(e, bound);
}

static void compile_unpack(emitter *e, const term *t) {
  uint32_t tuple = operand(e, t->kid[0]);
  for (uint32_t i = 0; i < t->node->count - 2; i++) {
    emit(e, t->node, OP_member, e->top, tuple, 0)->k = i + 1;
    t->variable[i].reg = emit_take(e);
  }
}

/* Calls. */

/* A frame must stay while its handler or its table waits. The main program's stays so that a
 * failure can name the outermost call. */
static bool is_tail(const emitter *e, uint32_t dst) {
  return dst == RETURNED && !e->handler && !e->function->memo && e->function->parent;
}

/* Ends a call whose callee's frame starts at register `frame`. */
static void finish_call(emitter *e, const ast *node, instruction call, uint32_t frame,
                        uint32_t dst) {
  e->top = frame;
  if (call.op != OP_call_known && is_tail(e, dst)) {
    emit(e, node, call.op == OP_call1 ? OP_tail1 : OP_tail, e->function->arity, call.b, call.c);
  } else {
    produce(e, node, call, dst);
  }
}

/* Moves a register out of the part of the frame that a tail call is about to overwrite. */
static uint32_t sheltered(emitter *e, const ast *node, uint32_t reg, uint32_t destination) {
  if (reg == destination || reg > closure_register(e)) return reg;
  deliver(e, node, reg, e->top);
  return emit_take(e);
}

/* A tail call to a known function of the same arity only rewrites the registers that change. */
static void compile_loop(emitter *e, const term *t, const variable *callee, term *const *args) {
  uint32_t arity = e->function->arity, closure = closure_register(e);
  uint32_t *from = memory_keep(&e->run->memory, arity * sizeof *from);
  if (callee->function->open) {
    closure = sheltered(e, t->node, variable_operand(e, t->node, callee), closure);
  }
  for (uint32_t i = 0; i + 1 < arity; i++) from[i] = sheltered(e, t->node, operand(e, args[i]), i);
  if (arity) compile(e, args[arity - 1], arity - 1);
  for (uint32_t i = 0; i + 1 < arity; i++) deliver(e, t->node, from[i], i);
  deliver(e, t->node, closure, closure_register(e));
  emit(e, t->node, OP_tail_known, 0, 0, 0)->function = callee->function;
}

static void compile_known_call(emitter *e, const term *t, const variable *callee, term *const *args,
                               uint32_t dst) {
  function *f = callee->function;
  instruction call = {.op = OP_call_known, .c = f->arity, .function = f};
  /* A function that is not open never looks at its closure, so any register will do. */
  call.b = f->open ? variable_operand(e, t->node, callee) : closure_register(e);
  finish_call(e, t->node, call, push_all(e, args, f->arity), dst);
}

static void compile_unknown_call(emitter *e, const term *t, uint32_t callee, term *const *args,
                                 uint32_t count, uint32_t frame, uint32_t dst) {
  bool quiet = true;
  for (uint32_t i = 0; i < count; i++) quiet &= is_quiet(args[i]);
  if (t->node->kind == AST_APP && !quiet) emit(e, t->node, OP_check_callee, 0, callee, 0);
  instruction call = {.op = count == 1 ? OP_call1 : OP_call, .b = callee, .c = count};
  if (count == 1) {
    call.c = operand(e, args[0]);
  } else {
    frame = push_all(e, args, count);
  }
  finish_call(e, t->node, call, frame, dst);
}

static void compile_call(emitter *e, const term *t, uint32_t dst) {
  bool named = t->node->kind == AST_FCALL;
  term *const *args = t->kid + !named;
  uint32_t count = t->node->count - !named, top = e->top;
  const variable *v = named ? t->variable : NULL;
  if (!named && t->kid[0]->node->kind == AST_ID) v = t->kid[0]->variable;
  bool known = v && v->function && v->function->arity == count;

  if (named && !v) {
    emit(e, t->node, OP_unbound, 0, 0, 0);
  } else if (known && !is_tail(e, dst)) {
    compile_known_call(e, t, v, args, dst);
  } else if (known && count == e->function->arity) {
    compile_loop(e, t, v, args);
  } else {
    uint32_t callee = v ? variable_operand(e, t->node, v) : operand(e, t->kid[0]);
    compile_unknown_call(e, t, callee, args, count, top, dst);
  }
}

static void compile_inlined(emitter *e, const term *t, uint32_t dst) {
  for (uint32_t i = 1; i < t->node->count; i++) bind(e, &t->variable[i - 1], t->kid[i]);
  if (e->run->options.steps != RUN_NO_STEP_LIMIT) emit(e, t->node, OP_step, 0, 0, 0);
  compile(e, t->kid[0], dst);
}

/* Control. */

static void compile_vcc(emitter *e, const term *t, uint32_t dst) {
  uint32_t top = e->top, capture = emit_here(e);
  emit(e, t->node, OP_vcc, top, 0, 0);
  t->variable->reg = emit_take(e);
  compile(e, t->kid[0], dst);
  e->top = top;
  e->program->code[capture].c = emit_here(e) - capture;
  produce(e, t->node, (instruction){.op = OP_landing}, dst);
}

/* A Try emits nothing on the way in: each site records its handler for a throw to find. */
static void compile_try(emitter *e, const term *t, uint32_t dst) {
  const uint32_t *outer = e->handler;
  uint32_t *handler = memory_keep(&e->run->memory, sizeof *handler);
  e->handler = handler;
  compile(e, t->kid[0], dst);
  e->handler = outer;
  jump_list done = leave_arm(e, t->node, dst);

  *handler = emit_here(e);
  emit(e, t->node, OP_catch, e->top, 0, 0);
  uint32_t thrown = emit_take(e);
  instruction call = {.op = OP_call1, .b = operand(e, t->kid[1]), .c = thrown};
  finish_call(e, t->node, call, thrown, dst);
  emit_land(e, done);
}

static void compile_sequence(emitter *e, const term *t, uint32_t dst) {
  uint32_t top = e->top, last = t->node->count - 1;
  for (uint32_t i = 0; i < last; i++, e->top = top) operand(e, t->kid[i]);
  compile(e, t->kid[last], dst);
}

static void compile_node(emitter *e, const term *t, uint32_t dst) {
  const ast *node = t->node;
  switch (node->kind) {
  case AST_NUM:
  case AST_MULTI:
    produce_constant(e, node, pin(e->run, number_from_literal(e->run, node)), dst);
    break;
  case AST_TRUE: produce_constant(e, node, VALUE_TRUE, dst); break;
  case AST_FALSE: produce_constant(e, node, VALUE_FALSE, dst); break;
  case AST_NIL: produce_constant(e, node, VALUE_NIL, dst); break;
  case AST_ID:
    if (t->variable) {
      compile_variable(e, node, t->variable, dst);
    } else {
      emit(e, node, OP_unbound, 0, 0, 0);
    }
    break;
  case AST_ADD:
  case AST_SUB:
  case AST_MUL:
  case AST_DIV:
  case AST_MOD: compile_arithmetic(e, t, dst); break;
  case AST_NEG: compile_simple(e, t, OP_mul_k, integer_tag(e->run->shift, -1), dst); break;
  case AST_IF:
  case AST_IF0: compile_choice(e, t, t->kid[0], t->kid[1], t->kid[2], dst); break;
  case AST_AND: compile_choice(e, t, t->kid[0], t->kid[1], NULL, dst); break;
  case AST_OR: compile_choice(e, t, t->kid[0], NULL, t->kid[1], dst); break;
  case AST_EQ:
  case AST_NE:
  case AST_LT:
  case AST_LE:
  case AST_GT:
  case AST_GE:
  case AST_NOT:
  case AST_IS_EMPTY:
  case AST_NON_EMPTY: compile_choice(e, t, t, NULL, NULL, dst); break;
  case AST_VAL:
  case AST_LET_IN:
    bind(e, t->variable, t->kid[0]);
    compile(e, t->kid[1], dst);
    break;
  case AST_UNPACK:
    compile_unpack(e, t);
    compile(e, t->kid[1], dst);
    break;
  case AST_LET_FUN:
    compile_definitions(e, t);
    compile(e, t->kid[0], dst);
    break;
  case AST_FUN: compile_closure(e, t->function, dst); break;
  case AST_APP:
  case AST_CALL:
  case AST_FCALL: (t->inlined ? compile_inlined : compile_call)(e, t, dst); break;
  case AST_NEW_BOX: compile_simple(e, t, OP_box, 0, dst); break;
  case AST_OPEN_BOX: compile_simple(e, t, OP_unbox, 0, dst); break;
  case AST_SET_BOX:
  case AST_SET: deliver(e, node, compile_assignment(e, t), dst); break;
  case AST_SEQN: compile_sequence(e, t, dst); break;
  case AST_REC:
    compile_gathered(e, t, OP_record, value_of(record_shape_for(e->run, node)), dst);
    break;
  case AST_GET: compile_simple(e, t, OP_get_field, 0, dst); break;
  case AST_TUPLE: compile_gathered(e, t, OP_tuple, 0, dst); break;
  case AST_PROJ: compile_simple(e, t, OP_member, (value)node->number, dst); break;
  case AST_CONS: compile_simple(e, t, OP_cons, 0, dst); break;
  case AST_HEAD: compile_simple(e, t, OP_head, 0, dst); break;
  case AST_TAIL: compile_simple(e, t, OP_rest, 0, dst); break;
  case AST_VCC: compile_vcc(e, t, dst); break;
  case AST_RETURN: /* Nothing is mutable, so a frame's own return is its first continuation. */
    if (e->function->parent) {
      compile(e, t->kid[0], RETURNED);
    } else {
      emit(e, node, OP_unbound, 0, 0, 0);
    }
    break;
  case AST_THROW: emit(e, node, OP_throw, 0, operand(e, t->kid[0]), 0); break;
  case AST_TRY: compile_try(e, t, dst); break;
  default: compile_gathered(e, t, OP_operate, 0, dst);
  }
}

static void compile(emitter *e, const term *t, uint32_t dst) {
  uint32_t top = e->top;
  compile_node(e, t, dst);
  e->top = top;
}

static void compile_function(emitter *e, function *f) {
  emit_function(e, f);
  for (uint32_t i = 0; i < f->arity; i++) f->parameters[i].reg = i;
  for (uint32_t i = 0; i < f->capture_count; i++) f->captures[i]->slot = first_capture_slot(f) + i;
  if (f->memo) emit(e, f->node, OP_memo_lookup, 0, 0, 0);
  compile(e, f->body, RETURNED);
}

typedef struct {
  run *run;
  const ast *root;
  program *out;
  bool succeeded;
} job;

static void compile_all(void *context) {
  const job *j = context;
  emitter e;
  function *main = resolve_program(j->run, j->root);
  emit_open(&e, j->run, j->out);
  for (function *f = main; f; f = f->next) compile_function(&e, f);
  emit_link(&e, main);
}

static void try_to_compile(void *context) {
  job *j = context;
  j->succeeded = failure_try(&j->run->failure, compile_all, j);
}

static void no_poll(run *r) {
  (void)r;
}

bool compile_program(run *r, const ast *root, program *out) {
  job j = {r, root, out, false};
  void (*poll)(run *) = r->options.poll;
  r->options.poll = no_poll; /* the host must not be called from deep_call's thread */
  if (!deep_call(root->depth, try_to_compile, &j)) {
    r->failure.kind = FAILURE_MEMORY_LIMIT;
    (void)snprintf(r->failure.detail, sizeof r->failure.detail, "the system has no more memory");
  }
  r->options.poll = poll;
  return j.succeeded;
}
