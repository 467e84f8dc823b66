/* Rules in text: the loop over a rulebook's instructions, and the way into a premise and back. */
#include "rules/prove.h"

#include "rules/frame.h"

/* Stale registers are roots, so now and then they are cleared. */
enum { ENTRIES_PER_CLEARING = 256 };

static uint32_t position(const machine *m, const rulebook_instruction *in) {
  return (uint32_t)(in - m->book->code);
}

ALWAYS_INLINE value operand(const machine *m, const rulebook_instruction *in, uint32_t i) {
  return m->reg[in->first[i]];
}

ALWAYS_INLINE void gather(const machine *m, rulebook_numbers registers, value *into) {
  for (uint32_t i = 0; i < registers.count; i++) into[i] = m->reg[registers.at[i]];
}

/* Counts are mostly the same few, and a loop over them would be mispredicted. */
ALWAYS_INLINE void pass(machine *m, const rulebook_instruction *in) {
  for (uint32_t i = 0; i < RULEBOOK_FIRST; i++) m->passed[i] = operand(m, in, i);
  if (UNLIKELY(in->operands.count > RULEBOOK_FIRST)) gather(m, in->operands, m->passed);
  m->passed_count = in->operands.count;
}

ALWAYS_INLINE const rulebook_instruction *after(const machine *m, const rulebook_instruction *in) {
  return in->then[m->options.observe != NULL];
}

ALWAYS_INLINE void copy(value *to, const volatile value *from, uint32_t count) {
  if (count == RULEBOOK_FIRST) {
    to[0] = from[0], to[1] = from[1], to[2] = from[2];
    return;
  }
  for (uint32_t i = 0; i < count; i++) to[i] = from[i];
}

void rulebook_link(rulebook_instruction *code, uint32_t length) {
  for (uint32_t at = length; at-- > 0;) {
    rulebook_instruction *in = code + at;
    for (uint32_t i = 0; i < RULEBOOK_FIRST; i++) {
      in->first[i] = i < in->operands.count ? in->operands.at[i] : 0;
    }
    if (at + 1 == length) continue;
    const rulebook_instruction *next = in->then[0] = in->then[1] = in + 1;
    if (next->op == DO_TELL || (next->op == DO_MOVE && next->target == next->first[0])) {
      in->then[0] = next->then[0];
    } else if (next->op == DO_JUMP && next->is_free && !next->reach) {
      in->then[0] = code + next->otherwise;
    }
  }
}

static void tell(machine *m, rules_event_kind kind, uint64_t id, uint32_t at) {
  machine_tell(
      m, &(rules_event){kind, id, .place = at, .values = m->passed, .count = m->passed_count});
}

/* Past a derivation's cut, a judgement that it has is still told which rule it comes to. */
static void tell_of_rule(machine *m, const rulebook_instruction *in) {
  uint64_t id = frame_judgement(m->next);
  if (id || m->reporting) tell(m, RULES_TELL, id, position(m, in));
}

/* Failing. */

static bool is_firm(value reason) {
  return term_fields(reason)[REASON_IS_FIRM] == VALUE_TRUE;
}

static void note_reason(machine *m, const rulebook_instruction *in, uint32_t reach, bool firm) {
  uint32_t culprits = REASON_SHOWN + in->shown.count;
  value reason = term_blank(m, CLASS_REASON, culprits + in->culprits.count, false);
  value *fields = term_fields(reason);
  value_slots(reason)[TERM_ORIGIN] = value_of(m->latest);
  fields[REASON_AT] = value_of_index(position(m, in));
  fields[REASON_REACH] = value_of_index(reach);
  fields[REASON_IS_FIRM] = value_of_bool(firm);
  fields[REASON_CAUSE] = m->reason;
  gather(m, in->shown, fields + REASON_SHOWN);
  gather(m, in->culprits, fields + culprits);
  m->reg[REGISTER_REASON] = reason;
}

