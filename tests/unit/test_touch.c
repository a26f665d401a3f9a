/* The pace of touch events, and the library's handling of them, in simulated time. */
#include "client/mdisplay.h"
#include "protocol/mdisplay/encode.h"
#include "protocol/mdisplay/reply.h"
#include "tests/unit/rig.h"

static struct uart {
    size_t byte_count, event_count;
    char last[MD_TOUCH_MAX + 1];
} uart;

static void uart_send(struct outlet *outlet, const uint8_t *bytes, size_t length, bool is_reply)
{
    (void)outlet;
    assert_false(is_reply);
    uart.byte_count += length;
    uart.event_count++;
    snprintf(uart.last, sizeof uart.last, "%.*s", (int)length, bytes);
}

static const struct panel {
    const char *model, *enabling, *last_of_drag, *near_the_corner;
} panels[] = {
    {"mdp070n", "EnableTouch", "\nTouch Move 150 200\r", "\nTouch Move 1 2\r"},
    {"msmf320240", "ESC T 01", "150,200", "001,002"},
};

static struct rig *press(const struct panel *panel, uint32_t baud)
{
    struct rig *rig = rig_create(panel->model, NULL);
    uart = (struct uart){0};
    rig->display->config.baud = baud;
    rig->outlet.send = uart_send;
    assert_int_equal(rig_type(rig, panel->enabling), 0);
    rig_touch(rig, TOUCH_DOWN, 100, 100);
    return rig;
}

TEST(moves_take_half_of_the_line_and_end_at_the_fingers_place)
{
    static const uint32_t bauds[] = {1200, 4800, 115200, 4000000};
    for (size_t i = 0; i < ARRAY_LENGTH(bauds) * ARRAY_LENGTH(panels); i++) {
        const struct panel *panel = &panels[i / ARRAY_LENGTH(bauds)];
        uint32_t baud = bauds[i % ARRAY_LENGTH(bauds)];
        struct rig *rig = press(panel, baud);
        for (int millisecond = 1; millisecond <= 10000; millisecond++) {
            rig_advance(rig, MILLISECOND);
            rig_touch(rig, TOUCH_MOVE, 100 + millisecond % 199, 200);
        }
        if (baud <= 4800) /* ten seconds of bytes of ten bits */
            assert_in_range(uart.byte_count, baud * 0.47, baud * 0.5 + MD_TOUCH_MAX);
        else
            assert_int_equal(uart.event_count, 1 + 10 * 50);
        rig_advance(rig, SECOND);
        assert_string_equal(uart.last, panel->last_of_drag);
        assert_true(display_due(rig->display) == NEVER);
        rig_destroy(rig);
    }
}

TEST(a_move_gives_way_to_replies)
{
    for (const struct panel *panel = panels; panel < panels + ARRAY_LENGTH(panels); panel++) {
        struct rig *rig = press(panel, 115200);
        rig->display->host = HOST_BUSY;
        rig_touch(rig, TOUCH_MOVE, 1, 2);
        rig_advance(rig, SECOND);
        assert_int_equal(uart.event_count, 1);
        rig->display->host = HOST_FREE;
        rig_advance(rig, SECOND);
        assert_string_equal(uart.last, panel->near_the_corner);
        rig_destroy(rig);
    }
}

/* A display that plays a script. It stops at each | until the next command has come. */
static struct wire {
    const char *script;
    size_t length, commands;
    bool repeats;
    char heard[2048];
} wire;

static bool take(void *context, const uint8_t *bytes, size_t length)
{
    (void)context;
    (void)bytes;
    (void)length;
    wire.commands++;
    return true;
}

static int give(void *context, uint8_t *byte, uint32_t milliseconds)
{
    (void)context;
    (void)milliseconds;
    if (wire.length > 0 && *wire.script == '|' && wire.commands > 0) {
        wire.commands--;
        wire.script++;
        wire.length--;
    }
    if (wire.length == 0 && wire.repeats)
        wire.length = strlen(wire.script = "\nTouch Move 1 1\r");
    if (wire.length == 0 || *wire.script == '|')
        return 0;
    wire.length--;
    *byte = (uint8_t)*wire.script++;
    return 1;
}

