/* Snapping moves each coordinate by itself, which leaves ends beside their arcs and fillets not
 * quite tangent. Here corners, centres and radii are the unknowns of one adjustment, in which views
 * share their levels. Faces that are seen edge-on and whole circles stay where they are. */
#include "base/map.h"
#include "base/sort.h"
#include "stroke/index.h"
#include "views/adjustment.h"
#include "views/mend.h"

#include <string.h>

#define STEEPEST_TANGENT 0.35 /* the sine of 20°: a sharper joint is a corner, however small */
#define REACH 2 /* tolerances between two that should meet, of which each may be off by one */
#define VAGUEST_ARC 30 /* tolerances, by which a short arc's centre may be off */

/* In order of precedence. Where two strokes touch, their meeting is ill-defined until they are
 * tangent. */
enum { INCIDENCE, TANGENCY, MEETING, RADIUS, OUTLINE, PROJECTION, LEVEL, RANKS };

/* What a view has at a level. */
enum { LINE = 1, TURN = 2, WHOLE_TURN = 4, FREE_END = 8, CENTRE = 16 };

typedef struct {
    int at[2];
} point; /* its coordinates, as unknowns */

typedef struct {
    point ends[2], centre;
    int radius;
} figure;

typedef struct {
    kk_real_list values; /* ascending */
    unsigned (*uses)[3]; /* by level and by axis of view */
    int *unknowns;
} ruler;

typedef struct {
    kk_pool *pool;
    kk_views *views;
    double tolerance;
    ruler rulers[3];
    kk_estimates unknowns;
    kk_requirements conditions[RANKS];
    KK_LIST(point) points;
    kk_map corners[3], centres[3], radii; /* by axis of view; the last by centre */
    kk_index *indexes;                    /* by drawn view */
    figure **figures;                     /* by drawn view and stroke */
} fitter;

static kk_vec2 at(const double *v, int i) { return kk_v2(v[i], v[i + 1]); }

static double off_value(const double *v) { return v[0] - v[1]; }

/* A point, a centre and a radius. */
static double off_circle(const double *v) { return kk_distance2(at(v, 0), at(v, 2)) - v[4]; }

/* A point, and the ends of a line. */
static double off_line(const double *v) {
    return kk_cross2(kk_unit2(kk_sub2(at(v, 4), at(v, 2))), kk_sub2(at(v, 0), at(v, 2)));
}

/* A point, a centre, and the ends of a line. */
static double off_foot(const double *v) {
    return kk_dot2(kk_unit2(kk_sub2(at(v, 6), at(v, 4))), kk_sub2(at(v, 0), at(v, 2)));
}

/* A centre's coordinate, a radius, a level, and the side. */
static double off_turn(const double *v) { return v[0] + v[3] * v[1] - v[2]; }

static double value_of(const fitter *f, int unknown) { return f->unknowns.at[unknown].value; }

static int add_unknown(fitter *f, double value, double doubt) {
    KK_PUSH(f->pool, f->unknowns, (kk_estimate){value, doubt});
    return f->unknowns.count - 1;
}

static void require(fitter *f, int rank, kk_requirement condition) {
    bool is_free = false;
    for (int i = 0; i < condition.count; i++)
        is_free |= f->unknowns.at[condition.terms[i]].doubt > 0;
    if (is_free) KK_PUSH(f->pool, f->conditions[rank], condition);
}

static void pin(fitter *f, int rank, int unknown) {
    require(f, rank, (kk_requirement){off_value, 1, {unknown}, .constant = value_of(f, unknown)});
}

/* Where the arc is farthest along a coordinate; NAN if it does not get there. */
static double turn_of(const fitter *f, const kk_stroke *arc, int c, int side) {
    kk_vec2 turn = arc->centre;
    kk_set_along(&turn, c, kk_along(turn, c) + side * arc->radius);
    return kk_stroke_distance(arc, turn) <= f->tolerance ? kk_along(turn, c) : NAN;
}

/* The coordinates that a stroke has along c, and what it has there. Returns how many. */
static int sites_of(const fitter *f, const kk_stroke *stroke, int c, double *values,
                    unsigned *uses) {
    int count = 0;
    bool is_whole = kk_stroke_is_whole(stroke);
    for (int end = 0; end < 2 && !is_whole; end++) {
        values[count] = kk_along(end ? stroke->to : stroke->from, c);
        uses[count++] = kk_is_level(stroke, c, 0)       ? LINE
                        : kk_is_level(stroke, 1 - c, 0) ? 0
                                                        : FREE_END;
    }
    if (stroke->shape != KK_ARC) return count;
    values[count] = kk_along(stroke->centre, c);
    uses[count++] = CENTRE;
    for (int side = -1; side <= 1; side += 2) {
        values[count] = turn_of(f, stroke, c, side);
        uses[count] = is_whole ? WHOLE_TURN : TURN;
        count += !isnan(values[count]);
    }
    return count;
}

