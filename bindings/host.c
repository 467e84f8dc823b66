#include "host.h"

#include "error.h"
#include "run/data.h"

enum { INSTRUCTIONS_PER_STEP = 1000 };

/* The share of the budget that pending work may take, and what a rule that waits counts for. */
enum { STACK_SHARE = 16, ACTIVATION_BYTES = 200 };

static const char KEY = 0;

hosts *host_all(lua_State *L) {
  lua_rawgetp(L, LUA_REGISTRYINDEX, &KEY);
  hosts *all = lua_touserdata(L, -1);
  lua_pop(L, 1);
  return all;
}

void host_open(lua_State *L) {
  if (host_all(L)) return;
  *(hosts *)lua_newuserdatauv(L, sizeof(hosts), 0) = (hosts){0};
  lua_rawsetp(L, LUA_REGISTRYINDEX, &KEY);
}

void host_begin(host *h, bridge *b) {
  hosts *all = host_all(b->L);
  *h = (host){.bridge = b, .all = all, .outer = all->current};
  all->current = b->host = h;
  meter_install(&h->meter, b->L, &b->run.memory);
}

void host_end(host *h) {
  meter_remove(&h->meter, h->bridge->L);
  h->all->current = h->outer;
}

static void count_instructions(lua_State *L, lua_Debug *event);

/* From now on every instruction raises again, so that a pcall in the rule changes nothing. */
static _Noreturn void leave(lua_State *L) {
  lua_sethook(L, count_instructions, LUA_MASKCOUNT, 1);
  error_misuse(L, "the run has failed");
}

/* The meter is on exactly while a rule's own code runs. */
static host *running_host(const hosts *all) {
  host *h = all->current;
  return h && h->meter.on && h->running ? h : NULL;
}

host *host_current(lua_State *L, const hosts *all) {
  host *h = running_host(all);
  bool finalizing = lua_gc(L, LUA_GCISRUNNING) < 0;
  if (!h || finalizing) error_misuse(L, "this can only be done by a rule, while it runs");
  if (h->failed) leave(L);
  return h;
}

void host_call(host *h, lua_State *L, void (*body)(void *), void *context) {
  failure *f = &h->bridge->run.failure;
  h->meter.on = false;
  h->failed = !failure_try(f, body, context);
  h->meter.on = true;
  if (!h->failed) return;
  if (f->culprit) f->blamed = host_source_of(h, f->culprit);
  leave(L);
}

static bool same_value(value a, value b) {
  if (!value_is(a, OBJECT_TEXT) || !value_is(b, OBJECT_TEXT)) return a == b;
  size_t length = data_text_length(a);
  return length == data_text_length(b) && memcmp(data_text(a), data_text(b), length) == 0;
}

static bool holds(const ast *parent, const ast *node) {
  for (uint32_t i = 0; i < parent->count; i++) {
    const ast *kid = parent->kid[i];
    if (kid == node || (kid->kind == AST_LIST && holds(kid, node))) return true;
  }
  return false;
}

const ast *host_source_of(const host *h, value v) {
  const ast *source = NULL;
  for (size_t i = 0; i < HOST_RECENT; i++) {
    const ast *premise = h->running->recent[i];
    if (!premise || premise == source || !same_value(*host_root(h, HOST_VALUES + i), v)) continue;
    if (source) return NULL;
    source = premise;
  }
  return source && holds(h->running->node, source) ? source : NULL;
}

bool host_is_deep(const host *h, size_t part) {
  const run *r = &h->bridge->run;
  size_t pending = h->open * ACTIVATION_BYTES + r->heap.frame_bytes;
  return pending * part > r->options.budget / STACK_SHARE;
}

static void take_step(void *run) {
  run_step(run);
  run_tick(run, INSTRUCTIONS_PER_STEP);
}

static void count_instructions(lua_State *L, lua_Debug *event) {
  (void)event;
  host *h = running_host(host_all(L));
  if (!h) return;
  if (h->failed) leave(L);
  host_call(h, L, take_step, &h->bridge->run);
}

void host_watch(lua_State *thread) {
  lua_sethook(thread, count_instructions, LUA_MASKCOUNT, INSTRUCTIONS_PER_STEP);
}
