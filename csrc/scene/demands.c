#include "scene/demands.h"

#include "scene/history.h"

static const kk_vec3 ZERO = {{0, 0, 0}};

/* A point in its role as follower in a constrained line or plane. */
typedef struct {
    const kk_scene *scene;
    kk_demands *demands;
    int shape;
    int point, place; /* the follower, and how many of the shape's points come before it */
    int earlier[2];
    kk_vec3 origin; /* a point that the shape is known to pass through */
    double slack;   /* nearer points count as the origin */
} role;

/* The angle that a constraint sets between the axes of its target and its source. */
typedef struct {
    kk_vec3 axis; /* the source's */
    double cosine, sine;
    bool directed; /* otherwise its supplement will do */
} tilt;

static kk_vec3 position(const kk_scene *scene, int point) { return scene->nodes.at[point].at; }

static inline void add_locus(kk_demands *demands, kk_locus locus) {
    KK_PUSH(demands->pool, demands->loci, locus);
}

bool kk_scene_axis(const kk_scene *scene, const kk_scene_item *shape, kk_vec3 *axis) {
    kk_vec3 origin = position(scene, shape->points[0]);
    kk_vec3 side = kk_sub3(position(scene, shape->points[1]), origin);
    double noise = kk_rounding3(origin);
    if (shape->kind == KK_NODE_PLANE) {
        kk_vec3 other = kk_sub3(position(scene, shape->points[2]), origin);
        double longest = kk_max(kk_magnitude3(side), kk_magnitude3(other));
        noise = (noise + 10 * KK_SCENE_ROUNDING * longest) * longest;
        side = kk_cross3(side, other);
    }
    double length = kk_length3(side);
    *axis = length > noise ? kk_scale3(side, 1 / length) : ZERO;
    return length > noise;
}

static bool source_axis(const kk_scene *scene, const kk_scene_item *source, kk_demands *demands,
                        kk_vec3 *axis) {
    if (kk_scene_axis(scene, source, axis)) return true;
    demands->trouble |= KK_SOURCE_DEGENERATE;
    return false;
}

static void demand_of_point(const kk_scene *scene, const kk_scene_constraint *constraint,
                            kk_demands *demands) {
    const kk_scene_item *source = &scene->nodes.at[constraint->source];
    double distance = constraint->value;
    if (source->kind == KK_NODE_POINT) {
        add_locus(demands, kk_locus_of(KK_LOCUS_SPHERE, source->at, ZERO, distance));
        return;
    }
    kk_vec3 origin = position(scene, source->points[0]), axis;
    if (!source_axis(scene, source, demands, &axis)) return;
    kk_locus locus = kk_locus_line(origin, axis);
    if (source->kind == KK_NODE_PLANE) {
        locus = kk_locus_of(KK_LOCUS_PLANE, origin, axis, distance);
        locus.mirrored = distance > 0;
    } else if (distance > 0) {
        locus = kk_locus_of(KK_LOCUS_CYLINDER, origin, axis, distance);
    } else if (constraint->relation == KK_RELATION_ON && source->kind != KK_NODE_LINE) {
        locus.low = 0;
        if (source->kind == KK_NODE_SEGMENT)
            locus.high = kk_dot3(kk_sub3(position(scene, source->points[1]), origin), axis);
    }
    add_locus(demands, locus);
}

static inline bool tilt_of(const role *r, const kk_scene_constraint *constraint, tilt *out) {
    const kk_scene_item *source = &r->scene->nodes.at[constraint->source];
    bool straight = kk_node_is_straight(&r->scene->nodes.at[r->shape]);
    bool alike = straight == kk_node_is_straight(source);
    double cosine = constraint->relation == KK_RELATION_PARALLEL, sine = 1 - cosine;
    if (constraint->relation == KK_RELATION_ANGLE) {
        cosine = cos(constraint->value);
        sine = sin(constraint->value);
    }
    out->cosine = alike ? cosine : sine;
    out->sine = alike ? sine : cosine;
    if (fabs(out->cosine) < KK_SCENE_ROUNDING) out->cosine = 0;
    if (fabs(out->sine) < KK_SCENE_ROUNDING) out->sine = 0;
    out->directed = straight && alike && constraint->relation == KK_RELATION_ANGLE;
    return source_axis(r->scene, source, r->demands, &out->axis);
}

/* Whether the follower is an end of its shape, past which the shape holds no point. */
static bool is_end(const role *r) {
    const kk_scene_item *shape = &r->scene->nodes.at[r->shape];
    return shape->kind == KK_NODE_SEGMENT ||
           (shape->kind == KK_NODE_RAY && shape->points[0] == r->point);
}

