#include "client/ctl/workbench.h"

#include "base/option_value.h"
#include "client/ctl/clock.h"
#include "client/ctl/complain.h"
#include "client/ctl/curl.h"

#include <stdlib.h>
#include <string.h>

#define INTERVAL (25 * MILLISECOND)
#define LEAST_PATIENCE SECOND /* for an answer, so that the last attempt is a real one */
#define BODY_LIMIT (256 * MIB)

static bool has_prefix(const char *text, const char *prefix)
{
    return strncmp(text, prefix, strlen(prefix)) == 0;
}

static bool is_one_word(const char *text)
{
    while (*text > ' ' && *text <= '~')
        text++;
    return !*text;
}

static bool read_address(struct workbench *workbench, const char *address)
{
    const char *colon = strrchr(address, ':');
    const char *port = colon ? colon + 1 : address;
    bool is_url = has_prefix(address, "http://") || has_prefix(address, "https://");
    int number;
    if (!is_url && (strchr(address, '/') || colon == address ||
                    !option_number(port, strlen(port), 1, UINT16_MAX, &number)))
        return false;
    const char *start = is_url ? "" : colon ? "http://" : "http://127.0.0.1:";
    size_t length = (size_t)snprintf(workbench->url, sizeof workbench->url, "%s%s", start, address);
    if (length >= sizeof workbench->url)
        return false;
    if (workbench->url[length - 1] == '/')
        workbench->url[length - 1] = '\0';
    return is_one_word(address);
}

static size_t take_body(const char *bytes, size_t size, size_t count, void *context)
{
    struct workbench *workbench = context;
    size_t length = workbench->length + size * count;
    char *body = length < BODY_LIMIT ? realloc(workbench->body, length + 1) : NULL;
    if (!body)
        return 0;
    memcpy(body + workbench->length, bytes, size * count);
    body[length] = '\0';
    workbench->body = body;
    workbench->length = length;
    return size * count;
}

int workbench_open(struct workbench *workbench, const char *address, const char *token,
                   uint32_t timeout)
{
    *workbench = (struct workbench){.timeout = timeout};
    if (!address || !*address)
        return complain(EXIT_USAGE, "name the daemon's workbench with --web, or in MDISPLAY_WEB");
    if (strpbrk(address, "?#@"))
        return complain(EXIT_USAGE, "give the workbench's address alone, and its token in "
                                    "MDISPLAY_WEB_TOKEN");
    if (!read_address(workbench, address))
        return complain(EXIT_USAGE, "the workbench must be [ADDRESS:]PORT or an http URL, not '%s'",
                        excerpt_string(address).text);
    if (token && !is_one_word(token))
        return complain(EXIT_USAGE, "MDISPLAY_WEB_TOKEN has a space, a line end or the like in it");
    if (libcurl_load(&workbench->problem) < 0)
        return complain(EXIT_FAILURE, "%s", workbench->problem.text);
    CURL *curl = workbench->curl = libcurl.easy_init();
    if (!curl)
        return complain(EXIT_FAILURE, "libcurl cannot start");
    libcurl.easy_setopt(curl, CURLOPT_PROXY, ""); /* none, whatever the environment says */
    libcurl.easy_setopt(curl, CURLOPT_WRITEFUNCTION, take_body);
    libcurl.easy_setopt(curl, CURLOPT_WRITEDATA, workbench);
    if (token && *token) {
        libcurl.easy_setopt(curl, CURLOPT_HTTPAUTH, CURLAUTH_BEARER);
        libcurl.easy_setopt(curl, CURLOPT_XOAUTH2_BEARER, token);
    }
    workbench->deadline = time_now() + timeout * MILLISECOND;
    return 0;
}

void workbench_close(struct workbench *workbench)
{
    if (workbench->curl)
        libcurl.easy_cleanup(workbench->curl);
    free(workbench->body);
}

static void note_refusal(struct workbench *workbench, const char *path, long status)
{
    char reason[200];
    const char *body = workbench->length > 0 ? workbench->body : "";
    printable_copy(reason, sizeof reason, body, strcspn(body, "\n"));
    workbench->state = WORKBENCH_IS_UNUSABLE;
    if (status == 401)
        cause_set(&workbench->problem, "it wants its token in MDISPLAY_WEB_TOKEN");
    else
        cause_set(&workbench->problem, "it answers %s with %ld: %s", path, status, reason);
}

bool workbench_ask(struct workbench *workbench, const char *method, const char *path)
{
    char url[2 * sizeof workbench->url];
    uint64_t now = time_now();
    uint64_t patience = max_time(workbench->deadline, now + LEAST_PATIENCE) - now;
    long status = 0;
    snprintf(url, sizeof url, "%s%s", workbench->url, path);
    workbench->length = 0;
    libcurl.easy_setopt(workbench->curl, CURLOPT_URL, url);
    libcurl.easy_setopt(workbench->curl, CURLOPT_CUSTOMREQUEST, method);
    libcurl.easy_setopt(workbench->curl, CURLOPT_TIMEOUT_MS,
                        (long)min_time(patience / MILLISECOND, INT32_MAX));
    CURLcode code = libcurl.easy_perform(workbench->curl);
    libcurl.easy_getinfo(workbench->curl, CURLINFO_RESPONSE_CODE, &status);
    workbench->state = WORKBENCH_ANSWERS;
    if (code != CURLE_OK) {
        workbench->state =
            code == CURLE_URL_MALFORMAT ? WORKBENCH_IS_UNUSABLE : WORKBENCH_IS_SILENT;
        cause_set(&workbench->problem, "%s", libcurl.easy_strerror(code));
    } else if (status != 200) {
        note_refusal(workbench, path, status);
    }
    return workbench->state == WORKBENCH_ANSWERS;
}

void workbench_distrust(struct workbench *workbench, const char *path)
{
    workbench->state = WORKBENCH_IS_UNUSABLE;
    cause_set(&workbench->problem, "its answer to %s is not a workbench's", path);
}

cJSON *workbench_ask_json(struct workbench *workbench, const char *method, const char *path,
                          const char *expected)
{
    if (!workbench_ask(workbench, method, path))
        return NULL;
    cJSON *json = cJSON_ParseWithLength(workbench->body, workbench->length);
    if (cJSON_HasObjectItem(json, expected))
        return json;
    cJSON_Delete(json);
    workbench_distrust(workbench, path);
    return NULL;
}

int workbench_complain(const struct workbench *workbench)
{
    if (workbench->state == WORKBENCH_IS_UNUSABLE)
        return complain(EXIT_NO_REPLY, "cannot use the workbench at %s: %s", workbench->url,
                        workbench->problem.text);
    return complain(EXIT_NO_REPLY, "no answer from %s: %s; does mdisplayd run, with that --web?",
                    workbench->url, workbench->problem.text);
}

int workbench_wait(struct workbench *workbench, bool (*attempt)(void *context), void *context)
{
    bool has_answered = false;
    for (;;) {
        bool is_last = time_now() >= workbench->deadline;
        if (attempt(context))
            return 0;
        bool is_silent = workbench->state == WORKBENCH_IS_SILENT;
        has_answered |= !is_silent;
        if (workbench->state == WORKBENCH_IS_UNUSABLE)
            return workbench_complain(workbench);
        if (is_last || (is_silent && time_now() >= workbench->deadline)) {
            if (is_silent)
                workbench_complain(workbench);
            return has_answered ? EXIT_FAILURE : EXIT_NO_REPLY;
        }
        sleep_for(INTERVAL);
    }
}
