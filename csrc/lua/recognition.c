/* core.recognition: runs trials of templates on views, with a Lua function as the judge. */
#include "primitives/recognition.h"

#include "lua/drawing.h"
#include "lua/module.h"
#include "lua/recognition_template.h"
#include "lua/surface.h"
#include "lua/value.h"
#include "primitives/chains.h"

enum { VIEWS = 1, TEMPLATES, TRIALS, JUDGE, KNOWN };

typedef struct {
    lua_State *L;
    kk_pool *pool;
    const kk_views *views;
} session;

static void push_clue(const session *s, kk_clue clue) {
    lua_State *L = s->L;
    kk_stroke stroke = kk_stroke_map(s->pool, &clue.stroke,
                                     clue.auxiliary ? clue.auxiliary->to_sheet
                                                    : s->views->view[clue.view].to_sheet);
    kk_work(s->pool->ctx, 1000);
    lua_createtable(L, 0, 5);
    kkl_set_string(L, "name", clue.name);
    kkl_set_string(L, "view", clue.auxiliary ? "auxiliary" : kkl_view_names[clue.view]);
    kkl_set_bool(L, "found", clue.found);
    kkl_push_stroke(L, &stroke);
    lua_setfield(L, -2, "stroke");
}

static void push_evidence(const session *s, const kk_exhibit *item) {
    kk_clue clue = {item->feature->name, item->view, item->stroke, item->found, NULL};
    kk_vec2 corners[3] = {clue.stroke.from, item->middle, clue.stroke.to};
    if (item->feature->figure == KK_AS_CURVE)
        clue.stroke = kk_stroke_curve(s->pool, corners, 3, KK_VISIBLE);
    push_clue(s, clue);
    kkl_set_real(s->L, "points", item->points);
}

static void set_patches(lua_State *L, const kk_patch *patches, int count) {
    lua_createtable(L, count, 0);
    for (int i = 0; i < count; i++) {
        kkl_push_patch(L, &patches[i]);
        lua_rawseti(L, -2, i + 1);
    }
    lua_setfield(L, -2, "surfaces");
}

static void set_evidence(const session *s, const kk_candidate *candidate) {
    int count = 0;
    lua_createtable(s->L, candidate->template->features.count, 0);
    for (int i = 0; i < candidate->template->features.count; i++) {
        const kk_exhibit *item = &candidate->evidence[i];
        if (!s->views->view[item->view].present || (item->feature->guide && item->points == 0))
            continue;
        push_evidence(s, item);
        lua_rawseti(s->L, -2, ++count);
    }
    lua_setfield(s->L, -2, "evidence");
}

static void set_surfaces(lua_State *L, const kk_candidate *candidate) {
    int count = candidate->template->surfaces.count;
    set_patches(L, candidate->patches, count);
    if (count == 1) return;
    lua_newtable(L);
    for (int i = 0; i < count; i++) {
        const kk_surface *surface = &candidate->patches[i].surface;
        if (surface->kind == KK_CYLINDER)
            kkl_set_real(L, kkl_axis_names[kk_axis_of(surface->axis)], candidate->lengths[i]);
    }
    lua_setfield(L, -2, "lengths");
}

static void push_candidate(const session *s, const kk_candidate *candidate) {
    lua_State *L = s->L;
    int axis = candidate->axis;
    lua_createtable(L, 0, 16);
    kkl_set_string(L, "kind", candidate->template->kind);
    kkl_set_real(L, "possibility", candidate->possibility);
    kkl_set_real(L, "full", candidate->full);
    kkl_set_string(L, "axis", kkl_axis_names[axis]);
    kkl_set_vec3(L, "centre", candidate->centre);
    kkl_set_real(L, "radius", candidate->radius);
    kkl_set_real(L, "length", candidate->box.high.at[axis] - candidate->box.low.at[axis]);
    kkl_set_bool(L, "inferred", candidate->inferred);
    set_evidence(s, candidate);
    set_surfaces(L, candidate);
}

static kk_verdict ask_judge(const kk_candidate *candidate, void *data) {
    static const char *const verdicts[] = {"rejected", "accepted", "overruled", NULL};
    const session *s = data;
    lua_pushvalue(s->L, JUDGE);
    push_candidate(s, candidate);
    lua_pushinteger(s->L, candidate->template->number + 1);
    lua_call(s->L, 2, 1);
    int verdict = kkl_word(s->L, -1, verdicts, "the verdict");
    lua_pop(s->L, 1);
    return verdict;
}

