#include "lua/call.h"

#include <limits.h>
#include <string.h>

/* Lives in the object's own pool. */
typedef struct box {
    const kkl_type *type;
    kk_pool *pool;
    void *object;
    struct box *next_held;
    int held_at;   /* depth of the outermost call that uses it, or 0 */
    bool changing; /* that call is changing it */
    bool orphaned; /* its handle was collected meanwhile */
} box;

typedef struct {
    kk_context ctx;
    lua_State *thread; /* of the innermost call */
    int depth;
    box *held;
    bool watching;    /* the watcher is running */
    size_t paced_for; /* the bytes that the collector has been told of */
} state;

/* Registry keys, and the error value of a failure. */
static const char state_key = 0, handle_key = 0, watcher_key = 0, home_key = 0, failure_mark = 0;

static state *state_of(lua_State *L) {
    lua_rawgetp(L, LUA_REGISTRYINDEX, &state_key);
    state *found = lua_touserdata(L, -1);
    lua_pop(L, 1);
    return found;
}

kk_context *kkl_context(lua_State *L) { return &state_of(L)->ctx; }

static void unwind(kk_context *ctx) {
    lua_State *L = ((state *)ctx->host)->thread;
    lua_settop(L, 0);
    lua_pushlightuserdata(L, (void *)&failure_mark);
    lua_error(L);
}

static int do_nothing(lua_State *L) {
    (void)L;
    return 0;
}

static bool keep_going(kk_context *ctx) {
    state *shared = ctx->host;
    lua_State *L = shared->thread;
    if (shared->watching) return true;
    luaL_checkstack(L, 4, "polling");
    lua_rawgetp(L, LUA_REGISTRYINDEX, &watcher_key);
    if (lua_isnil(L, -1)) { /* any call lets a debug hook run, which is how hosts interrupt */
        lua_pop(L, 1);
        lua_pushcfunction(L, do_nothing);
    }
    lua_pushstring(L, ctx->stage ? ctx->stage : "working");
    if (ctx->fraction >= 0) {
        lua_pushnumber(L, ctx->fraction);
    } else {
        lua_pushnil(L);
    }
    shared->watching = true;
    int status = lua_pcall(L, 2, 1, 0);
    shared->watching = false;
    if (status != LUA_OK) lua_error(L);
    bool cancelled = lua_isboolean(L, -1) && !lua_toboolean(L, -1);
    lua_pop(L, 1);
    return !cancelled;
}

/* Raises the message on top of the stack at the innermost line that is not kiku's own. */
static int raise_at_user(lua_State *L) {
    lua_rawgetp(L, LUA_REGISTRYINDEX, &home_key);
    size_t length = 0;
    const char *home = lua_tolstring(L, -1, &length);
    lua_Debug frame;
    int level = 1;
    for (; lua_getstack(L, level, &frame) && lua_getinfo(L, "Sl", &frame); level++) {
        if (frame.currentline > 0 && !(home && strncmp(frame.source, home, length) == 0)) break;
    }
    lua_pop(L, 1);
    luaL_where(L, level);
    lua_insert(L, -2);
    lua_concat(L, 2);
    return lua_error(L);
}

int kkl_failure(lua_State *L, const char *code, const char *message) {
    lua_pushstring(L, code);
    lua_setfield(L, -2, "code");
    lua_pushnil(L);
    lua_insert(L, -2);
    lua_pushstring(L, message);
    lua_insert(L, -2);
    return 3;
}

static int report_failure(lua_State *L, const kk_context *ctx) {
    kk_context failed = *ctx; /* a finaliser may call kiku while the strings are made */
    lua_settop(L, 0);
    if (!failed.code) {
        lua_pushstring(L, failed.message);
        return raise_at_user(L);
    }
    lua_newtable(L);
    if (strcmp(failed.code, "limit") == 0) {
        lua_pushstring(L, failed.limit);
        lua_setfield(L, -2, "limit");
    }
    return kkl_failure(L, failed.code, failed.message);
}

