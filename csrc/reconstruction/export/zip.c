/* Three steps. An edge that lies along another becomes one with it, so the sliver between them
 * goes. Edges that graze away from any vertex are given one there. Then edges that leave a vertex
 * together start with chords, which part at an angle, up to where no error could make the curves
 * cross. */
#include "export/zip.h"

#include "base/sets.h"
#include "solid/edges.h"

enum { SAMPLES = 16, HALVINGS = 24 };
/* In accuracies: twice the most by which curves that touch may overlap; and how far a reader may
 * misplace a curve on its face. */
static const double TOGETHER = 2, FITTED = 0.25;
static const double LONG_ARC = 0.5; /* radians; a reader lays a longer one on a sphere less well */
static const double CUSP = 0.1;     /* a sine from which edges part before they could cross */

typedef struct {
    kk_pool *pool;
    kk_brep *brep;
    double together, grain;
} zipper;

static kk_coedge turned(kk_coedge use) { return (kk_coedge){use.edge, !use.reversed}; }

/* `part` runs from 0 at the tail to 1 at the head. */
static double parameter_of(const zipper *z, kk_coedge use, double part) {
    const kk_edge *edge = &z->brep->edges.at[use.edge];
    return edge->start + (use.reversed ? 1 - part : part) * (edge->end - edge->start);
}

static kk_vec3 point_of(const zipper *z, kk_coedge use, double part) {
    return kk_curve_point(&z->brep->edges.at[use.edge].curve, parameter_of(z, use, part));
}

static kk_vec3 heading_of(const zipper *z, kk_coedge use) {
    return kk_scale3(kk_curve_tangent(&z->brep->edges.at[use.edge].curve, parameter_of(z, use, 0)),
                     use.reversed ? -1 : 1);
}

static double length_of(const zipper *z, kk_coedge use, double from, double to) {
    double length = 0;
    for (int i = 0; i < 4; i++)
        length += kk_distance3(point_of(z, use, from + (to - from) * i / 4),
                               point_of(z, use, from + (to - from) * (i + 1) / 4));
    return length;
}

/* The part of the way along the coedge that is nearest to the point. */
static double foot_of(const zipper *z, kk_coedge use, kk_vec3 point) {
    kk_span span = kk_edge_span(&z->brep->edges.at[use.edge]);
    double part = (kk_span_locate(&span, point) - span.start) / (span.end - span.start);
    kk_work(z->pool->ctx, 500);
    if (part < 0 || part > 1)
        part = kk_distance3(point, kk_span_point(&span, 1)) <
               kk_distance3(point, kk_span_point(&span, 0));
    return use.reversed ? 1 - part : part;
}

/* From a point of one coedge to another, which may start a little later. */
static double gap_between(const zipper *z, kk_coedge own, double part, kk_coedge other) {
    kk_vec3 point = point_of(z, own, part);
    double foot = foot_of(z, other, point);
    kk_vec3 gap = kk_sub3(point, point_of(z, other, foot));
    bool is_early = foot == 0 && kk_length3(gap) <= z->brep->tolerance + 2 * z->brep->gap;
    return kk_length3(is_early ? kk_flattened(gap, heading_of(z, other)) : gap);
}

/* How much of the way from its tail the coedge stays within `gap` of the other. */
static double part_within(const zipper *z, kk_coedge own, kk_coedge other, double gap) {
    double near = 0, far = 1.0 / SAMPLES;
    for (; gap_between(z, own, far, other) <= gap; far += 1.0 / SAMPLES) {
        if (far == 1) return 1;
        near = far;
    }
    for (int round = 0; round < HALVINGS; round++) {
        double middle = (near + far) / 2;
        *(gap_between(z, own, middle, other) <= gap ? &near : &far) = middle;
    }
    return near;
}

/* Both leave one vertex. */
static bool is_cusp(const zipper *z, kk_coedge one, kk_coedge other) {
    return one.edge != other.edge && kk_distance3(heading_of(z, one), heading_of(z, other)) < CUSP;
}

static void merge_vertices(const zipper *z, int kept, int lost) {
    for (int i = 0; i < z->brep->edges.count; i++) {
        kk_edge *edge = &z->brep->edges.at[i];
        if (edge->from == lost) edge->from = kept;
        if (edge->to == lost) edge->to = kept;
    }
    kk_work(z->pool->ctx, z->brep->edges.count);
}

/* Puts `kept` wherever `lost` is used, or nothing if its edge is -1. Then drops what only runs
 * there and back on it. */
