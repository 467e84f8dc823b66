/* The rule machine: the evaluator that reads like the handouts, and that can report each
 * judgement with its rule, its premises and its side conditions. */
#ifndef RULES_RULES_H
#define RULES_RULES_H

#include "rules/rulebook.h"
#include "run/run.h"

/* X(event, name). Judgements, environments and addresses are each numbered from 1, in order of
 * creation, and 0 is the empty environment. "The judgement" is the innermost open one. */
#define RULES_EVENTS(X)                                                                            \
  X(DEFINE, "define")     /* Λ holds the functions of the Prog `node` */                          \
  X(BEGIN, "begin")       /* judgement `id` starts on `node`, in `scope` */                        \
  X(CLAIM, "claim")       /* judgement `id` starts on `values`, under the relation `text` */       \
  X(NAME, "name")         /* the judgement's rule is `text` */                                     \
  X(WHERE, "where")       /* it has the side condition `text`: see machine_where */                \
  X(HANDLE, "handle")     /* it catches what its next premise throws */                            \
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

typedef struct {
  rules_event_kind kind;
  uint64_t id, scope;
  const ast *node;
  uint32_t place;
  const char *text, *name;
  const value *values;
  size_t count;
} rules_event;

/* Where a form's node has the fields of its term. */
typedef struct {
  uint32_t hole;
  uint32_t class; /* of a bare name, integer or boolean; CLASS_OTHER for any term */
  bool is_single; /* is the field a list of just that? */
} rules_field;

typedef struct {
  uint32_t class, count;
  rules_field field[];
} rules_layout;

struct machine;

typedef struct {
  bool addresses; /* does each field of a record get an address? */
  bool addressed; /* does each variable? It also does in a tree that `assigns`. */

  /* If set, it hears every event, and must not allocate in the heap. Once it returns false, no
   * new judgement is reported, but it still hears of the open ones' cuts and ends. */
  bool (*observe)(run *, const rules_event *);

  /* The rule for Ruled nodes, which the host writes with machine.h. */
  void (*host_rule)(struct machine *);

  /* The rules in text, whose judgement `goal` takes the program. The host sets `constants`; has the
   * layout of each form that rules are about, or else NULL; turns terms into nodes; and has the
   * functions that are its own. */
  const rulebook *book;
  uint32_t goal;
  void (*load_constants)(struct machine *);
  const rules_layout *(*layout_of)(struct machine *, const ast *);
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
