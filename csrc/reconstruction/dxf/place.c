#include "dxf/place.h"

#include "dxf/entity.h"
#include "dxf/hints.h"
#include "sheet/names.h"

#include <stdio.h>
#include <string.h>

/* Fewer entities than this are no set of views, so they say nothing of the sheet's plane. */
enum { FEWEST_FOR_A_SHEET = 4 };
/* A stroke that rises by less than this part of its length is as good as level. */
#define LEVEL 1e-3

/* What a block amounts to with all its inserts placed. */
typedef struct {
    enum { UNSEEN, OPEN, MEASURED } state;
    double items, strokes, points;
    int depth;
    kk_role role; /* of its strokes */
} extent;

/* One placing of a block, in progress. */
typedef struct {
    int block, item;
    int64_t copy; /* of the array that the current item inserts */
    kk_dxf_axes map;
    int layer, style; /* that its items inherit */
    double weight;
    kk_role role;
} frame;

typedef struct {
    const kk_dxf_document *document;
    kk_pool *scratch;
    kk_drawing *drawing;
    extent *extents;
    int *sheet_layers; /* the drawing's number for each layer, or -1 */
    kk_dxf_remark *remarks;
    KK_LIST(bool) takes_hint; /* for each entry: its layer's name may give its line type */
    KK_LIST(kk_vec3) samples; /* of the strokes, where the document is not all level */
    KK_LIST(frame) stack;
    double items; /* in the sheets that were tried */
} placer;

/* Programs keep dimensions in blocks named *D1, *D2, ..., and old hatching in *X1, *X2, ... */
static bool is_anonymous(const placer *p, int block, char letter) {
    const char *key = p->document->block_names.keys.at[block].text;
    return key[0] == '*' && key[1] == letter && strspn(key + 2, "0123456789") == strlen(key + 2);
}

static bool is_striped(const kk_dxf_block *block) {
    enum { FEWEST_STRIPES = 4 };
    int parallel = 0;
    for (int i = 0; i < block->items.count; i++) {
        const kk_dxf_item *item = &block->items.at[i], *first = block->items.at;
        if (item->kind != KK_DXF_STROKE || item->stroke.shape != KK_LINE) return false;
        kk_vec2 way = kk_unit2(kk_sub2(item->stroke.to, item->stroke.from));
        parallel +=
            fabs(kk_cross2(way, kk_unit2(kk_sub2(first->stroke.to, first->stroke.from)))) < 1e-3;
    }
    return parallel >= FEWEST_STRIPES;
}

/* Some programs keep their symbols in *X blocks too. */
static kk_role role_of_block(const placer *p, int block) {
    if (is_anonymous(p, block, 'T')) return KK_ROLE_FRAME;
    if (is_anonymous(p, block, 'X'))
        return is_striped(&p->document->blocks.at[block]) ? KK_ROLE_HATCH : KK_ROLE_DIMENSION;
    return kk_role_of_block(p->document->block_names.names.at[block]);
}

/* Freezing an insert's layer hides the whole block; switching it off hides only what inherits it.
 */
static bool shows(const placer *p, const kk_dxf_item *item, int layer) {
    kk_dxf_layer state = p->document->layers.at[layer];
    return !state.frozen && (!state.off || item->kind == KK_DXF_INSERT);
}

static bool may_show(const placer *p, const kk_dxf_item *item) {
    if (item->kind == KK_DXF_INSERT && item->insert.columns == 0) return false;
    return item->layer == KK_DXF_LAYER_ZERO || shows(p, item, item->layer);
}

static void count_item(placer *p, extent *sum, const kk_dxf_item *item) {
    sum->items++;
    if (!may_show(p, item)) return;
    if (item->kind == KK_DXF_STROKE) {
        sum->strokes++;
        sum->points += item->stroke.point_count;
    } else if (item->kind == KK_DXF_MARK && item->mark.text) {
        sum->items += floor((double)strlen(item->mark.text) / 32);
    } else if (item->kind == KK_DXF_INSERT) {
        const extent *inner = &p->extents[item->insert.block];
        double copies = (double)item->insert.columns * item->insert.rows;
        sum->items = kk_min(sum->items + copies * (inner->items + 1), 1e18);
        sum->strokes = kk_min(sum->strokes + copies * inner->strokes, 1e18);
        sum->points = kk_min(sum->points + copies * inner->points, 1e18);
        if (inner->depth >= sum->depth) sum->depth = inner->depth + 1;
    }
}

