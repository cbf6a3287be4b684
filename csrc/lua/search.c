/* core.search: the solids that fit views, and the faults of views against a solid. */
#include "search/search.h"
#include "lua/drawing.h"
#include "lua/module.h"
#include "lua/solid.h"
#include "lua/surface.h"
#include "lua/value.h"
#include "search/faults.h"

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

static kk_search_options read_options(lua_State *L, int index) {
    static const char *const cautions[] = {"turned",  "trust",   "bridge", "doubt",
                                           "suspect", "imagine", NULL};
    kk_search_options options = {
        .costs = {kkl_real_field(L, index, "missing", 0), kkl_real_field(L, index, "extra", 0),
                  kkl_real_field(L, index, "stray", 0), kkl_real_field(L, index, "linetype", 0),
                  kkl_real_field(L, index, "pinch", 0)},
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
    return options;
}

/* Arguments: the views, the curved patches, the options, and the most solids to build.
 * Returns a list of solids with the fields `cost`, `work`, `proved`, `chosen` and `lacks_face`. */
static int run(lua_State *L, kk_context *ctx) {
    const kk_views *views = kkl_object(L, 1, &kkl_views_type, "the views");
    kk_patches curved = kkl_patches(L, 2, ctx->scratch);
    kk_search_options options = read_options(L, 3);
    int most = kkl_int(L, 4, 1, 1000, "the number of solids"), built = 0, eyes[3];
    for (int view = 0; view < 3; view++) eyes[view] = views->view[view].eye;
    double start = kk_work_done(ctx);
    const kk_search *search = kk_search_run(ctx->scratch, views, &curved, &options);
    lua_newtable(L);
    for (int i = 0; i < search->choices.count && built < most && i < (built ? most + 2 : 12); i++) {
        kk_pool *pool = kk_scratch(ctx);
        kk_solid *solid = kk_search_solid(pool, search, i, eyes);
        if (!solid) continue;
        if (built == 0)
            kkl_set_bool(L, "lacks_face",
                         search->cost > 0 && kk_faults_hint_at_face(ctx->scratch, views, solid));
        kkl_push_object(L, &kkl_solid_type, pool, solid);
        lua_rawseti(L, -2, ++built);
    }
    kkl_set_real(L, "cost", search->cost);
    kkl_set_bool(L, "chosen", search->choices.count > 0);
    kkl_set_real(L, "work", kk_work_done(ctx) - start);
    kkl_set_bool(L, "proved", search->proved);

    return 1;
}

static void push_faults(lua_State *L, kk_context *ctx, const kk_views *views, int view,
                        const kk_solid *solid) {
    static const char *const kinds[] = {"missing", "extra", "linetype"};
    kk_faults faults = kk_faults_in(ctx->scratch, views, view, solid);
    for (int kind = 0; kind < KK_COUNT(kinds); kind++) {
        for (int i = 0; i < faults.of_kind[kind].count; i++) {
            kk_stroke stroke = kk_stroke_map(ctx->scratch, &faults.of_kind[kind].at[i],
                                             views->view[view].to_sheet);
            lua_newtable(L);
            kkl_set_string(L, "kind", kinds[kind]);
            kkl_set_string(L, "view", kkl_view_names[view]);
            kkl_push_stroke(L, &stroke);
            lua_setfield(L, -2, "stroke");
            lua_rawseti(L, -2, (int)lua_rawlen(L, -2) + 1);
        }
    }
}

static int faults(lua_State *L, kk_context *ctx) {
    static const int order[] = {KK_FRONT, KK_TOP, KK_SIDE};
    const kk_views *views = kkl_object(L, 1, &kkl_views_type, "the views");
    const kk_solid *solid = kkl_object(L, 2, &kkl_solid_type, "the solid");
    lua_newtable(L);
    for (int i = 0; i < 3; i++) {
        int view = order[i];
        if (!views->view[view].present) continue;
        if (views->view[view].eye != solid->eyes[view])
            kk_fail(ctx, "other_side", "the %s view is seen from the other side than the solid's",
                    kkl_view_names[view]);
        push_faults(L, ctx, views, view, solid);
    }
    return 1;
}

void kkl_open_search(lua_State *L) {
    static const kkl_function functions[] = {{"run", run}, {"faults", faults}, {NULL, NULL}};
    kkl_register(L, functions);
}
