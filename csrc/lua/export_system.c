#include "lua/export_system.h"

#include "lua/value.h"

#include <sys/stat.h>
#include <unistd.h>

/* Returns "folder", "file" or "device", and a word that all its names share; or nothing. */
static int inspect(lua_State *L, kk_context *ctx) {
    struct stat status;
    if (stat(kkl_string(L, 1, NULL, "the path"), &status) != 0) return 0;
    kk_text identity = kk_text_new(ctx->scratch);
    kk_text_format(&identity, "%ju:%ju", (uintmax_t)status.st_dev, (uintmax_t)status.st_ino);
    lua_pushstring(L, S_ISDIR(status.st_mode)   ? "folder"
                      : S_ISREG(status.st_mode) ? "file"
                                                : "device");
    lua_pushstring(L, identity.at);
    return 2;
}

/* If it fails, so will the write that follows, which says why. */
static int make_folder(lua_State *L, kk_context *ctx) {
    (void)ctx;
    (void)mkdir(kkl_string(L, 1, NULL, "the path"), 0777);
    return 0;
}

static int on_terminal(lua_State *L, kk_context *ctx) {
    (void)ctx;
    lua_pushboolean(L, isatty(STDERR_FILENO));
    return 1;
}

void kkl_open_export_system(lua_State *L) {
    static const kkl_function functions[] = {
        {"inspect", inspect},
        {"make_folder", make_folder},
        {"on_terminal", on_terminal},
        {NULL, NULL},
    };
    kkl_register(L, functions);
}
