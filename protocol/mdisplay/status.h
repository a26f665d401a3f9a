#pragma once

#include "protocol/mdisplay/wire.h"

/* The status that stands for 0 or a negative errno. */
uint16_t md_status_from_errno(int error);
