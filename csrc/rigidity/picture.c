#include "rigidity/picture.h"

#include "base/sort.h"

#include <math.h>

/* The count is a pebble game with three pebbles on a face, one on a vertex, and an edge for each
 * incidence. Faces are the first nodes. */

static bool gather(kk_game *game, int a, int b, int wanted) {
    int held = kk_pebbles_at(&game->board, a) + kk_pebbles_at(&game->board, b);
    while (held < wanted && kk_game_fetch(game, (int[]){a, b}, 2)) held++;
    kk_work(game->ctx, 10);
    return held >= wanted;
}

static bool place_incidences(kk_game *game, const kk_groups *faces) {
    for (int f = 0; f < kk_group_count(faces); f++) {
        for (int i = 0; i < kk_group_size(faces, f); i++) {
            int vertex = kk_group_count(faces) + kk_group(faces, f)[i];
            if (!gather(game, vertex, f, 1)) return false;
            if (!kk_orientation_link(&game->board, vertex, f, -1))
                kk_orientation_link(&game->board, f, vertex, -1);
        }
    }
    return true;
}

/* A least set that breaks the count is connected, so it has two faces that meet at a vertex. */
static bool pairs_keep_four(kk_game *game, const kk_groups *faces_at) {
    for (int v = 0; v < kk_group_count(faces_at); v++) {
        const int *faces = kk_group(faces_at, v);
        for (int i = 0; i < kk_group_size(faces_at, v); i++) {
            for (int j = 0; j < i; j++) {
                if (!gather(game, faces[i], faces[j], 4)) return false;
            }
        }
    }
    return true;
}

kk_int_list kk_picture_dense_faces(kk_pool *pool, const kk_line_picture *picture) {
    int face_count = kk_group_count(&picture->faces);
    kk_game game = kk_game_new(pool, face_count + picture->vertices.count, 3, 4);
    for (int node = face_count; node < game.board.node_count; node++)
        kk_slots(&game.board, node)[1].head = kk_slots(&game.board, node)[2].head = KK_NO_SLOT;
    kk_groups faces_at = kk_groups_transpose(pool, &picture->faces, picture->vertices.count);
    kk_int_list dense = {0};
    if (place_incidences(&game, &picture->faces) && pairs_keep_four(&game, &faces_at)) return dense;
    for (int i = 0; i < game.board.reached_count; i++) {
        if (game.board.reached[i] < face_count) KK_PUSH(pool, dense, game.board.reached[i]);
    }
    kk_sort_ints(dense.at, dense.count);
    return dense;
}

/* The unknowns are a, b and c of each face, then the height of each vertex; an incidence says that
 * ax + by + c - z = 0. The gauge lays the first face flat. */
static kk_system system_in(kk_pool *pool, const kk_line_picture *picture, kk_affine_frame frame) {
    const kk_groups *faces = &picture->faces;
    int first_height = 3 * kk_group_count(faces), columns = first_height + picture->vertices.count;
    kk_system system = {kk_sparse_new(pool, columns),
                        kk_sparse_new(pool, columns),
                        1,
                        frame.points.exact,
                        picture->tolerance,
                        frame.noise,
                        NULL};
    for (int f = 0; f < kk_group_count(faces); f++) {
        for (int i = 0; i < kk_group_size(faces, f); i++) {
            int v = kk_group(faces, f)[i];
            kk_mpq_set(pool->ctx, kk_sparse_entry(&system.matrix, 3 * f),
                       kk_point(frame.points, v));
            kk_mpq_set(pool->ctx, kk_sparse_entry(&system.matrix, 3 * f + 1),
                       kk_point(frame.points, v) + 1);
            kk_mpq_set_si(pool->ctx, kk_sparse_entry(&system.matrix, 3 * f + 2), 1, 1);
            kk_mpq_set_si(pool->ctx, kk_sparse_entry(&system.matrix, first_height + v), -1, 1);
            kk_sparse_end_row(&system.matrix);
        }
    }
    for (int i = 0; i < 3 && i < first_height; i++) {
        kk_mpq_set_si(pool->ctx, kk_sparse_entry(&system.gauge, i), 1, 1);
        kk_sparse_end_row(&system.gauge);
    }
    return system;
}

