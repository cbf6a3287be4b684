#include "sketch/system.h"

#include "base/map.h"
#include "base/sets.h"
#include "sketch/nodes.h"

/* A condition between two segments. */
typedef struct {
    int segments[2];
    int condition;
} tie;

typedef KK_LIST(tie) tie_list;

typedef struct {
    kk_pool *pool, *scratch;
    const kk_sketch_figure *figure;
    const kk_sketch_condition *conditions; /* the figure's, on nodes */
    const bool *chosen;
    const kk_vec2 *drawn; /* of each place */
    kk_sketch_system system;
    kk_map numbers;
    tie_list turns, equalities;
    kk_int_list on_lines; /* the conditions that need a segment's direction */
} builder;

static bool is_chosen(const builder *b, int condition) {
    return !b->chosen || b->chosen[condition];
}

static bool is_whole_join(const builder *b, int i) {
    const kk_sketch_condition *c = b->figure->conditions + i;
    return i + 1 < b->figure->count && c[0].kind == KK_CONDITION_JOIN_X &&
           c[1].kind == KK_CONDITION_JOIN_Y && c[0].constraint == c[1].constraint &&
           is_chosen(b, i) && is_chosen(b, i + 1);
}

static void number_places(builder *b) {
    const kk_sketch_figure *figure = b->figure;
    kk_sketch_system *system = &b->system;
    int *sets = kk_sets_new(b->scratch, figure->point_count);
    for (int i = 0; i < figure->count && figure->conditions[i].kind <= KK_CONDITION_JOIN_Y; i++) {
        if (!is_whole_join(b, i)) continue;
        kk_sets_join(sets, figure->conditions[i].points[0], figure->conditions[i].points[1]);
        for (int half = 0; half < 2; half++) KK_PUSH(b->pool, system->absorbed, i + half);
    }
    system->node_of = KK_NEW(b->pool, int, figure->point_count);
    system->multiple = KK_NEW(b->pool, int, figure->point_count);
    for (int p = 0; p < figure->point_count; p++) {
        int first = kk_sets_find(sets, p);
        system->node_of[p] = kk_is_radius(figure, p) ? -1
                             : first < p             ? system->node_of[first]
                                                     : system->origin++;
        if (system->node_of[p] >= 0) system->multiple[system->node_of[p]]++;
    }
    system->axis = system->origin + 1;
    system->node_count = system->axis + 1;
}

static const kk_sketch_condition *conditions_on_nodes(const builder *b) {
    if (b->system.origin == b->figure->point_count) return b->figure->conditions;
    kk_sketch_condition *all =
        KK_COPY(b->scratch, kk_sketch_condition, b->figure->conditions, b->figure->count);
    for (kk_sketch_condition *c = all; c < all + b->figure->count; c++) {
        for (int k = 0; k < 4 && c->points[k] >= 0; k++)
            c->points[k] = b->system.node_of[c->points[k]];
        *c = kk_condition_normalised(*c);
    }
    return all;
}

static int radius_number(const builder *b, int condition, int k) {
    return b->figure->conditions[condition].points[k] - b->figure->first_radius;
}

static kk_radius_class *class_of(const builder *b, int condition, int k) {
    return b->system.radii + b->system.radii[radius_number(b, condition, k)].first;
}

static void class_radii(builder *b) {
    int count = b->figure->end_radius - b->figure->first_radius;
    if (count == 0) return;
    int *sets = kk_sets_new(b->scratch, count);
    for (int i = 0; i < b->figure->count; i++) {
        if (b->conditions[i].kind != KK_CONDITION_SAME_RADIUS || !is_chosen(b, i)) continue;
        kk_sets_join(sets, radius_number(b, i, 0), radius_number(b, i, 1));
        KK_PUSH(b->pool, b->system.absorbed, i);
    }
    b->system.radii = KK_NEW(b->pool, kk_radius_class, count);
    for (int r = 0; r < count; r++)
        b->system.radii[r] = (kk_radius_class){kk_sets_find(sets, r), {-1, -1}, 0};
    for (int i = 0; i < b->figure->count; i++) {
        if (b->conditions[i].kind != KK_CONDITION_RADIUS || !is_chosen(b, i)) continue;
        class_of(b, i, 0)->value = b->conditions[i].value;
        KK_PUSH(b->pool, b->system.absorbed, i);
    }
}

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

static void add_segment_line(builder *b, int segment) {
    const kk_family_member *member = b->system.segments.at + segment;
    KK_PUSH(b->pool, b->system.equations,
            (kk_equation){.kind = KK_EQUATION_LINE,
                          .nodes = {member->ends[0], member->ends[1], member->direction, -1},
                          .condition = -1,
                          .segment = segment,
                          .directed = member->directed,
                          .turn = member->turn});
}

/* The line from p[0] that runs with a segment, or across it, to p[1] or the middle of p[1] and
 * p[2]. */
static void add_line(builder *b, int condition, int segment, const int p[3]) {
    const kk_sketch_condition *c = b->conditions + condition;
    const kk_family_member *member = b->system.segments.at + segment;
    kk_condition_form form = kk_condition_rules[c->kind].form;
    bool is_across = form == KK_FORM_X || form == KK_FORM_ALONG;
    int to = p[1], other = p[2];
    if (other >= 0 && to == p[0]) to = other;
    if (other == to || other == p[0]) other = -1;
    if (to == p[0]) return;
    KK_PUSH(
        b->pool, b->system.equations,
        (kk_equation){.kind = KK_EQUATION_LINE,
                      .nodes = {p[0], to, member->direction, other},
                      .condition = condition,
                      .segment = segment,
                      .absolute = p[0] == b->system.origin,
                      .value = c->value,
                      .turn = is_across ? kk_turned(member->turn, kk_v2(0, -1)) : member->turn});
}

