/* The program `polywg`: Lua with the module loaded as `wg`, and the command line of `lua`. */
#include "cli/cli.h"
#include "polywg/cluster.h"
#include "polywg/lua.h"

#include <lualib.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#ifdef __GLIBC__
#include <malloc.h>
#endif

static const char USAGE[] = "usage: polywg [options] [script [arguments]]\n"
                            "Runs a Lua script with the module polywg loaded as 'wg'.\n"
                            "Given nothing to run, it shows a prompt.\n\n"
                            "  -e code        run the code\n"
                            "  -l [g=]module  require the module into a global: g, or its name\n"
                            "  -i             show the prompt afterwards\n"
                            "  -              read the script from standard input\n"
                            "  --             end the options\n"
                            "  -q, --quiet    show no progress, warnings or greeting\n"
                            "  --verbose      log each stage of the work, with its time\n"
                            "  -v, --version  show the version\n"
                            "  -h, --help     show this help\n\n"
                            "polywg -e 'help()' shows the manual.\n";

typedef struct command_line {
    int count;
    char **words;
    int script; /* the position of the script, or `count` */
    bool interactive, version, help, has_code, quiet, verbose;
} command_line;

static bool is_option(const char *word, const char *brief, const char *spelt) {
    return strcmp(word, brief) == 0 || strcmp(word, spelt) == 0;
}

static bool takes_value(const char *word) {
    return strncmp(word, "-e", 2) == 0 || strncmp(word, "-l", 2) == 0;
}

static bool refuse(const char *problem, const char *word) {
    if (pwg_cluster_rank() == 0)
        fprintf(stderr, "polywg: %s '%s'\n%s", problem, word, USAGE);
    return false;
}

static bool parse(command_line *line) {
    for (line->script = 1; line->script < line->count; line->script++) {
        const char *word = line->words[line->script];
        if (word[0] != '-' || is_option(word, "-", "--")) {
            line->script += strcmp(word, "--") == 0;
            break;
        }
        if (takes_value(word)) {
            line->has_code |= word[1] == 'e';
            if (word[2] == '\0' && ++line->script == line->count)
                return refuse("a value must follow", word);
        } else if (strcmp(word, "-i") == 0) {
            line->interactive = true;
        } else if (is_option(word, "-q", "--quiet") || strcmp(word, "--verbose") == 0) {
            line->verbose = strcmp(word, "--verbose") == 0;
            line->quiet = !line->verbose;
        } else if (is_option(word, "-v", "--version")) {
            line->version = true;
        } else if (is_option(word, "-h", "--help")) {
            line->help = true;
        } else {
            return refuse("unknown option", word);
        }
    }
    return true;
}

/* The script is arg[0]; without one, the program is. */
static void set_arg(lua_State *L, const command_line *line) {
    const int zero = line->script < line->count ? line->script : 0;
    lua_newtable(L);
    for (int i = 0; i < line->count; i++) {
        lua_pushstring(L, line->words[i]);
        lua_rawseti(L, -2, i - zero);
    }
    lua_setglobal(L, "arg");
}

static bool run_code(lua_State *L, const char *code) {
    return cli_report(L, luaL_loadbuffer(L, code, strlen(code), "=(command line)")) &&
           cli_call(L, 0, 0);
}

static bool require_module(lua_State *L, const char *name) {
    const char *equals = strchr(name, '=');
    const char *global = lua_pushlstring(L, name, equals ? (size_t)(equals - name) : strlen(name));
    lua_getglobal(L, "require");
    lua_pushstring(L, equals ? equals + 1 : name);
    if (!cli_call(L, 1, 1))
        return false;
    lua_setglobal(L, global);
    lua_pop(L, 1);
    return true;
}

static bool run_options(lua_State *L, const command_line *line) {
    for (int i = 1; i < line->script; i++) {
        const char *word = line->words[i];
        if (!takes_value(word))
            continue;
        const char *value = word[2] ? word + 2 : line->words[++i];
        if (!(word[1] == 'e' ? run_code(L, value) : require_module(L, value)))
            return false;
    }
    return true;
}

/* Lua's own message for such a file speaks of an unexpected symbol. */
static int load_script(lua_State *L, const char *path) {
    const int status = luaL_loadfile(L, path);
    const char *message = status == LUA_ERRSYNTAX ? lua_tostring(L, -1) : "";
    if (strstr(message, ":1: unexpected symbol near '<\\255>'") ||
        strstr(message, ":1: unexpected symbol near '<\\254>'")) {
        lua_pop(L, 1);
        lua_pushfstring(L, "%s is in UTF-16, and Lua reads only UTF-8", path ? path : "the script");
    }
    return status;
}

