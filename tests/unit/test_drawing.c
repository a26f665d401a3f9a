/* Expected areas and extents come from geometry. */
#include "tests/unit/rig.h"

#include <math.h>

#define WHITE 0xFFFFFF

static struct rig *rig;

static void draw(const char *commands)
{
    rig_run(rig, "Reset");
    rig_run(rig, commands);
}

static void expect_shape(const char *commands, double area, box_t extent)
{
    draw(commands);
    box_t ink = rig_ink(rig);
    double drawn = rig_ink_area(rig);
    if (fabs(drawn - area) > area * 0.01 || abs(ink.x1 - extent.x1) > 1 ||
        abs(ink.y1 - extent.y1) > 1 || abs(ink.x2 - extent.x2) > 1 || abs(ink.y2 - extent.y2) > 1)
        fail_msg("%s: area %.1f for %.1f, in %d,%d to %d,%d", commands, drawn, area, ink.x1, ink.y1,
                 ink.x2, ink.y2);
}

static void expect_near(int x, int y, uint32_t color)
{
    if (pixel_distance(rig_pixel(rig, x, y), color) > 9)
        fail_msg("%06X at %d,%d is not near %06X", rig_pixel(rig, x, y), x, y, color);
}

TEST(whole_numbers_lie_on_pixel_edges)
{
    draw("FillRectangle 10 20 30 40");
    assert_true(rig_ink_area(rig) == 1200);
    assert_memory_equal(&(box_t[]){rig_ink(rig)}, &((box_t){10, 20, 40, 60}), sizeof(box_t));
    draw("DrawLine 0 10 50 10;DrawLine 0 20.5 50 20.5");
    expect_near(5, 9, 0x808080);
    expect_near(5, 10, 0x808080);
    assert_int_equal(rig_pixel(rig, 5, 20), WHITE);
}

TEST(fills_and_strokes)
{
    expect_shape("FillCircle 200 150 100", M_PI * 1e4, (box_t){100, 50, 300, 250});
    expect_shape("FillEllipse 200 150 100 40", M_PI * 4000, (box_t){100, 110, 300, 190});
    expect_shape("LineWidth 10;DrawCircle 200 150 100", M_PI * 2000, (box_t){95, 45, 305, 255});
    expect_shape("LineWidth 100;DrawCircle 200 150 10", M_PI * 3600, (box_t){140, 90, 260, 210});
    expect_shape("LineWidth 4;DrawEllipse 200 150 100 50", 4 * 484.4, (box_t){98, 98, 302, 202});
    expect_shape("LineWidth 10;DrawRectangle 50 50 100 60", 3200, (box_t){45, 45, 155, 115});
    expect_shape("FillRectangle 50 50 100 60 20", 6000 - (4 - M_PI) * 400,
                 (box_t){50, 50, 150, 110});
    expect_shape("FillRectangle 50 50 100 100 900", M_PI * 2500, (box_t){50, 50, 150, 150});
}

TEST(corner_radii_go_in_reading_order)
{
    static const char *const commands[] = {
        "FillRectangle 0 0 100 100 30 0 0 0", "FillRectangle 0 0 100 100 0 30 0 0",
        "FillRectangle 0 0 100 100 0 0 30 0", "FillRectangle 0 0 100 100 0 0 0 30"};
    for (int round = 0; round < 4; round++) {
        draw(commands[round]);
        for (int corner = 0; corner < 4; corner++)
            assert_int_equal(rig_pixel(rig, corner % 2 * 99, corner / 2 * 99),
                             corner == round ? 0 : WHITE);
    }
}

TEST(caps_and_joins)
{
    expect_shape("LineWidth 20;DrawLine 50 50 150 50", 2000, (box_t){50, 40, 150, 60});
    expect_shape("LineWidth 20;LineCap square;DrawLine 50 50 150 50", 2400,
                 (box_t){40, 40, 160, 60});
    expect_shape("LineWidth 20;LineCap Round;DrawLine 50 50 150 50", 2000 + M_PI * 100,
                 (box_t){40, 40, 160, 60});
#define CORNER "LineWidth 60;MoveTo 50 50;LineTo 100 50;LineTo 100 100;DrawPath"
    expect_shape(CORNER, 6000, (box_t){50, 20, 130, 100});
    expect_shape("LineJoin Bevel;" CORNER, 5550, (box_t){50, 20, 130, 100});
    expect_shape("LineJoin Round;" CORNER, 5100 + M_PI * 225, (box_t){50, 20, 130, 100});
}

