/* Newton's method on the gradient of one surface's distance over the other, with Levenberg's
 * damping, since surfaces that touch along a curve make the Hessian singular. */
#include "solid/touch.h"

/* Where the surfaces also bend alike, each step only gains a fixed share. */
enum { MOST_STEPS = 40 };
static const double PARALLEL = 1e-11; /* a sine that is only rounding */
static const double DAMPING = 1e-14;  /* as a share of the Hessian's square */

static kk_vec2 within(kk_vec3 vector, kk_vec3 u, kk_vec3 v) {
    return kk_v2(kk_dot3(vector, u), kk_dot3(vector, v));
}

bool kk_find_touch(const kk_surface on[2], double reach, kk_vec3 *point) {
    kk_vec3 at = *point;
    for (int round = 0; round < MOST_STEPS; round++) {
        at = kk_surface_nearest(&on[0], at);
        kk_vec3 own = kk_surface_normal(&on[0], at), other = kk_surface_normal(&on[1], at);
        kk_vec3 u = kk_perp3(own), v = kk_cross3(own, u);
        kk_vec2 slope = within(other, u, v), rows[2];
        if (kk_length2(slope) < PARALLEL) {
            *point = at;
            return kk_dot3(own, other) != 0;
        }
        for (int i = 0; i < 2; i++)
            rows[i] =
                within(kk_step3(kk_surface_bending(&on[1], at, i ? v : u),
                                kk_surface_bending(&on[0], at, i ? v : u), -kk_dot3(own, other)),
                       u, v);
        double a = kk_dot2(rows[0], rows[0]), b = kk_dot2(rows[0], rows[1]);
        double c = kk_dot2(rows[1], rows[1]), area = kk_cross2(rows[0], rows[1]);
        double damping = DAMPING * (a + c), scale = -1 / (area * area + damping * (a + c));
        kk_vec2 pull = kk_v2(kk_dot2(rows[0], slope), kk_dot2(rows[1], slope));
        at = kk_step3(at, u, scale * ((c + damping) * pull.x - b * pull.y));
        at = kk_step3(at, v, scale * ((a + damping) * pull.y - b * pull.x));
        if (!(kk_distance3(at, *point) <= reach)) return false;
    }
    return false;
}
