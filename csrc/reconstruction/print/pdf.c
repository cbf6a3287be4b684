/* Runs a page's content stream (ISO 32000-1, chapters 8 and 9), keeping paths, letters and the
 * places of images. An operator that is unknown, or lacks operands, is passed over as viewers do.
 */
#include "print/pdf.h"

#include "print/clip.h"
#include "print/pdf_file.h"
#include "print/pdf_font.h"
#include "print/pdf_tokens.h"

#include <string.h>

#define POINT (KK_INCH / 72)

typedef struct {
    kk_affine map; /* to the paper */
    kk_paint paint;
    double width;
    bool is_tint[2];  /* a lone number is an amount of ink, not of light: to fill, to stroke */
    bool is_clear[2]; /* the ink is wholly transparent */
    kk_pdf_font *font;
    double size, spacing, word_spacing, stretch, leading, rise;
} state;

typedef struct {
    int layer;
    bool hidden;
} marking;

typedef struct {
    kk_pool *pool;
    kk_pdf *pdf;
    kk_page *page;
    state now;
    KK_LIST(state) saved;
    int floor; /* of `saved`: a form cannot restore what its caller saved */
    marking marked;
    KK_LIST(marking) markings;
    kk_map hidden_layers, font_numbers, form_numbers; /* by identity */
    kk_labels font_names;
    KK_LIST(kk_pdf_font *) fonts;
    KK_LIST(kk_text) forms;
    kk_pdf_object resources;
    KK_LIST(kk_pdf_token) operands;
    kk_outline outline;
    bool clips;
    kk_affine text, line;
    kk_text bytes;
    int depth;
    double expanded; /* bytes of content that were run */
} reader;

static const kk_affine identity = {{0, 0}, {1, 0}, {0, 1}};

static void run(reader *r, const kk_text *content);

/* Counted from the last operand, which is 0. */
static kk_pdf_token operand(const reader *r, int back) {
    return back < r->operands.count ? r->operands.at[r->operands.count - 1 - back]
                                    : (kk_pdf_token){.at = ""};
}

static kk_pdf_object resource(reader *r, const char *kind) {
    kk_pdf_unescape(operand(r, 0), &r->bytes);
    return kk_pdf_get(r->pdf, kk_pdf_get(r->pdf, r->resources, kind), r->bytes.at);
}

static kk_vec2 placed(const reader *r, const double *xy) {
    return kk_affine_apply(r->now.map, kk_v2(xy[0], xy[1]));
}

static void build_path(reader *r, const char *name, const double *n) {
    kk_outline *outline = &r->outline;
    kk_vec2 here = outline->count > 0 ? outline->at[outline->count - 1].at : placed(r, n);
    if (*name == 'm') kk_outline_move(r->pool, outline, placed(r, n));
    if (*name == 'l') kk_outline_line(r->pool, outline, placed(r, n));
    if (*name == 'c')
        kk_outline_curve(r->pool, outline, placed(r, n), placed(r, n + 2), placed(r, n + 4));
    if (*name == 'v') kk_outline_curve(r->pool, outline, here, placed(r, n), placed(r, n + 2));
    if (*name == 'y')
        kk_outline_curve(r->pool, outline, placed(r, n), placed(r, n + 2), placed(r, n + 2));
    if (*name == 'h') kk_outline_close(r->pool, outline);
    if (*name == 'r')
        kk_outline_box(r->pool, outline, r->now.map,
                       (kk_rect){{n[0], n[1]}, {n[0] + n[2], n[1] + n[3]}});
    if (*name == 'W') r->clips = true;
}

static void paint_path(reader *r, const char *name, const double *n) {
    (void)n;
    if (strchr("sb", *name)) kk_outline_close(r->pool, &r->outline);
    kk_paint paint = r->now.paint;
    paint.filled = strchr("fFbB", *name) && !r->now.is_clear[0];
    paint.stroked = strchr("sSbB", *name) && !r->now.is_clear[1];
    paint.pen.width = r->now.width * kk_affine_scale(r->now.map);
    paint.pen.layer = r->marked.layer;
    if (!r->marked.hidden && *name != 'n') kk_page_paint(r->page, &r->outline, &paint);
    if (r->clips) r->now.paint.clip = kk_clip_new(r->pool, paint.clip, &r->outline);
    r->clips = false;
    r->outline.count = 0;
}

