/* What rules are written with: those in rules.c, and the host's.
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

typedef struct machine {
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
  value resumed; /* the frame that a Ruled judgement has just come back from */
  value held;    /* a root for one more value */

  value *operand; /* the values of all premises so far, after machine_gather */
  size_t operand_count, operand_capacity;

  /* For rules in text: see prove.h. */
  const rulebook *book;
  const rulebook_instruction *pc;
  const value *constants;
  value *reg;
  value passed[RULEBOOK_MAX_FIELDS]; /* to a judgement or a primitive, or back from one */
  uint32_t passed_count;
  value reason;                       /* why the goal does not hold */
  value store;                        /* the current version, if old ones can be returned to */
  value threads[RULEBOOK_MAX_FIELDS]; /* what else the built-in rules pass along */
  const ast *offered;                 /* e as it was written, until text has had its turn */
  table names, terms;
  uint64_t name_count, visits;
  unsigned comparisons; /* that are under way */

  bool reporting;
  bool cut_untold; /* would a new premise be one that a report lacks? */
  uint64_t judgements, scopes, addresses, maps; /* how many have been numbered */
  uint64_t long_searches;                       /* of an environment */
  const ast *latest, *first_call;               /* for explaining a failure */
} machine;

/* machine.c: judgements and their continuation. */

void machine_open(machine *m, run *r, const rules_options *options, const ast *root);

/* Passes `value` to the continuation. Returns false if that is empty: the program is done. */
bool machine_continue(machine *m);

/* Tells the run's failure where it happened and which calls were pending. */
void machine_explain(const machine *m);

/* Returns the slots of a new object, which `*made` points to. `*v` stays valid, unless NULL. */
value *machine_new(machine *m, object_type type, size_t count, value *v, value *made);

/* Proves σ ⊢ e ⇒ v for kid i, and then runs this rule again. */
void machine_premise(machine *m, uint32_t i);

/* Proves σ ⊢ e ⇒ v for kid i, where v is also the value of this judgement. It takes no space. */
void machine_last_premise(machine *m, uint32_t i);

/* The same for any expression. */
void machine_prove(machine *m, const ast *e);

/* Makes what follows a premise that is not the last: the host's rule is then run again, with σ as
 * it is now and `note` in `earlier`. Returns the frame, which will be in `resumed`. */
value machine_wait(machine *m, value note);

/* How many of the waiting judgements are Ruled. */
uint32_t machine_host_depth(const machine *m);

void machine_conclude(machine *m, value v);

/* Fills `operand`. */
void machine_gather(machine *m);

/* Makes `operand` hold `count` roots, which the caller must fill before anything may collect. */
void machine_reserve_operands(machine *m, size_t count);

/* Sets `operand` to `count` roots. */
void machine_set_operands(machine *m, const value *values, size_t count);

/* Proves one premise for each kid in turn. Returns true, having gathered, once all are proved. */
bool machine_operands(machine *m);

/* Lists this judgement among the pending calls of any failure in the premise that follows. */
void machine_note_call(machine *m);

/* Runs a function's body as the last premise, in σ plus its parameters bound to the operands
 * from `first` on. */
void machine_enter(machine *m, const ast *function, size_t first);

/* Applies operand[0], a closure, a constructor or a continuation, to the other operands. */
void machine_apply(machine *m);

/* Runs the body of the lazy variable at an address as the last premise, and stores its value. */
void machine_run_lazy(machine *m, value address);

/* Proves v ⇓ v′ for `value` as the last premise. */
void machine_force(machine *m);

/* The current continuation as a value. */
value machine_capture(machine *m);

/* Drops the current continuation, and passes `v` to this one. */
void machine_jump(machine *m, value continuation, value v);

/* How far a Try has got, as its `proved`. The thrown value counts as a premise. */
enum { TRY_STARTING, TRY_RETURNED, TRY_CAUGHT, TRY_HANDLING };

/* Unwinds to the innermost Try that is on its first premise, and sets it to TRY_CAUGHT. */
void machine_throw(machine *m, value v);