static void replace_uses(const zipper *z, kk_coedge lost, kk_coedge kept) {
    for (int i = 0; i < z->brep->faces.count; i++) {
        for (int k = 0; k < z->brep->faces.at[i].loops.count; k++) {
            kk_loop *loop = &z->brep->faces.at[i].loops.at[k];
            int count = 0;
            for (int n = 0; n < loop->count; n++) {
                kk_coedge use = loop->at[n];
                if (use.edge == lost.edge)
                    use = use.reversed == lost.reversed ? kept : turned(kept);
                if (count > 0 && use.edge == kept.edge && loop->at[count - 1].edge == kept.edge) {
                    count--;
                } else if (use.edge >= 0) {
                    loop->at[count++] = use;
                }
            }
            if (count > 1 && loop->at[0].edge == kept.edge &&
                loop->at[count - 1].edge == kept.edge) {
                loop->at[0] = loop->at[count - 2]; /* which keeps the order round the loop */
                count -= 2;
            }
            loop->count = count;
        }
    }
    kk_work(z->pool->ctx, 10 * (int64_t)z->brep->edges.count);
}

static int new_vertex(const zipper *z, kk_vec3 point) {
    KK_PUSH(z->pool, z->brep->vertices, point);
    return z->brep->vertices.count - 1;
}

/* Lines are written from vertex to vertex, so two with the same ends are one, wherever they lay. */
static bool lies_along(const zipper *z, kk_coedge one, kk_coedge other) {
    const kk_edge *edges = z->brep->edges.at;
    if (edges[one.edge].curve.kind == KK_STRAIGHT && edges[other.edge].curve.kind == KK_STRAIGHT &&
        kk_tail_of(z->brep, turned(one)) == kk_tail_of(z->brep, turned(other)))
        return true;
    return gap_between(z, one, 1, other) <= z->together &&
           part_within(z, one, other, z->together) == 1;
}

/* If the whole of one coedge lies along the other, they share it from now on. */
static bool zip(const zipper *z, kk_coedge one, kk_coedge other) {
    if (!lies_along(z, one, other)) return false;
    double foot = foot_of(z, other, point_of(z, one, 1));
    int vertex = kk_tail_of(z->brep, turned(one));
    if (vertex == kk_tail_of(z->brep, turned(other)) ||
        length_of(z, other, foot, 1) <= z->brep->tolerance) {
        merge_vertices(z, vertex, kk_tail_of(z->brep, turned(other)));
    } else {
        kk_split_edge(z->pool, z->brep, other.edge, parameter_of(z, other, foot), vertex);
        if (other.reversed) other.edge = z->brep->edges.count - 1;
    }
    bool is_simpler =
        z->brep->edges.at[one.edge].curve.kind < z->brep->edges.at[other.edge].curve.kind;
    replace_uses(z, is_simpler ? other : one, is_simpler ? one : other);
    return true;
}

static bool drop_if_tiny(const zipper *z, kk_coedge use) {
    double length = length_of(z, use, 0, 1);
    bool has_shrunk = kk_tail_of(z->brep, use) == kk_tail_of(z->brep, turned(use)) &&
                      length < 2 * kk_distance3(point_of(z, use, 0), point_of(z, use, 1));
    if (length > z->brep->tolerance && !has_shrunk) return false;
    merge_vertices(z, kk_tail_of(z->brep, use), kk_tail_of(z->brep, turned(use)));
    replace_uses(z, use, (kk_coedge){-1, false});
    return true;
}

static void zip_face(const zipper *z, int number) {
    kk_face *face = &z->brep->faces.at[number];
    for (int k = 0; k < face->loops.count; k++) {
        const kk_loop *loop = &face->loops.at[k];
        for (int n = 0; n < loop->count; n++) {
            kk_coedge back = turned(loop->at[n]), next = loop->at[(n + 1) % loop->count];
            if (drop_if_tiny(z, back) ||
                (is_cusp(z, back, next) && (zip(z, back, next) || zip(z, next, back))))
                n = -1;
        }
    }
}

/* Where the coedge comes nearest to the other between two parts, by thirds. */
static double nearest_part(const zipper *z, kk_coedge own, kk_coedge other, double low,
                           double high) {
    for (int round = 0; round < HALVINGS; round++) {
        double third = (high - low) / 3;
        if (gap_between(z, own, low + third, other) < gap_between(z, own, high - third, other)) {
            high -= third;
        } else {
            low += third;
        }
    }
    return (low + high) / 2;
}

