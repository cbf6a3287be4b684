/* Places the figures beyond the first three. The layout is a graph of alignments: a figure in line
 * with a view shows the part rolled over towards it, if its extents are the part's. A section that
 * stands elsewhere is placed by its letter, and a view from behind by being a mirror image. */
#include "views/survey.h"

#define IN_LINE 0.9  /* of the shorter extent, over which two figures must face each other */
#define MIRRORED 0.6 /* of their coordinates, which a view shares with the one from behind */

typedef struct {
    kk_pool *pool, *scratch;
    const kk_survey *survey;
    const kk_folding *how;
    kk_views *views;
    bool *is_placed; /* by figure */
    kk_slack slack;
} unfolder;

static const kk_sheet_figure *figure_of(const unfolder *u, const kk_view *view) {
    return &u->survey->figures.at[view->figure];
}

static kk_vec3 in_space(const kk_view *view, kk_vec2 on_sheet) {
    kk_affine back = kk_affine_inverse(view->to_sheet);
    return kk_unit3(
        kk_view_lift(view->axis, kk_step2(kk_scale2(back.x, on_sheet.x), back.y, on_sheet.y), 0));
}

/* The view from the side `towards` of the sheet, as third angle places it. Its origin is not set.
 */
static kk_view rolled(const kk_view *base, kk_vec2 towards, double size) {
    int c = towards.y != 0;
    kk_vec3 eye = in_space(base, towards),
            axes[] = {in_space(base, kk_v2(1, 0)), in_space(base, kk_v2(0, 1))};
    axes[c] = kk_view_lift(base->axis, kk_v2(0, 0), -base->eye * kk_along(towards, c));
    kk_view view = {.present = true, .axis = eye.y != 0 ? 1 : eye.z != 0 ? 2 : 0};
    view.eye = eye.at[view.axis] > 0 ? 1 : -1;
    view.to_sheet =
        kk_affine_inverse((kk_affine){{0, 0},
                                      kk_scale2(kk_view_project(view.axis, axes[0]), size),
                                      kk_scale2(kk_view_project(view.axis, axes[1]), size)});
    return view;
}

static void add_keys(const unfolder *u, const kk_view *view, int c, kk_key_ruler *ruler) {
    const kk_strokes *strokes = &figure_of(u, view)->strokes;
    kk_affine back = kk_affine_inverse(view->to_sheet);
    for (int i = 0; i < strokes->count; i++) {
        kk_stroke stroke = kk_stroke_map(u->scratch, &strokes->at[i], back);
        KK_RESERVE(u->scratch, ruler->keys, 4);
        ruler->keys.count +=
            kk_stroke_keys(&stroke, kk_rect_of(&stroke), c, ruler->keys.at + ruler->keys.count);
    }
    kk_work(u->pool->ctx, 100 * (int64_t)strokes->count);
}

static kk_key_ruler finished(const unfolder *u, kk_key_ruler ruler) {
    kk_real_list *keys = &ruler.keys;
    int kept = 0;
    kk_sort_reals(keys->at, keys->count);
    for (int i = 0; i < keys->count; i++)
        if (kept == 0 || keys->at[i] - keys->at[kept - 1] > u->slack.fine)
            keys->at[kept++] = keys->at[i];
    keys->count = kept;
    ruler.extent = kept > 0 ? keys->at[kept - 1] - keys->at[0] : 0;
    return ruler;
}

static kk_key_ruler ruler_of_part(const unfolder *u, int axis) {
    kk_key_ruler ruler = {0};
    for (int i = 0; i < u->views->drawn.count; i++) {
        const kk_view *view = &u->views->drawn.at[i];
        if (view->axis != axis && !view->is_removed)
            add_keys(u, view, kk_view_axis(view->axis, 1) == axis, &ruler);
    }
    return finished(u, ruler);
}

/* Of its longest arc, or else of its box. */
static kk_vec2 centre_of(const kk_sheet_figure *figure) {
    kk_vec2 centre = kk_rect_centre(figure->box);
    double longest = kk_rect_diagonal(figure->box);
    for (int i = 0; i < figure->strokes.count; i++) {
        const kk_stroke *arc = &figure->strokes.at[i];
        if (arc->shape != KK_ARC || kk_stroke_length(arc) <= longest) continue;
        longest = kk_stroke_length(arc);
        centre = arc->centre;
    }
    return centre;
}

