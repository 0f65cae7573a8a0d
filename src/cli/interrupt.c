/* Ctrl-C. A hook would slow Lua down, so the signal handler is what sets one. */
#include "cli/cli.h"

#include <pthread.h>
#include <signal.h>
#include <unistd.h>

enum { CLEAN_UP_INSTRUCTIONS = 100000, SECONDS_TO_END = 2 };

static pthread_t main_thread;
static bool ends_program;
static volatile sig_atomic_t pending;
static lua_State *volatile running;

/* Since the signal: the calls that have begun and not returned, and the instructions in them. */
static int open_calls, instructions;

/* Raises at every instruction, so that no pcall can go on. What is called on the way out is a
 * __close handler, and gets a while to finish. */
static void stop(lua_State *L, lua_Debug *hook) {
    if (!pending || !running) {
        lua_sethook(L, NULL, 0, 0);
    } else if (hook->event == LUA_HOOKCALL) {
        open_calls++;
    } else if (hook->event == LUA_HOOKRET) {
        open_calls -= open_calls > 0;
    } else if (open_calls == 0 || ++instructions > CLEAN_UP_INSTRUCTIONS) {
        open_calls = 0;
        lua_pushliteral(L, "interrupted");
        lua_error(L);
    }
}

static void set_hook(void) {
    lua_State *thread = running;
    if (pending && thread)
        lua_sethook(thread, stop, LUA_MASKCALL | LUA_MASKRET | LUA_MASKCOUNT, 1);
}

void interrupt_exit(void) {
    signal(SIGINT, SIG_DFL);
    kill(getpid(), SIGINT);
}

static void on_signal(int number) {
    if (!pthread_equal(pthread_self(), main_thread)) {
        pthread_kill(main_thread, number);
    } else if (ends_program && pending) {
        interrupt_exit();
    } else {
        pending = true;
        set_hook();
        if (ends_program) {
            sigaction(SIGALRM, &(struct sigaction){.sa_handler = on_signal}, NULL);
            alarm(SECONDS_TO_END);
        }
    }
}

lua_State *interrupt_aim(lua_State *thread) {
    lua_State *before = running;
    running = thread;
    open_calls = 0;
    set_hook();
    return before;
}

bool interrupt_pending(void) {
    return pending;
}

void interrupt_clear(void) {
    pending = false;
    instructions = 0;
}

/* Each coroutine has its own hook, so the handler must know which one runs. These stand in for the
 * library's functions, and run them on their own stack: lua_call would halve the depth to which
 * coroutines can nest. */
static struct { lua_CFunction create, resume, close; } library;

static int enter(lua_State *L, lua_CFunction function) {
    luaL_checktype(L, 1, LUA_TTHREAD);
    lua_State *outer = interrupt_aim(lua_tothread(L, 1));
    const int results = function(L);
    interrupt_aim(outer);
    return results;
}

static int resume(lua_State *L) {
    return enter(L, library.resume);
}

static int resume_wrapped(lua_State *L) {
    lua_pushvalue(L, lua_upvalueindex(1));
    lua_insert(L, 1);
    const int results = resume(L);
    if (lua_toboolean(L, -results))
        return results - 1;
    if (lua_status(lua_tothread(L, 1)) > LUA_YIELD)
        enter(L, library.close);
    if (lua_type(L, -1) == LUA_TSTRING) {
        luaL_where(L, 1);
        lua_insert(L, -2);
        lua_concat(L, 2);
    }
    return lua_error(L);
}

static int wrap(lua_State *L) {
    library.create(L);
    lua_pushcclosure(L, resume_wrapped, 1);
    return 1;
}

static lua_CFunction function_named(lua_State *L, const char *name) {
    lua_getfield(L, -1, name);
    const lua_CFunction function = lua_tocfunction(L, -1);
    lua_pop(L, 1);
    return function;
}

static void follow_coroutines(lua_State *L) {
    lua_getglobal(L, "coroutine");
    library.create = function_named(L, "create");
    library.resume = function_named(L, "resume");
    library.close = function_named(L, "close");
    luaL_setfuncs(L, (luaL_Reg[]){{"resume", resume}, {"wrap", wrap}, {NULL, NULL}}, 0);
    lua_pop(L, 1);
}

/* Without SA_RESTART, the signal ends a wait for input too. */
void interrupt_catch(lua_State *L, bool ending) {
    struct sigaction inherited;
    if (ending && sigaction(SIGINT, NULL, &inherited) == 0 && inherited.sa_handler == SIG_IGN)
        return; /* a job in the background */
    main_thread = pthread_self();
    ends_program = ending;
    follow_coroutines(L);
    sigaction(SIGINT, &(struct sigaction){.sa_handler = on_signal}, NULL);
}
