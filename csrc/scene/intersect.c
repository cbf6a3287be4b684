/* The nearest point of an intersection. Lines, planes, and the planes in which spheres cut one
 * another are first merged into one flat. What is left is solved in closed form, but for a cone or
 * cylinder against another surface, which needs Newton's method. Each step only proposes points;
 * a point is accepted once it has been checked against every locus. */
#include "scene/locus.h"

/* A point, a line along `axis`, a plane across it, or all space. */
typedef struct {
    int dimension;
    kk_vec3 origin, axis;
} flat;

typedef struct {
    kk_context *ctx;
    kk_loci loci;
    kk_vec3 wish, best;
    double best_distance;
    double size, slack; /* of the whole figure; by which a point may miss */
} search;

static kk_vec3 project(const flat *onto, kk_vec3 point) {
    if (onto->dimension == 0) return onto->origin;
    if (onto->dimension == 3) return point;
    double along = kk_dot3(kk_sub3(point, onto->origin), onto->axis);
    return onto->dimension == 1 ? kk_step3(onto->origin, onto->axis, along)
                                : kk_step3(point, onto->axis, -along);
}

/* A parallel plane changes nothing: the final check shows whether it holds the flat. */
static flat cut_by_plane(flat f, kk_vec3 origin, kk_vec3 normal) {
    if (f.dimension == 3) return (flat){2, origin, normal};
    if (f.dimension == 0) return f;
    kk_vec3 common = kk_unit3(kk_cross3(f.axis, normal));
    kk_vec3 way = f.dimension == 1 ? f.axis : kk_cross3(common, f.axis);
    double rate = kk_dot3(way, normal);
    if (fabs(rate) <= KK_SCENE_TOLERANCE) return f;
    double gap = kk_dot3(kk_sub3(origin, f.origin), normal);
    return (flat){f.dimension - 1, kk_step3(f.origin, way, gap / rate), common};
}

static flat cut_by_line(flat f, kk_vec3 origin, kk_vec3 axis) {
    flat line = {1, origin, axis};
    if (f.dimension >= 2) return f.dimension == 3 ? line : cut_by_plane(line, f.origin, f.axis);
    kk_vec3 common = kk_cross3(f.axis, axis);
    if (f.dimension == 0 || kk_length3(common) <= KK_SCENE_TOLERANCE) return f;
    return cut_by_plane(f, origin, kk_unit3(kk_cross3(axis, common)));
}

static flat cut_by_spheres(flat f, const kk_locus *a, const kk_locus *b, double slack) {
    double apart = kk_distance3(a->origin, b->origin);
    if (apart <= slack) return f;
    kk_vec3 normal = kk_scale3(kk_sub3(b->origin, a->origin), 1 / apart);
    double height = (apart + (a->size - b->size) * (a->size + b->size) / apart) / 2;
    return cut_by_plane(f, kk_step3(a->origin, normal, height), normal);
}

static void measure(search *s) {
    double magnitude = kk_magnitude3(s->wish);
    for (int i = 0; i < s->loci.count; i++) {
        const kk_locus *locus = &s->loci.at[i];
        s->size = kk_max(s->size, kk_magnitude3(kk_sub3(locus->origin, s->wish)));
        if (locus->kind != KK_LOCUS_CONE) s->size = kk_max(s->size, fabs(locus->size));
        magnitude = kk_max(magnitude, kk_magnitude3(locus->origin));
    }
    s->slack = KK_SCENE_TOLERANCE * s->size + KK_SCENE_ROUNDING * magnitude;
}

static bool lies_on_all(const search *s, kk_vec3 point) {
    double slack = s->slack + kk_rounding3(point);
    for (int i = 0; i < s->loci.count; i++) {
        kk_vec3 normal, miss = kk_sub3(kk_locus_nearest(&s->loci.at[i], point, &normal), point);
        if (!(kk_dot3(miss, miss) <= slack * slack)) return false;
    }
    return true;
}

static void propose(search *s, kk_vec3 point) {
    double distance = kk_distance3(point, s->wish);
    kk_work(s->ctx, 10 * (int64_t)s->loci.count);
    /* So far away, rounding would hide that loci only approach one another. */
    if (distance * KK_SCENE_TOLERANCE > s->size + s->slack) return;
    if (!(distance < s->best_distance) || !lies_on_all(s, point)) return;
    s->best = point;
    s->best_distance = distance;
}

static void search_line(search *s, const flat *line) {
    kk_vec3 foot = project(line, s->wish);
    propose(s, foot);
    for (int i = 0; i < s->loci.count; i++) {
        double t[2];
        int count = kk_locus_crossings(&s->loci.at[i], foot, line->axis, t);
        for (int k = 0; k < count; k++) propose(s, kk_step3(foot, line->axis, t[k]));
    }
}

static void search_circle(search *s, const flat *plane, const kk_locus *sphere) {
    kk_vec3 centre = project(plane, sphere->origin), normal;
    double height = kk_distance3(centre, sphere->origin);
    double radius = sqrt(kk_max((sphere->size - height) * (sphere->size + height), 0));
    kk_locus wall = kk_locus_of(KK_LOCUS_CYLINDER, centre, plane->axis, radius);
    propose(s, project(plane, kk_locus_nearest(&wall, s->wish, &normal)));
}

/* The flat, cut by the planes that touch each curved locus where it is nearest to the point. */
static flat linearised(const search *s, flat f, kk_vec3 point) {
    for (int i = 0; i < s->loci.count; i++) {
        if (s->loci.at[i].kind < KK_LOCUS_SPHERE) continue;
        kk_vec3 normal, foot = kk_locus_nearest(&s->loci.at[i], point, &normal);
        f = cut_by_plane(f, foot, normal);
    }
    kk_work(s->ctx, 30 * (int64_t)s->loci.count);
    return f;
}

