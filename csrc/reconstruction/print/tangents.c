/* Rounding hides where a short arc's centre is, but the strokes that it joins tell: the centre lies
 * on a line or a circle for each of its ends, and so where two of those cross. */
#include "print/settle.h"

#include "print/page.h"

#define DRIFT 5 /* slacks that a joint may slide; a longer slide could swallow a short stroke */

/* The centres at one distance from a line, which has a direction, or from a point. */
typedef struct {
    kk_vec2 point, along;
    double radius;
} locus;

kk_stroke kk_arc_moved(const kk_stroke *arc, kk_vec2 centre, double radius) {
    if (kk_stroke_is_whole(arc)) return kk_stroke_arc(centre, radius, 0, 2 * KK_PI, arc->linetype);
    kk_vec2 from = kk_sub2(arc->from, centre), to = kk_sub2(arc->to, centre);
    double start = atan2(from.y, from.x);
    double sweep = arc->sweep + remainder(atan2(to.y, to.x) - start - arc->sweep, 2 * KK_PI);
    return sweep > 0 ? kk_stroke_arc(centre, radius, start, kk_min(sweep, 2 * KK_PI), arc->linetype)
                     : *arc;
}

static kk_vec2 heading(const kk_stroke *line) { return kk_unit2(kk_sub2(line->to, line->from)); }

static kk_vec2 tangent_at(const kk_stroke *stroke, kk_vec2 point) {
    return stroke->shape == KK_LINE ? heading(stroke)
                                    : kk_perp2(kk_unit2(kk_sub2(point, stroke->centre)));
}

/* The line, or else the fixed arc, that runs on smoothly from that end of the arc; -1 if none. */
static int smooth_neighbour(kk_settling *s, int own, kk_vec2 end) {
    const kk_stroke *arc = &s->strokes.at[own];
    /* Within this turn from a tangent, the arc stays in the slack of it. */
    double least = kk_min(sqrt(4 * s->slack / arc->radius), 20 * KK_DEGREE);
    int best = -1;
    kk_index_search(&s->index, kk_rect_around(end, 4 * s->slack + least * arc->radius), &s->found);
    for (int k = 0; k < s->found.count; k++) {
        int i = s->found.at[k];
        const kk_stroke *other = &s->strokes.at[i];
        bool is_line = other->shape == KK_LINE && kk_stroke_length(other) > 8 * s->slack;
        bool is_arc =
            s->is_fixed[i] && kk_distance2(other->centre, arc->centre) > 2 * kk_arc_doubt(s, arc);
        if (other->linetype == KK_CENTRE || i == own || !(is_line || is_arc)) continue;
        /* A dashed outline may turn from line to arc in a gap. */
        double reach = 2 * s->slack + (arc->linetype == KK_HIDDEN) * least * arc->radius;
        double turn =
            fabs(kk_cross2(tangent_at(arc, end), tangent_at(other, end))) + is_arc * least / 2;
        if (kk_stroke_distance(other, end) > reach || turn >= least) continue;
        least = turn;
        best = i;
    }
    return best;
}

static locus locus_beside(const kk_stroke *other, kk_vec2 centre, double radius) {
    if (other->shape == KK_LINE) {
        kk_vec2 along = heading(other);
        double side = kk_cross2(along, kk_sub2(centre, other->from)) > 0 ? radius : -radius;
        return (locus){kk_step2(other->from, kk_perp2(along), side), along, 0};
    }
    bool is_outside = kk_distance2(centre, other->centre) > kk_max(radius, other->radius);
    return (locus){
        other->centre, {0, 0}, is_outside ? other->radius + radius : fabs(other->radius - radius)};
}

static kk_vec2 nearest_on(locus path, kk_vec2 point) {
    kk_vec2 offset = kk_sub2(point, path.point);
    return path.radius > 0 ? kk_step2(path.point, kk_unit2(offset), path.radius)
                           : kk_step2(path.point, path.along, kk_dot2(offset, path.along));
}