static extent measure(placer *p, int root) {
    kk_context *ctx = p->scratch->ctx;
    KK_PUSH(p->scratch, p->stack, (frame){.block = root});
    while (p->stack.count > 0) {
        frame *top = &p->stack.at[p->stack.count - 1];
        const kk_dxf_block *block = &p->document->blocks.at[top->block];
        extent *sum = &p->extents[top->block];
        sum->state = top->item < block->items.count ? OPEN : MEASURED;
        if (sum->state == MEASURED) {
            sum->role = role_of_block(p, top->block);
            p->stack.count--;
            continue;
        }
        kk_dxf_item *item = &block->items.at[top->item];
        int inner = item->kind == KK_DXF_INSERT && may_show(p, item) ? item->insert.block : -1;
        if (inner < 0 || p->extents[inner].state == MEASURED) {
            count_item(p, sum, item);
            top->item++;
        } else if (p->extents[inner].state == UNSEEN) {
            KK_PUSH(p->scratch, p->stack, (frame){.block = inner});
        } else {
            char fault[sizeof p->remarks->example];
            const char *name = p->document->block_names.names.at[inner];
            (void)snprintf(fault, sizeof fault, "an insert: the block %s holds itself",
                           kk_label_quote(kk_label_string(name, strlen(name))).text);
            kk_dxf_remark_on(&p->remarks[KK_DXF_DAMAGED], fault);
            kk_dxf_remark_on(&p->document->remarks[KK_DXF_DAMAGED], fault); /* for a second try */
            item->insert.columns = 0; /* so it is never placed */
        }
        kk_work(ctx, 4);
    }
    return p->extents[root];
}

static int sheet_layer(placer *p, int layer) {
    if (p->sheet_layers[layer] < 0) {
        const char *name = p->document->layer_names.names.at[layer];
        p->sheet_layers[layer] = kk_labels_intern(p->drawing->pool, &p->drawing->layers,
                                                  kk_label_string(name, strlen(name)));
    }
    return p->sheet_layers[layer];
}

static bool in_range(const placer *p, const kk_stroke *stroke) {
    if (kk_stroke_in_range(stroke)) return true;
    kk_dxf_remark_on(&p->remarks[KK_DXF_DAMAGED], "an insert: its block is scaled out of range");
    return false;
}

static void place_mark(placer *p, kk_affine map, kk_mark mark) {
    kk_pool *pool = p->drawing->pool;
    kk_stroke ends = kk_stroke_line(mark.from, mark.to, KK_VISIBLE);
    ends = kk_stroke_map(pool, &ends, map);
    if (!in_range(p, &ends)) return;
    const char *text = mark.text ? kk_copy_text(pool, mark.text, strlen(mark.text)) : NULL;
    KK_PUSH(pool, p->drawing->marks, (kk_mark){mark.kind, ends.from, ends.to, text});
}

static void place_dimension(placer *p, kk_affine map, const kk_dxf_dimension *given) {
    kk_dimension made = given->record;
    kk_vec2 ahead = kk_affine_apply(map, kk_add2(made.from, made.direction));
    made.from = kk_affine_apply(map, made.from);
    made.to = kk_affine_apply(map, made.to);
    made.label = kk_affine_apply(map, made.label);
    made.direction = kk_unit2(kk_sub2(ahead, made.from));
    kk_stroke span = kk_stroke_line(made.from, made.to, KK_VISIBLE);
    span.centre = made.label;
    if (!kk_stroke_in_range(&span) || kk_length2(made.direction) == 0) return;
    made.text = kk_dxf_printed(p->document, given, p->drawing->pool);
    KK_PUSH(p->drawing->pool, p->drawing->dimensions, made);
}

/* What an item hands down, or is drawn with, once it has taken what it inherits. */
static frame inherit(const placer *p, const frame *in, const kk_dxf_item *item) {
    frame own = {.map = kk_dxf_compose(&in->map, &p->document->planes.at[item->plane]),
                 .role = in->role};
    own.layer = item->layer == KK_DXF_LAYER_ZERO ? in->layer : item->layer;
    const kk_dxf_layer *layer = &p->document->layers.at[own.layer];
    own.style = item->style == KK_DXF_BY_BLOCK   ? in->style
                : item->style == KK_DXF_BY_LAYER ? layer->style
                                                 : item->style;
    own.weight = item->weight == KK_DXF_WEIGHT_BY_BLOCK   ? in->weight
                 : item->weight == KK_DXF_WEIGHT_BY_LAYER ? layer->weight
                                                          : item->weight;
    return own;
}

