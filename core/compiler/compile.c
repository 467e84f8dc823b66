#include "compiler/compile.h"

#include <string.h>

#include "base/deep.h"
#include "compiler/parts.h"
#include "run/number.h"

/* Copies a literal's value out of the heap, so that an instruction can hold it. */
static value pin(run *r, value v) {
  if (!value_is_object(v)) return v;
  const object *o = value_object(v);
  object *copy = heap_new_fixed(&r->heap, o->type, o->count);
  copy->flags |= o->flags & OBJECT_NEGATIVE;
  memcpy(copy->slot, o->slot, o->count * sizeof(value));
  if (o->type == OBJECT_MULTI) {
    for (uint32_t i = 1; i < o->count; i++) copy->slot[i] = pin(r, o->slot[i]);
  }
  return value_of(copy);
}

uint32_t compile_assignment(emitter *e, const term *t) {
  bool box = t->node->kind == AST_SET_BOX;
  uint32_t place = operand_evaluate(e, t->kid[0]);
  if (!operand_is_quiet(t->kid[1]))
    emit(e, t->node, box ? OP_check_box : OP_check_field, 0, place, 0);
  uint32_t assigned = operand_evaluate(e, t->kid[1]);
  emit(e, t->node, box ? OP_set_box : OP_set_field, 0, place, assigned);
  return assigned;
}

/* An instruction on the term's one or two operands. */
static void compile_simple(emitter *e, const term *t, opcode op, value k, uint32_t dst) {
  uint32_t b = operand_evaluate(e, t->kid[0]);
  uint32_t c = t->node->count > 1 ? operand_evaluate(e, t->kid[1]) : 0;
  operand_produce(e, t->node, (instruction){.op = op, .b = b, .c = c, .k = k}, dst);
}

/* An instruction on all the term's operands, in consecutive registers. */
static void compile_gathered(emitter *e, const term *t, opcode op, value k, uint32_t dst) {
  uint32_t first = operand_push_all(e, t->kid, t->node->count);
  operand_produce(e, t->node, (instruction){.op = op, .b = first, .c = t->node->count, .k = k},
                  dst);
}

_Static_assert(OP_mod - OP_add == AST_MOD - AST_ADD && OP_mod_k - OP_add_k == AST_MOD - AST_ADD,
               "the ops must be in the order of their node kinds");

static void compile_arithmetic(emitter *e, const term *t, uint32_t dst) {
  ast_kind kind = t->node->kind;
  bool swapped = (kind == AST_ADD || kind == AST_MUL) && operand_small_literal(e, t->kid[0]);
  value k = operand_small_literal(e, t->kid[swapped ? 0 : 1]);
  bool divides = kind == AST_DIV || kind == AST_MOD;
  if (!k || (divides && (int64_t)k <= INTEGER_ZERO)) {
    compile_simple(e, t, OP_add + (kind - AST_ADD), 0, dst);
    return;
  }
  instruction made = {.op = OP_add_k + (kind - AST_ADD), .c = swapped, .k = k};
  if (divides) {
    made.c = (uint32_t)(UINT32_MAX / (uint64_t)integer_untag(e->run->shift, k));
  }
  made.b = operand_evaluate(e, t->kid[swapped ? 1 : 0]);
  operand_produce(e, t->node, made, dst);
}

static void compile_unpack(emitter *e, const term *t) {
  uint32_t tuple = operand_evaluate(e, t->kid[0]);
  for (uint32_t i = 0; i < t->node->count - 2; i++) {
    emit(e, t->node, OP_member, e->top, tuple, 0)->k = i + 1;
    variable_bind(e, t->node, &t->variable[i], emit_take(e));
  }
}

