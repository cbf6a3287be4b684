#include "lua/module.h"

#include <stddef.h>

int luaopen_kiku_core(lua_State *L) {
    static const struct {
        const char *name;
        void (*open)(lua_State *);
    } engines[] = {
        {"base", kkl_open_base},           {"console", kkl_open_console},
        {"drawing", kkl_open_drawing},     {"recognition", kkl_open_recognition},
        {"solid", kkl_open_solid},         {"search", kkl_open_search},
        {"export", kkl_open_export},       {"rigidity", kkl_open_rigidity},
        {"hierarchy", kkl_open_hierarchy}, {"bracket", kkl_open_bracket},
        {"sketch", kkl_open_sketch},       {"linkage", kkl_open_linkage},
        {"mechanics", kkl_open_mechanics}, {"scene", kkl_open_scene},
        {"assembly", kkl_open_assembly},   {"realization", kkl_open_realization},
    };
#if LUA_VERSION_NUM >= 502
    luaL_checkversion(L);
#endif
    lua_newtable(L);
    for (size_t i = 0; i < sizeof engines / sizeof *engines; i++) {
        lua_newtable(L);
        engines[i].open(L);
        lua_setfield(L, -2, engines[i].name);
    }
    return 1;
}
