/* Lowers a sketch's constraints to conditions.
 *
 * Tangency is always stated at the point of contact, as a right or a straight angle between spokes.
 * Stated by a distance it would be singular wherever another constraint puts that point on both
 * curves. So where the sketch has such a point it is used, and otherwise one is added. */
#include "sketch/figure.h"

#include "base/map.h"
#include "base/sets.h"

#include <float.h>

typedef struct {
    kk_pool *pool, *scratch;
    const kk_sketch *sketch;
    int constraint; /* the one being lowered */
    KK_LIST(kk_sketch_condition) conditions;
    KK_LIST(kk_vec2) points, earlier; /* borrowed from the sketch until a contact is added */
    int *places;                      /* sets of coincident points; NULL where nothing needs them */
    kk_map lines;                     /* the pairs of places that a line joins */
    kk_map carriers;                /* the same for any straight line, numbered after the curves */
    kk_map incident;                /* pairs of a place and a curve or carrier through it */
    kk_int_list on_place, on_round; /* those pairs again, for circles and arcs */
    kk_groups rims;                 /* their numbers, by curve, once a tangency needs them */
} lowering;

static void add(lowering *l, kk_condition_kind kind, const int *points, int count, double value,
                float rate) {
    kk_sketch_condition c = {
        .kind = kind, .constraint = l->constraint, .rate = rate, .value = value};
    for (int i = 0; i < 4; i++) c.points[i] = i < count ? points[i] : KK_NO_POINT;
    KK_PUSH(l->scratch, l->conditions, kk_condition_normalised(c));
}

static void add_structure(lowering *l, kk_condition_kind kind, const int *points, int count) {
    add(l, kind, points, count, 0, 0);
}

static int radius_of(const lowering *l, int curve) { return l->sketch->point_count + curve; }

static int place_of(const lowering *l, int point) { return kk_sets_find(l->places, point); }

static uint64_t pair_of_places(const lowering *l, int a, int b) {
    return kk_unordered_key(place_of(l, a), place_of(l, b));
}

static void add_join(lowering *l, int a, int b) {
    add_structure(l, KK_CONDITION_JOIN_X, (int[]){a, b}, 2);
    add_structure(l, KK_CONDITION_JOIN_Y, (int[]){a, b}, 2);
}

static void add_incidence(lowering *l, int point, int number) {
    kk_sketch_curve curve = l->sketch->curves[number];
    if (curve.centre < 0) {
        add_structure(l, KK_CONDITION_SIDE, (int[]){curve.from, curve.to, point}, 3);
    } else {
        add_structure(l, KK_CONDITION_SPOKE, (int[]){curve.centre, point, radius_of(l, number)}, 3);
    }
}

/* A line must keep its direction. Two other points that are level may also fall together. */
static void add_level(lowering *l, const int *ends, bool upright) {
    if (l->sketch->is_bare || kk_map_get(&l->lines, pair_of_places(l, ends[0], ends[1])) >= 0) {
        add(l, KK_CONDITION_SLANT, ends, 2, upright ? KK_PI / 2 : 0, 0);
    } else {
        add_structure(l, upright ? KK_CONDITION_DX : KK_CONDITION_DY, ends, 2);
    }
}

/* Writes the segment that a curve's heading at a point follows, and returns the quarter turns from
 * that segment to the heading. */
static int heading_at(const lowering *l, int number, int point, int *ends) {
    kk_sketch_curve curve = l->sketch->curves[number];
    ends[0] = curve.centre < 0 ? curve.from : curve.centre;
    ends[1] = curve.centre < 0 ? curve.to : point;
    return curve.centre >= 0;
}

/* The heading of u at p and that of v at q are parallel, or else square. */
static void add_meeting(lowering *l, int p, int u, int q, int v, bool square) {
    int ends[4], quarters = square + heading_at(l, u, p, ends) + heading_at(l, v, q, ends + 2);
    add(l, KK_CONDITION_SLANT, ends, 4, quarters % 2 ? KK_PI / 2 : 0, 0);
}