static void set_colour(reader *r, const char *name, const double *unused) {
    (void)unused;
    bool stroke = *name < 'a';
    int count = r->operands.count;
    if ((*name | 0x20) != 's') r->now.is_tint[stroke] = false;
    int colour = 0;
    for (int c = 0; c < 3 && (count == 1 || count == 3 || count == 4); c++) {
        double light = r->operands.at[count == 1 ? 0 : c].number;
        if (count == 4) light = 1 - light - operand(r, 0).number;
        if (count == 1 && r->now.is_tint[stroke]) light = 1 - light;
        colour = colour << 8 | (int)lround(255 * kk_clamp(light, 0, 1));
    }
    *(stroke ? &r->now.paint.pen.colour : &r->now.paint.fill_colour) = colour;
    if (stroke) return;
    r->now.paint.patterned =
        operand(r, 0).kind == KK_PDF_NAME &&
        kk_pdf_number(r->pdf, kk_pdf_get(r->pdf, resource(r, "/Pattern"), "/PatternType"), 0) == 1;
}

static void set_colour_space(reader *r, const char *name, const double *n) {
    (void)n;
    const char *family = kk_pdf_text(r->pdf, kk_pdf_item(r->pdf, resource(r, "/ColorSpace"), 0));
    bool stroke = *name < 'a';
    r->now.is_tint[stroke] = !strcmp(family, "/Separation") || !strcmp(family, "/DeviceN");
    *(stroke ? &r->now.paint.pen.colour : &r->now.paint.fill_colour) = 0;
}

static void set_dashes(reader *r, const char *name, const double *n) {
    (void)name, (void)n;
    double lengths[KK_MOST_DASHES];
    int count = 0;
    for (int i = 0; i + 1 < r->operands.count && count < KK_MOST_DASHES; i++)
        lengths[count++] = r->operands.at[i].number;
    r->now.paint.pen.linetype = kk_linetype_of_dashes(lengths, count);
}

static void set_parameters(reader *r, const char *name, const double *n) {
    (void)name, (void)n;
    kk_pdf *pdf = r->pdf;
    kk_pdf_object set = resource(r, "/ExtGState");
    r->now.width = kk_pdf_number(pdf, kk_pdf_get(pdf, set, "/LW"), r->now.width);
    for (int k = 0; k < 2; k++)
        r->now.is_clear[k] =
            kk_pdf_number(pdf, kk_pdf_get(pdf, set, k ? "/CA" : "/ca"), !r->now.is_clear[k]) == 0;
    kk_pdf_object dashes = kk_pdf_item(pdf, kk_pdf_get(pdf, set, "/D"), 0);
    double lengths[KK_MOST_DASHES];
    if (dashes)
        r->now.paint.pen.linetype =
            kk_linetype_of_dashes(lengths, kk_pdf_numbers(pdf, dashes, lengths, KK_MOST_DASHES));
}

static void change_state(reader *r, const char *name, const double *n) {
    if (*name == 'q') {
        kk_check_limit(r->pool->ctx, KK_LIMIT_STROKES, r->saved.count, "saved states");
        KK_PUSH(r->pool, r->saved, r->now);
    }
    if (*name == 'Q' && r->saved.count > r->floor) r->now = r->saved.at[--r->saved.count];
    if (*name == 'c') r->now.map = kk_affine_compose(r->now.map, kk_affine_of(n));
    if (*name == 'w') r->now.width = n[0];
}

static void enter_layer(reader *r, kk_pdf_object group) {
    kk_pdf_object members = kk_pdf_get(r->pdf, group, "/OCGs");
    if (members)
        group = kk_pdf_count(r->pdf, members) < 0 ? members : kk_pdf_item(r->pdf, members, 0);
    if (kk_map_get(&r->hidden_layers, kk_pdf_identity(r->pdf, group)) > 0) r->marked.hidden = true;
    const char *name = kk_pdf_text(r->pdf, kk_pdf_get(r->pdf, group, "/Name"));
    if (*name) r->marked.layer = kk_page_layer(r->page, name, strlen(name));
}

static void mark_content(reader *r, const char *name, const double *n) {
    (void)n;
    if (*name == 'E') {
        if (r->markings.count > 0) r->marked = r->markings.at[--r->markings.count];
        return;
    }
    KK_PUSH(r->pool, r->markings, r->marked);
    if (kk_pdf_token_is(operand(r, 1), "/OC")) enter_layer(r, resource(r, "/Properties"));
}

