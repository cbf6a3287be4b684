/* Top-down segmentation. A row that is no single line, arc or ellipse is split where the file
 * starts a path, then where the chords change their length, and last greedily into the longest
 * lines and arcs. What only short pieces cover is a free curve. */
#include "print/chords.h"

#include "stroke/fit.h"
#include "stroke/spline.h"

#define BEZIER_ERROR 3e-4           /* of the radius: how far a quarter circle's Bézier strays */
#define FLATNESS 0.12               /* mm: no program lets a chord stray farther from its arc... */
#define FINE_STEP (16 * KK_DEGREE)  /* ...unless it divides every circle into so many steps */
#define DASH_ERROR 0.04             /* mm: a dash ends on a chord, and not on the arc */
#define LENGTH_JUMP 3.0             /* from one chord to the next, within one curve */
#define DENSE 0.15                  /* mm: no eye needs shorter chords */
#define SURE_SWEEP (20 * KK_DEGREE) /* any curve passes for a shorter arc */
#define WIDE_SWEEP (60 * KK_DEGREE) /* and beside a free curve, for one shorter than this */

enum { SURE_CHORDS = 4, ELLIPSE_CHORDS = 7 };

typedef struct {
    kk_print *print;
    const kk_sample *s;
    kk_linetype linetype;
    kk_inking inking;
    bool dashed;
} fitter;

typedef struct {
    kk_stroke stroke;
    int first, last;
    bool sure;
} piece;

static double chord(const fitter *f, int i) { return kk_distance2(f->s[i - 1].at, f->s[i].at); }

static double dash_error(const fitter *f) {
    return f->dashed * kk_min(DASH_ERROR, 4 * f->print->grain);
}

static bool fit_line(const fitter *f, int first, int last, kk_stroke *line) {
    kk_vec2 from = f->s[first].at;
    kk_vec2 along = kk_unit2(kk_sub2(f->s[last].at, from));
    kk_work(f->print->pool->ctx, 5 * (int64_t)(last - first));
    for (int i = first + 1; i < last; i++) {
        kk_vec2 offset = kk_sub2(f->s[i].at, from);
        if (kk_length2(kk_step2(offset, along, -kk_dot2(offset, along))) >
            1.3 * f->print->tolerance)
            return false;
    }
    *line = kk_stroke_line(from, f->s[last].at, f->linetype);
    return true;
}

/* Kåsa's algebraic least squares, about the centroid. */
static bool fit_circle(const fitter *f, int first, int last, kk_vec2 *centre, double *radius) {
    int count = 0;
    kk_vec2 mean = {0, 0};
    for (int i = first; i <= last; i++) count += !f->s[i].bulges;
    if (count < 3) return false;
    for (int i = first; i <= last; i++)
        mean = kk_step2(mean, f->s[i].at, !f->s[i].bulges * 1.0 / count);
    kk_vec2 by_x = {0, 0}, by_y = {0, 0}, by_square = {0, 0};
    for (int i = first; i <= last; i++) {
        if (f->s[i].bulges) continue;
        kk_vec2 p = kk_sub2(f->s[i].at, mean);
        by_x = kk_step2(by_x, p, p.x);
        by_y = kk_step2(by_y, p, p.y);
        by_square = kk_step2(by_square, p, kk_dot2(p, p) / 2);
    }
    double determinant = kk_cross2(by_x, by_y);
    double spread = by_x.x + by_y.y;
    if (!(determinant > 1e-12 * spread * spread)) return false;
    kk_vec2 offset =
        kk_scale2(kk_v2(kk_cross2(by_square, by_y), kk_cross2(by_x, by_square)), 1 / determinant);
    *centre = kk_add2(mean, offset);
    *radius = sqrt(kk_dot2(offset, offset) + spread / count);
    return true;
}

/* False where a chord is so long that it must be a side of a polygon. */
static bool is_fine(const fitter *f, int i, double radius) {
    double length = chord(f, i);
    return f->s[i].curved || length * length <= 8 * radius * FLATNESS ||
           (!f->dashed && length <= FINE_STEP * radius);
}

