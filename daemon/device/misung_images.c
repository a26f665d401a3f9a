#include "daemon/device/misung_images.h"

#include <ctype.h>
#include <dirent.h>
#include <errno.h>
#include <string.h>
#include <strings.h>

#define MPIXEL_LIMIT 2 /* a page is decoded in one go, and shows a small part of that */

struct candidates {
    char picture[NAME_MAX + 1], vendor_file[NAME_MAX + 1];
};

/* Of several, take the same one whatever order the folder lists them in. */
static void keep_first(char kept[NAME_MAX + 1], const char *name)
{
    if (!*kept || strcmp(name, kept) < 0)
        snprintf(kept, NAME_MAX + 1, "%s", name);
}

static struct candidates find_candidates(const struct card *card, const char *stem)
{
    struct candidates found = {0};
    size_t length = strlen(stem);
    DIR *folder = card->folder ? opendir(card->folder) : NULL;
    for (const struct dirent *entry; folder && (entry = readdir(folder));) {
        const char *name = entry->d_name;
        const char *extension = strrchr(name, '.');
        if (!extension || strncasecmp(name, stem, length) != 0 ||
            isalnum((unsigned char)name[length]))
            continue;
        if (strcasecmp(extension, ".bmp") == 0 || strcasecmp(extension, ".png") == 0)
            keep_first(found.picture, name);
        else if (strcasecmp(extension, ".mst") == 0)
            keep_first(found.vendor_file, name);
    }
    if (folder)
        closedir(folder);
    return found;
}

/* Goes by the content: people rename files to change their type. */
static int decode(FILE *stream, box_t wanted, struct image *image, struct cause *cause)
{
    struct image_crop crop = {.wanted = wanted, .mpixel_limit = MPIXEL_LIMIT};
    int first = getc(stream);
    rewind(stream);
    if (first == 'B')
        return image_read_bmp(image, stream, crop, cause);
    if (first == 0x89)
        return image_read_png(image, stream, crop, cause);
    return FAIL(cause, -EIO, "it is neither a BMP nor a PNG");
}

int misung_image_load(struct card *card, const char *stem, box_t wanted, struct image *image,
                      struct cause *cause)
{
    struct candidates found = find_candidates(card, stem);
    FILE *stream;
    if (!*found.picture && *found.vendor_file)
        return FAIL(cause, -EIO,
                    "%s: the vendor's .mst format is undocumented; put the BMP that it was made "
                    "from on the card, under the same name with .bmp",
                    excerpt_string(found.vendor_file).text);
    if (!*found.picture)
        return FAIL(cause, -ENOENT, "the card has no %s.bmp, %s_NAME.bmp or such a .png%s", stem,
                    stem, card->folder ? "" : "; name a folder with --card");
    int result = card_open_stream(card, found.picture, &stream, cause);
    if (result == 0) {
        result = decode(stream, wanted, image, cause);
        fclose(stream);
    }
    if (result < 0)
        cause_prefix(cause, "%s", excerpt_string(found.picture).text);
    return result;
}