static void add_angle_at(lowering *l, const int *items, double radians) {
    int ends[4], first = heading_at(l, items[1], items[0], ends);
    int second = heading_at(l, items[2], items[0], ends + 2);
    add(l, KK_CONDITION_ANGLE, ends, 4, radians + (first - second) * (KK_PI / 2), 1);
}

static int carrier_of(lowering *l, int a, int b) {
    uint64_t key = pair_of_places(l, a, b);
    if (kk_map_get(&l->carriers, key) < 0)
        kk_map_put(l->scratch, &l->carriers, key, l->sketch->curve_count + (int)l->carriers.count);
    return kk_map_get(&l->carriers, key);
}

static void note_incidence(lowering *l, int point, int curve) {
    kk_map_put(l->scratch, &l->incident, kk_pair_key(place_of(l, point), curve), 1);
    if (curve >= l->sketch->round_count) return;
    KK_PUSH(l->scratch, l->on_place, place_of(l, point));
    KK_PUSH(l->scratch, l->on_round, curve);
}

static void note_incidences_of(lowering *l, const kk_sketch_constraint *c) {
    const int *p = c->items;
    if (c->kind == KK_SKETCH_ON_LINE || c->kind == KK_SKETCH_MIDPOINT) {
        note_incidence(l, p[0], carrier_of(l, p[1], p[2]));
    } else if (c->kind == KK_SKETCH_TANGENT) {
        for (int k = 0; k < 2; k++) note_incidence(l, p[k], carrier_of(l, p[0], p[1]));
    } else if (c->kind == KK_SKETCH_ON_CIRCLE) {
        note_incidence(l, p[0], p[1]);
    } else if (c->kind == KK_SKETCH_SMOOTH_ON || c->kind == KK_SKETCH_NORMAL_ON) {
        kk_sketch_curve on = l->sketch->curves[p[2]];
        note_incidence(l, p[0], on.centre < 0 ? carrier_of(l, on.from, on.to) : p[2]);
    }
}

static void find_incidences(lowering *l) {
    const kk_sketch *sketch = l->sketch;
    for (int k = 0; k < sketch->round_count; k++) {
        if (sketch->curves[k].from < 0) continue;
        note_incidence(l, sketch->curves[k].from, k);
        note_incidence(l, sketch->curves[k].to, k);
    }
    for (int i = 0; i < sketch->constraint_count; i++)
        note_incidences_of(l, sketch->constraints + i);
    l->rims = kk_groups_by_key(l->scratch, l->on_round.at, l->on_round.count, sketch->round_count);
}

/* Of the points that constraints put on both a round curve and another, the one nearest to where
 * they touch in the drawing; or -1. */
static int shared_point(lowering *l, int round, int other, kk_vec2 contact) {
    const kk_vec2 *pose = l->sketch->pose;
    int best = -1;
    if (!l->rims.ends.at) find_incidences(l);
    for (int i = 0; i < kk_group_size(&l->rims, round); i++) {
        int place = l->on_place.at[kk_group(&l->rims, round)[i]];
        if (kk_map_get(&l->incident, kk_pair_key(place, other)) < 0) continue;
        if (best < 0 || kk_distance2(pose[place], contact) < kk_distance2(pose[best], contact))
            best = place;
    }
    kk_work(l->pool->ctx, 10 * (int64_t)kk_group_size(&l->rims, round));
    return best;
}

/* Where a tangency's last circle comes nearest to touching, in a pose. */
static kk_vec2 contact_in(const lowering *l, const kk_sketch_constraint *c, const kk_vec2 *pose) {
    const int *p = c->items;
    int round = c->kind == KK_SKETCH_TANGENT ? p[2] : p[1];
    kk_vec2 centre = pose[l->sketch->curves[round].centre];
    double radius = pose[radius_of(l, round)].x;
    if (c->kind == KK_SKETCH_TANGENT) {
        kk_vec2 left = kk_perp2(kk_sketch_heading(kk_sub2(pose[p[1]], pose[p[0]])));
        return kk_step2(centre, left,
                        kk_dot2(left, kk_sub2(pose[p[0]], centre)) < 0 ? -radius : radius);
    }
    kk_vec2 to_other = kk_sketch_heading(kk_sub2(pose[l->sketch->curves[p[0]].centre], centre));
    bool is_inner = c->values[0] != 0 && radius < pose[radius_of(l, p[0])].x;
    return kk_step2(centre, to_other, is_inner ? -radius : radius);
}

