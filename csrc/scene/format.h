/* Scene files: lines of words, numbers and labels, as docs/scenes.md describes. */
#ifndef KIKU_SCENE_FORMAT_H
#define KIKU_SCENE_FORMAT_H

#include "base/text.h"
#include "scene/scene.h"

#define KK_SCENE_FORMAT_VERSION 1

kk_text kk_scene_format(kk_pool *pool, const kk_scene *scene);

/* Fails with code "format" and the line's number, or with "version". */
kk_scene *kk_scene_parse(kk_pool *pool, const char *bytes, size_t length);

#endif
