/* Crystalfontz's marquee: a row and 20 hidden characters form a ring, which turns dot by dot. */
#pragma once

#include "base/cause.h"
#include "render/hd44780/chip_archive.h"

#define HD_HIDDEN_CHARACTERS 20
#define HD_MARQUEE_TICKS_A_SECOND 96

struct hd_marquee {
    uint16_t hidden[HD_HIDDEN_CHARACTERS]; /* to the right of the row; as in DDRAM */
    int period;                            /* in ticks; 0 while it is off */
    int row, step;
    int dots;            /* how far the row has moved beyond whole cells */
    bool is_unconfirmed; /* that it runs at all, and so the place of all that it moves */
};

struct hd_terminal;

void hd_marquee_reset(struct hd_marquee *marquee);
void hd_marquee_archive(struct hd_marquee *marquee, struct archive *archive);
void hd_marquee_mark_all_unconfirmed(struct hd_marquee *marquee);

int hd_marquee_hide(struct hd_terminal *terminal, int place, uint8_t character,
                    struct cause *cause);

/* The row FF stops it. */
int hd_marquee_start(struct hd_terminal *terminal, int row, int step, int period,
                     struct cause *cause);

/* One step. The characters really move, so a host's next ones land on what is there by then. */
void hd_marquee_advance(struct hd_terminal *terminal);
