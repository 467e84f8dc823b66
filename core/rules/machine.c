/* A run of the rule machine, and σ ⊢ e ⇒ v as the host's rules take part in it. */
#include "rules/frame.h"
#include "rules/prove.h"
#include "run/memo.h"

static void visit_machine(heap *h, void *context) {
  machine *m = context;
  value *roots[] = {&m->env,  &m->value,  &m->note,  &m->next,       &m->resumed,
                    &m->held, &m->reason, &m->store, &m->destination};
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

void machine_set_operands(machine *m, const value *values, size_t count) {
  m->operand =
      memory_grow(&m->run->memory, m->operand, &m->operand_capacity, count + 1, sizeof(value));
  m->operand_count = count;
  value_copy(m->operand, values, count);
}

/* What a derivation is told. */

void machine_tell(machine *m, const rules_event *event) {
  if (!m->options.observe(m->run, event)) m->reporting = false;
}

uint64_t machine_number(machine *m) {
  if (m->reporting) return ++m->judgements;
  if (m->cut_untold) machine_tell(m, &(rules_event){.kind = RULES_CUT});
  m->cut_untold = false;
  return 0;
}

void machine_report_end(machine *m, uint64_t id, value v) {
  machine_tell(m, &(rules_event){RULES_END, id, .values = &v, .count = 1});
  m->cut_untold = !m->reporting;
}

/* The host's rules see only σ, e and v. They leave the store and any other thread to the machine,
 * which so passes those along from left to right. */

static uint32_t thread_count(const machine *m) {
  return m->book->judgements[0].takes - EVALUATION_THREADS;
}

static void pass(machine *m, value first, value second) {
  m->passed[0] = first;
  m->passed[1] = second;
  m->passed[EVALUATION_STORE] = m->store;
  value_copy(m->passed + EVALUATION_THREADS, m->threads, thread_count(m));
  m->passed_count = m->book->judgements[0].takes;
  m->value = m->env = m->note = VALUE_NONE;
  m->operand_count = 0;
  m->node = NULL;
}

static void take_threads(machine *m, bool fits) {
  if (!fits || !machine_return_to(m, m->passed[EVALUATION_STORE])) {
    failure_raise(&m->run->failure, FAILURE_STUCK, "a rule gave no environment, value or store");
  }
  value_copy(m->threads, m->passed + EVALUATION_THREADS, thread_count(m));
}

/* A stale store in a register would keep every later change alive. */
static void leave_text(machine *m) {
  for (uint32_t i = 0; m->book->rewinds && i < m->book->register_count; i++) m->reg[i] = VALUE_NONE;
  m->passed_count = 0;
  m->pc = NULL;
}

static const ast *node_for(machine *m, value e) {
  const ast *node = term_is_written(e) ? term_origin(e) : m->options.node_of(m, e);
  if (!ast_is_expression(node)) {
    failure_raise(&m->run->failure, FAILURE_STUCK, "a rule gave no expression");
  }
  return node;
}

void machine_report_start(machine *m) {
  uint64_t id = machine_number(m);
  if (!id) {
    frame_hand_over(m->next);
    return;
  }
  take_threads(m, machine_is_env(m->passed[EVALUATION_ENV]));
  const ast *e = node_for(m, m->passed[EVALUATION_EXPRESSION]);
  frame_push(m, e, STAGE_REPORT, value_of_index(id), 0);
  machine_report(m,
                 (rules_event){RULES_BEGIN, id, rules_scope(m->passed[EVALUATION_ENV]), .node = e});
}

void machine_pass_premise(machine *m, const ast *e) {
  value term = term_of_node(m, e);
  pass(m, m->env, term);
}

void machine_prove(machine *m, const ast *e) {
  machine_pass_premise(m, e);
  prove_start(m, 0, true);
}

void machine_offer(machine *m) {
  take_threads(m, machine_is_env(m->passed[EVALUATION_ENV]));
  const ast *e = node_for(m, m->passed[EVALUATION_EXPRESSION]);
  while (e->kind == AST_SUGAR && !e->hides) {
    e = e->kid[0];
    value meaning = term_of_node(m, e);
    if (term_class(meaning) == term_class(m->passed[EVALUATION_EXPRESSION])) continue;
    m->passed[EVALUATION_EXPRESSION] = meaning; /* it shares its judgement with the sugar */
    prove_enter(m, 0);
    return;
  }
  m->env = m->passed[EVALUATION_ENV];
  leave_text(m);
  m->node = m->latest = e;
  m->has_waited = false;
  if (e->kind == AST_SUGAR) { /* its one premise, which derivations hide, is what it means */
    machine_prove(m, e->kid[0]);
  } else if (e->kind != AST_RULED) {
    failure_raise(&m->run->failure, FAILURE_STUCK, "no rule applies to a %s", ast_kind_text(e));
  }
}

value machine_wait(machine *m, value note) {
  value *frame = frame_push(m, m->node, STAGE_HOST, note, 0);
  frame[FRAME_ENV] = m->env;
  frame[FRAME_COUNTS] += ONE_MORE_HOST;
  return m->next;
}

uint32_t machine_host_depth(const machine *m) {
  return m->next == VALUE_NONE ? 0 : (uint32_t)(value_slots(m->next)[FRAME_COUNTS] / ONE_MORE_HOST);
}

void machine_conclude(machine *m, value v) {
  m->value = v;
  m->node = NULL;
  m->operand_count = 0;
}

bool machine_take_value(machine *m) {
  bool fits = m->book->inherits && m->passed_count == m->book->judgements[0].gives;
  if (fits && m->passed[EVALUATION_OUTCOME] != VALUE_UNIT) return false;
  value v = fits ? term_unwrapped(m->passed[EVALUATION_VALUE]) : VALUE_NONE;
  take_threads(m, v != VALUE_NONE);
  leave_text(m);
  machine_conclude(m, v);
  return true;
}

/* Gives `value` to the top frame of the continuation. */
static void go_on(machine *m) {
  uint32_t stage = frame_stage(m->next);
  if (stage == STAGE_RULE || stage == STAGE_PROVED) {
    pass(m, VALUE_UNIT, m->value);
    prove_return(m, VALUE_NONE);
    return;
  }
  const value *frame = value_slots(m->next);
  m->resumed = stage == STAGE_HOST ? m->next : VALUE_NONE;
  m->latest = value_pointer(frame[FRAME_NODE]);
  m->env = frame[FRAME_ENV];
  m->note = frame[FRAME_VALUES];
  m->next = frame[FRAME_NEXT];
  if (stage == STAGE_REPORT) {
    machine_report_end(m, value_index(m->note), m->value);
  } else if (stage == STAGE_RECORD) {
    memo_record(m->run, &m->env, &m->note, &m->value);
    if (integer_is(m->value)) machine_where(m, "recorded in the memo table", VALUE_NONE);
  } else {
    m->node = m->latest;
    m->has_waited = true;
  }
}

/* A run. */

typedef struct {
  machine *machine;
  const ast *root;
} job;

/* Λ takes the functions of a Prog, and its expression is the program. */
static const ast *define_functions(machine *m, const ast *root) {
  m->prog = ast_meaning(root);
  if (m->prog->kind != AST_PROG || !m->book->inherits) return root;
  for (uint32_t i = 1; i < m->prog->count; i++) {
    const ast *def = ast_kid(m->prog, i);
    table_entry_for(&m->run->memory, &m->functions, def, def->hash, ast_same_name)->count = i;
  }
  machine_report(m, (rules_event){RULES_DEFINE, .node = m->prog});
  return m->prog->kid[0];
}

static void derive(void *context) {
  const job *j = context;
  machine *m = j->machine;
  prove_open(m, define_functions(m, j->root));
  for (;;) {
    if (m->pc) {
      prove_run(m);
    } else if (m->node) {
      m->options.host_rule(m);
    } else if (m->next != VALUE_NONE) {
      run_tick(m->run, 1);
      go_on(m);
    } else {
      return;
    }
  }
}

/* Tells the run's failure where it happened and which calls were pending. */
static void explain(const machine *m) {
  failure *f = &m->run->failure;
  run_fail_at(m->run, m->latest && m->book->inherits ? ast_meaning(m->latest) : m->latest);
  /* Where all rules are text, any judgement may be the one that recurses. */
  f->more_calls = f->kind == FAILURE_MEMORY_LIMIT && (m->book->backtracks || !m->book->inherits);
  if (m->run->heap.collecting) return;
  for (value frame = m->next; frame != VALUE_NONE; frame = value_slots(frame)[FRAME_NEXT]) {
    const ast *call = value_pointer(value_slots(frame)[FRAME_CALL]);
    if (call && !failure_add_call(f, call)) return;
  }
  if (m->first_call) failure_add_call(f, m->first_call);
}

bool rules_evaluate(machine *m, run *r, const ast *root, const rules_options *options,
                    value *result) {
  *m = (machine){.run = r, .options = *options, .book = options->book, .latest = root};
  m->reporting = options->observe != NULL;
  m->options.addressed |= root->assigns;
  m->env = m->value = m->note = m->next = m->resumed = m->held = VALUE_NONE;
  m->reason = m->store = m->destination = VALUE_NONE;
  for (size_t i = 0; i < RULEBOOK_MAX_FIELDS; i++) m->threads[i] = m->passed[i] = VALUE_NONE;
  r->heap.visit_roots = visit_machine;
  r->heap.context = m;
  bool succeeded = failure_try(&r->failure, derive, &(job){m, root});
  if (!succeeded) explain(m);
  run_finish(r, succeeded, 0);
  *result = m->value;
  return succeeded;
}
