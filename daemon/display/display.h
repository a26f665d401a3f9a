/* An emulated display: bytes in, pixels and replies out. It knows no link, panel or event loop. */
#pragma once

#include "daemon/config/options.h"
#include "daemon/display/card.h"
#include "daemon/display/task.h"
#include "protocol/dialect.h"
#include "protocol/line.h"
#include "render/archive.h"
#include "render/screen.h"

#define REFUSAL_AFTER_DEATH "mdisplayd died while it ran, so it is not run again"

struct display;
struct transcript;

/* Receives a display's settings, one named value at a time. */
struct setting_sink {
    void (*add)(struct setting_sink *sink, const char *name, const char *value);
};

struct command_help {
    char name[24], usage[120], summary[160];
};

/* Whether a valid command has come from the host. */
enum host_contact { HOST_UNHEARD, HOST_HEARD_BEFORE_RESTART, HOST_HEARD };

/* A finger is lost when it lifts beside the picture, or its source fails. That has no place. */
enum touch_phase { TOUCH_DOWN, TOUCH_MOVE, TOUCH_UP, TOUCH_LOST };

/* A Down that the host has been sent. It is owed the Up, even by the next daemon. */
struct open_touch {
    bool exists;
    bool is_over; /* the Up only waits for a host, so the display ticks at every step */
    int x, y;
};

/* The way for events that must not be lost on their way to the host. */
struct outlet {
    size_t (*backlog)(void *context); /* replies that wait; NO_HOST if nobody is connected */
    void (*send)(void *context, const uint8_t *bytes, size_t length);
    uint32_t (*baud)(void *context);
};

#define NO_HOST SIZE_MAX

struct display_ops {
    size_t size; /* of the family's state, which starts with struct display and arrives zeroed */
    int (*init)(struct display *display, struct cause *cause);
    void (*power_on)(struct display *display);

    /* Takes the host's bytes up to the end of one command, and returns how many. */
    size_t (*feed)(struct display *display, const uint8_t *bytes, size_t length);
    void (*line_error)(struct display *display);
    void (*end_of_input)(struct display *display); /* drops what is half received */

    /* The host may be in the middle of a command. Returns how many of these bytes to discard; with
     * fewer than all, the display is in step. */
    size_t (*join)(struct display *display, const uint8_t *bytes, size_t length);

    /* All that the host has told the display; only between its commands. Loading starts from the
     * power-on state, and after a failure the display is only good for destroying. */
    void (*archive)(struct display *display, struct archive *archive);
    /* After loading and catching up. It fails if the state no longer suits the display. */
    int (*restored)(struct display *display, struct cause *cause);

    /* Runs one line of a script. It must not disturb what `feed` has half received. */
    int (*run_line)(struct display *display, struct task *task, const char *line, size_t length);
    struct dialect (*dialect)(const struct display *display); /* that it takes from the host */
    void (*describe)(const struct display *display, struct setting_sink *sink);
    bool (*help)(const struct display *display, size_t index, struct command_help *help);
    const char *ansi;    /* the code page of scripts that are not Unicode; NULL for Korean */
    const char *example; /* a short script to start the workbench's editor with */
    void (*write_demo)(const struct display *display, FILE *script);

    /* The rest may be NULL. */
    void (*finish)(struct display *display);                     /* also after a failed init */
    int (*resume)(struct display *display, struct cause *cause); /* after -EINPROGRESS */
    void (*tick)(struct display *display);                       /* at `tick_at` */
    void (*present)(struct display *display); /* brings the screen up to date after a burst */
    void (*touch)(struct display *display, enum touch_phase phase, int x, int y);
    bool (*starts_command)(const struct display *display,
                           uint8_t byte); /* every mono model has it */
};

typedef void complaint_handler(void *context, const char *problem);

struct display {
    const struct display_ops *ops;
    const struct options *options;
    const char *example; /* the family's, unless `init` has a better one */
    struct screen *screen;
    struct card card;
    struct trace trace;
    struct line_settings line; /* what the display wants of its UART */
    struct task tasks[ORIGIN_COUNT];
    struct task *held_by; /* whose slow drawing everyone waits for */
    uint64_t now, tick_at;
    char *demo; /* its script, while it runs */
    size_t demo_length;
    const char *startup_path;      /* may be NULL */
    struct script *startup;        /* while it runs */
    struct transcript *transcript; /* while learning */
    enum host_contact contact;
    unsigned reset_count;       /* by commands and the workbench */
    bool awaits_host;           /* the screen stays covered until its first valid command */
    bool refuses_command;       /* the one that `feed` completes next */
    bool changed_without_input; /* so feeding the same bytes again would give another state */
    bool is_as_started;   /* only power-on and the start-up script have drawn; for M Displays */
    bool density_is_due;  /* to be chosen anew, once no drawing is under way */
    bool ignores_touches; /* for now */
    struct open_touch open_touch;
    int logged_density;
    /* NULL without a link. A reply is only for whoever sent the command. */
    void (*send)(void *context, const uint8_t *bytes, size_t length, bool is_reply);
    const struct outlet *outlet; /* likewise */
    void *send_context;          /* for both */
    complaint_handler *complain;
    void *complain_context;
};

extern const struct display_ops mdisplay_ops, msmf320240_ops, mm21ce_ops, hd44780_ops;

/* `complain`, unless it is NULL, hears of problems with the card or saved settings that do not stop
 * the display. */
int display_create(struct display **display, const struct options *options,
                   complaint_handler *complain, void *context, struct cause *cause);
void display_destroy(struct display *display);

/* The demo loops until a command comes. Ending it is a cold start. */
int display_start_demo(struct display *display, struct cause *cause);
void display_end_demo(struct display *display);

/* For script_open(). */
const char *display_script_ansi(const struct display *display);

bool display_takes_input(const struct display *display);

/* When display_step() next has something to do. Set `now` before stepping or feeding. */
uint64_t display_due(const struct display *display);
void display_step(struct display *display);

/* Call before looking at the screen. */
void display_present(struct display *display);

/* For the families. */
void display_reply(struct display *display, const void *bytes, size_t length);
void display_announce(struct display *display, const void *bytes, size_t length); /* unasked */
void display_complain(struct display *display, const char *format, ...) PRINTF_LIKE(2);
void setting_add(struct setting_sink *sink, const char *name, const char *format, ...)
    PRINTF_LIKE(3);
