/* core.sketch: reading and checking a sketch's description. */
#include "base/number.h"
#include "lua/sketch.h"

#include <string.h>

enum { POINTS = 1, LINES, CIRCLES, ARCS, CONSTRAINTS, TOLERANCE }; /* arguments */

/* Products of a few such numbers stay within the range of floats. */
static const double LARGEST = 1e60;

void kkl_read_sketch_value(lua_State *L, kk_sketch_constraint *c, int number) {
    static const char *const sides[] = {"outside", "inside", NULL};
    kk_context *ctx = kkl_context(L);
    const kk_sketch_form *form = kk_sketch_forms + c->kind;
    kk_vec2 value = {0, 0};
    if (form->value == KK_VALUE_PLACE) {
        value = kkl_vec2(L, -1, "the position of constraint %d", number);
    } else if (form->value == KK_VALUE_SIDE) {
        value.x = kkl_word(L, -1, sides, "the side of constraint %d", number);
    } else {
        value.x = kkl_real(L, -1, "the value of constraint %d", number);
    }
    if (fabs(value.x) > LARGEST || fabs(value.y) > LARGEST)
        kk_misuse(ctx, "the value of constraint %d must be at most %s in size", number,
                  kk_real(LARGEST).text);
    if (form->value == KK_VALUE_SIZE && value.x <= 0)
        kk_misuse(ctx, "the %s of constraint %d must be above zero, not %s", form->name, number,
                  kk_real(value.x).text);
    if (form->value == KK_VALUE_SIZE && value.x < 1 / LARGEST)
        kk_misuse(ctx, "the %s of constraint %d must be at least %s", form->name, number,
                  kk_real(1 / LARGEST).text);
    if (c->kind == KK_SKETCH_SWEEP && remainder(value.x, 2 * KK_PI) == 0)
        kk_misuse(ctx, "the sweep of constraint %d leaves its arc no length", number);
    c->values[0] = value.x;
    c->values[1] = value.y;
}

static int read_curve_item(lua_State *L, const kkl_sketch *owner, char letter, int place,
                           int number) {
    kk_label name = kkl_label(L, -1, "item %d of constraint %d", place, number);
    int curve = kk_labels_find(&owner->names, name);
    const char *fault = NULL;
    if (curve < 0) {
        fault = "names the unknown curve";
    } else if (letter == 'k' && owner->sketch.curves[curve].centre < 0) {
        fault = "needs a circle or an arc, not the line";
    } else if (letter == 'a' && owner->sketch.curves[curve].centre < 0) {
        fault = "needs an arc, not the line";
    } else if (letter == 'a' && owner->sketch.curves[curve].from < 0) {
        fault = "needs an arc, not the circle";
    }
    if (fault)
        kk_misuse(kkl_context(L), "constraint %d %s %s", number, fault, kk_label_quote(name).text);
    return curve;
}

/* Points in a list are found by their place, which spares a large sketch a miss of the cache. */
static int find_point(const kk_labels *labels, kk_label label) {
    bool is_listed = !label.text && label.number >= 1 && label.number <= labels->count &&
                     !labels->at[label.number - 1].text &&
                     labels->at[label.number - 1].number == label.number;
    return is_listed ? (int)label.number - 1 : kk_labels_find(labels, label);
}

static void read_items(lua_State *L, const kkl_sketch *owner, kk_sketch_constraint *c, int number) {
    const char *items = kk_sketch_forms[c->kind].items;
    for (int k = 0; items[k]; lua_pop(L, 1), k++) {
        lua_rawgeti(L, -1, k + 2);
        if (!kk_item_is_point(items[k])) {
            c->items[k] = read_curve_item(L, owner, items[k], k + 1, number);
            continue;
        }
        kk_label label = kkl_label(L, -1, "point %d of constraint %d", k + 1, number);
        c->items[k] = find_point(&owner->labels, label);
        if (c->items[k] < 0)
            kk_misuse(kkl_context(L), "constraint %d names the unknown point %s", number,
                      kk_label_quote(label).text);
        if (items[k] == 's' && c->items[k] == c->items[k - 1])
            kk_misuse(kkl_context(L), "constraint %d has a segment from %s to itself", number,
                      kk_label_quote(label).text);
    }
}

static kk_sketch_kind read_kind(lua_State *L, int number) {
    size_t length = 0;
    const char *name = lua_type(L, -1) == LUA_TSTRING ? lua_tolstring(L, -1, &length) : "";
    const char *names[KK_SKETCH_KIND_COUNT + 1];
    for (int kind = 0; kind < KK_SKETCH_KIND_COUNT; kind++) {
        names[kind] = kk_sketch_forms[kind].name;
        if (names[kind][0] == name[0] && strcmp(names[kind], name) == 0 && strlen(name) == length)
            return kind;
    }
    names[KK_SKETCH_KIND_COUNT] = NULL;
    return kkl_word(L, -1, names, "the kind of constraint %d", number);
}

