/* The meeting of a run and a Lua state. Each side reports errors with longjmp, and neither jump
 * may cross the other's frames, so every call across goes through this file. */
#ifndef BINDINGS_BRIDGE_H
#define BINDINGS_BRIDGE_H

#include "model.h"
#include "rules/machine.h"

/* Which kind of Lua code the run calls. X(purpose, name) */
#define BRIDGE_PURPOSES(X)                                                                         \
  X(NOTHING, "")                                                                                   \
  X(PRIMITIVE, "primitive")                                                                        \
  X(RULE, "rule")                                                                                  \
  X(YIELD, "yield")       /* a rule that yields by itself */                                       \
  X(RULEBOOK, "rulebook") /* a callback that rules in text need */                                 \
  X(OBSERVER, "observer")                                                                          \
  X(HOOK, "hook")                                                                                  \
  X(RESULT, "result")

#define BRIDGE_ENUM(purpose, name) BRIDGE_##purpose,
typedef enum { BRIDGE_PURPOSES(BRIDGE_ENUM) } bridge_purpose;
#undef BRIDGE_ENUM

enum { BRIDGE_QUOTED_BYTES = 60 }; /* of a value in a message */

typedef struct {
  run run;
  machine *machine;     /* the rule machine, if that is what runs */
  unsigned writing;     /* how many terms are being written, each inside another */
  bool has_layouts;     /* may the rulebook be about some form? See import.h. */
  rules_layout *layout; /* the latest one that was asked for */
  lua_State *L;
  const model *model;
  int index;                /* a reference in the registry: see index.h */
  struct host *host;        /* unless NULL, the tree has rules in Lua */
  bridge_purpose failed_in; /* the code that raised FAILURE_HOST */
  lua_State *thread;        /* that of the rule which did */
  bool core_failed;         /* the Lua error in flight only carries the run's own failure */
} bridge;

static inline bridge *bridge_of(const run *r) {
  return r->options.host;
}

/* From the core's side: calls body(b, context) in protected mode, with the top `arguments` stack
 * values as its first ones, and leaves its one result on the stack. A Lua error becomes
 * FAILURE_HOST, with the error on top of the stack and `purpose` in `failed_in`. */
void bridge_to_lua(bridge *b, bridge_purpose purpose, int arguments, void (*body)(bridge *, void *),
                   void *context);

/* From the core's side: raise FAILURE_HOST for the error on top of the stack, or the memory limit
 * for an allocation that Lua was refused. */
_Noreturn void bridge_fail(bridge *b, bridge_purpose purpose);
_Noreturn void bridge_out_of_memory(bridge *b);

/* From inside bridge_to_lua: calls core code that may raise a failure. */
void bridge_to_core(bridge *b, void (*body)(void *), void *context);

typedef struct {
  bridge *bridge;
  value value;
  size_t limit;
  show_text text;
} bridge_quotation;

/* Core code that fills in a bridge_quotation's text by show_start. */
void bridge_quote(void *context);

/* From inside bridge_to_lua: pushes show_start's text. */
void bridge_push_quote(bridge *b, value v, size_t limit);

/* The run's poll: lets a pending Lua hook fire, which is how Ctrl-C reaches Lua code. */
void bridge_poll(run *r);

#endif
