/* A step is a fraction of the time in which any height could reach zero, judging by its first two
 * derivatives, so no zero is stepped over, however narrow the gap behind it. Near a lock a height
 * falls like a square root, and the steps shrink until they vanish. Near a change point it falls in
 * a straight line; the survey then tries a bridge, and keeps it if the linkage closes on it. */
#include "linkage/survey.h"

#define LONGEST_STEP 0.1
#define SHORTEST_STEP 4e-15
#define CAUTION 0.4       /* the fraction of the time to a zero that one step takes */
#define BRIDGE_REACH 0.02 /* the distance from a change point at which bridges are first tried */
#define BRIDGE_STRAIN 1e-11
#define STEP_STRAIN 1e-9
#define SINGULAR 1e-7

typedef struct {
    kk_pool *pool;
    kk_machine *machine;
    const kk_linkage_plan *plan;
    const kk_range_survey *survey;
    kk_route *route;
    bool turning;  /* some angle changes along the route */
    double sense;  /* of the walk: 1 or -1 */
    kk_vec2 *seed; /* the pose at the first knot */
} walker;

static kk_knot last_knot(const walker *w) { return w->route->knots.at[w->route->knots.count - 1]; }
static kk_jet variable_at(const walker *w, kk_knot knot, int i) {
    return w->route->jets.at[knot.first_jet + i];
}
static kk_jet variable_now(const walker *w, int i) {
    return w->machine->registers[w->plan->variables.at[i].op];
}

static bool closes(walker *w, double strain) {
    return kk_machine_strain(w->machine) <= strain + 16 * w->plan->linkage->rounding;
}

/* Runs the machine with its present guess. True for a pose that is closed and regular. */
static bool run_at(walker *w, double t) {
    kk_route_aim(w->route, w->machine, t);
    if (!kk_machine_run(w->machine)) return false;
    for (int i = 0; i < w->plan->variables.count; i++) {
        kk_jet now = variable_now(w, i);
        if (!isfinite(now.value + now.first + now.second)) return false;
        if (w->plan->variables.at[i].is_height && now.value == 0) return false;
    }
    return closes(w, STEP_STRAIN);
}

static void predict(walker *w, kk_knot from, double t) {
    for (int i = 0; i < w->plan->variables.count; i++)
        w->machine->guess[i] = kk_jet_after(variable_at(w, from, i), t - from.t);
}

static void add_knot(walker *w, double t) {
    kk_route *route = w->route;
    KK_PUSH(w->pool, route->knots, (kk_knot){t, route->jets.count, 0});
    for (int i = 0; i < w->plan->variables.count; i++)
        KK_PUSH(w->pool, route->jets, variable_now(w, i));
}

/* A surprise may be a jump to another branch. */
static bool went_as_predicted(const walker *w) {
    for (int i = 0; i < w->plan->variables.count; i++) {
        double guess = w->machine->guess[i];
        double allowed = w->plan->variables.at[i].is_height ? 0.25 * fabs(guess) : 0.01;
        if (fabs(variable_now(w, i).value - guess) > allowed) return false;
    }
    return true;
}

/* Returns the longest safe step, and the step of the plan that is nearest to being singular. */
static double safe_step(const walker *w, kk_knot from, int *culprit) {
    double least = INFINITY;
    *culprit = -1;
    for (int i = 0; i < w->plan->variables.count; i++) {
        if (!w->plan->variables.at[i].is_height) continue;
        kk_jet h = variable_at(w, from, i);
        double time = kk_min(fabs(h.value / h.first), sqrt(fabs(h.value / h.second)));
        /* Later steps inherit the trouble of an earlier one. */
        if (time < least / 4) *culprit = w->plan->variables.at[i].step;
        least = kk_min(least, time);
    }
    double longest = LONGEST_STEP * (w->turning ? 1 : 1 + fabs(from.t - w->survey->start));
    return kk_min(CAUTION * least, longest);
}

static bool take_step(walker *w, double step) {
    kk_knot from = last_knot(w);
    while (step > SHORTEST_STEP * (1 + fabs(from.t))) {
        double t = from.t + w->sense * step;
        predict(w, from, t);
        if (run_at(w, t) && went_as_predicted(w)) {
            add_knot(w, t);
            return true;
        }
        step /= 2;
    }
    return false;
}

/* Schroeder's estimate of the way to the zero of a height c t^m; infinite if m is too far below 1,
 * as it is at a lock. */
