/* Shows how far a call into the module is. A thread of its own draws the line, so that the clock
 * goes on while the engine is in METIS or LAPACK and reports nothing. */
#include "polywg/progress.h"
#include "cli/cli.h"

#include <pthread.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

enum { BAR_WIDTH = 20, NAME_SIZE = 48, LINE_SIZE = 5 * NAME_SIZE };

static const double SECONDS_UNSEEN = 1, SECONDS_AFTER_OUTPUT = 0.3;
static const struct timespec FRAME = {.tv_nsec = 100000000};

/* The engine's name for work that has no stage. */
static const char NO_STAGE[] = "working";

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;

static struct {
    int depth; /* a user's function that the module calls may call the module */
    char call[NAME_SIZE], stage[NAME_SIZE], round[NAME_SIZE];
    double fraction, began, unseen_until;
    bool staged;
    bool brief_rounds; /* then the rounds are shown in place of their stages */
} work;

static struct {
    bool logged, smart, colour;
    bool mid_line; /* the script may have left the cursor after some text */
    double began;
    int shown; /* characters */
} display;

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

/* The cursor goes back to where it was. After the start of a script's own line, that takes a
 * terminal which can store the place. */
static void draw(const char *text) {
    const int width = terminal_width(STDERR_FILENO) - 1, length = (int)strlen(text);
    const bool colour = display.colour && length > 0;
    const char *on = colour ? "\033[36m" : "", *off = colour ? "\033[0m" : "";
    if (!display.mid_line)
        dprintf(STDERR_FILENO, "\r%s%-*.*s%s\r", on, display.shown, width, text, off);
    else if (display.smart)
        dprintf(STDERR_FILENO, "\0337\033[K\033[?7l%s%.*s%s\033[?7h\0338", on, width, text, off);
    display.shown = length < width ? length : width;
}

static void erase(void) {
    if (display.shown > 0)
        draw("");
}

static void draw_work(void) {
    char bar[BAR_WIDTH + 1] = "", share[NAME_SIZE] = "", line[LINE_SIZE];
    for (int i = 0; i < BAR_WIDTH; i++)
        bar[i] = i + 0.5 < work.fraction * BAR_WIDTH ? '#' : '.';
    if (work.fraction > 0)
        snprintf(share, sizeof share, " %3d%% [%s]", (int)(100 * work.fraction), bar);
    const char *stage = interrupt_pending() ? "stopping" : work.stage;
    snprintf(line, sizeof line, "%s, %d s: %s%s%s%s", work.call, (int)(now() - work.began),
             work.round, work.round[0] && stage[0] ? ", " : "", stage, share);
    draw(line);
}

static bool in_background(void) {
    const pid_t foreground = tcgetpgrp(STDERR_FILENO);
    return foreground > 0 && foreground != getpgrp();
}

static void *draw_frames(void *unused) {
    for (;;) {
        nanosleep(&FRAME, NULL);
        pthread_mutex_lock(&lock);
        if (work.depth > 0 && now() >= work.unseen_until && !in_background())
            draw_work();
        pthread_mutex_unlock(&lock);
    }
    return unused;
}

/* The thread takes no signals. Without it, there is just no line. */
static void start_drawing(void) {
    sigset_t all, before;
    pthread_t thread;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &before);
    if (pthread_create(&thread, NULL, draw_frames, NULL) == 0)
        pthread_detach(thread);
    pthread_sigmask(SIG_SETMASK, &before, NULL);
}

static void log_line(const char *text) {
    erase();
    fflush(stdout);
    fprintf(stderr, "polywg: [%8.3f s] %s: %s\n", now() - display.began, work.call, text);
}

static bool on_progress(void *context, const char *stage, double fraction) {
    (void)context;
    pthread_mutex_lock(&lock);
    const bool is_shown = work.depth > 0 && !work.brief_rounds;
    if (is_shown && strncmp(stage, work.stage, NAME_SIZE - 1) != 0) {
        snprintf(work.stage, NAME_SIZE, "%s", stage);
        work.staged = true;
        if (display.logged)
            log_line(stage);
    }
    if (is_shown)
        work.fraction = fraction;
    pthread_mutex_unlock(&lock);
    return !interrupt_pending();
}

/* (noun, number, count, is_brief) says that a round begins: "step 3 of 10". The count may be nil.
 */