/* By Newton's method from a point close by. Where the two run together, the point of the first. */
static kk_vec2 crossing(const locus *paths, kk_vec2 point) {
    enum { ROUNDS = 4 };
    for (int round = 0; round < ROUNDS; round++) {
        kk_vec2 feet[2], ways[2];
        for (int k = 0; k < 2; k++) {
            feet[k] = nearest_on(paths[k], point);
            ways[k] = paths[k].radius > 0 ? kk_perp2(kk_unit2(kk_sub2(feet[k], paths[k].point)))
                                          : paths[k].along;
        }
        double sine = kk_cross2(ways[0], ways[1]);
        if (fabs(sine) < 0.05) return feet[0];
        point = kk_step2(feet[0], ways[0], kk_cross2(kk_sub2(feet[1], feet[0]), ways[1]) / sine);
    }
    return point;
}

static bool try_centre(kk_settling *s, int i, kk_vec2 centre, double radius) {
    kk_stroke *arc = &s->strokes.at[i];
    /* Dashes end on chords, which on a large arc are well inside it. */
    double reach = (arc->linetype == KK_HIDDEN && radius > 50 * s->slack ? 3 : 2) * s->slack;
    for (int k = 0; k <= 2; k++)
        if (!(fabs(kk_distance2(kk_stroke_point(arc, k / 2.0), centre) - radius) <= reach))
            return false;
    *arc = kk_arc_moved(arc, centre, radius);
    return true;
}

static bool share_centre(kk_settling *s, int i, double radius) {
    const kk_stroke *arc = &s->strokes.at[i];
    kk_index_search(&s->index, kk_rect_around(arc->centre, 2 * kk_arc_doubt(s, arc) + radius),
                    &s->found);
    for (int k = 0; k < s->found.count; k++) {
        const kk_stroke *other = &s->strokes.at[s->found.at[k]];
        bool is_surer = other->shape == KK_ARC && other->sweep >= KK_WIDE_SWEEP &&
                        other->linetype == KK_VISIBLE && arc->linetype == KK_HIDDEN;
        if (!(s->is_fixed[s->found.at[k]] || is_surer) ||
            kk_stroke_length(other) < kk_stroke_length(arc) / 2 ||
            kk_distance2(other->centre, arc->centre) > 3 * kk_arc_doubt(s, arc))
            continue;
        if (try_centre(s, i, other->centre, radius) ||
            try_centre(s, i, other->centre, kk_distance2(kk_stroke_point(arc, 0.5), other->centre)))
            return true;
    }
    return false;
}

static bool seat_arc(kk_settling *s, int i, double radius) {
    const kk_stroke *arc = &s->strokes.at[i];
    locus paths[2];
    int tangents = 0;
    for (int end = 0; end < 2; end++) {
        kk_vec2 point = end ? arc->to : arc->from;
        int other = smooth_neighbour(s, i, point);
        locus path = other < 0 ? (locus){point, {0, 0}, radius}
                               : locus_beside(&s->strokes.at[other], arc->centre, radius);
        if (end == 1 && other >= 0 && tangents == 0)
            paths[1] = paths[0], paths[0] = path;
        else
            paths[end] = path;
        tangents += other >= 0;
    }
    kk_vec2 centre = crossing(paths, arc->centre);
    bool is_fillet = tangents == 2 && arc->sweep < KK_WIDE_SWEEP;
    if (is_fillet && try_centre(s, i, centre, radius)) return true;
    return share_centre(s, i, radius) || (try_centre(s, i, centre, radius) && tangents > 0);
}

static bool rests_on_arc(kk_settling *s, int i) {
    for (int end = 0; end < 2; end++) {
        int other = smooth_neighbour(s, i, end ? s->strokes.at[i].to : s->strokes.at[i].from);
        if (other >= 0 && s->strokes.at[other].shape == KK_ARC) return true;
    }
    return false;
}

void kk_seat_arcs(kk_settling *s, const double *radii) {
    /* Of two that touch, one must give way. */
    for (int i = 0; i < s->strokes.count; i++)
        if (s->is_fixed[i] && s->strokes.at[i].sweep < KK_PI * 0.9 && rests_on_arc(s, i))
            s->is_fixed[i] = false;
    enum { ROUNDS = 2 /* an arc may rest on one that is seated after it */ };
    for (int k = 0; k < ROUNDS * s->strokes.count; k++) {
        int i = k % s->strokes.count;
        if (s->strokes.at[i].shape == KK_ARC && !s->is_fixed[i])
            s->is_fixed[i] = seat_arc(s, i, radii[i]);
    }
}

