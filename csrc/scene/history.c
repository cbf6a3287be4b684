#include "scene/history.h"

#include <string.h>

/* Beyond this many records, older changes are forgotten whatever the depth. */
enum { MOST_RECORDS = 500000 };

#define SWAP(type, a, b)                                                                           \
    do {                                                                                           \
        type kept = (a);                                                                           \
        (a) = (b);                                                                                 \
        (b) = kept;                                                                                \
    } while (0)

static int *pointer_to(kk_scene *scene, const kk_scene_link *link) {
    return link->previous >= 0 ? &scene->links.at[link->previous].next
                               : &scene->nodes.at[link->owner].heads[link->list];
}

/* A link that is taken out remembers its neighbours. Records are applied in strict reverse, so
 * they are neighbours again by the time it is put back. */
static void put_in(kk_scene *scene, int id) {
    const kk_scene_link *link = &scene->links.at[id];
    *pointer_to(scene, link) = id;
    if (link->next >= 0) scene->links.at[link->next].previous = id;
}

static void take_out(kk_scene *scene, int id) {
    const kk_scene_link *link = &scene->links.at[id];
    *pointer_to(scene, link) = link->next;
    if (link->next >= 0) scene->links.at[link->next].previous = link->previous;
}

static void toggle_life(kk_scene *scene, int id) {
    kk_scene_item *node = &scene->nodes.at[id];
    node->alive = !node->alive;
    scene->counts[node->kind] += node->alive ? 1 : -1;
    if (node->label >= 0) scene->bearers.at[node->label] = node->alive ? id : -1;
}

static void apply(kk_scene *scene, kk_scene_record *record) {
    int subject = record->subject;
    switch (record->kind) {
    case KK_RECORD_PLACE:
        SWAP(kk_vec3, record->at, scene->nodes.at[subject].at);
        SWAP(uint8_t, record->flags, scene->nodes.at[subject].trouble);
        break;
    case KK_RECORD_LIFE:
        toggle_life(scene, subject);
        break;
    case KK_RECORD_LINKS: /* the flag is set while they are out */
        for (int i = 0; i < record->links.count; i++) {
            if (record->flags) put_in(scene, record->links.first + i);
            if (!record->flags) take_out(scene, record->links.first + record->links.count - 1 - i);
        }
        record->flags = !record->flags;
        break;
    case KK_RECORD_ROLES:
        SWAP(kk_roles, record->roles, scene->nodes.at[subject].roles);
        break;
    default:
        SWAP(kk_vec3, record->at, scene->camera.pose.vectors[subject]);
        if (subject == 0) SWAP(bool, record->flags, scene->camera.perspective);
    }
}

/* Returns the kept copy, or the record itself where nothing is recorded. */
static inline kk_scene_record *keep(kk_scene *scene, kk_scene_record *record) {
    kk_scene_history *history = &scene->history;
    if (history->open_at < 0) return record;
    KK_PUSH(scene->pool, history->records, *record);
    return &history->records.at[history->records.count - 1];
}

static void perform(kk_scene *scene, kk_scene_record record) { apply(scene, keep(scene, &record)); }

void kk_scene_place(kk_scene *scene, int point, kk_vec3 at, int trouble) {
    kk_scene_item *node = &scene->nodes.at[point];
    if (!kk_scene_first_move(scene, point)) {
        keep(scene, &(kk_scene_record){KK_RECORD_PLACE, node->trouble, point, .at = node->at});
        node->moved_at = scene->history.records.count - 1;
    }
    node->at = at;
    node->trouble = (uint8_t)trouble;
}

void kk_scene_toggle_life(kk_scene *scene, int node) {
    perform(scene, (kk_scene_record){.kind = KK_RECORD_LIFE, .subject = node});
}

void kk_scene_connect(kk_scene *scene, kk_scene_span links) {
    if (links.count == 0) return;
    keep(scene, &(kk_scene_record){.kind = KK_RECORD_LINKS, .links = links});
    for (int id = links.first; id < links.first + links.count; id++) {
        kk_scene_link *link = &scene->links.at[id];
        link->previous = -1;
        link->next = *pointer_to(scene, link);
        put_in(scene, id);
    }
}

void kk_scene_disconnect(kk_scene *scene, kk_scene_span links) {
    if (links.count > 0) perform(scene, (kk_scene_record){.kind = KK_RECORD_LINKS, .links = links});
}