/* How far the view's coordinate c is from the part's; NAN if it does not fit. A section may show
 * less than the whole part. A depth that no other view shows is counted from the middle. */
static double shift_of(const unfolder *u, const kk_view *view, int c) {
    const kk_sheet_figure *figure = figure_of(u, view);
    kk_key_ruler own = {0}, part = ruler_of_part(u, kk_view_axis(view->axis, c));
    add_keys(u, view, c, &own);
    own = finished(u, own);
    if (part.keys.count == 0)
        return view->is_removed
                   ? -kk_along(
                         kk_affine_apply(kk_affine_inverse(view->to_sheet), centre_of(figure)), c)
                   : NAN;
    if (fabs(own.extent - part.extent) <= u->slack.coarse) return part.keys.at[0] - own.keys.at[0];
    if (!kk_figure_is_cut(figure) || own.extent > part.extent) return NAN;
    kk_match best = kk_match_by_vote(u->pool->ctx, &own, &part, 1, u->slack);
    kk_match centred =
        kk_match_at(&own, &part, 1,
                    part.keys.at[0] - own.keys.at[0] + (part.extent - own.extent) / 2, u->slack);
    if (centred.votes >= best.votes) best = centred;
    return best.exact >= 2 ? best.shift : NAN;
}

static bool place(unfolder *u, kk_view view, int figure, bool is_removed) {
    view.figure = figure;
    view.is_removed = is_removed;
    kk_vec2 shift = kk_v2(shift_of(u, &view, 0), shift_of(u, &view, 1));
    if (isnan(shift.x) || isnan(shift.y)) return false;
    view.to_sheet.origin = kk_affine_apply(view.to_sheet, kk_scale2(shift, -1));
    KK_PUSH(u->pool, u->views->drawn, view);
    return u->is_placed[figure] = true;
}

static bool is_in_line(kk_rect a, kk_rect b, int c) {
    return kk_rect_overlap(a, b, c) < 0 &&
           kk_rect_overlap(a, b, 1 - c) >=
               IN_LINE * kk_min(kk_rect_extent(a, 1 - c), kk_rect_extent(b, 1 - c));
}

static double offset_of(kk_rect from, kk_rect to, int c) {
    return kk_along(kk_sub2(kk_rect_centre(to), kk_rect_centre(from)), c);
}

/* The nearest outside view in that direction, placed or not; or -1. Sections are passed over. */
static int neighbour(const unfolder *u, kk_rect own, int c, int side, bool hatched) {
    int found = -1;
    double least = INFINITY;
    for (int i = 0; i < u->survey->figures.count; i++) {
        const kk_sheet_figure *other = &u->survey->figures.at[i];
        double offset = side * offset_of(own, other->box, c);
        if (other->strokes.count == 0 || kk_figure_is_cut(other) != hatched ||
            !is_in_line(own, other->box, c) || offset <= 0 || offset >= least ||
            fabs(kk_rect_extent(own, 1 - c) - kk_rect_extent(other->box, 1 - c)) > u->slack.coarse)
            continue;
        least = offset;
        found = i;
    }
    return found;
}

static void place_neighbours(unfolder *u, int base, bool hatched) {
    const kk_reading *reading = &u->survey->readings[u->how->reading];
    for (int n = 0; n < 4; n++) {
        kk_view view = u->views->drawn.at[base];
        int c = n / 2, side = n % 2 ? 1 : -1,
            next = neighbour(u, figure_of(u, &view)->box, c, side, hatched);
        if (next < 0 || u->is_placed[next] || view.is_removed) continue;
        kk_vec2 towards = {0, 0};
        kk_set_along(&towards, c, reading->is_third[c] ? side : -side);
        place(u, rolled(&view, towards, 1), next, false);
    }
}

static void place_by_letter(unfolder *u, int number) {
    const kk_sheet_figure *figure = &u->survey->figures.at[number];
    const kk_trace *trace = kk_survey_trace(u->survey, figure->letter);
    for (int i = 0; trace && i < u->views->drawn.count && !u->is_placed[number]; i++) {
        kk_view base = u->views->drawn.at[i];
        kk_rect box = figure_of(u, &base)->box;
        if (!kk_trace_crosses(trace, box) || kk_length2(trace->sight) == 0) continue;
        int c = trace->sight.y != 0;
        place(u,
              rolled(&base, kk_scale2(trace->sight, -1),
                     u->how->figure_scales[number] / u->how->scale),
              number, !is_in_line(box, figure->box, c));
    }
}

