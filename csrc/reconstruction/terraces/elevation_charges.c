/* An elevation shows the corners and the outlines of walls as upright lines, and the edges of
 * floors as level ones. Where it draws hidden lines, only their presence is compared. Where it does
 * not, a line counts if the regions in front of it are air. */
#include "terraces/charges.h"

#include "base/sort.h"

/* Edges that a line of sight is followed across. Past so many, some region is nearly sure to hide
 * what is behind, so no line is asked for. */
enum { SIGHT_LENGTH = 8 };

/* The regions from a point towards the eye, each with the depth at which it starts. */
typedef struct {
    int count, region[SIGHT_LENGTH];
    double depth[SIGHT_LENGTH];
    bool is_whole;
} sight;

/* A point of the plan over which an upright line may stand. */
typedef struct {
    kk_vec2 at;
    int half;
    enum {
        CORNER,
        OUTLINE,
        CUT
    } kind; /* at the half-edge's tail; where it turns back; or is cut */
} post;

typedef struct {
    kk_audit *audit;
    kk_stack *stack;
    int across, deep; /* the coordinates of the plan that run across the view, and into it */
    int up;           /* the coordinate of the view that runs along the axis */
    KK_LIST(kk_keyed) reasons; /* (a part of a stroke, a literal that accounts for it) */
    kk_int_list literals;
} elevation;

static kk_vec2 in_view(const elevation *e, double across, double height) {
    return e->up ? kk_v2(across, height) : kk_v2(height, across);
}

static sight sight_from(elevation *e, kk_vec2 point, double aside) {
    kk_floor_plan *plan = &e->stack->plan;
    int eye = e->audit->view->eye;
    sight s = {0};
    kk_set_along(&point, e->across, kk_along(point, e->across) + aside);
    kk_set_along(&point, e->deep, kk_along(point, e->deep) + eye * 2 * plan->snap);
    for (; s.count < SIGHT_LENGTH && !s.is_whole; s.count++) {
        s.depth[s.count] = kk_along(point, e->deep);
        int half = kk_plan_advance(plan, &point, e->deep, eye);
        s.region[s.count] = half < 0 ? KK_AROUND_PLAN : plan->region[half];
        s.is_whole = half < 0;
    }
    return s;
}

/* The literal that says that nothing is in the way. `is_sure` is cleared if the sight falls short.
 */
static int is_clear(elevation *e, const sight *s, kk_zone zone, int storey, bool *is_sure) {
    int cells[SIGHT_LENGTH], count = 0, eye = e->audit->view->eye;
    for (; count < s->count && !(zone.is_cut && eye * (s->depth[count] - zone.depth) > 0); count++)
        cells[count] = kk_stack_cell(e->stack, s->region[count], storey);
    if (count == s->count && !s->is_whole) *is_sure = false;
    return kk_not(kk_any(&e->stack->gates, cells, count));
}

static bool is_cut_away(const elevation *e, kk_zone zone, kk_vec2 point) {
    return zone.is_silent ||
           (zone.is_cut &&
            e->audit->view->eye * (kk_along(point, e->deep) - zone.depth) > e->stack->plan.snap);
}

/* Sets literals[0] to say that a wall passes the post, and literals[1] that it must show a line. */
static void walls_at(elevation *e, post p, int storey, int literals[2]) {
    kk_stack *stack = e->stack;
    literals[0] = literals[1] =
        p.kind == CORNER ? KK_FALSE : kk_stack_wall(stack, p.half / 2, storey);
    for (int half = p.half; p.kind == CORNER;) {
        int wall = kk_stack_wall(stack, half / 2, storey), goes_on = KK_FALSE;
        kk_vec2 back = kk_scale2(kk_plan_departure(&stack->plan, half), -1);
        for (int other = half; (other = kk_plan_beside(&stack->plan, other)) != half;)
            if (kk_distance2(back, kk_plan_departure(&stack->plan, other)) < KK_PLAN_SMOOTH)
                goes_on =
                    kk_either(&stack->gates, goes_on, kk_stack_wall(stack, other / 2, storey));
        literals[0] = kk_either(&stack->gates, literals[0], wall);
        literals[1] =
            kk_either(&stack->gates, literals[1], kk_both(&stack->gates, wall, kk_not(goes_on)));
        half = kk_plan_beside(&stack->plan, half);
        if (half == p.half) break;
    }
}

