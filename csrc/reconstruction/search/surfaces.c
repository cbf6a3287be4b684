#include "search/surfaces.h"

#include "base/sort.h"
#include "solid/generator.h"

kk_patch kk_slant_through(const kk_evidence *evidence, int view, kk_vec2 from, kk_vec2 to) {
    const kk_views *views = evidence->views;
    kk_rect rect = kk_rect_between(from, to);
    return (kk_patch){kk_plane(kk_view_lift(view, kk_lerp2(from, to, 0.5), 0),
                               kk_view_lift(view, kk_perp2(kk_sub2(to, from)), 0)),
                      {kk_view_lift(view, rect.low, views->low.at[view]),
                       kk_view_lift(view, rect.high, views->high.at[view])}};
}

static bool is_slanted(const kk_evidence *e, const kk_stroke *stroke) {
    return stroke->shape == KK_LINE && !kk_is_level(stroke, 0, 2 * e->tolerance) &&
           !kk_is_level(stroke, 1, 2 * e->tolerance);
}

/* True for a line that ends part-way along another, behind which its face may go on. */
static bool passes_behind(kk_evidence *e, int view, int number) {
    kk_tracing *tracing = &e->tracing[view];
    for (int end = 0; end < 2; end++) {
        kk_vec2 at = end ? tracing->index.strokes[number].to : tracing->index.strokes[number].from;
        kk_index_near(&tracing->index, at, tracing->exact, &tracing->near);
        for (int i = 0; i < tracing->near.count; i++) {
            const kk_stroke *other = &tracing->index.strokes[tracing->near.at[i]];
            if (kk_min(kk_distance2(other->from, at), kk_distance2(other->to, at)) > tracing->exact)
                return true;
        }
    }
    return false;
}

/* The longest lines come first: they place their plane best, and the shorter ones join it. */
static void add_slants(kk_pool *pool, kk_evidence *e, int view, bool may_run_on,
                       kk_patches *patches) {
    const kk_strokes *strokes = &e->views->view[view].strokes;
    kk_keyed *order = KK_NEW(pool, kk_keyed, strokes->count);
    int count = 0, first = patches->count;
    for (int i = 0; i < strokes->count; i++)
        if (is_slanted(e, &strokes->at[i]) && !e->stray[view][i])
            order[count++] = (kk_keyed){-kk_stroke_length(&strokes->at[i]), i};
    kk_sort_keyed(order, count);
    for (int i = 0; i < count; i++) {
        const kk_stroke *line = &strokes->at[order[i].item];
        kk_patch patch = kk_slant_through(e, view, line->from, line->to);
        for (int k = first; k < patches->count; k++) {
            const kk_surface *known = &patches->at[k].surface;
            if (fabs(kk_surface_distance(known, kk_view_lift(view, line->from, 0))) >
                    e->tolerance ||
                fabs(kk_surface_distance(known, kk_view_lift(view, line->to, 0))) > e->tolerance)
                continue;
            patch.surface = *known;
            break;
        }
        kk_work(pool->ctx, 10 * (int64_t)count);
        if (may_run_on && passes_behind(e, view, order[i].item))
            patch.box = (kk_box){e->views->low, e->views->high};
        KK_PUSH(pool, *patches, patch);
    }
}

/* Snapping moves the ends of an inclined cylinder's or cone's outline, whose plane would then shave
 * a sliver off it. So a plane that nearly touches one along its patch is made to touch it. */
static void make_tangent(kk_pool *pool, const kk_evidence *e, const kk_patch *round,
                         kk_patch *slants, int count) {
    const kk_surface *s = &round->surface;
    double reach = 2 * e->views->tolerance, cosine = 1 / sqrt(1 + s->slope * s->slope);
    if ((s->kind != KK_CYLINDER && s->kind != KK_CONE) || kk_axis_of(s->axis) >= 0) return;
    kk_work(pool->ctx, 30 * (int64_t)count);
    for (int i = 0; i < count; i++) {
        kk_surface *plane = &slants[i].surface;
        if (!kk_boxes_meet(&slants[i].box, &round->box)) continue;
        kk_vec2 heights = kk_surface_heights(s, kk_box_common(slants[i].box, round->box));
        double near = kk_surface_distance(plane, kk_step3(s->origin, s->axis, heights.x));
        double far = kk_surface_distance(plane, kk_step3(s->origin, s->axis, heights.y));
        double side = copysign(1, near + far);
        double near_miss = side * near - cosine * (s->radius + s->slope * heights.x);
        double far_miss = side * far - cosine * (s->radius + s->slope * heights.y);
        if (fabs(near_miss) > reach || fabs(far_miss - near_miss) > reach) continue;
        kk_vec3 across = kk_unit3(kk_flattened(plane->normal, s->axis));
        *plane = kk_plane(kk_step3(s->origin, across, -side * s->radius),
                          kk_step3(across, s->axis, side * s->slope));
    }
}

