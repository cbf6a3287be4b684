/* From wires to a boundary model, in two steps. */
#ifndef KIKU_SOLID_EDGES_H
#define KIKU_SOLID_EDGES_H

#include "solid/wire.h"

/* Sets the vertices and edges, joining ends within brep->tolerance. Edge i lies between the faces
 * of wire origins->at[i], and shares its curve. */
void kk_join_edges(kk_pool *pool, const kk_patches *surfaces, kk_wires *wires, kk_brep *brep,
                   kk_int_list *origins);

/* Sets the faces. False if the edges of some face do not close into loops. */
bool kk_join_faces(kk_pool *pool, const kk_patches *surfaces, const kk_wires *wires,
                   const kk_int_list *origins, kk_brep *brep);

/* Appends the faces that the coedges bound on the sheet of `like`. False as above. */
bool kk_add_faces(kk_pool *pool, kk_brep *brep, const kk_face *like, const kk_loop *coedges);

/* Appends the faces that the coedges bound in place of that one, which is left with no loops. If
 * they do not close, nothing changes. */
void kk_replace_face(kk_pool *pool, kk_brep *brep, int face, const kk_loop *coedges);

#endif
