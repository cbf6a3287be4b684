/* One view of the drawing against all the bones that could show in it. */
#ifndef KIKU_SEARCH_COMPARISON_H
#define KIKU_SEARCH_COMPARISON_H

#include "search/problem.h"

typedef struct kk_comparison kk_comparison;

kk_comparison *kk_comparison_new(kk_problem *problem, const kk_view *view, const kk_costs *costs);
void kk_compare_bone(kk_comparison *comparison, const kk_bone *bone, const kk_fan *fan,
                     const kk_bone_state *state);
/* After the last bone: adds the penalties for missing, extra and mistyped lines. */
void kk_charge_faults(kk_comparison *comparison);

#endif
