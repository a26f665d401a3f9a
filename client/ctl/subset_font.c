#include "client/ctl/subset_font.h"

#include "base/encoding.h"
#include "client/ctl/characters.h"
#include "client/ctl/complain.h"

#include <errno.h>
#include <hb-subset.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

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

int command_subset_font(const char *characters_path, const char *encoding, const char *font_path,
                        const char *output_path)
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
        status = characters_read(characters_path, encoding, hb_subset_input_unicode_set(input));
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
