/* The VM's instructions. R is the current frame:
 *
 *   R[0] ... R[n-1]   the n arguments
 *   R[n]              the instruction that made the call
 *   R[n+1]            the closure being run
 *   R[n+2] ...        locals and temporaries, taken and released like a stack
 *
 * At an instruction that may call or allocate, exactly the first `live` registers hold values.
 * A callee's frame starts right after them, so the whole stack is one array of roots. */
#ifndef COMPILER_CODE_H
#define COMPILER_CODE_H

#include "run/data.h"
#include "run/record.h"

/* X(name). A jump goes `a` bytes forward. Each op's checks are in vm/ops.h or vm/arithmetic.h. */
#define CODE_OPS(X)                                                                                \
  X(move)         /* R[a] = R[b] */                                                                \
  X(constant)     /* R[a] = k */                                                                   \
  X(captured)     /* R[a] = slot c of the object R[b] */                                           \
  X(add)          /* R[a] = R[b] + R[c] */                                                         \
  X(sub)          /* R[a] = R[b] - R[c] */                                                         \
  X(mul)          /* R[a] = R[b] * R[c] */                                                         \
  X(div)          /* R[a] = R[b] / R[c] */                                                         \
  X(mod)          /* R[a] = R[b] % R[c] */                                                         \
  X(add_k)        /* R[a] = R[b] + k; c is 1 if the source has k first */                          \
  X(sub_k)        /* R[a] = R[b] - k */                                                            \
  X(mul_k)        /* R[a] = R[b] * k; c as for add_k */                                            \
  X(div_k)        /* R[a] = R[b] / k, for a positive k; c is (2^32 - 1) / k */                     \
  X(mod_k)        /* R[a] = R[b] % k; k and c as for div_k */                                      \
  X(operate)      /* R[a] = operator_apply on the registers from R[b] */                           \
  X(jump)         /* jump */                                                                       \
  X(if_is)        /* jump unless the boolean R[b] is k */                                          \
  X(if_zero)      /* jump unless R[b] is 0 */                                                      \
  X(if_empty)     /* jump unless R[b] is the empty list */                                         \
  X(if_nonempty)  /* jump if it is */                                                              \
  X(if_eq)        /* jump unless R[b] == R[c] */                                                   \
  X(if_ne)        /* ... != */                                                                     \
  X(if_lt)        /* ... < */                                                                      \
  X(if_le)        /* ... <= */                                                                     \
  X(if_gt)        /* ... > */                                                                      \
  X(if_ge)        /* ... >= */                                                                     \
  X(if_eq_k)      /* jump unless R[b] == k */                                                      \
  X(if_ne_k)      /* ... != */                                                                     \
  X(if_lt_k)      /* ... < */                                                                      \
  X(if_le_k)      /* ... <= */                                                                     \
  X(if_gt_k)      /* ... > */                                                                      \
  X(if_ge_k)      /* ... >= */                                                                     \
  X(closure)      /* R[a] = a closure of `target`, whose header lists its c captures */            \
  X(closure1)     /* the same, capturing just R[b] */                                              \
  X(closure2)     /* the same, capturing just R[b] and R[c] */                                     \
  X(patch)        /* slot c of the object R[a] = R[b] */                                           \
  X(check_callee) /* fail unless R[b] can be called */                                             \
  X(call)         /* R[a] = R[b](the c registers from R[live]) */                                  \
  X(call1)        /* R[a] = R[b](R[c]) */                                                          \
  X(call_known)   /* as call, where R[b] is sure to run `target` and to take c arguments */        \
  X(tail)         /* return R[b](the c registers from R[live]), from a function of arity a */      \
  X(tail1)        /* return R[b](R[c]), from a function of arity a */                              \
  X(tail_known)   /* go to `target`, whose frame is already in place */                            \
  X(step)         /* count the step of a call that was compiled away */                            \
  X(ret)          /* return R[b] from a function of arity c */                                     \
  X(memo_lookup)  /* return at once if the closure's table has R[0] */                             \
  X(memo_record)  /* put R[0] and R[b] into the closure's table */                                 \
  X(box)          /* R[a] = a new box that holds R[b] */                                           \
  X(unbox)        /* R[a] = the contents of R[b] */                                                \
  X(check_box)    /* fail unless R[b] is a box */                                                  \
  X(set_box)      /* the contents of R[b] = R[c] */                                                \
  X(record)       /* R[a] = a record of `shape`, from the c registers from R[b] */                 \
  X(get_field)    /* R[a] = a field of R[b]; `shape` and `slot` cache where it last was */         \
  X(check_field)  /* fail unless R[b] has the field */                                             \
  X(set_field)    /* the field of R[b] = R[c] */                                                   \
  X(tuple)        /* R[a] = a tuple of the c registers from R[b] */                                \
  X(member)       /* R[a] = member k of the tuple R[b] */                                          \
  X(cons)         /* R[a] = R[b] :: R[c] */                                                        \
  X(head)         /* R[a] = the head of R[b] */                                                    \
  X(rest)         /* R[a] = the tail of R[b] */                                                    \
  X(variant)      /* R[a] = a `variant` of the c registers from R[b] */                            \
  X(if_variant)   /* jump unless R[b] is a `variant` */                                            \
  X(unmatched)    /* fail: no case fits R[b] */                                                    \
  X(delay)        /* make the new closure R[b] a suspension */                                     \
  X(force)        /* if R[b] is a suspension, go back one instruction, to call it */               \
  X(lazy)         /* if the closure R[b] has its value, R[a] = that, and skip two instructions */  \
  X(vcc)          /* R[a] = a continuation that resumes at the landing c further on */             \
  X(landing)      /* nothing; a resumed continuation returns here as if this were a call */        \
  X(throw)        /* throw R[b] */                                                                 \
  X(catch)        /* nothing; a throw puts its value into R[a] and goes on from here */            \
  X(unbound)      /* fail: this name or Return refers to nothing */                                \
  X(underflow)    /* the stack's bottom frame has returned R[0] */

