#include "sheet/drawing.h"

#include <string.h>

kk_drawing *kk_drawing_new(kk_pool *pool) {
    kk_drawing *drawing = KK_NEW(pool, kk_drawing, 1);
    drawing->pool = pool;
    return drawing;
}

kk_drawing *kk_drawing_copy(kk_pool *pool, const kk_drawing *drawing) {
    kk_drawing *copy = kk_drawing_new(pool);
    copy->printed_unit = drawing->printed_unit;
    copy->rounding = drawing->rounding;
    copy->layers = kk_labels_copy(pool, &drawing->layers);
    kk_drawing_add(copy, drawing->entries.at, drawing->entries.count);
    for (int i = 0; i < drawing->marks.count; i++) {
        kk_mark mark = drawing->marks.at[i];
        if (mark.text) mark.text = kk_copy_text(pool, mark.text, strlen(mark.text));
        KK_PUSH(pool, copy->marks, mark);
    }
    for (int i = 0; i < drawing->dimensions.count; i++) {
        kk_dimension dimension = drawing->dimensions.at[i];
        dimension.text = kk_copy_text(pool, dimension.text, strlen(dimension.text));
        KK_PUSH(pool, copy->dimensions, dimension);
    }
    return copy;
}

void kk_drawing_add(kk_drawing *drawing, const kk_entry *entries, int count) {
    kk_pool *pool = drawing->pool;
    kk_check_limit(pool->ctx, KK_LIMIT_STROKES, (double)drawing->entries.count + count, "strokes");
    KK_RESERVE(pool, drawing->entries, count);
    for (int i = 0; i < count; i++) {
        kk_entry *entry = &drawing->entries.at[drawing->entries.count + i];
        *entry = entries[i];
        kk_stroke *stroke = &entry->stroke;
        if (stroke->points)
            stroke->points = KK_COPY(pool, kk_vec2, stroke->points, stroke->point_count);
    }
    drawing->entries.count += count;
}

void kk_drawing_remove(kk_drawing *drawing, const bool *doomed) {
    int kept = 0;
    for (int i = 0; i < drawing->entries.count; i++) {
        kk_entry entry = drawing->entries.at[i];
        if (i > 0 && doomed[i - 1]) entry.continues = false;
        if (!doomed[i]) {
            drawing->entries.at[kept++] = entry;
        } else if (entry.stroke.points) {
            kk_free(drawing->pool, entry.stroke.points);
        }
    }
    drawing->entries.count = kept;
}

static bool in_range(kk_vec2 point) {
    return fabs(point.x) <= KK_FARTHEST && fabs(point.y) <= KK_FARTHEST;
}

bool kk_stroke_in_range(const kk_stroke *stroke) {
    for (int i = 0; i < stroke->point_count; i++)
        if (!in_range(stroke->points[i])) return false;
    return in_range(stroke->from) && in_range(stroke->to) && in_range(stroke->centre) &&
           in_range(stroke->major) && in_range(stroke->minor);
}
