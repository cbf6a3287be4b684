#include "export/shell.h"

#include "base/sets.h"
#include "export/measure.h"
#include "export/mesh.h"
#include "export/pinch.h"
#include "export/poles.h"
#include "export/zip.h"

typedef struct {
    int face;
    kk_coedge *coedge;
} edge_use;

typedef KK_LIST(edge_use) edge_uses;

/* Copies the faces, and lists the uses of each edge in the copy. */
static edge_uses *copy_faces(kk_pool *pool, const kk_brep *brep, kk_brep *copy) {
    edge_uses *uses = KK_NEW(pool, edge_uses, brep->edges.count);
    for (int i = 0; i < brep->faces.count; i++) {
        kk_face face = brep->faces.at[i];
        face.loops.at = KK_COPY(pool, kk_loop, face.loops.at, face.loops.count);
        for (int k = 0; k < face.loops.count; k++) {
            kk_loop *loop = &face.loops.at[k];
            loop->at = KK_COPY(pool, kk_coedge, loop->at, loop->count);
            loop->capacity = loop->count;
            for (int n = 0; n < loop->count; n++)
                KK_PUSH(pool, uses[loop->at[n].edge], (edge_use){i, &loop->at[n]});
        }
        KK_PUSH(pool, copy->faces, face);
        kk_work(pool->ctx, 100);
    }
    return uses;
}

/* The angle about the edge at which a face leaves it. A short step into the face tells tangent
 * faces apart by their bending. */
static double departure(const kk_brep *brep, const kk_edge *edge, edge_use use) {
    const kk_face *face = &brep->faces.at[use.face];
    double middle = (edge->start + edge->end) / 2;
    kk_vec3 along = kk_curve_tangent(&edge->curve, middle), across = kk_perp3(along);
    kk_vec3 point = kk_surface_nearest(&face->surface, kk_curve_point(&edge->curve, middle));
    double step = 2e-3 * kk_distance3(brep->box.low, brep->box.high);
    kk_vec3 inward = kk_cross3(kk_face_normal(face, point), along);
    kk_vec3 inside = kk_step3(point, inward, use.coedge->reversed ? -step : step);
    inward = kk_sub3(kk_surface_nearest(&face->surface, inside), point);
    return atan2(kk_dot3(inward, kk_cross3(along, across)), kk_dot3(inward, across));
}

/* Takes the use on the other side of the material, which is clockwise from a forward use. */
static edge_use take_partner(const kk_brep *brep, const kk_edge *edge, edge_uses *uses, int own) {
    int best = -1;
    double least = INFINITY;
    for (int i = 0; i < uses->count; i++) {
        if (!uses->at[i].coedge || !uses->at[i].coedge->reversed) continue;
        double gap = 0;
        if (uses->count > 2)
            gap = departure(brep, edge, uses->at[own]) - departure(brep, edge, uses->at[i]);
        if (gap < 0) gap += 2 * KK_PI;
        if (gap >= least) continue;
        least = gap;
        best = i;
    }
    if (best < 0) return uses->at[own];
    edge_use partner = uses->at[best];
    uses->at[best].coedge = NULL;
    return partner;
}

static bool is_one_sheet(const kk_brep *brep, edge_use one, edge_use other) {
    const kk_face *a = &brep->faces.at[one.face], *b = &brep->faces.at[other.face];
    return a->number == b->number && a->sector == b->sector && a->reversed == b->reversed;
}

/* A face that only has the edge as a slit, where another touches it, is paired with itself. So are
 * two faces of one sheet that the corner of two others touches. */
static void pair_slits(kk_pool *pool, const kk_brep *brep, const kk_edge *edge, edge_uses *uses,
                       kk_brep *copy) {
    int passing = 0; /* sheets */
    for (int i = 0; i < uses->count; i++)
        for (int k = 0; k < i; k++) passing += is_one_sheet(brep, uses->at[i], uses->at[k]);
    for (int i = 0; i < uses->count && uses->count > 2; i++) {
        for (int k = 0; k < i && uses->at[i].coedge; k++) {
            edge_use *a = &uses->at[i], *b = &uses->at[k];
            bool is_slit = a->face == b->face || (passing == 1 && is_one_sheet(brep, *a, *b));
            if (!b->coedge || !is_slit || a->coedge->reversed == b->coedge->reversed) continue;
            a->coedge->edge = b->coedge->edge = copy->edges.count;
            KK_PUSH(pool, copy->edges, *edge);
            a->coedge = b->coedge = NULL;
        }
    }
}

static void pair_uses(kk_pool *pool, const kk_brep *brep, edge_uses *uses, kk_brep *copy) {
    for (int i = 0; i < brep->edges.count; i++) {
        pair_slits(pool, brep, &brep->edges.at[i], &uses[i], copy);
        for (int k = 0; k < uses[i].count; k++) {
            edge_use use = uses[i].at[k];
            if (!use.coedge || use.coedge->reversed) continue;
            edge_use partner = take_partner(brep, &brep->edges.at[i], &uses[i], k);
            use.coedge->edge = partner.coedge->edge = copy->edges.count;
            KK_PUSH(pool, copy->edges, brep->edges.at[i]);
        }
        for (int k = 0; k < uses[i].count; k++) {
            if (uses[i].at[k].coedge && uses[i].at[k].coedge->reversed)
                kk_fail(pool->ctx, "numeric", "the solid's boundary is not closed");
        }
    }
}