static int level_of(const ruler *along, double value) {
    return kk_first_at_least(along->values.at, along->values.count, value);
}

/* Lists the values if they are not yet listed, and otherwise notes their uses. */
static void survey_axis(fitter *f, int axis) {
    enum { MOST_SITES = 5 };
    ruler *along = &f->rulers[axis];
    for (int v = 0; v < f->views->drawn.count; v++) {
        const kk_view *view = &f->views->drawn.at[v];
        for (int i = 0; i < view->strokes.count && view->axis != axis; i++) {
            double values[MOST_SITES];
            unsigned uses[MOST_SITES];
            int c = kk_view_coordinate(view->axis, axis);
            for (int k = sites_of(f, &view->strokes.at[i], c, values, uses) - 1; k >= 0; k--) {
                if (along->uses) along->uses[level_of(along, values[k])][view->axis] |= uses[k];
                if (!along->uses) KK_PUSH(f->pool, along->values, values[k]);
            }
        }
        kk_work(f->pool->ctx, 200 * (int64_t)view->strokes.count);
    }
}

static unsigned uses_of(const ruler *along, int level) {
    return along->uses[level][0] | along->uses[level][1] | along->uses[level][2];
}

/* The level of the line that is the arc's outline in another view; or else that of the turn. */
static int level_of_turn(const fitter *f, const ruler *along, double turn) {
    int best = level_of(along, turn);
    double reach = REACH * f->tolerance;
    for (int i = level_of(along, turn - reach);
         i < along->values.count && along->values.at[i] <= turn + reach; i++) {
        if (!(uses_of(along, i) & LINE)) continue;
        reach = fabs(along->values.at[i] - turn);
        best = i;
    }
    return best;
}

/* A line that only one view has, at a corner or a turn of the other, follows from that. */
static bool may_move(const ruler *along, int level, int axis) {
    unsigned one = along->uses[level][(axis + 1) % 3] & ~CENTRE;
    unsigned other = along->uses[level][(axis + 2) % 3] & ~CENTRE;
    return along->values.at[level] != 0 && !((one | other) & WHOLE_TURN) &&
           !(one & LINE && (other & LINE || !other)) && !(other & LINE && !one);
}

static void make_ruler(fitter *f, int axis) {
    ruler *along = &f->rulers[axis];
    survey_axis(f, axis);
    kk_sort_reals(along->values.at, along->values.count);
    along->uses = kk_alloc(f->pool, (size_t)along->values.count, sizeof *along->uses);
    along->unknowns = kk_ints(f->pool, along->values.count, -1);
    survey_axis(f, axis);
    for (int i = 0; i < 3 * along->values.count; i++)
        if (along->uses[i / 3][i % 3] & TURN)
            along->uses[level_of_turn(f, along, along->values.at[i / 3])][i % 3] |= TURN;
}

/* The unknown that all who are at a level share; made when it is first asked for. */
static int unknown_of_level(fitter *f, int axis, int level) {
    ruler *along = &f->rulers[axis];
    if (along->unknowns[level] < 0) {
        along->unknowns[level] =
            add_unknown(f, along->values.at[level], may_move(along, level, axis) * f->tolerance);
        pin(f, LEVEL, along->unknowns[level]);
    }
    return along->unknowns[level];
}

/* A corner on a level line is at that line's level. Any other point may be at one by chance. */
static int coordinate_of(fitter *f, int axis, double value, double doubt, int rank) {
    ruler *along = &f->rulers[axis];
    int level = level_of(along, value);
    if (rank == INCIDENCE) return unknown_of_level(f, axis, level);
    bool is_drawn = uses_of(along, level) & (LINE | TURN | WHOLE_TURN) || value == 0;
    int own = add_unknown(f, value, doubt);
    if (along->unknowns[level] < 0 && !is_drawn) return along->unknowns[level] = own;
    bool is_ball = along->uses[level][(axis + 1) % 3] & along->uses[level][(axis + 2) % 3] & CENTRE;
    require(f,
            rank == LEVEL && is_ball ? RADIUS
            : is_drawn               ? rank
                                     : LEVEL,
            (kk_requirement){off_value, 2, .terms = {own, unknown_of_level(f, axis, level)}});
    return own;
}

