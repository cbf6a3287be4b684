/* The text of a DXF file, brought to UTF-8. */
#ifndef KIKU_DXF_ENCODING_H
#define KIKU_DXF_ENCODING_H

#include "base/text.h"
#include "dxf/tags.h"

enum { KK_DXF_ESCAPE_PAGES = 5 };

/* All zeros but the pool is a decoder for code page 1252. */
typedef struct {
    kk_pool *pool;
    int code_page;
    struct kk_dxf_converter *converters[KK_DXF_ESCAPE_PAGES + 1]; /* opened on first use */
} kk_dxf_decoder;

/* The number in a name such as "ANSI_932"; 0 if it has none. */
int kk_dxf_code_page(kk_dxf_bytes name);

/* Replaces `text` with the value: kept if it is UTF-8 and otherwise read in the code page, with its
 * \U+ and \M+ escapes resolved. */
void kk_dxf_decode(kk_dxf_decoder *decoder, kk_dxf_bytes value, kk_text *text);

#endif
