#include "primitives/recognition.h"

#include "base/map.h"
#include "base/sort.h"
#include "primitives/search.h"

/* An accepted candidate holds its strokes against those whose share of their points is greater
 * than its own by no more than this. So a weak phantom cannot shut out a complete primitive. */
static const double ACCEPTED_LEAD = 0.24;
/* From this share on, no missing circle is sought among the lines of a candidate. */
static const double CONVINCING = 0.6;
/* Almost any orphan and any other line make a candidate with less than this share. */
static const double WORTH_LISTING = 0.35;
/* Steps, about a twentieth of a second. Among so many lines that a search for missing circles takes
 * longer, some always fit by chance. */
static const double MOST_GUESSWORK = 1.5e7;

typedef struct {
    kk_placement placement;
    double share, size;
    int orphans, order;
} proposal;

/* A surface of a candidate that was accepted or overruled. */
typedef struct {
    kk_patch patch;
    double share;
    bool accepted;
} decided_patch;

struct kk_recognition {
    kk_pool *pool;
    const kk_views *views;
    kk_judge judge;
    kk_ink inks[3];
    kk_map seen;
    KK_LIST(decided_patch) decided;
    KK_LIST(proposal) proposals; /* of the current trial */
    bool overruled;              /* whether any candidate was */
    kk_ink vetoes[3];            /* the same ink, as used by overruled candidates */
    kk_candidate candidate;      /* the one at hand */
};

kk_recognition *kk_recognition_new(kk_pool *pool, const kk_views *views, kk_judge judge) {
    kk_recognition *r = KK_NEW(pool, kk_recognition, 1);
    r->pool = pool;
    r->views = views;
    r->judge = judge;
    for (int i = 0; i < 3; i++) r->inks[i] = kk_ink_of(pool, &views->view[i], views->tolerance);
    return r;
}

static uint64_t mix(uint64_t hash, double value, double grain) {
    hash = (hash ^ (uint64_t)(int64_t)kk_clamp(floor(value / grain + 0.37), -1e18, 1e18)) *
           0x9E3779B97F4A7C15U;
    return hash ^ hash >> 29;
}

/* The same for the same strokes, whichever seed and frame led to them. */
static uint64_t fingerprint(const kk_candidate *candidate, double grain) {
    uint64_t sum = mix(0, candidate->template->number, 1);
    for (int i = 0; i < candidate->template->features.count; i++) {
        const kk_exhibit *item = &candidate->evidence[i];
        const kk_stroke *stroke = &item->stroke;
        if (item->feature->guide) continue;
        uint64_t hash = mix((uint64_t)item->view + 1, stroke->radius, grain);
        hash = mix(hash, stroke->from.x + stroke->to.x + stroke->centre.x, grain);
        hash = mix(hash, stroke->from.y + stroke->to.y + stroke->centre.y, grain);
        kk_vec2 chord = kk_sub2(stroke->to, stroke->from);
        bool backwards = fabs(chord.x) > grain ? chord.x < 0 : chord.y < 0;
        if (stroke->shape == KK_LINE && backwards) chord = kk_scale2(chord, -1);
        sum += mix(mix(hash, chord.x, grain), chord.y, grain);
    }
    return sum;
}

static double share_of(const kk_candidate *candidate) {
    return candidate->full > 0 ? candidate->possibility / candidate->full : 0;
}

static bool is_own(const kk_exhibit *item) { return item->run >= 0 && !item->feature->shared; }

/* The part of the ink that an item of evidence stands on. */
static const kk_stroke *drawn_part(const kk_ink inks[3], const kk_exhibit *item) {
    if (item->feature->match != KK_MATCH_PART) return &item->stroke;
    return &inks[item->view].runs.at[item->run].stroke;
}

static bool has_unused_stroke(const kk_ink inks[3], const kk_candidate *candidate, double share) {
    for (int i = 0; i < candidate->template->features.count; i++) {
        const kk_exhibit *item = &candidate->evidence[i];
        if (is_own(item) && !item->feature->guide &&
            !kk_ink_is_used(&inks[item->view], item->run, drawn_part(inks, item), share))
            return true;
    }
    return false;
}

