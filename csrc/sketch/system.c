#include "sketch/system.h"

#include "base/map.h"
#include "base/sort.h"

/* A condition between two segments. */
typedef struct {
    int segments[2];
    int condition;
} tie;

typedef KK_LIST(tie) tie_list;

typedef struct {
    kk_pool *pool, *scratch;
    const kk_figure *figure;
    const bool *chosen;
    kk_system system;
    kk_map numbers;
    tie_list turns, equalities;
} builder;

static int segment_number(builder *b, const int *ends) {
    if (ends[0] == KK_NO_POINT) return 0;
    uint64_t key = kk_pair_key(ends[0], ends[1]);
    int number = kk_map_get(&b->numbers, key);
    if (number >= 0) return number;
    kk_map_put(b->scratch, &b->numbers, key, b->system.segments.count);
    KK_PUSH(b->pool, b->system.segments,
            (kk_family_member){{ends[0], ends[1]}, -1, -1, -1, false, {1, 0}});
    return b->system.segments.count - 1;
}

static void add_circle(builder *b, const int *ends, double length, int condition) {
    KK_PUSH(b->pool, b->system.equations,
            (kk_equation){.kind = KK_EQUATION_CIRCLE,
                          .nodes = {ends[0], ends[1], -1, -1},
                          .condition = condition,
                          .segment = -1,
                          .value = length});
}

static void add_line(builder *b, int from, int to, int segment, double value, int condition) {
    const kk_family_member *member = b->system.segments.at + segment;
    KK_PUSH(b->pool, b->system.equations,
            (kk_equation){.kind = KK_EQUATION_LINE,
                          .nodes = {from, to, member->direction, -1},
                          .condition = condition,
                          .segment = segment,
                          .directed = condition < 0 && member->directed,
                          .value = value,
                          .turn = member->turn});
}

static void add_coordinate(builder *b, int condition) {
    const kk_condition *c = b->figure->conditions + condition;
    add_line(b, b->system.origin, c->points[0], 0, c->value, condition);
    if (c->kind == KK_CONDITION_X)
        b->system.equations.at[b->system.equations.count - 1].turn = kk_v2(0, -1);
}

static void read_condition(builder *b, int i) {
    const kk_condition *c = b->figure->conditions + i;
    if (c->kind == KK_CONDITION_LENGTH) {
        add_circle(b, c->points, c->value, i);
    } else if (c->kind <= KK_CONDITION_Y) {
        add_coordinate(b, i);
    } else if (c->kind == KK_CONDITION_SIDE) {
        int line = segment_number(b, c->points);
        b->system.segments.at[line].directed |= !c->structural;
    } else {
        int first = segment_number(b, c->points), second = segment_number(b, c->points + 2);
        tie_list *ties = kk_condition_is_turn(c) ? &b->turns : &b->equalities;
        KK_PUSH(b->scratch, *ties, (tie){{first, second}, i});
        if (c->kind == KK_CONDITION_ANGLE)
            b->system.segments.at[first].directed = b->system.segments.at[second].directed = true;
    }
}

static kk_vec2 drawn_vector(const builder *b, int segment) {
    if (segment == 0) return kk_v2(1, 0);
    const int *ends = b->system.segments.at[segment].ends;
    return kk_sub2(b->figure->points[ends[1]], b->figure->points[ends[0]]);
}

/* From the tie's first segment to its second. The drawing settles what a slant leaves open. */
static kk_vec2 turn_of(const builder *b, const tie *t) {
    const kk_condition *c = b->figure->conditions + t->condition;
    kk_vec2 turn = kk_v2(cos(c->value), sin(c->value));
    if (c->structural) turn = kk_v2(round(turn.x), round(turn.y));
    kk_vec2 expected = kk_turned(drawn_vector(b, t->segments[0]), turn);
    bool reversed =
        c->kind == KK_CONDITION_SLANT && kk_dot2(expected, drawn_vector(b, t->segments[1])) < 0;
    return reversed ? kk_scale2(turn, -1) : turn;
}

static kk_groups ties_by_segment(builder *b, const tie_list *ties) {
    kk_groups segments = {0};
    for (int i = 0; i < ties->count; i++)
        kk_group_add(b->scratch, &segments, ties->at[i].segments, 2);
    return kk_groups_transpose(b->scratch, &segments, b->system.segments.count);
}

