/* Where no loop is a triangle, finds a least set of parts whose loops settle their own unknowns. */
#ifndef KIKU_LINKAGE_ISOLATE_H
#define KIKU_LINKAGE_ISOLATE_H

#include "linkage/parts.h"

/* Adds that group to the plan and joins its frames. False if there is none, or if it is singular in
 * the assembled pose. */
bool kk_parts_solve_group(kk_parts *parts);

#endif