TEST(arcs_run_clockwise_from_the_x_axis)
{
    expect_shape("LineWidth 4;DrawArc 200 150 100 0 90", M_PI * 200, (box_t){200, 150, 302, 252});
    expect_shape("LineWidth 4;DrawArc 200 150 100 0 -90", M_PI * 200, (box_t){200, 48, 302, 150});
    expect_shape("LineWidth 4;DrawArc 200 150 100 50 180 180", 2 * 484.4,
                 (box_t){98, 98, 302, 150});
    expect_shape("LineWidth 4;DrawArc 200 150 100 10 1e9", M_PI * 800, (box_t){98, 48, 302, 252});
}

TEST(arc_to_is_the_endpoint_arc_of_svg)
{
    double half = M_PI * 1250;
    double sliver = 2500 * (M_PI / 4 - 0.5);
    expect_shape("MoveTo 100 150;ArcTo 200 150;FillPath", half, (box_t){100, 100, 200, 150});
    expect_shape("MoveTo 100 150;ArcTo 200 150 5 5 0 0 0;FillPath", half,
                 (box_t){100, 150, 200, 200});
    expect_shape("MoveTo 100 150;ArcTo 200 150 50 20;FillPath", half * 0.4,
                 (box_t){100, 130, 200, 150});
    expect_shape("MoveTo 100 150;ArcTo 200 150 20 50 90;FillPath", half * 0.4,
                 (box_t){100, 130, 200, 150});
    expect_shape("MoveTo 100 150;ArcTo 150 100 50;FillPath", 2 * half - sliver,
                 (box_t){50, 50, 150, 150});
    expect_shape("MoveTo 100 150;ArcTo 150 100 50 50 0 1 0;FillPath", 2 * half - sliver,
                 (box_t){100, 100, 200, 200});
    expect_shape("MoveTo 150 150;LineTo 100 150;ArcTo 150 100 50 50 0 0;FillPath", half / 2,
                 (box_t){100, 100, 150, 150});
    expect_shape("LineWidth 2;MoveTo 100 150;ArcTo 200 150 0;DrawPath", 200,
                 (box_t){100, 149, 200, 151});
}

TEST(curve_to_takes_its_end_first_and_draw_curve_last)
{
    expect_shape("MoveTo 100 50;CurveTo 300 50 200 250;FillPath", 200 * 100 * 2.0 / 3,
                 (box_t){100, 50, 300, 150});
    expect_shape("MoveTo 100 50;CurveTo 300 50 100 250 300 250;FillPath", 24000,
                 (box_t){100, 50, 300, 200});
    draw("LineWidth 4;DrawCurve 100 50 200 250 300 50;DrawCurve 100 50 100 250 300 250 300 50");
    assert_int_equal(rig_pixel(rig, 200, 150), WHITE);
    assert_int_equal(rig_pixel(rig, 200, 200), WHITE);
    assert_int_equal(rig_pixel(rig, 200, 175), 0);
}

TEST(the_path_lasts_and_fills_by_the_non_zero_rule)
{
#define SQUARE "MoveTo 0 0;LineTo 90 0;LineTo 90 90;LineTo 0 90;ClosePath;"
    box_t square = {0, 0, 90, 90};
    expect_shape(SQUARE "MoveTo 30 30;LineTo 60 30;LineTo 60 60;LineTo 30 60;FillPath", 8100,
                 square);
    expect_shape(SQUARE "MoveTo 30 30;LineTo 30 60;LineTo 60 60;LineTo 60 30;FillPath", 7200,
                 square);
    expect_shape(SQUARE "DrawPath;FillCircle 9 9 9;FillText 9 9 a;Clear;FillPath", 8100, square);
    draw(SQUARE "ClearPath;FillPath;DrawPath");
    assert_true(box_is_empty(rig_ink(rig)));
}

TEST(far_coordinates_are_clipped_and_never_wrap)
{
    box_t screen = {0, 0, 480, 272};
    expect_shape("FillRectangle -1e30 -1e30 3e30 3e30", 480 * 272, screen);
    expect_shape("FillCircle 0 0 3.4e38", 480 * 272, screen);
    expect_shape("LineWidth 4096;DrawLine 100 0 200 0", 100 * 272, (box_t){100, 0, 200, 272});
    expect_shape("LineWidth 10;DrawLine -1e30 -1e30 1e30 1e30", 2720 * M_SQRT2 - 25,
                 (box_t){0, 0, 279, 272});
    expect_shape("LineWidth 10;DrawCircle 240 10000100 1e7", 4800, (box_t){0, 95, 480, 105});
    expect_shape("LineWidth 10;DrawCurve 0 100 1e30 100 1e30 200 0 200", 9600,
                 (box_t){0, 95, 480, 205});
    expect_shape("MoveTo 0 100;CurveTo 0 200 1e30 100 1e30 200;FillPath", 48000,
                 (box_t){0, 100, 480, 200});
    expect_shape(
        "MoveTo -9e4 1e5;LineTo 1e5 1e5;LineTo 1e5 -9e4;MoveTo 0 0;LineTo 9 0;LineTo 9 10;FillPath",
        45, (box_t){0, 0, 9, 10});
    expect_shape("MoveTo -1e5 1e5;LineTo -1e5 -1e5;LineTo 100200 -1e5;LineTo 100 100;LineTo 100 "
                 "1e5;FillPath",
                 100 * 272 + 5000, (box_t){0, 0, 200, 272});
    expect_shape("MoveTo 0 0;LineTo 1e20 1e20;LineTo 0 1e20;FillPath", 272 * 136,
                 (box_t){0, 0, 272, 272});
    draw("FillCircle 16777316 100 50;FillText 16777316 100 a;DrawCircle 0 0 1e30;DrawLine 65636 0 "
         "65636 99");
    assert_true(box_is_empty(rig_ink(rig)));
}

