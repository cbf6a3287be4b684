/* A part is one piece. That is too dear to say in advance, so each model that breaks it is charged.
 */
#ifndef KIKU_TERRACES_LOOSE_H
#define KIKU_TERRACES_LOOSE_H

#include "terraces/stack.h"

#define KK_LOOSE 1e7 /* the cost of a loose lump, which outweighs any lines or habits */

/* Charges each void of the last model, and each lump but the one with the most neighbours, unless
 * it loses a cell or gains one. False if there is none. */
bool kk_charge_loose_lumps(kk_stack *stack, kk_penalties *penalties);

#endif
