/* With c turned round, the three vectors add up to zero and play equal parts, so that each pattern
 * is written once for any order of the sides. */
#include "linkage/triangle.h"

#include "base/number.h"
#include "base/vec.h"

#define ROUNDING 2e-15

static const double SENSE[3] = {1, 1, -1};
static const char NAME[3] = {'a', 'b', 'c'};

typedef struct {
    kk_context *ctx;
    kk_vector_triangle given;
    kk_triangle_knowns known;
    double unit;      /* the longest known side; all lengths below are in this unit */
    double tolerance; /* in that unit */
    kk_vector_triangle *solutions;
    int count;
} problem;

static double size_of(const problem *p, int side) { return p->given.size[side] / p->unit; }

static kk_vec2 direction_of(const problem *p, int side) {
    double angle = p->given.angle[side];
    return kk_scale2(kk_v2(cos(angle), sin(angle)), SENSE[side]);
}

static kk_vec2 vector_of(const problem *p, int side) {
    return kk_scale2(direction_of(p, side), size_of(p, side));
}

static _Noreturn void fail_indeterminate(const problem *p, const char *reason) {
    kk_fail(p->ctx, "indeterminate", "the triangle has infinitely many solutions: %s", reason);
}

/* Fills in whatever is unknown of one side, from its vector. */
static void complete_side(const problem *p, kk_vector_triangle *solution, int side,
                          kk_vec2 vector) {
    if (!p->known.size[side]) solution->size[side] = kk_length2(vector) * p->unit;
    if (!isfinite(solution->size[side]))
        kk_fail(p->ctx, "numeric", "%c is past the range of floating point", NAME[side]);
    if (p->known.angle[side]) return;
    if (kk_length2(vector) <= ROUNDING || solution->size[side] == 0)
        fail_indeterminate(p, "a side of size zero has any angle");
    solution->angle[side] = atan2(SENSE[side] * vector.y + 0.0, SENSE[side] * vector.x);
}

static void add_solution(problem *p, int i, kk_vec2 first, int j, kk_vec2 second) {
    kk_vector_triangle *solution = &p->solutions[p->count++];
    *solution = p->given;
    complete_side(p, solution, i, first);
    complete_side(p, solution, j, second);
}

/* Pattern 1. Whatever is known of side i beforehand must agree with the other two. */
static void solve_vector(problem *p, int i) {
    int j = (i + 1) % 3, k = (i + 2) % 3;
    kk_vec2 needed = kk_scale2(kk_add2(vector_of(p, j), vector_of(p, k)), -1);
    double gap = 0;
    if (p->known.angle[i]) {
        kk_vec2 along = direction_of(p, i);
        double size = p->known.size[i] ? size_of(p, i) : kk_max(kk_dot2(needed, along), 0);
        gap = kk_distance2(needed, kk_scale2(along, size));
    } else if (p->known.size[i]) {
        gap = fabs(kk_length2(needed) - size_of(p, i));
    }
    if (gap > p->tolerance)
        kk_fail(p->ctx, "inconsistent", "the known values disagree: a + b misses c by %s",
                kk_real(gap * p->unit).text);
    add_solution(p, i, needed, j, vector_of(p, j));
}

/* Pattern 2: s u + t v = needed, by Cramer's rule. */
static void solve_sizes(problem *p, int i, int j, kk_vec2 needed) {
    kk_vec2 u = direction_of(p, i), v = direction_of(p, j);
    double sine = kk_cross2(u, v);
    if (fabs(sine) <= ROUNDING) {
        bool in_reach = kk_dot2(u, v) < 0 || kk_dot2(u, needed) >= 0;
        if (in_reach && fabs(kk_cross2(u, needed)) <= p->tolerance)
            fail_indeterminate(p, "its sides are parallel");
        return;
    }
    double s = kk_cross2(needed, v) / sine, t = kk_cross2(u, needed) / sine;
    if (s < -p->tolerance || t < -p->tolerance) return;
    add_solution(p, i, kk_scale2(u, kk_max(s, 0)), j, kk_scale2(v, kk_max(t, 0)));
}

/* Pattern 3: the ray of side i meets the circle of side j. */
static void solve_size_and_angle(problem *p, int i, int j, kk_vec2 needed) {
    kk_vec2 u = direction_of(p, i);
    double radius = size_of(p, j), away = fabs(kk_cross2(u, needed)), slack = radius - away;
    if (slack < -p->tolerance) return;
    double half_chord = slack > ROUNDING ? sqrt(slack * (radius + away)) : 0;
    for (int root = 0; root < (half_chord > 0 ? 2 : 1); root++) {
        double size = kk_dot2(u, needed) + (root ? -half_chord : half_chord);
        kk_vec2 side = kk_scale2(u, kk_max(size, 0));
        if (size >= -p->tolerance) add_solution(p, i, side, j, kk_sub2(needed, side));
    }
}

