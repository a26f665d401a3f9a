/* What the mono displays share. They take a plain stream of bytes and acknowledge nothing. */
#pragma once

#include "daemon/display/display.h"
#include "daemon/system/clock.h"
#include "protocol/notation.h"
#include "render/mono/glass.h"

#define CUT_OFF_PATIENCE SECOND
#define CUT_OFF_BY_PAUSE "left unfinished for a second"
#define CUT_OFF_BY_END "the input ends inside it"

enum deadline {
    DEADLINE_CUT_OFF,
    DEADLINE_BLINK,
    DEADLINE_TEXT,
    DEADLINE_TOUCH,
    DEADLINE_OVERLAY,
    DEADLINE_BACKLIGHT,
    DEADLINE_SAVE,
    DEADLINE_COUNT
};

struct mono {
    struct display display;
    struct glass glass;
    uint64_t deadlines[DEADLINE_COUNT];
    bool second_phase; /* of a blink */
    char text[96];     /* the host's latest characters, which the trace shows as one entry */
    size_t text_length;
};

/* `glass` gives way to --mono-colors. */
void mono_init(struct mono *mono, struct glass glass, uint32_t baud);

void mono_set_deadline(struct mono *mono, enum deadline which, uint64_t when);

/* Clears the deadline if it has passed. */
bool mono_take_deadline(struct mono *mono, enum deadline which);

/* Keeps the blink going while it is wanted, and the daemon asleep while it is not. */
void mono_blink(struct mono *mono, bool wanted, uint64_t half_period);

/* `character` is 0 where Unicode has none for the code. */
void mono_trace_text(struct mono *mono, uint32_t character, unsigned code);
void mono_trace_end_of_text(struct mono *mono);
void mono_trace_note_on_text(struct mono *mono, const char *note); /* this ends it too */
void mono_trace_command(struct mono *mono, const char *command, int error,
                        const struct cause *cause);
void mono_trace_drop(struct mono *mono, const char *command, int error, const char *constant_cause);

/* Whether a script's line is `Delay MILLISECONDS`. If so, `result` is the line's. */
bool mono_run_delay(struct task *task, const char *line, size_t length, int *result);
