#include "bracket/plane.h"

#include "base/random.h"
#include "hierarchy/merges.h"

enum { LOOP_FORMS = 48 };
/* No merge is known whose factor splits, and the proof that it does not takes up to cubic time. */
enum { GREATEST_PROVED_DEGREE = 100 };

/* One merge: k rigid parts that are pinned together. Joints are numbered within the merge. */
typedef struct {
    const int *points; /* of the joints */
    int joint_count, part_count;
    kk_groups parts;        /* their joints; an item is a pin, which fixes one part to one joint */
    int large_count, large; /* the parts with over two joints, and one of them */
} merge;

/* Where all parts but one are bars, pin that one: the rigidity matrix of the rest is the factor. */
static kk_block_matrix pinned_form(kk_pool *pool, const merge *join, int pinned) {
    int *block_of = KK_NEW(pool, int, join->joint_count);
    int *vertices = KK_NEW(pool, int, join->joint_count), blocks = 0;
    for (int i = 0; i < kk_group_size(&join->parts, pinned); i++)
        block_of[kk_group(&join->parts, pinned)[i]] = -1;
    for (int joint = 0; joint < join->joint_count; joint++) {
        if (block_of[joint] < 0) continue;
        block_of[joint] = blocks;
        vertices[blocks++] = joint;
    }
    kk_skeleton_edge *bars = KK_NEW(pool, kk_skeleton_edge, join->part_count);
    for (int part = 0; part < join->part_count; part++)
        bars[part] =
            (kk_skeleton_edge){kk_group(&join->parts, part)[0], kk_group(&join->parts, part)[1]};
    kk_pinned_frame frame = {3, blocks, vertices, block_of, bars, NULL, join->part_count, 0};
    return kk_pinned_matrix(pool, &frame);
}

/* The graph whose nodes are the parts, then the joints, and whose edges are the pins. */
typedef struct {
    kk_pool *pool;
    int part_count;
    kk_skeleton_edge *pins; /* from a part to a joint */
    kk_groups pins_at;
    int *row_of; /* each pin has a row, except the first at its joint */
    bool *usable;
    int *came_by, *queue; /* of a search */
    bool *side;           /* true for what it reached from the joint */
    kk_block_entries entries;
} pin_graph;

static pin_graph pin_graph_of(kk_pool *pool, const merge *join) {
    int nodes = join->part_count + join->joint_count, count = join->parts.items.count;
    pin_graph graph = {.pool = pool,
                       .part_count = join->part_count,
                       .pins = KK_NEW(pool, kk_skeleton_edge, count),
                       .row_of = KK_NEW(pool, int, count),
                       .usable = KK_NEW(pool, bool, count),
                       .side = KK_NEW(pool, bool, nodes),
                       .came_by = kk_ints(pool, nodes, -1),
                       .queue = KK_NEW(pool, int, nodes)};
    bool *met = KK_NEW(pool, bool, join->joint_count);
    for (int pin = 0, part = 0, rows = 0; pin < count; pin++) {
        if (pin == join->parts.ends.at[part]) part++;
        int joint = join->parts.items.at[pin];
        graph.pins[pin] = (kk_skeleton_edge){part, join->part_count + joint};
        graph.row_of[pin] = met[joint] ? rows++ : -1;
        met[joint] = true;
    }
    graph.pins_at = kk_incident_edges(pool, (kk_bar_skeleton){nodes, count, graph.pins, true});
    return graph;
}

/* Searches from both ends of a pin through the usable ones, each side growing at the same pace,
 * and returns the pin at which they meet. */
static int search_both_ways(pin_graph *graph, int closing, int *reached) {
    for (int side = 0; side < 2; side++) {
        int end = side ? graph->pins[closing].b : graph->pins[closing].a;
        graph->came_by[end] = closing;
        graph->side[end] = side;
        graph->queue[(*reached)++] = end;
    }
    for (int next = 0;; next++) {
        int node = graph->queue[next], degree = kk_group_size(&graph->pins_at, node);
        kk_work(graph->pool->ctx, 5 * (int64_t)degree);
        for (int i = 0; i < degree; i++) {
            int pin = kk_group(&graph->pins_at, node)[i], to = kk_other_end(graph->pins[pin], node);
            if (!graph->usable[pin]) continue;
            if (graph->came_by[to] >= 0 && graph->side[to] != graph->side[node]) return pin;
            if (graph->came_by[to] >= 0) continue;
            graph->came_by[to] = pin;
            graph->side[to] = graph->side[node];
            graph->queue[(*reached)++] = to;
        }
    }
}

/* The loop passes from the part to the joint where `sign` is 1. */
static void pass_pin(pin_graph *graph, int pin, int block, int sign) {
    kk_block_entry entry = {graph->row_of[pin], block, graph->pins[pin].b - graph->part_count,
                            sign};
    if (entry.row >= 0) KK_PUSH(graph->pool, graph->entries, entry);
}

/* Adds the block of the shortest loop that a pin closes with the usable ones. The loop runs through
 * that pin to its joint, outwards on the joint's side, and back on the part's side. */