/* Pattern 4: two circles meet. Heron's product keeps its digits in a thin triangle. */
static void solve_angles(problem *p, int i, int j, kk_vec2 needed) {
    double r = size_of(p, i), s = size_of(p, j), base = size_of(p, 3 - i - j);
    double outer = r + s - base, inner = base - fabs(r - s), slack = kk_min(outer, inner);
    if (slack < -p->tolerance) return;
    if (base <= ROUNDING) fail_indeterminate(p, "it can turn about its side of size zero");
    double product = outer * inner * (r + s + base) * (base + fabs(r - s));
    double height = slack > ROUNDING ? sqrt(product) / (2 * base) : 0;
    double foot = kk_clamp((base + (r - s) * (r + s) / base) / 2, -r, r);
    kk_vec2 along = kk_scale2(needed, 1 / base);
    for (int root = 0; root < (height > 0 ? 2 : 1); root++) {
        kk_vec2 side = kk_step2(kk_scale2(along, foot), kk_perp2(along), root ? height : -height);
        add_solution(p, i, side, j, kk_sub2(needed, side));
    }
}

static int count_true(const bool flags[3]) { return flags[0] + flags[1] + flags[2]; }

/* The first side after `side` whose flag is false, or 3. */
static int next_false(const bool flags[3], int side) {
    do side++;
    while (side < 3 && flags[side]);
    return side;
}

kk_pattern kk_triangle_pattern(kk_triangle_knowns known) {
    int sizes = count_true(known.size), angles = count_true(known.angle);
    if (sizes + angles < 4) return KK_PATTERN_NONE;
    if (sizes == 1) return KK_PATTERN_SIZES;
    if (angles == 1) return KK_PATTERN_ANGLES;
    if (sizes + angles > 4 || next_false(known.size, -1) == next_false(known.angle, -1))
        return KK_PATTERN_VECTOR;
    return KK_PATTERN_SIZE_AND_ANGLE;
}

static void solve_pattern(problem *p, kk_pattern pattern) {
    const bool *sizes = p->known.size, *angles = p->known.angle;
    int i = next_false(count_true(sizes) < 3 ? sizes : angles, -1);
    if (pattern == KK_PATTERN_VECTOR) {
        solve_vector(p, i % 3);
        return;
    }
    int j = pattern == KK_PATTERN_SIZES ? next_false(sizes, i)
                                        : next_false(angles, pattern == KK_PATTERN_ANGLES ? i : -1);
    kk_vec2 needed = kk_scale2(vector_of(p, 3 - i - j), -1);
    if (pattern == KK_PATTERN_SIZES) solve_sizes(p, i, j, needed);
    if (pattern == KK_PATTERN_SIZE_AND_ANGLE) solve_size_and_angle(p, i, j, needed);
    if (pattern == KK_PATTERN_ANGLES) solve_angles(p, i, j, needed);
}

int kk_triangle_solve(kk_context *ctx, kk_vector_triangle given, kk_triangle_knowns known,
                      double tolerance, kk_vector_triangle solutions[2]) {
    problem p = {ctx, given, known, 0, kk_max(tolerance, ROUNDING), solutions, 0};
    for (int side = 0; side < 3; side++) {
        if (!known.size[side]) p.given.size[side] = 0;
        if (p.given.size[side] < 0) kk_misuse(ctx, "the size %c must not be negative", NAME[side]);
        p.unit = kk_max(p.unit, p.given.size[side]);
    }
    if (p.unit == 0) p.unit = 1;
    kk_pattern pattern = kk_triangle_pattern(known);
    if (pattern == KK_PATTERN_NONE)
        kk_fail(ctx, "underdetermined", "a triangle needs 4 of its 6 values, and has only %d",
                count_true(known.size) + count_true(known.angle));
    solve_pattern(&p, pattern);
    if (p.count == 0)
        kk_fail(ctx, "no_solution", "no triangle has these values: %s",
                pattern == KK_PATTERN_ANGLES  ? "one side is longer than the other two together"
                : pattern == KK_PATTERN_SIZES ? "sides in these directions cannot close"
                                              : "the side of unknown angle cannot reach the other");
    return p.count;
}
