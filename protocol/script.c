#include "protocol/script.h"

#include "base/encoding.h"
#include "protocol/script_encoding.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

struct script {
    struct text_file file;
    bool seekable, utf8_only;
    enum script_encoding encoding;
    unsigned line_number;
    char raw[SCRIPT_LINE_LIMIT + 1];
    char decoded[SCRIPT_LINE_LIMIT * 3 / 2 + 2];
};

static int fail_too_large(size_t size_limit, struct cause *cause)
{
    return FAIL(cause, -EFBIG, "the file is over the limit of %zu MiB", size_limit / MIB);
}

int script_open(struct script **script, FILE *stream, size_t size_limit, bool utf8_only,
                struct cause *cause)
{
    bool seekable = fseeko(stream, 0, SEEK_END) == 0;
    if (seekable && ftello(stream) > (off_t)size_limit) {
        fclose(stream);
        return fail_too_large(size_limit, cause);
    }
    rewind(stream);
    struct script *opened = malloc(sizeof *opened);
    if (!opened) {
        fclose(stream);
        return FAIL_NO_MEMORY(cause);
    }
    text_file_init(&opened->file, stream, size_limit);
    bool unicode = utf8_only || opened->file.has_mark || opened->file.unit_size > 1;
    opened->encoding = unicode ? ENCODING_UNICODE : ENCODING_UNDECIDED;
    opened->seekable = seekable;
    opened->utf8_only = utf8_only;
    opened->line_number = 0;
    *script = opened;
    return 0;
}

void script_close(struct script *script)
{
    if (script)
        fclose(script->file.stream);
    free(script);
}

unsigned script_line_number(const struct script *script)
{
    return script->line_number;
}

static int fail_encoding(const struct script *script, size_t length, struct cause *cause)
{
    if (script->file.unit_size > 1)
        return FAIL(cause, -EINVAL, "broken UTF-%u encoding", script->file.unit_size * 8);
    if (script->encoding != ENCODING_KOREAN && korean_fit(script->raw, length).syllables > 0)
        return FAIL(cause, -EINVAL, "the encoding looks like EUC-KR, but %s; save it as UTF-8",
                    script->utf8_only ? "the module reads UTF-8 only" : "the file is not");
    return FAIL(cause, -EINVAL,
                "unknown encoding (not UTF-8, UTF-16 or EUC-KR); save the file as UTF-8");
}

int script_next(struct script *script, struct script_line *line, struct cause *cause)
{
    size_t whole;
    int result = text_file_read_line(&script->file, script->raw, sizeof script->raw, &whole);
    if (result == 0)
        return 0;
    script->line_number++;
    if (result == -EFBIG)
        return fail_too_large(script->file.byte_limit, cause);
    if (result < 0)
        return FAIL(cause, result, "cannot read the file: %s", strerror(errno));
    if (script->utf8_only && script->file.unit_size > 1)
        return FAIL(cause, -EINVAL, "the encoding is UTF-%u, but the module reads UTF-8 only",
                    script->file.unit_size * 8);

    size_t length = script_line_length_before_comment(script->raw, whole);
    if (length > SCRIPT_LINE_LIMIT)
        return FAIL(cause, -E2BIG, "the line is over the limit of 64 KiB");
    if (script->encoding == ENCODING_UNDECIDED && !is_ascii(script->raw, length))
        script->encoding =
            script_encoding_decide(script->seekable ? script->file.stream : NULL, script->raw,
                                   whole, script->decoded, SCRIPT_LINE_LIMIT);
    long decoded = script_encoding_decode(script->encoding, script->raw, length, script->decoded,
                                          sizeof script->decoded - 1);
    if (decoded < 0)
        return fail_encoding(script, length, cause);
    result = script_line_tidy(script->decoded, (size_t)decoded, line, cause);
    return result < 0 ? result : 1;
}
