/* The recursion of Gallet, Grasegger and Schicho, on cross-ratios.
 *
 * A point of the complex sphere is a pair of points on a projective line, and a bar fixes the
 * cross-ratio of the four at its ends. So the count is that of the ways to mark k + 3 points on a
 * line with k given cross-ratios. As one of those, of ab and cd, goes to zero, the line breaks in
 * two: one side has a and b, the other c and d, and no other quadruple is cut two and two. Each
 * quadruple then belongs to the side with most of it, where the break stands in for its fourth
 * point. The count is the sum, over all such breaks, of the product of the two sides' counts. */
#include "realization/sphere.h"

typedef struct {
    kk_tally *tally;
    int count;
    kk_set quadruples[KK_SET_SIZE]; /* sets of points */
    kk_set holding[KK_SET_SIZE];    /* for each point, a set of quadruples */
    kk_set points, pairs[2];        /* all, and those of the quadruple that breaks */
} marking;

typedef struct {
    kk_set points;
    kk_set one, two, three; /* the quadruples with at least so many of those points */
} side;

static uint64_t count_markings(kk_tally *tally, kk_set *quadruples, int count);

static void add_point(const marking *self, side *to, int point) {
    kk_set holding = self->holding[point];
    to->points |= kk_set_of(point);
    to->three |= to->two & holding;
    to->two |= to->one & holding;
    to->one |= holding;
}

/* A quadruple that stands two to one must end three to one. False if one stands two to two. */
static bool settle(const marking *self, side sides[2]) {
    for (;;) {
        if (sides[0].two & sides[1].two) return false;
        int s = !(sides[0].two & ~sides[0].three & sides[1].one);
        kk_set forced = sides[s].two & ~sides[s].three & sides[!s].one;
        if (!forced) return true;
        kk_set last = self->quadruples[kk_set_first(forced)] & ~sides[0].points & ~sides[1].points;
        add_point(self, sides + s, kk_set_first(last));
    }
}

static uint64_t count_side(const marking *self, const side sides[2], int s) {
    kk_set quadruples[KK_SET_SIZE], node = kk_set_least(self->pairs[!s]);
    int count = 0;
    for (kk_set own = sides[s].three; own; own &= own - 1) {
        kk_set quadruple = self->quadruples[kk_set_first(own)];
        quadruples[count++] =
            quadruple & sides[!s].points ? (quadruple & sides[s].points) | node : quadruple;
    }
    return count_markings(self->tally, quadruples, count);
}

/* Every point of a side needs a quadruple there, unless the side is a bare pair. */
static bool strands_point(const marking *self, const side sides[2], int s) {
    if (sides[s].points == self->pairs[s]) return false;
    for (kk_set points = sides[s].points; points; points &= points - 1) {
        if (!(self->holding[kk_set_first(points)] & ~sides[!s].two)) return true;
    }
    return false;
}

static uint64_t count_breaks(const marking *self, side sides[2]) {
    if (!settle(self, sides) || strands_point(self, sides, 0) || strands_point(self, sides, 1))
        return 0;
    kk_set undecided = self->points & ~sides[0].points & ~sides[1].points;
    if (!undecided) {
        int size = kk_set_size(sides[0].three), s = 2 * size > self->count;
        if (size != kk_set_size(sides[0].points) - 2) return 0;
        uint64_t count = count_side(self, sides, s);
        return count ? count * count_side(self, sides, !s) : 0;
    }
    kk_spend(&self->tally->budget, 1);
    /* A point is chosen from a quadruple that one side has won, as it may soon force others. */
    kk_set near = (sides[0].two | sides[1].two) & ~(sides[0].three | sides[1].three);
    if (near) undecided &= self->quadruples[kk_set_first(near)];
    uint64_t count = 0;
    for (int s = 0; s < 2; s++) {
        side next[2] = {sides[0], sides[1]};
        add_point(self, next + s, kk_set_first(undecided));
        count += count_breaks(self, next);
    }
    return count;
}

/* A point in just one quadruple follows from the other three, so both can go. Returns how many
 * quadruples are left, or -1 where they do not hold three more points than that. */
static int drop_leaves(kk_set *quadruples, int count) {
    while (count > 0) {
        kk_set once = 0, twice = 0;
        for (int i = 0; i < count; i++) {
            twice |= once & quadruples[i];
            once |= quadruples[i];
        }
        if (kk_set_size(once) != count + 3) return -1;
        if (once == twice) break;
        int kept = 0;
        for (int i = 0; i < count; i++) {
            if (!(quadruples[i] & ~twice)) quadruples[kept++] = quadruples[i];
        }
        count = kept;
    }
    return count;
}

static uint64_t count_markings(kk_tally *tally, kk_set *quadruples, int count) {
    count = drop_leaves(quadruples, count);
    if (count <= 0) return count == 0;
    int place = 0;
    if (kk_tally_find(tally, quadruples, count, &place)) return tally->words.at[place];
    marking self = {.tally = tally, .count = count - 1, .points = quadruples[0]};
    for (int i = 1; i < count; i++) {
        self.points |= self.quadruples[i - 1] = quadruples[i];
        for (kk_set points = quadruples[i]; points; points &= points - 1)
            self.holding[kk_set_first(points)] |= kk_set_of(i - 1);
    }
    side sides[2] = {{0}, {0}};
    kk_set points = quadruples[0];
    for (int i = 0; i < 4; i++, points &= points - 1)
        add_point(&self, sides + i / 2, kk_set_first(points));
    for (int s = 0; s < 2; s++) self.pairs[s] = sides[s].points;
    uint64_t total = count_breaks(&self, sides);
    return tally->words.at[place] = total;
}

uint64_t kk_count_on_sphere(kk_tally *tally, kk_bar_skeleton graph) {
    kk_set quadruples[KK_SET_SIZE];
    for (int e = 0; e < graph.edge_count; e++)
        quadruples[e] = (kk_set)3 << 2 * graph.edges[e].a | (kk_set)3 << 2 * graph.edges[e].b;
    return count_markings(tally, quadruples, graph.edge_count);
}
