/* What a judgement is about besides its expression: σ, Λ and the store. */
#include "rules/machine.h"
#include "run/memo.h"
#include "run/operator.h"

enum { BINDING_NAME, BINDING_ID, BINDING_VALUE, BINDING_OUTER, BINDING_SIZE };
enum { CLOSURE_NODE, CLOSURE_MEMO = MEMO_CLOSURE_SLOT, CLOSURE_ENV, CLOSURE_SIZE };
enum { BOX_CONTENTS, BOX_ADDRESS, BOX_SIZE };

static value *slots(value v) {
  return value_object(v)->slot;
}

/* Environments. */

uint64_t rules_scope(value env) {
  return value_is_object(env) ? slots(env)[BINDING_ID] : 0;
}

static value new_binding(machine *m, value env, const ast *named, value v) {
  value made, *outer = &m->run->heap.held[1];
  *outer = env;
  value *binding = machine_new(m, OBJECT_BINDING, BINDING_SIZE, &v, &made);
  binding[BINDING_NAME] = value_of(named);
  binding[BINDING_ID] = ++m->scopes;
  binding[BINDING_VALUE] = v;
  binding[BINDING_OUTER] = *outer;
  *outer = VALUE_NONE;
  return made;
}

static void report_binding(machine *m, value env) {
  if (!m->reporting) return;
  const value *binding = slots(env);
  const ast *named = value_pointer(binding[BINDING_NAME]);
  machine_report(m, (rules_event){RULES_BIND, rules_scope(env), rules_scope(binding[BINDING_OUTER]),
                                  .name = named ? ast_text(named) : "return",
                                  .values = &binding[BINDING_VALUE], .count = 1});
}

value machine_extend(machine *m, value env, const ast *named, value v) {
  env = new_binding(m, env, named, v);
  report_binding(m, env);
  return env;
}

void machine_bind_recursive(machine *m, const ast *group) {
  for (uint32_t i = 1; i < group->count; i++) {
    m->env = new_binding(m, m->env, ast_kid(group, i), VALUE_NONE);
  }
  m->held = m->env;
  for (uint32_t i = group->count - 1; i > 0; i--) {
    value closure = machine_closure(m, m->env, ast_kid(group, i));
    slots(m->held)[BINDING_VALUE] = closure;
    report_binding(m, m->held);
    m->held = slots(m->held)[BINDING_OUTER];
  }
  m->held = VALUE_NONE;
}

/* A function whose body has a Return binds its continuation to no name at all. */
static bool binds(const ast *binder, const ast *wanted) {
  if (wanted->kind == AST_RETURN) return binder == NULL;
  return binder && ast_same_name(binder, wanted);
}

value machine_find(machine *m, value env, const ast *named) {
  size_t passed = 0;
  for (; env != VALUE_EMPTY_ENV; env = slots(env)[BINDING_OUTER], passed++) {
    if (binds(value_pointer(slots(env)[BINDING_NAME]), named)) break;
  }
  run_tick(m->run, passed);
  return env == VALUE_EMPTY_ENV ? VALUE_NONE : slots(env)[BINDING_VALUE];
}

value machine_lookup(machine *m, value env, const ast *named) {
  value v = machine_find(m, env, named);
  if (v == VALUE_NONE) operator_unbound(m->run, named);
  if (m->reporting) {
    machine_report(m, (rules_event){RULES_WHERE, .scope = rules_scope(env), .text = "$x ∈ dom($σ)",
                                    .name = ast_text(named)});
  }
  return v;
}

const ast *machine_function(machine *m, const ast *call) {
  size_t i =
      table_entry_for(&m->run->memory, &m->functions, call, call->hash, ast_same_name)->count;
  if (!i) operator_unbound(m->run, call);
  return ast_kid(m->prog, (uint32_t)i);
}

value machine_closure(machine *m, value env, const ast *function) {
  value made;
  value *closure = machine_new(m, OBJECT_CLOSURE, CLOSURE_SIZE, &env, &made);
  closure[CLOSURE_NODE] = value_of(function);
  closure[CLOSURE_MEMO] = VALUE_NONE;
  closure[CLOSURE_ENV] = env;
  return made;
}

const ast *rules_closure_node(value closure) {
  return value_pointer(slots(closure)[CLOSURE_NODE]);
}

value rules_closure_env(value closure) {
  return slots(closure)[CLOSURE_ENV];
}

/* The store. */

uint64_t rules_address(value box) {
  return value_index(slots(box)[BOX_ADDRESS]);
}

void machine_store(machine *m, value address, value v) {
  slots(address)[BOX_CONTENTS] = v;
  machine_report(m, (rules_event){RULES_STORE, rules_address(address), .values = &v, .count = 1});
}

value machine_allocate(machine *m, value v) {
  value made;
  value *box = machine_new(m, OBJECT_BOX, BOX_SIZE, &v, &made);
  box[BOX_ADDRESS] = value_of_index(++m->addresses);
  machine_where(m, "$1 ∉ dom($M)", made);
  machine_store(m, made, v);
  return made;
}

value machine_read(machine *m, value box) {
  value contents = operator_box(m->run, box)->slot[BOX_CONTENTS];
  machine_where(m, "$1 ∈ dom($M)", box);
  return contents;
}

void machine_write(machine *m, value box, value v) {
  machine_read(m, box);
  machine_store(m, box, v);
}
