#include "export/mesh_files.h"

#include <float.h>
#include <string.h>

enum { STL_HEADER = 80, STL_POINT = 12, STL_RECORD = 50 };

static void put_word(unsigned char *bytes, uint32_t word) {
    for (int i = 0; i < 4; i++) bytes[i] = (unsigned char)(word >> 8 * i);
}

static void put_point(kk_context *ctx, unsigned char *bytes, kk_vec3 point) {
    for (int i = 0; i < 3; i++) {
        if (fabs(point.at[i]) > FLT_MAX) kk_fail(ctx, "numeric", "the solid is too large for STL");
        float single = (float)point.at[i] + 0.0f; /* readers match by bytes: no negative zero */
        uint32_t word = 0;
        memcpy(&word, &single, sizeof word);
        put_word(bytes + 4 * i, word);
    }
}

/* Rounding can merge two corners. The triangle's other two sides then cancel, and it can go. */
static bool is_collapsed(const unsigned char *corners) {
    for (int i = 0; i < 3; i++) {
        if (!memcmp(corners + STL_POINT * i, corners + STL_POINT * ((i + 1) % 3), STL_POINT))
            return true;
    }
    return false;
}

kk_text kk_mesh_stl(kk_pool *pool, const kk_mesh *mesh) {
    kk_text out = kk_text_new(pool);
    const char header[STL_HEADER + 4] = "binary STL from kiku";
    kk_text_bytes(&out, header, sizeof header);
    uint32_t count = 0;
    for (int i = 0; i < mesh->triangles.count; i++) {
        const kk_triangle *triangle = &mesh->triangles.at[i];
        unsigned char record[STL_RECORD] = {0}, *corners = record + STL_POINT;
        put_point(pool->ctx, record, kk_unit3(kk_triangle_normal(mesh, triangle)));
        for (int k = 0; k < 3; k++)
            put_point(pool->ctx, corners + STL_POINT * k, mesh->points.at[triangle->corners[k]]);
        kk_work(pool->ctx, 50);
        if (is_collapsed(corners)) continue;
        kk_text_bytes(&out, record, sizeof record);
        count++;
    }
    put_word((unsigned char *)out.at + STL_HEADER, count);
    return out;
}

kk_text kk_mesh_obj(kk_pool *pool, const kk_mesh *mesh) {
    kk_text out = kk_text_new(pool);
    kk_text_add(&out, "# from kiku\n");
    for (int i = 0; i < mesh->points.count; i++) {
        kk_text_add(&out, "v");
        for (int axis = 0; axis < 3; axis++) {
            kk_text_add(&out, " ");
            kk_text_real(&out, mesh->points.at[i].at[axis], 12);
        }
        kk_text_add(&out, "\n");
        kk_work(pool->ctx, 500);
    }
    for (int i = 0; i < mesh->triangles.count; i++) {
        const int *corners = mesh->triangles.at[i].corners;
        kk_text_format(&out, "f %d %d %d\n", corners[0] + 1, corners[1] + 1, corners[2] + 1);
        kk_work(pool->ctx, 100);
    }
    return out;
}
