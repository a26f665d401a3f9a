/* From the host's bytes to an M Display's commands, and back to its replies. */
#include "daemon/display/mdisplay/mdisplay.h"
#include "protocol/effect.h"
#include "protocol/mdisplay/encode.h"
#include "protocol/mdisplay/status.h"

#include <errno.h>
#include <string.h>

void mdisplay_reply(struct display *display, int error)
{
    uint8_t bytes[MD_REPLY_MAX];
    size_t length =
        md_encode_reply(md_status_from_errno(error), mdisplay_of(display)->reply_mode, bytes);
    display_reply(display, bytes, length);
}

struct phrase mdisplay_spell_verdict(int error)
{
    return phrase("%s %04X", error ? "Nak" : "Ack", md_status_from_errno(error));
}

/* `command` is NULL if the frame did not parse. */
static void label_frame(const struct md_framer *framer, const struct md_command *command,
                        char label[COMMAND_LABEL_SIZE])
{
    char text[COMMAND_LABEL_SIZE] = "";
    if (!framer->binary) {
        printable_copy(label, COMMAND_LABEL_SIZE, framer->body, framer->length);
        return;
    }
    if (command) {
        md_format_command(command, text, sizeof text);
    } else {
        const struct md_spec *spec = framer->length > 0 ? md_spec_by_opcode(framer->body[0]) : NULL;
        size_t used =
            (size_t)snprintf(text, sizeof text, "%s, bytes", spec ? spec->name : "unknown");
        for (size_t i = 0; i < framer->length && used + 4 <= sizeof text; i++)
            used += (size_t)snprintf(text + used, 4, " %02X", framer->body[i]);
    }
    printable_copy(label, COMMAND_LABEL_SIZE, text, strlen(text));
}

void mdisplay_spell(const struct display *display, char label[COMMAND_LABEL_SIZE])
{
    const struct mdisplay *md = mdisplay_of(display);
    label_frame(&md->command_framer, &md->command, label);
}

static int refuse_frame(const char *label, enum md_frame_event event, struct cause *cause)
{
    struct excerpt start = excerpt_string(label);
    if (event == MD_FRAME_TOO_LONG)
        return FAIL(cause, -E2BIG, "the frame is over the limit of 64 KiB: %s", start.text);
    if (event == MD_FRAME_BAD_ESCAPE)
        return FAIL(cause, -ECOMM, "%s: a DLE byte (10) in the frame is not doubled", start.text);
    return FAIL(cause, -ECOMM, "%s: " LINE_ERROR_ADVICE, start.text);
}

/* A command that wipes does so only to the place that it names, if it has arguments. */
static unsigned effects_of(const struct md_command *command)
{
    unsigned effects = command->spec->effects;
    return effects & WIPES && command->count > 0 ? (effects & ~WIPES) | NAMES_PLACE : effects;
}

static struct parsed parse_frame(struct mdisplay *md, enum md_frame_event event)
{
    const struct md_framer *framer = &md->framer;
    struct task *task = &md->display.tasks[ORIGIN_HOST];
    int result = 0;
    md->reply_mode = md->mode;
    md->command_framer = *framer;
    if (event == MD_FRAME_COMPLETE) {
        result = md_parse_frame(&md->parser, md->mode, framer->body, framer->length, &md->command,
                                &task->cause);
        if (result == 0)
            return (struct parsed){PARSED_COMMAND, .effects = effects_of(&md->command),
                                   .proves_host = true};
    }
    label_frame(framer, NULL, task->command);
    if (event != MD_FRAME_COMPLETE)
        result = refuse_frame(task->command, event, &task->cause);
    return (struct parsed){PARSED_BROKEN, .error = result};
}

static void note_unfinished_frame(struct mdisplay *md)
{
    char label[COMMAND_LABEL_SIZE];
    label_frame(&md->framer, NULL, label);
    display_say(&md->display, REMARK_UNFINISHED, "host: dropped the unfinished command '%s'%s",
                excerpt_string(label).text,
                md->framer.binary ? "" : "; a command ends with CR, not with LF alone");
}

size_t mdisplay_parse(struct display *display, const uint8_t *bytes, size_t length,
                      struct parsed *parsed)
{
    struct mdisplay *md = mdisplay_of(display);
    enum md_frame_event event;
    size_t used = md_framer_feed(&md->framer, bytes, length, &event);
    if (event == MD_FRAME_ABANDONED)
        note_unfinished_frame(md);
    else if (event != MD_FRAME_NONE)
        *parsed = parse_frame(md, event);
    return used;
}

void mdisplay_line_error(struct display *display, struct parsed *parsed)
{
    (void)parsed; /* the frame is refused when it ends */
    md_framer_line_error(&mdisplay_of(display)->framer);
}

void mdisplay_cut_off(struct display *display, const char *why, struct parsed *parsed)
{
    struct md_framer *framer = &mdisplay_of(display)->framer;
    (void)why;
    (void)parsed; /* half a frame gets no reply */
    if (!framer->ended && framer->length > 0)
        note_unfinished_frame(mdisplay_of(display));
    md_framer_init(framer, framer->binary, framer->body, framer->capacity);
}

/* The end of a frame can be a command itself, as `Layer 2` is of `DisableLayer 2`. So it counts as
 * a broken frame, which gets the reply that the host may be waiting for. */
size_t mdisplay_join(struct display *display, const uint8_t *bytes, size_t length)
{
    struct mdisplay *md = mdisplay_of(display);
    struct md_framer *framer = &md->framer;
    size_t discarded = 0;
    md->past.may_have_missed_layer = display->screen->layer_count > 1;
    md->past.may_have_missed_paint = true;
    framer->in_frame = framer->binary;
    md_framer_line_error(framer);
    /* The second half of a doubled DLE, with a 02 after it, would pass for the start of a frame. */
    while (framer->binary && discarded < length && bytes[discarded] == MD_DLE)
        discarded++;
    return discarded;
}