static void set_font(reader *r, const char *name, const double *n) {
    (void)name;
    r->now.size = n[0];
    r->operands.count--;
    kk_pdf_object dictionary = resource(r, "/Font");
    uint64_t key = kk_pair_key(0, kk_pdf_identity(r->pdf, dictionary));
    if (key == 0) /* It stands within the resources, so its name tells it from others. */
        key = kk_pair_key((int)r->resources + 1,
                          kk_labels_intern(r->pool, &r->font_names,
                                           kk_label_string(r->bytes.at, r->bytes.length)));
    if (kk_map_get(&r->font_numbers, key) < 0) {
        kk_map_put(r->pool, &r->font_numbers, key, r->fonts.count);
        KK_PUSH(r->pool, r->fonts, kk_pdf_font_new(r->pool, r->pdf, dictionary));
    }
    r->now.font = r->fonts.at[kk_map_get(&r->font_numbers, key)];
}

static void start_line(reader *r, double x, double y) {
    r->line.origin = kk_affine_apply(r->line, kk_v2(x, y));
    r->text = r->line;
}

static void set_text(reader *r, const char *name, const double *n) {
    char which = name[1];
    if (which == 'c') r->now.spacing = n[0];
    if (which == 'w') r->now.word_spacing = n[0];
    if (which == 'z') r->now.stretch = n[0] / 100;
    if (which == 'L') r->now.leading = n[0];
    if (which == 's') r->now.rise = n[0];
    if (which == 'T') r->text = r->line = identity;
    if (which == 'm') r->text = r->line = kk_affine_of(n);
    if (which == 'D') r->now.leading = -n[1];
    if (which == 'd' || which == 'D') start_line(r, n[0], n[1]);
    if (which == '*') start_line(r, 0, -r->now.leading);
}

static void advance(reader *r, double distance) {
    r->text.origin = kk_step2(r->text.origin, r->text.x, distance * r->now.stretch);
}

/* Invisible text counts too: programs lay it over lettering that they draw as lines. */
static void show_string(reader *r, kk_pdf_token string) {
    const state *now = &r->now;
    kk_pdf_unescape(string, &r->bytes);
    for (size_t i = 0; now->font && i < r->bytes.length;) {
        kk_pdf_letter letter = kk_pdf_font_letter(now->font, r->bytes.at + i, r->bytes.length - i);
        kk_affine map = kk_affine_compose(now->map, r->text);
        kk_glyph glyph = {kk_affine_apply(map, kk_v2(0, now->rise)),
                          kk_scale2(map.x, letter.width * now->size * now->stretch),
                          kk_scale2(map.y, KK_CAPITAL * now->size), letter.code};
        if (!r->marked.hidden) kk_page_glyph(r->page, glyph, now->paint.clip);
        bool is_space = letter.bytes == 1 && r->bytes.at[i] == ' ';
        advance(r, letter.width * now->size + now->spacing + (is_space ? now->word_spacing : 0));
        i += letter.bytes;
        kk_work(r->pool->ctx, 100);
    }
}

static void show_text(reader *r, const char *name, const double *n) {
    (void)n;
    if (*name == '"') r->now.word_spacing = operand(r, 2).number;
    if (*name == '"') r->now.spacing = operand(r, 1).number;
    if (*name != 'T') start_line(r, 0, -r->now.leading);
    for (int i = 0; i < r->operands.count; i++) {
        kk_pdf_token token = r->operands.at[i];
        if (token.kind == KK_PDF_STRING) show_string(r, token);
        if (name[1] == 'J') advance(r, -token.number / 1000 * r->now.size);
    }
}

static void clip_to_box(reader *r, const double *corners) {
    r->outline.count = 0;
    kk_outline_box(r->pool, &r->outline, r->now.map,
                   (kk_rect){{corners[0], corners[1]}, {corners[2], corners[3]}});
    r->now.paint.clip = kk_clip_new(r->pool, r->now.paint.clip, &r->outline);
    r->outline.count = 0;
}

static kk_text content_of_form(reader *r, kk_pdf_object form) {
    uint64_t key = kk_pdf_identity(r->pdf, form);
    if (kk_map_get(&r->form_numbers, key) < 0) {
        kk_text content = kk_text_new(r->pool);
        kk_pdf_stream(r->pdf, form, &content);
        kk_map_put(r->pool, &r->form_numbers, key, r->forms.count);
        KK_PUSH(r->pool, r->forms, content);
    }
    return r->forms.at[kk_map_get(&r->form_numbers, key)];
}