/* The line from the origin on which a first follower lies. An end must stay at least as far out
 * as the origin and as the point at `reach` along the axis, on the side where it was before the
 * change; but that side is only a preference. */
static kk_locus leading_line(const role *r, kk_vec3 axis, double reach) {
    const int *points = r->scene->nodes.at[r->shape].points;
    int other = points[points[0] == r->point];
    kk_vec3 out = kk_sub3(kk_scene_former(r->scene, r->point), kk_scene_former(r->scene, other));
    double along = kk_dot3(kk_sub3(position(r->scene, r->point), r->origin), axis);
    bool ahead = r->demands->only_firm ? along > reach / 2 : kk_dot3(out, axis) >= 0;
    kk_locus line = kk_locus_line(r->origin, axis);
    if (is_end(r) && ahead) line.low = reach;
    if (is_end(r) && !ahead) line.high = 0;
    return line;
}

/* A point that counts as the origin demands nothing. */
static bool is_origin(const role *r, kk_vec3 point) {
    double margin = kk_distance3(point, r->origin) - r->slack;
    r->demands->margin = kk_min(r->demands->margin, margin);
    return margin <= 0;
}

static void demand_line_through(const role *r, kk_vec3 point) {
    if (is_origin(r, point)) return;
    double reach = kk_distance3(point, r->origin);
    kk_vec3 axis = kk_scale3(kk_sub3(point, r->origin), 1 / reach);
    if (r->place == 0) {
        add_locus(r->demands, leading_line(r, axis, reach));
        return;
    }
    kk_locus line = kk_locus_line(r->origin, axis);
    bool ray = r->scene->nodes.at[r->shape].kind == KK_NODE_RAY;
    if (ray && !is_end(r)) {
        line.low = 0;
    } else if (ray && kk_dot3(kk_sub3(position(r->scene, r->point), r->origin), axis) < 0) {
        line.high = 0; /* the ray starts behind its other point, and runs on to this one */
    } else if (is_end(r)) {
        line.low = reach;
    }
    add_locus(r->demands, line);
}

static void demand_line_tilt(const role *r, tilt t) {
    /* The line points from its first point to its second. */
    if (r->scene->nodes.at[r->shape].points[0] == r->point) t.axis = kk_scale3(t.axis, -1);
    bool one_way = t.directed && (r->place > 0 || is_end(r));
    kk_locus locus = kk_locus_of(KK_LOCUS_PLANE, r->origin, t.axis, 0);
    if (t.sine == 0 && one_way) {
        locus = kk_locus_line(r->origin, kk_scale3(t.axis, copysign(1, t.cosine)));
        locus.low = 0;
    } else if (t.sine == 0) {
        locus = r->place == 0 ? leading_line(r, t.axis, 0) : kk_locus_line(r->origin, t.axis);
    } else if (t.cosine != 0) {
        locus = kk_locus_of(KK_LOCUS_CONE, r->origin, t.axis, t.cosine);
        locus.sine = t.sine;
        locus.mirrored = !one_way;
    }
    add_locus(r->demands, locus);
}

static void demand_of_line(const role *r) {
    KK_EACH_LINK (r->scene, r->shape, KK_LIST_DRIVERS, link) {
        const kk_scene_constraint *constraint = &kk_scene_linked(r->scene, link)->constraint;
        tilt t;
        if (constraint->relation == KK_RELATION_ON) {
            demand_line_through(r, position(r->scene, constraint->source));
        } else if (tilt_of(r, constraint, &t)) {
            demand_line_tilt(r, t);
        }
    }
}

static void demand_normal(const role *r, kk_locus locus) {
    KK_PUSH(r->demands->pool, r->demands->normals, locus);
}

/* False if it demands nothing. */
static bool demand_plane_through(const role *r, kk_vec3 point) {
    if (is_origin(r, point)) return false;
    kk_vec3 offset = kk_sub3(point, r->origin);
    demand_normal(r, kk_locus_of(KK_LOCUS_PLANE, ZERO, kk_unit3(offset), 0));
    return true;
}

static void demand_plane_tilt(const role *r, tilt t) {
    kk_locus circle = kk_locus_of(KK_LOCUS_PLANE, ZERO, t.axis, t.cosine);
    circle.mirrored = t.cosine != 0;
    demand_normal(r, t.sine == 0 ? kk_locus_line(ZERO, t.axis) : circle);
}

/* Whether the loci leave a unit normal only isolated choices. */
static bool fixes_normal(kk_loci normals) {
    for (int i = 0; i < normals.count; i++) {
        if (normals.at[i].kind == KK_LOCUS_LINE) return true;
        if (kk_length3(kk_cross3(normals.at[0].axis, normals.at[i].axis)) > KK_SCENE_TOLERANCE)
            return true;
    }
    return false;
}