/* X(first, second): pairs that run without a dispatch between them. The fused op takes the place
 * of `first` alone, so `second` is still there for jumps to it. `second` may be a fused op from
 * higher up this list. */
/* clang-format off */
#define CODE_FUSIONS(X)                                                                            \
  /* A value that is returned at once. */                                                          \
  X(constant, ret) X(add, ret) X(add_k, ret) X(sub, ret) X(mul, ret) X(cons, ret) X(record, ret)   \
  X(closure1, ret)                                                                                 \
  /* The last arguments of a call. */                                                              \
  X(move, call_known) X(constant, call_known) X(add_k, call_known) X(sub_k, call_known)            \
  X(rest, call_known) X(move, tail_known) X(add_k, tail_known) X(sub_k, tail_known)                \
  X(rest, tail_known) X(move, move__call_known) X(move, move__tail_known) X(move, move)            \
  X(move, constant) X(constant, tail) X(sub_k, call1) X(sub_k, tail1) X(captured, call1)           \
  X(captured, tail1)                                                                               \
  /* A captured function that is about to be called. */                                            \
  X(check_callee, call1) X(captured, check_callee__call1) X(captured, check_callee)                \
  X(captured, captured)                                                                            \
  /* A test, and the base case of a recursion. */                                                  \
  X(if_zero, ret) X(if_zero, constant__ret) X(if_empty, ret) X(if_empty, constant__ret)            \
  X(if_eq_k, ret) X(if_eq_k, constant__ret) X(if_lt_k, ret) X(sub_k, if_zero__constant__ret)       \
  X(sub_k, if_zero) X(captured, if_zero) X(mod_k, if_eq_k)                                         \
  /* Data that is read and updated. */                                                             \
  X(get_field, add) X(get_field, sub) X(get_field, add_k) X(unbox, add_k)                          \
  X(get_field, unbox__add_k) X(get_field, unbox) X(get_field, check_box) X(box, set_field)         \
  X(member, member) X(captured, patch)                                                             \
  /* A variable in a box, and a list that is walked. */                                            \
  X(captured, add_k) X(add_k, patch) X(add, patch) X(if_empty, head) X(head, add) X(head, sub)     \
  X(add_k, rest__tail_known)
/* clang-format on */

#define CODE_OP_ENUM(name) OP_##name,
#define CODE_FUSION_ENUM(first, second) OP_##first##__##second,
typedef enum { CODE_OPS(CODE_OP_ENUM) CODE_FUSIONS(CODE_FUSION_ENUM) OP_halt } opcode;

/* Where a new closure gets one captured value: from register n as n, from slot n of the running
 * closure as -n, or from nowhere yet. */
typedef int32_t capture_source;
#define CAPTURE_LATER INT32_MIN

/* The instruction before a function's first is its header: c is its arity, b is the register of
 * the closure that creates it, and `sources` lists its captures. */
typedef struct instruction {
  union {
    opcode op;
    const void *label; /* the op's address, once the VM has threaded the code */
  };
  uint32_t a, b, c;
  union {
    uint32_t live;
    uint32_t slot;
  };
  union {
    value k;
    struct instruction *target;
    struct function *function; /* `target`, until the code is linked */
    const record_shape *shape;
    const data_variant *variant;
    const capture_source *sources;
  };
} instruction;

/* What only failures, throws and continuations need to know about an instruction. */
typedef struct {
  const ast *node;
  const uint32_t *handler; /* the index of the innermost catch in the same function, or NULL */
  uint32_t arity;          /* of its function */
} site;

/* A program starts with these instructions. The bottom frame returns as if CODE_BOTTOM had
 * called it, and so reaches the underflow after it. */
enum { CODE_BOTTOM, CODE_UNDERFLOW, CODE_HALT };

typedef struct {
  instruction *code;
  site *sites; /* one for each instruction */
  size_t count;
  instruction *main;
  uint32_t max_frame; /* the most registers that any function uses */
} program;

#endif
