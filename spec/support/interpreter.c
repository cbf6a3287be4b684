/* Runs a Lua script. ASan must be linked into the program itself, not only into the module. */
#include <lauxlib.h>
#include <lualib.h>

#include <stdio.h>

int main(int count, char **words) {
    lua_State *L = luaL_newstate();
    if (!L || count < 2) return 2;
    luaL_openlibs(L);
    lua_newtable(L);
    for (int i = 0; i < count; i++) {
        lua_pushstring(L, words[i]);
        lua_rawseti(L, -2, i - 1);
    }
    lua_setglobal(L, "arg");
    int failed = luaL_dofile(L, words[1]);
    if (failed) (void)fprintf(stderr, "%s\n", lua_tostring(L, -1));
    lua_close(L);
    return failed;
}
