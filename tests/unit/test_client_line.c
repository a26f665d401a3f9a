/* The library on a bad line at 9600 baud, in simulated time. test_client_line.py has a real one. */
#include "client/mdisplay.h"
#include "protocol/mdisplay/encode.h"
#include "protocol/mdisplay/framer.h"
#include "protocol/mdisplay/parse.h"
#include "protocol/mdisplay/status.h"
#include "tests/unit/check.h"

#define BYTE_TIME 1042 /* microseconds */
#define TIMEOUT 200    /* milliseconds */
#define QUEUE_SIZE (1 << 20)

/* Its `Layer N` is answered with the status N, so that each call can know its own. */
static struct line {
    uint64_t seed, now, sent_until, answered_until;
    int fault_percent;
    uint64_t noise_interval; /* 0 for none */
    uint64_t latency;
    bool is_deaf, has_no_buffer;
    struct md_mode mode;
    struct md_framer framer;
    struct md_parser parser;
    uint8_t frame[64];
    struct {
        uint64_t time;
        uint8_t byte;
    } queue[QUEUE_SIZE];
    size_t next, end, most_unread;
    int layer_commands, frames, late, lost, garbled;
} line;

static void answer(uint16_t status)
{
    uint8_t reply[MD_REPLY_MAX];
    size_t length = md_encode_reply(status, line.mode, reply);
    uint64_t ready = line.sent_until + line.latency;
    uint64_t time = ready > line.answered_until ? ready : line.answered_until;
    int fault = random_in(&line.seed, 0, 99) < line.fault_percent ? random_in(&line.seed, 1, 3) : 0;
    if (fault == 1) {
        time += (uint64_t)random_in(&line.seed, TIMEOUT - 20, 5 * TIMEOUT) * 1000;
        line.late++;
    } else if (fault == 2) {
        length = (size_t)random_in(&line.seed, 0, 1) * length / 2;
        line.lost++;
    } else if (fault == 3) {
        /* Without checksums, a garbled binary status is as good as any. */
        int last = line.mode.binary && !line.mode.checksum ? 2 : (int)length - 1;
        reply[random_in(&line.seed, 0, last)] ^= 0x80;
        line.garbled++;
    }
    for (size_t i = 0; i < length && !line.is_deaf; i++, line.end++) {
        line.queue[line.end % QUEUE_SIZE].time = time += BYTE_TIME;
        line.queue[line.end % QUEUE_SIZE].byte = reply[i];
    }
    assert_true(line.end - line.next < QUEUE_SIZE);
    if (line.end - line.next > line.most_unread)
        line.most_unread = line.end - line.next;
    line.answered_until = time;
}

static void take_frame(void)
{
    struct md_command command;
    struct cause cause;
    int error =
        md_parse_frame(&line.parser, line.mode, line.frame, line.framer.length, &command, &cause);
    bool is_layer = error == 0 && command.spec->opcode == MD_OP_LAYER;
    line.frames++;
    line.layer_commands += is_layer;
    answer(is_layer ? (uint16_t)command.args[0].integer : md_status_from_errno(error));
}

static bool write_bytes(void *context, const uint8_t *bytes, size_t length)
{
    (void)context;
    line.sent_until = line.now;
    for (size_t i = 0; i < length; i++) {
        enum md_frame_event event;
        line.sent_until += BYTE_TIME;
        md_framer_feed(&line.framer, &bytes[i], 1, &event);
        if (event == MD_FRAME_COMPLETE)
            take_frame();
    }
    line.now = line.sent_until;
    while (line.has_no_buffer && line.next < line.end &&
           line.queue[line.next % QUEUE_SIZE].time < line.now)
        line.next++;
    return true;
}

static int read_byte(void *context, uint8_t *byte, uint32_t milliseconds)
{
    uint64_t deadline = line.now + (uint64_t)milliseconds * 1000;
    uint64_t time = line.next < line.end ? line.queue[line.next % QUEUE_SIZE].time : UINT64_MAX;
    (void)context;
    if (line.noise_interval)
        time = (line.now / line.noise_interval + 1) * line.noise_interval;
    if (time > deadline) {
        line.now = deadline;
        return 0;
    }
    line.now = time > line.now ? time : line.now;
    *byte = line.noise_interval ? (uint8_t)random_next(&line.seed)
                                : line.queue[line.next++ % QUEUE_SIZE].byte;
    return 1;
}