static void compile_let(emitter *e, const term *t, uint32_t dst) {
  for (uint32_t i = 1; i < t->count; i++) {
    variable *v = &t->variable[i - 1];
    if (!resolve_is_constant(v)) v->reg = operand_evaluate(e, t->kid[i]);
  }
  /* A continuation may come back into a later operand, and each pass needs boxes of its own. */
  for (variable *v = t->variable; v < t->variable + t->name_count; v++) {
    variable_bind(e, t->node, v, v->reg);
  }
  bool was_call = t->node->kind == AST_APP || t->node->kind == AST_CALL;
  if (was_call && e->run->options.steps != RUN_NO_STEP_LIMIT) emit(e, t->node, OP_step, 0, 0, 0);
  compile_term(e, t->kid[0], dst);
}

static void compile_vcc(emitter *e, const term *t, uint32_t dst) {
  uint32_t top = e->top, capture = emit_here(e);
  emit(e, t->node, OP_vcc, top, 0, 0);
  variable_bind(e, t->node, t->variable, emit_take(e));
  compile_term(e, t->kid[0], dst);
  e->top = top;
  e->program->code[capture].c = emit_here(e) - capture;
  operand_produce(e, t->node, (instruction){.op = OP_landing}, dst);
}

/* A Try emits nothing on the way in: each site records its handler for a throw to find. */
static void compile_try(emitter *e, const term *t, uint32_t dst) {
  const uint32_t *outer = e->handler;
  uint32_t *handler = memory_keep(&e->run->memory, sizeof *handler);
  e->handler = handler;
  compile_term(e, t->kid[0], dst);
  e->handler = outer;
  jump_list done = 0;
  branch_leave_arm(e, t->node, dst, &done);

  *handler = emit_here(e);
  emit(e, t->node, OP_catch, e->top, 0, 0);
  uint32_t thrown = emit_take(e);
  instruction call = {.op = OP_call1, .b = operand_evaluate(e, t->kid[1]), .c = thrown};
  call_finish(e, t->node, call, thrown, dst);
  emit_land(e, done);
}

static void compile_delay(emitter *e, const term *t, uint32_t dst) {
  closure_make(e, t->function, e->top);
  emit(e, t->node, OP_delay, 0, e->top, 0);
  operand_deliver(e, t->node, e->top, dst);
}

static void compile_force(emitter *e, const term *t, uint32_t dst) {
  uint32_t subject = operand_push_all(e, t->kid, 1);
  jump_list to_test = 0;
  emit_jump(e, t->node, OP_jump, 0, 0, &to_test);
  emit(e, t->node, OP_call, subject, subject, 0);
  emit_land(e, to_test);
  emit(e, t->node, OP_force, 0, subject, 0);
  operand_deliver(e, t->node, subject, dst);
}

static void compile_sequence(emitter *e, const term *t, uint32_t dst) {
  uint32_t last = t->node->count - 1;
  for (uint32_t i = 0; i < last; i++) compile_term(e, t->kid[i], DISCARDED);
  compile_term(e, t->kid[last], dst);
}

