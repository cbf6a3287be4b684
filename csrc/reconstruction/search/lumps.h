/* The lumps of material and the closed voids in the solver's last model. */
#ifndef KIKU_SEARCH_LUMPS_H
#define KIKU_SEARCH_LUMPS_H

#include "search/problem.h"

/* Fills in problem->neighbours, which the others need. */
void kk_find_neighbours(kk_problem *problem);

/* How many there are: 1 for a solid in one piece. */
int kk_count_lumps(const kk_problem *problem);

/* For each but the largest lump, appends the literal that says that it stands apart as it does. */
void kk_name_stray_lumps(kk_problem *problem, kk_int_list *literals);

#endif
