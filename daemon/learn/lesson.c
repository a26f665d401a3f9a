#include "daemon/learn/lesson.h"

#include "daemon/learn/prune.h"

#include <stdlib.h>
#include <string.h>

#define ROOM_FOR_COMMENTS 48
#define SIZE_LIMIT (SCRIPT_SIZE_LIMIT - MIB)

static void free_item(struct item *item)
{
    free((char *)item->entry.spelling);
    free((char *)item->entry.heading);
}

static size_t size_in_script(const struct item *item)
{
    return strlen(item->entry.spelling) + ROOM_FOR_COMMENTS;
}

void lesson_shorten(struct lesson *lesson)
{
    size_t count = lesson->count;
    if (prune(lesson->items, count) < 0) {
        lesson->out_of_memory = true;
        return;
    }
    lesson->count = lesson->script_size = 0;
    for (struct item *item = lesson->items; item < lesson->items + count; item++) {
        if (item->is_kept) {
            lesson->script_size += size_in_script(item);
            lesson->items[lesson->count++] = *item;
        } else {
            free_item(item);
        }
    }
}

/* Shortening comes first, so that a host can loop for hours. It leaves half of the room free, or
 * else it would soon be due again. A call can only be judged once all its lines are there. */
static void make_room(struct lesson *lesson, const struct entry *next)
{
    bool is_too_long = lesson->script_size > SIZE_LIMIT;
    if (lesson->count < lesson->capacity && !is_too_long)
        return;
    if (!next->is_in_call)
        lesson_shorten(lesson);
    lesson->is_full = is_too_long && lesson->script_size > SIZE_LIMIT / 2;
    size_t capacity = 2 * lesson->count + 1024;
    struct item *items = reallocarray(lesson->items, capacity, sizeof *items);
    if (items) {
        lesson->items = items;
        lesson->capacity = capacity;
    }
    lesson->out_of_memory |= !items;
}

static void add(struct transcript *transcript, const struct entry *entry)
{
    struct lesson *lesson = CONTAINER_OF(transcript, struct lesson, transcript);
    lesson->out_of_memory |= !entry->spelling;
    if (!lesson->is_full && !lesson->out_of_memory)
        make_room(lesson, entry);
    if (lesson->is_full || lesson->out_of_memory)
        return;
    struct item item = {*entry, lesson->display->now, true, NULL};
    item.entry.spelling = strdup(entry->spelling);
    item.entry.heading = entry->heading ? strdup(entry->heading) : NULL;
    if (!item.entry.spelling || (entry->heading && !item.entry.heading)) {
        free_item(&item);
        lesson->out_of_memory = true;
        return;
    }
    lesson->items[lesson->count++] = item;
    lesson->script_size += size_in_script(&item);

    uint64_t *cleared_at = lesson->cleared_at[entry->sheet];
    lesson->entry_count++;
    if (entry->clears_layer) {
        memmove(cleared_at + 1, cleared_at, (ROUNDS_COMPARED - 1) * sizeof *cleared_at);
        *cleared_at = lesson->entry_count;
    } else if (entry->kind == ENTRY_END_OF_SHEET) {
        memset(cleared_at, 0, sizeof lesson->cleared_at[0]);
    }
}

static void restart(struct transcript *transcript)
{
    struct lesson *lesson = CONTAINER_OF(transcript, struct lesson, transcript);
    lesson_finish(lesson);
    *lesson = (struct lesson){.transcript = *transcript, .display = lesson->display};
}

void lesson_init(struct lesson *lesson, struct display *display)
{
    lesson->transcript = (struct transcript){add, restart};
    lesson->display = display;
    display->transcript = &lesson->transcript;
}

void lesson_finish(struct lesson *lesson)
{
    for (size_t i = 0; i < lesson->count; i++)
        free_item(&lesson->items[i]);
    free(lesson->items);
}

/* In the last rounds, up to the end, and never twice as far apart as at other times. */
static bool is_cleared_regularly(const struct lesson *lesson, int layer)
{
    const uint64_t *cleared_at = lesson->cleared_at[layer];
    uint64_t shortest = UINT64_MAX, longest = lesson->entry_count + 1 - cleared_at[0];
    for (size_t i = 1; i < ROUNDS_COMPARED; i++) {
        uint64_t distance = cleared_at[i - 1] - cleared_at[i];
        shortest = distance < shortest ? distance : shortest;
        longest = distance > longest ? distance : longest;
    }
    return cleared_at[ROUNDS_COMPARED - 1] > 0 && longest < 2 * shortest;
}

int lesson_regularly_cleared_layer(const struct lesson *lesson)
{
    int latest = 0;
    for (int layer = 1; layer < SHEET_COUNT; layer++)
        if (is_cleared_regularly(lesson, layer) &&
            lesson->cleared_at[layer][0] > lesson->cleared_at[latest][0])
            latest = layer;
    return latest;
}
