/* Takes the place of core/base/deep.c. WebAssembly runs on the browser's own stack, and cannot have
 * a larger one. */
#include "base/deep.h"

unsigned deep_reach(void) {
  return 500;
}

bool deep_call(unsigned depth, void (*body)(void *), void *context) {
  if (depth > deep_reach()) return false;
  body(context);
  return true;
}
