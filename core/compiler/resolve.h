/* Name resolution: ties each name in a tree of terms to its variable, and finds what each function
 * captures. */
#ifndef COMPILER_RESOLVE_H
#define COMPILER_RESOLVE_H

#include "compiler/lower.h"

typedef struct variable {
  struct function *owner;    /* whose frame holds it */
  struct function *function; /* what it is sure to hold a closure of, or NULL */
  const ast *fixed; /* the Constructor, Constant or small Num that it is sure to hold, or NULL */

  /* A continuation copies registers, so a variable that changes is held indirectly. */
  bool boxed;            /* is it assigned to? Its register then holds a box. */
  struct function *lazy; /* its body, whose closure its register holds, with a slot for the value */

  /* For the resolver. */
  struct symbol *symbol;
  struct variable *shadowed;
  size_t last_use;

  /* For the compiler. */
  uint32_t reg;  /* in its owner's frame */
  uint32_t slot; /* in the closure of the function being compiled */
} variable;

typedef struct function {
  const ast *node;
  struct term *body;
  variable *parameters;
  uint32_t arity;
  variable *self;  /* its own name, which it finds in its frame and does not capture */
  bool memo, lazy; /* for either, its closure has a slot for results */

  /* A function that is not open needs no captures, so one constant closure serves for it. */
  bool open;
  variable **captures;
  size_t capture_count, capture_capacity;

  struct function *next; /* in the program; each comes after the one that holds it */

  /* For the resolver. */
  struct function *parent, *next_opened;
  struct dependent *dependents;
  size_t start;

  /* For the compiler. */
  uint32_t entry, creator_closure, home; /* `home` is where its group made its closure */
  object *constant;
  int32_t *sources;
} function;

static inline bool resolve_is_constant(const variable *v) {
  return v->fixed || (v->function && !v->function->open);
}

/* Returns the main program as the first function. It recurses: see base/deep.h. */
function *resolve_program(run *r, term *root);

#endif
