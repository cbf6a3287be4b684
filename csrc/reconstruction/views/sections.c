/* Finds the cutting plane of each section. Planes are tried near its letters, or all over
 * if it has none, and scored by one fact: where the plane crosses a line of another
 * view, the cut faces have a corner. */
#include "views/sections.h"

enum { MOST_DEPTHS = 64, MOST_TURNS = 32, MOST_CHOICES = 3 };

/* What a plane's score gains, where one crossing that agrees gains 1. */
#define LETTERED 100.0
#define AT_TRACE 0.9 /* exactly, and not only near its letters */
#define ON_CENTRE_LINE 0.3
#define IN_MIDDLE 0.2
#define PER_UNSEEN_WALL (-0.2) /* the other view may leave out its hidden lines */
#define AS_DRAWN 0.5           /* a half or local section, over the same plane cut through */
#define MARGIN 1.5             /* choices that score within this of the best are kept */

/* Another view, in coordinates (s, depth), where s is the section's `coordinate`. */
typedef struct {
    int coordinate;
    kk_strokes lines, guides;
    kk_path segments; /* of the lines, as pairs of points */
} witness;

typedef struct {
    kk_cut cut;
    double score;
} choice;

typedef struct {
    kk_pool *pool;
    const kk_views *views;
    const kk_view *view;
    kk_cut_faces faces;
    double reach, letter_reach;
    kk_real_list corners[2], walls[2], crossings;
    KK_LIST(witness) witnesses;
    KK_LIST(choice) choices;
} finder;

static void add_turned(finder *f, const kk_strokes *from, kk_affine map, kk_strokes *to) {
    for (int i = 0; i < from->count; i++)
        KK_PUSH(f->pool, *to, kk_stroke_map(f->pool, &from->at[i], map));
}

static void add_witness(finder *f, const kk_view *other) {
    int shared = 3 - f->view->axis - other->axis, swapped = kk_view_coordinate(other->axis, shared);
    kk_affine map = {{0, 0}, {!swapped, swapped}, {swapped, !swapped}};
    witness w = {.coordinate = kk_view_coordinate(f->view->axis, shared)};
    kk_path path = {0};
    add_turned(f, &other->strokes, map, &w.lines);
    add_turned(f, &other->centre_lines, map, &w.guides);
    add_turned(f, &other->optional, map, &w.guides);
    for (int i = 0; i < w.lines.count; i++) {
        path.count = 0;
        kk_stroke_flatten(f->pool, &w.lines.at[i], f->reach / 8, &path);
        for (int k = 2; k < 2 * path.count; k++) KK_PUSH(f->pool, w.segments, path.at[(k - 1) / 2]);
    }
    KK_PUSH(f->pool, f->witnesses, w);
}

static void make_distinct(kk_real_list *values, double tolerance) {
    int kept = 0;
    kk_sort_reals(values->at, values->count);
    for (int i = 0; i < values->count; i++)
        if (kept == 0 || values->at[i] - values->at[kept - 1] > tolerance)
            values->at[kept++] = values->at[i];
    values->count = kept;
}

static void find_corners(finder *f, int c) {
    for (int i = 0; i < f->faces.lines.count; i++) {
        const kk_stroke *line = &f->faces.lines.at[i];
        if (f->view->hatching.count > 0 && !kk_bounds_hatching(&f->faces, line)) continue;
        KK_RESERVE(f->pool, f->corners[c], 4);
        f->corners[c].count +=
            kk_stroke_keys(line, kk_rect_of(line), c, f->corners[c].at + f->corners[c].count);
        if (kk_is_level(line, c, f->views->tolerance))
            KK_PUSH(f->pool, f->walls[c], kk_along(line->from, c));
    }
    make_distinct(&f->corners[c], f->reach / 2);
    make_distinct(&f->walls[c], f->reach / 2);
}

