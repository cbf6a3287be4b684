/* A boundary model taken apart into shells, as CAD systems want it. Where the solid touches itself
 * along an edge, each wedge of material gets a copy of that edge. */
#ifndef KIKU_EXPORT_SHELL_H
#define KIKU_EXPORT_SHELL_H

#include "solid/brep.h"

typedef struct {
    kk_int_list faces;
    double volume; /* negative for a void */
    int host;      /* the shell round a void; -1 for a lump */
} kk_shell;

typedef struct {
    kk_brep brep; /* each edge is in two loops at most; loops are simple, and in no order */
    KK_LIST(kk_shell) shells;
} kk_shells;

/* `grain` is the least length that a reader can tell from zero. */
kk_shells kk_shells_new(kk_pool *pool, const kk_brep *brep, double grain);

#endif
