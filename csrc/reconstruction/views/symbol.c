/* The projection symbol of ISO 5456: two views of a cut cone. Its circles stand at the wide end in
 * first angle, and at the narrow end in third. */
#include "stroke/index.h"
#include "views/survey.h"

#define SLOPPY 0.12   /* of its radius: symbols are drawn by hand, and to no one standard */
#define FARTHEST 7    /* radii, from the circles' centre to the cone's far end */
#define NARROWEST 0.3 /* of the wide end, for the narrow one */
#define WIDEST 0.75

typedef struct {
    kk_index index;
    kk_int_list near, rings;
} finder;

static bool is_drawn(finder *f, kk_vec2 point, double radius) {
    return kk_index_count_near(&f->index, point, SLOPPY * radius) > 0;
}

/* The ends of the cone with this radius: how far along coordinate c each is from the centre. */
static int find_ends(const finder *f, kk_vec2 centre, int c, double radius, double slack,
                     double *offsets, int most) {
    int count = 0;
    for (int i = 0; i < f->near.count && count < most; i++) {
        const kk_stroke *line = &f->index.strokes[f->near.at[i]];
        kk_vec2 middle = kk_sub2(kk_lerp2(line->from, line->to, 0.5), centre);
        if (kk_is_level(line, c, slack / 4) && fabs(kk_along(middle, 1 - c)) <= slack &&
            fabs(kk_stroke_length(line) / 2 - radius) <= slack)
            offsets[count++] = kk_along(middle, c);
    }
    return count;
}

static kk_angle angle_beside(finder *f, const kk_stroke *outer, double narrow, int c) {
    enum { MOST_ENDS = 4 }; /* a title block's rules and the centre lines may look like one */
    double wide = outer->radius, wides[MOST_ENDS], narrows[MOST_ENDS];
    int wide_count = find_ends(f, outer->centre, c, wide, SLOPPY * wide, wides, MOST_ENDS);
    int narrow_count = find_ends(f, outer->centre, c, narrow, SLOPPY * wide, narrows, MOST_ENDS);
    for (int n = 0; n < wide_count * narrow_count; n++) {
        double a = wides[n / narrow_count], b = narrows[n % narrow_count];
        bool has_flanks = a * b > 0 && kk_min(fabs(a), fabs(b)) > wide && fabs(a - b) > wide;
        for (int side = -1; side <= 1 && has_flanks; side += 2) {
            kk_vec2 flank = kk_v2((a + b) / 2, side * (wide + narrow) / 2);
            has_flanks =
                is_drawn(f, kk_add2(outer->centre, c ? kk_v2(flank.y, flank.x) : flank), wide);
        }
        if (has_flanks) return fabs(a) < fabs(b) ? KK_FIRST_ANGLE : KK_THIRD_ANGLE;
    }
    return KK_ANY_ANGLE;
}

static bool is_circle(const kk_stroke *stroke) {
    return stroke->shape == KK_ARC && kk_stroke_is_whole(stroke);
}

static kk_angle angle_at(finder *f, const kk_stroke *outer) {
    kk_angle angle = KK_ANY_ANGLE;
    kk_index_search(&f->index, kk_rect_around(outer->centre, 0), &f->rings);
    for (int i = 0; i < f->rings.count && !angle; i++) {
        const kk_stroke *inner = &f->index.strokes[f->rings.at[i]];
        if (!is_circle(inner) || inner->radius < NARROWEST * outer->radius ||
            inner->radius > WIDEST * outer->radius ||
            kk_distance2(inner->centre, outer->centre) > SLOPPY * outer->radius)
            continue;
        kk_index_search(&f->index, kk_rect_around(outer->centre, FARTHEST * outer->radius),
                        &f->near);
        for (int c = 0; c < 2 && !angle; c++) angle = angle_beside(f, outer, inner->radius, c);
    }
    return angle;
}

kk_angle kk_angle_by_symbol(kk_pool *pool, const kk_survey *survey) {
    kk_strokes outside = {0};
    kk_strokes_append(pool, &outside, &survey->by_role[KK_ROLE_FRAME]);
    kk_strokes_append(pool, &outside, &survey->by_role[KK_ROLE_OTHER]);
    kk_strokes_append(pool, &outside, &survey->by_role[KK_ROLE_TANGENT]);
    kk_strokes_append(pool, &outside, &survey->by_role[KK_ROLE_DIMENSION]);
    for (int i = 3; i < survey->figures.count; i++)
        if (!kk_figure_is_cut(&survey->figures.at[i]))
            kk_strokes_append(pool, &outside, &survey->figures.at[i].strokes);
    kk_strokes_merge(pool, &outside, survey->slack.fine);
    finder f = {.index = kk_index_new(pool, &outside)};
    kk_angle angle = KK_ANY_ANGLE;
    for (int i = 0; i < outside.count && !angle; i++)
        if (is_circle(&outside.at[i])) angle = angle_at(&f, &outside.at[i]);
    return angle;
}
