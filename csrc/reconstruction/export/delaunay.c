#include "export/delaunay.h"

#include <stdlib.h>

/* Points lie within GRID of the centre, so cross products fit in 64 bits. */
enum { GRID = 1 << 27, FRAME = 1 << 29 };

static int previous_side(int side) { return side % 3 == 0 ? side + 2 : side - 1; }
static int apex(const kk_delaunay *net, int side) {
    return net->sides.at[previous_side(side)].node;
}

/* Positive where c is left of the line from a to b. */
static int64_t turn_of(kk_net_node a, kk_net_node b, kk_net_node c) {
    return (int64_t)(b.x - a.x) * (c.y - a.y) - (int64_t)(b.y - a.y) * (c.x - a.x);
}

static int64_t turn(const kk_delaunay *net, int a, int b, int c) {
    return turn_of(net->nodes.at[a], net->nodes.at[b], net->nodes.at[c]);
}

static bool on_opposite_sides(const kk_delaunay *net, int a, int b, int c, int d) {
    int64_t first = turn(net, a, b, c), second = turn(net, a, b, d);
    return (first > 0 && second < 0) || (first < 0 && second > 0);
}

static kk_side fresh_side(int node, int twin, int winding) {
    return (kk_side){.node = node, .twin = twin, .fence = -1, .winding = winding};
}

static void set_triangle(kk_delaunay *net, int first, kk_side a, kk_side b, kk_side c) {
    const kk_side sides[] = {a, b, c};
    for (int i = 0; i < 3; i++) {
        net->sides.at[first + i] = sides[i];
        net->nodes.at[sides[i].node].side = first + i;
        if (sides[i].twin >= 0) net->sides.at[sides[i].twin].twin = first + i;
    }
}

kk_delaunay kk_delaunay_new(kk_pool *pool, kk_vec2 low, kk_vec2 high, double stretch) {
    kk_delaunay net = {.pool = pool, .centre = kk_lerp2(low, high, 0.5)};
    kk_vec2 size = kk_sub2(high, low);
    double least = 1e-6 * kk_length2(size) + 1e-150;
    net.scale = kk_v2(2.0 * GRID / kk_max(size.x, least), 2.0 * GRID / kk_max(size.y, least));
    net.aspect = stretch * net.scale.x / net.scale.y;
    for (int i = 0; i < KK_FRAME_NODES; i++)
        KK_PUSH(pool, net.nodes, (kk_net_node){i % 3 ? FRAME : -FRAME, i / 2 ? FRAME : -FRAME, 0});
    KK_RESERVE(pool, net.sides, 6);
    net.sides.count = 6;
    set_triangle(&net, 0, fresh_side(0, -1, 0), fresh_side(1, -1, 0), fresh_side(2, 5, 0));
    set_triangle(&net, 3, fresh_side(2, -1, 0), fresh_side(3, -1, 0), fresh_side(0, 2, 0));
    return net;
}

kk_vec2 kk_delaunay_point(const kk_delaunay *net, int node) {
    kk_net_node at = net->nodes.at[node];
    return kk_add2(net->centre, kk_v2(at.x / net->scale.x, at.y / net->scale.y));
}

/* The next side counter-clockwise from the same node, which is not one of the frame's. */
static int rotated(const kk_delaunay *net, int side) {
    return net->sides.at[previous_side(side)].twin;
}

static int side_from_inner_node(const kk_delaunay *net, int a, int b) {
    int first = net->nodes.at[a].side, side = first;
    do {
        if (kk_side_end(net, side) == b) return side;
        side = rotated(net, side);
    } while (side != first);
    return -1;
}

int kk_delaunay_side(const kk_delaunay *net, int a, int b) {
    if (a >= KK_FRAME_NODES) return side_from_inner_node(net, a, b);
    int twin = side_from_inner_node(net, b, a);
    return twin < 0 ? -1 : net->sides.at[twin].twin;
}

/* Swaps a diagonal for the other. The two sides that do not touch the old apex become suspects. */
static void flip(kk_delaunay *net, int side) {
    const kk_side *sides = net->sides.at;
    int twin = sides[side].twin, near = side - side % 3, far = twin - twin % 3;
    kk_side bc = sides[kk_next_side(side)], ca = sides[previous_side(side)];
    kk_side ad = sides[kk_next_side(twin)], db = sides[previous_side(twin)];
    set_triangle(net, near, ca, ad, fresh_side(db.node, far + 2, ca.winding));
    set_triangle(net, far, db, bc, fresh_side(ca.node, near + 2, ca.winding));
    KK_PUSH(net->pool, net->suspects, near + 1);
    KK_PUSH(net->pool, net->suspects, far);
    kk_work(net->pool->ctx, 20);
}

