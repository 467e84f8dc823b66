/* The state of a run whose tree has rules in Lua, and the way from such a rule into the core.
 *
 * Each application of a rule, an activation, runs in a coroutine that yields at each premise. The
 * activations that wait form a stack, as their frames in the machine's continuation do. The values
 * that an activation has been given are roots on the heap's `kept` stack until it ends, and Lua
 * sees them through handles (handle.h). activation.c runs the stack, and judge.c has the
 * operations that a rule calls. */
#ifndef BINDINGS_HOST_H
#define BINDINGS_HOST_H

#include "bridge.h"
#include "meter.h"
#include "rules/machine.h"

enum { HOST_RECENT = 3 };

/* An activation's first roots. */
enum {
  HOST_ENV,    /* σ */
  HOST_LOG,    /* see activation.c */
  HOST_FRAME,  /* the frame that it waits in */
  HOST_VALUES, /* those of its HOST_RECENT latest premises */
  HOST_ROOTS = HOST_VALUES + HOST_RECENT
};

typedef struct {
  lua_State *thread; /* kept for the next activation at this depth */
  const ast *node;
  uint64_t serial;  /* which its handles carry */
  size_t base, top; /* of its roots; `top` is set while it waits */
  bool waiting;
  const ast *recent[HOST_RECENT]; /* its latest premises, the newest first */
  const ast *body;                /* of the closure that it last looked into */
} activation;

/* What a rule asks of the machine when it yields or ends. */
typedef struct {
  enum { REQUEST_NONE, REQUEST_RESULT, REQUEST_PREMISE, REQUEST_APPLY } kind;
  const ast *node;     /* of a premise */
  size_t first, count; /* the roots that hold the result, the σ, or the callee and arguments */
} request;

typedef struct host {
  bridge *bridge;
  machine *machine;
  struct hosts *all;
  struct host *outer; /* that of the run inside whose rule this one runs */
  meter meter;

  activation *stack, *running;
  size_t open, made, capacity; /* activations with roots, with threads, and with room */
  request request;

  const void *known_variant; /* the latest that was put into the index */

  bool logging;
  size_t replayed, replay_end; /* the roots of the log's entries that are still to be replayed */

  bool failed; /* the core has raised a failure, and the Lua error in flight only carries it */
} host;

/* Neither can raise. No Lua error may escape between them. */
void host_begin(host *h, bridge *b);
void host_end(host *h);

/* One for each Lua state. */
typedef struct hosts {
  host *current;
  uint64_t serials;                   /* how many activations have been numbered */
  int value_metatable, env_metatable; /* references in the registry: see handle.c */
} hosts;

hosts *host_all(lua_State *L);

/* The host whose rule is running now. It raises if there is none. */
host *host_current(lua_State *L, const hosts *all);

static inline heap *host_heap(const host *h) {
  return &h->bridge->run.heap;
}

static inline value *host_root(const host *h, size_t which) {
  return &host_heap(h)->kept[h->running->base + which];
}

/* From a rule: calls core code. A failure there leaves the rule as a Lua error. */
void host_call(host *h, lua_State *L, void (*body)(void *), void *context);

/* The expression in the running rule's node that gave `v`, if it is the only recent one that did.
 */
const ast *host_source_of(const host *h, value v);

/* Rules in Lua are slow to fill a large budget, and a recursion without end should not look like a
 * hang. So pending work may take only a share of it. This tells whether it has taken `1 / part` of
 * that share. */
bool host_is_deep(const host *h, size_t part);

/* Makes a thread count its instructions as steps, and so heed the step limit and Ctrl-C. */
void host_watch(lua_State *thread);

void host_open(lua_State *L);

#endif
