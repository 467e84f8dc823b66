/* The inference rules, one case each. The store M is the heap, which is threaded through the
 * premises from left to right without being written out. */
#include <string.h>

#include "rules/prove.h"
#include "run/data.h"
#include "run/number.h"
#include "run/operator.h"
#include "run/record.h"

/* Asks for kid i as a premise, unless that premise is already proved. */
static bool needs(machine *m, uint32_t i) {
  if (m->proved > i) return false;
  machine_premise(m, i);
  return true;
}

static value new_record(machine *m) {
  const record_shape *shape = record_shape_for(m->run, m->node);
  object *record = heap_new(&m->run->heap, OBJECT_RECORD, 1 + m->operand_count);
  if (m->options.addresses) record->flags |= OBJECT_INDIRECT;
  record->slot[0] = value_of(shape);
  memcpy(record->slot + 1, m->operand, m->operand_count * sizeof(value));
  return value_of(record);
}

static uint32_t find_field(machine *m, value record) {
  uint32_t slot = record_find(m->run, record, m->node);
  machine_where(m, "$x ∈ dom($1)", record);
  return slot;
}

static void assign_field(machine *m, value record, value v) {
  value *field = &value_object(record)->slot[find_field(m, record)];
  if (m->options.addresses) {
    machine_store(m, *field, v);
  } else {
    *field = v;
  }
}

value machine_compute(machine *m, const ast *operation, const value *operands) {
  value result = operator_apply(m->run, operation, operands);
  if (operation->kind == AST_DIV || operation->kind == AST_MOD) {
    machine_where(m, "$1 ≠ `0`", operands[1]);
  }
  return result;
}

/* Goes on with the kid that a conditional has chosen. */
static void branch(machine *m, rules_name rule, uint32_t kid) {
  if (inherit_refuse(m, rule)) return;
  machine_name(m, rule);
  machine_last_premise(m, kid);
}

static bool is_unrun_lazy(value v) {
  return value_is_suspension(v) && rules_closure_node(v)->kind == AST_LAZY_DEF;
}

/* The first case of the Match that fits `value`. */
static const ast *find_case(machine *m) {
  for (uint32_t i = 1; i < m->node->count && value_is(m->value, OBJECT_VARIANT); i++) {
    const ast *arm = ast_kid(m->node, i);
    if (data_variant_for(m->run, arm) == data_variant_of(value_object(m->value))) return arm;
  }
  operator_unmatched(m->run, m->value);
}

