/* Whole files. Both calls fail with code "io" and a message that names the path. */
#ifndef KIKU_BASE_FILE_H
#define KIKU_BASE_FILE_H

#include "base/text.h"

/* Obeys the file_bytes limit. */
kk_text kk_file_read(kk_pool *pool, const char *path);

/* Replaces the file whole or not at all. */
void kk_file_write(kk_context *ctx, const char *path, const void *bytes, size_t count);

#endif
