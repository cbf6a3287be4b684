#include "export/picture.h"

#include "base/map.h"
#include "export/shading.h"

enum { BORDER = 2 };

/* A value that is linear over a triangle: x * .x + y * .y + .z */
typedef kk_vec3 ramp;

typedef struct {
    kk_pool *pool;
    kk_shading shading;
    kk_vec3 right, up, eye;
    kk_vec3 *screen; /* each point of the mesh in pixels; z grows towards the eye */
    int width, height;
    ramp *depths; /* of each triangle */
    int *nearest; /* the triangle at each pixel, or -1 */
    unsigned char *tones;
} camera;

static void aim(camera *view, kk_vec3 eye) {
    view->eye = kk_unit3(eye);
    view->right = kk_unit3(kk_cross3(kk_axis_vector(2), view->eye));
    if (kk_length3(view->right) == 0) view->right = kk_axis_vector(0);
    view->up = kk_cross3(view->eye, view->right);
}

static void project(camera *view, int size) {
    const kk_mesh *mesh = &view->shading.mesh;
    view->screen = KK_NEW(view->pool, kk_vec3, mesh->points.count);
    kk_box box = kk_box_empty();
    for (int i = 0; i < mesh->points.count; i++) {
        kk_vec3 p = mesh->points.at[i];
        view->screen[i] =
            kk_v3(kk_dot3(p, view->right), -kk_dot3(p, view->up), kk_dot3(p, view->eye));
        kk_box_add(&box, view->screen[i]);
    }
    kk_vec3 extent = kk_sub3(box.high, box.low);
    double scale = size / kk_max(extent.x, extent.y);
    for (int i = 0; i < mesh->points.count; i++)
        view->screen[i] =
            kk_step3(kk_v3(BORDER, BORDER, 0), kk_sub3(view->screen[i], box.low), scale);
    view->width = (int)ceil(extent.x * scale) + 2 * BORDER;
    view->height = (int)ceil(extent.y * scale) + 2 * BORDER;
}

/* From one lamp, above the viewer's left shoulder, whose light wraps round the body. */
static double tone_of(const camera *view, kk_vec3 normal) {
    kk_vec3 lamp = kk_step3(kk_step3(kk_scale3(view->eye, 0.7), view->up, 0.6), view->right, -0.39);
    return KK_TONES * (kk_dot3(normal, lamp) + 0.5) / 1.5;
}

static ramp ramp_through(const kk_vec3 corners[3]) {
    kk_vec3 normal = kk_cross3(kk_sub3(corners[1], corners[0]), kk_sub3(corners[2], corners[0]));
    return kk_v3(-normal.x / normal.z, -normal.y / normal.z,
                 kk_dot3(normal, corners[0]) / normal.z);
}

static double ramp_at(ramp slope, double x, double y) {
    return slope.x * x + slope.y * y + slope.z;
}

static bool faces_eye(const camera *view, int triangle) {
    const int *corners = view->shading.mesh.triangles.at[triangle].corners;
    kk_vec3 a = view->screen[corners[0]];
    return kk_cross3(kk_sub3(view->screen[corners[1]], a), kk_sub3(view->screen[corners[2]], a)).z <
           -1e-6;
}

/* Where a row enters and leaves a triangle. Two triangles get the same value for a shared side. */
static kk_vec2 row_span(const kk_vec3 corners[3], double y) {
    kk_vec2 span = {INFINITY, -INFINITY};
    for (int i = 0; i < 3; i++) {
        kk_vec3 a = corners[i], b = corners[(i + 1) % 3];
        if ((a.y <= y) == (b.y <= y)) continue;
        kk_vec3 top = a.y < b.y ? a : b, bottom = a.y < b.y ? b : a;
        double x = top.x + (y - top.y) / (bottom.y - top.y) * (bottom.x - top.x);
        span = kk_v2(kk_min(span.x, x), kk_max(span.y, x));
    }
    return span;
}

static void paint_row(camera *view, int triangle, ramp tone, int row, kk_vec2 span) {
    if (span.x > span.y) return;
    for (int column = (int)ceil(span.x - 0.5); column + 0.5 <= span.y; column++) {
        int pixel = row * view->width + column, other = view->nearest[pixel];
        double x = column + 0.5, y = row + 0.5;
        if (other >= 0 &&
            ramp_at(view->depths[other], x, y) >= ramp_at(view->depths[triangle], x, y))
            continue;
        view->nearest[pixel] = triangle;
        view->tones[pixel] = (unsigned char)kk_clamp(1 + ramp_at(tone, x, y), 1, KK_TONES);
    }
    kk_work(view->pool->ctx, 10 + (int64_t)(span.y - span.x));
}

