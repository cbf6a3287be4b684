/* Where one follower goes. */
#ifndef KIKU_SCENE_FOLLOW_H
#define KIKU_SCENE_FOLLOW_H

#include "scene/demands.h"

typedef struct {
    kk_vec3 at;
    int trouble;
} kk_destination;

/* The place nearest to the point's present one that its constraints allow and that keeps its
 * shapes from shrinking. It is the point's former place if there is none, or if that differs only
 * by rounding. */
kk_destination kk_scene_destination(const kk_scene *scene, int point, kk_demands *demands);
/* The trouble that the point has where it is. This rests on coordinates alone, as a file does. */
int kk_scene_standing(const kk_scene *scene, int point, kk_demands *demands);

#endif
