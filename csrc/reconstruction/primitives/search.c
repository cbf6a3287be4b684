#include "primitives/search.h"

#include <string.h>

enum { FEW_SEEDS = 16 }; /* are sooner tried than looked up */

typedef struct {
    int formula;
    double value;
} equation;

/* What the steps so far have shown. */
typedef struct {
    kk_placement placement;
    uint32_t known;
    int open_count;
    equation open[KK_MAX_SEED_STEPS * KK_MAX_SLOTS]; /* not yet solved or checked */
} progress;

typedef struct {
    const kk_formulas *formulas;
    const kk_ink *inks;
    const kk_seed *seed;
    uint32_t all_unknowns;
    void (*found)(const kk_placement *, void *);
    void *data;
    double last_work;
    double *steps; /* spent so far */
} search;

static uint32_t unknowns_in(const search *s, const progress *p, int formula) {
    return s->formulas->nodes.at[formula].unknowns & ~p->known;
}

/* Stray lines can pair up in more ways than could ever be tried. */
static void spend(const search *s, int steps) {
    kk_context *ctx = s->inks->pool->ctx;
    kk_work(ctx, steps);
    *s->steps += steps;
    if (*s->steps > ctx->limits[KK_LIMIT_STEPS])
        kk_check_limit(ctx, KK_LIMIT_STEPS, *s->steps,
                       "steps in the search for one kind of primitive");
}

static int lowest_bit(uint32_t bits) {
    int bit = 0;
    while (bit < 31 && !(bits >> bit & 1)) bit++;
    return bit;
}

/* An equation that is linear in x and y, as x * result.x + y * result.y = result.z. For one
 * unknown, pass it twice. Probing a drawing's size away keeps the rounding small at any scale. */
static kk_vec3 linear_form(const search *s, progress *p, equation e, int x, int y) {
    double *unknowns = p->placement.unknowns;
    double probe = ldexp(1, ilogb(s->inks->tolerance) + 14);
    unknowns[x] = unknowns[y] = 0;
    double base = kk_formula_value(s->formulas, e.formula, unknowns);
    unknowns[x] = probe;
    double along_x = kk_formula_value(s->formulas, e.formula, unknowns) - base, along_y = 0;
    if (y != x) {
        unknowns[x] = 0;
        unknowns[y] = probe;
        along_y = kk_formula_value(s->formulas, e.formula, unknowns) - base;
    }
    return kk_v3(along_x / probe, along_y / probe, e.value - base);
}

static bool is_linear(const search *s, const progress *p, equation e) {
    return !(s->formulas->nodes.at[e.formula].nonlinear & ~p->known);
}

static bool solve_one(const search *s, progress *p, equation e) {
    uint32_t unknowns = unknowns_in(s, p, e.formula);
    if (!unknowns || unknowns & (unknowns - 1) || !is_linear(s, p, e)) return false;
    int x = lowest_bit(unknowns);
    kk_vec3 form = linear_form(s, p, e, x, x);
    if (!(fabs(form.x) > 1e-9)) return false;
    p->placement.unknowns[x] = form.z / form.x;
    p->known |= unknowns;
    return true;
}

static bool solve_two(const search *s, progress *p, equation e, equation f) {
    uint32_t unknowns = unknowns_in(s, p, e.formula), second = unknowns & (unknowns - 1);
    if (!second || second & (second - 1) || unknowns != unknowns_in(s, p, f.formula) ||
        e.formula == f.formula || !is_linear(s, p, e) || !is_linear(s, p, f))
        return false;
    int x = lowest_bit(unknowns), y = lowest_bit(second);
    kk_vec3 cross = kk_cross3(linear_form(s, p, e, x, y), linear_form(s, p, f, x, y));
    if (!(fabs(cross.z) > 1e-9)) return false;
    p->placement.unknowns[x] = -cross.x / cross.z;
    p->placement.unknowns[y] = -cross.y / cross.z;
    p->known |= unknowns;
    return true;
}

