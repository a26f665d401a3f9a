/* The library's inside, which mdisplayctl shares. */
#pragma once

#include "client/mdisplay.h"
#include "protocol/mdisplay/table.h"

MD_Status md_client_execute(const struct md_command *command);

/* Sends a frame's body as it is. `delay` is how long the command itself will take. */
MD_Status md_client_execute_raw(const uint8_t *body, size_t length, uint32_t delay);

/* The program knows what its own Reset did, so the mark is put back and nothing is redrawn. */
void md_client_note_reset(void);

/* Whether replies to earlier commands may still come. The next call then catches up first. */
bool md_client_is_behind(void);
void md_client_fall_behind(void);

/* Tells the error callback, and returns the status. */
MD_Status md_client_report(MD_Status status);
