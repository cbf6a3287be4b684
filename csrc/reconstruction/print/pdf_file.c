#include "print/pdf_file.h"

#include "print/library.h"

#include <limits.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef kk_pdf_object handle;

/* From qpdf-c.h and Constants.h, whose values are part of qpdf's stable interface. */
enum { QPDF_ERRORS = 2, QPDF_BAD_PASSWORD = 4, QPDF_RAW = 0, QPDF_LOSSLESS = 2 };

typedef struct {
    void *(*init)(void);
    void (*cleanup)(void **);
    void (*silence_errors)(void *);
    void (*suppress_warnings)(void *, int);
    int (*read_memory)(void *, const char *, const char *, unsigned long long, const char *);
    void *(*get_error)(void *);
    int (*error_code)(void *, void *);
    const char *(*error_detail)(void *, void *);
    int (*page_count)(void *);
    handle (*page)(void *, size_t);
    handle (*root)(void *);
    int (*is_stream)(void *, handle);
    int (*is_dictionary)(void *, handle);
    int (*is_array)(void *, handle);
    int (*is_name)(void *, handle);
    int (*is_string)(void *, handle);
    int (*is_number)(void *, handle);
    handle (*dictionary)(void *, handle);
    int (*has_key)(void *, handle, const char *);
    handle (*key)(void *, handle, const char *);
    int (*count)(void *, handle);
    handle (*item)(void *, handle, int);
    int (*identity)(void *, handle);
    double (*number)(void *, handle);
    const char *(*name)(void *, handle);
    const char *(*utf8)(void *, handle);
    int (*stream)(void *, handle, int, int *, unsigned char **, size_t *);
} qpdf_functions;

static const kk_library qpdf_library = {
    {"libqpdf.so.31", "libqpdf.so.30", "libqpdf.so.29", "libqpdf.so", "libqpdf.dylib"},
    "qpdf_init qpdf_cleanup qpdf_silence_errors qpdf_set_suppress_warnings qpdf_read_memory "
    "qpdf_get_error qpdf_get_error_code qpdf_get_error_message_detail qpdf_get_num_pages "
    "qpdf_get_page_n qpdf_get_root qpdf_oh_is_stream qpdf_oh_is_dictionary qpdf_oh_is_array "
    "qpdf_oh_is_name qpdf_oh_is_string qpdf_oh_is_number qpdf_oh_get_dict qpdf_oh_has_key "
    "qpdf_oh_get_key qpdf_oh_get_array_n_items qpdf_oh_get_array_item qpdf_oh_get_object_id "
    "qpdf_oh_get_numeric_value qpdf_oh_get_name qpdf_oh_get_utf8_value qpdf_oh_get_stream_data ",
    "reading PDF",
    "qpdf"};

/* zlib's z_stream. */
typedef struct {
    const char *in;
    unsigned in_left;
    unsigned long in_total;
    char *out;
    unsigned out_left;
    unsigned long out_total;
    void *message, *state, *allocate, *release, *opaque;
    int type;
    unsigned long checksum, reserved;
} zlib_stream;

typedef struct {
    int (*start)(zlib_stream *, const char *, int);
    int (*inflate)(zlib_stream *, int);
    int (*end)(zlib_stream *);
} zlib_functions;

static const kk_library zlib_library = {
    {"libz.so.1", "libz.dylib"}, "inflateInit_ inflate inflateEnd ", "reading PDF", "zlib1g"};

struct kk_pdf {
    kk_context *ctx;
    qpdf_functions q;
    zlib_functions z;
    void *data;
    unsigned char *buffer; /* the last stream, from qpdf's malloc */
    double asked;          /* qpdf keeps each answer until the file is closed */
};

static void close_file(void *block) {
    kk_pdf *pdf = block;
    free(pdf->buffer);
    if (!pdf->data) return;
    (void)pdf->q.get_error(pdf->data); /* or qpdf would print it */
    pdf->q.cleanup(&pdf->data);
}

