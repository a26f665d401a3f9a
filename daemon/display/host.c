/* From the host's bytes to its commands' outcomes. What is the same for every family happens here,
 * between its `parse` and its `run`. */
#include "daemon/display/internal.h"
#include "protocol/effect.h"

#include <errno.h>

#define TEXT_GATHERING (50 * MILLISECOND)

void host_end_text(struct display *display, const char *note)
{
    struct host_text *text = &display->text;
    char command[sizeof text->spelling + 2];
    if (text->length == 0 && !note)
        return;
    snprintf(command, sizeof command, "\"%.*s\"", (int)text->length, text->spelling);
    text->length = 0;
    display->deadlines[DEADLINE_TEXT] = NEVER;
    display_trace(display, &(struct outcome){
                               ORIGIN_HOST, .command = command, .note = note, .effects = DRAWS,
                               .bytes = display->tasks[ORIGIN_HOST].text_bytes, .is_text = true});
}

static void gather_character(struct display *display, const struct parsed *parsed)
{
    const size_t longest = sizeof "\\xFFFF";
    struct host_text *text = &display->text;
    struct task *task = &display->tasks[ORIGIN_HOST];
    if (text->length + longest > sizeof text->spelling)
        host_end_text(display, NULL);
    if (text->length == 0)
        task->text_bytes.start = task->bytes.start;
    task->text_bytes.end = task->bytes.end;
    if (display->deadlines[DEADLINE_TEXT] == NEVER && display_is_traced(display))
        display->deadlines[DEADLINE_TEXT] = display->now + TEXT_GATHERING;
    if (parsed->character == '"' || parsed->character == '\\')
        text->spelling[text->length++] = '\\';
    char *end = text->spelling + text->length;
    text->length += is_control_code(parsed->character)
                        ? (size_t)snprintf(end, longest, "\\x%02X", parsed->code)
                        : utf8_encode(parsed->character, end);
}

static int run(struct display *display, const struct parsed *parsed, bool is_fatal)
{
    struct task *task = &display->tasks[ORIGIN_HOST];
    if (is_fatal) {
        display->family->spell(display, task->command);
        return FAIL(&task->cause, -ECANCELED, "%s: " REFUSAL_AFTER_DEATH,
                    excerpt_string(task->command).text);
    }
    cold_start_uncover(display);
    display->guess.is_old = false;
    if (!parsed->is_repeat)
        display->heard_at = display->now;
    if (parsed->proves_host)
        display->contact = HOST_HEARD;
    int result = display->family->run(display, task);
    /* Spelling takes longer than many a command, so it is only done for a reader. */
    if (result < 0 || task->is_in_script || task->resume_at || task->note ||
        (parsed->kind == PARSED_COMMAND && display_is_traced(display)))
        display->family->spell(display, task->command);
    return result;
}

static void take(struct display *display, const struct parsed *parsed, bool is_fatal)
{
    struct task *task = &display->tasks[ORIGIN_HOST];
    if (parsed->kind != PARSED_NOTHING) {
        task->effects = parsed->effects;
        task->bytes = (struct span){task->bytes.end, task->bytes_taken};
        int result = parsed->kind == PARSED_BROKEN ? parsed->error : run(display, parsed, is_fatal);
        if (parsed->kind == PARSED_CHARACTER && result == 0) {
            gather_character(display, parsed);
        } else if (!parsed->is_repeat || result < 0) {
            host_end_text(display, NULL);
            task_continue(task, result);
        }
    }
    if (parsed->text_note)
        host_end_text(display, parsed->text_note);
}

size_t host_take_bytes(struct display *display, const struct event *event)
{
    const struct family *family = display->family;
    struct parsed parsed = {0};
    size_t used = event->length; /* a module without power takes no notice of them */
    if (!display->host_is_off)
        used = event->is_joining ? family->join(display, event->bytes, event->length)
                                 : family->parse(display, event->bytes, event->length, &parsed);
    display->tasks[ORIGIN_HOST].bytes_taken += used;
    if (display->outlet->took)
        display->outlet->took(display->outlet, event->bytes, used);
    take(display, &parsed, event->is_fatal);
    return used;
}

void host_take_line_error(struct display *display)
{
    struct parsed parsed = {0};
    display->family->line_error(display, &parsed);
    take(display, &parsed, false);
}

void host_cut_off(struct display *display, const char *why)
{
    struct parsed parsed = {0};
    display->family->cut_off(display, why, &parsed);
    take(display, &parsed, false);
}

/* Going off is a reset too: no old value is left to see, and the line is at its power-on rate when
 * the first byte comes. */
void host_follow_power(struct display *display, bool is_on)
{
    cold_start_abandon(display);
    task_cancel(&display->tasks[ORIGIN_HOST]);
    host_end_text(display, NULL);
    host_cut_off(display, "the host was switched off");
    if (is_on)
        display_note_reset(display, ORIGIN_HOST);
    display->family->power_on(display);
    display->cold_start.is_intact = false; /* or a new density would run the start-up script */
    display->awaits_host = false;
    display->host_is_off = !is_on;
    display->heard_at = display->now;
    display_trace(display,
                  &(struct outcome){ORIGIN_DAEMON,
                                    .command = is_on ? "(the host is on)" : "(the host is off)"});
}
