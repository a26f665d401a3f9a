#include "render/text/system_fonts.h"

#include "render/memory.h"

#include <dirent.h>
#include <errno.h>
#include <fontconfig/fontconfig.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>
#include <unistd.h>

#define FONTCONFIG_MEMORY (8 * MIB) /* more than it takes to list the fonts */
#define RANK_LIMIT 65000            /* so that a font's number fits in 16 bits */

static const struct {
    const char *family, *package, *usual_path;
} known[] = {
    [SYSTEM_FONT_SANS] = {"Liberation Sans", "fonts-liberation",
                          "/usr/share/fonts/truetype/liberation/LiberationSans-Regular.ttf"},
    [SYSTEM_FONT_KOREAN_GOTHIC] = {"NanumGothic", "fonts-nanum",
                                   "/usr/share/fonts/truetype/nanum/NanumGothic.ttf"},
    [SYSTEM_FONT_KOREAN_MYEONGJO] = {"NanumMyeongjo", "fonts-nanum",
                                     "/usr/share/fonts/truetype/nanum/NanumMyeongjo.ttf"},
};

/* Every installed font, plain sans-serif ones first. */
static FcFontSet *installed;
static FcFontSet *pinned;

static bool is_pinned(enum font_source source)
{
    return pinned && source == FONTS_OF_DISPLAY;
}

static const FcPattern *font_at(enum font_source source, int rank)
{
    return (is_pinned(source) ? pinned : installed)->fonts[rank];
}

static int font_count(enum font_source source)
{
    if (is_pinned(source))
        return pinned->nfont;
    if (!installed && memory_is_available(FONTCONFIG_MEMORY)) {
        FcPattern *pattern = FcNameParse((const FcChar8 *)"sans-serif");
        FcResult result;
        if (!pattern)
            return 0;
        FcConfigSubstitute(NULL, pattern, FcMatchPattern);
        FcDefaultSubstitute(pattern);
        installed = FcFontSort(NULL, pattern, FcFalse, NULL, &result);
        FcPatternDestroy(pattern);
    }
    return installed ? installed->nfont : 0;
}

static bool outline_file(const FcPattern *font, struct font_file *file)
{
    FcChar8 *path;
    FcChar8 *format;
    FcBool outline = FcFalse;
    int index = 0;
    FcPatternGetBool(font, FC_OUTLINE, 0, &outline);
    FcPatternGetInteger(font, FC_INDEX, 0, &index);
    if (!outline || FcPatternGetString(font, FC_FILE, 0, &path) != FcResultMatch ||
        FcPatternGetString(font, FC_FONTFORMAT, 0, &format) != FcResultMatch ||
        (strcasecmp((const char *)format, "TrueType") != 0 &&
         strcasecmp((const char *)format, "CFF") != 0))
        return false;
    *file = (struct font_file){(const char *)path, index};
    return true;
}

static int has_name_of_font(const struct dirent *entry)
{
    const char *dot = strrchr(entry->d_name, '.');
    return *entry->d_name != '.' && dot &&
           (strcasecmp(dot, ".ttf") == 0 || strcasecmp(dot, ".otf") == 0 ||
            strcasecmp(dot, ".ttc") == 0);
}

/* Not alphasort(), which follows the locale. */
static int compare_names(const struct dirent **a, const struct dirent **b)
{
    return strcmp((*a)->d_name, (*b)->d_name);
}

/* Leaving a bad file out would change the picture, so it is an error. */
static int add_file(FcFontSet *set, const char *folder, const char *name, struct cause *cause)
{
    char path[PATH_MAX];
    struct stat status;
    struct font_file unused;
    int face_count;
    snprintf(path, sizeof path, "%s/%s", folder, name);
    if (stat(path, &status) < 0 || access(path, R_OK) < 0)
        return FAIL(cause, -EIO, "%s: %s", excerpt_string(name).text, strerror(errno));
    FcPattern *font = S_ISREG(status.st_mode)
                          ? FcFreeTypeQuery((const FcChar8 *)path, 0, NULL, &face_count)
                          : NULL;
    if (font && outline_file(font, &unused) && FcFontSetAdd(set, font))
        return 0;
    if (font)
        FcPatternDestroy(font);
    return FAIL(cause, -EIO, "%s is no TrueType or OpenType font with outlines",
                excerpt_string(name).text);
}

