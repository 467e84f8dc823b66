#include "terminal.h"

#include <poll.h>
#include <signal.h>
#include <stdbool.h>
#include <stdio.h>
#include <sys/ioctl.h>
#include <termios.h>
#include <unistd.h>

#include "error.h"

/* A signal handler has no context, so these are the only globals in the project. */
static lua_State *volatile interruptible;
static volatile sig_atomic_t impatient;

static int descriptor(lua_State *L) {
  const luaL_Stream *stream = luaL_testudata(L, 1, LUA_FILEHANDLE);
  return stream && stream->closef ? fileno(stream->f) : -1;
}

/* terminal.is_tty(file) */
static int is_tty(lua_State *L) {
  lua_pushboolean(L, isatty(descriptor(L)));
  return 1;
}

/* terminal.columns(file): its width, or nil. */
static int columns(lua_State *L) {
  struct winsize size;
  if (ioctl(descriptor(L), TIOCGWINSZ, &size) != 0 || size.ws_col == 0) return 0;
  lua_pushinteger(L, size.ws_col);
  return 1;
}

/* terminal.wait(file): returns when the file has input, a signal arrives, or a moment has passed,
 * and tells whether it has input. The timeout catches a Ctrl-C that came just before the wait. */
static int wait_for_input(lua_State *L) {
  struct pollfd input = {.fd = descriptor(L), .events = POLLIN};
  lua_pushboolean(L, input.fd < 0 || poll(&input, 1, 200) > 0);
  return 1;
}

/* Longer than a gap inside a paste, and shorter than one between two keys. */
enum { PASTE_GAP_MS = 15 };

/* terminal.has_typeahead(file): whether it is a terminal on which more input is waiting. A line
 * without its end is invisible in canonical mode, so that is left for a moment. Leaving it would
 * spoil a waiting Ctrl-D, which is why the first look comes before. */
static int has_typeahead(lua_State *L) {
  struct pollfd input = {.fd = descriptor(L), .events = POLLIN};
  struct termios usual;
  if (tcgetattr(input.fd, &usual) != 0) {
    lua_pushboolean(L, 0);
    return 1;
  }
  int waiting = poll(&input, 1, PASTE_GAP_MS) > 0;
  if (!waiting && (usual.c_lflag & ICANON)) {
    struct termios by_byte = usual;
    by_byte.c_lflag &= ~(tcflag_t)ICANON;
    by_byte.c_cc[VMIN] = 1;
    by_byte.c_cc[VTIME] = 0;
    tcsetattr(input.fd, TCSANOW, &by_byte);
    waiting = poll(&input, 1, 0) > 0;
    tcsetattr(input.fd, TCSANOW, &usual);
  }
  lua_pushboolean(L, waiting);
  return 1;
}

static void on_interrupt(int signal_number);

/* One operation on a huge integer can take many seconds, and nothing can stop it. */
static void give_up(int signal_number) {
  static const char message[] = "error: interrupted\n";
  (void)signal_number;
  (void)!write(STDERR_FILENO, message, sizeof message - 1);
  _exit(128 + SIGINT);
}

static void arm(void) {
  /* The handler serves once, so a second Ctrl-C ends a process that cannot heed the first. */
  struct sigaction action = {.sa_handler = on_interrupt, .sa_flags = (int)SA_RESETHAND};
  sigemptyset(&action.sa_mask);
  sigaction(SIGINT, &action, NULL);
}

static void stop(lua_State *L, lua_Debug *event) {
  (void)event;
  lua_sethook(L, NULL, 0, 0);
  alarm(0);
  arm();
  error_push_plain(L, "interrupted");
  lua_error(L);
}

/* Setting a hook is the one thing that Lua allows in a signal handler. */
static void on_interrupt(int signal_number) {
  (void)signal_number;
  int every_event = LUA_MASKCALL | LUA_MASKRET | LUA_MASKLINE | LUA_MASKCOUNT;
  if (interruptible) lua_sethook(interruptible, stop, every_event, 1);
  if (impatient) alarm(1);
}

static int forget_state(lua_State *L) {
  (void)L;
  (void)signal(SIGINT, SIG_DFL);
  interruptible = NULL;
  return 0;
}

/* terminal.catch_interrupts(impatient): makes every Ctrl-C raise the failure `interrupted` in the
 * main thread. The standalone interpreter heeds only the first. If `impatient`, the process exits
 * when that has not happened within a second. */
static int catch_interrupts(lua_State *L) {
  impatient = lua_toboolean(L, 1);
  struct sigaction timeout = {.sa_handler = give_up};
  sigemptyset(&timeout.sa_mask);
  if (impatient) sigaction(SIGALRM, &timeout, NULL);
  if (lua_getfield(L, LUA_REGISTRYINDEX, "plkit.interrupts") == LUA_TNIL) {
    lua_newuserdatauv(L, 0, 0); /* its finalizer runs when the state closes */
    lua_createtable(L, 0, 1);
    lua_pushcfunction(L, forget_state);
    lua_setfield(L, -2, "__gc");
    lua_setmetatable(L, -2);
    lua_setfield(L, LUA_REGISTRYINDEX, "plkit.interrupts");
  }
  lua_rawgeti(L, LUA_REGISTRYINDEX, LUA_RIDX_MAINTHREAD);
  interruptible = lua_tothread(L, -1);
  arm();
  return 0;
}

static bool is_caught(void) {
  struct sigaction action;
  return sigaction(SIGINT, NULL, &action) == 0 && action.sa_handler != SIG_DFL;
}

/* terminal.has_fired(): has a handler that serves once, as the standalone interpreter's does, had
 * its Ctrl-C? That tells the error which it raises from any other with the same words. */
static int has_fired(lua_State *L) {
  lua_pushboolean(L, lua_toboolean(L, lua_upvalueindex(1)) && !is_caught());
  return 1;
}

void terminal_open(lua_State *L) {
  static const luaL_Reg functions[] = {{"is_tty", is_tty},
                                       {"columns", columns},
                                       {"wait", wait_for_input},
                                       {"has_typeahead", has_typeahead},
                                       {"catch_interrupts", catch_interrupts},
                                       {NULL, NULL}};
  luaL_newlib(L, functions);
  lua_pushboolean(L, is_caught());
  lua_pushcclosure(L, has_fired, 1);
  lua_setfield(L, -2, "has_fired");
  lua_setfield(L, -2, "terminal");
}
