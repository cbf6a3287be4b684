#include "lua/value.h"

#include "base/number.h"
#include "base/sort.h"

#include <limits.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

static kk_label_text describe(lua_State *L, int index) {
    kk_label_text out;
    size_t length = 0;
    int type = lua_type(L, index);
    if (type == LUA_TSTRING) {
        const char *text = lua_tolstring(L, index, &length);
        return kk_label_quote(kk_label_string(text, length));
    }
    if (type == LUA_TNUMBER) {
        double x = lua_tonumber(L, index);
        (void)snprintf(out.text, sizeof out.text, "%s", isnan(x) ? "NaN" : kk_real_exact(x).text);
    } else if (type == LUA_TTABLE) {
        (void)snprintf(out.text, sizeof out.text, "a table of length %zu",
                       (size_t)lua_rawlen(L, index));
    } else {
        (void)snprintf(out.text, sizeof out.text, "%s%s", type <= LUA_TNIL ? "" : "a ",
                       type <= LUA_TNIL ? "nil" : lua_typename(L, type));
    }
    return out;
}

/* A macro because only the variadic function itself can start its argument list. */
#define REFUSE(L, index, expected, what)                                                           \
    do {                                                                                           \
        char subject[200];                                                                         \
        va_list arguments;                                                                         \
        va_start(arguments, what);                                                                 \
        (void)vsnprintf(subject, sizeof subject, what, arguments);                                 \
        va_end(arguments);                                                                         \
        kk_misuse(kkl_context(L), "%s must be %s, not %s", subject, expected,                      \
                  describe(L, index).text);                                                        \
    } while (0)

static bool to_real(lua_State *L, int index, double *out) {
    if (lua_type(L, index) != LUA_TNUMBER) return false;
    *out = lua_tonumber(L, index);
    return isfinite(*out);
}

/* On failure *culprit is the stack index of the value to blame. */
static bool to_reals(lua_State *L, int index, double *out, int count, int *culprit) {
    *culprit = index;
    if (!lua_istable(L, index) || lua_rawlen(L, index) != (size_t)count) return false;
    *culprit = -1;
    for (int i = 0; i < count; i++) {
        lua_rawgeti(L, index, i + 1);
        if (!to_real(L, -1, out + i)) return false;
        lua_pop(L, 1);
    }
    return true;
}

double kkl_real(lua_State *L, int index, const char *what, ...) {
    double x = 0;
    if (!to_real(L, index, &x)) REFUSE(L, index, "a finite number", what);
    return x;
}

int kkl_int(lua_State *L, int index, int least, int most, const char *what, ...) {
    double x = 0;
    if (to_real(L, index, &x) && x >= least && x <= most && x == floor(x)) return (int)x;
    char expected[64];
    (void)snprintf(expected, sizeof expected, "an integer from %d to %d", least, most);
    REFUSE(L, index, expected, what);
}

const char *kkl_string(lua_State *L, int index, size_t *length, const char *what, ...) {
    if (lua_type(L, index) != LUA_TSTRING) REFUSE(L, index, "a string", what);
    const char *text = lua_tolstring(L, index, length);
    if (!length && strlen(text) != lua_rawlen(L, index))
        REFUSE(L, index, "a string with no zero byte", what);
    return text;
}

int kkl_word(lua_State *L, int index, const char *const *words, const char *what, ...) {
    const char *text = lua_type(L, index) == LUA_TSTRING ? lua_tostring(L, index) : NULL;
    for (int i = 0; text && words[i]; i++) {
        if (strcmp(text, words[i]) == 0 && strlen(text) == lua_rawlen(L, index)) return i;
    }
    kk_text expected = kk_text_new(kkl_context(L)->scratch);
    for (int i = 0; words[i]; i++)
        kk_text_format(&expected, "%s'%s'", i == 0 ? "" : words[i + 1] ? ", " : " or ", words[i]);
    REFUSE(L, index, expected.at, what);
}

int kkl_list(lua_State *L, int index, const char *what, ...) {
    if (!lua_istable(L, index) || lua_rawlen(L, index) > INT_MAX / 2)
        REFUSE(L, index, "a list", what);
    return (int)lua_rawlen(L, index);
}

void kkl_reals(lua_State *L, int index, double *out, int count, const char *what, ...) {
    if (to_reals(L, index, out, count, &index)) return;
    char expected[64];
    (void)snprintf(expected, sizeof expected, "a list of %d finite numbers", count);
    REFUSE(L, index, expected, what);
}

kk_vec2 kkl_vec2(lua_State *L, int index, const char *what, ...) {
    double at[2];
    if (!to_reals(L, index, at, 2, &index)) REFUSE(L, index, "{x, y} with finite numbers", what);
    return kk_v2(at[0], at[1]);
}

kk_vec3 kkl_vec3(lua_State *L, int index, const char *what, ...) {
    kk_vec3 point;
    if (!to_reals(L, index, point.at, 3, &index))
        REFUSE(L, index, "{x, y, z} with finite numbers", what);
    return point;
}

kk_label kkl_label(lua_State *L, int index, const char *what, ...) {
    if (lua_isinteger(L, index)) return kk_label_integer(lua_tointeger(L, index));
    if (lua_type(L, index) == LUA_TSTRING) {
        size_t length = 0;
        const char *text = lua_tolstring(L, index, &length);
        return kk_label_string(text, length);
    }
    double x = 0; /* as a table key 2.0 is 2, so it is as a label */
    if (to_real(L, index, &x) && fabs(x) <= 0x1p53 && x == floor(x))
        return kk_label_integer((int64_t)x);
    REFUSE(L, index, "a label (a string or an integer)", what);
}

