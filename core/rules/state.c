/* What a judgement is about besides its expression: σ, Λ and the store. */
#include "rules/machine.h"
#include "run/operator.h"

/* SHORTCUT may be a binding further out, whose name none in between has: see find_binding. */
enum { BINDING_NAME, BINDING_ID, BINDING_VALUE, BINDING_OUTER, BINDING_SHORTCUT, BINDING_SIZE };
enum { BOX_CONTENTS, BOX_ADDRESS, BOX_SIZE };

/* Boxes hold the current store. Any other version is a newer one with one address changed. */
enum { STORE_ADDRESS, STORE_CONTENTS, STORE_NEWER, STORE_SIZE };

/* Environments. */

uint64_t rules_scope(value env) {
  return value_is_object(env) ? value_slots(env)[BINDING_ID] : 0;
}

static value new_binding(machine *m, value env, const ast *named, value v) {
  value made, *outer = &m->run->heap.held[1];
  *outer = env;
  value *binding = machine_new(m, OBJECT_BINDING, BINDING_SIZE, &v, &made);
  binding[BINDING_NAME] = value_of(named);
  binding[BINDING_ID] = ++m->scopes;
  binding[BINDING_VALUE] = v;
  binding[BINDING_OUTER] = *outer;
  binding[BINDING_SHORTCUT] = VALUE_NONE;
  *outer = VALUE_NONE;
  return made;
}

static void report_binding(machine *m, value env) {
  if (!m->reporting) return;
  const value *binding = value_slots(env);
  const ast *named = value_pointer(binding[BINDING_NAME]);
  machine_report(m, (rules_event){RULES_BIND, rules_scope(env), rules_scope(binding[BINDING_OUTER]),
                                  .name = named ? ast_text(named) : "return",
                                  .values = &binding[BINDING_VALUE], .count = 1});
}

/* A new address that no derivation has been told of yet. */
static value new_address(machine *m, value v) {
  value made;
  value *box = machine_new(m, OBJECT_BOX, BOX_SIZE, &v, &made);
  box[BOX_CONTENTS] = v;
  box[BOX_ADDRESS] = value_of_index(++m->addresses);
  return made;
}

static value store_at(machine *m, value address, value v);

/* Returns the address, which may have moved. */
static value store_fresh(machine *m, value address, value v) {
  machine_where(m, "$1 ∉ dom($M)", address);
  value_object(address)->flags |= OBJECT_ABSENT;
  return store_at(m, address, v);
}

static value new_addressed_binding(machine *m, value env, const ast *named, value address) {
  env = new_binding(m, env, named, address);
  value_object(env)->flags |= OBJECT_INDIRECT;
  return env;
}

static bool has_address(value binding) {
  return value_object(binding)->flags & OBJECT_INDIRECT;
}

value machine_alias(machine *m, value env, const ast *named, value address) {
  operator_box(m->run, address);
  env = new_addressed_binding(m, env, named, address);
  report_binding(m, env);
  return env;
}

value machine_extend(machine *m, value env, const ast *named, value v) {
  if (m->options.addressed && named) {
    value *kept = &m->run->heap.held[1];
    *kept = env;
    value address = machine_allocate(m, v);
    return machine_alias(m, *kept, named, address);
  }
  env = new_binding(m, env, named, v);
  report_binding(m, env);
  return env;
}

/* A function whose body has a Return binds its continuation to no name at all. */
static bool binds(const ast *binder, const ast *wanted) {
  return binder && wanted ? ast_same_name(binder, wanted) : binder == wanted;
}

static bool is_binding_of(value binding, const ast *named) {
  return binds(value_pointer(value_slots(binding)[BINDING_NAME]), named);
}

/* The innermost binding of the name, or VALUE_EMPTY_ENV.
 *
 * Under dynamic scope σ grows with each call, so a long search leaves a shortcut for the next. That
 * goes to a place that varies, or two names could keep overwriting each other's. */
static value find_binding(machine *m, value env, const ast *named) {
  enum { LONG_SEARCH = 8 };
  size_t passed = 0;
  value found = env;
  for (; found != VALUE_EMPTY_ENV && !is_binding_of(found, named); passed++) {
    value shortcut = value_slots(found)[BINDING_SHORTCUT];
    bool leads_there = shortcut != VALUE_NONE && is_binding_of(shortcut, named);
    found = leads_there ? shortcut : value_slots(found)[BINDING_OUTER];
  }
  if (passed > LONG_SEARCH && found != VALUE_EMPTY_ENV) {
    uint64_t scattered = ++m->long_searches * UINT64_C(0x9E3779B97F4A7C15) >> 32;
    for (size_t depth = scattered % (passed / 2); depth > 0; depth--)
      env = value_slots(env)[BINDING_OUTER];
    value_slots(env)[BINDING_SHORTCUT] = found;
  }
  run_tick(m->run, passed);
  return found;
}

