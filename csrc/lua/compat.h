/* The Lua headers, and shims that give Lua 5.3 and LuaJIT the 5.4 calls that the bindings use.
 * Only from 5.3 on do lua_getfield and its kin return a type, so do not use their result. */
#ifndef KIKU_LUA_COMPAT_H
#define KIKU_LUA_COMPAT_H

#include <lauxlib.h>
#include <lua.h>

#include <stdbool.h>
#include <stdint.h>

#if LUA_VERSION_NUM < 502
#define lua_rawlen lua_objlen
#ifndef LUA_OK
#define LUA_OK 0
#endif

static inline int lua_absindex(lua_State *L, int index) {
    return index > 0 || index <= LUA_REGISTRYINDEX ? index : lua_gettop(L) + index + 1;
}

static inline void lua_rawgetp(lua_State *L, int index, const void *key) {
    index = lua_absindex(L, index);
    lua_pushlightuserdata(L, (void *)key);
    lua_rawget(L, index);
}

static inline void lua_rawsetp(lua_State *L, int index, const void *key) {
    index = lua_absindex(L, index);
    lua_pushlightuserdata(L, (void *)key);
    lua_insert(L, -2);
    lua_rawset(L, index);
}
#endif

#if LUA_VERSION_NUM < 503
/* Where all numbers are floats, the whole ones that floats hold exactly stand for integers. */
#define KKL_LARGEST_INTEGER 9007199254740992
static inline int lua_isinteger(lua_State *L, int index) {
    if (lua_type(L, index) != LUA_TNUMBER) return 0;
    double x = lua_tonumber(L, index);
    return x >= -0x1p53 && x <= 0x1p53 && x == (double)(int64_t)x;
}
#else
#define KKL_LARGEST_INTEGER LUA_MAXINTEGER
#endif

static inline bool kkl_collector_runs(lua_State *L) {
#ifdef LUA_GCISRUNNING
    return lua_gc(L, LUA_GCISRUNNING, 0) == 1;
#else
    (void)L;
    return true;
#endif
}

#if defined(__GNUC__)
#define KKL_EXPORT __attribute__((visibility("default")))
#else
#define KKL_EXPORT
#endif

#endif
