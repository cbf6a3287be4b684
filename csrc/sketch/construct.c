/* The steps that ruler and compass can do. Where two curves miss each other, the step takes the
 * nearest approach; the builder's check then tells rounding from a real miss. */
#include "sketch/builder.h"

/* Below this sine a drawing shows no side. */
static const double FLAT = 1e-6;

typedef struct {
    bool straight;
    kk_vec2 at, along; /* a centre, or a point and a unit direction */
    double radius;
} curve;

/* Where a node's value is read: in a drawing, or else (NULL) in a cluster. */
typedef struct {
    const kk_builder *builder;
    const kk_vec2 *drawing;
    int cluster;
} frame;

static kk_vec2 value(frame f, int node) {
    return f.drawing ? f.drawing[node] : kk_value_in(f.builder, f.cluster, node);
}

static curve circle(kk_vec2 centre, double radius) {
    return (curve){false, centre, {0, 0}, radius};
}

/* The point that a line's equation leads to: a node, or the middle of two. */
static kk_vec2 far_end(frame f, const kk_equation *e) {
    kk_vec2 end = value(f, e->nodes[1]);
    return e->nodes[3] < 0 ? end : kk_lerp2(end, value(f, e->nodes[3]), 0.5);
}

static curve line_curve(frame f, const kk_equation *e, int point) {
    kk_vec2 along = kk_turned(value(f, e->nodes[2]), e->turn);
    if (f.drawing && kk_is_segment_line(e))
        along = kk_sketch_heading(kk_sub2(value(f, e->nodes[1]), value(f, e->nodes[0])));
    bool is_end = e->nodes[0] != point;
    kk_vec2 known = is_end ? value(f, e->nodes[0]) : far_end(f, e);
    if (is_end && e->nodes[3] >= 0)
        known = kk_lerp2(value(f, e->nodes[e->nodes[1] == point ? 3 : 1]), known, 2);
    return (curve){true, kk_step2(known, kk_perp2(along), is_end ? e->value : -e->value), along, 0};
}

static curve same_curve(frame f, const int *p, int point) {
    bool in_first = p[0] == point || p[1] == point, in_second = p[2] == point || p[3] == point;
    if (in_first && in_second) {
        kk_vec2 a = value(f, p[p[0] == point]), b = value(f, p[2 + (p[2] == point)]);
        return (curve){true, kk_lerp2(a, b, 0.5), kk_perp2(kk_sketch_heading(kk_sub2(b, a))), 0};
    }
    const int *own = in_first ? p : p + 2, *known = in_first ? p + 2 : p;
    return circle(value(f, own[own[0] == point]),
                  kk_distance2(value(f, known[0]), value(f, known[1])));
}

static curve curve_of(frame f, kk_sketch_locus locus) {
    if (locus.equation < 0) {
        frame arm = {f.builder, NULL, locus.cluster};
        return circle(value(f, locus.centre),
                      kk_distance2(value(arm, locus.centre), value(arm, locus.point)));
    }
    const kk_equation *e = f.builder->system.equations.at + locus.equation;
    if (e->kind == KK_EQUATION_LINE) return line_curve(f, e, locus.point);
    if (e->kind == KK_EQUATION_SAME) return same_curve(f, e->nodes, locus.point);
    return circle(value(f, e->nodes[e->nodes[0] == locus.point]), e->value);
}

static kk_vec2 normal_at(curve c, kk_vec2 point) {
    return c.straight ? kk_perp2(c.along) : kk_unit2(kk_sub2(point, c.at));
}

/* The sine of the angle at which the loci cross in a drawing. Its sign names the branch. */
static double drawn_crossing(const kk_builder *b, const kk_step *step, const kk_vec2 *drawing) {
    frame f = {b, drawing, -1};
    return kk_cross2(normal_at(curve_of(f, step->loci[0]), drawing[step->loci[0].point]),
                     normal_at(curve_of(f, step->loci[1]), drawing[step->loci[1].point]));
}

/* The two ends of a chord about `middle`, or just that if the chord is lost in rounding. */
static int chord(kk_vec2 middle, kk_vec2 along, double radius, double from_centre, kk_vec2 *roots) {
    double square = (radius - from_centre) * (radius + from_centre);
    double half = square > 2e-15 * radius * radius ? sqrt(square) : 0;
    roots[0] = kk_step2(middle, along, half);
    roots[1] = kk_step2(middle, along, -half);
    return half > 0 ? 2 : 1;
}

/* Curves that coincide meet everywhere: the point is then `drawn` along a line, or square to it. */
static int meet(curve a, curve b, double drawn, kk_vec2 *roots) {
    if (a.straight && b.straight) {
        double sine = kk_cross2(a.along, b.along);
        double t = fabs(sine) > 1e-13 ? kk_cross2(kk_sub2(b.at, a.at), b.along) / sine : drawn;
        roots[0] = kk_step2(a.at, a.along, t);
        return 1;
    }
    /* The smaller circle gives the chord with less cancellation. */
    bool swap = a.straight || (!b.straight && b.radius < a.radius);
    curve round = swap ? b : a, other = swap ? a : b;
    kk_vec2 gap = kk_sub2(other.at, round.at), axis = kk_perp2(other.along);
    double foot = kk_dot2(gap, axis), apart = kk_length2(gap);
    if (!other.straight) {
        axis = kk_sketch_heading(gap);
        double excess = (apart - other.radius) * (apart + other.radius);
        foot =
            apart > 1e-13 * round.radius ? (excess + round.radius * round.radius) / (2 * apart) : 0;
    }
    return chord(kk_step2(round.at, axis, foot), kk_perp2(axis), round.radius, foot, roots);
}

