#include "activation.h"

#include "error.h"
#include "handle.h"
#include "index.h"
#include "node.h"
#include "run/integer.h"
#include "written.h"

/* A log is a chain of these, with the latest outermost. It ends with VALUE_NIL, and VALUE_NONE
 * means that none is kept. */
enum { ENTRY_OPERATION, ENTRY_RESULT, ENTRY_EARLIER, ENTRY_SIZE };

enum { CALL_RULE = 1, CALL_JUDGE, CALL_HOLES }; /* see push_call */

value activation_log(host *h, size_t operation, value result) {
  if (*host_root(h, HOST_LOG) == VALUE_NONE) return result;
  value made;
  value *entry = machine_new(h->machine, OBJECT_TUPLE, ENTRY_SIZE, &result, &made);
  entry[ENTRY_OPERATION] = value_of_index(operation);
  entry[ENTRY_RESULT] = result;
  entry[ENTRY_EARLIER] = *host_root(h, HOST_LOG);
  *host_root(h, HOST_LOG) = made;
  return result;
}

static _Noreturn void refuse_replay(lua_State *L) {
  error_misuse(L, "a continuation resumed this rule again, and it took another path; "
                  "a rule may depend only on what it is given");
}

bool activation_replay(host *h, lua_State *L, size_t operation, value *result) {
  if (h->replayed == h->replay_end) return false;
  const value *entry = value_slots(host_heap(h)->kept[--h->replayed]);
  if (value_index(entry[ENTRY_OPERATION]) != operation) refuse_replay(L);
  *result = entry[ENTRY_RESULT];
  return true;
}

/* Inside the coroutine. */

typedef struct {
  host *host;
  lua_State *L;
  int index;
} lua_slot;

/* A rule can get hold of its coroutine, and someone could resume that after the run. */
static host *resumed_host(lua_State *L, lua_KContext context) {
  host *h = host_current(L, value_pointer((value)context));
  if (L != h->running->thread) error_misuse(L, "this rule has ended");
  return h;
}

static int finish(lua_State *L, int status, lua_KContext context) {
  (void)status;
  host *h = resumed_host(L, context);
  if (h->replayed != h->replay_end) refuse_replay(L);
  if (h->request.kind != REQUEST_NONE) return 0;
  int top = lua_gettop(L);
  h->request = (request){REQUEST_RESULT, .first = host_heap(h)->kept_count};
  if (handle_keep(h, L, top) != HANDLE_VALUE) {
    error_misuse(L, "it must be a value, not %s", handle_describe(h, L, top));
  }
  return 0;
}

static void keep_literal(void *context) {
  const lua_slot *s = context;
  run *r = &s->host->bridge->run;
  heap_keep(&r->heap, integer_from_literal(r, node_at(s->L, s->index)));
}

/* Replaces each literal in the hole on top of the stack with its number. */
static void convert_literals(host *h, lua_State *L, const ast *kid) {
  uint32_t items = kid->kind == AST_LIST ? kid->count : 0;
  for (uint32_t i = 0; i < items; i++) {
    if (kid->kid[i]->kind != AST_NUM) continue;
    lua_rawgeti(L, -1, i + 1);
    convert_literals(h, L, kid->kid[i]);
    lua_rawseti(L, -2, i + 1);
  }
  if (kid->kind != AST_NUM || !kid->bare) return;
  host_call(h, L, keep_literal, &(lua_slot){h, L, lua_gettop(L)});
  lua_pop(L, 1);
  handle_push(h, L, host_heap(h)->kept[--host_heap(h)->kept_count]);
}

