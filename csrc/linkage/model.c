#include "linkage/model.h"

#include <float.h>

/* Points closer than this, relative to the whole linkage, give no direction. */
#define SHORTEST 1e-9

static void rescale(kk_context *ctx, kk_linkage *linkage) {
    kk_vec2 first = linkage->points[0];
    double size = 0;
    for (int i = 0; i < linkage->point_count; i++) {
        kk_vec2 offset = kk_sub2(linkage->points[i], first);
        size = kk_max(size, kk_max(fabs(offset.x), fabs(offset.y)));
    }
    if (size > 1e150) kk_misuse(ctx, "the points must lie within 1e150 of each other");
    linkage->unit = size > 1e-150 ? ldexp(1, ilogb(size) + 1) : 1;
    linkage->rounding = DBL_EPSILON * (1 + kk_max(fabs(first.x), fabs(first.y)) / linkage->unit);
    /* Only a far origin is moved, for then the subtraction is exact. */
    linkage->origin.x = fabs(first.x) > 2 * linkage->unit ? first.x : 0;
    linkage->origin.y = fabs(first.y) > 2 * linkage->unit ? first.y : 0;
    for (int i = 0; i < linkage->point_count; i++)
        linkage->points[i] = kk_linkage_from_user(linkage, linkage->points[i]);
}

static double distance(const kk_linkage *linkage, int a, int b) {
    return kk_distance2(linkage->points[a], linkage->points[b]);
}

static void check_apart(kk_context *ctx, const kk_linkage *linkage, int a, int b, const char *what,
                        int number) {
    if (distance(linkage, a, b) < SHORTEST)
        kk_misuse(ctx, "%s %d has no length: its points coincide", what, number);
}

void kk_linkage_prepare(kk_context *ctx, kk_linkage *linkage) {
    rescale(ctx, linkage);
    for (int i = 0; i < linkage->link_count; i++) {
        kk_linkage_link *link = &linkage->links[i];
        int first = link->farthest = link->points[0];
        for (int k = 1; k < link->count; k++) {
            if (distance(linkage, first, link->points[k]) >
                distance(linkage, first, link->farthest))
                link->farthest = link->points[k];
        }
        if (i > 0) check_apart(ctx, linkage, first, link->farthest, "link", i);
    }
    for (int i = 0; i < linkage->slider_count; i++) {
        const kk_slider *slider = &linkage->sliders[i];
        check_apart(ctx, linkage, slider->from, slider->to, "the line of slider", i + 1);
    }
    for (int i = 0; i < linkage->gear_count; i++) {
        const int *centres = linkage->gears[i].centres;
        check_apart(ctx, linkage, centres[0], centres[1], "the carrier of wheel pair", i + 1);
    }
    for (int i = 0; i < linkage->driver_count; i++) {
        const kk_driver *driver = &linkage->drivers[i];
        if (driver->kind == KK_DRIVER_TRAVEL) continue;
        check_apart(ctx, linkage, driver->from, driver->to, "driver", i + 1);
        if (driver->base_from >= 0)
            check_apart(ctx, linkage, driver->base_from, driver->base_to, "the base of driver",
                        i + 1);
    }
}

double kk_linkage_size(const kk_linkage *linkage) {
    kk_vec2 low = linkage->points[0], high = low;
    for (int i = 1; i < linkage->point_count; i++) {
        kk_vec2 p = linkage->points[i];
        low = kk_v2(kk_min(low.x, p.x), kk_min(low.y, p.y));
        high = kk_v2(kk_max(high.x, p.x), kk_max(high.y, p.y));
    }
    return kk_distance2(low, high);
}

kk_vec2 kk_slider_direction(const kk_slider *slider, const kk_vec2 *pose) {
    return kk_unit2(kk_sub2(pose[slider->to], pose[slider->from]));
}

kk_vec2 kk_slider_place(const kk_slider *slider, const kk_vec2 *pose) {
    return kk_turned_back(kk_sub2(pose[slider->point], pose[slider->from]),
                          kk_slider_direction(slider, pose));
}

double kk_driver_value(const kk_linkage *linkage, int driver, const kk_vec2 *pose) {
    const kk_driver *d = &linkage->drivers[driver];
    if (d->kind == KK_DRIVER_TRAVEL) return kk_slider_place(&linkage->sliders[d->slider], pose).x;
    kk_vec2 vector = kk_sub2(pose[d->to], pose[d->from]);
    if (d->kind == KK_DRIVER_DISTANCE) return kk_length2(vector);
    if (d->base_from >= 0)
        vector = kk_turned_back(vector, kk_sub2(pose[d->base_to], pose[d->base_from]));
    return atan2(vector.y + 0.0, vector.x);
}

/* How a link has turned since the assembled pose, as a unit vector. */
static kk_vec2 link_turn(const kk_linkage *linkage, int index, const kk_vec2 *pose) {
    if (index == 0) return kk_v2(1, 0);
    int first = linkage->links[index].points[0], last = linkage->links[index].farthest;
    return kk_unit2(kk_turned_back(kk_sub2(pose[last], pose[first]),
                                   kk_sub2(linkage->points[last], linkage->points[first])));
}

static double link_strain(const kk_linkage *linkage, int index, const kk_vec2 *pose) {
    const kk_linkage_link *link = &linkage->links[index];
    kk_vec2 turn = link_turn(linkage, index, pose);
    int first = link->points[0];
    double strain = 0;
    for (int k = 1; k < link->count; k++) {
        int point = link->points[k];
        kk_vec2 arm = kk_turned(kk_sub2(linkage->points[point], linkage->points[first]), turn);
        strain = kk_max(strain, kk_distance2(kk_sub2(pose[point], pose[first]), arm));
    }
    return strain;
}

static double slider_strain(const kk_linkage *linkage, const kk_slider *slider,
                            const kk_vec2 *pose) {
    double strain =
        fabs(kk_slider_place(slider, pose).y - kk_slider_place(slider, linkage->points).y);
    if (slider->link < 0) return strain;
    return kk_max(strain, kk_distance2(link_turn(linkage, slider->link, pose),
                                       link_turn(linkage, slider->guide, pose)));
}

static double driver_strain(const kk_linkage *linkage, int index, const kk_vec2 *pose,
                            double input) {
    const kk_driver *driver = &linkage->drivers[index];
    double error = kk_driver_value(linkage, index, pose) - input;
    if (driver->kind != KK_DRIVER_ANGLE) return fabs(error);
    return fabs(remainder(error, 2 * KK_PI)) * distance(linkage, driver->from, driver->to);
}

double kk_linkage_strain(const kk_linkage *linkage, const kk_vec2 *pose, const double *inputs) {
    double strain = 0;
    for (int i = 0; i < linkage->point_count; i++) {
        if (!isfinite(kk_dot2(pose[i], pose[i]))) return INFINITY;
    }
    for (int i = 1; i < linkage->link_count; i++)
        strain = kk_max(strain, link_strain(linkage, i, pose));
    for (int i = 0; i < linkage->slider_count; i++)
        strain = kk_max(strain, slider_strain(linkage, &linkage->sliders[i], pose));
    for (int i = 0; i < linkage->driver_count; i++)
        strain = kk_max(strain, driver_strain(linkage, i, pose, inputs[i]));
    return strain;
}