static double score_band(finder *f, const witness *w, const kk_band *band, double from, double to) {
    kk_vec2 pivot = kk_v2(band->pivot, band->depth), way = kk_v2(cos(band->turn), sin(band->turn));
    f->crossings.count = 0;
    for (int i = 0; i < w->segments.count; i += 2) {
        kk_vec2 a = kk_sub2(w->segments.at[i], pivot), b = kk_sub2(w->segments.at[i + 1], pivot);
        double first = kk_cross2(way, a), second = kk_cross2(way, b);
        if ((first > 0) == (second > 0)) continue;
        double s = pivot.x + kk_dot2(way, kk_lerp2(a, b, first / (first - second)));
        if (s >= from && s <= to) KK_PUSH(f->pool, f->crossings, s);
    }
    kk_work(f->pool->ctx, 5 * (int64_t)w->segments.count);
    make_distinct(&f->crossings, f->reach);
    double score = 0;
    for (int i = 0; i < f->crossings.count; i++)
        score += kk_has_near(&f->corners[w->coordinate], f->crossings.at[i], f->reach) ? 1 : -1;
    for (int i = 0; i < f->walls[w->coordinate].count; i++) {
        double s = f->walls[w->coordinate].at[i];
        if (s >= from && s <= to && !kk_has_near(&f->crossings, s, f->reach))
            score += PER_UNSEEN_WALL;
    }
    return score;
}

/* Only the hatched stretch counts. A plane with steps is judged by the views that show them. */
static double score_cut(finder *f, const kk_cut *cut) {
    double score = 0;
    for (int n = 0; n < f->witnesses.count; n++) {
        const witness *w = &f->witnesses.at[n];
        double from = kk_along(f->faces.hatched.low, w->coordinate) - f->reach;
        double to = kk_along(f->faces.hatched.high, w->coordinate) + f->reach;
        for (int i = 0;
             i < cut->bands.count && (cut->bands.count == 1 || cut->coordinate == w->coordinate);
             i++) {
            score += score_band(f, w, &cut->bands.at[i], from, kk_min(to, cut->bands.at[i].end));
            from = kk_max(from, cut->bands.at[i].end);
        }
    }
    return score;
}

static kk_cut plain_cut(finder *f, kk_section_kind kind, int coordinate) {
    return (kk_cut){kind, coordinate, .regions = f->faces.regions, .shows = f->faces.shows};
}

static kk_cut two_bands(finder *f, kk_section_kind kind, int coordinate, kk_band low,
                        kk_band high) {
    kk_cut cut = plain_cut(f, kind, coordinate);
    high.end = INFINITY;
    KK_PUSH(f->pool, cut.bands, low);
    KK_PUSH(f->pool, cut.bands, high);
    return cut;
}

static void offer(finder *f, kk_cut cut, double score) {
    KK_PUSH(f->pool, f->choices, (choice){cut, score});
}

/* A half section is hatched on one side of the axis of a view that is as wide on the other. */
static void offer_half(finder *f, double depth, double score) {
    kk_rect box = kk_rect_of_strokes(&f->view->strokes);
    for (int c = 0; c < 2; c++) {
        double middle = kk_along(kk_rect_centre(box), c), doubt = 2 * AS_DRAWN;
        bool is_low = kk_along(f->faces.hatched.high, c) <= middle + f->reach;
        if (!is_low && kk_along(f->faces.hatched.low, c) < middle - f->reach) continue;
        for (int i = 0; i < f->view->centre_lines.count; i++) {
            const kk_stroke *axis = &f->view->centre_lines.at[i];
            if (kk_is_level(axis, c, f->reach) &&
                fabs(kk_along(axis->from, c) - middle) <= f->reach)
                doubt = 0;
        }
        offer(f,
              two_bands(f, KK_HALF, c, (kk_band){middle, is_low, depth, 0, 0},
                        (kk_band){0, !is_low, depth, 0, 0}),
              score + AS_DRAWN - doubt);
    }
}

