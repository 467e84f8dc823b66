#include "evaluate.h"

#include "activation.h"
#include "base/deep.h"
#include "convert.h"
#include "export.h"
#include "import.h"
#include "index.h"
#include "node.h"
#include "observe.h"
#include "primitive.h"
#include "rulebook.h"
#include "run/record.h"
#include "vm/vm.h"

enum { ARG_MODEL = 1, ARG_TREE, ARG_DATA, ARG_STEPS, ARG_MEMORY, ARG_MEMO, ARG_CALLBACKS };
enum { LISTED_FIELDS = 1000, ROOM_TO_REPORT = 1 << 20 };

typedef struct {
  bridge bridge;
  host host;
  machine machine;
  const ast *root;
  bool as_data;
  value result;
  show_text text;
  failure failure; /* a copy, as reporting the run's failure can raise another */
} evaluation;

static void push_result(bridge *b, void *context) {
  const evaluation *e = context;
  if (e->as_data) {
    convert_push(b, e->result, 0);
  } else {
    lua_pushlstring(b->L, e->text.bytes, e->text.length);
  }
}

static void deliver(void *context) {
  evaluation *e = context;
  run *r = &e->bridge.run;
  if (!e->as_data) {
    e->text = show_value(r, &e->bridge.model->style, e->result);
  } else if (value_is_object(e->result)) {
    r->heap.held[0] = e->result;
    heap_make_room(&r->heap, r->memory.budget / 2);
    e->result = r->heap.held[0];
  }
  bridge_to_lua(&e->bridge, BRIDGE_RESULT, 0, push_result, e);
}

static void set_string(lua_State *L, const char *key, const char *text) {
  lua_pushstring(L, text);
  lua_setfield(L, -2, key);
}

static void set_span(lua_State *L, const evaluation *e, const ast *node) {
  if (!node->span.origin || node->span.origin != e->root->span.origin) return;
  lua_pushinteger(L, node->span.from);
  lua_setfield(L, -2, "from");
  lua_pushinteger(L, node->span.to);
  lua_setfield(L, -2, "to");
}

static void set_place(lua_State *L, const evaluation *e) {
  const failure *f = &e->failure;
  set_span(L, e, f->blamed);
  set_string(L, "name", ast_text(f->named));
  lua_pushlightuserdata(L, (void *)f->node);
  lua_setfield(L, -2, "node");

  lua_createtable(L, (int)f->call_count, 0);
  for (unsigned i = 0; i < f->call_count; i++) {
    lua_createtable(L, 0, 2);
    set_span(L, e, f->calls[i]);
    lua_rawseti(L, -2, i + 1);
  }
  lua_setfield(L, -2, "calls");
  lua_pushboolean(L, f->more_calls);
  lua_setfield(L, -2, "more");
}

static void set_fields(lua_State *L, const object *record) {
  const record_shape *shape = record_shape_of(record);
  lua_newtable(L);
  for (uint32_t i = 0; i < shape->count && i < LISTED_FIELDS; i++) {
    lua_pushstring(L, ast_text(shape->field[i].name));
    lua_rawseti(L, -2, i + 1);
  }
  lua_setfield(L, -2, "fields");
}

static void set_cause(const bridge *b, const failure *f) {
#define PURPOSE_NAME(purpose, name) name,
  static const char *const purposes[] = {BRIDGE_PURPOSES(PURPOSE_NAME)};
  lua_State *L = b->L;
  set_string(L, "during", purposes[b->failed_in]);
  lua_pushvalue(L, 1);
  lua_setfield(L, -2, "cause");
  if (!b->thread || !lua_checkstack(b->thread, 1)) return;
  lua_pushthread(b->thread);
  lua_xmove(b->thread, L, 1);
  lua_setfield(L, -2, "thread");
  index_push_known(L, b, f->node);
  node_push_datum(L, lua_gettop(L));
  lua_setfield(L, -3, "form");
  lua_pop(L, 1);
}

static void set_operands(bridge *b, const failure *f) {
  set_string(b->L, "operator", f->operation ? f->operation : ast_describe(f->node->kind)->name);
  bridge_push_quote(b, f->pair[0], BRIDGE_QUOTED_BYTES);
  lua_setfield(b->L, -2, "left");
  bridge_push_quote(b, f->pair[1], BRIDGE_QUOTED_BYTES);
  lua_setfield(b->L, -2, "right");
}