static int note_round(lua_State *L) {
    const char *noun = luaL_checkstring(L, 1);
    const long long number = luaL_checkinteger(L, 2), count = luaL_optinteger(L, 3, 0);
    pthread_mutex_lock(&lock);
    if (work.depth == 1) {
        if (count > 0)
            snprintf(work.round, NAME_SIZE, "%s %lld of %lld", noun, number, count);
        else
            snprintf(work.round, NAME_SIZE, "%s %lld", noun, number);
        work.stage[0] = '\0';
        work.brief_rounds = count > 0 && lua_toboolean(L, 4);
        work.fraction = work.brief_rounds ? (double)(number - 1) / (double)count : 0;
        if (display.logged)
            log_line(work.round);
    }
    pthread_mutex_unlock(&lock);
    return 0;
}

/* (name) gives a value to close when the call has ended. */
static int begin_call(lua_State *L) {
    const char *name = luaL_checkstring(L, 1);
    pthread_mutex_lock(&lock);
    if (work.depth++ == 0) {
        strncpy(work.call, name, NAME_SIZE - 1);
        memcpy(work.stage, NO_STAGE, sizeof NO_STAGE);
        work.fraction = 0;
        work.round[0] = '\0';
        work.staged = work.brief_rounds = false;
        work.began = now();
        work.unseen_until = work.began + SECONDS_UNSEEN;
        pwg_progress_set(on_progress, NULL); /* forgets the last stage of the call before */
    }
    pthread_mutex_unlock(&lock);
    lua_pushvalue(L, lua_upvalueindex(1));
    return 1;
}

static int end_call(lua_State *L) {
    pthread_mutex_lock(&lock);
    if (work.depth > 0 && --work.depth == 0) {
        erase();
        if (display.logged && work.staged) {
            char text[LINE_SIZE];
            snprintf(text, sizeof text, "%s %.3f s", lua_isnil(L, 2) ? "done in" : "stopped after",
                     now() - work.began);
            log_line(text);
        }
    }
    pthread_mutex_unlock(&lock);
    return 0;
}

void progress_hide(void) {
    pthread_mutex_lock(&lock);
    erase();
    const double later = work.depth > 0 ? now() + SECONDS_AFTER_OUTPUT : 0;
    if (later > work.unseen_until)
        work.unseen_until = later;
    pthread_mutex_unlock(&lock);
}

void progress_reset(void) {
    pthread_mutex_lock(&lock);
    erase();
    work.depth = 0;
    display.mid_line = false;
    pthread_mutex_unlock(&lock);
}

static void note_output(bool ends_line) {
    progress_hide();
    pthread_mutex_lock(&lock);
    display.mid_line = !ends_line;
    pthread_mutex_unlock(&lock);
}

/* The upvalues are `print` or a `write`, and whether it is `print`. It runs on this very stack, so
 * that its errors read as ever. */
static int hide_and_write(lua_State *L) {
    const bool prints = lua_toboolean(L, lua_upvalueindex(2));
    const luaL_Stream *file = prints ? NULL : luaL_testudata(L, 1, LUA_FILEHANDLE);
    if (!file || file->f == stdout || file->f == stderr) {
        size_t length = 0;
        const bool is_text = lua_gettop(L) > 0 && lua_type(L, -1) == LUA_TSTRING;
        const char *last = is_text ? lua_tolstring(L, -1, &length) : "";
        note_output(prints || (length > 0 && last[length - 1] == '\n'));
    }
    return lua_tocfunction(L, lua_upvalueindex(1))(L);
}

static int hiding(lua_State *L) {
    luaL_argexpected(L, lua_iscfunction(L, 1), 1, "C function");
    lua_settop(L, 2);
    lua_pushcclosure(L, hide_and_write, 2);
    return 1;
}

static void watch_module(lua_State *L) {
    lua_getglobal(L, "require");
    lua_pushliteral(L, "polywg.watch");
    lua_call(L, 1, 1);
    lua_newtable(L);
    lua_newtable(L);
    lua_pushcfunction(L, end_call);
    lua_setfield(L, -2, "__close");
    lua_setmetatable(L, -2);
    lua_pushcclosure(L, begin_call, 1);
    lua_pushcfunction(L, hiding);
    lua_pushcfunction(L, note_round);
    lua_call(L, 3, 0);
}

void progress_open(lua_State *L, bool live, bool logged) {
    pwg_progress_set(on_progress, NULL);
    live = live && isatty(STDERR_FILENO);
    if (!live && !logged)
        return;
    display.logged = logged;
    display.smart = terminal_is_smart(STDERR_FILENO);
    display.colour = terminal_has_colour(STDERR_FILENO);
    display.began = now();
    watch_module(L);
    atexit(progress_reset);
    if (live)
        start_drawing();
}
