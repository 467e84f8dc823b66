/* The part of the rule machine that runs a rulebook. While `pc` is set, a rule in text is at work.
 */
#ifndef RULES_PROVE_H
#define RULES_PROVE_H

#include "rules/term.h"

/* A reason is a term. Its origin is the place of the judgement that does not hold, and these are
 * its fields: the instruction that failed; how far its rule had got; whether it comes down to
 * anything but a judgement that no rule fits; the reason why a premise failed; the `shown`
 * registers; and the `culprits`. */
enum { REASON_AT, REASON_REACH, REASON_IS_FIRM, REASON_CAUSE, REASON_SHOWN };

/* A premise that has been proved, in a chain: the reason if it failed, or else what it gave, and
 * after that what it took. */
enum { PROVED_EARLIER, PROVED_AT, PROVED_INDEX, PROVED_REASON, PROVED_VALUES };

/* prove.c */

/* Starts on the rulebook's goal, which takes the program. */
void prove_open(machine *m, const ast *program);

/* Runs rules in text, until one of the host is needed or the goal is proved. */
void prove_run(machine *m);

/* Starts a judgement on the values in `passed`. To enter is that without a step or a report. */
void prove_enter(machine *m, uint32_t judgement);
void prove_start(machine *m, uint32_t judgement, bool is_free);

/* Gives the innermost rule in text that waits the outcome of its premise: the values in `passed`,
 * or a reason why there are none. It raises if that fails the goal. */
void prove_return(machine *m, value reason);

/* primitive.c: COMPUTE's operations, on the values in `passed`. VALUE_NONE means undefined. */

typedef struct {
  const char *name;
  value (*apply)(machine *m, const value *operands);
  uint32_t least; /* operands */
} prove_primitive;

extern const prove_primitive prove_primitives[];
extern const uint32_t prove_primitive_count;

/* native.c: X(name, operands) */
// clang-format off
#define PROVE_NATIVES(X) \
  X(variable, 2) X(location, 2) X(bind, 3) X(alias, 3) X(function, 2) X(read, 2) \
  X(write, 3) X(min, 3) X(max, 3) X(equals, 2) X(numbers, 1) X(field, 2) \
  X(has_field, 2) X(set_field, 3) X(constant, 1) X(memoized, 1) X(apply, 2) X(capture, 0) \
  X(caller, 1) X(pass, 2)
// clang-format on

#define PROVE_DECLARE(name, least) value native_##name(machine *m, const value *operands);
PROVE_NATIVES(PROVE_DECLARE)
#undef PROVE_DECLARE

/* view.c: how many fields a class has that is not a rulebook's own; takes a value apart, if it is
 * of that class; and builds one, or else gives VALUE_NONE. */
uint32_t view_arity(uint32_t class);
bool view_open(machine *m, uint32_t class, const value *v, value *fields);
value view_make(machine *m, uint32_t class, const value *fields);

/* fault.c: raises the failure of a run in which no rule holds. */
_Noreturn void prove_fail(machine *m, value reason);

static inline const rulebook_instruction *prove_failed_at(const machine *m, value reason) {
  return m->book->code + value_index(term_fields(reason)[REASON_AT]);
}

/* machine.c and call.c: the evaluation of a rulebook that `inherits`, on the values in `passed`. */

/* Tells a derivation that it starts. */
void machine_report_start(machine *m);

/* Starts it as the body of a call. That is a step, which a failure will list. The body's `return`
 * gets its continuation, and a memoized closure uses its table. */
void machine_call(machine *m, const value *closure);

/* Lets the host's rule have it. */
void machine_offer(machine *m);

/* Makes `passed` the premise on `e` in the host's σ. */
void machine_pass_premise(machine *m, const ast *e);

/* Takes what it gives as the machine's `value`. Returns false for an abrupt outcome, which only
 * rules in text can catch. */
bool machine_take_value(machine *m);

#endif
