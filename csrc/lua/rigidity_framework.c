/* core.rigidity: frameworks of joints and of bodies. */
#include "lua/rigidity_parts.h"

#include <stdio.h>

static const kkl_type framework_type = {"framework"};

int kkl_push_framework(lua_State *L, kk_framework framework) {
    kk_pool *pool = framework.graph->pool;
    kkl_push_object(L, &framework_type, pool, KK_COPY(pool, kk_framework, &framework, 1));
    return 1;
}

kk_framework *kkl_framework(lua_State *L) {
    return kkl_object(L, 1, &framework_type, "the framework");
}

static int push_placed(lua_State *L, kk_context *ctx, kk_framework framework) {
    kk_framework_heed_tolerance(ctx, &framework);
    return kkl_push_framework(L, framework);
}

static int place_joints(lua_State *L, kk_context *ctx) {
    const kk_graph *graph = kkl_object(L, 1, &kkl_graph_type, "the graph");
    kk_pool *pool = kk_scratch(ctx);
    kk_framework framework = {.tolerance = kkl_rank_tolerance(L, 3)};
    framework.points = kkl_vertex_points(L, 2, pool, &graph->vertices, 0);
    framework.graph = kk_graph_copy(pool, graph);
    return push_placed(L, ctx, framework);
}

/* Pushes the two parts of item `number` of the list at index 2. */
static void push_pair(lua_State *L, int number, const char *noun, const char *form) {
    lua_rawgeti(L, 2, number);
    if (!lua_istable(L, -1) || lua_rawlen(L, -1) != 2)
        kk_misuse(kkl_context(L), "%s %d must be given as %s", noun, number, form);
    lua_rawgeti(L, -1, 1);
    lua_rawgeti(L, -2, 2);
    lua_remove(L, -3);
}

static int place_bodies(lua_State *L, kk_context *ctx) {
    const kk_body_bar *given = kkl_object(L, 1, &kkl_body_bar_type, "the graph");
    int count = given->graph->edges.count, listed = kkl_list(L, 2, "the ends of the bars");
    if (listed < count) kk_misuse(ctx, "bar %d has no coordinates", listed + 1);
    if (listed > count) kk_misuse(ctx, "there are ends for %d bars, but %d bars", listed, count);
    kk_pool *pool = kk_scratch(ctx);
    kk_framework framework = {.tolerance = kkl_rank_tolerance(L, 3)};
    framework.points = kk_points_new(pool, 2 * count, given->dim, true);
    for (int e = 0; e < count; e++) {
        push_pair(L, e + 1, "bar", "{point, point}");
        for (int end = 0; end < 2; end++) {
            char owner[48];
            (void)snprintf(owner, sizeof owner, "end %d of bar %d", end + 1, e + 1);
            kkl_read_point(L, end - 2, &framework.points, 2 * e + end, owner);
        }
        lua_pop(L, 2);
    }
    framework.graph = kk_graph_copy(pool, given->graph);
    return push_placed(L, ctx, framework);
}

static int tie_down(lua_State *L, kk_context *ctx) {
    const kk_framework *framework = kkl_framework(L);
    if (framework->graph->parallel) kk_misuse(ctx, "only a framework of joints takes ties");
    if (lua_isnoneornil(L, 2))
        return kkl_push_framework(L, kk_framework_tied_down(kk_scratch(ctx), framework));
    int count = kkl_whole_list(L, 2, "the ties", "{vertex, point}");
    kk_points ground = kk_points_new(ctx->scratch, count, framework->points.dim, true);
    int *vertices = KK_NEW(ctx->scratch, int, count);
    for (int t = 0; t < count; t++) {
        char owner[48];
        push_pair(L, t + 1, "tie", "{vertex, point}");
        (void)snprintf(owner, sizeof owner, "the vertex of tie %d", t + 1);
        vertices[t] = kkl_vertex(L, -2, framework->graph, owner);
        (void)snprintf(owner, sizeof owner, "tie %d", t + 1);
        kkl_read_point(L, -1, &ground, t, owner);
        lua_pop(L, 2);
    }
    kk_framework tied = kk_framework_tied(kk_scratch(ctx), framework, vertices, ground);
    int idle = kk_framework_idle_tie(ctx, &tied);
    if (idle >= 0)
        kk_misuse(ctx,
                  "tie %d has no length, and so no direction: to pin vertex %s, give it a tie "
                  "along each axis",
                  idle + 1, kk_vertex_name(tied.graph, vertices[idle]).text);
    return push_placed(L, ctx, tied);
}