/* Pushes a table of the node's rule, `J`, and its holes. Each node's is made once. */
static void push_call(host *h, lua_State *L, const ast *node) {
  const char *key = (const char *)node + 1; /* as its own address is the key of its userdata */
  index_push(L, h->bridge);
  int index = lua_gettop(L);
  if (lua_rawgetp(L, index, key) != LUA_TNIL) return;
  lua_createtable(L, CALL_HOLES + (int)node->count, 0);
  int call = lua_gettop(L);
  lua_rawgetp(L, index, node);
  node_push_datum(L, call + 1);
  lua_getfield(L, -1, "eval");
  lua_rawseti(L, call, CALL_RULE);
  lua_rawgeti(L, index, INDEX_JUDGE);
  lua_rawseti(L, call, CALL_JUDGE);
  for (uint32_t i = 0; i < node->count; i++) {
    node_push_kid(L, call + 1, i);
    if (node->kid[i]->kind != AST_LIST) written_to_hole(L, WRITTEN_LITERALS);
    lua_rawseti(L, call, CALL_HOLES + i);
  }
  lua_settop(L, call);
  lua_pushvalue(L, call);
  lua_rawsetp(L, index, key);
}

static int start(lua_State *L) {
  host *h = host_current(L, host_all(L));
  const ast *node = h->running->node;
  if (h->machine->has_waited && h->replayed == h->replay_end) {
    error_misuse(L, "a continuation that a rule's own tree captured cannot resume this rule again");
  }
  error_check_stack(L, (int)node->count + LUA_MINSTACK / 2, "too many holes");
  push_call(h, L, node);
  int call = lua_gettop(L);
  lua_rawgeti(L, call, CALL_RULE);
  lua_rawgeti(L, call, CALL_JUDGE);
  handle_push(h, L, *host_root(h, HOST_ENV));
  for (uint32_t i = 0; i < node->count; i++) {
    lua_rawgeti(L, call, CALL_HOLES + i);
    /* A rule may change a list, so it gets a new one each time. */
    if (node->kid[i]->kind == AST_LIST) written_to_hole(L, WRITTEN_LITERALS);
    convert_literals(h, L, node->kid[i]);
  }
  lua_callk(L, 2 + (int)node->count, 1, (lua_KContext)h->all, finish);
  return finish(L, LUA_OK, (lua_KContext)h->all);
}

static int give_premise(lua_State *L, int status, lua_KContext context) {
  (void)status;
  host *h = resumed_host(L, context);
  handle_push(h, L, *host_root(h, HOST_VALUES));
  return 1;
}

int activation_ask(host *h, lua_State *L) {
  /* Level 0 is the C function and 1 is the Lua one. With only `start` under them, the rule's own
   * frame is gone. */
  lua_Debug level;
  bool last = L == h->running->thread && !lua_getstack(L, 3, &level);
  if (last) return 0;
  if (L == h->running->thread && lua_isyieldable(L))
    return lua_yieldk(L, 0, (lua_KContext)h->all, give_premise);
  h->request.kind = REQUEST_NONE;
  error_misuse(L, "a premise cannot be proved inside another coroutine, or a callback from C");
}

/* Outside it, on the core's side. */

static void make_thread(bridge *b, void *context) {
  activation *a = context;
  index_push(b->L, b);
  lua_State *thread = lua_newthread(b->L);
  lua_rawseti(b->L, -2, INDEX_FIRST_THREAD + (a - b->host->stack));
  host_watch(thread);
  a->thread = thread;
}

/* The activation at a depth. Those under it that have no roots, after a jump, get none. */
static activation *reach(host *h, size_t depth) {
  memory *m = &h->bridge->run.memory;
  if (host_is_deep(h, 1)) memory_exhausted(m);
  if (depth >= h->capacity) {
    h->stack = memory_grow(m, h->stack, &h->capacity, depth + 1, sizeof(activation));
  }
  while (h->made <= depth) h->stack[h->made++] = (activation){0};
  for (; h->open <= depth; h->open++) {
    activation *a = &h->stack[h->open];
    a->waiting = false;
    a->base = a->top = h->open ? a[-1].top : 0;
  }
  h->open = depth + 1;
  return &h->stack[depth];
}

