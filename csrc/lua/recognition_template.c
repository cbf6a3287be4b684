#include "lua/recognition_template.h"

#include "lua/value.h"

#include <string.h>

#define OF_TEMPLATE " of the template '%s'"

/* Each reader takes the table on top of the stack, and leaves the stack as it was. */

static const char *const axis_names[] = {"u", "v", "w", NULL};

static kk_pool *pool_of(const kk_template *template) { return template->formulas.pool; }

static bool flag_field(lua_State *L, const char *name) {
    kkl_field(L, -1, name);
    bool flag = lua_toboolean(L, -1);
    lua_pop(L, 1);
    return flag;
}

/* A negative `fallback` makes the field necessary. */
static int word_field(lua_State *L, const kk_template *template, const char *name,
                      const char *const *words, int fallback) {
    if (kkl_field(L, -1, name) || fallback < 0)
        fallback = kkl_word(L, -1, words, "'%s'" OF_TEMPLATE, name, template->kind);
    lua_pop(L, 1);
    return fallback;
}

static int count_field(lua_State *L, const kk_template *template, const char *name, int most) {
    int count = 0;
    if (kkl_field(L, -1, name))
        count = kkl_int(L, -1, 0, most, "'%s'" OF_TEMPLATE, name, template->kind);
    lua_pop(L, 1);
    return count;
}

static const char *copied_field(lua_State *L, kk_pool *pool, const char *name, const char *what) {
    kkl_field(L, -1, name);
    const char *text = kkl_string(L, -1, NULL, "the '%s' of %s", name, what);
    text = kk_copy_text(pool, text, strlen(text));
    lua_pop(L, 1);
    return text;
}

/* Pops the formula. */
static int pop_formula(lua_State *L, kk_template *template, const char *name) {
    kk_formulas *all = &template->formulas;
    int formula =
        lua_type(L, -1) == LUA_TNUMBER
            ? kk_formula_number(all, kkl_real(L, -1, "'%s'" OF_TEMPLATE, name, template->kind))
            : kk_formula_read(all, kkl_string(L, -1, NULL, "a formula in '%s'" OF_TEMPLATE, name,
                                              template->kind));
    lua_pop(L, 1);
    return formula;
}

static int formula_field(lua_State *L, kk_template *template, const char *name) {
    kkl_field(L, -1, name);
    return pop_formula(L, template, name);
}

static void formulas_field(lua_State *L, kk_template *template, const char *name, int *formulas,
                           int count) {
    kkl_field(L, -1, name);
    if (kkl_list(L, -1, "'%s'" OF_TEMPLATE, name, template->kind) != count)
        kk_misuse(kkl_context(L), "'%s'" OF_TEMPLATE " must hold %d formulas", name, template->kind,
                  count);
    for (int i = 0; i < count; i++) {
        lua_rawgeti(L, -1, i + 1);
        formulas[i] = pop_formula(L, template, name);
    }
    lua_pop(L, 1);
}

static void read_items(lua_State *L, kk_template *template, const char *name, int least, int most,
                       void (*read)(lua_State *, kk_template *)) {
    bool given = kkl_field(L, -1, name);
    int count = given ? kkl_list(L, -1, "'%s'" OF_TEMPLATE, name, template->kind) : 0;
    if (count < least || count > most)
        kk_misuse(kkl_context(L), "'%s'" OF_TEMPLATE " must hold from %d to %d items", name,
                  template->kind, least, most);
    for (int i = 1; i <= count; i++) {
        lua_rawgeti(L, -1, i);
        read(L, template);
        lua_pop(L, 1);
    }
    lua_pop(L, 1);
}

static void read_definitions(lua_State *L, kk_template *template) {
    if (kkl_field(L, -1, "let")) {
        kkl_list(L, -1, "'let'" OF_TEMPLATE, template->kind);
        for (lua_pushnil(L); lua_next(L, -2); lua_pop(L, 1)) {
            const char *name =
                kkl_string(L, -2, NULL, "a name in 'let'" OF_TEMPLATE, template->kind);
            kk_formula_define(&template->formulas, name,
                              kkl_string(L, -1, NULL, "'%s'" OF_TEMPLATE, name, template->kind));
        }
    }
    lua_pop(L, 1);
}

static void read_feature(lua_State *L, kk_template *template) {
    static const char *const figures[] = {"line", "circle", "arc", "curve"};
    static const char *const views[] = {"vw", "uw", "uv", NULL};
    static const char *const matches[] = {"all", "part", "exact", NULL};
    kk_feature feature = {.name =
                              copied_field(L, pool_of(template), "name", "a template's stroke")};
    int figure = 0;
    while (figure < KK_COUNT(figures) && !flag_field(L, figures[figure])) figure++;
    if (figure == KK_COUNT(figures))
        kk_misuse(kkl_context(L),
                  "the stroke '%s'" OF_TEMPLATE " needs a line, circle, arc or curve", feature.name,
                  template->kind);
    feature.figure = figure;
    formulas_field(L, template, figures[figure], feature.slot, kk_figure_slots(figure));
    feature.view = word_field(L, template, "view", views, -1);
    feature.match = word_field(L, template, "match", matches, KK_MATCH_ALL);
    feature.points = kkl_real_field(L, -1, "points", 0);
    if (feature.points < 0 || feature.points > 1e9)
        kk_misuse(kkl_context(L), "the points of '%s'" OF_TEMPLATE " must be from 0 to 1e9",
                  feature.name, template->kind);
    feature.required = flag_field(L, "required");
    feature.shared = flag_field(L, "shared");
    feature.guide = flag_field(L, "guide");
    feature.loose = flag_field(L, "loose");
    KK_PUSH(pool_of(template), template->features, feature);
}

