#include "dxf/tags.h"

#include "base/number.h"
#include "base/unicode.h"
#include "sheet/drawing.h"

#include <limits.h>
#include <stdio.h>
#include <string.h>

enum { END = -1, LEADER_TEXT = 304, WEIGHT = 370, COMMENT = 999, APPLICATION = 1001 };

static const char SENTINEL[] = "AutoCAD Binary DXF\r\n\x1a";

bool kk_dxf_starts(kk_dxf_bytes bytes, const char *word) {
    for (size_t i = 0; word[i]; i++) {
        if (i == bytes.length) return false;
        char c = bytes.at[i];
        if ((c >= 'a' && c <= 'z' ? c - 'a' + 'A' : c) != word[i]) return false;
    }
    return true;
}

bool kk_dxf_equals(kk_dxf_bytes bytes, const char *word) {
    return kk_dxf_starts(bytes, word) && bytes.length == strlen(word);
}

static bool is_blank(char c) { return c == ' ' || c == '\t' || c == '\x1a' || c == 0; }

/* Lines end in LF, CR LF or CR, or in CR CR LF after a careless copy. */
static kk_dxf_bytes next_line(kk_dxf_stream *stream) {
    const char *start = stream->at;
    const char *end = stream->end;
    const char *stop = start;
    while (stop < end && *stop != '\n' && *stop != '\r') stop++;
    const char *feed = stop;
    while (feed < end && feed < stop + 2 && *feed == '\r') feed++;
    stream->at = feed < end && *feed == '\n' ? feed + 1 : stop + (stop < end);
    stream->line += stream->line < INT_MAX;
    while (start < stop && is_blank(*start)) start++;
    while (start < stop && is_blank(stop[-1])) stop--;
    kk_work(stream->pool->ctx, 8 + (stop - start));
    return (kk_dxf_bytes){start, (size_t)(stop - start)};
}

static bool parse_code(kk_dxf_bytes line, int *code) {
    size_t first = line.length > 1 && line.at[0] == '-';
    if (line.length == 0 || line.length > 5) return false;
    *code = 0;
    for (size_t i = first; i < line.length; i++) {
        if (line.at[i] < '0' || line.at[i] > '9') return false;
        *code = 10 * *code + (line.at[i] - '0');
    }
    if (first) *code = COMMENT; /* negative codes are private to a program */
    return true;
}

_Noreturn static void refuse_kind(kk_context *ctx, const char *reason) {
    kk_fail(ctx, "not_dxf", "this is not a DXF drawing: %s", reason);
}

static bool is_type(kk_dxf_bytes line) {
    int code = 0;
    double number = 0;
    return line.length > 0 && !parse_code(line, &code) &&
           !kk_parse_real(line.at, line.length, &number);
}

/* Where codes and values are out of step, goes on at the next "0" that is followed by a word. */
static kk_dxf_tag next_record(kk_dxf_stream *stream, kk_dxf_bytes before, kk_dxf_bytes line) {
    if (!stream->type.text.at) refuse_kind(stream->pool->ctx, "it starts with no group code");
    kk_dxf_reject(stream, &(kk_dxf_tag){.line = stream->line}, "a group code is missing");
    while (!kk_dxf_equals(before, "0") || !is_type(line)) {
        if (stream->at == stream->end) return (kk_dxf_tag){.code = END};
        before = line;
        line = next_line(stream);
    }
    return (kk_dxf_tag){.text = line, .line = stream->line};
}

/* After a text, a line that is no code is taken as more of that text, as some programs write it. */
static kk_dxf_tag next_text_tag(kk_dxf_stream *stream, kk_dxf_tag last) {
    bool after_text =
        stream->type.text.at && (last.code == 1 || last.code == 3 || last.code == LEADER_TEXT);
    kk_dxf_tag tag = {.code = END};
    while (stream->at < stream->end) {
        kk_dxf_bytes line = next_line(stream);
        if (parse_code(line, &tag.code)) {
            if (stream->at == stream->end) break;
            tag.text = next_line(stream);
            tag.line = stream->line;
            bool astray = tag.code == 0 && stream->type.text.at && !is_type(tag.text);
            return astray ? next_record(stream, line, tag.text) : tag;
        }
        if (line.length > 0 && !after_text) return next_record(stream, last.text, line);
    }
    return (kk_dxf_tag){.code = END};
}

static uint64_t take_bits(kk_dxf_stream *stream, int size) {
    uint64_t bits = 0;
    for (int i = 0; i < size && stream->at < stream->end; i++)
        bits |= (uint64_t)(unsigned char)*stream->at++ << 8 * i;
    return bits;
}

typedef enum { STRING = 0, BYTE = 1, SHORT = 2, CHUNK = 3, LONG = 4, REAL = 7, HUGE_INT = 8 } form;

