/* core.search: the solids that fit views, and the faults of views against a solid. */
#include "search/search.h"
#include "lua/drawing.h"
#include "lua/module.h"
#include "lua/solid.h"
#include "lua/surface.h"
#include "lua/value.h"
#include "search/direct.h"
#include "search/expected.h"
#include "search/faults.h"
#include "search/pictorial.h"
#include "terraces/terraces.h"

typedef struct {
    lua_State *L;
    int function; /* its place on the stack */
    const kk_views *views;
} pricer;

/* Calls the function with the cost's name, the stroke on the sheet, and the view's number. */
static double ask_price(void *data, const char *name, const kk_view *view,
                        const kk_stroke *stroke) {
    const pricer *asker = data;
    lua_State *L = asker->L;
    kk_stroke on_sheet = kk_view_to_sheet(kkl_context(L)->scratch, asker->views, view, stroke);
    lua_pushvalue(L, asker->function);
    lua_pushstring(L, name);
    kkl_push_stroke(L, &on_sheet);
    lua_pushinteger(L, view - asker->views->drawn.at + 1);
    lua_call(L, 3, 1);
    double price = kkl_real(L, -1, "the cost '%s'", name);
    lua_pop(L, 1);
    return price;
}

static void read_disowned(lua_State *L, int index, kk_search_options *options) {
    kk_pool *pool = kkl_context(L)->scratch;
    kkl_field(L, index, "disowned");
    for (int i = 1, count = kkl_list(L, -1, "the evidence"); i <= count; i++) {
        lua_rawgeti(L, -1, i);
        kkl_field(L, -1, "view");
        int view = kkl_word(L, -1, kkl_view_names, "the view of a piece of evidence");
        kkl_field(L, -2, "stroke");
        kk_stroke stroke = kkl_stroke(L, lua_gettop(L), pool, "the stroke of a piece of evidence");
        KK_PUSH(pool, options->disowned[view], stroke);
        lua_pop(L, 3);
    }
    lua_pop(L, 1);
}

static kk_points3 read_points(lua_State *L, const char *name) {
    kk_points3 points = {0};
    for (int i = 1, count = kkl_field(L, -1, name) ? kkl_list(L, -1, "'%s'", name) : 0; i <= count;
         i++) {
        lua_rawgeti(L, -1, i);
        KK_PUSH(kkl_context(L)->scratch, points, kkl_vec3(L, -1, "point %d of '%s'", i, name));
        kk_work(kkl_context(L), 150);
        lua_pop(L, 1);
    }
    lua_pop(L, 1);
    return points;
}

static void read_habits(lua_State *L, int index, kk_search_options *options) {
    kk_context *ctx = kkl_context(L);
    kkl_field(L, index, "expectations");
    for (int i = 1, count = kkl_list(L, -1, "the expectations"); i <= count; i++) {
        lua_rawgeti(L, -1, i);
        kk_expectation made = {.cost = kkl_real_field(L, -1, "cost", 0)};
        made.is_avoided = kkl_field(L, -1, "is_avoided");
        lua_pop(L, 1);
        made.air = read_points(L, "air");
        made.material = read_points(L, "material");
        made.alike = read_points(L, "alike");
        made.unlike = read_points(L, "unlike");
        KK_PUSH(ctx->scratch, options->expectations, made);
        lua_pop(L, 1);
    }
    kkl_field(L, index, "floors");
    options->floors = kkl_patches(L, lua_gettop(L), ctx->scratch);
    for (int i = 0; i < options->floors.count; i++)
        if (kk_surface_square_to(&options->floors.at[i].surface) < 0)
            kk_misuse(ctx, "a floor must be square to an axis");
    lua_pop(L, 2);
    options->per_unseen = kkl_real_field(L, index, "per_unseen", 0);
    options->spindle = (int)kk_clamp(kkl_real_field(L, index, "spindle", 0), 0, 3);
    options->per_piece = kkl_real_field(L, index, "per_piece", 0);
}