static value demand_binding(machine *m, value env, const ast *named) {
  value binding = find_binding(m, env, named);
  if (binding == VALUE_EMPTY_ENV) operator_unbound(m->run, named);
  if (m->reporting) {
    machine_report(m, (rules_event){RULES_WHERE, .scope = rules_scope(env), .text = "$x ∈ dom($σ)",
                                    .name = ast_text(named)});
  }
  return binding;
}

value machine_find(machine *m, value env, const ast *named) {
  value binding = find_binding(m, env, named);
  return binding == VALUE_EMPTY_ENV ? VALUE_NONE : value_slots(binding)[BINDING_VALUE];
}

value machine_find_value(machine *m, value env, const ast *named) {
  value binding = find_binding(m, env, named);
  if (binding == VALUE_EMPTY_ENV) return VALUE_NONE;
  value v = value_slots(binding)[BINDING_VALUE];
  return has_address(binding) ? machine_contents(v) : v;
}

value machine_placeholder(machine *m) {
  static const ast NO_NAME = {.kind = AST_ID, .length = UINT32_MAX};
  return new_binding(m, VALUE_EMPTY_ENV, &NO_NAME, VALUE_NONE);
}

bool machine_tie(machine *m, value placeholder, value env) {
  if (!value_is(placeholder, OBJECT_BINDING) || !machine_is_env(env)) return false;
  value *slots = value_slots(placeholder);
  if (rules_scope(env) < rules_scope(placeholder)) { /* the definition binds nothing */
    slots[BINDING_ID] = rules_scope(env);
    slots[BINDING_OUTER] = env;
    return true;
  }
  slots[BINDING_NAME] = value_slots(env)[BINDING_NAME];
  slots[BINDING_VALUE] = value_slots(env)[BINDING_VALUE];
  slots[BINDING_OUTER] = value_slots(env)[BINDING_OUTER];
  value_object(placeholder)->flags = value_object(env)->flags;
  report_binding(m, placeholder);
  return true;
}

value machine_lookup(machine *m, value env, const ast *named) {
  value binding = demand_binding(m, env, named), v = value_slots(binding)[BINDING_VALUE];
  return has_address(binding) ? machine_read(m, v) : v;
}

value machine_address(machine *m, value env, const ast *named) {
  value binding = demand_binding(m, env, named);
  if (!has_address(binding)) {
    failure_raise(&m->run->failure, FAILURE_NOT_A_BOX, "the variable has no address");
  }
  return value_slots(binding)[BINDING_VALUE];
}

const ast *machine_find_function(machine *m, const ast *call) {
  size_t i =
      table_entry_for(&m->run->memory, &m->functions, call, call->hash, ast_same_name)->count;
  return i ? ast_kid(m->prog, (uint32_t)i) : NULL;
}

const ast *machine_function(machine *m, const ast *call) {
  const ast *function = machine_find_function(m, call);
  if (!function) {
    m->run->failure.named = call;
    failure_blame(&m->run->failure, FAILURE_UNDEFINED_FUNCTION, 0, FAILURE_NO_OPERAND);
  }
  return function;
}

value machine_closure(machine *m, value env, const ast *function) {
  value made;
  value *closure = machine_new(m, OBJECT_CLOSURE, CLOSURE_SIZE, &env, &made);
  closure[CLOSURE_NODE] = value_of(function);
  closure[CLOSURE_MEMO] = closure[CLOSURE_TERM] = VALUE_NONE;
  closure[CLOSURE_ENV] = env;
  if (function->kind == AST_DELAY || function->kind == AST_LAZY_DEF) {
    value_object(made)->flags |= OBJECT_DELAYED;
  }
  return made;
}

const ast *rules_closure_node(value closure) {
  return value_pointer(value_slots(closure)[CLOSURE_NODE]);
}

value rules_closure_env(value closure) {
  return value_slots(closure)[CLOSURE_ENV];
}

/* The store. */

uint64_t rules_address(value box) {
  return value_index(value_slots(box)[BOX_ADDRESS]);
}

value machine_contents(value address) {
  return value_object(address)->flags & OBJECT_ABSENT ? VALUE_NONE
                                                      : value_slots(address)[BOX_CONTENTS];
}

