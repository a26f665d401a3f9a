/* What depends on time or on the line, for the Misung controllers and the HD44780. */
#include "protocol/misung/table.h"
#include "tests/unit/rig.h"

#define ESC "\x1b"

static void expect_ink(struct rig *rig, box_t expected)
{
    box_t ink = rig_ink(rig);
    assert_memory_equal(&ink, &expected, sizeof ink);
}

TEST(each_misung_layer_blinks_once_a_second_and_then_the_clock_stops)
{
    const box_t text = box_at(0, 0, 8, 16);
    const box_t dot = box_at(99, 99, 1, 1);
    struct rig *rig = rig_create("msmf320240", NULL);
    rig_feed(rig, BYTES(ESC "P\2 " ESC "G\1\0cc" ESC "B\1"));
    for (int second = 0; second < 3; second++) {
        rig_advance(rig, SECOND / 2 - 1);
        expect_ink(rig, box_union(text, dot));
        rig_advance(rig, 1);
        expect_ink(rig, dot);
        rig_advance(rig, SECOND / 2);
    }
    rig_feed(rig, BYTES(ESC "B\3" ESC "B\2"));
    rig_advance(rig, SECOND / 2);
    expect_ink(rig, text);
    rig_feed(rig, BYTES(ESC "B\4"));
    expect_ink(rig, box_union(text, dot));
    assert_true(display_due(rig->display) == NEVER);
    rig_destroy(rig);
}

TEST(the_hd44780s_cursor_blinks_as_a_block)
{
    struct rig *rig = rig_create("hd44780-16x2", NULL);
    rig_feed(rig, BYTES("\xFE\xC1\xFE\x0F"));
    rig_advance(rig, 409599);
    assert_int_equal(rig_ink_area(rig), 40);
    expect_ink(rig, box_at(7, 10, 5, 8));
    rig_advance(rig, 1);
    expect_ink(rig, box_at(7, 17, 5, 1));
    rig_advance(rig, 409600);
    expect_ink(rig, box_at(7, 10, 5, 8));
    rig_feed(rig, BYTES("\xFE\x0B"));
    assert_true(rig_ink_area(rig) == 0 && display_due(rig->display) == NEVER);
    rig_destroy(rig);
}

TEST(a_command_cut_at_any_byte_waits_a_second_and_no_longer)
{
    static const uint8_t box[] = ESC "G\7\0\1\2\0\3\4";
    for (size_t cut = 1; cut < sizeof box - 1; cut++) {
        struct rig *rig = rig_create("msmf320240", NULL);
        rig_feed(rig, box, cut);
        rig_advance(rig, SECOND);
        rig_feed(rig, box, cut);
        rig_advance(rig, SECOND - 1);
        rig_feed(rig, box + cut, sizeof box - 1 - cut);
        expect_ink(rig, box_at(1, 2, 3, 3));
        assert_int_equal(rig->refused, 1);
        rig_destroy(rig);
    }
    struct rig *rig = rig_create("hd44780-8x1", NULL);
    rig_feed(rig, BYTES("\xFE"));
    rig_advance(rig, SECOND);
    rig_feed(rig, BYTES("\xFF"));
    expect_ink(rig, box_at(1, 1, 5, 8));
    rig_destroy(rig);
}

TEST(a_garbled_parameter_spoils_only_its_command)
{
    struct rig *rig = rig_create("mm21ce", NULL);
    rig_feed(rig, BYTES(ESC "G\7A"));
    rig_apply(rig, EVENT_LINE_ERROR, 0);
    rig_feed(rig, BYTES("CD" ESC "G\1\5\6"));
    expect_ink(rig, box_at(5, 6, 1, 1));
    assert_int_equal(rig->refused, 1);
    rig_destroy(rig);
}

TEST(a_baud_rate_applies_at_once_and_outlasts_a_reboot_only_if_saved)
{
    static const uint32_t rates[][2] = {
        {0x0B, 4800}, {0x0C, 9600}, {0x0D, 19200}, {0x0E, 57600}, {0x13, 115200}};
    struct rig *rig = rig_create("msmf320240", NULL);
    uint32_t saved = 57600;
    for (size_t i = 0; i < ARRAY_LENGTH(rates); i++) {
        const uint8_t command[] = {MS_ESCAPE, 'P', (uint8_t)rates[i][0]};
        rig_feed(rig, command, sizeof command);
        assert_int_equal(rig->display->line.baud, rates[i][1]);
        rig_feed(rig, BYTES(ESC "A\1"));
        assert_int_equal(rig->display->line.baud, saved);
        rig_feed(rig, command, sizeof command);
        rig_feed(rig, BYTES(ESC "S"));
        assert_int_equal(rig->display->line.baud, saved = rates[i][1]);
    }
    rig_destroy(rig);
}

