#include "daemon/learn/draft.h"

#include <errno.h>
#include <inttypes.h>
#include <string.h>

#define ITEMS_A_LINE 81 /* a cursor move, then the whole memory of a character display */

static const char introduction[] =
    "# This is a guess at what the host draws while mdisplayd is not listening yet.\n"
    "#\n"
    "# A line that begins with ? is drawn as unconfirmed. Take the ? off what is always there, "
    "such\n"
    "# as the background and the labels. Leave it on all that can change: lamps, messages, bars "
    "and\n"
    "# numbers, also if they held still while learning.\n"
    "\n"
    "# The empty screen. Delete this line if the host never draws anything else on it.\n"
    "?\n";

/* A mono model's characters share a line with each other, and with the move before them. */
static const struct item *end_of_line(const struct item *first, const struct item *end)
{
    const struct item *next = first + 1;
    bool takes_characters = first->entry.kind == ENTRY_MOVE || first->entry.kind == ENTRY_CHARACTER;
    while (takes_characters && next < end && next - first < ITEMS_A_LINE &&
           next->entry.kind == ENTRY_CHARACTER && !next[-1].entry.ends_line)
        next++;
    return next;
}

/* Joins them into `? FE C0 "Pump " 00`. */
static void write_line(const struct item *first, const struct item *end, FILE *stream)
{
    bool in_quotes = false;
    fputs(end[-1].entry.heading ? "? " : "", stream);
    for (const struct item *item = first; item < end; item++) {
        const char *part = item->entry.spelling;
        size_t used = strlen(part);
        bool is_quoted = item->entry.kind == ENTRY_CHARACTER && *part == '"';
        if (item->entry.kind == ENTRY_MOVE && item + 1 < end)
            used = (size_t)(strstr(part, "  #") - part);
        fputs(in_quotes && !is_quoted ? "\"" : "", stream);
        fputs(item > first && !(in_quotes && is_quoted) ? " " : "", stream);
        fputs(is_quoted && !in_quotes ? "\"" : "", stream);
        fwrite(part + is_quoted, 1, is_quoted ? used - 2 : used, stream);
        in_quotes = is_quoted;
    }
    fputs(in_quotes ? "\"\n" : "\n", stream);
}

/* Settings stand under the heading of the drawing that they lead up to. */
static const struct item *next_drawing(const struct item *item, const struct item *end)
{
    while (item < end && (!item->entry.heading || item->entry.is_in_call))
        item++;
    return item;
}

int draft_write(void *context, FILE *stream)
{
    const struct lesson *lesson = context;
    const struct item *end = lesson->items + lesson->count;
    const struct item *drawing = NULL;
    struct phrase heading = {""};
    fprintf(stream, DRAFT_TITLE "%s\n%s", config_label(&lesson->display->config).text,
            introduction);
    for (const struct item *item = lesson->items, *next; item < end; item = next) {
        next = end_of_line(item, end);
        if (item->entry.is_in_call)
            continue;
        if (!drawing || drawing < item)
            drawing = next_drawing(item, end);
        uint64_t seconds = drawing < end ? (drawing->time - lesson->items->time) / SECOND : 0;
        const char *subject =
            drawing < end ? drawing->entry.heading : "The settings that the host ended on";
        struct phrase wanted = seconds > 0 ? phrase("%s, after %" PRIu64 " s", subject, seconds)
                                           : phrase("%s", subject);
        if (strcmp(wanted.text, heading.text) != 0)
            fprintf(stream, "\n# %s\n", wanted.text);
        heading = wanted;
        write_line(item, next, stream);
    }
    int layer = lesson_regularly_cleared_layer(lesson);
    if (layer)
        fprintf(stream,
                "\n# The host is joined anywhere in its loop. Until it chooses a layer, it draws "
                "on one\n"
                "# that it clears in every round.\nLayer %d\n",
                layer);
    return ferror(stream) ? -errno : 0;
}
