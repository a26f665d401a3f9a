/* Commands of every kind and form, from a seed. They name the card files a.png, a.ttf and a.txt. */
#pragma once

#include "protocol/mdisplay/table.h"

struct md_command random_command(uint64_t *seed);
