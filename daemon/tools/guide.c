#include "daemon/tools/tools.h"

#include "base/replace_file.h"
#include "daemon/app.h"
#include "daemon/learn/learner.h"
#include "daemon/learn/picture.h"
#include "daemon/system/log.h"
#include "daemon/system/service.h"
#include "daemon/tools/check/path.h"

#include <linux/magic.h>
#include <stdlib.h>
#include <sys/vfs.h>
#include <unistd.h>

#define ASSUMED_BOOT_TIME (50 * SECOND)

static bool wait_for_enter(void)
{
    char typed = 0;
    while (typed != '\n')
        if (read(STDIN_FILENO, &typed, 1) != 1)
            return false;
    return true;
}

static void warn_of_overlay(const char *script)
{
    struct statfs status;
    if (statfs(path_parent(script).text, &status) == 0 && status.f_type == OVERLAYFS_SUPER_MAGIC)
        printf("Warning: %s is on an overlay file system, and will be lost at power-off.\n"
               "Turn the overlay off first.\n\n",
               script);
}

static int save_picture(const struct options *options)
{
    struct cause cause;
    if (picture_save(options, options->display.startup, &cause) < 0) {
        log_error("%s", cause.text);
        return EXIT_FAILURE;
    }
    printf("\nA picture of what the script draws is in %s.png. All of it is marked, because\n"
           "it is a guess. In the script, take the ? off what is always there.\n",
           options->display.startup);
    return EXIT_SUCCESS;
}

static int learn_as_service(struct service_pause *pause, const struct options *options,
                            uint64_t duration)
{
    struct cause cause;
    int result = service_become_user(&cause);
    if (result == 0)
        result = replace_file_check(options->display.startup, &cause);
    if (result == 0) {
        warn_of_overlay(options->display.startup);
        puts("This learns what the machine draws at power-on, which a booting Pi would miss.\n"
             "The Pi must stay up meanwhile, so it needs a supply of its own for now.\n\n"
             "Switch the machine off, then press Enter. Ctrl-C gives up at any time.");
        result = wait_for_enter() ? service_pause_begin(pause, &cause)
                                  : FAIL(&cause, -EINTR, "no Enter came; nothing has changed");
    }
    if (result < 0) {
        log_error("%s", cause.text);
        return EXIT_FAILURE;
    }
    struct options recording = *options;
    recording.learn_for = duration;
    recording.demo = recording.trace = false;
    recording.snapshot = recording.record = recording.resume = NULL;
    int status = app_run(&recording);
    if (status == EXIT_SUCCESS)
        return save_picture(options);
    puts("If the screen is incomplete once the service is back, switch the machine off and on.");
    return status;
}

int guide_run(const struct options *options)
{
    struct service_pause pause;
    struct cause cause;
    setvbuf(stdout, NULL, _IOLBF, 0);
    if (geteuid() != 0) {
        log_error("--learn on its own stops the service for a while; run it with sudo");
        return EXIT_FAILURE;
    }
    uint64_t boot_time = service_boot_time();
    int status = EXIT_FAILURE;
    int result = service_pause_init(&pause, &cause);
    if (result == 0) {
        status = learn_as_service(&pause, options,
                                  FIRMWARE_TIME + (boot_time ? boot_time : ASSUMED_BOOT_TIME));
        result = service_pause_finish(&pause, &cause);
    }
    if (result < 0)
        log_error("%s", cause.text);
    return result < 0 ? EXIT_FAILURE : status;
}
