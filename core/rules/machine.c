#include "rules/machine.h"

#include <string.h>

#include "run/memo.h"
#include "run/operator.h"

enum { BINDING_NAME, BINDING_ID, BINDING_VALUE, BINDING_OUTER, BINDING_SIZE };
enum { CLOSURE_NODE, CLOSURE_MEMO = MEMO_CLOSURE_SLOT, CLOSURE_ENV, CLOSURE_SIZE };
enum { BOX_CONTENTS, BOX_ADDRESS, BOX_SIZE };

/* A frame is a judgement that waits for a premise: STAGE is its `proved`, and CALL is the first
 * call made on the way to that premise's value. Two stages mark other kinds of frame. */
enum { FRAME_NODE, FRAME_CALL, FRAME_STAGE, FRAME_ENV, FRAME_VALUES, FRAME_NEXT, FRAME_SIZE };
#define STAGE_REPORT UINT64_MAX       /* report the end of judgement VALUES */
#define STAGE_RECORD (UINT64_MAX - 1) /* record the result for closure ENV and argument VALUES */

static value *slots(value v) {
  return value_object(v)->slot;
}

static void visit_machine(heap *h, void *context) {
  machine *m = context;
  value *roots[] = {&m->env, &m->value, &m->earlier, &m->next, &m->held};
  for (size_t i = 0; i < sizeof roots / sizeof *roots; i++) heap_visit(h, roots[i], 1);
  if (m->operand) heap_visit(h, m->operand, m->operand_count);
}

/* Allocates, and keeps `*v` valid meanwhile. */
static value *allocate(machine *m, object_type type, size_t count, value *v, value *made) {
  heap *h = &m->run->heap;
  object *o = heap_try_new(h, type, count);
  if (!o) {
    h->held[0] = v ? *v : VALUE_NONE;
    o = heap_new(h, type, count);
    if (v) *v = h->held[0];
    h->held[0] = VALUE_NONE;
  }
  *made = value_of(o);
  return o->slot;
}

static void report(machine *m, rules_event event) {
  if (!m->reporting && event.kind != RULES_END) return;
  if (!m->options.observe(m->run, &event)) m->reporting = false;
}

static uint64_t scope_id(value env) {
  return env == MACHINE_EMPTY_ENV ? 0 : slots(env)[BINDING_ID];
}

/* Judgements. */

/* The new frame's VALUES is `values`, and its ENV is left empty. */
static value *push_frame(machine *m, uint64_t stage, value values) {
  value made;
  value *frame = allocate(m, OBJECT_FRAME, FRAME_SIZE, &values, &made);
  frame[FRAME_NODE] = value_of(m->node);
  frame[FRAME_CALL] = 0;
  frame[FRAME_STAGE] = stage;
  frame[FRAME_ENV] = VALUE_NONE;
  frame[FRAME_VALUES] = values;
  frame[FRAME_NEXT] = m->next;
  m->next = made;
  return frame;
}

void machine_last_premise(machine *m, const ast *e) {
  m->node = m->latest = e;
  m->proved = 0;
  m->operand_count = 0;
  m->value = m->earlier = VALUE_NONE;
  if (!m->reporting) return;
  push_frame(m, STAGE_REPORT, value_of_index(++m->judgements));
  report(m, (rules_event){RULES_BEGIN, m->judgements, scope_id(m->env), e, VALUE_NONE});
}

/* One value is kept as it is, and more as a chain of pairs with the latest outermost. */
static value *wait_for_premise(machine *m) {
  value values = m->value;
  if (m->proved > 1) {
    value *pair = allocate(m, OBJECT_TUPLE, 2, NULL, &values);
    pair[0] = m->value;
    pair[1] = m->earlier;
  }
  return push_frame(m, m->proved, values);
}

void machine_premise(machine *m, const ast *e) {
  value *frame = wait_for_premise(m);
  frame[FRAME_ENV] = m->env;
  machine_last_premise(m, e);
}

void machine_conclude(machine *m, value v) {
  m->value = v;
  m->node = NULL;
  m->operand_count = 0;
}

void machine_gather(machine *m) {
  m->operand =
      memory_grow(&m->run->memory, m->operand, &m->operand_capacity, m->proved + 1, sizeof(value));
  m->operand_count = m->proved;
  if (m->proved > 0) m->operand[m->proved - 1] = m->value;
  value rest = m->earlier;
  for (uint32_t i = m->proved; i > 2; i--, rest = slots(rest)[1])
    m->operand[i - 2] = slots(rest)[0];
  if (m->proved > 1) m->operand[0] = rest;
}

bool machine_operands(machine *m) {
  if (m->proved == m->node->count) {
    machine_gather(m);
    return true;
  }
  /* After the last operand σ is not needed, and deep recursion should not keep it alive. */
  value *frame = wait_for_premise(m);
  if (m->proved + 1 < m->node->count) frame[FRAME_ENV] = m->env;
  const ast *kid = m->node->kid[m->proved];
  machine_last_premise(m, kid->kind == AST_FIELD ? kid->kid[0] : kid);
  return false;
}

