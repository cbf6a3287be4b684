#include "rigidity/fronts.h"

#include "base/sort.h"
#include "base/vec.h"

/* A front that is done, with the rows that wait for a later one. */
typedef struct remainder {
    struct remainder *next;
    kk_pool *pool; /* holds all of it */
    kk_front front;
    int first, end;
} remainder_rows;

struct kk_fronts {
    kk_pool *pool;
    const kk_rows *matrix;
    kk_stages stages;
    int stage;
    int *order, *turn;        /* the columns by stage, and the inverse */
    kk_groups entering;       /* the matrix's rows, by the first stage that they meet */
    remainder_rows **waiting; /* for each stage */
    remainder_rows *open;
    int *place; /* of each column in the open front, or -1 */
    kk_int_list turns;
};

kk_fronts *kk_fronts_new(kk_pool *pool, const kk_rows *matrix, kk_stages stages) {
    int rows = kk_rows_count(matrix), *first = kk_ints(pool, rows, -1);
    for (int r = 0, i = 0; r < rows; r++) {
        for (; i < matrix->pattern.ends.at[r]; i++) {
            int stage = stages.of[matrix->pattern.items.at[i]];
            if (first[r] < 0 || stage < first[r]) first[r] = stage;
        }
    }
    kk_fronts *f = KK_NEW(pool, kk_fronts, 1);
    *f = (kk_fronts){pool,
                     matrix,
                     stages,
                     .stage = -1,
                     .order =
                         kk_groups_by_key(pool, stages.of, matrix->columns, stages.count).items.at,
                     .turn = KK_NEW(pool, int, matrix->columns),
                     .entering = kk_groups_by_key(pool, first, rows, stages.count),
                     .waiting = KK_NEW(pool, remainder_rows *, stages.count),
                     .place = kk_ints(pool, matrix->columns, -1),
                     .turns = kk_int_list_new(pool, matrix->columns)};
    for (int i = 0; i < matrix->columns; i++) f->turn[f->order[i]] = i;
    return f;
}

static void include(kk_fronts *f, const int *columns, int count) {
    for (int i = 0; i < count; i++) {
        if (f->place[columns[i]] < 0) f->turns.at[f->turns.count++] = f->turn[columns[i]];
        f->place[columns[i]] = 0;
    }
    kk_work(f->pool->ctx, 10 * (int64_t)count);
}

/* Finds the shape and the columns of the next front that has a row. */
static kk_front *outline(kk_fronts *f) {
    do {
        if (++f->stage == f->stages.count) return NULL;
    } while (!f->waiting[f->stage] && !kk_group_size(&f->entering, f->stage));
    kk_front front = {.height = kk_group_size(&f->entering, f->stage)};
    f->turns.count = 0;
    for (int i = 0; i < front.height; i++) {
        int r = kk_group(&f->entering, f->stage)[i];
        include(f, kk_group(&f->matrix->pattern, r), kk_group_size(&f->matrix->pattern, r));
    }
    for (const remainder_rows *w = f->waiting[f->stage]; w; w = w->next) {
        include(f, w->front.columns + w->front.pivots, w->front.width - w->front.pivots);
        front.height += w->end - w->first;
    }
    kk_sort_ints(f->turns.at, f->turns.count);
    kk_pool *pool = kk_pool_new(f->pool);
    front.columns = KK_NEW(pool, int, f->turns.count);
    for (; front.width < f->turns.count; front.width++) {
        int column = front.columns[front.width] = f->order[f->turns.at[front.width]];
        f->place[column] = front.width;
        front.pivots += f->stages.of[column] == f->stage;
    }
    f->open = KK_COPY(pool, remainder_rows, (&(remainder_rows){.pool = pool, .front = front}), 1);
    return &f->open->front;
}

/* For each row, those that enter and then those that wait, its first column in the front. */
static int *leading_columns(kk_fronts *f, const kk_front *front) {
    int *lead = kk_ints(f->open->pool, front->height, front->width - 1), count = 0;
    for (; count < kk_group_size(&f->entering, f->stage); count++) {
        int r = kk_group(&f->entering, f->stage)[count];
        for (int i = 0; i < kk_group_size(&f->matrix->pattern, r); i++) {
            int place = f->place[kk_group(&f->matrix->pattern, r)[i]];
            if (place < lead[count]) lead[count] = place;
        }
    }
    for (const remainder_rows *w = f->waiting[f->stage]; w; w = w->next) {
        for (int r = w->first; r < w->end; r++) {
            int c = w->front.pivots;
            while (c < w->front.width - 1 && !kk_front_entry(&w->front, r, c)->residue) c++;
            lead[count++] = f->place[w->front.columns[c]];
        }
    }
    return lead;
}