/* True only beyond rounding error, so that flips cannot go round in circles. */
static bool needs_flip(const kk_delaunay *net, int side) {
    kk_side at = net->sides.at[side];
    if (at.twin < 0 || at.fence >= 0) return false;
    const int corners[] = {at.node, kk_side_end(net, side), apex(net, side)};
    kk_net_node beyond = net->nodes.at[apex(net, at.twin)];
    kk_vec2 p[3];
    for (int i = 0; i < 3; i++) {
        kk_net_node corner = net->nodes.at[corners[i]];
        p[i] = kk_v2(corner.x - beyond.x, (corner.y - beyond.y) * net->aspect);
    }
    double depth = 0, bound = 0;
    for (int i = 0; i < 3; i++) {
        kk_vec2 u = p[(i + 1) % 3], v = p[(i + 2) % 3];
        double lift = kk_dot2(p[i], p[i]);
        depth += lift * kk_cross2(u, v);
        bound += lift * (fabs(u.x * v.y) + fabs(u.y * v.x));
    }
    return depth > 1e-13 * bound;
}

static void clear_suspects(kk_delaunay *net) {
    while (net->suspects.count > 0) {
        int side = net->suspects.at[--net->suspects.count];
        if (needs_flip(net, side)) flip(net, side);
    }
}

/* Walks to the triangle that holds the point. Returns a side that the point is on, if any is. */
static int locate(const kk_delaunay *net, int side, kk_net_node point) {
    for (int step = 0;; step++) {
        int first = side - side % 3, exit = -1;
        for (int i = 0; i < 3 && exit < 0; i++) {
            int at = first + (i + step) % 3;
            int64_t left = turn_of(net->nodes.at[net->sides.at[at].node],
                                   net->nodes.at[kk_side_end(net, at)], point);
            if (left < 0) exit = at;
            if (left == 0) side = at;
        }
        if (exit < 0) return side;
        side = net->sides.at[exit].twin;
        kk_work(net->pool->ctx, 10);
    }
}

/* The corner of a side's triangle that is at the point, or -1. */
static int corner_at(const kk_delaunay *net, int side, kk_net_node point) {
    for (int i = 0; i < 3; i++) {
        int node = net->sides.at[side - side % 3 + i].node;
        if (net->nodes.at[node].x == point.x && net->nodes.at[node].y == point.y) return node;
    }
    return -1;
}

static bool lies_on(const kk_delaunay *net, int side, kk_net_node point) {
    const kk_net_node *nodes = net->nodes.at;
    return turn_of(nodes[net->sides.at[side].node], nodes[kk_side_end(net, side)], point) == 0;
}

static int insert(kk_delaunay *net, int side, kk_net_node point) {
    bool flat = lies_on(net, side, point);
    int node = net->nodes.count;
    KK_PUSH(net->pool, net->nodes, point);
    KK_RESERVE(net->pool, net->sides, 6);
    const kk_side *sides = net->sides.at;
    const kk_side rim[] = {sides[side], sides[kk_next_side(side)], sides[previous_side(side)]};
    const int first[] = {side - side % 3, net->sides.count, net->sides.count + 3};
    net->sides.count += 6;
    for (int i = 0; i < 3; i++) {
        int next = (i + 1) % 3, winding = rim[i].winding;
        set_triangle(net, first[i], rim[i], fresh_side(rim[next].node, first[next] + 2, winding),
                     fresh_side(node, first[(i + 2) % 3] + 1, winding));
        if (i > 0 || !flat) KK_PUSH(net->pool, net->suspects, first[i]);
    }
    if (flat) flip(net, first[0]);
    clear_suspects(net);
    return node;
}

int kk_delaunay_add(kk_delaunay *net, kk_vec2 point) {
    kk_vec2 offset = kk_sub2(point, net->centre);
    kk_net_node at = {(int)rint(kk_clamp(offset.x * net->scale.x, -GRID, GRID)),
                      (int)rint(kk_clamp(offset.y * net->scale.y, -GRID, GRID)), 0};
    int side = locate(net, net->nodes.at[net->nodes.count - 1].side, at);
    int known = corner_at(net, side, at);
    return known >= 0 ? known : insert(net, side, at);
}

bool kk_delaunay_is_flat(const kk_delaunay *net, int side) {
    int from = net->sides.at[side].node, to = kk_side_end(net, side);
    kk_net_node a = net->nodes.at[from], b = net->nodes.at[to];
    return turn(net, from, to, apex(net, side)) < 2 * ((int64_t)abs(b.x - a.x) + abs(b.y - a.y));
}

bool kk_delaunay_split(kk_delaunay *net, int side) {
    kk_net_node a = net->nodes.at[net->sides.at[side].node],
                b = net->nodes.at[kk_side_end(net, side)];
    kk_net_node middle = {(a.x + b.x) / 2, (a.y + b.y) / 2, 0};
    int found = locate(net, side, middle);
    if (found / 3 != side / 3 && found / 3 != net->sides.at[side].twin / 3) return false;
    if (corner_at(net, found, middle) >= 0) return false;
    if (net->sides.at[found].fence >= 0 && lies_on(net, found, middle)) return false;
    insert(net, found, middle);
    return true;
}

/* Follows the line from a towards b, and returns the first node on it. Lists the two ends of each
 * side that it crosses on the way. */