/* The vertex of the coedge that is all but at that part of it, or -1. */
static int vertex_near(const zipper *z, kk_coedge use, double part) {
    if (length_of(z, use, 0, part) <= 2 * z->brep->tolerance) return kk_tail_of(z->brep, use);
    return length_of(z, use, part, 1) <= 2 * z->brep->tolerance ? kk_tail_of(z->brep, turned(use))
                                                                : -1;
}

static bool ends_at(const zipper *z, kk_coedge use, int vertex) {
    return vertex == kk_tail_of(z->brep, use) || vertex == kk_tail_of(z->brep, turned(use));
}

static bool pin_at(const zipper *z, kk_coedge own, double part, kk_coedge other) {
    if (gap_between(z, own, part, other) > z->together / 2) return false;
    double foot = foot_of(z, other, point_of(z, own, part));
    int first = vertex_near(z, own, part), second = vertex_near(z, other, foot);
    if ((first >= 0 && second >= 0) || ends_at(z, other, first) || ends_at(z, own, second))
        return false;
    int vertex = first >= 0 ? first : second >= 0 ? second : new_vertex(z, point_of(z, own, part));
    if (first < 0) kk_split_edge(z->pool, z->brep, own.edge, parameter_of(z, own, part), vertex);
    if (second < 0)
        kk_split_edge(z->pool, z->brep, other.edge, parameter_of(z, other, foot), vertex);
    return true;
}

/* True if the samples part from the other coedge on the way to that end, or it is no vertex of
 * the other. */
static bool parts_before(const zipper *z, const double *gaps, int from, kk_coedge own,
                         kk_coedge other) {
    for (int i = from; i >= 0; i--)
        if (gaps[own.reversed ? SAMPLES - i : i] > z->together) return true;
    return !ends_at(z, other, kk_tail_of(z->brep, own));
}

/* Gives both a vertex at one place where they graze. */
static bool pin(const zipper *z, int edge, kk_coedge other) {
    kk_coedge own = {edge, false};
    double gaps[SAMPLES + 1], step = length_of(z, own, 0, 1) / SAMPLES;
    for (int i = 0; i <= SAMPLES; i++) gaps[i] = gap_between(z, own, (double)i / SAMPLES, other);
    for (int i = 0; i <= SAMPLES; i++) {
        int low = i - (i > 0), high = i + (i < SAMPLES);
        if (gaps[i] > kk_min(step, kk_min(gaps[low], gaps[high])) ||
            !parts_before(z, gaps, i, own, other) ||
            !parts_before(z, gaps, SAMPLES - i, turned(own), other))
            continue;
        double part = nearest_part(z, own, other, (double)low / SAMPLES, (double)high / SAMPLES);
        if (pin_at(z, own, part, other)) return true;
    }
    return false;
}

/* Only a traced curve can touch another so closely that the place is lost. */
static bool pin_face(const zipper *z, int number) {
    kk_loop uses = kk_face_coedges(z->pool, &z->brep->faces.at[number]);
    kk_box *boxes = KK_NEW(z->pool, kk_box, uses.count);
    bool has_pinned = false;
    for (int i = 0; i < uses.count; i++) {
        kk_span span = kk_edge_span(&z->brep->edges.at[uses.at[i].edge]);
        boxes[i] = kk_box_grown(kk_span_box(&span), z->together);
    }
    for (int i = 0; i < uses.count && !has_pinned; i++) {
        if (z->brep->edges.at[uses.at[i].edge].curve.kind != KK_TRACED) continue;
        for (int k = 0; k < uses.count && !has_pinned; k++)
            has_pinned = uses.at[i].edge != uses.at[k].edge &&
                         kk_boxes_meet(&boxes[i], &boxes[k]) && pin(z, uses.at[i].edge, uses.at[k]);
        kk_work(z->pool->ctx, uses.count);
    }
    kk_free(z->pool, boxes);
    kk_free(z->pool, uses.at);
    return has_pinned;
}

/* How far from their vertex the two might still cross, as they are written. */
static double doubtful_reach(const zipper *z, kk_coedge one, kk_coedge other) {
    const double clear = 4; /* errors */
    const kk_brep *brep = z->brep;
    double error = 0;
    bool is_free = false;
    for (int i = 0; i < 2; i++) {
        kk_coedge use = i ? other : one;
        kk_vec3 miss = kk_sub3(brep->vertices.at[kk_tail_of(brep, use)], point_of(z, use, 0));
        error += kk_length3(kk_flattened(miss, heading_of(z, use)));
        is_free |= kk_curve_is_free(&brep->edges.at[use.edge].curve);
    }
    if (!is_free && error <= KK_EXACT * kk_box_diagonal(brep->box)) return 0;
    error += 2 * FITTED * kk_brep_accuracy(brep) + z->grain;
    return length_of(z, one, 0, part_within(z, one, other, clear * error));
}

