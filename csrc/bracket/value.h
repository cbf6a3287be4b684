/* The value of a bracket polynomial at given points. */
#ifndef KIKU_BRACKET_VALUE_H
#define KIKU_BRACKET_VALUE_H

#include "bracket/expression.h"
#include "bracket/residue.h"

/* `vectors` holds `rank` rationals for each label of the expression. */
void kk_expression_value(const kk_expression *expression, mpq_srcptr vectors, mpq_ptr value);
bool kk_expression_is_zero(const kk_expression *expression, mpq_srcptr vectors);
/* For vectors that were floats, whose value need only be as good as floats make it. */
void kk_expression_rough_value(const kk_expression *expression, mpq_srcptr vectors, mpq_ptr value);

kk_residue kk_expression_residue(const kk_expression *expression, const kk_residue *vectors);

/* False means that the two certainly differ. It needs no expansion and no straightening. */
bool kk_expressions_may_agree(const kk_expression *a, const kk_expression *b);

#endif
