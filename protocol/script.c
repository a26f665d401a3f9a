#include "protocol/script.h"

#include "protocol/encoding.h"
#include "protocol/text_file.h"
#include "protocol/words.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#define EVIDENCE_LIMIT MIB /* of the file is looked at to decide its encoding */

enum script_encoding { ENCODING_UNDECIDED, ENCODING_UNICODE, ENCODING_KOREAN };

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

/* Follows which bytes of a line lie inside a quoted word, by the rules of words_next(). */
struct quoting {
    bool inside, escaped, in_word;
};

static void quoting_advance(struct quoting *state, char c)
{
    if (state->inside) {
        state->inside = state->escaped || c != '"';
        state->escaped = !state->escaped && c == '\\';
    } else {
        state->inside = c == '"' && !state->in_word;
        state->in_word = !is_blank(c);
    }
}

static bool starts_with(const char *text, size_t length, const char *start)
{
    return length >= strlen(start) && memcmp(text, start, strlen(start)) == 0;
}

#define NO_BREAK_SPACE "\xC2\xA0"

static size_t length_before_comment(const char *line, size_t length)
{
    struct quoting state = {0};
    for (size_t i = 0; i < length; i++) {
        if (!state.inside && line[i] == '#')
            return i;
        bool spaces = i > 0 && !state.inside && starts_with(line + i - 1, 2, NO_BREAK_SPACE);
        quoting_advance(&state, (char)(spaces ? ' ' : line[i]));
    }
    return length;
}

struct evidence {
    bool code_is_utf8;   /* some command is UTF-8 and cannot be Korean ANSI */
    bool code_is_korean; /* some command is the reverse */
    bool all_fits_korean;
    size_t syllables; /* in lines that are not UTF-8 */
};

static void weigh_line(struct evidence *evidence, const char *line, size_t length)
{
    if (is_ascii(line, length))
        return;
    size_t code_length = length_before_comment(line, length);
    struct korean_fit whole = korean_fit(line, length);
    bool code_fits = korean_is_plausible(korean_fit(line, code_length));
    if (utf8_is_valid(line, code_length))
        evidence->code_is_utf8 |= !code_fits;
    else
        evidence->code_is_korean |= code_fits;
    evidence->all_fits_korean &= whole.well_formed;
    if (!utf8_is_valid(line, length))
        evidence->syllables += whole.syllables;
}

/* Short Korean words can be valid UTF-8 by chance, so the whole file decides, not one line. */
static void decide_encoding(struct script *script, size_t current_length)
{
    struct evidence evidence = {.all_fits_korean = true};
    weigh_line(&evidence, script->raw, current_length);
    if (script->seekable) {
        FILE *stream = script->file.stream;
        off_t position = ftello(stream);
        struct text_file again;
        size_t length;
        rewind(stream);
        text_file_init(&again, stream, EVIDENCE_LIMIT);
        evidence.syllables = 0;
        while (!evidence.code_is_utf8 &&
               text_file_read_line(&again, script->decoded, SCRIPT_LINE_LIMIT, &length) > 0)
            weigh_line(&evidence, script->decoded, length);
        fseeko(stream, position, SEEK_SET);
    }
    bool korean = evidence.code_is_korean || (evidence.all_fits_korean && evidence.syllables > 1);
    script->encoding = korean && !evidence.code_is_utf8 ? ENCODING_KOREAN : ENCODING_UNICODE;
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

/* Moves the line from `raw` to `decoded`. Returns its new length. */
static long decode(struct script *script, size_t length, struct cause *cause)
{
    if (script->encoding == ENCODING_KOREAN && !is_ascii(script->raw, length)) {
        long result = encoding_to_utf8("CP949", script->raw, length, script->decoded,
                                       sizeof script->decoded - 1);
        return result < 0 ? fail_encoding(script, length, cause) : result;
    }
    if (!utf8_is_valid(script->raw, length))
        return fail_encoding(script, length, cause);
    memcpy(script->decoded, script->raw, length);
    return (long)length;
}

/* The width of a character that editors leave between words and that stands for a space. */
static size_t stray_space_width(const char *text, size_t length, bool in_word)
{
    if (*text == '\f' || *text == '\x1A')
        return 1;
    if (starts_with(text, length, NO_BREAK_SPACE))
        return 2;
    bool wide = starts_with(text, length, "\uFEFF") || starts_with(text, length, "\u3000");
    return wide && !in_word ? 3 : 0;
}

static bool is_curly_quote(const char *text, size_t length)
{
    return starts_with(text, length, "\u201C") || starts_with(text, length, "\u201D") ||
           starts_with(text, length, "\u201E") || starts_with(text, length, "\u2018");
}

static int tidy(char *text, size_t length, struct script_line *line, struct cause *cause)
{
    struct quoting state = {0};
    for (size_t i = 0; i < length; i++) {
        if (!state.inside && (text[i] < ' ' || text[i] > '~')) {
            if (!state.in_word && is_curly_quote(text + i, length - i))
                return FAIL(cause, -EINVAL, "curly quotes around an argument; use straight ones");
            memset(text + i, ' ', stray_space_width(text + i, length - i, state.in_word));
        }
        quoting_advance(&state, text[i]);
    }
    while (length > 0 && is_blank(text[length - 1]))
        length--;
    text[length] = '\0';
    size_t indent = strspn(text, " \t");
    *line = (struct script_line){text + indent, length - indent};
    return 1;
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

    size_t length = length_before_comment(script->raw, whole);
    if (length > SCRIPT_LINE_LIMIT)
        return FAIL(cause, -E2BIG, "the line is over the limit of 64 KiB");
    if (script->encoding == ENCODING_UNDECIDED && !is_ascii(script->raw, length))
        decide_encoding(script, whole);
    long decoded = decode(script, length, cause);
    return decoded < 0 ? (int)decoded : tidy(script->decoded, (size_t)decoded, line, cause);
}