static double way_to_zero(kk_jet h) {
    double spread = h.first * h.first - h.value * h.second;
    return spread > 0 && h.first * h.first > 0.8 * spread ? -h.value * h.first / spread : INFINITY;
}

/* The height that is about to cross zero, or -1. */
static int height_to_bridge(const walker *w, kk_knot from, double *way) {
    int nearest = -1;
    *way = BRIDGE_REACH;
    for (int i = 0; i < w->plan->variables.count; i++) {
        if (!w->plan->variables.at[i].is_height) continue;
        double ahead = w->sense * way_to_zero(variable_at(w, from, i));
        if (ahead > SINGULAR && ahead < (nearest < 0 ? *way : 0.9 * *way)) {
            nearest = i;
            *way = ahead;
        }
    }
    return nearest;
}

static bool same_signs(const walker *w, kk_knot knot) {
    for (int i = 0; i < w->plan->variables.count; i++) {
        bool differs = (variable_now(w, i).value < 0) != (variable_at(w, knot, i).value < 0);
        if (differs && w->plan->variables.at[i].is_height) return false;
    }
    return true;
}

/* Three knots on each side of the zero, of which the first is there already. */
static bool add_bridge_knots(walker *w, double way) {
    static const double places[KK_BRIDGE_KNOTS] = {0, 1, 2, 4, 5, 6};
    kk_knot from = last_knot(w);
    for (int k = 1; k < KK_BRIDGE_KNOTS; k++) {
        double t = from.t + w->sense * way * places[k] / 3;
        predict(w, from, t);
        if (!run_at(w, t) || (k != KK_BRIDGE_KNOTS / 2 && !same_signs(w, last_knot(w))))
            return false;
        add_knot(w, t);
    }
    return true;
}

/* Finds the zero of the height on the bridge that starts at the knot `first`, and checks that the
 * linkage closes all the way to it. Branches that only come near each other fail here. */
static bool bridge_holds(walker *w, int first, int height, double *zero) {
    const kk_knot *gap = w->route->knots.at + first + KK_BRIDGE_KNOTS / 2 - 1;
    double middle = (gap[0].t + gap[1].t) / 2, half = fabs(gap[1].t - gap[0].t) / 2;
    *zero = middle;
    for (int round = 0; round < 4; round++) {
        if (!kk_route_interpolate(w->route, w->machine, first, *zero) || !closes(w, BRIDGE_STRAIN))
            return false;
        double better = *zero + way_to_zero(variable_now(w, height));
        if (fabs(better - middle) < half) *zero = better;
    }
    return true;
}

static bool cross_change_point(walker *w) {
    kk_route *route = w->route;
    double way = 0, zero = 0;
    int height = height_to_bridge(w, last_knot(w), &way);
    if (height < 0) return false;
    int first = route->knots.count - 1, jet_count = route->jets.count;
    if (!add_bridge_knots(w, way) || !bridge_holds(w, first, height, &zero)) {
        route->knots.count = first + 1;
        route->jets.count = jet_count;
        return false;
    }
    KK_PUSH(w->pool, route->changes, (kk_dead_point){zero, w->plan->variables.at[height].step});
    kk_knot *gap = route->knots.at + first + KK_BRIDGE_KNOTS / 2 - 1;
    gap[0].bridge = gap[1].bridge = route->changes.count;
    return true;
}

/* After a step up from t that completes a turn of the only input: is the linkage back at the seed?
 */
static bool found_period(walker *w, double t) {
    if (!w->turning || w->sense < 0 || w->plan->linkage->driver_count != 1) return false;
    double seed = w->route->knots.at[0].t;
    double period = 2 * KK_PI * floor((last_knot(w).t - seed) / (2 * KK_PI));
    if (seed + period <= t || !kk_route_passes(w->route, w->machine, seed + period, w->seed))
        return false;
    w->route->period = period;
    return true;
}

static kk_route_end walk(walker *w, double sense, double goal) {
    w->sense = sense;
    for (;;) {
        kk_knot from = last_knot(w);
        int culprit = -1;
        double step = safe_step(w, from, &culprit);
        if (sense * (from.t - goal) > 0) return (kk_route_end){{from.t, -1}, false};
        if (!cross_change_point(w) && !take_step(w, step))
            return (kk_route_end){{from.t, culprit}, true};
        if (found_period(w, from.t)) return w->route->ends[1];
    }
}