static kk_search_options read_options(lua_State *L, int index) {
    static const char *const cautions[] = {"turned",  "trust",   "bridge", "doubt",
                                           "suspect", "imagine", NULL};
    kk_search_options options = {
        .costs = {kkl_real_field(L, index, "missing", 0), kkl_real_field(L, index, "extra", 0),
                  kkl_real_field(L, index, "stray", 0), kkl_real_field(L, index, "linetype", 0),
                  kkl_real_field(L, index, "hatching", 0), kkl_real_field(L, index, "pinch", 0),
                  NULL, NULL},
        .tolerance = kkl_real_field(L, index, "tolerance", 0),
        .bound = kkl_real_field(L, index, "bound", INFINITY),
        .allowance = {kkl_real_field(L, index, "most_bones", INFINITY),
                      kk_work_done(kkl_context(L)) + kkl_real_field(L, index, "work", INFINITY),
                      kkl_real_field(L, index, "give_up", INFINITY)},
        .effort = {(int64_t)kkl_real_field(L, index, "steps", 0),
                   kkl_real_field(L, index, "deadline", INFINITY)}};
    kkl_field(L, index, "caution");
    options.caution = kkl_word(L, -1, cautions, "the caution");
    lua_pop(L, 1);
    read_disowned(L, index, &options);
    read_habits(L, index, &options);
    return options;
}

/* The same views, on the understanding that each would have drawn its hidden lines. */
static const kk_views *taken_as_complete(kk_pool *pool, const kk_views *views) {
    kk_views *copy = KK_COPY(pool, kk_views, views, 1);
    copy->drawn.at = KK_COPY(pool, kk_view, views->drawn.at, views->drawn.count);
    for (int i = 0; i < copy->drawn.count; i++)
        copy->drawn.at[i].draws_hidden = copy->view[copy->drawn.at[i].axis].draws_hidden = true;
    return copy;
}

static int count_shells(kk_pool *pool, const kk_solid *solid) {
    int *sets = kk_connected_faces(pool, &solid->brep), count = 0;
    for (int i = 0; i < solid->brep.faces.count; i++) count += sets[i] == i;
    return count;
}

/* Arguments: the views, the curved patches, the options, and the most solids to build.
 * Returns a list of solids with the fields `cost`, `work`, `proved`, `omits`, `chosen` and
 * `lacks_face`; and for the first, `habit_cost`, `pieces`, and by expectation whether it is `met`.
 */
static int run(lua_State *L, kk_context *ctx) {
    const kk_views *views = kkl_object(L, 1, &kkl_views_type, "the views");
    kk_patches curved = kkl_patches(L, 2, ctx->scratch);
    kk_search_options options = read_options(L, 3);
    int most = kkl_int(L, 4, 1, 1000, "the number of solids"), built = 0, eyes[3];
    for (int view = 0; view < 3; view++) eyes[view] = views->view[view].eye;
    if (kkl_field(L, 3, "complete")) views = taken_as_complete(ctx->scratch, views);
    if (kkl_field(L, 3, "price")) options.costs.price = ask_price;
    options.costs.data = &(pricer){L, lua_gettop(L), views};
    double start = kk_work_done(ctx);
    int64_t omissions = ctx->omissions;
    const kk_search *search = kk_search_run(ctx->scratch, views, &curved, &options);
    lua_newtable(L);
    for (int i = 0; i < search->choices.count && built < most && i < (built ? most + 2 : 12); i++) {
        kk_pool *pool = kk_scratch(ctx);
        kk_solid *solid = kk_search_solid(pool, search, i, eyes);
        if (!solid) continue;
        if (built == 0) {
            kkl_set_int(L, "pieces", count_shells(ctx->scratch, solid));
            kkl_set_bool(L, "lacks_face",
                         search->cost > 0 && kk_faults_hint_at_face(ctx->scratch, views, solid));
        }
        kkl_push_object(L, &kkl_solid_type, pool, solid);
        lua_rawseti(L, -2, ++built);
    }
    kkl_set_real(L, "cost", search->cost);
    kkl_set_bool(L, "chosen", search->choices.count > 0);
    kkl_set_real(L, "work", kk_work_done(ctx) - start);
    kkl_set_bool(L, "proved", search->proved);
    kkl_set_bool(L, "omits", ctx->omissions > omissions);
    if (search->choices.count == 0) return 1;
    kkl_set_real(L, "habit_cost", search->habit_cost);
    kkl_set_bool(L, "has_fewer_pieces",
                 search->choices.at[0].pieces <
                     search->choices.at[search->choices.count - 1].pieces);
    lua_newtable(L);
    for (int i = 0; i < options.expectations.count; i++) {
        lua_pushboolean(L, kk_search_rests_on(search, i));
        kkl_append(L);
    }
    lua_setfield(L, -2, "met");
    return 1;
}

