/* The library against emulated displays that restart, on a line at 115200 baud in simulated time.
 */
#include "client/mdisplay.h"
#include "tests/unit/rig.h"

#define BYTE_TIME 87 /* microseconds */
#define TIMEOUT 500  /* milliseconds */
#define MARK 40000

enum restart { COLD, COLD_WITH_SCRIPT, RESUMED, STRICT };

/* One display, and the host's end of the line to it. */
struct wire {
    MD_Display display; /* first, so that a callback finds the rest */
    struct rig *rig;
    size_t replies_read;
    enum restart restart;
    unsigned writes, dies_at_write; /* 0 for never */
    uint64_t outage, back_at, reset_time, busy_until;
    bool is_down, is_cut, port_fails;
    unsigned redraws, errors, reconnects, ups;
};

static uint64_t now;

static uint32_t milliseconds_now(void)
{
    return (uint32_t)(now / MILLISECOND);
}

static struct wire *selected_wire(void)
{
    return (struct wire *)MD_Selected();
}

static struct rig *create_rig(enum restart restart)
{
    return restart == STRICT ? rig_create_strict(NULL) : rig_create("mdp043n", NULL);
}

static void come_back(struct wire *wire)
{
    if (!wire->is_down || now < wire->back_at)
        return;
    wire->is_down = false;
    if (wire->restart == RESUMED) {
        rig_restart(wire->rig);
    } else {
        rig_destroy(wire->rig);
        wire->rig = create_rig(wire->restart);
    }
    if (wire->restart == COLD_WITH_SCRIPT) /* on which every command of the host succeeds */
        rig_start_up(wire->rig, "?\n? FillCircle 40 40 30\nCreateLayer 100 0 200 100 1\nLayer 1\n"
                                "SetMark 40000\n");
    wire->rig->reply_length = wire->replies_read = 0;
}

static void go_down(struct wire *wire)
{
    wire->is_down = true;
    wire->back_at = now + wire->outage;
}

static bool write_bytes(void *context, const uint8_t *bytes, size_t length)
{
    struct wire *wire = context;
    if (++wire->writes == wire->dies_at_write)
        go_down(wire);
    come_back(wire);
    now += length * BYTE_TIME;
    if (wire->replies_read == wire->rig->reply_length)
        wire->rig->reply_length = wire->replies_read = 0;
    if (length > 5 && memcmp(bytes, "\nReset", 6) == 0)
        wire->busy_until = now + wire->reset_time;
    if (!wire->is_down && !wire->is_cut)
        rig_feed(wire->rig, bytes, length);
    return !wire->port_fails;
}

static int read_byte(void *context, uint8_t *byte, uint32_t milliseconds)
{
    struct wire *wire = context;
    if (wire->port_fails)
        return -1;
    if (wire->replies_read == wire->rig->reply_length ||
        wire->busy_until > now + milliseconds * MILLISECOND) {
        now += milliseconds * MILLISECOND;
        return 0;
    }
    now = max_time(now, wire->busy_until) + BYTE_TIME;
    *byte = wire->rig->replies[wire->replies_read++];
    return 1;
}

static void draw_reading(void)
{
    MD_Layer(1);
    MD_Clear();
    MD_FillRectangle(10, 10, 50, 20);
}

static void draw_everything(void)
{
    selected_wire()->redraws++;
    MD_Color(0x00FF00);
    MD_FillCircle(40, 40, 30);
    MD_CreateLayer(100, 0, 200, 100, 1);
    draw_reading();
}

static void count_error(MD_Status status)
{
    (void)status;
    selected_wire()->errors++;
}

static void plug_in(struct wire *wire, enum restart restart, void (*on_redraw)(void))
{
    *wire = (struct wire){.rig = create_rig(restart), .restart = restart};
    MD_InitDisplay(&wire->display);
    MD_Select(&wire->display);
    MD_Open(&(MD_Port){write_bytes, read_byte, wire});
    MD_SetTimeout(TIMEOUT);
    MD_SetClock(milliseconds_now);
    MD_SetOnError(count_error);
    MD_SetOnRedraw(on_redraw, MARK);
}

