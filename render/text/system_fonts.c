#include "render/text/system_fonts.h"

#include "render/memory.h"

#include <errno.h>
#include <fontconfig/fontconfig.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>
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

static int installed_count(void)
{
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

int system_font_find(enum system_font which, struct font_file *file, struct cause *cause)
{
    *file = (struct font_file){known[which].usual_path, 0};
    if (access(file->path, R_OK) == 0)
        return 0;
    for (int i = 0; i < installed_count(); i++) {
        FcChar8 *family;
        if (FcPatternGetString(installed->fonts[i], FC_FAMILY, 0, &family) == FcResultMatch &&
            strcasecmp((const char *)family, known[which].family) == 0 &&
            outline_file(installed->fonts[i], file))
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

int system_font_search(const uint32_t *codes, size_t count, const uint32_t *script_tags)
{
    for (int rank = 0; rank < installed_count() && rank < RANK_LIMIT; rank++) {
        const FcPattern *font = installed->fonts[rank];
        struct font_file unused;
        if (has_characters(font, codes, count) && outline_file(font, &unused) &&
            (!script_tags || has_rules_for(font, script_tags)))
            return rank;
    }
    return installed || memory_is_available(FONTCONFIG_MEMORY) ? -ENOENT : -ENOMEM;
}

struct font_file system_font_of_rank(int rank)
{
    struct font_file file = {"", 0};
    outline_file(installed->fonts[rank], &file);
    return file;
}

void system_fonts_release(void)
{
    if (installed) {
        FcFontSetDestroy(installed);
        FcFini();
    }
    installed = NULL;
}
