/* core.base: limits, files, tables and numbers. */
#include "base/file.h"
#include "base/number.h"
#include "base/table.h"
#include "base/unicode.h"
#include "lua/module.h"
#include "lua/value.h"

#include <limits.h>

static int get_limits(lua_State *L, kk_context *ctx) {
    lua_newtable(L);
    for (int i = 0; i < KK_LIMIT_COUNT; i++)
        kkl_set_int(L, kk_limit_name(i), (int64_t)ctx->limits[i]);
    return 1;
}

static int set_limits(lua_State *L, kk_context *ctx) {
    double limits[KK_LIMIT_COUNT];
    for (int i = 0; i < KK_LIMIT_COUNT; i++) {
        /* Counts are ints in C, and engines add a few of them up. */
        double most = i == KK_LIMIT_MEMORY || i == KK_LIMIT_FILE_BYTES ? 1e15 : 1e9;
        limits[i] = floor(kkl_real_field(L, 1, kk_limit_name(i), ctx->limits[i]));
        if (limits[i] < 1 || limits[i] > most)
            kk_misuse(ctx, "the limit '%s' must be from 1 to %s", kk_limit_name(i),
                      kk_real(most).text);
    }
    for (int i = 0; i < KK_LIMIT_COUNT; i++) ctx->limits[i] = limits[i];
    return 0;
}

/* (name, amount, plural noun) */
static int check_limit(lua_State *L, kk_context *ctx) {
    const char *names[KK_LIMIT_COUNT + 1] = {NULL};
    for (int i = 0; i < KK_LIMIT_COUNT; i++) names[i] = kk_limit_name(i);
    kk_limit limit = kkl_word(L, 1, names, "the limit");
    kk_check_limit(ctx, limit, kkl_real(L, 2, "the amount"), kkl_string(L, 3, NULL, "the noun"));
    lua_pushboolean(L, true);
    return 1;
}

static int memory_in_use(lua_State *L, kk_context *ctx) {
    lua_pushinteger(L, (lua_Integer)ctx->bytes);
    return 1;
}

/* Returns what was left of the last countdown: above 0 if its allocation was never reached. */
static int fail_allocation(lua_State *L, kk_context *ctx) {
    int count = kkl_int(L, 1, 0, INT_MAX, "the count");
    lua_pushinteger(L, (lua_Integer)ctx->fail_after);
    ctx->fail_after = count;
    return 1;
}

/* For tests: the next work reported, however little, polls the host. */
static int hasten_poll(lua_State *L, kk_context *ctx) {
    ctx->work = lua_toboolean(L, 1) ? INT_MAX : 0;
    return 0;
}

static int read_file(lua_State *L, kk_context *ctx) {
    kk_text text = kk_file_read(ctx->scratch, kkl_string(L, 1, NULL, "the path"));
    lua_pushlstring(L, text.at, text.length);
    return 1;
}

static int write_file(lua_State *L, kk_context *ctx) {
    size_t length = 0;
    const char *path = kkl_string(L, 1, NULL, "the path");
    const char *bytes = kkl_string(L, 2, &length, "the content");
    kk_file_write(ctx, path, bytes, length);
    lua_pushboolean(L, true);
    return 1;
}

/* UTF-8 with no byte-order mark. */
static int narrow_text(lua_State *L, kk_context *ctx) {
    size_t length = 0;
    const char *bytes = kkl_string(L, 1, &length, "the text");
    kk_narrow(ctx->scratch, &bytes, &length);
    lua_pushlstring(L, bytes, length);
    return 1;
}

static void push_cells(lua_State *L, const kk_table *table) {
    lua_createtable(L, table->cells.count, 0);
    for (int i = 0; i < table->cells.count; i++) {
        lua_pushlstring(L, table->cells.at[i].text, table->cells.at[i].length);
        lua_rawseti(L, -2, i + 1);
    }
}

/* A list of rows, with their `separator`. A row is a list of cells, with its `line`; one that has
 * the separator also has `words`, as if it were split at every gap. */
static int read_table(lua_State *L, kk_context *ctx) {
    size_t length = 0;
    const char *bytes = kkl_string(L, 1, &length, "the text");
    kk_table table = kk_table_open(ctx->scratch, bytes, length);
    lua_newtable(L);
    kkl_set_string(L, "separator", (char[]){table.separator, 0});
    for (int row = 1; kk_table_next(&table); row++) {
        kk_check_limit(ctx, KK_LIMIT_VERTICES, row - KK_TABLE_HEAD, "rows");
        push_cells(L, &table);
        kkl_set_int(L, "line", (int64_t)table.line);
        if (table.separated) {
            kk_table_split_finely(&table);
            push_cells(L, &table);
            lua_setfield(L, -2, "words");
        }
        lua_rawseti(L, -2, row);
    }
    return 1;
}

static int format_number(lua_State *L, kk_context *ctx) {
    (void)ctx;
    double x = luaL_checknumber(L, 1);
    kk_real_text out = lua_isnoneornil(L, 2)
                           ? kk_real_exact(x)
                           : kk_real_digits(x, kkl_int(L, 2, 1, 17, "the digits"));
    lua_pushstring(L, out.text);
    return 1;
}

static int parse_number(lua_State *L, kk_context *ctx) {
    (void)ctx;
    size_t length = 0;
    const char *text = kkl_string(L, 1, &length, "the text");
    double x = 0;
    if (kk_parse_real(text, length, &x)) {
        lua_pushnumber(L, x);
    } else {
        lua_pushnil(L);
    }
    return 1;
}

static int read_clock(lua_State *L, kk_context *ctx) {
    (void)ctx;
    lua_pushnumber(L, kk_clock());
    return 1;
}

static int poll_host(lua_State *L, kk_context *ctx) {
    kk_poll(ctx);
    lua_pushboolean(L, true);
    return 1;
}

void kkl_open_base(lua_State *L) {
    static const kkl_function functions[] = {
        {"get_limits", get_limits},
        {"set_limits", set_limits},
        {"check_limit", check_limit},
        {"memory", memory_in_use},
        {"fail_allocation", fail_allocation},
        {"hasten_poll", hasten_poll},
        {"read_file", read_file},
        {"write_file", write_file},
        {"narrow_text", narrow_text},
        {"read_table", read_table},
        {"format_number", format_number},
        {"parse_number", parse_number},
        {"clock", read_clock},
        {"poll", poll_host},
        {NULL, NULL},
    };
    kkl_open_calls(L);
    kkl_register(L, functions);
}
