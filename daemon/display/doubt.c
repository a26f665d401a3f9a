#include "daemon/display/display.h"

#define TIME_TO_EXPLAIN_MARKS (60 * SECOND)

enum doubt display_doubt(const struct display *display, uint64_t now, uint64_t *changes_at)
{
    const struct guess *guess = &display->guess;
    bool times_silence = display->config.silence > 0 && display->heard_at != NEVER;
    uint64_t silent_at = times_silence ? display->heard_at + display->config.silence : NEVER;
    uint64_t explained_at = guess->shown_at + TIME_TO_EXPLAIN_MARKS;
    *changes_at = NEVER;
    if (display->host_is_off)
        return DOUBT_HOST_OFF;
    if (display->awaits_host) /* so the guess is covered */
        return DOUBT_NONE;
    if (guess->is_old)
        return DOUBT_OLD;
    if (now >= silent_at)
        return DOUBT_SILENCE;
    *changes_at = silent_at;
    if (guess->is_contradicted)
        return DOUBT_MISFIT;
    if (!guess->has_marks || now >= explained_at)
        return DOUBT_NONE;
    *changes_at = min_time(silent_at, explained_at);
    return DOUBT_MARKS;
}

enum doubt display_gravest_doubt(const struct display *display, uint64_t now, uint64_t *changes_at,
                                 const struct own_doubt **own)
{
    enum doubt doubt = display_doubt(display, now, changes_at);
    *own = display->family->doubt ? display->family->doubt(display) : NULL;
    if (*own && (*own)->weight < doubt)
        *own = NULL;
    return *own ? (*own)->weight : doubt;
}

void guess_archive(struct guess *guess, struct archive *archive)
{
    guess->is_from_script = archive_bool(archive, guess->is_from_script);
    guess->has_marks = archive_bool(archive, guess->has_marks);
    guess->is_contradicted = archive_bool(archive, guess->is_contradicted);
    guess->is_old = archive_bool(archive, guess->is_old);
    guess->shown_at = archive_time(archive, guess->shown_at);
}
