/* A greedy extension of the figure's matroid, by the dimensions that a person would try first. */
#include "sketch/advice.h"

/* A dimension is sound if this much of its row is new at the solution. */
static const double SOUND = 0.05;
/* Sound bars are sought from this many points to all others. */
enum { FUSSY_HUBS = 8 };

typedef struct {
    kk_pool *pool;
    const kk_sketch_figure *whole; /* its conditions suggest the bars */
    kk_groups touching;
    kk_matroid *generic, here;
    const kk_matroid *bound; /* if not NULL, only dimensions that it implies will do */
    int wanted;
    bool fussy;
    bool takes_shifts; /* dx and dy may join points that fall together, as the figure cannot turn */
    kk_constraint_list found;
} bracing;

static void consider(bracing *b, kk_sketch_condition condition, kk_sketch_constraint dimension) {
    if (b->found.count >= b->wanted) return;
    if (b->fussy && kk_matroid_implies(&b->here, &condition)) return;
    if (b->bound && !kk_matroid_implies(b->bound, &condition)) return;
    if (!kk_matroid_extend(b->generic, &condition)) return;
    kk_matroid_extend(&b->here, &condition);
    KK_PUSH(b->pool, b->found, dimension);
}

/* Only the user's own points can take a dimension. */
static void consider_bar(bracing *b, int from, int to) {
    int low = from < to ? from : to, high = from < to ? to : from;
    if (low < 0 || low == high || high >= b->whole->first_radius) return;
    double length = kk_distance2(b->whole->points[low], b->whole->points[high]);
    if (b->takes_shifts && length <= b->whole->precision.noise) {
        consider(b, kk_sketch_condition_on(KK_CONDITION_DX, low, high),
                 (kk_sketch_constraint){KK_SKETCH_DX, {low, high}, {0}});
        consider(b, kk_sketch_condition_on(KK_CONDITION_DY, low, high),
                 (kk_sketch_constraint){KK_SKETCH_DY, {low, high}, {0}});
        return;
    }
    consider(b, kk_sketch_condition_on(KK_CONDITION_LENGTH, low, high),
             (kk_sketch_constraint){KK_SKETCH_DISTANCE, {low, high}, {length}});
}

static void consider_between(bracing *b, const kk_sketch_condition *first,
                             const kk_sketch_condition *second) {
    for (int i = 0; i < 4; i++) {
        for (int j = 0; j < 4; j++) consider_bar(b, first->points[i], second->points[j]);
    }
}

/* Radii and the lines that the user drew, then diagonals near them, then bars to a few points. */
static void consider_all(bracing *b, int hubs) {
    const kk_sketch_figure *figure = b->whole;
    const kk_sketch_condition *conditions = figure->conditions;
    for (int k = 0; k < figure->sketch->curve_count; k++) {
        kk_sketch_curve curve = figure->sketch->curves[k];
        int radius = figure->first_radius + k;
        if (curve.centre < 0) {
            consider_bar(b, curve.from, curve.to);
        } else {
            consider(b, kk_sketch_condition_on(KK_CONDITION_RADIUS, radius, KK_NO_POINT),
                     (kk_sketch_constraint){KK_SKETCH_RADIUS, {k}, {figure->points[radius].x}});
        }
    }
    for (const kk_sketch_condition *c = conditions; c < conditions + figure->count; c++) {
        consider_bar(b, c->points[0], c->points[1]);
        consider_bar(b, c->points[2], c->points[3]);
    }
    for (int i = 0; i < figure->count; i++) consider_between(b, conditions + i, conditions + i);
    for (int p = 0; p < figure->point_count; p++) {
        const int *at = kk_group(&b->touching, p);
        for (int i = 1; i < kk_group_size(&b->touching, p); i++)
            consider_between(b, conditions + at[i - 1], conditions + at[i]);
    }
    for (int hub = 0; hub < hubs && hub < figure->first_radius; hub++) {
        for (int p = hub + 1; p < figure->first_radius && b->found.count < b->wanted; p++)
            consider_bar(b, hub, p);
    }
}

static kk_constraint_list brace(kk_pool *pool, const kk_sketch_figure *whole, kk_matroid *kept,
                                const kk_matroid *bound, int wanted) {
    kk_witness here = kk_witness_at(pool, whole, whole->points, SOUND);
    bracing b = {.pool = pool,
                 .whole = whole,
                 .touching = kk_figure_touching(pool, whole),
                 .generic = kept,
                 .here = kk_matroid_at(pool, kept->figure, here),
                 .bound = bound,
                 .wanted = wanted,
                 .fussy = true,
                 .takes_shifts =
                     !whole->sketch->is_bare && kk_trivial_motions(whole, &kept->witness) % 2 == 0};
    consider_all(&b, FUSSY_HUBS);
    b.fussy = false;
    consider_all(&b, whole->point_count);
    return b.found;
}

kk_constraint_list kk_completing_dimensions(kk_pool *pool, kk_sketch_solver *solver) {
    return brace(pool, &solver->figure, kk_sketch_matroid(solver), NULL, kk_sketch_freedom(solver));
}

bool kk_constraint_is_angle(const kk_sketch_constraint *c) {
    return kk_sketch_forms[c->kind].value == KK_VALUE_RADIANS || c->kind == KK_SKETCH_PARALLEL ||
           c->kind == KK_SKETCH_PERPENDICULAR;
}

bool kk_dimensions_for_angles(kk_pool *pool, const kk_sketch_solver *solver,
                              kk_constraint_list *dimensions) {
    const kk_sketch_figure *figure = &solver->figure;
    kk_sketch_figure kept = *figure;
    kept.conditions = KK_NEW(pool, kk_sketch_condition, figure->count);
    kept.count = 0;
    for (const kk_sketch_condition *c = figure->conditions; c < figure->conditions + figure->count;
         c++) {
        if (c->constraint == KK_NO_CONSTRAINT ||
            !kk_constraint_is_angle(figure->sketch->constraints + c->constraint))
            kept.conditions[kept.count++] = *c;
    }
    kk_matroid without = kk_matroid_generic(pool, &kept);
    int wanted = solver->rank - without.rank;
    *dimensions = brace(pool, figure, &without, kk_sketch_matroid(solver), wanted);
    return dimensions->count >= wanted;
}
