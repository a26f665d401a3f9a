#include "render/mono/character_run.h"

#include "base/encoding.h"

void character_run_add(struct character_run *run, uint32_t character, box_t box,
                       bool is_unconfirmed)
{
    if ((character == ' ' && run->has_blank) || run->length + sizeof " 1234" > sizeof run->text)
        character_run_end(run);
    if (character == ' ') {
        run->has_blank = run->length > 0;
        run->blank_is_unconfirmed = is_unconfirmed;
        return;
    }
    if (run->has_blank)
        run->text[run->length++] = ' ';
    run->length += utf8_encode(character, run->text + run->length);
    run->box = box_union(run->box, box);
    run->is_unconfirmed |= is_unconfirmed || (run->has_blank && run->blank_is_unconfirmed);
    run->has_blank = false;
}

void character_run_end(struct character_run *run)
{
    if (run->length > 0)
        text_list_add(run->list, run->text, run->box, run->is_unconfirmed);
    *run = (struct character_run){.list = run->list};
}