/* Returns the part of the coedge before a new vertex. */
static kk_coedge cut_short(const zipper *z, kk_coedge use, double part) {
    kk_split_edge(z->pool, z->brep, use.edge, parameter_of(z, use, part),
                  new_vertex(z, point_of(z, use, part)));
    return (kk_coedge){use.reversed ? z->brep->edges.count - 1 : use.edge, use.reversed};
}

/* Puts a chord in place of the start of the coedge. */
static void straighten(const zipper *z, kk_coedge use, double length) {
    kk_vec3 tip = z->brep->vertices.at[kk_tail_of(z->brep, use)];
    const kk_edge *edge = &z->brep->edges.at[use.edge];
    double near = 0, far = 0.5, sweep = edge->end - edge->start;
    if (edge->curve.kind == KK_ROUND && sweep > 2 * LONG_ARC &&
        length_of(z, use, 0, LONG_ARC / sweep) > 2 * length)
        use = cut_short(z, use, LONG_ARC / sweep);
    for (int round = 0; round < HALVINGS; round++)
        *(kk_distance3(tip, point_of(z, use, (near + far) / 2)) < length ? &near : &far) =
            (near + far) / 2;
    int number = cut_short(z, use, far).edge;
    kk_edge *stub = &z->brep->edges.at[number];
    kk_vec3 from = z->brep->vertices.at[stub->from];
    kk_vec3 way = kk_sub3(z->brep->vertices.at[stub->to], from);
    stub->curve = (kk_curve){.kind = KK_STRAIGHT, .origin = from, .major = kk_unit3(way)};
    stub->start = 0;
    stub->end = kk_length3(way);
}

/* Joins the edge ends that make cusps with each other, and gives each the reach that it needs. */
static void find_cusps(const zipper *z, const kk_loop *loop, int *sets, double *reach) {
    for (int n = 0; n < loop->count; n++) {
        kk_coedge back = turned(loop->at[n]), next = loop->at[(n + 1) % loop->count];
        if (!is_cusp(z, back, next)) continue;
        int end = 2 * back.edge + back.reversed;
        kk_sets_join(sets, end, 2 * next.edge + next.reversed);
        reach[end] = kk_max(reach[end], doubtful_reach(z, back, next));
    }
}

/* Chords of one length leave the vertex in the order that the curves have at their far ends. */
static void open_cusps(const zipper *z) {
    const kk_brep *brep = z->brep;
    int count = 2 * brep->edges.count, *sets = kk_sets_new(z->pool, count);
    double *reach = KK_NEW(z->pool, double, count); /* by end, and then by set */
    for (int i = 0; i < brep->faces.count; i++)
        for (int k = 0; k < brep->faces.at[i].loops.count; k++)
            find_cusps(z, &brep->faces.at[i].loops.at[k], sets, reach);
    for (int i = 0; i < count; i++) {
        sets[i] = kk_sets_find(sets, i);
        reach[sets[i]] = kk_max(reach[sets[i]], reach[i]);
    }
    for (int i = 0; i < count; i++)
        if (reach[sets[i]] > 0)
            reach[sets[i]] =
                kk_min(reach[sets[i]], length_of(z, (kk_coedge){i / 2, false}, 0, 1) / 3);
    for (int i = count - 1; i >= 0; i--) /* the far end first, so the edge keeps its number */
        if (reach[sets[i]] > 0 && brep->edges.at[i / 2].curve.kind != KK_STRAIGHT)
            straighten(z, (kk_coedge){i / 2, i % 2}, reach[sets[i]]);
}

void kk_zip_slivers(kk_pool *pool, kk_brep *brep, double grain) {
    zipper z = {pool, brep, TOGETHER * kk_brep_accuracy(brep), grain};
    for (int i = 0; i < brep->faces.count; i++) {
        zip_face(&z, i);
        if (!pin_face(&z, i)) continue;
        kk_loop uses = kk_face_coedges(pool, &brep->faces.at[i]);
        kk_replace_face(pool, brep, i, &uses);
    }
    for (int i = 0; i < brep->faces.count; i++) zip_face(&z, i);
    open_cusps(&z);
}