static void reverse_knots(kk_route *route) {
    for (int i = 0, k = route->knots.count - 1; i < k; i++, k--) {
        kk_knot knot = route->knots.at[i];
        route->knots.at[i] = route->knots.at[k];
        route->knots.at[k] = knot;
    }
}

/* The product of the squared rates at which a triangle's two unknown sides turn. */
static double agitation(walker *w, const kk_plan_step *step, double t) {
    kk_route_aim(w->route, w->machine, t);
    if (!kk_machine_run(w->machine)) return INFINITY;
    double product = 1;
    for (int side = 0; side < 2; side++) {
        kk_vec2 rate = kk_v2(w->machine->registers[step->turns[side][0]].first,
                             w->machine->registers[step->turns[side][1]].first);
        product *= kk_dot2(rate, rate);
    }
    return product;
}

/* A flat triangle does not tell its branch. Take the calmer one, which keeps a parallelogram. */
static void choose_branches(walker *w, double t) {
    double *guess = w->machine->guess;
    for (int i = 0; i < w->plan->variables.count; i++) guess[i] = w->survey->variables[i];
    for (int i = 0; i < w->plan->variables.count; i++) {
        const kk_branch_variable *variable = &w->plan->variables.at[i];
        const kk_plan_step *step = &w->plan->steps.at[variable->step];
        if (step->pattern != KK_PATTERN_ANGLES || fabs(guess[i]) > SINGULAR * variable->scale)
            continue;
        guess[i] = 1;
        double positive = agitation(w, step, t);
        guess[i] = -1;
        if (!(agitation(w, step, t) < positive / 2)) guess[i] = 1;
    }
}

/* Walks both ways from a seed at t. True if the route then passes through the pose to start from.
 */
static bool survey_from(walker *w, double t) {
    const kk_range_survey *survey = w->survey;
    kk_route *route = w->route;
    route->knots.count = route->jets.count = route->changes.count = 0;
    route->period = 0;
    choose_branches(w, t);
    if (!run_at(w, t)) return false;
    add_knot(w, t);
    for (int i = 0; i < w->plan->linkage->point_count; i++) w->seed[i] = w->machine->pose[i];
    route->ends[0] = (kk_route_end){{-INFINITY, -1}, false};
    route->ends[1] = (kk_route_end){{INFINITY, -1}, false};
    route->ends[1] = walk(w, 1, survey->high);
    if (route->period == 0) {
        reverse_knots(route);
        route->ends[0] = walk(w, -1, survey->low);
        reverse_knots(route);
    }
    return kk_route_passes(route, w->machine, survey->start, survey->pose);
}

bool kk_survey_is_near_singular(const kk_linkage_plan *plan, const double *variables) {
    for (int i = 0; i < plan->variables.count; i++) {
        const kk_branch_variable *variable = &plan->variables.at[i];
        if (variable->is_height && fabs(variables[i]) < KK_NEAR_SINGULAR * variable->scale)
            return true;
    }
    return false;
}

kk_route *kk_survey_route(kk_pool *pool, kk_machine *machine, const kk_range_survey *survey) {
    const kk_linkage *linkage = machine->plan->linkage;
    walker w = {pool, machine, machine->plan, survey, KK_NEW(pool, kk_route, 1), false, 1, NULL};
    w.seed = KK_NEW(machine->ctx->scratch, kk_vec2, linkage->point_count);
    w.route->origin = survey->origin;
    w.route->direction = survey->direction;
    machine->with_rates = true;
    for (int i = 0; i < linkage->driver_count; i++) {
        machine->inputs[i] = (kk_jet){0, survey->direction[i], 0};
        w.turning |= linkage->drivers[i].kind == KK_DRIVER_ANGLE && survey->direction[i] != 0;
    }
    kk_progress(machine->ctx, "following the motion", -1);
    if (w.turning)
        kk_check_limit(machine->ctx, KK_LIMIT_STEPS, 200 * (survey->high - survey->low),
                       "steps to follow the motion");
    /* Derivatives mean nothing at a singular pose, so there the seed is sown a little way off. */
    static const double shifts[] = {0.03, -0.03, 2e-3, -2e-3, 1e-4, -1e-4, 1e-6, -1e-6, 0};
    bool singular = kk_survey_is_near_singular(w.plan, survey->variables);
    for (int i = singular ? 0 : KK_COUNT(shifts) - 1; i < KK_COUNT(shifts); i++) {
        if (survey_from(&w, survey->start + shifts[i])) return w.route;
    }
    return NULL;
}
