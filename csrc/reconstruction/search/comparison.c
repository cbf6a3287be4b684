#include "search/comparison.h"

#include "base/random.h"
#include "base/sort.h"
#include "search/rays.h"
#include "solid/span_view.h"

/* From `depth` on, away from the eye, the ray is stopped if `blocked` holds. */
typedef struct {
    double depth;
    int filled, blocked;
} obstacle;

typedef KK_LIST(obstacle) ray;

enum { REQUIRED, OMITTED, ALLOWED, SHOWN, SEEN, UNSEEN, ROLES };

/* A run of the projection of one or more bones. OMITTED is a line that the view would have if it
 * drew hidden ones. SHOWN is required and visible; SEEN and UNSEEN are
 * allowed, and visible or hidden. */
typedef struct {
    kk_stroke line;
    kk_run run;
    int curve;
    kk_vec2 sample;
    kk_zone zone;
    kk_int_list causes[ROLES];
    int is[ROLES];
    bool has_rays, is_near_outline;
    ray rays[2];
} mark;

struct kk_comparison {
    kk_problem *problem;
    kk_pool *pool;
    kk_gates *gates;
    const kk_view *drawn;
    const kk_costs *costs;
    kk_tracing *tracing; /* of its strokes, and after those the lines that need not be edges */
    int view, eye;
    KK_LIST(mark) marks;
    kk_overlay overlay;
    kk_map footprints;       /* a projection's number */
    kk_int_list first_marks; /* by that number, and one more */
    kk_rays rays;
    kk_crossings crossings;
};

kk_comparison *kk_comparison_new(kk_problem *problem, const kk_view *view, const kk_costs *costs) {
    kk_comparison *c = KK_NEW(problem->pool, kk_comparison, 1);
    *c = (kk_comparison){.problem = problem,
                         .pool = problem->pool,
                         .gates = &problem->gates,
                         .drawn = view,
                         .costs = costs,
                         .tracing = KK_NEW(problem->pool, kk_tracing, 1),
                         .rays = kk_rays_new(problem->pool, problem->space, view->axis, view->eye),
                         .view = view->axis,
                         .eye = view->eye};
    *c->tracing =
        kk_tracing_of_view(c->pool, view, problem->evidence->views, problem->evidence->tolerance);
    c->tracing->cuts_at_crossings = true;
    KK_PUSH(c->pool, c->first_marks, 0);
    return c;
}

static uint64_t mix_in(const kk_comparison *c, uint64_t key, double length) {
    return kk_mix(key + (uint64_t)(int64_t)floor(length / c->tracing->exact + 0.37));
}

/* Beside a visible line, a look may pass on its far side and see what is in fact hidden. */
static bool is_near_visible(const kk_comparison *c, kk_vec2 point) {
    const kk_tracing *t = c->tracing;
    for (int i = 0; i < t->near.count; i++) {
        const kk_stroke *stroke = &t->index.strokes[t->near.at[i]];
        if (stroke->linetype == KK_VISIBLE &&
            kk_stroke_distance(stroke, point) <= 2 * kk_tracing_reach(t, stroke, stroke))
            return true;
    }
    return false;
}

static int footprint_of(kk_comparison *c, const kk_stroke *line, int curve) {
    kk_vec2 middle = kk_stroke_point(line, 0.5);
    kk_rect ends = kk_rect_between(line->from, line->to);
    double numbers[] = {middle.x, middle.y, ends.low.x, ends.low.y, ends.high.x, ends.high.y};
    kk_vec2 chord = kk_sub2(line->to, line->from);
    uint64_t key = chord.x * chord.y > c->tracing->exact * kk_length2(chord);
    for (int i = 0; i < KK_COUNT(numbers); i++) key = mix_in(c, key, numbers[i]);
    int number = kk_map_get(&c->footprints, key);
    if (number >= 0) return number;
    number = c->first_marks.count - 1;
    kk_map_put(c->pool, &c->footprints, key, number);
    c->overlay.runs.count = 0;
    kk_lay_over(c->tracing, line, &c->overlay);
    for (int i = 0; i < c->overlay.runs.count; i++) {
        kk_run run = c->overlay.runs.at[i];
        mark made = {
            .line = kk_stroke_part(c->pool, line, run.from, run.to), .run = run, .curve = curve};
        made.sample = kk_stroke_point(&made.line, KK_OFF_CENTRE);
        made.zone = kk_zone_along(c->drawn->cut, &made.line, KK_OFF_CENTRE);
        made.is_near_outline = run.count > 0 && is_near_visible(c, made.sample);
        KK_PUSH(c->pool, c->marks, made);
    }
    KK_PUSH(c->pool, c->first_marks, c->marks.count);
    return number;
}

