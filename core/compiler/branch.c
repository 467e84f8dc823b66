/* Tests and matches, compiled to jumps without making the booleans in between. */
#include "compiler/parts.h"

_Static_assert(OP_if_ge - OP_if_eq == AST_GE - AST_EQ && OP_if_ge_k - OP_if_eq_k == AST_GE - AST_EQ,
               "the ops must be in the order of their node kinds");

static bool is_comparison(ast_kind kind) {
  return kind >= AST_EQ && kind <= AST_GE;
}

static opcode comparison_op(ast_kind kind, bool negated, bool constant) {
  static const ast_kind opposite[] = {AST_NE, AST_EQ, AST_GE, AST_GT, AST_LE, AST_LT};
  if (negated) kind = opposite[kind - AST_EQ];
  return (constant ? OP_if_eq_k : OP_if_eq) + (kind - AST_EQ);
}

/* Goes on if the test comes out as `wanted`, and otherwise takes a jump that it adds to `jumps`.
 * `asker` is the node that fails if the test gives no boolean. */
static void compile_test(emitter *e, const term *test, const ast *asker, bool wanted,
                         jump_list *jumps) {
  uint32_t top = e->top;
  const ast *node = test->node;
  if (node->kind == AST_NOT) {
    compile_test(e, test->kid[0], node, !wanted, jumps);
  } else if (node->kind == AST_AND || node->kind == AST_OR) {
    bool undecided = node->kind == AST_AND; /* what the left side is when the right one matters */
    jump_list decided = 0;
    compile_test(e, test->kid[0], node, undecided, undecided == wanted ? jumps : &decided);
    compile_test(e, test->kid[1], asker, wanted, jumps);
    emit_land(e, decided);
  } else if (node->kind == AST_IS_EMPTY || node->kind == AST_NON_EMPTY) {
    opcode op = (node->kind == AST_IS_EMPTY) == wanted ? OP_if_empty : OP_if_nonempty;
    emit_jump(e, node, op, operand_evaluate(e, test->kid[0]), 0, jumps);
  } else if (is_comparison(node->kind)) {
    value k = operand_small_literal(e, test->kid[1]);
    uint32_t b = operand_evaluate(e, test->kid[0]);
    uint32_t c = k ? 0 : operand_evaluate(e, test->kid[1]);
    emit_jump(e, node, comparison_op(node->kind, !wanted, k), b, c, jumps)->k = k;
  } else {
    emit_jump(e, asker, OP_if_is, operand_evaluate(e, test), 0, jumps)->k = value_of_bool(wanted);
  }
  e->top = top;
}

void branch_leave_arm(emitter *e, const ast *node, uint32_t dst, jump_list *done) {
  if (dst != RETURNED) emit_jump(e, node, OP_jump, 0, 0, done);
}

static void compile_arm(emitter *e, const term *t, const term *arm, value otherwise, uint32_t dst) {
  if (arm) {
    compile_term(e, arm, dst);
  } else {
    operand_produce_constant(e, t->node, otherwise, dst);
  }
}

void branch_choose(emitter *e, const term *t, const term *test, const term *yes, const term *no,
                   uint32_t dst) {
  jump_list otherwise = 0;
  uint32_t top = e->top;
  if (t->node->kind == AST_IF0) {
    emit_jump(e, t->node, OP_if_zero, operand_evaluate(e, test), 0, &otherwise);
    e->top = top;
  } else {
    compile_test(e, test, t->node, true, &otherwise);
  }
  compile_arm(e, t, yes, VALUE_TRUE, dst);
  jump_list done = 0;
  branch_leave_arm(e, t->node, dst, &done);
  emit_land(e, otherwise);
  compile_arm(e, t, no, VALUE_FALSE, dst);
  emit_land(e, done);
}

static void compile_case(emitter *e, const term *arm, uint32_t subject, uint32_t dst) {
  uint32_t top = e->top;
  for (uint32_t i = 0; i < arm->name_count; i++) {
    emit(e, arm->node, OP_captured, e->top, subject, i + 1);
    variable_bind(e, arm->node, &arm->variable[i], emit_take(e));
  }
  compile_term(e, arm->kid[0], dst);
  e->top = top;
}

void branch_match(emitter *e, const term *t, uint32_t dst) {
  uint32_t subject = operand_evaluate(e, t->kid[0]);
  jump_list done = 0;
  for (uint32_t i = 1; i < t->count; i++) {
    const data_variant *variant = data_variant_for(e->run, t->kid[i]->node);
    jump_list otherwise = 0;
    emit_jump(e, t->node, OP_if_variant, subject, 0, &otherwise)->variant = variant;
    compile_case(e, t->kid[i], subject, dst);
    branch_leave_arm(e, t->node, dst, &done);
    emit_land(e, otherwise);
  }
  emit(e, t->node, OP_unmatched, 0, subject, 0);
  emit_land(e, done);
}
