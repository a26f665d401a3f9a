#include "daemon/display/transcript.h"

#include "protocol/script.h"

#include <stdlib.h>

#define ENTRIES_A_LINE 81 /* a cursor move, then the whole memory of a character display */
#define ROOM_FOR_COMMENTS 48
#define ROUNDS_COMPARED 5

static bool starts_line(const struct transcript *transcript, const struct entry *entry)
{
    if (entry->kind != ENTRY_CHARACTER || transcript->count == 0)
        return true;
    const struct entry *last = &transcript->entries[transcript->count - 1];
    return last->kind == ENTRY_COMMAND || last->ends_line ||
           transcript->line_length == ENTRIES_A_LINE;
}

static bool make_room(struct transcript *transcript)
{
    if (transcript->count < transcript->capacity)
        return true;
    size_t capacity = 2 * transcript->count + 256;
    struct entry *entries = reallocarray(transcript->entries, capacity, sizeof *entries);
    if (!entries)
        return false;
    transcript->entries = entries;
    transcript->capacity = capacity;
    return true;
}

/* They share one allocation, which starts with the spelling. Returns its size, or 0. */
static size_t copy_strings(struct entry *entry)
{
    const char *text = entry->text ? entry->text : "";
    const char *without_text = entry->text ? entry->without_text : "";
    if (!entry->spelling || !without_text)
        return 0;
    size_t size = strlen(entry->spelling) + strlen(text) + strlen(without_text) + 3;
    char *spelling_copy = malloc(size);
    if (!spelling_copy)
        return 0;
    char *text_copy = stpcpy(spelling_copy, entry->spelling) + 1;
    char *without_text_copy = stpcpy(text_copy, text) + 1;
    stpcpy(without_text_copy, without_text);
    entry->spelling = spelling_copy;
    entry->text = entry->text ? text_copy : NULL;
    entry->without_text = without_text_copy;
    return size;
}

void transcript_add(struct transcript *transcript, uint64_t time, const struct entry *entry)
{
    if (transcript->is_full || transcript->out_of_memory)
        return;
    struct entry copy = *entry;
    size_t size = make_room(transcript) ? copy_strings(&copy) : 0;
    if (size == 0) {
        transcript->out_of_memory = true;
        return;
    }
    copy.time = time;
    copy.starts_line = starts_line(transcript, entry);
    transcript->entries[transcript->count++] = copy;
    transcript->line_length = copy.starts_line ? 1 : transcript->line_length + 1;
    transcript->script_size += size + ROOM_FOR_COMMENTS;
    transcript->is_full = transcript->script_size > SCRIPT_SIZE_LIMIT - MIB;
}

void transcript_finish(struct transcript *transcript)
{
    for (size_t i = 0; i < transcript->count; i++)
        free((char *)transcript->entries[i].spelling);
    free(transcript->entries);
    *transcript = (struct transcript){0};
}

size_t transcript_line_end(const struct transcript *transcript, size_t first)
{
    size_t end = first + 1;
    while (end < transcript->count && !transcript->entries[end].starts_line)
        end++;
    return end;
}

/* In the last rounds, up to the end, and never twice as far apart as at other times. */
static bool is_cleared_regularly(const struct transcript *transcript, size_t last)
{
    const struct entry *entries = transcript->entries;
    size_t times = 1, shortest = SIZE_MAX, longest = transcript->count - last;
    for (size_t i = last, later = last; i-- > 0 && times < ROUNDS_COMPARED;) {
        if (entries[i].cleared_layer != entries[last].cleared_layer)
            continue;
        shortest = min_size(shortest, later - i);
        longest = later - i > longest ? later - i : longest;
        later = i;
        times++;
    }
    return times == ROUNDS_COMPARED && longest < 2 * shortest;
}

int transcript_regularly_cleared_layer(const struct transcript *transcript)
{
    bool is_tried[UINT8_MAX + 1] = {true};
    for (size_t i = transcript->count; i-- > 0;) {
        int layer = transcript->entries[i].cleared_layer;
        if (!is_tried[layer] && is_cleared_regularly(transcript, i))
            return layer;
        is_tried[layer] = true;
    }
    return 0;
}
