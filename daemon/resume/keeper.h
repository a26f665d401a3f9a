/* --resume: restores the state at the start, and keeps its file current from then on. */
#pragma once

#include "daemon/display/display.h"
#include "daemon/link/link.h"

struct keeper;

/* It fails only if another daemon has the folder. Any other trouble with it costs only resuming. */
int keeper_create(struct keeper **keeper, const char *folder, struct cause *cause);

/* Saves what it can. Call it while the display and the link are still there. */
void keeper_destroy(struct keeper *keeper);

enum restore_outcome {
    RESTORE_WARM,
    RESTORE_COLD,
    RESTORE_FAILED,            /* the display may be spoilt, so make another */
    RESTORE_BLAMES_COLD_START, /* the daemon kept dying before the host had said anything */
};

enum restore_outcome keeper_restore(struct keeper *keeper, struct display *display);

/* Gives the link, which may be NULL, what the last daemon left undone. */
void keeper_start(struct keeper *keeper, struct display *display, struct link *link);

/* For the pump, around each event. If a checkpoint must come first, the event gets a later time. */
void keeper_before_event(struct keeper *keeper, struct event *event);
void keeper_after_event(struct keeper *keeper, const struct event *event, size_t used,
                        uint64_t duration);

/* Flushes the link, and makes a checkpoint if one is due. Returns when the next one will be. */
uint64_t keeper_end_slice(struct keeper *keeper);

/* Call whenever the loop wakes, also for the watchdog. The state's age counts from then. */
void keeper_note_alive(struct keeper *keeper);
