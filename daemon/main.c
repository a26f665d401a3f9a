#include "daemon/app.h"
#include "daemon/system/log.h"
#include "daemon/tools/tools.h"
#include "render/text/system_fonts.h"

#include <stdlib.h>

#define EXIT_USAGE 2

int main(int argc, char *argv[])
{
    struct options options;
    struct cause cause;
    int status = EXIT_SUCCESS;
    log_init();
    if (options_parse(&options, argc, argv, &cause) < 0) {
        log_error("%s (see --help)", cause.text);
        status = EXIT_USAGE;
    } else if (options.help) {
        options_print_help(stdout);
    } else if (options.version) {
        puts("mdisplayd " MDISPLAYD_VERSION);
    } else if (options.check) {
        status = check_run(&options);
    } else if (options.detect) {
        status = detect_run(&options);
    } else if (options.is_guided) {
        status = guide_run(&options);
    } else {
        for (size_t i = 0; i < options.warnings.count; i++)
            log_warning("%s", options.warnings.items[i]);
        status = app_run(&options);
    }
    options_finish(&options);
    system_fonts_release();
    return status;
}
