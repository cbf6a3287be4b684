#include "sketch/witness.h"

#include "base/map.h"
#include "base/sort.h"
#include "sketch/newton.h"

enum { EXACT_ATTEMPTS = 4, FLOAT_ATTEMPTS = 12 };
static const double FLOAT_TOLERANCE = 1e-8;

kk_witness kk_witness_at(kk_pool *pool, const kk_vec2 *points, int count, double tolerance) {
    kk_witness witness = {tolerance, 0, KK_NEW(pool, kk_scalar, 2 * count)};
    for (int p = 0; p < count; p++)
        witness.unit = kk_max(witness.unit, kk_distance2(points[p], points[0]));
    if (witness.unit == 0) witness.unit = 1;
    for (int p = 0; p < count; p++) {
        witness.at[2 * p].real = (points[p].x - points[0].x) / witness.unit;
        witness.at[2 * p + 1].real = (points[p].y - points[0].y) / witness.unit;
    }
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
    int p = 2 * line->nodes[0], q = 2 * line->nodes[1];
    return (kk_short_row){
        4, {{q, {kk_mod_sub(0, d.y)}}, {q + 1, {d.x}}, {p, {d.y}}, {p + 1, {kk_mod_sub(0, d.x)}}}};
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

static void add_family(kk_reducer *reducer, const kk_system *system, const int *lines, int count,
                       kk_random *random) {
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
static kk_keyed *order_families(kk_pool *pool, const kk_system *system, const kk_groups *lines,
                                kk_random *shuffle) {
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

static void solve_lines(kk_pool *pool, const kk_system *system, int attempt, kk_scalar *at) {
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

static bool find_exact(kk_pool *pool, const kk_system *system, kk_witness *witness) {
    for (int e = 0; e < system->equations.count; e++) {
        if (system->equations.at[e].kind != KK_EQUATION_LINE) return false;
    }
    *witness = (kk_witness){0, 1, KK_NEW(pool, kk_scalar, 2 * system->origin)};
    kk_random random = {1};
    bool found = false;
    for (int attempt = 0; attempt < EXACT_ATTEMPTS && !found; attempt++) {
        for (int c = 0; c < 2 * system->origin; c++)
            witness->at[c].residue = kk_mod_random(&random);
        if (system->equations.count == 0) return true;
        kk_pool *scratch = kk_scratch(pool->ctx);
        solve_lines(scratch, system, attempt, witness->at);
        found = are_distinct(scratch, witness->at, system->origin);
        kk_pool_free(scratch);
    }
    return found;
}

static bool has_short_segment(const kk_system *system, const kk_vec2 *points, double length) {
    for (int s = 1; s < system->segments.count; s++) {
        const int *ends = system->segments.at[s].ends;
        if (!(kk_distance2(points[ends[0]], points[ends[1]]) > 1e-5 * length)) return true;
    }
    return false;
}

/* Shakes the drawing, harder each time, and lets it settle on the structure. A collapsed result is
 * taken only where no attempt gives better. */
static bool find_float(kk_pool *pool, const kk_figure *figure, const kk_system *system,
                       kk_witness *witness) {
    kk_pool *scratch = kk_scratch(pool->ctx);
    const kk_vec2 *drawn = kk_system_nodes(scratch, system, figure->points);
    kk_vec2 *points = KK_NEW(scratch, kk_vec2, figure->point_count);
    kk_newton newton = kk_newton_of(scratch, system, drawn);
    kk_random random = {1};
    bool found = false, sound = false;
    for (int attempt = 0; attempt < FLOAT_ATTEMPTS && !sound; attempt++) {
        for (int i = 0; i < system->node_count; i++) {
            newton.nodes.at[i].value = i < system->origin ? kk_sub2(drawn[i], drawn[0]) : drawn[i];
        }
        kk_newton_shake(&newton, &random, 0.15 * (1 + attempt));
        if (!kk_newton_settle(&newton, 1e-12)) continue;
        for (int p = 0; p < figure->point_count; p++) points[p] = newton.nodes.at[p].value;
        if (has_short_segment(system, points, newton.length)) continue;
        sound = !kk_system_is_collapsed(pool->ctx, system, points);
        if (sound || !found)
            *witness = kk_witness_at(pool, points, figure->point_count, FLOAT_TOLERANCE);
        found = true;
    }
    kk_pool_free(scratch);
    return found;
}

static bool find(kk_pool *pool, const kk_figure *figure, const bool *held, kk_witness *witness) {
    kk_pool *scratch = kk_scratch(pool->ctx);
    kk_system system = kk_system_of(scratch, figure, held);
    bool found = find_exact(pool, &system, witness) || find_float(pool, figure, &system, witness);
    kk_pool_free(scratch);
    return found;
}

/* The structural conditions lead the list. Where they contradict each other they are admitted in
 * runs, which are halved on failure, and one that fails alone is passed over. */
kk_witness kk_witness_generic(kk_pool *pool, const kk_figure *figure) {
    bool *held = KK_NEW(pool, bool, figure->count);
    int count = 0;
    while (count < figure->count && figure->conditions[count].structural) count++;
    kk_witness witness = {0};
    kk_pool *owner = NULL;
    for (int next = 0, run = count; next < count || !owner;) {
        if (run > count - next) run = count - next;
        for (int i = 0; i < run; i++) held[next + i] = true;
        kk_pool *trial_pool = kk_pool_new(pool);
        kk_witness trial;
        if (find(trial_pool, figure, held, &trial)) {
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