static const char *const kinds[] = {"missing", "extra", "linetype"};

static void push_fault(lua_State *L, kk_fault_kind kind, kk_stroke on_sheet) {
    kk_work(kkl_context(L), 1000);
    lua_newtable(L);
    kkl_set_string(L, "kind", kinds[kind]);
    kkl_push_stroke(L, &on_sheet);
    lua_setfield(L, -2, "stroke");
}

/* The box of a fault in its view, and whether it is joined to other strokes. A missing line always
 * is. */
static void push_place(lua_State *L, kk_tracing *on_sheet, const kk_stroke *fault,
                       kk_fault_kind kind) {
    kk_rect rect = kk_rect_of(fault);
    lua_createtable(L, 0, 3);
    kkl_set_vec2(L, "low", rect.low);
    kkl_set_vec2(L, "high", rect.high);
    kkl_set_bool(L, "is_joined", kind == KK_MISSING || kk_is_joined(on_sheet, fault));
}

/* Arguments: the views, the solid, and the number of a drawn view. */
static int faults(lua_State *L, kk_context *ctx) {
    const kk_views *views = kkl_object(L, 1, &kkl_views_type, "the views");
    const kk_solid *solid = kkl_object(L, 2, &kkl_solid_type, "the solid");
    const kk_view *view = kkl_view(L, 3, views);
    kk_faults found = kk_faults_in(ctx->scratch, views, view, solid);
    kk_tracing on_sheet = kk_tracing_new(ctx->scratch, &view->strokes, views, solid->tolerance);
    lua_newtable(L);
    for (int kind = 0; kind < KK_COUNT(kinds); kind++) {
        for (int i = 0; i < found.of_kind[kind].count; i++) {
            push_fault(L, kind,
                       kk_view_to_sheet(ctx->scratch, views, view, &found.of_kind[kind].at[i]));
            push_place(L, &on_sheet, &found.of_kind[kind].at[i], kind);
            lua_setfield(L, -2, "_place");
            kkl_append(L);
        }
    }
    return 1;
}

/* Arguments: the views, the solid, and the number of an auxiliary view. */
static int auxiliary_faults(lua_State *L, kk_context *ctx) {
    const kk_views *views = kkl_object(L, 1, &kkl_views_type, "the views");
    const kk_solid *solid = kkl_object(L, 2, &kkl_solid_type, "the solid");
    const kk_auxiliary *view =
        &views->auxiliaries.at[kkl_int(L, 3, 1, views->auxiliaries.count, "the view") - 1];
    kk_faults found = kk_faults_in_auxiliary(ctx->scratch, views, view, solid);
    lua_newtable(L);
    for (int kind = 0; kind < KK_COUNT(kinds); kind++) {
        for (int i = 0; i < found.of_kind[kind].count; i++) {
            push_fault(L, kind,
                       kk_stroke_map(ctx->scratch, &found.of_kind[kind].at[i], view->to_sheet));
            kkl_append(L);
        }
    }
    return 1;
}

/* The same arguments as for faults, or a name for a view that is absent. Returns its right lines on
 * the sheet. */