static void use_strokes(kk_ink inks[3], const kk_candidate *candidate, double strength) {
    for (int i = 0; i < candidate->template->features.count; i++) {
        const kk_exhibit *item = &candidate->evidence[i];
        if (is_own(item))
            kk_ink_use(&inks[item->view], item->run, drawn_part(inks, item), strength);
    }
}

/* Zero for a template that does not look for orphans. */
static int count_orphans(const kk_ink inks[3], const kk_candidate *candidate) {
    const kk_template *template = candidate->template;
    int count = 0;
    for (int i = 0; template->orphans > 0 && i < template->features.count; i++) {
        const kk_exhibit *item = &candidate->evidence[i];
        count += is_own(item) && kk_is_orphan(inks, item->view, candidate->axis, &item->stroke);
    }
    return count;
}

/* The share that a candidate sets against overruled ones. */
static double standing_of(const kk_candidate *candidate) {
    return candidate->template->fallback ? 0 : share_of(candidate);
}

static bool is_vetoed(const kk_recognition *r, const kk_candidate *candidate) {
    return r->overruled && has_unused_stroke(r->vetoes, candidate, INFINITY) &&
           !has_unused_stroke(r->vetoes, candidate, standing_of(candidate));
}

/* Orphans are unused by their nature. */
static bool has_free_stroke(const kk_recognition *r, const kk_candidate *candidate) {
    double share = share_of(candidate);
    return candidate->template->orphans > 0 || share >= candidate->template->reuse ||
           has_unused_stroke(r->inks, candidate, share);
}

/* A fallback only guesses at the length of a cylinder, so more length is nothing new. */
static bool holds(const kk_patch *patch, kk_box box, bool at_any_length) {
    int axis = kk_axis_of(patch->surface.axis);
    if (at_any_length && patch->surface.kind == KK_CYLINDER)
        box.low.at[axis] = box.high.at[axis] = patch->box.low.at[axis];
    return kk_box_holds(&patch->box, box.low) && kk_box_holds(&patch->box, box.high);
}

static bool has_free_surface(const kk_recognition *r, const kk_candidate *candidate) {
    double tolerance = 2 * r->views->tolerance;
    bool any_new = false;
    kk_work(r->pool->ctx, r->decided.count);
    for (int i = 0; i < candidate->template->surfaces.count; i++) {
        const kk_patch *patch = &candidate->patches[i];
        kk_box core = kk_box_grown(patch->box, -tolerance);
        bool given = false;
        for (int j = 0; j < r->decided.count; j++) {
            const decided_patch *old = &r->decided.at[j];
            if (!kk_boxes_meet(&old->patch.box, &core) ||
                !kk_surface_same(&old->patch.surface, &patch->surface, tolerance))
                continue;
            if (!old->accepted && old->share >= standing_of(candidate)) return false;
            given |= old->accepted && holds(&old->patch, core, candidate->template->fallback);
        }
        any_new |= !given;
    }
    return any_new;
}

/* Scores the placement into the candidate at hand. */
static bool is_viable(kk_recognition *r, const kk_placement *placement) {
    return kk_candidate_place(&r->candidate, placement, r->views->tolerance) &&
           kk_candidate_score(&r->candidate, r->inks) && !is_vetoed(r, &r->candidate);
}

static void propose(const kk_placement *placement, void *data) {
    kk_recognition *r = data;
    kk_candidate *candidate = &r->candidate;
    kk_work(r->pool->ctx, 300);
    if (!is_viable(r, placement) || !has_free_stroke(r, candidate)) return;
    int orphans = count_orphans(r->inks, candidate);
    if (orphans < placement->template->orphans ||
        (orphans > 0 && share_of(candidate) < WORTH_LISTING))
        return;
    uint64_t key = fingerprint(candidate, r->views->tolerance);
    if (kk_map_get(&r->seen, key) >= 0) return;
    kk_check_limit(r->pool->ctx, KK_LIMIT_CANDIDATES, (double)r->seen.count + 1, "candidates");
    kk_map_put(r->pool, &r->seen, key, 0);
    double size = 0;
    for (int i = 0; i < placement->template->features.count; i++) {
        if (candidate->evidence[i].found) size += kk_stroke_length(&candidate->evidence[i].stroke);
    }
    KK_PUSH(r->pool, r->proposals,
            (proposal){*placement, share_of(candidate), size, orphans, r->proposals.count});
}

