/* What the workbench's files share. */
#pragma once

#include "daemon/web/mhd.h"
#include "daemon/web/web.h"

#include <cjson/cJSON.h>

#define WAITER_LIMIT 8
#define DAMAGE_HISTORY 32
#define JOURNAL_LENGTH 256
#define REFUSALS_KEPT 64

struct request {
    struct web *web;
    struct MHD_Connection *connection;
    const struct route *route;
    char *body;
    size_t body_length;
    bool has_waited; /* its handler runs again after request_resume() */
    cJSON *outcome;  /* of a console request */
};

/* The latest trace events, numbered from 0. */
struct journal {
    struct journal_entry {
        uint64_t number, time;
        enum origin origin;
        bool in_script;
        int error;
        char command[TRACE_COMMAND_SIZE];
        struct cause cause;
        const char *note;
    } entries[JOURNAL_LENGTH], refusals[REFUSALS_KEPT]; /* a flood must not push a refusal out */
    uint64_t count, refusal_count;
};

/* What browsers are told as it changes. */
struct updates {
    uint64_t version;
    bool watching; /* a browser has asked lately */
    struct screen_watcher watcher;
    uint64_t frame;
    box_t damage[DAMAGE_HISTORY]; /* that led to each frame */
    uint8_t backlight;
    struct request *waiters[WAITER_LIMIT]; /* oldest first */
    size_t waiter_count;
    struct timer timer;
};

struct web {
    struct pump *pump;
    struct device *device;
    const struct panel *panel;
    const struct notice *notice;
    struct web_address address;
    struct MHD_Daemon *server;
    sd_event_source *source;
    struct timer timer;
    uint64_t started_at;
    struct updates updates;
    struct journal journal;
    struct request *console_request; /* waits for the workbench's task */
};

typedef enum MHD_Result route_handler(struct request *request);

struct route {
    const char *method, *path;
    route_handler *handle;
};

struct asset {
    const char *path, *type;
    const unsigned char *bytes;
    size_t size;
};

/* Generated from page/; it ends with a NULL path. */
extern const struct asset web_assets[];

/* http.c */
const char *request_header(const struct request *request, const char *name);
uint64_t request_number(const struct request *request, const char *name); /* UINT64_MAX if absent */
enum MHD_Result request_suspend(struct request *request);
void request_resume(struct request *request);
enum MHD_Result respond_asset(struct request *request, const struct asset *asset);
enum MHD_Result respond_error(struct request *request, unsigned status, const char *text);
/* These take over their last argument, which may be NULL after a failed allocation. */
enum MHD_Result respond_bytes(struct request *request, const char *type, size_t size, void *bytes);
enum MHD_Result respond_json(struct request *request, cJSON *json);
void json_add_text(cJSON *object, const char *name, const char *untrusted);
cJSON *json_append_object(cJSON *array);

/* guard.c: returns 0, or the HTTP status to refuse with. */
unsigned guard_request(const struct request *request, const char **reason);
#define TOKEN_COOKIE "mdisplayd_token"

/* updates.c */
int updates_init(struct web *web, sd_event *loop);
void updates_finish(struct web *web);
route_handler serve_updates, serve_screen_png;

/* journal.c */
void journal_add(void *journal, const struct trace_event *event);
void journal_to_json(const struct web *web, uint64_t since, cJSON *object);

/* state.c */
void state_to_json(const struct web *web, cJSON *object);
route_handler serve_info, serve_files;

/* console.c */
void console_stop(struct web *web);
route_handler serve_command, serve_script, serve_stop, serve_touch;
