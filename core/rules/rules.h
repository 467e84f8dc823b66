/* The rule machine: the evaluator that reads like the handouts, and that can report each
 * judgement it starts and ends. */
#ifndef RULES_RULES_H
#define RULES_RULES_H

#include "run/run.h"

/* Judgements, environments and addresses are each numbered from 1, in order of creation, and 0
 * is the empty environment. */
typedef enum {
  RULES_BEGIN,    /* judgement `id` starts on `node`, in environment `scope` */
  RULES_END,      /* judgement `id` concludes with `value` */
  RULES_BIND,     /* environment `id` is `scope` plus the name of `node` bound to `value` */
  RULES_STORE,    /* address `id` now holds `value` */
  RULES_REMEMBER, /* the judgement just begun is answered by a memo table */
  RULES_RECORD,   /* a memo table now maps its call's argument to `value` */
  RULES_JUMP,     /* `value` goes to the continuation of judgement `id` */
  RULES_CATCH,    /* `value` is thrown to the Try of judgement `id` */
} rules_event_kind;

typedef struct {
  rules_event_kind kind;
  uint64_t id, scope;
  const ast *node;
  value value;
} rules_event;

typedef struct {
  bool addresses; /* does each field of a record get an address? */

  /* If set, it hears every event, and must not allocate in the heap. Once it returns false, no
   * new judgement is reported, but it still hears the open ones end. */
  bool (*observe)(run *, const rules_event *);
} rules_options;

/* As vm_evaluate. */
bool rules_evaluate(run *r, const ast *root, const rules_options *options, value *result);

/* What an observer may ask about the values that it is given. */
const ast *rules_closure_node(value closure);
uint64_t rules_closure_scope(value closure);
uint64_t rules_address(value box);
uint64_t rules_continuation_judgement(value continuation);

#endif
