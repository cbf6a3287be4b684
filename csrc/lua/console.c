/* core.console: Ctrl-C and line editing. Only the prompt and the notebook kernel use these, in a
 * process that is their own. */
#include "lua/module.h"
#include "lua/value.h"

#include <dlfcn.h>
#include <errno.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <termios.h>
#include <unistd.h>

#define ACTION "kiku interrupt action"

/* Sets what Ctrl-C does, and returns what it did. Without an argument it is ignored. */
static int swap_interrupt(lua_State *L, kk_context *ctx) {
    (void)ctx;
    struct sigaction action = {.sa_handler = SIG_IGN};
    if (!lua_isnoneornil(L, 1)) action = *(struct sigaction *)luaL_checkudata(L, 1, ACTION);
    action.sa_flags |= SA_RESTART; /* so that no write is cut short */
    struct sigaction *before = lua_newuserdata(L, sizeof *before);
    luaL_newmetatable(L, ACTION);
    lua_setmetatable(L, -2);
    return sigaction(SIGINT, &action, before) == 0 ? 1 : 0;
}

static int is_interactive(lua_State *L, kk_context *ctx) {
    (void)ctx;
    lua_pushboolean(L, isatty(STDIN_FILENO));
    return 1;
}

enum { HISTORY_LINES = 1000 }; /* as many as shells keep */

/* What is used of GNU readline. */
typedef struct {
    char *(*read)(const char *prompt);
    void (*remember)(const char *line);
    int (*bind)(char *binding);
    int (*read_history)(const char *path);
    int (*write_history)(const char *path);
    int (*append_history)(int count, const char *path);
    int (*truncate_history)(const char *path, int count);
    char *(**completer)(const char *word, int number);
    const char **word_breaks, **line;
    int *cursor, *ending;
} line_editor;

/* Borrows readline from the interpreter, where that is linked with it. */
static bool find_editor(line_editor *editor) {
    const struct {
        void *place;
        const char *name;
    } parts[] = {{&editor->read, "readline"},
                 {&editor->remember, "add_history"},
                 {&editor->bind, "rl_parse_and_bind"},
                 {&editor->read_history, "read_history"},
                 {&editor->write_history, "write_history"},
                 {&editor->append_history, "append_history"},
                 {&editor->truncate_history, "history_truncate_file"},
                 {&editor->completer, "rl_completion_entry_function"},
                 {&editor->word_breaks, "rl_completer_word_break_characters"},
                 {&editor->line, "rl_line_buffer"},
                 {&editor->cursor, "rl_point"},
                 {&editor->ending, "rl_completion_append_character"}};
    void *program = dlopen(NULL, RTLD_LAZY);
    if (!program) return false;
    bool found = true;
    for (int i = 0; i < KK_COUNT(parts) && found; i++) {
        void *address = dlsym(program, parts[i].name);
        memcpy(parts[i].place, &address, sizeof address);
        found = address != NULL;
    }
    dlclose(program);
    return found;
}

/* Argument: the history's file, which may be absent. */
static int load_history(lua_State *L, kk_context *ctx) {
    (void)ctx;
    const char *path = kkl_string(L, 1, NULL, "the path");
    line_editor editor;
    if (!find_editor(&editor)) return 0;
    editor.truncate_history(path, HISTORY_LINES);
    editor.read_history(path);
    return 0;
}

enum { PROMPT = 1, COMPLETER, HISTORY }; /* the arguments of edit_line */

/* Set while a line is edited, since readline passes no data to its callbacks. */
static _Thread_local struct {
    lua_State *L;
    line_editor editor;
} editing;

/* Readline asks for completions 0, 1, 2, ... until there is none, and frees each. */
static char *complete(const char *word, int number) {
    (void)word;
    lua_State *L = editing.L;
    lua_pushvalue(L, COMPLETER);
    lua_pushlstring(L, *editing.editor.line, (size_t)*editing.editor.cursor);
    lua_pushinteger(L, number + 1);
    bool found = lua_pcall(L, 2, 1, 0) == 0 && lua_type(L, -1) == LUA_TSTRING;
    char *completion = found ? strdup(lua_tostring(L, -1)) : NULL;
    lua_pop(L, 1);
    *editing.editor.ending = '\0'; /* no space after it */
    return completion;
}

/* Arguments: the prompt; a function of the text before the cursor and of n, which returns the n-th
 * way to finish its last word; and the history's file, if any.
 * Returns the line; nil at the end of input; or false where lines cannot be edited. */
static int edit_line(lua_State *L, kk_context *ctx) {
    (void)ctx;
    const char *prompt = kkl_string(L, PROMPT, NULL, "the prompt"),
               *history = lua_tostring(L, HISTORY);
    line_editor *editor = &editing.editor;
    struct termios usual;
    if (!find_editor(editor) || tcgetattr(STDIN_FILENO, &usual) != 0) {
        lua_pushboolean(L, false);
        return 1;
    }
    /* Meanwhile Ctrl-C is a key, which clears the line. */
    char binding[] = "\"\\C-c\": kill-whole-line";
    struct termios keyed = usual;
    keyed.c_cc[VINTR] = _POSIX_VDISABLE;
    editor->bind(binding);
    editing.L = L;
    *editor->completer = complete;
    *editor->word_breaks = " \t!\"#$%&'()*+,-./:;<=>?@[\\]^`{|}~";
    tcsetattr(STDIN_FILENO, TCSANOW, &keyed);
    char *line = editor->read(prompt);
    tcsetattr(STDIN_FILENO, TCSANOW, &usual);
    *editor->completer = NULL;
    if (line && *line) {
        editor->remember(line);
        if (history && editor->append_history(1, history) == ENOENT) editor->write_history(history);
    }
    lua_pushstring(L, line);
    free(line);
    return 1;
}

void kkl_open_console(lua_State *L) {
    static const kkl_function functions[] = {
        {"swap_interrupt", swap_interrupt},
        {"is_interactive", is_interactive},
        {"load_history", load_history},
        {"edit_line", edit_line},
        {NULL, NULL},
    };
    kkl_register(L, functions);
}
