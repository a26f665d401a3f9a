/* systemd's descriptor store, which holds the link and the panel while no daemon runs. The kernel
 * then buffers what arrives, and the picture stays. */
#pragma once

#include <stdbool.h>

enum stored_kind {
    STORED_UART,
    STORED_PTY,
    STORED_CARD,
    STORED_LISTENER,
    STORED_CONNECTION,
    STORED_KIND_COUNT
};

/* Unless it is wanted and systemd listens, nothing is stored. */
void fd_store_init(bool is_wanted);

/* What the last daemon opened for this path, or -1. It stays in the store. */
int fd_store_take(enum stored_kind kind, const char *path);
void fd_store_drop_untaken(void);

/* One of each kind. Forget it when closing it, or the store keeps the device busy. */
void fd_store_keep(enum stored_kind kind, const char *path, int fd);
void fd_store_forget(enum stored_kind kind);

/* The next daemon follows at once: from now on nothing is forgotten, or put back as it was. */
void fd_store_hand_over(void);
bool fd_store_is_handing_over(void);
