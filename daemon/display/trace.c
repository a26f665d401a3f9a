#include "daemon/display/trace.h"

#include "daemon/system/log.h"
#include "protocol/mdisplay/status.h"

#include <stdio.h>

struct verdict trace_verdict(const struct trace *trace, int error)
{
    struct verdict verdict;
    if (trace->has_status_codes)
        snprintf(verdict.text, sizeof verdict.text, "%s %04X", error ? "Nak" : "Ack",
                 md_status_from_errno(error));
    else
        snprintf(verdict.text, sizeof verdict.text, "%s", error ? "dropped" : "done");
    return verdict;
}

struct verdict trace_event_verdict(const struct trace *trace, enum origin origin, int error)
{
    return origin == ORIGIN_TOUCH ? (struct verdict){"done"} : trace_verdict(trace, error);
}

const char *origin_name(enum origin origin)
{
    static const char *const names[ORIGIN_COUNT] = {
        [ORIGIN_HOST] = "host", [ORIGIN_SCRIPT] = "script", [ORIGIN_WORKBENCH] = "workbench",
        [ORIGIN_DEMO] = "demo", [ORIGIN_TOUCH] = "touch",   [ORIGIN_STARTUP] = "startup",
    };
    return names[origin];
}

/* The host will do the same for years, so without tracing each note is logged once. */
static void log_new_note(struct trace *trace, const struct trace_event *event)
{
    for (size_t i = 0; i < ARRAY_LENGTH(trace->logged_notes); i++) {
        if (trace->logged_notes[i] == event->note)
            return;
        if (!trace->logged_notes[i]) {
            trace->logged_notes[i] = event->note;
            log_warning("%s: %s: %s (said once)", origin_name(event->origin), event->command,
                        event->note);
            return;
        }
    }
}

void trace_record(struct trace *trace, const struct trace_event *event)
{
    const char *origin = origin_name(event->origin);
    const struct cause *cause = event->error ? event->cause : NULL;
    const char *remark = cause ? cause->text : event->note;
    if (trace->is_muted)
        return;
    if (event->origin == ORIGIN_HOST && !event->in_script) {
        trace->commands++;
        trace->refused += event->error != 0;
    }
    if (!remark && (event->origin == ORIGIN_DEMO || !trace_is_on(trace)))
        return;
    if (trace->listener && (event->error || trace->is_watched))
        trace->listener(trace->listener_context, event);
    if (trace->is_silent)
        return;
    if (trace->by_option || trace->by_card)
        log_info("%s: %s%s -> %s%s%s", origin, event->in_script ? "  " : "", event->command,
                 trace_event_verdict(trace, event->origin, event->error).text, remark ? ": " : "",
                 remark ? remark : "");
    else if (!cause && event->note)
        log_new_note(trace, event);
    else if (cause && !event->in_script && event->origin != ORIGIN_SCRIPT &&
             event->origin != ORIGIN_STARTUP)
        log_limited_as(cause->kind, "%s: %s: %s", origin, trace_verdict(trace, event->error).text,
                       remark);
}
