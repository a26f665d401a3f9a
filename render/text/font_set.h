/* The fonts in use: the built-in one, those loaded from the card, and fallbacks. */
#pragma once

#include "render/files.h"
#include "render/text/font.h"
#include "render/text/system_fonts.h"

#define CARD_FONTS 4
#define FALLBACK_FONTS 6
#define MISSING_CHARACTERS 256

/* A font's number stays good while fallback fonts are closed and opened again. */
enum font_number {
    FONT_BY_CHARACTER, /* the one that font_set_find() gives */
    FONT_CURRENT,
    FONT_KOREAN,
    FONT_BUILT_IN,
    FONT_FIRST_INSTALLED, /* the rest follow by their rank in system_fonts.h */
};

struct font_set {
    FT_Library library;
    enum font_source source;
    bool fallback; /* take missing characters from other fonts */
    struct font *built_in;
    struct font *korean;
    bool korean_missing;
    struct font *loaded; /* NULL for the built-in font */
    struct {
        struct font *font;
        bool reusable;
    } card[CARD_FONTS]; /* most recent first; hosts switch back and forth */
    struct {
        struct font *font;
        const char *path;
    } others[FALLBACK_FONTS];
    size_t next_other;
    uint32_t missing[MISSING_CHARACTERS]; /* that no font had, in the order that they were met */
    size_t missing_count;
    bool out_of_memory;       /* in the last search, so its answer may be the wrong font */
    unsigned long open_count; /* of fallback fonts; opening one is slow */
};

int font_set_init(struct font_set *fonts, bool fallback, struct cause *cause);
void font_set_finish(struct font_set *fonts);

/* For the daemon's own words, which pinned fonts may not cover. Call it before any text is set. */
int font_set_use_installed(struct font_set *fonts, struct cause *cause);

/* Takes over the file. On failure the current font stays. */
int font_set_load(struct font_set *fonts, const struct card_file *file, bool in_memory,
                  struct cause *cause);
void font_set_unload(struct font_set *fonts);

struct font *font_set_current(struct font_set *fonts);

/* A font from these two lasts until the next call of either. NULL if it does not open. */
struct font *font_set_numbered(struct font_set *fonts, uint16_t number);

/* The font that has this character, or else the current one with glyph 0. */
struct font *font_set_find(struct font_set *fonts, uint32_t code, unsigned *glyph);

void font_set_note_missing(struct font_set *fonts, uint32_t code);