/* Keeps the reason if no rule has got as far. */
static void keep_reason(machine *m, const rulebook_instruction *in, value cause) {
  if (in->cause && term_is(m->reg[in->cause], CLASS_REASON)) cause = m->reg[in->cause];
  bool firm = cause == VALUE_NONE || is_firm(cause);
  uint32_t reach = firm ? in->reach : in->faint_reach;
  value best = m->reg[REGISTER_REASON];
  m->reason = cause;
  if (best == VALUE_NONE || reach > value_index(term_fields(best)[REASON_REACH])) {
    note_reason(m, in, reach, firm);
  }
  m->reason = VALUE_NONE;
}

/* Gives the instruction to go on with. */
ALWAYS_INLINE const rulebook_instruction *fail(machine *m, const rulebook_instruction *in,
                                               value cause) {
  if (in->reach) keep_reason(m, in, cause);
  return m->book->code + in->otherwise;
}

static void give_up(machine *m, const rulebook_instruction *in) {
  if (m->reg[REGISTER_REASON] == VALUE_NONE) note_reason(m, in, 0, false);
  value reason = m->reg[REGISTER_REASON];
  const rulebook_instruction *failed = prove_failed_at(m, reason);
  m->passed_count = 0;
  m->destination = VALUE_NONE;
  if (m->reporting) tell(m, RULES_CHOOSE, 0, position(m, failed));
  if (failed->passes_on) {
    m->passed_count = failed->shown.count;
    copy(m->passed, term_fields(reason) + REASON_SHOWN, m->passed_count);
  } else if (m->book->inherits && in->k == 0 && !m->book->backtracks) {
    prove_fail(m, reason); /* while the continuation still has the pending calls */
  }
  prove_return(m, failed->passes_on ? VALUE_NONE : reason);
}

static void offer(machine *m, const rulebook_instruction *in) {
  value reason = m->reg[REGISTER_REASON];
  if (reason != VALUE_NONE && prove_failed_at(m, reason)->passes_on) {
    give_up(m, in);
    return;
  }
  pass(m, in);
  if (m->options.observe) tell_of_rule(m, in);
  machine_offer(m);
}

/* Premises. */

static void tell_start(machine *m, uint32_t judgement) {
  uint64_t id = machine_number(m);
  if (!id) {
    frame_hand_over(m->next);
    return;
  }
  frame_push(m, m->latest, STAGE_PROVED, value_of_index(id), 0);
  tell(m, RULES_PROVE, id, judgement);
}

ALWAYS_INLINE void enter(machine *m, const rulebook_judgement *judgement) {
  if (UNLIKELY(m->keeps_stores || ++m->entries % ENTRIES_PER_CLEARING == 0)) {
    for (uint32_t i = 0; i < m->book->register_count; i++) m->reg[i] = VALUE_NONE;
    run_tick(m->run, m->keeps_stores ? 1 : ENTRIES_PER_CLEARING);
  }
  m->reg[REGISTER_PROVED] = m->reg[REGISTER_REASON] = VALUE_NONE;
  copy(m->reg + REGISTER_INPUTS, m->passed, judgement->takes);
  m->passed_count = 0;
  m->pc = m->book->code + judgement->entries.at[term_class(m->passed[judgement->subject])];
}

ALWAYS_INLINE void start(machine *m, uint32_t k, bool is_free) {
  const rulebook_judgement *judgement = &m->book->judgements[k];
  const ast *origin = term_origin(m->passed[judgement->subject]);
  if (origin) m->latest = origin;
  if (UNLIKELY(m->options.observe) && k == 0 && m->book->inherits) {
    machine_report_start(m);
  } else if (UNLIKELY(m->options.observe) && !judgement->is_silent) {
    tell_start(m, k);
  }
  if (!is_free) run_step(m->run);
  enter(m, judgement);
}

