/* An emulated display: events in, pixels and replies out. It knows no event loop, link, panel, log,
 * options or clock. Others may read its fields, but only display_apply() changes its state. */
#pragma once

#include "daemon/display/card.h"
#include "daemon/display/doubt.h"
#include "daemon/display/family.h"
#include "daemon/display/finger.h"

/* Whether a valid command has come from the host. */
enum host_contact { HOST_UNHEARD, HOST_HEARD_BEFORE_RESTART, HOST_HEARD };

/* What runs until a host speaks. */
struct cold_start {
    char *demo; /* its script, while it runs */
    size_t demo_length;
    struct script *startup; /* while it runs */
    bool is_intact;         /* only power-on and the start-up script have drawn */
};

/* The host's latest characters, which the trace shows as one entry. */
struct host_text {
    char spelling[96];
    size_t length;
};

#define SAVED_TEXT_SIZE 2048

/* How the file of saved settings differs from the factory's. Noise on the line can save some. */
struct saved_changes {
    char factory[SAVED_TEXT_SIZE]; /* as the file would have them */
    unsigned fields;               /* a bit for each that differs */
    char text[200];                /* "baud 2400, rows 1 in FILE", or empty */
};

struct display {
    const struct family *family;
    struct display_config config;
    struct outlet *outlet;
    struct transcript *transcript; /* while learning */
    const char *example;           /* the family's, unless `init` has a better one */
    bool needs_no_script;          /* its sender repeats the whole screen, so nothing is learnt */
    const char *cure_for_silence;  /* in place of the link's, to be translated; or NULL */
    struct card card;
    struct saved_changes saved_settings;

    /* As the latest event had them. */
    uint64_t now;
    enum host_state host;

    struct screen *screen;
    struct line_settings line; /* what the display wants of its UART */
    enum host_contact contact;
    uint64_t heard_at; /* the host's latest valid command, or NEVER */
    bool awaits_host;  /* the screen stays covered until that comes, or a touch does */
    bool host_is_off;
    struct guess guess;
    bool card_asks_for_trace;
    struct finger finger;
    struct host_text text;
    struct cold_start cold_start;
    uint64_t deadlines[DEADLINE_COUNT];

    struct task tasks[TASK_COUNT];
    struct task *held_by;  /* whose slow drawing everyone waits for */
    enum origin last_turn; /* the tasks take turns */
    unsigned reset_count;  /* by commands and the workbench */
    bool frees_host;       /* from its delay or script, once the workbench's reset is done */
    bool density_is_due;   /* to be chosen anew, once no drawing is under way */
    int announced_density;
    bool has_complained_already; /* while a cold start is repeated */
};

/* It is switched on, and waits for EVENT_START. The outlet may be NULL. */
int display_create(struct display **display, const struct display_config *config,
                   struct outlet *outlet, uint64_t now, struct cause *cause);
void display_destroy(struct display *display);

/* Returns how many of the event's bytes it took. The host's bytes, its line errors and its leaving
 * must wait until the display takes input, and EVENT_POWER until no drawing is under way. */
size_t display_apply(struct display *display, const struct event *event);
bool display_takes_input(const struct display *display);

/* The events that a display asks for itself: its deadlines, and the steps of its tasks. */
uint64_t display_due(const struct display *display);
bool display_next_event(struct display *display, uint64_t now, enum host_state host,
                        struct event *event);

/* Applies the next of them without waiting for its time. One must be due at some time. */
void display_skip_ahead(struct display *display);

/* Saves or loads the state, between drawings. Loading starts from the power-on state, and after a
 * failure the display is only good for destroying. */
void display_archive(struct display *display, struct archive *archive);

/* Call before looking at the screen. */
void display_present(struct display *display);

/* Fills an empty list with the texts that the outputs show, in the order of reading. */
void display_list_texts(const struct display *display, struct text_list *list);

/* The line as the port is set. */
struct line_settings display_port_line(const struct display *display);

/* For script_open(). */
const char *display_script_ansi(const struct display *display);

/* The reply's status, or "done" and "dropped" where there is no reply. */
struct phrase display_verdict(const struct display *display, enum origin origin, int error);

/* For the families, as a command begins that returns the display to its power-on state. */
void display_note_reset(struct display *display, enum origin origin);

/* Traces the characters gathered so far. The note may be NULL. */
void host_end_text(struct display *display, const char *note);
