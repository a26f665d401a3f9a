/* What a UART makes of a line that is wired or set otherwise than it expects. */
#pragma once

#include "protocol/guess/sample.h"
#include "protocol/line.h"

/* RS-232 idles low. Without a converter every bit arrives inverted. */
bool line_is_inverted(const struct sample *sample);

/* Whether the sample shows a host with parity, or one that is several times slower than the port.
 * If so, `line` changes from the port's settings to the host's. */
bool line_guess_settings(const struct sample *sample, struct line_settings *line);
