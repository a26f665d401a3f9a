/* The route that puts a file on the card. Until it is whole, the old one stays. libmicrohttpd
 * cannot answer while a body is coming in, and a browser would not listen, so a failure is told
 * last. */
#include "base/encoding.h"
#include "daemon/system/log.h"
#include "daemon/web/internal.h"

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

static int begin(struct request *request, struct cause *cause)
{
    struct web *web = request->web;
    struct upload *upload = &web->upload;
    const char *name = request_argument(request, "name");
    char folder[PATH_MAX];
    if (!web->options->takes_uploads)
        return FAIL(cause, -EPERM, "the card is read-only; start mdisplayd with --web-upload");
    if (upload->request)
        return FAIL(cause, -EBUSY, "another file is still being uploaded");
    if (!name)
        name = "";
    if (*name == '/' || *name == '\\')
        return FAIL(cause, -EINVAL, "the name must be relative to the card");
    if (has_control_code(name) || !utf8_is_valid(name, strlen(name)))
        return FAIL(cause, -EINVAL, "the name must be UTF-8 without control codes");
    if (card_find_place(&web->display->card, name, folder, upload->name, cause) < 0)
        return -EINVAL;
    if (strcasecmp(upload->name, UPLOAD_TEMPORARY) == 0)
        return FAIL(cause, -EINVAL, "that name is reserved");

    upload->folder = open(folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (upload->folder < 0)
        return fail_to_write(errno, cause);
    upload->request = request;
    upload->unflushed = 0;
    unlinkat(upload->folder, UPLOAD_TEMPORARY, 0);
    upload->file =
        openat(upload->folder, UPLOAD_TEMPORARY, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    return upload->file < 0 ? fail_to_write(errno, cause) : 0;
}

static int write_part(struct upload *upload, const char *bytes, size_t size, struct cause *cause)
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
static int commit(const struct upload *upload, struct cause *cause)
{
    if (fsync(upload->file) < 0 ||
        renameat(upload->folder, UPLOAD_TEMPORARY, upload->folder, upload->name) < 0)
        return fail_to_write(errno, cause);
    fsync(upload->folder);
    return 0;
}

void upload_take_body(struct request *request, const char *bytes, size_t size)
{
    struct upload *upload = &request->web->upload;
    if (!request->error && upload->request != request)
        request->error = begin(request, &request->cause);
    if (!request->error)
        request->error = write_part(upload, bytes, size, &request->cause);
    if (request->error)
        upload_end(request);
}

void upload_end(struct request *request)
{
    struct upload *upload = &request->web->upload;
    if (upload->request != request)
        return;
    if (upload->file >= 0)
        close(upload->file);
    unlinkat(upload->folder, UPLOAD_TEMPORARY, 0);
    close(upload->folder);
    upload->request = NULL;
}

static unsigned status_for(int error)
{
    switch (-error) {
    case EPERM:
    case EACCES:
    case EROFS:
        return MHD_HTTP_FORBIDDEN;
    case EBUSY:
        return MHD_HTTP_CONFLICT;
    case ENOSPC:
    case EDQUOT:
    case EFBIG:
        return MHD_HTTP_INSUFFICIENT_STORAGE;
    case EINVAL:
    case EISDIR:
    case ENAMETOOLONG:
        return MHD_HTTP_BAD_REQUEST;
    default:
        return MHD_HTTP_INTERNAL_SERVER_ERROR;
    }
}

enum MHD_Result serve_upload(struct request *request)
{
    struct upload *upload = &request->web->upload;
    upload_take_body(request, "", 0); /* an empty file has had no body */
    if (!request->error)
        request->error = commit(upload, &request->cause);
    upload_end(request);
    if (request->error)
        return respond_error(request, status_for(request->error), request->cause.text);
    log_limited_info("workbench: %s is on the card, %zu bytes", upload->name, request->body_length);
    cJSON *json = cJSON_CreateObject();
    json_add_text(json, "name", upload->name);
    return respond_json(request, json);
}