static void poll_for(uint64_t time, uint32_t wait)
{
    for (uint64_t end = now + time; now < end; now += MILLISECOND)
        MD_PollTouch(NULL, wait);
}

static void expect_the_picture(struct wire *wire)
{
    struct rig *expected = create_rig(wire->restart);
    rig_run(expected, "Color 00FF00;FillCircle 40 40 30;FillRectangle 110 10 50 20");
    rig_expect_same_picture(wire->rig, expected);
    rig_destroy(expected);
}

/* The outage of 0 loses no byte, so only the mark tells. */
TEST(the_picture_is_right_within_two_seconds_whenever_the_display_restarts)
{
    enum { RESET = 5, SET_MARK }; /* which of the host's writes they are */
    static const uint64_t outages[] = {0, 100 * MILLISECOND, 700 * MILLISECOND, 9 * SECOND};
    static struct wire wire;
    for (unsigned round = 0; round < 4 * 4 * 16; round++) {
        enum restart restart = (enum restart)(round % 4);
        uint64_t outage = outages[round / 4 % 4];
        unsigned write = 1 + round / 16;
        /* Nothing tells of these. In the second, the script's marked drawing stays. */
        if (outage == 0 &&
            (restart == STRICT || (restart == COLD_WITH_SCRIPT && write == SET_MARK)))
            continue;
        plug_in(&wire, restart, draw_everything);
        wire.outage = outage;
        wire.dies_at_write = write;
        /* The library waits 5 s longer for these two. */
        uint64_t limit = (write == RESET || write == SET_MARK ? 7 : 2) * SECOND;
        while (wire.writes < wire.dies_at_write || now < wire.back_at + limit - SECOND / 2) {
            draw_reading();
            MD_PollTouch(NULL, 250);
        }
        assert_true(now < wire.back_at + limit);
        expect_the_picture(&wire);
        rig_destroy(wire.rig);
    }
}

TEST(a_display_that_kept_its_picture_is_not_redrawn)
{
    static struct wire wire;
    plug_in(&wire, RESUMED, draw_everything);
    poll_for(SECOND, 100);
    wire.outage = 3 * SECOND;
    go_down(&wire);
    poll_for(10 * SECOND, 100);
    assert_false(wire.is_down);
    assert_int_equal(wire.redraws, 1);
    assert_int_equal(wire.errors, 0);
    rig_destroy(wire.rig);
}

TEST(a_command_that_the_line_lost_or_spoilt_is_made_up_for)
{
    static struct wire wire;
    plug_in(&wire, COLD, draw_everything);
    MD_PollTouch(NULL, 0);
    assert_int_equal(MD_Layer(9), MD_Status_InvalidArgument); /* the program's own fault */
    poll_for(SECOND, 100);
    assert_int_equal(wire.redraws, 1);

    wire.is_cut = true;
    assert_int_equal(MD_Clear(), MD_Status_Timeout);
    wire.is_cut = false;
    MD_PollTouch(NULL, 0);
    assert_int_equal(wire.redraws, 2);

    MD_Batch batch;
    MD_BeginBatch(&batch);
    MD_Layer(9);
    rig_feed(wire.rig, BYTES("\nCle")); /* the next command, as it arrives */
    rig_apply(wire.rig, EVENT_LINE_ERROR, 0);
    rig_feed(wire.rig, BYTES("r\r"));
    wire.is_cut = true;
    MD_Clear();
    wire.is_cut = false;
    assert_int_equal(MD_EndBatch(&batch), MD_Status_InvalidArgument);
    MD_PollTouch(NULL, 0);
    assert_int_equal(wire.redraws, 3);
    rig_destroy(wire.rig);
}

