#include "ast/ast.h"

#include <string.h>

#define AST_ROW(kind, text, ...) {.name = text, .signature = __VA_ARGS__},
static const ast_description kinds[] = {AST_KINDS(AST_ROW)};

const ast_description *ast_describe(ast_kind kind) {
  return &kinds[kind];
}

uint32_t ast_fixed_count(ast_kind kind) {
  uint32_t count = 0;
  for (const char *letter = kinds[kind].signature; *letter; letter++) {
    if (*letter == 'e') count++;
  }
  return count;
}

size_t ast_byte_size(uint32_t count, size_t length) {
  return sizeof(ast) + count * sizeof(ast *) + length + 1;
}

/* Every stage can be undone, so two texts of one length up to 8 bytes never hash alike. */
static uint64_t hash_text(const char *text, size_t length) {
  uint64_t hash = 0;
  for (size_t at = 0; at < length; at += sizeof hash) {
    uint64_t word = 0;
    for (size_t i = at; i < length && i < at + sizeof hash; i++)
      word = word << 8 | (uint8_t)text[i];
    hash = (hash ^ word) * UINT64_C(0xBF58476D1CE4E5B9);
    hash ^= hash >> 31;
  }
  return hash;
}

ast *ast_init(void *block, ast_kind kind, uint32_t count, const char *text, size_t length) {
  ast *node = block;
  *node = (ast){.kind = kind, .count = count, .length = (uint32_t)length};
  node->hash = hash_text(text, length);
  char *copy = (char *)(node->kid + count);
  memcpy(copy, text, length);
  copy[length] = '\0';
  return node;
}

static uint8_t literal_bits(const ast *node) {
  if (node->length) return AST_BITS_HUGE;
  uint64_t magnitude = node->number < 0 ? ~(uint64_t)node->number : (uint64_t)node->number;
  int width = magnitude ? 64 - __builtin_clzll(magnitude) : 0;
  return (uint8_t)(width + 1); /* with the sign */
}

static uint32_t depth_of(const ast *node) {
  if (node->kind == AST_MULTI) return 1;
  uint32_t depth = 0;
  for (uint32_t i = ast_first_hole(node); i < node->count; i++) {
    if (node->kid[i]->depth > depth) depth = node->kid[i]->depth;
  }
  if (node->kind == AST_SYNTAX || ast_is_expression(node) ||
      (node->kind == AST_SUGAR && !ast_expands(node))) {
    depth++;
  }
  return ast_expands(node) && node->kid[0]->depth > depth ? node->kid[0]->depth : depth;
}

void ast_finish(ast *node) {
  ast_kind kind = node->kind;
  /* The holes of sugar run only as far as its meaning holds them. */
  uint32_t running = kind == AST_SUGAR ? 1 : node->count;
  uint64_t size = kind == AST_SUGAR ? 0 : 1;
  for (uint32_t i = 0; i < running; i++) {
    const ast *kid = node->kid[i];
    size += kid->size;
    if (kid->bits > node->bits) node->bits = kid->bits;
    node->returns |= kid->returns;
    node->captures |= kid->captures;
    node->assigns |= kid->assigns;
    node->strays |= kid->strays || kid->span.origin != node->span.origin;
    node->ruled |= kid->ruled;
    node->hosted |= kid->hosted;
  }
  node->size = size > AST_MAX_SIZE ? AST_MAX_SIZE + 1 : (uint32_t)size;
  node->depth = depth_of(node);
  if (kind == AST_NUM) node->bits = literal_bits(node);
  if (kind == AST_RETURN) node->returns = true;
  if (kinds[kind].function) node->returns = false;
  if (kind == AST_VCC) node->captures = true;
  if (kind == AST_ASSIGN || kind == AST_UPDATE || kind == AST_LAZY_DEF) node->assigns = true;
  if (kind == AST_RULED) node->ruled = true;
  if (kind == AST_RULED || kind == AST_PRIM) node->hosted = true;
}

bool ast_equal(const ast *a, const ast *b) {
  a = ast_meaning(a);
  b = ast_meaning(b);
  if (a == b) return true;
  if (a->kind != b->kind || a->count != b->count || !ast_same_name(a, b)) return false;
  for (uint32_t i = ast_first_hole(a); i < a->count; i++) {
    if (!ast_equal(a->kid[i], b->kid[i])) return false;
  }
  return true;
}

bool ast_identical(const ast *a, const ast *b) {
  if (a == b) return true;
  if (a->kind != b->kind || a->count != b->count || !ast_same_name(a, b)) return false;
  for (uint32_t i = ast_first_hole(a); i < a->count; i++) {
    if (!ast_identical(a->kid[i], b->kid[i])) return false;
  }
  return true;
}