/* VALUE_NONE takes the address out of the store. */
static void set_contents(machine *m, value address, value v) {
  object *box = value_object(address);
  box->flags = v == VALUE_NONE ? box->flags | OBJECT_ABSENT : box->flags & ~OBJECT_ABSENT;
  if (v != VALUE_NONE) box->slot[BOX_CONTENTS] = v;
  machine_report(m, (rules_event){RULES_STORE, rules_address(address), .values = &v, .count = 1});
}

/* Makes `newer` the current version, in which the address holds `v`. */
static void supersede(machine *m, value newer, value address, value v) {
  value *old = value_slots(m->store);
  old[STORE_ADDRESS] = address;
  old[STORE_CONTENTS] = machine_contents(address);
  old[STORE_NEWER] = m->store = newer;
  for (int i = 0; i < STORE_SIZE; i++) value_slots(newer)[i] = VALUE_NONE;
  set_contents(m, address, v);
}

/* Returns the address, which may have moved. */
static value store_at(machine *m, value address, value v) {
  if (!m->keeps_stores) {
    set_contents(m, address, v);
    return address;
  }
  value newer, *held = &m->run->heap.held[2];
  *held = address;
  machine_new(m, OBJECT_STORE, STORE_SIZE, &v, &newer);
  address = *held;
  *held = VALUE_NONE;
  supersede(m, newer, address, v);
  return address;
}

void machine_store(machine *m, value address, value v) {
  store_at(m, address, v);
}

void machine_open_store(machine *m) {
  m->keeps_stores = m->book->rewinds;
  value *slots = machine_new(m, OBJECT_STORE, STORE_SIZE, NULL, &m->store);
  for (int i = 0; i < STORE_SIZE; i++) slots[i] = VALUE_NONE;
}

/* Turns round the path from that version to the current one, and undoes its changes in turn. */
bool machine_return_to(machine *m, value store) {
  if (!value_is(store, OBJECT_STORE)) return false;
  if (store == m->store) return true;
  value older = VALUE_NONE;
  while (store != m->store) {
    value newer = value_slots(store)[STORE_NEWER];
    value_slots(store)[STORE_NEWER] = older;
    older = store;
    store = newer;
  }
  size_t undone = 0;
  for (; older != VALUE_NONE; undone++) {
    const value *slots = value_slots(older);
    value next = slots[STORE_NEWER];
    supersede(m, older, slots[STORE_ADDRESS], slots[STORE_CONTENTS]);
    older = next;
  }
  run_charge(m->run, undone);
  return true;
}

/* The first change of an address on the way from a version to the current one, as an entry's
 * pointer. */
static table_entry *change_of(machine *m, table *changes, value address) {
  return table_entry_for(&m->run->memory, changes, value_object(address), address / sizeof(value),
                         NULL);
}

bool machine_compare_stores(machine *m, const value stores[2], machine_cell_test test,
                            void *context) {
  table changes[2] = {0};
  for (int i = 0; i < 2; i++) {
    for (value s = stores[i]; s != m->store; s = value_slots(s)[STORE_NEWER]) {
      table_entry *change = change_of(m, &changes[i], value_slots(s)[STORE_ADDRESS]);
      if (!change->pointer) change->pointer = value_object(s);
      run_charge(m->run, 1);
    }
  }
  bool holds = true;
  for (int i = 0; i < 2; i++) {
    for (value s = stores[i]; holds && s != m->store; s = value_slots(s)[STORE_NEWER]) {
      value address = value_slots(s)[STORE_ADDRESS], cells[2];
      for (int k = 0; k < 2; k++) {
        const object *change = change_of(m, &changes[k], address)->pointer;
        cells[k] = change ? change->slot[STORE_CONTENTS] : machine_contents(address);
      }
      holds = test(context, cells[0], cells[1]);
    }
  }
  for (int i = 0; i < 2; i++) memory_free(&m->run->memory, changes[i].entries);
  return holds;
}

value machine_new_address(machine *m) {
  value address = new_address(m, VALUE_UNIT);
  value_object(address)->flags |= OBJECT_ABSENT;
  return address;
}

value machine_allocate(machine *m, value v) {
  value address = new_address(m, v);
  return store_fresh(m, address, value_slots(address)[BOX_CONTENTS]);
}

value machine_read(machine *m, value box) {
  value contents = machine_contents(value_of(operator_box(m->run, box)));
  if (contents == VALUE_NONE) {
    failure_raise(&m->run->failure, FAILURE_STUCK, "the address is not in the store");
  }
  machine_where(m, "$1 ∈ dom($M)", box);
  return contents;
}

void machine_write(machine *m, value box, value v) {
  machine_read(m, box);
  machine_store(m, box, v);
}
