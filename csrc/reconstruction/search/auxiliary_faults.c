/* A solid has exact outlines only along x, y and z, so its mesh is laid over an auxiliary view.
 * Such a view may show only the faces that it is there for: lines are missing only from those. */
#include "search/faults.h"

#include "base/map.h"
#include "export/mesh.h"
#include "stroke/fit.h"

enum { SAMPLES = 12 }; /* of each stroke or edge; a quarter may fail where lines meet */

typedef struct {
    kk_pool *pool;
    const kk_auxiliary *view;
    kk_mesh mesh;
    double reach;
    kk_box_tree triangles; /* as seen */
    kk_strokes lines;      /* the mesh's edges and outlines, as seen */
    kk_int_list ends;      /* two points of the mesh for each */
    kk_index on_solid, on_sheet;
    kk_int_list near, covering;
} overlay;

static kk_vec2 seen(const overlay *o, int point) {
    return kk_auxiliary_project(o->view, o->mesh.points.at[point]);
}

static void add_line(overlay *o, int from, int to) {
    KK_PUSH(o->pool, o->lines, kk_stroke_line(seen(o, from), seen(o, to), KK_VISIBLE));
    KK_PUSH(o->pool, o->ends, from);
    KK_PUSH(o->pool, o->ends, to);
}

static void lay_out(overlay *o, const kk_brep *brep) {
    kk_box *boxes = KK_NEW(o->pool, kk_box, o->mesh.triangles.count);
    kk_map faces_eye = {0}; /* by side, for the first of its two triangles */
    for (int i = 0; i < brep->edges.count; i++)
        for (int k = 1; k < o->mesh.edges[i].count; k++)
            add_line(o, o->mesh.edges[i].at[k - 1], o->mesh.edges[i].at[k]);
    for (int i = 0; i < o->mesh.triangles.count; i++) {
        const int *corners = o->mesh.triangles.at[i].corners;
        int is_front =
            kk_dot3(kk_triangle_normal(&o->mesh, &o->mesh.triangles.at[i]), o->view->sight) > 0;
        kk_vec2 points[3];
        for (int k = 0; k < 3; k++) {
            uint64_t side = kk_unordered_key(corners[k], corners[(k + 1) % 3]);
            points[k] = seen(o, corners[k]);
            if (kk_map_get(&faces_eye, side) == !is_front)
                add_line(o, corners[k], corners[(k + 1) % 3]);
            kk_map_put(o->pool, &faces_eye, side, is_front);
        }
        boxes[i] = kk_box_of_rect(kk_rect_of_points(points, 3));
        kk_work(o->pool->ctx, 150);
    }
    o->triangles = kk_box_tree_new(o->pool, boxes, o->mesh.triangles.count);
    o->on_solid = kk_index_new(o->pool, &o->lines);
    o->on_sheet = kk_index_new(o->pool, &o->view->strokes);
}

static bool is_covered(overlay *o, kk_vec2 at, double height) {
    kk_box_tree_search(o->pool, &o->triangles, kk_box_of_rect(kk_rect_around(at, 0)), &o->covering);
    kk_work(o->pool->ctx, 30 * (int64_t)o->covering.count);
    for (int i = 0; i < o->covering.count; i++) {
        const int *corners = o->mesh.triangles.at[o->covering.at[i]].corners;
        double area = 0, size = 0, sum = 0;
        for (int k = 0; k < 3; k++) {
            double part = kk_cross2(kk_sub2(seen(o, corners[(k + 1) % 3]), at),
                                    kk_sub2(seen(o, corners[(k + 2) % 3]), at));
            area += part;
            size += fabs(part);
            sum += part * kk_dot3(o->mesh.points.at[corners[k]], o->view->sight);
        }
        if (size > 0 && fabs(area) == size && sum / area > height) return true;
    }
    return false;
}

/* A line is in sight if nothing is before it, just to one side or to the other. */
static bool is_in_sight(overlay *o, kk_vec3 point, kk_vec2 along) {
    kk_vec2 at = kk_auxiliary_project(o->view, point),
            aside = kk_scale2(kk_perp2(kk_unit2(along)), o->reach);
    double height = kk_dot3(point, o->view->sight) + 2 * o->reach;
    return !is_covered(o, kk_add2(at, aside), height) || !is_covered(o, kk_sub2(at, aside), height);
}

