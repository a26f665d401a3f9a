#include "daemon/display/mono.h"

#include "base/encoding.h"
#include "base/words.h"

#include <errno.h>

#define TEXT_GATHERING (50 * MILLISECOND)

void mono_init(struct mono *mono, struct glass glass, uint32_t baud)
{
    const struct options *options = mono->display.options;
    mono->glass = options->has_mono_colors ? options->mono_colors : glass;
    mono->display.line = (struct line_settings){baud, PARITY_NONE, 1};
    for (size_t i = 0; i < DEADLINE_COUNT; i++)
        mono->deadlines[i] = NEVER;
}

void mono_set_deadline(struct mono *mono, enum deadline which, uint64_t when)
{
    mono->deadlines[which] = when;
    mono->display.tick_at = NEVER;
    for (size_t i = 0; i < DEADLINE_COUNT; i++)
        if (mono->deadlines[i] < mono->display.tick_at)
            mono->display.tick_at = mono->deadlines[i];
}

bool mono_take_deadline(struct mono *mono, enum deadline which)
{
    if (mono->deadlines[which] > mono->display.now)
        return false;
    mono_set_deadline(mono, which, NEVER);
    return true;
}

void mono_blink(struct mono *mono, bool wanted, uint64_t half_period)
{
    uint64_t now = mono->display.now;
    uint64_t due = mono->deadlines[DEADLINE_BLINK];
    if (!wanted || due == NEVER) {
        mono->second_phase = false;
        due = wanted ? now + half_period : NEVER;
    } else if (due <= now) {
        uint64_t halves = (now - due) / half_period + 1;
        mono->second_phase ^= halves % 2;
        due += halves * half_period;
    }
    mono_set_deadline(mono, DEADLINE_BLINK, due);
}

void mono_trace_note_on_text(struct mono *mono, const char *note)
{
    char command[sizeof mono->text + 2];
    snprintf(command, sizeof command, "\"%.*s\"", (int)mono->text_length, mono->text);
    mono->text_length = 0;
    mono_set_deadline(mono, DEADLINE_TEXT, NEVER);
    trace_record(&mono->display.trace,
                 &(struct trace_event){ORIGIN_HOST, false, command, 0, NULL, note});
}

void mono_trace_end_of_text(struct mono *mono)
{
    if (mono->text_length > 0)
        mono_trace_note_on_text(mono, NULL);
}

void mono_trace_text(struct mono *mono, uint32_t character, unsigned code)
{
    const size_t longest = sizeof "\\xFFFF";
    if (mono->text_length + longest > sizeof mono->text)
        mono_trace_end_of_text(mono);
    if (mono->deadlines[DEADLINE_TEXT] == NEVER && trace_is_on(&mono->display.trace))
        mono_set_deadline(mono, DEADLINE_TEXT, mono->display.now + TEXT_GATHERING);
    if (character == '"' || character == '\\')
        mono->text[mono->text_length++] = '\\';
    char *end = mono->text + mono->text_length;
    mono->text_length += is_control_code(character)
                             ? (size_t)snprintf(end, longest, "\\x%02X", code)
                             : utf8_encode(character, end);
}

void mono_trace_command(struct mono *mono, const char *command, int error,
                        const struct cause *cause)
{
    mono_trace_end_of_text(mono);
    trace_record(&mono->display.trace,
                 &(struct trace_event){ORIGIN_HOST, false, command, error, cause, NULL});
}

void mono_trace_drop(struct mono *mono, const char *command, int error, const char *constant_cause)
{
    struct cause cause;
    cause_set(&cause, "%s", constant_cause);
    cause.kind = constant_cause;
    mono_trace_command(mono, command, error, &cause);
}

bool mono_run_delay(struct task *task, const char *line, size_t length, int *result)
{
    struct words words = words_of(line, length);
    struct word word;
    int64_t duration;
    if (words_next(&words, &word, &task->cause) <= 0 || word.quoted || !word_is(&word, "Delay"))
        return false;
    if (words_next(&words, &word, &task->cause) <= 0 ||
        word_to_whole_number(&word, 0, UINT32_MAX, &duration) < 0 ||
        words_next(&words, &word, &task->cause) != 0) {
        *result = FAIL(&task->cause, -EINVAL, "Delay takes one number, of milliseconds");
    } else {
        task_sleep(task, (uint64_t)duration * MILLISECOND);
        *result = 0;
    }
    return true;
}