/* How well two figures agree along coordinate c of the sheet: mirrored, and as they stand. */
static void match_figures(const unfolder *u, int one, int other, int c, kk_match matches[2]) {
    kk_key_ruler rulers[2] = {0};
    for (int i = 0; i < 2; i++) {
        add_keys(u, &(kk_view){.figure = i ? other : one, .to_sheet = {{0, 0}, {1, 0}, {0, 1}}}, c,
                 &rulers[i]);
        rulers[i] = finished(u, rulers[i]);
    }
    double own = kk_along(kk_rect_centre(u->survey->figures.at[one].box), c);
    double theirs = kk_along(kk_rect_centre(u->survey->figures.at[other].box), c);
    for (int i = 0, sign = -1; i < 2; i++, sign += 2)
        matches[i] = kk_match_at(&rulers[0], &rulers[1], sign, theirs - sign * own, u->slack);
}

static bool is_shown(const kk_views *views, int axis, int eye) {
    for (int i = 0; i < views->drawn.count; i++)
        if (views->drawn.at[i].axis == axis && views->drawn.at[i].eye == eye) return true;
    return false;
}

/* A figure that fits as well unmirrored may be the same view again, with more dimensions. */
static void place_as_mirror_image(unfolder *u, int number) {
    const kk_sheet_figure *figure = &u->survey->figures.at[number];
    bool has_depth = u->views->drawn.count > 1;
    if (figure->strokes.count == 0 || kk_figure_is_cut(figure) || !has_depth) return;
    for (int i = 0; i < u->views->drawn.count && !u->is_placed[number]; i++) {
        kk_view base = u->views->drawn.at[i];
        kk_rect box = figure_of(u, &base)->box;
        kk_vec2 misfit =
            kk_sub2(kk_sub2(box.high, box.low), kk_sub2(figure->box.high, figure->box.low));
        if (kk_length2(misfit) > u->slack.coarse || is_shown(u->views, base.axis, -base.eye))
            continue;
        kk_match matches[2][2];
        for (int c = 0; c < 2; c++) match_figures(u, number, base.figure, c, matches[c]);
        for (int c = 0; c < 2 && !u->is_placed[number]; c++) {
            kk_match mirrored = matches[c][0], level = matches[1 - c][1];
            if (MIRRORED * mirrored.votes <= matches[c][1].votes ||
                mirrored.votes < MIRRORED * mirrored.possible ||
                level.votes < MIRRORED * level.possible)
                continue;
            kk_view edge_on = rolled(&base, kk_v2(1 - c, c), 1);
            place(u, rolled(&edge_on, kk_v2(1 - c, c), 1), number, false);
        }
    }
}

void kk_unfold(kk_pool *pool, const kk_survey *survey, const kk_folding *how, kk_views *views) {
    static const int order[] = {KK_FRONT, KK_TOP, KK_SIDE};
    const kk_reading *reading = &survey->readings[how->reading];
    unfolder u = {pool, kk_scratch(pool->ctx), survey, how, views, .slack = survey->slack};
    u.is_placed = KK_NEW(u.scratch, bool, survey->figures.count);
    for (int i = 0; i < 3; i++) {
        int axis = order[i], figure = reading->place[axis];
        u.is_placed[figure] = true;
        if (survey->figures.at[figure].strokes.count > 0)
            KK_PUSH(pool, views->drawn,
                    (kk_view){true, axis, reading->eye[axis], .figure = figure,
                              .to_sheet = reading->to_sheet[axis]});
    }
    for (int i = 0; i < views->drawn.count && !survey->is_named; i++)
        place_neighbours(&u, i, false);
    for (int i = 0; i < survey->figures.count && !survey->is_named; i++) place_by_letter(&u, i);
    for (int i = 0; i < views->drawn.count && !survey->is_named; i++) place_neighbours(&u, i, true);
    for (int i = 0; i < survey->figures.count && !survey->is_named; i++)
        place_as_mirror_image(&u, i);
    kk_pool_free(u.scratch);
}
