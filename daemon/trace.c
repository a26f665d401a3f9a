#include "daemon/trace.h"

#include "daemon/system/log.h"

/* The host will do the same for years, so without tracing each note is logged once. */
static void log_new_note(struct trace *trace, const struct outcome *outcome)
{
    for (size_t i = 0; i < ARRAY_LENGTH(trace->logged_notes); i++) {
        if (trace->logged_notes[i] == outcome->note)
            return;
        if (!trace->logged_notes[i]) {
            trace->logged_notes[i] = outcome->note;
            log_warning("%s: %s: %s (said once)", origin_name(outcome->origin), outcome->command,
                        outcome->note);
            return;
        }
    }
}

void trace_outcome(struct trace *trace, const struct display *display,
                   const struct outcome *outcome)
{
    enum origin origin = outcome->origin;
    const struct cause *cause = outcome->error ? outcome->cause : NULL;
    const char *remark = cause ? cause->text : outcome->note;
    bool logs_all = trace->by_option || display->card_asks_for_trace;
    if (origin == ORIGIN_HOST && !outcome->in_script) {
        trace->commands++;
        trace->refused += outcome->error != 0;
    }
    if (!remark && (origin == ORIGIN_DEMO || !logs_all))
        return;
    struct phrase verdict = display_verdict(display, origin, outcome->error);
    /* These are reported with their file and line instead. */
    bool is_in_a_file = outcome->in_script || origin == ORIGIN_SCRIPT || origin == ORIGIN_STARTUP;
    if (logs_all)
        log_info("%s: %s%s -> %s%s%s", origin_name(origin), outcome->in_script ? "  " : "",
                 outcome->command, verdict.text, remark ? ": " : "", remark ? remark : "");
    else if (!cause)
        log_new_note(trace, outcome);
    else if (!is_in_a_file)
        log_limited_as(cause->kind, "%s: %s: %s", origin_name(origin), verdict.text, remark);
}

void trace_remark(struct trace *trace, enum remark remark, const void *kind, const char *text)
{
    if (is_complaint(remark) && !*trace->first_complaint.text)
        cause_set(&trace->first_complaint, "%s", text);
    if (remark == REMARK_NEWS)
        log_info("%s", text);
    else /* all complaints share one allowance */
        log_limited_as(is_complaint(remark) ? trace : kind, "%s", text);
}