static void compile_node(emitter *e, const term *t, uint32_t dst) {
  const ast *node = t->node;
  switch (node->kind) {
  case AST_NUM:
  case AST_MULTI:
    operand_produce_constant(e, node, pin(e->run, number_from_literal(e->run, node)), dst);
    break;
  case AST_TRUE: operand_produce_constant(e, node, VALUE_TRUE, dst); break;
  case AST_FALSE: operand_produce_constant(e, node, VALUE_FALSE, dst); break;
  case AST_NIL: operand_produce_constant(e, node, VALUE_NIL, dst); break;
  case AST_UNIT: operand_produce_constant(e, node, VALUE_UNIT, dst); break;
  case AST_ID: variable_read(e, t, dst); break;
  case AST_ASSIGN:
  case AST_UPDATE: variable_write(e, t, dst); break;
  case AST_ADD:
  case AST_SUB:
  case AST_MUL:
  case AST_DIV:
  case AST_MOD: compile_arithmetic(e, t, dst); break;
  case AST_NEG: compile_simple(e, t, OP_mul_k, integer_tag(e->run->shift, -1), dst); break;
  case AST_IF:
  case AST_IF0: branch_choose(e, t, t->kid[0], t->kid[1], t->kid[2], dst); break;
  case AST_AND: branch_choose(e, t, t->kid[0], t->kid[1], NULL, dst); break;
  case AST_OR: branch_choose(e, t, t->kid[0], NULL, t->kid[1], dst); break;
  case AST_EQ:
  case AST_NE:
  case AST_LT:
  case AST_LE:
  case AST_GT:
  case AST_GE:
  case AST_NOT:
  case AST_IS_EMPTY:
  case AST_NON_EMPTY: branch_choose(e, t, t, NULL, NULL, dst); break;
  case AST_MATCH: branch_match(e, t, dst); break;
  case AST_VAL:
  case AST_VAR:
  case AST_LET_IN: compile_let(e, t, dst); break;
  case AST_UNPACK:
    compile_unpack(e, t);
    compile_term(e, t->kid[1], dst);
    break;
  case AST_LET_FUN:
    closure_define_group(e, t);
    compile_term(e, t->kid[0], dst);
    break;
  case AST_FUN: closure_make(e, t->function, dst); break;
  case AST_DELAY: compile_delay(e, t, dst); break;
  case AST_FORCE: compile_force(e, t, dst); break;
  case AST_APP:
  case AST_CALL:
  case AST_FCALL:
    if (t->shape == TERM_LET) {
      compile_let(e, t, dst);
    } else {
      call_compile(e, t, dst);
    }
    break;
  case AST_NEW_BOX: compile_simple(e, t, OP_box, 0, dst); break;
  case AST_OPEN_BOX: compile_simple(e, t, OP_unbox, 0, dst); break;
  case AST_SET_BOX:
  case AST_SET: operand_deliver(e, node, compile_assignment(e, t), dst); break;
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
  case AST_RETURN: /* What can change is in a box, so a frame's own return is its first
                      continuation. */
    if (e->function->parent) {
      compile_term(e, t->kid[0], RETURNED);
    } else {
      emit(e, node, OP_unbound, 0, 0, 0);
    }
    break;
  case AST_THROW: emit(e, node, OP_throw, 0, operand_evaluate(e, t->kid[0]), 0); break;
  case AST_TRY: compile_try(e, t, dst); break;
  case AST_MIN:
  case AST_MAX:
  case AST_IS_INT:
  case AST_IS_BOOLEAN:
  case AST_IS_TUPLE:
  case AST_IS_LIST:
  case AST_IS_FUNCTION:
  case AST_PRIM:
    compile_gathered(e, t, OP_operate, 0, dst);
    break;
    AST_PARTS(AST_CASE)
    AST_WRITTEN(AST_CASE)
    UNREACHABLE();
  }
}

void compile_term(emitter *e, const term *t, uint32_t dst) {
  uint32_t top = e->top;
  compile_node(e, t, dst);
  e->top = top;
}

static void compile_function(emitter *e, function *f) {
  emit_function(e, f);
  for (uint32_t i = 0; i < f->capture_count; i++) f->captures[i]->slot = closure_first_slot(f) + i;
  if (f->memo) emit(e, f->node, OP_memo_lookup, 0, 0, 0);
  for (uint32_t i = 0; i < f->arity; i++) variable_bind(e, f->node, &f->parameters[i], i);
  compile_term(e, f->body, RETURNED);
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
  function *main = resolve_program(j->run, lower_tree(j->run, j->root));
  emit_open(&e, j->run, j->out);
  for (function *f = main; f; f = f->next) compile_function(&e, f);
  emit_link(&e, main);
}

static void try_to_compile(void *context) {
  job *j = context;
  j->succeeded = failure_try(&j->run->failure, compile_all, j);
}

bool compile_program(run *r, const ast *root, program *out) {
  job j = {r, root, out, false};
  void (*poll)(run *) = r->options.poll;
  /* The host must not be called from deep_call's thread. The run has no block of the host's yet. */
  r->options.poll = NULL;
  r->memory.is_away = !deep_is_in_place(root->depth);
  if (!deep_call(root->depth, try_to_compile, &j)) failure_set_no_memory(&r->failure);
  r->memory.is_away = false;
  r->options.poll = poll;
  return j.succeeded;
}