static bool solve_some(const search *s, progress *p) {
    bool solved = false;
    for (int i = 0; i < p->open_count; i++) solved |= solve_one(s, p, p->open[i]);
    for (int i = 0; !solved && i < p->open_count; i++) {
        for (int j = 0; !solved && j < i; j++) solved = solve_two(s, p, p->open[i], p->open[j]);
    }
    return solved;
}

/* Checks and drops the equations that have no unknown left. */
static bool equations_hold(const search *s, progress *p) {
    int kept = 0;
    for (int i = 0; i < p->open_count; i++) {
        equation e = p->open[i];
        if (unknowns_in(s, p, e.formula)) {
            p->open[kept++] = e;
        } else if (!(fabs(kk_formula_value(s->formulas, e.formula, p->placement.unknowns) -
                          e.value) <= 2 * s->inks->tolerance)) {
            return false;
        }
    }
    p->open_count = kept;
    return true;
}

static bool conditions_hold(const search *s, const progress *p, uint32_t known_before) {
    const kk_template *template = p->placement.template;
    for (int i = 0; i < template->conditions.count; i++) {
        kk_condition_on condition = template->conditions.at[i];
        uint32_t unknowns = s->formulas->nodes.at[condition.difference].unknowns;
        if (unknowns & ~known_before && !(unknowns & ~p->known) &&
            !kk_formula_holds(s->formulas, condition, p->placement.unknowns, s->inks->tolerance))
            return false;
    }
    return true;
}

static bool settle(const search *s, progress *p) {
    while (solve_some(s, p)) {
        if (!equations_hold(s, p)) return false;
    }
    return equations_hold(s, p);
}

/* One step of a seed, with one feature chosen for it. */
typedef struct {
    int number;
    const kk_feature *feature;
    kk_pane pane;
    int slot_count;             /* those that give equations */
    double known[KK_MAX_SLOTS]; /* NaN where the slot has an unknown */
    int along;                  /* the coordinate that a line runs along, or -1 */
    bool placed;                /* its ends are known, so the drawn stroke need only cover it */
} step;

static step begin_step(const search *s, const progress *p, int number, const kk_feature *feature) {
    step t = {number,
              feature,
              kk_frame_pane(&p->placement.frame, feature->view),
              kk_figure_slots(feature->figure),
              {0},
              -1,
              false};
    const int *slot = feature->slot;
    uint32_t unknowns[KK_MAX_SLOTS] = {0};
    for (int i = 0; i < t.slot_count; i++) {
        unknowns[i] = unknowns_in(s, p, slot[i]);
        t.known[i] =
            unknowns[i] ? NAN : kk_formula_value(s->formulas, slot[i], p->placement.unknowns);
    }
    if (feature->figure == KK_AS_LINE) {
        t.along = slot[0] == slot[2] ? 1 : slot[1] == slot[3] ? 0 : -1;
        t.placed = t.along >= 0 && !(unknowns[t.along] | unknowns[t.along + 2]);
    } else {
        uint32_t track = 0;
        for (int i = 0; i < 3; i++)
            track |= unknowns[i] & ~s->formulas->nodes.at[slot[i]].nonlinear;
        t.placed = !((unknowns[3] | unknowns[4] | unknowns[5] | unknowns[6]) & ~track);
        if (t.placed) t.slot_count = 3;
    }
    return t;
}

/* The drawn stroke's values for the step's slots; a line is read in either direction. */
static void read_slots(const step *t, const kk_stroke *stroke, bool reversed, double *values) {
    int first_end = 0;
    if (stroke->shape == KK_ARC) {
        kk_vec2 centre = kk_pane_from_view(t->pane, stroke->centre);
        values[0] = centre.x;
        values[1] = centre.y;
        values[2] = stroke->radius;
        reversed = kk_pane_mirrors(t->pane);
        first_end = 3;
    }
    kk_vec2 from = kk_pane_from_view(t->pane, reversed ? stroke->to : stroke->from);
    kk_vec2 to = kk_pane_from_view(t->pane, reversed ? stroke->from : stroke->to);
    memcpy(values + first_end, (double[]){from.x, from.y, to.x, to.y}, 4 * sizeof(double));
}