TEST(the_mark_is_checked_twice_a_second_however_the_program_polls)
{
    static const uint32_t waits[] = {0, 20, 500, 10000};
    static struct wire wire;
    for (size_t i = 0; i < ARRAY_LENGTH(waits); i++) {
        plug_in(&wire, COLD, draw_everything);
        MD_PollTouch(NULL, 0);
        unsigned before = wire.rig->commands;
        poll_for(10 * SECOND, waits[i]);
        assert_in_range(wire.rig->commands - before, 18, 20);
        assert_int_equal(wire.rig->refused, 0);
        rig_destroy(wire.rig);
    }
}

TEST(without_a_clock_each_poll_checks_and_without_a_callback_none_does)
{
    static struct wire wire;
    plug_in(&wire, COLD, NULL);
    poll_for(SECOND, 100);
    MD_Reset();
    assert_int_equal(wire.rig->commands, 1);

    MD_SetClock(NULL);
    MD_SetOnRedraw(draw_everything, MARK);
    MD_PollTouch(NULL, 0);
    assert_int_equal(rig_type(wire.rig, "SetMark 1"), 0); /* as another host would */
    MD_PollTouch(NULL, 0);
    assert_int_equal(wire.redraws, 2);
    assert_int_equal(wire.errors, 0);
    rig_destroy(wire.rig);
}

static void reset_and_draw_in_a_batch(void)
{
    MD_Batch batch;
    MD_BeginBatch(&batch);
    MD_Reset();
    draw_everything();
    MD_Layer(9);
    assert_int_equal(MD_EndBatch(&batch), MD_Status_InvalidArgument);
    assert_int_equal(batch.failed, 7);
}

TEST(the_programs_own_reset_causes_no_redraw)
{
    static struct wire wire;
    plug_in(&wire, COLD, reset_and_draw_in_a_batch);
    poll_for(2 * SECOND, 100);
    expect_the_picture(&wire);
    MD_Reset();
    poll_for(2 * SECOND, 100);
    assert_int_equal(wire.redraws, 1);
    rig_destroy(wire.rig);
}

static void draw_once_and_poll(void)
{
    draw_everything();
    MD_PollTouch(NULL, 1000);
    MD_SetOnRedraw(NULL, 0);
}

TEST(a_reset_may_be_slow_and_the_callback_may_poll_or_resign)
{
    static struct wire wire;
    plug_in(&wire, COLD, draw_once_and_poll);
    wire.reset_time = 3 * SECOND;
    assert_int_equal(MD_PollTouch(NULL, 2000), MD_Status_Timeout);
    assert_int_equal(wire.rig->commands, 3 + 6); /* Ping, Reset and SetMark, and the drawing */
    expect_the_picture(&wire);
    rig_destroy(wire.rig);
}

TEST(nothing_is_drawn_after_a_reset_that_was_lost)
{
    static struct wire wire;
    plug_in(&wire, COLD, draw_everything);
    wire.dies_at_write = 2;
    wire.outage = 60 * SECOND;
    MD_PollTouch(NULL, 0);
    assert_int_equal(wire.writes, 2);
    rig_destroy(wire.rig);
}

TEST(a_real_module_is_asked_for_the_mark_only_once)
{
    static struct wire wire;
    plug_in(&wire, STRICT, draw_everything);
    poll_for(5 * SECOND, 100);
    assert_int_equal(wire.redraws, 1);
    assert_int_equal(wire.rig->refused, 1);
    assert_int_equal(wire.errors, 0);
    wire.outage = SECOND;
    go_down(&wire);
    poll_for(3 * SECOND, 100);
    expect_the_picture(&wire);
    rig_destroy(wire.rig);
}

static void draw_while_touched(void)
{
    struct wire *wire = selected_wire();
    unsigned ups = wire->ups;
    MD_EnableTouch();
    rig_touch(wire->rig, TOUCH_DOWN, 5, 5);
    rig_touch(wire->rig, TOUCH_UP, 5, 5);
    draw_everything();
    assert_int_equal(wire->ups, ups);
}

static void count_up(const MD_Touch *touch)
{
    selected_wire()->ups += touch->phase == MD_Touch_Up;
}

static void enable_touch(void)
{
    MD_EnableTouch();
}

