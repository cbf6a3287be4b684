/* Letters that are drawn in strokes. A letter is a small connected figure of one pen that stands
 * clear of all longer lines of that pen. Holes and slots are such figures too, but they are closed
 * or round, and dashes are straight: so a figure that is open and bent is taken for a letter, and
 * then so are the figures beside it in its row. */
#include "base/sets.h"
#include "print/print.h"

#define ROW_GAP 1.0 /* of a letter's size */

typedef struct {
    kk_rect box;
    int members, loose_ends;
    double roundest; /* the diameter of its largest arc of more than half a turn */
    bool is_bent, is_dashed, is_letter;
    int figure;
} cluster;

static void connect(kk_print *print, int *parent, cluster *clusters) {
    kk_int_list found = {0};
    for (int end = 0; end < 2 * print->strokes.count; end++) {
        int own = end / 2;
        const kk_stroke *stroke = &print->strokes.at[own];
        if (kk_stroke_is_whole(stroke) || print->inkings.at[own].role) continue;
        kk_index_near(&print->index, end % 2 ? stroke->to : stroke->from,
                      2 * print->tolerance + 0.02, &found);
        for (int k = 0; k < found.count; k++)
            if (print->inkings.at[found.at[k]].pen == print->inkings.at[own].pen)
                kk_sets_join(parent, own, found.at[k]);
        bool closes = kk_distance2(stroke->from, stroke->to) <= 2 * print->tolerance;
        clusters[own].loose_ends += found.count == 1 && !closes;
    }
}

static void describe(const kk_print *print, int *parent, cluster *clusters) {
    for (int i = 0; i < print->strokes.count; i++) {
        const kk_stroke *stroke = &print->strokes.at[i];
        int root = kk_sets_find(parent, i);
        cluster *own = &clusters[root];
        own->box =
            root == i ? print->index.boxes[i] : kk_rect_join(own->box, print->index.boxes[i]);
        own->members++;
        own->loose_ends += root == i ? 0 : clusters[i].loose_ends;
        own->is_dashed |= stroke->linetype != KK_VISIBLE || print->inkings.at[i].role;
        if (stroke->shape == KK_ARC && stroke->sweep > KK_PI)
            own->roundest = kk_max(own->roundest, 2 * stroke->radius);
        const kk_stroke *first = &print->strokes.at[root];
        own->is_bent |=
            stroke->shape == KK_CURVE ||
            (root != i && (stroke->shape != KK_LINE || first->shape != KK_LINE ||
                           fabs(kk_cross2(kk_unit2(kk_sub2(stroke->to, stroke->from)),
                                          kk_unit2(kk_sub2(first->to, first->from)))) > 0.2));
    }
}

static double size_of(const cluster *own) {
    return kk_max(kk_rect_extent(own->box, 0), kk_rect_extent(own->box, 1));
}

static bool is_small(const cluster *own) {
    return !own->is_dashed && kk_rect_diagonal(own->box) <= KK_LARGEST_SIGN;
}

/* False for a centre mark, which is at a circle's centre or in one of another pen, and for the
 * corner of a hidden outline, which is within a dash of the rest of it. */
static bool stands_clear(kk_print *print, int *parent, const cluster *clusters, int root,
                         kk_int_list *found) {
    kk_index_search(
        &print->index,
        kk_rect_grown(clusters[root].box, print->periods.at[print->inkings.at[root].pen]), found);
    for (int k = 0; k < found->count; k++) {
        const kk_stroke *other = &print->strokes.at[found->at[k]];
        if (kk_sets_find(parent, found->at[k]) == root) continue;
        if (other->linetype == KK_HIDDEN &&
            print->inkings.at[found->at[k]].pen == print->inkings.at[root].pen)
            return false;
        if (other->shape == KK_ARC && other->sweep > KK_PI &&
            kk_distance2(other->centre, kk_rect_centre(clusters[root].box)) <= 2 * print->tolerance)
            return false;
        if (kk_stroke_is_round(other) &&
            print->inkings.at[found->at[k]].pen != print->inkings.at[root].pen &&
            kk_stroke_distance(other, kk_rect_centre(clusters[root].box)) <
                size_of(&clusters[root]))
            return false;
    }
    return true;
}

static void spread_along_rows(kk_print *print, int *parent, cluster *clusters,
                              kk_int_list *letters) {
    kk_int_list found = {0};
    for (int n = 0; n < letters->count; n++) {
        const cluster *own = &clusters[letters->at[n]];
        kk_index_search(&print->index, kk_rect_grown(own->box, ROW_GAP * size_of(own)), &found);
        for (int k = 0; k < found.count; k++) {
            int root = kk_sets_find(parent, found.at[k]);
            cluster *other = &clusters[root];
            if (other->is_letter || !is_small(other) || size_of(other) > 2.2 * size_of(own) ||
                print->inkings.at[root].pen != print->inkings.at[letters->at[n]].pen)
                continue;
            other->is_letter = true;
            KK_PUSH(print->pool, *letters, root);
        }
    }
}

static void add_sides(kk_print *print, const kk_stroke *stroke, kk_path *sides) {
    kk_path path = {0};
    kk_stroke_flatten(print->pool, stroke, 0.02, &path);
    for (int i = 1; i < 2 * path.count - 1; i++) KK_PUSH(print->pool, *sides, path.at[i / 2]);
    kk_free(print->pool, path.at);
}

void kk_find_lettering(kk_print *print) {
    kk_pool *pool = kk_scratch(print->pool->ctx);
    int count = print->strokes.count;
    int *parent = kk_sets_new(pool, count);
    cluster *clusters = KK_NEW(pool, cluster, count);
    connect(print, parent, clusters);
    describe(print, parent, clusters);
    kk_int_list letters = {0}, found = {0};
    for (int i = 0; i < count; i++) {
        cluster *own = &clusters[i];
        own->is_letter = parent[i] == i && is_small(own) && own->is_bent && own->loose_ends > 0 &&
                         own->roundest < 0.85 * size_of(own) &&
                         stands_clear(print, parent, clusters, i, &found);
        if (own->is_letter) KK_PUSH(print->pool, letters, i);
    }
    spread_along_rows(print, parent, clusters, &letters);
    for (int i = 0; i < count; i++) {
        cluster *own = &clusters[kk_sets_find(parent, i)];
        if (!own->is_letter) continue;
        if (own == &clusters[i]) {
            own->figure = print->figures.count;
            KK_PUSH(print->pool, print->figures, (kk_figure){{0}, own->box, false});
        }
        add_sides(print, &print->strokes.at[i], &print->figures.at[own->figure].sides);
        print->inkings.at[i].role = KK_ROLE_DIMENSION;
    }
    kk_pool_free(pool);
}
