#include "export/mesh.h"

#include "base/sort.h"
#include "export/facet.h"
#include "export/measure.h"

/* The middle of a triangle on a sphere sags a third more than the middles of its sides. */
static const double SIDE_SHARE = 0.75;
/* Chords as shares of a radius, so that small features stay round: 32 and 8 steps to a circle. */
static const double DEFAULT_ROUNDNESS = 0.0065, LEAST_ROUNDNESS = 0.102;
enum { MOST_UNTANGLINGS = 16 };

typedef struct {
    kk_pool *pool;
    const kk_brep *brep;
    double *areas, *face_chords, *edge_chords;
    kk_real_list *parameters; /* of each edge's points */
} mesh_plan;

/* Measures the faces, and returns the chord that keeps the volume: on average a triangle lies
 * less than 0.7 chords under its face. */
static double measure_faces(mesh_plan *plan) {
    const kk_brep *brep = plan->brep;
    double volume = 0, curved_area = 0, size = kk_box_diagonal(brep->box);
    for (int i = 0; i < brep->faces.count; i++) {
        kk_measure part = kk_face_measure(plan->pool->ctx, brep, &brep->faces.at[i]);
        plan->areas[i] = fabs(part.area);
        volume += part.volume;
        if (brep->faces.at[i].surface.kind != KK_PLANE) curved_area += plan->areas[i];
    }
    if (curved_area == 0) return size;
    return kk_clamp(0.004 * volume / curved_area, 1e-6 * size, 1e-3 * size);
}

static double face_chord(const kk_surface *surface, double chord, double roundness) {
    if (surface->kind == KK_PLANE || surface->kind == KK_CONE) return chord;
    if (surface->profile)
        return kk_min(chord, roundness * kk_rect_diagonal(surface->profile->rect) / 4);
    /* A fillet's chord also sets the steps round its ring, which is far longer. */
    if (surface->kind == KK_TORUS) roundness = kk_min(4 * roundness, LEAST_ROUNDNESS);
    return kk_min(chord, roundness * surface->radius);
}

static void choose_chords(mesh_plan *plan, double chord, double roundness) {
    const kk_brep *brep = plan->brep;
    for (int i = 0; i < brep->edges.count; i++) {
        const kk_curve *curve = &brep->edges.at[i].curve;
        double own = curve->kind == KK_ROUND ? roundness * kk_length3(curve->major) : chord;
        plan->edge_chords[i] = kk_min(own, chord);
    }
    for (int i = 0; i < brep->faces.count; i++) {
        const kk_face *face = &brep->faces.at[i];
        plan->face_chords[i] = face_chord(&face->surface, chord, roundness);
        for (int k = 0; k < face->loops.count; k++) {
            for (int n = 0; n < face->loops.at[k].count; n++) {
                double *edge = &plan->edge_chords[face->loops.at[k].at[n].edge];
                *edge = kk_min(*edge, plan->face_chords[i]);
            }
        }
    }
}

static double sag_of(const kk_curve *curve, double start, double end) {
    kk_vec3 from = kk_curve_point(curve, start);
    kk_vec3 along = kk_unit3(kk_sub3(kk_curve_point(curve, end), from));
    kk_vec3 bulge = kk_sub3(kk_curve_point(curve, (start + end) / 2), from);
    return kk_length3(kk_step3(bulge, along, -kk_dot3(bulge, along)));
}

/* The factors are measured, and rounded up so that a refusal comes before the work. */
static double estimate_triangles(const mesh_plan *plan) {
    const kk_brep *brep = plan->brep;
    double count = 0;
    for (int i = 0; i < brep->edges.count; i++) {
        const kk_edge *edge = &brep->edges.at[i];
        if (edge->curve.kind == KK_STRAIGHT) continue;
        count += 2.6 * sqrt(sag_of(&edge->curve, edge->start, edge->end) / plan->edge_chords[i]);
    }
    for (int i = 0; i < brep->faces.count; i++) {
        const kk_surface *surface = &brep->faces.at[i].surface;
        if (kk_class_of(surface)->is_ruled) continue;
        double radius = surface->profile
                            ? surface->profile->rect.high.x
                            : sqrt(surface->radius * (surface->radius + surface->ring));
        count += 0.9 * plan->areas[i] / (radius * plan->face_chords[i]);
    }
    return floor(count);
}

/* A curved edge always has a point in its middle, so no loop collapses. */
static void sample_edge(mesh_plan *plan, int number) {
    const kk_edge *edge = &plan->brep->edges.at[number];
    kk_real_list *parameters = &plan->parameters[number];
    if (edge->curve.kind == KK_STRAIGHT) {
        KK_PUSH(plan->pool, *parameters, edge->start);
        KK_PUSH(plan->pool, *parameters, edge->end);
        return;
    }
    double middle = (edge->start + edge->end) / 2, chord = SIDE_SHARE * plan->edge_chords[number];
    kk_curve_sample(plan->pool, &edge->curve, edge->start, middle, chord, parameters);
    parameters->count--;
    kk_curve_sample(plan->pool, &edge->curve, middle, edge->end, chord, parameters);
}

