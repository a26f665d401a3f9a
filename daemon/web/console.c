/* Commands and scripts from the page. It has a task of its own, beside the host's. */
#include "daemon/web/internal.h"

static struct task *task_of(const struct web *web)
{
    return &web->display->tasks[ORIGIN_WORKBENCH];
}

static cJSON *make_outcome(bool ok, const char *reply, const char *cause, unsigned line)
{
    cJSON *json = cJSON_CreateObject();
    cJSON_AddBoolToObject(json, "ok", ok);
    cJSON_AddStringToObject(json, "reply", reply);
    json_add_text(json, "cause", cause);
    cJSON_AddNumberToObject(json, "line", line);
    return json;
}

static void answer(struct web *web, cJSON *outcome)
{
    web->console_request->outcome = outcome;
    request_resume(web->console_request);
    web->console_request = NULL;
}

static void on_done(struct task *task)
{
    bool ok = task->error == 0;
    answer(task->context, make_outcome(ok, trace_verdict(&task->display->trace, task->error).text,
                                       ok ? "" : task->cause.text, ok ? 0 : task->failed_line));
}

void console_stop(struct web *web)
{
    if (!web->console_request)
        return;
    task_cancel(task_of(web));
    answer(web, make_outcome(false, "stopped", "", 0));
}

/* Takes out NUL padding and the line's end. Returns the new length. */
static size_t trim_command(char *text, size_t length)
{
    size_t kept = 0;
    for (size_t i = 0; i < length; i++)
        if (text[i] != '\0')
            text[kept++] = text[i];
    while (kept > 0 && (text[kept - 1] == '\n' || text[kept - 1] == '\r'))
        kept--;
    return kept;
}

static enum MHD_Result await_task(struct request *request)
{
    struct web *web = request->web;
    task_of(web)->done = on_done;
    task_of(web)->context = web;
    web->console_request = request;
    pump_wake(web->pump);
    return request_suspend(request);
}

static enum MHD_Result serve_task(struct request *request, route_handler *start)
{
    struct web *web = request->web;
    if (request->has_waited) {
        cJSON *outcome = request->outcome;
        request->outcome = NULL;
        return respond_json(request, outcome);
    }
    if (task_of(web)->active)
        return respond_error(request, MHD_HTTP_CONFLICT, "an earlier command is still running");
    display_end_demo(web->display);
    web->display->awaits_host = false; /* whoever types here wants to see the result */
    return start(request);
}

/* The task reads the request's body, which lasts as long as the request is suspended. */
static enum MHD_Result start_command(struct request *request)
{
    struct script_line line = {.text = request->body,
                               .length = trim_command(request->body, request->body_length)};
    task_start_line(task_of(request->web), &line);
    return await_task(request);
}

static enum MHD_Result start_script(struct request *request)
{
    struct cause cause = {.text = "out of memory"};
    FILE *stream = fmemopen(request->body, request->body_length, "r");
    if (!stream ||
        task_start_script(task_of(request->web), stream, "(the editor's script)", &cause) < 0)
        return respond_error(request, MHD_HTTP_SERVICE_UNAVAILABLE, cause.text);
    return await_task(request);
}

/* An M Display's Reset may take long over its boot image. The others are simply switched on anew,
 * since not all of them have such a command. */
static enum MHD_Result start_reset(struct request *request)
{
    static const char reset[] = "Reset";
    struct display *display = request->web->display;
    if (display->ops == &mdisplay_ops) {
        task_start_line(task_of(request->web),
                        &(struct script_line){.text = reset, .length = sizeof reset - 1});
        return await_task(request);
    }
    display->now = clock_now();
    display->ops->power_on(display);
    display->reset_count++;
    display->changed_without_input = true;
    display_present(display);
    trace_record(&display->trace,
                 &(struct trace_event){.origin = ORIGIN_WORKBENCH, .command = "(reset)"});
    pump_wake(request->web->pump);
    return respond_json(request, make_outcome(true, trace_verdict(&display->trace, 0).text, "", 0));
}

static enum MHD_Result serve_text(struct request *request, route_handler *start)
{
    if (request->body_length == 0)
        return respond_error(request, MHD_HTTP_BAD_REQUEST, "there is nothing to run");
    return serve_task(request, start);
}

enum MHD_Result serve_command(struct request *request)
{
    return serve_text(request, start_command);
}

enum MHD_Result serve_script(struct request *request)
{
    return serve_text(request, start_script);
}

enum MHD_Result serve_reset(struct request *request)
{
    return serve_task(request, start_reset);
}

enum MHD_Result serve_stop(struct request *request)
{
    console_stop(request->web);
    pump_wake(request->web->pump);
    return respond_json(request, cJSON_CreateObject());
}