/* The parameter at which the span is seen at the mark's sample. */
static double parameter_at(kk_comparison *c, const kk_span *span, const mark *m) {
    kk_surface across = kk_plane(kk_view_lift(c->view, m->sample, 0),
                                 kk_view_lift(c->view, kk_sub2(m->line.to, m->line.from), 0));
    c->crossings.count = 0;
    kk_span_cross(c->pool, span, &across, c->problem->space->tolerance / 4, &c->crossings);
    return c->crossings.count ? c->crossings.at[0].t : (span->start + span->end) / 2;
}

/* The obstacles on a ray. Their gates are made only as deep as some edge asks for. */
static ray cast(kk_comparison *c, kk_vec3 point, kk_zone zone) {
    ray made = {0};
    int last = KK_FALSE;
    kk_rays_cast(&c->rays, point);
    KK_RESERVE(c->pool, made, c->rays.stretches.count);
    for (int i = 0; i < c->rays.stretches.count; i++) {
        const kk_stretch *stretch = &c->rays.stretches.at[i];
        int filled = kk_cell_filled(c->problem, stretch->cell);
        if (zone.is_cut && (stretch->middle - zone.depth) * c->eye > 0) continue;
        if (filled < 0 || filled == last || filled == KK_FALSE) continue;
        last = filled;
        KK_PUSH(c->pool, made, (obstacle){stretch->entry, filled, -1});
    }
    return made;
}

static int is_blocked(kk_comparison *c, const ray *r, double depth) {
    int blocked = KK_FALSE;
    for (int i = 0; i < r->count && (r->at[i].depth - depth) * c->eye > 0; i++) {
        if (r->at[i].blocked < 0) r->at[i].blocked = kk_either(c->gates, blocked, r->at[i].filled);
        blocked = r->at[i].blocked;
    }
    return blocked;
}

static int is_hidden(kk_comparison *c, mark *m, const kk_span *span, const kk_fan *fan) {
    const kk_space *space = c->problem->space;
    double t = parameter_at(c, span, m);
    kk_vec3 point = kk_curve_point(&span->curve, t);
    if (!m->has_rays) {
        kk_vec3 offset =
            kk_sight_offset(space->tolerance, kk_curve_tangent(&span->curve, t), c->view);
        m->rays[0] = cast(c, kk_add3(point, offset), m->zone);
        m->rays[1] = cast(c, kk_sub3(point, offset), m->zone);
        m->has_rays = true;
    }
    double depth = point.at[c->view] +
                   c->eye * kk_sight_margin(space->tolerance, fan->normal, fan->count, c->view);
    int blocked = is_blocked(c, &m->rays[0], depth);
    return blocked == KK_FALSE ? blocked
                               : kk_both(c->gates, blocked, is_blocked(c, &m->rays[1], depth));
}

static void add_cause(kk_comparison *c, mark *m, int role, int literal) {
    if (literal != KK_FALSE) KK_PUSH(c->pool, m->causes[role], literal);
}

static bool follows(const kk_comparison *c, const mark *m, kk_linetype linetype) {
    for (int i = 0; i < m->run.count; i++)
        if (c->tracing->index.strokes[c->overlay.followed.at[m->run.first + i]].linetype ==
            linetype)
            return true;
    return false;
}

