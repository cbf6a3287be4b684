/* Follows the letters that tie a caption to a place in another view: the two ends of a cutting
 * plane, and the ring round a detail. */
#include "sheet/names.h"
#include "sheet/sheet.h"

#include <string.h>

enum { MOST_REPEATS = 8 }; /* of one letter; a border's zones are lettered too */

#define LETTER_REACH 5 /* heights, from a letter to the line that it names */

typedef struct {
    kk_vec2 at[MOST_REPEATS];
    int count;
    double height;
} places;

static places places_of(const kk_sheet *sheet, char letter) {
    places found = {.count = 0};
    for (int i = 0; i < sheet->marks.count && found.count < MOST_REPEATS; i++) {
        const kk_mark *note = &sheet->marks.at[i];
        if (note->kind != KK_NOTE || note->text[0] != letter ||
            strspn(note->text + 1, " '") != strlen(note->text + 1))
            continue;
        found.height = kk_distance2(note->from, note->to);
        found.at[found.count++] = kk_note_middle(note);
    }
    kk_work(sheet->pool->ctx, 4 * (int64_t)sheet->marks.count);
    return found;
}

/* The end, near a letter, of a line that runs along coordinate c away from the letter's side. */
typedef struct {
    kk_vec2 at;
    double distance;
    const kk_stroke *line;
} line_end;

static bool is_in_outline(const kk_sheet *sheet, const kk_stroke *line) {
    int joined = 0;
    for (int end = 0; end < 2; end++) {
        bool is_joined = false;
        for (int i = 0; i < sheet->strokes.count && !is_joined; i++)
            is_joined = &sheet->strokes.at[i] != line &&
                        kk_stroke_distance(&sheet->strokes.at[i], end ? line->to : line->from) <=
                            sheet->touch;
        joined += is_joined;
    }
    kk_work(sheet->pool->ctx, 20 * (int64_t)sheet->strokes.count);
    return joined == 2;
}

/* An arrowhead may be drawn with a rim, whose base runs just as the cutting plane does. */
static bool is_arrow_base(const kk_sheet *sheet, const kk_stroke *line) {
    for (int i = 0; i < sheet->marks.count; i++) {
        const kk_mark *head = &sheet->marks.at[i];
        if (head->kind == KK_ARROWHEAD &&
            kk_stroke_length(line) < kk_distance2(head->from, head->to) &&
            kk_distance2(head->to, kk_stroke_point(line, 0.5)) < kk_stroke_length(line) / 4)
            return true;
    }
    kk_work(sheet->pool->ctx, 4 * (int64_t)sheet->marks.count);
    return false;
}

static void try_ends(const kk_sheet *sheet, const kk_strokes *lines, kk_vec2 letter, kk_vec2 other,
                     int c, line_end *best) {
    for (int i = 0; i < lines->count; i++) {
        const kk_stroke *line = &lines->at[i];
        if (!kk_is_level(line, 1 - c, sheet->touch) || line->linetype == KK_HIDDEN) continue;
        bool outward = (kk_along(line->to, c) > kk_along(line->from, c)) ==
                       (kk_along(letter, c) > kk_along(other, c));
        kk_vec2 end = outward ? line->to : line->from;
        if (kk_distance2(end, letter) < best->distance && !is_arrow_base(sheet, line) &&
            (lines != &sheet->strokes || !is_in_outline(sheet, line)))
            *best = (line_end){end, kk_distance2(end, letter), line};
    }
    kk_work(sheet->pool->ctx, 5 * (int64_t)lines->count);
}

static line_end end_near(const kk_sheet *sheet, const places *letters, int own, int other, int c) {
    line_end best = {.distance = LETTER_REACH * letters->height};
    const kk_strokes *lists[] = {&sheet->strokes, &sheet->by_role[KK_ROLE_CENTRE],
                                 &sheet->by_role[KK_ROLE_CUTTING_PLANE],
                                 &sheet->by_role[KK_ROLE_DIMENSION]};
    for (int i = 0; i < KK_COUNT(lists); i++)
        try_ends(sheet, lists[i], letters->at[own], letters->at[other], c, &best);
    return best;
}

/* The way that the arrows point; or else the side on which the letter stands. */
static kk_vec2 sight_at(const kk_sheet *sheet, kk_vec2 end, kk_vec2 letter, int c, double reach) {
    kk_vec2 sight = kk_sub2(letter, end);
    for (int i = 0; i < sheet->marks.count; i++) {
        const kk_mark *head = &sheet->marks.at[i];
        kk_vec2 way = kk_sub2(head->from, head->to);
        if (head->kind != KK_ARROWHEAD || kk_distance2(head->from, end) > reach ||
            fabs(kk_along(way, c)) > 0.1 * kk_length2(way))
            continue;
        reach = kk_distance2(head->from, end);
        sight = way;
    }
    kk_set_along(&sight, c, 0);
    return kk_unit2(sight);
}

/* The line itself, and the short legs that stand on its ends. */
static void mark_trace(const kk_sheet *sheet, const line_end *end, double reach, bool *doomed) {
    for (int i = 0; i < sheet->strokes.count; i++) {
        const kk_stroke *line = &sheet->strokes.at[i];
        bool is_leg = line->shape == KK_LINE && kk_stroke_length(line) < reach &&
                      kk_stroke_distance(line, end->at) <= sheet->touch;
        doomed[i] |= line == end->line || (is_leg && !is_in_outline(sheet, line));
    }
}