/* The centre of the largest arc that the plane cuts in half, or NAN. */
static double pivot_in(const finder *f, const witness *w, double depth) {
    double pivot = NAN, largest = 0;
    for (int i = 0; i < w->lines.count; i++) {
        const kk_stroke *arc = &w->lines.at[i];
        if (arc->shape != KK_ARC || fabs(arc->centre.y - depth) > f->reach ||
            arc->radius <= largest)
            continue;
        largest = arc->radius;
        pivot = arc->centre.x;
    }
    return pivot;
}

/* Turns one half of the plane towards whichever hole or slanted centre line agrees best. */
static double turn_half(finder *f, const witness *w, kk_band *band, int side) {
    double from = side < 0 ? -INFINITY : band->pivot, to = side < 0 ? band->pivot : INFINITY;
    double straight = score_band(f, w, band, from, to), best = straight + 1, turn = 0;
    kk_vec2 pivot = kk_v2(band->pivot, band->depth);
    for (int i = 0, tried = 0; i < w->lines.count + w->guides.count && tried < MOST_TURNS; i++) {
        const kk_stroke *mark =
            i < w->lines.count ? &w->lines.at[i] : &w->guides.at[i - w->lines.count];
        bool is_spoke = i >= w->lines.count && mark->shape == KK_LINE &&
                        kk_stroke_distance(mark, pivot) <= f->reach;
        kk_vec2 way =
            kk_scale2(kk_sub2(is_spoke ? kk_stroke_point(mark, 0.5) : mark->centre, pivot), side);
        if ((!is_spoke && mark->shape != KK_ARC) || way.x < -f->reach || fabs(way.y) <= f->reach)
            continue;
        band->turn = atan2(way.y, way.x);
        double score = score_band(f, w, band, from, to) - fabs(band->turn) / 100;
        tried++;
        if (score <= best) continue;
        best = score;
        turn = band->turn;
    }
    band->turn = turn;
    return turn != 0 ? best - straight : 0;
}

static void offer_aligned(finder *f, const witness *w, double depth, double score) {
    double pivot = pivot_in(f, w, depth);
    if (isnan(pivot)) return;
    kk_band low = {pivot, true, depth, 0, pivot}, high = low;
    double gain = turn_half(f, w, &low, -1) + turn_half(f, w, &high, 1);
    if (gain > 0) offer(f, two_bands(f, KK_ALIGNED, w->coordinate, low, high), score + gain);
}

static void offer_plane(finder *f, double depth, double prior, kk_region_kind *local) {
    kk_cut cut = plain_cut(f, f->view->is_removed ? KK_REMOVED : KK_FULL, 0);
    KK_PUSH(f->pool, cut.bands, (kk_band){INFINITY, true, depth, 0, 0});
    double score = prior + score_cut(f, &cut);
    offer(f, cut, score);
    if (f->view->is_removed) return;
    if (!local) offer_half(f, depth, score);
    for (int n = 0; n < f->witnesses.count && prior > 0; n++)
        offer_aligned(f, &f->witnesses.at[n], depth, score);
    cut.kind = KK_LOCAL;
    cut.shows = local;
    if (local) offer(f, cut, score + AS_DRAWN);
}

/* Which way a guide runs along s from this point, at which it ends: -1, +1, or 0 for none. */
static int guide_from(const finder *f, const witness *w, kk_vec2 point) {
    for (int i = 0; i < 2 * w->guides.count; i++) {
        const kk_stroke *line = &w->guides.at[i / 2];
        if (kk_is_level(line, 1, f->reach) &&
            kk_distance2(i % 2 ? line->to : line->from, point) <= f->reach)
            return kk_stroke_point(line, 0.5).x > point.x ? 1 : -1;
    }
    return 0;
}

