/* The division of a linkage: solve any loop that is a triangle; where there is none, solve the
 * least group; repeat. A first round without the drivers finds what is rigid anyway. */
#include "linkage/plan.h"

#include "linkage/gears.h"
#include "linkage/isolate.h"
#include "linkage/loop.h"

typedef struct {
    kk_parts *parts;
    int start; /* the part from which the loop leaves, as its leg 0 */
    kk_part_loop loop;
} search;

static int part_of_leg(const search *s, int leg) {
    return s->parts->members.at[s->loop.to[leg]].part;
}

/* Whether the loop can go on through a part and keep to two unknowns. */
static bool may_enter(const search *s, int part) {
    const kk_part *all = s->parts->all.at;
    int frames[KK_LOOP_LEGS + 1] = {all[part].frame}, frame_count = 1;
    int slides = all[part].slider != NULL;
    for (int leg = 0; leg < s->loop.count; leg++) {
        int earlier = part_of_leg(s, leg), known = 0;
        if (earlier == part) return false;
        slides += all[earlier].slider != NULL;
        while (known < frame_count && frames[known] != all[earlier].frame) known++;
        if (known == frame_count) frames[frame_count++] = all[earlier].frame;
    }
    /* The ground has many points, so its loops are sought only from it. */
    return part != KK_GROUND && frame_count - 1 + slides <= 2;
}

static bool may_visit(const search *s, int point) {
    for (int leg = 0; leg < s->loop.count; leg++) {
        if (s->parts->members.at[s->loop.to[leg]].point == point) return false;
    }
    return s->parts->at_point[point].count > 1;
}

static bool extend(search *s, int point);

/* Tries each way out of the part that the loop enters at the member `from`. */
static bool cross_part(search *s, int from) {
    const kk_parts *parts = s->parts;
    const kk_int_list *members = &parts->all.at[parts->members.at[from].part].members;
    kk_work(parts->pool->ctx, 8 * (int64_t)members->count);
    for (int i = 0; i < members->count; i++) {
        int to = members->at[i], point = parts->members.at[to].point;
        if (to == from || !may_visit(s, point)) continue;
        s->loop.from[s->loop.count] = from;
        s->loop.to[s->loop.count++] = to;
        s->loop.from[0] = kk_parts_member(parts, s->start, point);
        if (s->loop.from[0] >= 0 ? kk_part_loop_solve(s->parts, &s->loop) : extend(s, point))
            return true;
        s->loop.count--;
    }
    return false;
}

/* Depth first, and at most KK_LOOP_LEGS deep. */
static bool extend(search *s, int point) {
    const kk_int_list *here = &s->parts->at_point[point];
    kk_work(s->parts->pool->ctx, 8 * (int64_t)here->count);
    for (int i = 0; i < here->count && s->loop.count < KK_LOOP_LEGS; i++) {
        int member = here->at[i];
        if (may_enter(s, s->parts->members.at[member].part) && cross_part(s, member)) return true;
    }
    return false;
}

static bool solve_triangle_at(kk_parts *parts, int part) {
    const kk_int_list *members = &parts->all.at[part].members;
    /* The newest points come last, and are where the next triangle most likely is. */
    for (int i = members->count - 1; i >= 0; i--) {
        search s = {parts, part, {.to = {members->at[i]}, .count = 1}};
        if (extend(&s, parts->members.at[members->at[i]].point)) return true;
    }
    return false;
}

static void solve_triangles(kk_parts *parts) {
    kk_parts_fuse(parts);
    for (int part = KK_GROUND, idle = 0; idle < parts->all.count;) {
        if (solve_triangle_at(parts, part)) {
            kk_parts_fuse(parts);
            idle = 0;
        } else {
            part = (part + 1) % parts->all.count;
            idle++;
        }
    }
}

/* Two pins of one part in parallel slots of another keep it from turning, as a prismatic joint
 * does. */
static void tie_pins(kk_parts *parts, const kk_slider *a, const kk_slider *b) {
    const kk_vec2 *points = parts->plan->linkage->points;
    kk_vec2 line = kk_slider_direction(a, points);
    if (kk_parts_owner(parts, a->guide) != kk_parts_owner(parts, b->guide) ||
        fabs(kk_cross2(line, kk_slider_direction(b, points))) > 1e-12 ||
        kk_distance2(points[a->point], points[b->point]) < 1e-12)
        return;
    const kk_int_list *here = &parts->at_point[a->point];
    for (int i = 0; i < here->count; i++) {
        int part = parts->members.at[here->at[i]].part;
        if (!parts->all.at[part].slider && kk_parts_member(parts, part, b->point) >= 0)
            kk_parts_tie(parts, part, a->guide, kk_known2(kk_v2(1, 0)));
    }
}

