/* Material and air change places across every wall. So the solid is what lies inside an odd number
 * of simple bodies: each loop of the plan, extruded as far as its outlines are drawn, and each
 * outline of a cone, sphere or other turned face, revolved down to its axis. */
#include "search/direct.h"

#include "base/sort.h"
#include "primitives/chains.h"
#include "solid/blocks.h"

/* Of a view's strokes: with fewer on closed loops, it is no plan of such a part. */
static const double LEAST_SHARE = 0.8;

typedef struct {
    kk_pool *pool;
    kk_seeker seeker;
    const kk_views *views;
    int axis;
    double exact;
    kk_circuits loops;
    const kk_patches *curved;
    kk_box_tree tree, curved_tree; /* of the loops, and of those patches */
    bool *is_rim;                  /* by loop: a turned face ends on it */
    kk_int_list near;
    KK_LIST(kk_keyed) events; /* where along the axis an outline starts (+1) or stops (-1) */
    KK_LIST(kk_block) blocks;
} reader;

static void add_body(reader *r, kk_surface frame, kk_circuit loop, kk_vec2 heights) {
    kk_block block = {.effect = KK_TOGGLES};
    kk_circuits one = {.gap = r->loops.gap};
    KK_PUSH(r->pool, one.circuits, loop);
    kk_block_sweep(r->pool, &block, frame, one, heights);
    KK_PUSH(r->pool, r->blocks, block);
}

/* The body under a part of a meridian, given in (radius, height). */
static void add_turned_body(reader *r, const kk_surface *s, const kk_stroke *part) {
    kk_vec2 corners[] = {part->to, {0, part->to.y}, {0, part->from.y}, part->from};
    kk_strokes strokes = {0};
    KK_PUSH(r->pool, strokes, *part);
    for (int i = 0; i < 3; i++)
        if (kk_distance2(corners[i], corners[i + 1]) > r->exact)
            KK_PUSH(r->pool, strokes, kk_stroke_line(corners[i], corners[i + 1], KK_VISIBLE));
    kk_circuits loops = kk_circuits_of(r->pool, &strokes, r->exact);
    kk_surface frame = {
        .kind = KK_REVOLUTION, .origin = s->origin, .axis = kk_axis_vector(r->axis)};
    frame.origin.at[r->axis] = 0;
    if (loops.circuits.count == 1)
        add_body(r, kk_surface_framed(frame), loops.circuits.at[0], kk_v2(0, 0));
}

/* Marks the circles of the plan about the centre with that radius. True if there is one. */
static bool mark_rim(reader *r, kk_vec2 centre, double radius) {
    bool found = false;
    kk_box_tree_search(r->pool, &r->tree, kk_box_of_rect(kk_rect_around(centre, 0)), &r->near);
    for (int i = 0; i < r->near.count; i++) {
        const kk_stroke *circle = &r->loops.circuits.at[r->near.at[i]].legs.at[0].profile->source;
        if (circle->shape == KK_ARC &&
            kk_distance2(circle->centre, centre) + fabs(circle->radius - radius) <= r->exact)
            found = r->is_rim[r->near.at[i]] = true;
    }
    return found;
}

/* The part must lie on the surface, and show in the plan and in the view across. */
static void try_meridian(reader *r, const kk_surface *s, kk_affine to_view, int view,
                         kk_stroke part) {
    int across = 3 - view - r->axis;
    kk_rect rect = kk_rect_of(&part);
    if (rect.low.x < -r->exact || kk_rect_extent(rect, 0) <= r->exact ||
        kk_rect_extent(rect, 1) <= r->exact)
        return;
    for (int i = 0; i <= 2; i++) {
        kk_vec2 at = kk_stroke_point(&part, i / 2.0);
        kk_vec3 point = kk_view_lift(view, kk_affine_apply(to_view, at), s->origin.at[view]),
                turned = s->origin;
        turned.at[view] += at.x;
        turned.at[r->axis] = at.y;
        if (fabs(kk_surface_distance(s, point)) > r->exact ||
            (r->views->view[across].present &&
             !kk_is_inked(&r->seeker, across, kk_view_project(across, turned), r->exact)))
            return;
    }
    kk_vec2 centre = kk_view_project(r->axis, s->origin);
    bool has_inner = mark_rim(r, centre, rect.low.x), has_outer = mark_rim(r, centre, rect.high.x);
    if (has_inner || has_outer || s->kind == KK_TORUS) add_turned_body(r, s, &part);
}

