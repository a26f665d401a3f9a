#include "protocol/mdisplay/settings.h"

#include "base/words.h"

#include <errno.h>

#define MAX_WORDS 4

struct directive {
    struct md_settings *settings;
    bool strict;
    unsigned line;
    struct word args[MAX_WORDS];
    struct cause *cause;
};

struct md_settings md_settings_default(void)
{
    return (struct md_settings){.line = {115200, PARITY_NONE, 1}};
}

static int refuse(const struct directive *directive, size_t index, const char *expected)
{
    const struct word *word = &directive->args[index];
    return FAIL(directive->cause, -EINVAL, "'%s' is not %s", excerpt(word->text, word->length).text,
                expected);
}

static bool module_has_baud(int64_t baud)
{
    return baud == 1200 || baud == 2400 || baud == 4800 || baud == 9600 || baud == 57600 ||
           baud == 115200;
}

static int set_serial(struct directive *directive)
{
    int64_t baud;
    double stop_bits;
    enum parity parity = PARITY_NONE;
    if (word_to_whole_number(&directive->args[0], 1, 4000000, &baud) < 0 ||
        !baud_is_standard((uint32_t)baud))
        return refuse(directive, 0, "a standard baud rate up to 4000000");
    if (directive->strict && !module_has_baud(baud))
        return refuse(directive, 0, "a rate of the module: 1200, 2400, 4800, 9600, 57600, 115200");
    while (!word_is(&directive->args[1], parity_name(parity)))
        if (++parity > PARITY_EVEN)
            return refuse(directive, 1, "a parity: none, odd or even");
    if (word_to_real(&directive->args[2], &stop_bits) < 0 || (stop_bits != 1 && stop_bits != 2))
        return refuse(directive, 2, "1 or 2 stop bits");
    directive->settings->line = (struct line_settings){(uint32_t)baud, parity, (unsigned)stop_bits};
    return 0;
}

static int set_protocol(struct directive *directive)
{
    bool binary = word_is(&directive->args[0], "Binary");
    if (!binary && !word_is(&directive->args[0], "UTF-8"))
        return refuse(directive, 0, "UTF-8 or Binary");
    directive->settings->mode.binary = binary;
    return 0;
}

static int enable_checksum(struct directive *directive)
{
    directive->settings->mode.checksum = true;
    return 0;
}

static int enable_trace(struct directive *directive)
{
    directive->settings->trace = true;
    return 0;
}

static int set_orientation(struct directive *directive)
{
    int64_t degrees;
    if (word_to_whole_number(&directive->args[0], 0, 270, &degrees) < 0 || degrees % 90 != 0)
        return refuse(directive, 0, "0, 90, 180 or 270");
    directive->settings->orientation = (int)degrees;
    return 0;
}

static int set_boot_image(struct directive *directive)
{
    if (directive->args[0].length >= sizeof directive->settings->boot_image)
        return refuse(directive, 0, "a path of at most 255 bytes");
    word_copy(&directive->args[0], directive->settings->boot_image);
    directive->settings->boot_image_line = directive->line;
    return 0;
}

static const struct {
    const char *name;
    size_t count;
    const char *usage;
    int (*apply)(struct directive *directive);
} directives[] = {
    {"Serial", 3, "baud parity stopBits", set_serial},
    {"Protocol", 1, "UTF-8 or Binary", set_protocol},
    {"EnableChecksum", 0, "no arguments", enable_checksum},
    {"EnableTrace", 0, "no arguments", enable_trace},
    {"Orientation", 1, "0, 90, 180 or 270", set_orientation},
    {"BootImage", 1, "a file name, in quotes if it has spaces", set_boot_image},
};

static int apply_line(struct directive *directive, const struct script_line *line)
{
    struct words words = words_of(line->text, line->length);
    struct cause *cause = directive->cause;
    struct word name;
    size_t count = 0;
    int result = words_next(&words, &name, cause);
    if (result <= 0)
        return result;
    while (count < MAX_WORDS && (result = words_next(&words, &directive->args[count], cause)) > 0)
        count++;
    for (size_t i = 0; i < ARRAY_LENGTH(directives); i++) {
        if (!word_is(&name, directives[i].name))
            continue;
        if (result >= 0 && count != directives[i].count)
            result = FAIL(cause, -EINVAL, "it takes %s", directives[i].usage);
        if (result >= 0)
            result = directives[i].apply(directive);
        if (result < 0)
            cause_prefix(cause, "%s", directives[i].name);
        return result;
    }
    return FAIL(cause, -EINVAL, "unknown directive '%s'", excerpt(name.text, name.length).text);
}

void md_settings_read(struct md_settings *settings, struct script *script, bool strict,
                      md_settings_complaint *complain, void *context)
{
    struct cause cause;
    struct directive directive = {.settings = settings, .strict = strict, .cause = &cause};
    struct script_line line;
    int result;
    while ((result = script_next(script, &line, &cause)) != 0) {
        directive.line = script_line_number(script);
        if (result < 0 || apply_line(&directive, &line) < 0)
            complain(context, directive.line, cause.text);
        if (result == -EFBIG || result == -EIO)
            return;
    }
}
