/* An outline is known by its corners: most of its length is in strokes that meet another at both
 * ends. Centre lines end in the air, and hidden lines end on the outline. */
#include "dxf/hints.h"

#include "base/map.h"
#include "base/random.h"
#include "sheet/names.h"

/* Ends meet if they round to the same multiple of this part of the layer's size. */
#define GRID 1e-5

typedef struct {
    kk_linetype hint;
    double size;             /* of its longest stroke */
    double length, cornered; /* of its strokes that have ends */
    bool has_line;
} layer;

static uint64_t corner_key(const kk_entry *entry, kk_vec2 end, const layer *on) {
    double step = GRID * on->size;
    /* Far from the origin the numbers of the cells are cut, which at worst joins two of them. */
    int64_t x = (int64_t)fmod(round(end.x / step), 0x1p62);
    int64_t y = (int64_t)fmod(round(end.y / step), 0x1p62);
    return kk_mix(kk_mix(kk_mix((uint64_t)entry->layer) + (uint64_t)x) + (uint64_t)y);
}

static bool has_ends(const kk_stroke *stroke) { return kk_distance2(stroke->from, stroke->to) > 0; }

static void measure_corners(kk_pool *pool, const kk_drawing *drawing, kk_int_list hinted,
                            layer *layers) {
    kk_map first_at = {0}, corners = {0};
    const kk_entry *entries = drawing->entries.at;
    for (int i = 0; i < 2 * hinted.count; i++) {
        const kk_entry *entry = &entries[hinted.at[i / 2]];
        const layer *on = &layers[entry->layer];
        uint64_t key = corner_key(entry, i % 2 ? entry->stroke.to : entry->stroke.from, on);
        int first = kk_map_get(&first_at, key);
        if (first < 0) {
            kk_map_put(pool, &first_at, key, hinted.at[i / 2]);
        } else if (kk_distance2(kk_stroke_point(&entries[first].stroke, 0.5),
                                kk_stroke_point(&entry->stroke, 0.5)) > GRID * on->size) {
            kk_map_put(pool, &corners, key, 0); /* a stroke that is drawn twice makes none */
        }
        kk_work(pool->ctx, 100);
    }
    for (int i = 0; i < hinted.count; i++) {
        const kk_entry *entry = &entries[hinted.at[i]];
        layer *on = &layers[entry->layer];
        double length = kk_distance2(entry->stroke.from, entry->stroke.to);
        on->length += length;
        if (kk_map_get(&corners, corner_key(entry, entry->stroke.from, on)) >= 0 &&
            kk_map_get(&corners, corner_key(entry, entry->stroke.to, on)) >= 0)
            on->cornered += length;
    }
}

/* Hidden pockets have corners too, but they are less than the outline, and their sheet has no
 * other way to draw a hidden line. Circles alone are no centre lines. */
static bool holds(const layer *on, double visible_length, bool has_dashes) {
    bool outline = 2 * on->cornered > on->length;
    if (on->hint == KK_CENTRE) return on->has_line && !outline;
    return !outline || (!has_dashes && on->cornered < visible_length);
}

void kk_dxf_follow_hints(kk_drawing *drawing, const bool *open) {
    kk_pool *scratch = kk_scratch(drawing->pool->ctx);
    layer *layers = KK_NEW(scratch, layer, drawing->layers.count);
    for (int i = 0; i < drawing->layers.count; i++) {
        layers[i].hint = kk_linetype_of_layer(drawing->layers.at[i].text);
        kk_work(scratch->ctx, 500);
    }
    kk_int_list hinted = {0};
    double visible_length = 0;
    bool has_dashes = false;
    for (int i = 0; i < drawing->entries.count; i++) {
        const kk_stroke *stroke = &drawing->entries.at[i].stroke;
        layer *on = &layers[drawing->entries.at[i].layer];
        has_dashes |= stroke->linetype == KK_HIDDEN;
        if (!open[i] || on->hint == KK_VISIBLE) {
            if (stroke->linetype == KK_VISIBLE) visible_length += kk_stroke_length(stroke);
        } else if (has_ends(stroke)) {
            on->has_line |= stroke->shape == KK_LINE;
            on->size = kk_max(on->size, kk_distance2(stroke->from, stroke->to));
            KK_PUSH(scratch, hinted, i);
        }
    }
    measure_corners(scratch, drawing, hinted, layers);
    for (int i = 0; i < drawing->entries.count; i++) {
        const layer *on = &layers[drawing->entries.at[i].layer];
        if (open[i] && holds(on, visible_length, has_dashes))
            drawing->entries.at[i].stroke.linetype = on->hint;
    }
    kk_pool_free(scratch);
}