/* A line that is slanted in an auxiliary view, and so in all others, may be a wall seen edge on. */
static void add_auxiliary_walls(kk_pool *pool, const kk_evidence *e, const kk_auxiliary *view,
                                kk_patches *patches) {
    kk_box whole = {e->views->low, e->views->high};
    for (int i = 0; i < view->strokes.count; i++) {
        const kk_stroke *line = &view->strokes.at[i];
        if (!is_slanted(e, line)) continue;
        kk_vec3 normal = kk_auxiliary_lift(view, kk_perp2(kk_sub2(line->to, line->from)));
        kk_surface wall = kk_plane(kk_auxiliary_lift(view, line->from), normal);
        kk_vec2 heights = kk_surface_heights(&(kk_surface){.axis = view->sight}, whole);
        kk_box box = kk_box_empty();
        for (int k = 0; k < 4; k++)
            kk_box_add(&box, kk_step3(kk_auxiliary_lift(view, k % 2 ? line->to : line->from),
                                      view->sight, kk_along(heights, k / 2)));
        KK_PUSH(pool, *patches, (kk_patch){wall, kk_box_common(box, whole)});
    }
}

static void add_levels(kk_pool *pool, const kk_evidence *e, int view, kk_caution caution,
                       kk_real_list planes[3]) {
    const kk_strokes *strokes = &e->views->view[view].strokes;
    for (int i = 0; i < strokes->count; i++) {
        for (int c = 0; c < 2 && !e->stray[view][i]; c++) {
            double at = kk_along(strokes->at[i].from, c);
            if (kk_is_level(&strokes->at[i], c, 2 * e->tolerance) &&
                (caution > KK_TRUST || kk_is_echoed(e, view, c, at)))
                KK_PUSH(pool, planes[kk_view_axis(view, c)], at);
        }
    }
    for (int i = 0; i < 2 * e->bridges[view].count && caution > KK_TRUST; i++) {
        const kk_stroke *bridge = &e->bridges[view].at[i / 2];
        if (kk_is_level(bridge, i % 2, 2 * e->tolerance))
            KK_PUSH(pool, planes[kk_view_axis(view, i % 2)], kk_along(bridge->from, i % 2));
    }
}

/* Planes through the ends of arcs and slanted lines keep their surfaces from reaching further.
 * A circle has no ends, and planes round it would only multiply the cells. */
static void add_ends(kk_pool *pool, const kk_evidence *e, int view, kk_caution caution,
                     kk_real_list planes[3]) {
    const kk_index *index = &e->tracing[view].index;
    for (int i = 0; i < index->count; i++) {
        const kk_stroke *stroke = &index->strokes[i];
        bool is_wanted = (stroke->shape == KK_ARC && !kk_stroke_is_whole(stroke)) ||
                         is_slanted(e, stroke) ||
                         (stroke->shape == KK_LINE && caution == KK_IMAGINE);
        if (!is_wanted || e->stray[view][i]) continue;
        kk_vec2 points[] = {index->boxes[i].low, index->boxes[i].high, stroke->from, stroke->to};
        for (int k = 0; k < KK_COUNT(points); k++)
            for (int c = 0; c < 2; c++)
                KK_PUSH(pool, planes[kk_view_axis(view, c)], kk_along(points[k], c));
    }
}

static void add_cuts(kk_pool *pool, const kk_views *views, kk_real_list planes[3]) {
    for (int n = 0; n < views->drawn.count; n++) {
        const kk_view *view = &views->drawn.at[n];
        for (int i = 0; view->cut && i < view->cut->bands.count; i++)
            KK_PUSH(pool, planes[view->axis], view->cut->bands.at[i].depth);
    }
}

