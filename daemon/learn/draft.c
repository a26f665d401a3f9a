#include "daemon/learn/draft.h"

#include "base/util.h"
#include "daemon/learn/readings.h"

#include <errno.h>
#include <stdlib.h>

#define TIME_STEP (10 * MILLISECOND)
#define LONGEST_LOOP 64

/* A loop's first round starts from other settings than the rest, and a frame that its second round
 * freezes can still show that. From the third on, a round of repeatable lines changes nothing. */
#define ROUNDS_KEPT 3

/* Joins a mono model's move and characters into `FE C0 "Pump " 00`. */
static char *spell_line(const struct entry *entries, size_t count, bool with_readings)
{
    char *line = NULL;
    size_t length;
    FILE *stream = open_memstream(&line, &length);
    bool in_quotes = false;
    for (size_t i = 0; stream && i < count; i++) {
        const struct entry *entry = &entries[i];
        const char *part =
            entry->is_reading && !with_readings ? entry->without_text : entry->spelling;
        size_t used = strlen(part);
        bool is_quoted = entry->kind == ENTRY_CHARACTER && *part == '"';
        if (entry->kind == ENTRY_MOVE && count > 1)
            used = (size_t)(strstr(part, "  #") - part);
        fputs(in_quotes && !is_quoted ? "\"" : "", stream);
        fputs(i > 0 && !(in_quotes && is_quoted) ? " " : "", stream);
        fputs(is_quoted && !in_quotes ? "\"" : "", stream);
        fwrite(part + is_quoted, 1, is_quoted ? used - 2 : used, stream);
        in_quotes = is_quoted;
    }
    if (stream) {
        fputs(in_quotes ? "\"" : "", stream);
        fclose(stream);
    }
    return line;
}

static bool ends_in_spare_round(const struct draft *draft, size_t round_length)
{
    for (size_t back = 1; back <= ROUNDS_KEPT * round_length; back++) {
        const struct draft_line *line = &draft->lines[draft->count - back];
        if (!line->is_repeatable || strcmp(line->text, (line - round_length)->text) != 0)
            return false;
    }
    return true;
}

/* Without its readings, a host's main loop is mostly the same few lines over and over. */
static void drop_spare_round(struct draft *draft)
{
    for (size_t length = 1; length <= min_size(LONGEST_LOOP, draft->count / (ROUNDS_KEPT + 1));
         length++) {
        if (!ends_in_spare_round(draft, length))
            continue;
        while (length-- > 0)
            free(draft->lines[--draft->count].text);
        return;
    }
}

/* Takes over the line's text. */
static int add_line(struct draft *draft, struct draft_line line)
{
    if (!line.text)
        return -ENOMEM;
    if (!*line.text) {
        free(line.text);
        return 0;
    }
    draft->lines[draft->count++] = line;
    drop_spare_round(draft);
    return 0;
}

/* So that an editor can put back what was no reading after all. */
static char *comment_on_reading(const struct entry *entries, size_t count)
{
    char *line = spell_line(entries, count, true);
    char *comment = NULL;
    if (line && asprintf(&comment, "# a reading, left out: %s", line) < 0)
        comment = NULL;
    free(line);
    return comment;
}

static int add_entries(struct draft *draft, const struct entry *entries, size_t count,
                       uint64_t time)
{
    struct draft_line line = {spell_line(entries, count, false), time,
                              .is_repeatable = entries->kind != ENTRY_CHARACTER};
    bool has_last_reading = false;
    for (const struct entry *entry = entries; entry < entries + count; entry++) {
        line.is_repeatable &= entry->is_repeatable;
        line.shows_digits |=
            entry->stands_for_place && !entry->is_reading && has_digit(entry->text);
        has_last_reading |= entry->stands_for_place && entry->is_reading;
    }
    int result = add_line(draft, line);
    if (result == 0 && has_last_reading)
        result =
            add_line(draft, (struct draft_line){comment_on_reading(entries, count), .time = time});
    return result;
}

int draft_init(struct draft *draft, struct transcript *transcript, const char *model)
{
    const struct entry *entries = transcript->entries;
    *draft = (struct draft){model, calloc(2 * transcript->count, sizeof *draft->lines), 0,
                            transcript_regularly_cleared_layer(transcript)};
    int result = draft->lines && !transcript->out_of_memory ? readings_find(transcript) : -ENOMEM;
    for (size_t first = 0, end; result == 0 && first < transcript->count; first = end) {
        end = transcript_line_end(transcript, first);
        result =
            add_entries(draft, entries + first, end - first, entries[first].time - entries->time);
    }
    return result;
}

void draft_finish(struct draft *draft)
{
    for (size_t i = 0; i < draft->count; i++)
        free(draft->lines[i].text);
    free(draft->lines);
}

int draft_write(void *context, FILE *stream)
{
    struct draft *draft = context;
    uint64_t next_stamp = 0;
    unsigned number = 2;
    fprintf(stream,
            "# What the host sent to its %s at power-on, as learnt by mdisplayd --learn.\n"
            "# It may be edited. The times count from the first command, and are not waited for.\n",
            draft->model);
    for (struct draft_line *line = draft->lines; line < draft->lines + draft->count; line++) {
        if (line->time >= next_stamp) {
            fprintf(stream, "\n# %.2f s\n", (double)line->time / SECOND);
            next_stamp = line->time + TIME_STEP;
            number += 2;
        }
        fprintf(stream, "%s\n", line->text);
        line->number = ++number;
    }
    if (draft->last_layer)
        fprintf(stream,
                "\n# The host is joined anywhere in its loop. Until it chooses a layer, it draws "
                "on one\n"
                "# that it clears in every round.\nLayer %d\n",
                draft->last_layer);
    return ferror(stream) ? -errno : 0;
}
