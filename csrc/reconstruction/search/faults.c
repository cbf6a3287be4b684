#include "search/faults.h"

#include "search/evidence.h"

static void append(kk_pool *pool, kk_strokes *to, const kk_strokes *from) {
    for (int i = 0; i < from->count; i++) KK_PUSH(pool, *to, from->at[i]);
}

static void add_fault(kk_pool *pool, kk_strokes *faults, const kk_stroke *whole, kk_run run,
                      kk_linetype linetype) {
    kk_stroke part = kk_stroke_part(pool, whole, run.from, run.to);
    part.linetype = linetype;
    KK_PUSH(pool, *faults, part);
}

static kk_linetype other_type(kk_linetype linetype) {
    return linetype == KK_VISIBLE ? KK_HIDDEN : KK_VISIBLE;
}

/* Finds the runs of each line that follow no stroke, and where asked those that follow only strokes
 * of the other type. Strokes before `binding` also make a hidden line wrong by being visible. */
static void check_lines(kk_pool *pool, const kk_strokes *lines, kk_tracing *strokes, int binding,
                        kk_strokes *alone, kk_strokes *mistyped) {
    kk_overlay overlay = {0};
    for (int i = 0; i < lines->count; i++) {
        const kk_stroke *line = &lines->at[i];
        overlay.runs.count = overlay.followed.count = 0;
        kk_lay_over(strokes, line, &overlay);
        for (int r = 0; r < overlay.runs.count; r++) {
            kk_run run = overlay.runs.at[r];
            bool agrees = false, is_overlaid = false;
            for (int k = 0; k < run.count; k++) {
                int number = overlay.followed.at[run.first + k];
                const kk_stroke *stroke = &strokes->index.strokes[number];
                agrees |= stroke->linetype == line->linetype;
                is_overlaid |=
                    number < binding && stroke->linetype < line->linetype &&
                    kk_tracing_reach(strokes, line, stroke) == strokes->exact &&
                    kk_stroke_distance(stroke, kk_stroke_point(line, (run.from + run.to) / 2)) <
                        strokes->exact / 8;
            }
            if (run.count == 0) add_fault(pool, alone, line, run, line->linetype);
            if (run.count > 0 && mistyped && (!agrees || is_overlaid))
                add_fault(pool, mistyped, line, run, other_type(line->linetype));
        }
    }
}

/* Joins the pieces of each fault, and drops what is too short to see. */
static void tidy(kk_pool *pool, kk_strokes *faults, const kk_tracing *tracing, kk_fault_kind kind) {
    int kept = 0;
    kk_strokes_merge(pool, faults, tracing->exact);
    for (int i = 0; i < faults->count; i++) {
        /* A free curve slips behind an outline at a tangent, where that point is placed poorly. */
        bool is_vague = kind == KK_MISTYPED && faults->at[i].shape == KK_CURVE;
        if (kk_stroke_length(&faults->at[i]) > tracing->loose * (is_vague ? 6 : 1))
            faults->at[kept++] = faults->at[i];
    }
    faults->count = kept;
}

kk_faults kk_faults_in(kk_pool *pool, const kk_views *views, int view, const kk_solid *solid) {
    const kk_strokes *drawn = &views->view[view].strokes;
    kk_projection seen =
        kk_solid_project(pool, solid, (kk_sight){.axis = view, .eye = views->view[view].eye});
    kk_strokes lines = kk_projection_lines(pool, &seen), all = {0};
    append(pool, &all, &lines);
    append(pool, &all, &seen.optional);
    kk_tracing on_sheet = kk_tracing_new(pool, drawn, views, solid->tolerance),
               on_solid = kk_tracing_new(pool, &all, views, solid->tolerance);
    /* What nobody could tell apart on paper is no fault. */
    on_sheet.exact = on_solid.exact = kk_max(on_sheet.exact, on_sheet.loose / 6);
    kk_faults faults = {0};
    check_lines(pool, &seen.lines, &on_sheet, 0, &faults.of_kind[KK_MISSING], NULL);
    check_lines(pool, drawn, &on_solid, lines.count, &faults.of_kind[KK_EXTRA],
                &faults.of_kind[KK_MISTYPED]);
    for (int kind = 0; kind < 3; kind++) tidy(pool, &faults.of_kind[kind], &on_sheet, kind);
    return faults;
}

static bool is_stray(kk_evidence *evidence, int view, const kk_stroke *extra) {
    kk_tracing *tracing = &evidence->tracing[view];
    kk_index_near(&tracing->index, kk_stroke_point(extra, 0.5), tracing->exact, &tracing->near);
    for (int i = 0; i < tracing->near.count; i++)
        if (evidence->stray[view][tracing->near.at[i]]) return true;
    return false;
}

static bool is_loose(const kk_evidence *evidence, int view, kk_vec2 point) {
    const kk_points2 *ends = &evidence->loose_ends[view];
    for (int i = 0; i < ends->count; i++)
        if (kk_distance2(ends->at[i], point) <= evidence->tracing[view].loose) return true;
    return false;
}

/* Two missing lines lead from a loose end to a corner where nothing is drawn, and on. */
static bool has_detour(kk_evidence *evidence, int view, const kk_strokes *lines) {
    kk_tracing *tracing = &evidence->tracing[view];
    for (int i = 0; i < 2 * lines->count; i++) {
        const kk_stroke *line = &lines->at[i / 2];
        kk_vec2 corner = i % 2 ? line->to : line->from;
        if (!is_loose(evidence, view, i % 2 ? line->from : line->to) ||
            kk_index_count_near(&tracing->index, corner, tracing->exact) > 0)
            continue;
        for (int k = 0; k < 2 * lines->count; k++) {
            const kk_stroke *next = &lines->at[k / 2];
            if (next != line &&
                kk_distance2(corner, k % 2 ? next->to : next->from) <= tracing->exact)
                return true;
        }
    }
    return false;
}

bool kk_faults_hint_at_face(kk_pool *pool, const kk_views *views, const kk_solid *solid) {
    kk_evidence *evidence = kk_evidence_of(pool, views, solid->tolerance);
    for (int view = 0; view < 3; view++) {
        if (!views->view[view].present) continue;
        kk_faults faults = kk_faults_in(pool, views, view, solid);
        const kk_strokes *extra = &faults.of_kind[KK_EXTRA];
        for (int i = 0; i < extra->count; i++)
            if (!is_stray(evidence, view, &extra->at[i])) return true;
        if (has_detour(evidence, view, &faults.of_kind[KK_MISSING])) return true;
    }
    return false;
}
