/* What the kernel does for a TCP connection, and what it knows of the other end. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

void tcp_socket_configure(int fd);

/* While it is on, the kernel asks a quiet peer for a sign of life each second. One that has
 * rebooted answers with a reset. The peer's program notices nothing. */
void tcp_socket_probe(int fd, bool is_on);

/* The kernel sends no such probe while bytes wait for a peer that does not read. */
bool tcp_socket_can_be_probed(int fd);

/* False once either end has closed or reset it. */
bool tcp_socket_is_established(int fd);

/* Microseconds since the peer last sent or acknowledged anything. */
uint64_t tcp_socket_silence(int fd);

/* For a socket of the last daemon's. */
bool tcp_socket_has_been_read(int fd);

/* Gives up on the peer. What has come from it can still be read. */
void tcp_socket_abandon(int fd);