void kk_picture_heed_tolerance(kk_context *ctx, kk_line_picture *picture) {
    if (!picture->points.exact || picture->tolerance == 0) return;
    kk_system system = system_in(ctx->scratch, picture, kk_frame_of(ctx->scratch, picture->points));
    if (kk_system_is_near_special(ctx, &system)) picture->points.exact = false;
}

int kk_picture_freedoms(kk_context *ctx, const kk_line_picture *picture) {
    kk_pool *scratch = kk_scratch(ctx);
    kk_system system = system_in(scratch, picture, kk_frame_of(scratch, picture->points));
    int columns = system.matrix.columns, rank = kk_system_counts(ctx, &system, columns).rank;
    kk_pool_free(scratch);
    return columns - rank;
}

static bool differ(kk_context *ctx, kk_points solutions, int f, int g, double gap) {
    for (int s = 0; s < solutions.count; s++) {
        mpq_srcptr a = kk_point(solutions, s) + 3 * f, b = kk_point(solutions, s) + 3 * g;
        for (int i = 0; i < 3; i++) {
            if (solutions.exact ? !mpq_equal(a + i, b + i)
                                : fabs(kk_mpq_get_d(ctx, a + i) - kk_mpq_get_d(ctx, b + i)) > gap)
                return true;
        }
    }
    return false;
}

/* Looks for two faces whose planes are within `gap` in all the solutions. */
static bool find_coplanar(kk_context *ctx, kk_points solutions, int face_count, double gap,
                          kk_skeleton_edge *pair) {
    for (int g = 1; g < face_count; g++) {
        for (int f = 0; f < g; f++) {
            if (differ(ctx, solutions, f, g, gap)) continue;
            *pair = (kk_skeleton_edge){f, g};
            return true;
        }
        kk_work(ctx, 10 * (int64_t)g);
    }
    return false;
}

/* Where each pair of faces parts in some solution, all do in nearly every combination. The weights
 * start small, for short numbers, and the demand on floats eases with each try. */
static kk_points combine(kk_pool *pool, kk_points solutions, int face_count, double gap) {
    kk_points sum = kk_points_new(pool, 1, solutions.dim, solutions.exact);
    mpq_ptr weight = kk_rationals(pool, 2);
    kk_random random = {1};
    kk_skeleton_edge pair;
    for (int range = 1;; range += range < 1 << 29 ? range : 0, gap /= 2) {
        for (int i = 0; i < sum.dim; i++) kk_mpq_set_si(pool->ctx, sum.at + i, 0, 1);
        for (int s = 0; s < solutions.count; s++) {
            kk_mpq_set_si(pool->ctx, weight, 1 + kk_random_below(&random, range), 1);
            for (int i = 0; i < sum.dim; i++)
                kk_add_product(pool->ctx, sum.at + i, 1, weight, kk_point(solutions, s) + i,
                               weight + 1);
        }
        if (!find_coplanar(pool->ctx, sum, face_count, gap * range, &pair)) return sum;
    }
}

/* Scales the heights to about half the picture's size, and writes the planes in the picture's own
 * coordinates. */
static void leave_frame(kk_pool *pool, kk_affine_frame frame, kk_lifting *lifting) {
    kk_points heights = lifting->heights;
    mpq_ptr slope = kk_rationals(pool, 3), factor = slope + 1, spare = slope + 2;
    kk_largest(pool->ctx, factor, heights.at, (size_t)heights.count);
    kk_largest(pool->ctx, slope, frame.points.at, 2 * (size_t)frame.points.count);
    if (mpq_sgn(slope) == 0) kk_mpq_set_si(pool->ctx, slope, 1, 1);
    if (mpq_sgn(factor) != 0) kk_mpq_div(pool->ctx, slope, slope, factor);
    kk_mpq_div_2exp(pool->ctx, slope, slope, 1);
    kk_mpq_mul(pool->ctx, factor, slope, frame.scale);
    for (int v = 0; v < heights.count; v++)
        kk_mpq_mul(pool->ctx, heights.at + v, heights.at + v, factor);
    for (int f = 0; f < lifting->planes.count; f++) {
        mpq_ptr plane = kk_point(lifting->planes, f);
        kk_mpq_mul(pool->ctx, plane + 2, plane + 2, factor);
        for (int i = 0; i < 2; i++) {
            kk_mpq_mul(pool->ctx, plane + i, plane + i, slope);
            kk_add_product(pool->ctx, plane + 2, -1, plane + i, frame.origin + i, spare);
        }
    }
}

