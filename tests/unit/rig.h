/* A display without a link or an event loop, on a clock that the test moves. */
#pragma once

#include "daemon/config/options.h"
#include "daemon/display/families.h"
#include "tests/unit/check.h"
#include "tests/unit/skip_ahead.h"

struct rig {
    struct options options;
    struct outlet outlet;
    struct display *display;
    char card[32], startup[48];
    uint8_t replies[16384];
    size_t reply_length;
    char complaints[2048], news[512];
    unsigned commands, refused; /* of the host */
    int error;                  /* of the last command, whoever sent it */
    struct cause cause;
};

/* Every rig has a card folder of its own. `init` is its init.txt, or NULL. Mono models are white on
 * black. */
struct rig *rig_create(const char *model, const char *init);
struct rig *rig_create_strict(const char *init);
struct rig *rig_create_dense(int density); /* an mdp043n */
struct rig *rig_create_backpack(const char *model, const char *backpack);
void rig_destroy(struct rig *rig);
void rig_write_file(const struct rig *rig, const char *name, const void *bytes, size_t length);
void rig_write_png(const struct rig *rig, const char *name, struct screen *picture);
void rig_write_sample_files(const struct rig *rig); /* a.png, a.txt and a.ttf */

/* Feeds wire bytes and waits out any delay. */
void rig_feed(struct rig *rig, const uint8_t *bytes, size_t length);
void rig_advance(struct rig *rig, uint64_t microseconds);
void rig_apply(struct rig *rig, enum event_kind kind, int value); /* of the host, or the daemon */
void rig_touch(struct rig *rig, enum touch_phase phase, int x, int y);
int rig_type(struct rig *rig, const char *line); /* on the workbench; it returns the error */
void rig_restart(struct rig *rig);               /* into a new display, through a saved state */
void rig_start_up(struct rig *rig, const char *script); /* runs it as the start-up script */
void rig_expect_replies(struct rig *rig, const uint8_t *bytes, size_t length);

/* Sends one text command and returns its status. */
unsigned rig_status(struct rig *rig, const char *command);
const char *rig_cause(const struct rig *rig);

/* Sends text commands, separated by semicolons, that must all succeed. */
void rig_run(struct rig *rig, const char *commands);

/* What is visible, as RRGGBB. The pixel is a dense one; the ink is in the host's. */
uint32_t rig_pixel(struct rig *rig, int x, int y);
box_t rig_ink(struct rig *rig);
double rig_ink_area(struct rig *rig); /* of white drawn on black */
bool rig_same_picture(struct rig *a, struct rig *b);
#define rig_expect_same_picture(a, b) assert_true(rig_same_picture(a, b))