/* An arc is taken in quadrants, each of which rises or falls throughout. */
static void add_turned_face(reader *r, const kk_patch *patch, int view) {
    const kk_surface *s = &patch->surface;
    kk_vec3 foot = s->origin;
    foot.at[r->axis] = 0;
    kk_affine to_view = {kk_view_project(view, foot),
                         kk_view_project(view, kk_axis_vector(3 - view - r->axis)),
                         kk_view_project(view, kk_axis_vector(r->axis))};
    kk_index *index = &r->seeker.index[view];
    kk_int_list found = {0};
    index->found = 0;
    kk_index_search(
        index,
        (kk_rect){kk_view_project(view, patch->box.low), kk_view_project(view, patch->box.high)},
        &found);
    for (int i = 0; i < found.count; i++) {
        const kk_stroke *drawn = &index->strokes[found.at[i]];
        if (kk_stroke_is_free(drawn) || kk_is_level(drawn, 0, r->exact) ||
            kk_is_level(drawn, 1, r->exact))
            continue;
        kk_stroke whole = kk_stroke_map(r->pool, drawn, kk_affine_inverse(to_view));
        if (whole.shape == KK_LINE) try_meridian(r, s, to_view, view, whole);
        for (int quarter = 0; quarter < 8 && whole.shape == KK_ARC; quarter++) {
            double from = kk_max(quarter * KK_PI / 2, whole.start);
            double to = kk_min((quarter + 1) * KK_PI / 2, whole.start + whole.sweep);
            if (from < to)
                try_meridian(
                    r, s, to_view, view,
                    kk_stroke_arc(whole.centre, whole.radius, from, to - from, KK_VISIBLE));
        }
    }
    kk_free(r->pool, found.at);
}

static void add_turned_faces(reader *r) {
    const kk_patches *curved = r->curved;
    int view = (r->axis + (r->views->view[(r->axis + 1) % 3].present ? 1 : 2)) % 3;
    kk_int_list near = {0};
    for (int i = 0; i < curved->count; i++) {
        kk_patch patch = curved->at[i];
        const kk_surface *s = &patch.surface;
        if (s->kind != KK_SPHERE &&
            ((s->kind != KK_CONE && s->kind != KK_TORUS) || kk_axis_of(s->axis) != r->axis))
            continue;
        bool is_first = true;
        kk_box_tree_search(r->pool, &r->curved_tree, patch.box, &near);
        for (int k = 0; k < near.count; k++) {
            if (!kk_surface_same(s, &curved->at[near.at[k]].surface, r->exact)) continue;
            is_first &= near.at[k] >= i;
            patch.box = kk_box_union(patch.box, curved->at[near.at[k]].box);
        }
        if (is_first) add_turned_face(r, &patch, view);
    }
}

/* Notes where the outline at one extreme (0 to 3) of a loop is drawn. False if its view is absent.
 */
