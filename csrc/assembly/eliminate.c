/* Each mate gives rows W (t_a - t_b) = 0 on the twists of its bodies, W being its wrenches. To
 * eliminate a body, stack all rows that mention it into a front and reflect them until as few as
 * possible do. Those only tell how the body moves. Of the others, the independent ones pass on to
 * its neighbours, and each that vanishes is a redundant constraint. */
#include "assembly/eliminate.h"

#include "base/linalg.h"
#include "base/random.h"

#include <string.h>

/* Rows over some bodies: a mate's, or those that a front passed on. */
typedef struct {
    kk_int_list bodies;
    kk_matrix columns; /* one matrix row for each column: six to a body */
    bool spent;
    double *load; /* the weight of each row in the self-stress */

    kk_int_list inputs;    /* the bundles that the front stacked */
    kk_matrix reflections; /* the front's Householder vectors, if they are kept */
    int body, pivots;      /* the eliminated body, and the number of rows that bind it */
    kk_matrix bonds;       /* those rows, as columns: the body's, then its neighbours' */
} bundle;

typedef struct {
    kk_pool *pool;
    const kk_assembly *assembly;
    kk_extent extent;
    bool keeps_factors;
    bundle *bundles; /* one for each mate, then one for each front */
    int bundle_count;
    kk_int_list *touching; /* the bundles at each body */
    int *slot;             /* each body's place in the front being built, or -1 */
    int redundant;
} elimination;

static int row_count(const bundle *rows) { return rows->columns.columns; }

static void add_bundle(elimination *e, bundle rows) {
    for (int i = 0; row_count(&rows) > 0 && i < rows.bodies.count; i++)
        KK_PUSH(e->pool, e->touching[rows.bodies.at[i]], e->bundle_count);
    e->bundles[e->bundle_count++] = rows;
}

static kk_subspace wrenches_of(const elimination *e, int mate) {
    kk_extent frame = kk_extent_frame(e->extent, e->assembly->tolerance);
    kk_subspace twists = kk_joint_space(&e->assembly->mates.at[mate].joint, frame);
    return kk_subspace_complement(&twists);
}

static void add_mate(elimination *e, int mate) {
    const int *ends = e->assembly->mates.at[mate].ends;
    kk_subspace wrenches = wrenches_of(e, mate);
    bundle rows = {.bodies.at = KK_NEW(e->pool, int, 2)};
    for (int side = 0; side < 2; side++) {
        if (ends[side] != 0) rows.bodies.at[rows.bodies.count++] = ends[side];
    }
    rows.columns = kk_matrix_new(e->pool, 6 * rows.bodies.count, wrenches.count);
    for (int column = 0; column < rows.columns.rows; column++) {
        double sign = rows.bodies.at[column / 6] == ends[0] ? 1 : -1;
        for (int i = 0; i < wrenches.count; i++)
            kk_row(rows.columns, column)[i] = sign * wrenches.basis[i].at[column % 6];
    }
    add_bundle(e, rows);
    kk_work(e->pool->ctx, 500);
}

static elimination start(kk_pool *pool, const kk_assembly *assembly) {
    elimination e = {.pool = pool,
                     .assembly = assembly,
                     .bundles = KK_NEW(pool, bundle, assembly->mates.count + assembly->body_count),
                     .touching = KK_NEW(pool, kk_int_list, assembly->body_count),
                     .slot = kk_ints(pool, assembly->body_count, -1)};
    for (int i = 0; i < assembly->mates.count; i++)
        e.extent = kk_extent_join(e.extent, assembly->mates.at[i].joint.extent);
    for (int i = 0; i < assembly->mates.count; i++) add_mate(&e, i);
    return e;
}

/* Lists the body and its neighbours, and gives them their slots. */
static void open_front(elimination *e, int body, kk_int_list *front) {
    kk_int_list *touching = &e->touching[body];
    int live = 0;
    front->count = e->slot[body] = 0;
    KK_PUSH(e->pool, *front, body);
    for (int i = 0; i < touching->count; i++) {
        const bundle *rows = &e->bundles[touching->at[i]];
        if (rows->spent) continue;
        touching->at[live++] = touching->at[i];
        for (int k = 0; k < rows->bodies.count; k++) {
            if (e->slot[rows->bodies.at[k]] >= 0) continue;
            e->slot[rows->bodies.at[k]] = front->count;
            KK_PUSH(e->pool, *front, rows->bodies.at[k]);
        }
        kk_work(e->pool->ctx, rows->bodies.count);
    }
    touching->count = live;
}