void kk_scene_set_roles(kk_scene *scene, int shape, kk_roles roles) {
    perform(scene, (kk_scene_record){KK_RECORD_ROLES, 0, shape, .roles = roles});
}

void kk_scene_set_camera(kk_scene *scene, const kk_camera *camera) {
    for (int i = 0; i < 3; i++) {
        perform(scene, (kk_scene_record){KK_RECORD_CAMERA, camera->perspective, i,
                                         .at = camera->pose.vectors[i]});
    }
}

void kk_scene_rewind(kk_scene *scene, int count) {
    kk_scene_history *history = &scene->history;
    while (history->records.count > count)
        apply(scene, &history->records.at[--history->records.count]);
}

/* The sizes of the scene's arrays when a change began. */
typedef struct {
    kk_scene *scene;
    int nodes, links, members, labels, numbered;
} checkpoint;

static void abandon(void *block) {
    const checkpoint *before = block;
    kk_scene *scene = before->scene;
    if (scene->history.open_at < 0) return;
    kk_scene_rewind(scene, scene->history.open_at);
    scene->history.open_at = -1;
    scene->nodes.count = before->nodes;
    scene->links.count = before->links;
    scene->members.count = before->members;
    scene->numbered.count = before->numbered;
    scene->bearers.count = before->labels;
    kk_labels_truncate(&scene->labels, before->labels);
}

void kk_scene_begin(kk_scene *scene) {
    KK_RESERVE(scene->pool, scene->history.starts, 1);
    checkpoint *before = kk_alloc_resource(scene->pool->ctx->scratch, sizeof *before, abandon);
    *before = (checkpoint){scene,
                           scene->nodes.count,
                           scene->links.count,
                           scene->members.count,
                           scene->labels.count,
                           scene->numbered.count};
    scene->history.open_at = scene->history.step_at = scene->history.records.count;
}

void kk_scene_end_step(kk_scene *scene, kk_pool *pool, kk_map *touched) {
    kk_scene_history *history = &scene->history;
    kk_map_reserve(pool, touched, (size_t)(history->records.count - history->step_at));
    for (int i = history->step_at; i < history->records.count; i++) {
        kk_scene_record record = history->records.at[i];
        if (kk_map_get(touched, (uint64_t)record.subject) >= 0) continue;
        kk_map_put(pool, touched, (uint64_t)record.subject, 0);
        history->records.at[history->step_at++] = record;
    }
    history->records.count = history->step_at;
}

static void move_records(kk_scene_history *history, int from, int to) {
    size_t count = (size_t)(history->records.count - from);
    if (from == to) return;
    memmove(history->records.at + to, history->records.at + from, count * sizeof(kk_scene_record));
    history->records.count -= from - to;
}

static void forget_old_changes(kk_scene_history *history) {
    int *starts = history->starts.at, end = history->records.count;
    while (history->done - history->oldest > history->depth ||
           (history->done - history->oldest > 1 && end - starts[history->oldest] > MOST_RECORDS))
        history->oldest++;

    /* Close the gap only once it is the larger part, so that the copying costs little per change.
     */
    int gap = starts[history->oldest];
    if (history->oldest == 0 || 2 * (int64_t)gap < end) return;
    move_records(history, gap, 0);
    history->done -= history->oldest;
    for (int i = 0; i <= history->done; i++) starts[i] = starts[i + history->oldest] - gap;
    history->starts.count = history->done + 1;
    history->oldest = 0;
}

void kk_scene_commit(kk_scene *scene) {
    kk_scene_history *history = &scene->history;
    move_records(history, history->open_at, history->starts.at[history->done]); /* over any redo */
    history->starts.at[++history->done] = history->records.count;
    history->starts.count = history->done + 1;
    history->open_at = -1;
    forget_old_changes(history);
}

bool kk_scene_undo(kk_scene *scene) {
    kk_scene_history *history = &scene->history;
    if (history->done == history->oldest) return false;
    const int *start = &history->starts.at[--history->done];
    for (int i = start[1] - 1; i >= start[0]; i--) apply(scene, &history->records.at[i]);
    return true;
}

bool kk_scene_redo(kk_scene *scene) {
    kk_scene_history *history = &scene->history;
    if (history->done == history->starts.count - 1) return false;
    const int *start = &history->starts.at[history->done++];
    for (int i = start[0]; i < start[1]; i++) apply(scene, &history->records.at[i]);
    return true;
}
