#include "client/ctl/clock.h"
#include "client/ctl/complain.h"
#include "client/ctl/picture.h"
#include "client/ctl/screen_test.h"
#include "client/ctl/screen_texts.h"

#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#define SCREEN_PATH "/screen.png"
#define STILL_TIME (300 * MILLISECOND) /* less than a cursor's blink */

struct comparison {
    struct workbench *workbench;
    struct picture golden, screen;
    struct screen_texts texts;
    int tolerance;
    uint64_t still_since;
};

struct difference {
    size_t count;
    int left, top, right, bottom; /* inclusive */
    int largest;                  /* in one channel */
};

/* A pixel that only one of them has is beyond every tolerance. */
static int distance(const struct pixel *a, const struct pixel *b)
{
    if (!a || !b)
        return UINT8_MAX + 1;
    return max_int(abs(a->red - b->red), max_int(abs(a->green - b->green), abs(a->blue - b->blue)));
}

static struct picture bounds_of_both(const struct picture *a, const struct picture *b)
{
    return (struct picture){max_int(a->width, b->width), max_int(a->height, b->height), NULL};
}

static struct difference measure(const struct picture *a, const struct picture *b, int tolerance)
{
    struct picture both = bounds_of_both(a, b);
    struct difference found = {.left = INT_MAX, .top = INT_MAX};
    for (int y = 0; y < both.height; y++) {
        for (int x = 0; x < both.width; x++) {
            int by = distance(picture_at(a, x, y), picture_at(b, x, y));
            if (by > tolerance)
                found = (struct difference){found.count + 1,
                                            min_int(found.left, x),
                                            min_int(found.top, y),
                                            max_int(found.right, x),
                                            y,
                                            max_int(found.largest, by)};
        }
    }
    return found;
}

/* The picture comes first, so that the doubt is no older than it. */
static bool fetch_screen(struct comparison *comparison, struct picture *screen)
{
    struct workbench *workbench = comparison->workbench;
    struct cause unused;
    if (!workbench_ask(workbench, "GET", SCREEN_PATH))
        return false;
    if (picture_decode(screen, workbench->body, workbench->length, &unused) < 0) {
        workbench_distrust(workbench, SCREEN_PATH);
        return false;
    }
    if (screen_texts_fetch(&comparison->texts, workbench))
        return true;
    free(screen->pixels);
    return false;
}

static bool is_golden(void *context)
{
    struct comparison *comparison = context;
    struct picture screen;
    if (!fetch_screen(comparison, &screen))
        return false;
    free(comparison->screen.pixels);
    comparison->screen = screen;
    return !*comparison->texts.doubt.text &&
           measure(&comparison->golden, &screen, comparison->tolerance).count == 0;
}

static bool holds_still(void *context)
{
    struct comparison *comparison = context;
    struct picture screen;
    if (!fetch_screen(comparison, &screen))
        return false;
    if (*comparison->texts.doubt.text || measure(&comparison->screen, &screen, 0).count > 0)
        comparison->still_since = time_now();
    free(comparison->screen.pixels);
    comparison->screen = screen;
    return time_now() - comparison->still_since >= STILL_TIME;
}

/* The screen in dim grey, with what differs in red. */
static int write_difference(const struct comparison *comparison, const char *path,
                            struct cause *cause)
{
    struct picture picture = bounds_of_both(&comparison->golden, &comparison->screen);
    picture.pixels = calloc((size_t)picture.width * (size_t)picture.height, sizeof *picture.pixels);
    if (!picture.pixels)
        return FAIL_NO_MEMORY(cause);
    struct pixel *out = picture.pixels;
    for (int y = 0; y < picture.height; y++) {
        for (int x = 0; x < picture.width; x++, out++) {
            const struct pixel *shown = picture_at(&comparison->screen, x, y);
            uint8_t grey = shown ? (uint8_t)((shown->red + shown->green + shown->blue) / 8) : 0;
            bool differs =
                distance(shown, picture_at(&comparison->golden, x, y)) > comparison->tolerance;
            *out = differs ? (struct pixel){255, 0, 0, 255} : (struct pixel){grey, grey, grey, 255};
        }
    }
    int result = picture_write(&picture, path, cause);
    free(picture.pixels);
    return result;
}

static void report(const struct comparison *comparison, const char *golden_path, const char *path)
{
    const struct picture *golden = &comparison->golden, *screen = &comparison->screen;
    struct difference found = measure(golden, screen, comparison->tolerance);
    struct cause cause;
    if (golden->width != screen->width || golden->height != screen->height)
        complain(EXIT_FAILURE, "the screen is %dx%d, but %s is %dx%d", screen->width,
                 screen->height, golden_path, golden->width, golden->height);
    else if (found.count == 0)
        complain(EXIT_FAILURE, "the screen equals %s, but the picture is in doubt", golden_path);
    else
        complain(EXIT_FAILURE, "%zu %s from %s, by up to %d, between %d %d and %d %d", found.count,
                 found.count == 1 ? "pixel differs" : "pixels differ", golden_path, found.largest,
                 found.left, found.top, found.right, found.bottom);
    if (found.count > 0 && write_difference(comparison, path, &cause) < 0)
        complain(EXIT_FAILURE, "%s", cause.text);
    else if (found.count > 0)
        fprintf(stderr, "The difference is red in %s\n", path);
    screen_texts_print(&comparison->texts);
}

static int read_golden(struct picture *golden, const char *path)
{
    struct cause cause;
    FILE *stream = fopen(path, "re");
    if (!stream)
        return complain(EXIT_FAILURE, "cannot read %s: %s%s", path, strerror(errno),
                        errno == ENOENT ? "; --update makes it from the screen" : "");
    int result = picture_read(golden, stream, &cause);
    fclose(stream);
    return result < 0 ? complain(EXIT_FAILURE, "cannot read %s as a PNG: %s", path, cause.text) : 0;
}

static void finish(struct comparison *comparison)
{
    free(comparison->golden.pixels);
    free(comparison->screen.pixels);
    screen_texts_finish(&comparison->texts);
}

int command_compare(struct workbench *workbench, const char *golden, const char *difference,
                    int tolerance)
{
    struct comparison comparison = {workbench, .tolerance = tolerance};
    char beside[PATH_MAX];
    const char *dot = strrchr(golden, '.');
    size_t stem = dot && strcasecmp(dot, ".png") == 0 ? (size_t)(dot - golden) : strlen(golden);
    snprintf(beside, sizeof beside, "%.*s.diff.png", (int)stem, golden);
    if (read_golden(&comparison.golden, golden) != 0)
        return EXIT_FAILURE;
    int status = workbench_wait(workbench, is_golden, &comparison);
    if (status == EXIT_FAILURE)
        report(&comparison, golden, difference ? difference : beside);
    finish(&comparison);
    return status;
}

int command_update_golden(struct workbench *workbench, const char *golden)
{
    struct comparison comparison = {.workbench = workbench};
    struct cause cause;
    int status = workbench_wait(workbench, holds_still, &comparison);
    if (status == EXIT_FAILURE) {
        complain(status, "%s is not written, since %s", golden,
                 *comparison.texts.doubt.text ? "the picture is in doubt"
                                              : "the screen has not held still for 300 ms");
        screen_texts_print(&comparison.texts);
    } else if (status == 0 && picture_write(&comparison.screen, golden, &cause) < 0) {
        status = complain(EXIT_FAILURE, "%s", cause.text);
    }
    finish(&comparison);
    return status;
}