/* A trial is { first template, last template, bits of the axes }. */
static bool run_trial(lua_State *L, kk_recognition *recognition, const kk_template *templates,
                      int count) {
    for (int i = 1; i <= 3; i++) lua_rawgeti(L, -i, i);
    int first = kkl_int(L, -3, 1, count, "the first template");
    int last = kkl_int(L, -2, first, count, "the last template");
    int axes = kkl_int(L, -1, 1, 7, "the axes");
    lua_pop(L, 3);
    return kk_recognition_try(recognition, templates + first - 1, last - first + 1, (unsigned)axes);
}

/* (views, templates, trials, judge, the surfaces accepted so far) */
static int recognise(lua_State *L, kk_context *ctx) {
    session s = {L, ctx->scratch, kkl_object(L, VIEWS, &kkl_views_type, "the views")};
    int count = kkl_list(L, TEMPLATES, "the templates");
    int trial_count = kkl_list(L, TRIALS, "the trials");
    kk_template *templates = KK_NEW(s.pool, kk_template, count);
    for (int i = 0; i < count; i++) {
        lua_rawgeti(L, TEMPLATES, i + 1);
        templates[i] = kkl_template(L, -1, s.pool);
        templates[i].number = i;
        lua_pop(L, 1);
    }
    kk_patches known = kkl_patches(L, KNOWN, s.pool);
    kk_views views = *s.views;
    if (kk_has_free_stroke(s.views)) {
        kk_seeker seeker = kk_seeker_new(s.pool, s.views, &known);
        views = kk_without_false_arcs(&seeker);
    }
    kk_recognition *recognition = kk_recognition_new(s.pool, &views, (kk_judge){ask_judge, &s});
    bool is_complete = true;
    for (int i = 0; i < trial_count; i++) {
        kk_progress(ctx, "recognition", (double)i / trial_count);
        lua_rawgeti(L, TRIALS, i + 1);
        kkl_list(L, -1, "a trial");
        is_complete &= run_trial(L, recognition, templates, count);
        lua_pop(L, 1);
    }
    lua_pushboolean(L, is_complete);
    return 1;
}

static void push_finding(const session *s, const kk_finding *finding) {
    lua_State *L = s->L;
    lua_createtable(L, 0, 16);
    kkl_set_string(L, "kind", finding->kind);
    kkl_set_vec3(L, "centre", finding->centre);
    kkl_set_real(L, "radius", finding->radius);
    kkl_set_real(L, "length", finding->length);
    set_patches(L, finding->patches.at, finding->patches.count);
    lua_createtable(L, finding->clues.count, 0);
    for (int i = 0; i < finding->clues.count; i++) {
        push_clue(s, finding->clues.at[i]);
        lua_rawseti(L, -2, i + 1);
    }
    lua_setfield(L, -2, "evidence");
}

/* (views, what to look for, the surfaces accepted so far). Returns candidates with no points. */
static int find(lua_State *L, kk_context *ctx) {
    static const char *const names[] = {"inclined", "revolutions", "inclined extrusions",
                                        "mirrored", "extrusions",  NULL};
    static void (*const finders[])(kk_seeker *) = {kk_find_inclined, kk_find_revolutions,
                                                   kk_find_inclined_extrusions, kk_find_mirrored,
                                                   kk_find_extrusions};
    session s = {L, ctx->scratch, kkl_object(L, VIEWS, &kkl_views_type, "the views")};
    int which = kkl_word(L, 2, names, "what to find");
    lua_newtable(L);
    if (!kk_has_free_stroke(s.views) && s.views->auxiliaries.count == 0) return 1;
    kk_patches known = kkl_patches(L, 3, s.pool);
    kk_seeker seeker = kk_seeker_new(s.pool, s.views, &known);
    kk_progress(ctx, "recognition", -1);
    finders[which](&seeker);
    for (int i = 0; i < seeker.found.count; i++) {
        push_finding(&s, &seeker.found.at[i]);
        lua_rawseti(L, -2, i + 1);
    }
    return 1;
}

void kkl_open_recognition(lua_State *L) {
    static const kkl_function functions[] = {
        {"recognise", recognise}, {"find", find}, {NULL, NULL}};
    kkl_register(L, functions);
}
