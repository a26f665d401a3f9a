/* Delays, scripts and pauses, where they meet the workbench and a restart. The clock is simulated.
 */
#include "tests/unit/rig.h"

#define HOUR (3600 * SECOND)
#define ACK "\nAck 0000\r"

static void begin(struct rig *rig, const char *frame)
{
    assert_int_equal(feed_one_command(rig->display, (const uint8_t *)frame, strlen(frame)),
                     strlen(frame));
}

static struct rig *begin_script(void)
{
    struct rig *rig = rig_create("mdp043n", NULL);
    rig_write_file(
        rig, "slow.txt",
        BYTES("Color 80FFFFFF\nFillRectangle 0 0 9 9\nDelay 3600000\nFillRectangle 9 0 9 9"));
    begin(rig, "RunScript slow.txt\r");
    rig_advance(rig, HOUR / 2);
    return rig;
}

TEST(a_delay_ends_on_time_over_restarts_and_each_says_what_it_waits_for)
{
    struct rig *rig = rig_create("mdp043n", NULL);
    begin(rig, "Delay 3600000\r");
    rig_advance(rig, HOUR / 2);
    rig_restart(rig);
    assert_contains(rig->news, "'Delay 3600000', which has 1800 s of a delay left");
    rig_advance(rig, HOUR / 2 - 1);
    rig_restart(rig);
    assert_true(rig->reply_length == 0 && !display_takes_input(rig->display));
    rig_advance(rig, 1);
    rig_expect_replies(rig, BYTES(ACK));
    assert_true(display_takes_input(rig->display) && display_due(rig->display) == NEVER);
    rig_destroy(rig);
}

TEST(a_script_goes_on_from_its_line_and_is_answered_once)
{
    struct rig *rig = begin_script();
    rig_restart(rig);
    rig_advance(rig, HOUR / 2 - 1);
    assert_true(rig->reply_length == 0 && rig_pixel(rig, 10, 0) == 0);
    rig_advance(rig, 1);
    rig_expect_replies(rig, BYTES(ACK));
    assert_true(rig_pixel(rig, 0, 0) != 0 && rig_pixel(rig, 0, 0) == rig_pixel(rig, 10, 0));
    rig_destroy(rig);
}

TEST(a_script_that_has_changed_over_a_restart_is_refused)
{
    struct rig *rig = begin_script();
    rig_write_file(rig, "slow.txt", BYTES("Ping\nPing\nPing\nFillRectangle 9 0 9 9"));
    rig_restart(rig);
    rig_advance(rig, HOUR);
    rig_expect_replies(rig, BYTES("\nNak 0004\r"));
    assert_contains(rig_cause(rig), "slow.txt:3: the file changed while it ran");
    assert_int_equal(rig_pixel(rig, 10, 0), 0);
    rig_destroy(rig);
}

TEST(a_reset_from_the_workbench_ends_the_hosts_delay_or_script)
{
    struct rig *rig = begin_script();
    rig_type(rig, "Reset");
    rig_expect_replies(rig, BYTES("\nNak FFFF\r"));
    begin(rig, "Delay 3600000\r");
    rig_type(rig, "Ping");
    assert_int_equal(rig->reply_length, 0);
    rig_write_file(rig, "init.txt", BYTES("Protocol Binary")); /* the reply is in the old one */
    rig_type(rig, "Reset");
    rig_advance(rig, 2 * HOUR);
    rig_expect_replies(rig, BYTES(ACK));
    assert_true(display_takes_input(rig->display) && rig_ink_area(rig) == 0);
    rig_destroy(rig);
}

TEST(one_origins_delay_holds_up_no_other)
{
    struct rig *rig = rig_create("mdp043n", NULL);
    uint64_t start = rig->display->now;
    begin(rig, "Delay 2000\r");
    assert_int_equal(rig_type(rig, "Delay 500"), 0);
    assert_true(rig->display->now == start + SECOND / 2 && rig->reply_length == 0);
    assert_int_equal(display_due(rig->display), start + 2 * SECOND);
    rig_destroy(rig);
}

TEST(a_start_up_script_skips_its_delays_and_those_of_its_scripts)
{
    struct rig *rig = begin_script();
    rig_type(rig, "Reset");
    rig_start_up(rig, "Delay 5000\nRunScript slow.txt");
    assert_true(display_takes_input(rig->display) && rig_pixel(rig, 10, 0) != 0);
    rig_destroy(rig);
}

TEST(half_a_command_gets_a_whole_second_after_a_restart)
{
    for (uint64_t pause = SECOND - 1; pause <= SECOND; pause++) {
        struct rig *rig = rig_create("hd44780-8x1", NULL);
        rig_feed(rig, BYTES("\xFE"));
        rig_advance(rig, SECOND / 2);
        rig_restart(rig);
        rig_advance(rig, pause);
        rig_feed(rig, BYTES("\xFF")); /* an address, or else a block */
        assert_int_equal(rig_ink_area(rig), pause == SECOND ? 40 : 0);
        rig_destroy(rig);
    }
}

TEST(half_a_character_outlasts_a_restart_whatever_the_workbench_has_chosen_meanwhile)
{
    struct rig *rigs[] = {rig_create("msmf320240", NULL), rig_create("msmf320240", NULL)};
    rig_feed(rigs[0], BYTES("\xB0\xA1"));
    rig_feed(rigs[1], BYTES("\xB0"));
    rig_type(rigs[1], "ESC E 01");
    rig_restart(rigs[1]);
    rig_type(rigs[1], "ESC K 02");
    rig_feed(rigs[1], BYTES("\xA1"));
    rig_expect_same_picture(rigs[0], rigs[1]);
    rig_destroy(rigs[0]);
    rig_destroy(rigs[1]);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_delay_ends_on_time_over_restarts_and_each_says_what_it_waits_for),
        cmocka_unit_test(a_script_goes_on_from_its_line_and_is_answered_once),
        cmocka_unit_test(a_script_that_has_changed_over_a_restart_is_refused),
        cmocka_unit_test(a_reset_from_the_workbench_ends_the_hosts_delay_or_script),
        cmocka_unit_test(one_origins_delay_holds_up_no_other),
        cmocka_unit_test(a_start_up_script_skips_its_delays_and_those_of_its_scripts),
        cmocka_unit_test(half_a_command_gets_a_whole_second_after_a_restart),
        cmocka_unit_test(
            half_a_character_outlasts_a_restart_whatever_the_workbench_has_chosen_meanwhile),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