static void open_line(unsigned mode)
{
    memset(&line, 0, sizeof line);
    line.seed = 1 + mode;
    line.mode = (struct md_mode){mode & 1, mode & 2};
    md_framer_init(&line.framer, line.mode.binary, line.frame, sizeof line.frame);
    MD_Open(&(MD_Port){write_bytes, read_byte, NULL});
    MD_SetProtocol(line.mode.binary ? MD_Protocol_Binary : MD_Protocol_UTF8);
    (line.mode.checksum ? MD_EnableChecksum : MD_DisableChecksum)();
    MD_SetTimeout(TIMEOUT);
}

TEST(a_status_is_the_calls_own_or_none)
{
    enum { CALLS = 2000 };
    static const struct {
        int fault_percent, answered_percent;
    } lines[] = {{2, 90}, {10, 50}, {25, 0}};
    for (unsigned round = 0; round < 12; round++) {
        int answered = 0;
        open_line(round % 4);
        line.fault_percent = lines[round / 4].fault_percent;
        for (int i = 0; i < CALLS; i++) {
            MD_Status own = (MD_Status)random_in(&line.seed, 0, 5);
            MD_Status status = MD_Layer((uint8_t)own);
            if (status != own && status != MD_Status_Timeout && status != MD_Status_BadReply)
                fail_msg("round %u, call %d got %04X for %04X", round, i, status, own);
            answered += status == own;
        }
        assert_true(line.late > 0 && line.lost > 0 && line.garbled > 0);
        assert_in_range(answered * 100 / CALLS, lines[round / 4].answered_percent, 100);
        assert_int_equal(line.layer_commands, CALLS);

        line.fault_percent = 0;
        line.now = line.answered_until;
        for (int i = 0; MD_Ping() != MD_Status_Success; i++) /* one call reads only so much */
            assert_true(i < 1000);
        assert_int_equal(MD_Layer(4), 4);
        line.frames = 0;
        assert_int_equal(MD_Layer(3), 3);
        assert_int_equal(line.frames, 1);
    }
}

TEST(a_display_that_is_never_heard_gets_every_command_and_none_that_it_refuses)
{
    open_line(0);
    line.is_deaf = true;
    for (int i = 0; i < 10; i++)
        assert_int_equal(MD_Layer(0), MD_Status_Timeout);
    assert_int_equal(line.layer_commands, 10);
    assert_int_equal(line.frames, 19); /* a plain Ping before each but the first */
    MD_SetTimeout(0);
    MD_Layer(0);
    assert_int_equal(line.frames, 20);

    line.is_deaf = false;
    MD_SetTimeout(TIMEOUT);
    assert_int_equal(MD_Layer(5), 5);
}

TEST(a_host_that_hears_nothing_while_it_sends_catches_up_too)
{
    open_line(0);
    line.has_no_buffer = line.is_deaf = true;
    assert_int_equal(MD_Layer(4), MD_Status_Timeout);
    line.is_deaf = false;
    assert_int_equal(MD_Layer(3), 3);
}

TEST(noise_at_any_pace_ends_a_call_within_four_timeouts_and_a_second)
{
    for (uint64_t interval = BYTE_TIME; interval < 10000000; interval = interval * 3 / 2) {
        open_line(interval % 2);
        line.noise_interval = interval;
        MD_SetTimeout(5000);
        for (int i = 0; i < 3; i++) {
            uint64_t start = line.now;
            MD_Status status = MD_Layer(0);
            assert_true(status == MD_Status_Timeout || status == MD_Status_BadReply);
            assert_in_range(line.now - start, 0, 21000000);
        }
    }
}

/* Some of its commands are refused by the display, and some cannot even be sent. */
static MD_Status send_random_batch(MD_Batch *batch, uint32_t *first_failure, int *sent)
{
    MD_Status expected = MD_Status_Success;
    uint32_t count = (uint32_t)random_in(&line.seed, 0, 40);
    MD_BeginBatch(batch);
    for (uint32_t i = 0; i < count; i++) {
        MD_Status own = (MD_Status)(random_in(&line.seed, 0, 20) ? 0 : random_in(&line.seed, 1, 5));
        if (own == MD_Status_InvalidArgument) {
            assert_int_equal(MD_FillText(0, 0, NULL), own);
        } else {
            MD_Layer((uint8_t)own);
            ++*sent;
        }
        if (expected == MD_Status_Success) {
            expected = own;
            *first_failure = i;
        }
    }
    assert_int_equal(batch->count, count);
    return expected;
}