static int describe(lua_State *L, kk_context *ctx) {
    (void)ctx;
    const kk_framework *framework = kkl_framework(L);
    lua_createtable(L, 0, 5);
    kkl_set_int(L, "vertices", framework->graph->vertices.count);
    kkl_set_int(L, "edges", framework->graph->edges.count);
    kkl_set_int(L, "ties", framework->tie_count);
    kkl_set_int(L, "dim", framework->points.dim);
    kkl_set_bool(L, "exact", framework->points.exact);
    return 1;
}

static int copy_graph(lua_State *L, kk_context *ctx) {
    const kk_framework *framework = kkl_framework(L);
    kk_graph *graph = kk_graph_copy(kk_scratch(ctx), framework->graph);
    return graph->parallel ? kkl_push_body_bar(L, graph, framework->points.dim)
                           : kkl_push_graph(L, graph);
}

/* The functions that return numbers give floats, for drawing, if their second argument is true.
 * Ask before anything is pushed. */
static bool stays_exact(lua_State *L, kk_points points) {
    return points.exact && !lua_toboolean(L, 2);
}

static int list_points(lua_State *L, kk_context *ctx) {
    (void)ctx;
    const kk_framework *framework = kkl_framework(L);
    kk_points points = framework->points;
    points.exact = stays_exact(L, points);
    if (!framework->graph->parallel) {
        kkl_push_vertex_points(L, &framework->graph->vertices, points);
        return 1;
    }
    lua_createtable(L, points.count / 2, 0);
    for (int e = 0; e < points.count / 2; e++) {
        lua_createtable(L, 2, 0);
        for (int end = 0; end < 2; end++) {
            kkl_push_coordinates(L, kk_point(points, 2 * e + end), points.dim, points.exact);
            lua_rawseti(L, -2, end + 1);
        }
        lua_rawseti(L, -2, e + 1);
    }
    return 1;
}

static int list_ties(lua_State *L, kk_context *ctx) {
    (void)ctx;
    const kk_framework *framework = kkl_framework(L);
    const kk_labels *vertices = &framework->graph->vertices;
    bool exact = stays_exact(L, framework->points);
    lua_createtable(L, framework->tie_count, 0);
    for (int t = 0; t < framework->tie_count; t++) {
        kkl_push_labels(L, vertices, framework->tied + t, 1);
        kkl_push_coordinates(L, kk_point(framework->points, vertices->count + t),
                             framework->points.dim, exact);
        lua_rawseti(L, -2, 2);
        lua_rawseti(L, -2, t + 1);
    }
    return 1;
}

/* Returns the rank, the freedoms and the number of stresses. */
static int count(lua_State *L, kk_context *ctx) {
    kk_framework *framework = kkl_framework(L);
    kk_system_count found = kk_framework_count(ctx, framework);
    lua_pushinteger(L, found.rank);
    lua_pushinteger(L, found.freedoms);
    lua_pushinteger(L, framework->graph->edges.count + framework->tie_count - found.rank);
    return 3;
}

static int is_special(lua_State *L, kk_context *ctx) {
    kk_framework *framework = kkl_framework(L);
    int rank = kk_framework_count(ctx, framework).rank;
    lua_pushboolean(L, rank < kk_framework_generic_rank(ctx, framework));
    return 1;
}

