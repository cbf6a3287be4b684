/* A deletion filter that drops runs of items at a time. */
#include "sketch/culprits.h"

#include "sketch/solve.h"

/* Sifting takes a solve for each constraint that stays, and where those fail, a search. */
enum { MOST_SIFTED = 200, MOST_SEARCHED = 16 };

/* Runs are dropped from the end. They double while they can be spared; one that is needed is
 * halved, or else kept at the front. */
void kk_shrink_list(kk_int_list *list, int kept, kk_list_test *passes, const void *data) {
    for (int run = list->count - kept; list->count > kept;) {
        if (run > list->count - kept) run = list->count - kept;
        list->count -= run;
        if (passes(data, list)) {
            run *= 2;
            continue;
        }
        list->count += run;
        if (run > 1) {
            run /= 2;
            continue;
        }
        int needed = list->at[list->count - 1];
        for (int i = list->count - 1; i > kept; i--) list->at[i] = list->at[i - 1];
        list->at[kept++] = needed;
    }
}

kk_trials kk_trials_of(kk_pool *pool, const kk_sketch *sketch) {
    return (kk_trials){pool->ctx, sketch, kk_sketch_curves_at(pool, sketch)};
}

static bool is_unsolved(const kk_trials *trials, const kk_int_list *constraints, bool searching) {
    kk_pool *scratch = kk_scratch(trials->ctx);
    kk_sketch part = kk_sketch_part(scratch, trials->sketch, &trials->curves_at, constraints);
    kk_sketch_figure figure = kk_figure_of(scratch, &part);
    bool unsolved =
        searching ? !kk_solve_somehow(scratch, figure).points : !kk_solve_relaxed(scratch, &figure);
    kk_pool_free(scratch);
    return unsolved;
}

bool kk_are_at_odds(const kk_trials *trials, const kk_int_list *constraints) {
    return is_unsolved(trials, constraints, true);
}

static bool fails_search(const void *trials, const kk_int_list *list) {
    return is_unsolved(trials, list, true);
}

static bool fails_as_drawn(const void *trials, const kk_int_list *list) {
    return is_unsolved(trials, list, false);
}

/* A search that fails is slow, so the sifting goes by the drawing's branch. Where what is left has
 * a solution on another, the last to be dropped come back. */
static void sift(const kk_trials *trials, kk_int_list *list, int kept, int total) {
    kk_shrink_list(list, kept, fails_as_drawn, trials);
    int least = list->count;
    for (int more = 1; list->count < total && !kk_are_at_odds(trials, list); more *= 2)
        list->count = more < total - least ? least + more : total;
    if (list->count > least && list->count - kept <= MOST_SEARCHED)
        kk_shrink_list(list, kept, fails_search, trials);
}

void kk_sift_culprits(const kk_trials *trials, kk_int_list *constraints, int kept) {
    sift(trials, constraints, kept, constraints->count);
}

/* The suspects, then the others, each in the order of the conditions: the user's must not sway the
 * result. */
static kk_int_list line_up(kk_pool *pool, const kk_sketch_figure *figure, kk_int_list suspects) {
    enum { OTHER, SUSPECT, LISTED };
    char *marks = KK_NEW(pool, char, figure->sketch->constraint_count);
    for (int i = 0; i < suspects.count; i++) marks[suspects.at[i]] = SUSPECT;
    kk_int_list all = {0};
    for (int wanted = SUSPECT; wanted >= OTHER; wanted--) {
        for (int i = 0; i < figure->count; i++) {
            int constraint = figure->conditions[i].constraint;
            if (constraint == KK_NO_CONSTRAINT || marks[constraint] != wanted) continue;
            marks[constraint] = LISTED;
            KK_PUSH(pool, all, constraint);
        }
    }
    return all;
}

kk_int_list kk_confirm_culprits(kk_pool *pool, const kk_sketch_figure *figure,
                                kk_int_list suspects) {
    kk_trials trials = kk_trials_of(pool, figure->sketch);
    kk_int_list list = line_up(pool, figure, suspects);
    int total = list.count;
    if (suspects.count > MOST_SIFTED &&
        (suspects.count == total || kk_are_at_odds(&trials, &suspects)))
        return suspects;
    if (fails_as_drawn(&trials, &suspects)) list.count = suspects.count;
    sift(&trials, &list, 0, total);
    kk_sort_without_repeats(&list);
    return list;
}
