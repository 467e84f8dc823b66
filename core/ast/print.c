/* Trees as the courses print them: Add(Num(1),Id(x)). */
#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "ast/ast.h"
#include "base/compiler.h"

typedef struct {
  char *out;
  size_t length;
} printer;

static void put(printer *p, const char *text) {
  size_t length = strlen(text);
  if (p->out) memcpy(p->out + p->length, text, length);
  p->length += length;
}

/* The name or the integer that a node holds itself. */
static NEVER_INLINE void put_atom(printer *p, const ast *node) {
  char digits[sizeof "-9223372036854775808"];
  if (!node->length) (void)snprintf(digits, sizeof digits, "%" PRId64, node->number);
  put(p, node->length ? ast_text(node) : digits);
}

static void put_node(printer *p, const ast *node);

static void put_list(printer *p, const ast *node, bool atoms) {
  uint32_t first = ast_fixed_count(node->kind);
  if (!node->bare) put(p, "List(");
  for (uint32_t i = first; i < node->count; i++) {
    if (i > first) put(p, ", ");
    if (atoms) {
      put_atom(p, node->kid[i]);
    } else {
      put_node(p, node->kid[i]);
    }
  }
  if (!node->bare) put(p, ")");
}

/* A form shows as its name and its holes. */
static void put_written(printer *p, const ast *node) {
  bool list = node->kind == AST_LIST;
  uint32_t first = ast_first_hole(node);
  put(p, list ? "List" : ast_text(node));
  if (!list && node->count == first) return;
  put(p, "(");
  for (uint32_t i = first; i < node->count; i++) {
    if (i > first) put(p, list ? ", " : ",");
    if (node->kid[i]->kind == AST_NUM && node->kid[i]->bare) {
      put_atom(p, node->kid[i]);
    } else {
      put_node(p, node->kid[i]);
    }
  }
  put(p, ")");
}

static void put_node(printer *p, const ast *node) {
  node = ast_meaning(node);
  if ((int)node->kind >= AST_FIRST_WRITTEN) {
    put_written(p, node);
    return;
  }
  const char *signature = ast_describe(node->kind)->signature;
  uint32_t next_kid = 0;
  put(p, ast_describe(node->kind)->name);
  for (const char *letter = signature; *letter; letter++) {
    put(p, letter == signature ? "(" : ",");
    switch (*letter) {
    case 'e': put_node(p, node->kid[next_kid++]); break;
    case 'x':
    case 'n':
    case 'p': put_atom(p, node); break;
    default: put_list(p, node, *letter == 'X' || *letter == 'N');
    }
  }
  if (*signature) put(p, ")");
}

size_t ast_print(const ast *node, char *out) {
  printer p = {0};
  p.out = out;
  put_node(&p, node);
  return p.length;
}
