#include "vm/vm.h"

#include "compiler/compile.h"
#include "vm/ops.h"

/* With computed gotos, each op jumps straight to the next one's code. -DVM_SWITCH, or a compiler
 * without them, selects a plain switch. */
#if defined(__GNUC__) && !defined(VM_SWITCH)

#define OP_ADDRESS(name) &&label_##name,
#define FUSED_ADDRESS(first, second) OP_ADDRESS(first##__##second)
#define OP_CODE(name)                                                                              \
  label_##name : pc = op_##name(&s, pc);                                                           \
  goto * pc->label;
#define FUSED_CODE(first, second) OP_CODE(first##__##second)

static void execute(vm *m, instruction *pc) {
  static const void *const labels[] = {CODE_OPS(OP_ADDRESS) CODE_FUSIONS(FUSED_ADDRESS)
                                           OP_ADDRESS(halt)};
  instruction *code = m->program.code;
  for (size_t i = 0; i < m->program.count; i++) code[i].label = labels[code[i].op];

  state s = {m->base, m, m->run};
  goto * pc->label;
  CODE_OPS(OP_CODE)
  CODE_FUSIONS(FUSED_CODE)
label_halt:;
}

#else

#define OP_CODE(name)                                                                              \
  case OP_##name:                                                                                  \
    pc = op_##name(&s, pc);                                                                        \
    break;
#define FUSED_CODE(first, second) OP_CODE(first##__##second)

static void execute(vm *m, instruction *pc) {
  state s = {m->base, m, m->run};
  for (;;) {
    switch (pc->op) {
      CODE_OPS(OP_CODE)
      CODE_FUSIONS(FUSED_CODE)
    case OP_halt: return;
    }
  }
}

#endif

static void start(void *context) {
  execute(context, stack_open(context));
}

bool vm_evaluate(run *r, const ast *root, value *result) {
  vm m = {.run = r};
  bool succeeded = compile_program(r, root, &m.program) && failure_try(&r->failure, start, &m);
  size_t stack_bytes = 0;
  if (!succeeded && m.pc) {
    stack_explain(&m);
    stack_bytes = (size_t)(m.base - m.stack->slot) * sizeof(value);
  }
  run_finish(r, succeeded, stack_bytes);
  heap_free_loose(&r->heap, m.stack);
  *result = m.result;
  return succeeded;
}