/* Newton's method, onto the intersection. */
static bool land(const search *s, const flat *f, kk_vec3 *point) {
    for (int i = 0; i < 50; i++) {
        flat tangent = linearised(s, *f, *point);
        kk_vec3 next = project(&tangent, *point);
        double step = kk_distance3(next, *point);
        if (step > 1e5 * s->size + s->slack) return false;
        *point = next;
        if (!(step > 1e-3 * s->slack)) break;
    }
    return lies_on_all(s, *point);
}

/* Walks along the intersection for as long as that leads nearer to the wish. */
static kk_vec3 descend(const search *s, const flat *f, kk_vec3 point) {
    double stride = 1;
    for (int i = 0; i < 100; i++) {
        flat tangent = linearised(s, *f, point);
        kk_vec3 next = kk_lerp3(point, project(&tangent, s->wish), stride);
        if (kk_distance3(next, point) <= s->slack) break;
        if (land(s, f, &next) && kk_distance3(next, s->wish) < kk_distance3(point, s->wish)) {
            point = next;
            stride *= 1.25;
        } else {
            stride /= 3;
        }
    }
    return point;
}

/* The curve may have several branches, so start from the wish, then from the corners of two cubes
 * round it. The cubes are skewed, to miss the figure's planes of symmetry. */
static void search_curve(search *s, const flat *f) {
    for (int start = -1; start < 16 && s->best_distance > s->slack; start++) {
        kk_vec3 corner =
            kk_v3(start & 1 ? 0.9 : -0.7, start & 2 ? 0.6 : -0.8, start & 4 ? 1 : -0.5);
        double reach = start < 8 ? kk_min(s->best_distance, s->size) : 2 * s->size;
        kk_vec3 point = project(f, kk_step3(s->wish, corner, start < 0 ? 0 : reach));
        if (land(s, f, &point)) propose(s, descend(s, f, point));
    }
}

static void search_all(search *s) {
    flat f = {.dimension = 3};
    const kk_locus *sphere = NULL;
    bool ruled = false;
    for (int i = 0; i < s->loci.count; i++) {
        const kk_locus *locus = &s->loci.at[i];
        if (locus->kind == KK_LOCUS_LINE) {
            f = cut_by_line(f, locus->origin, locus->axis);
        } else if (locus->kind == KK_LOCUS_PLANE) {
            f = cut_by_plane(f, kk_step3(locus->origin, locus->axis, locus->size), locus->axis);
        } else if (locus->kind != KK_LOCUS_SPHERE) {
            ruled = true;
        } else if (locus->size == 0) {
            f = (flat){.origin = locus->origin};
        } else if (sphere) {
            f = cut_by_spheres(f, sphere, locus, s->slack);
        } else {
            sphere = locus;
        }
    }
    kk_vec3 normal;
    if (f.dimension == 1) {
        search_line(s, &f);
    } else if (f.dimension == 0 || (!ruled && !sphere)) {
        propose(s, project(&f, s->wish));
    } else if (ruled) {
        search_curve(s, &f);
    } else if (f.dimension == 2) {
        search_circle(s, &f, sphere);
    } else {
        propose(s, kk_locus_nearest(sphere, s->wish, &normal));
    }
}

static void face_towards(kk_loci loci, kk_vec3 point) {
    for (int i = 0; i < loci.count; i++) {
        kk_locus *locus = &loci.at[i];
        if (locus->mirrored)
            locus->size =
                copysign(locus->size, kk_dot3(kk_sub3(point, locus->origin), locus->axis));
    }
}

/* Tries both sides of the first few mirrored loci, in Gray code order. Three fix a point. */
static void search_sides(search *s) {
    kk_locus *mirrored[6];
    int count = 0;
    for (int i = 0; i < s->loci.count && count < KK_COUNT(mirrored); i++) {
        if (s->loci.at[i].mirrored) mirrored[count++] = &s->loci.at[i];
    }
    search_all(s);
    for (int step = 1; step < 1 << count && s->best_distance > s->slack; step++) {
        for (int bit = 0; bit < count; bit++) {
            if ((step & -step) == 1 << bit) mirrored[bit]->size = -mirrored[bit]->size;
        }
        search_all(s);
    }
}

static bool search_from(kk_context *ctx, kk_loci loci, kk_vec3 wish, kk_vec3 *nearest) {
    search s = {.ctx = ctx, .loci = loci, .wish = wish, .best = wish, .best_distance = INFINITY};
    measure(&s);
    search_sides(&s);
    *nearest = s.best;
    face_towards(loci, s.best);
    return s.best_distance < INFINITY;
}

bool kk_loci_nearest(kk_context *ctx, kk_loci loci, kk_vec3 wish, kk_vec3 *nearest) {
    face_towards(loci, wish);
    if (loci.count <= 1) {
        kk_vec3 normal;
        *nearest = loci.count == 1 ? kk_locus_nearest(loci.at, wish, &normal) : wish;
        return true;
    }
    if (!search_from(ctx, loci, wish, nearest)) return false;
    /* The figure, and so the slack, may be far smaller as seen from the answer. */
    if (!kk_loci_contain(loci, *nearest)) search_from(ctx, loci, *nearest, nearest);
    return true;
}

bool kk_loci_contain(kk_loci loci, kk_vec3 point) {
    search s = {.loci = loci, .wish = point};
    face_towards(loci, point);
    measure(&s);
    return lies_on_all(&s, point);
}
