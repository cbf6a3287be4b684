#include "sketch/witness.h"

#include "base/map.h"
#include "base/sort.h"
#include "sketch/whole.h"

enum { EXACT_ATTEMPTS = 4, GENTLE_ATTEMPTS = 2, FLOAT_ATTEMPTS = 12 };
static const double FLOAT_TOLERANCE = 1e-8;
/* Of a length: far above rounding, and too little to turn a segment round. */
static const double SHAKE = 0.15;
/* Of the figure's grain: a segment this short has collapsed. */
static const double SHORT = 1e-4;

kk_witness kk_witness_at(kk_pool *pool, const kk_sketch_figure *figure, const kk_vec2 *points,
                         double tolerance) {
    int count = figure->point_count;
    kk_witness witness = {tolerance, 0, KK_NEW(pool, kk_scalar, 2 * count)};
    kk_vec2 *arms = KK_NEW(pool, kk_vec2, count);
    for (int p = 0; p < count; p++) {
        arms[p] = kk_is_radius(figure, p) ? points[p] : kk_sub2(points[p], points[0]);
        witness.unit = kk_max(witness.unit, kk_length2(arms[p]));
    }
    if (witness.unit == 0) witness.unit = 1;
    for (int p = 0; p < count; p++) {
        witness.at[2 * p].real = arms[p].x / witness.unit;
        witness.at[2 * p + 1].real = arms[p].y / witness.unit;
    }
    kk_free(pool, arms);
    return witness;
}

/* Once every family has its direction, parallels, right angles and incidences are linear in the
 * points. So the directions are drawn one by one, modulo the prime, and the drawing plays no part.
 */
typedef struct {
    kk_residue x, y;
} direction;

/* The families are turned by right angles only, and a half turn makes no difference to a line. */
static direction quarter_turned(direction d, const kk_equation *line) {
    return line->turn.x == 0 ? (direction){kk_mod_sub(0, d.y), d.x} : d;
}

static kk_short_row line_row(const kk_equation *line, direction d) {
    kk_short_row row = {0};
    int ends[4] = {line->nodes[0], line->nodes[1], line->nodes[0], line->nodes[3]};
    for (int k = 0; k < (ends[3] < 0 ? 2 : 4); k++) {
        row.at[row.count++] = (kk_term){2 * ends[k], {k % 2 ? kk_mod_sub(0, d.y) : d.y}};
        row.at[row.count++] = (kk_term){2 * ends[k] + 1, {k % 2 ? d.x : kk_mod_sub(0, d.x)}};
    }
    return row;
}

/* Sets the direction of a segment in a random solution; true if all solutions agree on it. */
static bool sample_segment(kk_reducer *reducer, const kk_equation *line, kk_random *random,
                           direction *found) {
    uint64_t seed = kk_random_bits(random);
    direction other;
    kk_short_row row = line_row(line, (direction){0, KK_PRIME - 1});
    kk_reducer_test(reducer, row.at, row.count);
    found->x = kk_reducer_sample(reducer, seed), other.x = kk_reducer_sample(reducer, seed + 1);
    row = line_row(line, (direction){1, 0});
    kk_reducer_test(reducer, row.at, row.count);
    found->y = kk_reducer_sample(reducer, seed), other.y = kk_reducer_sample(reducer, seed + 1);
    return kk_mod_mul(found->x, other.y) == kk_mod_mul(found->y, other.x);
}

static void add_family(kk_reducer *reducer, const kk_sketch_system *system, const int *lines,
                       int count, kk_random *random) {
    direction d = {1, 0};
    bool settled = system->equations.at[lines[0]].nodes[2] == system->axis;
    for (int i = 0; i < count && !settled; i++) {
        const kk_equation *line = system->equations.at + lines[i];
        direction found;
        bool forced = sample_segment(reducer, line, random, &found);
        if (found.x == 0 && found.y == 0) continue; /* its ends fall together */
        d = quarter_turned(found, line);
        settled = forced;
    }
    for (int i = 0; i < count; i++) {
        const kk_equation *line = system->equations.at + lines[i];
        kk_short_row row = line_row(line, quarter_turned(d, line));
        kk_reducer_expect(reducer, row.at, row.count, -1);
        kk_reducer_add(reducer, row.at, row.count, i);
    }
}

