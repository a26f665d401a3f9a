#include "daemon/learn/prune.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#define SETTING_COUNT 32

enum fate {
    NEEDLESS,
    MAY_SET, /* nothing of it shows, but a setting that it makes may be needed */
    SHOWS,
};

/* What the entries after the one at hand have done to a sheet. */
struct sheet {
    pixman_region32_t covered; /* or shifted out of sight */
    pixman_region32_t shifted;
    const struct item *next_shift; /* that shows; its successor is the one after that */
    int scrolled_rows;
    bool is_gone;
};

static int by_identity_then_time(const void *first, const void *second)
{
    const struct item *a = *(struct item *const *)first;
    const struct item *b = *(struct item *const *)second;
    if (a->entry.identity != b->entry.identity)
        return a->entry.identity < b->entry.identity ? -1 : 1;
    return (a > b) - (a < b);
}

/* Finds each item's successor: the next one of its identity, or NULL. `order` is for sorting. */
static void find_successors(struct item *items, size_t count, struct item **order)
{
    for (size_t i = 0; i < count; i++)
        order[i] = &items[i];
    qsort(order, count, sizeof(struct item *), by_identity_then_time);
    for (size_t i = 0; i < count; i++) {
        uint64_t identity = order[i]->entry.identity;
        bool has_successor = identity && i + 1 < count && order[i + 1]->entry.identity == identity;
        order[i]->successor = has_successor ? order[i + 1] : NULL;
    }
}

static bool is_replaced(const struct item *item, const struct sheet *sheet)
{
    if (!item->successor)
        return false;
    for (const struct item *shift = sheet->next_shift; shift && shift < item->successor;
         shift = shift->successor)
        if (!box_is_empty(box_intersect(shift->entry.paints[0], item->entry.paints[0])))
            return false;
    return true;
}

static bool is_covered(struct sheet *sheet, const box_t paints[PATCH_LIMIT])
{
    for (const box_t *box = paints; box < paints + PATCH_LIMIT; box++)
        if (!box_is_empty(*box) &&
            pixman_region32_contains_rectangle(&sheet->covered, box) != PIXMAN_REGION_IN)
            return false;
    return true;
}

/* Without memory pixman leaves the region empty, which only keeps more lines. */
static void set_covered(struct sheet *sheet, const box_t boxes[PATCH_LIMIT], bool is_covered)
{
    for (const box_t *box = boxes; box < boxes + PATCH_LIMIT; box++) {
        pixman_region32_t patch;
        if (box_is_empty(*box))
            continue;
        pixman_region32_init_with_extents(&patch, box);
        (is_covered ? pixman_region32_union : pixman_region32_subtract)(&sheet->covered,
                                                                        &sheet->covered, &patch);
    }
}

/* Before the shift, all of its box is as good as covered but for what it moves into sight. */
static void undo_shift(struct sheet *sheet, struct item *item)
{
    const struct entry *entry = &item->entry;
    box_t box = entry->paints[0];
    box_t filled = box_intersect(box, box_move(box, entry->shift.dx, entry->shift.dy));
    pixman_region32_t shown;
    pixman_region32_init(&shown);
    bool has_memory =
        box_is_empty(filled) || pixman_region32_inverse(&shown, &sheet->covered, &filled);
    pixman_region32_translate(&shown, -entry->shift.dx, -entry->shift.dy);
    set_covered(sheet, entry->paints, true);
    if (!has_memory || !pixman_region32_subtract(&sheet->covered, &sheet->covered, &shown))
        pixman_region32_clear(&sheet->covered);
    pixman_region32_fini(&shown);
    pixman_region32_union_rect(&sheet->shifted, &sheet->shifted, box.x1, box.y1,
                               (unsigned)box_width(box), (unsigned)box_height(box));
    item->successor = sheet->next_shift;
    sheet->next_shift = item;
}

/* A trend's step ends at the edge of what scrolls, and the pen reaches a little over that. Such a
 * smear must not keep the steps of hours in the script. */
static bool has_scrolled_out(struct sheet *sheet, const struct entry *entry)
{
    if (box_is_empty(entry->spine) ||
        pixman_region32_contains_rectangle(&sheet->shifted, &entry->spine) != PIXMAN_REGION_IN)
        return false;
    pixman_region32_t shown;
    pixman_region32_init_with_extents(&shown, &entry->paints[0]);
    bool is_out = pixman_region32_intersect(&shown, &shown, &sheet->shifted) &&
                  pixman_region32_subtract(&shown, &shown, &sheet->covered) &&
                  !pixman_region32_not_empty(&shown);
    pixman_region32_fini(&shown);
    return is_out;
}

