/* The rule machine: the evaluator that reads like the handouts, and that can report each
 * judgement with its rule, its premises and its side conditions. */
#ifndef RULES_RULES_H
#define RULES_RULES_H

#include "rules/rulebook.h"
#include "run/run.h"

/* A rule is named after its node's kind, unless it states one of these names. X(rule, name) */
#define RULES_NAMES(X)                                                                             \
  X(IF_TRUE, "If-True")                                                                            \
  X(IF_FALSE, "If-False")                                                                          \
  X(IF0_ZERO, "If0-Zero")                                                                          \
  X(IF0_NON_ZERO, "If0-NonZero")                                                                   \
  X(TRY_CATCH, "Try-Catch")                                                                        \
  X(APPLY, "App") /* of a closure, whatever the kind of the call */                                \
  X(RESUME, "Resume")                                                                              \
  X(ID_LAZY, "Id-Lazy")                                                                            \
  X(CONSTRUCT, "Construct")                                                                        \
  X(STRICT, "Strict")                                                                              \
  X(STRICT_NUM, "StrictNum")                                                                       \
  X(STRICT_CLO, "StrictClo")                                                                       \
  X(STRICT_EXPR, "StrictExpr")                                                                     \
  X(MEMO, "Memo")

#define RULES_NAME_ENUM(rule, name) RULE_##rule,
typedef enum { RULES_NAMES(RULES_NAME_ENUM) RULE_COUNT } rules_name;
#undef RULES_NAME_ENUM

const char *rules_name_text(rules_name rule);

/* X(event, name). Judgements, environments and addresses are each numbered from 1, in order of
 * creation, and 0 is the empty environment. "The judgement" is the innermost open one. */
#define RULES_EVENTS(X)                                                                            \
  X(DEFINE, "define") /* Λ holds the functions of the Prog `node` */                              \
  X(BEGIN, "begin")   /* judgement `id` starts on `node`, its parent's kid `place`, in `scope` */  \
  X(CLAIM, "claim")   /* judgement `id` starts on `values`, under the relation `text` */           \
  X(NAME, "name")     /* the judgement's rule is `text` */                                         \
  X(WHERE, "where")   /* it has the side condition `text`: see machine_where */                    \
  X(HANDLE, "handle") /* what its next premise throws goes to the handler `node` */                \
  X(REMEMBER, "remember") /* a memo table answers it */                                            \
  X(CUT, "cut")           /* it has more premises, which are not reported */                       \
  X(END, "finish")        /* judgement `id` concludes with the value */                            \
  X(BIND, "bind")         /* environment `id` is `scope` with `name` bound to the value */         \
  X(STORE, "store")       /* address `id` now holds the value */                                   \
  X(JUMP, "jump")         /* the value goes to the continuation of judgement `id` */               \
  X(CATCH, "catch")       /* the value is thrown to the handler of judgement `id` */               \
  X(PROVE, "prove")       /* judgement `id` starts on `values`, and is the rulebook's `place` */   \
  X(PROVED, "proved")     /* it gives `values` */                                                  \
  X(FAIL, "fail")         /* it does not hold */                                                   \
  X(TELL, "tell")         /* the judgement has come to instruction `place`, with `values` */       \
  X(CHOOSE, "choose")     /* no rule holds, and the one that got furthest failed at `place` */     \
  X(KEEP, "keep")         /* its latest premise is known as key `id` with index `scope` */         \
  X(RECALL, "recall")     /* its next premise is the one that is known so */                       \
  X(MAP, "map")           /* map `id` is a map, perhaps without a key, or with a value for that */

#define RULES_EVENT_ENUM(event, name) RULES_##event,
typedef enum { RULES_EVENTS(RULES_EVENT_ENUM) } rules_event_kind;
#undef RULES_EVENT_ENUM

#define RULES_NO_PLACE UINT32_MAX

typedef struct {
  rules_event_kind kind;
  uint64_t id, scope;
  const ast *node;
  uint32_t place;
  const char *text, *name;
  const value *values;
  size_t count;
} rules_event;

struct machine;

typedef struct {
  bool addresses; /* does each field of a record get an address? */
  bool addressed; /* does each variable? It also does in a tree that `assigns`. */

  /* If set, it hears every event, and must not allocate in the heap. Once it returns false, no
   * new judgement is reported, but it still hears of the open ones' cuts and ends. */
  bool (*observe)(run *, const rules_event *);

  /* The rule for Ruled nodes, which the host writes with machine.h as rules.c does its own. */
  void (*host_rule)(struct machine *);

  /* Unless NULL, the rules in text, whose judgement `goal` takes the program. The host then sets
   * `constants`, turns nodes into terms and back, and has the functions that are its own. */
  const rulebook *book;
  uint32_t goal;
  void (*load_constants)(struct machine *);
  value (*term_of)(struct machine *, const ast *);
  const ast *(*node_of)(struct machine *, value);
  value (*call_host)(struct machine *, const value *operands, size_t count);
} rules_options;

/* As vm_evaluate, but for any tree. Terms can be read for as long as `m` lasts. */
bool rules_evaluate(struct machine *m, run *r, const ast *root, const rules_options *options,
                    value *result);

/* What the host may ask about the values that it is given. */
const ast *rules_closure_node(value closure);
value rules_closure_env(value closure);
uint64_t rules_scope(value env);
uint64_t rules_address(value box);
uint64_t rules_continuation_judgement(value continuation);

#endif
