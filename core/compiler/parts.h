/* What the compiler's files call in one another.
 *
 * `dst` is where a term's value must go: RETURNED, DISCARDED, the top register, or one below it.
 * Only the last instruction on each path writes it, so it may be a register that the term itself
 * reads. */
#ifndef COMPILER_PARTS_H
#define COMPILER_PARTS_H

#include "compiler/emit.h"

#define RETURNED UINT32_MAX        /* the value is the function's result */
#define DISCARDED (UINT32_MAX - 1) /* only its effects matter */
#define NO_REGISTER UINT32_MAX

/* compile.c */

/* Emits the code for a term, and leaves the top where it was. */
void compile_term(emitter *e, const term *t, uint32_t dst);

/* Emits a SetBox or a Set, and returns the register that holds its value. */
uint32_t compile_assignment(emitter *e, const term *t);

/* operand.c */

/* Sends the value in register `from` to `dst`. */
void operand_deliver(emitter *e, const ast *node, uint32_t from, uint32_t dst);

/* Emits an instruction that computes a value into R[a], and sends that value to `dst`. */
void operand_produce(emitter *e, const ast *node, instruction made, uint32_t dst);

void operand_produce_constant(emitter *e, const ast *node, value k, uint32_t dst);

/* The term's value if it is sure to be one small integer, and 0 otherwise. */
value operand_small_literal(const emitter *e, const term *t);

/* The register that holds the variable already, or NO_REGISTER. */
uint32_t operand_register_of(const emitter *e, const variable *v);

/* Loads what the variable's register holds, which may be its box. */
void operand_load_variable(emitter *e, const ast *node, const variable *v, uint32_t dst);

/* Returns a register that holds the variable, taking a new one only if it must. */
uint32_t operand_variable(emitter *e, const ast *node, const variable *v);

/* Evaluates the terms into consecutive new registers, and returns the first. */
uint32_t operand_push_all(emitter *e, term *const *terms, uint32_t count);

/* Returns a register that holds the term's value, taking new ones only if it must. */
uint32_t operand_evaluate(emitter *e, const term *t);

/* Can neither fail nor have an effect, so a check may come after it as well as before. */
bool operand_is_quiet(const term *t);

/* variable.c */

/* Gives a variable the value in a register. It takes a new one if the variable needs a box. */
void variable_bind(emitter *e, const ast *node, variable *v, uint32_t reg);

/* Is the variable's value just what its register holds? */
static inline bool variable_is_plain(const variable *v) {
  return v && !v->boxed && !v->lazy;
}

/* An Id, and an Assign or an Update. */
void variable_read(emitter *e, const term *t, uint32_t dst);
void variable_write(emitter *e, const term *t, uint32_t dst);

/* branch.c */

/* Ends one arm of a choice, with a jump that it adds to `done` unless the arm has returned. */
void branch_leave_arm(emitter *e, const ast *node, uint32_t dst, jump_list *done);

/* Every conditional and every operator that gives a boolean. A missing arm is true or false. */
void branch_choose(emitter *e, const term *t, const term *test, const term *yes, const term *no,
                   uint32_t dst);

void branch_match(emitter *e, const term *t, uint32_t dst);

/* closure.c */

/* The one closure of a function that is not open. */
value closure_constant(emitter *e, function *f);

/* Where its captures start in a closure. */
uint32_t closure_first_slot(const function *f);

void closure_make(emitter *e, function *f, uint32_t dst);

/* Makes the closures in order, then ties each to the later ones that it captures. */
void closure_define_group(emitter *e, const term *t);

/* call.c */

/* Ends a call whose callee's frame starts at register `frame`. */
void call_finish(emitter *e, const ast *node, instruction call, uint32_t frame, uint32_t dst);

/* An App, a Call or an FCall that is not inlined. */
void call_compile(emitter *e, const term *t, uint32_t dst);

#endif
