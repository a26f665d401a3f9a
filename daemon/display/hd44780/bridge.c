/* Shows the state that the bridge sends, or says why it does not. */
#include "daemon/display/hd44780/board.h"
#include "protocol/effect.h"

#include <errno.h>
#include <string.h>

#define PATIENCE SECOND /* the bridge sends five frames in that time */

static const char start_again[] =
    N_("The text may be wrong, so it is not shown. Switch the machine off and on. If this comes "
       "back, shorten the bridge's wires and check their ground; the machine may also be too fast "
       "for it.");

/* For the machine's operator. Each of these leaves the glass blank. */
static const struct own_doubt of_condition[BRIDGE_CONDITION_COUNT] = {
    [BRIDGE_MACHINE_OFF] = {DOUBT_HOST_OFF, N_("The machine is off"),
                            N_("If it is on, check the wire from its supply to the bridge's pin "
                               "A0.")},
    [BRIDGE_NO_START_UP] = {DOUBT_HOST_OFF,
                            N_("The bridge has not heard the machine start its LCD"),
                            N_("Switch the machine off and on. If this comes back, check the "
                               "bridge's wires, and the capacitor between its pins 5V and RST.")},
    [BRIDGE_SHORT_PULSE] = {DOUBT_HOST_OFF, N_("The bridge has missed a pulse that was too short"),
                            start_again},
    [BRIDGE_OVERRUN] = {DOUBT_HOST_OFF, N_("The machine wrote faster than the bridge can follow"),
                        start_again},
    [BRIDGE_OUT_OF_STEP] = {DOUBT_HOST_OFF, N_("The bridge is out of step with the machine"),
                            start_again},
};

static const struct own_doubt silence = {
    DOUBT_SILENCE, N_("The bridge does not report"),
    N_("The machine's values may have changed. Check the bridge's USB cable, and that it has its "
       "firmware.")};

static const struct own_doubt misread = {
    DOUBT_MISFIT, N_("The machine reads the LCD's memory, which the bridge cannot answer"),
    N_("The text may be wrong. Leave an LCD connected beside the bridge.")};

void bridge_init(struct display *display)
{
    display->needs_no_script = true;
    display->cure_for_silence = N_("The bridge reports even while the machine is off. Check that "
                                   "it is on this port, and that it has its firmware.");
}

const struct own_doubt *bridge_doubt(const struct display *display)
{
    const struct bridge *bridge = &hd44780_of(display)->bridge;
    if (bridge->contact == BRIDGE_SILENT)
        return &silence;
    if (of_condition[bridge->frame.condition].cause)
        return &of_condition[bridge->frame.condition];
    return bridge->frame.flags & BRIDGE_MISREAD_SINCE_CLEAR ? &misread : NULL;
}

void bridge_await_frame(struct display *display)
{
    bool is_expected = hd44780_of(display)->bridge.contact == BRIDGE_HEARD;
    display->deadlines[DEADLINE_HEARTBEAT] = is_expected ? display->now + PATIENCE : NEVER;
}

size_t bridge_parse(struct display *display, const uint8_t *bytes, size_t length,
                    struct parsed *parsed)
{
    struct bridge *bridge = &hd44780_of(display)->bridge;
    struct task *task = &display->tasks[ORIGIN_HOST];
    struct bridge_frame before = bridge->frame;
    enum bridge_outcome outcome = BRIDGE_NOTHING_YET;
    size_t used = 0;
    while (used < length && outcome == BRIDGE_NOTHING_YET)
        outcome = bridge_parser_feed(&bridge->parser, bytes[used++], &bridge->frame);
    /* Any first byte starts the wait, so that a Nano with other firmware is noticed too. */
    if (outcome == BRIDGE_WHOLE_FRAME || bridge->contact == BRIDGE_UNHEARD) {
        bridge->contact = BRIDGE_HEARD;
        bridge_await_frame(display);
    }
    if (outcome == BRIDGE_WHOLE_FRAME) {
        *parsed =
            (struct parsed){PARSED_COMMAND, .effects = STARTS_FRAME | DRAWS, .proves_host = true,
                            .is_repeat = memcmp(&before, &bridge->frame, sizeof before) == 0};
    } else if (outcome == BRIDGE_DAMAGED_FRAME) {
        snprintf(task->command, sizeof task->command, "(a damaged frame)");
        *parsed = (struct parsed){PARSED_BROKEN,
                                  .error = FAIL(&task->cause, -EBADMSG,
                                                "a frame of the bridge fails its check; the next "
                                                "one makes up for it")};
    }
    return used;
}

static void load_chip(struct hd_chip *chip, const struct bridge_frame *frame)
{
    hd_chip_execute(chip, frame->function_set);
    hd_chip_execute(chip, frame->entry_mode);
    hd_chip_execute(chip, frame->display_control);
    hd_chip_execute(chip, frame->address);
    chip->shift = frame->shift % HD_DDRAM_SIZE;
    for (int i = 0; i < HD_DDRAM_SIZE; i++)
        chip->ddram[i] = frame->ddram[i];
    for (int i = 0; i < HD_CGRAM_SIZE; i++)
        chip->cgram[i] = (frame->cgram[i] & BRIDGE_DOTS) |
                         (frame->cgram[i] & BRIDGE_UNCONFIRMED_ROW ? HD_UNCONFIRMED : 0);
}

int bridge_run(struct display *display, struct task *task)
{
    struct hd44780 *lcd = hd44780_of(display);
    const struct bridge_frame *frame = &lcd->bridge.frame;
    display->guess = (struct guess){0}; /* nothing is left of a start-up script */
    hd_terminal_start_chip(&lcd->terminal);
    if (frame->condition == BRIDGE_EXACT)
        load_chip(&lcd->terminal.chip, frame);
    board_light(lcd, frame->flags & BRIDGE_IS_LIT, 0);
    board_follow_state(lcd);
    /* A Clear ends the strip about that, and may have come before any frame did. */
    task->note = NULL;
    if (frame->flags & BRIDGE_HAS_MISREAD)
        task->note = "the machine has read the LCD's memory, which the bridge cannot answer";
    return 0;
}

void bridge_spell(const struct display *display, char label[COMMAND_LABEL_SIZE])
{
    const struct bridge_frame *frame = &hd44780_of(display)->bridge.frame;
    const char *trouble = of_condition[frame->condition].cause;
    snprintf(label, COMMAND_LABEL_SIZE, "(frame %d of the bridge%s%s)", frame->activity,
             trouble ? ": " : "", trouble ? trouble : "");
}

void bridge_archive(struct display *display, struct archive *archive)
{
    struct bridge *bridge = &hd44780_of(display)->bridge;
    struct bridge_parser *parser = &bridge->parser;
    parser->length = (size_t)archive_int(archive, (int)parser->length, 0, sizeof parser->bytes - 1);
    archive_bytes(archive, parser->bytes, parser->length);
    archive_bytes(archive, &bridge->frame, sizeof bridge->frame);
    archive_require(archive, bridge->frame.condition < BRIDGE_CONDITION_COUNT);
    bridge->contact = archive_int(archive, bridge->contact, BRIDGE_UNHEARD, BRIDGE_SILENT);
    if (archive_is_loading(archive))
        bridge_await_frame(display);
}