static int add_folder(FcFontSet *set, const char *folder, struct cause *cause)
{
    struct dirent **entries;
    int count = scandir(folder, &entries, has_name_of_font, compare_names);
    if (count < 0)
        return FAIL(cause, -ENOENT, "%s", strerror(errno));
    int result = count > 0 ? 0 : FAIL(cause, -ENOENT, "it has no .ttf, .otf or .ttc file");
    for (int i = 0; i < count; i++) {
        if (result == 0)
            result = add_file(set, folder, entries[i]->d_name, cause);
        free(entries[i]);
    }
    free((void *)entries);
    return result;
}

int system_fonts_pin(const char *folder, struct cause *cause)
{
    FcFontSet *set = FcFontSetCreate();
    if (!set)
        return FAIL_NO_MEMORY(cause);
    int result = add_folder(set, folder, cause);
    if (result < 0) {
        cause_prefix(cause, "the font folder %s", folder);
        FcFontSetDestroy(set);
        return result;
    }
    pinned = set;
    return set->nfont;
}

bool system_fonts_are_pinned(void)
{
    return pinned;
}

int system_font_find(enum font_source source, enum system_font which, struct font_file *file,
                     struct cause *cause)
{
    *file = is_pinned(source) ? system_font_of_rank(source, 0)
                              : (struct font_file){known[which].usual_path, 0};
    if (is_pinned(source) ? which == SYSTEM_FONT_SANS : access(file->path, R_OK) == 0)
        return 0;
    for (int i = 0; i < font_count(source); i++) {
        FcChar8 *family;
        if (FcPatternGetString(font_at(source, i), FC_FAMILY, 0, &family) == FcResultMatch &&
            strcasecmp((const char *)family, known[which].family) == 0 &&
            outline_file(font_at(source, i), file))
            return 0;
    }
    return FAIL(cause, -ENOENT, "the font %s is missing; install the package %s",
                known[which].family, known[which].package);
}

static bool has_characters(const FcPattern *font, const uint32_t *codes, size_t count)
{
    FcCharSet *characters;
    if (FcPatternGetCharSet(font, FC_CHARSET, 0, &characters) != FcResultMatch)
        return false;
    for (size_t i = 0; i < count; i++)
        if (!FcCharSetHasChar(characters, codes[i]))
            return false;
    return true;
}

static bool has_rules_for(const FcPattern *font, const uint32_t *script_tags)
{
    FcChar8 *capabilities;
    if (FcPatternGetString(font, FC_CAPABILITY, 0, &capabilities) != FcResultMatch)
        return false;
    for (const uint32_t *tag = script_tags; *tag; tag++) {
        char wanted[16];
        snprintf(wanted, sizeof wanted, "otlayout:%c%c%c%c", (char)(*tag >> 24), (char)(*tag >> 16),
                 (char)(*tag >> 8), (char)*tag);
        if (strstr((const char *)capabilities, wanted))
            return true;
    }
    return false;
}

int system_font_search(enum font_source source, const uint32_t *codes, size_t count,
                       const uint32_t *script_tags)
{
    for (int rank = 0; rank < font_count(source) && rank < RANK_LIMIT; rank++) {
        const FcPattern *font = font_at(source, rank);
        struct font_file unused;
        if (has_characters(font, codes, count) && outline_file(font, &unused) &&
            (!script_tags || has_rules_for(font, script_tags)))
            return rank;
    }
    return is_pinned(source) || installed || memory_is_available(FONTCONFIG_MEMORY) ? -ENOENT
                                                                                    : -ENOMEM;
}

struct font_file system_font_of_rank(enum font_source source, int rank)
{
    struct font_file file = {"", 0};
    outline_file(font_at(source, rank), &file);
    return file;
}

void system_fonts_release(void)
{
    if (pinned)
        FcFontSetDestroy(pinned);
    if (installed)
        FcFontSetDestroy(installed);
    if (pinned || installed)
        FcFini();
    pinned = installed = NULL;
}
