/* What a sheet shows: its views, the ways to read them, and what was set aside. */
#ifndef KIKU_VIEWS_SURVEY_H
#define KIKU_VIEWS_SURVEY_H

#include "stroke/views.h"
#include "views/layout.h"

typedef enum { KK_ANY_ANGLE, KK_FIRST_ANGLE, KK_THIRD_ANGLE } kk_angle;

typedef struct {
    const kk_layer_use *uses; /* by layer */
    bool by_weight;           /* thin lines are no edges */
    kk_rects taken;           /* the views of other parts */
    kk_angle projection;
    double disagreement; /* a length; negative for the default */
    bool named[3];       /* by view; none, or at least two */
    kk_rect where[3];    /* a box around a named view, or a point in it */
} kk_survey_options;

/* One way to fold the layout around a part. All arrays are by view. */
typedef struct {
    int place[3], eye[3];
    kk_affine to_sheet[3];
    bool first_angle;
    bool is_third[2]; /* by the coordinate of the sheet along which views follow each other */
    double doubt;     /* roughly, the number of lines that speak against it */
} kk_reading;

typedef enum {
    KK_SECTION_FIGURE,
    KK_PICTORIAL,
    KK_FRAME,
    KK_OTHER_FIGURE,
    KK_DETAIL
} kk_figure_kind;

/* In sheet coordinates. */
typedef struct {
    kk_figure_kind kind; /* what it is if it is no view */
    kk_rect box;
    kk_strokes strokes, centre_lines, optional, hatching;
    char letter; /* of a section's caption, or 0 */
} kk_sheet_figure;

static inline bool kk_figure_is_cut(const kk_sheet_figure *figure) {
    return figure->hatching.count > 0 || figure->letter;
}

typedef struct {
    KK_LIST(kk_sheet_figure)
    figures;                /* the layout's three by place, which may be empty; then the rest */
    kk_reading readings[4]; /* best first */
    int reading_count;
    kk_drawing *annotation; /* marks and dimensions, with those that were found among the strokes */
    kk_strokes by_role[KK_ROLE_COUNT]; /* those that belong to no figure */
    kk_traces traces;
    kk_breaks breaks;
    kk_slack slack;
    double grain, rounding, disagreement;
    bool is_named;        /* a script pointed the views out, and no others count */
    bool shifted;         /* the views are out of projection */
    int projection_lines; /* that were left out */
} kk_survey;

/* Fails with code "no_views". A single figure is taken for the front view. */
kk_survey *kk_survey_of(kk_pool *pool, const kk_drawing *drawing, const kk_survey_options *options);

/* NULL if no cutting plane has that letter. */
static inline const kk_trace *kk_survey_trace(const kk_survey *survey, char letter) {
    for (int i = 0; i < survey->traces.count; i++)
        if (survey->traces.at[i].letter == letter) return &survey->traces.at[i];
    return NULL;
}

/* Also finds the pieces. The score is 0 where the named views do not match. */
kk_layout kk_layout_named(kk_pool *pool, const kk_sheet *sheet, const kk_survey_options *options,
                          kk_pieces *pieces);

/* What a projection symbol outside the views says, if there is one. */
kk_angle kk_angle_by_symbol(kk_pool *pool, const kk_survey *survey);

/* Fills in the readings, once the survey has its strokes. */
void kk_survey_read(kk_survey *survey, const kk_sheet *sheet, const kk_layout *layout,
                    const kk_survey_options *options);

/* What the lines of a sheet leave open, and a script decides. */
typedef struct {
    int reading, cut;            /* numbers of choices, from 0 for the likeliest */
    double scale;                /* true lengths over drawn ones */
    const double *figure_scales; /* the same by figure, for removed sections */
    const double *left_out;      /* by break, as a true length */
    double depth;                /* of a part that has one view; otherwise 0 */
    double millimetre;
    bool may_omit_hidden; /* a view with no hidden lines may be leaving them out */
    bool mend;            /* small disagreements are closed */
} kk_folding;

/* Lists views->drawn, with their axes and places at the sheet's scale but no strokes. */
void kk_unfold(kk_pool *pool, const kk_survey *survey, const kk_folding *how, kk_views *views);

/* The views share no memory with the survey. */
kk_views *kk_views_of(kk_pool *pool, const kk_survey *survey, const kk_folding *how);

#endif
