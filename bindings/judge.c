#include "judge.h"

#include "activation.h"
#include "error.h"
#include "handle.h"
#include "index.h"
#include "node.h"
#include "run/operator.h"
#include "run/record.h"

/* One call of an operation, with its arguments checked. */
typedef struct call {
  host *host;
  machine *machine;
  lua_State *L;
  const struct operation *operation;
  const char *text;
  const ast *node; /* an expression, or the Id for a name */
  const data_variant *variant;
  size_t first, count; /* the roots that hold the other arguments */
  value result;
} call;

typedef struct operation {
  const char *name;

  /* One letter for each argument. A `*` stands for any number of the letter before it.
   *
   *   J  the judgement     s  an environment     v  a value      a  either, or a tree
   *   g  what a judgement gives: a value or a tree
   *   x  a name            t  a text             e  an expression     k  a kind of value */
  const char *signature;

  /* It gives VALUE_NONE for nothing. Without one, the result is the one argument. */
  value (*perform)(call *c, const value *arguments);
  int (*give)(call *c); /* unless NULL, this returns the results */
} operation;

static run *run_of(const call *c) {
  return c->machine->run;
}

/* Premises. */

static value ask(call *c, int kind) {
  c->host->request = (request){kind, c->node, c->first, c->count};
  return VALUE_NONE;
}

static value eval(call *c, const value *arguments) {
  (void)arguments;
  return ask(c, REQUEST_PREMISE);
}

static value apply(call *c, const value *arguments) {
  operator_check_callable(run_of(c), arguments[0]);
  return ask(c, REQUEST_APPLY);
}

static int give_premise(call *c) {
  return activation_ask(c->host, c->L);
}

/* Environments, the store, and values. */

static value bind(call *c, const value *arguments) {
  return machine_extend(c->machine, arguments[0], c->node, arguments[1]);
}

static value lookup(call *c, const value *arguments) {
  return machine_lookup(c->machine, arguments[0], c->node);
}

static value address(call *c, const value *arguments) {
  return machine_address(c->machine, arguments[0], c->node);
}

static value alias(call *c, const value *arguments) {
  return machine_alias(c->machine, arguments[0], c->node, arguments[1]);
}

static value has(call *c, const value *arguments) {
  return value_of_bool(machine_find(c->machine, arguments[0], c->node) != VALUE_NONE);
}

static value empty(call *c, const value *arguments) {
  (void)c;
  (void)arguments;
  return VALUE_EMPTY_ENV;
}

static value allocate(call *c, const value *arguments) {
  return machine_allocate(c->machine, arguments[0]);
}

static value read(call *c, const value *arguments) {
  return machine_read(c->machine, arguments[0]);
}

static value write(call *c, const value *arguments) {
  machine_write(c->machine, arguments[0], arguments[1]);
  return VALUE_NONE;
}

static value field(call *c, const value *arguments) {
  uint32_t slot = record_find(run_of(c), arguments[0], c->node);
  return record_read(value_object(arguments[0]), slot);
}

static value closure(call *c, const value *arguments) {
  return machine_closure(c->machine, arguments[0], c->node);
}

static value global(call *c, const value *arguments) {
  (void)arguments;
  const ast *function = machine_function(c->machine, c->node);
  machine_report(c->machine,
                 (rules_event){RULES_WHERE, .text = "$x ∈ dom(Λ)", .name = ast_text(function)});
  return machine_closure(c->machine, VALUE_EMPTY_ENV, function);
}

static value compute(call *c, const value *arguments) {
  return machine_compute(c->machine, c->node, arguments);
}

static value make(call *c, const value *arguments) {
  return data_new_variant(run_of(c), c->variant, arguments, c->count);
}

static value own_node(call *c, const value *arguments) {
  (void)arguments;
  return data_new_code(run_of(c), c->host->running->node);
}

static value show(call *c, const value *arguments) {
  run *r = run_of(c);
  show_text text = show_value(r, &c->host->bridge->model->style, arguments[0]);
  value shown = data_new_text(r, text.length ? text.bytes : "", text.length);
  memory_free(&r->memory, text.bytes);
  return shown;
}

/* What a derivation is told. */

static value name(call *c, const value *arguments) {
  (void)arguments;
  machine_report(c->machine, (rules_event){RULES_NAME, .text = c->text});
  return VALUE_NONE;
}

static value where(call *c, const value *arguments) {
  rules_event event = {RULES_WHERE, .scope = rules_scope(*host_root(c->host, HOST_ENV)),
                       .text = c->text, .values = arguments, .count = c->count};
  machine_report(c->machine, event);
  return VALUE_NONE;
}