/* With no script, or "-", this runs standard input. */
static bool run_script(lua_State *L, const command_line *line) {
    const char *path = line->script < line->count ? line->words[line->script] : NULL;
    if (path && strcmp(path, "-") == 0 && strcmp(line->words[line->script - 1], "--") != 0)
        path = NULL;
    if (!path)
        cluster_leave("a script on standard input needs one rank: give a file");
    if (!cli_report(L, load_script(L, path)))
        return false;
    int arguments = 0;
    luaL_checkstack(L, line->count + LUA_MINSTACK, "too many arguments");
    for (int i = line->script + 1; i < line->count; i++, arguments++)
        lua_pushstring(L, line->words[i]);
    return cli_call(L, arguments, 0);
}

static bool run(lua_State *L, const command_line *line) {
    const bool has_script = line->script < line->count;
    const bool idle = !has_script && !line->has_code && !line->version && !line->interactive;
    const bool prompts = line->interactive || (idle && isatty(STDIN_FILENO));
    if (prompts || idle)
        cluster_leave("the prompt and standard input need one rank: give a script file");
    if ((line->version && pwg_cluster_rank() == 0) || (prompts && !line->quiet))
        puts("polywg " PWG_VERSION " (" LUA_RELEASE ")");
    interrupt_catch(L, !prompts);
    if (prompts)
        cli_load_prompt(L);
    const bool runs_script = has_script || (idle && !prompts);
    const bool succeeded = run_options(L, line) && (!runs_script || run_script(L, line));
    if (prompts && (succeeded || interrupt_pending()))
        return cli_prompt(L, !line->quiet);
    return succeeded;
}

typedef struct warning_state {
    bool off, continues;
} warning_state;

/* As in `lua`, but on from the start. */
static void show_warning(void *context, const char *piece, int continues) {
    warning_state *state = context;
    if (!state->continues && !continues && piece[0] == '@')
        state->off = strcmp(piece, "@off") == 0 || (state->off && strcmp(piece, "@on") != 0);
    else if (!state->off) {
        if (!state->continues)
            cli_begin_message(" warning:", CLI_YELLOW);
        fprintf(stderr, "%s%s", piece, continues ? "" : "\n");
    }
    state->continues = continues;
}

static int protected_main(lua_State *L) {
    const command_line *line = lua_touserdata(L, 1);
    luaL_openlibs(L);
    luaL_requiref(L, "polywg", luaopen_polywg, 0);
    cluster_open(L);
    progress_open(L, !line->quiet, line->verbose);
    lua_getfield(L, -1, "help");
    lua_setglobal(L, "help");
    lua_setglobal(L, "wg");
    set_arg(L, line);
    lua_pushboolean(L, run(L, line));
    return 1;
}

/* At first glibc gives every freed block of some size back to the system, and faulting it in again
 * takes a sixth of a small script's time. These are the limits that it would grow to. */
static void keep_freed_memory(void) {
#ifdef __GLIBC__
    mallopt(M_MMAP_THRESHOLD, 32 << 20);
    mallopt(M_TRIM_THRESHOLD, 64 << 20);
#endif
}

int main(int argc, char **argv) {
    keep_freed_memory();
    command_line line = {.count = argc, .words = argv};
    if (!cluster_join())
        return EXIT_FAILURE;
    const bool is_understood = parse(&line);
    if (pwg_cluster_rank() > 0)
        line.quiet = true, line.verbose = false;
    if (is_understood && line.help && pwg_cluster_rank() == 0)
        fputs(USAGE, stdout);
    if (!is_understood || line.help) {
        cluster_leave(NULL);
        return is_understood ? EXIT_SUCCESS : EXIT_FAILURE;
    }
    lua_State *L = luaL_newstate();
    if (!L) {
        fputs("polywg: out of memory\n", stderr);
        return EXIT_FAILURE;
    }
    warning_state warnings = {.off = line.quiet};
    lua_setwarnf(L, pwg_cluster_rank() == 0 ? show_warning : NULL, &warnings);
    lua_pushcfunction(L, protected_main);
    lua_pushlightuserdata(L, &line);
    const bool succeeded = cli_report(L, lua_pcall(L, 1, 1, 0)) && lua_toboolean(L, -1);
    lua_close(L);
    cluster_leave(NULL);
    const bool written = fflush(stdout) == 0 && !ferror(stdout);
    if (interrupt_pending())
        interrupt_exit();
    if (!written) {
        fputs("polywg: cannot write to standard output\n", stderr);
        return EXIT_FAILURE;
    }
    return succeeded ? EXIT_SUCCESS : EXIT_FAILURE;
}