/* The steps of an offset plane are guides across it, from the end of one stretch to the next. */
static void offer_steps(finder *f, const witness *w) {
    KK_LIST(kk_keyed) steps = {0};
    for (int i = 0; i < w->guides.count; i++) {
        const kk_stroke *step = &w->guides.at[i];
        if (kk_is_level(step, 0, f->reach) &&
            guide_from(f, w, step->from) * guide_from(f, w, step->to) < 0)
            KK_PUSH(f->pool, steps, (kk_keyed){step->from.x, i});
    }
    kk_sort_keyed(steps.at, steps.count);
    kk_cut cut = plain_cut(f, KK_OFFSET, w->coordinate);
    for (int i = 0; i < steps.count; i++) {
        const kk_stroke *step = &w->guides.at[steps.at[i].item];
        bool rises = guide_from(f, w, step->from) < 0;
        KK_PUSH(f->pool, cut.bands,
                (kk_band){step->from.x, true, rises ? step->from.y : step->to.y, 0, 0});
        if (i + 1 == steps.count)
            KK_PUSH(f->pool, cut.bands,
                    (kk_band){INFINITY, true, rises ? step->to.y : step->from.y, 0, 0});
    }
    if (steps.count > 0) offer(f, cut, 2 * LETTERED);
}

static void add_depth(finder *f, kk_real_list *depths, kk_real_list *priors, double depth,
                      double prior) {
    int i = 0;
    while (i < depths->count && fabs(depths->at[i] - depth) > f->reach) i++;
    if (i < depths->count) {
        priors->at[i] = kk_max(priors->at[i], prior);
    } else if (depths->count < MOST_DEPTHS || prior >= AT_TRACE) {
        KK_PUSH(f->pool, *depths, depth);
        KK_PUSH(f->pool, *priors, prior);
    }
}

/* Exact depths come first, so that a trace which is drawn by eye joins one of them. */
static void offer_planes(finder *f, const kk_real_list *lettered) {
    kk_real_list depths = {0}, priors = {0};
    double middle = f->views->high.at[f->view->axis] / 2;
    add_depth(f, &depths, &priors, middle, IN_MIDDLE);
    for (int n = 0; n < f->witnesses.count; n++) {
        const witness *w = &f->witnesses.at[n];
        for (int i = 0; i < w->lines.count; i++)
            if (w->lines.at[i].shape == KK_ARC)
                add_depth(f, &depths, &priors, w->lines.at[i].centre.y, 0);
        for (int i = 0; i < w->guides.count; i++) {
            double depth = w->guides.at[i].from.y;
            if (kk_is_level(&w->guides.at[i], 1, f->reach))
                add_depth(f, &depths, &priors, depth,
                          ON_CENTRE_LINE + (fabs(depth - middle) <= f->reach ? IN_MIDDLE : 0));
        }
        offer_steps(f, w);
    }
    for (int i = 0; i < lettered->count; i++)
        add_depth(f, &depths, &priors, lettered->at[i],
                  AT_TRACE + IN_MIDDLE * (fabs(lettered->at[i] - middle) <= f->reach));
    for (int i = 0; i < depths.count; i++) {
        bool is_near = false;
        for (int k = 0; k < lettered->count; k++)
            is_near |= fabs(depths.at[i] - lettered->at[k]) <= f->letter_reach;
        priors.at[i] += LETTERED * is_near;
    }
    kk_region_kind *local = kk_local_section(f->pool, &f->faces);
    for (int i = 0; i < depths.count; i++) offer_plane(f, depths.at[i], priors.at[i], local);
}

static kk_real_list lettered_depths(finder *f, const kk_survey *survey) {
    const kk_trace *trace = kk_survey_trace(survey, survey->figures.at[f->view->figure].letter);
    kk_real_list depths = {0};
    for (int i = 0; trace && i < f->views->drawn.count; i++) {
        const kk_view *other = &f->views->drawn.at[i];
        if (other->axis == f->view->axis ||
            !kk_trace_crosses(trace, survey->figures.at[other->figure].box))
            continue;
        kk_stroke line = kk_view_from_sheet(
            f->pool, f->views, other, &(kk_stroke){.from = trace->ends[0], .to = trace->ends[1]});
        f->letter_reach = trace->reach / kk_length2(other->to_sheet.x);
        for (int end = 0; end < 2; end++)
            KK_PUSH(f->pool, depths,
                    kk_along(end ? line.to : line.from,
                             kk_view_coordinate(other->axis, f->view->axis)));
    }
    return depths;
}