/* Opens a judgement of another relation, and gives the ticket that `settle` takes. */
static value claim(call *c, const value *arguments) {
  uint64_t id = c->machine->options.observe ? machine_number(c->machine) : 0;
  rules_event event = {RULES_CLAIM,
                       id,
                       rules_scope(*host_root(c->host, HOST_ENV)),
                       .text = c->text,
                       .values = arguments,
                       .count = c->count};
  if (id) machine_report(c->machine, event);
  run_step(run_of(c));
  if (!id) return VALUE_FALSE;
  value ticket;
  machine_new(c->machine, OBJECT_BOX, 1, NULL, &ticket)[0] = value_of_index(id);
  return ticket;
}

static value settle(call *c, const value *arguments) {
  if (!value_is(arguments[0], OBJECT_BOX) || !c->machine->options.observe) return VALUE_NONE;
  machine_report_end(c->machine, value_index(value_object(arguments[0])->slot[0]), arguments[1]);
  return VALUE_NONE;
}

/* Operations that only look at their argument, and so need no entry in a log. */

static int give_kind(call *c) {
  lua_pushstring(c->L, handle_kind(c->result));
  return 1;
}

/* The start of the value's text, and the expression that gave it, if that is known. */
static int give_blame(call *c) {
  bridge_quotation q = {c->host->bridge, c->result, BRIDGE_QUOTED_BYTES, {0}};
  host_call(c->host, c->L, bridge_quote, &q);
  lua_pushlstring(c->L, q.text.bytes, q.text.length);
  memory_free(&run_of(c)->memory, q.text.bytes);
  index_push_known(c->L, c->host->bridge, host_source_of(c->host, c->result));
  return 2;
}

static const operation OPERATIONS[] = {
    {"eval", "Jse", eval, give_premise},
    {"apply", "Jvv*", apply, give_premise},
    {"bind", "sxv", bind, NULL},
    {"lookup", "sx", lookup, NULL},
    {"address", "sx", address, NULL},
    {"alias", "sxv", alias, NULL},
    {"has", "sx", has, NULL},
    {"empty", "J", empty, NULL},
    {"allocate", "Jv", allocate, NULL},
    {"read", "Jv", read, NULL},
    {"write", "Jvv", write, NULL},
    {"field", "Jvx", field, NULL},
    {"closure", "Jse", closure, NULL},
    {"global", "Jx", global, NULL},
    {"compute", "Jev*", compute, NULL},
    {"make", "Jka*", make, NULL},
    {"node", "J", own_node, NULL},
    {"show", "Jv", show, NULL},
    {"rule", "Jt", name, NULL},
    {"where", "Jta*", where, NULL},
    {"claim", "Jta*", claim, NULL},
    {"settle", "Jvg", settle, NULL},
    {"kind", "Jv", NULL, give_kind},
    {"blame", "Jv", NULL, give_blame},
};

/* Checking the arguments. */

static _Noreturn void refuse(const call *c, int index, const char *wanted) {
  bool of_env = c->operation->signature[0] == 's';
  const char *receiver = of_env ? "env" : "J", *method = c->operation->name;
  if (c->operation->perform == claim) method = "prove"; /* which is how a rule comes to it */
  if (index == 1) error_misuse(c->L, "write `%s:%s(…)`, with a colon", receiver, method);
  error_misuse(c->L, "argument %d of %s:%s must be %s, not %s", index - 1, receiver, method, wanted,
               handle_describe(c->host, c->L, index));
}

static void demand_sort(const call *c, int index, handle_sort sorts, const char *wanted) {
  if (!(handle_keep(c->host, c->L, index) & sorts)) refuse(c, index, wanted);
}

static const char *check_text(const call *c, int index, const char *wanted) {
  size_t length = 0;
  const char *text =
      lua_type(c->L, index) == LUA_TSTRING ? lua_tolstring(c->L, index, &length) : "";
  if (!length || length > NODE_MAX_TEXT || strlen(text) != length) refuse(c, index, wanted);
  return text;
}

static void check_variant(call *c, int index) {
  size_t fields, given = (size_t)(lua_gettop(c->L) - index);
  c->variant = handle_test_variant(c->L, index, &fields);
  if (!c->variant) refuse(c, index, "a kind from kit.value");
  if (given != fields) {
    error_misuse(c->L, "`%s` has %d field%s, but J:make was given %d", c->variant->name,
                 (int)fields, fields == 1 ? "" : "s", (int)given);
  }
  index_add(c->L, c->host->bridge, index);
}

