/* Where rules in text meet the built-in ones and the host's. All prove σ ⊢ e ⇒ v on one
 * continuation, so either may be a premise of the other. The built-in rules leave `threads` and an
 * abrupt outcome alone, which passes those along from left to right. */
#include "rules/frame.h"
#include "rules/prove.h"
#include "run/record.h"

enum { TAKES_ENV, TAKES_EXPRESSION, GIVES_OUTCOME = 0, GIVES_VALUE, BOTH_STORE, BOTH_THREADS };

static bool is_env(value v) {
  return v == VALUE_EMPTY_ENV || value_is(v, OBJECT_BINDING);
}

static uint32_t thread_count(const machine *m) {
  return m->book->judgements[0].takes - BOTH_THREADS;
}

static bool take_threads(machine *m, const value *from) {
  value_copy(m->threads, from + BOTH_THREADS, thread_count(m));
  return machine_return_to(m, from[BOTH_STORE]);
}

static void pass(machine *m, value first, value second) {
  m->passed[0] = first;
  m->passed[1] = second;
  m->passed[BOTH_STORE] = m->store;
  value_copy(m->passed + BOTH_THREADS, m->threads, thread_count(m));
  m->passed_count = m->book->judgements[0].takes;
}

/* Takes the judgement's inputs from `passed`, and gives its expression. */
static const ast *take_inputs(machine *m) {
  if (!is_env(m->passed[TAKES_ENV]) || !take_threads(m, m->passed)) return NULL;
  value e = m->passed[TAKES_EXPRESSION];
  const ast *node = term_is_written(e) ? term_origin(e) : m->options.node_of(m, e);
  m->env = m->passed[TAKES_ENV];
  m->passed_count = 0;
  /* A stale store in a register would keep every later change alive. */
  for (uint32_t i = REGISTER_INPUTS; i < m->book->register_count; i++) m->reg[i] = VALUE_NONE;
  return ast_is_expression(node) ? node : NULL;
}

bool inherit_prove(machine *m, bool is_call) {
  const ast *e = take_inputs(m);
  if (!e) return false;
  m->node = m->latest;
  run_step(m->run);
  if (is_call) machine_note_call(m);
  if (is_call && e->returns) machine_bind(m, NULL, machine_capture(m));
  machine_prove(m, e);
  return true;
}

bool inherit_offer(machine *m) {
  const rulebook_judgement *evaluation = &m->book->judgements[0];
  value e = m->options.term_of(m, m->offered);
  uint32_t entry = evaluation->entries.at[term_class(e)];
  if (entry == 0 &&
      m->offered != m->node) { /* sugar may be a form that only other rules ask about */
    e = m->options.term_of(m, m->node);
    entry = evaluation->entries.at[term_class(e)];
  }
  m->offered = NULL;
  if (entry == 0) return false;
  pass(m, m->env, e);
  m->node = NULL;
  prove_enter(m, evaluation, entry);
  return true;
}

void inherit_resume(machine *m) {
  uint32_t class = term_class(m->passed[TAKES_EXPRESSION]);
  const ast *e = take_inputs(m);
  if (!e) failure_raise(&m->run->failure, FAILURE_STUCK, "a rule gave no environment or no store");
  while (e->kind == AST_SUGAR && !e->hides) e = e->kid[0];
  m->offered = term_class(m->options.term_of(m, e)) == class ? NULL : e;
  m->node = e;
  m->pc = NULL;
  m->proved = 0;
  m->value = m->earlier = VALUE_NONE;
  value *frame = frame_push(m, e, STAGE_INHERITED, m->reg[REGISTER_PROVED], 0);
  frame[FRAME_ENV] = m->reg[REGISTER_REASON];
  m->reg[REGISTER_PROVED] = m->reg[REGISTER_REASON] = VALUE_NONE;
}

/* The frame that inherit_resume left for the built-in rule at work, or VALUE_NONE. */
static value own_frame(const machine *m) {
  value frame = m->next;
  if (frame != VALUE_NONE && frame_stage(frame) < STAGE_INHERITED) {
    frame = value_slots(frame)[FRAME_NEXT]; /* the rule has begun to wait */
  }
  bool is_own =
      frame_is(frame, STAGE_INHERITED) && value_slots(frame)[FRAME_NODE] == value_of(m->node);
  return is_own ? frame : VALUE_NONE;
}

