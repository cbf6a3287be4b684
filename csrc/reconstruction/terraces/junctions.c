/* Lines and circles are intersected in closed form, and other curves by their chords. */
#include "terraces/junctions.h"

#include "base/sort.h"

static const double NEAR_MISS = 8; /* snaps: as far as making the views agree may move an end */

typedef struct {
    kk_pool *pool;
    const kk_stroke *strokes;
    double snap;
    kk_strokes *pieces; /* by stroke: itself if it is a line or an arc, or else its chords */
    kk_real_list *junctions;
} finder;

static kk_vec2 end_of(const kk_stroke *stroke, int end) { return end ? stroke->to : stroke->from; }

/* Where the line through `point` along the unit vector cuts deeper than `snap` into a circle. */
static int cut_circle(kk_vec2 point, kk_vec2 along, const kk_stroke *arc, double snap,
                      kk_vec2 met[2]) {
    kk_vec2 offset = kk_sub2(arc->centre, point);
    double aside = fabs(kk_cross2(along, offset)), half = arc->radius * arc->radius - aside * aside;
    if (aside > arc->radius - snap) return 0;
    for (int i = 0; i < 2; i++)
        met[i] =
            kk_add2(point, kk_scale2(along, kk_dot2(along, offset) + (i ? 1 : -1) * sqrt(half)));
    return 2;
}

/* Where the whole lines or circles of two pieces cross. */
static int cross_carriers(const kk_stroke *a, const kk_stroke *b, double snap, kk_vec2 met[2]) {
    if (a->shape == KK_ARC && b->shape == KK_LINE) return cross_carriers(b, a, snap, met);
    if (a->shape == KK_ARC) {
        double apart = kk_distance2(a->centre, b->centre);
        if (apart < fabs(a->radius - b->radius) + snap || apart > a->radius + b->radius - snap)
            return 0;
        kk_vec2 toward = kk_unit2(kk_sub2(b->centre, a->centre));
        double out = (apart + (a->radius * a->radius - b->radius * b->radius) / apart) / 2;
        return cut_circle(kk_add2(a->centre, kk_scale2(toward, out)), kk_perp2(toward), a, 0, met);
    }
    kk_vec2 run = kk_sub2(a->to, a->from), other = kk_sub2(b->to, b->from);
    if (b->shape == KK_ARC) return cut_circle(a->from, kk_unit2(run), b, snap, met);
    if (kk_cross2(run, other) == 0) return 0;
    met[0] = kk_lerp2(a->from, a->to,
                      kk_cross2(kk_sub2(b->from, a->from), other) / kk_cross2(run, other));
    return 1;
}

/* True if `a` keeps to `b` all the way from the point to one of its own ends. */
static bool is_by_joint(const finder *f, const kk_stroke *a, const kk_stroke *b, kk_vec2 point) {
    double t = kk_stroke_nearest(a, point);
    for (int end = 0; end < 2 && kk_distance2(a->from, a->to) > 0; end++)
        if (kk_stroke_distance(b, end_of(a, end)) <= f->snap &&
            kk_stroke_distance(b, kk_stroke_point(a, (t + end) / 2)) <= f->snap)
            return true;
    return false;
}

static void add_junction(finder *f, int number, kk_vec2 point) {
    KK_PUSH(f->pool, f->junctions[number], kk_stroke_nearest(&f->strokes[number], point));
}

static void add_crossings(finder *f, int one, int other) {
    const kk_stroke *a = &f->strokes[one], *b = &f->strokes[other];
    const kk_strokes *ones = &f->pieces[one], *others = &f->pieces[other];
    for (int i = 0; i < ones->count; i++) {
        kk_work(f->pool->ctx, 60 * (int64_t)others->count);
        for (int k = 0; k < others->count; k++) {
            kk_vec2 met[2];
            for (int n = cross_carriers(&ones->at[i], &others->at[k], f->snap, met); n-- > 0;) {
                if (kk_stroke_distance(&ones->at[i], met[n]) > f->snap / 2 ||
                    kk_stroke_distance(&others->at[k], met[n]) > f->snap / 2 ||
                    is_by_joint(f, a, b, met[n]) || is_by_joint(f, b, a, met[n]))
                    continue;
                add_junction(f, one, met[n]);
                add_junction(f, other, met[n]);
            }
        }
    }
}