static void add_tie(builder *b, tie_list *ties, const int *first, const int *second,
                    int condition) {
    tie t = {{segment_number(b, first), 0}, condition};
    t.segments[1] = segment_number(b, second);
    KK_PUSH(b->scratch, *ties, t);
    if (b->conditions[condition].kind != KK_CONDITION_ANGLE) return;
    for (int k = 0; k < 2; k++) b->system.segments.at[t.segments[k]].directed = true;
}

static void add_spoke(builder *b, int condition) {
    kk_radius_class *radius = class_of(b, condition, 2);
    const int *ends = b->conditions[condition].points;
    if (radius->value > 0) {
        add_circle(b, ends, radius->value, condition);
    } else if (radius->spoke[0] >= 0) {
        add_tie(b, &b->equalities, radius->spoke, ends, condition);
    } else {
        radius->spoke[0] = ends[0], radius->spoke[1] = ends[1];
        KK_PUSH(b->pool, b->system.absorbed, condition);
    }
}

static void read_condition(builder *b, int i) {
    const kk_sketch_condition *c = b->conditions + i;
    const int *p = c->points;
    for (int k = 0; k < 2 * kk_condition_segments(c); k += 2) {
        if (p[k] == p[k + 1]) return;
    }
    if (c->kind == KK_CONDITION_LENGTH) {
        add_circle(b, p, c->value, i);
    } else if (kk_condition_is_fix(c)) {
        add_line(b, i, 0, (int[]){b->system.origin, p[0], -1});
    } else if (c->kind <= KK_CONDITION_DY) {
        add_line(b, i, 0, (int[]){p[0], p[1], -1});
    } else if (c->kind == KK_CONDITION_SPOKE) {
        add_spoke(b, i);
    } else if (c->kind == KK_CONDITION_SAME) {
        add_tie(b, &b->equalities, p, p + 2, i);
    } else if (kk_condition_is_turn(c)) {
        add_tie(b, &b->turns, p, p + 2, i);
        KK_PUSH(b->scratch, b->on_lines, i);
    } else if (c->kind < KK_CONDITION_RADIUS) {
        int line = segment_number(b, p);
        b->system.segments.at[line].directed |= !c->structural;
        KK_PUSH(b->scratch, b->on_lines, i);
    }
}

static kk_vec2 drawn_vector(const builder *b, int segment) {
    if (segment == 0) return kk_v2(1, 0);
    const int *ends = b->system.segments.at[segment].ends;
    return kk_sub2(b->drawn[ends[1]], b->drawn[ends[0]]);
}

/* From the tie's first segment to its second. The drawing settles what a slant leaves open. */
static kk_vec2 turn_of(const builder *b, const tie *t) {
    static const kk_vec2 quarters[] = {{1, 0}, {0, 1}, {-1, 0}, {0, -1}};
    const kk_sketch_condition *c = b->conditions + t->condition;
    kk_vec2 turn = c->structural ? quarters[lround(c->value / (KK_PI / 2))]
                                 : kk_v2(cos(c->value), sin(c->value));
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
        if (s != 0) add_segment_line(b, s);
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
    for (int k = 0; k < b->on_lines.count; k++) {
        int i = b->on_lines.at[k];
        const int *p = b->conditions[i].points;
        int line = segment_number(b, p);
        if (b->system.segments.at[line].direction < 0) spread_direction(b, touching, queue, line);
        kk_condition_kind kind = b->conditions[i].kind;
        if (kind == KK_CONDITION_SIDE || kind == KK_CONDITION_MIRROR)
            add_line(b, i, line, (int[]){p[0], p[2], p[3]});
        if (kind == KK_CONDITION_ABREAST) add_line(b, i, line, (int[]){p[2], p[3], -1});
        if (kind == KK_CONDITION_HALFWAY) add_line(b, i, line, (int[]){p[2], p[0], p[1]});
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
        const tie *t = b->equalities.at + i;
        const int *p = b->system.segments.at[t->segments[0]].ends;
        const int *q = b->system.segments.at[t->segments[1]].ends;
        if (spent[i] || p == q) continue;
        KK_PUSH(b->pool, b->system.equations,
                (kk_equation){.kind = KK_EQUATION_SAME,
                              .nodes = {p[0], p[1], q[0], q[1]},
                              .condition = t->condition,
                              .segment = -1});
    }
}

kk_sketch_system kk_system_of(kk_pool *pool, const kk_sketch_figure *figure, const bool *chosen) {
    builder b = {.pool = pool,
                 .scratch = kk_scratch(pool->ctx),
                 .figure = figure,
                 .chosen = chosen,
                 .system = {.figure = figure}};
    number_places(&b);
    b.conditions = conditions_on_nodes(&b);
    class_radii(&b);
    KK_RESERVE(pool, b.system.equations, figure->count + 1);
    KK_PUSH(pool, b.system.segments,
            (kk_family_member){{-1, -1}, -1, -1, b.system.axis, false, {1, 0}});
    for (int i = 0; i < figure->count; i++) {
        if (is_chosen(&b, i)) read_condition(&b, i);
    }
    if (b.turns.count > 0) b.drawn = kk_system_places(b.scratch, &b.system, figure->points);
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

kk_groups kk_system_members(kk_pool *pool, const kk_sketch_system *system) {
    kk_groups members = {0};
    for (int e = 0; e < system->equations.count; e++)
        kk_group_add_distinct(pool, &members, system->equations.at[e].nodes);
    return members;
}
