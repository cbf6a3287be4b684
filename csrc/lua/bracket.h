/* What the bindings of polynomials and of pure conditions share. */
#ifndef KIKU_LUA_BRACKET_H
#define KIKU_LUA_BRACKET_H

#include "bracket/expression.h"
#include "lua/value.h"

extern const kkl_type kkl_polynomial_type; /* a kk_expression */

/* Reads the list of `count` exact or float coordinates on top of the stack; false if any is a
 * float. Messages call it "the `noun` `label`". */
bool kkl_coordinates(lua_State *L, mpq_ptr out, int count, const char *noun, kk_label label);
/* Pushes table[label], which must be a list, and returns its length. */
int kkl_place_of(lua_State *L, int table, const char *noun, kk_label label);

/* Pushes it as it is, or as a float, which must not round to zero or overflow. */
void kkl_push_value(lua_State *L, mpq_srcptr value, bool exact);

/* Adds the functions of pure conditions to the table on top of the stack. */
void kkl_open_conditions(lua_State *L);

#endif
