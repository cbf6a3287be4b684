#include "linkage/gears.h"

/* Rates that differ by less are equal. Those of a random motion are of size 1. */
#define SAME_RATE 1e-11

int kk_gear_frame(const kk_parts *parts, const kk_gear *gear, int role) {
    return parts->all.at[kk_parts_owner(parts, gear->links[role])].frame;
}

void kk_gears_tie(kk_parts *parts) {
    const kk_linkage *linkage = parts->plan->linkage;
    const kk_gear *gears = linkage->gears;
    kk_pool *scratch = kk_scratch(parts->pool->ctx);
    int count = 3 * linkage->gear_count, *frames = KK_NEW(scratch, int, count);
    kk_elimination echelon = kk_elimination_new(scratch, linkage->gear_count, parts->all.count);
    for (int i = 0; i < count; i++) {
        frames[i] = kk_gear_frame(parts, &gears[i / 3], i % 3);
        kk_row(echelon.system, i / 3)[frames[i]] += kk_gear_weight(&gears[i / 3], i % 3);
    }
    kk_elimination_reduce(scratch->ctx, &echelon, SAME_RATE);
    double *rates = KK_NEW(scratch, double, parts->all.count);
    kk_random random = {1};
    kk_elimination_null_vector(&echelon, &random, rates);
    for (int i = 0; i < count; i++) {
        for (int k = 0; k < i; k++) {
            if (fabs(rates[frames[i]] - rates[frames[k]]) < SAME_RATE)
                kk_parts_tie(parts, gears[i / 3].links[i % 3], gears[k / 3].links[k % 3],
                             kk_known2(kk_v2(1, 0)));
        }
        kk_work(scratch->ctx, i);
    }
    kk_pool_free(scratch);
}

kk_symbol kk_gears_link_angle(kk_parts *parts, int link) {
    kk_program *program = parts->program;
    const kk_linkage_link *body = &parts->plan->linkage->links[link];
    int part = kk_parts_owner(parts, link), from = body->points[0], to = body->farthest;
    kk_symbol2 local =
        kk_emit_sub2(program, parts->members.at[kk_parts_member(parts, part, to)].local,
                     parts->members.at[kk_parts_member(parts, part, from)].local);
    kk_symbol2 turn =
        kk_emit_turned_back(program, kk_emit_turned(program, local, parts->all.at[part].turn),
                            kk_parts_span(parts, from, to));
    if (kk_is_known2(turn)) return kk_known(0);
    kk_symbol angle = kk_emit_angle(program, turn, parts->plan->variables.count);
    kk_parts_add_variable(parts, angle, false, kk_known(0), 1);
    return angle;
}