static void run_form(reader *r, kk_pdf_object form) {
    kk_check_limit(r->pool->ctx, KK_LIMIT_BLOCK_DEPTH, ++r->depth, "forms within forms");
    state before = r->now;
    kk_pdf_object outer = r->resources;
    kk_pdf_object own = kk_pdf_get(r->pdf, form, "/Resources");
    int floor = r->floor;
    double n[6];
    if (kk_pdf_numbers(r->pdf, kk_pdf_get(r->pdf, form, "/Matrix"), n, 6) == 6)
        r->now.map = kk_affine_compose(r->now.map, kk_affine_of(n));
    if (kk_pdf_numbers(r->pdf, kk_pdf_get(r->pdf, form, "/BBox"), n, 4) == 4) clip_to_box(r, n);
    r->resources = own ? own : outer;
    r->floor = r->saved.count;
    kk_text content = content_of_form(r, form);
    run(r, &content);
    r->saved.count = r->floor;
    r->floor = floor;
    r->resources = outer;
    r->now = before;
    r->depth--;
}

static void place_object(reader *r, const char *name, const double *n) {
    (void)name, (void)n;
    kk_pdf_object object = resource(r, "/XObject");
    marking before = r->marked;
    enter_layer(r, kk_pdf_get(r->pdf, object, "/OC"));
    if (!r->marked.hidden && kk_pdf_is(r->pdf, object, "/Subtype", "/Image"))
        kk_page_image(r->page, r->now.map);
    if (!r->marked.hidden && kk_pdf_is(r->pdf, object, "/Subtype", "/Form")) run_form(r, object);
    r->marked = before;
}

/* The commonest come first. */
static const struct {
    char name[4];
    int numbers; /* that end its operands */
    void (*act)(reader *, const char *name, const double *numbers);
} operators[] = {
    {"l", 2, build_path},        {"m", 2, build_path},        {"c", 6, build_path},
    {"S", 0, paint_path},        {"cm", 6, change_state},     {"q", 0, change_state},
    {"Q", 0, change_state},      {"w", 1, change_state},      {"v", 4, build_path},
    {"y", 4, build_path},        {"h", 0, build_path},        {"re", 4, build_path},
    {"W", 0, build_path},        {"W*", 0, build_path},       {"s", 0, paint_path},
    {"f", 0, paint_path},        {"F", 0, paint_path},        {"f*", 0, paint_path},
    {"B", 0, paint_path},        {"B*", 0, paint_path},       {"b", 0, paint_path},
    {"b*", 0, paint_path},       {"n", 0, paint_path},        {"BT", 0, set_text},
    {"Tc", 1, set_text},         {"Tw", 1, set_text},         {"Tz", 1, set_text},
    {"TL", 1, set_text},         {"Ts", 1, set_text},         {"Tm", 6, set_text},
    {"Td", 2, set_text},         {"TD", 2, set_text},         {"T*", 0, set_text},
    {"Tf", 1, set_font},         {"Tj", 0, show_text},        {"TJ", 0, show_text},
    {"'", 0, show_text},         {"\"", 0, show_text},        {"G", 1, set_colour},
    {"g", 1, set_colour},        {"RG", 3, set_colour},       {"rg", 3, set_colour},
    {"K", 4, set_colour},        {"k", 4, set_colour},        {"SC", 0, set_colour},
    {"sc", 0, set_colour},       {"SCN", 0, set_colour},      {"scn", 0, set_colour},
    {"CS", 0, set_colour_space}, {"cs", 0, set_colour_space}, {"d", 1, set_dashes},
    {"gs", 0, set_parameters},   {"BMC", 0, mark_content},    {"BDC", 0, mark_content},
    {"EMC", 0, mark_content},    {"Do", 0, place_object},
};

static void operate(reader *r, kk_pdf_token token) {
    char name[4] = "";
    if (token.length >= sizeof name) return;
    memcpy(name, token.at, token.length);
    for (int i = 0; i < KK_COUNT(operators); i++) {
        if (memcmp(name, operators[i].name, sizeof name) != 0) continue;
        double numbers[6] = {0};
        for (int k = 0, count = operators[i].numbers; k < count; k++) {
            if (operand(r, count - 1 - k).kind != KK_PDF_NUMBER) return;
            numbers[k] = operand(r, count - 1 - k).number;
        }
        operators[i].act(r, name, numbers);
        return;
    }
}

static void run(reader *r, const kk_text *content) {
    kk_context *ctx = r->pool->ctx;
    r->expanded += (double)content->length;
    kk_check_limit(ctx, KK_LIMIT_FILE_BYTES, r->expanded, "bytes on a page, with its forms");
    kk_pdf_scanner scanner = {content->at, content->at + content->length};
    r->operands.count = 0;
    for (kk_pdf_token token; (token = kk_pdf_next(&scanner)).kind != KK_PDF_END;) {
        kk_work(ctx, 40);
        if (token.kind == KK_PDF_BRACKET) continue;
        if (token.kind != KK_PDF_OPERATOR) {
            kk_check_limit(ctx, KK_LIMIT_BLOCK_EXPANSION, r->operands.count, "operands");
            KK_PUSH(r->pool, r->operands, token);
            continue;
        }
        if (kk_pdf_token_is(token, "ID")) {
            kk_pdf_skip_image(&scanner);
            kk_page_image(r->page, r->now.map);
        }
        operate(r, token);
        r->operands.count = 0;
    }
}

