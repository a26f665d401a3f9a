#include "render/text/system_fonts.h"

#include "render/memory.h"

#include <errno.h>
#include <fontconfig/fontconfig.h>
#include <strings.h>
#include <unistd.h>

#define FONTCONFIG_MEMORY (8 * MIB) /* more than it takes to list the fonts */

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

int system_font_for_character(uint32_t code, struct font_file *file)
{
    for (int i = 0; i < installed_count(); i++) {
        FcCharSet *characters;
        if (FcPatternGetCharSet(installed->fonts[i], FC_CHARSET, 0, &characters) == FcResultMatch &&
            FcCharSetHasChar(characters, code) && outline_file(installed->fonts[i], file))
            return 0;
    }
    return installed || memory_is_available(FONTCONFIG_MEMORY) ? -ENOENT : -ENOMEM;
}

void system_fonts_release(void)
{
    if (installed) {
        FcFontSetDestroy(installed);
        FcFini();
    }
    installed = NULL;
}
