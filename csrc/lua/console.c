/* core.console: Ctrl-C and line editing. Only the prompt and the notebook kernel use these, in a
 * process that is their own. */
#include "lua/module.h"
#include "lua/value.h"

#include <dlfcn.h>
#include <signal.h>
#include <stdlib.h>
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

typedef struct {
    char *(*read)(const char *prompt);
    void (*remember)(const char *line);
    int (*bind)(char *binding);
} line_editor;

/* Borrows readline from the interpreter, where that is linked with it. */
static bool find_editor(line_editor *editor) {
    void *program = dlopen(NULL, RTLD_LAZY);
    if (!program) return false;
    *(void **)&editor->read = dlsym(program, "readline");
    *(void **)&editor->remember = dlsym(program, "add_history");
    *(void **)&editor->bind = dlsym(program, "rl_parse_and_bind");
    dlclose(program);
    return editor->read && editor->remember && editor->bind;
}

/* Returns the line; nil at the end of input; or false where lines cannot be edited. */
static int edit_line(lua_State *L, kk_context *ctx) {
    (void)ctx;
    const char *prompt = kkl_string(L, 1, NULL, "the prompt");
    line_editor editor;
    struct termios usual;
    if (!find_editor(&editor) || tcgetattr(STDIN_FILENO, &usual) != 0) {
        lua_pushboolean(L, false);
        return 1;
    }
    /* Meanwhile Ctrl-C is a key, which clears the line. */
    char binding[] = "\"\\C-c\": kill-whole-line";
    struct termios editing = usual;
    editing.c_cc[VINTR] = _POSIX_VDISABLE;
    editor.bind(binding);
    tcsetattr(STDIN_FILENO, TCSANOW, &editing);
    char *line = editor.read(prompt);
    tcsetattr(STDIN_FILENO, TCSANOW, &usual);
    if (line && *line) editor.remember(line);
    lua_pushstring(L, line);
    free(line);
    return 1;
}

void kkl_open_console(lua_State *L) {
    static const kkl_function functions[] = {
        {"swap_interrupt", swap_interrupt},
        {"is_interactive", is_interactive},
        {"edit_line", edit_line},
        {NULL, NULL},
    };
    kkl_register(L, functions);
}
