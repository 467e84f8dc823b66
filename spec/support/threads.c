/* spec.threads: runs a script in separate Lua states, each on a thread with a small stack. */
#include <lauxlib.h>
#include <lualib.h>
#include <pthread.h>

enum { THREADS = 4, STACK_BYTES = 512 << 10 };

static void *start(void *state) {
  lua_pcall(state, 0, 1, 0);
  return NULL;
}

/* threads.run(script): returns what each copy of the script returned or raised, as strings. */
static int run(lua_State *L) {
  const char *script = luaL_checkstring(L, 1);
  lua_State *states[THREADS];
  pthread_t threads[THREADS];
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_attr_setstacksize(&attributes, STACK_BYTES);
  for (int i = 0; i < THREADS; i++) {
    states[i] = luaL_newstate();
    luaL_openlibs(states[i]);
    luaL_loadstring(states[i], script);
    if (pthread_create(&threads[i], &attributes, start, states[i]) != 0) {
      return luaL_error(L, "cannot start a thread");
    }
  }
  pthread_attr_destroy(&attributes);
  for (int i = 0; i < THREADS; i++) {
    pthread_join(threads[i], NULL);
    lua_pushstring(L, luaL_tolstring(states[i], -1, NULL));
    lua_close(states[i]);
  }
  return THREADS;
}

int luaopen_spec_threads(lua_State *L) {
  static const luaL_Reg functions[] = {{"run", run}, {NULL, NULL}};
  luaL_newlib(L, functions);
  return 1;
}