static int add_contact(lowering *l, const kk_sketch_constraint *c) {
    if (l->points.at == l->sketch->pose) {
        l->points.at = KK_COPY(l->pool, kk_vec2, l->points.at, l->points.count);
        l->earlier.at = KK_COPY(l->pool, kk_vec2, l->earlier.at, l->earlier.count);
    }
    KK_PUSH(l->pool, l->points, contact_in(l, c, l->sketch->pose));
    KK_PUSH(l->pool, l->earlier, contact_in(l, c, l->sketch->earlier));
    return l->points.count - 1;
}

static void add_tangent(lowering *l, const kk_sketch_constraint *c) {
    const int *p = c->items;
    int contact =
        shared_point(l, p[2], carrier_of(l, p[0], p[1]), contact_in(l, c, l->sketch->pose));
    if (contact < 0) {
        contact = add_contact(l, c);
        add_incidence(l, contact, p[2]);
        add_structure(l, KK_CONDITION_SIDE, (int[]){p[0], p[1], contact}, 3);
    }
    int ends[4] = {p[0], p[1], l->sketch->curves[p[2]].centre, contact};
    add(l, KK_CONDITION_SLANT, ends, 4, KK_PI / 2, 0);
}

static void add_tangent_circles(lowering *l, const kk_sketch_constraint *c) {
    const int *p = c->items;
    int contact = shared_point(l, p[0], p[1], contact_in(l, c, l->sketch->pose));
    if (contact < 0) {
        contact = add_contact(l, c);
        for (int k = 0; k < 2; k++) add_incidence(l, contact, p[k]);
    }
    int ends[4] = {l->sketch->curves[p[0]].centre, contact, l->sketch->curves[p[1]].centre,
                   contact};
    add(l, KK_CONDITION_ANGLE, ends, 4, c->values[0] != 0 ? 0 : KK_PI, 0);
}

static void add_curve_constraint(lowering *l, const kk_sketch_constraint *c) {
    const int *p = c->items;
    kk_sketch_kind kind = c->kind;
    if (kind == KK_SKETCH_RADIUS || kind == KK_SKETCH_DIAMETER) {
        float rate = kind == KK_SKETCH_RADIUS ? 1 : 0.5F;
        add(l, KK_CONDITION_RADIUS, (int[]){radius_of(l, p[0])}, 1, rate * c->values[0], rate);
    } else if (kind == KK_SKETCH_EQUAL_RADIUS) {
        add_structure(l, KK_CONDITION_SAME_RADIUS, (int[]){radius_of(l, p[0]), radius_of(l, p[1])},
                      2);
    } else if (kind == KK_SKETCH_ON_CIRCLE) {
        add_incidence(l, p[0], p[1]);
    } else if (kind == KK_SKETCH_SWEEP) {
        kk_sketch_curve arc = l->sketch->curves[p[0]];
        add(l, KK_CONDITION_ANGLE, (int[]){arc.centre, arc.from, arc.centre, arc.to}, 4,
            c->values[0], 1);
    } else if (kind == KK_SKETCH_TANGENT) {
        add_tangent(l, c);
    } else if (kind == KK_SKETCH_TANGENT_CIRCLES) {
        add_tangent_circles(l, c);
    } else if (kind == KK_SKETCH_ANGLE_AT) {
        add_angle_at(l, p, c->values[0]);
    } else if (kind == KK_SKETCH_SMOOTH || kind == KK_SKETCH_NORMAL) {
        if (p[0] != p[2]) add_join(l, p[0], p[2]);
        add_meeting(l, p[0], p[1], p[2], p[3], kind == KK_SKETCH_NORMAL);
    } else {
        if (kind == KK_SKETCH_SMOOTH_ON || kind == KK_SKETCH_NORMAL_ON)
            add_incidence(l, p[0], p[2]);
        add_meeting(l, p[0], p[1], p[0], p[2],
                    kind == KK_SKETCH_NORMAL_ON || kind == KK_SKETCH_NORMAL_AT);
    }
}