static void close_front(elimination *e, kk_int_list front) {
    for (int i = 0; i < front.count; i++) e->slot[front.at[i]] = -1;
}

static kk_matrix stack_rows(elimination *e, kk_int_list inputs, int body_count) {
    int height = 0;
    for (int i = 0; i < inputs.count; i++) height += row_count(&e->bundles[inputs.at[i]]);
    kk_matrix front = kk_matrix_new(e->pool, 6 * body_count, height);
    for (int i = 0, offset = 0; i < inputs.count; i++) {
        bundle *rows = &e->bundles[inputs.at[i]];
        for (int column = 0; column < rows->columns.rows; column++) {
            int target = 6 * e->slot[rows->bodies.at[column / 6]] + column % 6;
            memcpy(kk_row(front, target) + offset, kk_row(rows->columns, column),
                   (size_t)row_count(rows) * sizeof(double));
        }
        offset += row_count(rows);
        rows->spent = true;
        kk_free(e->pool, rows->columns.at);
    }
    return front;
}

static double dot(const double *a, const double *b, int from, int to) {
    double even = 0, odd = 0; /* two sums overlap in the processor */
    for (; from + 1 < to; from += 2) {
        even += a[from] * b[from];
        odd += a[from + 1] * b[from + 1];
    }
    return even + odd + (from < to ? a[from] * b[from] : 0);
}

/* The mirror has length sqrt(2), and zeros before `from`. */
static void reflect(const double *mirror, double *x, int from, int to) {
    double along = dot(mirror, x, from, to);
    for (int i = from; along != 0 && i < to; i++) x[i] -= along * mirror[i];
}

/* Householder steps from row `rank` on, each on the longest of the columns from `first` to `end`,
 * until none is left above the tolerance. Returns the new rank. */
static int triangulate(const elimination *e, kk_matrix front, kk_matrix reflections, int rank,
                       int first, int end) {
    int height = front.columns;
    for (; rank < reflections.rows; rank++) {
        double longest = 0;
        const double *pivot = NULL;
        for (int column = first; column < end; column++) {
            double square = dot(kk_row(front, column), kk_row(front, column), rank, height);
            if (square <= longest) continue;
            longest = square;
            pivot = kk_row(front, column);
        }
        if (!pivot || sqrt(longest) <= e->assembly->tolerance) break;
        double *mirror = kk_row(reflections, rank), length = copysign(sqrt(longest), pivot[rank]);
        double scale = 1 / sqrt(length * (length + pivot[rank]));
        for (int i = rank; i < height; i++) mirror[i] = scale * pivot[i];
        mirror[rank] += scale * length;
        for (int column = first; column < front.rows; column++)
            reflect(mirror, kk_row(front, column), rank, height);
        kk_work(e->pool->ctx, (int64_t)front.rows * (height - rank));
    }
    return rank;
}

static kk_matrix cut_out(kk_pool *pool, kk_matrix front, int first_column, int first_row, int end) {
    kk_matrix part = kk_matrix_new(pool, front.rows - first_column, end - first_row);
    for (int column = 0; column < part.rows; column++) {
        memcpy(kk_row(part, column), kk_row(front, first_column + column) + first_row,
               (size_t)part.columns * sizeof(double));
    }
    return part;
}

/* Reduces the open front, taking out its first body if `eliminates`. */
static void reduce_front(elimination *e, kk_int_list bodies, bool eliminates) {
    bundle rest = {.inputs = e->touching[bodies.at[0]], .body = bodies.at[0]};
    e->touching[bodies.at[0]] = (kk_int_list){0};
    kk_matrix front = stack_rows(e, rest.inputs, bodies.count);
    int height = front.columns, first = eliminates ? 6 : 0;
    rest.reflections = kk_matrix_new(e->pool, height < front.rows ? height : front.rows, height);
    rest.pivots = triangulate(e, front, rest.reflections, 0, 0, first);
    int rank = triangulate(e, front, rest.reflections, rest.pivots, first, front.rows);
    rest.reflections.rows = rank;
    e->redundant += height - rank;

    for (int i = first / 6; i < bodies.count; i++) KK_PUSH(e->pool, rest.bodies, bodies.at[i]);
    rest.columns = cut_out(e->pool, front, first, rest.pivots, rank);
    if (e->keeps_factors) rest.bonds = cut_out(e->pool, front, 0, 0, rest.pivots);
    kk_free(e->pool, front.at);
    if (!e->keeps_factors) kk_free(e->pool, rest.reflections.at);
    add_bundle(e, rest);
}