static kk_strokes pieces_of(kk_pool *pool, const kk_stroke *stroke, double snap) {
    kk_strokes pieces = {0};
    kk_path path = {0};
    if (stroke->shape == KK_LINE || stroke->shape == KK_ARC) {
        KK_PUSH(pool, pieces, *stroke);
    } else {
        kk_stroke_flatten(pool, stroke, snap / 4, &path);
    }
    for (int i = 1; i < path.count; i++)
        KK_PUSH(pool, pieces, kk_stroke_line(path.at[i - 1], path.at[i], KK_VISIBLE));
    return pieces;
}

kk_real_list *kk_junctions_of(kk_pool *pool, const kk_strokes *strokes, double snap) {
    finder f = {pool, strokes->at, snap, KK_NEW(pool, kk_strokes, strokes->count),
                KK_NEW(pool, kk_real_list, strokes->count)};
    kk_index index = kk_index_new(pool, strokes);
    kk_int_list near = {0};
    for (int i = 0; i < strokes->count; i++) f.pieces[i] = pieces_of(pool, &strokes->at[i], snap);
    for (int i = 0; i < strokes->count; i++) {
        for (int end = 0; end < 2; end++) {
            kk_vec2 tip = end_of(&strokes->at[i], end);
            KK_PUSH(pool, f.junctions[i], end);
            kk_index_near(&index, tip, snap, &near);
            for (int k = 0; k < near.count; k++)
                if (near.at[k] != i) add_junction(&f, near.at[k], tip);
        }
        kk_index_search(&index, index.boxes[i], &near);
        for (int k = 0; k < near.count; k++)
            if (near.at[k] > i) add_crossings(&f, i, near.at[k]);
    }
    for (int i = 0; i < strokes->count; i++) kk_sort_reals(f.junctions[i].at, f.junctions[i].count);
    return f.junctions;
}

/* A stroke that runs on through the point is the firmest, and a line is firmer than a curve. */
static bool is_firmer(kk_junction a, kk_junction b, double snap) {
    int rank[2];
    for (int i = 0; i < 2; i++) {
        const kk_junction *it = i ? &b : &a;
        double to_end = kk_min(kk_distance2(it->point, it->stroke->from),
                               kk_distance2(it->point, it->stroke->to));
        rank[i] = 2 * (to_end > 4 * snap || kk_stroke_is_whole(it->stroke)) +
                  (it->stroke->shape == KK_LINE);
    }
    return rank[0] != rank[1] ? rank[0] > rank[1]
                              : kk_stroke_length(a.stroke) > kk_stroke_length(b.stroke);
}

kk_vec2 kk_weld_point(const kk_junction_list *together, double snap) {
    kk_junction first = together->at[0];
    for (int i = 1; i < together->count; i++)
        if (is_firmer(together->at[i], first, snap)) first = together->at[i];
    const kk_junction *second = NULL;
    kk_vec2 point = first.point, met[2];
    for (int i = 0; i < together->count && first.stroke->shape <= KK_ARC; i++) {
        const kk_junction *other = &together->at[i];
        if (other->stroke->shape > KK_ARC || (second && !is_firmer(*other, *second, snap)))
            continue;
        for (int n = cross_carriers(first.stroke, other->stroke, snap, met); n-- > 0;) {
            if (kk_distance2(met[n], first.point) > 2 * snap) continue;
            second = other;
            point = met[n];
        }
    }
    return point;
}

