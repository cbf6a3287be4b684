#include "export/facet.h"

#include "base/sort.h"
#include "export/delaunay.h"

/* One step round a loop. */
typedef struct {
    int from, to; /* points of the mesh */
    kk_edge_step on;
    int next; /* the segment after it */
    int node; /* at its start */
    kk_vec2 chart;
} segment;

/* What a node of the triangulation stands for. */
typedef struct {
    int point;
    int edges[2]; /* that it lies on, or -1 */
    kk_vec3 on_surface;
} site;

typedef struct {
    kk_faceting *job;
    kk_pool *pool;
    const kk_face *face;
    int face_number;
    KK_LIST(segment) rim;
    KK_LIST(site) sites;
    kk_delaunay net;
} facets;

static void add_loop(facets *f, const kk_loop *loop) {
    const kk_mesh *mesh = &f->job->mesh;
    int first = f->rim.count;
    for (int i = 0; i < loop->count; i++) {
        kk_coedge use = loop->at[i];
        const kk_int_list *points = &mesh->edges[use.edge];
        for (int k = 0; k + 1 < points->count; k++) {
            int at = use.reversed ? points->count - 1 - k : k, from = points->at[at];
            KK_PUSH(f->pool, f->rim,
                    (segment){from,
                              points->at[use.reversed ? at - 1 : at + 1],
                              {use.edge, at - use.reversed},
                              f->rim.count + 1,
                              -1,
                              kk_face_chart(f->face, mesh->points.at[from])});
        }
    }
    if (f->rim.count > first) f->rim.at[f->rim.count - 1].next = first;
}

/* Triangles should be long in the direction in which the surface is least bent. */
static double stretch_of(const kk_surface *surface, kk_vec2 size, int steps) {
    if (kk_class_of(surface)->is_drawn && size.x > 0 && size.y > 0)
        return size.x / size.y / (steps + 100);
    if (surface->kind == KK_TORUS && surface->ring > surface->radius)
        return surface->ring / sqrt(surface->radius * (surface->ring + surface->radius));
    return 1;
}

static void start_net(facets *f) {
    kk_vec2 low = {INFINITY, INFINITY}, high = {-INFINITY, -INFINITY};
    for (int i = 0; i < f->rim.count; i++) {
        kk_vec2 chart = f->rim.at[i].chart;
        low = kk_v2(kk_min(low.x, chart.x), kk_min(low.y, chart.y));
        high = kk_v2(kk_max(high.x, chart.x), kk_max(high.y, chart.y));
    }
    f->net = kk_delaunay_new(f->pool, low, high,
                             stretch_of(&f->face->surface, kk_sub2(high, low), f->rim.count));
    for (int i = 0; i < KK_FRAME_NODES; i++) KK_PUSH(f->pool, f->sites, (site){.point = -1});
}

static void add_rim_node(facets *f, segment *step) {
    step->node = kk_delaunay_add(&f->net, step->chart);
    if (step->node < f->sites.count) return;
    kk_vec3 point = kk_face_point(f->face, step->chart);
    KK_PUSH(f->pool, f->sites, (site){step->from, {step->on.edge, -1}, point});
}

/* From coarse to fine: in their own order, the points of a curve would each flip many sides. */
static void add_rim_nodes(facets *f) {
    int stride = 1;
    while (stride < f->rim.count) stride *= 2;
    for (; stride > 0; stride /= 2) {
        for (int i = 0; i < f->rim.count; i += stride) {
            if (f->rim.at[i].node < 0) add_rim_node(f, &f->rim.at[i]);
        }
    }
}

static void add_triangle(facets *f, int a, int b, int c) {
    if (a == b || b == c || c == a) return;
    KK_PUSH(f->job->pool, f->job->mesh.triangles, (kk_triangle){{a, b, c}, f->face_number});
}

static void report_tangle(facets *f, const kk_int_list *labels) {
    kk_tangle tangle = {0};
    for (int i = 0; i < labels->count; i++)
        KK_PUSH(f->job->scratch, tangle, f->rim.at[labels->at[i]].on);
    KK_PUSH(f->job->scratch, f->job->tangles, tangle);
}

/* Where a fence could not run straight, slivers fill the gap between it and its segment. */
static void fence_rim(facets *f) {
    kk_int_list path = {0}, obstacles = {0};
    for (int i = 0; i < f->rim.count; i++) {
        segment step = f->rim.at[i];
        int end = f->rim.at[step.next].node;
        f->sites.at[end].edges[1] = step.on.edge;
        path.count = obstacles.count = 0;
        KK_PUSH(f->pool, path, step.node);
        kk_delaunay_fence(&f->net, step.node, end, i, &path, &obstacles);
        KK_PUSH(f->pool, obstacles, i);
        if (path.count > 2) report_tangle(f, &obstacles);
        for (int k = 0; k < path.count; k++) {
            int next = k + 1 < path.count ? f->sites.at[path.at[k + 1]].point : step.to;
            add_triangle(f, step.from, next, f->sites.at[path.at[k]].point);
        }
    }
}

/* Loops that do not cross may still lie on each other, or on the wrong side. */
static void find_inversions(facets *f) {
    kk_int_list labels = {0};
    for (int i = 0; i < f->net.sides.count; i++) {
        kk_side side = f->net.sides.at[i];
        if (side.fence < 0) continue;
        bool flat = side.winding == 1 && kk_delaunay_is_flat(&f->net, i);
        if (flat || side.winding < 0 || side.winding > 1 || side.rise == 0)
            KK_PUSH(f->pool, labels, side.fence);
    }
    if (labels.count > 0) report_tangle(f, &labels);
}

