/* The characters that a text file uses, however it was saved. */
#pragma once

#include <hb.h>

/* `encoding` is for a file that is not Unicode; NULL guesses, and says so. Returns an exit code. */
int characters_read(const char *path, const char *encoding, hb_set_t *characters);