static kk_stroke welded_arc(const kk_stroke *arc, kk_vec2 from, kk_vec2 to, double snap) {
    const double on_it = 1e-4 * snap;
    kk_vec2 centre = arc->centre,
            shift = kk_lerp2(kk_sub2(from, arc->from), kk_sub2(to, arc->to), 0.5);
    kk_vec2 middle = kk_add2(kk_stroke_point(arc, 0.5), shift);
    kk_vec2 a = kk_sub2(from, middle), b = kk_sub2(to, middle);
    if (fabs(kk_distance2(from, centre) - arc->radius) > on_it ||
        fabs(kk_distance2(to, centre) - arc->radius) > on_it) {
        double bulge = kk_cross2(b, a); /* the chord times the height over it */
        if (bulge < snap / 4 * kk_distance2(from, to)) return kk_stroke_line(from, to, KK_VISIBLE);
        kk_vec2 across = kk_sub2(kk_scale2(b, kk_dot2(a, a)), kk_scale2(a, kk_dot2(b, b)));
        centre = kk_add2(middle, kk_scale2(kk_perp2(across), 0.5 / bulge));
    }
    double start = atan2(from.y - centre.y, from.x - centre.x);
    kk_stroke welded =
        kk_stroke_arc(centre, kk_distance2(from, centre), start,
                      kk_angle_wrap(atan2(to.y - centre.y, to.x - centre.x) - start), KK_VISIBLE);
    welded.from = from;
    welded.to = to;
    return welded;
}

kk_stroke kk_stroke_welded(kk_pool *pool, const kk_stroke *stroke, kk_vec2 from, kk_vec2 to,
                           double snap) {
    if (kk_distance2(from, to) == 0) return *stroke;
    if (stroke->shape == KK_LINE) return kk_stroke_line(from, to, KK_VISIBLE);
    if (stroke->shape == KK_ARC) return welded_arc(stroke, from, to, snap);
    kk_vec2 was = kk_sub2(stroke->to, stroke->from), now = kk_sub2(to, from);
    kk_affine before = {stroke->from, was, kk_perp2(was)}, after = {from, now, kk_perp2(now)};
    return kk_stroke_map(pool, stroke, kk_affine_compose(after, kk_affine_inverse(before)));
}

/* Moves a loose end onto the nearest stroke that it just misses. False if there is none. */
static bool close_near_miss(kk_index *index, kk_stroke *stroke, int end, double snap) {
    kk_vec2 tip = end_of(stroke, end), ends[] = {stroke->from, stroke->to};
    double least = kk_min(NEAR_MISS * snap, kk_stroke_length(stroke) / 2);
    kk_index_near(index, tip, least, &index->spare);
    for (int i = 0; i < index->spare.count; i++) {
        const kk_stroke *other = &index->strokes[index->spare.at[i]];
        if (other == stroke || kk_stroke_distance(other, tip) >= least) continue;
        least = kk_stroke_distance(other, tip);
        ends[end] = kk_stroke_point(other, kk_stroke_nearest(other, tip));
    }
    if (kk_distance2(tip, ends[end]) == 0) return false;
    *stroke = kk_stroke_welded(index->pool, stroke, ends[0], ends[1], snap);
    return true;
}

void kk_join_loose_ends(kk_pool *pool, kk_strokes *strokes, double snap, double widest) {
    kk_index index = kk_index_new(pool, strokes);
    kk_path ends = {0};
    for (int i = 0; i < strokes->count; i++)
        index.boxes[i] = kk_rect_grown(index.boxes[i], NEAR_MISS * snap);
    for (int i = 0; i < 2 * strokes->count; i++) {
        kk_stroke *stroke = &strokes->at[i / 2];
        if (kk_distance2(stroke->from, stroke->to) > snap &&
            kk_index_count_near(&index, end_of(stroke, i % 2), snap) == 1 &&
            !close_near_miss(&index, stroke, i % 2, snap))
            KK_PUSH(pool, ends, end_of(stroke, i % 2));
    }
    int *nearest = kk_ints(pool, ends.count, -1);
    for (int i = 0; i < ends.count; i++) {
        double least = widest;
        for (int k = 0; k < ends.count; k++) {
            if (k == i || kk_distance2(ends.at[i], ends.at[k]) >= least) continue;
            least = kk_distance2(ends.at[i], ends.at[k]);
            nearest[i] = k;
        }
        kk_work(pool->ctx, 3 * (int64_t)ends.count);
    }
    for (int i = 0; i < ends.count; i++)
        if (nearest[i] > i && nearest[nearest[i]] == i)
            KK_PUSH(pool, *strokes, kk_stroke_line(ends.at[i], ends.at[nearest[i]], KK_VISIBLE));
}
