#include "daemon/output/backlight.h"

#include "base/language.h"
#include "daemon/system/fd_store.h"
#include "daemon/system/hotplug.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define FEWEST_FINE_STEPS 15 /* with fewer, the pixels make up the levels in between */

static int fail_to_write(struct backlight *backlight, struct cause *cause)
{
    cause_set(
        cause,
        _("cannot write %s: %s; install the udev rule 70-mdisplayd.rules and add this user to "
          "the group video"),
        backlight->path, strerror(errno));
    backlight->path[0] = '\0';
    return -EACCES;
}

int backlight_find(struct backlight *backlight, const char *name, struct cause *cause)
{
    bool any = !name || strcmp(name, "auto") == 0;
    *backlight = (struct backlight){.level = -1};
    for (struct devices all = devices_of("backlight", any ? "*" : name); devices_next(&all);) {
        long maximum = strtol(device_attribute(all.device, "max_brightness"), NULL, 10);
        if (maximum <= 0 || *backlight->path)
            continue;
        backlight->maximum = maximum;
        backlight->before = strtol(device_attribute(all.device, "brightness"), NULL, 10);
        snprintf(backlight->path, sizeof backlight->path, "%s/brightness",
                 udev_device_get_syspath(all.device));
    }
    if (*backlight->path)
        return access(backlight->path, W_OK) == 0 ? 0 : fail_to_write(backlight, cause);
    if (any)
        return FAIL(cause, -ENODEV, _("there is no backlight device"));
    return FAIL(cause, -ENOENT, _("there is no backlight '%s'; mdisplayd --check lists them"),
                name);
}

static bool write_brightness(const struct backlight *backlight, long value)
{
    FILE *stream = fopen(backlight->path, "we");
    if (!stream)
        return false;
    fprintf(stream, "%ld\n", value);
    return fclose(stream) == 0;
}

static long device_value(const struct backlight *backlight, uint8_t level)
{
    int rounding = backlight->maximum < FEWEST_FINE_STEPS ? 254 : 127;
    long value = (long)(((int64_t)level * backlight->maximum + rounding) / 255);
    return level > 0 && value == 0 ? 1 : value;
}

uint8_t backlight_pixel_brightness(const struct backlight *backlight, uint8_t level)
{
    if (!backlight->path[0] || level == 0) /* not every backlight goes dark at 0 */
        return level;
    if (backlight->maximum >= FEWEST_FINE_STEPS)
        return 255;
    return (uint8_t)(level * backlight->maximum / device_value(backlight, level));
}

int backlight_set(struct backlight *backlight, uint8_t level, struct cause *cause)
{
    if (level == backlight->level)
        return 0;
    if (!write_brightness(backlight, device_value(backlight, level)))
        return fail_to_write(backlight, cause);
    backlight->level = level;
    return 0;
}

void backlight_release(struct backlight *backlight)
{
    if (backlight->path[0] && backlight->level >= 0 && !fd_store_is_handing_over())
        write_brightness(backlight, backlight->before);
    *backlight = (struct backlight){.level = -1};
}
