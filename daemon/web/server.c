#include "daemon/system/log.h"
#include "daemon/web/internal.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#define CONNECTION_LIMIT 32U
#define IDLE_SECONDS 20U
#define HEADER_LIMIT (16 * KIB)
#define BODY_LIMIT MIB

static const struct route routes[] = {
    {"GET", "/screen.png", serve_screen_png, BODY_LIMIT, .audience = ALSO_FOR_VIEWERS},
    {"GET", "/api/screen", serve_screen_updates, BODY_LIMIT, .audience = ALSO_FOR_VIEWERS},
    {"GET", "/api/texts", serve_texts, BODY_LIMIT, .audience = ALSO_FOR_VIEWERS},
    {"GET", "/api/info", serve_info, .body_limit = BODY_LIMIT},
    {"GET", "/api/updates", serve_updates, .body_limit = BODY_LIMIT},
    {"GET", "/api/files", serve_files, .body_limit = BODY_LIMIT},
    {"GET", "/api/file", serve_file, .body_limit = BODY_LIMIT},
    {"PUT", "/api/file", serve_upload, UPLOAD_LIMIT, .take_body = upload_take_body},
    {"GET", "/api/findings", serve_findings, .body_limit = BODY_LIMIT},
    {"POST", "/api/decode", serve_decode, .body_limit = BODY_LIMIT},
    {"POST", "/api/command", serve_command, .body_limit = BODY_LIMIT},
    {"POST", "/api/script", serve_script, .body_limit = BODY_LIMIT},
    {"POST", "/api/reset", serve_reset, .body_limit = BODY_LIMIT},
    {"POST", "/api/stop", serve_stop, .body_limit = BODY_LIMIT},
    {"GET", "/api/touch", serve_touch_query, .body_limit = BODY_LIMIT},
    {"POST", "/api/touch", serve_touch, .body_limit = BODY_LIMIT},
    {"PUT", "/api/recording", serve_open_recording, .body_limit = RECORDING_LIMIT},
    {"GET", "/api/recording", serve_recording, .body_limit = BODY_LIMIT},
    {"DELETE", "/api/recording", serve_close_recording, .body_limit = BODY_LIMIT},
};

static bool is_the_page(const char *path)
{
    return strcmp(path, "/") == 0 || strcmp(path, "/index.html") == 0;
}

static const struct asset *find_asset(const struct web *web, const char *path)
{
    if (is_the_page(path))
        path = web->options->is_view_only ? "/viewer.html" : "/index.html";
    for (const struct asset *asset = web_assets; asset->path; asset++)
        if (strcmp(asset->path, path) == 0)
            return asset;
    return NULL;
}

/* With a NULL method, any will do. */
static const struct route *find_route(const char *method, const char *path)
{
    for (size_t i = 0; i < ARRAY_LENGTH(routes); i++)
        if (strcmp(routes[i].path, path) == 0 && (!method || strcmp(routes[i].method, method) == 0))
            return &routes[i];
    return NULL;
}

static size_t body_limit(const struct request *request)
{
    return request->route ? request->route->body_limit : BODY_LIMIT;
}

/* Runs once the headers are in, so a refused request's body is never read. */
static enum MHD_Result admit(struct request *request, const char *method, const char *path)
{
    const char *reason;
    unsigned refusal = guard_request(request, &reason);
    const char *accepted = request_header(request, MHD_HTTP_HEADER_ACCEPT);
    if (refusal == MHD_HTTP_UNAUTHORIZED && is_the_page(path) && accepted &&
        strstr(accepted, "text/html"))
        return respond_token_wanted(request, find_asset(request->web, "/token.html"));
    if (refusal)
        return respond_error(request, refusal, reason);
    if (strcmp(method, "HEAD") == 0)
        method = "GET";
    request->route = find_route(method, path);
    if (request->route && request->web->options->is_view_only &&
        request->route->audience != ALSO_FOR_VIEWERS)
        return respond_error(request, MHD_HTTP_FORBIDDEN,
                             "this display is view-only (--web-view-only): it shows its screen, "
                             "and nothing more");
    const char *length = request_header(request, MHD_HTTP_HEADER_CONTENT_LENGTH);
    if (length && strtoull(length, NULL, 10) > body_limit(request)) {
        cause_set(&request->cause, "the request is over the limit of %zu MiB",
                  body_limit(request) / MIB);
        return respond_error(request, MHD_HTTP_CONTENT_TOO_LARGE, request->cause.text);
    }
    if (request->route || (find_asset(request->web, path) && strcmp(method, "GET") == 0))
        return MHD_YES;
    if (find_route(NULL, path) || find_asset(request->web, path))
        return respond_error(request, MHD_HTTP_METHOD_NOT_ALLOWED, "wrong method for this page");
    return respond_error(request, MHD_HTTP_NOT_FOUND, "no such page");
}

