/* A face that is edge-on in no view has no edge along an axis. So its plane is found from the other
 * edges: those between matching corners of the views, wherever they close a loop in one plane. */
#include "search/surfaces.h"

/* The search is cubic in these, and a part with so many slanted faces is rare. */
enum { MOST_LIFTED = 60, MOST_EDGES = 3000, MOST_PLANES = 120 };

typedef KK_LIST(kk_vec3) points;

typedef struct {
    int ends[2];
    unsigned doubts; /* a bit for each view that does not show it */
} edge;

typedef struct {
    kk_pool *pool;
    kk_evidence *evidence;
    double reach;
    int most_doubts;      /* edges of a loop that one view may lack */
    bool may_lack_a_view; /* or all of them */
    points corners;
    KK_LIST(edge) edges;
    kk_int_list *edges_at; /* by corner */
    kk_overlay overlay;
} frame;

static bool has_room(const frame *f, int count, int most) {
    f->pool->ctx->omissions += count >= most;
    return count < most;
}

static bool is_present(const frame *f, int view) { return f->evidence->views->view[view].present; }

/* The views that lack two parts of a loop, or more than one bit if that is too much. */
static unsigned joined_doubts(const frame *f, unsigned one, unsigned other) {
    return one && other && !f->may_lack_a_view ? ~0U : one | other;
}

static bool is_too_much(const frame *f, unsigned doubts) {
    return f->most_doubts ? doubts & (doubts - 1) : doubts;
}

static bool is_slanted(const frame *f, kk_vec2 step) {
    return fabs(step.x) > f->reach && fabs(step.y) > f->reach;
}

static bool is_drawn(frame *f, int view, kk_vec3 from, kk_vec3 to) {
    kk_stroke line =
        kk_stroke_line(kk_view_project(view, from), kk_view_project(view, to), KK_VISIBLE);
    f->overlay.runs.count = f->overlay.followed.count = 0;
    kk_lay_over(&f->evidence->tracing[view], &line, &f->overlay);
    for (int i = 0; i < f->overlay.runs.count; i++)
        if (f->overlay.runs.at[i].count == 0) return false;
    return true;
}

static int corner_number(frame *f, kk_vec3 point) {
    kk_work(f->pool->ctx, 5 * (int64_t)f->corners.count);
    for (int i = 0; i < f->corners.count; i++)
        if (kk_distance3(f->corners.at[i], point) <= f->reach) return i;
    KK_PUSH(f->pool, f->corners, point);
    return f->corners.count - 1;
}

static unsigned doubts_of(frame *f, kk_vec3 from, kk_vec3 to) {
    unsigned doubts = 0;
    for (int view = 0; view < 3 && !is_too_much(f, doubts); view++)
        doubts |= (unsigned)(is_present(f, view) && !is_drawn(f, view, from, to)) << view;
    return doubts;
}

static void add_edge(frame *f, kk_vec3 from, kk_vec3 to) {
    unsigned doubts = doubts_of(f, from, to);
    if (is_too_much(f, doubts) || !has_room(f, f->edges.count, MOST_EDGES)) return;
    int a = corner_number(f, from), b = corner_number(f, to);
    for (int i = 0; i < f->edges.count; i++) {
        const int *ends = f->edges.at[i].ends;
        if ((ends[0] == a && ends[1] == b) || (ends[0] == b && ends[1] == a)) return;
    }
    KK_PUSH(f->pool, f->edges, (edge){{a, b}, doubts});
}

static bool is_junction(frame *f, int view, kk_vec3 point) {
    kk_index *index = &f->evidence->tracing[view].index;
    index->found = 0;
    return !is_present(f, view) ||
           kk_index_count_near(index, kk_view_project(view, point), f->reach) >= 2 - f->most_doubts;
}

static void add_new(const frame *f, points *list, kk_vec3 point) {
    for (int i = 0; i < list->count; i++)
        if (kk_distance3(list->at[i], point) <= f->reach) return;
    KK_PUSH(f->pool, *list, point);
}

/* Adds the points that are seen at `seen` in this view, and at junctions in the others. */
static void lift(frame *f, int view, kk_vec2 seen, points *lifted) {
    for (int i = 1; i < 3; i++) {
        const kk_real_list *depths = &f->evidence->marks[(view + i) % 3][view];
        for (int k = 0; k < depths->count && has_room(f, lifted->count, MOST_LIFTED); k++) {
            kk_vec3 point = kk_view_lift(view, seen, depths->at[k]);
            if ((k == 0 || depths->at[k] > depths->at[k - 1]) &&
                is_junction(f, (view + 1) % 3, point) + is_junction(f, (view + 2) % 3, point) >=
                    2 - f->may_lack_a_view)
                add_new(f, lifted, point);
        }
    }
}

static void add_edges_along(frame *f, int view, const kk_stroke *line) {
    kk_tracing *tracing = &f->evidence->tracing[view];
    points ends = {0}, lifted = {0};
    kk_index_search(&tracing->index, kk_rect_grown(kk_rect_of(line), f->reach), &tracing->near);
    for (int i = 0; i < 2 * tracing->near.count; i++) {
        const kk_stroke *other = &tracing->index.strokes[tracing->near.at[i / 2]];
        kk_vec2 end = i % 2 ? other->to : other->from;
        if (kk_stroke_distance(line, end) <= f->reach)
            add_new(f, &ends, kk_view_lift(view, end, 0));
    }
    for (int i = 0; i < ends.count; i++) lift(f, view, kk_view_project(view, ends.at[i]), &lifted);
    for (int i = 0; i < lifted.count; i++)
        for (int k = 0; k < i; k++)
            if (is_slanted(f, kk_view_project(view, kk_sub3(lifted.at[i], lifted.at[k]))))
                add_edge(f, lifted.at[i], lifted.at[k]);
    kk_free(f->pool, ends.at);
    kk_free(f->pool, lifted.at);
}