static bool is_on_level_line(kk_index *index, kk_vec2 place, int c, double tolerance) {
    kk_index_near(index, place, tolerance, &index->spare);
    for (int i = 0; i < index->spare.count; i++) {
        const kk_stroke *line = &index->strokes[index->spare.at[i]];
        if (kk_is_level(line, c, 0) && kk_along(line->from, c) == kk_along(place, c)) return true;
    }
    return false;
}

/* A corner of the indexed strokes; or with no index, a centre. */
static point point_of(fitter *f, int view, kk_vec2 place, double doubt, kk_index *index) {
    kk_map *known = index ? &f->corners[view] : &f->centres[view];
    int axes[] = {kk_view_axis(view, 0), kk_view_axis(view, 1)};
    uint64_t key =
        kk_pair_key(level_of(&f->rulers[axes[0]], place.x), level_of(&f->rulers[axes[1]], place.y));
    if (kk_map_get(known, key) < 0) {
        point made;
        for (int c = 0; c < 2; c++) {
            int rank = !index                                            ? LEVEL
                       : is_on_level_line(index, place, c, f->tolerance) ? INCIDENCE
                                                                         : PROJECTION;
            made.at[c] = coordinate_of(f, axes[c], kk_along(place, c), doubt, rank);
        }
        kk_map_put(f->pool, known, key, f->points.count);
        KK_PUSH(f->pool, f->points, made);
    }
    return f->points.at[kk_map_get(known, key)];
}

static void add_arc(fitter *f, int view, const kk_stroke *arc, figure *own) {
    double doubt = kk_clamp(1 / (1 - cos(arc->sweep / 2)), 1, VAGUEST_ARC) * f->tolerance;
    doubt = kk_stroke_is_whole(arc) ? 0 : kk_min(doubt, arc->radius / 4);
    own->centre = point_of(f, view, arc->centre, doubt, NULL);
    float rough = (float)arc->radius;
    int bits;
    memcpy(&bits, &rough, sizeof bits);
    uint64_t key = kk_pair_key(own->centre.at[0], bits);
    if (kk_map_get(&f->radii, key) < 0) {
        kk_map_put(f->pool, &f->radii, key, add_unknown(f, arc->radius, doubt));
        int equal = kk_map_get(&f->radii, kk_pair_key(-1, bits)), made = f->unknowns.count - 1;
        if (equal >= 0) require(f, RADIUS, (kk_requirement){off_value, 2, .terms = {made, equal}});
        if (equal < 0) kk_map_put(f->pool, &f->radii, kk_pair_key(-1, bits), made);
        pin(f, RADIUS, made);
    }
    own->radius = kk_map_get(&f->radii, key);
    const int *centre = own->centre.at;
    for (int n = 0; n < 4; n++) {
        int c = n / 2, side = n % 2 ? 1 : -1, axis = kk_view_axis(view, c);
        double turn = turn_of(f, arc, c, side);
        if (isnan(turn)) continue;
        int level = unknown_of_level(f, axis, level_of_turn(f, &f->rulers[axis], turn));
        require(f, OUTLINE, (kk_requirement){off_turn, 3, {centre[c], own->radius, level}, side});
    }
}

/* The longest come first, since they place a shared centre best. */
static void add_arcs(fitter *f) {
    typedef struct {
        int view, stroke;
    } place;
    KK_LIST(place) arcs = {0};
    KK_LIST(kk_keyed) order = {0};
    for (int v = 0; v < f->views->drawn.count; v++) {
        const kk_strokes *strokes = &f->views->drawn.at[v].strokes;
        for (int i = 0; i < strokes->count; i++) {
            if (strokes->at[i].shape != KK_ARC) continue;
            KK_PUSH(f->pool, order, (kk_keyed){-strokes->at[i].sweep, arcs.count});
            KK_PUSH(f->pool, arcs, (place){v, i});
        }
    }
    kk_sort_keyed(order.at, order.count);
    for (int i = 0; i < order.count; i++) {
        place next = arcs.at[order.at[i].item];
        const kk_view *view = &f->views->drawn.at[next.view];
        add_arc(f, view->axis, &view->strokes.at[next.stroke], &f->figures[next.view][next.stroke]);
    }
}

static void require_on(fitter *f, int rank, point p, const kk_stroke *stroke, const figure *on) {
    const int *from = on->ends[0].at, *to = on->ends[1].at, *centre = on->centre.at;
    if (stroke->shape == KK_ARC)
        require(f, rank,
                (kk_requirement){off_circle, 5,
                                 .terms = {p.at[0], p.at[1], centre[0], centre[1], on->radius}});
    if (stroke->shape == KK_LINE && !kk_is_level(stroke, 0, 0) && !kk_is_level(stroke, 1, 0) &&
        memcmp(p.at, from, sizeof p.at) != 0 && memcmp(p.at, to, sizeof p.at) != 0)
        require(f, rank,
                (kk_requirement){off_line, 6,
                                 .terms = {p.at[0], p.at[1], from[0], from[1], to[0], to[1]}});
}

