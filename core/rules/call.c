/* Calls and jumps: what entering a function's body does besides proving it, and the ways to leave
 * the continuation. */
#include "rules/frame.h"
#include "rules/prove.h"
#include "run/memo.h"
#include "run/operator.h"

void machine_note_call(machine *m) {
  const ast *call = ast_meaning(m->latest);
  bool applies = call->kind != AST_FCALL && call->count > 0;
  if (applies && ast_callee(call)->kind == AST_FUN) return; /* just a binding */
  if (m->next == VALUE_NONE) {
    if (!m->first_call) m->first_call = call;
  } else if (!value_slots(m->next)[FRAME_CALL]) {
    value_slots(m->next)[FRAME_CALL] = value_of(call);
  }
}

/* Answers the judgement on a memoized function's body from its table, or else sees that the result
 * will be recorded there. */
static bool recall(machine *m, const value *closure) {
  const ast *function = rules_closure_node(*closure);
  if (function->count != 2 || !m->run->options.memo) return false;
  value argument = machine_find_value(m, m->passed[EVALUATION_ENV], function->kid[1]);
  if (!integer_is(argument)) return false;
  value known = memo_lookup(m->run, *closure, argument);
  if (known == VALUE_NONE) {
    value *frame = frame_push(m, m->latest, STAGE_RECORD, argument, 0);
    frame[FRAME_ENV] = *closure;
    return false;
  }
  machine_set_operands(m, (value[]){argument, known}, 2);
  if (m->options.observe) machine_report_start(m);
  machine_report(m, (rules_event){.kind = RULES_REMEMBER});
  machine_report(m, (rules_event){RULES_WHERE, .text = "$1 ↦ $2 is in the memo table",
                                  .values = m->operand, .count = 2});
  m->passed[EVALUATION_OUTCOME] = VALUE_UNIT;
  m->passed[EVALUATION_VALUE] = m->operand[1];
  m->operand_count = 0;
  prove_return(m, VALUE_NONE);
  return true;
}

void machine_call(machine *m, const value *closure) {
  run_step(m->run);
  machine_note_call(m);
  const ast *body = term_origin(m->passed[EVALUATION_EXPRESSION]);
  bool is_memoized =
      value_is(*closure, OBJECT_CLOSURE) && value_object(*closure)->flags & OBJECT_MEMOIZED;
  if (UNLIKELY(is_memoized || (body && body->returns)) &&
      machine_is_env(m->passed[EVALUATION_ENV])) {
    if (is_memoized && recall(m, closure)) return;
    if (body && body->returns) {
      value continuation = machine_capture(m);
      m->passed[EVALUATION_ENV] = machine_extend(m, m->passed[EVALUATION_ENV], NULL, continuation);
    }
  }
  prove_start(m, 0, true);
}

/* For the host's rules. */

void machine_apply(machine *m) {
  value callee = m->operand[0];
  size_t count = m->operand_count - 1;
  operator_check_callable(m->run, callee);
  if (value_is(callee, OBJECT_CLOSURE)) {
    const ast *function = rules_closure_node(callee);
    operator_check_arity(m->run, function->count - 1, count);
    m->env = rules_closure_env(callee);
    for (uint32_t i = 1; i < function->count; i++) {
      m->env = machine_extend(m, m->env, function->kid[i], m->operand[i]);
    }
    m->held = m->operand[0];
    machine_pass_premise(m, function->kid[0]);
    machine_call(m, &m->held);
    m->held = VALUE_NONE;
  } else if (value_is(callee, OBJECT_CONSTRUCTOR)) {
    machine_report(m, (rules_event){RULES_NAME, .text = "Construct"});
    machine_conclude(m, operator_construct(m->run, callee, m->operand + 1, count));
  } else {
    operator_check_arity(m->run, 1, count);
    run_step(m->run);
    machine_report(m, (rules_event){RULES_NAME, .text = "Resume"});
    machine_report(
        m, (rules_event){RULES_WHERE, .text = "passes $2 to $1", .values = m->operand, .count = 2});
    machine_jump(m, callee, m->operand[1]);
    machine_conclude(m, m->operand[1]);
  }
}

value machine_compute(machine *m, const ast *operation, const value *operands) {
  value result = operator_apply(m->run, operation, operands);
  if (operation->kind == AST_DIV || operation->kind == AST_MOD) {
    machine_where(m, "$1 ≠ `0`", operands[1]);
  }
  return result;
}

/* Jumps. */

value machine_capture(machine *m) {
  value made;
  value *continuation = machine_new(m, OBJECT_CONTINUATION, 1, NULL, &made);
  continuation[0] = m->next;
  return made;
}

/* The judgement that a value passed to these frames concludes, or 0 if it was not reported. A rule
 * may be waiting on top for the function that it applied. */
static uint64_t judgement_of(value frame) {
  if (frame_is(frame, STAGE_RECORD)) frame = value_slots(frame)[FRAME_NEXT];
  if (frame_is(frame, STAGE_HOST) || frame_is(frame, STAGE_RULE)) {
    frame = value_slots(frame)[FRAME_NEXT];
  }
  bool reports = frame_is(frame, STAGE_REPORT) || frame_is(frame, STAGE_PROVED);
  return reports ? value_index(value_slots(frame)[FRAME_VALUES]) : 0;
}

uint64_t rules_continuation_judgement(value continuation) {
  return judgement_of(value_slots(continuation)[0]);
}

void machine_jump(machine *m, value continuation, value v) {
  m->next = value_slots(continuation)[0];
  machine_report(m, (rules_event){RULES_JUMP, judgement_of(m->next), .values = &v, .count = 1});
}

static bool catches(const machine *m, value frame) {
  return frame_stage(frame) == STAGE_RULE &&
         m->book->code[value_index(value_slots(frame)[FRAME_VALUES])].catches;
}

void machine_throw(machine *m, value v) {
  value frame = m->next;
  while (frame != VALUE_NONE && !catches(m, frame)) frame = value_slots(frame)[FRAME_NEXT];
  if (frame == VALUE_NONE) {
    failure_blame(&m->run->failure, FAILURE_UNCAUGHT_EXCEPTION, v, FAILURE_NO_OPERAND);
  }
  machine_where(m, "throws $1", v);
  m->next = frame;
  machine_report(m, (rules_event){RULES_CATCH, judgement_of(frame), .values = &v, .count = 1});
}
