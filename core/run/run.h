/* One evaluation of one program, with its limits and everything it owns. Runs share nothing, so
 * they may nest or go on in different threads. */
#ifndef RUN_RUN_H
#define RUN_RUN_H

#include <gmp.h>

#include "ast/ast.h"
#include "base/table.h"
#include "store/heap.h"

typedef enum { OVERFLOW_WRAP, OVERFLOW_TRAP, OVERFLOW_GROW } overflow_rule;

typedef struct {
  unsigned bits; /* from 2 to 64, and 64 with OVERFLOW_GROW */
  overflow_rule overflow;
} integer_model;

#define RUN_NO_STEP_LIMIT INT64_MAX

struct run;

typedef struct {
  integer_model integers;
  int64_t steps;
  size_t budget;
  bool memo; /* do MemoDefs remember? */

  memory_allocator allocator;
  void *allocator_context;

  /* Both callbacks may raise a failure. `poll`, unless NULL, is called every few milliseconds. */
  void (*poll)(struct run *);
  value (*primitive)(struct run *, const ast *node, const value *arguments);

  /* The text of a term, which only the host can write, cut a little after `limit` bytes. It comes
   * from the run's gate, and ends with a NUL. */
  char *(*write_term)(struct run *, value term, size_t limit);
  bool has_only_terms; /* does the host write every value, as no built-in rule runs? */
  void *host;
} run_options;

typedef struct run {
  heap heap;
  int64_t fuel;   /* steps until the next poll; an evaluator refuels when it drops below 0 */
  unsigned shift; /* of small integers: see run/integer.h */
  bool wraps; /* are all integers small, and does their arithmetic wrap as the processor's does? */
  int64_t steps_left; /* besides the fuel */
  size_t work;        /* since the last poll, for run_tick */
  run_options options;
  memory memory;
  failure failure;
  table shapes, variants;
  mpz_t scratch; /* where GMP leaves its results */
} run;

/* Opening cannot fail. Closing frees every value of the run. */
void run_open(run *r, const run_options *options);
void run_close(run *r);

/* Polls the host and renews the fuel, or raises a step limit. */
COLD void run_refuel(run *r);

/* A step is one call of a function, a suspension or a continuation, or one premise of a rule of the
 * host. Nothing else can make a program loop. */
static inline void run_step(run *r) {
  if (UNLIKELY(--r->fuel < 0)) run_refuel(r);
}

/* An operation on many words takes one step for each thousand, so that steps bound time. */
void run_charge(run *r, size_t words);

/* Notes `work` rounds of a long loop, and polls the host now and then. */
void run_tick(run *r, size_t work);

/* Lets the run take at most `steps` more steps. */
void run_cap_steps(run *r, int64_t steps);

/* Tells the failure in which node's rule it happened. */
void run_fail_at(run *r, const ast *node);

/* Ends an evaluation: the evaluator's roots are dropped, and a memory limit becomes a stack
 * overflow if pending work, of which `stack_bytes` lie outside the heap, is what filled memory. */
void run_finish(run *r, bool succeeded, size_t stack_bytes);

#endif
