#include "protocol/script_encoding.h"

#include "base/encoding.h"
#include "protocol/script_line.h"

#define EVIDENCE_LIMIT MIB /* how much of the file is looked at */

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
    size_t code_length = script_line_length_before_comment(line, length);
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

enum script_encoding script_encoding_decide(FILE *stream, const char *line, size_t length,
                                            char *scratch, size_t scratch_size)
{
    struct evidence evidence = {.all_fits_korean = true};
    weigh_line(&evidence, line, length);
    if (stream) {
        off_t position = ftello(stream);
        struct text_file again;
        rewind(stream);
        text_file_init(&again, stream, EVIDENCE_LIMIT);
        evidence.syllables = 0;
        while (!evidence.code_is_utf8 &&
               text_file_read_line(&again, scratch, scratch_size, &length) > 0)
            weigh_line(&evidence, scratch, length);
        fseeko(stream, position, SEEK_SET);
    }
    bool korean = evidence.code_is_korean || (evidence.all_fits_korean && evidence.syllables > 1);
    return korean && !evidence.code_is_utf8 ? ENCODING_ANSI : ENCODING_UNICODE;
}