static void check_stroke(overlay *o, const kk_stroke *stroke, kk_faults *faults) {
    int followed = 0, visible = 0;
    for (int i = 0; i < SAMPLES; i++) {
        kk_vec2 at = kk_stroke_point(stroke, (i + 0.5) / SAMPLES);
        bool is_visible = false;
        o->on_solid.found = 0;
        kk_index_near(&o->on_solid, at, o->reach, &o->near);
        for (int k = 0; k < o->near.count && !is_visible; k++) {
            const kk_stroke *line = &o->lines.at[o->near.at[k]];
            const int *ends = &o->ends.at[2 * o->near.at[k]];
            kk_vec3 point = kk_lerp3(o->mesh.points.at[ends[0]], o->mesh.points.at[ends[1]],
                                     kk_stroke_nearest(line, at));
            is_visible =
                kk_stroke_length(line) > 0 && is_in_sight(o, point, kk_sub2(line->to, line->from));
        }
        followed += o->near.count > 0;
        visible += is_visible;
    }
    kk_stroke fault = *stroke;
    /* A freehand line ends a partial view. */
    bool is_break = stroke->shape == KK_CURVE &&
                    kk_distance2(stroke->from, stroke->to) > o->reach && 4 * followed <= SAMPLES;
    if (4 * followed < 3 * SAMPLES) {
        if (!is_break) KK_PUSH(o->pool, faults->of_kind[KK_EXTRA], fault);
    } else if (visible == (stroke->linetype == KK_VISIBLE ? 0 : SAMPLES) &&
               kk_stroke_length(stroke) > SAMPLES * o->reach) {
        fault.linetype = visible ? KK_VISIBLE : KK_HIDDEN;
        KK_PUSH(o->pool, faults->of_kind[KK_MISTYPED], fault);
    }
}

/* Adds the edge to `absent` if it is in sight and within the figure, but not drawn. True if it is
 * drawn. */
static bool check_edge(overlay *o, const kk_edge *edge, kk_rect figure, kk_strokes *absent) {
    kk_span span = kk_edge_span(edge);
    kk_vec2 points[2 * SAMPLES + 1];
    int drawn = 0, due = 0;
    for (int i = 0; i < KK_COUNT(points); i++)
        points[i] = kk_auxiliary_project(o->view, kk_span_point(&span, i / (2.0 * SAMPLES)));
    for (int i = 1; i < KK_COUNT(points); i += 2) {
        o->on_sheet.found = 0;
        drawn += kk_index_count_near(&o->on_sheet, points[i], o->reach) > 0;
        due += kk_rect_has(figure, points[i]) &&
               is_in_sight(o, kk_span_point(&span, i / (2.0 * SAMPLES)),
                           kk_sub2(points[i + 1], points[i - 1]));
    }
    if (edge->crease == KK_SHARP && due == SAMPLES && 4 * drawn <= SAMPLES) {
        kk_stroke line = kk_stroke_curve(o->pool, points, KK_COUNT(points), KK_VISIBLE);
        kk_fit_stroke(o->pool->ctx, points, KK_COUNT(points), o->reach / 64, &line);
        KK_PUSH(o->pool, *absent, line);
    }
    return 2 * drawn > SAMPLES;
}

/* A face in true shape is shown if more of its edges are drawn than are not. */
static void check_face(overlay *o, const kk_brep *brep, const kk_face *face, kk_rect figure,
                       kk_strokes *missing) {
    int before = missing->count, drawn = 0;
    if (face->surface.kind != KK_PLANE ||
        kk_distance3(kk_face_normal(face, face->surface.origin), o->view->sight) *
                kk_box_diagonal(face->box) >
            o->reach)
        return;
    for (int i = 0; i < face->loops.count; i++)
        for (int k = 0; k < face->loops.at[i].count; k++)
            drawn += check_edge(o, &brep->edges.at[face->loops.at[i].at[k].edge], figure, missing);
    if (drawn <= missing->count - before) missing->count = before;
}

kk_faults kk_faults_in_auxiliary(kk_pool *pool, const kk_views *views, const kk_auxiliary *view,
                                 const kk_solid *solid) {
    overlay o = {.pool = pool,
                 .view = view,
                 .reach = kk_tracing_new(pool, &(kk_strokes){0}, views, solid->tolerance).loose};
    kk_faults faults = {0};
    kk_rect figure = kk_rect_grown(kk_rect_of_strokes(&view->strokes), o.reach);
    o.mesh = kk_mesh_new(pool, &solid->brep, o.reach / 4);
    lay_out(&o, &solid->brep);
    for (int i = 0; i < view->strokes.count; i++) check_stroke(&o, &view->strokes.at[i], &faults);
    for (int i = 0; i < solid->brep.faces.count; i++)
        check_face(&o, &solid->brep, &solid->brep.faces.at[i], figure, &faults.of_kind[KK_MISSING]);
    kk_strokes_merge(pool, &faults.of_kind[KK_MISSING], o.reach / 8);
    return faults;
}
