#include "print/xml.h"

#include "base/text.h"
#include "base/unicode.h"
#include "dxf/encoding.h"
#include "print/library.h"

#include <string.h>

/* From expat.h: the errors of a document that stops short. */
enum { NO_ELEMENTS = 3, UNCLOSED_TOKEN = 5, PARTIAL_CHARACTER = 6, UNCLOSED_SECTION = 20 };

typedef struct {
    void *(*create)(const char *);
    void (*release)(void *);
    void (*set_data)(void *, void *);
    void (*on_elements)(void *, void (*)(void *, const char *, const char **),
                        void (*)(void *, const char *));
    void (*on_text)(void *, void (*)(void *, const char *, int));
    int (*parse)(void *, const char *, int, int);
    int (*error)(void *);
    const char *(*error_text)(int);
    unsigned long (*line)(void *);
} expat_functions;

static const kk_library expat_library = {
    {"libexpat.so.1", "libexpat.dylib"},
    "XML_ParserCreate XML_ParserFree XML_SetUserData XML_SetElementHandler "
    "XML_SetCharacterDataHandler XML_Parse XML_GetErrorCode XML_ErrorString "
    "XML_GetCurrentLineNumber ",
    "reading SVG",
    "libexpat1"};

/* A failure in a handler unwinds through Expat, whose parser the pool then frees. */
typedef struct {
    kk_pool *pool;
    expat_functions x;
    void *parser;
    kk_xml *open;
    kk_text text;
    int nodes;
} builder;

static void free_parser(void *block) {
    builder *b = block;
    if (b->parser) b->x.release(b->parser);
}

static kk_xml *add_node(builder *b) {
    kk_check_limit(b->pool->ctx, KK_LIMIT_BLOCK_EXPANSION, ++b->nodes, "elements");
    kk_work(b->pool->ctx, 500);
    kk_xml *node = KK_NEW(b->pool, kk_xml, 1);
    node->parent = b->open;
    *(b->open->last ? &b->open->last->next : &b->open->first) = node;
    b->open->last = node;
    return node;
}

static void end_text(builder *b) {
    if (b->text.length > 0) add_node(b)->text = kk_copy_text(b->pool, b->text.at, b->text.length);
    b->text.length = 0;
}

static const char *local_name(builder *b, const char *name) {
    const char *colon = strchr(name, ':');
    if (colon) name = colon + 1;
    return kk_copy_text(b->pool, name, strlen(name));
}

static void start_element(void *data, const char *name, const char **attributes) {
    builder *b = data;
    end_text(b);
    kk_xml *node = b->open = add_node(b);
    node->name = local_name(b, name);
    int count = 0;
    while (attributes[count]) count += 2;
    node->attributes = KK_NEW(b->pool, const char *, count + 1);
    for (int i = 0; i < count; i += 2) {
        node->attributes[i] = local_name(b, attributes[i]);
        node->attributes[i + 1] =
            kk_copy_text(b->pool, attributes[i + 1], strlen(attributes[i + 1]));
    }
}

static void end_element(void *data, const char *name) {
    (void)name;
    builder *b = data;
    end_text(b);
    b->open = b->open->parent;
}

static void add_text(void *data, const char *text, int length) {
    builder *b = data;
    kk_text_bytes(&b->text, text, (size_t)length);
    kk_check_limit(b->pool->ctx, KK_LIMIT_FILE_BYTES, (double)b->text.length, "bytes of text");
}

/* Expat knows few encodings, and editors save a file in another than it declares. So the text is
 * made UTF-8 here, line by line: from Shift-JIS if it says so, and otherwise from Windows Latin. */
static void bring_to_utf8(kk_pool *pool, const char **bytes, size_t *length) {
    enum { PIECE = 1024, DECLARATION = 100 };
    kk_narrow(pool, bytes, length);
    if (kk_is_utf8(*bytes, *length)) return;
    const char *start = kk_copy_text(pool, *bytes, *length < DECLARATION ? *length : DECLARATION);
    kk_dxf_decoder decoder = {
        .pool = pool, .code_page = strstr(start, "JIS") || strstr(start, "jis") ? 932 : 1252};
    kk_text whole = kk_text_new(pool), piece = kk_text_new(pool);
    for (size_t at = 0, count = 0; at < *length; at += count) {
        for (count = 1; at + count < *length && count < PIECE && (*bytes)[at + count] != '<';)
            count++;
        kk_dxf_decode(&decoder, (kk_dxf_bytes){*bytes + at, count}, &piece);
        kk_text_add(&whole, piece.at);
    }
    *bytes = whole.at;
    *length = whole.length;
}

kk_xml *kk_xml_parse(kk_pool *pool, const char *bytes, size_t length) {
    enum { CHUNK = 1 << 30 };
    builder *b = kk_alloc_resource(pool, sizeof *b, free_parser);
    kk_xml *document = KK_NEW(pool, kk_xml, 1);
    *b = (builder){.pool = pool, .open = document, .text = kk_text_new(pool)};
    kk_library_load(pool->ctx, &expat_library, &b->x);
    bring_to_utf8(pool, &bytes, &length);
    while (length > 0 && (unsigned char)*bytes <= ' ') bytes++, length--;
    b->parser = b->x.create("UTF-8");
    if (!b->parser) kk_fail(pool->ctx, "memory", "there is no memory to read XML");
    b->x.set_data(b->parser, b);
    b->x.on_elements(b->parser, start_element, end_element);
    b->x.on_text(b->parser, add_text);
    bool sound = true;
    for (; sound && length > CHUNK; bytes += CHUNK, length -= CHUNK)
        sound = b->x.parse(b->parser, bytes, CHUNK, false);
    if (sound && b->x.parse(b->parser, bytes, (int)length, true)) {
        document->first->parent = NULL;
        return document->first;
    }
    int error = b->x.error(b->parser);
    if (error == NO_ELEMENTS || error == UNCLOSED_TOKEN || error == PARTIAL_CHARACTER ||
        error == UNCLOSED_SECTION)
        kk_fail(pool->ctx, "truncated", "the SVG is cut short: its end is missing");
    kk_fail(pool->ctx, "malformed", "line %lu of the SVG is wrong: %s", b->x.line(b->parser),
            b->x.error_text(error));
}

const char *kk_xml_attribute(const kk_xml *element, const char *name) {
    for (const char **at = element->attributes; at && *at; at += 2)
        if (strcmp(*at, name) == 0) return at[1];
    return NULL;
}

bool kk_xml_is(const kk_xml *node, const char *name) {
    return node && node->name && strcmp(node->name, name) == 0;
}

const kk_xml *kk_xml_following(const kk_xml *node, const kk_xml *root) {
    if (node->first) return node->first;
    while (node != root && !node->next) node = node->parent;
    return node == root ? NULL : node->next;
}
