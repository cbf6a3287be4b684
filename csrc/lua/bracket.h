/* What the bindings of polynomials, constructions and pure conditions share. */
#ifndef KIKU_LUA_BRACKET_H
#define KIKU_LUA_BRACKET_H

#include "bracket/expression.h"
#include "lua/value.h"

extern const kkl_type kkl_polynomial_type; /* a kk_expression */

/* Pushes a copy, whose points are numbers in `labels`, and returns 1. */
int kkl_push_polynomial(lua_State *L, kk_context *ctx, kk_polynomial p, const kk_labels *labels);

/* Reads the list of `count` exact or float coordinates on top of the stack; false if any is a
 * float. Messages call it "the `noun` `label`". */
bool kkl_coordinates(lua_State *L, mpq_ptr out, int count, const char *noun, kk_label label);
/* Pushes table[label], which must be a list, and returns its length. */
int kkl_place_of(lua_State *L, int table, const char *noun, kk_label label);

/* Pushes it as it is, or as a float, which must not round to zero or overflow. */
void kkl_push_value(lua_State *L, mpq_srcptr value, bool exact);

/* Each adds its functions to the table on top of the stack. */
void kkl_open_conditions(lua_State *L);
void kkl_open_cayley(lua_State *L);

#endif
