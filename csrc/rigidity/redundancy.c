/* Iterative deepening on the size of the set. All but its last member are taken out, and the last
 * is judged by duality: without some edges the rank falls by their number, less the rank of the
 * self-stresses on them. So a few random stresses judge all members at once. Single edges go two at
 * a time, as two are fatal together just if their forces are in the same ratio in every stress. */
#include "rigidity/redundancy.h"

#include "base/map.h"
#include "base/sort.h"
#include "rigidity/budget.h"
#include "rigidity/stresses.h"

/* A member that would need more stresses, such as a hub, costs less to take out and rank anew. */
enum { MOST_STRESSES = 24 };
/* One elimination takes about so many steps for each edge of a small graph. */
enum { STEPS_FOR_AN_EDGE = 10 };

typedef struct {
    kk_pool *pool;
    kk_loss loss;
    kk_bar_skeleton whole;
    kk_groups incident, members; /* the edges of each */
    int allowance; /* the rank that may go with a member: a vertex takes its freedoms */
    int *absences; /* for each edge, the reasons why it is left out */
    kk_int_list taken;
    kk_budget budget;
} trial;

static trial trial_of(kk_pool *pool, kk_loss loss) {
    kk_bar_skeleton whole = kk_graph_skeleton(loss.graph);
    trial self = {pool,
                  loss,
                  whole,
                  kk_incident_edges(pool, whole),
                  .allowance = loss.vertices ? loss.space.dim : 0,
                  .absences = KK_NEW(pool, int, whole.edge_count),
                  .budget = {pool->ctx, "steps in testing redundancy", 0}};
    int *bundle_of = KK_NEW(pool, int, whole.edge_count);
    for (int e = 0; e < whole.edge_count; e++) bundle_of[e] = e / loss.bundle;
    self.members = loss.vertices ? self.incident
                                 : kk_groups_by_key(pool, bundle_of, whole.edge_count,
                                                    whole.edge_count / loss.bundle);
    kk_progress(pool->ctx, "testing redundancy", -1);
    return self;
}

static void mark_absent(trial *self, int member, int change) {
    for (int i = 0; i < kk_group_size(&self->members, member); i++)
        self->absences[kk_group(&self->members, member)[i]] += change;
}

/* Those of list `which` that are not left out. */
static int count_present(const trial *self, const kk_groups *lists, int which) {
    int count = 0;
    for (int i = 0; i < kk_group_size(lists, which); i++)
        count += !self->absences[kk_group(lists, which)[i]];
    return count;
}

/* The graph as it stands. Its edge i is the i-th that is not left out. */
static kk_bar_skeleton remainder_of(kk_pool *pool, trial *self) {
    kk_skeleton_edge *edges = KK_NEW(pool, kk_skeleton_edge, self->whole.edge_count);
    int count = 0;
    for (int e = 0; e < self->whole.edge_count; e++) {
        if (!self->absences[e]) edges[count++] = self->whole.edges[e];
    }
    kk_spend(&self->budget, STEPS_FOR_AN_EDGE * (int64_t)count);
    return (kk_bar_skeleton){self->whole.vertex_count, count, edges, self->whole.simple};
}

static bool is_flexible(trial *self) {
    kk_pool *scratch = kk_scratch(self->pool->ctx);
    const kk_graph *graph = self->loss.graph;
    int rank = kk_skeleton_rank(scratch->ctx, remainder_of(scratch, self), graph->parallel,
                                self->loss.space);
    kk_pool_free(scratch);
    return rank <
           kk_full_rank(graph, self->loss.space.dim) - (int64_t)self->allowance * self->taken.count;
}

/* The forces of each edge of the whole graph in `count` stresses of the remainder. */
static const kk_residue **forces_of(kk_pool *pool, trial *self, int count) {
    const kk_residue *next = kk_random_stresses(
        pool, remainder_of(pool, self), self->loss.graph->parallel, self->loss.space, count);
    const kk_residue **forces = KK_NEW(pool, const kk_residue *, self->whole.edge_count);
    for (int e = 0; e < self->whole.edge_count; e++) {
        if (self->absences[e]) continue;
        forces[e] = next;
        next += count;
    }
    return forces;
}

/* How many independent stresses must pass through a member, if it is to be spared. */
static int surplus_of(const trial *self, int member) {
    return count_present(self, &self->members, member) - self->allowance;
}

/* Eliminates without division, since the rows are few and an inverse is dear. */
static bool is_spare(trial *self, int member, const kk_residue **forces) {
    kk_residue rows[MOST_STRESSES][MOST_STRESSES];
    int size = surplus_of(self, member), rank = 0, pivots[MOST_STRESSES];
    for (int i = 0; rank < size && i < kk_group_size(&self->members, member); i++) {
        const kk_residue *given = forces[kk_group(&self->members, member)[i]];
        if (!given) continue;
        kk_residue *row = rows[rank];
        for (int c = 0; c < size; c++) row[c] = given[c];
        for (int r = 0; r < rank; r++) {
            kk_residue own = row[pivots[r]], other = rows[r][pivots[r]];
            for (int c = 0; c < size; c++)
                row[c] = kk_mod_sub(kk_mod_mul(row[c], other), kk_mod_mul(rows[r][c], own));
        }
        int pivot = 0;
        while (pivot < size && !row[pivot]) pivot++;
        if (pivot < size) pivots[rank++] = pivot;
        kk_spend(&self->budget, 1 + rank * size / KK_WORK_OF_A_STEP);
    }
    return rank >= size;
}

static bool completes(trial *self, int first, int size);

