/* Cones whose axes lean in every view. An outline is a plane, seen edge on, that holds the apex and
 * makes the cone's half angle with the axis. So one outline places a cone on a known axis, and two
 * in each of two views place the axis too. */
#include "base/sort.h"
#include "primitives/inquiry.h"

/* Half angles, as sines, beyond which a cone cannot be told from a cylinder or a plane. */
static const double LEAST_SINE = 0.01, MOST_SINE = 0.99;

/* Two lines that may be the outlines of one cone. */
typedef struct {
    int view;
    kk_vec2 apex, along;
    double sine; /* of half the opening */
    double key;  /* the apex's place on the axis that it shares with another view */
} wedge;

typedef KK_LIST(wedge) wedges;

/* How a generator that is an outline moves with each unit of height. False if the view looks into
 * the cone, and so has none. */
static bool outline_step(const kk_surface *cone, int view, int side, kk_vec3 *step) {
    kk_shadow axis = kk_shadow_of(cone, view);
    double sine = fabs(cone->slope) / hypot(1, cone->slope) / axis.scale;
    if (sine >= 1) return false;
    kk_vec2 seen = kk_turned(axis.along, kk_v2(sqrt(1 - sine * sine), side * sine));
    kk_vec3 way = kk_flattened(cone->axis, kk_view_lift(view, kk_perp2(seen), 0));
    *step = kk_scale3(way, 1 / kk_dot3(way, cone->axis));
    return true;
}

/* The wide end of an outline is on an edge, which every view with hidden lines shows. */
static bool is_on_edge(kk_seeker *f, kk_vec3 point) {
    for (int view = 0; view < 3; view++)
        if (f->has_hidden[view] && !kk_is_inked(f, view, kk_view_project(view, point), f->loose))
            return false;
    return true;
}

/* Adds a clue for each outline, and widens `heights` to the drawn ones. Gives their number. */
static int seek_outlines(kk_inquiry *q, const kk_surface *cone, kk_finding *finding,
                         kk_vec2 *heights) {
    kk_seeker *f = q->seeker;
    kk_vec2 whole = kk_surface_heights(cone, f->box);
    int drawn = 0;
    for (int i = 0; i < 6; i++) {
        int view = i / 2;
        kk_vec3 step;
        if (!outline_step(cone, view, i % 2 ? 1 : -1, &step)) continue;
        kk_vec2 apex = kk_view_project(view, cone->origin), seen = kk_view_project(view, step);
        kk_vec2 tip = kk_step2(apex, seen, cone->slope > 0 ? whole.y : whole.x);
        kk_vec2 ends = {INFINITY, -INFINITY};
        kk_stroke line = kk_stroke_line(apex, tip, KK_VISIBLE);
        kk_lines_along(f, view, &line);
        for (int k = 0; k < f->near.count; k++) {
            line = *kk_inquiry_stroke(q, view, f->near.at[k]);
            kk_vec2 run = kk_range_along(&line, apex, kk_scale2(seen, 1 / kk_dot2(seen, seen)));
            ends = kk_v2(kk_min(ends.x, run.x), kk_max(ends.y, run.y));
        }
        bool is_drawn =
            ends.x < ends.y &&
            is_on_edge(f, kk_step3(cone->origin, step, cone->slope > 0 ? ends.y : ends.x));
        if (is_drawn) *heights = kk_v2(kk_min(heights->x, ends.x), kk_max(heights->y, ends.y));
        drawn += is_drawn;
        kk_add_clue(f, finding, (kk_clue){"outline", view, line, is_drawn, NULL});
    }
    return drawn;
}

/* Short outlines give slightly different cones. The one that meets the most lines stands. */
static bool is_best(kk_seeker *f, const kk_surface *cone, kk_vec2 heights, int outlines) {
    kk_vec3 on = kk_add3(cone->origin,
                         kk_surface_vector(cone, kk_v3(cone->slope * heights.x, 0, heights.x)));
    kk_vec3 far = kk_add3(cone->origin,
                          kk_surface_vector(cone, kk_v3(-cone->slope * heights.y, 0, heights.y)));
    for (int i = 0; i < f->found.count; i++) {
        const kk_finding *rival = &f->found.at[i];
        const kk_surface *s = &rival->patches.at[0].surface;
        if (s->kind != KK_CONE || !kk_is_skew(s->axis) ||
            fabs(kk_surface_distance(s, on)) > f->loose ||
            fabs(kk_surface_distance(s, far)) > f->loose)
            continue;
        for (int k = 0; k < rival->clues.count; k++)
            outlines -= rival->clues.at[k].found && rival->clues.at[k].stroke.shape == KK_LINE;
        if (outlines > 0) f->found.at[i] = f->found.at[--f->found.count];
        return outlines > 0;
    }
    return true;
}

