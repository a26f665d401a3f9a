#include "tests/unit/random_commands.h"

#include "tests/unit/check.h"

static union md_value random_value(uint64_t *seed, uint8_t opcode, char type)
{
    static const char *const texts[] = {"Hello", "a \"b\" \\ #c", "안녕 °C", "",
                                        "\x10\x02x\r\ny\t"};
    static const uint32_t pixels[] = {0xFF0000, 0x10101010, 0x80FFFFFF, 0xFFFFFFFF, 0x0310};
    if (opcode == MD_OP_SET_MARK || opcode == MD_OP_CHECK_MARK) /* so that they often match */
        return (union md_value){.integer = random_in(seed, 0, 1)};
    static const double reals[] = {120.5, -20, 260, 411.2, 0.3, 77, 77, 180, 12.8};
    switch (type) {
    case MD_REAL:
    case MD_ANGLE:
        return (union md_value){
            .real = random_in(seed, -200, opcode == MD_OP_FONT_SIZE ? 900 : 4000) / 10.0};
    case MD_LENGTH:
        return (union md_value){
            .real = random_in(seed, 0, opcode == MD_OP_LINE_WIDTH ? 160 : 1500) / 10.0};
    case MD_INT16:
    case MD_UINT16:
        return (union md_value){.integer = random_in(seed, type == MD_INT16 ? -30 : 0, 272)};
    case MD_COLOR:
        return (union md_value){.word = random_next(seed) >> random_in(seed, 0, 1) * 8};
    case MD_PIXELS:
        return (union md_value){.pixels = pixels};
    case MD_REALS:
        return (union md_value){.reals = reals + random_in(seed, 0, 4)};
    case MD_TEXT:
        return (union md_value){.text = opcode == MD_OP_IMAGE       ? "a.png"
                                        : opcode == MD_OP_LOAD_FONT ? "a.ttf"
                                        : opcode == MD_OP_RUN_SCRIPT
                                            ? "a.txt"
                                            : texts[random_in(seed, 0, 4)]};
    default:
        return (union md_value){.integer = random_in(seed, 0, 2)};
    }
}

struct md_command random_command(uint64_t *seed)
{
    struct md_command command = {.list_length = (size_t)random_in(seed, 1, 5)};
    do /* a Reset wipes out what the stream has built up, so make it rare */
        command.spec = &md_specs[random_in(seed, 0, (int)md_spec_count - 1)];
    while (command.spec->opcode == MD_OP_RESET && random_in(seed, 0, 5));
    do
        command.count = (unsigned)random_in(seed, 0, MD_MAX_ARGUMENTS);
    while (!md_spec_takes(command.spec, command.count));
    for (unsigned i = 0; i < command.count; i++)
        command.args[i] = random_value(seed, command.spec->opcode, command.spec->types[i]);
    if (command.spec->opcode == MD_OP_SCROLL && random_in(seed, 0, 3)) /* mostly by a little */
        for (unsigned i = 4; i < 6; i++)
            command.args[i].integer = random_in(seed, -20, 20);
    return command;
}
