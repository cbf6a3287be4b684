/* Lines of text from glyphs, by their places alone: files hold them in any order. */
#include "base/unicode.h"
#include "print/print.h"

/* In heights of a capital. */
#define SPACE 0.28       /* a wider gap parts two words */
#define WIDEST_SPACE 1.7 /* and a wider one still, two notes */
#define BASELINE 0.35    /* how far that of a sign may be off */

typedef struct {
    kk_print *print;
    const kk_glyph *glyphs;
    kk_index index;
    kk_int_list found;
} joiner;

static kk_vec2 direction(const kk_glyph *glyph) {
    return kk_length2(glyph->advance) > 0 ? kk_unit2(glyph->advance)
                                          : kk_scale2(kk_perp2(kk_unit2(glyph->up)), -1);
}

static double gap_between(const kk_glyph *a, const kk_glyph *b) {
    return kk_dot2(kk_sub2(b->at, kk_add2(a->at, a->advance)), direction(a));
}

/* True if the rule of a table runs between the two. */
static bool is_ruled_off(joiner *j, const kk_glyph *a, const kk_glyph *b) {
    kk_vec2 from = kk_step2(kk_add2(a->at, a->advance), a->up, 0.5);
    kk_vec2 to = kk_step2(from, direction(a), gap_between(a, b));
    kk_index_search(&j->print->index, kk_rect_between(from, to), &j->found);
    for (int i = 0; i < j->found.count; i++) {
        const kk_stroke *line = &j->print->strokes.at[j->found.at[i]];
        if (line->shape == KK_LINE && kk_stroke_length(line) > 1.5 * kk_length2(a->up) &&
            kk_is_level(line, fabs(direction(a).y) > 0.5, j->print->tolerance))
            return true;
    }
    return false;
}

static bool is_digit(const kk_glyph *glyph) { return glyph->code >= '0' && glyph->code <= '9'; }

/* The glyph that comes next on the same line, or -1. A glyph printed twice for boldness goes. */
static int successor(joiner *j, int own) {
    const kk_glyph *a = &j->glyphs[own];
    double height = kk_length2(a->up);
    kk_index_search(&j->index,
                    kk_rect_grown(j->index.boxes[own], (WIDEST_SPACE + BASELINE) * height),
                    &j->found);
    int best = -1;
    double least = INFINITY;
    for (int k = 0; k < j->found.count; k++) {
        int other = j->found.at[k];
        const kk_glyph *b = &j->glyphs[other];
        kk_vec2 offset = kk_sub2(b->at, a->at);
        double along = kk_dot2(offset, direction(a));
        double ratio = kk_length2(b->up) / height;
        if (other == own || kk_dot2(direction(a), direction(b)) < 0.995 || ratio > 1.6 ||
            ratio < 1 / 1.6 || fabs(kk_cross2(direction(a), offset)) > BASELINE * height)
            continue;
        if (b->code == a->code && fabs(along) < 0.1 * height) {
            j->index.dropped[other] = true;
        } else if (along > 0 && along < least && gap_between(a, b) < WIDEST_SPACE * height) {
            least = along;
            best = other;
        }
    }
    if (best < 0 || gap_between(a, &j->glyphs[best]) < SPACE * height) return best;
    if (is_ruled_off(j, a, &j->glyphs[best])) return -1;
    if (gap_between(a, &j->glyphs[best]) < 1.5 * SPACE * height) return best;
    /* The sizes of a chain may stand as close as words, but have no space typed between them. */
    bool is_spaced = best > own + 1 && a[1].code == ' ' && j->glyphs[best - 1].code == ' ';
    bool is_alike = fabs(kk_length2(j->glyphs[best].up) - height) < 0.1 * height;
    return is_spaced || (is_alike && !(is_digit(a) && is_digit(&j->glyphs[best]))) ? best : -1;
}

static void add_note(joiner *j, int first, const int *next) {
    kk_text text = kk_text_new(j->print->pool);
    const kk_glyph *start = &j->glyphs[first];
    const kk_glyph *last = start;
    for (int i = first; i >= 0 && !j->index.dropped[i]; i = next[i]) {
        if (i != first && gap_between(last, &j->glyphs[i]) > SPACE * kk_length2(last->up))
            kk_text_add(&text, " ");
        last = &j->glyphs[i];
        kk_text_character(&text, last->code);
        j->index.dropped[i] = true;
    }
    kk_vec2 up = kk_perp2(direction(start)); /* italics lean */
    kk_mark note = {KK_NOTE, start->at, kk_step2(start->at, up, fabs(kk_dot2(start->up, up))),
                    text.at};
    kk_print_mark(j->print, note, kk_distance2(start->at, kk_add2(last->at, last->advance)));
}

void kk_join_words(kk_print *print) {
    kk_pool *pool = kk_scratch(print->pool->ctx);
    const kk_glyph *glyphs = print->page->glyphs.at;
    int count = print->page->glyphs.count;
    kk_strokes baselines = {0};
    for (int i = 0; i < count; i++)
        KK_PUSH(pool, baselines,
                kk_stroke_line(glyphs[i].at, kk_add2(glyphs[i].at, glyphs[i].advance), KK_VISIBLE));
    joiner j = {.print = print, .glyphs = glyphs, .index = kk_index_new(pool, &baselines)};
    for (int i = 0; i < count; i++) j.index.dropped[i] = glyphs[i].code == ' ';
    int *next = kk_ints(pool, count, -1);
    bool *follows = KK_NEW(pool, bool, count);
    for (int i = 0; i < count; i++) {
        if (!j.index.dropped[i]) next[i] = successor(&j, i);
        if (next[i] >= 0) follows[next[i]] = true;
    }
    for (int pass = 0; pass < 2; pass++)
        for (int i = 0; i < count; i++)
            if (!j.index.dropped[i] && (pass || !follows[i])) add_note(&j, i, next);
    kk_pool_free(pool);
}
