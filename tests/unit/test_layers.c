#include "tests/unit/rig.h"

#define RED_AND_GREEN \
    "Color FF0000;FillRectangle 0 0 800 480;CreateLayer 10 10 20 20 7;Layer 7;Color " \
    "FF00;FillRectangle 0 0 99 99"

TEST(later_layers_lie_on_top_whatever_their_id)
{
    struct rig *rig = rig_create("mdp070n", NULL);
    rig_run(rig, RED_AND_GREEN
            ";CreateLayer -5 -5 20 20 2;Layer 2;Color 800000FF;FillRectangle 0 0 20 20");
    assert_int_equal(rig_pixel(rig, 0, 0), 0x84007B);
    assert_int_equal(rig_pixel(rig, 14, 14), 0x00827B);
    assert_int_equal(rig_pixel(rig, 29, 29), 0x00FF00);
    assert_int_equal(rig_pixel(rig, 30, 30), 0xFF0000);
    rig_destroy(rig);
}

TEST(clear_is_black_on_the_background_and_transparent_above)
{
    struct rig *rig = rig_create("mdp070n", NULL);
    rig_run(rig, RED_AND_GREEN ";Clear -5 -5 10 10;Layer 0;Clear 0 0 5 5");
    assert_int_equal(rig_pixel(rig, 14, 14), 0xFF0000);
    assert_int_equal(rig_pixel(rig, 15, 15), 0x00FF00);
    assert_int_equal(rig_pixel(rig, 4, 4), 0);
    rig_destroy(rig);
}

TEST(hiding_moving_and_destroying)
{
    struct rig *rig = rig_create("mdp070n", NULL);
    rig_run(rig, RED_AND_GREEN ";DisableLayer 7;Color FF;FillRectangle 0 0 5 5;MoveLayer 790 470");
    assert_int_equal(rig_pixel(rig, 790, 470), 0xFF0000);
    rig_run(rig, "EnableLayer 7");
    assert_int_equal(rig_pixel(rig, 790, 470), 0x0000FF);
    assert_int_equal(rig_pixel(rig, 20, 20), 0xFF0000);
    rig_run(rig, "DestroyLayer 7;CreateLayer 50 50 9 9 1;FillRectangle 0 0 1 1");
    assert_int_equal(rig_pixel(rig, 790, 470), 0xFF0000);
    assert_int_equal(rig_pixel(rig, 0, 0), 0x0000FF);
    rig_destroy(rig);
}

TEST(what_is_refused)
{
    static const char *const commands[] = {"Layer 9",
                                           "DestroyLayer 9",
                                           "EnableLayer 9",
                                           "DisableLayer 9",
                                           "DestroyLayer 0",
                                           "MoveLayer 1 1",
                                           "CreateLayer 0 0 9 9 0",
                                           "CreateLayer 0 0 9 9 1",
                                           "CreateLayer 0 0 0 9 2"};
    struct rig *rig = rig_create("mdp070n", NULL);
    rig_run(rig, "CreateLayer 0 0 4096 4095 1");
    for (size_t i = 0; i < ARRAY_LENGTH(commands); i++)
        assert_int_equal(rig_status(rig, commands[i]), 3);
    assert_int_equal(rig_status(rig, "CreateLayer 0 0 4097 1 2"), 5);
    assert_int_equal(rig_status(rig, "CreateLayer 0 0 65535 65535 2"), 5);
    rig_run(rig, "CreateLayer 0 0 4096 1 2");
    rig_destroy(rig);
}

TEST(strict_has_the_modules_limits)
{
    struct rig *rig = rig_create_strict(NULL);
    rig_run(rig, "CreateLayer 0 0 800 480 1");
    assert_int_equal(rig_status(rig, "CreateLayer 0 0 800 480 2"), 5);
    for (int id = 2; id <= 16; id++) {
        char command[32];
        snprintf(command, sizeof command, "CreateLayer 0 0 9 9 %d", id);
        assert_int_equal(rig_status(rig, command), id <= 15 ? 0 : 5);
    }
    rig_destroy(rig);
}

TEST(disable_flush_freezes_what_was_drawn_before_it)
{
    struct rig *rig = rig_create("mdp070n", NULL);
    rig_run(rig, "DisableFlush;" RED_AND_GREEN
                 ";EnableFlush;DisableFlush;DestroyLayer 7;Clear;DisableFlush;Backlight 9");
    assert_int_equal(rig_pixel(rig, 0, 0), 0xFF0000);
    assert_int_equal(rig_pixel(rig, 20, 20), 0x00FF00);
    assert_int_equal(rig->display->screen->backlight, 9);
    rig_run(rig, "EnableFlush");
    assert_true(box_is_empty(rig_ink(rig)));
    rig_destroy(rig);
}

TEST(reset_restores_the_power_on_state)
{
    static const char probe[] =
        "DrawPath;MoveTo 9 9;LineTo 90 9;LineTo 9 30;DrawPath;FillText 9 90 Ag";
    struct rig *used = rig_create("mdp070n", NULL);
    struct rig *fresh = rig_create("mdp070n", NULL);
    rig_run(used, RED_AND_GREEN
            ";LineWidth 9;LineCap Round;LineJoin Bevel;FontSize 9;MoveTo 0 0;LineTo 99 99;"
            "Backlight 1;DisableLayer 0;DisableFlush;Reset");
    assert_int_equal(rig_status(used, "Layer 7"), 3);
    rig_run(used, probe);
    rig_run(fresh, probe);
    rig_expect_same_picture(used, fresh);
    rig_destroy(used);
    rig_destroy(fresh);
}

TEST(a_cairo_error_leaves_no_layer_dead)
{
    struct rig *rig = rig_create("mdp043n", NULL);
    rig_run(rig, "FillRectangle 0 0 10 10");
    cairo_t *cairo = layer_cairo(rig->display->screen->layers[0]);
    cairo_restore(cairo); /* without a save */
    assert_int_not_equal(cairo_status(cairo), CAIRO_STATUS_SUCCESS);
    rig_run(rig, "FillRectangle 20 0 10 10");
    assert_true(rig_ink_area(rig) == 200);
    rig_destroy(rig);
}

TEST(reset_keeps_the_old_rate_until_a_slow_boot_image_lets_it_reply)
{
    struct rig *rig = rig_create("mdp070n", NULL);
    struct display *display = rig->display;
    rig_run(rig, "FillRectangle 0 0 10 10");
    rig_write_png(rig, "a.png", display->screen);
    rig_write_file(rig, "init.txt", BYTES("Serial 9600 none 1\nBootImage a.png"));
    feed_one_command(display, BYTES("Reset\r"));
    assert_int_equal(rig->reply_length, 0);
    for (; rig->reply_length == 0; display_skip_ahead(display))
        assert_int_equal(display->line.baud, 115200);
    assert_int_equal(display->line.baud, 9600);
    assert_true(rig_ink_area(rig) == 100);
    rig_destroy(rig);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(later_layers_lie_on_top_whatever_their_id),
        cmocka_unit_test(clear_is_black_on_the_background_and_transparent_above),
        cmocka_unit_test(hiding_moving_and_destroying),
        cmocka_unit_test(what_is_refused),
        cmocka_unit_test(strict_has_the_modules_limits),
        cmocka_unit_test(disable_flush_freezes_what_was_drawn_before_it),
        cmocka_unit_test(reset_restores_the_power_on_state),
        cmocka_unit_test(a_cairo_error_leaves_no_layer_dead),
        cmocka_unit_test(reset_keeps_the_old_rate_until_a_slow_boot_image_lets_it_reply),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