static bool agrees_with_known(const step *t, double *values, double tolerance) {
    if (t->placed && t->along >= 0) {
        int a = t->along, b = a + 2;
        if (values[a] > kk_min(t->known[a], t->known[b]) + tolerance ||
            values[b] < kk_max(t->known[a], t->known[b]) - tolerance)
            return false;
        values[a] = t->known[a];
        values[b] = t->known[b];
    }
    for (int i = 0; i < t->slot_count; i++) {
        if (fabs(values[i] - t->known[i]) > tolerance) return false;
    }
    return true;
}

/* An arc is seeded by its circle, so its extent remains to be checked. */
static bool arc_is_drawn(const search *s, const progress *p, const step *t) {
    kk_exhibit expected;
    for (int i = 0; i < 3; i++) {
        if (unknowns_in(s, p, t->feature->slot[i])) return true;
    }
    return kk_placement_expect(&p->placement, t->feature, s->inks->tolerance, &expected) &&
           kk_ink_find(&s->inks[expected.view], &expected.stroke, t->feature->match) >= 0;
}

static void take_step(const search *s, const progress *p, int number);

static void try_stroke(const search *s, const progress *p, const step *t, kk_ink_run *run,
                       bool reversed) {
    const kk_ink *ink = &s->inks[t->pane.view];
    double values[KK_MAX_SLOTS] = {0};
    if (t->feature->loose && !kk_ink_is_loose(ink, run, !reversed)) return;
    read_slots(t, &run->stroke, reversed, values);
    if (!agrees_with_known(t, values, 2 * ink->tolerance)) return;

    spend(s, 100);
    progress next;
    memcpy(&next, p, offsetof(progress, open) + (size_t)p->open_count * sizeof(equation));
    for (int i = 0; i < t->slot_count; i++) {
        if (isnan(t->known[i]))
            next.open[next.open_count++] = (equation){t->feature->slot[i], values[i]};
    }
    if (!settle(s, &next) || !conditions_hold(s, &next, t->number ? p->known : 0)) return;
    if (run->course == KK_CIRCULAR && t->placed && !arc_is_drawn(s, &next, t)) return;
    take_step(s, &next, t->number + 1);
}

/* The drawn strokes that could be the step's, as a range of the view's seeds. */
static void seed_range(const kk_ink *ink, const step *t, int *first, int *end) {
    kk_vec2 point = kk_pane_to_view(t->pane, t->known[0], t->known[1]);
    kk_course course = KK_CIRCULAR;
    if (t->feature->figure == KK_AS_LINE) {
        if (t->along < 0) {
            *first = t->feature->loose ? 0 : kk_runs_from(&ink->seeds, KK_SLANTED, -INFINITY);
            *end = kk_runs_from(&ink->seeds, KK_CIRCULAR, -INFINITY);
            return;
        }
        course = (t->along == 1) != t->pane.transposed ? KK_UPRIGHT : KK_LEVEL;
    }
    double key = course == KK_LEVEL ? point.y : point.x, slack = 2 * ink->tolerance;
    *first = kk_runs_from(&ink->seeds, course, isnan(key) ? -INFINITY : key - slack);
    *end = kk_runs_from(&ink->seeds, course, isnan(key) ? INFINITY : key + slack);
}

/* The slanted seeds that have an end at a coordinate which the step knows, in order. False if it
 * knows none. */
static bool slanted_seeds(const kk_ink *ink, const step *t, kk_int_list *seeds) {
    for (int i = 0; i < 4 && t->feature->figure == KK_AS_LINE && t->along < 0 && !t->feature->loose;
         i++) {
        if (isnan(t->known[i])) continue;
        kk_vec2 point = kk_pane_to_view(t->pane, t->known[i & 2], t->known[i | 1]);
        int c = isnan(point.x);
        kk_ink_slanted_at(ink, c, kk_along(point, c), seeds);
        return true;
    }
    return false;
}

static bool has_any(const kk_ink *ink, bool round) {
    return ink->seeds.count > 0 &&
           (ink->seeds.at[round ? ink->seeds.count - 1 : 0].course == KK_CIRCULAR) == round;
}

