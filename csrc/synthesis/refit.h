/* Any linkage with one input, whose assembled pose is to be changed. */
#ifndef KIKU_SYNTHESIS_REFIT_H
#define KIKU_SYNTHESIS_REFIT_H

#include "linkage/model.h"
#include "synthesis/task.h"

enum { KK_REFIT_POINT, KK_REFIT_FROM, KK_REFIT_TO, KK_REFIT_TRACED };

/* The linkage's user's units are those of the task. Inputs count from the assembled pose. */
typedef struct {
    const kk_linkage *linkage;
    const int *traced; /* the point for the path, and the two whose direction is the output */
    const int *free;   /* the points that may move */
    int free_count;
    double range[2]; /* of the input, in the given linkage */
} kk_refit;

/* Refers to `given`. Fails as kk_family_new does. */
kk_fit_kind *kk_refit_kind(kk_pool *pool, const kk_fit_task *task, const kk_refit *given);

/* The design's assembled pose. */
void kk_refit_pose(const kk_refit *given, const kk_design *design, kk_vec2 *pose);

#endif