static void begin(host *h, activation *a) {
  machine *m = h->machine;
  heap *roots = host_heap(h);
  if (!a->thread || lua_status(a->thread) != LUA_OK) {
    h->meter.on = true;
    bridge_to_lua(h->bridge, BRIDGE_RULE, 0, make_thread, a);
    h->meter.on = false;
    lua_pop(h->bridge->L, 1);
  }
  *a = (activation){a->thread, m->node, ++h->all->serials, .base = a->base};
  h->running = a;
  roots->kept_count = a->base;
  for (int i = 0; i < HOST_ROOTS; i++) heap_keep(roots, VALUE_NONE);
  *host_root(h, HOST_ENV) = m->env;
  if (h->logging) *host_root(h, HOST_LOG) = VALUE_NIL;
  lua_pushcfunction(a->thread, start);
}

/* Takes the log of the frame that the machine has come back to, and lays out its entries. */
static void prepare_replay(host *h) {
  heap *roots = host_heap(h);
  *host_root(h, HOST_LOG) = h->machine->note;
  activation_log(h, ACTIVATION_PREMISE, h->machine->value);
  h->replay_end = roots->kept_count;
  value entry = *host_root(h, HOST_LOG);
  for (; value_is_object(entry); entry = value_slots(entry)[ENTRY_EARLIER]) heap_keep(roots, entry);
  h->replayed = roots->kept_count;
  run_charge(&h->bridge->run, h->replayed - h->replay_end);
}

static void take_premise(host *h, activation *a) {
  h->running = a;
  host_heap(h)->kept_count = a->top;
  value *values = host_root(h, HOST_VALUES);
  memmove(values + 1, values, (HOST_RECENT - 1) * sizeof *values);
  values[0] = h->machine->value;
  activation_log(h, ACTIVATION_PREMISE, h->machine->value);
}

static _Noreturn void fail(host *h, int status) {
  bridge *b = h->bridge;
  lua_State *thread = h->running->thread;
  if (h->failed) failure_propagate(&b->run.failure);
  if (status == LUA_ERRMEM) bridge_out_of_memory(b);
  b->thread = thread;
  if (status == LUA_YIELD) {
    lua_pushnil(b->L);
    bridge_fail(b, BRIDGE_YIELD);
  }
  lua_xmove(thread, b->L, 1);
  bridge_fail(b, BRIDGE_RULE);
}

static void wait_for_premise(host *h, activation *a) {
  h->machine->env = *host_root(h, HOST_ENV);
  value frame = machine_wait(h->machine, *host_root(h, HOST_LOG));
  *host_root(h, HOST_FRAME) = frame;
  memmove(a->recent + 1, a->recent, (HOST_RECENT - 1) * sizeof *a->recent);
  a->recent[0] = h->request.node;
  a->top = h->request.first;
}

static void serve(host *h, activation *a) {
  machine *m = h->machine;
  heap *roots = host_heap(h);
  if (a->waiting) wait_for_premise(h, a);
  const value *given = &roots->kept[h->request.first];
  roots->kept_count = a->waiting ? a->top : a->base;
  if (h->request.kind == REQUEST_RESULT) {
    machine_conclude(m, given[0]);
  } else if (h->request.kind == REQUEST_APPLY) {
    machine_set_operands(m, given, h->request.count);
    machine_apply(m);
  } else {
    m->env = given[0];
    run_step(m->run);
    if (h->request.node == a->body) machine_note_call(m);
    machine_prove(m, h->request.node);
  }
}

void activation_run(machine *m) {
  host *h = bridge_of(m->run)->host;
  h->machine = m;
  h->running = NULL;
  h->replayed = h->replay_end = 0;
  h->request.kind = REQUEST_NONE;
  activation *a = reach(h, machine_host_depth(m));
  if (m->has_waited && a->waiting && host_heap(h)->kept[a->base + HOST_FRAME] == m->resumed) {
    take_premise(h, a);
  } else {
    begin(h, a);
    if (m->has_waited) prepare_replay(h);
  }

  int results;
  h->meter.on = true;
  int status = lua_resume(a->thread, h->bridge->L, 0, &results);
  h->meter.on = false;
  if (h->failed || status > LUA_YIELD || h->request.kind == REQUEST_NONE) fail(h, status);
  a->waiting = status == LUA_YIELD;
  if (!a->waiting) a->top = a->base;
  serve(h, a);
}
