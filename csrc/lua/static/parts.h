/* kiku's Lua files as data. parts.lua writes the definition. */
#ifndef KIKU_LUA_STATIC_PARTS_H
#define KIKU_LUA_STATIC_PARTS_H

#include <stddef.h>

typedef struct {
    const char *module;
    const char *chunk_name;
    const unsigned char *source;
    size_t length;
} kkl_part;

/* Ends with a part that has no module. */
extern const kkl_part kkl_parts[];

#endif
