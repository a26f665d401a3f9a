#include "daemon/web/card_upload.h"

#include "base/encoding.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <unistd.h>

/* Flushed as it comes, or the last fsync would hold up the link for seconds on a memory card. */
#define FLUSH_SIZE (256 * KIB)

static int fail_to_write(int error, struct cause *cause)
{
    const char *cure = "";
    if (error == EROFS)
        cure = "; under systemd, add the card's folder to the service's ReadWritePaths=";
    else if (error == EACCES)
        cure = "; let the user that mdisplayd runs as write to the card's folder";
    return FAIL(cause, -error, "cannot write to the card: %s%s", strerror(error), cure);
}

static bool has_control_code(const char *text)
{
    while (*text && (unsigned char)*text >= ' ')
        text++;
    return *text;
}

static int check_name(const char *name, struct cause *cause)
{
    if (*name == '/' || *name == '\\')
        return FAIL(cause, -EINVAL, "the name must be relative to the card");
    if (has_control_code(name) || !utf8_is_valid(name, strlen(name)))
        return FAIL(cause, -EINVAL, "the name must be UTF-8 without control codes");
    return 0;
}

int card_upload_begin(struct card_upload *upload, const struct card *card, const char *name,
                      struct cause *cause)
{
    char folder[PATH_MAX];
    *upload = (struct card_upload){0};
    if (check_name(name, cause) < 0 || card_find_place(card, name, folder, upload->name, cause) < 0)
        return -EINVAL;
    if (strcasecmp(upload->name, UPLOAD_TEMPORARY) == 0)
        return FAIL(cause, -EINVAL, "that name is reserved");
    upload->folder = open(folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (upload->folder < 0)
        return fail_to_write(errno, cause);
    unlinkat(upload->folder, UPLOAD_TEMPORARY, 0);
    upload->file =
        openat(upload->folder, UPLOAD_TEMPORARY, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    if (upload->file >= 0)
        return 0;
    int result = fail_to_write(errno, cause);
    close(upload->folder);
    return result;
}

int card_upload_write(struct card_upload *upload, const char *bytes, size_t size,
                      struct cause *cause)
{
    for (size_t done = 0; done < size;) {
        ssize_t written = write(upload->file, bytes + done, size - done);
        if (written < 0)
            return fail_to_write(errno, cause);
        done += (size_t)written;
    }
    upload->unflushed += size;
    if (upload->unflushed < FLUSH_SIZE)
        return 0;
    upload->unflushed = 0;
    return fdatasync(upload->file) < 0 ? fail_to_write(errno, cause) : 0;
}

/* A rename takes the place of a symbolic link, and never follows it. */
int card_upload_commit(struct card_upload *upload, struct cause *cause)
{
    if (fsync(upload->file) < 0 ||
        renameat(upload->folder, UPLOAD_TEMPORARY, upload->folder, upload->name) < 0)
        return fail_to_write(errno, cause);
    fsync(upload->folder);
    return 0;
}

void card_upload_finish(struct card_upload *upload)
{
    close(upload->file);
    unlinkat(upload->folder, UPLOAD_TEMPORARY, 0);
    close(upload->folder);
}
