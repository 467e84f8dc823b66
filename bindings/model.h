/* All that the core needs to know about a language, checked and copied once. */
#ifndef BINDINGS_MODEL_H
#define BINDINGS_MODEL_H

#include <lauxlib.h>

#include "run/show.h"

#define MODEL_TYPE "plkit.model"

typedef struct {
  integer_model integers;
  bool addresses, addressed; /* see rules_options */
  show_style style;
} model;

/* Adds core.model{bits =, overflow =, multi =, addresses =, addressed =, sorts_fields =, show =} to
 * the module on top of the stack. */
void model_open(lua_State *L);

#endif
