/* Libraries that are loaded when a file needs them, so that kiku builds and runs without. */
#ifndef KIKU_PRINT_LIBRARY_H
#define KIKU_PRINT_LIBRARY_H

#include "base/pool.h"

typedef struct {
    const char *files[6];  /* the names that its versions go by, newest first */
    const char *functions; /* each ended by a space */
    const char *purpose, *package;
} kk_library;

/* Fills `table`, a struct of as many function pointers as the library lists. Fails with code
 * "not_installed", and a message that says what to install. */
void kk_library_load(kk_context *ctx, const kk_library *library, void *table);

#endif
