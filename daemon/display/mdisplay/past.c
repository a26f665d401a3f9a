/* Notices where the host's commands build on a past that the display does not have. */
#include "daemon/display/mdisplay/mdisplay.h"

/* A host that has not chosen its paint or its layer again by then is taken to keep the script's. */
#define LONGEST_BURST SECOND

static void notice_restart(struct mdisplay *md, uint8_t id)
{
    struct display *display = &md->display;
    const struct layer *layer = screen_find_layer(display->screen, id);
    if (!layer || id == 0 || layer->is_provisional || display->config.senses_host_power ||
        md->past.has_advised_host_power)
        return;
    md->past.has_advised_host_power = true;
    display_say(
        display, REMARK_WARNING,
        "the host creates layer %u again. If it has restarted without sending Reset, its old "
        "picture is still on the screen; --host-power resets the display with the machine",
        id);
}

/* Returns whether the layer is missing. */
static bool notice_missing_layer(struct display *display, uint8_t id)
{
    bool is_missing = !screen_find_layer(display->screen, id);
    display->guess.is_contradicted |= is_missing && display->guess.is_from_script;
    return is_missing;
}

void mdisplay_compare_past(struct mdisplay *md, const struct md_command *command)
{
    const union md_value *args = command->args;
    switch (command->spec->opcode) {
    case MD_OP_CREATE_LAYER:
        notice_restart(md, (uint8_t)args[4].integer);
        break;
    case MD_OP_ENABLE_LAYER:
        notice_missing_layer(&md->display, (uint8_t)args[0].integer);
        break;
    case MD_OP_LAYER:
        md->past.has_lost_layer = notice_missing_layer(&md->display, (uint8_t)args[0].integer);
        md->past.may_have_missed_layer = false;
        break;
    case MD_OP_COLOR:
    case MD_OP_LINEAR_GRADIENT:
    case MD_OP_RADIAL_GRADIENT:
        md->past.may_have_missed_paint = false;
        break;
    default:
        break;
    }
}

/* What was meant for another layer is in the wrong place, and a lamp in the script's paint may have
 * the wrong colour. Scripts without marks keep their look. */
bool mdisplay_draws_on_a_guess(const struct mdisplay *md, const struct md_command *command)
{
    const struct guess *guess = &md->display.guess;
    const struct md_past *past = &md->past;
    uint8_t opcode = command->spec->opcode;
    if (!guess->has_marks || opcode == MD_OP_ENABLE_LAYER) /* which names its own layer */
        return false;
    bool takes_paint = opcode != MD_OP_CLEAR && opcode != MD_OP_IMAGE &&
                       opcode != MD_OP_SET_PIXEL && opcode != MD_OP_MOVE_LAYER &&
                       opcode != MD_OP_SCROLL;
    bool has_missed = past->may_have_missed_layer || (past->may_have_missed_paint && takes_paint);
    return past->has_lost_layer ||
           (has_missed && md->display.now < guess->shown_at + LONGEST_BURST);
}