kk_sketch_constraint kkl_read_sketch_constraint(lua_State *L, const kkl_sketch *owner, int number) {
    int length = kkl_list(L, -1, "constraint %d", number);
    lua_rawgeti(L, -1, 1);
    kk_sketch_constraint c = {.kind = read_kind(L, number)};
    const kk_sketch_form *form = kk_sketch_forms + c.kind;
    lua_pop(L, 1);
    bool fixed_as_drawn = c.kind == KK_SKETCH_FIXED && length == 2;
    if (length != 1 + (int)strlen(form->items) + (form->value != KK_VALUE_NONE) && !fixed_as_drawn)
        kk_misuse(kkl_context(L), "constraint %d must have the form {\"%s\", %s}", number,
                  form->name, form->usage);
    read_items(L, owner, &c, number);
    if (fixed_as_drawn) {
        c.values[0] = owner->sketch.pose[c.items[0]].x;
        c.values[1] = owner->sketch.pose[c.items[0]].y;
    } else if (form->value != KK_VALUE_NONE) {
        lua_rawgeti(L, -1, length);
        kkl_read_sketch_value(L, &c, number);
        lua_pop(L, 1);
    }
    return c;
}

static kk_vec2 in_range(lua_State *L, kk_vec2 v, const char *what) {
    if (fabs(v.x) > LARGEST || fabs(v.y) > LARGEST)
        kk_misuse(kkl_context(L), "%s must be at most %s in size", what, kk_real(LARGEST).text);
    return v;
}

kk_vec2 kkl_read_sketch_goal(lua_State *L, int index) {
    return in_range(L, kkl_vec2(L, index, "the goal"), "the goal");
}

/* Quoting each label for a message would cost more than all the rest, so that is left to the
 * second, checked reading of a bad point. */
static kk_vec2 read_point(lua_State *L, kk_label label) {
    double at[2] = {NAN, NAN};
    for (int i = 0; i < 2 && lua_istable(L, -1) && lua_rawlen(L, -1) == 2; i++) {
        lua_rawgeti(L, -1, i + 1);
        if (lua_type(L, -1) == LUA_TNUMBER) at[i] = lua_tonumber(L, -1);
        lua_pop(L, 1);
    }
    if (fabs(at[0]) <= LARGEST && fabs(at[1]) <= LARGEST) return kk_v2(at[0], at[1]);
    kk_label_text name = kk_label_quote(label);
    return in_range(L, kkl_vec2(L, -1, "the point %s", name.text), name.text);
}

typedef struct {
    int argument;
    const char *noun, *table, *usage;
    const char *fields[4];
} curve_form;

static const curve_form CURVE_FORMS[] = {
    {CIRCLES, "circle", "the circles", "{centre = point, radius = length}", {"centre", "radius"}},
    {ARCS,
     "arc",
     "the arcs",
     "{centre = point, from = point, to = point}",
     {"centre", "from", "to"}},
    {LINES, "line", "the lines", "{from = point, to = point}", {"from", "to"}},
};

/* A curve being read, whose table is on top of the stack. */
typedef struct {
    lua_State *L;
    kkl_sketch *owner;
    const curve_form *form;
    kk_label name;
} curve_reader;

static _Noreturn void refuse_curve(const curve_reader *r, const char *fault, const char *detail) {
    kk_misuse(kkl_context(r->L), "the %s %s %s%s", r->form->noun, kk_label_quote(r->name).text,
              fault, detail);
}

/* A field may also stand in its place in a list. */
static void push_field(const curve_reader *r, int place) {
    if (lua_istable(r->L, -1)) {
        if (kkl_field(r->L, -1, r->form->fields[place])) return;
        lua_pop(r->L, 1);
        lua_rawgeti(r->L, -1, place + 1);
        if (lua_type(r->L, -1) != LUA_TNIL) return;
    }
    refuse_curve(r, "must have the form ", r->form->usage);
}

static int read_curve_point(const curve_reader *r, int place) {
    push_field(r, place);
    bool is_text = lua_type(r->L, -1) == LUA_TSTRING;
    kk_label label = kkl_label(r->L, -1, "'%s' of the %s %s", r->form->fields[place], r->form->noun,
                               is_text ? "" : kk_label_quote(r->name).text);
    int point = kk_labels_find(&r->owner->labels, label);
    if (point < 0) refuse_curve(r, "names the unknown point ", kk_label_quote(label).text);
    lua_pop(r->L, 1);
    return point;
}

static double read_radius(const curve_reader *r) {
    push_field(r, 1);
    double radius = lua_type(r->L, -1) == LUA_TNUMBER ? lua_tonumber(r->L, -1) : NAN;
    if (isnan(radius))
        kkl_real(r->L, -1, "the radius of the circle %s", kk_label_quote(r->name).text);
    if (radius <= 0) refuse_curve(r, "must have a radius above zero, not ", kk_real(radius).text);
    if (radius > LARGEST || radius < 1 / LARGEST)
        refuse_curve(r, "must have a radius from 1e-60 to 1e60, not ", kk_real(radius).text);
    lua_pop(r->L, 1);
    return radius;
}

