/* How a run fails. Raising a failure jumps to the innermost failure_try. Nothing needs cleaning
 * up on the way, because the memory gate owns every block. */
#ifndef BASE_FAILURE_H
#define BASE_FAILURE_H

#include <setjmp.h>
#include <stdbool.h>
#include <stdint.h>

#include "base/compiler.h"

typedef struct {
  const char *name;
  const char *wanted; /* what the value at fault should have been */
  const char *option; /* the one that raises this limit */
  bool named;         /* is it about the name that the failing node holds? */
} failure_description;

/* X(kind, name, any other fields of the description) */
#define FAILURE_KINDS(X)                                                                           \
  X(FREE_IDENTIFIER, "free identifier", .named = true)                                             \
  X(UNDEFINED_FUNCTION, "undefined function", .named = true)                                       \
  X(NOT_A_NUMBER, "not a number", .wanted = "a number")                                            \
  X(NOT_A_BOOLEAN, "not a boolean", .wanted = "a boolean")                                         \
  X(NOT_A_CLOSURE, "not a closure", .wanted = "a closure")                                         \
  X(NOT_A_RECORD, "not a record", .wanted = "a record")                                            \
  X(NOT_A_BOX, "not a box", .wanted = "a box")                                                     \
  X(NOT_A_TUPLE, "not a tuple", .wanted = "a tuple")                                               \
  X(NOT_A_LIST, "not a list", .wanted = "a list")                                                  \
  X(NOT_A_VARIANT, "not a variant", .wanted = "a variant")                                         \
  X(NO_MATCHING_CASE, "no matching case")                                                          \
  X(WRONG_ARITY, "wrong arity")                                                                    \
  X(NO_SUCH_FIELD, "no such field", .named = true)                                                 \
  X(TUPLE_TOO_SHORT, "tuple too short")                                                            \
  X(EMPTY_LIST, "empty list")                                                                      \
  X(DIVISION_BY_ZERO, "division by zero")                                                          \
  X(INTEGER_OVERFLOW, "integer overflow")                                                          \
  X(UNCAUGHT_EXCEPTION, "uncaught exception")                                                      \
  X(STRAY_RETURN, "return outside a function")                                                     \
  X(STUCK, "stuck") /* no rule in text holds */                                                    \
  X(STEP_LIMIT, "step limit", .option = "steps")                                                   \
  X(MEMORY_LIMIT, "memory limit", .option = "memory")                                              \
  X(STACK_OVERFLOW, "stack overflow", .option = "memory")                                          \
  X(HOST, "host error") /* a callback failed, and the host knows why */

#define FAILURE_ENUM(kind, ...) FAILURE_##kind,
typedef enum { FAILURE_KINDS(FAILURE_ENUM) } failure_kind;
#undef FAILURE_ENUM

enum { FAILURE_MAX_CALLS = 8, FAILURE_MAX_DETAIL = 160, FAILURE_NO_OPERAND = -1 };

struct ast;

typedef struct {
  jmp_buf *trap;

  /* Set by whoever raises. */
  failure_kind kind;
  char detail[FAILURE_MAX_DETAIL];
  uint64_t culprit;        /* the value at fault, or 0 */
  int operand;             /* the child of `node` that gave the culprit */
  uint64_t pair[2];        /* both operands, if a binary operator refused them; otherwise 0 */
  const char *operation;   /* the kind of that operator, unless it is the node's */
  bool by_system;          /* was it the system that refused memory, and not the budget? */
  const struct ast *named; /* what holds the name at fault, unless that is `node` */

  /* Set by the evaluator, which alone knows where it was. */
  const struct ast *node;
  const struct ast *blamed;                   /* the expression to point at */
  const struct ast *calls[FAILURE_MAX_CALLS]; /* pending calls, innermost first */
  unsigned call_count;
  bool more_calls;
} failure;

const failure_description *failure_describe(failure_kind kind);

/* Calls body(context) and tells whether it returned without raising. Calls may nest. */
bool failure_try(failure *f, void (*body)(void *), void *context);

COLD _Noreturn void failure_raise(failure *f, failure_kind kind, const char *format, ...)
    PRINTF_LIKE(3, 4);

/* Raises a failure about one value, which the message will quote. */
COLD _Noreturn void failure_blame(failure *f, failure_kind kind, uint64_t culprit, int operand);

/* The same for a binary operator. With FAILURE_NO_OPERAND, neither of the two is at fault alone. */
COLD _Noreturn void failure_refuse(failure *f, failure_kind kind, const uint64_t *pair,
                                   int operand);

/* Makes the failure a memory limit that the system set, without raising it. */
void failure_set_no_memory(failure *f);

/* Raises again the failure that an inner failure_try caught. */
COLD _Noreturn void failure_propagate(failure *f);

/* Adds the next call outwards, and returns false when the list is full. */
bool failure_add_call(failure *f, const struct ast *call);

#endif
