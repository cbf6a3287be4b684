/* How a drawing differs from the projection of a solid. */
#ifndef KIKU_SEARCH_FAULTS_H
#define KIKU_SEARCH_FAULTS_H

#include "search/tracing.h"
#include "solid/project.h"

typedef enum { KK_MISSING, KK_EXTRA, KK_MISTYPED } kk_fault_kind;

typedef struct {
    /* In the view's coordinates. A missing or mistyped line has the type that it should. */
    kk_strokes of_kind[3];
} kk_faults;

kk_faults kk_faults_in(kk_pool *pool, const kk_views *views, const kk_view *view,
                       const kk_solid *solid);

kk_faults kk_faults_in_auxiliary(kk_pool *pool, const kk_views *views, const kk_auxiliary *view,
                                 const kk_solid *solid);

/* True for a part of a stroke that is closed, or has each end on another stroke or on more of
 * itself. */
bool kk_is_joined(kk_tracing *on_sheet, const kk_stroke *part);

/* True if the faults are more than lone lines, and may come from a face that was not offered: an
 * extra line joins others, or missing lines take a detour. */
bool kk_faults_hint_at_face(kk_pool *pool, const kk_views *views, const kk_solid *solid);

#endif
