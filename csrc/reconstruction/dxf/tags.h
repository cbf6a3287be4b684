/* A DXF file, text or binary, as a row of records. Each is a type and its coded values. */
#ifndef KIKU_DXF_TAGS_H
#define KIKU_DXF_TAGS_H

#include "base/pool.h"
#include "base/vec.h"

typedef struct {
    const char *at;
    size_t length;
} kk_dxf_bytes;

typedef struct {
    int code;
    int line;          /* in a binary file, the tag's number */
    kk_dxf_bytes text; /* trimmed; `at` is NULL for a binary number */
    double number;
} kk_dxf_tag;

/* Where a fault is, and what: "line 8 (LINE): a finite number is missing". Empty for none. */
typedef struct {
    char text[160];
} kk_dxf_fault;

typedef struct {
    kk_pool *pool;
    kk_dxf_fault *fault; /* the first since it was last emptied */
    const char *at, *end;
    int code_size; /* in a binary file; 0 in a text file */
    int line;
    kk_dxf_tag next; /* the type of the record after this one; its code is -1 past the end */
    kk_dxf_tag type;
    KK_LIST(kk_dxf_tag) tags; /* without comments and other programs' data */
} kk_dxf_stream;

/* Fails with code "dwg" or "not_dxf" for other kinds of file. */
kk_dxf_stream kk_dxf_open(kk_pool *pool, const char *bytes, size_t length);
/* Moves to the next record. False at the end of the bytes. */
bool kk_dxf_advance(kk_dxf_stream *stream);

/* Ignores case; `word` is in capitals. */
bool kk_dxf_equals(kk_dxf_bytes bytes, const char *word);
bool kk_dxf_starts(kk_dxf_bytes bytes, const char *word);

static inline bool kk_dxf_is(const kk_dxf_stream *stream, const char *type) {
    return kk_dxf_equals(stream->type.text, type);
}

kk_dxf_fault kk_dxf_fault_at(const kk_dxf_stream *stream, const kk_dxf_tag *tag,
                             const char *problem);
/* Marks the record as damaged. Reading goes on, and the caller takes back what it gave. */
void kk_dxf_reject(const kk_dxf_stream *stream, const kk_dxf_tag *tag, const char *problem);
/* A bad number rejects the record, and counts as 0. */
double kk_dxf_value(const kk_dxf_stream *stream, const kk_dxf_tag *tag);
/* A z coordinate, which a flat drawing can do without: 0 if it is bad, or if the tag is NULL. */
double kk_dxf_height(const kk_dxf_tag *tag);

/* These read the current record's first tag with a code. */
const kk_dxf_tag *kk_dxf_find(const kk_dxf_stream *stream, int code);
kk_dxf_bytes kk_dxf_text(const kk_dxf_stream *stream, int code);
double kk_dxf_real(const kk_dxf_stream *stream, int code, double fallback);
int kk_dxf_int(const kk_dxf_stream *stream, int code);
/* From `code`, `code + 10` and `code + 20`. */
kk_vec3 kk_dxf_point(const kk_dxf_stream *stream, int code);

#endif