static form binary_form(int code) {
    static const struct {
        int first, last;
        form form;
    } ranges[] = {{10, 59, REAL},       {60, 79, SHORT},     {90, 99, LONG},    {110, 149, REAL},
                  {160, 169, HUGE_INT}, {170, 179, SHORT},   {210, 239, REAL},  {270, 289, SHORT},
                  {290, 299, BYTE},     {310, 319, CHUNK},   {370, 389, SHORT}, {400, 409, SHORT},
                  {420, 429, LONG},     {440, 459, LONG},    {460, 469, REAL},  {1004, 1004, CHUNK},
                  {1010, 1059, REAL},   {1060, 1070, SHORT}, {1071, 1071, LONG}};
    for (int i = 0; i < KK_COUNT(ranges) && ranges[i].first <= code; i++)
        if (code <= ranges[i].last) return ranges[i].form;
    return STRING;
}

static double take_number(kk_dxf_stream *stream, form kind) {
    uint64_t bits = take_bits(stream, kind == REAL ? 8 : (int)kind);
    double real = 0;
    memcpy(&real, &bits, sizeof real);
    if (kind == REAL) return real;
    double range = ldexp(1, 8 * (int)kind);
    return (double)bits >= range / 2 ? (double)bits - range : (double)bits;
}

static kk_dxf_tag next_binary_tag(kk_dxf_stream *stream) {
    stream->line += stream->line < INT_MAX;
    kk_dxf_tag tag = {.code = (int)take_bits(stream, stream->code_size), .line = stream->line};
    if (stream->code_size == 1 && tag.code == 255) tag.code = (int)take_bits(stream, 2);
    if (stream->at == stream->end) return (kk_dxf_tag){.code = END};
    kk_work(stream->pool->ctx, 16);
    form kind = binary_form(tag.code);
    if (kind != STRING && kind != CHUNK) {
        tag.number = take_number(stream, kind);
        return tag;
    }
    size_t size = kind == CHUNK ? take_bits(stream, 1) : 0;
    size_t left = (size_t)(stream->end - stream->at);
    if (kind == STRING) size = strnlen(stream->at, left) + 1;
    if (size > left) return (kk_dxf_tag){.code = END};
    tag.text = (kk_dxf_bytes){stream->at, size - (kind == STRING)};
    stream->at += size;
    return tag;
}

/* Handles, comments and appended data are dropped, but for a dimension's settings and our own. */
static bool is_wanted(const kk_dxf_stream *stream, int code, bool own) {
    if (code < COMMENT) return code < 300 || code >= 400 || code == LEADER_TEXT || code == WEIGHT;
    return code > COMMENT &&
           (own || ((code == 1040 || code == 1070) && kk_dxf_is(stream, "DIMENSION")));
}

static void read_tags(kk_dxf_stream *stream) {
    kk_pool *pool = stream->pool;
    bool embedded = false; /* an embedded object repeats the codes of its owner */
    bool own = false;
    stream->tags.count = 0;
    for (kk_dxf_tag tag = stream->type;;) {
        tag = stream->code_size ? next_binary_tag(stream) : next_text_tag(stream, tag);
        if (tag.code == 0 || tag.code == END) {
            stream->next = tag;
            return;
        }
        embedded = embedded || tag.code == 101;
        if (tag.code == APPLICATION) own = kk_dxf_equals(tag.text, "KIKU");
        if (embedded || !is_wanted(stream, tag.code, own)) continue;
        kk_check_limit(pool->ctx, KK_LIMIT_BLOCK_EXPANSION, stream->tags.count + 1,
                       "values in one entity");
        KK_PUSH(pool, stream->tags, tag);
    }
}

static bool has_prefix(kk_dxf_bytes bytes, const char *prefix) {
    return bytes.length >= strlen(prefix) && memcmp(bytes.at, prefix, strlen(prefix)) == 0;
}

static void refuse_other_kinds(kk_context *ctx, kk_dxf_bytes bytes) {
    if (bytes.length == 0) refuse_kind(ctx, "it is empty");
    if (has_prefix(bytes, "AC10") || has_prefix(bytes, "AC1.") || has_prefix(bytes, "AC2."))
        kk_fail(ctx, "dwg",
                "this is a DWG file, not a DXF drawing: save it as DXF in a CAD program");

    if (has_prefix(bytes, "ISO-10303")) refuse_kind(ctx, "it is a STEP file");
    if (has_prefix(bytes, "PK\3\4") || has_prefix(bytes, "\x1f\x8b"))
        refuse_kind(ctx, "it is a compressed file, so unpack it first");
}

