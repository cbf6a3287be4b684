#include "sheet/names.h"

#include <string.h>

static bool is_capital(char c) { return c >= 'A' && c <= 'Z'; }
static bool is_letter(char c) { return is_capital(c) || (c >= 'a' && c <= 'z'); }
static int lower(char c) { return is_capital(c) ? c - 'A' + 'a' : c; }

/* Also between the humps of "HiddenLines". */
static bool is_word_break(const char *text, const char *at) {
    if (at == text || !is_letter(at[-1]) || !is_letter(at[0])) return true;
    return is_capital(at[0]) && !is_capital(at[-1]);
}

static bool word_at(const char *text, const char *at, const char *word) {
    for (; *word && *word != '|'; word++, at++) {
        if (*word == '$') return is_word_break(text, at);
        if (lower(*at) != *word) return false;
    }
    return true;
}

bool kk_mentions(const char *text, const char *words) {
    for (const char *at = text; *at; at++) {
        if (!is_word_break(text, at)) continue;
        for (const char *word = words; word; word = strchr(word, '|')) {
            word += *word == '|';
            if (word_at(text, at, word)) return true;
        }
    }
    return false;
}

kk_linetype kk_linetype_of_layer(const char *name) {
    if (kk_mentions(name, "hidden|hid$|verdeckt|unsichtbar|cache$|caché|ocult|nascost|かくれ|隠れ|"
                          "隠線|陰線|破線|虚线|虛線|숨은|невидим|Невидим"))
        return KK_HIDDEN;
    if (kk_mentions(name, "center|centre|cen$|cl$|axis|axes$|phantom|mittellin|achse|eje$|ejes$|"
                          "中心|鎖線|想像|点划线|중심|осев|Осев"))
        return KK_CENTRE;
    return KK_VISIBLE;
}

kk_linetype kk_linetype_of_style(const char *name) {
    if (kk_mentions(name, "dashdot|dash dot|dash_dot|dash-dot|divide|border|chain|strichpunkt|"
                          "iso04|iso05|iso06|iso08|iso09|iso1"))
        return KK_CENTRE;
    if (kk_mentions(name, "dash|dot|iso02|iso03|iso07|strich|gestrichelt|点線")) return KK_HIDDEN;
    return kk_linetype_of_layer(name);
}

bool kk_layer_is_annotation(const char *name) {
    return kk_mentions(name, "dim$|dims$|dimen|annot|anno$|text$|texts$|note$|notes$|label|leader|"
                             "title|border|frame$|constr|defpoints|symbol|thread|viewport|bemass|"
                             "bemaß|rahmen|schriftfeld|hilfslin|gewinde|cota$|cotas$|cotation|"
                             "cartouche|寸法|図枠|表題|補助|文字|注記|尺寸|标注|图框|치수|размер|"
                             "Размер|рамка|Рамка");
}

bool kk_layer_is_hatching(const char *name) {
    return kk_mentions(name, "hatch|schraff|hachur|ハッチ|剖面线|штриховк|Штриховк");
}

kk_role kk_role_of_block(const char *name) {
    if (kk_mentions(
            name,
            "centermark|centremark|center mark|centre mark|center_mark|centerline|centreline"))
        return KK_ROLE_CENTRE;
    if (kk_mentions(name, "tableannot|titleblock|title block|title_block")) return KK_ROLE_FRAME;
    bool is_symbol =
        kk_mentions(name, "note$|datumorigin|datumtag|sfsymbol|gtol$|balloon|weldsymbol");
    return is_symbol ? KK_ROLE_DIMENSION : KK_ROLE_UNKNOWN;
}

double kk_note_width(const char *text) {
    const double letter_width = 0.8; /* of common drafting fonts */
    int letters = 0;
    for (; *text; text++) letters += (*text & 0xC0) != 0x80;
    return letter_width * letters;
}

kk_vec2 kk_note_middle(const kk_mark *note) {
    kk_vec2 up = kk_sub2(note->to, note->from);
    return kk_step2(kk_lerp2(note->from, note->to, 0.5), kk_perp2(up),
                    -kk_note_width(note->text) / 2);
}

/* A capital that is no part of a longer word. `length` bytes of the text are taken as the word. */
static bool stands_alone(const char *text, const char *at, int length) {
    return is_capital(*at) && (at == text || !is_letter(at[-1])) && !is_letter(at[length]);
}

int kk_letter_of_section(const char *text) {
    enum { LONGEST_CAPTION = 60 };
    if (strlen(text) > LONGEST_CAPTION) return 0;
    bool worded = kk_mentions(text, "sect|cut$|schnitt|coupe|corte|sezione|断面|剖");
    for (const char *at = text; at[0] && at[1]; at++) {
        const char *second = at + 1 + strspn(at + 1, " -'");
        if (*second != *at || !stands_alone(text, at, (int)(second - at) + 1)) continue;
        if (worded || (at == text && memchr(at, '-', (size_t)(second - at)))) return *at;
    }
    return 0;
}

int kk_letter_of_detail(const char *text) {
    bool worded = kk_mentions(text, "detail|détail|detalle|dettaglio|einzelheit|詳細|部拡大|放大");
    bool scaled = text[0] && text[1 + strspn(text + 1, " ")] == '(' && strchr(text, ':');
    for (const char *at = text; *at && (worded || (scaled && at == text)); at++)
        if (stands_alone(text, at, 1)) return *at;
    return 0;
}

bool kk_note_is_measure(const char *text) {
    return strlen(text) <= 24 && strpbrk(text, "0123456789") != NULL;
}
