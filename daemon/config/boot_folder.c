#include "daemon/config/boot_folder.h"

#include "base/replace_file.h"
#include "daemon/config/internal.h"

#include <errno.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#define RESULT_ENDING "-result.txt"

static bool has_file(const char *folder, const char *name, const char *ending)
{
    char path[PATH_MAX];
    snprintf(path, sizeof path, "%s/%s%s", folder, name, ending);
    return access(path, F_OK) == 0;
}

static int keep_path(struct options *options, const char **path, const char *folder,
                     const char *name, struct cause *cause)
{
    *path = options_keep(options, "%s/%s", folder, name);
    return *path ? 0 : FAIL_NO_MEMORY(cause);
}

int boot_folder_open(struct options *options, const char *folder, struct cause *cause)
{
    char resolved[PATH_MAX];
    struct stat status;
    if (!folder || !realpath(folder, resolved) || stat(resolved, &status) < 0 ||
        !S_ISDIR(status.st_mode))
        return 0;
    options->boot_folder = options_keep(options, "%s", resolved);
    return options->boot_folder ? keep_path(options, &options->config, resolved, CONFIG_NAME, cause)
                                : FAIL_NO_MEMORY(cause);
}

int boot_folder_check_config(struct options *options, struct cause *cause)
{
    const char *folder = options->boot_folder;
    bool has_config = has_file(folder, CONFIG_NAME, "");
    bool has_copy = has_file(folder, CONFIG_NAME, ".txt");
    if (has_config && has_copy)
        options_warn(options,
                     "%s.txt is not read; if it has your changes, give it the name " CONFIG_NAME,
                     options->config);
    if (has_config)
        return 0;
    if (has_copy)
        return FAIL(cause, -ENOENT,
                    _("the file was saved as mdisplayd.conf.txt; have Windows show file name "
                      "extensions, and rename it to \"mdisplayd.conf\""));
    return FAIL(cause, -ENOENT,
                _("the file %s is missing; make it, with lines such as \"model = %s\" and "
                  "\"serial = /dev/serial0\""),
                options->config, options->display.model.name);
}

int boot_folder_add_defaults(struct options *options, struct cause *cause)
{
    struct display_config *display = &options->display;
    const char *folder = options->boot_folder;
    if (!display->state)
        display->state = MDISPLAYD_OUTBOX;
    if (!display->card && has_file(folder, "card", "") &&
        keep_path(options, &display->card, folder, "card", cause) < 0)
        return -ENOMEM;
    options->names_startup = display->startup != NULL;
    if (display->startup)
        return 0;
    if (options->learn || has_file(display->state, STARTUP_NAME, ""))
        return keep_path(options, &display->startup, display->state, STARTUP_NAME, cause);
    if (has_file(folder, STARTUP_NAME, ""))
        return keep_path(options, &display->startup, folder, STARTUP_NAME, cause);
    return 0;
}

bool boot_folder_asks_for(const struct options *options, const char *job)
{
    const char *folder = options->boot_folder;
    return folder && options_are_for_serving(options) &&
           (has_file(folder, job, "") || has_file(folder, job, ".txt")) &&
           !has_file(options->display.state, job, RESULT_ENDING);
}

static int write_text(void *text, FILE *stream)
{
    return fputs(text, stream) < 0 ? -errno : 0;
}

int boot_folder_save_result(const struct options *options, const char *job, const char *text,
                            struct cause *cause)
{
    char path[PATH_MAX];
    snprintf(path, sizeof path, "%s/%s" RESULT_ENDING, options->display.state, job);
    return replace_file(path, 0, write_text, (void *)text, cause);
}