/* Leaves in audit->near the lines through the point on which that coordinate is constant. */
static bool has_line(elevation *e, kk_index *index, kk_vec2 point, int coordinate) {
    kk_int_list *near = &e->audit->near;
    double snap = e->stack->plan.snap;
    int kept = 0;
    index->found = 0;
    kk_index_search(index, kk_rect_around(point, snap), near);
    for (int i = 0; i < near->count; i++)
        if (kk_is_level(&index->strokes[near->at[i]], coordinate, snap))
            near->at[kept++] = near->at[i];
    near->count = kept;
    kk_work(e->stack->pool->ctx, 150);
    return kept > 0;
}

/* A line shows if it is in sight from straight ahead, or from just to one side. */
static int in_sight(elevation *e, const sight sights[3], kk_zone zone, int storey, bool *is_sure) {
    int clear = KK_FALSE;
    for (int i = 0; i < 3 && *is_sure; i++)
        clear = kk_either(&e->stack->gates, clear, is_clear(e, &sights[i], zone, storey, is_sure));
    return clear;
}

/* `part` is a storey, or the end of a level line. */
static void add_reason(elevation *e, int stroke, int part, int literal) {
    KK_PUSH(e->stack->pool, e->reasons,
            (kk_keyed){stroke * (e->stack->storeys + 1.0) + part, literal});
}

static void audit_post(elevation *e, post p) {
    kk_audit *audit = e->audit;
    kk_stack *stack = e->stack;
    bool needs_sight = !audit->view->draws_hidden && p.kind != CUT;
    double x = kk_along(p.at, e->across);
    sight sights[3] = {0};
    for (int i = 0; i < 3 && needs_sight && (i == 0 || sights[0].is_whole || audit->view->cut); i++)
        sights[i] = sight_from(e, p.at, (i == 2 ? -2 : 2 * i) * stack->plan.snap);
    for (int k = 0; k < stack->storeys; k++) {
        kk_stroke line = kk_stroke_line(in_view(e, x, stack->levels.at[k]),
                                        in_view(e, x, stack->levels.at[k + 1]), KK_VISIBLE);
        kk_zone zone = kk_zone_along(audit->view->cut, &line, 0.5);
        if (is_cut_away(e, zone, p.at) ||
            (p.kind == CUT && (!zone.is_cut || zone.depth != kk_along(p.at, e->deep))))
            continue;
        bool is_sure = true;
        int walls[2], clear = needs_sight ? in_sight(e, sights, zone, k, &is_sure) : KK_TRUE;
        kk_vec2 middle = in_view(e, x, kk_storey_middle(stack, k));
        if (has_line(e, &audit->strokes, middle, !e->up)) {
            walls_at(e, p, k, walls);
            int shows = kk_both(&stack->gates, walls[0], clear);
            for (int i = 0; i < audit->near.count; i++) add_reason(e, audit->near.at[i], k, shows);
        } else if (is_sure && !kk_stack_has_blend(stack, p.half / 2) &&
                   (p.kind == CUT || !audit->view->is_removed) &&
                   !has_line(e, &audit->optional, middle, !e->up)) {
            walls_at(e, p, k, walls);
            kk_audit_charge(audit, kk_both(&stack->gates, walls[1], clear), audit->costs->missing);
        }
    }
}

