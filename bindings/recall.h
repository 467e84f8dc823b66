/* Lets a rule remember its result at each position.
 *
 *   core.reading.rule(number, rules, taken)
 *
 * gives five functions for rule `number`, from 0, of a grammar of so many `rules`. All but the last
 * are for match-time captures, and so take the text and the position first.
 *
 *   is_new()                 has the rule not been tried here?
 *   remember(from [, node])  it has matched; without a node, it has left a chain to finish
 *   forget()                 it has not
 *   recall()                 where it stopped when it was tried `taken` bytes back, or nothing
 *   fetch(from)              its node
 */
#ifndef BINDINGS_RECALL_H
#define BINDINGS_RECALL_H

#include "reading.h"

/* Drops the results that may depend on the text near the farthest place that any rule reached. */
void recall_forget_the_end(reading *r);

extern const luaL_Reg recall_functions[];

#endif