/* The ends of a stroke may slide far along it, so it is held by points in between. */
static void hold(fitter *f, const kk_stroke *stroke, const figure *own) {
    if (stroke->shape == KK_LINE && (kk_is_level(stroke, 0, 0) || kk_is_level(stroke, 1, 0)))
        return;
    for (int i = 0; i < 3; i += stroke->shape == KK_ARC ? 1 : 2) {
        kk_vec2 seen = kk_stroke_point(stroke, 0.05 + 0.45 * i);
        point p;
        for (int c = 0; c < 2; c++) p.at[c] = add_unknown(f, kk_along(seen, c), f->tolerance / 2);
        require_on(f, INCIDENCE, p, stroke, own);
    }
}

/* True if making them tangent at the point would move neither by more than the tolerance. */
static bool is_smooth(const fitter *f, const kk_stroke *arc, const kk_stroke *other,
                      kk_vec2 joint) {
    kk_vec2 spoke = kk_unit2(kk_sub2(joint, arc->centre));
    double bend = 1 / arc->radius, noise = 0, sine;
    if (other->shape == KK_LINE) {
        sine = kk_dot2(spoke, kk_unit2(kk_sub2(other->to, other->from)));
        noise = f->tolerance / kk_stroke_length(other);
    } else {
        kk_vec2 across = kk_unit2(kk_sub2(joint, other->centre));
        if (kk_distance2(arc->centre, other->centre) <= f->tolerance) return false;
        sine = kk_cross2(spoke, across);
        bend = fabs(bend - kk_dot2(spoke, across) / other->radius);
    }
    noise += f->tolerance / kk_stroke_length(arc);
    return fabs(sine) <= kk_min(sqrt(2 * f->tolerance * bend) + noise, STEEPEST_TANGENT);
}

/* Rounding leaves it open over a long way where two tangent strokes part. */
static void loosen(fitter *f, point p, double radius) {
    for (int c = 0; c < 2; c++)
        if (f->unknowns.at[p.at[c]].doubt > 0)
            f->unknowns.at[p.at[c]].doubt =
                kk_max(f->unknowns.at[p.at[c]].doubt, sqrt(f->tolerance * radius / 2));
}

static void require_tangent(fitter *f, point p, const kk_stroke *arc, const figure *round,
                            const kk_stroke *other, const figure *on) {
    const int *from = on->ends[0].at, *to = on->ends[1].at, *centre = round->centre.at;
    if (other->shape == KK_LINE) {
        require(f, TANGENCY,
                (kk_requirement){off_foot, 8,
                                 .terms = {p.at[0], p.at[1], centre[0], centre[1], from[0], from[1],
                                           to[0], to[1]}});
    } else {
        const int *second = on->centre.at;
        require(f, TANGENCY,
                (kk_requirement){
                    off_line, 6,
                    .terms = {p.at[0], p.at[1], centre[0], centre[1], second[0], second[1]}});
    }
    loosen(f, p, other->shape == KK_ARC ? kk_min(arc->radius, other->radius) : arc->radius);
}

static bool is_plain(const kk_stroke *stroke) { return stroke->shape <= KK_ARC; }

static void add_joints(fitter *f, int v) {
    const kk_strokes *strokes = &f->views->drawn.at[v].strokes;
    const figure *figures = f->figures[v];
    kk_int_list near = {0};
    for (int end = 0; end < 2 * strokes->count; end++) {
        int i = end / 2;
        const kk_stroke *own = &strokes->at[i];
        if (kk_stroke_is_whole(own) || !is_plain(own)) continue;
        kk_vec2 joint = end % 2 ? own->to : own->from;
        point p = figures[i].ends[end % 2];
        if (end % 2 == 0) hold(f, own, &figures[i]);
        require_on(f, INCIDENCE, p, own, &figures[i]);
        if (f->unknowns.at[p.at[0]].doubt + f->unknowns.at[p.at[1]].doubt == 0 &&
            own->shape == KK_LINE && (kk_is_level(own, 0, 0) || kk_is_level(own, 1, 0)))
            continue;
        kk_index_near(&f->indexes[v], joint, f->tolerance, &near);
        if (near.count <= 1) kk_index_near(&f->indexes[v], joint, REACH * f->tolerance, &near);
        for (int n = 0; n < near.count; n++) {
            int k = near.at[n];
            const kk_stroke *other = &strokes->at[k];
            if (k == i || !is_plain(other)) continue;
            require_on(f, MEETING, p, other, &figures[k]);
            if (own->shape == KK_ARC && is_smooth(f, own, other, joint))
                require_tangent(f, p, own, &figures[i], other, &figures[k]);
            if (own->shape == KK_LINE && other->shape == KK_ARC && is_smooth(f, other, own, joint))
                require_tangent(f, p, other, &figures[k], own, &figures[i]);
        }
    }
}