static enum MHD_Result take_body(struct request *request, const char *bytes, size_t *size)
{
    size_t length = request->body_length + *size;
    if (length > body_limit(request))
        return MHD_NO;
    if (request->route && request->route->take_body) {
        request->route->take_body(request, bytes, *size);
    } else {
        char *body = realloc(request->body, length);
        if (!body)
            return MHD_NO;
        memcpy(body + request->body_length, bytes, *size);
        request->body = body;
    }
    request->body_length = length;
    *size = 0;
    return MHD_YES;
}

static enum MHD_Result on_request(void *web, struct MHD_Connection *connection, const char *path,
                                  const char *method, const char *version, const char *bytes,
                                  size_t *size, void **context)
{
    struct request *request = *context;
    (void)version;
    if (!request) {
        request = *context = malloc(sizeof *request);
        if (!request)
            return MHD_NO;
        *request = (struct request){.web = web, .connection = connection};
        return admit(request, method, path);
    }
    if (*size > 0)
        return take_body(request, bytes, size);
    return request->route ? request->route->handle(request)
                          : respond_asset(request, find_asset(web, path));
}

static void on_request_end(void *web, struct MHD_Connection *connection, void **context,
                           enum MHD_RequestTerminationCode code)
{
    struct request *request = *context;
    (void)web;
    (void)connection;
    (void)code;
    if (request) {
        upload_end(request);
        cJSON_Delete(request->outcome);
        free(request->body);
    }
    free(request);
}

static unsigned connection_count(const struct web *web)
{
    return mhd.get_daemon_info(web->server, MHD_DAEMON_INFO_CURRENT_CONNECTIONS)->num_connections;
}

static void run_server(struct web *web)
{
    MHD_UNSIGNED_LONG_LONG wait;
    bool was_full = connection_count(web) >= CONNECTION_LIMIT;
    timer_set(&web->timer, NEVER);
    mhd.run(web->server);
    /* A full server stops accepting, and starts again only on the run after a connection ends. */
    if (was_full && connection_count(web) < CONNECTION_LIMIT)
        timer_set(&web->timer, 0);
    if (web->timer.due == NEVER && mhd.get_timeout(web->server, &wait) == MHD_YES)
        timer_set(&web->timer, clock_now() + wait * MILLISECOND);
}

static int on_ready(sd_event_source *source, int fd, uint32_t events, void *web)
{
    (void)source;
    (void)fd;
    (void)events;
    run_server(web);
    return 0;
}

static void on_timer(struct timer *timer)
{
    run_server(CONTAINER_OF(timer, struct web, timer));
}

int web_create(struct web **made, struct pump *pump, const struct panel *panel,
               const struct notice *notice, const struct web_options *options, struct cause *cause)
{
    if (mhd_load(cause) < 0)
        return -ENOENT;
    struct web *web = *made = calloc(1, sizeof *web);
    if (!web)
        return FAIL_NO_MEMORY(cause);
    web->pump = pump;
    web->display = pump->display;
    web->panel = panel;
    web->notice = notice;
    web->options = options;
    web->address = options->address;
    web->journal.started_at = clock_now();
    timer_init(&web->timer, on_timer);
    updates_init(web);
    recording_init(web);
    pointer_init(web);

    int fd = address_listen(&web->address);
    if (fd < 0)
        return FAIL(cause, fd, "cannot listen at http://%s/: %s; choose another port",
                    address_name(&web->address).text, strerror(-fd));
    web->server = mhd.start_daemon(
        MHD_USE_EPOLL | MHD_ALLOW_SUSPEND_RESUME, 0, NULL, NULL, on_request, web,
        MHD_OPTION_LISTEN_SOCKET, fd, MHD_OPTION_CONNECTION_LIMIT, CONNECTION_LIMIT,
        MHD_OPTION_CONNECTION_TIMEOUT, IDLE_SECONDS, MHD_OPTION_CONNECTION_MEMORY_LIMIT,
        HEADER_LIMIT, MHD_OPTION_NOTIFY_COMPLETED, on_request_end, web, MHD_OPTION_END);
    if (!web->server)
        return FAIL(cause, -EIO, "cannot start the web server");
    int events = mhd.get_daemon_info(web->server, MHD_DAEMON_INFO_EPOLL_FD)->epoll_fd;
    if (sd_event_add_io(SD_EVENT_DEFAULT, NULL, events, EPOLLIN, on_ready, web) < 0)
        return FAIL_NO_MEMORY(cause);
    if (!options->is_view_only)
        pump->taps[TAP_WEB] = (struct tap){updates_tap_wire, updates_tap_outcome, web};
    log_info("the workbench is at http://%s/%s%s", address_name(&web->address).text,
             options->token ? "?token=TOKEN" : "", options->is_view_only ? " (view-only)" : "");
    return 0;
}

void web_destroy(struct web *web)
{
    if (!web)
        return;
    /* libmicrohttpd cannot stop while a request is suspended. */
    console_stop(web);
    findings_stop(&web->findings);
    recording_close(&web->recording);
    updates_finish(web);
    web->pump->taps[TAP_WEB] = (struct tap){0};
    if (web->server)
        mhd.stop_daemon(web->server);
    free(web);
}