static kk_vec2 *nearer_end(kk_stroke *stroke, kk_vec2 point) {
    return kk_distance2(stroke->from, point) <= kk_distance2(stroke->to, point) ? &stroke->from
                                                                                : &stroke->to;
}

/* Where the line from a point touches the arc, on the side of `near`. */
static kk_vec2 touching_point(const kk_stroke *arc, kk_vec2 point, kk_vec2 near) {
    kk_vec2 spoke = kk_sub2(point, arc->centre);
    double cosine = kk_min(arc->radius / kk_length2(spoke), 1);
    double sine = copysign(sqrt(1 - cosine * cosine), kk_cross2(spoke, kk_sub2(near, arc->centre)));
    spoke = kk_scale2(kk_unit2(spoke), arc->radius);
    return kk_step2(kk_step2(arc->centre, spoke, cosine), kk_perp2(spoke), sine);
}

static void move_end(kk_stroke *arc, int end, kk_vec2 point) {
    kk_stroke ended = *arc;
    *(end ? &ended.to : &ended.from) = point;
    *arc = kk_arc_moved(&ended, arc->centre, arc->radius);
}

/* Two arcs touch on the line through their centres. */
static void join_arcs(const kk_settling *s, kk_stroke *arc, int end, kk_stroke *other) {
    kk_vec2 point = end ? arc->to : arc->from;
    kk_vec2 way = kk_unit2(kk_sub2(other->centre, arc->centre));
    kk_vec2 foot = kk_step2(arc->centre, way,
                            copysign(arc->radius, kk_dot2(way, kk_sub2(point, arc->centre))));
    kk_vec2 *near = nearer_end(other, foot);
    double drift = DRIFT * s->slack;
    if (kk_stroke_is_whole(other) ||
        kk_max(kk_distance2(foot, point), kk_distance2(foot, *near)) > drift)
        return;
    move_end(other, near == &other->to, foot);
    move_end(arc, end, foot);
}

static void join_tangent(kk_settling *s, int i, int end) {
    kk_stroke *arc = &s->strokes.at[i];
    kk_vec2 point = end ? arc->to : arc->from;
    int neighbour = smooth_neighbour(s, i, point);
    if (neighbour >= 0 && s->strokes.at[neighbour].shape == KK_ARC)
        join_arcs(s, arc, end, &s->strokes.at[neighbour]);
    if (neighbour < 0 || s->strokes.at[neighbour].shape != KK_LINE) return;
    kk_stroke *line = &s->strokes.at[neighbour];
    kk_vec2 *near = nearer_end(line, point);
    kk_vec2 along = heading(line);
    kk_vec2 foot = nearest_on((locus){line->from, along, 0}, arc->centre);
    double drift = DRIFT * s->slack;
    bool ends_here = kk_distance2(*near, foot) <= drift &&
                     kk_stroke_length(line) > 2 * kk_distance2(*near, foot);
    if (fabs(kk_distance2(foot, arc->centre) - arc->radius) > 2 * s->slack ||
        kk_distance2(foot, point) > drift)
        return;
    if (ends_here && along.x * along.y != 0)
        foot = touching_point(arc, near == &line->to ? line->from : line->to, point);
    if (kk_distance2(foot, point) > drift) return;
    if (ends_here) *near = foot;
    move_end(arc, end, foot);
}

void kk_join_tangents(kk_settling *s) {
    enum { ROUNDS = 3 /* for a line between two arcs to come to rest */ };
    for (int k = 0; k < ROUNDS * s->strokes.count; k++) {
        int i = k % s->strokes.count;
        for (int end = 0;
             end < 2 && s->strokes.at[i].shape == KK_ARC && !kk_stroke_is_whole(&s->strokes.at[i]);
             end++)
            join_tangent(s, i, end);
    }
}
