#include "daemon/link/replies.h"
#include "daemon/link/uart.h"
#include "tests/unit/check.h"

#include <stdio.h>
#include <sys/socket.h>
#include <unistd.h>

/* Takes everything out of the queue, with a ! for each error. */
static const char *drain(struct input *input)
{
    static char text[64];
    size_t used = 0;
    while (!input_is_empty(input)) {
        const uint8_t *bytes;
        size_t length = input_peek(input, &bytes);
        memcpy(text + used, length ? bytes : (const uint8_t *)"!", length ? length : 1);
        used += length ? length : 1;
        if (length)
            input_consume(input, length);
        else
            input_consume_error(input);
    }
    text[used] = '\0';
    return text;
}

static void arrive(struct input *input, const uint8_t *bytes, size_t length)
{
    uint8_t *space;
    assert_true(input_space(input, &space) >= length);
    memcpy(space, bytes, length);
    uart_commit_marked(input, space, length);
}

TEST(the_kernels_error_marks_may_be_split_anywhere)
{
    static const uint8_t marked[] = "a\xFF\xFFg\xFF\0xh\xFF\0\xFFi";
    for (size_t cut = 0; cut < sizeof marked; cut++) {
        struct input input;
        assert_int_equal(input_init(&input), 0);
        arrive(&input, marked, cut);
        arrive(&input, marked + cut, sizeof marked - 1 - cut);
        assert_string_equal(drain(&input), "a\xFFg!h!i");
        input_finish(&input);
    }
}

TEST(input_is_bounded_and_errors_keep_their_place_when_it_moves)
{
    static uint8_t filler[4096];
    struct input input;
    assert_int_equal(input_init(&input), 0);
    while (input_wants_more(&input))
        arrive(&input, filler, sizeof filler);
    assert_int_equal(input.end - input.start, 256 * KIB);
    input_consume(&input, 200 * KIB);
    arrive(&input, BYTES("a\xFF\0xb"));
    while (input.start > 0)
        arrive(&input, filler, sizeof filler);
    input_consume(&input, 56 * KIB);
    const uint8_t *bytes;
    assert_int_equal(input_peek(&input, &bytes), 1);
    assert_int_equal(*bytes, 'a');
    input_finish(&input);
}

TEST(unread_replies_are_dropped_oldest_first_and_whole)
{
    enum { TOTAL = 3 * REPLY_COUNT_LIMIT, SIZE = 7 };
    static struct replies replies;
    static char received[TOTAL * SIZE];
    int ends[2];
    size_t dropped = 0;
    size_t length = 0;
    assert_int_equal(socketpair(AF_UNIX, SOCK_STREAM | SOCK_NONBLOCK, 0, ends), 0);
    setsockopt(ends[0], SOL_SOCKET, SO_SNDBUF, &(int){1}, sizeof(int));
    for (int i = 0; i < TOTAL; i++) {
        char reply[16];
        snprintf(reply, sizeof reply, "<%05d>", i);
        dropped += !replies_add(&replies, (const uint8_t *)reply, SIZE);
        if (i % 1000 == 999)
            replies_write(&replies, ends[0], SIZE_MAX);
    }
    for (ssize_t got; (got = read(ends[1], received + length, sizeof received - length)) > 0;) {
        length += (size_t)got;
        replies_write(&replies, ends[0], SIZE_MAX);
    }
    assert_true(dropped > 0);
    assert_int_equal(length, (TOTAL - dropped) * SIZE);
    long last = -1;
    for (size_t at = 0; at < length; at += SIZE) {
        assert_true(received[at] == '<' && received[at + SIZE - 1] == '>');
        assert_true(strtol(received + at + 1, NULL, 10) > last);
        last = strtol(received + at + 1, NULL, 10);
    }
    assert_int_equal(last, TOTAL - 1);
    close(ends[0]);
    close(ends[1]);
}

TEST(an_event_is_never_dropped_and_pushes_no_reply_out)
{
    static const char event[] = "\nTouch Move 32767 32767 255 FFFF\r";
    static struct replies replies;
    replies_add_event(&replies, BYTES(event));
    while (replies.count < REPLY_COUNT_LIMIT)
        assert_true(replies_add(&replies, BYTES("old")));
    replies_add_event(&replies, BYTES(event));
    assert_int_equal(replies.count, REPLY_COUNT_LIMIT + 3);
    for (int i = 0; i < REPLY_COUNT_LIMIT; i++)
        assert_false(replies_add(&replies, BYTES("new")));
    for (size_t part = 0; part < 6; part++) {
        const struct reply *reply = replies_at(&replies, part);
        assert_int_equal(reply->length, part % 3 < 2 ? 15 : 3);
        assert_memory_equal(reply->bytes, event + part % 3 * 15, reply->length);
    }
    assert_memory_equal(replies_at(&replies, 6)->bytes, "new", 3);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_kernels_error_marks_may_be_split_anywhere),
        cmocka_unit_test(input_is_bounded_and_errors_keep_their_place_when_it_moves),
        cmocka_unit_test(unread_replies_are_dropped_oldest_first_and_whole),
        cmocka_unit_test(an_event_is_never_dropped_and_pushes_no_reply_out),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
