/* Runs rules in Lua for the rule machine. host.h has the outline.
 *
 * A coroutine can be resumed only once from each place, but a continuation any number of times.
 * So in a program that can capture one, each activation logs what its operations gave. When the
 * machine comes back to a frame whose coroutine has moved on, the rule starts again, and its
 * operations give what the log says, without being done, until it has caught up. */
#ifndef BINDINGS_ACTIVATION_H
#define BINDINGS_ACTIVATION_H

#include "host.h"

/* What the log calls a premise. Other operations have numbers above it. */
enum { ACTIVATION_PREMISE };

/* The machine's `host_rule`. The rule gets the run's `judge`, σ, and the holes of its form. */
void activation_run(machine *m);

/* From the core's side: notes what an operation of the running rule gave. Returns that value. */
value activation_log(host *h, size_t operation, value result);

/* While the rule is catching up, this gives what its next operation gave before. */
bool activation_replay(host *h, lua_State *L, size_t operation, value *result);

/* Hands the host's request to the machine, as the return expression of a C function which a Lua
 * function calls. If the rule tail-called that one, this premise is its last, and takes no space.
 */
int activation_ask(host *h, lua_State *L);

#endif
