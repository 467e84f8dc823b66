/* Lowering: from the tree as it was written to the terms that the compiler knows.
 *
 * Sugar gives way to what it means, and takes with it every hole that its meaning leaves out, such
 * as a type. A Field gives way to its expression. A Val, and a call of a function literal, become
 * the same `let`. What a term binds is read off its kind's description, so resolve.c knows no kind
 * of binder. The tree is immutable and may be shared, but each term is used once. */
#ifndef COMPILER_LOWER_H
#define COMPILER_LOWER_H

#include "run/run.h"

typedef enum __attribute__((packed)) {
  TERM_PLAIN,    /* binds nothing */
  TERM_FUNCTION, /* binds parameters in kid 0 */
  TERM_GROUP,    /* binds the definitions from kid 1 on, in themselves and in kid 0 */
  TERM_LET,      /* binds the values of the kids from 1 on, in kid 0 */
  TERM_BINDER,   /* binds other names in kid `scope` */
} term_shape;

typedef struct term {
  const ast *node;         /* never sugar */
  const ast *const *names; /* the nodes that hold the names which it binds */
  uint32_t name_count, count;
  uint8_t scope; /* the kid that sees those names */
  term_shape shape;

  /* Set by the resolver. */
  union {
    struct variable *variable; /* the one that it uses, or NULL; or the array of those it binds */
    struct function *function; /* of a Fun, a Delay or a definition */
  };

  struct term *kid[]; /* as in the node, without its names and integers */
} term;

/* It recurses: see base/deep.h. */
term *lower_tree(run *r, const ast *node);

#endif
