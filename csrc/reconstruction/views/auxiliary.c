/* An auxiliary view is projected along a slanted line of its parent, or square to one. So the
 * places across that direction at which its straight and round strokes end or turn are also such
 * places in the parent. Along the direction they are depths, which the other views share but for
 * one shift. */
#include "views/auxiliary.h"

#include "base/sort.h"

static const double LEAST_SHARE = 0.7; /* of a figure's marks that must match, in each direction */
static const double LEAST_LEAN = 0.02; /* radians from the sheet's axes */
static const double SLACK = 4; /* tolerances, since the figure was not snapped with the views */

static void add_turns(kk_pool *pool, const kk_stroke *round, kk_vec2 way, double reach,
                      kk_real_list *marks) {
    double angle = atan2(kk_dot2(round->minor, way), kk_dot2(round->major, way));
    for (int side = 0; side < 2; side++) {
        double t = kk_angle_wrap(angle + side * KK_PI - round->start + reach / round->radius) /
                   round->sweep;
        double out = hypot(kk_dot2(round->minor, way), kk_dot2(round->major, way));
        if (t <= 1 + 2 * reach / round->radius)
            KK_PUSH(pool, *marks, kk_dot2(round->centre, way) + (side ? -out : out));
    }
}

/* The distinct places along a direction. A hidden or a curved stroke may end anywhere. */
static void add_marks(kk_pool *pool, const kk_strokes *strokes, kk_vec2 way, double reach,
                      kk_real_list *marks) {
    for (int i = 0; i < strokes->count; i++) {
        const kk_stroke *stroke = &strokes->at[i];
        if (kk_stroke_is_round(stroke)) add_turns(pool, stroke, way, reach, marks);
        if (stroke->shape != KK_LINE) continue;
        KK_PUSH(pool, *marks, kk_dot2(stroke->from, way));
        KK_PUSH(pool, *marks, kk_dot2(stroke->to, way));
    }
    kk_work(pool->ctx, 200 * (int64_t)strokes->count);
    kk_sort_reals(marks->at, marks->count);
    int kept = 0;
    for (int i = 0; i < marks->count; i++)
        if (kept == 0 || marks->at[i] - marks->at[kept - 1] > reach)
            marks->at[kept++] = marks->at[i];
    marks->count = kept;
}

/* The share of the marks that fall on known ones, once shifted. It is enough that the first and the
 * last do, since lines within an outline may be wrong, or hidden from the other views; or that all
 * the others do, since a partial view may be cut off anywhere. */
static double share_matched(const kk_real_list *marks, double shift, const kk_real_list *known,
                            double reach) {
    int matched = 0, ends = 0;
    for (int i = 0; i < marks->count; i++) {
        int above = kk_first_at_least(known->at, known->count, marks->at[i] + shift - reach);
        if (above == known->count || known->at[above] > marks->at[i] + shift + reach) continue;
        matched++;
        ends += i == 0 || i == marks->count - 1;
    }
    bool is_enough = ends == 2 || (marks->count >= 4 && matched - ends == marks->count - 2);
    return marks->count < 2 ? 0
                            : kk_max((double)matched / marks->count, is_enough ? LEAST_SHARE : 0);
}

/* The shift that matches most depths, and of those the one that is nearest to centring the figure.
 */
static double best_shift(kk_pool *pool, const kk_real_list *marks, const kk_real_list *depths,
                         double reach, double *share) {
    double best = 0, first = marks->at[0], last = marks->at[marks->count - 1];
    double centring = (depths->at[0] + depths->at[depths->count - 1] - first - last) / 2;
    *share = 0;
    for (int i = 0; i < 2 * depths->count; i++) {
        double shift = depths->at[i / 2] - (i % 2 ? last : first);
        double here = share_matched(marks, shift, depths, reach);
        kk_work(pool->ctx, 20 * (int64_t)marks->count);
        if (here < *share || (here == *share && fabs(shift - centring) >= fabs(best - centring)))
            continue;
        *share = here;
        best = shift;
    }
    return best;
}

/* One figure, in the coordinates of a view that may be its parent. */
typedef struct {
    kk_pool *pool;
    const kk_views *views;
    const kk_view *parent;
    kk_strokes strokes;
    kk_real_list depths; /* along the parent's axis */
    double reach, score;
    kk_auxiliary best;
} trial;

/* In third angle, the side of the figure that is near its parent is the side that the parent shows.
 */
