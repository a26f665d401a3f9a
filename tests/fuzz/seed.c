/* Writes valid commands, for the fuzzer to start from and for the tests of resuming.
 * Arguments: text|binary|BACKPACK SEED COUNT */
#include "protocol/mdisplay/encode.h"
#include "tests/unit/random_backpack.h"
#include "tests/unit/random_commands.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void put(void *stream, uint8_t byte)
{
    putc(byte, stream);
}

static int write_for_backpack(const struct backpack *backpack, uint64_t seed, long count)
{
    struct bp_parser parser = {backpack, .screenful = BP_SCREENFUL_LIMIT};
    if (backpack == &backpacks[BACKPACK_BRIDGE]) {
        for (; count > 0; count -= 10) { /* a frame is as long as dozens of commands */
            struct bridge_frame frame = random_bridge_frame(&seed);
            fwrite(&frame, sizeof frame, 1, stdout);
        }
    }
    while (count-- > 0) {
        struct bp_command command = random_backpack_command(&seed, &parser);
        fwrite(command.bytes, 1, command.length, stdout);
    }
    return EXIT_SUCCESS;
}

int main(int argc, char **argv)
{
    if (argc != 4)
        return EXIT_FAILURE;
    struct md_mode mode = {.binary = strcmp(argv[1], "binary") == 0};
    uint64_t seed = strtoull(argv[2], NULL, 10);
    for (size_t i = 0; i < BACKPACK_COUNT; i++)
        if (strcmp(argv[1], backpacks[i].name) == 0)
            return write_for_backpack(&backpacks[i], seed, strtol(argv[3], NULL, 10));
    for (long left = strtol(argv[3], NULL, 10); left > 0; left--) {
        struct md_command command = random_command(&seed);
        /* The one thing that a restart may change is whether an existing layer can be created. */
        struct md_command destroy = {md_spec_by_opcode(MD_OP_DESTROY_LAYER), 1,
                                     .args[0] = command.args[4]};
        if (command.spec->opcode == MD_OP_CREATE_LAYER)
            md_encode_command(&destroy, mode, (struct md_sink){put, stdout});
        md_encode_command(&command, mode, (struct md_sink){put, stdout});
    }
    return EXIT_SUCCESS;
}
