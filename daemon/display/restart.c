/* A display's state over a restart. */
#include "daemon/display/internal.h"

#include <inttypes.h>

void display_archive(struct display *display, struct archive *archive)
{
    struct screen *screen = display->screen;
    display->awaits_host = archive_bool(archive, display->awaits_host);
    bool was_heard = archive_bool(archive, display->contact != HOST_UNHEARD);
    if (archive_is_loading(archive))
        display->contact = was_heard ? HOST_HEARD : HOST_UNHEARD;
    display->family->archive(display, archive);
    if (!archive_has_format(archive, 7)) {
        display->cold_start.is_intact = false;
        return;
    }
    display->cold_start.is_intact = archive_bool(archive, display->cold_start.is_intact);
    screen->wanted_density =
        archive_int(archive, screen->wanted_density, 0, screen->dots ? 1 : DENSITY_LIMIT);
    display->heard_at = archive_time(archive, display->heard_at);
    display->host_is_off = archive_bool(archive, display->host_is_off);
    guess_archive(&display->guess, archive);
    finger_archive(&display->finger, archive);
    task_archive(&display->tasks[ORIGIN_HOST], archive);
}

void display_restart(struct display *display, bool is_stale)
{
    for (enum origin origin = ORIGIN_HOST + 1; origin < TASK_COUNT; origin++)
        task_cancel(&display->tasks[origin]);
    cold_start_end_script(display); /* which makes every layer provisional */
    display->cold_start.is_intact = false;
    if (is_stale) {
        display->awaits_host = display->guess.is_old = true;
        display->heard_at = NEVER;
        display->contact = HOST_UNHEARD;
    } else if (display->contact == HOST_HEARD) {
        display->contact = HOST_HEARD_BEFORE_RESTART;
    }
    display->host_is_off &= display->config.senses_host_power;
    display->text.length = 0;
    display->finger = (struct finger){.is_ignored = display->finger.is_ignored,
                                      .has_uncovered = display->finger.has_uncovered};
    display->deadlines[DEADLINE_TEXT] = display->deadlines[DEADLINE_TOUCH] = NEVER;
    display->deadlines[DEADLINE_OVERLAY] = NEVER;
    display->family->restart(display);
    density_init(display);
    display->density_is_due = true;
    /* A long delay that was sent by mistake looks like a dead display. */
    const struct task *task = &display->tasks[ORIGIN_HOST];
    uint64_t left = task->resume_at > display->now ? task->resume_at - display->now : 0;
    if (task->active)
        display_say(display, REMARK_NEWS,
                    "the host's input waits for its '%s', which has %" PRIu64
                    " s of a delay left; Reset on the workbench ends it",
                    excerpt_string(task->command).text, (left + SECOND - 1) / SECOND);
}
