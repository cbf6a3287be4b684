#include "linkage/parts.h"

static int add_part(kk_parts *parts, int frame) {
    int index = parts->all.count;
    KK_PUSH(parts->pool, parts->in_frame[frame], index);
    KK_PUSH(parts->pool, parts->all,
            (kk_part){.fused_into = index, .frame = frame, .turn = kk_known2(kk_v2(1, 0))});
    return index;
}

static void add_member(kk_parts *parts, int part, int point, kk_symbol2 local) {
    int index = parts->members.count;
    KK_PUSH(parts->pool, parts->members, (kk_part_member){point, part, local});
    KK_PUSH(parts->pool, parts->all.at[part].members, index);
    KK_PUSH(parts->pool, parts->at_point[point], index);
    KK_PUSH(parts->pool, parts->touched, point);
}

kk_part *kk_parts_add_bar(kk_parts *parts, int frame, int from, int to, kk_symbol2 vector) {
    int part = add_part(parts, frame);
    add_member(parts, part, from, kk_known2(kk_v2(0, 0)));
    add_member(parts, part, to, vector);
    return &parts->all.at[part];
}

kk_parts kk_parts_new(kk_pool *pool, kk_linkage_plan *plan) {
    const kk_linkage *linkage = plan->linkage;
    kk_parts parts = {.pool = pool, .plan = plan, .program = &plan->program};
    parts.at_point = KK_NEW(pool, kk_int_list, linkage->point_count);
    int most = linkage->link_count + linkage->slider_count + linkage->driver_count;
    parts.in_frame = KK_NEW(pool, kk_int_list, most);
    parts.seen = kk_ints(pool, most, -1);
    for (int i = 0; i < linkage->link_count; i++) {
        const kk_linkage_link *link = &linkage->links[i];
        int part = add_part(&parts, i);
        for (int k = 0; k < link->count; k++)
            add_member(&parts, part, link->points[k], kk_known2(linkage->points[link->points[k]]));
    }
    for (int i = 0; i < linkage->slider_count; i++) {
        const kk_slider *slider = &linkage->sliders[i];
        kk_vec2 offset = kk_scale2(kk_perp2(kk_slider_direction(slider, linkage->points)),
                                   kk_slider_place(slider, linkage->points).y);
        kk_parts_add_bar(&parts, slider->guide, slider->from, slider->point, kk_known2(offset))
            ->slider = slider;
    }
    return parts;
}

int kk_parts_owner(const kk_parts *parts, int part) {
    while (parts->all.at[part].fused_into != part) part = parts->all.at[part].fused_into;
    return part;
}

int kk_parts_member(const kk_parts *parts, int part, int point) {
    const kk_int_list *here = &parts->at_point[point];
    for (int i = 0; i < here->count; i++) {
        if (parts->members.at[here->at[i]].part == part) return here->at[i];
    }
    return -1;
}

kk_vec2 kk_parts_assembled_line(const kk_parts *parts, int part) {
    return kk_slider_direction(parts->all.at[part].slider, parts->plan->linkage->points);
}

kk_symbol2 kk_parts_line(kk_parts *parts, int part) {
    return kk_emit_turned(parts->program, kk_known2(kk_parts_assembled_line(parts, part)),
                          parts->all.at[part].turn);
}

static void touch(kk_parts *parts, const kk_part *part) {
    for (int i = 0; i < part->members.count; i++)
        KK_PUSH(parts->pool, parts->touched, parts->members.at[part->members.at[i]].point);
}

void kk_parts_join(kk_parts *parts, int frame, int base, kk_symbol2 turn) {
    kk_int_list *moved = &parts->in_frame[frame];
    for (int i = 0; i < moved->count; i++) {
        kk_part *part = &parts->all.at[moved->at[i]];
        if (part->members.count == 0) continue;
        part->frame = base;
        part->turn = kk_emit_turned(parts->program, part->turn, turn);
        KK_PUSH(parts->pool, parts->in_frame[base], moved->at[i]);
        touch(parts, part);
    }
    moved->count = 0;
}

void kk_parts_set_travel(kk_parts *parts, int part, kk_symbol travel) {
    kk_symbol2 line = kk_known2(kk_parts_assembled_line(parts, part));
    kk_part_member *moving = &parts->members.at[parts->all.at[part].members.at[1]];
    moving->local =
        kk_emit_add2(parts->program, moving->local, kk_emit_scale2(parts->program, line, travel));
    parts->all.at[part].slider = NULL;
    touch(parts, &parts->all.at[part]);
}

static void remove_item(kk_int_list *list, int item) {
    int kept = 0;
    for (int i = 0; i < list->count; i++) {
        if (list->at[i] != item) list->at[kept++] = list->at[i];
    }
    list->count = kept;
}

/* Moves the members of one part into another, with which it shares the point of both members. */
static void absorb(kk_parts *parts, kk_part_member kept, kk_part_member lost) {
    kk_program *program = parts->program;
    kk_part *keeper = &parts->all.at[kept.part], *loser = &parts->all.at[lost.part];
    kk_symbol2 turn = kk_emit_turned_back(program, loser->turn, keeper->turn);
    for (int i = 0; i < loser->members.count; i++) {
        int index = loser->members.at[i];
        kk_part_member *member = &parts->members.at[index];
        if (kk_parts_member(parts, kept.part, member->point) >= 0) {
            remove_item(&parts->at_point[member->point], index);
            continue;
        }
        kk_symbol2 arm = kk_emit_sub2(program, member->local, lost.local);
        member->local = kk_emit_add2(program, kept.local, kk_emit_turned(program, arm, turn));
        member->part = kept.part;
        KK_PUSH(parts->pool, keeper->members, index);
    }
    loser->members.count = 0;
    loser->fused_into = kept.part;
    keeper->is_distance = false;
}

static bool outranks(const kk_parts *parts, int a, int b) {
    if (a == KK_GROUND || b == KK_GROUND) return a == KK_GROUND;
    return parts->all.at[a].members.count >= parts->all.at[b].members.count;
}

/* Fuses one pair of parts at the point, if there is one. */
static bool fuse_at(kk_parts *parts, int point) {
    const kk_int_list *here = &parts->at_point[point];
    const kk_part_member *members = parts->members.at;
    int first = -1, second = -1, count = 0;
    for (; count < here->count && first < 0; count++) {
        second = here->at[count];
        const kk_part *part = &parts->all.at[members[second].part];
        if (part->slider) continue;
        first = parts->seen[part->frame];
        parts->seen[part->frame] = second;
    }
    for (int i = 0; i < count; i++)
        parts->seen[parts->all.at[members[here->at[i]].part].frame] = -1;
    kk_work(parts->pool->ctx, 4 * count);
    if (first < 0) return false;
    bool keep_first = outranks(parts, members[first].part, members[second].part);
    absorb(parts, members[keep_first ? first : second], members[keep_first ? second : first]);
    return true;
}

void kk_parts_fuse(kk_parts *parts) {
    for (int i = 0; i < parts->touched.count; i++) {
        while (fuse_at(parts, parts->touched.at[i])) continue;
    }
    parts->touched.count = 0;
}

void kk_parts_add_variable(kk_parts *parts, kk_symbol symbol, bool is_height, double assembled,
                           double scale) {
    kk_linkage_plan *plan = parts->plan;
    KK_PUSH(plan->program.pool, plan->variables,
            (kk_branch_variable){symbol.op, plan->steps.count, is_height, assembled, scale});
}
