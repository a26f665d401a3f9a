#include "client/ctl/clock.h"
#include "client/ctl/complain.h"
#include "client/ctl/screen_test.h"
#include "client/ctl/screen_texts.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

/* A host may draw a key first and name its area afterwards, while the last page's area still lies
 * there. So the target has to stay the same for a while, and for longer if it has no area. */
#define SETTLING_TIME (100 * MILLISECOND)
#define TIME_FOR_AN_AREA (500 * MILLISECOND)
#define PRESS_TIME (100 * MILLISECOND)
#define NO_AREA (-1)

struct target {
    int x, y, area;
};

struct tap {
    struct workbench *workbench;
    char *label; /* NULL for a place */
    struct screen_texts texts;
    size_t namesakes; /* texts that are the label */
    struct target target, last_target;
    uint64_t ready_since;
    struct cause obstacle;
};

static bool is_label(const struct tap *tap, const struct screen_text *text)
{
    return strcmp(text->text, tap->label) == 0;
}

static int find_label(struct tap *tap)
{
    const struct screen_texts *texts = &tap->texts;
    const struct screen_text *found = NULL;
    tap->namesakes = 0;
    for (size_t i = 0; i < texts->count; i++) {
        if (is_label(tap, &texts->items[i])) {
            found = &texts->items[i];
            tap->namesakes++;
        }
    }
    if (!found)
        return FAIL(&tap->obstacle, -ENOENT, "no text is exactly that");
    if (tap->namesakes > 1)
        return FAIL(&tap->obstacle, -EEXIST, "%zu texts are that; choose one with tap X Y",
                    tap->namesakes);
    if (*texts->doubt.text)
        return FAIL(&tap->obstacle, -EAGAIN, "the picture is in doubt");
    if (found->is_unconfirmed)
        return FAIL(&tap->obstacle, -EAGAIN, "it is unconfirmed: the host has not drawn it");
    tap->target = (struct target){found->x, found->y, NO_AREA};
    return 0;
}

/* GET only asks what a touch would do. */
static cJSON *ask_of_touch(struct tap *tap, const char *method, const char *phase)
{
    struct phrase path = phrase("/api/touch?x=%d&y=%d%s", tap->target.x, tap->target.y, phase);
    return workbench_ask_json(tap->workbench, method, path.text, "ignored");
}

static int check_that_it_counts(struct tap *tap, const cJSON *answer)
{
    char reason[200];
    const char *ignored = cJSON_GetStringValue(cJSON_GetObjectItem(answer, "ignored"));
    if (!ignored)
        return 0;
    printable_copy(reason, sizeof reason, ignored, strlen(ignored));
    return FAIL(&tap->obstacle, -EAGAIN, "the display ignores the touch, as %s", reason);
}

/* Returns how long the target must stay as it is, or NEVER if it cannot be tapped now. */
static uint64_t aim(struct tap *tap)
{
    if (tap->label && (!screen_texts_fetch(&tap->texts, tap->workbench) || find_label(tap) < 0))
        return NEVER;
    cJSON *answer = ask_of_touch(tap, "GET", "");
    if (!answer)
        return NEVER;
    const cJSON *area = cJSON_GetObjectItem(answer, "area");
    bool lacks_area = cJSON_IsNull(area); /* a model without areas leaves it out */
    tap->target.area = cJSON_IsNumber(area) ? area->valueint : NO_AREA;
    int result = check_that_it_counts(tap, answer);
    if (result == 0 && tap->label && lacks_area &&
        cJSON_IsTrue(cJSON_GetObjectItem(answer, "hasAreas")))
        result = FAIL(&tap->obstacle, -EAGAIN,
                      "the host has touch areas, but none there; tap %d %d presses it anyway",
                      tap->target.x, tap->target.y);
    cJSON_Delete(answer);
    return result < 0 ? NEVER : lacks_area ? TIME_FOR_AN_AREA : SETTLING_TIME;
}

static bool is_ready(void *context)
{
    struct tap *tap = context;
    uint64_t settling_time = aim(tap);
    uint64_t now = time_now();
    if (tap->workbench->state != WORKBENCH_ANSWERS)
        cause_set(&tap->obstacle, "the workbench has stopped answering");
    if (settling_time == NEVER) {
        tap->ready_since = NEVER;
        return false;
    }
    if (tap->ready_since == NEVER ||
        memcmp(&tap->target, &tap->last_target, sizeof tap->target) != 0)
        tap->ready_since = now;
    tap->last_target = tap->target;
    return now >= min_time(tap->ready_since + settling_time, tap->workbench->deadline);
}

/* It is never repeated: a request that got no answer may have pressed the key. */
static int press_and_lift(struct tap *tap)
{
    cJSON *down = ask_of_touch(tap, "POST", "");
    if (!down)
        return workbench_complain(tap->workbench);
    int result = check_that_it_counts(tap, down);
    cJSON_Delete(down);
    sleep_for(PRESS_TIME);
    cJSON *up = ask_of_touch(tap, "POST", "&up=1");
    if (!up)
        return workbench_complain(tap->workbench);
    cJSON_Delete(up);
    return result < 0 ? EXIT_FAILURE : 0;
}

static int run(struct tap *tap)
{
    tap->ready_since = NEVER;
    int status = workbench_wait(tap->workbench, is_ready, tap);
    return status == 0 ? press_and_lift(tap) : status;
}

int command_tap_label(struct workbench *workbench, const char *label)
{
    struct tap tap = {workbench, .label = screen_text_from_argument(label)};
    int status = tap.label ? run(&tap) : EXIT_USAGE;
    if (status == EXIT_FAILURE) {
        complain(status, "cannot tap '%s': %s", excerpt_string(label).text, tap.obstacle.text);
        for (size_t i = 0; tap.namesakes > 1 && i < tap.texts.count; i++)
            if (is_label(&tap, &tap.texts.items[i]))
                screen_text_print(&tap.texts.items[i]);
        if (tap.namesakes <= 1)
            screen_texts_print(&tap.texts);
    }
    screen_texts_finish(&tap.texts);
    free(tap.label);
    return status;
}

int command_tap_place(struct workbench *workbench, int x, int y)
{
    struct tap tap = {workbench, .target = {x, y, NO_AREA}};
    int status = run(&tap);
    if (status == EXIT_FAILURE) {
        complain(status, "cannot tap %d %d: %s", x, y, tap.obstacle.text);
        if (screen_texts_fetch(&tap.texts, workbench))
            screen_texts_print(&tap.texts);
    }
    screen_texts_finish(&tap.texts);
    return status;
}