static void try_direction(trial *t, kk_vec2 way) {
    kk_real_list across = {0}, own = {0}, along = {0};
    kk_vec2 away =
        kk_sub2(kk_rect_centre(kk_rect_of_strokes(&t->strokes)),
                kk_view_project(t->parent->axis, kk_lerp3(t->views->low, t->views->high, 0.5)));
    if (fabs(kk_cross2(way, away)) > kk_distance3(t->views->low, t->views->high) / 2) return;
    if (kk_dot2(way, away) < 0) way = kk_scale2(way, -1);
    kk_vec2 aside = kk_perp2(way),
            deeper = kk_scale2(way, t->parent->eye * (t->views->first_angle ? 1 : -1));
    add_marks(t->pool, &t->strokes, aside, t->reach, &across);
    add_marks(t->pool, &t->parent->strokes, aside, t->reach, &own);
    double share = share_matched(&across, 0, &own, t->reach), depth_share = 0;
    if (share < LEAST_SHARE) return;
    add_marks(t->pool, &t->strokes, deeper, t->reach, &along);
    double shift =
        along.count < 2 ? 0 : best_shift(t->pool, &along, &t->depths, t->reach, &depth_share);
    if (depth_share < LEAST_SHARE || share + depth_share <= t->score) return;
    t->score = share + depth_share;
    kk_affine to_parent = {kk_scale2(deeper, -shift), aside, deeper};
    t->best.parent = t->parent->axis;
    t->best.across = kk_view_lift(t->parent->axis, aside, 0);
    t->best.sight =
        kk_view_lift(t->parent->axis, kk_scale2(way, t->views->first_angle ? -1 : 1), 0);
    t->best.to_sheet = kk_affine_compose(t->parent->to_sheet, to_parent);
}

/* The longest line of each direction gives it best. */
static void try_parent(trial *t, const kk_sheet_figure *figure) {
    const kk_strokes *lines = &t->parent->strokes;
    kk_affine from_sheet = kk_affine_inverse(t->parent->to_sheet);
    KK_LIST(kk_keyed) slants = {0};
    kk_path tried = {0};
    for (int i = 0; i < lines->count; i++) {
        kk_vec2 way = kk_unit2(kk_sub2(lines->at[i].to, lines->at[i].from));
        if (lines->at[i].shape == KK_LINE && kk_min(fabs(way.x), fabs(way.y)) > LEAST_LEAN)
            KK_PUSH(t->pool, slants, (kk_keyed){-kk_stroke_length(&lines->at[i]), i});
    }
    kk_sort_keyed(slants.at, slants.count);
    t->strokes.count = t->depths.count = 0;
    for (int i = 0; i < figure->strokes.count && slants.count > 0; i++)
        KK_PUSH(t->pool, t->strokes, kk_stroke_map(t->pool, &figure->strokes.at[i], from_sheet));
    for (int view = 0; view < 3 && slants.count > 0; view++)
        if (view != t->parent->axis)
            add_marks(t->pool, &t->views->view[view].strokes,
                      kk_view_project(view, kk_v3(t->parent->axis == 0, t->parent->axis == 1,
                                                  t->parent->axis == 2)),
                      t->reach, &t->depths);
    for (int i = 0; i < slants.count && t->depths.count > 1; i++) {
        kk_vec2 run = kk_sub2(lines->at[slants.at[i].item].to, lines->at[slants.at[i].item].from);
        int n = 0;
        while (n < tried.count && kk_min(fabs(kk_cross2(tried.at[n], run)),
                                         fabs(kk_dot2(tried.at[n], run))) > t->reach)
            n++;
        kk_work(t->pool->ctx, 10 * (int64_t)n);
        if (n < tried.count) continue;
        KK_PUSH(t->pool, tried, kk_unit2(run));
        try_direction(t, kk_unit2(run));
        try_direction(t, kk_perp2(kk_unit2(run)));
    }
}

void kk_views_find_auxiliaries(kk_pool *pool, kk_views *views, const kk_survey *survey) {
    for (int i = 0; i < survey->figures.count; i++) {
        const kk_sheet_figure *figure = &survey->figures.at[i];
        bool is_aside = figure->kind == KK_OTHER_FIGURE || figure->kind == KK_PICTORIAL;
        for (int k = 0; k < views->drawn.count; k++) is_aside &= views->drawn.at[k].figure != i;
        if (!is_aside || figure->strokes.count == 0) continue;
        trial t = {.pool = kk_scratch(pool->ctx),
                   .views = views,
                   .reach = SLACK * views->tolerance,
                   .best = {.figure = i}};
        for (int k = 0; k < views->drawn.count; k++) {
            t.parent = &views->drawn.at[k];
            try_parent(&t, figure);
        }
        kk_pool_free(t.pool);
        if (t.score == 0) continue;
        kk_affine from_sheet = kk_affine_inverse(t.best.to_sheet);
        for (int k = 0; k < figure->strokes.count; k++)
            KK_PUSH(pool, t.best.strokes, kk_stroke_map(pool, &figure->strokes.at[k], from_sheet));
        kk_strokes_merge(pool, &t.best.strokes, views->tolerance);
        KK_PUSH(pool, views->auxiliaries, t.best);
    }
}
