/* How the renderer gets at the card's files, without knowing where the card is. */
#pragma once

#include "base/cause.h"

#include <limits.h>
#include <stdbool.h>
#include <sys/stat.h>

struct card_file {
    int fd;
    char path[PATH_MAX]; /* for `has_changed` */
    struct stat status;
    /* Old enough for a rewrite to get another timestamp, so a cache can rely on `status`. */
    bool is_cacheable;
};

struct file_source {
    /* Opens a regular file for reading; the caller closes it. Missing is -ENOENT. */
    int (*open)(void *context, const char *name, struct card_file *file, struct cause *cause);
    /* Opens the NAME@Nx.png beside NAME.png that suits the density best. Returns N, or 0 if none.
     */
    int (*open_variant)(void *context, const char *name, int density, struct card_file *file);
    /* Whether a file that was opened has been rewritten, replaced or removed since. It is quick. */
    bool (*has_changed)(const struct card_file *file);
    /* For a problem that changes no reply. */
    void (*warn)(void *context, const struct cause *problem);
    void *context;
};

static inline bool file_is_unchanged(const struct stat *a, const struct stat *b)
{
    return a->st_dev == b->st_dev && a->st_ino == b->st_ino && a->st_size == b->st_size &&
           a->st_mtim.tv_sec == b->st_mtim.tv_sec && a->st_mtim.tv_nsec == b->st_mtim.tv_nsec &&
           a->st_ctim.tv_sec == b->st_ctim.tv_sec && a->st_ctim.tv_nsec == b->st_ctim.tv_nsec;
}