void kk_compare_bone(kk_comparison *c, const kk_bone *bone, const kk_fan *fan,
                     const kk_bone_state *state) {
    if (!c->drawn->cut && state->allowed[c->view] == KK_FALSE) return;
    kk_span span = kk_bone_span(c->problem->skeleton, bone);
    kk_stroke line;
    if (!kk_span_project(c->pool, &span, c->view, c->problem->space->tolerance, &line)) return;
    int number = footprint_of(c, &line, bone->curve);
    for (int i = c->first_marks.at[number]; i < c->first_marks.at[number + 1]; i++) {
        mark *m = &c->marks.at[i];
        /* What a section cuts away counts too, or any shape would do there. */
        if (m->run.count == 0 && !c->drawn->draws_hidden && !c->drawn->is_removed)
            add_cause(c, m, OMITTED, state->required[c->view]);
        if (m->zone.is_silent) continue;
        kk_bone_state here =
            m->zone.is_cut ? kk_cut_state(c->problem, bone, fan, state, c->drawn, m->zone.depth)
                           : *state;
        int required = here.required[c->view], allowed = here.allowed[c->view];
        if (allowed == KK_FALSE ||
            (m->run.count == 0 && (required == KK_FALSE || c->drawn->is_removed)))
            continue;
        if (m->run.count == 0) {
            add_cause(c, m, REQUIRED,
                      c->drawn->draws_hidden
                          ? required
                          : kk_both(c->gates, required, kk_not(is_hidden(c, m, &span, fan))));
            if (c->costs->price) /* which may depend on the line type */
                add_cause(c, m, SHOWN,
                          kk_both(c->gates, required, kk_not(is_hidden(c, m, &span, fan))));
            continue;
        }
        int hidden = is_hidden(c, m, &span, fan);
        add_cause(c, m, ALLOWED, allowed);
        if (follows(c, m, KK_HIDDEN))
            add_cause(c, m, UNSEEN,
                      m->is_near_outline ? allowed : kk_both(c->gates, allowed, hidden));
        if (follows(c, m, KK_VISIBLE))
            add_cause(c, m, SEEN, kk_both(c->gates, allowed, kk_not(hidden)));
        if (!m->is_near_outline)
            add_cause(c, m, SHOWN, kk_both(c->gates, required, kk_not(hidden)));
    }
}

/* Undrawn marks share a key if one stroke could fill them all: they lie on one line or circle with
 * no drawn stroke between them. */
static uint64_t gap_key(const kk_comparison *c, const mark *m) {
    const kk_stroke *line = &m->line;
    if (line->shape != KK_LINE && line->shape != KK_ARC) return kk_mix((uint64_t)m->curve);
    kk_vec2 along = kk_unit2(kk_sub2(line->to, line->from));
    if (along.x + 0.618 * along.y < 0) along = kk_scale2(along, -1);
    int before = 0, count = 0;
    for (int i = 0; i < c->tracing->index.count; i++) {
        const kk_stroke *other = &c->tracing->index.strokes[i];
        if (other->shape != line->shape) continue;
        kk_vec2 from = kk_sub2(other->from, m->sample), to = kk_sub2(other->to, m->sample);
        double apart =
            line->shape == KK_LINE
                ? fabs(kk_cross2(along, from)) + fabs(kk_cross2(along, to))
                : fabs(other->radius - line->radius) + kk_distance2(other->centre, line->centre);
        if (apart > 2 * c->tracing->exact) continue;
        count++;
        before += line->shape == KK_LINE ? kk_dot2(along, from) + kk_dot2(along, to) < 0
                                         : kk_angle_wrap(other->start + other->sweep / 2) <
                                               kk_angle_wrap(line->start + line->sweep / 2);
    }
    kk_work(c->pool->ctx, 5 * (int64_t)c->tracing->index.count);
    if (line->shape == KK_ARC)
        return mix_in(
            c, mix_in(c, mix_in(c, before == count ? 0 : before, line->radius), line->centre.x),
            line->centre.y);
    uint64_t direction = kk_mix((uint64_t)(int64_t)floor(atan2(along.y, along.x) * 1e3 + 0.37));
    return mix_in(c, direction + (uint64_t)before, kk_cross2(along, m->sample) / 8);
}

static void charge(kk_comparison *c, kk_penalties *list, int literal, double cost) {
    if (literal != KK_FALSE) KK_PUSH(c->pool, *list, (kk_penalty){literal, cost});
}

static double price(const kk_comparison *c, const char *name, double usual,
                    const kk_stroke *stroke) {
    return c->costs->price ? c->costs->price(c->costs->data, name, c->drawn, stroke) : usual;
}