TEST(a_batch_names_its_first_failure_or_says_that_it_cannot)
{
    for (unsigned round = 0; round < 8; round++) {
        int sent = 0;
        int named = 0;
        open_line(round % 4);
        line.fault_percent = round < 4 ? 0 : 2;
        for (int i = 0; i < 300; i++) {
            MD_Batch batch;
            uint32_t first_failure = 0;
            MD_Status expected = send_random_batch(&batch, &first_failure, &sent);
            MD_Status status = MD_EndBatch(&batch);
            if (line.fault_percent && (status == MD_Status_Timeout || status == MD_Status_BadReply))
                continue;
            assert_int_equal(status, expected);
            assert_true(status == MD_Status_Success || batch.failed == first_failure);
            named += status != MD_Status_Success;
        }
        assert_in_range(named, 50, 250);
        assert_int_equal(line.layer_commands, sent);
    }
}

TEST(a_batch_hides_the_latency_and_leaves_few_replies_unread)
{
    enum { CALLS = 160 };
    MD_Batch batch;
    open_line(0);
    line.latency = 100000;
    for (int i = 0; i < CALLS; i++)
        MD_Layer(0);
    uint64_t one_by_one = line.now;
    MD_BeginBatch(&batch);
    for (int i = 0; i < CALLS; i++)
        assert_int_equal(MD_Layer(0), MD_Status_Success);
    assert_int_equal(MD_EndBatch(&batch), MD_Status_Success);
    assert_true(line.now - one_by_one < one_by_one / 8);
    assert_int_equal(line.most_unread, 16 * strlen("\nAck 0000\r"));
}

TEST(a_batch_waits_out_its_delays_and_whatever_needs_the_line_ends_it)
{
    MD_Batch batch;
    open_line(0);
    line.latency = 3000000;
    MD_BeginBatch(&batch);
    MD_Delay(3000);
    line.latency = 0;
    MD_Layer(4);
    assert_int_equal(MD_PollTouch(NULL, 0), MD_Status_Timeout);
    assert_int_equal(MD_Layer(5), 5);
    assert_int_equal(MD_EndBatch(&batch), 4);

    line.latency = 3000000;
    MD_SetTimeout(5000);
    MD_BeginBatch(&batch);
    MD_Layer(5);
    MD_SetTimeout(TIMEOUT);
    line.latency = 0;
    MD_Layer(4);
    MD_Open(NULL);
    assert_int_equal(MD_EndBatch(&batch), 5);
    MD_BeginBatch(&batch);
    assert_int_equal(MD_Layer(0), MD_Status_PortError);
    assert_int_equal(MD_EndBatch(&batch), MD_Status_PortError);
}

TEST(a_silent_display_costs_a_batch_one_timeout_for_all_that_are_on_their_way)
{
    MD_Batch batch;
    open_line(0);
    line.is_deaf = true;
    MD_BeginBatch(&batch);
    for (int i = 0; i < 10; i++)
        MD_Layer(0);
    assert_int_equal(MD_EndBatch(&batch), MD_Status_Timeout);
    assert_int_equal(line.now - line.sent_until, TIMEOUT * 1000);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_status_is_the_calls_own_or_none),
        cmocka_unit_test(a_display_that_is_never_heard_gets_every_command_and_none_that_it_refuses),
        cmocka_unit_test(a_host_that_hears_nothing_while_it_sends_catches_up_too),
        cmocka_unit_test(noise_at_any_pace_ends_a_call_within_four_timeouts_and_a_second),
        cmocka_unit_test(a_batch_names_its_first_failure_or_says_that_it_cannot),
        cmocka_unit_test(a_batch_hides_the_latency_and_leaves_few_replies_unread),
        cmocka_unit_test(a_batch_waits_out_its_delays_and_whatever_needs_the_line_ends_it),
        cmocka_unit_test(a_silent_display_costs_a_batch_one_timeout_for_all_that_are_on_their_way),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
