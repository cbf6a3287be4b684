/* A boundary model taken apart into manifold shells, as CAD systems want it. Where the solid
 * touches itself along an edge or at a vertex, each wedge of material gets a copy of its own. */
#ifndef KIKU_EXPORT_SHELL_H
#define KIKU_EXPORT_SHELL_H

#include "solid/brep.h"

typedef struct {
    kk_int_list faces;
    double volume; /* negative for a void */
    int host;      /* the shell round a void; -1 for a lump */
} kk_shell;

typedef struct {
    kk_brep brep; /* the same faces, with each edge in two loops */
    KK_LIST(kk_shell) shells;
} kk_shells;

kk_shells kk_shells_new(kk_pool *pool, const kk_brep *brep);

#endif
