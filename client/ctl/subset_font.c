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

static uint32_t big_endian(hb_blob_t *file, uint64_t offset)
{
    unsigned length;
    const uint8_t *bytes = (const uint8_t *)hb_blob_get_data(file, &length);
    uint32_t value = 0;
    for (uint64_t i = offset; i < offset + 4; i++)
        value = value << 8 | (i < length ? bytes[i] : 0);
    return value;
}

/* Where a table starts, or 0 unless the file has all of it. HarfBuzz makes do with a part. */
static uint32_t find_table(hb_blob_t *file, const char *tag)
{
    bool is_collection = big_endian(file, 0) == HB_TAG('t', 't', 'c', 'f');
    uint64_t directory = is_collection ? big_endian(file, 12) : 0;
    for (uint64_t i = 0; i < big_endian(file, directory + 4) >> 16; i++) {
        uint64_t entry = directory + 12 + 16 * i;
        uint32_t start = big_endian(file, entry + 8);
        uint64_t length = big_endian(file, entry + 12);
        if (big_endian(file, entry) == hb_tag_from_string(tag, -1) && length > 0 &&
            start + length <= hb_blob_get_length(file))
            return start;
    }
    return 0;
}

/* HarfBuzz subsets almost anything. This is what LoadFont needs beyond that. */
static int check_font(hb_blob_t *file, hb_face_t *face, const char *path)
{
    static const char *const needed[] = {"head", "maxp", "hhea", "hmtx"};
    hb_tag_t kind = big_endian(file, 0);
    if (kind != HB_TAG(0, 1, 0, 0) && kind != HB_TAG('O', 'T', 'T', 'O') &&
        kind != HB_TAG('t', 'r', 'u', 'e') && kind != HB_TAG('t', 't', 'c', 'f'))
        return complain(EXIT_FAILURE, "%s is not a TrueType or OpenType font", path);
    for (size_t i = 0; i < ARRAY_LENGTH(needed); i++)
        if (!find_table(file, needed[i]))
            return complain(EXIT_FAILURE, "%s is damaged: its %s table is missing or cut short",
                            path, needed[i]);
    uint32_t units_per_em = big_endian(file, (uint64_t)find_table(file, "head") + 18) >> 16;
    if (units_per_em == 0 || hb_face_get_glyph_count(face) == 0)
        return complain(EXIT_FAILURE, "%s is damaged: it has no size or no glyphs", path);
    if (!(find_table(file, "glyf") && find_table(file, "loca")) && !find_table(file, "CFF") &&
        !find_table(file, "CFF2"))
        return complain(EXIT_FAILURE, "%s has no outlines: it is a bitmap font, or cut short",
                        path);
    return 0;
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
    int status =
        input ? check_font(blob, face, font_path) : complain(EXIT_FAILURE, "out of memory");
    if (status == 0)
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
