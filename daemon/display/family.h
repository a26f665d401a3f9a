/* A family of displays describes itself. Its folder has all that the daemon knows of it, and
 * families.c lists it. */
#pragma once

#include "daemon/display/card_survey.h"
#include "daemon/display/config.h"
#include "daemon/display/doubt.h"
#include "daemon/display/task.h"
#include "daemon/display/wording.h"
#include "render/text_list.h"

/* What a family has found in the host's bytes. It keeps the command itself, for `run`. */
struct parsed {
    enum { PARSED_NOTHING, PARSED_COMMAND, PARSED_CHARACTER, PARSED_BROKEN } kind;
    int error;             /* of a broken one, whose cause and label are in the host's task */
    unsigned effects;      /* enum effect */
    bool proves_host;      /* noise would not have made it */
    bool is_repeat;        /* only a heartbeat: it is not traced, and does not end a silence */
    unsigned code;         /* of a character */
    uint32_t character;    /* the same in Unicode, or 0 if that has none */
    const char *text_note; /* on the characters up to here, or NULL */
};

struct family_option {
    const char *name;
    const char *argument; /* its name in the help; NULL for a flag, which becomes a choice */
    const char *help;
    const char *follows; /* the shared option after which the help lists it */
    int (*parse)(struct display_config *config, const char *value, struct cause *cause);
};

struct command_help {
    char name[24], usage[120], summary[160];
    int first_cell; /* the number of the first column and row, if it takes those */
};

/* Receives a display's settings, one named value at a time. */
struct setting_sink {
    void (*add)(void *context, const char *name, const char *value);
    void *context;
};

void setting_add(struct setting_sink *sink, const char *name, const char *format, ...)
    PRINTF_LIKE(3);

/* A function marked (*) may be NULL. */
struct family {
    /* Names and options. */
    const struct model *models; /* up to one without a name */
    /* (*) For names that follow a pattern, which `models` then only shows in the help. Returns
     * -ENOENT for a name that is not the family's. */
    int (*find_model)(struct model *model, const char *name, struct cause *cause);
    const char *variant_noun;
    const char *(*variant_name)(int variant); /* (*) NULL beyond the last */
    const struct family_option *options;      /* up to one without a name; or NULL */
    /* (*) Sees every configuration, and refuses the family's options on another's model. */
    int (*complete_config)(struct display_config *config, struct cause *cause);
    void (*print_help)(FILE *stream); /* (*) below the options */

    /* Traits. */
    bool has_dots;          /* a mono display: it shows any byte, and answers no command */
    bool has_touch_panel;   /* the real module has one, so its hosts expect it */
    const char *ansi;       /* the code page of scripts that are not Unicode; NULL for Korean */
    const char *example;    /* a short script to start the workbench's editor with */
    const char *reset_line; /* a command that does what EVENT_RESET does, but in steps; or NULL */
    bool (*saves_settings)(const struct display_config *config); /* (*) */
    const struct card_rules *card_rules;                         /* NULL if it reads no card */
    void (*check_fonts)(struct card_survey *survey);             /* (*) of its own, for --check */
    const struct family_wording *wording;

    /* Its life. */
    size_t size; /* of its state, which starts with struct display and arrives zeroed */
    int (*init)(struct display *display, struct cause *cause);
    void (*finish)(struct display *display); /* also after a failed init */
    void (*power_on)(struct display *display);
    /* All that it has been told. Loading starts from the power-on state. */
    void (*archive)(struct display *display, struct archive *archive);
    int (*check_state)(const struct display *display, struct cause *cause); /* (*) once loaded */
    void (*restart)(struct display *display); /* the card and the saved settings apply anew */

    /* The host's bytes. `parse` takes them up to the end of one command, and returns how many. */
    size_t (*parse)(struct display *display, const uint8_t *bytes, size_t length,
                    struct parsed *parsed);
    void (*line_error)(struct display *display, struct parsed *parsed);
    void (*cut_off)(struct display *display, const char *why, struct parsed *parsed);
    /* The host may be in the middle of a command. Returns how many of these bytes to discard; with
     * fewer than all, the display is in step. */
    size_t (*join)(struct display *display, const uint8_t *bytes, size_t length);
    bool (*starts_command)(const struct display *display, uint8_t byte); /* (*) not a character */

    /* The command that was parsed last. `run` also adds it to the transcript, if there is one. */
    int (*run)(struct display *display, struct task *task);
    void (*spell)(const struct display *display, char label[COMMAND_LABEL_SIZE]);
    void (*reply)(struct display *display, int error); /* (*) */
    struct phrase (*spell_verdict)(int error);         /* (*) as the reply has it */

    /* Runs the task's line, unconfirmed if the task is. It must not disturb what `parse` has half
     * received. */
    int (*run_line)(struct display *display, struct task *task);
    void (*mark_all_unconfirmed)(struct display *display);
    int (*draw_on)(struct display *display, struct task *task); /* (*) after -EINPROGRESS */
    void (*expire)(struct display *display, enum deadline which);
    void (*touch)(struct display *display, enum touch_phase phase, int x, int y); /* (*) */
    /* (*) The ID of the touch area at that place, or -1; and whether the host has named any. */
    int (*area_at)(struct display *display, int x, int y, bool *has_areas);
    void (*present)(struct display *display); /* (*) brings the screen up to date after a burst */

    /* For people. */
    const struct own_doubt *(*doubt)(const struct display *display); /* (*) NULL for none */
    struct dialect (*dialect)(const struct display *display); /* that it takes from the host */
    void (*describe)(const struct display *display, struct setting_sink *sink);
    void (*list_texts)(const struct display *display, struct text_list *list); /* in any order */
    bool (*help)(const struct display *display, size_t index, struct command_help *help);
    void (*write_demo)(const struct display *display, FILE *script);
};