static bool has_jump(const fitter *f, int i, double ratio) {
    if (f->s[i].curved || f->s[i + 1].curved) return f->s[i].curved != f->s[i + 1].curved;
    double shorter = kk_min(chord(f, i), chord(f, i + 1));
    return kk_max(chord(f, i), chord(f, i + 1)) > ratio * shorter + 3 * f->print->grain;
}

static bool fit_arc(const fitter *f, int first, int last, kk_stroke *arc) {
    kk_vec2 centre;
    double radius;
    kk_work(f->print->pool->ctx, 40 * (int64_t)(last - first));
    if (last - first < 2 || !fit_circle(f, first, last, &centre, &radius)) return false;
    /* Any three points are on a circle, and so nearly are those of a long line and a short arc. */
    if (last - first <= 3 && !f->dashed)
        for (int i = first + 1; i < last; i++)
            if (has_jump(f, i, 1.1) || chord(f, i) * chord(f, i) > 8 * radius * FLATNESS)
                return false;
    double tolerance = f->print->tolerance + dash_error(f);
    if (f->s[last].curved) tolerance += BEZIER_ERROR * kk_min(radius, chord(f, last) * 8);
    double sweep = 0;
    for (int i = first; i <= last; i++) {
        kk_vec2 spoke = kk_sub2(f->s[i].at, centre);
        if (fabs(kk_length2(spoke) - radius) > tolerance) return false;
        bool is_bridged = f->s[i].after_gap && last - first > SURE_CHORDS;
        if (i > first && !is_bridged && !is_fine(f, i, radius)) return false;
        if (i > first) sweep += kk_turn(kk_sub2(f->s[i - 1].at, centre), spoke);
    }
    kk_vec2 start = kk_sub2(f->s[sweep > 0 ? first : last].at, centre);
    bool whole = (2 * KK_PI - fabs(sweep)) * radius < 2 * tolerance + 1.5 * f->inking.gap;
    *arc = kk_stroke_arc(centre, radius, whole ? 0 : atan2(start.y, start.x),
                         whole ? 2 * KK_PI : fabs(sweep), f->linetype);
    return true;
}

/* The samples, without those that are so close that rounding decides the way between them. */
static kk_path points_of(const fitter *f, int first, int last, double spacing) {
    kk_path points = {0};
    for (int i = first; i <= last; i++) {
        bool close = i > first && kk_distance2(f->s[i].at, points.at[points.count - 1]) <= spacing;
        if (close && i == last && points.count > 1) points.count--;
        if (!close || i == last) KK_PUSH(f->print->pool, points, f->s[i].at);
    }
    return points;
}

static bool fit_ellipse(const fitter *f, int first, int last, kk_stroke *ellipse) {
    if (last - first < ELLIPSE_CHORDS) return false;
    kk_path points = points_of(f, first, last, 0);
    double size = kk_rect_diagonal(kk_rect_of_points(points.at, points.count));
    double tolerance = 1.5 * f->print->tolerance + dash_error(f) + BEZIER_ERROR * size / 2;
    ellipse->linetype = f->linetype;
    bool fits = kk_fit_stroke(f->print->pool->ctx, points.at, points.count, tolerance, ellipse) &&
                ellipse->shape == KK_ELLIPSE;
    for (int i = first + 1; fits && i <= last; i++)
        fits = f->s[i].curved || f->s[i].after_gap ||
               kk_stroke_distance(ellipse, kk_lerp2(f->s[i - 1].at, f->s[i].at, 0.5)) <=
                   FLATNESS + size / 200;
    kk_free(f->print->pool, points.at);
    return fits;
}

/* Programs divide an arc evenly, so a chord of another length belongs to the next stroke. */
static bool fit_even_arc(const fitter *f, int first, int last, kk_stroke *arc) {
    for (int i = first + 2; i <= last && !f->dashed && !f->s[i].curved; i++)
        if (fabs(chord(f, i) - chord(f, first + 1)) > 2.5 * f->print->grain + 0.03 * chord(f, i))
            return false;
    return fit_arc(f, first, last, arc);
}

