#include "sketch/nodes.h"

#include "base/sets.h"
#include "base/sort.h"

kk_vec2 *kk_system_places(kk_pool *pool, const kk_sketch_system *system, const kk_vec2 *points) {
    kk_vec2 *places = KK_NEW(pool, kk_vec2, system->node_count);
    for (int p = 0; p < system->figure->point_count; p++) {
        int node = system->node_of[p];
        if (node >= 0)
            places[node] = kk_step2(places[node], points[p], 1.0 / system->multiple[node]);
    }
    return places;
}

kk_vec2 *kk_system_nodes(kk_pool *pool, const kk_sketch_system *system, const kk_vec2 *points) {
    kk_vec2 *nodes = kk_system_places(pool, system, points);
    for (int s = 1; s < system->segments.count; s++) {
        const kk_family_member *m = system->segments.at + s;
        if (m->direction <= system->axis) continue;
        kk_vec2 drawn = kk_sub2(nodes[m->ends[1]], nodes[m->ends[0]]);
        nodes[m->direction] = kk_add2(nodes[m->direction], kk_turned_back(drawn, m->turn));
    }
    for (int d = system->axis; d < system->node_count; d++) nodes[d] = kk_sketch_heading(nodes[d]);
    return nodes;
}

/* A drawing within this factor of its stated size is taken as it is. */
static const double TRUE_TO_SIZE = 1.5;

kk_vec2 *kk_system_guide(kk_pool *pool, const kk_sketch_system *system, const kk_vec2 *points) {
    kk_vec2 *nodes = kk_system_nodes(pool, system, points), centre = {0, 0};
    double stated = 0, drawn = 0;
    for (int e = 0; e < system->equations.count; e++) {
        const kk_equation *equation = system->equations.at + e;
        if (equation->absolute) return nodes; /* fixed points set the size */
        if (equation->kind != KK_EQUATION_CIRCLE) continue;
        stated += equation->value;
        drawn += kk_distance2(nodes[equation->nodes[0]], nodes[equation->nodes[1]]);
    }
    if (drawn < 1e-100 || (stated < TRUE_TO_SIZE * drawn && drawn < TRUE_TO_SIZE * stated))
        return nodes;
    for (int p = 0; p < system->origin; p++)
        centre = kk_step2(centre, nodes[p], 1.0 / system->origin);
    for (int p = 0; p < system->origin; p++) nodes[p] = kk_lerp2(centre, nodes[p], stated / drawn);
    return nodes;
}

/* Radii that nothing sets take the mean of their class in the drawing. Meanwhile y counts them. */
static void read_radii(const kk_sketch_system *system, const kk_unknown *nodes, kk_vec2 *radii) {
    const kk_sketch_figure *figure = system->figure;
    int count = figure->end_radius - figure->first_radius;
    for (int r = 0; r < count; r++) {
        kk_vec2 drawn = kk_v2(figure->points[figure->first_radius + r].x, 1);
        int first = system->radii[r].first;
        radii[first] = first == r ? drawn : kk_add2(radii[first], drawn);
    }
    for (int r = 0; r < count; r++) {
        const kk_radius_class *own = system->radii + r;
        double radius = own->first < r   ? radii[own->first].x
                        : own->value > 0 ? own->value
                        : own->spoke[0] < 0
                            ? radii[r].x / radii[r].y
                            : kk_distance2(nodes[own->spoke[0]].value, nodes[own->spoke[1]].value);
        radii[r] = kk_v2(radius, 0);
    }
}

void kk_system_points(const kk_sketch_system *system, const kk_unknown *nodes, kk_vec2 *points) {
    read_radii(system, nodes, points + system->figure->first_radius);
    for (int p = 0; p < system->figure->point_count; p++) {
        if (system->node_of[p] >= 0) points[p] = nodes[system->node_of[p]].value;
    }
}

int *kk_system_first_points(kk_pool *pool, const kk_sketch_system *system) {
    int *points = KK_NEW(pool, int, system->origin);
    for (int p = system->figure->point_count - 1; p >= 0; p--) {
        if (system->node_of[p] >= 0) points[system->node_of[p]] = p;
    }
    return points;
}

static double *coordinate(kk_unknown *nodes, int number) {
    return number % 2 ? &nodes[number / 2].value.y : &nodes[number / 2].value.x;
}

/* Sets of coordinates, numbered 2 node + axis, that lines along the axes make equal. */
static int *level_sets(kk_pool *pool, const kk_sketch_system *system, kk_unknown *nodes) {
    int *sets = NULL;
    for (int e = 0; e < system->equations.count; e++) {
        const kk_equation *line = system->equations.at + e;
        if (line->kind != KK_EQUATION_LINE || line->value != 0 || line->absolute) continue;
        if (!sets) sets = kk_sets_new(pool, 2 * system->origin);
        for (int axis = 0; axis < 2; axis++) {
            int p = 2 * line->nodes[0] + axis, q = 2 * line->nodes[1] + axis;
            if (fabs(*coordinate(nodes, p) - *coordinate(nodes, q)) <=
                system->figure->precision.noise)
                kk_sets_join(sets, p, q);
        }
    }
    return sets;
}