bool kk_picture_lift(kk_pool *pool, const kk_line_picture *picture, kk_lifting *lifting) {
    kk_affine_frame frame = kk_frame_of(pool, picture->points);
    kk_system system = system_in(pool, picture, frame);
    kk_system_count count = kk_system_counts(pool->ctx, &system, system.matrix.columns);
    kk_points solutions = kk_system_solutions(pool, &system, count);
    int face_count = kk_group_count(&picture->faces);
    double gap = kk_system_slack(&system);
    if (find_coplanar(pool->ctx, solutions, face_count, gap, &lifting->coplanar)) return false;
    kk_points sum = combine(pool, solutions, face_count, gap);
    if (sum.dim > 3 * face_count) kk_normalise(pool->ctx, sum.at, sum.dim, sum.exact);
    lifting->planes = (kk_points){face_count, 3, sum.exact, sum.at};
    lifting->heights = (kk_points){picture->vertices.count, 1, sum.exact, sum.at + 3 * face_count};
    leave_frame(pool, frame, lifting);
    return true;
}

kk_framework kk_picture_framework(kk_pool *pool, const kk_line_picture *picture) {
    kk_graph *graph = kk_graph_new(pool, false);
    graph->vertices = kk_labels_copy(pool, &picture->vertices);
    for (int f = 0; f < kk_group_count(&picture->faces); f++) {
        const int *face = kk_group(&picture->faces, f);
        for (int i = 0, count = kk_group_size(&picture->faces, f); i < count; i++) {
            if (kk_graph_edge(graph, face[i], face[(i + 1) % count]) < 0)
                kk_graph_join(graph, face[i], face[(i + 1) % count]);
            kk_work(pool->ctx, 50);
        }
    }
    return (kk_framework){graph, kk_points_copy(pool, picture->points),
                          .tolerance = picture->tolerance};
}

/* A bar from a to b with the Plucker coordinates (1, x, y): b = (-y, x) / (x^2 + y^2), and
 * a = b + (x, y). The point is first moved clear of the origin, whose bar would lie at infinity. */
static void put_dual_bar(kk_context *ctx, mpq_ptr ends, mpq_srcptr point, mpq_ptr square) {
    mpq_ptr a = ends, b = ends + 2;
    kk_mpq_set_si(ctx, a, 2, 1);
    kk_mpq_add(ctx, a, a, point);
    kk_mpq_set(ctx, a + 1, point + 1);
    kk_mpq_mul(ctx, square, a, a);
    kk_add_product(ctx, square, 1, a + 1, a + 1, b);
    kk_mpq_div(ctx, b, a + 1, square);
    kk_mpq_neg(ctx, b, b);
    kk_mpq_div(ctx, b + 1, a, square);
    for (int i = 0; i < 2; i++) kk_mpq_add(ctx, a + i, a + i, b + i);
}

kk_framework kk_picture_body_bar(kk_pool *pool, const kk_line_picture *picture) {
    kk_pool *scratch = kk_scratch(pool->ctx);
    kk_groups faces_at = kk_groups_transpose(scratch, &picture->faces, picture->vertices.count);
    kk_affine_frame frame = kk_frame_of(scratch, picture->points);
    mpq_ptr spare = kk_rationals(scratch, 1);
    kk_graph *graph = kk_graph_new(pool, true);
    for (int f = 1; f <= kk_group_count(&picture->faces); f++)
        kk_graph_vertex(graph, kk_label_integer(f));
    kk_points ends = kk_points_new(pool, 2 * faces_at.items.count, 2, frame.points.exact);
    for (int v = 0; v < picture->vertices.count; v++) {
        for (int i = 1; i < kk_group_size(&faces_at, v); i++) {
            put_dual_bar(pool->ctx, kk_point(ends, 2 * graph->edges.count),
                         kk_point(frame.points, v), spare);
            kk_graph_join(graph, kk_group(&faces_at, v)[0], kk_group(&faces_at, v)[i]);
        }
    }
    ends.count = 2 * graph->edges.count;
    kk_system settings = {.tolerance = picture->tolerance, .noise = frame.noise};
    kk_pool_free(scratch);
    return (kk_framework){graph, ends, .tolerance = kk_system_tolerance(&settings)};
}