typedef bool fitting(const fitter *, int first, int last, kk_stroke *);

/* The longest piece from `first` that fits, found by doubling and then halving the step. */
static piece longest(const fitter *f, fitting *fit, int first, int last, int fewest) {
    piece best = {.first = first, .last = first};
    bool growing = true;
    for (int step = fewest; step > 0; step = growing ? 2 * step : step / 2) {
        int end = best.last + step;
        while (end < last && f->s[end].inner) end++;
        kk_stroke stroke;
        if (end <= last && end >= first + fewest && fit(f, first, end, &stroke)) {
            best = (piece){stroke, first, end, false};
        } else {
            growing = false;
        }
    }
    return best;
}

/* A line takes in the first chords of a tangent arc, which would tilt it. */
static piece trimmed(const fitter *f, piece line) {
    while (line.last > line.first + 1 && !f->s[line.last].curved) {
        kk_vec2 before = kk_sub2(f->s[line.last - 1].at, f->s[line.first].at);
        kk_vec2 end = kk_sub2(f->s[line.last].at, f->s[line.last - 1].at);
        if (fabs(kk_cross2(kk_unit2(before), end)) < 0.7 * f->print->grain) break;
        line.stroke.to = f->s[--line.last].at;
    }
    return line;
}

static piece next_piece(const fitter *f, int first, int last) {
    piece line = longest(f, fit_line, first, last, 1);
    piece arc = longest(f, fit_even_arc, first, last, 3);
    if (arc.last > line.last) {
        arc.sure = arc.last - first >= SURE_CHORDS && arc.stroke.sweep >= SURE_SWEEP;
        return arc;
    }
    if (line.last == first) { /* a Bézier piece that is neither */
        for (line.last++; line.last < last && f->s[line.last].inner;) line.last++;
        return line;
    }
    if (f->dashed) line = trimmed(f, line);
    line.sure = f->dashed && kk_stroke_length(&line.stroke) > 8 * f->inking.gap;
    return line;
}

static void add_free_curve(const fitter *f, int first, int last) {
    kk_pool *pool = f->print->pool;
    kk_stroke curve;
    if (!fit_arc(f, first, last, &curve) && !fit_ellipse(f, first, last, &curve)) {
        kk_path points = points_of(f, first, last, 8 * f->print->grain);
        bool is_small =
            kk_rect_diagonal(kk_rect_of_points(points.at, points.count)) < KK_LARGEST_SIGN / 2;
        curve = is_small || points.count < 4
                    ? kk_stroke_curve(pool, points.at, points.count, f->linetype)
                    : kk_spline_through(pool, points.at, points.count, kk_v2(0, 0), kk_v2(0, 0));
        curve.linetype = f->linetype;
        kk_free(pool, points.at);
    }
    kk_print_add(f->print, curve, f->inking);
}

static bool is_curve(const fitter *f, const piece *pieces, int count) {
    int first = pieces[0].first, last = pieces[count - 1].last;
    bool has_line = pieces[0].stroke.shape == KK_LINE || pieces[1].stroke.shape == KK_LINE;
    if (f->s[last].curved && !f->dashed) return true;
    if (last - first < SURE_CHORDS || (f->dashed && count == 2 && has_line)) return false;
    int coarse = 0;
    for (int i = first + 1; i < last; i++) {
        double turn =
            fabs(kk_turn(kk_sub2(f->s[i].at, f->s[i - 1].at), kk_sub2(f->s[i + 1].at, f->s[i].at)));
        coarse += turn > FINE_STEP && kk_min(chord(f, i), chord(f, i + 1)) * turn > 8 * FLATNESS;
    }
    return 3 * coarse < last - first;
}

/* A free curve is like an arc for a long way where it bends most. But its chords keep their length
 * from one piece to the next, as those of two true arcs do not. */
static bool runs_on(const fitter *f, int joint, int first, int last) {
    return joint > first && joint < last && !f->s[joint].curved && !has_jump(f, joint, 1.08);
}