static kk_pdf_object inherited(reader *r, kk_pdf_object node, const char *key) {
    for (int depth = 0; node; depth++, node = kk_pdf_get(r->pdf, node, "/Parent")) {
        kk_check_limit(r->pool->ctx, KK_LIMIT_BLOCK_DEPTH, depth, "pages within pages");
        kk_pdf_object value = kk_pdf_get(r->pdf, node, key);
        if (value) return value;
    }
    return 0;
}

/* Turns the page as a viewer shows it, with its lower left corner at the origin. */
static void set_paper(reader *r, kk_pdf_object page) {
    static const kk_vec2 turned[] = {{1, 0}, {0, -1}, {-1, 0}, {0, 1}};
    double box[4] = {0, 0, 612, 792}; /* what viewers take where none is given */
    kk_pdf_numbers(r->pdf, inherited(r, page, "/MediaBox"), box, 4);
    kk_pdf_numbers(r->pdf, inherited(r, page, "/CropBox"), box, 4);
    double unit = POINT * kk_pdf_number(r->pdf, kk_pdf_get(r->pdf, page, "/UserUnit"), 1);
    double turns = fmod(kk_pdf_number(r->pdf, inherited(r, page, "/Rotate"), 0), 360) / 90;
    kk_vec2 x = kk_scale2(turned[(lround(turns) + 4) % 4], unit);
    r->now.map = (kk_affine){{0, 0}, x, kk_perp2(x)};
    kk_rect paper = kk_rect_between(placed(r, box), placed(r, box + 2));
    r->now.map.origin = kk_scale2(paper.low, -1);
    r->page->paper = (kk_rect){{0, 0}, kk_sub2(paper.high, paper.low)};
    clip_to_box(r, box);
}

static void find_hidden_layers(reader *r) {
    kk_pdf *pdf = r->pdf;
    kk_pdf_object layers = kk_pdf_get(pdf, kk_pdf_catalogue(pdf), "/OCProperties");
    kk_pdf_object off = kk_pdf_get(pdf, kk_pdf_get(pdf, layers, "/D"), "/OFF");
    for (int i = 0; i < kk_pdf_count(pdf, off); i++) {
        int identity_of_layer = kk_pdf_identity(pdf, kk_pdf_item(pdf, off, i));
        if (identity_of_layer) kk_map_put(r->pool, &r->hidden_layers, identity_of_layer, 1);
    }
}

bool kk_is_pdf(const char *bytes, size_t length) {
    enum { PREAMBLE = 1024 /* bytes that viewers let stand before the header */ };
    for (size_t i = 0; i < PREAMBLE && i + 5 <= length; i++)
        if (memcmp(bytes + i, "%PDF-", 5) == 0) return true;
    return false;
}

int kk_pdf_pages(kk_pool *pool, const char *bytes, size_t length) {
    return kk_pdf_page_count(kk_pdf_open(pool, bytes, length));
}

kk_page *kk_pdf_read(kk_pool *pool, const char *bytes, size_t length, int number) {
    reader r = {.pool = kk_pool_new(pool), .page = kk_page_new(pool)};
    r.pdf = kk_pdf_open(r.pool, bytes, length);
    r.page->page_count = kk_pdf_page_count(r.pdf);
    if (number > r.page->page_count) return r.page;
    r.now = (state){.width = 1, .stretch = 1};
    r.text = r.line = identity;
    r.bytes = kk_text_new(r.pool);
    kk_pdf_object page = kk_pdf_page(r.pdf, number - 1);
    r.resources = inherited(&r, page, "/Resources");
    set_paper(&r, page);
    find_hidden_layers(&r);
    kk_pdf_object parts = kk_pdf_get(r.pdf, page, "/Contents");
    kk_text content = kk_text_new(r.pool);
    kk_pdf_stream(r.pdf, parts, &content);
    for (int i = 0; i < kk_pdf_count(r.pdf, parts); i++) {
        kk_pdf_stream(r.pdf, kk_pdf_item(r.pdf, parts, i), &content);
        kk_text_add(&content, "\n");
    }
    run(&r, &content);
    kk_pool_free(r.pool);
    return r.page;
}
