#include "base/text_file.h"

#include "base/encoding.h"
#include "base/util.h"

#include <errno.h>
#include <string.h>

static const struct {
    const char *bytes;
    unsigned length, unit_size;
    bool big_endian;
} marks[] = {
    {"\xFF\xFE\0\0", 4, 4, false}, {"\0\0\xFE\xFF", 4, 4, true}, {"\xEF\xBB\xBF", 3, 1, false},
    {"\xFF\xFE", 2, 2, false},     {"\xFE\xFF", 2, 2, true},
};

void text_file_init(struct text_file *file, FILE *stream, size_t byte_limit)
{
    *file = (struct text_file){.stream = stream, .unit_size = 1, .byte_limit = byte_limit};
    file->head_length = fread(file->head, 1, sizeof file->head, stream);
    for (size_t i = 0; i < ARRAY_LENGTH(marks); i++) {
        if (file->head_length >= marks[i].length &&
            memcmp(file->head, marks[i].bytes, marks[i].length) == 0) {
            file->unit_size = marks[i].unit_size;
            file->big_endian = marks[i].big_endian;
            file->has_mark = true;
            file->consumed = marks[i].length;
            return;
        }
    }
    /* Every command and comment starts with ASCII, so unmarked UTF-16 starts with one NUL. */
    if (file->head_length >= 2 && (file->head[0] == 0) != (file->head[1] == 0)) {
        file->unit_size = 2;
        file->big_endian = file->head[0] == 0;
    }
}

static int read_byte(struct text_file *file)
{
    int byte = file->consumed < file->head_length ? file->head[file->consumed]
                                                  : getc_unlocked(file->stream);
    file->consumed += byte != EOF;
    return byte;
}

static bool read_unit(struct text_file *file, uint32_t *unit)
{
    *unit = 0;
    for (unsigned i = 0; i < file->unit_size; i++) {
        int byte = read_byte(file);
        if (byte == EOF)
            return false;
        *unit = file->big_endian ? *unit << 8 | (uint32_t)byte : *unit | (uint32_t)byte << 8 * i;
    }
    return true;
}

static size_t append(char *line, size_t size, size_t length, uint32_t code)
{
    /* A lone surrogate or an impossible code stays invalid, for the reader to report. */
    char bytes[4];
    size_t width = utf8_encode(code > 0x10FFFF ? 0xD800 : code, bytes);
    width = min_size(width, size - length);
    memcpy(line + length, bytes, width);
    return length + width;
}

int text_file_read_line(struct text_file *file, char *line, size_t size, size_t *length)
{
    uint32_t unit;
    uint32_t high = 0; /* a leading surrogate, written in case no partner follows */
    size_t before_high = 0;
    *length = 0;
    while (read_unit(file, &unit)) {
        if (file->consumed > file->byte_limit)
            return -EFBIG;
        bool ends_crlf = file->after_cr && unit == '\n';
        file->after_cr = unit == '\r';
        if (ends_crlf)
            continue;
        if (unit == '\r' || unit == '\n')
            return 1;
        if (file->unit_size == 1) {
            if (*length < size)
                line[(*length)++] = (char)unit;
            continue;
        }
        if (high && unit >= 0xDC00 && unit <= 0xDFFF) {
            unit = 0x10000 + ((high - 0xD800) << 10) + (unit - 0xDC00);
            *length = before_high;
        }
        high = unit >= 0xD800 && unit < 0xDC00 ? unit : 0;
        before_high = *length;
        *length = append(line, size, *length, unit);
    }
    return ferror(file->stream) ? -EIO : *length > 0;
}
