/* The bounds past which a call is refused. Each Lua state has its own copy. */
#ifndef KIKU_BASE_LIMIT_H
#define KIKU_BASE_LIMIT_H

/* X(constant, name in Lua, default) */
#define KK_LIMIT_TABLE(X)                                                                          \
    X(KK_LIMIT_MEMORY, "memory", 8e9)                                                              \
    X(KK_LIMIT_FILE_BYTES, "file_bytes", 128e6)                                                    \
    X(KK_LIMIT_BLOCK_DEPTH, "block_depth", 64)                                                     \
    X(KK_LIMIT_BLOCK_EXPANSION, "block_expansion", 2e6)                                            \
    X(KK_LIMIT_STROKES, "strokes", 500e3)                                                          \
    X(KK_LIMIT_CANDIDATES, "candidates", 20e3)                                                     \
    X(KK_LIMIT_CELLS, "cells", 10e6)                                                               \
    X(KK_LIMIT_TRIANGLES, "triangles", 5e6)                                                        \
    X(KK_LIMIT_VERTICES, "vertices", 2e6)                                                          \
    X(KK_LIMIT_EDGES, "edges", 8e6)                                                                \
    X(KK_LIMIT_DIMENSION, "dimension", 32)                                                         \
    X(KK_LIMIT_MATRIX_ENTRIES, "matrix_entries", 100e6)                                            \
    X(KK_LIMIT_INTEGER_BITS, "integer_bits", 16e6)                                                 \
    X(KK_LIMIT_TERMS, "terms", 500e3)                                                              \
    X(KK_LIMIT_TERM_POINTS, "term_points", 10e6)                                                   \
    X(KK_LIMIT_STEPS, "steps", 100e6)

#define KK_LIMIT_CONSTANT(constant, name, initial) constant,
typedef enum { KK_LIMIT_TABLE(KK_LIMIT_CONSTANT) KK_LIMIT_COUNT } kk_limit;
#undef KK_LIMIT_CONSTANT

#endif
