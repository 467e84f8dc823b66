/* The meeting of a run and a Lua state. Each side reports errors with longjmp, and neither jump
 * may cross the other's frames, so every call across goes through this file. */
#ifndef BINDINGS_BRIDGE_H
#define BINDINGS_BRIDGE_H

#include "model.h"

typedef struct {
  run run;
  lua_State *L;
  const model *model;
  int observer;          /* the stack index of the function that hears a derivation */
  const char *failed_in; /* which kind of Lua code raised FAILURE_HOST */
  bool core_failed;      /* the Lua error in flight only carries the run's own failure */
} bridge;

static inline bridge *bridge_of(const run *r) {
  return r->options.host;
}

/* From the core's side: calls body(b, context) in protected mode, with the top `arguments` stack
 * values as its first ones, and leaves its one result on the stack. A Lua error becomes
 * FAILURE_HOST, with the error on top of the stack and `purpose` in `failed_in`. */
void bridge_to_lua(bridge *b, const char *purpose, int arguments, void (*body)(bridge *, void *),
                   void *context);

/* From inside bridge_to_lua: calls core code that may raise a failure. */
void bridge_to_core(bridge *b, void (*body)(void *), void *context);

/* From inside bridge_to_lua: pushes show_start's text. */
void bridge_push_quote(bridge *b, value v, size_t limit);

/* The run's poll: lets a pending Lua hook fire, which is how Ctrl-C reaches Lua code. */
void bridge_poll(run *r);

#endif