static void spread_direction(builder *b, kk_groups touching, int *queue, int root) {
    kk_family_member *members = b->system.segments.at;
    if (root != 0) members[root].direction = b->system.node_count++;
    queue[0] = root;
    for (int head = 0, tail = 1; head < tail; head++) {
        int s = queue[head];
        if (s != 0) add_line(b, members[s].ends[0], members[s].ends[1], s, 0, -1);
        for (int i = kk_group_start(&touching, s); i < touching.ends.at[s]; i++) {
            const tie *t = b->turns.at + touching.items.at[i];
            bool forward = t->segments[0] == s;
            kk_family_member *next = members + t->segments[forward];
            if (next->direction >= 0) continue;
            next->direction = members[s].direction;
            next->parent = s;
            next->condition = t->condition;
            next->turn = forward ? kk_turned(members[s].turn, turn_of(b, t))
                                 : kk_turned_back(members[s].turn, turn_of(b, t));
            queue[tail++] = t->segments[forward];
        }
    }
}

static void add_families(builder *b) {
    kk_groups touching = ties_by_segment(b, &b->turns);
    int *queue = KK_NEW(b->scratch, int, b->system.segments.count);
    spread_direction(b, touching, queue, 0);
    for (int i = 0; i < b->figure->count; i++) {
        const kk_condition *c = b->figure->conditions + i;
        if (b->chosen && !b->chosen[i]) continue;
        if (!kk_condition_is_turn(c) && c->kind != KK_CONDITION_SIDE) continue;
        int line = segment_number(b, c->points);
        if (b->system.segments.at[line].direction < 0) spread_direction(b, touching, queue, line);
        if (c->kind == KK_CONDITION_SIDE)
            add_line(b, c->points[0], c->points[2], line, c->value, i);
    }
}

/* A segment equal to one of known length has a known length itself. */
static void add_equalities(builder *b) {
    kk_groups touching = ties_by_segment(b, &b->equalities);
    bool *spent = KK_NEW(b->scratch, bool, b->equalities.count);
    for (int e = 0; e < b->system.equations.count; e++) {
        kk_equation known = b->system.equations.at[e];
        if (known.kind != KK_EQUATION_CIRCLE) continue;
        int s = kk_map_get(&b->numbers, kk_pair_key(known.nodes[0], known.nodes[1]));
        if (s < 0) continue;
        for (int i = kk_group_start(&touching, s); i < touching.ends.at[s]; i++) {
            const tie *t = b->equalities.at + touching.items.at[i];
            if (spent[touching.items.at[i]]) continue;
            spent[touching.items.at[i]] = true;
            int other = t->segments[t->segments[0] == s];
            add_circle(b, b->system.segments.at[other].ends, known.value, t->condition);
        }
    }
    for (int i = 0; i < b->equalities.count; i++) {
        int condition = b->equalities.at[i].condition;
        const int *p = b->figure->conditions[condition].points;
        if (spent[i]) continue;
        KK_PUSH(b->pool, b->system.equations,
                (kk_equation){.kind = KK_EQUATION_SAME,
                              .nodes = {p[0], p[1], p[2], p[3]},
                              .condition = condition,
                              .segment = -1});
    }
}

kk_system kk_system_of(kk_pool *pool, const kk_figure *figure, const bool *chosen) {
    int n = figure->point_count;
    builder b = {.pool = pool,
                 .scratch = kk_scratch(pool->ctx),
                 .figure = figure,
                 .chosen = chosen,
                 .system = {.node_count = n + 2, .origin = n, .axis = n + 1}};
    KK_RESERVE(pool, b.system.equations, figure->count + 1);
    KK_PUSH(pool, b.system.segments, (kk_family_member){{-1, -1}, -1, -1, n + 1, false, {1, 0}});
    for (int i = 0; i < figure->count; i++) {
        if (!chosen || chosen[i]) read_condition(&b, i);
    }
    add_families(&b);
    if (b.equalities.count > 0) add_equalities(&b);
    b.system.has_offset = KK_NEW(pool, bool, b.system.node_count - b.system.axis);
    for (int e = 0; e < b.system.equations.count; e++) {
        const kk_equation *line = b.system.equations.at + e;
        if (line->kind == KK_EQUATION_LINE && line->value != 0)
            b.system.has_offset[line->nodes[2] - b.system.axis] = true;
    }
    kk_work(pool->ctx, 20 * (int64_t)figure->count);
    kk_pool_free(b.scratch);
    return b.system;
}

kk_groups kk_system_members(kk_pool *pool, const kk_system *system) {
    kk_groups members = {0};
    for (int e = 0; e < system->equations.count; e++)
        kk_group_add_distinct(pool, &members, system->equations.at[e].nodes);
    return members;
}