static bool completes_with(trial *self, int member, int size) {
    KK_PUSH(self->pool, self->taken, member);
    mark_absent(self, member, 1);
    bool found = completes(self, member + 1, size - 1);
    mark_absent(self, member, -1);
    self->taken.count -= !found;
    return found;
}

static bool has_fatal_member(kk_pool *pool, trial *self, int first) {
    int count = kk_group_count(&self->members), needed = 0;
    for (int member = first; member < count; member++) {
        int surplus = surplus_of(self, member);
        if (surplus > MOST_STRESSES && completes_with(self, member, 1)) return true;
        if (surplus <= MOST_STRESSES && surplus > needed) needed = surplus;
    }
    const kk_residue **forces = needed > 0 ? forces_of(pool, self, needed) : NULL;
    for (int member = first; forces && member < count; member++) {
        if (surplus_of(self, member) > MOST_STRESSES || is_spare(self, member, forces)) continue;
        KK_PUSH(self->pool, self->taken, member);
        return true;
    }
    return false;
}

static bool has_fatal_pair(kk_pool *pool, trial *self, int first) {
    const kk_residue **forces = forces_of(pool, self, 2);
    kk_map edge_with = {0};
    for (int e = first; e < self->whole.edge_count; e++) {
        if (!forces[e]) continue;
        kk_residue ratio = kk_mod_mul(forces[e][0], kk_mod_inverse(forces[e][1]));
        int other = kk_map_get(&edge_with, ratio);
        if (other >= 0) {
            KK_PUSH(self->pool, self->taken, other);
            KK_PUSH(self->pool, self->taken, e);
            return true;
        }
        kk_map_put(pool, &edge_with, ratio, e);
        kk_spend(&self->budget, STEPS_FOR_AN_EDGE);
    }
    return false;
}

/* Whether `size` more members, from `first` on, make the graph flexible, given that no fewer do.
 * If so they are added to those taken. */
static bool completes(trial *self, int first, int size) {
    bool singles = !self->loss.vertices && self->loss.bundle == 1;
    if (size == 0) return is_flexible(self);
    if (size > 1 + singles) {
        for (int member = first; member + size <= kk_group_count(&self->members); member++) {
            if (count_present(self, &self->members, member) > 0 &&
                completes_with(self, member, size))
                return true;
        }
        return false;
    }
    kk_pool *scratch = kk_scratch(self->pool->ctx);
    bool found = (size == 1 ? has_fatal_member : has_fatal_pair)(scratch, self, first);
    kk_pool_free(scratch);
    return found;
}

static int lightest_vertex(const trial *self) {
    int lightest = 0;
    for (int v = 1; v < self->whole.vertex_count; v++) {
        if (kk_group_size(&self->incident, v) < kk_group_size(&self->incident, lightest))
            lightest = v;
    }
    return lightest;
}

/* The members that set a vertex free, which bound the search. False where there are none: if it is
 * alone, or if vertices are lost and it is joined to all. */
static bool loosen(kk_pool *pool, const trial *self, int loose, kk_int_list *members) {
    int count = self->whole.vertex_count, dim = self->loss.space.dim;
    if (count < 2) return false;
    int degree = count_present(self, &self->incident, loose);
    kk_work(pool->ctx, 20 + degree);
    if (self->loss.vertices && degree == count - 1) return false;
    int holding = self->loss.graph->parallel ? kk_body_freedoms(dim)
                  : dim < count              ? dim
                                             : count - 1;
    *members = (kk_int_list){0};
    for (int i = 0; i < kk_group_size(&self->incident, loose) && degree >= holding;
         i += self->loss.bundle) {
        int e = kk_group(&self->incident, loose)[i];
        if (self->absences[e]) continue;
        KK_PUSH(pool, *members,
                self->loss.vertices ? kk_other_end(self->whole.edges[e], loose)
                                    : e / self->loss.bundle);
        degree -= self->loss.bundle;
    }
    return true;
}

static bool fails_within(trial *self, int most) {
    self->taken.count = 0;
    for (int size = 0; size <= most; size++) {
        if (completes(self, 0, size)) return true;
    }
    return false;
}

bool kk_weakest_members(kk_pool *pool, kk_loss loss, kk_int_list *members) {
    trial self = trial_of(pool, loss);
    if (!loosen(pool, &self, lightest_vertex(&self), members)) return false;
    if (fails_within(&self, members->count - 1)) *members = self.taken;
    kk_sort_ints(members->at, members->count);
    return true;
}

static bool survives(trial *self, int k, int weak_vertex) {
    kk_int_list bound = {0};
    if (!loosen(self->pool, self, weak_vertex, &bound)) return true;
    kk_free(self->pool, bound.at);
    return bound.count > k && !fails_within(self, k);
}

bool kk_survives(kk_context *ctx, kk_loss loss, int k) {
    trial self = trial_of(kk_scratch(ctx), loss);
    bool holds = survives(&self, k, lightest_vertex(&self));
    kk_pool_free(self.pool);
    return holds;
}

bool kk_barely_survives(kk_context *ctx, kk_loss loss, int k) {
    trial self = trial_of(kk_scratch(ctx), loss);
    bool holds = survives(&self, k, lightest_vertex(&self));
    for (int start = 0; holds && start < self.whole.edge_count; start += loss.bundle) {
        for (int e = start; e < start + loss.bundle; e++) self.absences[e]++;
        kk_skeleton_edge ends = self.whole.edges[start];
        bool lighter =
            kk_group_size(&self.incident, ends.a) < kk_group_size(&self.incident, ends.b);
        holds = !survives(&self, k, lighter ? ends.a : ends.b);
        for (int e = start; e < start + loss.bundle; e++) self.absences[e]--;
    }
    kk_pool_free(self.pool);
    return holds;
}