static kk_vec3 point_in_space(const frame *own, const kk_dxf_item *item, double t) {
    kk_vec2 at = kk_stroke_point(&item->stroke, t);
    return kk_dxf_apply(&own->map, kk_v3(at.x, at.y, item->heights[t == 1]));
}

/* Two points fix a line, and three the plane of a curve. */
static void sample(placer *p, const frame *own, const kk_dxf_item *item) {
    bool straight = item->stroke.shape == KK_LINE, slants = item->is_twisted;
    kk_vec3 first = point_in_space(own, item, 0);
    KK_PUSH(p->scratch, p->samples, first);
    for (int i = 1; i <= (straight ? 1 : 2); i++) {
        kk_vec3 at = point_in_space(own, item, straight ? 1 : i / 3.0);
        slants |= fabs(at.z - first.z) > LEVEL * kk_distance3(at, first);
        KK_PUSH(p->scratch, p->samples, at);
    }
    if (slants) kk_dxf_remark_on(&p->remarks[KK_DXF_SLANTED], "");
}

static void place_stroke(placer *p, const frame *own, const kk_dxf_item *item) {
    const kk_dxf_document *document = p->document;
    kk_entry entry = {
        .continues = item->continues, .role = own->role, .weight = kk_max(own->weight, 0)};
    if (item->stroke.shape == KK_LINE) {
        entry.stroke = kk_stroke_line(kk_dxf_flat(point_in_space(own, item, 0)),
                                      kk_dxf_flat(point_in_space(own, item, 1)), KK_VISIBLE);
    } else {
        entry.stroke = kk_stroke_map(p->drawing->pool, &item->stroke, kk_dxf_from_above(&own->map));
    }
    if (!in_range(p, &entry.stroke)) return;
    if (document->is_spatial) sample(p, own, item);
    if (entry.stroke.shape == KK_LINE && kk_distance2(entry.stroke.from, entry.stroke.to) == 0)
        return;
    entry.layer = sheet_layer(p, own->layer);
    entry.stroke.linetype = document->styles.at[own->style];
    kk_linetype of_layer = document->styles.at[document->layers.at[own->layer].style];
    KK_PUSH(p->scratch, p->takes_hint,
            entry.stroke.linetype == KK_VISIBLE && of_layer == KK_VISIBLE);
    KK_PUSH(p->drawing->pool, p->drawing->entries, entry);
}

static void enter_block(placer *p, frame *in, frame inner, const kk_dxf_insert *insert) {
    const kk_dxf_block *block = &p->document->blocks.at[insert->block];
    if (!block->defined)
        kk_dxf_remark_on(&p->remarks[KK_DXF_UNDEFINED],
                         p->document->block_names.names.at[insert->block]);
    int64_t column = in->copy % insert->columns, row = in->copy / insert->columns;
    kk_dxf_axes copy = {.x = kk_v3(insert->scale.x, 0, 0),
                        .y = kk_v3(0, insert->scale.y, 0),
                        .z = kk_v3(0, 0, insert->scale.z)};
    copy.origin =
        kk_sub3(kk_v3(insert->spacing.x * (double)column, insert->spacing.y * (double)row, 0),
                kk_dxf_turn(&copy, block->base));
    inner.block = insert->block;
    inner.map = kk_dxf_compose(&inner.map, &copy);
    if (!inner.role) inner.role = p->extents[insert->block].role;
    if (++in->copy < (int64_t)insert->columns * insert->rows) {
        in->item--; /* come back for the next copy */
    } else {
        in->copy = 0;
    }
    KK_PUSH(p->scratch, p->stack, inner);
}

static void note_stranger(const placer *p, kk_dxf_bytes type) {
    enum { LONGEST_TYPE = 40 };
    char name[LONGEST_TYPE + 1] = {0};
    for (size_t i = 0; i < type.length && i < LONGEST_TYPE; i++)
        name[i] = (char)(type.at[i] >= ' ' && type.at[i] <= '~' ? type.at[i] : '?');
    kk_dxf_remark_on(&p->remarks[KK_DXF_UNREAD], name);
}

