#include "client/ctl/complain.h"
#include "client/ctl/screen_test.h"
#include "client/ctl/screen_texts.h"

#include <stdlib.h>
#include <string.h>
#include <utf8proc.h>

#define MINUS_SIGN 0x2212

struct wait {
    struct workbench *workbench;
    char *wanted;
    bool until_gone;
    struct screen_texts texts;
    bool is_shown, is_confirmed;
};

static int32_t character_at(const char *at)
{
    int32_t character = 0;
    utf8proc_iterate((const uint8_t *)at, -1, &character);
    return character;
}

static bool is_digit(int32_t character)
{
    return utf8proc_category(character) == UTF8PROC_CATEGORY_ND;
}

/* Scripts without capitals often have no spaces around a word either. */
static bool is_letter_with_case(int32_t character)
{
    utf8proc_category_t category = utf8proc_category(character);
    return category == UTF8PROC_CATEGORY_LU || category == UTF8PROC_CATEGORY_LL;
}

static bool is_mark(int32_t character)
{
    utf8proc_category_t category = utf8proc_category(character);
    return category >= UTF8PROC_CATEGORY_MN && category <= UTF8PROC_CATEGORY_ME;
}

static bool is_point(int32_t character)
{
    return character == '.' || character == ',';
}

/* Whether a cut at this place would part a word, a number, or a letter from its mark. */
static bool is_inside_a_word(const char *text, const char *at)
{
    if (at == text)
        return false;
    const char *previous = at - 1;
    while (previous > text && (*previous & 0xC0) == 0x80)
        previous--;
    int32_t before = character_at(previous), after = character_at(at);
    if (is_digit(after))
        return is_digit(before) || is_point(before) || before == '-' || before == MINUS_SIGN;
    if (is_point(after))
        return is_digit(before) && is_digit(character_at(at + 1));
    return is_mark(after) || (is_letter_with_case(before) && is_letter_with_case(after));
}

static bool contains(const char *text, const char *wanted)
{
    for (const char *at = text; (at = strstr(at, wanted)); at++)
        if (!is_inside_a_word(text, at) && !is_inside_a_word(text, at + strlen(wanted)))
            return true;
    return false;
}

static bool look(void *context)
{
    struct wait *wait = context;
    const struct screen_texts *texts = &wait->texts;
    if (!screen_texts_fetch(&wait->texts, wait->workbench))
        return false;
    wait->is_shown = wait->is_confirmed = false;
    for (size_t i = 0; i < texts->count; i++) {
        if (contains(texts->items[i].text, wait->wanted)) {
            wait->is_shown = true;
            wait->is_confirmed |= !texts->items[i].is_unconfirmed;
        }
    }
    return !*texts->doubt.text && (wait->until_gone ? !wait->is_shown : wait->is_confirmed);
}

static const char *finding(const struct wait *wait)
{
    if (wait->until_gone)
        return wait->is_shown ? "is still there" : "is gone, but the picture is in doubt";
    if (!wait->is_shown)
        return "has not come";
    return *wait->texts.doubt.text ? "is there, but the picture is in doubt"
                                   : "is there, but unconfirmed: the host has not drawn it";
}

int command_wait_text(struct workbench *workbench, const char *text, bool until_gone)
{
    struct wait wait = {workbench, screen_text_from_argument(text), .until_gone = until_gone};
    int status = wait.wanted ? workbench_wait(workbench, look, &wait) : EXIT_USAGE;
    if (status == EXIT_FAILURE) {
        complain(status, "after %u ms, '%s' %s", (unsigned)workbench->timeout,
                 excerpt_string(text).text, finding(&wait));
        screen_texts_print(&wait.texts);
    }
    screen_texts_finish(&wait.texts);
    free(wait.wanted);
    return status;
}
