/* What the rules in rules.c are written with.
 *
 * The machine works on one judgement, σ ⊢ e ⇒ ?. A rule either concludes it, or asks for its next
 * premise, and is then run again with `proved` one higher and that premise's value in `value`.
 * The judgements that wait meanwhile form the continuation: an immutable list of frames in the
 * store, which can be captured as it is and resumed any number of times.
 *
 * Any call here may collect. Values are safe in the machine's fields, and as arguments. */
#ifndef RULES_MACHINE_H
#define RULES_MACHINE_H

#include "rules/rules.h"

typedef struct {
  run *run;
  rules_options options;
  const ast *prog;
  table functions; /* Λ: for each name, which kid of `prog` defines it */

  const ast *node; /* e, or NULL while `value` is on its way to the continuation */
  value env;       /* σ */
  uint32_t proved;
  value value;   /* of the latest premise */
  value earlier; /* the values of the premises before it */
  value next;    /* the continuation */
  value held;    /* a root for one more value */

  value *operand; /* the values of all premises so far, after machine_gather */
  size_t operand_count, operand_capacity;

  bool reporting;
  uint64_t judgements, scopes, addresses; /* how many have been numbered */
  const ast *latest, *first_call;         /* for explaining a failure */
} machine;

#define MACHINE_EMPTY_ENV VALUE_NONE

void machine_open(machine *m, run *r, const rules_options *options, const ast *root);

/* Passes `value` to the continuation. Returns false if that is empty: the program is done. */
bool machine_continue(machine *m);

/* Tells the run's failure where it happened and which calls were pending. */
void machine_explain(const machine *m);

/* Judgements. */

/* Proves σ ⊢ e ⇒ v, and then runs this rule again. */
void machine_premise(machine *m, const ast *e);

/* Proves σ ⊢ e ⇒ v, where v is also the value of this judgement. It takes no space. */
void machine_last_premise(machine *m, const ast *e);

void machine_conclude(machine *m, value v);

/* Fills `operand`. */
void machine_gather(machine *m);

/* Proves one premise for each kid in turn. Returns true, having gathered, once all are proved. */
bool machine_operands(machine *m);

/* Environments. */

/* σ = σ[x ↦ v], where x is the name of the node. */
void machine_bind(machine *m, const ast *named, value v);

/* σ = σ[f ↦ ⟨λx.e, σ⟩, ...] for the Defs of a LetFun, whose closures hold the new σ. */
void machine_bind_recursive(machine *m, const ast *group);

/* σ(x), or a failure. */
value machine_lookup(machine *m, const ast *named);

/* Λ(f), or a failure. */
const ast *machine_function(machine *m, const ast *call);

/* ⟨λx.e, σ⟩ */
value machine_closure(machine *m, const ast *function);

/* The store. */

/* A fresh address a, with M = M[a ↦ v]. */
value machine_allocate(machine *m, value v);

/* M = M[a ↦ v] */
void machine_write(machine *m, object *address, value v);

/* Calls and jumps. */

/* Runs a function's body as the last premise, in σ plus its parameters bound to the operands
 * from `first` on. */
void machine_enter(machine *m, const ast *function, size_t first);

/* Applies operand[0], a closure or a continuation, to the other operands. */
void machine_apply(machine *m);

/* The current continuation as a value. */
value machine_capture(machine *m);

/* Drops the current continuation, and passes `v` to this one. */
void machine_jump(machine *m, value continuation, value v);

/* Unwinds to the innermost Try that is on its first premise, and sets that judgement to go on
 * with `v` as the value of a second. */
void machine_throw(machine *m, value v);

#endif
