/* The one abstract syntax tree that all languages share. Nodes are immutable but for `slot`, so
 * trees may share them. The host owns their memory: the core only reads nodes and fills in new
 * ones. */
#ifndef AST_AST_H
#define AST_AST_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#include "ast/kinds.h"

enum {
  AST_MAX_DEPTH = 500000,
  AST_MAX_SIZE = 1 << 26, /* a shared node counts once for each use */
  AST_BITS_HUGE = 65,
};

/* A range of bytes in a source text. `origin` tells texts apart, and is 0 if there is none. */
typedef struct {
  uint32_t origin, from, to;
} ast_span;

/* `kid` holds the signature's e's in order, then the list's items. Names in a list are Id nodes
 * and integers in a list are Num nodes. The node's own text follows the last kid. */
typedef struct ast {
  ast_kind kind;
  uint8_t bits; /* the width of the widest literal below, at most AST_BITS_HUGE */

  bool bare : 1;  /* was the list given as one item? For a Num: is it a form's `$number`? */
  bool hides : 1; /* does this Sugar have a rule of its own, which hides what it means? */

  /* Is there, here or below, ... */
  bool returns : 1;  /* a Return that belongs to the enclosing function? */
  bool captures : 1; /* a Vcc? */
  bool assigns : 1;  /* an Assign, an Update or a LazyDef, which change variables? */
  bool strays : 1;   /* a node whose span has another origin than its parent's? */
  bool ruled : 1;    /* a Ruled, which only the rule machine can evaluate? */
  bool hosted : 1;   /* a Ruled or a Prim, for which the host is called? */

  uint32_t depth; /* of expressions and forms: a leaf has 1 */
  uint32_t size;
  uint32_t count;  /* of kids */
  uint32_t length; /* of the text: a name, or the digits of an integer wider than 64 bits */
  ast_span span;
  uint32_t slot; /* for the host, which may even change it later: the core never reads it */
  union {
    int64_t number;   /* for n */
    uint64_t hash;    /* for x */
    const void *host; /* for p */
  };
  const struct ast *kid[];
} ast;

/* The number of kids that come before the list's items. */
uint32_t ast_fixed_count(ast_kind kind);

/* Is it sugar for another node? Sugar may also stand for a datum of the host. */
static inline bool ast_expands(const ast *node) {
  return node->kind == AST_SUGAR && node->kid[0]->kind != AST_ATOM;
}

/* The node without any sugar at its root. */
static inline const ast *ast_meaning(const ast *node) {
  while (ast_expands(node)) node = node->kid[0];
  return node;
}

static inline const ast *ast_kid(const ast *node, uint32_t i) {
  return ast_meaning(node->kid[i]);
}

/* Where the holes of a form or the items of a List start among its kids. */
static inline uint32_t ast_first_hole(const ast *node) {
  return node->kind == AST_SUGAR ? 1 : 0;
}

static inline bool ast_is_expression(const ast *node) {
  ast_kind kind = ast_meaning(node)->kind;
  return (int)kind < AST_FIRST_PART || kind == AST_RULED;
}

/* Kid i as an expression to evaluate, which for a Field is the one inside. */
static inline const ast *ast_operand(const ast *node, uint32_t i) {
  return ast_kid(node, i)->kind == AST_FIELD ? ast_kid(node, i)->kid[0] : node->kid[i];
}

/* What a call applies. A function literal is no suspension, so a Force around one does nothing. */
static inline const ast *ast_callee(const ast *call) {
  const ast *callee = ast_kid(call, 0);
  bool forces_literal = callee->kind == AST_FORCE && ast_kid(callee, 0)->kind == AST_FUN;
  return forces_literal ? ast_kid(callee, 0) : callee;
}

/* The text ends with a NUL. */
static inline const char *ast_text(const ast *node) {
  return (const char *)(node->kid + node->count);
}

/* The name of its constructor, or of the form that made it. */
static inline const char *ast_kind_text(const ast *node) {
  return (int)node->kind >= AST_FIRST_WRITTEN ? ast_text(node) : ast_describe(node->kind)->name;
}

/* Takes two nodes that have a name. It fits table_equality. */
static inline bool ast_same_name(const void *a, const void *b) {
  const ast *x = a, *y = b;
  if (x->hash != y->hash || x->length != y->length) return false;
  bool hash_is_proof = x->length <= sizeof x->hash && x->kind != AST_PRIM;
  return hash_is_proof || memcmp(ast_text(x), ast_text(y), x->length) == 0;
}

/* To make a node, give ast_init a block of ast_byte_size bytes, set the kids, set `number` or
 * `host` if the kind has one, and call ast_finish. Then check `depth` and `size`. */
size_t ast_byte_size(uint32_t count, size_t length);
ast *ast_init(void *block, ast_kind kind, uint32_t count, const char *text, size_t length);
void ast_finish(ast *node);

/* These three recurse, so call them through deep_call. */

/* Compares what two trees mean, whatever their spans and their sugar. */
bool ast_equal(const ast *a, const ast *b);

/* Compares them as they were written. */
bool ast_identical(const ast *a, const ast *b);

/* Writes the constructors that would build the tree, without a NUL, and returns their length.
 * With `out` NULL it only counts. */
size_t ast_print(const ast *node, char *out);

#endif