static int dense_matrix(lua_State *L, kk_context *ctx) {
    const kk_framework *framework = kkl_framework(L);
    kk_sparse matrix = kk_framework_matrix(ctx->scratch, framework);
    int rows = kk_sparse_rows(&matrix);
    kk_points_check(ctx, rows, matrix.columns);
    kk_points zeros = kk_points_new(ctx->scratch, 1, matrix.columns, framework->points.exact);
    lua_createtable(L, rows, 0);
    for (int r = 0, i = 0; r < rows; r++) {
        kkl_push_coordinates(L, zeros.at, zeros.dim, zeros.exact);
        for (; i < matrix.rows.ends.at[r]; i++) {
            kkl_push_coordinate(L, matrix.values.at[i], zeros.exact);
            lua_rawseti(L, -2, matrix.rows.items.at[i] + 1);
        }
        lua_rawseti(L, -2, r + 1);
    }
    return 1;
}

static int determinant(lua_State *L, kk_context *ctx) {
    const kk_framework *framework = kkl_framework(L);
    mpq_ptr value = kk_rationals(ctx->scratch, 1);
    kk_framework_determinant(ctx, framework, value);
    kkl_push_coordinate(L, value, framework->points.exact);
    return 1;
}

/* A single value is set as a number. */
static void set_numbers(lua_State *L, const char *name, mpq_srcptr values, int count, bool exact) {
    if (count == 1) {
        kkl_push_coordinate(L, values, exact);
    } else {
        kkl_push_coordinates(L, values, count, exact);
    }
    lua_setfield(L, -2, name);
}

static void push_screw(lua_State *L, kk_context *ctx, mpq_srcptr z, int dim, bool exact) {
    kk_pool *scratch = kk_scratch(ctx);
    kk_body_screw screw = kk_screw_of(scratch, z, dim);
    lua_createtable(L, 0, 5);
    kkl_push_coordinates(L, z, kk_body_freedoms(dim), exact);
    lua_setfield(L, -2, "centre");
    kkl_push_coordinates(L, screw.velocity, dim, exact);
    lua_setfield(L, -2, "velocity");
    if (screw.spin)
        set_numbers(L, "spin", screw.spin + (dim == 2 ? 2 : 0), dim == 2 ? 1 : 3, exact);
    if (screw.pivot) set_numbers(L, "pivot", screw.pivot, dim, exact);
    if (screw.pivot && dim == 3) set_numbers(L, "pitch", screw.pitch, 1, exact);
    kk_pool_free(scratch);
}

static void push_motion(lua_State *L, const kk_framework *framework, mpq_ptr motion, bool exact) {
    const kk_graph *graph = framework->graph;
    kk_points parts = {graph->vertices.count, kk_framework_width(framework), exact, motion};
    if (!graph->parallel) {
        kkl_push_vertex_points(L, &graph->vertices, parts);
        return;
    }
    lua_newtable(L);
    for (int v = 0; v < parts.count; v++) {
        kkl_push_label(L, graph->vertices.at[v]);
        push_screw(L, graph->pool->ctx, kk_point(parts, v), framework->points.dim, exact);
        lua_rawset(L, -3);
    }
}

typedef struct {
    bool of_motions;
    int size, length; /* of the whole basis, and of each vector */
} basis_shape;

static basis_shape shape_of(kk_context *ctx, kk_framework *framework, bool of_motions) {
    kk_system_count found = kk_framework_count(ctx, framework);
    int rows = framework->graph->edges.count + framework->tie_count;
    int columns = framework->graph->vertices.count * kk_framework_width(framework);
    return of_motions ? (basis_shape){true, found.freedoms, columns}
                      : (basis_shape){false, rows - found.rank, rows};
}

/* Whether the motions, or if the argument is false the stresses, are floats and too many to list.
 */
static int is_vast(lua_State *L, kk_context *ctx) {
    kk_framework *framework = kkl_framework(L);
    basis_shape shape = shape_of(ctx, framework, lua_toboolean(L, 2));
    lua_pushboolean(L, !framework->points.exact && !kk_points_fit(ctx, shape.size, shape.length));
    return 1;
}

