#include "compiler/lower.h"

static term *new_term(run *r, const ast *node, term_shape shape, uint32_t count) {
  term *t = memory_keep(&r->memory, sizeof(term) + count * sizeof(term *));
  t->node = node;
  t->shape = shape;
  t->count = count;
  return t;
}

/* Makes the term bind the names that `*binder` introduces. */
static void take_names(term *t, const ast *const *binder) {
  const ast *node = *binder;
  const ast_description *kind = ast_describe(node->kind);
  if (kind->signature[kind->binds - 1] == 'x') {
    t->names = binder;
    t->name_count = 1;
  } else {
    t->names = node->kid + ast_fixed_count(node->kind);
    t->name_count = node->count - ast_fixed_count(node->kind);
  }
}

static term *lower_val(run *r, const ast *node) {
  term *t = new_term(r, node, TERM_LET, 2);
  take_names(t, &t->node);
  t->kid[0] = lower_tree(r, node->kid[1]);
  t->kid[1] = lower_tree(r, node->kid[0]);
  return t;
}

/* A body with a Return needs a frame of its own to return from. */
static bool is_let(const ast *call) {
  const ast *callee = ast_callee(call);
  return callee->kind == AST_FUN && callee->count == call->count && !callee->kid[0]->returns;
}

static term *lower_call_of_literal(run *r, const ast *call) {
  const ast *callee = ast_callee(call);
  term *t = new_term(r, call, TERM_LET, call->count);
  t->names = callee->kid + 1;
  t->name_count = callee->count - 1;
  t->kid[0] = lower_tree(r, callee->kid[0]);
  for (uint32_t i = 1; i < call->count; i++) t->kid[i] = lower_tree(r, call->kid[i]);
  return t;
}

static term_shape shape_of(const ast_description *kind) {
  if (kind->function) return TERM_FUNCTION;
  if (!kind->binds) return TERM_PLAIN;
  return kind->signature[kind->binds - 1] == 'D' ? TERM_GROUP : TERM_BINDER;
}

term *lower_tree(run *r, const ast *node) {
  node = ast_meaning(node);
  if (node->kind == AST_VAL || node->kind == AST_LET_IN || node->kind == AST_VAR)
    return lower_val(r, node);
  if ((node->kind == AST_APP || node->kind == AST_CALL) && is_let(node)) {
    return lower_call_of_literal(r, node);
  }
  const ast_description *kind = ast_describe(node->kind);
  bool lists_atoms = node->count > 0 && strpbrk(kind->signature, "XN");
  term *t =
      new_term(r, node, shape_of(kind), lists_atoms ? ast_fixed_count(node->kind) : node->count);
  if (kind->binds) {
    take_names(t, &t->node);
    t->scope = (uint8_t)(ast_fixed_count(node->kind) - 1);
  }
  for (uint32_t i = 0; i < t->count; i++) t->kid[i] = lower_tree(r, ast_operand(node, i));
  return t;
}