/* Takes bodies with few neighbours first, to keep fronts small: each sweep takes all within a
 * bound, which rises when a sweep gains little. */
static void eliminate_from(elimination *e, int first_body) {
    kk_int_list waiting = {0}, front = {0};
    for (int body = first_body; body < e->assembly->body_count; body++)
        KK_PUSH(e->pool, waiting, body);
    for (int bound = 4, total = waiting.count; waiting.count > 0;) {
        int left = 0;
        kk_progress(e->pool->ctx, "eliminating bodies", 1 - (double)waiting.count / total);
        for (int i = 0; i < waiting.count; i++) {
            open_front(e, waiting.at[i], &front);
            if (front.count <= bound) {
                reduce_front(e, front, true);
            } else {
                waiting.at[left++] = waiting.at[i];
            }
            close_front(e, front);
        }
        if (waiting.count - left <= waiting.count / 16) bound += 1 + bound / 8;
        waiting.count = left;
    }
}

static kk_joint joint_against(const elimination *e, const kk_subspace *wrenches) {
    return kk_joint_of_space(kk_subspace_complement(wrenches), e->extent, e->assembly->tolerance);
}

kk_joint kk_eliminate_to_joint(kk_context *ctx, const kk_assembly *assembly) {
    elimination e = start(kk_scratch(ctx), assembly);
    eliminate_from(&e, 2);
    kk_int_list front = {0};
    open_front(&e, 1, &front);
    reduce_front(&e, front, false);
    const bundle *last = &e.bundles[e.bundle_count - 1];
    kk_subspace wrenches = {0};
    for (int i = 0; i < row_count(last); i++) {
        kk_twist row;
        for (int k = 0; k < 6; k++) row.at[k] = kk_row(last->columns, k)[i];
        kk_subspace_add(&wrenches, row);
    }
    kk_joint joint = joint_against(&e, &wrenches);
    /* A motion that leaves body 1 still to first order may move it at the second. */
    int mobility = 6 * (assembly->body_count - 1) + e.redundant;
    for (int i = 0; i < assembly->mates.count; i++) {
        mobility -= 6 - assembly->mates.at[i].joint.dof;
        if (assembly->mates.at[i].joint.singular) kk_joint_doubt(&joint);
    }
    if (mobility > joint.dof) kk_joint_doubt(&joint);
    kk_pool_free(e.pool);
    return joint;
}

/* A self-stress is a combination of rows that vanishes. Weigh at random the rows that vanished in
 * a front, add the weights of those it passed on, and reflect back to the rows that it took. */
static void spread_load(elimination *e, const bundle *rest, kk_random *random) {
    int height = rest->reflections.columns, rank = rest->reflections.rows;
    double *load = KK_NEW(e->pool, double, height);
    for (int i = rest->pivots; i < rank; i++) load[i] = rest->load[i - rest->pivots];
    for (int i = rank; i < height; i++) load[i] = 1 + kk_random_real(random);
    for (int i = rank - 1; i >= 0; i--) reflect(kk_row(rest->reflections, i), load, i, height);
    for (int i = 0; i < rest->inputs.count; i++) {
        bundle *input = &e->bundles[rest->inputs.at[i]];
        input->load = load;
        load += row_count(input);
    }
    kk_work(e->pool->ctx, (int64_t)rank * height);
}

static kk_joint load_of(const elimination *e, int mate) {
    kk_subspace wrenches = wrenches_of(e, mate), borne = {0};
    const double *load = e->bundles[mate].load;
    kk_twist wrench = {.at = {0}};
    for (int i = 0; i < wrenches.count; i++) {
        for (int k = 0; k < 6; k++) wrench.at[k] += load[i] * wrenches.basis[i].at[k];
    }
    if (sqrt(dot(wrench.at, wrench.at, 0, 6)) > e->assembly->tolerance)
        kk_subspace_add(&borne, wrench);
    return joint_against(e, &borne);
}

