/* When no rule holds. Where that comes down to one of the failures that the VM has too, it is
 * raised just as the VM raises it. The host words any other, from the rule's own text. */
#include "rules/prove.h"
#include "run/operator.h"
#include "run/record.h"

typedef struct {
  machine *machine;
  const rulebook_instruction *in;
  const value *culprits;
} fault;

static void apply_operator(const fault *f) {
  ast operation = {.kind = (ast_kind)f->in->operation, .count = f->in->culprits.count / 2};
  failure *raised = &f->machine->run->failure;
  if ((int)ast_meaning(f->machine->latest)->kind >= AST_FIRST_SPECIAL) {
    raised->operation = ast_describe(operation.kind)->name;
  }
  operator_apply(f->machine->run, &operation, f->culprits);
}

/* A rule may want more of a value than its kind. */
static bool is_of_kind(failure_kind kind, value v) {
  switch (kind) {
  case FAILURE_NOT_A_NUMBER: return integer_is(v);
  case FAILURE_NOT_A_BOOLEAN: return value_is_bool(v);
  case FAILURE_NOT_A_CLOSURE: return value_is_callable(v);
  case FAILURE_NOT_A_RECORD: return value_is(v, OBJECT_RECORD);
  case FAILURE_NOT_A_BOX: return value_is(v, OBJECT_BOX);
  case FAILURE_NOT_A_TUPLE: return value_is(v, OBJECT_TUPLE);
  case FAILURE_NOT_A_LIST: return value_is_list(v);
  case FAILURE_NOT_A_VARIANT: return value_is(v, OBJECT_VARIANT);
  default: return false;
  }
}

static size_t count_of(run *r, value n) {
  int64_t count = 0;
  return integer_is(n) && integer_to_int64(r, n, &count) && count > 0 ? (size_t)count : 0;
}

/* It returns if the culprits turn out to be no such failure. */
static void raise_fault(void *context) {
  const fault *f = context;
  run *r = f->machine->run;
  failure_kind kind = (failure_kind)f->in->fault;
  value v = term_unwrapped(f->culprits[0]);
  value other = f->in->culprits.count > 2 ? term_unwrapped(f->culprits[1]) : VALUE_NONE;
  const ast *named = term_is_name(f->machine, other) ? term_name_node(other) : NULL;
  if (f->in->is_operator) {
    apply_operator(f);
  } else if (kind == FAILURE_WRONG_ARITY && term_is(v, CLASS_LIST)) { /* of parameters */
    operator_check_arity(r, term_count(v), value_index(other));
  } else if (kind == FAILURE_WRONG_ARITY) {
    operator_check_arity(r, count_of(r, v), count_of(r, other));
  } else if (kind == FAILURE_NO_SUCH_FIELD) {
    if (named) record_find(r, v, named);
  } else if (failure_describe(kind)->named) {
    r->failure.named = named;
    if (named) failure_blame(&r->failure, kind, 0, FAILURE_NO_OPERAND);
  } else if (kind == FAILURE_STRAY_RETURN) {
    failure_blame(&r->failure, kind, 0, FAILURE_NO_OPERAND);
  } else if (kind == FAILURE_EMPTY_LIST) {
    if (v == VALUE_NIL) failure_blame(&r->failure, kind, 0, 0);
    if (!value_is_list(v)) failure_blame(&r->failure, FAILURE_NOT_A_LIST, v, 0);
  } else if (!is_of_kind(kind, v)) {
    failure_blame(&r->failure, kind, v, 0);
  }
}

/* After the culprits come the expressions that gave them. */
static void raise_if_fault(machine *m, value reason, const rulebook_instruction *in) {
  failure *raised = &m->run->failure;
  uint32_t count = in->culprits.count / 2;
  m->latest = term_origin(reason);
  machine_set_operands(m, term_fields(reason) + REASON_SHOWN + in->shown.count, 2 * (size_t)count);
  if (failure_try(raised, raise_fault, &(fault){m, in, m->operand})) return;
  if (raised->operand != FAILURE_NO_OPERAND && (uint32_t)raised->operand < count) {
    raised->blamed = term_origin(m->operand[count + (uint32_t)raised->operand]);
  }
  raised->operand = FAILURE_NO_OPERAND;
  failure_propagate(raised);
}

void prove_fail(machine *m, value reason) {
  m->reason = reason;
  const rulebook_instruction *in = prove_failed_at(m, reason);
  while (in->defers && term_fields(reason)[REASON_CAUSE] != VALUE_NONE) {
    reason = term_fields(reason)[REASON_CAUSE];
    in = prove_failed_at(m, reason);
  }
  if (in->culprits.count) raise_if_fault(m, reason, in);
  failure_raise(&m->run->failure, FAILURE_STUCK, "%s", "");
}