static kk_vec2 place_of(const fitter *f, point p) {
    return kk_v2(value_of(f, p.at[0]), value_of(f, p.at[1]));
}

static void move_stroke(const fitter *f, kk_stroke *stroke, const figure *own) {
    if (kk_stroke_is_whole(stroke)) return;
    stroke->from = place_of(f, own->ends[0]);
    stroke->to = place_of(f, own->ends[1]);
    if (stroke->shape == KK_ARC)
        *stroke = kk_arc_between(stroke, place_of(f, own->centre), value_of(f, own->radius),
                                 stroke->from, stroke->to);
    if (stroke->shape != KK_CURVE) return;
    stroke->points[0] = stroke->from;
    stroke->points[stroke->point_count - 1] = stroke->to;
}

/* What came back to within the last digits of its old value, or of its level, takes that value. */
static void tidy(fitter *f, const kk_estimate *before) {
    double noise = 1e-6 * f->tolerance;
    for (int i = 0; i < f->unknowns.count; i++)
        if (fabs(value_of(f, i) - before[i].value) <= noise)
            f->unknowns.at[i].value = before[i].value;
    for (int i = 0; i < f->conditions[LEVEL].count; i++) {
        const kk_requirement *tie = &f->conditions[LEVEL].at[i];
        if (tie->count == 2 &&
            fabs(value_of(f, tie->terms[0]) - value_of(f, tie->terms[1])) <= noise)
            f->unknowns.at[tie->terms[0]].value = value_of(f, tie->terms[1]);
    }
}

static void move_views(fitter *f, kk_pool *pool) {
    for (int v = 0; v < f->views->drawn.count; v++) {
        kk_strokes *strokes = &f->views->drawn.at[v].strokes;
        for (int i = 0; i < strokes->count; i++) move_stroke(f, &strokes->at[i], &f->figures[v][i]);
        kk_strokes_merge(pool, strokes, f->tolerance);
    }
    for (int axis = 0; axis < 3; axis++) {
        const ruler *along = &f->rulers[axis];
        double *high = &f->views->high.at[axis];
        int level = level_of(along, *high);
        if (level < along->values.count && along->values.at[level] == *high &&
            along->unknowns[level] >= 0)
            *high = value_of(f, along->unknowns[level]);
    }
}

void kk_views_make_exact(kk_pool *pool, kk_views *views) {
    fitter f = {.pool = kk_scratch(pool->ctx), .views = views, .tolerance = views->tolerance};
    for (int axis = 0; axis < 3; axis++) make_ruler(&f, axis);
    f.indexes = KK_NEW(f.pool, kk_index, views->drawn.count);
    f.figures = KK_NEW(f.pool, figure *, views->drawn.count);
    for (int v = 0; v < views->drawn.count; v++) {
        const kk_view *view = &views->drawn.at[v];
        f.indexes[v] = kk_index_new(f.pool, &view->strokes);
        f.figures[v] = KK_NEW(f.pool, figure, view->strokes.count);
        for (int end = 0; end < 2 * view->strokes.count; end++) {
            const kk_stroke *stroke = &view->strokes.at[end / 2];
            if (!kk_stroke_is_whole(stroke))
                f.figures[v][end / 2].ends[end % 2] =
                    point_of(&f, view->axis, end % 2 ? stroke->to : stroke->from, f.tolerance,
                             &f.indexes[v]);
        }
    }
    add_arcs(&f);
    for (int v = 0; v < views->drawn.count; v++) add_joints(&f, v);
    kk_requirements all = {0};
    for (int rank = 0; rank < RANKS; rank++)
        for (int i = 0; i < f.conditions[rank].count; i++)
            KK_PUSH(f.pool, all, f.conditions[rank].at[i]);
    const kk_estimate *before = KK_COPY(f.pool, kk_estimate, f.unknowns.at, f.unknowns.count);
    if (kk_adjust(pool->ctx, &f.unknowns, &all, f.tolerance)) {
        tidy(&f, before);
        move_views(&f, pool);
    }
    kk_pool_free(f.pool);
}