bool inherit_recall(machine *m, const ast *kid) {
  value frame = own_frame(m);
  if (frame == VALUE_NONE) return false;
  if (frame == m->next)
    m->next = value_slots(frame)[FRAME_NEXT]; /* a last premise takes no space */
  uint32_t count = m->book->judgements[0].takes;
  for (value p = value_slots(frame)[FRAME_VALUES]; p != VALUE_NONE;
       p = value_slots(p)[PROVED_EARLIER]) {
    const value *proved = value_slots(p), *gave = proved + PROVED_VALUES, *took = gave + count;
    const rulebook_instruction *in = m->book->code + value_index(proved[PROVED_AT]);
    bool is_same = in->k == 0 && took[TAKES_ENV] == m->env && took[BOTH_STORE] == m->store &&
                   term_is_written(took[TAKES_EXPRESSION]) &&
                   term_origin(took[TAKES_EXPRESSION]) == kid &&
                   memcmp(took + BOTH_THREADS, m->threads, thread_count(m) * sizeof(value)) == 0;
    if (!is_same) continue;
    machine_report(
        m, (rules_event){RULES_RECALL, in->key, .scope = value_index(proved[PROVED_INDEX])});
    value_copy(m->passed, gave, m->passed_count = count);
    prove_return(m, proved[PROVED_REASON]);
    return true;
  }
  return false;
}

bool inherit_refuse(machine *m, rules_name rule) {
  value frame = m->book && m->book->dropped >> rule & 1 ? own_frame(m) : VALUE_NONE;
  if (frame == VALUE_NONE) return false;
  value reason = value_slots(frame)[FRAME_ENV];
  uint32_t at = (uint32_t)value_index(term_fields(reason)[REASON_AT]);
  machine_report(m, (rules_event){RULES_CHOOSE, .place = at});
  prove_return(m, reason);
  return true;
}

bool inherit_conclude(machine *m) {
  bool fits = m->book->inherits && m->passed_count == m->book->judgements[0].gives;
  if (fits && m->passed[GIVES_OUTCOME] != VALUE_UNIT) return false;
  value v = fits ? term_unwrapped(m->passed[GIVES_VALUE]) : VALUE_NONE;
  if (v == VALUE_NONE || !take_threads(m, m->passed)) {
    failure_raise(&m->run->failure, FAILURE_STUCK, "a rule gave no value or no store");
  }
  m->passed_count = 0;
  for (uint32_t i = 0; i < m->book->register_count; i++) m->reg[i] = VALUE_NONE;
  machine_conclude(m, v);
  return true;
}

void inherit_pass_value(machine *m) {
  pass(m, VALUE_UNIT, m->value);
  m->value = m->env = m->earlier = VALUE_NONE;
}

/* Values. A view of one is a term of its class, with these fields:
 *
 *   closure     a list of names, e, σ       suspension  e, σ           cons  v, v
 *   record      a list of lists (x, v)      tuple       a list of v    nil and unit have none */

static void keep_term_of(machine *m, const ast *node) {
  value term = m->options.term_of(m, node);
  heap_keep(&m->run->heap, term);
}

static void keep_list(machine *m, size_t count) {
  heap_keep(&m->run->heap, term_from_kept(m, CLASS_LIST, count, false));
}

static value name_of(machine *m, const ast *named) {
  return term_name(m, CLASS_FIRST_OWN, ast_text(named), named->length);
}

static void keep_parameters(machine *m, const ast *function) {
  for (uint32_t i = 1; i < function->count; i++)
    heap_keep(&m->run->heap, name_of(m, function->kid[i]));
  keep_list(m, function->count - 1);
}

value inherit_view(machine *m, const value *operands) {
  heap *h = &m->run->heap;
  size_t first = h->kept_count;
  uint32_t class = term_class(operands[0]);
  if (class < CLASS_CLOSURE || class >= CLASS_OTHER || value_is(operands[0], OBJECT_TERM))
    return operands[0];
  uint32_t count = value_is_object(operands[0]) ? value_object(operands[0])->count : 0;
  if (class == CLASS_CLOSURE || class == CLASS_SUSPENSION) {
    const ast *function = rules_closure_node(operands[0]);
    if (class == CLASS_CLOSURE) keep_parameters(m, function);
    keep_term_of(m, function->kid[0]);
    heap_keep(h, rules_closure_env(operands[0]));
  } else if (class == CLASS_RECORD) {
    for (uint32_t i = 1; i < count; i++) {
      heap_keep(h, name_of(m, ast_kid(record_shape_of(value_object(operands[0]))->literal, i - 1)));
      heap_keep(h, value_slots(operands[0])[i]);
      keep_list(m, 2);
    }
    keep_list(m, count - 1);
  } else {
    for (uint32_t i = 0; i < count; i++) heap_keep(h, value_slots(operands[0])[i]);
    if (class == CLASS_TUPLE) keep_list(m, count);
  }
  if (h->kept_count - first == m->book->classes[class].arity) {
    return term_from_kept(m, class, h->kept_count - first, false);
  }
  h->kept_count = first;
  return VALUE_NONE;
}