/* Sections show no hidden lines, so hatching over those is only shading, unless it has a caption.
 */
static bool is_shading(const finder *f) {
    for (int i = 0; i < f->view->strokes.count; i++) {
        const kk_stroke *line = &f->view->strokes.at[i];
        if (line->linetype == KK_HIDDEN &&
            f->faces.shows[kk_region_at(&f->faces.regions, kk_stroke_point(line, 0.5))] ==
                KK_HATCHED)
            return true;
    }
    return false;
}

/* Lines that only bound the cut are no edges of the part. */
static void set_cut(finder *f, kk_view *view, const kk_cut *cut) {
    kk_cut *kept = KK_COPY(f->pool, kk_cut, cut, 1);
    kk_rect box = kk_rect_of_strokes(&view->strokes);
    kk_find_ribs(f->views, view, &f->faces, kept);
    int count = 0;
    for (int i = 0; i < view->strokes.count; i++) {
        kk_stroke line = view->strokes.at[i];
        bool is_break = cut->kind == KK_LOCAL && line.shape != KK_LINE &&
                        kk_zone_along(kept, &line, 0.5).is_silent;
        if (is_break) KK_PUSH(f->pool, view->optional, line);
        if (!is_break) view->strokes.at[count++] = line;
    }
    view->strokes.count = count;
    for (int i = 0; i + 1 < cut->bands.count; i++) {
        kk_set_along(&box.low, cut->coordinate, cut->bands.at[i].end);
        kk_set_along(&box.high, cut->coordinate, cut->bands.at[i].end);
        KK_PUSH(f->pool, view->bounds, kk_stroke_line(box.low, box.high, KK_VISIBLE));
    }
    view->cut = kept;
}

static int find_cut(kk_pool *pool, kk_views *views, kk_view *view, const kk_survey *survey,
                    int wanted) {
    finder f = {pool, views, view, kk_cut_faces_of(pool, view, views->tolerance),
                .reach = kk_max(4 * views->tolerance, 5e-4 * kk_length3(views->high))};
    if (f.faces.hatched.low.x > f.faces.hatched.high.x ||
        (!survey->figures.at[view->figure].letter && is_shading(&f)))
        return 1;
    for (int c = 0; c < 2; c++) find_corners(&f, c);
    for (int i = 0; i < views->drawn.count; i++)
        if (views->drawn.at[i].axis != view->axis && !views->drawn.at[i].is_removed)
            add_witness(&f, &views->drawn.at[i]);
    kk_real_list lettered = lettered_depths(&f, survey);
    offer_planes(&f, &lettered);
    if (f.choices.count == 0) return 1;
    kk_keyed *order = KK_NEW(pool, kk_keyed, f.choices.count);
    for (int i = 0; i < f.choices.count; i++) order[i] = (kk_keyed){-f.choices.at[i].score, i};
    kk_sort_keyed(order, f.choices.count);
    int count = 1;
    while (count < f.choices.count && count < MOST_CHOICES &&
           order[count].key < order[0].key + MARGIN)
        count++;
    set_cut(&f, view, &f.choices.at[order[wanted < count ? wanted : count - 1].item].cut);
    return count;
}

int kk_views_find_cuts(kk_pool *pool, kk_views *views, const kk_survey *survey, int wanted) {
    int most = 1;
    for (int i = 0; i < views->drawn.count; i++)
        if (kk_figure_is_cut(&survey->figures.at[views->drawn.at[i].figure]))
            most = (int)kk_max(most, find_cut(pool, views, &views->drawn.at[i], survey, wanted));
    return most;
}