/* The allowed normal that is nearest to the plane's present one. */
static bool choose_normal(const role *r, kk_vec3 *normal) {
    kk_demands *demands = r->demands;
    if (demands->normals.count == 1 && demands->normals.at[0].kind == KK_LOCUS_LINE) {
        *normal = demands->normals.at[0].axis;
        return true;
    }
    kk_vec3 present;
    kk_scene_axis(r->scene, &r->scene->nodes.at[r->shape], &present);
    demand_normal(r, kk_locus_of(KK_LOCUS_SPHERE, ZERO, ZERO, 1));
    /* Any allowed plane through the point will do for it, wherever the later points are. */
    if (demands->only_firm && demand_plane_through(r, position(r->scene, r->point))) {
        kk_loci_nearest(demands->pool->ctx, demands->normals, present, &present);
        demands->normals.count--;
    }
    return kk_loci_nearest(demands->pool->ctx, demands->normals, present, normal);
}

/* A plane's constraints are loci for its normal, on the unit sphere. */
static void demand_of_plane(const role *r) {
    const kk_scene *scene = r->scene;
    bool oblique = false;
    r->demands->normals.count = 0;
    if (r->place == 2 && !demand_plane_through(r, position(scene, r->earlier[1])))
        r->demands->trouble |=
            KK_LOCI_APART; /* no place for this point makes a plane of the three */
    KK_EACH_LINK (scene, r->shape, KK_LIST_DRIVERS, link) {
        const kk_scene_constraint *constraint = &kk_scene_linked(scene, link)->constraint;
        tilt t;
        if (constraint->relation == KK_RELATION_ON) {
            demand_plane_through(r, position(scene, constraint->source));
        } else if (tilt_of(r, constraint, &t)) {
            demand_plane_tilt(r, t);
            oblique = oblique || t.cosine != 0;
        }
    }

    /* While the normal is not fixed, a later point can meet the constraints alone. This one only
     * shares in the turn, to keep it small, and yields to a drag or to its other constraints. */
    const kk_scene_item *point = &scene->nodes.at[r->point];
    bool busy = r->demands->only_firm || (point->dragged && !oblique) || !r->demands->one_driver;
    bool yields = busy && !fixes_normal(r->demands->normals);
    kk_vec3 normal;
    if (!choose_normal(r, &normal)) {
        r->demands->trouble |= KK_LOCI_APART;
    } else if (!yields) {
        add_locus(r->demands, kk_locus_of(KK_LOCUS_PLANE, r->origin, normal, 0));
    }
}

/* A shape that holds none of its points passes through some source. */
static kk_vec3 first_known_point(const role *r) {
    if (r->place > 0) return position(r->scene, r->earlier[0]);
    KK_EACH_LINK (r->scene, r->shape, KK_LIST_DRIVERS, link) {
        const kk_scene_constraint *constraint = &kk_scene_linked(r->scene, link)->constraint;
        if (constraint->relation == KK_RELATION_ON) return position(r->scene, constraint->source);
    }
    return position(r->scene, r->point);
}

static void demand_of_shape(const kk_scene *scene, int id, int point, kk_demands *demands) {
    const kk_scene_item *shape = &scene->nodes.at[id];
    role r = {.scene = scene, .demands = demands, .shape = id, .point = point, .earlier = {-1, -1}};
    for (; r.place < 2 && shape->points[shape->roles.order[r.place]] != point; r.place++)
        r.earlier[r.place] = shape->points[shape->roles.order[r.place]];
    r.origin = first_known_point(&r);
    r.slack = KK_SCENE_TOLERANCE * kk_magnitude3(kk_sub3(position(scene, point), r.origin)) +
              kk_rounding3(r.origin);
    if (r.place > 0)
        KK_PUSH(demands->pool, demands->hinges, (kk_hinge){r.earlier[0], r.earlier[1]});
    if (shape->kind == KK_NODE_PLANE) {
        demand_of_plane(&r);
    } else {
        demand_of_line(&r);
    }
}

void kk_scene_demands(const kk_scene *scene, int point, kk_demands *demands) {
    demands->loci.count = demands->hinges.count = demands->trouble = 0;
    demands->margin = INFINITY;
    int first = scene->nodes.at[point].heads[KK_LIST_DRIVERS];
    demands->one_driver = first >= 0 && scene->links.at[first].next < 0;
    KK_EACH_LINK (scene, point, KK_LIST_DRIVERS, link) {
        const kk_scene_item *driver = kk_scene_linked(scene, link);
        if (driver->kind == KK_NODE_CONSTRAINT) {
            demand_of_point(scene, &driver->constraint, demands);
        } else {
            demand_of_shape(scene, scene->links.at[link].value, point, demands);
        }
    }
}