static void hear(const MD_Touch *touch)
{
    static const char letters[] = "DMU";
    size_t used = strlen(wire.heard);
    snprintf(wire.heard + used, sizeof wire.heard - used, "%c%d,%d#%d%s ", letters[touch->phase],
             touch->x, touch->y, touch->area, touch->is_on_area ? "" : "-");
}

static const char *poll_all(void)
{
    MD_Touch touch;
    while (MD_PollTouch(&touch, 0) == MD_Status_Success)
        hear(&touch);
    return wire.heard;
}

static void play_bytes(const void *script, size_t length, struct md_mode mode)
{
    MD_SetOnTouch(NULL);
    MD_Open(NULL);
    poll_all();
    wire = (struct wire){.script = script, .length = length};
    MD_Open(&(MD_Port){take, give, NULL});
    MD_SetTimeout(100);
    MD_SetProtocol(mode.binary ? MD_Protocol_Binary : MD_Protocol_UTF8);
    (mode.checksum ? MD_EnableChecksum : MD_DisableChecksum)();
}

static void play(const char *script)
{
    play_bytes(script, strlen(script), (struct md_mode){0});
}

TEST(an_event_may_be_cut_by_a_command_at_any_byte)
{
    for (unsigned round = 0; round < 4; round++) {
        struct md_mode mode = {round & 1, round & 2};
        uint8_t event[MD_TOUCH_MAX], script[MD_TOUCH_MAX + 1 + MD_REPLY_MAX];
        size_t length =
            md_encode_touch(&(struct md_touch){MD_TOUCH_DOWN, 272, 16, 16}, mode, event);
        for (size_t cut = 0; cut <= length; cut++) {
            memcpy(script, event, cut);
            script[cut] = '|';
            memcpy(script + cut + 1, event + cut, length - cut);
            play_bytes(script, length + 1 + md_encode_reply(3, mode, script + length + 1), mode);
            assert_int_equal(MD_Ping(), 3);
            assert_string_equal(poll_all(), "D272,16#16 ");
        }
    }
}

TEST(half_a_stale_reply_is_not_completed_into_the_calls_own)
{
    play("\nNak 00|04\r\nAck 0000\r");
    assert_int_equal(MD_Ping(), MD_Status_Success);
}

TEST(a_damaged_event_is_no_touch)
{
    static const char *const texts[] = {
        "Touch",          "Touch Down",         "Touch Down 1",       "Touch Down 1 ",
        "Touch Dawn 1 2", "Touch Down 1 2 ",    "Touch Down 1 2 256", "Touch Down 1 32768",
        "Touch Up -1 2",  "Touch Down 1 2 3 4", "Touch Down 1 2x",    "Touch Up 99999999999 1"};
    struct md_touch touch;
    for (size_t i = 0; i < ARRAY_LENGTH(texts); i++)
        assert_false(md_decode_touch((const uint8_t *)texts[i], strlen(texts[i]),
                                     (struct md_mode){0}, &touch));
    for (int binary = 0; binary < 2; binary++) {
        struct md_mode mode = {binary, true};
        uint8_t frame[MD_TOUCH_MAX];
        size_t length = md_encode_touch(&(struct md_touch){MD_TOUCH_DOWN, 7, 8, 9}, mode, frame);
        for (size_t bit = 8; bit <= 8 * length; bit++) { /* the last round flips none */
            uint8_t damaged[MD_TOUCH_MAX + 1] = {0};
            memcpy(damaged, frame, length);
            damaged[bit / 8] ^= (uint8_t)(1U << bit % 8);
            play_bytes(damaged, length, mode);
            bool is_only_case =
                !binary && bit % 8 == 5 && bit / 8 + 5 >= length && frame[bit / 8] >= 'A';
            assert_string_equal(poll_all(), bit == 8 * length || is_only_case ? "D7,8#9 " : "");
        }
    }
}

TEST(each_down_has_one_up_whatever_is_lost)
{
    play("\nTouch Move 9 9\r\nTouch Up 9 9 1\r\nTouch Down 1 1 5\r\nTouch Move 2 2\r"
         "\nTouch Up 3 3 5\r\nTouch Up 3 3\r\nTouch Down 4 4 6\r\nTouch Down 5 5\r");
    assert_string_equal(poll_all(), "D1,1#5 M2,2#5- U3,3#5 D4,4#6 U4,4#6- D5,5#-1- ");
    wire.heard[0] = '\0';
    MD_Open(NULL);
    assert_string_equal(poll_all(), "U5,5#-1- ");
    assert_int_equal(MD_PollTouch(NULL, 0), MD_Status_PortError);
}

