/* The boundary between Lua and the engines.
 *
 * Every bound function runs protected. Whether it returns, fails (kk_fail), or is left by a Lua
 * error, its scratch pools are freed and its objects released. kk_fail becomes
 * `nil, message, {code = ...}`; kk_misuse becomes an error at the line of the user's script. */
#ifndef KIKU_LUA_CALL_H
#define KIKU_LUA_CALL_H

#include "base/pool.h"
#include "lua/compat.h"

typedef struct {
    const char *name;
    int (*body)(lua_State *L, kk_context *ctx);
} kkl_function;

/* Sets the functions, up to one with no name, in the table on top of the stack. */
void kkl_register(lua_State *L, const kkl_function *functions);

/* For a failure with more to tell: turns the detail table on top of the stack into
 * `nil, message, detail`. Use as `return kkl_failure(...)`. */
int kkl_failure(lua_State *L, const char *code, const char *message);

/* A kind of C object. Its address is its identity; the name appears in messages. */
typedef struct {
    const char *name;
} kkl_type;

/* Pushes a handle that takes over `pool` (from kk_scratch), in which `object` lives. */
void kkl_push_object(lua_State *L, const kkl_type *type, kk_pool *pool, void *object);

/* The object of a handle, or of a table whose `_handle` field is one. Until the call ends no
 * callback can change or close it. */
void *kkl_object(lua_State *L, int index, const kkl_type *type, const char *what);
/* The same for an object that the call will change: no callback can even read it. */
void *kkl_object_to_change(lua_State *L, int index, const kkl_type *type, const char *what);
bool kkl_is_object(lua_State *L, int index, const kkl_type *type);

kk_context *kkl_context(lua_State *L);

/* Creates this Lua state's context, and registers close, watch, raise and set_home. */
void kkl_open_calls(lua_State *L);

#endif