/* Takes the top frame off, with its ENV in `env` and its VALUES in `earlier`. Returns its stage. */
static uint64_t pop_frame(machine *m) {
  const value *frame = slots(m->next);
  m->latest = value_pointer(frame[FRAME_NODE]);
  m->env = frame[FRAME_ENV];
  m->earlier = frame[FRAME_VALUES];
  m->next = frame[FRAME_NEXT];
  return frame[FRAME_STAGE];
}

bool machine_continue(machine *m) {
  if (m->next == VALUE_NONE) return false;
  uint64_t stage = pop_frame(m);
  if (stage == STAGE_REPORT) {
    report(m, (rules_event){RULES_END, value_index(m->earlier), .value = m->value});
  } else if (stage == STAGE_RECORD) {
    memo_record(m->run, &m->env, &m->earlier, &m->value);
    if (integer_is(m->value)) report(m, (rules_event){RULES_RECORD, .value = m->value});
  } else {
    m->node = m->latest;
    m->proved = (uint32_t)stage + 1;
  }
  return true;
}

void machine_open(machine *m, run *r, const rules_options *options, const ast *root) {
  *m = (machine){.run = r, .options = *options, .reporting = options->observe != NULL};
  m->env = m->value = m->earlier = m->next = m->held = VALUE_NONE;
  r->heap.visit_roots = visit_machine;
  r->heap.context = m;
  for (uint32_t i = 1; root->kind == AST_PROG && i < root->count; i++) {
    const ast *def = root->kid[i];
    table_entry_for(&r->memory, &m->functions, def, def->hash, ast_same_name)->count = i;
  }
  m->prog = root;
  machine_last_premise(m, root->kind == AST_PROG ? root->kid[0] : root);
}

void machine_explain(const machine *m) {
  failure *f = &m->run->failure;
  f->node = m->latest;
  if (m->run->heap.collecting) return;
  for (value frame = m->next; frame != VALUE_NONE; frame = slots(frame)[FRAME_NEXT]) {
    const ast *call = value_pointer(slots(frame)[FRAME_CALL]);
    if (call && !failure_add_call(f, call)) return;
  }
  if (m->first_call) failure_add_call(f, m->first_call);
}

/* Environments. */

static void extend(machine *m, const ast *named, value v) {
  value made;
  value *binding = allocate(m, OBJECT_BINDING, BINDING_SIZE, &v, &made);
  binding[BINDING_NAME] = value_of(named);
  binding[BINDING_ID] = ++m->scopes;
  binding[BINDING_VALUE] = v;
  binding[BINDING_OUTER] = m->env;
  m->env = made;
}

static void report_binding(machine *m, const value *binding) {
  report(m, (rules_event){RULES_BIND, binding[BINDING_ID], scope_id(binding[BINDING_OUTER]),
                          value_pointer(binding[BINDING_NAME]), binding[BINDING_VALUE]});
}

void machine_bind(machine *m, const ast *named, value v) {
  extend(m, named, v);
  report_binding(m, slots(m->env));
}

void machine_bind_recursive(machine *m, const ast *group) {
  for (uint32_t i = 1; i < group->count; i++) extend(m, group->kid[i], VALUE_NONE);
  m->held = m->env;
  for (uint32_t i = group->count - 1; i > 0; i--) {
    value closure = machine_closure(m, group->kid[i]);
    slots(m->held)[BINDING_VALUE] = closure;
    report_binding(m, slots(m->held));
    m->held = slots(m->held)[BINDING_OUTER];
  }
  m->held = VALUE_NONE;
}

/* A function whose body has a Return binds its continuation to no name at all. */
static bool binds(const ast *binder, const ast *wanted) {
  if (wanted->kind == AST_RETURN) return binder == NULL;
  return binder && ast_same_name(binder, wanted);
}

value machine_lookup(machine *m, const ast *named) {
  size_t passed = 0;
  for (value env = m->env; env != MACHINE_EMPTY_ENV; env = slots(env)[BINDING_OUTER], passed++) {
    if (!binds(value_pointer(slots(env)[BINDING_NAME]), named)) continue;
    run_tick(m->run, passed);
    return slots(env)[BINDING_VALUE];
  }
  operator_unbound(m->run, named);
}

const ast *machine_function(machine *m, const ast *call) {
  size_t i =
      table_entry_for(&m->run->memory, &m->functions, call, call->hash, ast_same_name)->count;
  if (!i) operator_unbound(m->run, call);
  return m->prog->kid[i];
}

value machine_closure(machine *m, const ast *function) {
  value made;
  value *closure = allocate(m, OBJECT_CLOSURE, CLOSURE_SIZE, NULL, &made);
  closure[CLOSURE_NODE] = value_of(function);
  closure[CLOSURE_MEMO] = VALUE_NONE;
  closure[CLOSURE_ENV] = m->env;
  return made;
}