kk_dxf_stream kk_dxf_open(kk_pool *pool, const char *bytes, size_t length) {
    kk_dxf_bytes file = {bytes, length};
    kk_dxf_stream stream = {.pool = pool, .fault = KK_NEW(pool, kk_dxf_fault, 1)};
    if (length > sizeof SENTINEL + 1 && memcmp(bytes, SENTINEL, sizeof SENTINEL) == 0) {
        file = (kk_dxf_bytes){bytes + sizeof SENTINEL, length - sizeof SENTINEL};
        stream.code_size = file.at[1] == 0 || file.at[1] == COMMENT >> 8 ? 2 : 1;
    } else {
        kk_narrow(pool, &file.at, &file.length);
        refuse_other_kinds(pool->ctx, file);
    }
    stream.at = file.at;
    stream.end = file.at + file.length;
    read_tags(&stream);
    bool may_be_cut =
        stream.code_size || (stream.at == stream.end && kk_dxf_starts(stream.next.text, "S"));
    if (!kk_dxf_equals(stream.next.text, "SECTION") && !may_be_cut)
        refuse_kind(pool->ctx, "it starts with no section");
    return stream;
}

bool kk_dxf_advance(kk_dxf_stream *stream) {
    if (stream->next.code == END) return false;
    stream->type = stream->next;
    if (kk_dxf_is(stream, "EOF")) stream->at = stream->end;
    read_tags(stream);
    return true;
}

kk_dxf_fault kk_dxf_fault_at(const kk_dxf_stream *stream, const kk_dxf_tag *tag,
                             const char *problem) {
    char type[25] = {0};
    for (size_t i = 0; i < stream->type.text.length && i + 1 < sizeof type; i++) {
        char c = stream->type.text.at[i];
        type[i] = (char)(c >= ' ' && c <= '~' ? c : '?');
    }
    kk_dxf_fault fault;
    (void)snprintf(fault.text, sizeof fault.text, "%s %d (%s): %s",
                   stream->code_size ? "value" : "line", tag->line, type, problem);
    return fault;
}

void kk_dxf_reject(const kk_dxf_stream *stream, const kk_dxf_tag *tag, const char *problem) {
    if (!*stream->fault->text) *stream->fault = kk_dxf_fault_at(stream, tag, problem);
}

static bool parse_number(kk_dxf_bytes text, double *value) {
    char pointed[80];
    if (kk_parse_real(text.at, text.length, value)) return true;
    const char *comma = memchr(text.at, ',', text.length);
    if (!comma || text.length > sizeof pointed) return false;
    memcpy(pointed, text.at, text.length);
    pointed[comma - text.at] = '.';
    return kk_parse_real(pointed, text.length, value);
}

/* Sets the value, or else returns what is wrong. */
static const char *take_value(const kk_dxf_tag *tag, double *value) {
    double number = tag->number;
    if (tag->text.at && !parse_number(tag->text, &number)) return "a finite number is missing";
    if (!(fabs(number) <= KK_FARTHEST)) return "a number is out of range";
    *value = number;
    return NULL;
}

double kk_dxf_value(const kk_dxf_stream *stream, const kk_dxf_tag *tag) {
    double value = 0;
    const char *problem = take_value(tag, &value);
    if (problem) kk_dxf_reject(stream, tag, problem);
    return value;
}

double kk_dxf_height(const kk_dxf_tag *tag) {
    double value = 0;
    if (tag) take_value(tag, &value);
    return value;
}

const kk_dxf_tag *kk_dxf_find(const kk_dxf_stream *stream, int code) {
    for (int i = 0; i < stream->tags.count; i++)
        if (stream->tags.at[i].code == code) return &stream->tags.at[i];
    return NULL;
}

kk_dxf_bytes kk_dxf_text(const kk_dxf_stream *stream, int code) {
    const kk_dxf_tag *tag = kk_dxf_find(stream, code);
    return tag && tag->text.at ? tag->text : (kk_dxf_bytes){"", 0};
}

double kk_dxf_real(const kk_dxf_stream *stream, int code, double fallback) {
    const kk_dxf_tag *tag = kk_dxf_find(stream, code);
    const char *problem = tag ? take_value(tag, &fallback) : NULL;
    if (problem) kk_dxf_reject(stream, tag, problem);
    return fallback;
}

int kk_dxf_int(const kk_dxf_stream *stream, int code) {
    return (int)kk_clamp(kk_dxf_real(stream, code, 0), -1e9, 1e9);
}

kk_vec3 kk_dxf_point(const kk_dxf_stream *stream, int code) {
    double x = kk_dxf_real(stream, code, 0);
    double y = kk_dxf_real(stream, code + 10, 0);
    return kk_v3(x, y, kk_dxf_height(kk_dxf_find(stream, code + 20)));
}
