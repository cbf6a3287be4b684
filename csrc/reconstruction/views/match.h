/* Lays the coordinates of one view over those of another, along the axis that they share. */
#ifndef KIKU_VIEWS_MATCH_H
#define KIKU_VIEWS_MATCH_H

#include "base/pool.h"

typedef struct {
    kk_real_list keys; /* ascending and distinct */
    double extent;     /* of the view without its stray strokes */
} kk_key_ruler;

/* A key k of the first ruler falls on sign * k + shift in the second. */
typedef struct {
    int sign;
    double shift;
    double votes;        /* one for each pair of keys that agree; less if they only nearly do */
    int exact, possible; /* pairs that agree within the fine slack, and the most that could */
    double cover;        /* the share of the longer ruler that lies between agreeing keys */
    double quality;      /* from 0 to 1 */
} kk_match;

typedef struct {
    double fine, coarse;
} kk_slack;

/* Agreement at the two ends is worth more than a row of holes that fits when moved by one. */
static inline double kk_match_merit(kk_match match) { return match.votes * (1 + match.cover); }

kk_match kk_match_at(const kk_key_ruler *first, const kk_key_ruler *second, int sign, double shift,
                     kk_slack slack);
/* The shift that most keys vote for. */
kk_match kk_match_by_vote(kk_context *ctx, const kk_key_ruler *first, const kk_key_ruler *second,
                          int sign, kk_slack slack);

#endif
