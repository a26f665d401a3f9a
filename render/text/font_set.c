#include "render/text/font_set.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <unistd.h>

#define IDLE_MEMORY_LIMIT (8 * MIB) /* of fonts that are kept in memory but not in use */

static int open_path(struct font_set *fonts, struct font_file file, struct font **font,
                     struct cause *cause)
{
    int fd = open(file.path, O_RDONLY | O_CLOEXEC);
    int result = fd < 0 ? FAIL(cause, -EIO, "%s", strerror(errno))
                        : font_open(font, fonts->library, fd, file.index, false, cause);
    if (result < 0)
        cause_prefix(cause, "%s", file.path);
    fonts->open_count++;
    fonts->out_of_memory |= result == -ENOMEM;
    return result;
}

static int open_system_font(struct font_set *fonts, enum system_font which, struct font **font,
                            struct cause *cause)
{
    struct font_file file;
    int result = system_font_find(fonts->source, which, &file, cause);
    return result < 0 ? result : open_path(fonts, file, font, cause);
}

int font_set_init(struct font_set *fonts, bool fallback, struct cause *cause)
{
    *fonts = (struct font_set){.source = FONTS_OF_DISPLAY, .fallback = fallback};
    fonts->korean_missing = system_fonts_are_pinned(); /* they go by their rank alone */
    if (FT_Init_FreeType(&fonts->library))
        return FAIL_NO_MEMORY(cause);
    return open_system_font(fonts, SYSTEM_FONT_SANS, &fonts->built_in, cause);
}

int font_set_use_installed(struct font_set *fonts, struct cause *cause)
{
    if (!system_fonts_are_pinned())
        return 0;
    font_close(fonts->built_in);
    fonts->built_in = NULL;
    fonts->source = FONTS_INSTALLED;
    fonts->korean_missing = false;
    return open_system_font(fonts, SYSTEM_FONT_SANS, &fonts->built_in, cause);
}

void font_set_finish(struct font_set *fonts)
{
    font_close(fonts->built_in);
    font_close(fonts->korean);
    for (size_t i = 0; i < CARD_FONTS; i++)
        font_close(fonts->card[i].font);
    for (size_t i = 0; i < FALLBACK_FONTS; i++)
        font_close(fonts->others[i].font);
    if (fonts->library)
        FT_Done_FreeType(fonts->library);
    *fonts = (struct font_set){0};
}

static void make_current(struct font_set *fonts, size_t vacated, struct font *font, bool reusable)
{
    memmove(&fonts->card[1], &fonts->card[0], vacated * sizeof fonts->card[0]);
    fonts->card[0].font = fonts->loaded = font;
    fonts->card[0].reusable = reusable;
    size_t idle_memory = 0;
    for (size_t i = 1; i < CARD_FONTS; i++) {
        struct font *idle = fonts->card[i].font;
        if (idle && idle->memory)
            idle_memory += (size_t)idle->status.st_size;
        if (!fonts->card[i].reusable || idle_memory > IDLE_MEMORY_LIMIT) {
            font_close(idle);
            fonts->card[i].font = NULL;
        }
    }
}

int font_set_load(struct font_set *fonts, const struct card_file *file, bool in_memory,
                  struct cause *cause)
{
    for (size_t i = 0; i < CARD_FONTS; i++) {
        struct font *font = fonts->card[i].font;
        if (font && fonts->card[i].reusable && (font->memory || !in_memory) &&
            file_is_unchanged(&font->status, &file->status)) {
            close(file->fd);
            make_current(fonts, i, font, true);
            return 0;
        }
    }
    struct font *font;
    int result = font_open(&font, fonts->library, file->fd, 0, in_memory, cause);
    if (result < 0)
        return result;
    font_close(fonts->card[CARD_FONTS - 1].font);
    make_current(fonts, CARD_FONTS - 1, font, file->is_cacheable);
    return 0;
}

void font_set_unload(struct font_set *fonts)
{
    fonts->loaded = NULL;
}

struct font *font_set_current(struct font_set *fonts)
{
    return fonts->loaded ? fonts->loaded : fonts->built_in;
}

static struct font *korean_font(struct font_set *fonts)
{
    struct cause unused;
    if (!fonts->korean && !fonts->korean_missing)
        fonts->korean_missing =
            open_system_font(fonts, SYSTEM_FONT_KOREAN_GOTHIC, &fonts->korean, &unused) == -ENOENT;
    return fonts->korean;
}

static struct font *installed_font(struct font_set *fonts, int rank)
{
    struct font_file file = system_font_of_rank(fonts->source, rank);
    struct font *font;
    struct cause unused;
    for (size_t i = 0; i < FALLBACK_FONTS; i++)
        if (fonts->others[i].path == file.path)
            return fonts->others[i].font;
    if (open_path(fonts, file, &font, &unused) < 0)
        return NULL;
    size_t slot = fonts->next_other++ % FALLBACK_FONTS;
    font_close(fonts->others[slot].font);
    fonts->others[slot].font = font;
    fonts->others[slot].path = file.path;
    return font;
}

struct font *font_set_numbered(struct font_set *fonts, uint16_t number)
{
    fonts->out_of_memory = false;
    switch (number) {
    case FONT_CURRENT:
        return font_set_current(fonts);
    case FONT_KOREAN:
        return korean_font(fonts);
    case FONT_BUILT_IN:
        return fonts->built_in;
    default:
        return installed_font(fonts, number - FONT_FIRST_INSTALLED);
    }
}

static bool has_glyph(const struct font *font, uint32_t code, unsigned *glyph)
{
    *glyph = font ? font_glyph_index(font, code) : 0;
    return *glyph != 0;
}

void font_set_note_missing(struct font_set *fonts, uint32_t code)
{
    for (size_t i = 0; i < fonts->missing_count; i++)
        if (fonts->missing[i] == code)
            return;
    if (fonts->missing_count < MISSING_CHARACTERS && !fonts->out_of_memory)
        fonts->missing[fonts->missing_count++] = code;
}

static struct font *fallback_font(struct font_set *fonts, uint32_t code, unsigned *glyph)
{
    if (has_glyph(korean_font(fonts), code, glyph))
        return fonts->korean;
    if (has_glyph(fonts->built_in, code, glyph))
        return fonts->built_in;
    int rank = system_font_search(fonts->source, &code, 1, NULL);
    fonts->out_of_memory |= rank == -ENOMEM;
    struct font *other = rank < 0 ? NULL : installed_font(fonts, rank);
    return has_glyph(other, code, glyph) ? other : NULL;
}

struct font *font_set_find(struct font_set *fonts, uint32_t code, unsigned *glyph)
{
    struct font *current = font_set_current(fonts);
    fonts->out_of_memory = false;
    if (has_glyph(current, code, glyph))
        return current;
    struct font *other = fonts->fallback ? fallback_font(fonts, code, glyph) : NULL;
    if (other)
        return other;
    font_set_note_missing(fonts, code);
    return current;
}
