/* libmicrohttpd, loaded only for --web: with the TLS libraries that it brings along, it would add a
 * tenth to every daemon's memory and start-up time. */
#pragma once

#include "base/cause.h"

#include <microhttpd.h>

#define MHD_FUNCTIONS(X) \
    X(add_response_header) \
    X(create_response_from_buffer) \
    X(create_response_from_buffer_with_free_callback) \
    X(create_response_from_fd64) \
    X(destroy_response) \
    X(get_daemon_info) \
    X(get_timeout) \
    X(lookup_connection_value) \
    X(queue_response) \
    X(resume_connection) \
    X(run) \
    X(start_daemon) \
    X(stop_daemon) \
    X(suspend_connection)

#define MHD_POINTER(name) __typeof__(MHD_##name) *(name);

extern struct mhd {
    MHD_FUNCTIONS(MHD_POINTER)
} mhd;

int mhd_load(struct cause *cause);
