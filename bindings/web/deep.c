/* Takes the place of core/base/deep.c. WebAssembly runs on the browser's own stack, and cannot have
 * a larger one. */
#include "base/deep.h"

unsigned deep_reach(void) {
  return 500;
}

bool deep_is_in_place(unsigned depth) {
  return depth <= deep_reach();
}

bool deep_call(unsigned depth, void (*body)(void *), void *context) {
  if (!deep_is_in_place(depth)) return false;
  body(context);
  return true;
}