static _Noreturn void fail_as_qpdf(kk_pdf *pdf) {
    void *error = pdf->q.get_error(pdf->data);
    if (error && pdf->q.error_code(pdf->data, error) == QPDF_BAD_PASSWORD)
        kk_fail(pdf->ctx, "encrypted", "the PDF needs a password; save a copy without one");
    char detail[120] = "";
    const char *text = error ? pdf->q.error_detail(pdf->data, error) : "it has no pages";
    for (size_t i = 0; text[i] && i + 1 < sizeof detail; i++)
        detail[i] = (char)(text[i] >= ' ' && text[i] <= '~' ? text[i] : '?');
    kk_fail(pdf->ctx, "malformed", "the PDF is damaged: %s", detail);
}

/* qpdf would inflate a stream of any size, so it is measured first. */
static void check_inflated(kk_pdf *pdf, const char *bytes, size_t length) {
    zlib_stream stream = {.in = bytes, .in_left = length < UINT_MAX ? (unsigned)length : UINT_MAX};
    if (pdf->z.start(&stream, "1", sizeof stream) != 0) return;
    char sink[16384];
    do {
        stream.out = sink;
        stream.out_left = sizeof sink;
    } while (pdf->z.inflate(&stream, 0) == 0 &&
             (double)stream.out_total <= pdf->ctx->limits[KK_LIMIT_FILE_BYTES]);
    double size = (double)stream.out_total;
    pdf->z.end(&stream);
    kk_check_limit(pdf->ctx, KK_LIMIT_FILE_BYTES, size, "bytes in a stream");
    kk_work(pdf->ctx, (int64_t)size);
}

static bool is_at(const char *at, const char *end, const char *word) {
    return *at == *word && (size_t)(end - at) >= strlen(word) && !memcmp(at, word, strlen(word));
}

/* Refuses a file that is cut short, which qpdf would mend in silence, and measures the streams that
 * qpdf inflates unasked. */
static void check_container(kk_pdf *pdf, const char *bytes, size_t length) {
    bool ended = false;
    bool is_index = false;
    kk_work(pdf->ctx, (int64_t)length);
    for (const char *at = bytes, *end = bytes + length; at < end; at++) {
        if (is_at(at, end, "%%EOF")) ended = true;
        if (is_at(at, end, " obj")) ended = is_index = false;
        if (is_at(at, end, "/ObjStm") || is_at(at, end, "/XRef")) is_index = true;
        if (!is_index || !is_at(at, end, "stream")) continue;
        const char *data = at + strlen("stream");
        while (data < end && (*data == '\r' || *data == '\n')) data++;
        check_inflated(pdf, data, (size_t)(end - data));
        is_index = false;
    }
    if (!ended) kk_fail(pdf->ctx, "truncated", "the PDF is cut short: its end is missing");
}

kk_pdf *kk_pdf_open(kk_pool *pool, const char *bytes, size_t length) {
    kk_pdf *pdf = kk_alloc_resource(pool, sizeof *pdf, close_file);
    pdf->ctx = pool->ctx;
    kk_library_load(pdf->ctx, &qpdf_library, &pdf->q);
    kk_library_load(pdf->ctx, &zlib_library, &pdf->z);
    check_container(pdf, bytes, length);
    pdf->data = pdf->q.init();
    pdf->q.silence_errors(pdf->data);
    pdf->q.suppress_warnings(pdf->data, true);
    if (pdf->q.read_memory(pdf->data, "", bytes, length, NULL) & QPDF_ERRORS) fail_as_qpdf(pdf);
    return pdf;
}

int kk_pdf_page_count(kk_pdf *pdf) {
    int count = pdf->q.page_count(pdf->data);
    if (count <= 0) fail_as_qpdf(pdf);
    return count;
}

kk_pdf_object kk_pdf_page(kk_pdf *pdf, int number) { return pdf->q.page(pdf->data, number); }
kk_pdf_object kk_pdf_catalogue(kk_pdf *pdf) { return pdf->q.root(pdf->data); }

static void count_question(kk_pdf *pdf) {
    kk_check_limit(pdf->ctx, KK_LIMIT_BLOCK_EXPANSION, ++pdf->asked, "uses of objects");
    kk_work(pdf->ctx, 500);
}

