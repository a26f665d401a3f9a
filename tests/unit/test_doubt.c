/* When the picture is in doubt, on a simulated clock. */
#include "tests/unit/rig.h"

#define MINUTE (60 * SECOND)

static enum doubt doubt_of(const struct rig *rig)
{
    uint64_t unused;
    return display_doubt(rig->display, rig->display->now, &unused);
}

static void expect_change_after(struct rig *rig, uint64_t wait, enum doubt before, enum doubt after)
{
    uint64_t changes_at;
    assert_int_equal(display_doubt(rig->display, rig->display->now, &changes_at), before);
    assert_int_equal(changes_at, rig->display->now + wait);
    rig_advance(rig, wait - 1);
    assert_int_equal(doubt_of(rig), before);
    rig_advance(rig, 1);
    assert_int_equal(doubt_of(rig), after);
}

TEST(marks_are_explained_for_a_minute_from_when_they_show_also_over_a_restart)
{
    struct rig *rig = rig_create("mdp043n", NULL);
    rig_start_up(rig, "? FillCircle 9 9 9");
    rig_advance(rig, 5 * MINUTE);
    assert_int_equal(doubt_of(rig), DOUBT_NONE);
    rig_run(rig, "Ping");
    rig_advance(rig, 20 * SECOND);
    rig_run(rig, "Ping");
    rig_restart(rig);
    expect_change_after(rig, 40 * SECOND, DOUBT_MARKS, DOUBT_NONE);
    rig_destroy(rig);
}

TEST(a_script_without_marks_needs_no_explaining)
{
    struct rig *rig = rig_create("mdp043n", NULL);
    rig_start_up(rig, "FillText 9 50 ?");
    rig_run(rig, "Ping");
    assert_int_equal(doubt_of(rig), DOUBT_NONE);
    rig_destroy(rig);
}

TEST(a_contradiction_stays_until_the_host_resets)
{
    static const char *const scripts[] = {"? Clear", "Clear"};
    static const char *const commands[] = {"Layer 2", "EnableLayer 2"};
    for (size_t i = 0; i < 4; i++) {
        struct rig *rig = rig_create("mdp043n", NULL);
        rig_start_up(rig, scripts[i / 2]);
        rig_type(rig, commands[i % 2]);
        assert_int_equal(rig_status(rig, "DestroyLayer 2"), 3); /* many do so before creating it */
        assert_int_not_equal(doubt_of(rig), DOUBT_MISFIT);
        assert_int_equal(rig_status(rig, commands[i % 2]), 3);
        rig_run(rig, "Layer 0");
        rig_advance(rig, 60 * MINUTE);
        rig_restart(rig);
        assert_int_equal(doubt_of(rig), DOUBT_MISFIT);
        rig_run(rig, "Reset");
        assert_int_equal(rig_status(rig, commands[i % 2]), 3);
        assert_int_equal(doubt_of(rig), DOUBT_NONE);
        rig_destroy(rig);
    }
}

TEST(only_the_hosts_valid_commands_end_a_silence)
{
    struct rig *rig = rig_create("mdp043n", NULL);
    rig->options.display.silence = rig->display->config.silence = 5 * SECOND;
    rig_advance(rig, MINUTE);
    assert_int_equal(doubt_of(rig), DOUBT_NONE); /* there is no picture yet */
    rig_run(rig, "Ping");
    rig_advance(rig, 2 * SECOND);
    rig_feed(rig, BYTES("\x93\xF0 noise\r"));
    rig_apply(rig, EVENT_LINE_ERROR, 0);
    rig_type(rig, "Clear");
    rig_restart(rig);
    expect_change_after(rig, 3 * SECOND, DOUBT_NONE, DOUBT_SILENCE);
    rig_feed(rig, BYTES("\r"));
    rig_run(rig, "Ping");
    assert_int_equal(doubt_of(rig), DOUBT_NONE);
    rig_destroy(rig);
}

static void join_and_run(struct rig *rig, const char *script, const char *commands)
{
    rig_start_up(rig, script);
    apply_now(rig->display, (struct event){EVENT_BYTES, ORIGIN_HOST, .bytes = (const uint8_t *)"0",
                                           .length = 1, .is_joining = true});
    rig_feed(rig, BYTES("0\r"));
    rig_run(rig, commands);
}

TEST(a_burst_that_is_joined_midway_does_not_take_the_scripts_paint_on_trust)
{
    struct rig *rig = rig_create("mdp043n", NULL);
    join_and_run(rig, "?\nColor 00FF00", "FillRectangle 0 0 9 9");
    assert_in_range(rig_pixel(rig, 4, 4) & 0xFF, 48, 232);
    rig_advance(rig, SECOND);
    rig_run(rig, "FillRectangle 0 0 9 9");
    assert_int_equal(rig_pixel(rig, 4, 4), 0x00FF00);
    rig_destroy(rig);

    rig = rig_create("mdp043n", NULL);
    join_and_run(rig, "?\nCreateLayer 50 50 9 9 1",
                 "Color FF0000;FillRectangle 0 0 9 9;Layer 0;FillRectangle 9 0 9 9");
    assert_in_range(rig_pixel(rig, 4, 4) & 0xFF, 48, 232);
    assert_int_equal(rig_pixel(rig, 12, 4), 0xFF0000);
    rig_destroy(rig);
}

TEST(a_panel_that_comes_after_a_power_on_does_not_bring_the_script_back)
{
    struct rig *rig = rig_create("mdp043n", NULL);
    rig->display->config.density = 0;
    rig_start_up(rig, "FillCircle 9 9 9");
    rig_apply(rig, EVENT_POWER, false);
    assert_int_equal(doubt_of(rig), DOUBT_HOST_OFF);
    rig_apply(rig, EVENT_POWER, true);
    rig_apply(rig, EVENT_DENSITY, 2);
    rig_advance(rig, 0);
    assert_true(rig->display->screen->density == 2 && box_is_empty(rig_ink(rig)));
    rig_destroy(rig);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(marks_are_explained_for_a_minute_from_when_they_show_also_over_a_restart),
        cmocka_unit_test(a_script_without_marks_needs_no_explaining),
        cmocka_unit_test(a_contradiction_stays_until_the_host_resets),
        cmocka_unit_test(only_the_hosts_valid_commands_end_a_silence),
        cmocka_unit_test(a_burst_that_is_joined_midway_does_not_take_the_scripts_paint_on_trust),
        cmocka_unit_test(a_panel_that_comes_after_a_power_on_does_not_bring_the_script_back),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
