/* The part of the rule machine that runs a rulebook. While `pc` is set, a rule in text is at work.
 */
#ifndef RULES_PROVE_H
#define RULES_PROVE_H

#include "rules/term.h"

/* A reason is a term. Its origin is the place of the judgement that does not hold, and these are
 * its fields: the instruction that failed; how far its rule had got; whether it comes down to
 * anything but a judgement that no rule fits; the reason why a premise failed; and the `shown`
 * registers. */
enum { REASON_AT, REASON_REACH, REASON_IS_FIRM, REASON_CAUSE, REASON_SHOWN };

/* A premise that has been proved, in a chain: the reason if it failed, or else what it gave, and
 * after that what it took. */
enum { PROVED_EARLIER, PROVED_AT, PROVED_INDEX, PROVED_REASON, PROVED_VALUES };

/* prove.c */

/* Starts on the rulebook's goal, which takes the program. */
void prove_open(machine *m, const ast *program);

/* Runs rules in text, until a built-in one is needed or the goal is proved. */
void prove_run(machine *m);

/* Starts a judgement on the values in `passed`, at one of its entries. */
void prove_enter(machine *m, const rulebook_judgement *judgement, uint32_t entry);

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

/* inherit.c: where rules in text meet the built-in ones and the host's, which prove one judgement
 * of a rulebook that `inherits`. */

/* Starts that judgement on the values in `passed`. Returns false if they do not fit it. */
bool inherit_prove(machine *m, bool is_call);

/* Lets rules in text have the judgement that has just begun, if there are any for it. */
bool inherit_offer(machine *m);

/* Lets the built-in rule have it after all. */
void inherit_resume(machine *m);

/* Concludes that rule's premise on `kid` at once, if a rule in text has proved it. */
bool inherit_recall(machine *m, const ast *kid);

/* Fails the built-in rule, and returns true, if text has replaced it. */
bool inherit_refuse(machine *m, rules_name rule);

/* From `passed` to the machine's value and store, and back. The first returns false for an abrupt
 * outcome, which built-in rules only pass on. */
bool inherit_conclude(machine *m);
void inherit_pass_value(machine *m);

/* Primitives on the built-in rules' values, environments and store. */
value inherit_view(machine *m, const value *operands);
value inherit_value(machine *m, const value *operands);
value inherit_variable(machine *m, const value *operands);
value inherit_location(machine *m, const value *operands);
value inherit_bind(machine *m, const value *operands);
value inherit_alias(machine *m, const value *operands);
value inherit_function(machine *m, const value *operands);
value inherit_read(machine *m, const value *operands);
value inherit_write(machine *m, const value *operands);

#endif
