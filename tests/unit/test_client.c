#include "client/mdisplay.h"
#include "tests/unit/check.h"

#include <math.h>

/* A display that gives one canned answer to the next command. */
static struct wire {
    const uint8_t *answer;
    size_t answer_length;
    size_t stale; /* leading bytes of the answer that are there before the command */
    char sent[256];
    size_t sent_length;
    uint32_t longest_wait;
    MD_Status reported;
} wire;

static bool take(void *context, const uint8_t *bytes, size_t length)
{
    (void)context;
    memcpy(wire.sent + wire.sent_length, bytes, length);
    wire.sent_length += length;
    return true;
}

static int give(void *context, uint8_t *byte, uint32_t milliseconds)
{
    (void)context;
    wire.longest_wait = milliseconds > wire.longest_wait ? milliseconds : wire.longest_wait;
    if (wire.answer_length == 0 || (wire.sent_length == 0 && wire.stale-- == 0))
        return 0;
    *byte = *wire.answer++;
    wire.answer_length--;
    return 1;
}

static void note_error(MD_Status status)
{
    wire.reported = status;
}

static void prepare(MD_Protocol protocol, bool checksum, const uint8_t *answer, size_t length)
{
    wire = (struct wire){.answer = answer, .answer_length = length};
    MD_Open(&(MD_Port){take, give, NULL});
    MD_SetOnError(note_error);
    MD_SetProtocol(protocol);
    MD_SetTimeout(100);
    (checksum ? MD_EnableChecksum : MD_DisableChecksum)();
}

static void expect_sent(const uint8_t *bytes, size_t length)
{
    assert_int_equal(wire.sent_length, length);
    assert_memory_equal(wire.sent, bytes, length);
}

TEST(it_sends_the_manuals_printed_bytes)
{
    prepare(MD_Protocol_UTF8, true, BYTES("\nAck 0000 020F\r"));
    assert_int_equal(MD_DrawLine(0, 0, 100, 100), MD_Status_Success);
    expect_sent(BYTES("\nDrawLine 0 0 100 100 0538\r"));
    prepare(MD_Protocol_Binary, true, BYTES("\x10\x02\x06\0\0\0\0\x06\0\x10\x03"));
    assert_int_equal(MD_DrawLine(0, 0, 100, 100), MD_Status_Success);
    expect_sent(BYTES("\x10\x02\x11\0\0\0\0\xE8\x03\xE8\x03\xE7\x01\x10\x03"));
    assert_int_equal(wire.reported, 0);
}

TEST(any_text_is_quoted)
{
    prepare(MD_Protocol_UTF8, false, BYTES("\nAck 0000\r"));
    MD_FillText(-0.26, 1e12, "a \"b\"\r\nReset\\");
    expect_sent(BYTES("\nFillText -0.3 100000000e4 \"a \\\"b\\\"Reset\\\\\"\r"));
}

TEST(replies_of_both_widths_and_every_fault)
{
    static const struct {
        const uint8_t *answer;
        size_t length;
        MD_Protocol protocol;
        bool checksum;
        MD_Status status;
    } cases[] = {
        {BYTES("\x10\x02\x15\x04\0\x10\x03"), MD_Protocol_Binary, false, 4},
        {BYTES("\x10\x02\x15\x04\0\0\0\x10\x03"), MD_Protocol_Binary, false, 4},
        {BYTES("\x10\x02\x15\x04\0\x19\0\x10\x03"), MD_Protocol_Binary, true, 4},
        {BYTES("\x10\x02\x15\x04\0\0\0\x19\0\x10\x03"), MD_Protocol_Binary, true, 4},
        {BYTES("\x10\x02\x06\0\0\0\0\x07\0\x10\x03"), MD_Protocol_Binary, true, MD_Status_BadReply},
        {BYTES("\x10\x02\x06\0"), MD_Protocol_Binary, false, MD_Status_Timeout},
        {BYTES("login: \r\nPing\r\nNak FFFF\r"), MD_Protocol_UTF8, false, MD_Status_Unspecified},
        {BYTES("\nNak 0007 0221\r"), MD_Protocol_UTF8, false, 7},
        {BYTES("\nAck 0000\r"), MD_Protocol_UTF8, true, MD_Status_BadReply},
        {BYTES("\nAck 0000 020E\r"), MD_Protocol_UTF8, true, MD_Status_BadReply},
        {BYTES("\nNak 0000\r"), MD_Protocol_UTF8, false, MD_Status_BadReply},
    };
    for (size_t i = 0; i < sizeof cases / sizeof cases[0]; i++) {
        prepare(cases[i].protocol, cases[i].checksum, cases[i].answer, cases[i].length);
        assert_int_equal(MD_Ping(), cases[i].status);
        assert_int_equal(wire.reported, cases[i].status);
    }
}

TEST(a_late_reply_is_not_taken_for_the_next_one)
{
    prepare(MD_Protocol_UTF8, false, BYTES("\nNak 0004\r\nAck 0000\r"));
    wire.stale = 10;
    assert_int_equal(MD_Delay(900), MD_Status_Success);
    assert_int_equal(wire.longest_wait, 1000);
}

TEST(what_cannot_be_encoded_is_not_sent)
{
    prepare(MD_Protocol_Binary, false, BYTES(""));
    assert_int_equal(MD_MoveTo(3276.8, 0), MD_Status_InvalidArgument);
    assert_int_equal(MD_LineWidth(NAN), MD_Status_InvalidArgument);
    assert_int_equal(MD_FillText(0, 0, NULL), MD_Status_InvalidArgument);
    assert_int_equal(MD_LineCap((MD_Cap)3), MD_Status_InvalidArgument);
    assert_int_equal(wire.sent_length, 0);
    MD_Open(NULL);
    assert_int_equal(MD_Ping(), MD_Status_PortError);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(it_sends_the_manuals_printed_bytes),
        cmocka_unit_test(any_text_is_quoted),
        cmocka_unit_test(replies_of_both_widths_and_every_fault),
        cmocka_unit_test(a_late_reply_is_not_taken_for_the_next_one),
        cmocka_unit_test(what_cannot_be_encoded_is_not_sent),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
