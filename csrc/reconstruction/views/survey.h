/* What a sheet shows: its views, the ways to read them, and what was set aside. */
#ifndef KIKU_DRAWING_SURVEY_H
#define KIKU_DRAWING_SURVEY_H

#include "stroke/views.h"
#include "views/layout.h"

typedef enum { KK_ANY_ANGLE, KK_FIRST_ANGLE, KK_THIRD_ANGLE } kk_projection;

typedef struct {
    const kk_layer_use *uses; /* by layer */
    kk_projection projection;
    double disagreement; /* a length; negative for the default */
    bool named[3];       /* by view; none, or at least two */
    kk_rect where[3];    /* a box around a named view, or a point in it */
} kk_survey_options;

/* One way to fold the layout around a part. All arrays are by view. */
typedef struct {
    int place[3], eye[3];
    kk_affine to_sheet[3];
    bool first_angle;
    double doubt; /* roughly, the number of lines that speak against it */
} kk_reading;

typedef enum { KK_ASIDE_SECTION, KK_ASIDE_PICTORIAL, KK_ASIDE_FRAME, KK_ASIDE_OTHER } kk_aside_kind;

typedef struct {
    kk_aside_kind kind;
    kk_rect box;
} kk_aside;

typedef struct kk_survey {
    kk_strokes strokes[3], centre_lines[3]; /* by place, in sheet coordinates */
    kk_reading readings[4];                 /* best first */
    int reading_count;
    double grain, disagreement;
    bool shifted;         /* the views are out of projection */
    bool hatched;         /* a view that is used has hatching on it */
    int projection_lines; /* that were left out */
    KK_LIST(kk_aside) asides;
} kk_survey;

/* Fails with code "no_views", or "section" where the views need a section to match. */
kk_survey *kk_survey_of(kk_pool *pool, const kk_drawing *drawing, const kk_survey_options *options);

/* Also finds the pieces. The score is 0 where the named views do not match. */
kk_layout kk_layout_named(kk_pool *pool, const kk_sheet *sheet, const kk_survey_options *options,
                          kk_pieces *pieces);

/* Fills in the readings, once the survey has its strokes. */
void kk_survey_read(kk_survey *survey, const kk_sheet *sheet, const kk_layout *layout,
                    const kk_survey_options *options);

/* The views by one of the readings. They share no memory with the survey. */
kk_views *kk_views_of(kk_pool *pool, const kk_survey *survey, int reading);

#endif