static bool note_outline(reader *r, kk_rect rect, int extreme) {
    int view = kk_view_axis(r->axis, 1 - extreme / 2), along = kk_view_coordinate(view, r->axis);
    kk_vec2 corner = extreme % 2 ? rect.high : rect.low;
    kk_stroke line = kk_stroke_line(
        kk_view_project(view, kk_view_lift(r->axis, corner, r->views->low.at[r->axis])),
        kk_view_project(view, kk_view_lift(r->axis, corner, r->views->high.at[r->axis])),
        KK_VISIBLE);
    kk_lines_along(&r->seeker, view, &line);
    for (int i = 0; i < r->seeker.near.count; i++) {
        kk_rect box = r->seeker.index[view].boxes[r->seeker.near.at[i]];
        KK_PUSH(r->pool, r->events, (kk_keyed){kk_along(box.low, along), 1});
        KK_PUSH(r->pool, r->events, (kk_keyed){kk_along(box.high, along), -1});
    }
    return r->views->view[view].present;
}

static void add_wall(reader *r, const kk_circuit *loop, double low, double high) {
    kk_surface frame = kk_extrusion_of_view(r->pool, r->axis, NULL);
    add_body(r, frame, *loop, frame.axis.at[r->axis] > 0 ? kk_v2(low, high) : kk_v2(-high, -low));
}

/* Wherever that many of the outlines are drawn. False if that is nowhere. */
static bool add_walls_drawn(reader *r, const kk_circuit *loop, int needed) {
    int before = r->blocks.count, drawn = 0;
    double start = 0;
    for (int i = 0; i < r->events.count; i++) {
        kk_keyed event = r->events.at[i];
        if (drawn == needed && event.item < 0 && event.key - start > r->exact)
            add_wall(r, loop, start, event.key);
        drawn += event.item;
        if (drawn == needed && event.item > 0) start = event.key;
    }
    return r->blocks.count > before;
}

/* A slanted line from one side of the loop to the other cuts the top off the last wall: a ramp. */
static void trim_by_slope(reader *r) {
    kk_block *block = &r->blocks.at[r->blocks.count - 1];
    for (int c = 0; c < 2; c++) {
        int view = kk_view_axis(r->axis, 1 - c);
        kk_rect side = {kk_view_project(view, block->box.low),
                        kk_view_project(view, block->box.high)};
        for (int rises = 0; rises < 2; rises++) {
            kk_vec2 from = {side.low.x, rises ? side.low.y : side.high.y},
                    to = {side.high.x, rises ? side.high.y : side.low.y};
            kk_stroke line = kk_stroke_line(from, to, KK_VISIBLE);
            kk_lines_along(&r->seeker, view, &line);
            if (r->seeker.near.count == 0) continue;
            kk_vec2 corner = {from.x, to.y}; /* the wall is drawn on one side of the line only */
            kk_stroke sides[] = {kk_stroke_line(from, corner, KK_VISIBLE),
                                 kk_stroke_line(corner, to, KK_VISIBLE)};
            bool is_kept =
                kk_is_traced(&r->seeker, view, &sides[kk_view_coordinate(view, r->axis) == 0]);
            kk_vec2 normal = kk_perp2(kk_sub2(to, from));
            if ((kk_dot2(normal, kk_sub2(corner, from)) > 0) == is_kept)
                normal = kk_scale2(normal, -1);
            KK_PUSH(r->pool, block->walls,
                    kk_plane(kk_view_lift(view, from, 0), kk_view_lift(view, normal, 0)));
            return;
        }
    }
}

/* A circle has a wall only if recognition accepted its cylinder. */
static bool is_offered(reader *r, const kk_circuit *loop) {
    const kk_stroke *circle = &loop->legs.at[0].profile->source;
    if (circle->shape != KK_ARC || !kk_stroke_is_whole(circle)) return true;
    kk_vec3 centre = kk_view_lift(r->axis, circle->centre, 0);
    kk_surface wall = kk_cylinder(centre, kk_axis_vector(r->axis), circle->radius);
    kk_box column = {kk_view_lift(r->axis, circle->centre, -INFINITY),
                     kk_view_lift(r->axis, circle->centre, INFINITY)};
    kk_box_tree_search(r->pool, &r->curved_tree, column, &r->near);
    for (int i = 0; i < r->near.count; i++)
        if (kk_surface_same(&r->curved->at[r->near.at[i]].surface, &wall, 4 * r->exact))
            return true;
    return false;
}