static double sag_between(const kk_surface *surface, kk_vec3 a, kk_vec3 b) {
    double sag = fabs(kk_surface_distance(surface, kk_lerp3(a, b, 0.5)));
    if (surface->kind == KK_CYLINDER || surface->kind == KK_SPHERE) return sag;
    sag = kk_max(sag, fabs(kk_surface_distance(surface, kk_lerp3(a, b, 0.2))));
    return kk_max(sag, fabs(kk_surface_distance(surface, kk_lerp3(a, b, 0.8))));
}

/* Such a side would lie in the face beyond the edge, or be a side of that face too. */
static bool cuts_corner(const facets *f, const site *a, const site *b) {
    if (a->edges[0] < 0 || b->edges[0] < 0) return false;
    for (int i = 0; i < 4; i++) {
        if (a->edges[i / 2] == b->edges[i % 2]) return true;
    }
    return kk_map_get(&f->job->joined, kk_unordered_key(a->point, b->point)) >= 0;
}

typedef struct {
    KK_LIST(kk_keyed) order; /* the item is a place in `ends` */
    kk_int_list ends;
} coarse_sides;

static void find_coarse_sides(facets *f, double most, coarse_sides *found) {
    found->order.count = found->ends.count = 0;
    for (int i = 0; i < f->net.sides.count; i++) {
        kk_side *side = &f->net.sides.at[i];
        if (side->marked || side->winding == 0 || side->fence >= 0) continue;
        side->marked = f->net.sides.at[side->twin].marked = true;
        int end = kk_side_end(&f->net, i);
        const site *a = &f->sites.at[side->node], *b = &f->sites.at[end];
        double sag = sag_between(&f->face->surface, a->on_surface, b->on_surface);
        if (sag <= most && !cuts_corner(f, a, b)) continue;
        KK_PUSH(f->pool, found->order, (kk_keyed){-sag, found->ends.count});
        KK_PUSH(f->pool, found->ends, side->node);
        KK_PUSH(f->pool, found->ends, end);
    }
    kk_sort_keyed(found->order.at, found->order.count);
}

static void split(facets *f, int a, int b) {
    kk_mesh *mesh = &f->job->mesh;
    int side = kk_delaunay_side(&f->net, a, b);
    if (side < 0 || !kk_delaunay_split(&f->net, side)) return;
    kk_vec3 point = kk_face_point(f->face, kk_delaunay_point(&f->net, f->sites.count));
    KK_PUSH(f->pool, f->sites, (site){mesh->points.count, {-1, -1}, point});
    KK_PUSH(f->job->pool, mesh->points, point);
    kk_work(f->pool->ctx, 200);
}

static void refine(facets *f, double sag) {
    coarse_sides found = {0};
    do {
        find_coarse_sides(f, sag, &found);
        for (int i = 0; i < found.order.count; i++) {
            const int *ends = &found.ends.at[found.order.at[i].item];
            split(f, ends[0], ends[1]);
        }
        double count = f->job->mesh.triangles.count + 2.0 * (f->sites.count - f->rim.count);
        kk_check_limit(f->pool->ctx, KK_LIMIT_TRIANGLES, count, "triangles");
    } while (found.order.count > 0);
}

static void note_sides(facets *f, int first) {
    for (int i = first; i < first + 3; i++) {
        kk_side side = f->net.sides.at[i];
        const site *a = &f->sites.at[side.node], *b = &f->sites.at[kk_side_end(&f->net, i)];
        if (side.fence < 0 && i < side.twin && a->edges[0] >= 0 && b->edges[0] >= 0)
            kk_map_put(f->job->scratch, &f->job->joined, kk_unordered_key(a->point, b->point), 0);
    }
}

/* A triangle counts as often as the rim winds round it, which is what closes the mesh. */
static void add_wound_triangles(facets *f) {
    for (int first = 0; first < f->net.sides.count; first += 3) {
        const kk_side *sides = &f->net.sides.at[first];
        int a = f->sites.at[sides[0].node].point, b = f->sites.at[sides[1].node].point;
        int c = f->sites.at[sides[2].node].point, winding = sides[0].winding;
        if (winding != 0) note_sides(f, first);
        for (int i = 0; i < winding; i++) add_triangle(f, a, b, c);
        for (int i = 0; i > winding; i--) add_triangle(f, a, c, b);
    }
}

void kk_facet(kk_faceting *job, int face, double sag) {
    facets f = {.job = job, .face = &job->brep->faces.at[face], .face_number = face};
    f.pool = kk_pool_new(job->scratch);
    for (int i = 0; i < f.face->loops.count; i++) add_loop(&f, &f.face->loops.at[i]);
    if (f.rim.count > 0) {
        start_net(&f);
        add_rim_nodes(&f);
        int tangles = job->tangles.count;
        fence_rim(&f);
        kk_delaunay_wind(&f.net);
        if (job->tangles.count == tangles) find_inversions(&f);
        if (f.face->surface.kind != KK_PLANE) refine(&f, sag);
        add_wound_triangles(&f);
    }
    kk_pool_free(f.pool);
}