static void find_rigid_parts(kk_parts *parts) {
    const kk_linkage *linkage = parts->plan->linkage;
    solve_triangles(parts);
    for (int i = 0; i < linkage->slider_count; i++) {
        const kk_slider *slider = &linkage->sliders[i];
        if (slider->link >= 0)
            kk_parts_tie(parts, slider->link, slider->guide, kk_known2(kk_v2(1, 0)));
        for (int k = 0; k < i; k++) tie_pins(parts, slider, &linkage->sliders[k]);
        kk_work(parts->pool->ctx, 8 * (int64_t)i);
    }
    if (linkage->gear_count > 0) kk_gears_tie(parts);
    if (linkage->slider_count + linkage->gear_count > 0) solve_triangles(parts);
}

static void apply_driver(kk_parts *parts, int index) {
    const kk_linkage *linkage = parts->plan->linkage;
    const kk_driver *driver = &linkage->drivers[index];
    kk_program *program = parts->program;
    kk_symbol input = kk_emit(program, KK_OP_INPUT, index, NULL);
    bool from_start = parts->plan->open;
    if (driver->kind == KK_DRIVER_TRAVEL) {
        int part = linkage->link_count + driver->slider;
        if (from_start) input = kk_emit_add(program, input, kk_parts_slide(parts, part).travel);
        if (parts->all.at[part].slider) kk_parts_set_travel(parts, part, input);
        return;
    }
    kk_symbol2 span = kk_parts_span(parts, driver->from, driver->to);
    kk_symbol2 along = kk_emit_unit(program, span);
    if (driver->kind == KK_DRIVER_DISTANCE) {
        if (from_start) input = kk_emit_add(program, input, kk_emit_length(program, span));
        kk_symbol2 vector = kk_emit_scale2(program, along, input);
        kk_parts_add_bar(parts, parts->all.count, driver->from, driver->to, vector)->is_distance =
            true;
        return;
    }
    if (driver->base_from >= 0)
        along = kk_emit_turned_back(
            program, along,
            kk_emit_unit(program, kk_parts_span(parts, driver->base_from, driver->base_to)));
    kk_symbol2 turn = kk_emit_direction(program, input);
    kk_parts_tie(parts, driver->link, driver->base_link,
                 from_start ? turn : kk_emit_turned_back(program, turn, along));
}

static bool all_grounded(const kk_parts *parts) {
    for (int i = KK_GROUND + 1; i < parts->all.count; i++) {
        if (parts->all.at[i].members.count > 0) return false;
    }
    return parts->all.at[KK_GROUND].members.count == parts->plan->linkage->point_count;
}

static bool divide(kk_parts *parts) {
    find_rigid_parts(parts);
    for (int i = 0; i < parts->plan->linkage->driver_count; i++) apply_driver(parts, i);
    for (solve_triangles(parts); !all_grounded(parts); solve_triangles(parts)) {
        if (!kk_parts_solve_group(parts)) return false;
    }
    return true;
}

kk_vec2 kk_leg_vector(const kk_dyad_leg *leg, const kk_vec2 *pose) {
    kk_vec2 whole = kk_sub2(pose[leg->to], pose[leg->from]);
    if (!leg->slider) return whole;
    kk_vec2 axis = kk_slider_direction(leg->slider, pose);
    if (leg->kind == KK_LEG_OFFSET) axis = kk_perp2(axis);
    return kk_scale2(axis, kk_dot2(axis, whole));
}

bool kk_plan_has_follower(const kk_linkage_plan *plan) {
    for (int i = 0; i < plan->steps.count; i++) {
        if (plan->steps.at[i].pattern == KK_PATTERN_VECTOR) return true;
    }
    return false;
}

kk_linkage_plan *kk_linkage_plan_new(kk_pool *pool, const kk_linkage *linkage, bool open) {
    kk_progress(pool->ctx, "planning", -1);
    kk_linkage_plan *plan = KK_NEW(pool, kk_linkage_plan, 1);
    plan->linkage = linkage;
    plan->open = open;
    plan->program.pool = pool;
    plan->positions = kk_alloc(pool, (size_t)linkage->point_count, sizeof *plan->positions);
    kk_pool *scratch = kk_scratch(pool->ctx);
    kk_parts parts = kk_parts_new(scratch, plan);
    bool complete = divide(&parts);
    for (int point = 0; complete && point < linkage->point_count; point++) {
        kk_symbol2 position = parts.members.at[kk_parts_member(&parts, KK_GROUND, point)].local;
        plan->positions[point][0] = kk_emit_register(&plan->program, position.x);
        plan->positions[point][1] = kk_emit_register(&plan->program, position.y);
    }
    kk_pool_free(scratch);
    return complete ? plan : NULL;
}