/* `axis` points from the apex into the cone. */
static void try_cone(kk_inquiry *q, kk_vec3 apex, kk_vec3 axis, double sine) {
    kk_seeker *f = q->seeker;
    if (!(sine > LEAST_SINE && sine < MOST_SINE)) return;
    kk_surface s = kk_surface_framed((kk_surface){
        .kind = KK_CONE, .origin = apex, .axis = axis, .slope = sine / sqrt(1 - sine * sine)});
    kk_finding outlined = {0};
    kk_vec2 heights = {INFINITY, -INFINITY};
    int outlines = kk_is_skew(s.axis) ? seek_outlines(q, &s, &outlined, &heights) : 0;
    if (outlines < 2 || 2 * outlines <= outlined.clues.count) return;
    double widest = kk_max(s.slope * heights.x, s.slope * heights.y);
    kk_finding finding = kk_start_finding(q, "inclined_cone", s, widest, heights);
    finding.clues = outlined.clues;
    /* A rim that is cut aslant runs on past the outlines. */
    kk_vec2 room = kk_add2(heights, kk_v2(-widest, widest));
    kk_vec2 reach = {kk_max(0, s.slope * room.x), kk_max(0, s.slope * room.y)};
    if (!kk_seek_rims(q, &finding, reach, room) || !is_best(f, &s, heights, outlines)) return;
    /* A rim on a level face is a line in two views, so all the outlines make up for it. */
    int kept = 0;
    for (int i = 0; i < finding.clues.count; i++)
        if (finding.clues.at[i].found || outlines < outlined.clues.count)
            finding.clues.at[kept++] = finding.clues.at[i];
    finding.clues.count = kept;
    finding.patches.at[0].box = kk_box_common(kk_surface_box(&s, room), f->box);
    kk_add_finding(f, &finding);
}

void kk_try_cones_about(kk_inquiry *q, const kk_surface *about) {
    for (int view = 0; view < 3; view++) {
        for (int i = 0; i < q->slants[view].count; i++) {
            const kk_stroke *line = kk_inquiry_stroke(q, view, q->slants[view].at[i]);
            kk_vec2 run = kk_unit2(kk_sub2(line->to, line->from));
            kk_vec3 normal = kk_view_lift(view, kk_perp2(run), 0);
            kk_vec3 middle = kk_view_lift(view, kk_stroke_point(line, 0.5), 0);
            double sine = kk_dot3(normal, about->axis);
            if (fabs(sine) <= LEAST_SINE) continue;
            kk_vec3 apex = kk_step3(about->origin, about->axis,
                                    kk_dot3(kk_sub3(middle, about->origin), normal) / sine);
            double way = kk_dot2(kk_view_project(view, kk_sub3(middle, apex)),
                                 kk_view_project(view, about->axis));
            try_cone(q, apex, kk_scale3(about->axis, way < 0 ? -1 : 1), fabs(sine));
        }
    }
}

/* One of its lines may be level by chance. */
static void find_wedges(kk_inquiry *q, int view, wedges *all) {
    const kk_strokes *strokes = &q->seeker->views->view[view].strokes;
    kk_strokes lines = {0};
    for (int i = 0; i < strokes->count; i++)
        if (strokes->at[i].shape == KK_LINE) KK_PUSH(q->seeker->pool, lines, strokes->at[i]);
    for (int i = 0; i < q->slants[view].count; i++) {
        const kk_stroke *a = kk_inquiry_stroke(q, view, q->slants[view].at[i]);
        kk_work(q->seeker->pool->ctx, 20 * (int64_t)lines.count);
        for (int k = 0; k < lines.count; k++) {
            kk_stroke axis;
            if (!kk_bisector(q->seeker, a, &lines.at[k], &axis)) continue;
            kk_vec2 along = kk_sub2(axis.to, axis.from);
            double sine = fabs(kk_cross2(along, kk_unit2(kk_sub2(a->to, a->from))));
            KK_PUSH(q->seeker->pool, *all, (wedge){view, axis.from, along, sine, 0});
        }
    }
}

static void try_two_wedges(kk_inquiry *q, const wedge *a, const wedge *b) {
    int shared = 3 - a->view - b->view;
    kk_vec3 apex = kk_view_lift(a->view, a->apex, 0), other = kk_view_lift(b->view, b->apex, 0);
    kk_vec3 axis = kk_view_lift(a->view, a->along, 0), way = kk_view_lift(b->view, b->along, 0);
    if (axis.at[shared] * way.at[shared] <= 0) return;
    apex.at[a->view] = other.at[a->view];
    axis.at[a->view] = way.at[a->view] * axis.at[shared] / way.at[shared];
    axis = kk_unit3(axis);
    double sine = a->sine * kk_length2(kk_view_project(a->view, axis));
    if (fabs(sine - b->sine * kk_length2(kk_view_project(b->view, axis))) < KK_RATIO_SLACK)
        try_cone(q, apex, axis, sine);
}

static int compare_wedges(const void *first, const void *second) {
    const wedge *a = first, *b = second;
    return (a->key > b->key) - (a->key < b->key);
}

static void sort_along(wedges *all, int axis) {
    for (int i = 0; i < all->count; i++)
        all->at[i].key = kk_view_lift(all->at[i].view, all->at[i].apex, 0).at[axis];
    kk_sort(all->at, all->count, sizeof(wedge), compare_wedges);
}

void kk_try_cones(kk_inquiry *q) {
    wedges all[3] = {{0}};
    double loose = q->seeker->loose;
    if ((q->slants[0].count > 0) + (q->slants[1].count > 0) + (q->slants[2].count > 0) < 2) return;
    for (int view = 0; view < 3; view++) find_wedges(q, view, &all[view]);
    for (int shared = 0; shared < 3; shared++) {
        wedges *a = &all[(shared + 1) % 3], *b = &all[(shared + 2) % 3];
        sort_along(a, shared);
        sort_along(b, shared);
        for (int i = 0, first = 0; i < a->count; i++) {
            while (first < b->count && b->at[first].key < a->at[i].key - loose) first++;
            for (int k = first; k < b->count && b->at[k].key <= a->at[i].key + loose; k++) {
                try_two_wedges(q, &a->at[i], &b->at[k]);
                kk_work(q->seeker->pool->ctx, 50);
            }
        }
    }
}
