/* The fast evaluator: a register machine with proper tail calls and its stack on the heap. */
#ifndef VM_VM_H
#define VM_VM_H

#include "run/run.h"

/* Evaluates an expression or a Prog whose literals fit the run's integers, and which is not
 * `ruled`. Returns false with the run's failure set, or true with a result that is valid until the
 * next allocation. */
bool vm_evaluate(run *r, const ast *root, value *result);

#endif
