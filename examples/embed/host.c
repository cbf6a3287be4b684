/* A program with kiku inside it, built by `make embed`. It runs one script in two Lua states, each
 * in a thread of its own, and prints what they return. The script is the first argument, or else
 * the one below; it is given the number of its thread. */
#include <kiku.h>
#include <lauxlib.h>
#include <lua.h>
#include <lualib.h>

#include <pthread.h>
#include <stdbool.h>
#include <stdio.h>
#include <string.h>

enum { THREADS = 2 };

static const char default_script[] =
    "local kiku, thread = require 'kiku', ...\n"
    "local tube = assert(kiku.solid{\n"
    "  { 'cylinder', base = {0, 0, 0}, radius = 10, length = 10 * thread },\n"
    "  { 'cylinder', base = {0, 0, 0}, radius = 5, length = 10 * thread, hollow = true },\n"
    "})\n"
    "local wheel = kiku.graphs.wheel(4 + thread)\n"
    "return tostring(tube) .. '; ' .. tostring(wheel) .. ', rank ' .. wheel:rank()\n";

typedef struct {
    const char *script;
    int number;
    bool succeeded;
    char answer[1024];
} job;

/* Runs protected, so that no error can end the program. */
static int run_script(lua_State *L) {
    const job *work = lua_touserdata(L, 1);
    luaL_openlibs(L);
    kiku_preload(L);
    if (luaL_loadbuffer(L, work->script, strlen(work->script), "=script")) return lua_error(L);
    lua_pushinteger(L, work->number);
    lua_call(L, 1, 1);
    return 1;
}

static void *run_job(void *data) {
    job *work = data;
    lua_State *L = luaL_newstate();
    if (!L) return NULL;
    lua_pushcfunction(L, run_script);
    lua_pushlightuserdata(L, work);
    work->succeeded = lua_pcall(L, 1, 1, 0) == 0;
    const char *answer = lua_tostring(L, -1);
    (void)snprintf(work->answer, sizeof work->answer, "%s", answer ? answer : luaL_typename(L, -1));
    lua_close(L);
    return NULL;
}

int main(int count, char **words) {
    const char *script = count > 1 ? words[1] : default_script;
    job jobs[THREADS];
    pthread_t threads[THREADS];
    int started = 0;
    for (; started < THREADS; started++) {
        jobs[started] = (job){.script = script, .number = started + 1, .answer = "out of memory"};
        if (pthread_create(&threads[started], NULL, run_job, &jobs[started]) != 0) break;
    }
    bool succeeded = started == THREADS;
    for (int i = 0; i < started; i++) {
        pthread_join(threads[i], NULL);
        printf("thread %d: %s\n", jobs[i].number, jobs[i].answer);
        succeeded = succeeded && jobs[i].succeeded;
    }
    return succeeded ? 0 : 1;
}