static int expected(lua_State *L, kk_context *ctx) {
    const kk_views *views = kkl_object(L, 1, &kkl_views_type, "the views");
    const kk_solid *solid = kkl_object(L, 2, &kkl_solid_type, "the solid");
    kk_view view = *kkl_view(L, 3, views);
    view.draws_hidden |= !view.present;
    kk_strokes lines = kk_expected_lines(ctx->scratch, views, &view, solid);
    kkl_push_strokes(L, views, &view, &lines);
    return 1;
}

/* Pushes a list of the solid, with the field `pieces`; or of none. */
static void push_guess(lua_State *L, kk_pool *pool, kk_solid *solid) {
    lua_newtable(L);
    if (!solid) return;
    kkl_set_int(L, "pieces", count_shells(pool->ctx->scratch, solid));
    kkl_push_object(L, &kkl_solid_type, pool, solid);
    kkl_append(L);
}

/* Arguments: the views, the curved patches and the tolerance. */
static int direct(lua_State *L, kk_context *ctx) {
    const kk_views *views = kkl_object(L, 1, &kkl_views_type, "the views");
    kk_patches curved = kkl_patches(L, 2, ctx->scratch);
    kk_pool *pool = kk_scratch(ctx);
    push_guess(L, pool, kk_read_directly(pool, views, &curved, kkl_real(L, 3, "the tolerance")));
    return 1;
}

/* Arguments: the views, the curved patches and the options. The list also has `habit_cost`,
 * `has_rival`, `shows_depths` and `met`. */
static int terraces(lua_State *L, kk_context *ctx) {
    const kk_views *views = kkl_object(L, 1, &kkl_views_type, "the views");
    kk_patches curved = kkl_patches(L, 2, ctx->scratch);
    kk_search_options options = read_options(L, 3);
    kk_pool *pool = kk_scratch(ctx);
    kk_terraces found = kk_read_terraces(pool, views, &curved, &options);
    push_guess(L, pool, found.solid);
    kkl_set_real(L, "habit_cost", found.habit_cost);
    kkl_set_bool(L, "has_rival", found.has_rival);
    kkl_set_bool(L, "shows_depths", found.shows_depths);
    lua_newtable(L);
    for (int i = 0; i < options.expectations.count; i++) {
        lua_pushboolean(L, found.is_met[i]);
        kkl_append(L);
    }
    lua_setfield(L, -2, "met");
    return 1;
}

/* Returns about how many voxels a search would have, and the width of the thinnest. */
static int grid(lua_State *L, kk_context *ctx) {
    kk_grid_size size =
        kk_size_of_grid(ctx->scratch, kkl_object(L, 1, &kkl_views_type, "the views"));
    lua_pushnumber(L, size.voxels);
    lua_pushnumber(L, size.thinnest);
    return 2;
}

/* Arguments: the solid, and the strokes of a pictorial. */
static int pictorial_misfit(lua_State *L, kk_context *ctx) {
    const kk_brep *brep = kkl_solid_brep(L, 1);
    kk_strokes picture = {0};
    for (int i = 1, count = kkl_list(L, 2, "the strokes"); i <= count; i++) {
        lua_rawgeti(L, 2, i);
        KK_PUSH(ctx->scratch, picture, kkl_stroke(L, lua_gettop(L), ctx->scratch, "a stroke"));
        lua_pop(L, 1);
    }
    lua_pushnumber(L, kk_pictorial_misfit(ctx, &picture, brep));
    return 1;
}

void kkl_open_search(lua_State *L) {
    static const kkl_function functions[] = {{"run", run},
                                             {"direct", direct},
                                             {"terraces", terraces},
                                             {"grid", grid},
                                             {"faults", faults},
                                             {"auxiliary_faults", auxiliary_faults},
                                             {"expected", expected},
                                             {"pictorial_misfit", pictorial_misfit},
                                             {NULL, NULL}};
    kkl_register(L, functions);
}