/* Moves the front's body at random within its bonds, given how its neighbours move. The bonds are
 * made orthonormal one by one, and the twist is projected onto each. */
static void spread_motion(const bundle *rest, kk_twist *motions, kk_random *random) {
    kk_twist rows[6], *twist = &motions[rest->body];
    double targets[6];
    for (int k = 0; k < 6; k++) twist->at[k] = 1 + kk_random_real(random);
    for (int i = 0; i < rest->pivots; i++) {
        double *row = rows[i].at, target = 0;
        for (int k = 0; k < 6; k++) row[k] = kk_row(rest->bonds, k)[i];
        for (int k = 6; k < rest->bonds.rows; k++)
            target -= kk_row(rest->bonds, k)[i] * motions[rest->bodies.at[k / 6 - 1]].at[k % 6];
        for (int j = 0; j < i; j++) {
            double along = dot(row, rows[j].at, 0, 6);
            for (int k = 0; k < 6; k++) row[k] -= along * rows[j].at[k];
            target -= along * targets[j];
        }
        double length = sqrt(dot(row, row, 0, 6));
        for (int k = 0; k < 6; k++) row[k] /= length;
        targets[i] = target / length;
        double gap = targets[i] - dot(row, twist->at, 0, 6);
        for (int k = 0; k < 6; k++) twist->at[k] += gap * row[k];
    }
}

static bool move_alike(const kk_twist *a, const kk_twist *b, double tolerance) {
    double apart = kk_distance3(a->turn, b->turn) + kk_distance3(a->slide, b->slide);
    return apart <= tolerance * (1 + sqrt(dot(a->at, a->at, 0, 6)));
}

static void find_states(elimination *e, kk_mate_state *states) {
    const kk_assembly *assembly = e->assembly;
    kk_twist *motions = KK_NEW(e->pool, kk_twist, assembly->body_count);
    kk_random random = {1};
    for (int i = e->bundle_count - 1; i >= assembly->mates.count; i--) {
        spread_load(e, &e->bundles[i], &random);
        spread_motion(&e->bundles[i], motions, &random);
    }
    for (int i = 0; i < assembly->mates.count; i++) {
        const int *ends = assembly->mates.at[i].ends;
        states[i].idle = load_of(e, i);
        states[i].still = move_alike(motions + ends[0], motions + ends[1], assembly->tolerance);
        kk_work(e->pool->ctx, 1000);
    }
}

int kk_eliminate_redundancy(kk_context *ctx, const kk_assembly *assembly, kk_mate_state *states) {
    elimination e = start(kk_scratch(ctx), assembly);
    e.keeps_factors = states != NULL;
    eliminate_from(&e, 1);
    if (states) find_states(&e, states);
    kk_pool_free(e.pool);
    return e.redundant;
}

/* Mates that hold each other still with no help from any that moves make a part that is rigid to
 * first order by itself, and so rigid. */
bool *kk_eliminate_welds(kk_pool *pool, const kk_assembly *assembly) {
    int count = assembly->mates.count;
    bool *welded = KK_NEW(pool, bool, count);
    for (int i = 0; i < count; i++) welded[i] = !assembly->mates.at[i].joint.singular;
    for (bool shrunk = true; shrunk;) {
        kk_pool *scratch = kk_scratch(pool->ctx);
        kk_assembly rest = {.body_count = assembly->body_count, .tolerance = assembly->tolerance};
        for (int i = 0; i < count; i++) {
            if (welded[i]) KK_PUSH(scratch, rest.mates, assembly->mates.at[i]);
        }
        kk_mate_state *states = KK_NEW(scratch, kk_mate_state, rest.mates.count);
        kk_eliminate_redundancy(pool->ctx, &rest, states);
        shrunk = false;
        for (int i = 0, kept = 0; i < count; i++) {
            if (!welded[i]) continue;
            welded[i] = states[kept++].still;
            shrunk |= !welded[i];
        }
        kk_pool_free(scratch);
    }
    return welded;
}
