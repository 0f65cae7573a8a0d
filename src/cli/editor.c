/* libedit is loaded when a prompt needs it: linking it would slow the start of every script. */
#include "cli/editor.h"

#ifdef POLYWG_LIBEDIT_LIBRARY

#include "cli/cli.h"
#include "cli/keyboard.h"

#include <dlfcn.h>
#include <histedit.h>
#include <locale.h>
#include <string.h>
#include <termios.h>
#include <unistd.h>

/* clang-format off */
#define LIBEDIT_FUNCTIONS(X)                                                                       \
    X(el_init) X(el_set) X(el_source) X(el_gets) X(el_line) X(el_insertstr) X(el_resize)           \
    X(history_init) X(history)
/* clang-format on */

enum { REMEMBERED_ENTRIES = 2000 };

/* Keys that libedit leaves unbound, or binds otherwise than a shell does. */
static const char *const KEYS[][2] = {
    {"^I", "polywg-complete"},         {"\\e[200~", "polywg-paste"}, {"^R", "em-inc-search-prev"},
    {"^W", "ed-delete-prev-word"},     {"^U", "vi-kill-line-prev"},  {"\\e[1~", "ed-move-to-beg"},
    {"\\e[4~", "ed-move-to-end"},      {"\\e[1;5D", "ed-prev-word"}, {"\\e[1;5C", "em-next-word"},
    {"\\e[3~", "ed-delete-next-char"},
};

static struct {
#define DECLARE(name) __typeof__(name) *(name);
    LIBEDIT_FUNCTIONS(DECLARE)
} lib;

static struct {
    EditLine *line;
    History *history;
    locale_t utf8; /* for libedit alone: Lua keeps the locale that it has */
    const char *prompt;
    editor_completer complete;
    void *context;
    int width;
} editor;

static bool find_function(void *library, const char *name, void *function) {
    const void *address = dlsym(library, name);
    memcpy(function, &address, sizeof address);
    return address != NULL;
}

static bool load_library(void) {
    void *library = dlopen(POLYWG_LIBEDIT_LIBRARY, RTLD_LAZY);
#define FIND(name) &&find_function(library, #name, &lib.name)
    return library LIBEDIT_FUNCTIONS(FIND);
}

/* While this is on, the terminal puts marks around what is pasted. */
static void mark_pastes(bool on) {
    static bool marking;
    if (on != marking && terminal_is_smart(STDOUT_FILENO))
        fputs(on ? "\033[?2004h" : "\033[?2004l", stdout);
    marking = on;
}

static void take_terminal(void) {
    editor.width = terminal_width(STDOUT_FILENO);
    lib.el_resize(editor.line);
    lib.el_set(editor.line, EL_PREP_TERM, 1);
    keyboard_went_raw();
    mark_pastes(true);
}

/* After a change of size, or after Ctrl-Z and `fg`, which leave the shell's modes behind. */
static void mend_terminal(void) {
    struct termios modes;
    const bool cooked = tcgetattr(STDIN_FILENO, &modes) == 0 && (modes.c_lflag & ICANON);
    if (!cooked && editor.width == terminal_width(STDOUT_FILENO))
        return;
    mark_pastes(false);
    lib.el_set(editor.line, EL_PREP_TERM, 0);
    take_terminal();
    fputs(terminal_is_smart(STDOUT_FILENO) ? "\r\033[J" : "\r", stdout);
    lib.el_set(editor.line, EL_REFRESH);
}

static int read_character(EditLine *line, wchar_t *character) {
    (void)line;
    mbstate_t state = {0};
    fflush(stdout);
    while (!interrupt_pending()) {
        const int key = keyboard_next();
        if (key == KEY_CLOSED)
            return 0;
        if (key == KEY_NONE) {
            mend_terminal();
            continue;
        }
        mark_pastes(key != '\n' && key != '\r');
        const size_t length = mbrtowc(character, &(char){(char)key}, 1, &state);
        if (length <= 1)
            return 1;
        if (length == (size_t)-1)
            state = (mbstate_t){0};
    }
    return -1;
}

static const char *prompt_of(EditLine *line) {
    (void)line;
    return editor.prompt;
}

static unsigned char insert(EditLine *line, const char *text) {
    return lib.el_insertstr(line, text) == 0 ? CC_REFRESH : CC_ERROR;
}

static unsigned char complete(EditLine *line, int key) {
    (void)key;
    if (keyboard_pasting())
        return insert(line, "\t");
    const LineInfo *text = lib.el_line(line);
    const completion found =
        editor.complete(editor.context, text->buffer, (size_t)(text->cursor - text->buffer));
    if (found.addition)
        return insert(line, found.addition);
    if (!found.listing)
        return CC_ERROR;
    printf("\n%s\n", found.listing);
    return CC_REDISPLAY;
}

static unsigned char paste(EditLine *line, int key) {
    (void)line, (void)key;
    keyboard_take_paste();
    return CC_NORM;
}

static void configure(EditLine *line) {
    HistEvent event;
    lib.history(editor.history, &event, H_SETSIZE, REMEMBERED_ENTRIES);
    lib.el_set(line, EL_HIST, lib.history, editor.history);
    lib.el_set(line, EL_EDITOR, "emacs");
    lib.el_set(line, EL_PROMPT, prompt_of);
    lib.el_set(line, EL_GETCFN, read_character);
    lib.el_set(line, EL_ADDFN, "polywg-complete", "Complete a name", complete);
    lib.el_set(line, EL_ADDFN, "polywg-paste", "Take pasted text", paste);
    for (size_t i = 0; i < sizeof KEYS / sizeof *KEYS; i++)
        lib.el_set(line, EL_BIND, KEYS[i][0], KEYS[i][1], NULL);
    lib.el_source(line, NULL);
}

bool editor_open(void) {
    if (!load_library())
        return false;
    editor.utf8 = newlocale(LC_CTYPE_MASK, "C.UTF-8", (locale_t)0);
    const locale_t outer = uselocale(editor.utf8);
    editor.history = lib.history_init();
    editor.line = editor.history ? lib.el_init("polywg", stdin, stdout, stderr) : NULL;
    if (editor.line)
        configure(editor.line);
    uselocale(outer);
    return editor.line != NULL;
}

const char *editor_read(const char *prompt, editor_completer completer, void *context) {
    const locale_t outer = uselocale(editor.utf8);
    editor.prompt = prompt;
    editor.complete = completer;
    editor.context = context;
    take_terminal();
    int length = 0;
    const char *line = lib.el_gets(editor.line, &length);
    lib.el_set(editor.line, EL_PREP_TERM, 0);
    mark_pastes(false);
    if (!line && interrupt_pending())
        fputs("^C", stdout);
    fflush(stdout);
    uselocale(outer);
    return line;
}

void editor_remember(const char *entry) {
    const locale_t outer = uselocale(editor.utf8);
    HistEvent event;
    lib.history(editor.history, &event, H_ENTER, entry);
    uselocale(outer);
}

#else

bool editor_open(void) {
    return false;
}

const char *editor_read(const char *prompt, editor_completer completer, void *context) {
    (void)prompt, (void)completer, (void)context;
    return NULL;
}

void editor_remember(const char *entry) {
    (void)entry;
}

#endif
