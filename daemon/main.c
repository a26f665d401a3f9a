#include "daemon/app.h"
#include "daemon/config/boot_folder.h"
#include "daemon/system/clock.h"
#include "daemon/system/fd_store.h"
#include "daemon/system/log.h"
#include "daemon/tools/tools.h"
#include "render/text/system_fonts.h"

#include <stdlib.h>

#define EXIT_USAGE 2

static int run_display(const struct options *options)
{
    for (size_t i = 0; i < options->warnings.count; i++)
        log_warning("%s", options->warnings.items[i]);
    fd_store_init(options->resume != NULL);
    if (boot_folder_asks_for(options, "detect") && !detect_job_run(options))
        return EXIT_SUCCESS;
    return app_run(options);
}

static int refuse(const struct options *options, const struct cause *cause)
{
    if (!options->mistake.exists || !options_are_the_services(options)) {
        log_error("%s (see --help)", cause->text);
        return EXIT_USAGE;
    }
    log_error("%s", cause->text);
    fd_store_init(options->resume != NULL);
    return mistake_run(options);
}

int main(int argc, char *argv[])
{
    struct options options;
    struct cause cause;
    int status = EXIT_SUCCESS;
    log_init();
    int result = options_parse(&options, argc, argv, &cause);
    options.started_at = clock_now();
    if (result < 0)
        status = refuse(&options, &cause);
    else if (options.help)
        options_print_help(stdout);
    else if (options.version)
        puts("mdisplayd " MDISPLAYD_VERSION);
    else if (options.check)
        status = check_run(&options);
    else if (options.detect)
        status = detect_run(&options);
    else if (options.is_guided)
        status = guide_run(&options);
    else
        status = run_display(&options);
    options_finish(&options);
    system_fonts_release();
    return status;
}