/* Its one argument is the Lua error behind a FAILURE_HOST. */
static void push_failure(bridge *b, void *context) {
  const evaluation *e = context;
  const failure *f = &e->failure;
  lua_State *L = b->L;
  lua_createtable(L, 0, 8);
  set_string(L, "kind", failure_describe(f->kind)->name);
  set_string(L, "detail", f->detail);
  lua_pushboolean(L, f->by_system);
  lua_setfield(L, -2, "by_system");
  if (f->kind == FAILURE_HOST) set_cause(b, f);
  if (f->node) set_place(L, e);
  if (f->kind == FAILURE_NO_SUCH_FIELD) set_fields(L, value_object(f->culprit));
  if (f->kind == FAILURE_STUCK && b->machine->reason != VALUE_NONE) {
    export_push_reasons(b, b->machine->reason);
    lua_setfield(L, -2, "reasons");
  }
  if (f->node && f->pair[0]) set_operands(b, f);
  if (f->culprit) {
    bridge_push_quote(b, f->culprit, BRIDGE_QUOTED_BYTES);
    lua_setfield(L, -2, "found");
  }
}

static void report(void *context) {
  evaluation *e = context;
  run *r = &e->bridge.run;
  e->failure = r->failure;
  e->bridge.core_failed = false;
  e->bridge.writing = 0;
  r->options.poll = NULL;
  r->fuel = INT64_MAX;
  r->memory.budget = r->memory.used + ROOM_TO_REPORT;
  bridge_to_lua(&e->bridge, BRIDGE_RESULT, 1, push_failure, e);
}

static run_options check_options(lua_State *L, const model *language) {
  run_options options = {
      .integers = language->integers,
      .steps = luaL_optinteger(L, ARG_STEPS, RUN_NO_STEP_LIMIT),
      .memo = lua_toboolean(L, ARG_MEMO),
      .poll = bridge_poll,
      .primitive = primitive_apply,
      .write_term = export_write,
  };
  lua_Integer budget = luaL_checkinteger(L, ARG_MEMORY);
  luaL_argcheck(L, options.steps >= 0, ARG_STEPS, "steps cannot be negative");
  luaL_argcheck(L, budget >= 0, ARG_MEMORY, "memory cannot be negative");
  options.budget = (lua_Unsigned)budget < SIZE_MAX / 2 ? (size_t)budget : SIZE_MAX / 2;
  /* A host that limits or counts its Lua state's memory does the same for runs. */
  options.allocator = lua_getallocf(L, &options.allocator_context);
  return options;
}

static const ast *check_tree(lua_State *L, const integer_model *integers) {
  const ast *root = node_check(L, ARG_TREE);
  luaL_argcheck(L, ast_is_expression(root) || ast_meaning(root)->kind == AST_PROG, ARG_TREE,
                "expected an expression or a Prog");
  bool fits = integers->overflow == OVERFLOW_GROW || root->bits <= integers->bits;
  luaL_argcheck(L, fits, ARG_TREE, "a literal is outside the integers");
  return root;
}

static bool has_callback(lua_State *L, const char *name, int wanted) {
  if (lua_isnil(L, ARG_CALLBACKS)) return false;
  luaL_checktype(L, ARG_CALLBACKS, LUA_TTABLE);
  int type = lua_getfield(L, ARG_CALLBACKS, name);
  luaL_argcheck(L, type == LUA_TNIL || type == wanted, ARG_CALLBACKS, name);
  lua_pop(L, 1);
  return type == wanted;
}

/* The callbacks' `rules` has those of import.h and export.h, with the `book` and its `goal`. */
static void check_rulebook(lua_State *L, rules_options *rules) {
  if (lua_isnil(L, ARG_CALLBACKS)) return;
  if (lua_getfield(L, ARG_CALLBACKS, "rules") != LUA_TNIL) {
    luaL_argcheck(L, lua_istable(L, -1), ARG_CALLBACKS, "table expected");
    lua_getfield(L, -1, "goal");
    lua_Unsigned goal = (lua_Unsigned)lua_tointeger(L, -1);
    lua_getfield(L, -2, "book"); /* which stays on the stack, and so alive */
    rules->book = rulebook_check(L, -1);
    rules->goal = (uint32_t)goal;
    bool is_goal = goal < rules->book->judgement_count && rules->book->judgements[goal].takes == 1;
    luaL_argcheck(L, is_goal, ARG_CALLBACKS, "no such goal");
    import_serve(rules);
  }
}

