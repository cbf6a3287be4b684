#include "lua/module.h"
#include "lua/static/kiku.h"
#include "lua/static/parts.h"

/* A part is compiled only when it is first required. */
static int load_part(lua_State *L) {
    const kkl_part *part = lua_touserdata(L, lua_upvalueindex(1));
    if (luaL_loadbuffer(L, (const char *)part->source, part->length, part->chunk_name) != LUA_OK)
        return lua_error(L);
    lua_pushstring(L, part->module);
    lua_call(L, 1, 1);
    return 1;
}

int kiku_preload(lua_State *L) {
    lua_getglobal(L, "package");
    lua_getfield(L, -1, "preload");
    lua_pushcfunction(L, luaopen_kiku_core);
    lua_setfield(L, -2, "kiku.core");
    for (const kkl_part *part = kkl_parts; part->module; part++) {
        lua_pushlightuserdata(L, (void *)part);
        lua_pushcclosure(L, load_part, 1);
        lua_setfield(L, -2, part->module);
    }
    lua_pop(L, 2);
    return 0;
}