/* The solid angle of a triangle, as a share of the sphere. */
static double share_of_sky(const kk_mesh *mesh, const kk_triangle *triangle, kk_vec3 eye) {
    kk_vec3 to[3];
    for (int i = 0; i < 3; i++)
        to[i] = kk_unit3(kk_sub3(mesh->points.at[triangle->corners[i]], eye));
    double spread = 1 + kk_dot3(to[0], to[1]) + kk_dot3(to[1], to[2]) + kk_dot3(to[2], to[0]);
    return atan2(kk_dot3(to[0], kk_cross3(to[1], to[2])), spread) / (2 * KK_PI);
}

/* The smallest lump that winds round the point. */
static int lump_around(kk_context *ctx, const kk_shells *all, const kk_mesh *mesh,
                       const int *shell_of, kk_vec3 point) {
    double *windings = KK_NEW(ctx->scratch, double, all->shells.count), least = INFINITY;
    for (int i = 0; i < mesh->triangles.count; i++) {
        const kk_triangle *triangle = &mesh->triangles.at[i];
        windings[shell_of[triangle->face]] += share_of_sky(mesh, triangle, point);
        kk_work(ctx, 30);
    }
    int best = -1;
    for (int i = 0; i < all->shells.count; i++) {
        double volume = all->shells.at[i].volume;
        if (windings[i] < 0.5 || volume <= 0 || volume >= least) continue;
        least = volume;
        best = i;
    }
    kk_free(ctx->scratch, windings);
    return best;
}

static kk_vec3 point_of_face(const kk_mesh *mesh, int face) {
    kk_vec3 point = {{0, 0, 0}};
    for (int i = 0; i < mesh->triangles.count; i++) {
        if (mesh->triangles.at[i].face != face) continue;
        for (int k = 0; k < 3; k++)
            point = kk_step3(point, mesh->points.at[mesh->triangles.at[i].corners[k]], 1.0 / 3);
        break;
    }
    return point;
}

static void house_voids(kk_pool *pool, kk_shells *all, const int *shell_of) {
    int lumps = 0, largest = 0;
    for (int i = 0; i < all->shells.count; i++) {
        lumps += all->shells.at[i].volume >= 0;
        if (all->shells.at[i].volume > all->shells.at[largest].volume) largest = i;
    }
    kk_mesh mesh = {0};
    if (lumps > 1 && lumps < all->shells.count) mesh = kk_mesh_new(pool, &all->brep, 0);
    for (int i = 0; i < all->shells.count; i++) {
        kk_shell *shell = &all->shells.at[i];
        if (shell->volume >= 0) continue;
        kk_vec3 point = point_of_face(&mesh, shell->faces.at[0]);
        shell->host = lump_around(pool->ctx, all, &mesh, shell_of, point);
        if (shell->host < 0) shell->host = largest;
    }
}

/* Drops each film that is thinner than the accuracy, unless there is nothing else. */
static void measure_shells(kk_context *ctx, kk_shells *all, int *shell_of) {
    const kk_brep *brep = &all->brep;
    int kept = 0;
    for (int i = 0; i < all->shells.count; i++) {
        kk_shell shell = all->shells.at[i];
        double area = 0;
        for (int k = 0; k < shell.faces.count; k++) {
            kk_measure part = kk_face_measure(ctx, brep, &brep->faces.at[shell.faces.at[k]]);
            shell.volume += part.volume;
            area += fabs(part.area);
        }
        bool is_film = fabs(shell.volume) <= area * kk_brep_accuracy(brep) / 2 &&
                       (kept > 0 || i + 1 < all->shells.count);
        for (int k = 0; k < shell.faces.count; k++) {
            shell_of[shell.faces.at[k]] = kept;
            if (is_film) all->brep.faces.at[shell.faces.at[k]].loops.count = 0;
        }
        if (!is_film) all->shells.at[kept++] = shell;
    }
    all->shells.count = kept;
}

kk_shells kk_shells_new(kk_pool *pool, const kk_brep *brep, double grain) {
    kk_shells all = {.brep = {.box = brep->box, .tolerance = brep->tolerance, .gap = brep->gap}};
    for (int i = 0; i < brep->vertices.count; i++)
        KK_PUSH(pool, all.brep.vertices, brep->vertices.at[i]);
    pair_uses(pool, brep, copy_faces(pool, brep, &all.brep), &all.brep);
    kk_zip_slivers(pool, &all.brep, grain);
    kk_unpinch_faces(pool, &all.brep);
    kk_ease_poles(pool, &all.brep);
    brep = &all.brep;
    int *joined = kk_connected_faces(pool, brep);
    int *shell_of = kk_ints(pool, brep->faces.count, -1);
    for (int i = 0; i < brep->faces.count; i++) {
        if (all.brep.faces.at[i].loops.count == 0) continue;
        int root = kk_sets_find(joined, i);
        if (shell_of[root] < 0) {
            shell_of[root] = all.shells.count;
            KK_PUSH(pool, all.shells, (kk_shell){.host = -1});
        }
        shell_of[i] = shell_of[root];
        KK_PUSH(pool, all.shells.at[shell_of[i]].faces, i);
    }
    if (all.shells.count > 1) measure_shells(pool->ctx, &all, shell_of);
    house_voids(pool, &all, shell_of);
    return all;
}