kk_pdf_object kk_pdf_get(kk_pdf *pdf, kk_pdf_object object, const char *key) {
    if (!object) return 0;
    count_question(pdf);
    if (pdf->q.is_stream(pdf->data, object)) object = pdf->q.dictionary(pdf->data, object);
    bool has = pdf->q.is_dictionary(pdf->data, object) && pdf->q.has_key(pdf->data, object, key);
    return has ? pdf->q.key(pdf->data, object, key) : 0;
}

int kk_pdf_count(kk_pdf *pdf, kk_pdf_object array) {
    return array && pdf->q.is_array(pdf->data, array) ? pdf->q.count(pdf->data, array) : -1;
}

kk_pdf_object kk_pdf_item(kk_pdf *pdf, kk_pdf_object array, int index) {
    count_question(pdf);
    return index < kk_pdf_count(pdf, array) ? pdf->q.item(pdf->data, array, index) : 0;
}

int kk_pdf_identity(kk_pdf *pdf, kk_pdf_object object) {
    return object ? pdf->q.identity(pdf->data, object) : 0;
}

double kk_pdf_number(kk_pdf *pdf, kk_pdf_object object, double fallback) {
    if (!object || !pdf->q.is_number(pdf->data, object)) return fallback;
    double number = pdf->q.number(pdf->data, object);
    return isfinite(number) ? number : fallback;
}

int kk_pdf_numbers(kk_pdf *pdf, kk_pdf_object array, double *numbers, int most) {
    int count = 0;
    for (; count < most && count < kk_pdf_count(pdf, array); count++)
        numbers[count] = kk_pdf_number(pdf, kk_pdf_item(pdf, array, count), 0);
    return count;
}

const char *kk_pdf_text(kk_pdf *pdf, kk_pdf_object object) {
    if (object && pdf->q.is_name(pdf->data, object)) return pdf->q.name(pdf->data, object);
    return object && pdf->q.is_string(pdf->data, object) ? pdf->q.utf8(pdf->data, object) : "";
}

bool kk_pdf_is(kk_pdf *pdf, kk_pdf_object dictionary, const char *key, const char *name) {
    return strcmp(kk_pdf_text(pdf, kk_pdf_get(pdf, dictionary, key)), name) == 0;
}

static size_t fetch(kk_pdf *pdf, handle stream, int level) {
    size_t length = 0;
    int decoded = 0;
    free(pdf->buffer);
    pdf->buffer = NULL;
    if (pdf->q.stream(pdf->data, stream, level, &decoded, &pdf->buffer, &length) & QPDF_ERRORS)
        fail_as_qpdf(pdf);
    if (level != QPDF_RAW && !decoded && length > 0)
        kk_fail(pdf->ctx, "malformed", "the PDF is damaged: a stream cannot be decoded");
    return length;
}

/* Deflate alone is measured; any other chain of filters is taken at its worst. */
static void check_decoded(kk_pdf *pdf, handle stream) {
    enum { MOST_GROWTH = 1400 /* of LZW, and more than that of deflate or of run lengths */ };
    handle filters = kk_pdf_get(pdf, stream, "/Filter");
    int count = kk_pdf_count(pdf, filters);
    size_t length = fetch(pdf, stream, QPDF_RAW);
    double worst = (double)length;
    for (int i = 0; filters && i < abs(count); i++) {
        const char *name = kk_pdf_text(pdf, count < 0 ? filters : kk_pdf_item(pdf, filters, i));
        if (abs(count) == 1 && strncmp(name, "/Fl", 3) == 0) {
            check_inflated(pdf, (const char *)pdf->buffer, length);
        } else if (strncmp(name, "/A", 2) != 0) {
            worst *= MOST_GROWTH;
        }
    }
    kk_check_limit(pdf->ctx, KK_LIMIT_MEMORY, worst, "bytes that a stream may hold");
}

void kk_pdf_stream(kk_pdf *pdf, kk_pdf_object stream, kk_text *content) {
    kk_text_add(content, "");
    if (!stream || !pdf->q.is_stream(pdf->data, stream)) return;
    check_decoded(pdf, stream);
    size_t length = fetch(pdf, stream, QPDF_LOSSLESS);
    kk_check_limit(pdf->ctx, KK_LIMIT_FILE_BYTES, (double)(content->length + length),
                   "bytes in a stream");
    if (length > 0) kk_text_bytes(content, pdf->buffer, length);
}
