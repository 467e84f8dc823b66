#include "base/deep.h"

#include <limits.h>
#include <pthread.h>
#include <stddef.h>

/* A level takes a few hundred bytes, and several times that under the sanitizers. */
#ifdef __SANITIZE_ADDRESS__
enum { BYTES_PER_LEVEL = 4096 };
#else
enum { BYTES_PER_LEVEL = 1024 };
#endif

enum { SHALLOW = 100, BYTES_BESIDES = 1 << 20 };

typedef struct {
  void (*body)(void *);
  void *context;
} call;

static void *start(void *argument) {
  const call *c = argument;
  c->body(c->context);
  return NULL;
}

unsigned deep_reach(void) {
  return UINT_MAX;
}

bool deep_is_in_place(unsigned depth) {
  return depth <= SHALLOW;
}

bool deep_call(unsigned depth, void (*body)(void *), void *context) {
  if (deep_is_in_place(depth)) {
    body(context);
    return true;
  }
  call c = {body, context};
  pthread_t thread;
  pthread_attr_t attributes;
  if (pthread_attr_init(&attributes) != 0) return false;
  size_t size = ((size_t)depth * BYTES_PER_LEVEL / BYTES_BESIDES + 1) * BYTES_BESIDES;
  bool started = pthread_attr_setstacksize(&attributes, size) == 0 &&
                 pthread_create(&thread, &attributes, start, &c) == 0;
  pthread_attr_destroy(&attributes);
  return started && pthread_join(thread, NULL) == 0;
}
