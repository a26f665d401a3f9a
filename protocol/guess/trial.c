#include "protocol/guess/trial.h"

#include "protocol/bridge/parser.h"
#include "protocol/guess/backpack_trial.h"
#include "protocol/mdisplay/framer.h"
#include "protocol/mdisplay/parse.h"
#include "protocol/misung/parser.h"

#include <stdlib.h>

/* Of equals, the first wins: a frame with a checksum may also parse as one with more arguments. */
static const struct dialect dialects[] = {
    {FAMILY_MDISPLAY, .mode = {.checksum = true}},
    {FAMILY_MDISPLAY, .mode = {.binary = true, .checksum = true}},
    {.family = FAMILY_MDISPLAY},
    {FAMILY_MDISPLAY, .mode = {.binary = true}},
    {FAMILY_MDISPLAY, .lacks_cr = true},
    {.family = FAMILY_MSMF320240},
    {.family = FAMILY_MM21CE},
};

static size_t length_on_the_wire(const struct md_framer *framer)
{
    size_t length = framer->length + (framer->binary ? 4 : 2);
    for (size_t i = 0; framer->binary && i < framer->length; i++)
        length += framer->body[i] == MD_DLE;
    return length;
}

static void try_frame(struct md_parser *parser, const struct md_framer *framer, struct fit *fit)
{
    struct md_command command;
    struct cause cause;
    if (md_parse_frame(parser, fit->dialect.mode, framer->body, framer->length, &command, &cause) ==
        0)
        fit_count_command(fit, length_on_the_wire(framer));
    else if (command.spec || framer->binary)
        fit->refusal = cause;
}

static void try_mdisplay(const struct sample *sample, struct fit *fit)
{
    struct md_parser *parser = calloc(1, sizeof *parser); /* too large for the stack */
    struct md_framer framer;
    uint8_t body[SAMPLE_LIMIT];
    md_framer_init(&framer, fit->dialect.mode.binary, body, sizeof body);
    for (size_t i = 0; parser && i < sample->length; i++) {
        uint8_t byte = fit->dialect.lacks_cr && sample->bytes[i] == '\n' ? '\r' : sample->bytes[i];
        enum md_frame_event event = MD_FRAME_NONE;
        if (sample->is_error[i])
            md_framer_line_error(&framer);
        else
            md_framer_feed(&framer, &byte, 1, &event);
        if (event == MD_FRAME_COMPLETE)
            try_frame(parser, &framer, fit);
    }
    free(parser);
    fit->works = fit->is_convincing = fit->commands > 0;
}

/* The two models differ in how many bytes an X has. Read as two, one gives an X far off the screen.
 */
static bool is_near_the_screen(const struct ms_command *command)
{
    for (size_t i = 0; i < MS_MAX_PARAMETERS; i++)
        if (command->spec->parameters[i].width == MS_X_BYTES && command->args[i] >= 0x200)
            return false;
    return true;
}

static void try_misung(const struct sample *sample, const struct ms_model *model, struct fit *fit)
{
    struct ms_parser parser = {.model = model};
    struct ms_code_sets sets = ms_power_on_sets(model);
    struct ms_command command;
    struct cause unused;
    bool changes_picture = false;
    for (size_t i = 0; i < sample->length;) {
        if (sample->is_error[i]) {
            ms_parser_line_error(&parser, &unused);
            fit_break_tail(fit);
            i++;
            continue;
        }
        size_t length = parser.length + 1;
        struct ms_step step =
            ms_parser_feed(&parser, sets.current, sample->bytes[i], &command, &unused);
        i += !step.byte_unused;
        if (step.outcome == MS_MORE)
            continue;
        if (step.outcome == MS_DROPPED || !is_near_the_screen(&command)) {
            fit_count_misfit(fit, i, length);
            continue;
        }
        ms_code_sets_follow(&sets, command.spec);
        if (command.spec->code)
            fit_count_command(fit, length);
        else
            fit_count_good(fit, length);
        changes_picture |= command.spec->code && command.spec->effects;
    }
    fit->works = fit->commands > 0 && is_at_least_percent(fit->good_bytes, 60, sample->length);
    /* Printers and other displays share some of the ESC commands, but have others beside them. */
    fit->is_convincing = fit->works && changes_picture && 4 * fit->misfits <= fit->commands;
}

static void try_bridge(const struct sample *sample, struct fit *fit)
{
    struct bridge_parser parser = {0};
    struct bridge_frame frame;
    for (size_t i = 0; i < sample->length; i++)
        if (bridge_parser_feed(&parser, sample->bytes[i], &frame) == BRIDGE_WHOLE_FRAME)
            fit_count_command(fit, sizeof frame);
    fit->works = fit->is_convincing = fit->is_proof = fit->commands > 0;
}

struct fit trial_of(const struct sample *sample, struct dialect dialect)
{
    struct fit fit = {.dialect = dialect};
    if (dialect.family == FAMILY_MDISPLAY)
        try_mdisplay(sample, &fit);
    else if (dialect.family == FAMILY_HD44780 && dialect.backpack == BACKPACK_BRIDGE)
        try_bridge(sample, &fit);
    else if (dialect.family == FAMILY_HD44780)
        try_backpack(sample, &fit);
    else
        try_misung(sample, dialect.family == FAMILY_MM21CE ? &ms_mm21ce : &ms_msmf320240, &fit);
    return fit;
}

/* A flawless dialect with too little evidence is not named, but neither is one that it beats. */
static void keep_the_better(struct fit *best, struct fit fit)
{
    if (!fit.is_convincing && !(fit.works && fit.misfits == 0))
        return;
    bool is_close = fit.dialect.family == FAMILY_HD44780 &&
                    best->dialect.family == FAMILY_HD44780 &&
                    fit.command_bytes == best->command_bytes;
    if (fit.command_bytes > best->command_bytes || (is_close && fit.good_bytes > best->good_bytes))
        *best = fit;
    else if (is_close && fit.good_bytes == best->good_bytes)
        best->equals |= 1U << fit.dialect.backpack;
}

struct fit trial_of_all(const struct sample *sample)
{
    struct fit best = {0};
    for (size_t i = 0; i < ARRAY_LENGTH(dialects); i++)
        keep_the_better(&best, trial_of(sample, dialects[i]));
    for (enum backpack_id id = 0; id < BACKPACK_COUNT; id++)
        keep_the_better(&best, trial_of(sample, (struct dialect){FAMILY_HD44780, .backpack = id}));
    return best.is_convincing ? best : (struct fit){0};
}
