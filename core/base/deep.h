/* Recursion over a tree is the clearest way to compile or print it, but the host's C stack may
 * be too small for a deep one. This runs such a recursion on a stack that is large enough. */
#ifndef BASE_DEEP_H
#define BASE_DEEP_H

#include <stdbool.h>

/* The most levels that deep_call can take on this system. */
unsigned deep_reach(void);

/* Does a body of so many levels run on the caller's own thread? */
bool deep_is_in_place(unsigned depth);

/* Calls body(context), which recurses over a tree of `depth` levels, and waits for it. A shallow
 * body runs in place and a deep one on a thread of its own, so it must neither jump out nor call
 * the host. Returns false if the system has no memory for the stack. */
bool deep_call(unsigned depth, void (*body)(void *), void *context);

#endif
