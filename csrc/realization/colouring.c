/* Backtracking with propagation. The components of each colour are disjoint sets that can be taken
 * apart again, and an edge within a component must have its colour. The edges of a triangle are one
 * class from the start. */
#include "realization/colouring.h"

#include "base/sets.h"
#include "realization/order.h"
#include "rigidity/budget.h"

enum { UNCOLOURED = -1 };

/* The components of one colour. */
typedef struct {
    int *root, *next; /* the members of each form a ring */
    int *weight;      /* of a root: the ends of edges in its component */
} forest;

/* A step to take back: an edge was coloured, and may have joined `lighter` to another root. */
typedef struct {
    int edge, lighter;
} change;

typedef struct {
    kk_pool *pool;
    kk_bar_skeleton graph;
    kk_groups incident, classes;
    const int *class_of;
    int *colours, blue_count;
    forest forests[2];
    change *trail; /* also the queue of the edges that have yet to join their components */
    int coloured;
    kk_budget budget;
} painter;

/* Each triangle is found at its first vertex in a peeling order, among few later neighbours. */
static int *triangle_classes(kk_pool *pool, kk_bar_skeleton graph) {
    kk_peeling peeling = kk_peel(pool, graph);
    kk_groups onward = kk_onward_edges(pool, graph, peeling);
    int *class_of = kk_sets_new(pool, graph.edge_count),
        *edge_to = kk_ints(pool, graph.vertex_count, -1);
    for (int place = 0; place < graph.vertex_count; place++) {
        const int *own = kk_group(&onward, place);
        int v = peeling.order[place], count = kk_group_size(&onward, place);
        for (int i = 0; i < count; i++) edge_to[kk_other_end(graph.edges[own[i]], v)] = own[i];
        for (int i = 0; i < count; i++) {
            int w = kk_other_end(graph.edges[own[i]], v), later = peeling.position[w];
            for (int j = 0; j < kk_group_size(&onward, later); j++) {
                int far = kk_group(&onward, later)[j],
                    near = edge_to[kk_other_end(graph.edges[far], w)];
                if (near < 0) continue;
                kk_sets_join(class_of, own[i], far);
                kk_sets_join(class_of, own[i], near);
            }
            kk_work(pool->ctx, 1 + kk_group_size(&onward, later));
        }
        for (int i = 0; i < count; i++) edge_to[kk_other_end(graph.edges[own[i]], v)] = -1;
    }
    for (int e = 0; e < graph.edge_count; e++) class_of[e] = kk_sets_find(class_of, e);
    return class_of;
}

static forest forest_new(const painter *self) {
    int count = self->graph.vertex_count;
    forest made = {kk_range(self->pool, count), kk_range(self->pool, count),
                   KK_NEW(self->pool, int, count)};
    for (int v = 0; v < count; v++) made.weight[v] = kk_group_size(&self->incident, v);
    return made;
}

/* Colours the edge's whole class. False if it has the other colour. */
static bool paint(painter *self, int edge, int colour) {
    if (self->colours[edge] != UNCOLOURED) return self->colours[edge] == colour;
    int group = self->class_of[edge], size = kk_group_size(&self->classes, group);
    for (int i = 0; i < size; i++) {
        int member = kk_group(&self->classes, group)[i];
        self->colours[member] = colour;
        self->trail[self->coloured++] = (change){member, -1};
    }
    self->blue_count += colour == KK_BLUE ? size : 0;
    return true;
}

static void set_root(forest *trees, int ring, int root) {
    int v = ring;
    do trees->root[v] = root;
    while ((v = trees->next[v]) != ring);
}

/* Makes one ring of two, and the same two of that one. */
static void splice(forest *trees, int a, int b) {
    int next = trees->next[a];
    trees->next[a] = trees->next[b];
    trees->next[b] = next;
}

/* Joins the components at the ends of a coloured edge, and paints the other edges between them. */
static bool join(painter *self, change *step) {
    int colour = self->colours[step->edge];
    forest *trees = self->forests + colour;
    int a = trees->root[self->graph.edges[step->edge].a],
        b = trees->root[self->graph.edges[step->edge].b];
    if (a == b) return true;
    int lighter = trees->weight[a] < trees->weight[b] ? a : b, heavier = a ^ b ^ lighter,
        v = lighter;
    kk_spend(&self->budget, trees->weight[lighter] / KK_WORK_OF_A_STEP);
    do {
        for (int i = 0; i < kk_group_size(&self->incident, v); i++) {
            int e = kk_group(&self->incident, v)[i];
            if (trees->root[kk_other_end(self->graph.edges[e], v)] == heavier &&
                !paint(self, e, colour))
                return false;
        }
    } while ((v = trees->next[v]) != lighter);
    set_root(trees, lighter, heavier);
    splice(trees, lighter, heavier);
    trees->weight[heavier] += trees->weight[lighter];
    step->lighter = lighter;
    return true;
}

static bool decide(painter *self, int edge, int colour) {
    int before = self->coloured;
    bool holds = paint(self, edge, colour);
    for (int next = before; holds && next < self->coloured; next++)
        holds = join(self, self->trail + next);
    kk_spend(&self->budget, self->coloured - before);
    return holds;
}

static void take_back(painter *self, int kept) {
    while (self->coloured > kept) {
        change step = self->trail[--self->coloured];
        forest *trees = self->forests + self->colours[step.edge];
        self->blue_count -= self->colours[step.edge] == KK_BLUE;
        self->colours[step.edge] = UNCOLOURED;
        if (step.lighter < 0) continue;
        int heavier = trees->root[step.lighter];
        splice(trees, step.lighter, heavier);
        set_root(trees, step.lighter, step.lighter);
        trees->weight[heavier] -= trees->weight[step.lighter];
    }
}

/* An edge that was made blue by choice, and has yet to be tried in red. */
typedef struct {
    int place, coloured; /* in the order; the length of the trail before it */
} choice;

static void search(painter *self, kk_colouring_visitor *visit, void *data) {
    int edges = self->graph.edge_count, depth = 0, place = 0;
    const int *order = kk_closing_order(self->pool, self->graph);
    choice *choices = KK_NEW(self->pool, choice, edges);
    for (bool holds = decide(self, order[0], KK_RED);;) {
        if (holds && self->coloured < edges) {
            while (self->colours[order[place]] != UNCOLOURED) place++;
            choices[depth++] = (choice){place, self->coloured};
            holds = decide(self, order[place], KK_BLUE);
            continue;
        }
        if ((holds && self->blue_count > 0 && !visit(data, self->colours)) || depth == 0) return;
        place = choices[--depth].place;
        take_back(self, choices[depth].coloured);
        holds = decide(self, order[place], KK_RED);
    }
}

void kk_visit_nac_colourings(kk_context *ctx, kk_bar_skeleton graph, kk_colouring_visitor *visit,
                             void *data) {
    if (graph.edge_count == 0) return;
    kk_progress(ctx, "finding colourings", -1);
    kk_pool *pool = kk_scratch(ctx);
    painter self = {pool,
                    graph,
                    kk_incident_edges(pool, graph),
                    .class_of = triangle_classes(pool, graph),
                    .colours = kk_ints(pool, graph.edge_count, UNCOLOURED),
                    .trail = KK_NEW(pool, change, graph.edge_count),
                    .budget = {ctx, "steps in finding colourings", 0}};
    self.classes = kk_groups_by_key(pool, self.class_of, graph.edge_count, graph.edge_count);
    for (int colour = 0; colour < 2; colour++) self.forests[colour] = forest_new(&self);
    search(&self, visit, data);
    kk_pool_free(pool);
}