static void close_loop(pin_graph *graph, int closing, int block) {
    int reached = 0, middle = search_both_ways(graph, closing, &reached);
    pass_pin(graph, closing, block, 1);
    pass_pin(graph, middle, block, graph->side[graph->pins[middle].a] ? 1 : -1);
    for (int end = 0; end < 2; end++) {
        int node = end ? graph->pins[middle].b : graph->pins[middle].a;
        for (int pin; (pin = graph->came_by[node]) != closing;) {
            pass_pin(graph, pin, block, (node >= graph->part_count) == graph->side[node] ? 1 : -1);
            node = kk_other_end(graph->pins[pin], node);
        }
    }
    for (int i = 0; i < reached; i++) graph->came_by[graph->queue[i]] = -1;
}

static void shuffle_pins(pin_graph *graph, kk_random *random) {
    for (int node = 0; node < kk_group_count(&graph->pins_at); node++) {
        int *pins = kk_group(&graph->pins_at, node);
        for (int i = kk_group_size(&graph->pins_at, node) - 1; i > 0; i--) {
            int j = kk_random_below(random, i + 1), pin = pins[i];
            pins[i] = pins[j];
            pins[j] = pin;
        }
    }
}

/* A part's motion is its centre, a 3-vector, and the centres of two parts at a joint differ by a
 * multiple of that joint. Around each of the (k - 1) / 2 independent loops these multiples add up
 * to zero. The determinant of that system is the factor, with nothing to divide out. Short loops
 * give few terms, so they are closed while the graph is explored outwards from one node; each
 * variant takes another node, and breaks ties in another way. */
static kk_block_matrix loop_form(kk_pool *pool, const merge *join, int variant) {
    pin_graph graph = pin_graph_of(pool, join);
    shuffle_pins(&graph, &(kk_random){(uint64_t)variant});
    int nodes = join->part_count + join->joint_count, reached = 1, blocks = 0;
    int root = variant % nodes;
    int *order = kk_ints(pool, nodes, root);
    bool *seen = KK_NEW(pool, bool, nodes);
    seen[root] = true;
    for (int next = 0; next < reached; next++) {
        int node = order[next];
        for (int i = 0; i < kk_group_size(&graph.pins_at, node); i++) {
            int pin = kk_group(&graph.pins_at, node)[i], to = kk_other_end(graph.pins[pin], node);
            if (graph.usable[pin]) continue;
            if (seen[to]) {
                close_loop(&graph, pin, blocks++);
            } else {
                order[reached++] = to;
            }
            seen[to] = graph.usable[pin] = true;
        }
    }
    return kk_block_matrix_new(pool, 3, blocks, graph.entries.at, graph.entries.count);
}

static int pinned_form_count(const merge *join) {
    return join->large_count == 0 ? join->part_count : join->large_count == 1;
}

static kk_block_matrix make_form(kk_pool *pool, const void *data, int form) {
    const merge *join = data;
    int pinned_forms = pinned_form_count(join);
    kk_block_matrix matrix = form < pinned_forms
                                 ? pinned_form(pool, join, join->large_count ? join->large : form)
                                 : loop_form(pool, join, form - pinned_forms);
    for (int i = 0; i < matrix.first[matrix.rows]; i++)
        matrix.entries[i].point = join->points[matrix.entries[i].point];
    return matrix;
}

static void add_merge(kk_condition *condition, const kk_merges *merges, int number, int *joint_of) {
    kk_pool *scratch = kk_scratch(condition->pool->ctx);
    merge join = {.points = kk_group(&merges->joints, number),
                  .joint_count = kk_group_size(&merges->joints, number),
                  .part_count = kk_group_size(&merges->parts, number)};
    for (int joint = 0; joint < join.joint_count; joint++) joint_of[join.points[joint]] = joint;
    kk_groups parts = {0};
    for (int part = 0, count = 0; part < join.part_count; part++) {
        const int *points = kk_part_joints(merges, number, part, &count);
        kk_group_add(scratch, &parts, points, count);
        for (int i = 0; i < count; i++) KK_PUSH(scratch, join.parts.items, joint_of[points[i]]);
        kk_group_close(scratch, &join.parts);
        if (count > 2) join.large = part;
        join.large_count += count > 2;
    }
    if (join.part_count == 3) {
        kk_condition_add_bracket(condition, join.points, 3, &parts);
    } else {
        int forms = pinned_form_count(&join) + LOOP_FORMS;
        kk_lazy_part factor =
            kk_determinant_part(kk_shortest_form(scratch, make_form, &join, forms), 1);
        kk_condition_add(condition, &factor, 1, &parts,
                         factor.matrix.blocks <= GREATEST_PROVED_DEGREE ? KK_TO_SPLIT
                                                                        : KK_AS_IT_IS);
    }
    kk_pool_free(scratch);
}

void kk_add_plane_factors(kk_condition *condition, kk_bar_skeleton graph) {
    kk_pool *scratch = kk_scratch(condition->pool->ctx);
    kk_groups bars = kk_edge_ends(scratch, graph);
    kk_merges merges = kk_merges_of(scratch, &bars, graph.vertex_count);
    int *joint_of = KK_NEW(scratch, int, graph.vertex_count);
    for (int number = 0; number < merges.count; number++) {
        kk_progress(scratch->ctx, "factoring", (double)number / merges.count);
        add_merge(condition, &merges, number, joint_of);
    }
    kk_pool_free(scratch);
}
