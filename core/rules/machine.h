/* The rule machine's state, and what the host's rules are written with.
 *
 * The judgements that wait for a premise form the continuation: an immutable list of frames in the
 * store, which can be captured as it is and resumed any number of times. Rules in text and the
 * host's share it, so either may be a premise of the other.
 *
 * Any call here may collect. Values are safe in the machine's fields, and as arguments. */
#ifndef RULES_MACHINE_H
#define RULES_MACHINE_H

#include "rules/rules.h"
#include "run/memo.h"

typedef struct machine {
  run *run;
  rules_options options;
  value next; /* the continuation */
  value held; /* a root for one more value */
  const ast *prog;
  table functions; /* Λ: for each name, which kid of `prog` defines it */

  /* For rules in text: see prove.h. */
  const rulebook *book;
  const rulebook_instruction *pc;
  const value *constants;
  value *reg;
  value passed[RULEBOOK_MAX_FIELDS]; /* to a judgement or a primitive, or back from one */
  uint32_t passed_count;
  value reason;      /* why the goal does not hold */
  value destination; /* the continuation that the rule at work will give its conclusion to */
  value store;       /* stands for M as it is now */
  bool keeps_stores; /* is that a new value after each change, so that M can be returned to it? */
  table names, terms, bodies;
  uint64_t name_count, visits, entries;
  unsigned comparisons; /* that are under way */

  /* For a rule of the host, which is at work on σ ⊢ e ⇒ ? while `node` is set. */
  const ast *node; /* e */
  value env;       /* σ */
  bool has_waited; /* then the next three are from its latest premise */
  value value;     /* also what any judgement concludes, on its way to a frame of the machine's */
  value note, resumed;
  value threads[RULEBOOK_MAX_FIELDS]; /* what is passed along besides M */
  value *operand;
  size_t operand_count, operand_capacity;

  bool reporting;
  bool cut_untold; /* would a new premise be one that a report lacks? */
  uint64_t judgements, scopes, addresses, maps; /* how many have been numbered */
  uint64_t long_searches;                       /* of an environment */
  const ast *latest, *first_call;               /* for explaining a failure */
} machine;

/* machine.c */

/* Returns the slots of a new object, which `*made` points to. `*v` stays valid, unless NULL. */
value *machine_new(machine *m, object_type type, size_t count, value *v, value *made);

/* Sets `operand` to `count` roots. */
void machine_set_operands(machine *m, const value *values, size_t count);

/* Proves σ ⊢ e ⇒ v, where v is also the value of this judgement. It takes no space. */
void machine_prove(machine *m, const ast *e);

/* Makes what follows a premise that is not the last: the host's rule is then run again, with σ as
 * it is now and with this `note`. Returns the frame, which will be in `resumed`. */
value machine_wait(machine *m, value note);

/* How many of the waiting judgements are the host's. */
uint32_t machine_host_depth(const machine *m);

void machine_conclude(machine *m, value v);

/* call.c */

/* Lists this judgement among the pending calls of any failure in the premise that follows. */
void machine_note_call(machine *m);

/* Applies operand[0], a closure, a constructor or a continuation, to the other operands. */
void machine_apply(machine *m);

/* operator_apply, with the operator's side condition. */
value machine_compute(machine *m, const ast *operation, const value *operands);

/* The current continuation as a value. */
value machine_capture(machine *m);

/* Drops the current continuation for this one, which is about to get `v`. It never collects. */
void machine_jump(machine *m, value continuation, value v);

/* Drops the continuation down to the innermost premise that catches. It never collects. */
void machine_throw(machine *m, value v);

/* state.c: σ, Λ and the store. */

/* TERM is the term of NODE, once a rule in text has needed that. */
enum { CLOSURE_NODE, CLOSURE_MEMO = MEMO_CLOSURE_SLOT, CLOSURE_ENV, CLOSURE_TERM, CLOSURE_SIZE };

static inline bool machine_is_env(value v) {
  return v == VALUE_EMPTY_ENV || value_is(v, OBJECT_BINDING);
}

/* σ[x ↦ v], where x is the name of the node. If variables are addressed, it is σ[x ↦ a] for a
 * fresh address a that holds v. */
value machine_extend(machine *m, value env, const ast *named, value v);

/* σ[x ↦ a], for a variable that lives at that address. */
value machine_alias(machine *m, value env, const ast *named, value address);

/* σ(x), or VALUE_NONE. With no name, it is the continuation of the enclosing call. */
value machine_find(machine *m, value env, const ast *named);

/* The same, but M(σ(x)) if x has an address. */
value machine_find_value(machine *m, value env, const ast *named);

/* What stands for an environment in its own definition, until machine_tie makes it that one. Tying
 * returns false unless it is given a placeholder and an environment. */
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

/* Gives `store` its first value. Returning to one gives false for any other value, and never
 * collects. */
void machine_open_store(machine *m);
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

/* machine.c: what a derivation is told. None of these collects. */

void machine_tell(machine *m, const rules_event *event);

static inline void machine_report(machine *m, rules_event event) {
  if (UNLIKELY(m->reporting)) machine_tell(m, &event);
}

/* States a side condition. In its text, $1 is `v` and $M is the store. Events may also have more
 * values, $x for their `name`, and $σ for their `scope`. */
static inline void machine_where(machine *m, const char *text, value v) {
  machine_report(
      m, (rules_event){RULES_WHERE, .text = text, .values = &v, .count = v == VALUE_NONE ? 0 : 1});
}

/* Numbers a new judgement, or returns 0 if those are no longer reported. */
uint64_t machine_number(machine *m);

/* Tells that the judgement of that number concludes with `v`. */
void machine_report_end(machine *m, uint64_t id, value v);

#endif
