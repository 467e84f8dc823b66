#include "base/failure.h"

#include <stdarg.h>
#include <stdio.h>

const failure_description *failure_describe(failure_kind kind) {
#define FAILURE_ROW(kind, ...) {.name = __VA_ARGS__},
  static const failure_description kinds[] = {FAILURE_KINDS(FAILURE_ROW)};
  return &kinds[kind];
}

bool failure_try(failure *f, void (*body)(void *), void *context) {
  jmp_buf trap;
  jmp_buf *outer = f->trap;
  f->trap = &trap;
  if (setjmp(trap)) {
    f->trap = outer;
    return false;
  }
  body(context);
  f->trap = outer;
  return true;
}

void failure_propagate(failure *f) {
  longjmp(*f->trap, 1);
}

static void describe(failure *f, failure_kind kind, uint64_t culprit, int operand) {
  f->kind = kind;
  f->culprit = culprit;
  f->operand = operand;
  f->pair[0] = f->pair[1] = 0;
  f->by_system = false;
}

void failure_raise(failure *f, failure_kind kind, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  (void)vsnprintf(f->detail, sizeof f->detail, format, arguments);
  va_end(arguments);
  describe(f, kind, 0, FAILURE_NO_OPERAND);
  failure_propagate(f);
}

void failure_blame(failure *f, failure_kind kind, uint64_t culprit, int operand) {
  f->detail[0] = '\0';
  describe(f, kind, culprit, operand);
  failure_propagate(f);
}

void failure_refuse(failure *f, failure_kind kind, const uint64_t *pair, int operand) {
  f->detail[0] = '\0';
  describe(f, kind, operand == FAILURE_NO_OPERAND ? 0 : pair[operand], operand);
  f->pair[0] = pair[0];
  f->pair[1] = pair[1];
  failure_propagate(f);
}

void failure_set_no_memory(failure *f) {
  (void)snprintf(f->detail, sizeof f->detail, "the system has no more memory");
  describe(f, FAILURE_MEMORY_LIMIT, 0, FAILURE_NO_OPERAND);
  f->by_system = true;
}

bool failure_add_call(failure *f, const struct ast *call) {
  f->more_calls = f->call_count == FAILURE_MAX_CALLS;
  if (!f->more_calls) f->calls[f->call_count++] = call;
  return !f->more_calls;
}
