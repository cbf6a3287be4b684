/* Every edge that a solid in the space could have, with the cells around it. */
#ifndef KIKU_SEARCH_SKELETON_H
#define KIKU_SEARCH_SKELETON_H

#include "search/surfaces.h"
#include "solid/curve.h"
#include "solid/fan.h"

/* A piece of a curve that no possible face crosses. Those of one curve follow each other. */
typedef struct {
    int curve;
    int first, count; /* in kk_skeleton.cells: one cell for each sector of its fan */
    double start, end;
    double sample;   /* where its fan is taken */
    uint64_t sheets; /* a hash of that fan's surfaces, in order */
} kk_bone;

typedef struct {
    kk_spans curves;
    KK_LIST(kk_bone) bones;
    kk_int_list cells;
    /* By cell. Cells with no possible face between them share a class, which is the least of them.
     * No bone lies within a single class. */
    int *class_of;
    bool gave_up; /* it passed its allowance, and is unfinished */
} kk_skeleton;

/* When to give up posing a problem. */
typedef struct {
    double bones;
    double work;     /* on kk_work_done */
    double deadline; /* on kk_clock */
} kk_allowance;

static inline bool kk_is_too_much(const kk_context *ctx, kk_allowance allowance, int bones) {
    return bones > allowance.bones || kk_work_done(ctx) > allowance.work ||
           kk_clock() > allowance.deadline;
}

kk_skeleton kk_skeleton_of(kk_pool *pool, kk_space *space, const kk_evidence *evidence,
                           kk_caution caution, kk_allowance allowance);

kk_span kk_bone_span(const kk_skeleton *skeleton, const kk_bone *bone);
void kk_bone_fan(const kk_space *space, const kk_skeleton *skeleton, const kk_bone *bone,
                 kk_fan *fan);

#endif