typedef KK_LIST(kk_int_list) gap_list;

/* For each gap, the marks in it on which a line of this role can run. */
static gap_list gaps_for(kk_comparison *c, int role) {
    gap_list gaps = {0};
    kk_map gap_of = {0};
    for (int i = 0; i < c->marks.count; i++) {
        const mark *m = &c->marks.at[i];
        if (m->is[role] == KK_FALSE) continue;
        uint64_t key = gap_key(c, m);
        if (kk_map_get(&gap_of, key) < 0) {
            kk_map_put(c->pool, &gap_of, key, gaps.count);
            KK_PUSH(c->pool, gaps, (kk_int_list){0});
        }
        kk_int_list *gap = &gaps.at[kk_map_get(&gap_of, key)];
        KK_PUSH(c->pool, *gap, i);
    }
    return gaps;
}

/* A gap costs as much as the dearest line that is missing from it. So each step from one cost down
 * to the next is due if any line above that step is missing. */
static void charge_gap(kk_comparison *c, const kk_int_list *gap) {
    kk_keyed *lines = KK_NEW(c->pool, kk_keyed, 2 * (size_t)gap->count); /* a literal, by -cost */
    int count = 0;
    for (int i = 0; i < gap->count; i++) {
        const mark *m = &c->marks.at[gap->at[i]];
        int missing[] = {[KK_VISIBLE] = m->is[SHOWN],
                         [KK_HIDDEN] = kk_both(c->gates, m->is[REQUIRED], kk_not(m->is[SHOWN]))};
        kk_stroke line = m->line;
        for (line.linetype = KK_VISIBLE; line.linetype <= KK_HIDDEN; line.linetype++)
            if (missing[line.linetype] != KK_FALSE)
                lines[count++] = (kk_keyed){-price(c, "missing", c->costs->missing, &line),
                                            missing[line.linetype]};
    }
    kk_sort_keyed(lines, count);
    kk_int_list above = {0};
    for (int i = 0; i < count; i++) {
        double step = (i + 1 < count ? lines[i + 1].key : 0) - lines[i].key;
        KK_PUSH(c->pool, above, lines[i].item);
        if (step <= 0) continue;
        above.at[0] = kk_any(c->gates, above.at, above.count);
        above.count = 1;
        charge(c, &c->problem->penalties, above.at[0], step);
    }
}

static void charge_gaps(kk_comparison *c) {
    gap_list missing = gaps_for(c, REQUIRED), omitted = gaps_for(c, OMITTED);
    for (int i = 0; i < missing.count; i++) charge_gap(c, &missing.at[i]);
    for (int i = 0; i < omitted.count; i++) {
        kk_int_list *gap = &omitted.at[i];
        for (int k = 0; k < gap->count; k++) gap->at[k] = c->marks.at[gap->at[k]].is[OMITTED];
        KK_PUSH(c->pool, c->problem->unseen, kk_any(c->gates, gap->at, gap->count));
    }
    for (int i = 0; i < c->marks.count; i++)
        charge(c, &c->problem->misfits, c->marks.at[i].is[REQUIRED],
               kk_stroke_length(&c->marks.at[i].line));
}

typedef struct {
    kk_int_list absent, mistyped, edges, typed;
    kk_real_list cuts;
    bool has_bare_part; /* that no bone covers */
} verdict;

static void judge_part(kk_comparison *c, const kk_stroke *stroke, const kk_int_list *marks,
                       kk_vec2 point, double length, verdict *v) {
    v->edges.count = v->typed.count = 0;
    for (int i = 0; i < marks->count; i++) {
        const mark *m = &c->marks.at[marks->at[i]];
        if (kk_stroke_distance(&m->line, point) > kk_tracing_reach(c->tracing, stroke, &m->line))
            continue;
        KK_PUSH(c->pool, v->edges, m->is[ALLOWED]);
        KK_PUSH(c->pool, v->typed, m->is[stroke->linetype == KK_VISIBLE ? SEEN : UNSEEN]);
    }
    kk_work(c->pool->ctx, 20 * (int64_t)marks->count);
    if (v->edges.count == 0) {
        v->has_bare_part |= length > c->tracing->loose;
        return;
    }
    int present = kk_any(c->gates, v->edges.at, v->edges.count);
    int mistyped =
        kk_both(c->gates, present, kk_not(kk_any(c->gates, v->typed.at, v->typed.count)));
    KK_PUSH(c->pool, v->absent, kk_not(present));
    KK_PUSH(c->pool, v->mistyped, mistyped);
    charge(c, &c->problem->misfits, kk_not(present), length);
}

