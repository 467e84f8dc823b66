/* From a tree to the VM's instructions. */
#ifndef COMPILER_COMPILE_H
#define COMPILER_COMPILE_H

#include "compiler/code.h"

/* Fills in `out`, which starts zeroed. Returns false, with the run's failure set, if memory runs
 * out. Nothing else fails here: a free identifier is an error only when it is reached. */
bool compile_program(run *r, const ast *root, program *out);

#endif
