/* The kernel's pseudo-terminal: making one, and undoing what a client left in it. */
#pragma once

#include "base/cause.h"

#include <stdbool.h>

#define PTY_NAME_SIZE 32

/* Returns the master of a raw terminal, whose slave `group` may open unless it is NULL. It is a
 * new one unless `inherited` is a master, whose modes are its client's and stay. */
int pty_terminal_open(int inherited, char slave[PTY_NAME_SIZE], const char *group,
                      struct cause *cause);

bool pty_terminal_is_hung_up(int master);
bool pty_terminal_is_spent(int master); /* hung up, with nothing left to read */

/* Leaves raw modes untouched: the next client may be setting its own at this moment. */
void pty_terminal_make_raw(int master);

/* Opens the slave to discard unread replies and, with `unlock`, to end exclusive mode (TIOCEXCL).
 * Gives -EBUSY where that mode keeps us out too, as it does all but root. */
int pty_terminal_tidy(const char *slave, bool unlock);
