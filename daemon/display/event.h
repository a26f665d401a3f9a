/* The one way in: whatever changes a display is an event. The same events, on the same state and
 * the same card, give the same state and the same replies. --resume keeps these numbers. */
#pragma once

#include "protocol/script_line.h"

#include <stdbool.h>

enum origin {
    ORIGIN_HOST,
    ORIGIN_SCRIPT,
    ORIGIN_WORKBENCH,
    ORIGIN_DEMO,
    ORIGIN_STARTUP,
    TASK_COUNT, /* those above send commands, and have a task each */
    ORIGIN_TOUCH = TASK_COUNT,
    ORIGIN_DAEMON,
};

/* The comments say what `value` holds. */
enum event_kind {
    EVENT_BYTES,      /* from the host; the display takes them up to the end of one command */
    EVENT_LINE_ERROR, /* the UART lost or garbled a byte */
    EVENT_HOST_LEFT,  /* so what is half received is dropped */
    EVENT_START,      /* the origin is about to send commands, which ends the demo */
    EVENT_LINE,       /* its number in a script, or 0 for a command of its own */
    EVENT_DRAW_ON,    /* one more step of a slow drawing */
    EVENT_END,        /* of a delay or a script; 0, or why the script cannot be read on */
    EVENT_STOP,       /* the origin's command is given up, unanswered */
    EVENT_TOUCH,      /* enum touch_phase */
    EVENT_DEADLINE,   /* enum deadline */
    EVENT_RESET,      /* the display is switched off and on */
    EVENT_DENSITY,    /* at which the panel is sharp */
    EVENT_RECOGNISED, /* the diagnosis has found that the host's bytes suit this display */
    EVENT_RESTART,    /* another daemon goes on from here; whether the state is too old to show */
    EVENT_POWER,      /* whether the machine's supply, which the module shared, is now on */
};

enum touch_phase {
    TOUCH_DOWN,
    TOUCH_MOVE,
    TOUCH_UP,
    TOUCH_LOST,      /* it lifted beside the picture, or its source failed; it has no place */
    TOUCH_LEFT_DOWN, /* an earlier daemon sent the host this Down, and no Up */
};

/* Of those that fall together, the first here comes first. */
enum deadline {
    DEADLINE_TEXT,    /* the characters gathered so far go to the trace */
    DEADLINE_CUT_OFF, /* a half-received command is given up */
    DEADLINE_TOUCH,
    DEADLINE_OVERLAY, /* a message or a splash screen goes away */
    DEADLINE_SAVE,
    DEADLINE_BACKLIGHT,
    DEADLINE_BLINK,
    DEADLINE_MARQUEE,   /* its next step */
    DEADLINE_HEARTBEAT, /* a sender that repeats itself has stopped */
    DEADLINE_COUNT
};

/* How the way to the host stands. Touches heed it. */
enum host_state {
    HOST_ABSENT,
    HOST_FREE,
    HOST_BUSY,    /* replies wait for the line */
    HOST_STALLED, /* so many that the host cannot be reading */
};

struct event {
    enum event_kind kind;
    enum origin origin;
    uint64_t time;
    enum host_state host;
    int value;
    int x, y;             /* of a touch */
    const uint8_t *bytes; /* of EVENT_BYTES */
    size_t length;
    struct script_line line; /* its text must last until the command ends */
    bool is_joining; /* the host's bytes may begin in the middle of a command that was missed */
    bool is_fatal;   /* the last daemon died of the host's command, so it is refused */
};

const char *origin_name(enum origin origin);