static void release_held(state *shared) {
    while (shared->held && shared->held->held_at == shared->depth) {
        box *held = shared->held;
        shared->held = held->next_held;
        held->held_at = 0;
        held->changing = false;
        if (held->orphaned) kk_pool_free(held->pool);
    }
}

/* The collector sees only the small handles, so it is told of the memory behind them. */
static void pace_collector(lua_State *L, state *shared) {
    size_t bytes = shared->ctx.bytes;
    if (bytes < shared->paced_for) shared->paced_for = bytes;
    size_t kilobytes = (bytes - shared->paced_for) / 1024;
    if (kilobytes < 64) return;
    shared->paced_for = bytes;
    if (kkl_collector_runs(L))
        lua_gc(L, LUA_GCSTEP, kilobytes > INT_MAX / 2048 ? INT_MAX / 2048 : (int)kilobytes);
}

static int run_body(lua_State *L) {
    const kkl_function *function = lua_touserdata(L, lua_upvalueindex(1));
    state *shared = lua_touserdata(L, lua_upvalueindex(2));
    return function->body(L, &shared->ctx);
}

static int run_protected(lua_State *L) {
    state *shared = lua_touserdata(L, lua_upvalueindex(2));
    kk_context *ctx = &shared->ctx;
    kk_pool scratch, *outer_scratch = ctx->scratch;
    lua_State *outer_thread = shared->thread;
    const char *outer_stage = ctx->stage;
    double outer_fraction = ctx->fraction;
    kk_pool_init(&scratch, ctx);
    ctx->scratch = &scratch;
    ctx->headroom = 0;
    shared->thread = L;
    shared->depth++;
    lua_pushvalue(L, lua_upvalueindex(1));
    lua_insert(L, 1);
    int status = lua_pcall(L, lua_gettop(L) - 1, LUA_MULTRET, 0);
    kk_pool_clear(&scratch);
    release_held(shared);
    shared->depth--;
    shared->thread = outer_thread;
    ctx->scratch = outer_scratch;
    ctx->headroom = 0;
    kk_progress(ctx, outer_stage, outer_fraction);
    if (status != LUA_OK)
        return lua_touserdata(L, -1) == &failure_mark ? report_failure(L, ctx) : lua_error(L);
    if (shared->depth == 0) pace_collector(L, shared);
    return lua_gettop(L);
}

void kkl_register(lua_State *L, const kkl_function *functions) {
    for (; functions->name; functions++) {
        lua_pushlightuserdata(L, (void *)functions);
        lua_rawgetp(L, LUA_REGISTRYINDEX, &state_key);
        lua_pushcclosure(L, run_body, 2);
        lua_rawgetp(L, LUA_REGISTRYINDEX, &state_key);
        lua_pushcclosure(L, run_protected, 2);
        lua_setfield(L, -2, functions->name);
    }
}

void kkl_push_object(lua_State *L, const kkl_type *type, kk_pool *pool, void *object) {
    box *owned = KK_NEW(pool, box, 1);
    *owned = (box){.type = type, .pool = pool, .object = object};
    box **handle = lua_newuserdata(L, sizeof(box *));
    *handle = NULL;
    lua_rawgetp(L, LUA_REGISTRYINDEX, &handle_key);
    lua_setmetatable(L, -2);
    kk_pool_move(pool, NULL);
    *handle = owned;
}

static box **to_handle(lua_State *L, int index) {
    int top = lua_gettop(L);
    lua_pushvalue(L, lua_type(L, index) == LUA_TNONE ? LUA_REGISTRYINDEX : index);
    if (lua_istable(L, -1)) {
        lua_pushliteral(L, "_handle");
        lua_rawget(L, -2);
    }
    box **handle = lua_type(L, -1) == LUA_TUSERDATA ? lua_touserdata(L, -1) : NULL;
    if (handle && lua_getmetatable(L, -1)) {
        lua_rawgetp(L, LUA_REGISTRYINDEX, &handle_key);
        if (!lua_rawequal(L, -1, -2)) handle = NULL;
    } else {
        handle = NULL;
    }
    lua_settop(L, top);
    return handle;
}

