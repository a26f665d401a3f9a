#include "daemon/display/mdisplay/label.h"

#include "base/cause.h"
#include "protocol/mdisplay/encode.h"

#include <stdio.h>
#include <string.h>

void mdisplay_label_frame(const struct md_framer *framer, const struct md_command *command,
                          char label[TRACE_COMMAND_SIZE])
{
    char text[TRACE_COMMAND_SIZE] = "";
    if (!framer->binary) {
        printable_copy(label, TRACE_COMMAND_SIZE, framer->body, framer->length);
        return;
    }
    if (command) {
        md_format_command(command, text, sizeof text);
    } else {
        const struct md_spec *spec = framer->length > 0 ? md_spec_by_opcode(framer->body[0]) : NULL;
        size_t used =
            (size_t)snprintf(text, sizeof text, "%s, bytes", spec ? spec->name : "unknown");
        for (size_t i = 0; i < framer->length && used + 4 <= sizeof text; i++)
            used += (size_t)snprintf(text + used, 4, " %02X", framer->body[i]);
    }
    printable_copy(label, TRACE_COMMAND_SIZE, text, strlen(text));
}
