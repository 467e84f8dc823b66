/* Values as a rule in Lua sees them. An integer of up to 64 bits, a boolean and a string are
 * themselves, an expression is its node, and a variant without fields is its description. All else
 * is a handle, which is good until the activation that was given it ends. */
#ifndef BINDINGS_HANDLE_H
#define BINDINGS_HANDLE_H

#include "host.h"
#include "run/data.h"

typedef enum {
  HANDLE_NONE = 0,  /* the core cannot hold it */
  HANDLE_VALUE = 1, /* what a program can compute */
  HANDLE_ENV = 2,
  HANDLE_CODE = 4, /* an expression, or any other tree */
  HANDLE_ANY = 7,
} handle_sort;

/* Pushes a value. It never collects. */
void handle_push(host *h, lua_State *L, value v);

/* Makes a root of the Lua value at `index`, and returns its sort.
 * It raises for a handle of another activation. */
handle_sort handle_keep(host *h, lua_State *L, int index);

/* The expression at `index`, which from now on lasts as long as the run, or NULL. */
const ast *handle_test_expression(host *h, lua_State *L, int index);

/* Pushes a phrase for the Lua value at `index`, for messages. */
const char *handle_describe(host *h, lua_State *L, int index);

/* The name of a value's kind. */
const char *handle_kind(value v);

/* The description of a language's own kind of value at `index`, or NULL. */
const data_variant *handle_test_variant(lua_State *L, int index, size_t *field_count);

/* Adds core.variant(name, word, fields) to the module that is under the top of the stack, and pops
 * the table of the methods of environments. */
void handle_open(lua_State *L);

#endif
