#include "views/match.h"

#include "base/vec.h"

#define SHORTEST 1e-30 /* squares of lengths must not vanish */

enum { PROPOSERS = 5 }; /* keys from each end of each ruler */

/* The first ruler's keys, ascending after their change of sign. */
static double signed_key(const kk_key_ruler *ruler, int sign, int i) {
    return sign > 0 ? ruler->keys.at[i] : -ruler->keys.at[ruler->keys.count - 1 - i];
}

kk_match kk_match_at(const kk_key_ruler *first, const kk_key_ruler *second, int sign, double shift,
                     kk_slack slack) {
    kk_match match = {.sign = sign, .shift = shift};
    match.possible = (int)kk_min(first->keys.count, second->keys.count);
    const double *others = second->keys.at;
    double shorter = kk_min(first->extent, second->extent);
    double longer = kk_max(first->extent, second->extent);
    double reach = kk_max(slack.fine, kk_min(slack.coarse, 0.1 * longer));
    double low = INFINITY;
    double high = -INFINITY;
    for (int i = 0, j = 0; i < first->keys.count && j < second->keys.count; i++) {
        double key = signed_key(first, sign, i) + shift;
        while (j + 1 < second->keys.count && fabs(others[j + 1] - key) <= fabs(others[j] - key))
            j++;
        double gap = fabs(others[j] - key);
        if (gap > reach) continue;
        if (i + 1 < first->keys.count && signed_key(first, sign, i + 1) + shift - others[j] < gap)
            continue; /* the next key suits it better */
        match.exact += gap <= slack.fine;
        match.votes += gap <= slack.fine ? 1 : 0.5;
        low = kk_min(low, key);
        high = kk_max(high, key);
    }
    if (!(high > low) || shorter <= kk_max(slack.fine, SHORTEST)) return match;
    /* Where keys are dense, some agree by chance. */
    double most = kk_max(first->keys.count, second->keys.count);
    double by_chance = kk_min(0.9, (reach + slack.fine) * most / longer);
    double share = match.votes / match.possible;
    share = kk_max(0, (share - by_chance) / (1 - by_chance));
    match.cover = kk_min(1, (high - low) / longer);
    match.quality =
        kk_min(1, (high - low) / shorter) * (0.5 + 0.5 * match.cover) * (0.4 + 0.6 * share);
    return match;
}

kk_match kk_match_by_vote(kk_context *ctx, const kk_key_ruler *first, const kk_key_ruler *second,
                          int sign, kk_slack slack) {
    kk_match best = {.sign = sign};
    int count = first->keys.count;
    int other_count = second->keys.count;
    double perfect = 2 * kk_min(count, other_count) - 1e-6;
    for (int n = 0; n < 2 * PROPOSERS * PROPOSERS && kk_match_merit(best) < perfect; n++) {
        int i = n / 2 / PROPOSERS;
        int j = n / 2 % PROPOSERS;
        if (i >= count || j >= other_count) continue;
        double shift =
            n % 2 ? second->keys.at[other_count - 1 - j] - signed_key(first, sign, count - 1 - i)
                  : second->keys.at[j] - signed_key(first, sign, i);
        if (best.votes > 0 && fabs(shift - best.shift) <= slack.fine) continue;
        kk_work(ctx, 4 * ((int64_t)count + other_count));
        kk_match match = kk_match_at(first, second, sign, shift, slack);
        if (kk_match_merit(match) > kk_match_merit(best) + 1e-6) best = match;
    }
    return best;
}