static void try_feature(const search *s, const progress *p, int number, const kk_feature *feature) {
    const kk_ink *ink = &s->inks[p->placement.frame.axis[feature->view]];
    bool round = feature->figure != KK_AS_LINE;
    if (!has_any(ink, round)) return;
    step t = begin_step(s, p, number, feature);
    bool needs_orphan = number == 0 && !round && p->placement.template->orphans > 0;
    int first = 0, end = 0;
    seed_range(ink, &t, &first, &end);
    kk_int_list picked = {0};
    bool is_picked = end - first > FEW_SEEDS && slanted_seeds(ink, &t, &picked);
    int count = is_picked ? picked.count : end - first;
    spend(s, 2 * count + 1);
    for (int i = 0; i < count && kk_work_done(ink->pool->ctx) < s->last_work; i++) {
        kk_ink_run *run = &ink->seeds.at[is_picked ? picked.at[i] : first + i];
        if (round && !t.placed && kk_stroke_is_whole(&run->stroke)) continue;
        if (needs_orphan &&
            !kk_is_orphan(s->inks, t.pane.view, p->placement.frame.axis[KK_W], &run->stroke))
            continue;
        try_stroke(s, p, &t, run, false);
        if (!round) try_stroke(s, p, &t, run, true);
    }
    kk_free(ink->pool, picked.at);
}

static bool has_unknown(const search *s, const progress *p, const kk_feature *feature) {
    uint32_t unknowns = 0;
    for (int i = 0; i < kk_figure_slots(feature->figure); i++)
        unknowns |= unknowns_in(s, p, feature->slot[i]);
    return unknowns != 0;
}

/* Recurses once for each step of the seed. */
static void take_step(const search *s, const progress *p, int number) {
    const kk_template *template = p->placement.template;
    if (p->known == s->all_unknowns) {
        s->found(&p->placement, s->data);
        return;
    }
    for (int i = 0; number < s->seed->step_count && i < template->features.count; i++) {
        const kk_feature *feature = &template->features.at[i];
        if (s->seed->step[number] >> i & 1 && has_unknown(s, p, feature))
            try_feature(s, p, number, feature);
    }
}

/* False if the template needs an arc in a view that has none, or a line likewise. */
static bool may_fit(const kk_template *template, const kk_frame *frame, const kk_ink inks[3]) {
    for (int i = 0; i < template->features.count; i++) {
        const kk_feature *feature = &template->features.at[i];
        const kk_ink *ink = &inks[frame->axis[feature->view]];
        if (feature->required && feature->figure != KK_AS_CURVE && ink->view->present &&
            !has_any(ink, feature->figure != KK_AS_LINE))
            return false;
    }
    return true;
}

void kk_search_template(const kk_template *template, const kk_views *views, const kk_ink inks[3],
                        int axis, double last_work, void (*found)(const kk_placement *, void *),
                        void *data) {
    uint32_t all = (uint32_t)(((uint64_t)1 << template->formulas.unknown_count) - 1);
    double steps = 0;
    search s = {&template->formulas, inks, NULL, all, found, data, last_work, &steps};
    progress start = {.placement.template = template, .known = (1U << KK_GIVEN_UNKNOWNS) - 1};
    kk_frame frames[16];
    int frame_count = kk_template_frames(template, axis, frames);
    for (int f = 0; f < frame_count; f++) {
        const kk_frame *frame = &frames[f];
        if (!may_fit(template, frame, inks)) continue;
        start.placement.frame = *frame;
        for (int i = 0; i < 3; i++) {
            double a = views->low.at[frame->axis[i]] * frame->sign[i];
            double b = views->high.at[frame->axis[i]] * frame->sign[i];
            start.placement.unknowns[2 * i] = kk_min(a, b);
            start.placement.unknowns[2 * i + 1] = kk_max(a, b);
        }
        for (int i = 0; i < template->seeds.count; i++) {
            s.seed = &template->seeds.at[i];
            take_step(&s, &start, 0);
        }
    }
}