/* The axis, then the large families: they are the likeliest to leave a later one no choice. */
static kk_keyed *order_families(kk_pool *pool, const kk_sketch_system *system,
                                const kk_groups *lines, kk_random *shuffle) {
    kk_keyed *order = KK_NEW(pool, kk_keyed, kk_group_count(lines));
    for (int f = 0; f < kk_group_count(lines); f++) {
        order[f] = (kk_keyed){shuffle ? kk_random_real(shuffle) : 0, f};
        for (int i = 0; !shuffle && i < kk_group_size(lines, f); i++)
            order[f].key -=
                kk_is_segment_line(system->equations.at + kk_group(lines, f)[i]) ? 1 : 9;
    }
    order[0].key = -INFINITY;
    kk_sort_keyed(order, kk_group_count(lines));
    return order;
}

static void solve_lines(kk_pool *pool, const kk_sketch_system *system, int attempt, kk_scalar *at) {
    kk_random random = {(uint64_t)attempt + 7};
    kk_reducer *reducer = kk_reducer_new(pool, 2 * system->origin, 0);
    int *family = KK_NEW(pool, int, system->equations.count);
    for (int e = 0; e < system->equations.count; e++) {
        kk_short_row row = line_row(system->equations.at + e, (direction){1, 1});
        kk_reducer_expect(reducer, row.at, row.count, 1);
        family[e] = system->equations.at[e].nodes[2] - system->axis;
    }
    int count = system->node_count - system->axis;
    kk_groups lines = kk_groups_by_key(pool, family, system->equations.count, count);
    const kk_keyed *order = order_families(pool, system, &lines, attempt ? &random : NULL);
    for (int i = 0; i < count; i++) {
        int size = kk_group_size(&lines, order[i].item);
        if (size) add_family(reducer, system, kk_group(&lines, order[i].item), size, &random);
    }
    kk_reducer_complete(reducer, -1, at);
}

static bool are_distinct(kk_pool *pool, const kk_scalar *at, int count) {
    kk_map seen = {0};
    for (int p = 0; p < count; p++) {
        uint64_t key = kk_mix(at[2 * p].residue) + at[2 * p + 1].residue;
        if (kk_map_get(&seen, key) >= 0) return false;
        kk_map_put(pool, &seen, key, p);
    }
    return true;
}

/* A radius that no two spokes share only scales its column, so any value will do for it. */
static kk_witness witness_of_places(kk_pool *pool, const kk_sketch_system *system,
                                    const kk_scalar *places) {
    kk_witness witness = {0, 1, KK_NEW(pool, kk_scalar, 2 * system->figure->point_count)};
    for (int p = 0; p < system->figure->point_count; p++) {
        int node = system->node_of[p];
        witness.at[2 * p] = node < 0 ? kk_scalar_one(true) : places[2 * node];
        if (node >= 0) witness.at[2 * p + 1] = places[2 * node + 1];
    }
    return witness;
}

static bool find_exact(kk_pool *pool, const kk_sketch_figure *figure, const bool *held,
                       kk_witness *witness) {
    kk_pool *scratch = kk_scratch(pool->ctx);
    kk_sketch_system system = kk_system_of(scratch, figure, held);
    bool linear = true, found = false;
    for (int e = 0; e < system.equations.count; e++)
        linear &=
            system.equations.at[e].kind == KK_EQUATION_LINE && !system.equations.at[e].absolute;
    kk_scalar *places = KK_NEW(scratch, kk_scalar, 2 * system.origin);
    kk_random random = {1};
    for (int attempt = 0; linear && attempt < EXACT_ATTEMPTS && !found; attempt++) {
        for (int c = 0; c < 2 * system.origin; c++) places[c].residue = kk_mod_random(&random);
        if (system.equations.count > 0) solve_lines(scratch, &system, attempt, places);
        found = system.equations.count == 0 || are_distinct(scratch, places, system.origin);
    }
    if (found) *witness = witness_of_places(pool, &system, places);
    kk_pool_free(scratch);
    return found;
}

