/* Typed commands, with history and completion. */
#pragma once

#include "client/ctl/send.h"

int command_prompt(const struct session *session);
