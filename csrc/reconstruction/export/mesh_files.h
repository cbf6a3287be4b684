/* A mesh in the formats of printers and viewers. */
#ifndef KIKU_EXPORT_MESH_FILES_H
#define KIKU_EXPORT_MESH_FILES_H

#include "base/text.h"
#include "export/mesh.h"

/* Binary STL. */
kk_text kk_mesh_stl(kk_pool *pool, const kk_mesh *mesh);
/* Wavefront OBJ, with shared vertices. */
kk_text kk_mesh_obj(kk_pool *pool, const kk_mesh *mesh);

#endif
