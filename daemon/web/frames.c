#include "daemon/web/frames.h"

#include "protocol/effect.h"

#include <string.h>
#include <zlib.h>

static bool has_named(const struct frame_finder *finder, uint32_t place)
{
    for (size_t i = 0; i < finder->place_count; i++)
        if (finder->places[i] == place)
            return true;
    return false;
}

enum frame_end frame_finder_take(struct frame_finder *finder, const struct outcome *outcome,
                                 bool is_frozen)
{
    const char *command = outcome->command;
    unsigned effects = outcome->effects;
    uint32_t place = (uint32_t)crc32(0, (const Bytef *)command, (uInt)strlen(command));
    bool is_repeat = (effects & NAMES_PLACE) && has_named(finder, place);
    bool starts = !finder->is_frozen && ((effects & (WIPES | STARTS_FRAME)) || is_repeat);
    bool flushes = finder->is_frozen && !is_frozen;
    enum frame_end end = FRAME_GOES_ON;
    if (flushes)
        end = FRAME_ENDS_AFTER;
    else if (starts && finder->has_drawn)
        end = FRAME_ENDED_BEFORE;
    if (starts || flushes)
        *finder = (struct frame_finder){0};
    if ((effects & NAMES_PLACE) && finder->place_count < FRAME_PLACE_LIMIT)
        finder->places[finder->place_count++] = place;
    finder->has_drawn |= effects & DRAWS;
    finder->is_frozen = is_frozen;
    return end;
}
