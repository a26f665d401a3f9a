/* Time in microseconds, on a clock that never jumps. */
#pragma once

#include "base/util.h"

#include <stdint.h>

uint64_t time_now(void);
void sleep_for(uint64_t duration);