static enum fate fate_on_sheet(struct item *item, struct sheet *sheet)
{
    const struct entry *entry = &item->entry;
    bool is_gone = sheet->is_gone || entry->kind == ENTRY_END_OF_SHEET;
    sheet->is_gone = is_gone && entry->kind != ENTRY_NEW_SHEET;
    if (is_gone || is_replaced(item, sheet) || entry->kind == ENTRY_CALL)
        return NEEDLESS;
    if (box_is_empty(entry->paints[0]))
        return entry->sets ? MAY_SET : SHOWS;
    if (is_covered(sheet, entry->paints) || has_scrolled_out(sheet, entry))
        return MAY_SET;
    if (entry->shift.dx || entry->shift.dy)
        undo_shift(sheet, item);
    /* A scroll brings earlier text out from under later text, until it has all left at the top. */
    if (entry->scrolls_rows > 0)
        set_covered(sheet, entry->paints, ++sheet->scrolled_rows >= entry->scrolls_rows);
    set_covered(sheet, entry->covers, true);
    return SHOWS;
}

static void find_what_shows(struct item *items, size_t count, enum fate *fates)
{
    struct sheet sheets[SHEET_COUNT] = {0};
    for (size_t i = 0; i < SHEET_COUNT; i++) {
        pixman_region32_init(&sheets[i].covered);
        pixman_region32_init(&sheets[i].shifted);
    }
    for (size_t i = count; i-- > 0;)
        fates[i] = fate_on_sheet(&items[i], &sheets[items[i].entry.sheet]);
    for (size_t i = 0; i < SHEET_COUNT; i++) {
        pixman_region32_fini(&sheets[i].covered);
        pixman_region32_fini(&sheets[i].shifted);
    }
}

/* Each character's place depends on the one before, however long ago that was painted over. But a
 * hidden stretch that ends where it began does nothing. */
static void cut_rounds(const struct item *items, size_t count, enum fate *fates)
{
    for (size_t first = 0; first < count; first++) {
        uint64_t start = items[first].entry.starts_from;
        size_t end = first;
        /* Only an entry that uses what it starts from is sure to find it so in the script. */
        if (!start || fates[first] != MAY_SET || items[first].entry.sets & ~items[first].entry.uses)
            continue;
        for (size_t i = first + 1; i < count; i++) {
            /* A text keeps the move before it, so that its line can be read by itself. */
            if (items[i].entry.starts_from == start &&
                !(fates[i] == SHOWS && items[i - 1].entry.kind == ENTRY_MOVE))
                end = i;
            if (items[i].entry.starts_from && fates[i] == SHOWS)
                break;
        }
        for (size_t i = first; i < end; i++)
            if (items[i].entry.starts_from)
                fates[i] = NEEDLESS;
    }
}

static void keep_needed_settings(struct item *items, size_t count, const enum fate *fates)
{
    unsigned needed = ~0U; /* the host goes on with all that it ends on */
    for (size_t i = count; i-- > 0;) {
        const struct entry *entry = &items[i].entry;
        items[i].is_kept = fates[i] == SHOWS || (fates[i] == MAY_SET && entry->sets & needed);
        if (items[i].is_kept)
            needed = (needed & ~entry->sets) | entry->uses;
    }
}

static bool only_sets(const struct entry *entry)
{
    return entry->sets && !entry->uses && !entry->heading;
}

/* One line stands for a script on the card, unless a part of that must be left out. */
static void fold_calls(struct item *items, size_t count, const enum fate *fates)
{
    for (size_t call = 0, end; call < count; call = end) {
        bool is_whole = items[call].entry.kind == ENTRY_CALL;
        bool has_effect = false;
        for (end = call + 1; end < count && items[end].entry.is_in_call; end++) {
            is_whole &=
                items[end].is_kept || (fates[end] == MAY_SET && only_sets(&items[end].entry));
            has_effect |= fates[end] == SHOWS;
        }
        bool is_folded = is_whole && has_effect;
        for (size_t i = call; i < end; i++) {
            items[i].is_kept |= is_folded;
            items[i].entry.is_in_call = is_folded && i > call;
        }
    }
}

static void drop_repeated_settings(struct item *items, size_t count)
{
    const char *set_by[SETTING_COUNT] = {0};
    for (struct item *item = items; item < items + count; item++) {
        const struct entry *entry = &item->entry;
        bool is_repeated = only_sets(entry) && !entry->is_in_call;
        for (unsigned bit = 0; item->is_kept && bit < SETTING_COUNT; bit++) {
            if (!(entry->sets >> bit & 1))
                continue;
            is_repeated = is_repeated && set_by[bit] && strcmp(set_by[bit], entry->spelling) == 0;
            set_by[bit] = entry->spelling;
        }
        item->is_kept &= !is_repeated;
    }
}

int prune(struct item *items, size_t count)
{
    enum fate *fates = calloc(count + 1, sizeof *fates);
    struct item **order = calloc(count + 1, sizeof(struct item *));
    if (!fates || !order) {
        free(fates);
        free(order);
        return -ENOMEM;
    }
    find_successors(items, count, order);
    free(order);
    find_what_shows(items, count, fates);
    cut_rounds(items, count, fates);
    keep_needed_settings(items, count, fates);
    fold_calls(items, count, fates);
    drop_repeated_settings(items, count);
    free(fates);
    return 0;
}