void prove_enter(machine *m, uint32_t judgement) {
  enter(m, &m->book->judgements[judgement]);
}

void prove_start(machine *m, uint32_t judgement, bool is_free) {
  start(m, judgement, is_free);
}

static value index_of(const machine *m, const rulebook_instruction *in) {
  return in->index ? m->reg[in->index] : value_of_index(0);
}

static void remember(machine *m, const rulebook_instruction *in, value reason) {
  uint32_t gives = in->gives;
  value made, *proved = machine_new(m, OBJECT_TUPLE, PROVED_VALUES + gives + in->operands.count,
                                    &reason, &made);
  proved[PROVED_EARLIER] = m->reg[REGISTER_PROVED];
  proved[PROVED_AT] = value_of_index(position(m, in));
  proved[PROVED_INDEX] = index_of(m, in);
  proved[PROVED_REASON] = reason;
  copy(proved + PROVED_VALUES, m->reg + in->target, gives);
  gather(m, in->operands, proved + PROVED_VALUES + gives);
  m->reg[REGISTER_PROVED] = made;
  if (m->book->judgements[in->k].is_silent) return;
  machine_report(m, (rules_event){RULES_KEEP, in->key, .scope = value_index(index_of(m, in))});
}

static bool is_about_same(const machine *m, const rulebook_instruction *in, const value *proved) {
  const rulebook_instruction *first = m->book->code + value_index(proved[PROVED_AT]);
  if (first->k != in->k) return false;
  if (first->key == in->key && proved[PROVED_INDEX] == index_of(m, in)) return true;
  bool is_same = first->rank != in->rank;
  for (uint32_t i = 0; is_same && i < in->operands.count; i++) {
    is_same = proved[PROVED_VALUES + in->gives + i] == m->reg[in->operands.at[i]];
  }
  return is_same;
}

/* Takes a premise's outcome from an earlier rule, if one has proved it. */
static bool recall(machine *m, const rulebook_instruction *in) {
  uint32_t gives = in->gives;
  for (value p = m->reg[REGISTER_PROVED]; p != VALUE_NONE; p = value_slots(p)[PROVED_EARLIER]) {
    const value *proved = value_slots(p);
    const rulebook_instruction *first = m->book->code + value_index(proved[PROVED_AT]);
    if (!in->is_free) term_visit(m);
    if (!is_about_same(m, in, proved)) continue;
    machine_report(
        m, (rules_event){RULES_RECALL, first->key, .scope = value_index(proved[PROVED_INDEX])});
    value reason = proved[PROVED_REASON];
    if (reason != VALUE_NONE) {
      m->pc = fail(m, in, reason);
    } else if (in->op == DO_LAST) {
      copy(m->passed, proved + PROVED_VALUES, m->passed_count = gives);
      prove_return(m, VALUE_NONE);
    } else {
      copy(m->reg + in->target, proved + PROVED_VALUES, gives);
      m->pc = in + 1;
    }
    return true;
  }
  return false;
}

/* Takes the top frame, which is a STAGE_RULE. */
ALWAYS_INLINE void resume(machine *m, value reason) {
  const value *frame = value_slots(m->next);
  const rulebook_instruction *in = m->book->code + value_index(frame[FRAME_VALUES]);
  m->reg[REGISTER_REASON] = VALUE_NONE;
  for (uint32_t i = 0; i < in->saved.count; i++) m->reg[in->saved.at[i]] = frame[FRAME_SIZE + i];
  m->latest = value_pointer(frame[FRAME_NODE]);
  m->next = frame[FRAME_NEXT];
  m->reg[REGISTER_PROVED] = frame[FRAME_ENV];
  if (reason == VALUE_NONE) copy(m->reg + in->target, m->passed, in->gives);
  m->passed_count = 0;
  if (in->remembers) {
    remember(m, in, reason);
    reason = value_slots(m->reg[REGISTER_PROVED])[PROVED_REASON];
  }
  m->pc = reason == VALUE_NONE ? after(m, in) : fail(m, in, reason);
  if (m->pc->op == DO_IS && operand(m, m->pc, 0) == m->constants[m->pc->k]) {
    m->pc = after(m, m->pc); /* as the test of a premise's outcome does */
  }
}

