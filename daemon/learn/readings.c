#include "daemon/learn/readings.h"

#include <errno.h>
#include <stdlib.h>

#define EARLIER_PAGES (-1) /* a layer of its own for text that has been wiped off */

/* The entries that draw text, by place and then in the order sent. */
struct texts {
    struct entry **all;
    size_t count;
};

static int compare_places(const struct place *a, const struct place *b)
{
    if (a->layer != b->layer)
        return a->layer - b->layer;
    if (a->y != b->y)
        return a->y < b->y ? -1 : 1;
    return (a->x > b->x) - (a->x < b->x);
}

static int compare_texts(const void *first, const void *second)
{
    const struct entry *a = *(struct entry *const *)first;
    const struct entry *b = *(struct entry *const *)second;
    int order = compare_places(&a->place, &b->place);
    return order ? order : (a > b) - (a < b);
}

static void sort_texts(struct texts texts)
{
    qsort(texts.all, texts.count, sizeof(struct entry *), compare_texts);
}

static bool is_same_place(const struct entry *a, const struct entry *b)
{
    return compare_places(&a->place, &b->place) == 0;
}

static bool is_blank_text(const struct entry *entry)
{
    return entry->text[strspn(entry->text, " ")] == '\0';
}

static const struct entry *last_wipe(const struct transcript *transcript)
{
    size_t i = transcript->count - 1;
    while (i > 0 && !transcript->entries[i].wipes)
        i--;
    return &transcript->entries[i];
}

static bool updates_in_place_after(struct texts texts, const struct entry *wipe)
{
    const struct entry *before = NULL;
    for (size_t i = 0; i < texts.count; i++) {
        const struct entry *text = texts.all[i];
        if (text < wipe || is_blank_text(text))
            continue;
        if (before && is_same_place(before, text))
            return true;
        before = text;
    }
    return false;
}

/* Some hosts wipe the screen for every update. But one that goes on to update in place has turned a
 * page, and its labels must not pass for readings because a greeting stood there before. */
static void set_earlier_pages_apart(struct texts texts, const struct entry *wipe)
{
    if (!updates_in_place_after(texts, wipe))
        return;
    for (size_t i = 0; i < texts.count; i++)
        if (texts.all[i] < wipe && texts.all[i]->place.layer == 0)
            texts.all[i]->place.layer = EARLIER_PAGES;
    sort_texts(texts);
}

/* A number that is set flush right starts further left when it gains a digit. */
static bool are_overlapping_numbers(const struct place *left, const struct place *right)
{
    return left->layer == right->layer && left->y == right->y && right->width > 0 &&
           right->x < left->x + left->width;
}

static void mark_changes(struct texts texts)
{
    for (size_t i = 1; i < texts.count; i++) {
        struct entry *before = texts.all[i - 1];
        struct entry *text = texts.all[i];
        if (is_blank_text(before) || strcmp(before->text, text->text) == 0)
            continue;
        if (is_same_place(before, text))
            text->is_reading = true;
        else if (are_overlapping_numbers(&before->place, &text->place))
            before->is_reading = text->is_reading = true;
    }
}

/* On a mono model each character has a place. Where 23.5 became 23.6, all four are the reading. */
static void spread_along_lines(struct transcript *transcript)
{
    struct entry *entries = transcript->entries;
    for (size_t first = 0, end; first < transcript->count; first = end) {
        bool is_reading = false;
        end = transcript_line_end(transcript, first);
        for (size_t i = first; i < end; i++)
            is_reading |= entries[i].is_reading;
        for (size_t i = first; i < end; i++)
            entries[i].is_reading = is_reading && entries[i].text;
    }
}

static void judge_place(struct texts place)
{
    bool is_reading = false;
    struct entry *chosen = NULL;
    for (size_t i = 0; i < place.count; i++)
        is_reading |= place.all[i]->is_reading;
    for (size_t i = 0; i < place.count; i++) {
        place.all[i]->is_reading = is_reading;
        if (!is_blank_text(place.all[i]) && (is_reading || !chosen))
            chosen = place.all[i];
    }
    if (chosen && chosen->place.layer != EARLIER_PAGES)
        chosen->stands_for_place = true;
}

int readings_find(struct transcript *transcript)
{
    struct texts texts = {calloc(transcript->count, sizeof(struct entry *)), 0};
    if (!texts.all)
        return -ENOMEM;
    for (size_t i = 0; i < transcript->count; i++)
        if (transcript->entries[i].text)
            texts.all[texts.count++] = &transcript->entries[i];
    sort_texts(texts);
    set_earlier_pages_apart(texts, last_wipe(transcript));
    mark_changes(texts);
    spread_along_lines(transcript);
    for (size_t first = 0, end = 0; first < texts.count; first = end) {
        while (end < texts.count && is_same_place(texts.all[first], texts.all[end]))
            end++;
        judge_place((struct texts){texts.all + first, end - first});
    }
    free(texts.all);
    return 0;
}
