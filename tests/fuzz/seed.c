/* Writes valid M Display commands for the fuzzer to start from. Arguments: text|binary SEED */
#include "protocol/mdisplay/encode.h"
#include "tests/unit/random_commands.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void put(void *stream, uint8_t byte)
{
    putc(byte, stream);
}

int main(int argc, char **argv)
{
    if (argc != 3)
        return EXIT_FAILURE;
    struct md_mode mode = {.binary = strcmp(argv[1], "binary") == 0};
    uint64_t seed = strtoull(argv[2], NULL, 10);
    for (int i = 0; i < 12; i++) {
        struct md_command command = random_command(&seed);
        md_encode_command(&command, mode, (struct md_sink){put, stdout});
    }
    return EXIT_SUCCESS;
}
