#include "print/library.h"

#include <dlfcn.h>
#include <stdio.h>
#include <string.h>

static bool find_functions(void *handle, const char *names, char *table) {
    for (; *names; names = strchr(names, ' ') + 1, table += sizeof(void *)) {
        char name[64];
        (void)snprintf(name, sizeof name, "%.*s", (int)strcspn(names, " "), names);
        void *function = dlsym(handle, name);
        if (!function) return false;
        memcpy(table, &function, sizeof function);
    }
    return true;
}

/* A library stays loaded, since the next file will want it and C++ unloads badly. */
void kk_library_load(kk_context *ctx, const kk_library *library, void *table) {
    for (int i = 0; i < KK_COUNT(library->files) && library->files[i]; i++) {
        void *handle = dlopen(library->files[i], RTLD_LAZY | RTLD_LOCAL);
        if (handle && find_functions(handle, library->functions, table)) return;
    }
    kk_fail(ctx, "not_installed", "%s needs a library that is not here: install the package %s",
            library->purpose, library->package);
}