static bool has_short_segment(const kk_newton *newton, const kk_sketch_system *system) {
    for (int s = 1; s < system->segments.count; s++) {
        const int *ends = system->segments.at[s].ends;
        kk_vec2 from = newton->nodes.at[ends[0]].value, to = newton->nodes.at[ends[1]].value;
        if (!(kk_distance2(from, to) >
              SHORT * kk_min(newton->length, system->figure->precision.grain) +
                  FLOAT_TOLERANCE * newton->length))
            return true;
    }
    return false;
}

/* The first attempts keep the sense of every segment, and so the kind of figure that is drawn. */
static bool shake_and_settle(kk_whole_sketch *whole, const kk_unknown *drawn, kk_random *random,
                             int attempt) {
    kk_newton *newton = &whole->newton;
    for (int i = 0; i < newton->nodes.count; i++) {
        newton->nodes.at[i] = drawn[i];
        if (!drawn[i].direction)
            newton->nodes.at[i].value = kk_sub2(drawn[i].value, drawn[0].value);
    }
    if (attempt < GENTLE_ATTEMPTS) {
        kk_newton_turn(newton);
        return kk_whole_wander(whole, random, SHAKE);
    }
    kk_newton_shake(newton, random, SHAKE * (1 + attempt - GENTLE_ATTEMPTS));
    return kk_newton_settle(newton, KK_FINE_TOLERANCE);
}

/* Shakes the drawing, harder each time, and lets it settle on the structure. A collapsed result is
 * taken only where no attempt gives better. */
static bool find_float(kk_pool *pool, const kk_sketch_figure *figure, const bool *held,
                       kk_witness *witness) {
    kk_pool *scratch = kk_scratch(pool->ctx);
    kk_whole_sketch *whole = kk_whole_of(scratch, figure, held);
    const kk_newton *newton = &whole->newton;
    const kk_unknown *drawn = KK_COPY(scratch, kk_unknown, newton->nodes.at, newton->nodes.count);
    kk_vec2 *points = KK_NEW(scratch, kk_vec2, figure->point_count);
    kk_random random = {1};
    bool found = false, sound = false;
    for (int attempt = 0; attempt < FLOAT_ATTEMPTS && !sound; attempt++) {
        if (!shake_and_settle(whole, drawn, &random, attempt) ||
            has_short_segment(newton, &whole->system))
            continue;
        kk_system_points(&whole->system, newton->nodes.at, points);
        sound = !kk_system_is_collapsed(pool->ctx, &whole->system, figure->points, points);
        if (sound || !found) *witness = kk_witness_at(pool, figure, points, FLOAT_TOLERANCE);
        found = true;
    }
    kk_pool_free(scratch);
    return found;
}

/* The structural conditions lead the list. Where they contradict each other they are admitted in
 * runs, which are halved on failure, and one that fails alone is passed over. */
kk_witness kk_witness_generic(kk_pool *pool, const kk_sketch_figure *figure) {
    bool *held = KK_NEW(pool, bool, figure->count);
    int count = 0;
    while (count < figure->count && figure->conditions[count].structural) count++;
    kk_witness witness = {0};
    kk_pool *owner = NULL;
    for (int next = 0, run = count; next < count || !owner;) {
        if (run > count - next) run = count - next;
        for (int i = 0; i < run; i++) held[next + i] = true;
        kk_pool *trial_pool = kk_pool_new(pool);
        kk_witness trial = {0};
        if (find_exact(trial_pool, figure, held, &trial) ||
            find_float(trial_pool, figure, held, &trial)) {
            kk_pool_free(owner);
            owner = trial_pool, witness = trial;
            next += run, run *= 2;
            continue;
        }
        kk_pool_free(trial_pool);
        for (int i = 0; i < run; i++) held[next + i] = false;
        if (run == 1) next++;
        run = (run + 1) / 2;
    }
    return witness;
}
