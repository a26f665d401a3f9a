/* What the workbench's files share. */
#pragma once

#include "daemon/web/journal.h"
#include "daemon/web/json.h"
#include "daemon/web/mhd.h"
#include "daemon/web/mismatch.h"
#include "daemon/web/web.h"
#include "daemon/web/wire_load.h"
#include "daemon/web/wire_log.h"

#include <systemd/sd-id128.h>

#define WAITER_LIMIT 8
#define DAMAGE_HISTORY 32
#define RECORDING_LIMIT (16 * MIB)
#define UPLOAD_LIMIT (32 * MIB)
/* One fixed name, so that kills leave at most one stray file in a folder. */
#define UPLOAD_TEMPORARY ".mdisplayd-upload"

struct request {
    struct web *web;
    struct MHD_Connection *connection;
    const struct route *route;
    char *body;
    size_t body_length;
    bool has_waited; /* its handler runs again after request_resume() */
    cJSON *outcome;  /* to answer with, once it has waited */
    int error;       /* of an upload */
    struct cause cause;
};

/* What browsers are told as it changes. */
struct updates {
    char run[SD_ID128_STRING_MAX]; /* tells this daemon from the last, whose counts began anew */
    uint64_t version;
    bool watching; /* a browser has asked lately */
    struct screen_watcher watcher;
    uint64_t frame;
    box_t damage[DAMAGE_HISTORY]; /* that led to each frame */
    uint8_t backlight;
    struct request *waiters[WAITER_LIMIT]; /* oldest first */
    size_t waiter_count;
    struct timer timer;
    struct timer load_timer; /* the load falls without anything happening */
};

struct recording {
    struct player *player; /* NULL while none is open */
    uint64_t id;
    bool is_working;
    struct request *waiter;
    struct timer timer; /* for the next slice of work, or else for closing it */
};

struct upload {
    struct request *request; /* NULL while there is none */
    int folder, file;
    char name[NAME_MAX + 1]; /* as the folder spells it */
    size_t unflushed;
};

/* The check of a card's file that is under way. */
struct findings {
    struct request *request; /* NULL while there is none */
    pid_t child;
    int pipe;
    sd_event_source *source;
    char text[4 * KIB];
    size_t length;
};

struct web {
    struct pump *pump;
    struct display *display;
    const struct panel *panel;
    const struct notice *notice;
    const struct web_options *options;
    struct address address; /* with the real port */
    struct MHD_Daemon *server;
    struct timer timer;
    struct updates updates;
    struct journal journal;
    struct wire_log wire;
    struct wire_load load_from_host, load_to_host;
    uint64_t bytes_arrived; /* from the host, as far as the load has counted them */
    struct mismatch mismatch;
    uint64_t mismatch_judged_at;
    struct recording recording;
    struct timer pointer_timer;
    struct request *console_request; /* waits for the workbench's task */
    struct upload upload;
    struct findings findings;
};

typedef enum MHD_Result route_handler(struct request *request);

/* Who may use a route. With --web-view-only, everyone is a viewer. */
enum audience { NOT_FOR_VIEWERS, ALSO_FOR_VIEWERS };

struct route {
    const char *method, *path;
    route_handler *handle;
    size_t body_limit;
    /* NULL gathers the body in the request. */
    void (*take_body)(struct request *request, const char *bytes, size_t size);
    enum audience audience;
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
const char *request_argument(const struct request *request, const char *name);
uint64_t request_number(const struct request *request, const char *name); /* UINT64_MAX if absent */
enum MHD_Result request_suspend(struct request *request);
void request_resume(struct request *request);
enum MHD_Result respond_asset(struct request *request, const struct asset *asset);
enum MHD_Result respond_error(struct request *request, unsigned status, const char *text);
enum MHD_Result respond_outcome(struct request *request);
enum MHD_Result respond_token_wanted(struct request *request, const struct asset *page);
/* These take over their last argument, which may be NULL after a failed allocation. */
enum MHD_Result respond_bytes(struct request *request, const char *type, size_t size, void *bytes);
enum MHD_Result respond_json(struct request *request, cJSON *json);
/* Takes over the descriptor. A browser saves the file, and never runs it as a page. */
enum MHD_Result respond_download(struct request *request, int fd, uint64_t size);

/* picture.c. It takes over the JSON. Compose the screen first. */
enum MHD_Result respond_picture(struct request *request, cJSON *json, const struct screen *screen,
                                box_t box);
/* All that a frozen screen would show if it were flushed now. */
enum MHD_Result respond_hidden_picture(struct request *request, cJSON *json,
                                       const struct screen *screen);
route_handler serve_screen_png;

/* guard.c: returns 0, or the HTTP status to refuse with. */
unsigned guard_request(const struct request *request, const char **reason);
struct phrase token_cookie_name(const struct request *request);

/* updates.c */
void updates_init(struct web *web);
void updates_finish(struct web *web);
void updates_tap_wire(void *web, enum wire_event event, const uint8_t *bytes, size_t length);
void updates_tap_outcome(void *web, const struct outcome *outcome);
route_handler serve_updates, serve_screen_updates;

/* state.c */
void display_to_json(const struct display *display, cJSON *object); /* any, not only the live one */
void notice_to_json(const struct notice *notice, cJSON *object);
void state_to_json(const struct web *web, cJSON *object);
void viewers_state_to_json(const struct web *web, cJSON *object);
route_handler serve_info;

/* texts.c */
route_handler serve_texts;

/* console.c */
void console_stop(struct web *web);
void console_hear(struct web *web, const struct outcome *outcome);
route_handler serve_command, serve_script, serve_reset, serve_stop;

/* pointer.c */
void pointer_init(struct web *web);
route_handler serve_touch, serve_touch_query;

/* files.c */
/* The one that ?name= names. Returns 0, or an HTTP status with the request's cause. */
unsigned open_named_file(struct request *request, struct card_file *file);
route_handler serve_files, serve_file;

/* findings.c */
void findings_stop(struct findings *findings);
route_handler serve_findings;

/* decode.c */
route_handler serve_decode;

/* upload.c */
void upload_take_body(struct request *request, const char *bytes, size_t size);
void upload_end(struct request *request); /* for any request */
route_handler serve_upload;

/* recording.c */
void recording_init(struct web *web);
void recording_close(struct recording *recording);
double recording_progress(const struct web *web); /* of reading it, from 0 to 1 */
route_handler serve_open_recording, serve_recording, serve_close_recording;