static int compare_proposals(const void *first, const void *second) {
    const proposal *a = first, *b = second;
    if (a->orphans != b->orphans) return b->orphans - a->orphans;
    if (a->share != b->share) return a->share > b->share ? -1 : 1;
    int rank = a->placement.template->number - b->placement.template->number;
    if (rank != 0) return rank;
    if (a->size != b->size) return a->size > b->size ? -1 : 1;
    return a->order - b->order;
}

static void record(kk_recognition *r, const kk_candidate *candidate, bool accepted) {
    double share = share_of(candidate);
    for (int i = 0; !accepted && !r->overruled && i < 3; i++)
        r->vetoes[i] = kk_ink_of(r->pool, &r->views->view[i], r->views->tolerance);
    r->overruled |= !accepted;
    if (share >= CONVINCING) kk_candidate_explain(candidate, r->inks);
    if (!accepted) use_strokes(r->vetoes, candidate, share);
    if (accepted && share >= candidate->template->certain)
        use_strokes(r->inks, candidate, share + ACCEPTED_LEAD);
    for (int i = 0; i < candidate->template->surfaces.count; i++)
        KK_PUSH(r->pool, r->decided, (decided_patch){candidate->patches[i], share, accepted});
}

static bool is_tie(const proposal *a, const proposal *b, double tolerance) {
    return a->placement.template == b->placement.template && a->orphans == b->orphans &&
           a->share == b->share && fabs(a->size - b->size) <= tolerance;
}

/* Offers each proposal to the judge, best first. One that has lost orphans to a better one stays
 * in the list, to be ranked again; but those that tie with a winner are all offered, for the solid
 * to choose. */
static void offer_proposals(kk_recognition *r) {
    kk_candidate *candidate = &r->candidate;
    kk_sort(r->proposals.at, r->proposals.count, sizeof(proposal), compare_proposals);
    proposal winner = {0};
    int kept = 0;
    for (int i = 0; i < r->proposals.count; i++) {
        proposal next = r->proposals.at[i];
        kk_work(r->pool->ctx, 2000);
        if (!is_viable(r, &next.placement)) continue;
        bool tie = is_tie(&next, &winner, r->views->tolerance);
        if (!tie && !has_free_stroke(r, candidate)) continue;
        int orphans = count_orphans(r->inks, candidate);
        if (!tie && orphans < next.orphans) {
            next.orphans = orphans;
            if (orphans >= candidate->template->orphans) r->proposals.at[kept++] = next;
            continue;
        }
        if (!kk_candidate_shape(candidate, &next.placement, r->inks) ||
            !has_free_surface(r, candidate))
            continue;
        kk_verdict verdict = r->judge.decide(candidate, r->judge.data);
        if (verdict != KK_REJECTED) record(r, candidate, verdict == KK_ACCEPTED);
        if (verdict == KK_ACCEPTED) winner = next;
    }
    r->proposals.count = kept;
}

bool kk_recognition_try(kk_recognition *r, const kk_template *templates, int count, unsigned axes) {
    int present = r->views->view[0].present + r->views->view[1].present + r->views->view[2].present;
    kk_context *ctx = r->pool->ctx;
    double last_work = templates[0].fallback && templates[0].orphans > 0
                           ? kk_work_done(ctx) + MOST_GUESSWORK
                           : INFINITY;
    for (int i = 0; i < count; i++) {
        for (int axis = KK_TOP; axis >= 0 && present >= templates[i].least_views; axis--) {
            if (axes >> axis & 1)
                kk_search_template(&templates[i], r->views, r->inks, axis, last_work, propose, r);
        }
    }
    bool is_finished = kk_work_done(ctx) < last_work;
    if (!is_finished) r->proposals.count = 0;
    while (r->proposals.count > 0) offer_proposals(r);
    return is_finished;
}
