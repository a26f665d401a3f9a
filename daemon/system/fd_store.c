#include "daemon/system/fd_store.h"

#include "base/cause.h"

#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <systemd/sd-daemon.h>
#include <unistd.h>
#include <zlib.h>

static bool is_enabled, is_handing_over;
static struct phrase kept[STORED_KIND_COUNT];
static char **inherited; /* names, by descriptor; NULL once taken */
static int inherited_count;

/* Names pass from one release to the next in an upgrade. */
static struct phrase name_for(enum stored_kind kind, const char *path)
{
    static const char *const kinds[STORED_KIND_COUNT] = {"uart", "pty", "card", "listener",
                                                         "connection"};
    return phrase("%s-%08lx", kinds[kind], crc32(0, (const Bytef *)path, (uInt)strlen(path)));
}

static void remove_from_store(const char *name, bool may_be_reopened)
{
    sd_notifyf(0, "FDSTOREREMOVE=1\nFDNAME=%s", name);
    if (may_be_reopened)
        sd_notify_barrier(0, SECOND);
}

void fd_store_init(bool is_wanted)
{
    is_enabled = is_wanted && getenv("NOTIFY_SOCKET");
    inherited_count = is_enabled ? max_int(sd_listen_fds_with_names(true, &inherited), 0) : 0;
}

int fd_store_take(enum stored_kind kind, const char *path)
{
    struct phrase name = name_for(kind, path);
    for (int i = 0; i < inherited_count; i++) {
        if (!inherited[i] || strcmp(inherited[i], name.text) != 0)
            continue;
        int fd = SD_LISTEN_FDS_START + i;
        free(inherited[i]);
        inherited[i] = NULL;
        kept[kind] = name;
        fcntl(fd, F_SETFL, fcntl(fd, F_GETFL) | O_NONBLOCK);
        return fd;
    }
    return -1;
}

void fd_store_drop_untaken(void)
{
    for (int i = 0; i < inherited_count; i++) {
        if (inherited[i]) {
            /* This frees a TCP port at once, however late systemd closes its copy. */
            shutdown(SD_LISTEN_FDS_START + i, SHUT_RDWR);
            close(SD_LISTEN_FDS_START + i);
            remove_from_store(inherited[i], true);
        }
        free(inherited[i]);
    }
    free(inherited);
    inherited = NULL;
    inherited_count = 0;
}

void fd_store_keep(enum stored_kind kind, const char *path, int fd)
{
    if (!is_enabled || *kept[kind].text)
        return;
    kept[kind] = name_for(kind, path);
    /* Otherwise systemd drops what hangs up, as a PTY without a client does. */
    struct phrase message = phrase("FDSTORE=1\nFDPOLL=0\nFDNAME=%s", kept[kind].text);
    sd_pid_notify_with_fds(0, 0, message.text, &fd, 1);
}

void fd_store_forget(enum stored_kind kind)
{
    if (*kept[kind].text && !is_handing_over)
        remove_from_store(kept[kind].text, kind != STORED_CONNECTION);
    kept[kind] = (struct phrase){0};
}

void fd_store_hand_over(void)
{
    is_handing_over = is_enabled;
}

bool fd_store_is_handing_over(void)
{
    return is_handing_over;
}
