#include "daemon/device/misung_settings.h"

#include "daemon/replace_file.h"
#include "protocol/line.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>
#include <zlib.h>

#define FORMAT_VERSION 1
#define FILE_NAME "msmf320240.settings"
#define TEXT_SIZE 128

static void spell(const struct misung_settings *settings, char text[TEXT_SIZE])
{
    size_t length = (size_t)snprintf(text, TEXT_SIZE, "format %d\nbaud %u\nbias %d\n",
                                     FORMAT_VERSION, (unsigned)settings->baud, settings->bias);
    snprintf(text + length, TEXT_SIZE - length, "crc32 %08lx\n",
             crc32(0, (const Bytef *)text, (uInt)length));
}

/* 0 if there is none. */
static int number_after(const char *text, const char *name)
{
    const char *found = strstr(text, name);
    long number = found ? strtol(found + strlen(name), NULL, 10) : 0;
    return number > 0 && number < INT_MAX ? (int)number : 0;
}

static int parse(struct misung_settings *settings, const char *text, size_t length,
                 struct cause *cause)
{
    struct misung_settings read = {(uint32_t)number_after(text, "baud "),
                                   number_after(text, "bias ")};
    char expected[TEXT_SIZE];
    spell(&read, expected);
    if (number_after(text, "format ") > FORMAT_VERSION)
        return FAIL(cause, -EIO, "its format, %d, is from a later mdisplayd, or it is damaged",
                    number_after(text, "format "));
    if (length != strlen(expected) || strcmp(text, expected) != 0 || !baud_is_standard(read.baud) ||
        read.bias > MISUNG_BIAS_LIMIT)
        return FAIL(cause, -EIO, "the file is damaged");
    *settings = read;
    return 0;
}

int misung_settings_load(struct misung_settings *settings, const char *folder, struct cause *cause)
{
    char path[PATH_MAX];
    char text[TEXT_SIZE] = "";
    snprintf(path, sizeof path, "%s/" FILE_NAME, folder);
    int fd = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK | O_NOCTTY);
    if (fd < 0 && errno == ENOENT)
        return 0;
    ssize_t length = fd < 0 ? -1 : read(fd, text, sizeof text - 1);
    int result = length < 0 ? FAIL(cause, -EIO, "%s", strerror(errno))
                            : parse(settings, text, (size_t)length, cause);
    if (fd >= 0)
        close(fd);
    if (result < 0)
        cause_prefix(cause, "%s", path);
    return result;
}

static int write_text(void *text, FILE *stream)
{
    return fputs(text, stream) < 0 ? -errno : 0;
}

int misung_settings_save(const struct misung_settings *settings, const char *folder,
                         struct cause *cause)
{
    char path[PATH_MAX];
    char text[TEXT_SIZE];
    snprintf(path, sizeof path, "%s/" FILE_NAME, folder);
    spell(settings, text);
    mkdir(folder, 0777);
    return replace_file(path, REPLACE_DURABLY, write_text, text, cause);
}