static bool evaluate_with_rules_in_lua(evaluation *e, const rules_options *rules) {
  run *r = &e->bridge.run;
  host_begin(&e->host, &e->bridge);
  e->host.logging = e->root->captures;
  bool succeeded = rules_evaluate(&e->machine, r, e->root, rules, &e->result);
  host_end(&e->host);
  e->bridge.host = NULL;
  if (!succeeded && r->failure.kind == FAILURE_MEMORY_LIMIT && host_is_deep(&e->host, 4)) {
    r->failure.kind = FAILURE_STACK_OVERFLOW;
  }
  return succeeded;
}

static void refuse_rule(machine *m) {
  failure_raise(&m->run->failure, FAILURE_STUCK, "no rule applies to `%.40s`", ast_text(m->node));
}

/* Unlike the VM's compiler, the rule machine does not recurse. */
static bool needs_rules(const ast *root) {
  return root->ruled || root->depth > deep_reach();
}

/* core.needs(node): whether running it calls Lua, needs the rule machine, and changes variables. */
static int needs(lua_State *L) {
  const ast *node = node_check(L, 1);
  lua_pushboolean(L, node->hosted);
  lua_pushboolean(L, needs_rules(node));
  lua_pushboolean(L, node->assigns);
  return 3;
}

static int evaluate(lua_State *L) {
  lua_settop(L, ARG_CALLBACKS);
  evaluation e; /* large, so it is not zeroed */
  bridge *b = &e.bridge;
  b->L = L;
  b->model = luaL_checkudata(L, ARG_MODEL, MODEL_TYPE);
  luaL_argexpected(L, lua_rawlen(L, ARG_MODEL) == sizeof(model), ARG_MODEL, MODEL_TYPE);
  b->host = NULL;
  b->machine = &e.machine;
  b->writing = 0;
  b->has_layouts = true;
  b->layout = NULL;
  b->failed_in = BRIDGE_NOTHING;
  b->thread = NULL;
  b->core_failed = false;
  e.root = check_tree(L, &b->model->integers);
  e.as_data = lua_toboolean(L, ARG_DATA);
  run_options options = check_options(L, b->model);
  options.host = b;
  bool has_judge = has_callback(L, "judge", LUA_TTABLE);
  rules_options rules = {.addresses = b->model->addresses};
  rules.host_rule = has_judge ? activation_run : refuse_rule;
  rules.addressed = b->model->addressed;
  if (has_callback(L, "observer", LUA_TFUNCTION)) rules.observe = observe_event;
  check_rulebook(L, &rules);
  options.has_only_terms = rules.book && !rules.book->inherits;
  luaL_argcheck(L, rules.book || !(rules.observe || needs_rules(e.root)), ARG_CALLBACKS,
                "this needs a rulebook");
  bool indexed = rules.book || e.root->hosted;
  if (indexed) index_open(L, b, ARG_TREE, ARG_CALLBACKS, !(rules.observe || e.root->hosted));

  /* From here to index_close, no Lua error may escape. */
  run *r = &b->run;
  run_open(r, &options);
  bool succeeded;
  if (rules.book && rules.book->inherits && has_judge) {
    succeeded = evaluate_with_rules_in_lua(&e, &rules);
  } else if (rules.book) {
    succeeded = rules_evaluate(&e.machine, r, e.root, &rules, &e.result);
  } else {
    succeeded = vm_evaluate(r, e.root, &e.result);
  }
  succeeded = succeeded && failure_try(&r->failure, deliver, &e);
  bool reported = succeeded || failure_try(&r->failure, report, &e);
  run_close(r);
  if (indexed) index_close(L, b);

  if (succeeded) return 1;
  if (!reported) {
    if (r->failure.kind != FAILURE_HOST) lua_pushliteral(L, "not enough memory");
    return lua_error(L);
  }
  lua_pushnil(L);
  lua_insert(L, -2);
  return 2;
}

static void push_failures(lua_State *L) {
  lua_newtable(L);
  for (failure_kind kind = 0; kind < FAILURE_HOST; kind++) {
    const failure_description *description = failure_describe(kind);
    lua_createtable(L, 0, 3);
    set_string(L, "wanted", description->wanted);
    set_string(L, "option", description->option);
    lua_pushboolean(L, description->named);
    lua_setfield(L, -2, "named");
    lua_setfield(L, -2, description->name);
  }
}

void evaluate_open(lua_State *L) {
  lua_pushcfunction(L, evaluate);
  lua_setfield(L, -2, "evaluate");
  lua_pushcfunction(L, needs);
  lua_setfield(L, -2, "needs");
  push_failures(L);
  lua_setfield(L, -2, "failures");
}