const ast *rules_closure_node(value closure) {
  return value_pointer(slots(closure)[CLOSURE_NODE]);
}

uint64_t rules_closure_scope(value closure) {
  return scope_id(slots(closure)[CLOSURE_ENV]);
}

/* The store. */

value machine_allocate(machine *m, value v) {
  value made;
  allocate(m, OBJECT_BOX, BOX_SIZE, &v, &made)[BOX_ADDRESS] = value_of_index(++m->addresses);
  machine_write(m, value_object(made), v);
  return made;
}

void machine_write(machine *m, object *address, value v) {
  address->slot[BOX_CONTENTS] = v;
  report(m, (rules_event){RULES_STORE, rules_address(value_of(address)), .value = v});
}

uint64_t rules_address(value box) {
  return value_index(slots(box)[BOX_ADDRESS]);
}

/* Calls and jumps. */

static void note_call(machine *m) {
  if (m->node->kind != AST_FCALL && m->node->kid[0]->kind == AST_FUN) return; /* just a binding */
  if (m->next == VALUE_NONE) {
    if (!m->first_call) m->first_call = m->node;
  } else if (!slots(m->next)[FRAME_CALL]) {
    slots(m->next)[FRAME_CALL] = value_of(m->node);
  }
}

/* Returns what a memoized closure has in its table. If nothing, the result will be recorded. */
static value recall(machine *m, const ast *function) {
  bool memoized = function->kind == AST_MEMO_DEF && function->count == 2 && m->run->options.memo;
  if (!memoized || !integer_is(m->operand[1])) return VALUE_NONE;
  value known = memo_lookup(m->run, m->operand[0], m->operand[1]);
  if (known == VALUE_NONE) {
    value *frame = push_frame(m, STAGE_RECORD, m->operand[1]);
    frame[FRAME_ENV] = m->operand[0];
  }
  return known;
}

void machine_enter(machine *m, const ast *function, size_t first) {
  const ast *body = function->kid[0];
  operator_check_arity(m->run, function->count - 1, m->operand_count - first);
  run_step(m->run);
  note_call(m);
  m->held = recall(m, function);
  for (uint32_t i = 1; i < function->count; i++) {
    machine_bind(m, function->kid[i], m->operand[first + i - 1]);
  }
  if (body->returns) machine_bind(m, NULL, machine_capture(m));
  machine_last_premise(m, body);
  if (m->held == VALUE_NONE) return;
  report(m, (rules_event){RULES_REMEMBER, .value = m->held});
  machine_conclude(m, m->held);
  m->held = VALUE_NONE;
}

void machine_apply(machine *m) {
  value callee = m->operand[0];
  operator_check_callable(m->run, callee);
  if (value_is(callee, OBJECT_CLOSURE)) {
    m->env = slots(callee)[CLOSURE_ENV];
    machine_enter(m, rules_closure_node(callee), 1);
    return;
  }
  operator_check_arity(m->run, 1, m->operand_count - 1);
  run_step(m->run);
  machine_jump(m, callee, m->operand[1]);
}

value machine_capture(machine *m) {
  value made;
  value *continuation = allocate(m, OBJECT_CONTINUATION, 1, NULL, &made);
  continuation[0] = m->next;
  return made;
}

/* The judgement that a value passed to these frames concludes, or 0 if it was not reported. */
static uint64_t judgement_of(value frame) {
  if (frame != VALUE_NONE && slots(frame)[FRAME_STAGE] == STAGE_RECORD) {
    frame = slots(frame)[FRAME_NEXT];
  }
  if (frame == VALUE_NONE || slots(frame)[FRAME_STAGE] != STAGE_REPORT) return 0;
  return value_index(slots(frame)[FRAME_VALUES]);
}

uint64_t rules_continuation_judgement(value continuation) {
  return judgement_of(slots(continuation)[0]);
}

void machine_jump(machine *m, value continuation, value v) {
  m->next = slots(continuation)[0];
  machine_conclude(m, v);
  report(m, (rules_event){RULES_JUMP, judgement_of(m->next), .value = v});
}

static bool is_handler(const value *frame) {
  const ast *node = value_pointer(frame[FRAME_NODE]);
  return frame[FRAME_STAGE] == 0 && node->kind == AST_TRY;
}

void machine_throw(machine *m, value v) {
  value frame = m->next;
  while (frame != VALUE_NONE && !is_handler(slots(frame))) frame = slots(frame)[FRAME_NEXT];
  if (frame == VALUE_NONE) {
    failure_blame(&m->run->failure, FAILURE_UNCAUGHT_EXCEPTION, v, FAILURE_NO_OPERAND);
  }
  m->next = frame;
  pop_frame(m);
  m->node = m->latest;
  m->proved = 2;
  m->value = v;
  report(m, (rules_event){RULES_CATCH, judgement_of(m->next), .value = v});
}