static void add_constraint(lowering *l, const kk_sketch_constraint *c) {
    const int *p = c->items;
    double value = c->values[0];
    switch (c->kind) {
    case KK_SKETCH_DISTANCE:
        add(l, KK_CONDITION_LENGTH, p, 2, value, 1);
        break;
    case KK_SKETCH_ANGLE:
        add(l, KK_CONDITION_ANGLE, p, 4, value, 1);
        break;
    case KK_SKETCH_GAP:
        add(l, KK_CONDITION_SIDE, p, 3, value, 1);
        /* fall through */
    case KK_SKETCH_PARALLEL:
    case KK_SKETCH_PERPENDICULAR:
        add(l, KK_CONDITION_SLANT, p, 4, c->kind == KK_SKETCH_PERPENDICULAR ? KK_PI / 2 : 0, 0);
        break;
    case KK_SKETCH_MIDPOINT:
        add_structure(l, KK_CONDITION_HALFWAY, (int[]){p[1], p[2], p[0]}, 3);
        /* fall through */
    case KK_SKETCH_OFFSET:
    case KK_SKETCH_ON_LINE:
        add(l, KK_CONDITION_SIDE, (int[]){p[1], p[2], p[0]}, 3, value,
            c->kind == KK_SKETCH_OFFSET ? 1 : 0);
        break;
    case KK_SKETCH_EQUAL:
        add_structure(l, KK_CONDITION_SAME, p, 4);
        break;
    case KK_SKETCH_FIXED:
        add(l, KK_CONDITION_X, p, 1, value, 0);
        add(l, KK_CONDITION_Y, p, 1, c->values[1], 0);
        break;
    case KK_SKETCH_HORIZONTAL:
    case KK_SKETCH_VERTICAL:
        add_level(l, p, c->kind == KK_SKETCH_VERTICAL);
        break;
    case KK_SKETCH_COINCIDENT:
        add_join(l, p[0], p[1]);
        break;
    case KK_SKETCH_DX:
    case KK_SKETCH_DY:
        add(l, c->kind == KK_SKETCH_DX ? KK_CONDITION_DX : KK_CONDITION_DY, p, 2, value, 1);
        break;
    case KK_SKETCH_SYMMETRIC:
        add_structure(l, KK_CONDITION_ABREAST, (int[]){p[2], p[3], p[0], p[1]}, 4);
        add_structure(l, KK_CONDITION_MIRROR, (int[]){p[2], p[3], p[0], p[1]}, 4);
        break;
    default:
        add_curve_constraint(l, c);
    }
}

static void find_places(lowering *l) {
    const kk_sketch *sketch = l->sketch;
    l->places = kk_sets_new(l->scratch, sketch->point_count);
    for (int i = 0; i < sketch->constraint_count; i++) {
        const kk_sketch_constraint *c = sketch->constraints + i;
        if (c->kind == KK_SKETCH_COINCIDENT) kk_sets_join(l->places, c->items[0], c->items[1]);
        if (c->kind == KK_SKETCH_SMOOTH || c->kind == KK_SKETCH_NORMAL)
            kk_sets_join(l->places, c->items[0], c->items[2]);
    }
    kk_map_reserve(l->scratch, &l->lines, (size_t)(sketch->curve_count - sketch->round_count));
    for (int k = sketch->round_count; k < sketch->curve_count; k++) {
        kk_sketch_curve line = sketch->curves[k];
        kk_map_put(l->scratch, &l->lines, pair_of_places(l, line.from, line.to), k);
    }
}

