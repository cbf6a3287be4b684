#include "search/ranking.h"

#include "base/sort.h"
#include "search/lumps.h"

enum { MOST_MODELS = 200, MOST_IN_VAIN = 24, CONFLICTS = 2000 };

static int count_edges(const kk_problem *p) {
    int edges = 0;
    for (int i = 0; i < p->skeleton->bones.count; i++) {
        const kk_bone *bone = &p->skeleton->bones.at[i];
        if (!kk_sat_holds(p->gates.sat, p->edges[i])) continue;
        edges += i == 0 || bone[-1].curve != bone->curve ||
                 bone->start - bone[-1].end > 8 * p->space->tolerance ||
                 !kk_sat_holds(p->gates.sat, p->edges[i - 1]);
    }
    return edges;
}

/* A face runs along many bones, each of which listed it. */
static void drop_repeats(kk_int_list *faces) {
    int kept = 0;
    kk_sort_ints(faces->at, faces->count);
    for (int i = 0; i < faces->count; i++)
        if (kept == 0 || faces->at[i] != faces->at[kept - 1]) faces->at[kept++] = faces->at[i];
    faces->count = kept;
}

static int count_surfaces(const kk_problem *p) {
    int surfaces = 0;
    for (int i = 0; i < p->space->surfaces.count; i++) {
        const kk_int_list *faces = &p->faces[i];
        int k = 0;
        while (k < faces->count && !kk_sat_holds(p->gates.sat, faces->at[k])) k++;
        surfaces += k < faces->count;
    }
    return surfaces;
}

static kk_choice read_model(const kk_problem *p, kk_ranking ranking) {
    kk_choice choice = {KK_NEW(p->pool, bool, p->variables.count), 0, kk_count_lumps(p),
                        KK_NEW(p->pool, bool, ranking.watched_count)};
    for (int i = 0; i < ranking.watched_count; i++)
        choice.watched[i] = kk_sat_holds(p->gates.sat, ranking.watched[i]);
    double misfit = 0;
    for (int i = 0; i < p->variables.count; i++)
        choice.filled[i] = kk_sat_holds(p->gates.sat, p->variables.at[i]);
    for (int i = 0; i < p->misfits.count; i++)
        if (kk_sat_holds(p->gates.sat, p->misfits.at[i].literal)) misfit += p->misfits.at[i].cost;
    misfit /= kk_distance3(p->space->box.low, p->space->box.high);
    double intricacy = count_edges(p) + count_surfaces(p), air = 0;
    for (int i = 0; i < p->variables.count; i++) air += !choice.filled[i];
    choice.score = ranking.per_piece * choice.pieces + misfit + intricacy +
                   (ranking.fullest ? air / (p->variables.count + 1) : 0);
    return choice;
}

/* A clause, under a new assumption: some cell differs from the choice, other than the `tried`. */
static int demand_change(kk_problem *p, const kk_choice *from, const bool *tried) {
    int *clause = KK_NEW(p->pool, int, p->variables.count + 1), count = 0;
    int guard = tried ? kk_sat_variable(p->gates.sat) : KK_TRUE;
    clause[count++] = kk_not(guard);
    for (int i = 0; i < p->variables.count; i++)
        if (!tried || !tried[i]) clause[count++] = p->variables.at[i] ^ from->filled[i];
    kk_sat_clause(p->gates.sat, clause, count);
    kk_free(p->pool, clause);
    return guard;
}

/* Looks for a new model near the best: one that changes a cell not yet tried, else any. */
static bool find_neighbour(kk_problem *p, const kk_choice *best, const bool *tried) {
    for (int i = 0; i < p->variables.count; i++)
        kk_sat_prefer(p->gates.sat, p->variables.at[i] ^ !best->filled[i]);
    int guard = tried ? demand_change(p, best, tried) : KK_TRUE;
    kk_answer answer = kk_sat_solve(p->gates.sat, &(kk_int_list){&guard, 1, 1}, CONFLICTS);
    if (tried) kk_sat_clause(p->gates.sat, (const int[]){kk_not(guard)}, 1);
    return answer == KK_YES;
}

static kk_choices sorted(kk_pool *pool, const kk_choices *choices) {
    kk_keyed *order = KK_NEW(pool, kk_keyed, choices->count);
    kk_choices ranked = {0};
    for (int i = 0; i < choices->count; i++) order[i] = (kk_keyed){choices->at[i].score, i};
    kk_sort_keyed(order, choices->count);
    for (int i = 0; i < choices->count; i++) KK_PUSH(pool, ranked, choices->at[order[i].item]);
    return ranked;
}

/* Independent ambiguities multiply, so this climbs from model to model and does not list them. */
kk_choices kk_rank_choices(kk_problem *p, kk_ranking ranking, const kk_effort *effort) {
    kk_choices choices = {0};
    bool *tried = KK_NEW(p->pool, bool, p->variables.count), all_tried = false;
    int best = 0, in_vain = 0;
    for (int i = 0; i < p->variables.count && ranking.fullest; i++)
        kk_sat_prefer(p->gates.sat, p->variables.at[i]);
    bool found = kk_sat_solve(p->gates.sat, &(kk_int_list){0}, 100 * CONFLICTS) == KK_YES;
    while (found) {
        kk_choice choice = read_model(p, ranking);
        KK_PUSH(p->pool, choices, choice);
        demand_change(p, &choice, NULL);
        bool is_better = choice.score < choices.at[best].score - 1e-9;
        for (int i = 0; i < p->variables.count; i++)
            tried[i] = !is_better && (tried[i] || choice.filled[i] != choices.at[best].filled[i]);
        if (is_better) best = choices.count - 1;
        all_tried = all_tried && !is_better;
        in_vain = all_tried ? in_vain + 1 : 0;
        for (int i = 0; i < p->space->surfaces.count && choices.count == 2; i++)
            drop_repeats(&p->faces[i]);
        if (choices.count == MOST_MODELS || in_vain == MOST_IN_VAIN) break;
        if (choices.count > 1 && kk_effort_spent(effort)) break;
        found = !all_tried && find_neighbour(p, &choices.at[best], tried);
        all_tried = !found;
        if (!found && choices.count > 1) found = find_neighbour(p, &choices.at[best], NULL);
    }
    return sorted(p->pool, &choices);
}