static void read_curve(const curve_reader *r) {
    kk_sketch *sketch = &r->owner->sketch;
    kk_sketch_curve curve = {-1, -1, -1};
    bool is_round = r->form->argument != LINES;
    if (is_round) curve.centre = read_curve_point(r, 0);
    if (r->form->argument != CIRCLES) {
        curve.from = read_curve_point(r, is_round);
        curve.to = read_curve_point(r, is_round + 1);
        if (curve.from == curve.to) refuse_curve(r, "has no length: ", "its ends are one point");
    }
    const kk_vec2 *at = sketch->pose;
    double radius = r->form->argument == CIRCLES ? read_radius(r) : 0;
    if (r->form->argument == ARCS) {
        radius = kk_distance2(at[curve.centre], at[curve.from]);
        if (radius == 0 || kk_distance2(at[curve.centre], at[curve.to]) == 0)
            refuse_curve(r, "must have a radius above zero, ", "but an end is at its centre");
        if (kk_distance2(at[curve.from], at[curve.to]) == 0)
            refuse_curve(r, "has no length: ", "its ends are in one place");
    }
    if (is_round) sketch->pose[sketch->point_count + sketch->round_count++] = kk_v2(radius, 0);
    sketch->curves[sketch->curve_count++] = curve;
}

static void read_curves(lua_State *L, kkl_sketch *owner, const curve_form *form,
                        const kk_labels *names) {
    for (int i = 0; i < names->count; i++) {
        curve_reader r = {L, owner, form, names->at[i]};
        if (kk_labels_intern(owner->pool, &owner->names, r.name) < owner->sketch.curve_count)
            refuse_curve(&r, "has the name of another curve", "");
        kkl_push_label(L, r.name);
        lua_rawget(L, form->argument);
        read_curve(&r);
        lua_pop(L, 1);
        kk_work(owner->pool->ctx, 100);
    }
}

static void read_drawing(lua_State *L, kk_context *ctx, kkl_sketch *owner) {
    kk_sketch *sketch = &owner->sketch;
    kk_labels names[KK_COUNT(CURVE_FORMS)] = {0};
    owner->labels = kkl_sorted_keys(L, POINTS, owner->pool, "the points");
    int count = sketch->point_count = owner->labels.count;
    double curves = 0;
    for (int f = 0; f < KK_COUNT(CURVE_FORMS); f++) {
        if (lua_isnil(L, CURVE_FORMS[f].argument)) continue;
        names[f] = kkl_sorted_keys(L, CURVE_FORMS[f].argument, ctx->scratch, CURVE_FORMS[f].table);
        curves += names[f].count;
    }
    kk_check_limit(ctx, KK_LIMIT_VERTICES, count, "points");
    kk_check_limit(ctx, KK_LIMIT_EDGES, curves, "curves");
    sketch->is_bare = curves == 0;
    sketch->curves = KK_NEW(owner->pool, kk_sketch_curve, curves);
    sketch->pose = KK_NEW(owner->pool, kk_vec2, (size_t)count + names[0].count + names[1].count);
    for (int p = 0; p < count; p++) {
        kkl_push_label(L, owner->labels.at[p]);
        lua_rawget(L, POINTS);
        sketch->pose[p] = read_point(L, owner->labels.at[p]);
        lua_pop(L, 1);
        kk_work(ctx, 100);
    }
    for (int f = 0; f < KK_COUNT(CURVE_FORMS); f++)
        read_curves(L, owner, CURVE_FORMS + f, names + f);
    sketch->earlier = KK_COPY(owner->pool, kk_vec2, sketch->pose, kk_pose_size(sketch));
    sketch->rest = KK_COPY(owner->pool, kk_vec2, sketch->pose, kk_pose_size(sketch));
}

int kkl_new_sketch(lua_State *L, kk_context *ctx) {
    kk_pool *pool = kk_scratch(ctx);
    kkl_sketch *owner = KK_NEW(pool, kkl_sketch, 1);
    kk_sketch *sketch = &owner->sketch;
    owner->pool = pool;
    sketch->constraint_count = kkl_list(L, CONSTRAINTS, "the constraints");
    sketch->tolerance = kkl_real(L, TOLERANCE, "the tolerance");
    kk_check_limit(ctx, KK_LIMIT_EDGES, sketch->constraint_count, "constraints");
    read_drawing(L, ctx, owner);
    sketch->constraints = KK_NEW(pool, kk_sketch_constraint, sketch->constraint_count);
    for (int i = 0; i < sketch->constraint_count; i++) {
        lua_rawgeti(L, CONSTRAINTS, i + 1);
        sketch->constraints[i] = kkl_read_sketch_constraint(L, owner, i + 1);
        lua_pop(L, 1);
        kk_work(ctx, 100);
    }
    kkl_push_object(L, &kkl_sketch_type, pool, owner);
    return 1;
}
