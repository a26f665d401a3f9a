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
    *file = (struct text_file){.stream = stream, .byte_limit = byte_limit};
}

/* After a short read: 0 at the end of the file. */
static int read_failure(const struct text_file *file)
{
    if (!ferror(file->stream))
        return 0;
    if (errno != EAGAIN)
        return -EIO;
    clearerr(file->stream);
    return -EAGAIN;
}

static void find_encoding(struct text_file *file)
{
    file->unit_size = 1;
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
    struct partial_line *partial = &file->partial;
    for (; partial->unit_bytes < file->unit_size; partial->unit_bytes++) {
        int byte = read_byte(file);
        if (byte == EOF)
            return false;
        partial->unit = file->big_endian
                            ? partial->unit << 8 | (uint32_t)byte
                            : partial->unit | (uint32_t)byte << 8 * partial->unit_bytes;
    }
    *unit = partial->unit;
    partial->unit = partial->unit_bytes = 0;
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

static void add_unit(struct text_file *file, uint32_t unit, char *line, size_t size)
{
    struct partial_line *partial = &file->partial;
    if (file->unit_size == 1) {
        if (partial->length < size)
            line[partial->length++] = (char)unit;
        return;
    }
    if (partial->high && unit >= 0xDC00 && unit <= 0xDFFF) {
        unit = 0x10000 + ((partial->high - 0xD800) << 10) + (unit - 0xDC00);
        partial->length = partial->before_high;
    }
    partial->high = unit >= 0xD800 && unit < 0xDC00 ? unit : 0;
    partial->before_high = partial->length;
    partial->length = append(line, size, partial->length, unit);
}

static int read_to_line_end(struct text_file *file, char *line, size_t size)
{
    uint32_t unit;
    while (read_unit(file, &unit)) {
        if (file->consumed > file->byte_limit)
            return -EFBIG;
        bool ends_crlf = file->after_cr && unit == '\n';
        file->after_cr = unit == '\r';
        if (ends_crlf || unit == 0)
            continue;
        if (unit == '\r' || unit == '\n')
            return 1;
        add_unit(file, unit, line, size);
    }
    int result = read_failure(file);
    return result < 0 ? result : file->partial.length > 0;
}

int text_file_read_line(struct text_file *file, char *line, size_t size, size_t *length)
{
    *length = 0;
    if (file->unit_size == 0) {
        file->head_length += fread(file->head + file->head_length, 1,
                                   sizeof file->head - file->head_length, file->stream);
        int result = read_failure(file);
        if (result < 0)
            return result;
        find_encoding(file);
    }
    int result = read_to_line_end(file, line, size);
    if (result != -EAGAIN) {
        *length = file->partial.length;
        file->partial = (struct partial_line){0};
    }
    return result;
}