TEST(touches_are_reported_as_asked_and_at_the_pace_of_an_m_displays)
{
    struct rig *rig = rig_create("msmf320240", NULL);
    rig_touch(rig, TOUCH_DOWN, 1, 1);
    rig_feed(rig, BYTES(ESC "T\3"));
    rig_touch(rig, TOUCH_DOWN, 7, 239);
    rig_touch(rig, TOUCH_DOWN, 8, 8);
    rig_expect_replies(rig, BYTES("007,239"));

    rig_advance(rig, SECOND);
    rig_feed(rig, BYTES(ESC "T\1"));
    rig_touch(rig, TOUCH_DOWN, 0, 0);
    for (int x = 100; x <= 319; x++)
        rig_touch(rig, TOUCH_MOVE, x, 50);
    rig_advance(rig, 20 * MILLISECOND);
    rig_expect_replies(rig, BYTES("001,001319,050"));
    rig_advance(rig, SECOND);
    rig_touch(rig, TOUCH_MOVE, 319, 50);
    assert_int_equal(rig->reply_length, 0);
    rig_touch(rig, TOUCH_DOWN, 319, 50);
    rig_touch(rig, TOUCH_MOVE, 9, 9);
    rig_feed(rig, BYTES(ESC "T\2"));
    rig_touch(rig, TOUCH_DOWN, 5, 5);
    rig_advance(rig, SECOND);
    rig_expect_replies(rig, BYTES("319,050"));
    rig_destroy(rig);
}

TEST(a_typed_line_leaves_the_host_alone_and_a_bad_one_does_nothing)
{
    struct rig *rig = rig_create("msmf320240", NULL);
    rig_feed(rig, BYTES(ESC "G\1\0"));
    assert_int_equal(rig_type(rig, "esc g 01 w:300 d:27 ESC A 03 # \"a remark"), 0);
    static const char *const bad[] = {
        "\"A\" ESC G 01 00", "\"A\" 123",    "\"A\" d:256", "\"A똠\"",
        "\"A\" ESC Q",       "\"A\" \"open", "Delay",       "Delay 1 2"};
    for (size_t i = 0; i < ARRAY_LENGTH(bad); i++)
        assert_int_equal(rig_type(rig, bad[i]), -EINVAL);
    rig_feed(rig, BYTES("\xF0\x1E"));
    expect_ink(rig, (box_t){240, 27, 301, 31});
    assert_int_equal(rig_ink_area(rig), 2);
    assert_int_equal(rig->reply_length, 0);
    rig_destroy(rig);

    rig = rig_create("hd44780-16x2", NULL);
    rig_feed(rig, BYTES("\xFE"));
    assert_int_equal(rig_type(rig, "FF FE"), -EINVAL);
    assert_int_equal(rig_type(rig, "FF \"\\\\\""), -EINVAL); /* A00 has a yen sign there */
    assert_int_equal(rig_type(rig, "FE 81 \"█\""), 0);
    rig_feed(rig, BYTES("\xC1\xFF"));
    expect_ink(rig, box_at(7, 1, 5, 17));
    rig_destroy(rig);
}

static size_t random_stream(uint64_t *seed, uint8_t *bytes, size_t size)
{
    size_t length = 0;
    while (length + 16 < size) {
        const struct ms_spec *spec = ms_spec_at(&ms_msmf320240, (size_t)random_in(seed, 0, 72));
        if (spec && spec->letter != 'L' && spec->action != MS_RESTART) {
            bytes[length++] = MS_ESCAPE;
            bytes[length++] = (uint8_t)spec->letter;
            bytes[length++] = spec->code;
        }
        for (int count = random_in(seed, 0, 12); count > 0; count--) {
            static const int others[] = {0, 0, '\r', '\n', '\b', 0xFE, 0xB0};
            int pick = random_in(seed, 0, 13);
            bytes[length++] = (uint8_t)(pick < 7 ? others[pick] : random_in(seed, 0, 255));
        }
    }
    return length;
}

/* One is looked at after every piece, so stale damage would show as well. */
TEST(splitting_the_input_anywhere_changes_nothing)
{
    static const char *const models[] = {"msmf320240", "mm21ce", "hd44780-20x4"};
    for (uint64_t round = 0; round < 18; round++) {
        uint64_t seed = round;
        uint8_t bytes[600];
        size_t length = random_stream(&seed, bytes, sizeof bytes);
        struct rig *whole = rig_create(models[round % 3], NULL);
        struct rig *split = rig_create(models[round % 3], NULL);
        rig_feed(whole, bytes, length);
        for (size_t at = 0, piece; at < length; at += piece) {
            piece = min_size((size_t)random_in(&seed, 1, 4), length - at);
            rig_feed(split, bytes + at, piece);
            display_present(split->display);
            screen_compose(split->display->screen);
        }
        rig_expect_same_picture(whole, split);
        rig_expect_replies(whole, split->replies, split->reply_length);
        rig_destroy(whole);
        rig_destroy(split);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_misung_layer_blinks_once_a_second_and_then_the_clock_stops),
        cmocka_unit_test(the_hd44780s_cursor_blinks_as_a_block),
        cmocka_unit_test(a_command_cut_at_any_byte_waits_a_second_and_no_longer),
        cmocka_unit_test(a_garbled_parameter_spoils_only_its_command),
        cmocka_unit_test(a_baud_rate_applies_at_once_and_outlasts_a_reboot_only_if_saved),
        cmocka_unit_test(touches_are_reported_as_asked_and_at_the_pace_of_an_m_displays),
        cmocka_unit_test(a_typed_line_leaves_the_host_alone_and_a_bad_one_does_nothing),
        cmocka_unit_test(splitting_the_input_anywhere_changes_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
