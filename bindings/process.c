#include "process.h"

#include <errno.h>
#include <sys/wait.h>
#ifdef __linux__
#include <sys/prctl.h>
#endif

/* process.adopt_orphans(): makes this process the parent of its children's orphans. In a
 * container, nothing else may ever collect them. */
static int adopt_orphans(lua_State *L) {
  (void)L;
#ifdef __linux__
  prctl(PR_SET_CHILD_SUBREAPER, 1L, 0L, 0L, 0L);
#endif
  return 0;
}

/* process.reap(group): waits for the children in a process group that has been killed. */
static int reap(lua_State *L) {
  lua_Integer group = luaL_checkinteger(L, 1);
  luaL_argcheck(L, group > 1 && group == (pid_t)group, 1, "expected a process group");
  while (waitpid((pid_t)-group, NULL, 0) > 0 || errno == EINTR) continue;
  return 0;
}

void process_open(lua_State *L) {
  static const luaL_Reg functions[] = {
      {"adopt_orphans", adopt_orphans}, {"reap", reap}, {NULL, NULL}};
  luaL_newlib(L, functions);
  lua_setfield(L, -2, "process");
}