TEST(touches_wait_for_the_redraw_and_a_restart_lifts_the_finger)
{
    static struct wire wire;
    plug_in(&wire, COLD, draw_while_touched);
    MD_SetOnTouch(count_up);
    poll_for(SECOND, 100);
    assert_int_equal(wire.ups, 1);

    MD_SetOnRedraw(enable_touch, MARK);
    poll_for(SECOND, 100);
    rig_touch(wire.rig, TOUCH_DOWN, 5, 5);
    poll_for(SECOND, 100);
    go_down(&wire);
    poll_for(SECOND, 100);
    assert_int_equal(wire.ups, 2);
    rig_destroy(wire.rig);
}

static void reconnect(void)
{
    struct wire *wire = selected_wire();
    wire->reconnects++;
    wire->port_fails = wire->is_cut = false;
}

TEST(a_link_that_fails_or_falls_silent_is_reconnected)
{
    static struct wire wire;
    plug_in(&wire, COLD, draw_everything);
    MD_SetReconnect(reconnect);
    MD_PollTouch(NULL, 0);
    wire.port_fails = true;
    assert_int_equal(MD_PollTouch(NULL, 100), MD_Status_PortError);
    assert_int_equal(wire.reconnects, 1);
    MD_EnableTouch();
    MD_SetOnTouch(count_up);
    rig_touch(wire.rig, TOUCH_DOWN, 5, 5);
    wire.is_cut = true;
    poll_for(5 * SECOND, 100);
    assert_int_equal(wire.ups, 1);
    assert_int_equal(wire.reconnects, 2);
    assert_int_equal(wire.redraws, 1);

    MD_Open(NULL);
    assert_int_equal(MD_PollTouch(NULL, 100), MD_Status_PortError);
    assert_int_equal(wire.reconnects, 2);
    rig_destroy(wire.rig);
}

TEST(displays_share_nothing)
{
    static struct wire wires[2];
    MD_Batch batch;
    plug_in(&wires[0], COLD, draw_everything);
    rig_write_file(wires[0].rig, "init.txt", BYTES("Protocol Binary\nEnableChecksum"));
    assert_int_equal(rig_type(wires[0].rig, "Reset"), 0);
    MD_SetProtocol(MD_Protocol_Binary);
    MD_EnableChecksum();
    MD_PollTouch(NULL, 0);
    MD_BeginBatch(&batch);
    MD_Layer(9);

    plug_in(&wires[1], COLD, draw_everything);
    MD_PollTouch(NULL, 0);
    assert_int_equal(MD_Delay(1), MD_Status_Success);
    MD_Select(NULL);
    assert_int_equal(MD_Ping(), MD_Status_PortError);
    MD_Select(&wires[0].display);
    assert_int_equal(MD_EndBatch(&batch), MD_Status_InvalidArgument);
    assert_int_equal(batch.count, 1);
    for (unsigned i = 0; i < 2; i++) {
        assert_int_equal(wires[i].errors, i == 0);
        assert_int_equal(wires[i].redraws, 1);
        expect_the_picture(&wires[i]);
        rig_destroy(wires[i].rig);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_picture_is_right_within_two_seconds_whenever_the_display_restarts),
        cmocka_unit_test(a_display_that_kept_its_picture_is_not_redrawn),
        cmocka_unit_test(a_command_that_the_line_lost_or_spoilt_is_made_up_for),
        cmocka_unit_test(the_mark_is_checked_twice_a_second_however_the_program_polls),
        cmocka_unit_test(without_a_clock_each_poll_checks_and_without_a_callback_none_does),
        cmocka_unit_test(the_programs_own_reset_causes_no_redraw),
        cmocka_unit_test(a_reset_may_be_slow_and_the_callback_may_poll_or_resign),
        cmocka_unit_test(nothing_is_drawn_after_a_reset_that_was_lost),
        cmocka_unit_test(a_real_module_is_asked_for_the_mark_only_once),
        cmocka_unit_test(touches_wait_for_the_redraw_and_a_restart_lifts_the_finger),
        cmocka_unit_test(a_link_that_fails_or_falls_silent_is_reconnected),
        cmocka_unit_test(displays_share_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
