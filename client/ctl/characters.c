#include "client/ctl/characters.h"

#include "base/cause.h"
#include "base/encoding.h"
#include "base/text_file.h"
#include "base/unicode.h"
#include "client/ctl/complain.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#define TEXT_LIMIT MIB

struct text {
    char bytes[3 * TEXT_LIMIT];
    size_t length;
    bool is_marked_unicode;
};

static int read_text(const char *path, struct text *text)
{
    FILE *stream = fopen(path, "re");
    struct text_file file;
    size_t added;
    int result;
    if (!stream)
        return complain(EXIT_FAILURE, "cannot read %s: %s", path, strerror(errno));
    text_file_init(&file, stream, TEXT_LIMIT);
    while ((result = text_file_read_line(&file, text->bytes + text->length,
                                         sizeof text->bytes - text->length, &added)) > 0)
        text->length += added;
    text->is_marked_unicode = text_file_is_known_unicode(&file);
    if (result < 0)
        complain(0, "cannot read %s: %s", path,
                 result == -EFBIG ? "it is over 1 MiB" : strerror(errno));
    fclose(stream);
    return result < 0 ? EXIT_FAILURE : 0;
}

static int convert(const char *path, const char *encoding, const struct text *raw,
                   struct text *utf8)
{
    long length = -EILSEQ;
    if (encoding || korean_fit(raw->bytes, raw->length).syllables > 0)
        length = encoding_to_utf8(encoding ? encoding : KOREAN_ANSI, raw->bytes, raw->length,
                                  utf8->bytes, sizeof utf8->bytes);
    if (length == -ENOTSUP && encoding)
        return complain(EXIT_USAGE, "unknown encoding '%s'; iconv -l lists them",
                        excerpt_string(encoding).text);
    if (length < 0)
        return complain(EXIT_FAILURE, "%s is not %s; save it as UTF-8, or name its --encoding",
                        path, encoding ? encoding : "UTF-8, UTF-16 or EUC-KR");
    utf8->length = (size_t)length;
    /* Chinese and Russian are good Korean too, as far as the bytes can tell. */
    if (!encoding)
        complain(0,
                 "warning: %s is not Unicode, so it was read as Korean (" KOREAN_ANSI
                 "): '%s'; if that is wrong, name its --encoding, such as GBK or CP1251",
                 path, excerpt(utf8->bytes, utf8->length).text);
    return 0;
}

static void add_characters(const char *text, size_t length, hb_set_t *characters)
{
    for (size_t at = 0; at < length;) {
        uint32_t code = 0;
        size_t width = utf8_decode(text + at, length - at, &code);
        at += width ? width : 1;
        if (!is_control_code(code))
            hb_set_add(characters, code);
    }
}

int characters_read(const char *path, const char *encoding, hb_set_t *characters)
{
    static struct text raw;
    static struct text converted;
    const struct text *text = &raw;
    char *composed;
    int status = read_text(path, &raw);
    if (status == 0 &&
        (!utf8_is_valid(raw.bytes, raw.length) || (encoding && !raw.is_marked_unicode))) {
        status = convert(path, encoding, &raw, &converted);
        text = &converted;
    }
    if (status != 0)
        return status;
    if (unicode_compose(text->bytes, text->length, &composed) < 0)
        return complain(EXIT_FAILURE, "out of memory");
    add_characters(composed ? composed : text->bytes, composed ? strlen(composed) : text->length,
                   characters);
    free(composed);
    return hb_set_is_empty(characters) ? complain(EXIT_FAILURE, "%s has no characters", path) : 0;
}