static void audit_outlines(elevation *e, int edge) {
    const kk_plan_edge *it = &e->stack->plan.edges.at[edge];
    const kk_stroke *stroke = &it->stroke;
    for (int sign = -1; sign <= 1 && stroke->shape == KK_ARC; sign += 2) {
        kk_vec2 at = stroke->centre;
        kk_set_along(&at, e->across, kk_along(at, e->across) + sign * stroke->radius);
        if (kk_stroke_distance(stroke, at) <= e->stack->plan.snap)
            audit_post(e, (post){at, 2 * edge, OUTLINE});
    }
    for (int i = 1; i + 1 < it->path.count && stroke->shape != KK_ARC; i++) {
        const kk_vec2 *at = &it->path.at[i];
        double x = kk_along(at[0], e->across);
        if ((x > kk_along(at[-1], e->across)) == (x >= kk_along(at[1], e->across)))
            audit_post(e, (post){at[0], 2 * edge, OUTLINE});
    }
}

static void audit_cuts(elevation *e) {
    kk_floor_plan *plan = &e->stack->plan;
    const kk_cut *cut = e->audit->view->cut;
    for (int i = 0; i < cut->bands.count; i++) {
        kk_vec2 at = kk_rect_grown(plan->rect, plan->snap).low;
        kk_set_along(&at, e->deep, cut->bands.at[i].depth);
        for (int half = 0; half >= 0 && cut->bands.at[i].is_cut;) {
            half = kk_plan_advance(plan, &at, e->across, 1);
            if (half >= 0) audit_post(e, (post){at, half, CUT});
        }
    }
    for (int r = KK_OUTER_REGION + 1; r < cut->regions.count; r++) {
        const kk_path *samples = &cut->regions.at[r].samples;
        for (int i = 0; i < samples->count; i++) {
            if (!kk_cut_speaks_of(cut, r, samples->at[i])) continue;
            int filled = kk_stack_holds(
                e->stack, kk_view_cut_point(e->audit->view, samples->at[i], plan->snap));
            kk_audit_charge(e->audit, filled ^ (cut->shows[r] == KK_HATCHED),
                            e->audit->costs->hatching);
        }
    }
}

/* Each line needs one post or slope that accounts for it, in each storey. */
static void charge_unexplained(elevation *e) {
    const kk_keyed *reasons = e->reasons.at;
    kk_sort_keyed(e->reasons.at, e->reasons.count);
    for (int i = 0; i < e->reasons.count; i++) {
        KK_PUSH(e->stack->pool, e->literals, reasons[i].item);
        if (i + 1 < e->reasons.count && reasons[i + 1].key == reasons[i].key) continue;
        kk_audit_charge(e->audit,
                        kk_not(kk_any(&e->stack->gates, e->literals.at, e->literals.count)),
                        e->audit->costs->extra);
        e->literals.count = 0;
    }
}

/* Where a level line ends and no other goes on, the edge of some floor must end too. */
static void explain_floor_ends(elevation *e, int edge, kk_rect rect) {
    kk_index *lines = &e->audit->strokes;
    double snap = e->stack->plan.snap;
    for (int i = 0; i < 2 * e->stack->levels.count; i++) {
        double x = kk_along(i % 2 ? rect.high : rect.low, e->across),
               out = i % 2 ? 2 * snap : -2 * snap;
        double height = e->stack->levels.at[i / 2];
        if (!has_line(e, lines, in_view(e, x - out, height), e->up)) continue;
        int line = e->audit->near.at[0];
        double end = kk_along(i % 2 ? lines->boxes[line].high : lines->boxes[line].low, !e->up);
        if (fabs(end - x) <= snap && !has_line(e, lines, in_view(e, end + out, height), e->up))
            add_reason(e, line, i % 2, kk_stack_crease(e->stack, edge, i / 2));
    }
}

