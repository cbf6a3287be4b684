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

static void add_slider(kk_parts *parts, int index) {
    const kk_slider *slider = &parts->plan->linkage->sliders[index];
    kk_program *program = parts->program;
    kk_symbol2 line = kk_emit_unit(program, kk_parts_span(parts, slider->from, slider->to));
    kk_symbol2 place =
        kk_emit_turned_back(program, kk_parts_span(parts, slider->from, slider->point), line);
    kk_symbol2 offset = kk_emit_turned(program, line, (kk_symbol2){kk_known(0), place.y});
    parts->slides[index] = (kk_part_slide){line, place.x};
    kk_parts_add_bar(parts, slider->guide, slider->from, slider->point, offset)->slider = slider;
}

kk_parts kk_parts_new(kk_pool *pool, kk_linkage_plan *plan) {
    const kk_linkage *linkage = plan->linkage;
    kk_parts parts = {.pool = pool, .plan = plan, .program = &plan->program};
    parts.at_point = KK_NEW(pool, kk_int_list, linkage->point_count);
    int most = linkage->link_count + linkage->slider_count + linkage->driver_count;
    parts.in_frame = KK_NEW(pool, kk_int_list, most);
    parts.seen = kk_ints(pool, most, -1);
    parts.points = KK_NEW(pool, kk_symbol2, linkage->point_count);
    parts.slides = KK_NEW(pool, kk_part_slide, linkage->slider_count);
    for (int i = 0; i < linkage->point_count; i++) {
        parts.points[i] = kk_known2(linkage->points[i]);
        if (!plan->open) continue;
        parts.points[i].x = kk_emit_coordinate(parts.program, 2 * i, linkage->points[i].x);
        parts.points[i].y = kk_emit_coordinate(parts.program, 2 * i + 1, linkage->points[i].y);
    }
    for (int i = 0; i < linkage->link_count; i++) {
        const kk_linkage_link *link = &linkage->links[i];
        int part = add_part(&parts, i);
        for (int k = 0; k < link->count; k++)
            add_member(&parts, part, link->points[k], parts.points[link->points[k]]);
    }
    for (int i = 0; i < linkage->slider_count; i++) add_slider(&parts, i);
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

kk_symbol2 kk_parts_span(const kk_parts *parts, int from, int to) {
    return kk_emit_sub2(parts->program, parts->points[to], parts->points[from]);
}

kk_part_slide kk_parts_slide(const kk_parts *parts, int part) {
    return parts->slides[part - parts->plan->linkage->link_count];
}

kk_symbol2 kk_parts_line(kk_parts *parts, int part) {
    return kk_emit_turned(parts->program, kk_parts_slide(parts, part).line,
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

void kk_parts_tie(kk_parts *parts, int link, int base, kk_symbol2 turn) {
    kk_program *program = parts->program;
    kk_part moved = parts->all.at[kk_parts_owner(parts, link)];
    kk_part still = parts->all.at[kk_parts_owner(parts, base)];
    if (moved.frame == still.frame) return;
    kk_symbol2 wanted = kk_emit_turned(program, turn, still.turn);
    if (moved.frame == KK_GROUND) {
        kk_parts_join(parts, still.frame, KK_GROUND,
                      kk_emit_turned_back(program, moved.turn, wanted));
    } else {
        kk_parts_join(parts, moved.frame, still.frame,
                      kk_emit_turned_back(program, wanted, moved.turn));
    }
}

void kk_parts_set_travel(kk_parts *parts, int part, kk_symbol travel) {
    kk_symbol2 line = kk_parts_slide(parts, part).line;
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

void kk_parts_add_variable(kk_parts *parts, kk_symbol symbol, bool is_height, kk_symbol assembled,
                           double scale) {
    kk_linkage_plan *plan = parts->plan;
    KK_PUSH(plan->program.pool, plan->variables,
            (kk_branch_variable){symbol.op, plan->steps.count, is_height, assembled, scale});
}
