#include "linkage/route.h"

#include <string.h>

/* This near to an end of the route, a side of a triangle may be vanishing. */
#define END_ZONE 1e-6
/* At a lock the points are known only to the square root of the rounding error. */
#define SAME_POSE 3e-6

void kk_route_aim(const kk_route *route, kk_machine *machine, double t) {
    for (int i = 0; i < machine->plan->linkage->driver_count; i++)
        machine->inputs[i].value = route->origin[i] + t * route->direction[i];
}

double kk_route_reduce(const kk_route *route, double t) {
    double low = route->knots.at[0].t, high = route->knots.at[route->knots.count - 1].t;
    if (route->period > 0 && (t < low || t > high)) {
        t = fmod(t, route->period);
        t -= route->period * floor((t - low) / route->period);
    }
    return kk_clamp(t, low, high);
}

/* The last knot at or before t. */
static int knot_before(const kk_route *route, double t) {
    int low = 0, high = route->knots.count;
    while (high - low > 1) {
        int middle = low + (high - low) / 2;
        *(route->knots.at[middle].t <= t ? &low : &high) = middle;
    }
    return low;
}

static bool bridge_follows(const kk_route *route, int knot) {
    const kk_knot *knots = route->knots.at;
    return knot + 1 < route->knots.count && knots[knot].bridge > 0 &&
           knots[knot].bridge == knots[knot + 1].bridge;
}

static void guess_from(const kk_route *route, kk_machine *machine, const kk_knot *knot, double t) {
    for (int i = 0; i < machine->plan->variables.count; i++) {
        kk_jet jet = route->jets.at[knot->first_jet + i];
        bool is_height = machine->plan->variables.at[i].is_height;
        machine->guess[i] = is_height ? jet.value : kk_jet_after(jet, t - knot->t);
    }
}

static bool run_from(const kk_route *route, kk_machine *machine, const kk_knot *knot, double t) {
    guess_from(route, machine, knot, t);
    kk_route_aim(route, machine, t);
    return kk_machine_run(machine);
}

static double lagrange_weight(const kk_knot *knots, int chosen, double t) {
    double weight = 1;
    for (int k = 0; k < KK_BRIDGE_KNOTS; k++) {
        if (k != chosen) weight *= (t - knots[k].t) / (knots[chosen].t - knots[k].t);
    }
    return weight;
}

bool kk_route_interpolate(const kk_route *route, kk_machine *machine, int first, double t) {
    const kk_knot *knots = route->knots.at + first;
    int count = machine->plan->program.ops.count;
    kk_jet *mean = machine->spare, *registers = machine->registers;
    /* A running mean keeps constants exact. It starts at the middle, where the weights are large.
     */
    static const int order[KK_BRIDGE_KNOTS] = {2, 3, 1, 4, 0, 5};
    double total = 0;
    for (int k = 0; k < KK_BRIDGE_KNOTS; k++) {
        const kk_knot *knot = &knots[order[k]];
        if (!run_from(route, machine, knot, knot->t)) return false;
        double weight = lagrange_weight(knots, order[k], t);
        total += weight;
        if (k == 0) memcpy(mean, registers, (size_t)count * sizeof *mean);
        for (int i = 0; k > 0 && i < count; i++)
            mean[i] = kk_jet_add(mean[i],
                                 kk_jet_scale(kk_jet_sub(registers[i], mean[i]), weight / total));
    }
    memcpy(registers, mean, (size_t)count * sizeof *mean);
    kk_route_aim(route, machine, t);
    return true;
}

bool kk_route_sample(const kk_route *route, kk_machine *machine, double t) {
    t = kk_route_reduce(route, t);
    int knot = knot_before(route, t);
    if (bridge_follows(route, knot)) return kk_route_interpolate(route, machine, knot - 2, t);
    const kk_knot *nearest = &route->knots.at[knot];
    if (knot + 1 < route->knots.count && nearest[1].t - t < t - nearest->t) nearest++;
    return run_from(route, machine, nearest, t);
}

bool kk_route_passes(const kk_route *route, kk_machine *machine, double t, const kk_vec2 *pose) {
    if (t < route->ends[0].at.t - KK_ROUTE_SLACK || t > route->ends[1].at.t + KK_ROUTE_SLACK ||
        !kk_route_sample(route, machine, t))
        return false;
    const kk_vec2 *reached = kk_machine_pose(machine);
    bool same = true;
    for (int i = 0; i < machine->plan->linkage->point_count; i++)
        same &= kk_distance2(reached[i], pose[i]) <= SAME_POSE;
    return same;
}

bool kk_route_stretch(const kk_route *route, kk_machine *machine, double t, double bounds[2]) {
    const kk_knot *knots = route->knots.at;
    int knot = knot_before(route, t);
    if (bridge_follows(route, knot)) return false;
    guess_from(route, machine, &knots[knot], t);
    bounds[0] = route->period > 0 ? knots[0].t : knots[0].t + END_ZONE;
    bounds[1] = knots[route->knots.count - 1].t - (route->period > 0 ? 0 : END_ZONE);
    for (int i = 0; i < route->changes.count; i++) {
        int bridge = knot_before(route, route->changes.at[i].t);
        if (bridge < knot) bounds[0] = kk_max(bounds[0], knots[bridge + 1].t);
        if (bridge > knot) bounds[1] = kk_min(bounds[1], knots[bridge].t);
    }
    return t >= bounds[0] && t <= bounds[1];
}
