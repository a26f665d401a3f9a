/* Preloaded into the daemon, this makes the kernel seem to behave as hardware does that QEMU lacks.
 * FAULTS names the faults; FAULTS_LOG is a file that gets a line for each frame, and FAULTS_FLUSHES
 * one that gets a line for each flush of a terminal. */
#include <drm.h>
#include <drm_fourcc.h>
#include <errno.h>
#include <linux/serial.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/inotify.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <termios.h>
#include <time.h>
#include <unistd.h>

static bool has_fault(const char *name)
{
    const char *faults = getenv("FAULTS");
    return faults && strstr(faults, name);
}

static void *pointer_in(uint64_t field)
{
    return (void *)(uintptr_t)field; /* NOLINT(performance-no-int-to-ptr): the DRM ABI's way */
}

static bool is_flip(unsigned long request, const void *argument)
{
    const struct drm_mode_atomic *atomic = argument;
    return request == DRM_IOCTL_MODE_PAGE_FLIP ||
           (request == DRM_IOCTL_MODE_ATOMIC && (atomic->flags & DRM_MODE_PAGE_FLIP_EVENT));
}

static int error_for(unsigned long request, const void *argument)
{
    static unsigned flips;
    const struct drm_set_client_cap *capability = argument;
    if (request == DRM_IOCTL_SET_CLIENT_CAP && capability->capability == DRM_CLIENT_CAP_ATOMIC &&
        has_fault("no-atomic"))
        return EOPNOTSUPP;
    if (request == DRM_IOCTL_MODE_ATOMIC && has_fault("atomic-fails"))
        return EINVAL;
    if (is_flip(request, argument) && has_fault("flip-busy") && flips++ % 4 != 3)
        return EBUSY;
    return 0;
}

/* A connector with nothing on it poses as a Pi's composite output. */
static void pose_as_composite(struct drm_mode_get_connector *connector, uint32_t room_for_modes)
{
    static const struct drm_mode_modeinfo ntsc = {13500,
                                                  720,
                                                  736,
                                                  799,
                                                  858,
                                                  0,
                                                  480,
                                                  486,
                                                  492,
                                                  525,
                                                  0,
                                                  60,
                                                  DRM_MODE_FLAG_INTERLACE,
                                                  DRM_MODE_TYPE_DRIVER,
                                                  "720x480i"};
    if (!has_fault("composite") || connector->connection != 2)
        return;
    connector->connection = 3;
    connector->connector_type = DRM_MODE_CONNECTOR_Composite;
    connector->count_modes = 1;
    if (room_for_modes > 0)
        memcpy(pointer_in(connector->modes_ptr), &ntsc, sizeof ntsc);
}

static void bend_answer(unsigned long request, void *argument)
{
    if (request == DRM_IOCTL_MODE_GETCONNECTOR && has_fault("no-edid")) {
        struct drm_mode_get_connector *connector = argument;
        connector->connection = 2;
        connector->count_modes = 0;
    }
    if (request == DRM_IOCTL_MODE_GETPLANE && has_fault("rgb565-only")) {
        const struct drm_mode_get_plane *plane = argument;
        uint32_t *formats = pointer_in(plane->format_type_ptr);
        for (uint32_t i = 0; formats && i < plane->count_format_types; i++)
            formats[i] = DRM_FORMAT_RGB565;
    }
}

/* Debian's kernel has no virtual card that takes damage clips, so another plane property poses as
 * FB_DAMAGE_CLIPS, and gets its harmless value back on the way to the kernel. */
static struct {
    uint32_t property, blob;
    int32_t numbers[256];
    size_t count;
    bool committed;
} clips;

static void note_clips(unsigned long request, void *argument)
{
    struct drm_mode_get_property *property = argument;
    const struct drm_mode_create_blob *blob = argument;
    if (request == DRM_IOCTL_MODE_GETPROPERTY && has_fault("takes-clips") &&
        strcmp(property->name, "IN_FENCE_FD") == 0) {
        clips.property = property->prop_id;
        snprintf(property->name, sizeof property->name, "FB_DAMAGE_CLIPS");
    }
    if (request == DRM_IOCTL_MODE_CREATEPROPBLOB && blob->length <= sizeof clips.numbers) {
        memcpy(clips.numbers, pointer_in(blob->data), blob->length);
        clips.count = blob->length / sizeof *clips.numbers;
        clips.blob = blob->blob_id;
    }
}

static void take_clips_out(const struct drm_mode_atomic *commit)
{
    const uint32_t *counts = pointer_in(commit->count_props_ptr);
    const uint32_t *properties = pointer_in(commit->props_ptr);
    uint64_t *values = pointer_in(commit->prop_values_ptr);
    for (uint32_t i = 0; commit->count_objs == 1 && i < counts[0]; i++) {
        if (properties[i] == clips.property) {
            clips.committed = values[i] == clips.blob;
            values[i] = UINT64_MAX;
        }
    }
}

static FILE *open_log(const char *variable)
{
    const char *path = getenv(variable);
    return path ? fopen(path, "ae") : NULL;
}

/* Each line is the time in microseconds, then x1 y1 x2 y2 of each damage clip. */
static void log_flip(void)
{
    FILE *log = open_log("FAULTS_LOG");
    if (!log)
        return;
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    fprintf(log, "%lld", (long long)now.tv_sec * 1000000 + now.tv_nsec / 1000);
    for (size_t i = 0; clips.committed && i < clips.count; i++)
        fprintf(log, " %d", clips.numbers[i]);
    fputc('\n', log);
    fclose(log);
}

int tcflush(int fd, int queue_selector)
{
    FILE *log = open_log("FAULTS_FLUSHES");
    if (log) {
        fputs("flush\n", log);
        fclose(log);
    }
    return (int)syscall(SYS_ioctl, fd, TCFLSH, queue_selector);
}

/* A folder appears at the worst moment: after the daemon has looked, and before it watches. */
int inotify_add_watch(int fd, const char *name, uint32_t mask)
{
    const char *folder = getenv("FAULTS_MKDIR_BEFORE_WATCH");
    if (folder)
        mkdir(folder, 0777);
    return (int)syscall(SYS_inotify_add_watch, fd, name, mask);
}

int ioctl(int fd, unsigned long request, ...)
{
    va_list arguments;
    va_start(arguments, request);
    void *argument = va_arg(arguments, void *);
    va_end(arguments);

    const char *overrun_flag = getenv("FAULTS_OVERRUN_ONCE_EXISTS");
    if (request == TIOCGICOUNT && overrun_flag) {
        ((struct serial_icounter_struct *)argument)->overrun = access(overrun_flag, F_OK) == 0;
        return 0;
    }
    int error = error_for(request, argument);
    if (error) {
        errno = error;
        return -1;
    }
    if (request == DRM_IOCTL_MODE_CREATE_DUMB && has_fault("wide-pitch"))
        ((struct drm_mode_create_dumb *)argument)->width += 96;
    if (request == DRM_IOCTL_MODE_ATOMIC)
        take_clips_out(argument);
    struct drm_mode_get_connector *connector =
        request == DRM_IOCTL_MODE_GETCONNECTOR ? argument : NULL;
    uint32_t room_for_modes = connector ? connector->count_modes : 0;
    int result = (int)syscall(SYS_ioctl, fd, request, argument);
    if (result == 0 && connector)
        pose_as_composite(connector, room_for_modes);
    if (result == 0) {
        bend_answer(request, argument);
        note_clips(request, argument);
        if (is_flip(request, argument))
            log_flip();
    }
    return result;
}
