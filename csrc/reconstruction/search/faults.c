#include "search/faults.h"

#include "search/evidence.h"
#include "search/expected.h"
#include "solid/locator.h"

static const double VAGUE = 6; /* times the reach of free curves: a length at which shapes blur */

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
        /* A curve slips behind an outline at a tangent, where that point is placed poorly. */
        bool is_vague = kind == KK_MISTYPED && faults->at[i].shape != KK_LINE;
        if (kk_stroke_length(&faults->at[i]) > tracing->loose * (is_vague ? VAGUE : 1))
            faults->at[kept++] = faults->at[i];
    }
    faults->count = kept;
}

/* True if strokes of that type, or a plainer one, run beside the fault within the reach. */
static bool is_followed(kk_tracing *tracing, const kk_stroke *fault, kk_linetype faintest,
                        double reach) {
    for (int i = 0; i < 3; i++) {
        bool is_found = false;
        tracing->index.found = 0;
        kk_index_near(&tracing->index, kk_stroke_point(fault, i / 2.0), reach, &tracing->near);
        for (int k = 0; k < tracing->near.count; k++)
            is_found |= tracing->index.strokes[tracing->near.at[k]].linetype <= faintest;
        if (!is_found) return false;
    }
    return true;
}

/* Programs draw a curve in space in bits, and a short one may pass for a line beside it. A hidden
 * curve that runs close under a visible one cannot be told from it. */
static void forgive_curves(kk_tracing *on_sheet, kk_tracing *on_solid, kk_faults *faults) {
    double loose = on_solid->loose;
    for (int kind = KK_EXTRA; kind <= KK_MISTYPED; kind++) {
        kk_strokes *list = &faults->of_kind[kind];
        int kept = 0;
        for (int i = 0; i < list->count; i++) {
            const kk_stroke *it = &list->at[i];
            bool is_forgiven = kind == KK_EXTRA
                                   ? kk_stroke_length(it) < VAGUE * loose &&
                                         is_followed(on_solid, it, KK_HIDDEN, loose / 2)
                                   : it->shape >= KK_ELLIPSE && it->linetype == KK_VISIBLE &&
                                         is_followed(on_sheet, it, KK_VISIBLE, loose);
            if (!is_forgiven) list->at[kept++] = *it;
        }
        list->count = kept;
    }
}

static void check_layer(kk_pool *pool, const kk_views *views, const kk_view *view,
                        const kk_layer *layer, kk_tracing *on_sheet, kk_faults *faults) {
    const kk_projection *seen = &layer->seen;
    const kk_strokes *shown = view->is_removed ? &seen->rim : &seen->lines;
    kk_strokes all = kk_projection_lines(pool, seen), required = {0};
    int binding = all.count;
    kk_strokes_append(pool, &all, &seen->optional);
    for (int i = 0; i < shown->count; i++)
        if (view->draws_hidden || shown->at[i].linetype == KK_VISIBLE)
            KK_PUSH(pool, required, shown->at[i]);
    kk_tracing on_solid = kk_tracing_new(pool, &all, views, seen->tolerance);
    on_solid.exact = on_sheet->exact;
    kk_faults found = {0};
    check_lines(pool, &required, on_sheet, 0, &found.of_kind[KK_MISSING], NULL);
    check_lines(pool, &view->strokes, &on_solid, binding, &found.of_kind[KK_EXTRA],
                &found.of_kind[KK_MISTYPED]);
    forgive_curves(on_sheet, &on_solid, &found);
    for (int i = 0; i < found.of_kind[KK_MISTYPED].count && !view->draws_hidden; i++)
        if (found.of_kind[KK_MISTYPED].at[i].linetype ==
            KK_HIDDEN) { /* it should not be drawn at all */
            found.of_kind[KK_MISTYPED].at[i].linetype = KK_VISIBLE;
            KK_PUSH(pool, found.of_kind[KK_EXTRA], found.of_kind[KK_MISTYPED].at[i]);
            found.of_kind[KK_MISTYPED].at[i--] =
                found.of_kind[KK_MISTYPED].at[--found.of_kind[KK_MISTYPED].count];
        }
    for (int kind = 0; kind < 3; kind++)
        for (int i = 0; i < found.of_kind[kind].count; i++)
            kk_clip_to_layer(pool, view, layer, &found.of_kind[kind].at[i], on_sheet->loose,
                             &faults->of_kind[kind]);
}

/* A hatch line stands for the hatching that a region should have, or should not. */
static void check_hatching(kk_pool *pool, const kk_view *view, const kk_solid *solid,
                           kk_faults *faults) {
    const kk_cut *cut = view->cut;
    kk_locator *locator = kk_locator_new(pool, &solid->brep);
    for (int r = KK_OUTER_REGION + 1; r < cut->regions.count; r++) {
        const kk_view_region *region = &cut->regions.at[r];
        bool is_hatched = cut->shows[r] == KK_HATCHED;
        if (region->samples.count == 0 || !kk_cut_speaks_of(cut, r, region->middle) ||
            kk_locator_holds(locator, kk_view_cut_point(view, region->middle,
                                                        4 * solid->tolerance)) == is_hatched)
            continue;
        kk_rect across = kk_rect_around(region->middle, region->clearance * sqrt(0.5));
        KK_PUSH(pool, faults->of_kind[is_hatched ? KK_EXTRA : KK_MISSING],
                kk_stroke_line(across.low, across.high, KK_VISIBLE));
    }
}

kk_faults kk_faults_in(kk_pool *pool, const kk_views *views, const kk_view *view,
                       const kk_solid *solid) {
    kk_tracing on_sheet = kk_tracing_of_view(pool, view, views, solid->tolerance);
    /* What nobody could tell apart on paper is no fault. */
    on_sheet.exact = kk_max(on_sheet.exact, on_sheet.loose / 6);
    kk_layers layers = kk_layers_of(pool, view, solid);
    kk_faults faults = {0};
    for (int i = 0; i < layers.count; i++)
        check_layer(pool, views, view, &layers.at[i], &on_sheet, &faults);
    if (view->cut) check_hatching(pool, view, solid, &faults);
    for (int kind = 0; kind < 3; kind++) tidy(pool, &faults.of_kind[kind], &on_sheet, kind);
    return faults;
}

bool kk_is_joined(kk_tracing *on_sheet, const kk_stroke *part) {
    bool is_joined = true;
    for (int end = 0; end < 2 && kk_distance2(part->from, part->to) > on_sheet->loose; end++) {
        kk_vec2 tip = end ? part->to : part->from;
        on_sheet->index.found = 0;
        int count = kk_index_count_near(&on_sheet->index, tip, on_sheet->loose);
        const kk_stroke *own =
            count == 1 ? &on_sheet->index.strokes[on_sheet->index.spare.at[0]] : NULL;
        is_joined &= count > 1 || (own && kk_min(kk_distance2(own->from, tip),
                                                 kk_distance2(own->to, tip)) > on_sheet->loose);
    }
    return is_joined;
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
    for (int v = 0; v < views->drawn.count; v++) {
        int view = views->drawn.at[v].axis;
        kk_faults faults = kk_faults_in(pool, views, &views->drawn.at[v], solid);
        const kk_strokes *extra = &faults.of_kind[KK_EXTRA];
        for (int i = 0; i < extra->count; i++)
            if (!is_stray(evidence, view, &extra->at[i])) return true;
        if (has_detour(evidence, view, &faults.of_kind[KK_MISSING])) return true;
    }
    return false;
}
