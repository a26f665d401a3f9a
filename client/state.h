/* All that the library knows of one display. An MD_Display is room for it. */
#pragma once

#include "client/inbox.h"

/* For MD_SetOnRedraw(). */
struct md_watch {
    void (*on_redraw)(void);
    uint32_t (*clock)(void);
    void (*reconnect)(void);
    uint16_t mark;
    uint16_t checked_at; /* the clock's low bits */
    bool lacks_mark;     /* a real module does */
};

struct md_display {
    struct md_line line;
    struct md_watch watch;
    MD_Batch *batch; /* that is open */
    void (*on_error)(MD_Status status);
    bool is_reporting;
};

struct md_display *md_selected(void);