static void apply_rule(machine *m) {
  run *r = m->run;
  const ast *e = m->node;
  switch (e->kind) {

  /* σ ⊢ n ⇒ n */
  case AST_NUM:
  case AST_MULTI: machine_conclude(m, number_from_literal(r, e)); break;
  case AST_TRUE: machine_conclude(m, VALUE_TRUE); break;
  case AST_FALSE: machine_conclude(m, VALUE_FALSE); break;
  case AST_NIL: machine_conclude(m, VALUE_NIL); break;
  case AST_UNIT: machine_conclude(m, VALUE_UNIT); break;

  /*  x ∈ dom(σ)       M(σ(x)) = v          M(σ(x)) = ⟨⟨e, σ′⟩⟩    σ′, M ⊢ e ⇒ v, M1
   * ──────────────   ──────────────────   ──────────────────────────────────────────
   *  σ ⊢ x ⇒ σ(x)     σ, M ⊢ x ⇒ v, M      σ, M ⊢ x ⇒ v, M1[σ(x) ↦ v]
   *
   * The last two are for variables with addresses, and the very last for a lazy one. */
  case AST_ID: {
    value v = machine_lookup(m, m->env, e);
    if (is_unrun_lazy(v)) {
      machine_name(m, RULE_ID_LAZY);
      machine_run_lazy(m, machine_address(m, m->env, e));
    } else {
      machine_conclude(m, v);
    }
    break;
  }

  /*  σ, M ⊢ e ⇒ v, M1    x ∈ dom(σ)
   * ─────────────────────────────────────────
   *  σ, M ⊢ Assign(x, e) ⇒ v, M1[σ(x) ↦ v]       and Update gives () */
  case AST_ASSIGN:
  case AST_UPDATE:
    if (needs(m, 0)) break;
    machine_store(m, machine_address(m, m->env, e), m->value);
    machine_conclude(m, e->kind == AST_ASSIGN ? m->value : VALUE_UNIT);
    break;

  /*  σ ⊢ e1 ⇒ v1    σ[x ↦ v1] ⊢ e2 ⇒ v2
   * ─────────────────────────────────────
   *  σ ⊢ Val(x, e1, e2) ⇒ v2 */
  case AST_VAL:
  case AST_LET_IN:
  case AST_VAR:
    if (needs(m, 0)) break;
    machine_bind(m, e, m->value);
    machine_last_premise(m, 1);
    break;

  /*  σ ⊢ e1 ⇒ (v1, …, vm)    m ≥ n    σ[x1 ↦ v1, …, xn ↦ vn] ⊢ e2 ⇒ v
   * ───────────────────────────────────────────────────────────────────
   *  σ ⊢ Unpack(x1 … xn, e1, e2) ⇒ v */
  case AST_UNPACK:
    if (needs(m, 0)) break;
    for (uint32_t i = 2; i < e->count; i++) {
      machine_bind(m, e->kid[i], operator_member(r, m->value, i - 1));
    }
    machine_last_premise(m, 1);
    break;

  /* σ ⊢ Fun(x…, e) ⇒ ⟨λx….e, σ⟩       σ ⊢ Delay(e) ⇒ ⟨⟨e, σ⟩⟩ */
  case AST_FUN:
  case AST_DELAY: machine_conclude(m, machine_closure(m, m->env, e)); break;

  /*  σ ⊢ e ⇒ v    v ⇓ v′
   * ─────────────────────
   *  σ ⊢ Force(e) ⇒ v′ */
  case AST_FORCE:
    if (!needs(m, 0)) machine_force(m);
    break;

  /*  σ ⊢ e ⇒ x(v1, …, vn)    σ[x1 ↦ v1, …, xn ↦ vn] ⊢ e′ ⇒ v
   * ──────────────────────────────────────────────────────────
   *  σ ⊢ Match(e, … Case(x, x1 … xn, e′) …) ⇒ v */
  case AST_MATCH: {
    if (needs(m, 0)) break;
    const ast *arm = find_case(m);
    for (uint32_t i = 1; i < arm->count; i++) {
      machine_bind(m, arm->kid[i], value_object(m->value)->slot[i]);
    }
    machine_prove(m, arm->kid[0]);
    break;
  }

  /*  σ′ = σ[f1 ↦ ⟨λx….e1, σ′⟩, …]    σ′ ⊢ e ⇒ v
   * ─────────────────────────────────────────────
   *  σ ⊢ LetFun(Def(f1, x…, e1) …, e) ⇒ v
   *
   * A LazyDef is bound to ⟨⟨e, σ′⟩⟩, a Constructor to ⟨x⟩, and a Constant to its variant. */
  case AST_LET_FUN:
    machine_bind_recursive(m, e);
    machine_last_premise(m, 0);
    break;

  /*  σ ⊢ e0 ⇒ ⟨λx1…xn.e, σ′⟩    σ ⊢ ei ⇒ vi    σ′[x1 ↦ v1, …, xn ↦ vn] ⊢ e ⇒ v
   * ───────────────────────────────────────────────────────────────────────────
   *  σ ⊢ App(e0, e1 … en) ⇒ v */
  case AST_APP:
  case AST_CALL:
    if (m->proved == 1 && e->kind == AST_APP) operator_check_callable(r, m->value);
    if (machine_operands(m)) machine_apply(m);
    break;

  /*  Λ(f) = λx1…xn.e    σ, Λ ⊢ ei ⇒ vi    [x1 ↦ v1, …, xn ↦ vn], Λ ⊢ e ⇒ v
   * ────────────────────────────────────────────────────────────────────────
   *  σ, Λ ⊢ FCall(f, e1 … en) ⇒ v */
  case AST_FCALL: {
    const ast *function = machine_function(m, e);
    if (m->proved == 0) machine_where(m, "$x ∈ dom(Λ)", VALUE_NONE);
    if (!machine_operands(m)) break;
    m->env = VALUE_EMPTY_ENV;
    machine_enter(m, function, 0);
    break;
  }

  /*  σ ⊢ e1 ⇒ 0    σ ⊢ e2 ⇒ v        σ ⊢ e1 ⇒ n    n ≠ 0    σ ⊢ e3 ⇒ v
   * ──────────────────────────      ───────────────────────────────────
   *  σ ⊢ If0(e1, e2, e3) ⇒ v         σ ⊢ If0(e1, e2, e3) ⇒ v */
  case AST_IF0:
    if (needs(m, 0)) break;
    if (operator_is_zero(r, m->value)) {
      branch(m, RULE_IF0_ZERO, 1);
    } else {
      machine_where(m, "$1 ≠ `0`", m->value);
      branch(m, RULE_IF0_NON_ZERO, 2);
    }
    break;

  /* Likewise, with true for 0 and false for n. */
  case AST_IF:
    if (needs(m, 0)) break;
    if (operator_truth(r, m->value)) {
      branch(m, RULE_IF_TRUE, 1);
    } else {
      branch(m, RULE_IF_FALSE, 2);
    }
    break;

  /* And(e1, e2) is If(e1, e2, False), and Or(e1, e2) is If(e1, True, e2). */
  case AST_AND:
  case AST_OR:
    if (needs(m, 0)) break;
    if (operator_truth(r, m->value) == (e->kind == AST_AND)) {
      machine_last_premise(m, 1);
    } else {
      machine_conclude(m, m->value);
    }
    break;

  /*  σ ⊢ e1 ⇒ v1    …    σ ⊢ en ⇒ vn
   * ─────────────────────────────────
   *  σ ⊢ Seqn(e1 … en) ⇒ vn */
  case AST_SEQN:
    m->value = VALUE_NONE; /* nothing needs it again */
    if (m->proved + 1 < e->count) {
      machine_premise(m, m->proved);
    } else {
      machine_last_premise(m, m->proved);
    }
    break;

  /*  σ, M ⊢ e ⇒ v, M1    a ∉ dom(M1)
   * ──────────────────────────────────
   *  σ, M ⊢ NewBox(e) ⇒ a, M1[a ↦ v] */
  case AST_NEW_BOX:
    if (!needs(m, 0)) machine_conclude(m, machine_allocate(m, m->value));
    break;

  /*  σ, M ⊢ e ⇒ a, M1
   * ────────────────────────────────
   *  σ, M ⊢ OpenBox(e) ⇒ M1(a), M1 */
  case AST_OPEN_BOX:
    if (!needs(m, 0)) machine_conclude(m, machine_read(m, m->value));
    break;

  /*  σ, M ⊢ e1 ⇒ a, M1    σ, M1 ⊢ e2 ⇒ v, M2
   * ──────────────────────────────────────────
   *  σ, M ⊢ SetBox(e1, e2) ⇒ v, M2[a ↦ v] */
  case AST_SET_BOX:
    if (m->proved == 1) operator_box(r, m->value);
    if (!machine_operands(m)) break;
    machine_write(m, m->operand[0], m->value);
    machine_conclude(m, m->value);
    break;

  /*  σ ⊢ e1 ⇒ v1    …    σ ⊢ en ⇒ vn
   * ─────────────────────────────────────────────────────
   *  σ ⊢ Rec(f1 = e1 … fn = en) ⇒ {f1 = v1, …, fn = vn}
   *
   * With addresses, each vi goes to a fresh ai at once, and the record is {f1 = a1, …}. */
  case AST_REC:
    if (m->proved > 0 && m->options.addresses) m->value = machine_allocate(m, m->value);
    if (machine_operands(m)) machine_conclude(m, new_record(m));
    break;

  /*  σ ⊢ e ⇒ {…, f = v, …}       σ, M ⊢ e ⇒ {…, f = a, …}, M1
   * ───────────────────────     ───────────────────────────────
   *  σ ⊢ Get(e, f) ⇒ v           σ, M ⊢ Get(e, f) ⇒ M1(a), M1 */
  case AST_GET: {
    if (needs(m, 0)) break;
    uint32_t slot = find_field(m, m->value);
    value field = value_slots(m->value)[slot];
    if (m->options.addresses && machine_contents(field) == VALUE_NONE)
      machine_read(m, field); /* which raises */
    machine_conclude(m, record_read(value_object(m->value), slot));
    break;
  }

  /*  σ, M ⊢ e1 ⇒ {…, f = a, …}, M1    σ, M1 ⊢ e2 ⇒ v, M2
   * ──────────────────────────────────────────────────────
   *  σ, M ⊢ Set(e1, f, e2) ⇒ v, M2[a ↦ v] */
  case AST_SET:
    if (m->proved == 1) record_find(r, m->value, e);
    if (!machine_operands(m)) break;
    assign_field(m, m->operand[0], m->value);
    machine_conclude(m, m->value);
    break;

  /*  σ[k ↦ the continuation of this judgement] ⊢ e ⇒ v
   * ────────────────────────────────────────────────────
   *  σ ⊢ Vcc(k, e) ⇒ v */
  case AST_VCC:
    machine_bind(m, e, machine_capture(m));
    machine_last_premise(m, 0);
    break;

  /* Return(e) looks up the continuation of the enclosing call, then passes it e's value. */
  case AST_RETURN: {
    value continuation = machine_find(m, m->env, e);
    if (continuation == VALUE_NONE) operator_unbound(r, e);
    if (!needs(m, 0)) machine_jump(m, continuation, m->value);
    break;
  }

  case AST_THROW:
    if (!needs(m, 0)) machine_throw(m, m->value);
    break;

  /*  σ ⊢ e1 ⇒ v              σ ⊢ e1 throws v    σ ⊢ e2 ⇒ h    h(v) ⇒ v′
   * ─────────────────────   ────────────────────────────────────────────
   *  σ ⊢ Try(e1, e2) ⇒ v     σ ⊢ Try(e1, e2) ⇒ v′ */
  case AST_TRY:
    if (m->proved == TRY_STARTING) {
      machine_report(m, (rules_event){RULES_HANDLE, .node = e->kid[1]});
      machine_premise(m, 0);
    } else if (m->proved == TRY_RETURNED) {
      machine_conclude(m, m->value);
    } else if (m->proved == TRY_CAUGHT) {
      machine_name(m, RULE_TRY_CATCH);
      machine_where(m, "caught $1", m->value);
      machine_premise(m, 1);
    } else {
      machine_gather(m); /* nothing, v and h, which become h and v */
      m->operand[0] = m->operand[--m->operand_count];
      machine_apply(m);
    }
    break;

    /*  σ ⊢ e1 ⇒ n1    σ ⊢ e2 ⇒ n2
     * ─────────────────────────────
     *  σ ⊢ Add(e1, e2) ⇒ n1 + n2       and likewise every operator in run/operator.c */
    AST_OPERATORS(AST_CASE)
    if (machine_operands(m)) machine_conclude(m, machine_compute(m, e, m->operand));
    break;

  /* Sugar with a rule of its own has one premise, which derivations hide: what it means. */
  case AST_SUGAR: machine_last_premise(m, 0); break;

  case AST_RULED: m->options.host_rule(m); break;

  case AST_SYNTAX:
  case AST_LIST:
  case AST_ATOM: AST_PARTS(AST_CASE) UNREACHABLE();
  }
}

typedef struct {
  machine *machine;
  run *run;
  const ast *root;
  const rules_options *options;
} job;

static void derive(void *context) {
  job *j = context;
  machine *m = j->machine;
  machine_open(m, j->run, j->options, j->root);
  do {
    while (m->node || m->pc) {
      if (m->pc) {
        prove_run(m);
      } else if (!(m->offered && m->proved == 0 && inherit_offer(m))) {
        apply_rule(m);
      }
    }
    run_tick(m->run, 1);
  } while (machine_continue(m));
}

bool rules_evaluate(machine *m, run *r, const ast *root, const rules_options *options,
                    value *result) {
  job j = {m, r, root, options};
  bool succeeded = failure_try(&r->failure, derive, &j);
  if (!succeeded) machine_explain(m);
  if (!succeeded && m->book && r->failure.kind == FAILURE_MEMORY_LIMIT) {
    r->failure.more_calls = true; /* any judgement may be the one that recurses */
  }
  run_finish(r, succeeded, 0);
  *result = m->value;
  return succeeded;
}