kk_vec2 *kk_system_nodes(kk_pool *pool, const kk_system *system, const kk_vec2 *points) {
    kk_vec2 *nodes = KK_NEW(pool, kk_vec2, system->node_count);
    for (int p = 0; p < system->origin; p++) nodes[p] = points[p];
    for (int s = 1; s < system->segments.count; s++) {
        const kk_family_member *m = system->segments.at + s;
        if (m->direction <= system->axis) continue;
        kk_vec2 drawn = kk_sub2(points[m->ends[1]], points[m->ends[0]]);
        nodes[m->direction] = kk_add2(nodes[m->direction], kk_turned_back(drawn, m->turn));
    }
    for (int d = system->axis; d < system->node_count; d++) nodes[d] = kk_heading(nodes[d]);
    return nodes;
}

kk_vec2 *kk_system_guide(kk_pool *pool, const kk_system *system, const kk_vec2 *points) {
    kk_vec2 *nodes = kk_system_nodes(pool, system, points), centre = {0, 0};
    double stated = 0, drawn = 0;
    for (int e = 0; e < system->equations.count; e++) {
        const kk_equation *equation = system->equations.at + e;
        if (equation->nodes[0] == system->origin) return nodes; /* fixed points set the size */
        if (equation->kind != KK_EQUATION_CIRCLE) continue;
        stated += equation->value;
        drawn += kk_distance2(points[equation->nodes[0]], points[equation->nodes[1]]);
    }
    if (drawn < 1e-100 || (stated < 1.5 * drawn && drawn < 1.5 * stated)) return nodes;
    for (int p = 0; p < system->origin; p++)
        centre = kk_step2(centre, points[p], 1.0 / system->origin);
    for (int p = 0; p < system->origin; p++) nodes[p] = kk_lerp2(centre, points[p], stated / drawn);
    return nodes;
}

static const double COLLAPSED = 1e-5;

static bool has_double_point(kk_pool *pool, const kk_vec2 *points, int count, double near) {
    kk_keyed *sorted = KK_NEW(pool, kk_keyed, count);
    for (int p = 0; p < count; p++) /* along a slope on which no tidy figure lies */
        sorted[p] = (kk_keyed){0.8253 * points[p].x + 0.5646 * points[p].y, p};
    kk_sort_keyed(sorted, count);
    for (int i = 0; i < count; i++) {
        for (int j = i + 1; j < count && sorted[j].key - sorted[i].key <= near; j++) {
            if (kk_distance2(points[sorted[i].item], points[sorted[j].item]) <= near) return true;
            kk_work(pool->ctx, 5);
        }
    }
    return false;
}

static kk_vec2 span_of(const kk_equation *equation, const kk_vec2 *points) {
    return kk_sub2(points[equation->nodes[1]], points[equation->nodes[0]]);
}

/* A corner is a point on just two lines: one with more may be straight on purpose. */
static bool is_flat_corner(const kk_system *system, kk_groups touching, const kk_vec2 *points,
                           int point) {
    const kk_equation *lines[2];
    int count = 0;
    for (int i = kk_group_start(&touching, point); i < touching.ends.at[point]; i++) {
        const kk_equation *equation = system->equations.at + touching.items.at[i];
        if (equation->kind != KK_EQUATION_LINE || equation->nodes[0] == system->origin) continue;
        if (count == 2 || !kk_is_segment_line(equation)) return false;
        lines[count++] = equation;
    }
    return count == 2 && lines[0]->nodes[2] != lines[1]->nodes[2] &&
           fabs(kk_cross2(kk_unit2(span_of(lines[0], points)),
                          kk_unit2(span_of(lines[1], points)))) < COLLAPSED;
}

bool kk_system_is_collapsed(kk_context *ctx, const kk_system *system, const kk_vec2 *points) {
    kk_pool *scratch = kk_scratch(ctx);
    double total = 0;
    for (int e = 0; e < system->equations.count; e++) {
        if (system->equations.at[e].nodes[0] != system->origin)
            total += kk_length2(span_of(system->equations.at + e, points));
    }
    double near = COLLAPSED * total / (system->equations.count + 1);
    bool collapsed = !isfinite(near) || has_double_point(scratch, points, system->origin, near);
    kk_groups members = kk_system_members(scratch, system);
    kk_groups touching = kk_groups_transpose(scratch, &members, system->node_count);
    for (int p = 0; p < system->origin && !collapsed; p++)
        collapsed = is_flat_corner(system, touching, points, p);
    kk_pool_free(scratch);
    return collapsed;
}
