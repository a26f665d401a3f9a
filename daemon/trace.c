#include "daemon/trace.h"

#include "daemon/log.h"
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

const char *origin_name(enum origin origin)
{
    static const char *const names[ORIGIN_COUNT] = {
        [ORIGIN_HOST] = "host", [ORIGIN_SCRIPT] = "script", [ORIGIN_WORKBENCH] = "workbench",
        [ORIGIN_DEMO] = "demo", [ORIGIN_TOUCH] = "touch",   [ORIGIN_STARTUP] = "startup",
    };
    return names[origin];
}

void trace_record(struct trace *trace, const struct trace_event *event)
{
    const char *origin = origin_name(event->origin);
    if (trace->is_muted)
        return;
    if (event->origin == ORIGIN_HOST && !event->in_script) {
        trace->commands++;
        trace->refused += event->error != 0;
    }
    if (!event->error && (event->origin == ORIGIN_DEMO || !trace_is_on(trace)))
        return;
    if (trace->listener && (event->error || trace->is_watched))
        trace->listener(trace->listener_context, event);
    if (trace->by_option || trace->by_card)
        log_info("%s: %s%s -> %s%s%s", origin, event->in_script ? "  " : "", event->command,
                 trace_verdict(trace, event->error).text, event->error ? ": " : "",
                 event->error ? event->cause : "");
    else if (event->error && event->origin != ORIGIN_SCRIPT && event->origin != ORIGIN_STARTUP)
        log_limited("%s: %s: %s", origin, trace_verdict(trace, event->error).text, event->cause);
}