static void pin(const kk_sketch_system *system, kk_unknown *nodes, int *sets) {
    const kk_sketch_figure *figure = system->figure;
    for (const kk_sketch_condition *c = figure->conditions; c < figure->conditions + figure->count;
         c++) {
        if (!kk_condition_is_fix(c)) continue;
        int number = 2 * system->node_of[c->points[0]] + (c->kind == KK_CONDITION_Y);
        *coordinate(nodes, sets ? kk_sets_find(sets, number) : number) = c->value;
    }
}

void kk_system_tidy(kk_pool *pool, const kk_sketch_system *system, kk_unknown *nodes) {
    int *sets = level_sets(pool, system, nodes);
    if (sets) {
        pin(system, nodes, sets);
        for (int i = 0; i < 2 * system->origin; i++)
            *coordinate(nodes, i) = *coordinate(nodes, kk_sets_find(sets, i));
        kk_free(pool, sets);
    }
    pin(system, nodes, NULL);
}

kk_segment_list kk_system_segments(kk_pool *pool, const kk_sketch_system *system) {
    kk_segment_list segments = kk_figure_segments(pool, system->figure);
    int kept = 0;
    for (int i = 0; i < segments.count; i++) {
        kk_skeleton_edge ends = {system->node_of[segments.at[i].a],
                                 system->node_of[segments.at[i].b]};
        if (ends.a != ends.b) segments.at[kept++] = ends;
    }
    segments.count = kept;
    return segments;
}

/* Against a typical length, or as a sine. */
static const double COLLAPSED = 1e-5;
/* What is drawn nearer than this to a collapse may be meant as one. */
static const double MEANT = 0.1;

typedef struct {
    const kk_sketch_system *system;
    const kk_vec2 *drawn, *found; /* of each place */
} comparison;

static kk_vec2 span_of(const kk_equation *equation, const kk_vec2 *places) {
    return kk_sub2(places[equation->nodes[1]], places[equation->nodes[0]]);
}

static double mean_span(const kk_sketch_system *system, const kk_vec2 *places) {
    double total = 0;
    for (int e = 0; e < system->equations.count; e++) {
        if (!system->equations.at[e].absolute)
            total += kk_length2(span_of(system->equations.at + e, places));
    }
    return total / (system->equations.count + 1);
}

static bool has_double_point(kk_pool *pool, comparison c) {
    int count = c.system->origin;
    double near = COLLAPSED * mean_span(c.system, c.found);
    double apart = MEANT * mean_span(c.system, c.drawn);
    if (!isfinite(near)) return true;
    kk_keyed *sorted = KK_NEW(pool, kk_keyed, count);
    for (int p = 0; p < count; p++) /* along a slope on which no tidy figure lies */
        sorted[p] = (kk_keyed){0.8253 * c.found[p].x + 0.5646 * c.found[p].y, p};
    kk_sort_keyed(sorted, count);
    for (int i = 0; i < count; i++) {
        for (int j = i + 1; j < count && sorted[j].key - sorted[i].key <= near; j++) {
            int p = sorted[i].item, q = sorted[j].item;
            if (kk_distance2(c.found[p], c.found[q]) <= near &&
                kk_distance2(c.drawn[p], c.drawn[q]) >= apart)
                return true;
            kk_work(pool->ctx, 5);
        }
    }
    return false;
}

/* A corner is a point on just two lines: one with more may be straight on purpose. */
typedef struct {
    int count;
    const kk_equation *lines[2];
} corner;

static bool is_flattened(comparison c, const corner *at) {
    if (at->count != 2 || !kk_is_segment_line(at->lines[0]) || !kk_is_segment_line(at->lines[1]) ||
        at->lines[0]->nodes[2] == at->lines[1]->nodes[2])
        return false;
    kk_vec2 u = span_of(at->lines[0], c.drawn), v = span_of(at->lines[1], c.drawn);
    return fabs(kk_cross2(u, v)) >= MEANT * kk_length2(u) * kk_length2(v) &&
           fabs(kk_cross2(kk_unit2(span_of(at->lines[0], c.found)),
                          kk_unit2(span_of(at->lines[1], c.found)))) < COLLAPSED;
}

static bool has_flat_corner(kk_pool *pool, comparison c) {
    const kk_sketch_system *system = c.system;
    corner *corners = KK_NEW(pool, corner, system->node_count);
    for (int e = 0; e < system->equations.count; e++) {
        const kk_equation *line = system->equations.at + e;
        for (int k = 0; k < 4 && line->kind == KK_EQUATION_LINE && !line->absolute; k++) {
            if (k == 2 || line->nodes[k] < 0) continue;
            corner *at = corners + line->nodes[k];
            at->lines[at->count++ % 2] = line;
        }
    }
    for (int p = 0; p < system->origin; p++) {
        if (is_flattened(c, corners + p)) return true;
    }
    return false;
}

bool kk_system_is_collapsed(kk_context *ctx, const kk_sketch_system *system, const kk_vec2 *drawing,
                            const kk_vec2 *points) {
    kk_pool *scratch = kk_scratch(ctx);
    comparison c = {system, kk_system_places(scratch, system, drawing),
                    kk_system_places(scratch, system, points)};
    bool collapsed = has_double_point(scratch, c) || has_flat_corner(scratch, c);
    kk_pool_free(scratch);
    return collapsed;
}