static void place_points(const mesh_plan *plan, kk_faceting *job) {
    const kk_brep *brep = plan->brep;
    kk_mesh *mesh = &job->mesh;
    mesh->edges = KK_NEW(job->pool, kk_int_list, brep->edges.count);
    for (int i = 0; i < brep->vertices.count; i++)
        KK_PUSH(job->pool, mesh->points, brep->vertices.at[i]);
    for (int i = 0; i < brep->edges.count; i++) {
        const kk_edge *edge = &brep->edges.at[i];
        const kk_real_list *parameters = &plan->parameters[i];
        KK_RESERVE(job->pool, mesh->edges[i], parameters->count);
        KK_PUSH(job->pool, mesh->edges[i], edge->from);
        for (int k = 1; k + 1 < parameters->count; k++) {
            KK_PUSH(job->pool, mesh->edges[i], mesh->points.count);
            KK_PUSH(job->pool, mesh->points, kk_curve_point(&edge->curve, parameters->at[k]));
        }
        KK_PUSH(job->pool, mesh->edges[i], edge->to);
        kk_work(job->pool->ctx, 50 * (int64_t)parameters->count);
    }
}

static double side_sag(const kk_surface *surface, double chord) {
    if (kk_class_of(surface)->is_drawn) return chord;
    return (surface->kind == KK_CONE ? 0.85 : SIDE_SHARE) * chord;
}

/* Flat faces go first, as only curved ones can give way where two want the same side. */
static void facet_faces(const mesh_plan *plan, kk_faceting *job) {
    for (int curved = 0; curved < 2; curved++) {
        for (int i = 0; i < plan->brep->faces.count; i++) {
            const kk_surface *surface = &plan->brep->faces.at[i].surface;
            if ((surface->kind != KK_PLANE) != curved) continue;
            kk_facet(job, i, side_sag(surface, plan->face_chords[i]));
            kk_check_limit(job->pool->ctx, KK_LIMIT_TRIANGLES, job->mesh.triangles.count,
                           "triangles");
        }
    }
}

/* Only the worst segment is halved: at a cusp, halving both would give the same picture again. */
static bool halve_worst(mesh_plan *plan, const kk_tangle *tangle, kk_map *halved) {
    kk_edge_step worst = {-1, 0};
    double most = 1e-9 * kk_box_diagonal(plan->brep->box);
    for (int i = 0; i < tangle->count; i++) {
        kk_edge_step at = tangle->at[i];
        const double *ends = &plan->parameters[at.edge].at[at.step];
        double sag = sag_of(&plan->brep->edges.at[at.edge].curve, ends[0], ends[1]);
        if (sag <= most) continue;
        most = sag;
        worst = at;
    }
    if (worst.edge < 0 || kk_map_get(halved, kk_pair_key(worst.edge, worst.step)) >= 0)
        return false;
    kk_map_put(plan->pool, halved, kk_pair_key(worst.edge, worst.step), 0);
    kk_real_list *parameters = &plan->parameters[worst.edge];
    KK_PUSH(plan->pool, *parameters,
            (parameters->at[worst.step] + parameters->at[worst.step + 1]) / 2);
    return true;
}

/* False if there is no tangle that more points would help. */
static bool untangle(mesh_plan *plan, const kk_faceting *job) {
    kk_map halved = {0};
    bool changed = false;
    for (int i = 0; i < job->tangles.count; i++)
        changed = halve_worst(plan, &job->tangles.at[i], &halved) || changed;
    for (int i = 0; changed && i < plan->brep->edges.count; i++)
        kk_sort_reals(plan->parameters[i].at, plan->parameters[i].count);
    return changed;
}

static mesh_plan plan_mesh(kk_pool *pool, const kk_brep *brep, double chord) {
    mesh_plan plan = {.pool = pool, .brep = brep};
    plan.areas = KK_NEW(pool, double, brep->faces.count);
    plan.face_chords = KK_NEW(pool, double, brep->faces.count);
    plan.edge_chords = KK_NEW(pool, double, brep->edges.count);
    plan.parameters = KK_NEW(pool, kk_real_list, brep->edges.count);
    double fallback = measure_faces(&plan);
    choose_chords(&plan, chord > 0 ? chord : fallback,
                  chord > 0 ? LEAST_ROUNDNESS : DEFAULT_ROUNDNESS);
    kk_check_limit(pool->ctx, KK_LIMIT_TRIANGLES, estimate_triangles(&plan), "triangles");
    for (int i = 0; i < brep->edges.count; i++) sample_edge(&plan, i);
    return plan;
}

kk_mesh kk_mesh_new(kk_pool *pool, const kk_brep *brep, double chord) {
    kk_progress(pool->ctx, "meshing", -1);
    mesh_plan plan = plan_mesh(kk_scratch(pool->ctx), brep, chord);
    for (int round = 0;; round++) {
        kk_faceting job = {.pool = kk_pool_new(pool), .brep = brep};
        job.scratch = kk_pool_new(plan.pool);
        place_points(&plan, &job);
        facet_faces(&plan, &job);
        if (round == MOST_UNTANGLINGS || !untangle(&plan, &job)) {
            kk_pool_free(plan.pool);
            return job.mesh;
        }
        kk_pool_free(job.scratch);
        kk_pool_free(job.pool);
    }
}
