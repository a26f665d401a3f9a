#include "render/text_list.h"

#include <stdlib.h>
#include <string.h>

static bool make_room(struct text_list *list)
{
    if (list->count < list->capacity)
        return true;
    size_t capacity = list->capacity ? 2 * list->capacity : 16;
    struct seen_text *items = reallocarray(list->items, capacity, sizeof *items);
    if (!items)
        return false;
    list->items = items;
    list->capacity = capacity;
    return true;
}

void text_list_add(struct text_list *list, const char *text, box_t box, bool is_unconfirmed)
{
    text += strspn(text, " ");
    size_t length = strlen(text);
    while (length > 0 && text[length - 1] == ' ')
        length--;
    char *copy = make_room(list) ? strndup(text, length) : NULL;
    if (copy)
        list->items[list->count++] = (struct seen_text){copy, box, is_unconfirmed};
    else
        list->lacked_memory = true;
}

void text_list_clear(struct text_list *list)
{
    for (size_t i = 0; i < list->count; i++)
        free(list->items[i].text);
    free(list->items);
    *list = (struct text_list){0};
}

static int middle_of(box_t box)
{
    return (box.y1 + box.y2) / 2;
}

static int from_the_top(const void *a, const void *b)
{
    return middle_of(((const struct seen_text *)a)->box) -
           middle_of(((const struct seen_text *)b)->box);
}

static int from_the_left(const void *a, const void *b)
{
    int distance = ((const struct seen_text *)a)->box.x1 - ((const struct seen_text *)b)->box.x1;
    return distance != 0 ? distance : from_the_top(a, b);
}

/* A label, its larger value and a unit differ in their tops and middles, yet are one line. So a
 * line goes on while the next text has at least half of the lower of two heights in common with
 * every text of it. */
static size_t end_of_line(const struct text_list *list, size_t start)
{
    box_t shared = list->items[start].box;
    size_t end = start + 1;
    for (; end < list->count; end++) {
        box_t box = list->items[end].box;
        box_t both = box_intersect(shared, box);
        if (2 * box_height(both) < min_int(box_height(shared), box_height(box)))
            break;
        shared = both;
    }
    return end;
}

void text_list_sort(struct text_list *list)
{
    if (list->count > 1)
        qsort(list->items, list->count, sizeof *list->items, from_the_top);
    for (size_t start = 0, end; start < list->count; start = end) {
        end = end_of_line(list, start);
        qsort(list->items + start, end - start, sizeof *list->items, from_the_left);
    }
}

void text_list_archive(struct text_list *list, struct archive *archive)
{
    size_t count = (size_t)archive_int(archive, (int)list->count, 0, INT16_MAX);
    for (size_t i = 0; i < count && !archive->error; i++) {
        char loaded[SEEN_TEXT_LIMIT + 1];
        *loaded = '\0';
        struct seen_text item =
            archive_is_loading(archive) ? (struct seen_text){.text = loaded} : list->items[i];
        archive_string(archive, item.text, sizeof loaded);
        item.box = archive_box(archive, item.box);
        item.is_unconfirmed = archive_bool(archive, item.is_unconfirmed);
        if (archive_is_loading(archive))
            text_list_add(list, item.text, item.box, item.is_unconfirmed);
    }
}