static void copy_remainder(kk_fronts *f, kk_front *front, const remainder_rows *w, const int *to) {
    int count = w->end - w->first;
    for (int i = 0; i < count; i++) front->rows[to[i]] = w->front.rows[w->first + i];
    for (int c = w->front.pivots; c < w->front.width; c++) {
        const kk_octet *source = kk_panel(&w->front, c / KK_OCTET) + w->first;
        int place = f->place[w->front.columns[c]];
        kk_octet *target = kk_panel(front, place / KK_OCTET);
        for (int i = 0; i < count; i++)
            target[to[i]].at[place % KK_OCTET] = source[i].at[c % KK_OCTET];
        kk_work(f->pool->ctx, count);
    }
}

static void fill(kk_fronts *f, kk_front *front) {
    kk_pool *pool = f->open->pool;
    kk_check_limit(pool->ctx, KK_LIMIT_MATRIX_ENTRIES, (double)front->height * front->width,
                   "matrix entries");
    int *to = leading_columns(f, front);
    kk_groups sorted = kk_groups_by_key(pool, to, front->height, front->width);
    for (int i = 0; i < front->height; i++) to[sorted.items.at[i]] = i;
    front->stair = sorted.ends.at;
    front->rows = sorted.items.at;
    front->panels = KK_NEW(pool, kk_octet, (int64_t)front->height * kk_panel_count(front->width));
    const kk_groups *pattern = &f->matrix->pattern;
    for (int k = 0; k < kk_group_size(&f->entering, f->stage); k++, to++) {
        int r = front->rows[*to] = kk_group(&f->entering, f->stage)[k];
        for (int i = kk_group_start(pattern, r); i < pattern->ends.at[r]; i++)
            *kk_front_entry(front, *to, f->place[pattern->items.at[i]]) = f->matrix->values.at[i];
    }
    for (const remainder_rows *w = f->waiting[f->stage]; w; w = w->next) {
        copy_remainder(f, front, w, to);
        to += w->end - w->first;
    }
}

static void release_sources(kk_fronts *f, const kk_front *front) {
    for (int c = 0; c < front->width; c++) f->place[front->columns[c]] = -1;
    for (remainder_rows *w = f->waiting[f->stage], *next; w; w = next) {
        next = w->next;
        kk_pool_free(w->pool);
    }
}

kk_front *kk_fronts_next(kk_fronts *f) {
    kk_front *front = outline(f);
    if (!front) return NULL;
    kk_progress(f->pool->ctx, "eliminating", (double)f->stage / f->stages.count);
    fill(f, front);
    release_sources(f, front);
    return front;
}

void kk_fronts_pass(kk_fronts *f, int first, int end) {
    remainder_rows *done = f->open;
    if (first == end || done->front.pivots == done->front.width) {
        kk_pool_free(done->pool);
        return;
    }
    remainder_rows **list = f->waiting + f->stages.of[done->front.columns[done->front.pivots]];
    done->first = first, done->end = end, done->next = *list;
    *list = done;
}

double kk_fronts_forecast(kk_context *ctx, const kk_rows *matrix, kk_stages stages) {
    kk_pool *scratch = kk_scratch(ctx);
    kk_fronts *f = kk_fronts_new(scratch, matrix, stages);
    double cost = 0;
    for (const kk_front *front; cost < INFINITY && (front = outline(f));) {
        double height = front->height, width = front->width, rank = kk_min(front->pivots, height);
        double steps = height > width ? width : rank;
        cost += steps * (height * width - steps * (height + width) / 2 + steps * steps / 3);
        if (height * width > ctx->limits[KK_LIMIT_MATRIX_ENTRIES]) cost = INFINITY;
        release_sources(f, front);
        /* One row at least goes on, since the trivial motions always do. */
        int left = (int)kk_max(kk_min(height, width) - rank, 1);
        kk_fronts_pass(f, 0, left);
    }
    kk_pool_free(scratch);
    return cost;
}