/* The box of the views, and of the round surfaces that a missing view would have shown. */
static kk_box whole_box(const kk_evidence *e, const kk_patches *curved, bool is_damaged) {
    kk_box box = {e->views->low, e->views->high};
    for (int i = 0; i < curved->count; i++) {
        const kk_patch *patch = &curved->at[i];
        int along = kk_axis_of(patch->surface.axis);
        /* Of two views, only the one along a cylinder has its breadth, and may have lost its
         * circle. */
        for (int k = 1; k < 3 && patch->surface.kind == KK_CYLINDER && along >= 0 && is_damaged;
             k++) {
            int axis = (along + k) % 3;
            if (e->views->view[3 - along - axis].present || !e->views->view[along].present)
                continue;
            box.low.at[axis] = kk_min(box.low.at[axis], patch->box.low.at[axis]);
            box.high.at[axis] = kk_max(box.high.at[axis], patch->box.high.at[axis]);
        }
        if (patch->surface.kind != KK_SPHERE) continue;
        kk_vec3 centre = patch->surface.origin;
        kk_box ball = kk_box_grown((kk_box){centre, centre}, patch->surface.radius);
        for (int axis = 0; axis < 3; axis++) {
            if (box.high.at[axis] - box.low.at[axis] > e->tolerance) continue;
            box.low.at[axis] = ball.low.at[axis];
            box.high.at[axis] = ball.high.at[axis];
        }
    }
    return box;
}

kk_space *kk_space_of_views(kk_pool *pool, kk_evidence *evidence, const kk_patches *curved,
                            kk_caution caution) {
    kk_box box = whole_box(evidence, curved, caution > KK_TRUST);
    for (int axis = 0; axis < 3; axis++)
        if (box.high.at[axis] - box.low.at[axis] <= 8 * evidence->tolerance) return NULL;
    bool has_flats = caution != KK_TURNED && !evidence->spindle;
    kk_patches patches = {0};
    kk_real_list planes[3] = {{0}};
    for (int i = 0; i < curved->count; i++) kk_add_with_partitions(pool, &curved->at[i], &patches);
    int first_slant = patches.count;
    for (int view = 0; view < 3 && has_flats; view++)
        add_slants(pool, evidence, view,
                   caution > KK_TRUST && !evidence->views->view[view].draws_hidden, &patches);
    for (int i = 0; i < curved->count && patches.count > first_slant; i++)
        make_tangent(pool, evidence, &curved->at[i], patches.at + first_slant,
                     patches.count - first_slant);
    for (int i = 0; i < evidence->views->auxiliaries.count && has_flats; i++)
        add_auxiliary_walls(pool, evidence, &evidence->views->auxiliaries.at[i], &patches);
    for (int view = 0; view < 3; view++) add_levels(pool, evidence, view, caution, planes);
    for (int view = 0; view < 3; view++) add_ends(pool, evidence, view, caution, planes);
    for (int axis = 0; axis < 3 && evidence->spindle; axis++)
        if (axis + 1 != evidence->spindle) planes[axis].count = 0;
    add_cuts(pool, evidence->views, planes);
    for (int i = 0; i < evidence->floors.count; i++) KK_PUSH(pool, patches, evidence->floors.at[i]);
    if (has_flats) kk_find_oblique(pool, evidence, caution, &patches);
    if (caution > KK_TRUST) kk_guess_slants(pool, evidence, caution, &patches);
    return kk_space_new(pool, box, planes, &patches, evidence->tolerance);
}

kk_grid_size kk_size_of_grid(kk_pool *pool, const kk_views *views) {
    kk_grid_size size = {1, INFINITY};
    for (int axis = 0; axis < 3; axis++) {
        kk_real_list levels = {0};
        for (int k = 1; k < 3; k++) {
            const kk_strokes *strokes = &views->view[(axis + k) % 3].strokes;
            int coordinate = kk_view_coordinate((axis + k) % 3, axis);
            for (int i = 0; i < strokes->count; i++) {
                kk_rect rect = kk_rect_of(&strokes->at[i]);
                KK_PUSH(pool, levels, kk_along(rect.low, coordinate));
                KK_PUSH(pool, levels, kk_along(rect.high, coordinate));
            }
        }
        kk_sort_reals(levels.at, levels.count);
        int count = 0;
        for (int i = 1; i < levels.count; i++) {
            double width = levels.at[i] - levels.at[i - 1];
            count += width > views->tolerance;
            if (width > views->tolerance) size.thinnest = kk_min(size.thinnest, width);
        }
        size.voxels *= count;
    }
    return size;
}