bool kkl_is_object(lua_State *L, int index, const kkl_type *type) {
    box **handle = to_handle(L, index);
    return handle && *handle && (*handle)->type == type;
}

static void *hold(lua_State *L, int index, const kkl_type *type, const char *what, bool change) {
    state *shared = state_of(L);
    box **handle = to_handle(L, index);
    if (handle && !*handle) kk_misuse(&shared->ctx, "%s is closed", what);
    if (!handle || (*handle)->type != type)
        kk_misuse(&shared->ctx, "%s must be a kiku %s, not a %s", what, type->name,
                  handle ? (*handle)->type->name : luaL_typename(L, index));
    box *held = *handle;
    if (held->held_at && held->held_at < shared->depth) {
        if (change || held->changing)
            kk_misuse(&shared->ctx, "the %s is in use by the call that is running", type->name);
        return held->object;
    }
    if (!held->held_at) {
        held->held_at = shared->depth;
        held->next_held = shared->held;
        shared->held = held;
    }
    held->changing |= change;
    return held->object;
}

void *kkl_object(lua_State *L, int index, const kkl_type *type, const char *what) {
    return hold(L, index, type, what, false);
}

void *kkl_object_to_change(lua_State *L, int index, const kkl_type *type, const char *what) {
    return hold(L, index, type, what, true);
}

static int collect_handle(lua_State *L) {
    box **handle = to_handle(L, 1);
    if (!handle || !*handle) return 0;
    if ((*handle)->held_at) {
        (*handle)->orphaned = true;
    } else {
        kk_pool_free((*handle)->pool);
    }
    *handle = NULL;
    return 0;
}

static int close_object(lua_State *L, kk_context *ctx) {
    box **handle = to_handle(L, 1);
    if (handle && *handle && (*handle)->held_at)
        kk_misuse(ctx, "the %s is in use by the call that is running", (*handle)->type->name);
    return collect_handle(L);
}

static int is_closed(lua_State *L) {
    box **handle = to_handle(L, 1);
    lua_pushboolean(L, handle && !*handle);
    return 1;
}

static int swap_watcher(lua_State *L) {
    lua_settop(L, 1);
    lua_rawgetp(L, LUA_REGISTRYINDEX, &watcher_key);
    lua_insert(L, 1);
    lua_rawsetp(L, LUA_REGISTRYINDEX, &watcher_key);
    return 1;
}

static int set_home(lua_State *L) {
    luaL_checktype(L, 1, LUA_TSTRING);
    lua_settop(L, 1);
    lua_rawsetp(L, LUA_REGISTRYINDEX, &home_key);
    return 0;
}

static int raise_misuse(lua_State *L) {
    luaL_checktype(L, 1, LUA_TSTRING);
    lua_settop(L, 1);
    return raise_at_user(L);
}

static void create_state(lua_State *L) {
    lua_newtable(L);
    lua_pushcfunction(L, collect_handle);
    lua_setfield(L, -2, "__gc");
    lua_pushliteral(L, "kiku handle");
    lua_setfield(L, -2, "__metatable");
    lua_rawsetp(L, LUA_REGISTRYINDEX, &handle_key);

    state *shared = lua_newuserdata(L, sizeof *shared);
    *shared = (state){0};
    kk_context_init(&shared->ctx);
    shared->ctx.host = shared;
    shared->ctx.unwind = unwind;
    shared->ctx.keep_going = keep_going;
    lua_rawsetp(L, LUA_REGISTRYINDEX, &state_key);
}

void kkl_open_calls(lua_State *L) {
    static const kkl_function guarded[] = {{"close", close_object}, {NULL, NULL}};
    static const luaL_Reg plain[] = {{"is_closed", is_closed},
                                     {"swap_watcher", swap_watcher},
                                     {"set_home", set_home},
                                     {"raise", raise_misuse}};
    if (!state_of(L)) create_state(L);
    kkl_register(L, guarded);
    for (int i = 0; i < KK_COUNT(plain); i++) {
        lua_pushcfunction(L, plain[i].func);
        lua_setfield(L, -2, plain[i].name);
    }
}