static int far_end(const frame *f, int number, int corner) {
    return f->edges.at[number].ends[0] + f->edges.at[number].ends[1] - corner;
}

/* The box of the shortest way in the plane from one corner to another that avoids `apex`; empty if
 * there is none. */
static kk_box close_loop(frame *f, const kk_surface *plane, int apex, int from, int to,
                         unsigned doubts) {
    kk_box box = kk_box_empty();
    kk_int_list queue = {0};
    int *before = kk_ints(f->pool, f->corners.count, -1);
    before[from] = before[apex] = apex;
    KK_PUSH(f->pool, queue, from);
    for (int head = 0; head < queue.count && before[to] < 0; head++) {
        const kk_int_list *edges = &f->edges_at[queue.at[head]];
        for (int i = 0; i < edges->count; i++) {
            int next = far_end(f, edges->at[i], queue.at[head]);
            if (before[next] >= 0 ||
                is_too_much(f, joined_doubts(f, f->edges.at[edges->at[i]].doubts, doubts)) ||
                fabs(kk_surface_distance(plane, f->corners.at[next])) > f->reach)
                continue;
            before[next] = queue.at[head];
            KK_PUSH(f->pool, queue, next);
        }
    }
    for (int at = to; before[to] >= 0; at = before[at]) {
        kk_box_add(&box, f->corners.at[at]);
        if (at == apex) break;
    }
    kk_work(f->pool->ctx, f->corners.count);
    kk_free(f->pool, before);
    kk_free(f->pool, queue.at);
    return box;
}

static void add_plane(frame *f, kk_patch patch, int first, kk_patches *patches) {
    for (int i = first; i < patches->count; i++) {
        kk_patch *known = &patches->at[i];
        if (!kk_surface_same(&known->surface, &patch.surface, f->reach)) continue;
        known->box = kk_box_union(known->box, patch.box);
        return;
    }
    if (has_room(f, patches->count - first, MOST_PLANES)) KK_PUSH(f->pool, *patches, patch);
}

static void try_corner(frame *f, int apex, int one, int other, int first, kk_patches *patches) {
    int a = far_end(f, one, apex), b = far_end(f, other, apex);
    unsigned doubts = joined_doubts(f, f->edges.at[one].doubts, f->edges.at[other].doubts);
    kk_vec3 point = f->corners.at[apex];
    kk_vec3 normal = kk_cross3(kk_unit3(kk_sub3(f->corners.at[a], point)),
                               kk_unit3(kk_sub3(f->corners.at[b], point)));
    if (is_too_much(f, doubts) || kk_length3(normal) < 0.02) return;
    kk_surface plane = kk_plane(point, normal);
    for (int axis = 0; axis < 3; axis++)
        if (fabs(plane.normal.at[axis]) < 2e-3) return;
    kk_box box = close_loop(f, &plane, apex, a, b, doubts);
    /* The third side of a corner that is cut off may be slanted only in the view that lost it. */
    if (kk_box_is_empty(box) && f->most_doubts > 0 &&
        !is_too_much(f, joined_doubts(f, doubts, doubts_of(f, f->corners.at[a], f->corners.at[b]))))
        for (int i = 0; i < 3; i++) kk_box_add(&box, f->corners.at[i == 0 ? apex : i == 1 ? a : b]);
    if (box.low.x <= box.high.x) add_plane(f, (kk_patch){plane, box}, first, patches);
}

void kk_find_oblique(kk_pool *pool, kk_evidence *evidence, kk_caution caution,
                     kk_patches *patches) {
    frame f = {.pool = pool, .evidence = evidence, .reach = evidence->tracing[0].exact};
    bool has_all_views = is_present(&f, 0) && is_present(&f, 1) && is_present(&f, 2);
    int first = patches->count;
    if (!has_all_views && caution == KK_TRUST) return; /* two views admit too many */
    f.most_doubts = has_all_views && caution > KK_TRUST;
    f.may_lack_a_view = has_all_views && caution == KK_IMAGINE;
    for (int view = 0; view < 3; view++) {
        const kk_strokes *strokes = &evidence->views->view[view].strokes;
        for (int i = 0; i < strokes->count; i++) {
            const kk_stroke *line = &strokes->at[i];
            if (line->shape == KK_LINE && is_slanted(&f, kk_sub2(line->to, line->from)) &&
                !evidence->stray[view][i])
                add_edges_along(&f, view, line);
        }
    }
    f.edges_at = KK_NEW(pool, kk_int_list, f.corners.count);
    for (int i = 0; i < 2 * f.edges.count; i++)
        KK_PUSH(pool, f.edges_at[f.edges.at[i / 2].ends[i % 2]], i / 2);
    for (int apex = 0; apex < f.corners.count; apex++)
        for (int i = 0; i < f.edges_at[apex].count; i++)
            for (int k = 0; k < i; k++)
                try_corner(&f, apex, f.edges_at[apex].at[i], f.edges_at[apex].at[k], first,
                           patches);
}