/* An object with the members of a view's list, from slot `first` on. */
static value from_items(machine *m, object_type type, const value *view, uint32_t first) {
  if (term_count(*view) != 1 || !term_is(term_fields(*view)[0], CLASS_LIST)) return VALUE_NONE;
  uint32_t count = term_count(term_fields(*view)[0]);
  if (first + count == 0) return VALUE_NONE;
  object *made = heap_new(&m->run->heap, type, first + count);
  bool fits = true;
  for (uint32_t i = 0; i < count; i++) {
    value member = term_fields(term_fields(*view)[0])[i];
    if (first && term_is(member, CLASS_LIST) && term_count(member) == 2)
      member = term_fields(member)[1];
    made->slot[first + i] = term_unwrapped(member);
    fits = fits && member != VALUE_NONE &&
           (!first || !m->options.addresses || value_is(member, OBJECT_BOX));
  }
  return fits ? value_of(made) : VALUE_NONE;
}

static value record_of(machine *m, const value *view) {
  const ast *literal = m->options.node_of(m, *view);
  if (literal->kind != AST_REC) return VALUE_NONE;
  const record_shape *shape = record_shape_for(m->run, literal);
  value record = from_items(m, OBJECT_RECORD, view, 1);
  if (record == VALUE_NONE || value_object(record)->count != 1 + shape->count) return VALUE_NONE;
  value_slots(record)[0] = value_of(shape);
  if (m->options.addresses) value_object(record)->flags |= OBJECT_INDIRECT;
  return record;
}

/* The value that a view shows. */
value inherit_value(machine *m, const value *operands) {
  if (!value_is(operands[0], OBJECT_TERM)) return VALUE_NONE;
  uint32_t count = term_count(operands[0]);
  switch (value_slots(operands[0])[TERM_CLASS]) {
  case CLASS_NIL: return VALUE_NIL;
  case CLASS_UNIT: return VALUE_UNIT;
  case CLASS_TUPLE: return from_items(m, OBJECT_TUPLE, operands, 0);
  case CLASS_RECORD: return record_of(m, operands);
  case CLASS_CONS: {
    const value *fields = term_fields(operands[0]);
    if (count != 2 || fields[0] == VALUE_NONE || !value_is_list(fields[1])) return VALUE_NONE;
    object *cell = heap_new(&m->run->heap, OBJECT_CONS, 2);
    cell->slot[0] = term_unwrapped(term_fields(operands[0])[0]);
    cell->slot[1] = term_fields(operands[0])[1];
    return value_of(cell);
  }
  case CLASS_CLOSURE:
  case CLASS_SUSPENSION: {
    const ast *function = m->options.node_of(m, operands[0]);
    value env = count ? term_fields(operands[0])[count - 1] : VALUE_NONE;
    return ast_describe(function->kind)->function && is_env(env) ? machine_closure(m, env, function)
                                                                 : VALUE_NONE;
  }
  default: return VALUE_NONE;
  }
}

/* σ, Λ and M. */

static const ast *variable_in(const machine *m, const value *operands) {
  value name = term_unwrapped(operands[1]);
  return is_env(operands[0]) && term_is_name(m, name) ? term_name_node(name) : NULL;
}

value inherit_location(machine *m, const value *operands) {
  const ast *named = variable_in(m, operands);
  return named ? machine_find(m, operands[0], named) : VALUE_NONE;
}

/* Where the language's rules show no addresses for variables, these two do not either. */
value inherit_variable(machine *m, const value *operands) {
  const ast *named = variable_in(m, operands);
  return named ? machine_find_value(m, operands[0], named) : VALUE_NONE;
}

value inherit_bind(machine *m, const value *operands) {
  const ast *named = variable_in(m, operands);
  if (!named || operands[2] == VALUE_NONE) return VALUE_NONE;
  m->held = m->store;
  m->store = VALUE_NONE;
  value env = machine_extend(m, operands[0], named, term_unwrapped(operands[2]));
  m->store = m->held;
  m->held = VALUE_NONE;
  return env;
}

value inherit_alias(machine *m, const value *operands) {
  const ast *named = variable_in(m, operands);
  return named && value_is(operands[2], OBJECT_BOX)
             ? machine_alias(m, operands[0], named, operands[2])
             : VALUE_NONE;
}

/* Λ(f), as a closure over ∅. */
value inherit_function(machine *m, const value *operands) {
  value name = term_unwrapped(operands[1]);
  const ast *function =
      term_is_name(m, name) ? machine_find_function(m, term_name_node(name)) : NULL;
  return function ? machine_closure(m, VALUE_EMPTY_ENV, function) : VALUE_NONE;
}

value inherit_read(machine *m, const value *operands) {
  if (!value_is(operands[1], OBJECT_BOX) || !machine_return_to(m, operands[0])) return VALUE_NONE;
  return machine_contents(operands[1]);
}

value inherit_write(machine *m, const value *operands) {
  bool fits = value_is(operands[1], OBJECT_BOX) && operands[2] != VALUE_NONE;
  if (!fits || !machine_return_to(m, operands[0])) return VALUE_NONE;
  machine_store(m, operands[1], term_unwrapped(operands[2]));
  return m->store;
}