/* Half of the outlines may be missing. With none, in views that leave hidden lines out, a loop goes
 * through. */
static void add_walls(reader *r, int number) {
    const kk_circuit *loop = &r->loops.circuits.at[number];
    int outlines = 0;
    r->events.count = 0;
    for (int extreme = 0; extreme < 4; extreme++) outlines += note_outline(r, loop->rect, extreme);
    kk_sort_keyed(r->events.at, r->events.count);
    if ((outlines > 0 && add_walls_drawn(r, loop, outlines)) || r->is_rim[number]) return;
    for (int needed = outlines - 1; needed > 0 && 2 * needed >= outlines; needed--) {
        if (!add_walls_drawn(r, loop, needed)) continue;
        trim_by_slope(r);
        return;
    }
    if (!kk_view_has_hidden_line(&r->views->view[(r->axis + 1) % 3]) &&
        !kk_view_has_hidden_line(&r->views->view[(r->axis + 2) % 3])) {
        add_wall(r, loop, r->views->low.at[r->axis], r->views->high.at[r->axis]);
    }
}

/* Each line whole, though part of it be hidden. */
static const kk_views *without_linetypes(kk_pool *pool, const kk_views *views) {
    kk_views *plain = KK_COPY(pool, kk_views, views, 1);
    for (int axis = 0; axis < 3; axis++) {
        kk_strokes *strokes = &plain->view[axis].strokes;
        *strokes = (kk_strokes){0};
        kk_strokes_append(pool, strokes, &views->view[axis].strokes);
        for (int i = 0; i < strokes->count; i++) strokes->at[i].linetype = KK_VISIBLE;
        kk_strokes_merge(pool, strokes, views->tolerance);
    }
    return plain;
}

kk_solid *kk_read_directly(kk_pool *pool, const kk_views *views, const kk_patches *curved,
                           double tolerance) {
    kk_pool *scratch = kk_scratch(pool->ctx);
    reader r = {.pool = scratch,
                .seeker = kk_seeker_new(scratch, without_linetypes(scratch, views), curved),
                .views = views,
                .axis = -1,
                .exact = views->tolerance};
    kk_progress(pool->ctx, "solid", -1);
    double most = LEAST_SHARE;
    for (int axis = 0; axis < 3; axis++) {
        kk_strokes strokes = kk_has_free_stroke(views) ? kk_whole_strokes(scratch, views, axis)
                                                       : r.seeker.views->view[axis].strokes;
        kk_circuits loops = kk_circuits_of(scratch, &strokes, r.seeker.exact);
        if (loops.closed_share <= most) continue;
        most = loops.closed_share;
        r.loops = loops;
        r.axis = axis;
    }
    kk_solid *solid = NULL;
    if (r.axis >= 0) {
        int count = r.loops.circuits.count;
        kk_box *boxes = KK_NEW(scratch, kk_box, count);
        for (int i = 0; i < count; i++) boxes[i] = kk_box_of_rect(r.loops.circuits.at[i].rect);
        r.tree = kk_box_tree_new(scratch, boxes, count);
        r.is_rim = KK_NEW(scratch, bool, count);
        r.curved = curved;
        r.curved_tree = kk_patches_tree(scratch, curved);
        add_turned_faces(&r);
        for (int i = 0; i < count; i++)
            if (is_offered(&r, &r.loops.circuits.at[i])) add_walls(&r, i);
        solid = kk_solid_of_blocks(pool, r.blocks.at, r.blocks.count, tolerance);
    }
    kk_pool_free(scratch);
    if (!solid || solid->brep.faces.count == 0) return NULL;
    for (int axis = 0; axis < 3; axis++) solid->eyes[axis] = views->view[axis].eye;
    return solid;
}
