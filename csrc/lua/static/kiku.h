/* For a program that links libkiku.a. */
#ifndef KIKU_H
#define KIKU_H

#ifdef __cplusplus
extern "C" {
#endif

struct lua_State;

/* Puts all of kiku into package.preload, so that `require "kiku"` reads no file. Call it once for
 * each state, after luaL_openlibs. It is a lua_CFunction, and raises only if memory runs out. */
int kiku_preload(struct lua_State *L);

#ifdef __cplusplus
}
#endif

#endif