static void add_greedily(const fitter *f, int first, int last) {
    kk_pool *pool = f->print->pool;
    KK_LIST(piece) pieces = {0};
    for (int at = first; at < last; at = pieces.at[pieces.count - 1].last)
        KK_PUSH(pool, pieces, next_piece(f, at, last));
    /* Dashes show too little of a free curve to tell it from arcs, which seldom follow each other.
     */
    for (int i = 1; i < pieces.count && f->dashed; i++)
        if (pieces.at[i - 1].stroke.shape == KK_ARC && pieces.at[i].stroke.shape == KK_ARC)
            pieces.at[i - 1].sure = pieces.at[i].sure = false;
    int doubtful = 0;
    for (int i = 0; i < pieces.count; i++) doubtful += !pieces.at[i].sure;
    for (int i = 0; i < pieces.count && doubtful > 1 && !f->dashed; i++)
        pieces.at[i].sure = pieces.at[i].sure && pieces.at[i].stroke.sweep >= WIDE_SWEEP &&
                            !runs_on(f, pieces.at[i].first, first, last) &&
                            !runs_on(f, pieces.at[i].last, first, last);
    for (int i = 0, end = 0; i < pieces.count; i = end) {
        for (end = i + 1; !pieces.at[i].sure && end < pieces.count && !pieces.at[end].sure;) end++;
        int from = pieces.at[i].first;
        int to = pieces.at[end - 1].last;
        bool all_fitted = true;
        for (int k = i; k < end; k++) all_fitted &= kk_stroke_length(&pieces.at[k].stroke) > 0;
        if (!all_fitted || (end > i + 1 && is_curve(f, pieces.at + i, end - i))) {
            add_free_curve(f, from, to);
            continue;
        }
        for (int k = i; k < end; k++) {
            const piece *own = &pieces.at[k];
            bool is_inked = own->last > own->first + 1 || !f->s[own->last].after_gap;
            if (is_inked) kk_print_add(f->print, own->stroke, f->inking);
        }
    }
    kk_free(pool, pieces.at);
}

static bool add_whole(const fitter *f, int first, int last) {
    kk_stroke stroke;
    kk_stroke arc;
    bool is_line = fit_line(f, first, last, &stroke);
    /* A Bézier piece is not rounded as chords are, so even a very flat one tells its arc. */
    bool is_arc = (!is_line || f->s[last].curved) && fit_arc(f, first, last, &arc) &&
                  (!is_line || arc.sweep > SURE_SWEEP / 2);
    if (is_arc) stroke = arc;
    if (!is_line && !is_arc && !fit_ellipse(f, first, last, &stroke)) return false;
    if (kk_stroke_length(&stroke) > f->print->tolerance) kk_print_add(f->print, stroke, f->inking);
    return true;
}

/* Where a curve is sampled densely, points that rounding put in line may have been left out. */
static bool changes_stroke(const fitter *f, int i) {
    bool is_dense = !f->s[i].curved && !f->s[i + 1].curved &&
                    kk_min(chord(f, i), chord(f, i + 1)) < DENSE &&
                    kk_max(chord(f, i), chord(f, i + 1)) < 10 * DENSE;
    return !is_dense && has_jump(f, i, LENGTH_JUMP);
}

typedef enum { AT_JOINTS, AT_JUMPS, GREEDILY } splitting;

static void add_split(const fitter *f, int first, int last, splitting how) {
    if (how == GREEDILY) {
        add_greedily(f, first, last);
        return;
    }
    for (int i = first + 1, from = first; i <= last; i++) {
        if (i < last && !(how == AT_JOINTS ? f->s[i].joint : changes_stroke(f, i))) continue;
        if ((from == first && i == last) || !add_whole(f, from, i)) add_split(f, from, i, how + 1);
        from = i;
    }
}

void kk_fit_chords(kk_print *print, const kk_sample *samples, int first, int last,
                   kk_linetype linetype, kk_inking inking) {
    fitter f = {print, samples, linetype, inking, inking.gap > 0};
    if (!add_whole(&f, first, last)) add_split(&f, first, last, f.dashed ? GREEDILY : AT_JOINTS);
}