TEST(touches_that_are_not_polled_merge_and_overflow_whole)
{
    static char script[16384];
    char expected[sizeof wire.heard] = "U9,9#-1- "; /* so that an odd place is left */
    size_t used = (size_t)snprintf(script, sizeof script, "\nTouch Down 9 9\r");
    for (int i = 0; i < 200; i++) {
        used += (size_t)snprintf(script + used, sizeof script - used,
                                 "\nTouch Down %d 0\r\nTouch Move 1 1\r\nTouch Move 2 2\r"
                                 "\nTouch Up 3 3\r",
                                 i);
        if (i < 31)
            snprintf(expected + strlen(expected), 40, "D%d,0#-1- U3,3#-1- ", i);
    }
    snprintf(script + used, sizeof script - used, "|\nNak 0003\r");
    play(script);
    assert_int_equal(MD_PollTouch(NULL, 0), MD_Status_Success);
    assert_int_equal(MD_Ping(), 3);
    assert_string_equal(poll_all(), expected);
}

static void hear_before_the_reply(const MD_Touch *touch)
{
    assert_non_null(strstr(wire.script, "Ack"));
    hear(touch);
}

TEST(the_callback_runs_while_a_reply_is_awaited)
{
    play("\nTouch Down 1 1\r|\nTouch Move 2 2\r\nTouch Up 3 3\r\nAck 0000\r");
    MD_SetOnTouch(hear_before_the_reply);
    assert_int_equal(MD_Delay(5000), MD_Status_Success);
    assert_string_equal(wire.heard, "D1,1#-1- M2,2#-1- U3,3#-1- ");
    play("\nTouch Down 1 1\r");
    MD_SetOnTouch(hear);
    assert_int_equal(MD_PollTouch(NULL, 10), MD_Status_Success);
    assert_string_equal(wire.heard, "D1,1#-1- ");
}

static void draw(const MD_Touch *touch)
{
    assert_int_equal(MD_Ping(), touch->x);
    hear(touch);
}

static void close_port(const MD_Touch *touch)
{
    (void)touch;
    MD_Open(NULL);
}

TEST(the_callback_may_send_commands_and_each_call_gets_its_own_status)
{
    play("|\nTouch Down 4 0\r\nTouch Up 5 0\r\nNak 0003\r|\nNak 0004\r|\nNak 0005\r|\nAck 0000\r");
    MD_SetOnTouch(draw);
    assert_int_equal(MD_Ping(), 3);
    assert_string_equal(wire.heard, "D4,0#-1- U5,0#-1- ");
    assert_int_equal(MD_Ping(), MD_Status_Success);

    play("|\nTouch Down 4 0\r\nAck 0000\r");
    MD_SetOnTouch(close_port);
    assert_int_equal(MD_Ping(), MD_Status_PortError);
}

TEST(a_moving_finger_neither_spoils_a_wait_nor_makes_it_endless)
{
    char script[2048] = "|\nTouch Down 0 0\r";
    for (int i = 0; i <= 30; i++)
        snprintf(script + strlen(script), 40, i < 30 ? "\nTouch Move 700 400\r" : "\nAck 0000\r");
    play(script);
    assert_int_equal(MD_Ping(), MD_Status_Success);
    play("|");
    wire.repeats = true;
    assert_int_equal(MD_Ping(), MD_Status_Timeout);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(moves_take_half_of_the_line_and_end_at_the_fingers_place),
        cmocka_unit_test(a_move_gives_way_to_replies),
        cmocka_unit_test(an_event_may_be_cut_by_a_command_at_any_byte),
        cmocka_unit_test(half_a_stale_reply_is_not_completed_into_the_calls_own),
        cmocka_unit_test(a_damaged_event_is_no_touch),
        cmocka_unit_test(each_down_has_one_up_whatever_is_lost),
        cmocka_unit_test(touches_that_are_not_polled_merge_and_overflow_whole),
        cmocka_unit_test(the_callback_runs_while_a_reply_is_awaited),
        cmocka_unit_test(the_callback_may_send_commands_and_each_call_gets_its_own_status),
        cmocka_unit_test(a_moving_finger_neither_spoils_a_wait_nor_makes_it_endless),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