static void judge_stroke(kk_comparison *c, const kk_stroke *stroke, const kk_int_list *marks,
                         verdict *v) {
    v->absent.count = v->mistyped.count = v->cuts.count = 0;
    v->has_bare_part = false;
    for (int i = 0; i < marks->count; i++) {
        const mark *m = &c->marks.at[marks->at[i]];
        KK_PUSH(c->pool, v->cuts, kk_stroke_nearest(stroke, m->line.from));
        KK_PUSH(c->pool, v->cuts, kk_stroke_nearest(stroke, m->line.to));
        if (stroke->linetype == KK_HIDDEN &&
            kk_tracing_reach(c->tracing, stroke, &m->line) == c->tracing->exact)
            KK_PUSH(c->pool, v->mistyped, m->is[SHOWN]);
    }
    KK_PUSH(c->pool, v->cuts, 1);
    kk_sort_reals(v->cuts.at, v->cuts.count);
    double length = kk_stroke_length(stroke), from = 0;
    for (int i = 0; i < v->cuts.count; i++) {
        double to = v->cuts.at[i], part = (to - from) * length;
        if (part > 2 * c->tracing->exact &&
            !kk_zone_along(c->drawn->cut, stroke, (from + to) / 2).is_silent)
            judge_part(c, stroke, marks, kk_stroke_point(stroke, (from + to) / 2), part, v);
        from = to;
    }
}

static double cost_as_extra(const kk_comparison *c, const kk_stroke *drawn) {
    kk_evidence *evidence = c->problem->evidence;
    int stroke = kk_evidence_stroke(evidence, c->view, drawn);
    bool is_disowned = stroke >= 0 && evidence->disowned[c->view][stroke];
    /* More than the four outlines that a hole would add. */
    if (stroke >= 0 && !is_disowned && kk_is_centre_marked(evidence, c->view, stroke))
        return price(c, "extra", c->costs->extra, drawn) + 4 * c->costs->missing;
    if (is_disowned || (stroke >= 0 && evidence->stray[c->view][stroke]))
        return price(c, "stray", c->costs->stray, drawn);
    return price(c, "extra", c->costs->extra, drawn);
}

void kk_charge_faults(kk_comparison *c) {
    const kk_costs *costs = c->costs;
    const kk_index *drawn = &c->tracing->index;
    kk_int_list *marks_on = KK_NEW(c->pool, kk_int_list, drawn->count);
    for (int i = 0; i < c->marks.count; i++) {
        mark *m = &c->marks.at[i];
        for (int role = 0; role < ROLES; role++)
            m->is[role] = kk_any(c->gates, m->causes[role].at, m->causes[role].count);
        for (int k = 0; k < m->run.count; k++)
            KK_PUSH(c->pool, marks_on[c->overlay.followed.at[m->run.first + k]], i);
    }
    charge_gaps(c);
    verdict v = {0};
    kk_penalties *penalties = &c->problem->penalties;
    for (int i = 0; i < c->drawn->strokes.count; i++) {
        double cost = cost_as_extra(c, &drawn->strokes[i]);
        judge_stroke(c, &drawn->strokes[i], &marks_on[i], &v);
        if (v.has_bare_part) charge(c, penalties, KK_TRUE, cost);
        /* What can be explained of such a stroke still should be, at a lower price. */
        charge(c, penalties, kk_any(c->gates, v.absent.at, v.absent.count),
               v.has_bare_part ? kk_min(cost, costs->stray) / 2 : cost);
        charge(c, penalties, kk_any(c->gates, v.mistyped.at, v.mistyped.count),
               price(c, "linetype", costs->linetype, &drawn->strokes[i]));
    }
}
