/* From the host's bytes to an M Display's commands, and back to its replies. */
#include "daemon/display/mdisplay/label.h"
#include "daemon/display/mdisplay/mdisplay.h"
#include "daemon/system/log.h"
#include "protocol/mdisplay/encode.h"
#include "protocol/mdisplay/status.h"

#include <errno.h>

void mdisplay_reply(struct task *task)
{
    uint8_t bytes[MD_REPLY_MAX];
    size_t length = md_encode_reply(md_status_from_errno(task->error),
                                    mdisplay_of(task->display)->reply_mode, bytes);
    display_reply(task->display, bytes, length);
}

static int refuse_frame(const struct md_framer *framer, enum md_frame_event event,
                        struct cause *cause)
{
    char label[TRACE_COMMAND_SIZE];
    mdisplay_label_frame(framer, NULL, label);
    struct excerpt start = excerpt_string(label);
    if (event == MD_FRAME_COMPLETE)
        return FAIL(cause, -ECANCELED, "%s: " REFUSAL_AFTER_DEATH, start.text);
    if (event == MD_FRAME_TOO_LONG)
        return FAIL(cause, -E2BIG, "the frame is over the limit of 64 KiB: %s", start.text);
    if (event == MD_FRAME_BAD_ESCAPE)
        return FAIL(cause, -ECOMM, "%s: a DLE byte (10) in the frame is not doubled", start.text);
    return FAIL(cause, -ECOMM, "%s: " LINE_ERROR_ADVICE, start.text);
}

static void take_frame(struct mdisplay *md, enum md_frame_event event)
{
    const struct md_framer *framer = &md->framer;
    struct task *task = &md->display.tasks[ORIGIN_HOST];
    struct md_command command;
    md->reply_mode = md->mode;
    int result = event == MD_FRAME_COMPLETE && !md->display.refuses_command
                     ? md_parse_frame(&md->parser, md->reply_mode, framer->body, framer->length,
                                      &command, &task->cause)
                     : refuse_frame(framer, event, &task->cause);
    bool parsed = result == 0;
    /* A Reset can change the protocol and turn tracing on, and with that forget the frame. */
    bool labelled = parsed && command.spec->opcode == MD_OP_RESET;
    if (labelled)
        mdisplay_label_frame(framer, &command, task->command);
    if (parsed) {
        md->display.awaits_host = false;
        md->display.contact = HOST_HEARD;
        if (md->display.transcript)
            mdisplay_transcribe(md, &command);
        result = mdisplay_run(md, task, &command);
    }
    if (!labelled && (result < 0 || task->script || task->resume_at || task->note ||
                      trace_is_on(&md->display.trace)))
        mdisplay_label_frame(framer, parsed ? &command : NULL, task->command);
    task_continue(task, result);
}

static void note_unfinished_frame(const struct mdisplay *md)
{
    const struct md_framer *framer = &md->framer;
    char label[TRACE_COMMAND_SIZE];
    if (md->display.options->is_silent)
        return;
    mdisplay_label_frame(framer, NULL, label);
    log_limited("host: dropped the unfinished command '%s'%s", excerpt_string(label).text,
                framer->binary ? "" : "; a command ends with CR, not with LF alone");
}

size_t mdisplay_feed(struct display *display, const uint8_t *bytes, size_t length)
{
    struct mdisplay *md = mdisplay_of(display);
    enum md_frame_event event;
    size_t used = md_framer_feed(&md->framer, bytes, length, &event);
    if (event == MD_FRAME_ABANDONED)
        note_unfinished_frame(md);
    else if (event != MD_FRAME_NONE)
        take_frame(md, event);
    return used;
}

void mdisplay_line_error(struct display *display)
{
    md_framer_line_error(&mdisplay_of(display)->framer);
}

void mdisplay_end_of_input(struct display *display)
{
    struct md_framer *framer = &mdisplay_of(display)->framer;
    if (!framer->ended && framer->length > 0)
        note_unfinished_frame(mdisplay_of(display));
    md_framer_init(framer, framer->binary, framer->body, framer->capacity);
}

/* The end of a frame can be a command itself, as `Layer 2` is of `DisableLayer 2`. So it counts as
 * a broken frame, which gets the reply that the host may be waiting for. */
size_t mdisplay_join(struct display *display, const uint8_t *bytes, size_t length)
{
    struct md_framer *framer = &mdisplay_of(display)->framer;
    size_t discarded = 0;
    framer->in_frame = framer->binary;
    md_framer_line_error(framer);
    /* The second half of a doubled DLE, with a 02 after it, would pass for the start of a frame. */
    while (framer->binary && discarded < length && bytes[discarded] == MD_DLE)
        discarded++;
    return discarded;
}
