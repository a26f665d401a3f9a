#include "protocol/mdisplay/arguments.h"

#include "base/encoding.h"
#include "base/mend.h"

#include <errno.h>
#include <string.h>

/* Finds an argument's name in the usage, which may list optional ones that were left out. */
static const char *argument_name(const struct md_spec *spec, unsigned index, size_t count)
{
    const char *usage = spec->usage;
    bool skip_optional = count < strlen(spec->types);
    for (;; index--) {
        const char *after_optional = strstr(usage, "] ");
        if (skip_optional && *usage == '[' && after_optional)
            usage = after_optional + 2;
        const char *space = strchr(usage, ' ');
        if (index == 0 || !space)
            return usage + (*usage == '[');
        usage = space + 1;
    }
}

int md_blame_argument(const struct md_spec *spec, unsigned index, size_t count, struct cause *cause)
{
    const char *name = argument_name(spec, index, count);
    cause_prefix(cause, "%s: %.*s", spec->name, (int)strcspn(name, " ]."), name);
    return -EINVAL;
}

int md_take_text(struct md_parser *parser, size_t length, const char **text, struct cause *cause)
{
    const char *raw = *text = parser->storage.text;
    size_t mended_length;
    if (utf8_is_valid(raw, length))
        return 0;
    int slips = mend_text(raw, length, parser->mended_text, &mended_length);
    if (slips >= 0 && !parser->strict) {
        parser->note = mend_note(slips);
        *text = parser->mended_text;
        return 0;
    }
    struct korean_fit fit = korean_fit(raw, length);
    if (slips < 0 && (korean_is_plausible(fit) || fit.syllables > 0))
        return FAIL(cause, -EINVAL, "not UTF-8; it looks like EUC-KR, so convert it in the host");
    return FAIL(cause, -EINVAL, "not UTF-8: '%s'", excerpt(raw, length).text);
}

int md_check_real(char type, double value, struct cause *cause)
{
    if (type == MD_LENGTH && value < 0)
        return FAIL(cause, -EINVAL, "%g is negative", value);
    return 0;
}

int md_check_extension(const struct md_parser *parser, const struct md_spec *spec,
                       struct cause *cause)
{
    if (parser->strict && md_spec_is_extension(spec))
        return FAIL(cause, -ENOSYS, "%s is an extension, which the module does not know",
                    spec->name);
    return 0;
}