TEST(colours_are_565_and_alpha_counts_transparency)
{
    draw("Color 123456;FillRectangle 0 0 1 1;Color FFFFFFFF;FillRectangle 1 0 1 1;"
         "Color 80FF0000;FillRectangle 2 0 1 1;Color FFFFFFFE;FillRectangle 3 0 1 1;"
         "SetPixel -1 1 FF FF00 FFFFFFFF 800000FF");
    assert_int_equal(rig_pixel(rig, 0, 0), 0x103452);
    assert_int_equal(rig_pixel(rig, 1, 0), WHITE);
    assert_int_equal(rig_pixel(rig, 2, 0), 0x7B0000);
    assert_int_equal(rig_pixel(rig, 3, 0), 0);
    assert_int_equal(rig_pixel(rig, 0, 1), 0x00FF00);
    assert_int_equal(rig_pixel(rig, 1, 1), 0);
    assert_int_equal(rig_pixel(rig, 2, 1), 0x00007B);
}

TEST(gradients_pad_and_follow_the_layer)
{
    draw("CreateLayer 100 0 300 200 1;Layer 1;LinearGradient 100 0 FF0000 200 0 FF;"
         "FillRectangle 0 0 300 10;LineWidth 8;DrawLine 0 20 300 20;Color FF00;FillRectangle 0 30 "
         "9 9");
    for (int y = 5; y <= 20; y += 15) {
        assert_int_equal(rig_pixel(rig, 150, y), 0xFF0000);
        expect_near(250, y, 0x7E0081);
        assert_int_equal(rig_pixel(rig, 350, y), 0x0000FF);
    }
    assert_int_equal(rig_pixel(rig, 104, 34), 0x00FF00);
    draw("RadialGradient 200 100 FFFFFF 100 FF;FillRectangle 0 0 480 272");
    expect_near(200, 100, WHITE);
    expect_near(230, 140, 0x8080FF);
    assert_int_equal(rig_pixel(rig, 400, 200), 0x0000FF);
    draw("LinearGradient -1e30 0 0 1e30 0 FFFFFF;FillRectangle 0 0 9 9;RadialGradient 5 5 0 0 "
         "FF;FillRectangle 9 0 9 9");
    expect_near(4, 4, 0x808080);
    assert_int_equal(rig_pixel(rig, 12, 4), 0x0000FF);
}

TEST(text_stands_on_its_baseline_and_turns_clockwise)
{
    /* Liberation Sans has 2048 units to the em. Its I spans 189 to 380, is 1409 high and 569 wide.
     */
    double stem = 191 * 1409 / 100.0;
    expect_shape("FontSize 204.8;FillText 100 200 I", stem, (box_t){118, 59, 138, 200});
    expect_shape("FontSize 204.8;FillText 100 200 II", 2 * stem, (box_t){118, 59, 195, 200});
    expect_shape("FontSize 204.8;FillText 100 100 I 90", stem, (box_t){100, 118, 241, 138});
    expect_shape("FillText 100 200 I", stem * 100 / 4096, (box_t){102, 178, 106, 200});
}

TEST(text_is_aligned_by_its_advance_along_its_baseline)
{
    double stems = 2 * 191 * 1409 / 100.0; /* as above; the baseline is 113.8 long */
    expect_shape("FontSize 204.8;TextAlign Right;FillText 300 200 II", stems,
                 (box_t){205, 59, 282, 200});
    expect_shape("FontSize 204.8;TextAlign Center;FillText 300 200 II", stems,
                 (box_t){262, 59, 338, 200});
    expect_shape("FontSize 204.8;TextAlign Right;FillText 300 200 \"II \"", stems,
                 (box_t){148, 59, 225, 200});
    expect_shape("FontSize 204.8;TextAlign Right;FillText 100 200 II 90", stems,
                 (box_t){100, 105, 241, 182});
    expect_shape("FontSize 204.8;TextAlign Right;TextAlign Left;FillText 100 200 II", stems,
                 (box_t){118, 59, 195, 200});
    expect_shape("TextAlign Right;Reset;FontSize 204.8;FillText 100 200 II", stems,
                 (box_t){118, 59, 195, 200});
    expect_shape("FontSize 204.8;TextAlign Right;Button 0 0 400 256 0 0 0 II", stems,
                 (box_t){162, 59, 238, 200});
}

