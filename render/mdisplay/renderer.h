/* Carries out the M Display's drawing commands on a screen. */
#pragma once

#include "base/cause.h"
#include "protocol/mdisplay/table.h"
#include "render/files.h"
#include "render/mdisplay/state.h"
#include "render/screen.h"
#include "render/text_list.h"

struct md_renderer;

int md_renderer_create(struct md_renderer **renderer, struct screen *screen,
                       struct file_source files, bool strict, struct cause *cause);
void md_renderer_destroy(struct md_renderer *renderer);

/* The power-on state, the screen included. */
void md_renderer_reset(struct md_renderer *renderer, int orientation);

/* The state and the screen, between commands. After loading, reopen the font; after a failure to
 * load, reset. */
void md_renderer_archive(struct md_renderer *renderer, struct archive *archive);

/* If the font that the state names has gone from the card, the built-in one stands in. */
int md_renderer_reopen_font(struct md_renderer *renderer, struct cause *cause);

/* Every command but those for touch, and Delay, RunScript and Reset, which need a clock or the
 * card's settings. -EINPROGRESS asks for md_renderer_resume() calls, and nothing else, until it is
 * done. */
int md_renderer_run(struct md_renderer *renderer, const struct md_command *command,
                    struct cause *cause);
int md_renderer_resume(struct md_renderer *renderer, struct cause *cause);

/* As md_renderer_run(), but what the command draws, shows or moves looks unconfirmed. */
int md_renderer_run_unconfirmed(struct md_renderer *renderer, const struct md_command *command,
                                struct cause *cause);
void md_renderer_mark_all_unconfirmed(struct md_renderer *renderer);

/* Once a command is done: a constant note if it was probably not meant, or else NULL. */
const char *md_renderer_note(const struct md_renderer *renderer);
box_t md_renderer_ink(const struct md_renderer *renderer); /* a box around what it drew */
/* After DrawLine, DrawTrend, or DrawPath of a single line: the bounds of that without the pen. */
struct bounds md_renderer_stroked_line(const struct md_renderer *renderer);
bool md_renderer_image_is_opaque(const struct md_renderer *renderer); /* if it was an Image */

/* Listing the texts of a frozen screen takes work at each DisableFlush, so it has to be announced.
 */
void md_renderer_expect_listing(struct md_renderer *renderer);
void md_renderer_list_texts(const struct md_renderer *renderer, struct text_list *list);

const struct md_state *md_renderer_state(const struct md_renderer *renderer);
uint8_t md_renderer_active_layer(const struct md_renderer *renderer);

/* For a command that starts with x, y, width and height as whole numbers. */
static inline box_t md_box(const struct md_command *command)
{
    const union md_value *args = command->args;
    return box_at(args[0].integer, args[1].integer, args[2].integer, args[3].integer);
}
