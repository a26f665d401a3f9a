#include "daemon/tools/tools.h"

#include "daemon/placard.h"

#include <stdlib.h>
#include <string.h>
#include <systemd/sd-daemon.h>

int mistake_run(const struct options *options)
{
    const struct config_mistake *mistake = &options->mistake;
    const char *name = basename(options->config);
    struct advice advice;
    struct placard placard;
    if (mistake->line_number)
        advice_set_cause(&advice, _("Line %u of %s has a mistake"), mistake->line_number, name);
    else
        advice_set_cause(&advice, _("There is a problem with %s"), name);
    advice_add_cause(&advice, &mistake->cause);
    if (options->boot_folder)
        advice_add_cure(&advice, _("Correct this in mdisplayd.conf on the SD card."));
    else
        advice_add_cure(&advice, _("Correct this in %s."), options->config);
    advice_add_restart(&advice);

    placard_open(&placard, options);
    if (mistake->line_number)
        placard_add_fact(&placard, phrase(_("Line %u"), mistake->line_number).text,
                         mistake->line.text);
    placard_show(&placard, &advice);
    sd_notify(0, "READY=1");
    placard_wait(&placard, NEVER);
    placard_close(&placard);
    return EXIT_SUCCESS;
}
