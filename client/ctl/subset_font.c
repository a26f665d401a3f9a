#include "client/ctl/subset_font.h"

#include "base/encoding.h"
#include "base/text_file.h"
#include "client/ctl/complain.h"

#include <errno.h>
#include <hb-subset.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#define TEXT_LIMIT MIB

static int read_text(const char *path, char *text, size_t *length)
{
    FILE *stream = fopen(path, "re");
    struct text_file file;
    size_t added;
    int result;
    if (!stream)
        return complain(EXIT_FAILURE, "cannot read %s: %s", path, strerror(errno));
    text_file_init(&file, stream, TEXT_LIMIT);
    while ((result = text_file_read_line(&file, text + *length, 2 * TEXT_LIMIT - *length, &added)) >
           0)
        *length += added;
    if (result < 0)
        complain(0, "cannot read %s: %s", path,
                 result == -EFBIG ? "it is over 1 MiB" : strerror(errno));
    fclose(stream);
    return result < 0 ? EXIT_FAILURE : 0;
}

static int read_characters(const char *path, hb_set_t *characters)
{
    static char raw[2 * TEXT_LIMIT];
    static char converted[3 * TEXT_LIMIT];
    const char *text = raw;
    size_t length = 0;
    if (read_text(path, raw, &length) != 0)
        return EXIT_FAILURE;
    if (!utf8_is_valid(raw, length)) {
        long result = korean_fit(raw, length).syllables > 0
                          ? encoding_to_utf8("CP949", raw, length, converted, sizeof converted)
                          : -EINVAL;
        if (result < 0)
            return complain(EXIT_FAILURE, "%s is not UTF-8, UTF-16 or EUC-KR; save it as UTF-8",
                            path);
        text = converted;
        length = (size_t)result;
    }
    for (size_t at = 0; at < length;) {
        uint32_t code;
        at += utf8_decode(text + at, length - at, &code);
        if (!is_control_code(code))
            hb_set_add(characters, code);
    }
    return hb_set_is_empty(characters) ? complain(EXIT_FAILURE, "%s has no characters", path) : 0;
}

static void drop_missing(hb_face_t *face, hb_set_t *characters)
{
    hb_set_t *present = hb_set_create();
    hb_face_collect_unicodes(face, present);
    for (hb_codepoint_t code = HB_SET_VALUE_INVALID; hb_set_next(characters, &code);) {
        char text[5] = "";
        utf8_encode(code, text);
        if (!hb_set_has(present, code))
            complain(0, "warning: the font lacks U+%04X %s", (unsigned)code, text);
    }
    hb_set_intersect(characters, present);
    hb_set_destroy(present);
}

static int write_subset(hb_face_t *face, hb_subset_input_t *input, const char *path)
{
    unsigned kept = hb_set_get_population(hb_subset_input_unicode_set(input));
    hb_face_t *subset = kept > 0 ? hb_subset_or_fail(face, input) : NULL;
    if (!subset)
        return complain(EXIT_FAILURE, kept > 0 ? "HarfBuzz cannot subset this font"
                                               : "the font has none of the characters");
    hb_blob_t *blob = hb_face_reference_blob(subset);
    unsigned length;
    const char *bytes = hb_blob_get_data(blob, &length);
    FILE *stream = fopen(path, "we");
    bool written = stream && fwrite(bytes, 1, length, stream) == length;
    written = stream && fclose(stream) == 0 && written;
    if (written)
        printf("%s: %u characters, %u bytes\n", path, kept, length);
    else
        complain(0, "cannot write %s: %s", path, strerror(errno));
    hb_blob_destroy(blob);
    hb_face_destroy(subset);
    return written ? 0 : EXIT_FAILURE;
}

static bool is_same_file(const char *first, const char *second)
{
    struct stat a;
    struct stat b;
    return stat(first, &a) == 0 && stat(second, &b) == 0 && a.st_dev == b.st_dev &&
           a.st_ino == b.st_ino;
}

int command_subset_font(const char *characters_path, const char *font_path, const char *output_path)
{
    if (is_same_file(output_path, font_path) || is_same_file(output_path, characters_path))
        return complain(EXIT_FAILURE, "the output would overwrite an input; give it another name");
    hb_blob_t *blob = hb_blob_create_from_file_or_fail(font_path);
    if (!blob)
        return complain(EXIT_FAILURE, "cannot read %s: %s", font_path, strerror(errno));
    hb_face_t *face = hb_face_create(blob, 0);
    hb_subset_input_t *input = hb_subset_input_create_or_fail();
    int status;
    if (!input)
        status = complain(EXIT_FAILURE, "out of memory");
    else if (hb_face_get_glyph_count(face) == 0)
        status = complain(EXIT_FAILURE, "%s is not a TrueType or OpenType font", font_path);
    else
        status = read_characters(characters_path, hb_subset_input_unicode_set(input));
    if (status == 0) {
        drop_missing(face, hb_subset_input_unicode_set(input));
        hb_subset_input_set_flags(input, HB_SUBSET_FLAGS_NOTDEF_OUTLINE);
        status = write_subset(face, input, output_path);
    }
    hb_subset_input_destroy(input);
    hb_face_destroy(face);
    hb_blob_destroy(blob);
    return status;
}
