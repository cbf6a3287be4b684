#include "dxf/place.h"

#include "dxf/entity.h"
#include "sheet/names.h"

#include <string.h>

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
    kk_affine map;
    int layer, style, weight; /* that its items inherit */
    kk_role role;
} frame;

typedef struct {
    const kk_dxf_document *document;
    kk_pool *scratch;
    kk_drawing *drawing;
    extent *extents;
    int *sheet_layers;        /* the drawing's number for each layer, or -1 */
    kk_linetype *by_its_name; /* of each layer */
    KK_LIST(frame) stack;
    double items; /* in the sheets that were tried */
    const char *undefined;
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

static void count_item(placer *p, extent *sum, const kk_dxf_item *item) {
    sum->items++;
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
        const kk_dxf_item *item = &block->items.at[top->item];
        int inner = item->kind == KK_DXF_INSERT ? item->insert.block : -1;
        if (inner < 0 || p->extents[inner].state == MEASURED) {
            count_item(p, sum, item);
            top->item++;
        } else if (p->extents[inner].state == UNSEEN) {
            KK_PUSH(p->scratch, p->stack, (frame){.block = inner});
        } else {
            const char *name = p->document->block_names.names.at[inner];
            kk_fail(ctx, "malformed", "the drawing is damaged: the block %s holds itself",
                    kk_label_quote(kk_label_string(name, strlen(name))).text);
        }
        kk_work(ctx, 4);
    }
    return p->extents[root];
}

/* A layer that is drawn unbroken may still say by its name that its lines are hidden. */
static kk_linetype linetype_of(const placer *p, int layer, int style) {
    kk_linetype of_layer = p->document->styles.at[p->document->layers.at[layer].style];
    kk_linetype own = style == KK_DXF_BY_LAYER ? of_layer : p->document->styles.at[style];
    return own == KK_VISIBLE && of_layer == KK_VISIBLE ? p->by_its_name[layer] : own;
}

static int sheet_layer(placer *p, int layer) {
    if (p->sheet_layers[layer] < 0) {
        const char *name = p->document->layer_names.names.at[layer];
        p->sheet_layers[layer] = kk_labels_intern(p->drawing->pool, &p->drawing->layers,
                                                  kk_label_string(name, strlen(name)));
    }
    return p->sheet_layers[layer];
}

static void check_range(const placer *p, const kk_stroke *stroke) {
    if (!kk_stroke_in_range(stroke))
        kk_fail(p->scratch->ctx, "malformed",
                "the drawing is damaged: a block is scaled out of range");
}

static void place_mark(placer *p, const frame *in, kk_mark mark) {
    kk_pool *pool = p->drawing->pool;
    kk_stroke ends = kk_stroke_line(mark.from, mark.to, KK_VISIBLE);
    ends = kk_stroke_map(pool, &ends, in->map);
    check_range(p, &ends);
    const char *text = mark.text ? kk_copy_text(pool, mark.text, strlen(mark.text)) : NULL;
    KK_PUSH(pool, p->drawing->marks, (kk_mark){mark.kind, ends.from, ends.to, text});
}

static void place_dimension(placer *p, const frame *in, const kk_dxf_dimension *given) {
    kk_dimension made = given->record;
    kk_vec2 ahead = kk_affine_apply(in->map, kk_add2(made.from, made.direction));
    made.from = kk_affine_apply(in->map, made.from);
    made.to = kk_affine_apply(in->map, made.to);
    made.label = kk_affine_apply(in->map, made.label);
    made.direction = kk_unit2(kk_sub2(ahead, made.from));
    kk_stroke span = kk_stroke_line(made.from, made.to, KK_VISIBLE);
    span.centre = made.label;
    if (!kk_stroke_in_range(&span) || kk_length2(made.direction) == 0) return;
    made.text = kk_dxf_printed(p->document, given, p->drawing->pool);
    KK_PUSH(p->drawing->pool, p->drawing->dimensions, made);
}

static int weight_of(const placer *p, const frame *in, const kk_dxf_item *item, int layer) {
    if (item->weight == KK_DXF_WEIGHT_BY_BLOCK) return in->weight;
    return item->weight == KK_DXF_WEIGHT_BY_LAYER ? p->document->layers.at[layer].weight
                                                  : item->weight;
}

