/* Reading Lua values with checks, and pushing results. `what` names the value in the misuse
 * message, as in "the length of edge 3"; it is a printf format, expanded only on error. */
#ifndef KIKU_LUA_VALUE_H
#define KIKU_LUA_VALUE_H

#include "base/exact.h"
#include "base/labels.h"
#include "base/vec.h"
#include "lua/call.h"

/* A finite number. */
double kkl_real(lua_State *L, int index, const char *what, ...) KK_PRINTF(3, 4);
int kkl_int(lua_State *L, int index, int least, int most, const char *what, ...) KK_PRINTF(5, 6);
/* A string with no zero byte, or with any bytes where `length` is not NULL. */
const char *kkl_string(lua_State *L, int index, size_t *length, const char *what, ...)
    KK_PRINTF(4, 5);
/* The position of a string in `words`, which ends with NULL. */
int kkl_word(lua_State *L, int index, const char *const *words, const char *what, ...)
    KK_PRINTF(4, 5);
/* The length of a table. */
int kkl_list(lua_State *L, int index, const char *what, ...) KK_PRINTF(3, 4);
/* A list of exactly `count` finite numbers. */
void kkl_reals(lua_State *L, int index, double *out, int count, const char *what, ...)
    KK_PRINTF(5, 6);
kk_vec2 kkl_vec2(lua_State *L, int index, const char *what, ...) KK_PRINTF(3, 4);
kk_vec3 kkl_vec3(lua_State *L, int index, const char *what, ...) KK_PRINTF(3, 4);
/* A string label points into Lua's memory: intern it before the value leaves the stack. */
kk_label kkl_label(lua_State *L, int index, const char *what, ...) KK_PRINTF(3, 4);
/* Reads an integer, a fraction string or a float; false for a float. */
bool kkl_rational(lua_State *L, int index, mpq_ptr out, const char *what, ...) KK_PRINTF(4, 5);

/* The keys of a table as labels, sorted, because Lua's own order differs from run to run. */
kk_labels kkl_sorted_keys(lua_State *L, int index, kk_pool *pool, const char *what);

/* Pushes table[name] without metamethods; true unless it is nil. A nil table has no fields. */
bool kkl_field(lua_State *L, int index, const char *name);
double kkl_real_field(lua_State *L, int index, const char *name, double fallback);

void kkl_push_label(lua_State *L, kk_label label);
void kkl_push_reals(lua_State *L, const double *values, int count);
void kkl_push_vec2(lua_State *L, kk_vec2 point);
void kkl_push_vec3(lua_State *L, kk_vec3 point);
/* Indices from 0, as a list of numbers from 1. */
void kkl_push_numbers(lua_State *L, const int *indices, int count);
void kkl_push_labels(lua_State *L, const kk_labels *labels, const int *indices, int count);
/* An integer where Lua holds it exactly, otherwise a string such as "-3/4". */
void kkl_push_integer(lua_State *L, mpz_srcptr value);
void kkl_push_rational(lua_State *L, mpq_srcptr value);

/* Set a field of the table on top of the stack. */
void kkl_set_real(lua_State *L, const char *name, double value);
void kkl_set_int(lua_State *L, const char *name, int64_t value);
void kkl_set_bool(lua_State *L, const char *name, bool value);
void kkl_set_string(lua_State *L, const char *name, const char *value);
void kkl_set_vec2(lua_State *L, const char *name, kk_vec2 value);
void kkl_set_vec3(lua_State *L, const char *name, kk_vec3 value);

#endif