static void paint(camera *view, int triangle) {
    kk_vec3 corners[3], lit[3];
    double top = INFINITY, bottom = 0;
    for (int i = 0; i < 3; i++) {
        kk_corner corner = view->shading.corners.at[view->shading.triangles.at[3 * triangle + i]];
        lit[i] = corners[i] = view->screen[corner.point];
        lit[i].z = tone_of(view, corner.normal);
        top = kk_min(top, corners[i].y);
        bottom = kk_max(bottom, corners[i].y);
    }
    view->depths[triangle] = ramp_through(corners);
    ramp tone = ramp_through(lit);
    for (int row = (int)top; row < bottom; row++)
        paint_row(view, triangle, tone, row, row_span(corners, row + 0.5));
}

/* A line lies between surfaces, so it is hidden only if all four pixels round it are covered. */
static bool shows(const camera *view, kk_vec3 point) {
    int first = (int)(point.y - 0.5) * view->width + (int)(point.x - 0.5);
    for (int i = 0; i < 4; i++) {
        int cover = view->nearest[first + i % 2 + i / 2 * view->width];
        if (cover < 0 || ramp_at(view->depths[cover], point.x, point.y) < point.z + 1) return true;
    }
    return false;
}

static void add_stroke(kk_pool *pool, kk_paths *lines, kk_vec3 from, kk_vec3 to) {
    const kk_path *last = lines->count ? &lines->at[lines->count - 1] : NULL;
    if (!last || kk_distance2(last->at[last->count - 1], kk_v2(from.x, from.y)) > 1e-6) {
        KK_PUSH(pool, *lines, (kk_path){0});
        KK_PUSH(pool, lines->at[lines->count - 1], kk_v2(from.x, from.y));
    }
    KK_PUSH(pool, lines->at[lines->count - 1], kk_v2(to.x, to.y));
}

static void add_visible_parts(kk_pool *pool, const camera *view, int from, int to,
                              kk_paths *lines) {
    kk_vec3 a = view->screen[from], b = view->screen[to];
    int steps = 1 + (int)kk_length2(kk_v2(b.x - a.x, b.y - a.y)), begun = -1;
    for (int i = 0; i <= steps; i++) {
        bool visible = i < steps && shows(view, kk_lerp3(a, b, (i + 0.5) / steps));
        if (visible && begun < 0) begun = i;
        if (visible || begun < 0) continue;
        add_stroke(pool, lines, kk_lerp3(a, b, (double)begun / steps),
                   kk_lerp3(a, b, (double)i / steps));
        begun = -1;
    }
    kk_work(pool->ctx, 10 * (int64_t)steps);
}

/* A silhouette is a side between a triangle that faces the eye and one that does not. */
static void add_lines(kk_pool *pool, const camera *view, kk_paths *lines) {
    const kk_shading *shading = &view->shading;
    kk_map turned_away = {0};
    for (int i = 0; i < 3 * shading->mesh.triangles.count; i++) {
        const int *corners = shading->mesh.triangles.at[i / 3].corners;
        if (faces_eye(view, i / 3)) continue;
        kk_map_put(view->pool, &turned_away, kk_unordered_key(corners[i % 3], corners[(i + 1) % 3]),
                   0);
    }
    for (int i = 0; i < shading->creases.count; i += 2) {
        const int *ends = &shading->creases.at[i];
        add_visible_parts(pool, view, ends[0], ends[1], lines);
        kk_map_remove(&turned_away, kk_unordered_key(ends[0], ends[1]));
    }
    for (int i = 0; i < 3 * shading->mesh.triangles.count; i++) {
        const int *corners = shading->mesh.triangles.at[i / 3].corners;
        int from = corners[i % 3], to = corners[(i + 1) % 3];
        if (faces_eye(view, i / 3) && kk_map_get(&turned_away, kk_unordered_key(from, to)) >= 0)
            add_visible_parts(pool, view, from, to, lines);
    }
}

kk_picture kk_picture_new(kk_pool *pool, const kk_brep *brep, kk_vec3 eye, int size) {
    if (brep->faces.count == 0) return (kk_picture){0};
    camera view = {.pool = kk_scratch(pool->ctx)};
    view.shading = kk_shading_new(view.pool, brep);
    aim(&view, eye);
    project(&view, size);
    int pixels = view.width * view.height;
    view.depths = KK_NEW(view.pool, ramp, view.shading.mesh.triangles.count);
    view.nearest = kk_ints(view.pool, pixels, -1);
    view.tones = KK_NEW(view.pool, unsigned char, pixels);
    for (int i = 0; i < view.shading.mesh.triangles.count; i++) {
        if (faces_eye(&view, i)) paint(&view, i);
    }
    kk_picture picture = {.width = view.width, .height = view.height};
    kk_contours(pool, view.tones, view.width, view.height, picture.areas);
    add_lines(pool, &view, &picture.lines);
    kk_pool_free(view.pool);
    return picture;
}
