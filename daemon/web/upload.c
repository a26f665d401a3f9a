/* The route that puts a file on the card. libmicrohttpd cannot answer while a body is coming in,
 * and a browser would not listen, so a failure is told at the end. */
#include "daemon/system/log.h"
#include "daemon/web/card_upload.h"
#include "daemon/web/internal.h"

#include <errno.h>

static int begin(struct request *request)
{
    struct web *web = request->web;
    const char *name = request_argument(request, "name");
    if (!web->options->takes_uploads)
        return FAIL(&request->cause, -EPERM,
                    "the card is read-only; start mdisplayd with --web-upload");
    if (web->uploader)
        return FAIL(&request->cause, -EBUSY, "another file is still being uploaded");
    int result =
        card_upload_begin(&web->upload, &web->display->card, name ? name : "", &request->cause);
    if (result == 0)
        web->uploader = request;
    return result;
}

static void begin_once(struct request *request)
{
    if (!request->error && request->web->uploader != request)
        request->error = begin(request);
}

void upload_take_body(struct request *request, const char *bytes, size_t size)
{
    begin_once(request);
    if (!request->error)
        request->error = card_upload_write(&request->web->upload, bytes, size, &request->cause);
    if (request->error)
        upload_end(request);
}

void upload_end(struct request *request)
{
    struct web *web = request->web;
    if (web->uploader != request)
        return;
    card_upload_finish(&web->upload);
    web->uploader = NULL;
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
    struct web *web = request->web;
    begin_once(request); /* an empty file has had no body */
    if (!request->error)
        request->error = card_upload_commit(&web->upload, &request->cause);
    upload_end(request);
    if (request->error)
        return respond_error(request, status_for(request->error), request->cause.text);
    log_limited_info("workbench: %s is on the card, %zu bytes", web->upload.name,
                     request->body_length);
    cJSON *json = cJSON_CreateObject();
    json_add_text(json, "name", web->upload.name);
    return respond_json(request, json);
}