TEST(buttons_use_the_paint_and_width_and_change_no_state)
{
    draw("Color FF00;LineWidth 6;FontSize 60;Button 20 20 200 80 20 FF FF0000 I;FillRectangle 300 "
         "0 9 9");
    assert_int_equal(rig_pixel(rig, 120, 25), 0xFF0000);
    assert_int_equal(rig_pixel(rig, 120, 26), 0x0000FF);
    assert_int_equal(rig_pixel(rig, 120, 60), 0x00FF00);
    assert_int_equal(rig_pixel(rig, 21, 21), 0);
    assert_int_equal(rig_pixel(rig, 304, 4), 0x00FF00);
    draw("LineWidth 10;BevelButton 20 20 200 80 FF FF00 FF0000");
    assert_int_equal(rig_pixel(rig, 120, 25), 0x00FF00);
    assert_int_equal(rig_pixel(rig, 25, 60), 0x00FF00);
    assert_int_equal(rig_pixel(rig, 120, 95), 0xFF0000);
    assert_int_equal(rig_pixel(rig, 215, 60), 0xFF0000);
    assert_int_equal(rig_pixel(rig, 120, 60), 0x0000FF);
    draw("LineWidth 2;GlossyButton 20 20 200 80 10 80 FF0000");
    assert_int_equal(rig_pixel(rig, 120, 21), 0xFF0000);
    assert_true((rig_pixel(rig, 120, 30) >> 16) > (rig_pixel(rig, 120, 70) >> 16) + 64);
}

TEST(strict_has_no_fallback_font_and_no_long_names)
{
    struct rig *strict = rig_create_strict(NULL);
    struct rig *other = rig_create_strict(NULL);
    rig_run(strict, "FillText 9 50 가");
    rig_run(other, "FillText 9 50 힣");
    rig_expect_same_picture(strict, other);
    assert_int_equal(rig_status(strict, "Image 0 0 ninechars.png"), 4);
    assert_contains(rig_cause(strict), "8.3");
    rig_destroy(strict);
    rig_destroy(other);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(whole_numbers_lie_on_pixel_edges),
        cmocka_unit_test(fills_and_strokes),
        cmocka_unit_test(corner_radii_go_in_reading_order),
        cmocka_unit_test(caps_and_joins),
        cmocka_unit_test(arcs_run_clockwise_from_the_x_axis),
        cmocka_unit_test(arc_to_is_the_endpoint_arc_of_svg),
        cmocka_unit_test(curve_to_takes_its_end_first_and_draw_curve_last),
        cmocka_unit_test(the_path_lasts_and_fills_by_the_non_zero_rule),
        cmocka_unit_test(far_coordinates_are_clipped_and_never_wrap),
        cmocka_unit_test(colours_are_565_and_alpha_counts_transparency),
        cmocka_unit_test(gradients_pad_and_follow_the_layer),
        cmocka_unit_test(text_stands_on_its_baseline_and_turns_clockwise),
        cmocka_unit_test(text_is_aligned_by_its_advance_along_its_baseline),
        cmocka_unit_test(buttons_use_the_paint_and_width_and_change_no_state),
        cmocka_unit_test(strict_has_no_fallback_font_and_no_long_names),
    };
    const struct CMUnitTest dense_tests[] = {
        cmocka_unit_test(fills_and_strokes),
        cmocka_unit_test(caps_and_joins),
        cmocka_unit_test(arcs_run_clockwise_from_the_x_axis),
        cmocka_unit_test(arc_to_is_the_endpoint_arc_of_svg),
        cmocka_unit_test(the_path_lasts_and_fills_by_the_non_zero_rule),
        cmocka_unit_test(far_coordinates_are_clipped_and_never_wrap),
        cmocka_unit_test(text_stands_on_its_baseline_and_turns_clockwise),
        cmocka_unit_test(text_is_aligned_by_its_advance_along_its_baseline),
    };
    int failed = 0;
    for (int density = 1; density <= DENSITY_LIMIT; density++) {
        rig = rig_create_dense(density);
        failed += density == 1 ? cmocka_run_group_tests(tests, NULL, NULL)
                               : cmocka_run_group_tests(dense_tests, NULL, NULL);
        rig_destroy(rig);
    }
    return failed;
}