/* The floors at an edge are looked for at its middle. */
static void audit_floors(elevation *e, int edge) {
    const double off_centre = 0.4563; /* at no simple fraction, where other edges are */
    kk_audit *audit = e->audit;
    kk_stack *stack = e->stack;
    const kk_stroke *stroke = &stack->plan.edges.at[edge].stroke;
    kk_rect rect = kk_rect_of(stroke);
    if (kk_rect_extent(rect, e->across) <= 4 * stack->plan.snap || audit->view->is_removed ||
        kk_stack_has_blend(stack, edge))
        return;
    if (audit->view->draws_hidden && !audit->view->cut) explain_floor_ends(e, edge, rect);
    kk_vec2 at = kk_stroke_point(stroke, off_centre);
    sight ahead = audit->view->draws_hidden ? (sight){.is_whole = true} : sight_from(e, at, 0);
    double x = kk_along(at, e->across);
    for (int level = 0; level < stack->levels.count; level++) {
        double height = stack->levels.at[level];
        kk_stroke line = kk_stroke_line(in_view(e, x - stack->plan.snap, height),
                                        in_view(e, x + stack->plan.snap, height), KK_VISIBLE);
        kk_zone zone = kk_zone_along(audit->view->cut, &line, 0.5);
        if (is_cut_away(e, zone, at) ||
            has_line(e, &audit->strokes, in_view(e, x, height), e->up) ||
            has_line(e, &audit->optional, in_view(e, x, height), e->up))
            continue;
        bool is_sure = true;
        int clear = kk_either(&stack->gates, is_clear(e, &ahead, zone, level - 1, &is_sure),
                              is_clear(e, &ahead, zone, level, &is_sure));
        if (is_sure)
            kk_audit_charge(audit,
                            kk_both(&stack->gates, clear, kk_stack_crease(stack, edge, level)),
                            audit->costs->missing);
    }
}

/* A cone's outlines are seldom drawn by chance, so they speak for it wherever they are. */
static void audit_slope(elevation *e, const kk_slope *slope) {
    kk_audit *audit = e->audit;
    for (int sign = -1; sign <= 1; sign += 2) {
        kk_vec2 ends[2];
        for (int rim = 0; rim < 2; rim++)
            ends[rim] = in_view(e, kk_along(slope->centre, e->across) + sign * slope->radius[rim],
                                e->stack->levels.at[slope->level[rim]]);
        kk_vec2 way = kk_unit2(kk_sub2(ends[1], ends[0]));
        bool is_drawn = false;
        audit->strokes.found = 0;
        kk_index_near(&audit->strokes, kk_lerp2(ends[0], ends[1], 0.5), e->stack->plan.snap,
                      &audit->near);
        for (int i = 0; i < audit->near.count; i++) {
            const kk_stroke *line = &audit->strokes.strokes[audit->near.at[i]];
            if (fabs(kk_dot2(way, kk_unit2(kk_sub2(line->to, line->from)))) < cos(KK_PLAN_SMOOTH))
                continue;
            add_reason(e, audit->near.at[i], 0, slope->literal);
            is_drawn = true;
        }
        if (!is_drawn && audit->view->draws_hidden && !audit->view->cut)
            kk_audit_charge(audit, slope->literal, audit->costs->missing);
    }
}

void kk_audit_elevation(kk_audit *audit) {
    kk_stack *stack = audit->stack;
    const kk_floor_plan *plan = &stack->plan;
    int deep = kk_view_coordinate(stack->axis, audit->view->axis);
    elevation e = {.audit = audit,
                   .stack = stack,
                   .across = !deep,
                   .deep = deep,
                   .up = kk_view_coordinate(audit->view->axis, stack->axis)};
    bool *is_done = KK_NEW(stack->pool, bool, plan->nodes.count);
    for (int half = 0; half < 2 * plan->edges.count; half++) {
        int node = kk_plan_tail(plan, half);
        bool is_seam = kk_plan_beside(plan, half) == (half ^ 1) &&
                       kk_plan_beside(plan, half ^ 1) == half &&
                       plan->edges.at[half / 2].stroke.shape == KK_ARC;
        if (!is_done[node] && !is_seam) audit_post(&e, (post){plan->nodes.at[node], half, CORNER});
        is_done[node] = true;
    }
    for (int edge = 0; edge < plan->edges.count; edge++) {
        audit_outlines(&e, edge);
        audit_floors(&e, edge);
    }
    for (int i = 0; i < stack->slopes.count; i++) audit_slope(&e, &stack->slopes.at[i]);
    if (audit->view->cut) audit_cuts(&e);
    charge_unexplained(&e);
}