/* rules.c: operator_apply, with the operator's side condition. */
value machine_compute(machine *m, const ast *operation, const value *operands);

/* state.c: σ, Λ and the store. */

/* σ[x ↦ v], where x is the name of the node. If variables are addressed, it is σ[x ↦ a] for a
 * fresh address a that holds v. */
value machine_extend(machine *m, value env, const ast *named, value v);

/* σ[x ↦ a], for a variable that lives at that address. */
value machine_alias(machine *m, value env, const ast *named, value address);

/* σ = σ[x ↦ v] */
static inline void machine_bind(machine *m, const ast *named, value v) {
  m->env = machine_extend(m, m->env, named, v);
}

/* σ = σ[f ↦ ⟨λx.e, σ⟩, ...] for the definitions of a LetFun, whose closures hold the new σ. */
void machine_bind_recursive(machine *m, const ast *group);

/* σ(x), or VALUE_NONE. */
value machine_find(machine *m, value env, const ast *named);

/* The same, but M(σ(x)) if x has an address. */
value machine_find_value(machine *m, value env, const ast *named);

/* What stands for an environment in its own definition, until machine_tie makes it that one. Tying
 * returns false unless both are environments that bind something. */
value machine_placeholder(machine *m);
bool machine_tie(machine *m, value placeholder, value env);

/* The value of x, on the condition that x ∈ dom(σ): σ(x), or M(σ(x)) if it has an address. */
value machine_lookup(machine *m, value env, const ast *named);

/* σ(x) on the same condition, or a failure if x has no address. */
value machine_address(machine *m, value env, const ast *named);

/* Λ(f). If there is none, the first gives NULL and the second raises. */
const ast *machine_find_function(machine *m, const ast *call);
const ast *machine_function(machine *m, const ast *call);

/* ⟨λx.e, σ⟩, or the suspension ⟨⟨e, σ⟩⟩ for a Delay or a LazyDef. */
value machine_closure(machine *m, value env, const ast *function);

/* A fresh address a, with M = M[a ↦ v]. */
value machine_allocate(machine *m, value v);

/* A fresh address that M does not have yet. */
value machine_new_address(machine *m);

/* M(a), or VALUE_NONE. */
value machine_contents(value address);

/* From now on `store` is a value that stands for M as it is, and to which M can be returned.
 * Returning gives false for any other value, and never collects. */
void machine_keep_stores(machine *m);
bool machine_return_to(machine *m, value store);

/* Tells whether the test holds of what two such stores have, or VALUE_NONE, wherever they may
 * differ. It never collects. */
typedef bool (*machine_cell_test)(void *context, value a, value b);
bool machine_compare_stores(machine *m, const value stores[2], machine_cell_test test,
                            void *context);

/* M(a), on the condition that `box` is an address a ∈ dom(M). */
value machine_read(machine *m, value box);

/* M = M[a ↦ v], on the same condition. */
void machine_write(machine *m, value box, value v);

/* The same without a condition, for an address that is known to be good. */
void machine_store(machine *m, value address, value v);

/* report.c: what a derivation is told. None of these collects. */

void machine_tell(machine *m, const rules_event *event);

static inline void machine_report(machine *m, rules_event event) {
  if (UNLIKELY(m->reporting)) machine_tell(m, &event);
}

static inline void machine_name(machine *m, rules_name rule) {
  if (m->reporting) machine_report(m, (rules_event){RULES_NAME, .text = rules_name_text(rule)});
}

/* States a side condition. In its text, $1 is `v`, $x is the name of the judgement's node, and $M
 * is the store. Events may also have more values, and $σ for their `scope`. */
static inline void machine_where(machine *m, const char *text, value v) {
  if (!m->reporting) return;
  machine_report(m, (rules_event){RULES_WHERE, .text = text, .name = ast_text(m->node),
                                  .values = &v, .count = v == VALUE_NONE ? 0 : 1});
}

/* Numbers a new judgement, or returns 0 if those are no longer reported. */
uint64_t machine_number(machine *m);

/* Tells that the judgement of that number concludes with `v`. */
void machine_report_end(machine *m, uint64_t id, value v);

#endif
