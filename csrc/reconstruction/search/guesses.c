/* Where a slanted line was left out, its neighbours end in the open. */
#include "search/surfaces.h"

#include "base/sort.h"

enum { MOST_GUESSES = 24 }; /* in one view */

void kk_guess_slants(kk_pool *pool, kk_evidence *evidence, kk_caution caution,
                     kk_patches *patches) {
    for (int view = 0; view < 3; view++) {
        const kk_points2 *ends = &evidence->loose_ends[view];
        if (caution <= KK_DOUBT && ends->count > 3) continue;
        KK_LIST(kk_keyed) pairs = {0};
        for (int i = 0; i < ends->count && i < 100; i++) {
            for (int k = 0; k < i; k++) {
                kk_vec2 step = kk_sub2(ends->at[i], ends->at[k]);
                if (kk_min(fabs(step.x), fabs(step.y)) > 8 * evidence->tolerance)
                    KK_PUSH(pool, pairs, (kk_keyed){kk_length2(step), i * ends->count + k});
            }
        }
        kk_sort_keyed(pairs.at, pairs.count);
        for (int i = 0; i < pairs.count && i < MOST_GUESSES; i++)
            KK_PUSH(pool, *patches,
                    kk_slant_through(evidence, view, ends->at[pairs.at[i].item / ends->count],
                                     ends->at[pairs.at[i].item % ends->count]));
    }
}
