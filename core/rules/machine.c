/* Judgements and their continuation. */
#include "rules/machine.h"

#include "rules/frame.h"
#include "rules/prove.h"
#include "run/memo.h"
#include "run/operator.h"

uint32_t machine_host_depth(const machine *m) {
  return m->next == VALUE_NONE ? 0 : (uint32_t)(value_slots(m->next)[FRAME_COUNTS] / ONE_MORE_HOST);
}

static void visit_machine(heap *h, void *context) {
  machine *m = context;
  value *roots[] = {&m->env,     &m->value, &m->earlier, &m->next,
                    &m->resumed, &m->held,  &m->reason,  &m->store};
  for (size_t i = 0; i < sizeof roots / sizeof *roots; i++) heap_visit(h, roots[i], 1);
  if (m->operand) heap_visit(h, m->operand, m->operand_count);
  if (!m->reg) return;
  heap_visit(h, m->reg, m->book->register_count);
  heap_visit(h, m->passed, m->passed_count);
  for (uint32_t i = m->passed_count; i < RULEBOOK_MAX_FIELDS; i++) m->passed[i] = VALUE_NONE;
  heap_visit(h, m->threads, RULEBOOK_MAX_FIELDS);
}

value *machine_new(machine *m, object_type type, size_t count, value *v, value *made) {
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

static value *push_frame(machine *m, uint32_t stage, value values) {
  return frame_push(m, m->node, stage, values, 0);
}

/* Sugar without a rule of its own shares its judgement with what it means. */
static void begin(machine *m, const ast *written, uint32_t place) {
  if (UNLIKELY(m->book)) {
    if (inherit_recall(m, written)) return;
    m->offered = written;
  }
  const ast *e = written;
  while (e->kind == AST_SUGAR && !e->hides) e = e->kid[0];
  m->node = m->latest = e;
  m->proved = 0;
  m->operand_count = 0;
  m->value = m->earlier = VALUE_NONE;
  uint64_t id = m->options.observe ? machine_number(m) : 0;
  if (!id && m->options.observe) frame_hand_over(m->next);
  if (!id) return;
  push_frame(m, STAGE_REPORT, value_of_index(id));
  machine_report(m, (rules_event){RULES_BEGIN, id, rules_scope(m->env), written, .place = place});
}

void machine_prove(machine *m, const ast *e) {
  begin(m, e, RULES_NO_PLACE);
}

void machine_last_premise(machine *m, uint32_t i) {
  begin(m, ast_operand(m->node, i), i);
}

/* One value is kept as it is, and more as a chain of pairs with the latest outermost. */
static value *wait_for_premise(machine *m) {
  value values = m->value;
  if (m->proved > 1) {
    value *pair = machine_new(m, OBJECT_TUPLE, 2, NULL, &values);
    pair[0] = m->value;
    pair[1] = m->earlier;
  }
  return push_frame(m, m->proved, values);
}

void machine_premise(machine *m, uint32_t i) {
  value *frame = wait_for_premise(m);
  frame[FRAME_ENV] = m->env;
  machine_last_premise(m, i);
}

value machine_wait(machine *m, value note) {
  value *frame = push_frame(m, 0, note);
  frame[FRAME_ENV] = m->env;
  frame[FRAME_COUNTS] += ONE_MORE_HOST;
  return m->next;
}

void machine_conclude(machine *m, value v) {
  m->value = v;
  m->node = NULL;
  m->operand_count = 0;
}

void machine_reserve_operands(machine *m, size_t count) {
  m->operand =
      memory_grow(&m->run->memory, m->operand, &m->operand_capacity, count + 1, sizeof(value));
  m->operand_count = count;
}

void machine_set_operands(machine *m, const value *values, size_t count) {
  machine_reserve_operands(m, count);
  value_copy(m->operand, values, count);
}

void machine_gather(machine *m) {
  machine_reserve_operands(m, m->proved);
  if (m->proved > 0) m->operand[m->proved - 1] = m->value;
  value rest = m->earlier;
  for (uint32_t i = m->proved; i > 2; i--, rest = value_slots(rest)[1])
    m->operand[i - 2] = value_slots(rest)[0];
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
  machine_last_premise(m, m->proved);
  return false;
}

/* Takes the top frame off, with its ENV in `env` and its VALUES in `earlier`. */
static void pop_frame(machine *m) {
  const value *frame = value_slots(m->next);
  m->latest = value_pointer(frame[FRAME_NODE]);
  m->resumed = m->latest->kind == AST_RULED ? m->next : VALUE_NONE;
  m->env = frame[FRAME_ENV];
  m->earlier = frame[FRAME_VALUES];
  m->next = frame[FRAME_NEXT];
}

bool machine_continue(machine *m) {
  if (m->next == VALUE_NONE) return false;
  uint32_t stage = frame_stage(m->next);
  if (stage == STAGE_RULE || stage == STAGE_PROVED) {
    inherit_pass_value(m);
    prove_return(m, VALUE_NONE);
    return true;
  }
  pop_frame(m);
  if (stage == STAGE_REPORT) {
    machine_report_end(m, value_index(m->earlier), m->value);
  } else if (stage == STAGE_RECORD) {
    memo_record(m->run, &m->env, &m->earlier, &m->value);
    if (integer_is(m->value)) {
      machine_report(m, (rules_event){RULES_WHERE, .text = "recorded in the memo table"});
    }
  } else if (stage == STAGE_KEEP) {
    machine_store(m, m->earlier, m->value);
  } else if (stage == STAGE_FORCE) {
    m->node = m->latest;
    machine_force(m);
  } else if (stage != STAGE_INHERITED) {
    m->node = m->latest;
    m->proved = stage + 1;
  }
  return true;
}

void machine_open(machine *m, run *r, const rules_options *options, const ast *root) {
  *m = (machine){.run = r, .options = *options, .book = options->book};
  m->reporting = options->observe != NULL;
  m->reason = m->store = VALUE_NONE;
  for (size_t i = 0; m->book && i < RULEBOOK_MAX_FIELDS; i++)
    m->threads[i] = m->passed[i] = VALUE_NONE;
  m->options.addressed |= root->assigns;
  m->value = m->earlier = m->next = m->resumed = m->held = VALUE_NONE;
  m->env = VALUE_EMPTY_ENV;
  r->heap.visit_roots = visit_machine;
  r->heap.context = m;
  m->prog = ast_meaning(root);
  if (m->prog->kind == AST_PROG && (!m->book || m->book->inherits)) {
    for (uint32_t i = 1; i < m->prog->count; i++) {
      const ast *def = ast_kid(m->prog, i);
      table_entry_for(&r->memory, &m->functions, def, def->hash, ast_same_name)->count = i;
    }
    machine_report(m, (rules_event){RULES_DEFINE, .node = m->prog});
    root = m->prog->kid[0];
  }
  if (m->book) {
    prove_open(m, root);
  } else {
    machine_prove(m, root);
  }
}

void machine_explain(const machine *m) {
  failure *f = &m->run->failure;
  run_fail_at(m->run, m->latest);
  if (m->run->heap.collecting) return;
  for (value frame = m->next; frame != VALUE_NONE; frame = value_slots(frame)[FRAME_NEXT]) {
    const ast *call = value_pointer(value_slots(frame)[FRAME_CALL]);
    if (call && !failure_add_call(f, call)) return;
  }
  if (m->first_call) failure_add_call(f, m->first_call);
}

/* Calls. */

void machine_note_call(machine *m) {
  bool applies = m->node->kind != AST_FCALL && m->node->count > 0;
  if (applies && ast_callee(m->node)->kind == AST_FUN) return; /* just a binding */
  if (m->next == VALUE_NONE) {
    if (!m->first_call) m->first_call = m->node;
  } else if (!value_slots(m->next)[FRAME_CALL]) {
    value_slots(m->next)[FRAME_CALL] = value_of(m->node);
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

/* Concludes the judgement on a function's body with the value in `held`, from its memo table. */
static void remember(machine *m, const ast *parameter) {
  value entry[] = {machine_find(m, m->env, parameter), m->held};
  machine_report(m, (rules_event){.kind = RULES_REMEMBER});
  machine_name(m, RULE_MEMO);
  machine_report(m, (rules_event){RULES_WHERE, .text = "$1 ↦ $2 is in the memo table",
                                  .values = entry, .count = 2});
  machine_conclude(m, m->held);
  m->held = VALUE_NONE;
}

void machine_enter(machine *m, const ast *function, size_t first) {
  const ast *body = function->kid[0];
  operator_check_arity(m->run, function->count - 1, m->operand_count - first);
  run_step(m->run);
  machine_note_call(m);
  m->held = recall(m, function);
  for (uint32_t i = 1; i < function->count; i++) {
    machine_bind(m, function->kid[i], m->operand[first + i - 1]);
  }
  if (body->returns) machine_bind(m, NULL, machine_capture(m));
  machine_prove(m, body);
  if (m->held != VALUE_NONE && m->node) remember(m, function->kid[1]);
}

void machine_apply(machine *m) {
  value callee = m->operand[0];
  operator_check_callable(m->run, callee);
  if (value_is(callee, OBJECT_CLOSURE)) {
    if (inherit_refuse(m, RULE_APPLY)) return;
    m->env = rules_closure_env(callee);
    machine_enter(m, rules_closure_node(callee), 1);
    return;
  }
  if (value_is(callee, OBJECT_CONSTRUCTOR)) {
    machine_name(m, RULE_CONSTRUCT);
    machine_conclude(m, operator_construct(m->run, callee, m->operand + 1, m->operand_count - 1));
    return;
  }
  operator_check_arity(m->run, 1, m->operand_count - 1);
  run_step(m->run);
  machine_name(m, RULE_RESUME);
  machine_jump(m, callee, m->operand[1]);
}

/* Suspensions. */

/* Calls the suspension in `value`. Its result goes to a frame of this stage. */
static void resume_suspension(machine *m, uint32_t stage, value note) {
  push_frame(m, stage, note)[FRAME_ENV] = VALUE_EMPTY_ENV;
  machine_set_operands(m, &m->value, 1);
  machine_apply(m);
}

void machine_run_lazy(machine *m, value address) {
  m->value = value_slots(address)[0];
  resume_suspension(m, STAGE_KEEP, address);
}

/*  v is no suspension      σ ⊢ e ⇒ v    v ⇓ v′
 * ────────────────────    ─────────────────────
 *  v ⇓ v                   ⟨⟨e, σ⟩⟩ ⇓ v′ */
void machine_force(machine *m) {
  uint64_t id = m->options.observe ? machine_number(m) : 0;
  if (id) {
    push_frame(m, STAGE_REPORT, value_of_index(id));
    machine_report(m, (rules_event){RULES_CLAIM, id, rules_scope(m->env), .text = "⇓",
                                    .values = &m->value, .count = 1});
  }
  if (value_is_suspension(m->value)) {
    machine_name(m, RULE_STRICT_EXPR);
    resume_suspension(m, STAGE_FORCE, VALUE_NONE);
    return;
  }
  rules_name rule = RULE_STRICT;
  if (integer_is(m->value)) rule = RULE_STRICT_NUM;
  if (value_is(m->value, OBJECT_CLOSURE)) rule = RULE_STRICT_CLO;
  machine_name(m, rule);
  machine_conclude(m, m->value);
}

/* Jumps. */

value machine_capture(machine *m) {
  value made;
  value *continuation = machine_new(m, OBJECT_CONTINUATION, 1, NULL, &made);
  continuation[0] = m->next;
  return made;
}

/* The judgement that a value passed to these frames concludes, or 0 if it was not reported. */
static uint64_t judgement_of(value frame) {
  uint32_t stage = frame == VALUE_NONE ? 0 : frame_stage(frame);
  bool ends_call = stage == STAGE_RECORD || stage == STAGE_KEEP || stage == STAGE_FORCE ||
                   stage == STAGE_INHERITED;
  if (ends_call) frame = value_slots(frame)[FRAME_NEXT];
  if (frame != VALUE_NONE && frame_stage(frame) != STAGE_REPORT) {
    /* A rule of the host, or one in text, is waiting for the function that it applied. */
    const ast *waiting = value_pointer(value_slots(frame)[FRAME_NODE]);
    if (waiting->kind == AST_RULED || frame_stage(frame) == STAGE_RULE) {
      frame = value_slots(frame)[FRAME_NEXT];
    }
  }
  if (frame == VALUE_NONE || frame_stage(frame) != STAGE_REPORT) return 0;
  return value_index(value_slots(frame)[FRAME_VALUES]);
}

uint64_t rules_continuation_judgement(value continuation) {
  return judgement_of(value_slots(continuation)[0]);
}

void machine_jump(machine *m, value continuation, value v) {
  value both[] = {v, continuation};
  machine_report(m,
                 (rules_event){RULES_WHERE, .text = "passes $1 to $2", .values = both, .count = 2});
  m->next = value_slots(continuation)[0];
  machine_conclude(m, v);
  machine_report(m, (rules_event){RULES_JUMP, judgement_of(m->next), .values = &v, .count = 1});
}

static bool is_handler(value frame) {
  const ast *node = value_pointer(value_slots(frame)[FRAME_NODE]);
  return node->kind == AST_TRY && frame_stage(frame) == TRY_STARTING;
}

void machine_throw(machine *m, value v) {
  value frame = m->next;
  while (frame != VALUE_NONE && !is_handler(frame)) frame = value_slots(frame)[FRAME_NEXT];
  if (frame == VALUE_NONE) {
    failure_blame(&m->run->failure, FAILURE_UNCAUGHT_EXCEPTION, v, FAILURE_NO_OPERAND);
  }
  machine_where(m, "throws $1", v);
  m->next = frame;
  pop_frame(m);
  m->node = m->latest;
  m->proved = TRY_CAUGHT;
  m->value = v;
  machine_report(m, (rules_event){RULES_CATCH, judgement_of(m->next), .values = &v, .count = 1});
}