/* Whether the point would turn a segment end for end. */
static bool reverses(const kk_builder *b, kk_sketch_locus locus, curve c, kk_vec2 point) {
    const kk_equation *e = b->system.equations.at + (locus.equation < 0 ? 0 : locus.equation);
    if (locus.equation < 0 || !kk_is_segment_line(e)) return false;
    return (kk_dot2(kk_sub2(point, c.at), c.along) < 0) == (e->nodes[1] == locus.point);
}

static int drawn_root(kk_builder *b, const kk_step *step, const curve *curves,
                      const kk_vec2 *roots) {
    int reversals = 0;
    for (int i = 0; i < 2; i++) {
        reversals += reverses(b, step->loci[i], curves[i], roots[0]) -
                     reverses(b, step->loci[i], curves[i], roots[1]);
    }
    if (reversals != 0) return reversals > 0;
    double drawn = drawn_crossing(b, step, b->guide);
    if (fabs(drawn) < FLAT) {
        if (!b->earlier)
            b->earlier = kk_system_nodes(b->pool, &b->system, b->system.figure->earlier);
        drawn = drawn_crossing(b, step, b->earlier);
    }
    double built = kk_cross2(normal_at(curves[0], roots[0]), normal_at(curves[1], roots[0]));
    return (drawn < 0) != (built < 0);
}

static bool construct_point(kk_builder *b, int k, int root) {
    const kk_step *step = b->plan.steps.at + k;
    const kk_sketch_locus *loci = step->loci;
    frame own = {b, NULL, step->cluster};
    curve curves[2] = {curve_of(own, loci[0]), curve_of(own, loci[1])};
    if (step->other >= 0) {
        frame slider = {b, NULL, step->other};
        kk_vec2 turn =
            kk_turned_back(value(own, step->anchors[0]), value(slider, step->anchors[0]));
        kk_vec2 shift = kk_sub2(value(slider, loci[0].point), value(slider, loci[1].point));
        curves[1].at = kk_add2(curves[1].at, kk_turned(shift, turn));
    }
    double drawn = 0;
    if (curves[0].straight) {
        curve line = curve_of((frame){b, b->guide, -1}, loci[0]);
        drawn = kk_dot2(kk_sub2(b->guide[loci[0].point], line.at), line.along);
    }
    kk_vec2 roots[2];
    int count = meet(curves[0], curves[1], drawn, roots);
    if (root >= count) return false;
    kk_vec2 point = roots[count == 2 ? root ^ drawn_root(b, step, curves, roots) : 0];
    b->values[step->first_seat] = point;
    b->margins[k] = fabs(kk_cross2(normal_at(curves[0], point), normal_at(curves[1], point)));
    return true;
}

/* The line through one point that passes the other at a distance: a tangent, if that is not 0. */
static bool construct_direction(kk_builder *b, int k, int root) {
    const kk_step *step = b->plan.steps.at + k;
    const kk_equation *e = b->system.equations.at + b->plan.used.at[step->first_equation];
    frame own = {b, NULL, step->cluster}, guide = {b, b->guide, -1};
    kk_vec2 span = kk_sub2(far_end(own, e), value(own, e->nodes[0]));
    double sine = e->value == 0 ? 0 : kk_clamp(e->value / (kk_length2(span) + 1e-300), -1, 1);
    double cosine = sqrt((1 - sine) * (1 + sine));
    /* A family's sense shows in the signs of its offsets, and in how a part that shares it lies. */
    bool has_sense = b->system.has_offset[e->nodes[2] - b->system.axis] ||
                     b->plan.seats.at[step->first_seat].next_of_node >= 0;
    if (root > (cosine > 0 && has_sense)) return false;
    double ahead = kk_dot2(line_curve(guide, e, e->nodes[1]).along,
                           kk_sub2(far_end(guide, e), b->guide[e->nodes[0]]));
    kk_vec2 tilt = kk_v2((ahead < 0) != root ? -cosine : cosine, sine);
    b->values[step->first_seat] =
        kk_turned_back(kk_turned_back(kk_sketch_heading(span), tilt), e->turn);
    b->margins[k] = cosine;
    return true;
}

static kk_vec2 bearing(frame f, const int *anchors) {
    if (kk_is_direction(&f.builder->system, anchors[1])) return value(f, anchors[1]);
    return kk_sketch_heading(kk_sub2(value(f, anchors[1]), value(f, anchors[0])));
}

static void attach(kk_builder *b, const kk_step *step) {
    frame own = {b, NULL, step->cluster}, other = {b, NULL, step->other};
    kk_frame_change change = {
        value(other, step->anchors[0]), value(own, step->anchors[0]),
        kk_turned_back(bearing(own, step->anchors), bearing(other, step->anchors))};
    for (int seat = step->first_seat; seat < step->end_seat; seat++) {
        int node = b->plan.seats.at[seat].node;
        b->values[seat] =
            kk_change_frame(change, value(other, node), kk_is_direction(&b->system, node));
    }
}

static void start(kk_builder *b, const kk_step *step) {
    bool is_bar = step->end_equation > step->first_equation;
    double x = is_bar ? b->system.equations.at[b->plan.used.at[step->first_equation]].value : 1;
    b->values[step->first_seat] = kk_v2(0, 0);
    b->values[step->first_seat + 1] = kk_v2(x, 0);
}

bool kk_construct(kk_builder *b, int k, int root) {
    const kk_step *step = b->plan.steps.at + k;
    if (step->kind == KK_STEP_POINT) return construct_point(b, k, root);
    if (step->kind == KK_STEP_DIRECTION) return construct_direction(b, k, root);
    if (root > 0) return false;
    (step->kind == KK_STEP_START ? start : attach)(b, step);
    b->margins[k] = 1;
    return true;
}