static void place_stroke(placer *p, const frame *in, const kk_dxf_item *item, int layer,
                         int style) {
    int weight = weight_of(p, in, item, layer); /* 0 is the thinnest that a device can draw */
    kk_entry entry = {.layer = sheet_layer(p, layer),
                      .continues = item->continues,
                      .role = in->role,
                      .weight = weight < 0 ? 0 : kk_max(weight, 1) / 100};
    entry.stroke = kk_stroke_map(p->drawing->pool, &item->stroke, in->map);
    entry.stroke.linetype = linetype_of(p, layer, style);
    check_range(p, &entry.stroke);
    KK_PUSH(p->drawing->pool, p->drawing->entries, entry);
}

static void enter_block(placer *p, frame *in, const kk_dxf_item *item, int layer, int style) {
    const kk_dxf_insert *insert = &item->insert;
    const kk_dxf_block *block = &p->document->blocks.at[insert->block];
    if (!block->defined) p->undefined = p->document->block_names.names.at[insert->block];
    int64_t row = in->copy / insert->columns;
    kk_affine map = insert->map;
    map.origin = kk_affine_apply(map, kk_scale2(block->base, -1));
    map.origin = kk_step2(map.origin, insert->column_step, (double)(in->copy % insert->columns));
    map.origin = kk_step2(map.origin, insert->row_step, (double)row);
    frame inner = {.block = insert->block, .map = kk_affine_compose(in->map, map), .layer = layer};
    inner.style = style == KK_DXF_BY_LAYER ? p->document->layers.at[layer].style : style;
    inner.weight = weight_of(p, in, item, layer);
    inner.role = in->role ? in->role : p->extents[insert->block].role;
    if (++in->copy < (int64_t)insert->columns * insert->rows) {
        in->item--; /* come back for the next copy */
    } else {
        in->copy = 0;
    }
    KK_PUSH(p->scratch, p->stack, inner);
}

/* Freezing an insert's layer hides the whole block; switching it off hides only what inherits it.
 */
static void place_item(placer *p, frame *in, const kk_dxf_item *item) {
    int layer = item->layer == KK_DXF_LAYER_ZERO ? in->layer : item->layer;
    int style = item->style == KK_DXF_BY_BLOCK ? in->style : item->style;
    kk_dxf_layer state = p->document->layers.at[layer];
    if (state.frozen || (state.off && item->kind != KK_DXF_INSERT)) return;
    if (item->kind == KK_DXF_STROKE) {
        place_stroke(p, in, item, layer, style);
    } else if (item->kind == KK_DXF_MARK) {
        place_mark(p, in, item->mark);
    } else if (item->kind == KK_DXF_DIMENSION) {
        place_dimension(p, in, &item->dimension);
    } else if (!is_anonymous(p, item->insert.block, 'D')) {
        enter_block(p, in, item, layer, style);
    }
}

static void place_block(placer *p, int block, double scale) {
    KK_PUSH(p->scratch, p->stack,
            (frame){.block = block,
                    .map = {{0, 0}, {scale, 0}, {0, scale}},
                    .weight = KK_DXF_DEFAULT_WEIGHT});
    while (p->stack.count > 0) {
        frame *top = &p->stack.at[p->stack.count - 1];
        const kk_dxf_block *open = &p->document->blocks.at[top->block];
        if (top->item == open->items.count) {
            p->stack.count--;
        } else {
            place_item(p, top, &open->items.at[top->item++]);
        }
        kk_work(p->scratch->ctx, 40);
    }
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
    if (all.strokes == 0) return;
    KK_RESERVE(p->drawing->pool, p->drawing->entries, (int)all.strokes);
    p->drawing->marks.count = p->drawing->dimensions.count = 0;
    p->undefined = NULL;
    place_block(p, block, scale);
}

static bool is_sheet(const kk_dxf_document *document, int block) {
    const char *key = document->block_names.keys.at[block].text;
    return block == KK_DXF_MODEL || strncmp(key, "*PAPER_SPACE", 12) == 0;
}

const char *kk_dxf_place(const kk_dxf_document *document, int first, double scale,
                         kk_drawing *drawing) {
    kk_context *ctx = drawing->pool->ctx;
    placer p = {.document = document, .scratch = kk_scratch(ctx), .drawing = drawing};
    p.extents = KK_NEW(p.scratch, extent, document->blocks.count);
    p.sheet_layers = kk_ints(p.scratch, document->layers.count, -1);
    p.by_its_name = KK_NEW(p.scratch, kk_linetype, document->layers.count);
    for (int i = 0; i < document->layers.count; i++) {
        p.by_its_name[i] = kk_linetype_of_layer(document->layer_names.names.at[i]);
        kk_work(ctx, 500);
    }
    for (int block = first; block < document->blocks.count && drawing->entries.count == 0; block++)
        if (is_sheet(document, block)) try_sheet(&p, block, scale);
    kk_pool_free(p.scratch);
    return p.undefined;
}
