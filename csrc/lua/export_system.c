#include "lua/export_system.h"

#include "lua/value.h"

#include <dirent.h>
#include <errno.h>
#include <string.h>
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

static int push_names(lua_State *L) {
    DIR *folder = lua_touserdata(L, 1);
    lua_newtable(L);
    for (const struct dirent *entry; (entry = readdir(folder));)
        kkl_set_bool(L, entry->d_name, true);
    return 1;
}

/* Returns the set of the names in a folder. */
static int list_folder(lua_State *L, kk_context *ctx) {
    const char *path = kkl_string(L, 1, NULL, "the path");
    lua_pushcfunction(L, push_names);
    DIR *folder = opendir(path);
    if (!folder) kk_fail(ctx, "io", "cannot read %s: %s", path, strerror(errno));
    lua_pushlightuserdata(L, folder);
    int status = lua_pcall(L, 1, 1, 0); /* so that the folder is closed if memory runs out */
    closedir(folder);
    return status == 0 ? 1 : lua_error(L);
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
        {"list_folder", list_folder},
        {"on_terminal", on_terminal},
        {NULL, NULL},
    };
    kkl_register(L, functions);
}