/* The features with the name on top of the stack. */
static uint32_t features_named(lua_State *L, const kk_template *template) {
    const char *name = kkl_string(L, -1, NULL, "a name in a seed" OF_TEMPLATE, template->kind);
    uint32_t features = 0;
    for (int i = 0; i < template->features.count; i++) {
        const kk_feature *feature = &template->features.at[i];
        if (feature->figure != KK_AS_CURVE && strcmp(feature->name, name) == 0) features |= 1U << i;
    }
    if (!features)
        kk_misuse(kkl_context(L),
                  "a seed" OF_TEMPLATE " names '%s', which is no line, circle or arc of it",
                  template->kind, name);
    return features;
}

static uint32_t read_step(lua_State *L, const kk_template *template) {
    if (!lua_istable(L, -1)) return features_named(L, template);
    uint32_t features = 0;
    for (int i = kkl_list(L, -1, "a step"); i >= 1; i--) {
        lua_rawgeti(L, -1, i);
        features |= features_named(L, template);
        lua_pop(L, 1);
    }
    return features;
}

static void read_seed(lua_State *L, kk_template *template) {
    kk_seed seed = {.step_count = kkl_list(L, -1, "a seed" OF_TEMPLATE, template->kind)};
    if (seed.step_count < 1 || seed.step_count > KK_MAX_SEED_STEPS)
        kk_misuse(kkl_context(L), "a seed" OF_TEMPLATE " must have from 1 to %d steps",
                  template->kind, KK_MAX_SEED_STEPS);
    for (int i = 0; i < seed.step_count; i++) {
        lua_rawgeti(L, -1, i + 1);
        seed.step[i] = read_step(L, template);
        lua_pop(L, 1);
    }
    KK_PUSH(pool_of(template), template->seeds, seed);
}

static void read_condition(lua_State *L, kk_template *template) {
    const char *text = kkl_string(L, -1, NULL, "an item of 'where'" OF_TEMPLATE, template->kind);
    kk_condition_on condition = kk_formula_read_condition(&template->formulas, text);
    KK_PUSH(pool_of(template), template->conditions, condition);
}

static void read_surface(lua_State *L, kk_template *template) {
    static const char *const shapes[] = {"cylinder", "cone", "sphere", "torus", NULL};
    kk_surface_form form = {.kind = KK_CYLINDER + word_field(L, template, "shape", shapes, -1)};
    form.axis = word_field(L, template, "axis", axis_names, KK_W);
    formulas_field(L, template, "origin", form.origin, 3);
    form.radius = form.kind != KK_CONE ? formula_field(L, template, "radius") : -1;
    form.slope = form.kind == KK_CONE ? formula_field(L, template, "slope") : -1;
    form.ring = form.kind == KK_TORUS ? formula_field(L, template, "ring") : -1;
    KK_PUSH(pool_of(template), template->surfaces, form);
}

static void read_flip(lua_State *L, kk_template *template) {
    template->flip[kkl_word(L, -1, axis_names, "an item of 'flip'" OF_TEMPLATE, template->kind)] =
        true;
}

kk_template kkl_template(lua_State *L, int index, kk_pool *pool) {
    kk_template template;
    lua_pushvalue(L, index);
    kk_template_init(&template, pool, copied_field(L, pool, "kind", "a template"));
    read_definitions(L, &template);
    read_items(L, &template, "strokes", 1, KK_MAX_FEATURES, read_feature);
    read_items(L, &template, "seeds", 1, 64, read_seed);
    read_items(L, &template, "where", 0, 64, read_condition);
    read_items(L, &template, "surfaces", 1, KK_MAX_SURFACES, read_surface);
    read_items(L, &template, "flip", 0, 3, read_flip);
    formulas_field(L, &template, "centre", template.centre, 3);
    template.radius = formula_field(L, &template, "radius");
    template.swap = flag_field(L, "swap");
    template.fallback = flag_field(L, "fallback");
    template.least_views = count_field(L, &template, "views", 3);
    template.orphans = count_field(L, &template, "orphans", KK_MAX_FEATURES);
    template.reuse = kkl_real_field(L, -1, "reuse", INFINITY);
    template.certain = kkl_real_field(L, -1, "certain", 0);
    kk_template_check(&template);
    lua_pop(L, 1);
    return template;
}
