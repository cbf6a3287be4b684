/* Recognition of curved primitives by possibility values (Chao 2000, chapter 4).
 *
 * The caller runs trials in the order it likes. A trial finds every placement of some templates,
 * and offers them to a judge, best first. An accepted candidate uses its strokes up, and a later
 * one is offered only if it still has an unused stroke and a surface that is not yet given. */
#ifndef KIKU_PRIMITIVES_RECOGNITION_H
#define KIKU_PRIMITIVES_RECOGNITION_H

#include "primitives/candidate.h"

typedef enum {
    KK_REJECTED,
    KK_ACCEPTED,
    KK_OVERRULED /* rejected by the user's choice: nothing worse may take its place */
} kk_verdict;

typedef struct {
    kk_verdict (*decide)(const kk_candidate *candidate, void *data);
    void *data;
} kk_judge;

typedef struct kk_recognition kk_recognition;

kk_recognition *kk_recognition_new(kk_pool *pool, const kk_views *views, kk_judge judge);

/* Tries the templates along each axis whose bit is set. The best candidate has the most orphans;
 * then the greatest share of its points; then the earliest template; then the most ink. False if a
 * trial of repairs was given up, because the lines are too dense. */
bool kk_recognition_try(kk_recognition *recognition, const kk_template *templates, int count,
                        unsigned axes);

#endif
