#include "primitives/template.h"

int kk_figure_slots(kk_expected_shape figure) {
    static const int slots[] = {4, 3, 7, 6};
    return slots[figure];
}

void kk_template_init(kk_template *template, kk_pool *pool, const char *kind) {
    static const char *const given[KK_GIVEN_UNKNOWNS] = {"u_low",  "u_high", "v_low",
                                                         "v_high", "w_low",  "w_high"};
    *template = (kk_template){.kind = kind, .formulas = {.pool = pool, .owner = kind}};
    for (int i = 0; i < KK_GIVEN_UNKNOWNS; i++) kk_formula_read(&template->formulas, given[i]);
}

void kk_template_check(const kk_template *template) {
    const kk_formulas *formulas = &template->formulas;
    uint32_t solvable = 0;
    for (int i = 0; i < template->features.count; i++) {
        const kk_feature *feature = &template->features.at[i];
        for (int s = 0; s < kk_figure_slots(feature->figure); s++) {
            const kk_formula *formula = &formulas->nodes.at[feature->slot[s]];
            solvable |= formula->unknowns & ~formula->nonlinear;
        }
    }
    for (int i = KK_GIVEN_UNKNOWNS; i < formulas->unknown_count; i++) {
        if (!(solvable >> i & 1))
            kk_misuse(formulas->pool->ctx, "in the template '%s', no stroke fixes the unknown '%s'",
                      template->kind, formulas->unknown[i]);
    }
}

int kk_template_frames(const kk_template *template, int axis, kk_frame frames[16]) {
    int allowed =
        template->flip[0] | template->flip[1] << 1 | template->flip[2] << 2 | template->swap << 3;
    int count = 0;
    for (int choice = 0; choice < 16; choice++) {
        if (choice & ~allowed) continue;
        int swapped = choice >> 3;
        kk_frame *frame = &frames[count++];
        frame->axis[KK_U] = kk_view_axis(axis, swapped);
        frame->axis[KK_V] = kk_view_axis(axis, !swapped);
        frame->axis[KK_W] = axis;
        for (int i = 0; i < 3; i++) frame->sign[i] = choice >> i & 1 ? -1 : 1;
    }
    return count;
}

kk_vec3 kk_frame_point(const kk_frame *frame, kk_vec3 local) {
    kk_vec3 point = local;
    /* Adding zero turns -0 into 0. */
    for (int i = 0; i < 3; i++) point.at[frame->axis[i]] = local.at[i] * frame->sign[i] + 0.0;
    return point;
}

kk_pane kk_frame_pane(const kk_frame *frame, int view) {
    int first = kk_view_axis(view, 0), second = kk_view_axis(view, 1);
    return (kk_pane){frame->axis[view], frame->axis[first] > frame->axis[second],
                     kk_v2(frame->sign[first], frame->sign[second])};
}