static void place_item(placer *p, frame *in, const kk_dxf_item *item) {
    frame own = inherit(p, in, item);
    if (!may_show(p, item) || !shows(p, item, own.layer)) return;
    if (item->kind == KK_DXF_STROKE) {
        place_stroke(p, &own, item);
    } else if (item->kind == KK_DXF_MARK) {
        place_mark(p, kk_dxf_from_above(&own.map), item->mark);
    } else if (item->kind == KK_DXF_DIMENSION) {
        place_dimension(p, kk_dxf_from_above(&own.map), &item->dimension);
    } else if (item->kind == KK_DXF_STRANGER) {
        note_stranger(p, item->type);
    } else if (!is_anonymous(p, item->insert.block, 'D')) {
        enter_block(p, in, own, &item->insert);
    }
}

/* Seen square on to the plane, and anew. */
static void place_block(placer *p, int block, kk_dxf_axes plane, double scale) {
    kk_dxf_axes view = {.x = kk_dxf_resolve(&plane, kk_v3(scale, 0, 0)),
                        .y = kk_dxf_resolve(&plane, kk_v3(0, scale, 0)),
                        .z = kk_dxf_resolve(&plane, kk_v3(0, 0, scale))};
    p->drawing->entries.count = p->drawing->marks.count = p->drawing->dimensions.count = 0;
    p->takes_hint.count = p->samples.count = 0;
    KK_PUSH(p->scratch, p->stack,
            (frame){.block = block,
                    .map = view,
                    .style = KK_DXF_CONTINUOUS,
                    .weight = KK_DXF_DEFAULT_WEIGHT});
    while (p->stack.count > 0) {
        frame *top = &p->stack.at[p->stack.count - 1];
        const kk_dxf_block *open = &p->document->blocks.at[top->block];
        if (top->item == open->items.count) {
            p->stack.count--;
        } else {
            place_item(p, top, &open->items.at[top->item++]);
        }
        kk_work(p->scratch->ctx, 60);
    }
}

/* Whether what was just placed lies in one plane that is not level. */
static bool has_own_plane(const placer *p, kk_dxf_axes *plane) {
    if (p->remarks[KK_DXF_SLANTED].count == 0 ||
        !kk_dxf_plane_through(p->samples.at, p->samples.count, plane))
        return false;
    int entities = 0;
    for (int i = 0; i < p->drawing->entries.count; i++)
        entities += !p->drawing->entries.at[i].continues;
    return plane->z.z == 0 || (entities >= FEWEST_FOR_A_SHEET && plane->z.z < 1);
}

/* Sheets that turn out to show nothing count towards the limit too, since each is placed. */
static void try_sheet(placer *p, int block, double scale) {
    kk_context *ctx = p->scratch->ctx;
    extent all = measure(p, block);
    kk_check_limit(ctx, KK_LIMIT_BLOCK_DEPTH, all.depth, "levels of blocks");
    kk_check_limit(ctx, KK_LIMIT_BLOCK_EXPANSION, p->items += all.items,
                   "entities in placed blocks");
    kk_check_limit(ctx, KK_LIMIT_STROKES, all.strokes, "strokes");
    kk_check_limit(ctx, KK_LIMIT_VERTICES, all.points, "points on curves");
    KK_RESERVE(p->drawing->pool, p->drawing->entries, (int)all.strokes);
    kk_dxf_remark before[KK_DXF_REMARK_COUNT];
    memcpy(before, p->remarks, sizeof before);
    kk_dxf_axes plane = KK_DXF_WORLD;
    place_block(p, block, plane, scale);
    if (!has_own_plane(p, &plane)) return;
    memcpy(p->remarks, before, sizeof before);
    kk_dxf_remark_on(&p->remarks[KK_DXF_TURNED], "");
    place_block(p, block, plane, scale);
}

static bool is_sheet(const kk_dxf_document *document, int block) {
    const char *key = document->block_names.keys.at[block].text;
    return block == KK_DXF_MODEL || strncmp(key, "*PAPER_SPACE", 12) == 0;
}

void kk_dxf_place(const kk_dxf_document *document, int first, double scale, kk_dxf_file *file) {
    kk_drawing *drawing = file->drawing;
    placer p = {
        .document = document, .scratch = kk_scratch(drawing->pool->ctx), .drawing = drawing};
    p.remarks = memcpy(file->remarks, document->remarks, sizeof file->remarks);
    p.extents = KK_NEW(p.scratch, extent, document->blocks.count);
    p.sheet_layers = kk_ints(p.scratch, document->layers.count, -1);
    for (int block = first; block < document->blocks.count && drawing->entries.count == 0; block++)
        if (is_sheet(document, block)) try_sheet(&p, block, scale);
    if (!document->styles_are_sure) kk_dxf_follow_hints(drawing, p.takes_hint.at);
    kk_pool_free(p.scratch);
}
