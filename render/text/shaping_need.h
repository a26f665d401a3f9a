/* Tells text that comes out wrong unless it is shaped. It needs no HarfBuzz. */
#pragma once

#include <stdbool.h>

/* False for Arabic that has presentation forms: its sender has shaped it already. */
bool text_needs_shaping(const char *text);