bool kkl_rational(lua_State *L, int index, mpq_ptr out, const char *what, ...) {
    if (lua_isinteger(L, index)) {
        kk_mpz_set_si(kkl_context(L), mpq_numref(out), lua_tointeger(L, index));
        kk_mpz_set_ui(kkl_context(L), mpq_denref(out), 1);
        return true;
    }
    if (lua_type(L, index) == LUA_TSTRING) {
        size_t length = 0;
        const char *text = lua_tolstring(L, index, &length);
        if (kk_rational_parse(kkl_context(L), out, text, length)) return true;
    }
    if (lua_type(L, index) == LUA_TNUMBER &&
        kk_mpq_set_d(kkl_context(L), out, lua_tonumber(L, index)))
        return false;
    REFUSE(L, index, "a finite number or a fraction such as \"1/2\"", what);
}

static int compare_labels(const void *a, const void *b) {
    return kk_label_compare(*(const kk_label *)a, *(const kk_label *)b);
}

kk_labels kkl_sorted_keys(lua_State *L, int index, kk_pool *pool, const char *what) {
    index = lua_absindex(L, index);
    if (!lua_istable(L, index))
        kk_misuse(pool->ctx, "%s must be a table, not %s", what, describe(L, index).text);
    kk_pool *scratch = kk_scratch(pool->ctx);
    KK_LIST(kk_label) keys = {0};
    for (lua_pushnil(L); lua_next(L, index); lua_pop(L, 1))
        KK_PUSH(scratch, keys, kkl_label(L, -2, "a key of %s", what));
    kk_sort(keys.at, keys.count, sizeof *keys.at, compare_labels);
    kk_labels labels = {0};
    for (int i = 0; i < keys.count; i++) kk_labels_intern(pool, &labels, keys.at[i]);
    kk_pool_free(scratch);
    return labels;
}

bool kkl_field(lua_State *L, int index, const char *name) {
    index = lua_absindex(L, index);
    if (lua_isnoneornil(L, index)) {
        lua_pushnil(L);
        return false;
    }
    if (!lua_istable(L, index))
        kk_misuse(kkl_context(L), "expected a table with the field '%s', not %s", name,
                  describe(L, index).text);
    lua_pushstring(L, name);
    lua_rawget(L, index);
    return !lua_isnil(L, -1);
}

double kkl_real_field(lua_State *L, int index, const char *name, double fallback) {
    double value = kkl_field(L, index, name) ? kkl_real(L, -1, "'%s'", name) : fallback;
    lua_pop(L, 1);
    return value;
}

void kkl_push_label(lua_State *L, kk_label label) {
    if (label.text) {
        lua_pushlstring(L, label.text, (size_t)label.number);
    } else {
        lua_pushinteger(L, (lua_Integer)label.number);
    }
}

void kkl_push_reals(lua_State *L, const double *values, int count) {
    lua_createtable(L, count, 0);
    for (int i = 0; i < count; i++) {
        lua_pushnumber(L, values[i] + 0.0); /* no negative zero */
        lua_rawseti(L, -2, i + 1);
    }
}

void kkl_push_vec2(lua_State *L, kk_vec2 point) {
    kkl_push_reals(L, (double[]){point.x, point.y}, 2);
}

void kkl_push_vec3(lua_State *L, kk_vec3 point) { kkl_push_reals(L, point.at, 3); }

void kkl_push_numbers(lua_State *L, const int *indices, int count) {
    lua_createtable(L, count, 0);
    for (int i = 0; i < count; i++) {
        lua_pushinteger(L, indices[i] + 1);
        lua_rawseti(L, -2, i + 1);
    }
}

void kkl_push_labels(lua_State *L, const kk_labels *labels, const int *indices, int count) {
    lua_createtable(L, count, 0);
    for (int i = 0; i < count; i++) {
        kkl_push_label(L, labels->at[indices ? indices[i] : i]);
        lua_rawseti(L, -2, i + 1);
    }
}

static void push_and_free(lua_State *L, kk_text text) {
    lua_pushlstring(L, text.at, text.length);
    kk_free(text.pool, text.at);
}

void kkl_push_integer(lua_State *L, mpz_srcptr value) {
    int64_t small = 0;
    if (kk_integer_get(value, &small) && (small < 0 ? -small : small) <= KKL_LARGEST_INTEGER) {
        lua_pushinteger(L, (lua_Integer)small);
        return;
    }
    kk_text text = kk_text_new(kkl_context(L)->scratch);
    kk_text_integer(&text, value);
    push_and_free(L, text);
}

void kkl_push_rational(lua_State *L, mpq_srcptr value) {
    if (mpz_cmp_ui(mpq_denref(value), 1) == 0) {
        kkl_push_integer(L, mpq_numref(value));
        return;
    }
    kk_text text = kk_text_new(kkl_context(L)->scratch);
    kk_text_rational(&text, value);
    push_and_free(L, text);
}

void kkl_set_real(lua_State *L, const char *name, double value) {
    lua_pushnumber(L, value + 0.0);
    lua_setfield(L, -2, name);
}

void kkl_set_int(lua_State *L, const char *name, int64_t value) {
    lua_pushinteger(L, (lua_Integer)value);
    lua_setfield(L, -2, name);
}

void kkl_set_bool(lua_State *L, const char *name, bool value) {
    lua_pushboolean(L, value);
    lua_setfield(L, -2, name);
}

void kkl_set_string(lua_State *L, const char *name, const char *value) {
    lua_pushstring(L, value);
    lua_setfield(L, -2, name);
}

void kkl_set_vec2(lua_State *L, const char *name, kk_vec2 value) {
    kkl_push_vec2(L, value);
    lua_setfield(L, -2, name);
}

void kkl_set_vec3(lua_State *L, const char *name, kk_vec3 value) {
    kkl_push_vec3(L, value);
    lua_setfield(L, -2, name);
}