static int trace(kk_delaunay *net, int a, int b) {
    net->crossed.count = 0;
    int side = net->nodes.at[a].side;
    while (turn(net, a, b, kk_side_end(net, side)) > 0 || turn(net, a, b, apex(net, side)) <= 0)
        side = rotated(net, side);
    if (turn(net, a, b, kk_side_end(net, side)) == 0) return kk_side_end(net, side);
    side = kk_next_side(side);
    for (;;) {
        KK_PUSH(net->pool, net->crossed, net->sides.at[side].node);
        KK_PUSH(net->pool, net->crossed, kk_side_end(net, side));
        side = net->sides.at[side].twin;
        int64_t left = turn(net, a, b, apex(net, side));
        if (left == 0) return apex(net, side);
        side = left > 0 ? kk_next_side(side) : previous_side(side);
    }
}

static bool meets_fence(kk_delaunay *net, kk_int_list *obstacles) {
    int before = obstacles->count;
    for (int i = 0; i < net->crossed.count; i += 2) {
        int side = kk_delaunay_side(net, net->crossed.at[i], net->crossed.at[i + 1]);
        int fence = net->sides.at[side].fence;
        if (fence >= 0) KK_PUSH(net->pool, *obstacles, fence);
    }
    return obstacles->count > before;
}

/* Sloan's method: flips the crossed sides in turn, putting off those that cannot be flipped yet. */
static void clear_way(kk_delaunay *net, int a, int b) {
    kk_int_list *crossed = &net->crossed;
    while (crossed->count > 0) {
        int kept = 0;
        for (int i = 0; i < crossed->count; i += 2) {
            int p = crossed->at[i], q = crossed->at[i + 1], side = kk_delaunay_side(net, p, q);
            int c = apex(net, side), d = apex(net, net->sides.at[side].twin);
            if (on_opposite_sides(net, c, d, p, q)) {
                flip(net, side);
                p = c;
                q = d;
            }
            if (!on_opposite_sides(net, a, b, p, q)) continue;
            crossed->at[kept++] = p;
            crossed->at[kept++] = q;
        }
        kk_work(net->pool->ctx, crossed->count);
        crossed->count = kept;
    }
}

static int lay(kk_delaunay *net, int from, int to, int label, kk_int_list *path) {
    if (from == to) return to;
    kk_side *side = &net->sides.at[kk_delaunay_side(net, from, to)];
    kk_side *twin = &net->sides.at[side->twin];
    side->fence = twin->fence = label;
    side->rise++;
    twin->rise--;
    KK_PUSH(net->pool, *path, to);
    return to;
}

/* By the nearer end of each crossed side: any two in a row share a triangle. */
static int detour(kk_delaunay *net, int a, int b, int label, kk_int_list *path) {
    int at = a;
    for (int i = 0; i < net->crossed.count; i += 2) {
        int p = net->crossed.at[i], q = net->crossed.at[i + 1];
        bool first = llabs(turn(net, a, b, p)) < llabs(turn(net, a, b, q));
        if (p < KK_FRAME_NODES || q < KK_FRAME_NODES) first = p > q;
        at = lay(net, at, first ? p : q, label, path);
    }
    return at;
}

void kk_delaunay_fence(kk_delaunay *net, int from, int to, int label, kk_int_list *path,
                       kk_int_list *obstacles) {
    while (from != to) {
        int stop = trace(net, from, to);
        if (meets_fence(net, obstacles)) {
            from = detour(net, from, stop, label, path);
        } else {
            clear_way(net, from, stop);
        }
        from = lay(net, from, stop, label, path);
    }
}

/* Away from a new node, a flip can spoil all four sides round it. */
static void restore_delaunay(kk_delaunay *net) {
    net->suspects.count = 0;
    for (int side = 0; side < net->sides.count; side++) {
        if (side < net->sides.at[side].twin) KK_PUSH(net->pool, net->suspects, side);
    }
    while (net->suspects.count > 0) {
        int side = net->suspects.at[--net->suspects.count], twin = net->sides.at[side].twin;
        if (!needs_flip(net, side)) continue;
        flip(net, side);
        KK_PUSH(net->pool, net->suspects, side - side % 3);
        KK_PUSH(net->pool, net->suspects, twin - twin % 3 + 1);
    }
}

void kk_delaunay_wind(kk_delaunay *net) {
    if (net->suspects.count > 0) restore_delaunay(net);
    kk_side *sides = net->sides.at;
    bool *reached = KK_NEW(net->pool, bool, net->sides.count / 3);
    int outside = 0;
    while (sides[outside].twin >= 0) outside++;
    reached[outside / 3] = true;
    KK_PUSH(net->pool, net->suspects, outside / 3);
    while (net->suspects.count > 0) {
        int triangle = net->suspects.at[--net->suspects.count];
        for (int side = 3 * triangle; side < 3 * triangle + 3; side++) {
            int beyond = sides[side].twin / 3;
            if (sides[side].twin < 0 || reached[beyond]) continue;
            reached[beyond] = true;
            for (int i = 0; i < 3; i++)
                sides[3 * beyond + i].winding = sides[side].winding - sides[side].rise;
            KK_PUSH(net->pool, net->suspects, beyond);
        }
    }
}