/* A line through two fixed points, such as an axis of the sheet, is part of the structure. */
static void mark_axes(lowering *l) {
    enum { FIXED = 1, ON_AXIS = 2 };
    kk_sketch_condition *first = l->conditions.at, *end = first + l->conditions.count;
    char *marks = NULL;
    for (const kk_sketch_condition *c = first; c < end; c++) {
        if (c->kind != KK_CONDITION_X) continue;
        if (!marks) marks = KK_NEW(l->scratch, char, l->points.count);
        marks[c->points[0]] = FIXED;
    }
    for (const kk_sketch_condition *c = first; marks && c < end; c++) {
        if (kk_condition_rules[c->kind].form == KK_FORM_LENGTH) continue;
        for (int k = 0; k < 2 * kk_condition_segments(c); k += 2) {
            if (marks[c->points[k]] && marks[c->points[k + 1]])
                marks[c->points[k]] = marks[c->points[k + 1]] = ON_AXIS;
        }
    }
    for (kk_sketch_condition *c = first; marks && c < end; c++)
        c->structural |= kk_condition_is_fix(c) && marks[c->points[0]] == ON_AXIS;
}

static void note_size(kk_precision *precision, double size) {
    if (size > 0) precision->grain = kk_min(precision->grain, size);
    precision->noise = kk_max(precision->noise, 64 * DBL_EPSILON * size);
}

static kk_precision precision_of(const lowering *l) {
    kk_precision precision = {l->sketch->tolerance, INFINITY, 0};
    const kk_vec2 *points = l->points.at;
    for (int k = 0; k < l->sketch->curve_count; k++) {
        kk_sketch_curve c = l->sketch->curves[k];
        note_size(&precision, c.from < 0 ? points[radius_of(l, k)].x
                                         : kk_distance2(points[c.from], points[c.to]));
    }
    for (const kk_sketch_condition *c = l->conditions.at;
         c < l->conditions.at + l->conditions.count; c++) {
        if (c->rate != 0 && !kk_condition_is_turn(c)) note_size(&precision, fabs(c->value));
        if (c->kind == KK_CONDITION_LENGTH) continue;
        for (int k = 0; k < 2 * kk_condition_segments(c); k += 2)
            note_size(&precision, kk_distance2(points[c->points[k]], points[c->points[k + 1]]));
    }
    if (isinf(precision.grain)) precision.grain = 1;
    return precision;
}

kk_sketch_figure kk_figure_of(kk_pool *pool, const kk_sketch *sketch) {
    int size = kk_pose_size(sketch);
    lowering l = {.pool = pool,
                  .scratch = kk_scratch(pool->ctx),
                  .sketch = sketch,
                  .constraint = KK_NO_CONSTRAINT,
                  .points = {sketch->pose, size, size},
                  .earlier = {sketch->earlier, size, size}};
    KK_RESERVE(l.scratch, l.conditions,
               2 * (int64_t)(sketch->constraint_count + sketch->round_count) + 1);
    if (!sketch->is_bare) find_places(&l);
    for (int k = 0; k < sketch->round_count; k++) {
        if (sketch->curves[k].from < 0) continue;
        add_incidence(&l, sketch->curves[k].from, k);
        add_incidence(&l, sketch->curves[k].to, k);
    }
    for (l.constraint = 0; l.constraint < sketch->constraint_count; l.constraint++)
        add_constraint(&l, sketch->constraints + l.constraint);
    mark_axes(&l);
    kk_sketch_figure figure = {.sketch = sketch,
                               .point_count = l.points.count,
                               .count = l.conditions.count,
                               .first_radius = sketch->point_count,
                               .end_radius = size,
                               .points = l.points.at,
                               .earlier = l.earlier.at,
                               .conditions = l.conditions.at,
                               .precision = precision_of(&l)};
    kk_sort_conditions(pool, &figure);
    kk_pool_free(l.scratch);
    return figure;
}
