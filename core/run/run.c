#include "run/run.h"

enum { FUEL = 1 << 15, WORDS_PER_STEP = 1000, WORK_PER_POLL = 1 << 17, STACK_SHARE = 16 };

void run_open(run *r, const run_options *options) {
  r->options = *options;
  r->fuel = options->steps < FUEL ? options->steps : FUEL;
  r->steps_left = options->steps - r->fuel;
  r->shift = options->integers.bits < 64 ? 64 - options->integers.bits : 1;
  r->wraps = options->integers.bits < 64 && options->integers.overflow == OVERFLOW_WRAP;
  r->work = 0;
  r->failure = (failure){0};
  r->memory = (memory){
      .failure = &r->failure,
      .allocator = options->allocator,
      .context = options->allocator_context,
      .budget = options->budget,
  };
  r->shapes = r->variants = (table){0};
  heap_open(&r->heap, &r->memory);
  mpz_init(r->scratch);
}

void run_close(run *r) {
  mpz_clear(r->scratch);
  memory_close(&r->memory);
}

void run_refuel(run *r) {
  int64_t left = r->steps_left + r->fuel;
  if (left < 0) {
    failure_raise(&r->failure, FAILURE_STEP_LIMIT, "the run needs more than %lld step%s",
                  (long long)r->options.steps, r->options.steps == 1 ? "" : "s");
  }
  r->fuel = left < FUEL ? left : FUEL;
  r->steps_left = left - r->fuel;
  if (r->options.poll) r->options.poll(r);
}

void run_charge(run *r, size_t words) {
  r->fuel -= (int64_t)(words / WORDS_PER_STEP);
  if (r->fuel < 0) run_refuel(r);
  run_tick(r, words);
}

void run_tick(run *r, size_t work) {
  r->work += work;
  if (r->work < WORK_PER_POLL) return;
  r->work = 0;
  if (r->options.poll) r->options.poll(r);
}

void run_cap_steps(run *r, int64_t steps) {
  if (r->fuel + r->steps_left <= steps) return;
  r->fuel = 0;
  r->steps_left = steps;
}

void run_fail_at(run *r, const ast *node) {
  failure *f = &r->failure;
  f->node = node;
  if (!f->named) f->named = node;
  if (f->blamed || !node) return;
  f->blamed = node;
  if (f->operand == FAILURE_NO_OPERAND || node->kind == AST_RULED) return;
  uint32_t kid = node->kind == AST_TRY ? 1 : (uint32_t)f->operand; /* a Try calls its second */
  if (kid < node->count) f->blamed = node->kid[kid]; /* a rule in text may compute at any node */
}

void run_finish(run *r, bool succeeded, size_t stack_bytes) {
  r->heap.visit_roots = NULL;
  r->heap.kept_count = 0;
  for (int i = 0; i < HEAP_HELD; i++) r->heap.held[i] = VALUE_NONE;
  if (succeeded || r->failure.kind != FAILURE_MEMORY_LIMIT) return;
  size_t pending = stack_bytes + r->heap.frame_bytes;
  bool recursed = r->failure.more_calls || r->heap.collecting;
  if (recursed && pending > r->memory.used / STACK_SHARE) r->failure.kind = FAILURE_STACK_OVERFLOW;
}
