#include "render/image/exif.h"

#include "base/util.h"

#include <string.h>

#define PREFIX "Exif\0\0"
#define PREFIX_SIZE (sizeof PREFIX - 1)
#define ENTRY_SIZE 12 /* a tag, a type, a count and a value, at 0, 2, 4 and 8 */
#define TIFF_MAGIC 42
#define TAG_ORIENTATION 0x112
#define TYPE_SHORT 3
#define TYPE_LONG 4

/* After its prefix, EXIF is laid out as a TIFF file. */
struct tiff {
    const uint8_t *bytes;
    size_t length;
    bool big_endian;
};

/* 0 beyond the end, which no field that is read here may be. */
static uint32_t number_at(const struct tiff *tiff, uint64_t offset, size_t size)
{
    uint32_t number = 0;
    if (offset + size > tiff->length)
        return 0;
    for (size_t i = 0; i < size; i++)
        number = number << 8 | tiff->bytes[offset + (tiff->big_endian ? i : size - 1 - i)];
    return number;
}

/* The standard asks for a SHORT, but a LONG is as plain in its meaning. */
static uint32_t value_of_entry(const struct tiff *tiff, uint64_t entry)
{
    uint32_t type = number_at(tiff, entry + 2, 2);
    if ((type != TYPE_SHORT && type != TYPE_LONG) || number_at(tiff, entry + 4, 4) != 1)
        return 0;
    return number_at(tiff, entry + 8, type == TYPE_SHORT ? 2 : 4);
}

/* Only the first directory is the main picture's. The next is its thumbnail's. */
static uint32_t orientation_code(const struct tiff *tiff)
{
    uint64_t directory = number_at(tiff, 4, 4);
    uint64_t entry = directory + 2;
    for (uint32_t left = number_at(tiff, directory, 2); left > 0 && entry < tiff->length; left--) {
        if (number_at(tiff, entry, 2) == TAG_ORIENTATION)
            return value_of_entry(tiff, entry);
        entry += ENTRY_SIZE;
    }
    return 0;
}

bool exif_find_orientation(const uint8_t *bytes, size_t length,
                           struct exif_orientation *orientation)
{
    static const struct exif_orientation by_code[] = {
        [2] = {.mirrors_x = true},
        [3] = {.mirrors_x = true, .mirrors_y = true},
        [4] = {.mirrors_y = true},
        [5] = {.swaps_axes = true},
        [6] = {.mirrors_y = true, .swaps_axes = true},
        [7] = {.mirrors_x = true, .mirrors_y = true, .swaps_axes = true},
        [8] = {.mirrors_x = true, .swaps_axes = true},
    };
    if (length <= PREFIX_SIZE || memcmp(bytes, PREFIX, PREFIX_SIZE) != 0)
        return false;
    struct tiff tiff = {bytes + PREFIX_SIZE, length - PREFIX_SIZE, bytes[PREFIX_SIZE] == 'M'};
    uint32_t code = number_at(&tiff, 2, 2) == TIFF_MAGIC ? orientation_code(&tiff) : 0;
    if (code == 0 || code >= ARRAY_LENGTH(by_code))
        return false;
    *orientation = by_code[code];
    return true;
}