static void find_trace(kk_sheet *sheet, char letter, bool *doomed) {
    places letters = places_of(sheet, letter);
    double reach = LETTER_REACH * letters.height, least = INFINITY;
    line_end best[2] = {0};
    kk_trace trace = {.letter = letter};
    for (int n = 0; n < letters.count * letters.count; n++) {
        int one = n / letters.count, other = n % letters.count;
        if (one >= other) continue;
        kk_vec2 span = kk_sub2(letters.at[other], letters.at[one]);
        int c = fabs(span.y) > fabs(span.x);
        line_end ends[] = {end_near(sheet, &letters, one, other, c),
                           end_near(sheet, &letters, other, one, c)};
        if (!ends[0].line || !ends[1].line || ends[0].distance + ends[1].distance >= least)
            continue;
        least = ends[0].distance + ends[1].distance;
        memcpy(best, ends, sizeof best);
        trace = (kk_trace){letter,
                           {ends[0].at, ends[1].at},
                           sight_at(sheet, ends[0].at, letters.at[one], c, reach),
                           reach};
    }
    if (!best[0].line) return;
    KK_PUSH(sheet->pool, sheet->traces, trace);
    for (int i = 0; i < 2; i++) mark_trace(sheet, &best[i], reach, doomed);
}

/* Visible edges meet, but never cross. */
static bool crosses_an_edge(const kk_sheet *sheet, const kk_stroke *ring, bool must_be_joined) {
    for (int i = 0; i < sheet->strokes.count; i++) {
        const kk_stroke *line = &sheet->strokes.at[i];
        double far =
            kk_max(kk_distance2(line->from, ring->centre), kk_distance2(line->to, ring->centre));
        if (line->linetype == KK_VISIBLE && !kk_stroke_is_whole(line) &&
            far > ring->radius + sheet->touch &&
            kk_stroke_distance(line, ring->centre) < ring->radius - sheet->touch &&
            (!must_be_joined || is_in_outline(sheet, line)))
            return true;
    }
    kk_work(sheet->pool->ctx, 20 * (int64_t)sheet->strokes.count);
    return false;
}

static bool is_ring(const kk_stroke *stroke) {
    return stroke->shape == KK_ARC && stroke->sweep > 1.6 * KK_PI;
}

/* Where the letter itself is not there or was not read, any ring that crosses an outline is its. */
static void find_rings(const kk_sheet *sheet, char letter, bool *doomed) {
    places letters = places_of(sheet, letter);
    for (int i = 0; i < sheet->strokes.count; i++) {
        const kk_stroke *ring = &sheet->strokes.at[i];
        bool is_named = letters.count == 0;
        for (int k = 0; k < letters.count && is_ring(ring); k++)
            is_named |= kk_stroke_distance(ring, letters.at[k]) < LETTER_REACH * letters.height;
        doomed[i] |= is_ring(ring) && is_named && ring->linetype != KK_HIDDEN &&
                     crosses_an_edge(sheet, ring, letters.count == 0);
    }
}

/* The enlarged figure is the largest ring at the caption, with all that is in it. */
static void find_detail(kk_sheet *sheet, const kk_mark *caption, bool *doomed) {
    const kk_strokes *lists[] = {&sheet->strokes, &sheet->by_role[KK_ROLE_CENTRE],
                                 &sheet->by_role[KK_ROLE_DIMENSION],
                                 &sheet->by_role[KK_ROLE_TANGENT]};
    double reach = LETTER_REACH * kk_distance2(caption->from, caption->to), radius = 0;
    kk_rect box = kk_rect_none();
    for (int n = 0; n < KK_COUNT(lists); n++) {
        for (int i = 0; i < lists[n]->count; i++) {
            const kk_stroke *ring = &lists[n]->at[i];
            if (!is_ring(ring) || ring->radius <= radius ||
                kk_stroke_distance(ring, kk_note_middle(caption)) > reach)
                continue;
            radius = ring->radius;
            box = kk_rect_around(ring->centre, 1.02 * radius);
        }
    }
    if (radius == 0) return;
    KK_PUSH(sheet->pool, sheet->details, box);
    for (int i = 0; i < sheet->strokes.count; i++)
        doomed[i] |= kk_rect_holds(box, kk_rect_of(&sheet->strokes.at[i]));
}

void kk_sheet_follow_letters(kk_sheet *sheet) {
    for (int is_detail = 0; is_detail < 2; is_detail++) {
        bool *doomed = KK_NEW(sheet->pool, bool, sheet->strokes.count), seen['Z' + 1] = {false};
        for (int i = 0; i < sheet->marks.count; i++) {
            const kk_mark *note = &sheet->marks.at[i];
            if (note->kind != KK_NOTE) continue;
            char letter = (char)(is_detail ? kk_letter_of_detail(note->text)
                                           : kk_letter_of_section(note->text));
            if (!letter || seen[(int)letter]) continue;
            seen[(int)letter] = true;
            if (is_detail) {
                find_rings(sheet, letter, doomed);
                find_detail(sheet, note, doomed);
            } else {
                find_trace(sheet, letter, doomed);
            }
        }
        kk_sheet_set_aside(sheet, doomed, is_detail ? KK_ROLE_OTHER : KK_ROLE_CUTTING_PLANE);
    }
}
