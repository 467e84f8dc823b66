/* What a judgement is about besides its expression: σ, Λ and the store. */
#include "rules/machine.h"
#include "run/data.h"
#include "run/memo.h"
#include "run/operator.h"

enum { BINDING_NAME, BINDING_ID, BINDING_VALUE, BINDING_OUTER, BINDING_SIZE };
enum { CLOSURE_NODE, CLOSURE_MEMO = MEMO_CLOSURE_SLOT, CLOSURE_ENV, CLOSURE_SIZE };
enum { BOX_CONTENTS, BOX_ADDRESS, BOX_SIZE };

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

static void report_fresh(machine *m, value address, value v) {
  machine_where(m, "$1 ∉ dom($M)", address);
  machine_store(m, address, v);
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

static value defined_value(machine *m, const ast *definition) {
  if (ast_describe(definition->kind)->function) return machine_closure(m, m->env, definition);
  return data_defined_by(m->run, definition);
}

/* All the names are bound first, so that each value can hold the new σ. Meanwhile the operands
 * hold their bindings. */
void machine_bind_recursive(machine *m, const ast *group) {
  machine_reserve_operands(m, group->count - 1);
  for (size_t i = 0; i < m->operand_count; i++) m->operand[i] = VALUE_NONE;
  for (uint32_t i = 0; i < m->operand_count; i++) {
    const ast *definition = ast_kid(group, i + 1);
    if (m->options.addressed || definition->kind == AST_LAZY_DEF) {
      value address = new_address(m, VALUE_NONE);
      m->env = new_addressed_binding(m, m->env, definition, address);
    } else {
      m->env = new_binding(m, m->env, definition, VALUE_NONE);
    }
    m->operand[i] = m->env;
  }
  for (uint32_t i = 0; i < m->operand_count; i++) {
    value v = defined_value(m, ast_kid(group, i + 1)), binding = m->operand[i];
    if (has_address(binding)) {
      report_fresh(m, value_slots(binding)[BINDING_VALUE], v);
    } else {
      value_slots(binding)[BINDING_VALUE] = v;
    }
    report_binding(m, binding);
  }
}

/* A function whose body has a Return binds its continuation to no name at all. */
static bool binds(const ast *binder, const ast *wanted) {
  if (wanted->kind == AST_RETURN) return binder == NULL;
  return binder && ast_same_name(binder, wanted);
}

/* The innermost binding of the name, or VALUE_EMPTY_ENV. */
static value find_binding(machine *m, value env, const ast *named) {
  size_t passed = 0;
  for (; env != VALUE_EMPTY_ENV; env = value_slots(env)[BINDING_OUTER], passed++) {
    if (binds(value_pointer(value_slots(env)[BINDING_NAME]), named)) break;
  }
  run_tick(m->run, passed);
  return env;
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

const ast *machine_function(machine *m, const ast *call) {
  size_t i =
      table_entry_for(&m->run->memory, &m->functions, call, call->hash, ast_same_name)->count;
  if (!i) {
    m->run->failure.named = call;
    failure_blame(&m->run->failure, FAILURE_UNDEFINED_FUNCTION, 0, FAILURE_NO_OPERAND);
  }
  return ast_kid(m->prog, (uint32_t)i);
}

value machine_closure(machine *m, value env, const ast *function) {
  value made;
  value *closure = machine_new(m, OBJECT_CLOSURE, CLOSURE_SIZE, &env, &made);
  closure[CLOSURE_NODE] = value_of(function);
  closure[CLOSURE_MEMO] = VALUE_NONE;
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

void machine_store(machine *m, value address, value v) {
  value_slots(address)[BOX_CONTENTS] = v;
  machine_report(m, (rules_event){RULES_STORE, rules_address(address), .values = &v, .count = 1});
}

value machine_allocate(machine *m, value v) {
  value address = new_address(m, v);
  report_fresh(m, address, value_slots(address)[BOX_CONTENTS]);
  return address;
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
