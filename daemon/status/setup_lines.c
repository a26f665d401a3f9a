#include "daemon/status/setup_lines.h"

#include "daemon/display/models.h"

#include <stdio.h>

static const struct {
    const char *name, *model;
} families[] = {
    [FAMILY_MDISPLAY] = {"an M Display", DEFAULT_MODEL},
    [FAMILY_MSMF320240] = {"a Misung MSMF320240-2", "msmf320240"},
    [FAMILY_MM21CE] = {"a Misung MM21CE", "mm21ce"},
    [FAMILY_HD44780] = {"an HD44780 character LCD", "hd44780-20x4"},
};

const char *display_name(struct dialect dialect)
{
    return dialect.backpack == BACKPACK_PLAIN ? families[dialect.family].name
                                              : backpacks[dialect.backpack].maker;
}

struct setup_line setup_model_line(enum family family)
{
    struct setup_line line;
    snprintf(line.text, sizeof line.text, "model = %s", families[family].model);
    return line;
}

struct setup_line setup_backpack_line(enum backpack_id id)
{
    struct setup_line line;
    snprintf(line.text, sizeof line.text, "backpack = %s", backpacks[id].name);
    return line;
}

struct setup_line setup_serial_line(const struct line_settings *line)
{
    struct setup_line serial;
    snprintf(serial.text, sizeof serial.text, "Serial %u %s %u", (unsigned)line->baud,
             parity_name(line->parity), line->stop_bits);
    return serial;
}

const char *setup_protocol_line(struct md_mode mode)
{
    return mode.binary ? "Protocol Binary" : "Protocol UTF-8";
}

const char *dialect_remark(struct dialect dialect)
{
    static const char *const remarks[2][2] = {
        {", text protocol, no checksum", ", text protocol, with checksum"},
        {", binary protocol, no checksum", ", binary protocol, with checksum"},
    };
    return dialect.family == FAMILY_MDISPLAY ? remarks[dialect.mode.binary][dialect.mode.checksum]
                                             : "";
}