static void check_argument(call *c, int index, char letter) {
  switch (letter) {
  case 'J':
    if (!lua_istable(c->L, index)) refuse(c, index, "");
    break;
  case 's': demand_sort(c, index, HANDLE_ENV, "an environment"); break;
  case 'v': demand_sort(c, index, HANDLE_VALUE, "a value"); break;
  case 'a': demand_sort(c, index, HANDLE_ANY, "a value, an environment or a tree"); break;
  case 'g':
    if (handle_keep(c->host, c->L, index) & (HANDLE_VALUE | HANDLE_CODE)) break;
    error_misuse(c->L, "a judgement must give a value or a tree, not %s",
                 handle_describe(c->host, c->L, index));
  case 't': c->text = check_text(c, index, "a text"); break;
  case 'k': check_variant(c, index); break;
  case 'x':
    check_text(c, index, "a name");
    c->node = index_symbol(c->L, c->host->bridge, index);
    break;
  default:
    c->node = handle_test_expression(c->host, c->L, index);
    if (!c->node) refuse(c, index, "an expression");
  }
}

static void check_arguments(call *c) {
  const heap *roots = host_heap(c->host);
  int index = 1;
  c->first = roots->kept_count;
  for (const char *letter = c->operation->signature; *letter && *letter != '*'; letter++) {
    int last = letter[1] == '*' ? lua_gettop(c->L) : index;
    while (index <= last) check_argument(c, index++, *letter);
  }
  c->count = roots->kept_count - c->first;
  const operation *o = c->operation;
  bool is_fun = c->node && c->node->kind == AST_FUN;
  if (o->perform == closure && !is_fun) refuse(c, 3, "a Fun");
  bool operates = c->node && (int)c->node->kind < AST_FIRST_SPECIAL && c->node->kind != AST_PRIM;
  if (o->perform == compute && (!operates || c->node->count != c->count)) {
    refuse(c, 2, "an operator of that many operands");
  }
}

/* Doing it. */

static size_t number_of(const operation *o) {
  return o->give == give_premise ? ACTIVATION_PREMISE : (size_t)(o - OPERATIONS);
}

static void perform(void *context) {
  call *c = context;
  c->result = c->operation->perform(c, host_heap(c->host)->kept + c->first);
  if (!c->operation->give) c->result = activation_log(c->host, number_of(c->operation), c->result);
}

/* The upvalue of each operation's function. */
typedef struct {
  const operation *operation;
  const hosts *all;
} binding;

static int operate(lua_State *L) {
  const binding *bound = lua_touserdata(L, lua_upvalueindex(1));
  const operation *o = bound->operation;
  call c = {.host = host_current(L, bound->all), .L = L, .operation = o};
  c.machine = c.host->machine;
  check_arguments(&c);
  heap *roots = host_heap(c.host);
  if (!o->perform) {
    c.result = roots->kept[--roots->kept_count];
    return o->give(&c);
  }
  if (!activation_replay(c.host, L, number_of(o), &c.result)) {
    host_call(c.host, L, perform, &c);
    if (o->give) return o->give(&c); /* the request holds the roots */
  }
  roots->kept_count = c.first;
  if (c.result == VALUE_NONE) return 0;
  handle_push(c.host, L, c.result);
  return 1;
}

/* judge.is_live(): false while the rule is only catching up, and must not repeat its effects. */
static int is_live(lua_State *L) {
  const host *h = host_current(L, host_all(L));
  lua_pushboolean(L, h->replayed == h->replay_end);
  return 1;
}

static int pass_results(lua_State *L, int status, lua_KContext context) {
  (void)status;
  (void)context;
  return lua_gettop(L);
}

static int call_framed(lua_State *L) {
  lua_pushvalue(L, lua_upvalueindex(1));
  lua_insert(L, 1);
  lua_callk(L, lua_gettop(L) - 1, LUA_MULTRET, 0, pass_results);
  return pass_results(L, LUA_OK, 0);
}

/* judge.framed(f): the same function, but one that ends with a call of it keeps its frame. */
static int framed(lua_State *L) {
  lua_settop(L, 1);
  lua_pushcclosure(L, call_framed, 1);
  return 1;
}

void judge_open(lua_State *L) {
  lua_newtable(L); /* the methods of environments */
  lua_newtable(L);
  for (size_t i = 0; i < sizeof OPERATIONS / sizeof *OPERATIONS; i++) {
    *(binding *)lua_newuserdatauv(L, sizeof(binding), 0) = (binding){&OPERATIONS[i], host_all(L)};
    lua_pushcclosure(L, operate, 1);
    lua_setfield(L, OPERATIONS[i].signature[0] == 's' ? -3 : -2, OPERATIONS[i].name);
  }
  lua_pushcfunction(L, is_live);
  lua_setfield(L, -2, "is_live");
  lua_pushcfunction(L, framed);
  lua_setfield(L, -2, "framed");
  lua_setfield(L, -3, "judge");
  handle_open(L);
}