void prove_return(machine *m, value reason) {
  m->pc = NULL;
  m->node = NULL;
  for (; m->next != VALUE_NONE; m->next = value_slots(m->next)[FRAME_NEXT]) {
    uint32_t stage = frame_stage(m->next);
    if (stage == STAGE_RULE) {
      resume(m, reason);
      return;
    }
    if (stage != STAGE_PROVED && reason == VALUE_NONE && machine_take_value(m)) return;
    if (stage == STAGE_PROVED || stage == STAGE_REPORT) {
      uint64_t id = value_index(value_slots(m->next)[FRAME_VALUES]);
      tell(m, reason == VALUE_NONE ? RULES_PROVED : RULES_FAIL, id, 0);
      m->cut_untold = !m->reporting;
    }
  }
  if (reason != VALUE_NONE) prove_fail(m, reason);
  m->value = m->passed_count ? term_unwrapped(m->passed[0]) : VALUE_UNIT;
}

ALWAYS_INLINE void wait(machine *m, const rulebook_instruction *in) {
  value *frame =
      frame_push(m, m->latest, STAGE_RULE, value_of_index(position(m, in)), in->saved.count);
  frame[FRAME_ENV] = m->reg[REGISTER_PROVED];
  gather(m, in->saved, frame + FRAME_SIZE);
}

void prove_open(machine *m, const ast *program) {
  memory *gate = &m->run->memory;
  value *registers = memory_keep(gate, m->book->register_count * sizeof(value));
  for (uint32_t i = 0; i < m->book->register_count; i++) registers[i] = VALUE_NONE;
  m->reg = registers;
  m->latest = program;
  m->options.load_constants(m);
  if (m->book->inherits) machine_open_store(m);
  m->passed[0] = term_of_node(m, program);
  m->passed_count = 1;
  prove_enter(m, m->options.goal);
}

/* Carries out an instruction that only works on registers, and tells whether it holds. */
ALWAYS_INLINE bool holds(machine *m, const rulebook_instruction *in, rulebook_op op) {
  value *target = m->reg + in->target;
  switch (op) {
  case DO_MOVE: *target = operand(m, in, 0); return true;
  case DO_CONSTANT: *target = m->constants[in->k]; return true;
  case DO_BUILD: {
    value term = term_blank(m, in->k, in->operands.count, false);
    gather(m, in->operands, term_fields(term));
    if (in->has_place) value_slots(term)[TERM_ORIGIN] = value_of(m->latest);
    *target = term_finish(m, term);
    return true;
  }
  case DO_MAKE:
    pass(m, in);
    *target = view_make(m, in->k, m->passed);
    return *target != VALUE_NONE;
  case DO_COMPUTE:
    pass(m, in);
    *target = prove_primitives[in->k].apply(m, m->passed);
    return *target != VALUE_NONE;
  case DO_ITEM: {
    value list = operand(m, in, 0);
    size_t at = value_index(operand(m, in, 1));
    if (in->operands.count > 2) at += value_index(operand(m, in, 2));
    if (!term_is(list, CLASS_LIST) || at < 1 || at > term_count(list)) return false;
    *target = term_fields(list)[at - 1];
    return true;
  }
  case DO_LENGTH:
    if (!term_is(operand(m, in, 0), CLASS_LIST)) return false;
    *target = value_of_index(term_count(operand(m, in, 0)));
    return true;
  case DO_OPEN: {
    value term = operand(m, in, 0);
    if (in->k < CLASS_FIRST_OWN) return view_open(m, in->k, &m->reg[in->operands.at[0]], target);
    if (!term_is(term, in->k)) return false;
    copy(target, term_fields(term), term_count(term));
    return true;
  }
  case DO_SORT:
    *target = term_unwrapped(operand(m, in, 0));
    return term_sorts(m, *target) >> in->k & 1;
  case DO_IS: return term_equal(m, term_unwrapped(operand(m, in, 0)), m->constants[in->k]);
  case DO_SAME: return term_equal(m, operand(m, in, 0), operand(m, in, 1));
  case DO_FORGET: m->reg[REGISTER_REASON] = VALUE_NONE; return true;
  case DO_NEXT:
    if (!in->is_free) term_visit(m);
    *target = value_of_index(value_index(*target) + 1);
    return value_index(*target) <= value_index(operand(m, in, 0));
  case DO_JUMP:
    if (!in->is_free) term_visit(m);
    return false;
  case DO_TELL:
  case DO_SWITCH:
    if (UNLIKELY(m->options.observe)) {
      pass(m, in);
      tell_of_rule(m, in);
    }
    return op == DO_TELL;
  default: UNREACHABLE();
  }
}

