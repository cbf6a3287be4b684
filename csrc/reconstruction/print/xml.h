/* An XML document as a tree, by way of Expat, which deals with encodings and entities and fetches
 * nothing. Names keep no prefix of a namespace. */
#ifndef KIKU_PRINT_XML_H
#define KIKU_PRINT_XML_H

#include "base/pool.h"

typedef struct kk_xml {
    const char *name;        /* NULL for text */
    const char *text;        /* in UTF-8 */
    const char **attributes; /* names and values in turn, up to NULL */
    struct kk_xml *parent, *first, *last, *next;
} kk_xml;

/* Fails with code "not_installed", "truncated", "malformed" or "limit". */
kk_xml *kk_xml_parse(kk_pool *pool, const char *bytes, size_t length);
/* NULL where it is absent. */
const char *kk_xml_attribute(const kk_xml *element, const char *name);
bool kk_xml_is(const kk_xml *node, const char *name);
/* The node after this one in the order of the document, within `root`; NULL at the end. */
const kk_xml *kk_xml_following(const kk_xml *node, const kk_xml *root);

#endif
