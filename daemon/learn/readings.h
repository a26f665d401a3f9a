/* Tells readings from labels: a reading is text that the host redrew differently in one place. */
#pragma once

#include "daemon/display/transcript.h"

/* Fills in each text's `is_reading` and `stands_for_place`. */
int readings_find(struct transcript *transcript);