ALWAYS_INLINE void prove(machine *m, const rulebook_instruction *in) {
  if (in->recalls && recall(m, in)) return;
  if (in->op == DO_PROVE) wait(m, in);
  if (UNLIKELY(in->catches)) machine_report(m, (rules_event){.kind = RULES_HANDLE});
  pass(m, in);
  if (in->callee) {
    machine_call(m, &m->reg[in->callee]);
  } else {
    start(m, in->k, in->is_free);
  }
}

/* What a rule gives goes to the continuation that it has chosen, or to a catcher. */
static void leap(machine *m, const rulebook_instruction *in) {
  if (in->op == DO_THROW) {
    value outcome = m->passed[EVALUATION_OUTCOME];
    bool has_value = value_is(outcome, OBJECT_TERM) && term_count(outcome) == 1;
    if (has_value) machine_throw(m, term_unwrapped(term_fields(outcome)[0]));
  } else if (m->passed_count == m->book->judgements[0].gives) {
    if (ast_meaning(m->latest)->kind != AST_RETURN) run_step(m->run); /* it is a call */
    machine_jump(m, m->destination, m->passed[EVALUATION_VALUE]);
  }
  m->destination = VALUE_NONE;
}

/* Carries out one instruction, and gives the next, if there is one. */
ALWAYS_INLINE const rulebook_instruction *step(machine *m, const rulebook_instruction *in,
                                               rulebook_op op) {
  switch (op) {
  case DO_PROVE:
  case DO_LAST: prove(m, in); break;
  case DO_CONCLUDE:
  case DO_THROW:
    pass(m, in);
    if (UNLIKELY(op == DO_THROW || m->destination != VALUE_NONE)) leap(m, in);
    if (frame_is(m->next, STAGE_RULE)) {
      resume(m, VALUE_NONE);
    } else {
      prove_return(m, VALUE_NONE);
    }
    break;
  case DO_GIVE_UP: give_up(m, in); break;
  case DO_OFFER: offer(m, in); break;
  default: return holds(m, in, op) ? after(m, in) : fail(m, in, VALUE_NONE);
  }
  return m->pc;
}

/* As in the VM, each instruction has a jump of its own to the next, which is better predicted. */
void prove_run(machine *m) {
  const rulebook_instruction *in = m->pc;
#ifdef VM_SWITCH
  while (in) in = step(m, in, in->op);
#else
#define LABEL(op, name) &&do_##op,
#define CASE(name, text)                                                                           \
  do_##name : in = step(m, in, DO_##name);                                                         \
  if (!in) return;                                                                                 \
  goto *labels[in->op];
  static const void *const labels[] = {RULEBOOK_OPS(LABEL)};
  if (!in) return;
  goto *labels[in->op];
  RULEBOOK_OPS(CASE)
#endif
}
