/* Makes nodes on Lua's stack: each as a userdata of its own, or else in an arena, and then a light
 * userdata stands for it. Push a blank node, give it its kids and any datum, and complete it. */
#ifndef BINDINGS_MAKER_H
#define BINDINGS_MAKER_H

#include "arena.h"

typedef struct {
  lua_State *L;
  ast_span span;    /* of all that it makes */
  arena *arena;     /* or NULL */
  bool takes_light; /* is a light userdata a node? */
} maker;

/* The node at `index`, or NULL. */
const ast *maker_test(const maker *m, int index);

ast *maker_push_blank(const maker *m, ast_kind kind, uint32_t count, const char *text,
                      size_t length);

/* Pop a value into the blank node at `index`. For a kid, that value is the node `kid`. */
void maker_set_kid(const maker *m, int index, uint32_t place, const ast *kid);
void maker_set_datum(const maker *m, int index);

/* Takes the blank node on top of the stack. */
void maker_complete(const maker *m, ast *node);

#endif