/* These two append vectors to the list on top of the stack. */

static void append_rationals(lua_State *L, kk_context *ctx, kk_points basis, bool of_motions,
                             bool exact) {
    for (int i = 0; i < basis.count; i++) {
        if (exact != basis.exact) kk_normalise(ctx, kk_point(basis, i), basis.dim, false);
        if (of_motions) {
            push_motion(L, kkl_framework(L), kk_point(basis, i), exact);
        } else {
            kkl_push_coordinates(L, kk_point(basis, i), basis.dim, exact);
        }
        lua_rawseti(L, -2, i + 1);
    }
}

static void append_reals(lua_State *L, kk_context *ctx, bool of_motions, int first, int count) {
    kk_framework *framework = kkl_framework(L);
    const kk_null_space *space =
        (of_motions ? kk_framework_motion_space : kk_framework_stress_space)(ctx, framework);
    kk_matrix basis = {0};
    for (int i = 0; i < count; i++) {
        if (i % KK_OCTET == 0) {
            kk_free(ctx->scratch, basis.at);
            basis = kk_null_vectors(ctx->scratch, space, first + i, kk_lanes_from(i, count));
        }
        double *vector = kk_row(basis, i % KK_OCTET);
        kk_normalise_reals(vector, basis.columns);
        if (of_motions) {
            kkl_push_vertex_reals(L, &framework->graph->vertices, vector, framework->points.dim);
        } else {
            kkl_push_reals(L, vector, basis.columns);
        }
        lua_rawseti(L, -2, i + 1);
        kk_work(ctx, 10 * (int64_t)basis.columns);
    }
}

/* A list of the whole basis, or of just the vector whose number is the third argument. */
static int push_basis(lua_State *L, kk_context *ctx, bool of_motions) {
    kk_framework *framework = kkl_framework(L);
    basis_shape shape = shape_of(ctx, framework, of_motions);
    bool exact = stays_exact(L, framework->points), whole = lua_isnoneornil(L, 3);
    int first = whole ? 0 : kkl_int(L, 3, 1, shape.size, "the number") - 1;
    int count = whole ? shape.size : 1;
    kk_points_check(ctx, count, shape.length);
    lua_createtable(L, count, 0);
    if (count == 0) return 1;
    if (framework->points.exact || (of_motions && framework->graph->parallel)) {
        kk_points basis = (of_motions ? kk_framework_motions : kk_framework_stresses)(
            ctx->scratch, framework, first, count);
        append_rationals(L, ctx, basis, of_motions, exact);
    } else {
        append_reals(L, ctx, of_motions, first, count);
    }
    return 1;
}

static int motions(lua_State *L, kk_context *ctx) { return push_basis(L, ctx, true); }
static int stresses(lua_State *L, kk_context *ctx) { return push_basis(L, ctx, false); }

static int margin(lua_State *L, kk_context *ctx) {
    kk_framework *framework = kkl_framework(L);
    kk_points weakest;
    lua_pushnumber(L, kk_framework_margin(ctx->scratch, framework, &weakest));
    if (weakest.count > 0) push_motion(L, framework, weakest.at, false);
    return 1 + weakest.count;
}

void kkl_open_rigidity_framework(lua_State *L) {
    static const kkl_function functions[] = {
        {"place_joints", place_joints},
        {"place_bodies", place_bodies},
        {"tie_down", tie_down},
        {"describe", describe},
        {"graph", copy_graph},
        {"points", list_points},
        {"ties", list_ties},
        {"count", count},
        {"is_special", is_special},
        {"matrix", dense_matrix},
        {"determinant", determinant},
        {"is_vast", is_vast},
        {"motions", motions},
        {"stresses", stresses},
        {"margin", margin},
        {NULL, NULL},
    };
    lua_newtable(L);
    kkl_register(L, functions);
    lua_setfield(L, -2, "framework");
}
