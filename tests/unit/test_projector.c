#include "daemon/output/presenter.h"
#include "render/layer_density.h"
#include "render/screen_density.h"
#include "tests/unit/check.h"

#include <math.h>

enum { WIDTH = 50, HEIGHT = 30, MAX_SIDE = 140, PITCH = (MAX_SIDE + 3) * 4 };

/* A panel in ordinary memory. */
static struct {
    struct scanout scanout;
    uint32_t memory[2][MAX_SIDE * PITCH / 4];
    unsigned shown;
    int failures;
} panel;

static int show(struct scanout *scanout, unsigned buffer, const struct damage *damage)
{
    (void)scanout;
    (void)damage;
    if (panel.failures > 0 && panel.failures--)
        return -EBUSY;
    panel.shown = buffer;
    return 0;
}

static void make_panel(int width, int height, struct pixel_format format)
{
    static const struct scanout_ops ops = {.show = show};
    memset(panel.memory, 0x5A, sizeof panel.memory);
    panel.scanout =
        (struct scanout){.ops = &ops, .width = width, .height = height, .buffer_count = 2};
    for (int i = 0; i < 2; i++)
        panel.scanout.buffers[i] =
            (struct scanout_buffer){(uint8_t *)panel.memory[i], PITCH, format};
}

static uint32_t panel_pixel(int x, int y)
{
    return panel.memory[panel.shown][y * PITCH / 4 + x];
}

static void scribble(struct screen *screen, uint64_t *seed, box_t box)
{
    box_t dense = box_to_dense(box_intersect(box, screen_bounds(screen)), screen->density);
    for (int y = dense.y1; y < dense.y2; y++)
        for (int x = dense.x1; x < dense.x2; x++)
            *layer_dense_pixel(screen->layers[0], x, y) = random_next(seed);
    screen_note_drawing(screen, screen->layers[0], box);
}

static uint32_t turned_pixel(const struct screen *screen, const struct view *view, int x, int y)
{
    x = clamp_int(x, 0, view->turned_width * view->density - 1);
    y = clamp_int(y, 0, view->turned_height * view->density - 1);
    int right = screen->width * view->density - 1;
    int bottom = screen->height * view->density - 1;
    uint32_t scratch;
    const int from[4][2] = {{x, y}, {y, bottom - x}, {right - x, bottom - y}, {right - y, x}};
    return *layer_read_row(screen->frame, view->density, from[view->rotation / 90][0],
                           from[view->rotation / 90][1], 1, &scratch);
}

/* Bilinear or nearest sampling, straight from the definition. */
static uint32_t expected_pixel(const struct screen *screen, const struct view *view, int x, int y,
                               int brightness)
{
    if (!box_contains(view->picture, box_at(x, y, 1, 1)) ||
        !box_contains(view->opening, box_at(x, y, 1, 1)))
        return OPAQUE;
    double u = (x - view->picture.x1 + 0.5) * view->turned_width * view->density /
               box_width(view->picture);
    double v = (y - view->picture.y1 + 0.5) * view->turned_height * view->density /
               box_height(view->picture);
    u = view->smooth ? u - 0.5 : floor(u);
    v = view->smooth ? v - 0.5 : floor(v);
    uint32_t pixel = OPAQUE;
    for (unsigned shift = 0; shift < 24; shift += 8) {
        double sum = 0;
        for (int row = (int)floor(v); row <= floor(v) + 1; row++)
            for (int column = (int)floor(u); column <= floor(u) + 1; column++)
                sum += (turned_pixel(screen, view, column, row) >> shift & 0xFF) *
                       (1 - fabs(u - column)) * (1 - fabs(v - row));
        pixel |= (uint32_t)lrint(sum * brightness / 255) << shift;
    }
    return pixel;
}

static void expect_panel(const struct presenter *presenter, int brightness)
{
    for (int y = 0; y < panel.scanout.height; y++) {
        for (int x = 0; x < panel.scanout.width; x++) {
            uint32_t expected =
                expected_pixel(presenter->screen, &presenter->view, x, y, brightness);
            if (pixel_distance(panel_pixel(x, y), expected) > (presenter->view.smooth ? 3 : 0))
                fail_msg("%08X for %08X at %d,%d", panel_pixel(x, y), expected, x, y);
        }
        assert_int_equal(panel_pixel(panel.scanout.width, y), 0x5A5A5A5A);
    }
}

TEST(small_updates_keep_both_buffers_right_for_any_mounting)
{
    for (int round = 0; round < 40; round++) {
        uint64_t seed = (uint64_t)round;
        struct screen *screen = screen_create(WIDTH, HEIGHT, round >= 30);
        struct presenter presenter;
        make_panel(random_in(&seed, 20, MAX_SIDE), random_in(&seed, 20, MAX_SIDE), format_xrgb8888);
        struct mounting mounting = {.scale = round % 5, .rotation = round % 4 * 90};
        if (round % 3 == 0)
            mounting.margins = (struct margins){round % 7, round % 11, 9, round % 13};
        presenter_init(&presenter, screen, &panel.scanout, mounting);
        for (int frame = 0; frame < 8; frame++) {
            uint8_t brightness = frame == 5 ? 100 : 255;
            if (frame % 6 == 0) {
                screen_reset(screen, random_in(&seed, 0, 3) * 90);
                scribble(screen, &seed, screen_bounds(screen));
            }
            if (frame % 2 && !screen->dots)
                assert_int_equal(screen_set_density(screen, random_in(&seed, 1, DENSITY_LIMIT)), 0);
            panel.failures = frame % 3;
            do
                scribble(screen, &seed,
                         box_at(random_in(&seed, -2, 29), random_in(&seed, -2, 29), 3, 3));
            while (presenter_show(&presenter, brightness) == -EBUSY);
            assert_false(presenter_is_behind(&presenter, brightness));
            expect_panel(&presenter, brightness);
        }
        presenter_finish(&presenter);
        screen_destroy(screen);
    }
}

TEST(only_damage_is_redrawn)
{
    uint64_t seed = 1;
    struct screen *screen = screen_create(WIDTH, HEIGHT, false);
    struct presenter presenter;
    make_panel(WIDTH, HEIGHT, format_xrgb8888);
    presenter_init(&presenter, screen, &panel.scanout, (struct mounting){0});
    presenter_show(&presenter, 255);
    presenter_show(&presenter, 255);
    memset(panel.memory, 0, sizeof panel.memory);
    scribble(screen, &seed, box_at(3, 4, 5, 6));
    presenter_show(&presenter, 255);
    int written = 0;
    for (size_t i = 0; i < ARRAY_LENGTH(panel.memory[0]); i++)
        written += (panel.memory[0][i] != 0) + (panel.memory[1][i] != 0);
    assert_int_equal(written, 30);
    presenter_finish(&presenter);
    screen_destroy(screen);
}

static void expect_layout(bool dots, struct mounting mounting, int width, int height, box_t picture,
                          bool smooth)
{
    struct screen screen = {
        .width = dots ? 320 : 800, .height = dots ? 240 : 480, .dots = dots, .density = 1};
    struct view view = view_layout(&screen, mounting, width, height);
    assert_memory_equal(&view.picture, &picture, sizeof picture);
    assert_int_equal(view.smooth, smooth);
}

TEST(each_scale_mode_centres_its_picture)
{
    expect_layout(false, (struct mounting){.scale = SCALE_AUTO, .rotation = 0}, 800, 480,
                  box_at(0, 0, 800, 480), false);
    expect_layout(false, (struct mounting){.scale = SCALE_AUTO, .rotation = 0}, 1920, 1080,
                  box_at(60, 0, 1800, 1080), true);
    expect_layout(false, (struct mounting){.scale = SCALE_FIT, .rotation = 90}, 1920, 1080,
                  box_at(636, 0, 648, 1080), true);
    expect_layout(false, (struct mounting){.scale = SCALE_INTEGER, .rotation = 0}, 1920, 1080,
                  box_at(160, 60, 1600, 960), false);
    expect_layout(false, (struct mounting){.scale = SCALE_INTEGER, .rotation = 0}, 400, 300,
                  box_at(0, 30, 400, 240), true);
    expect_layout(false, (struct mounting){.scale = SCALE_STRETCH, .rotation = 0}, 1024, 768,
                  box_at(0, 0, 1024, 768), true);
    expect_layout(false, (struct mounting){.scale = SCALE_NONE, .rotation = 0}, 640, 600,
                  box_at(-80, 60, 800, 480), false);
    expect_layout(true, (struct mounting){.scale = SCALE_AUTO, .rotation = 0}, 1024, 600,
                  box_at(192, 60, 640, 480), false);
    expect_layout(true, (struct mounting){.scale = SCALE_FIT, .rotation = 0}, 1024, 600,
                  box_at(112, 0, 800, 600), false);
}

static void expect_box(box_t box, box_t expected)
{
    assert_memory_equal(&box, &expected, sizeof box);
}

TEST(each_scale_mode_keeps_within_the_margins)
{
    /* They leave 1700x1000 at 200,30. */
    struct mounting mounting = {.margins = {30, 20, 50, 200}};
    expect_layout(false, mounting, 1920, 1080, box_at(216, 30, 1667, 1000), true);
    expect_layout(true, mounting, 1920, 1080, box_at(410, 50, 1280, 960), false);
    mounting.scale = SCALE_INTEGER;
    expect_layout(false, mounting, 1920, 1080, box_at(250, 50, 1600, 960), false);
    mounting.scale = SCALE_STRETCH;
    expect_layout(false, mounting, 1920, 1080, box_at(200, 30, 1700, 1000), true);
    mounting.scale = SCALE_NONE;
    expect_layout(false, mounting, 1920, 1080, box_at(650, 290, 800, 480), false);
}

TEST(margins_turn_with_the_mounting_and_not_with_the_hosts_orientation)
{
    static const box_t openings[] = {
        {4, 1, 198, 97}, {3, 4, 199, 98}, {2, 3, 196, 99}, {1, 2, 197, 96}};
    for (int turns = 0; turns < 4; turns++) {
        for (int orientation = 0; orientation < 360; orientation += 90) {
            struct screen screen = {
                .width = WIDTH, .height = HEIGHT, .density = 1, .orientation = orientation};
            struct mounting mounting = {SCALE_STRETCH, turns * 90, {1, 2, 3, 4}};
            expect_box(view_layout(&screen, mounting, 200, 100).picture, openings[turns]);
        }
    }
}

TEST(what_the_margins_crop_is_neither_redrawn_nor_touched)
{
    struct screen screen = {.width = WIDTH, .height = HEIGHT, .density = 1};
    struct view view =
        view_layout(&screen, (struct mounting){SCALE_NONE, 0, {2, 5, 2, 5}}, WIDTH, HEIGHT);
    expect_box(view_box_to_panel(&view, screen_bounds(&screen)), box_at(5, 2, 40, 26));
    int x = 4;
    int y = 2;
    assert_false(view_point_to_screen(&view, &x, &y));
    x = 5;
    assert_true(view_point_to_screen(&view, &x, &y));
    assert_true(x == 5 && y == 2);
}

TEST(margins_that_leave_under_16_pixels_are_ignored)
{
    struct mounting mounting = {SCALE_STRETCH, 0, {400, 0, 64, 0}};
    expect_layout(false, mounting, 800, 480, box_at(0, 400, 800, 16), true);
    mounting.margins.bottom++;
    expect_layout(false, mounting, 800, 480, box_at(0, 0, 800, 480), false);
    mounting.margins = (struct margins){0, 4096, 0, 4096};
    expect_layout(false, mounting, 800, 480, box_at(0, 0, 800, 480), false);
}

static struct view dense_layout(int density, enum scale_mode scale, int rotation, int width,
                                int height)
{
    struct screen screen = {.width = 800, .height = 480, .density = density};
    return view_layout(&screen, (struct mounting){.scale = scale, .rotation = rotation}, width,
                       height);
}

TEST(a_panel_asks_for_the_density_that_fills_it)
{
    static const struct {
        enum scale_mode scale;
        int rotation, width, height, density;
    } panels[] = {
        {SCALE_AUTO, 0, 320, 240, 1},      {SCALE_AUTO, 0, 800, 480, 1},
        {SCALE_AUTO, 0, 800, 600, 1},      {SCALE_AUTO, 0, 1024, 600, 2},
        {SCALE_AUTO, 0, 720, 1280, 1},     {SCALE_AUTO, 90, 720, 1280, 2},
        {SCALE_AUTO, 0, 1600, 960, 2},     {SCALE_AUTO, 0, 1920, 1080, 3},
        {SCALE_AUTO, 0, 3840, 2160, 4},    {SCALE_STRETCH, 0, 800, 600, 2},
        {SCALE_INTEGER, 0, 1920, 1080, 1}, {SCALE_NONE, 0, 1920, 1080, 1},
    };
    for (size_t i = 0; i < ARRAY_LENGTH(panels); i++)
        assert_int_equal(
            dense_layout(1, panels[i].scale, panels[i].rotation, panels[i].width, panels[i].height)
                .sharp_density,
            panels[i].density);
}

TEST(no_dense_pixel_is_skipped_or_shown_unevenly)
{
    assert_int_equal(dense_layout(4, SCALE_AUTO, 0, 1920, 1080).density, 4);
    assert_int_equal(dense_layout(4, SCALE_AUTO, 0, 1024, 600).density, 2);
    assert_int_equal(dense_layout(3, SCALE_AUTO, 0, 800, 480).density, 1);
    assert_false(dense_layout(2, SCALE_INTEGER, 0, 3840, 2160).smooth);
    assert_true(dense_layout(3, SCALE_INTEGER, 0, 3840, 2160).smooth);
}

/* The mean green and blue of a 4x4 tile, as a 16-bit panel shows a flat colour. */
static void show_on_16_bits(enum screen_colors colors, uint32_t color, double means[2],
                            bool *is_flat)
{
    struct screen *screen = screen_create(WIDTH, HEIGHT, false);
    struct presenter presenter;
    screen->colors = colors;
    row_tint(screen->layers[0]->pixels, OPAQUE | color, (size_t)WIDTH * HEIGHT);
    make_panel(WIDTH, HEIGHT, format_rgb565);
    presenter_init(&presenter, screen, &panel.scanout, (struct mounting){0});
    assert_int_equal(presenter_show(&presenter, 255), 0);
    uint16_t tile[4][4];
    for (int y = 0; y < 4; y++)
        memcpy(tile[y], &panel.memory[panel.shown][y * PITCH / 4 + 17], sizeof tile[y]);
    means[0] = means[1] = 0;
    *is_flat = true;
    for (int i = 0; i < 16; i++) {
        means[0] += (tile[i / 4][i % 4] >> 5 & 63) * 255.0 / 63 / 16;
        means[1] += (tile[i / 4][i % 4] & 31) * 255.0 / 31 / 16;
        *is_flat &= tile[i / 4][i % 4] == tile[0][0];
    }
    presenter_finish(&presenter);
    screen_destroy(screen);
}

TEST(a_16_bit_panel_dithers_full_colours_only)
{
    for (uint32_t level = 0; level < 256; level++) {
        uint32_t color = level * 0x010101;
        uint32_t reduced;
        double means[2];
        bool is_flat;
        row_reduce_to_565(&reduced, &color, 1);
        show_on_16_bits(COLORS_FULL, color, means, &is_flat);
        assert_true(fabs(means[0] - level) < 1 && fabs(means[1] - level) < 1);
        show_on_16_bits(COLORS_FULL, reduced, means, &is_flat);
        assert_true(is_flat);
        show_on_16_bits(COLORS_565, color, means, &is_flat);
        assert_true(is_flat);
    }
}

TEST(a_panel_point_maps_back_to_the_pixel_that_it_shows)
{
    struct screen screen = {.width = WIDTH, .height = HEIGHT, .density = 1};
    for (int rotation = 0; rotation < 360; rotation += 90) {
        struct view view = view_layout(
            &screen, (struct mounting){.scale = SCALE_INTEGER, .rotation = rotation}, 170, 160);
        box_t shown = view_box_to_panel(&view, box_at(7, 22, 1, 1));
        int x = shown.x2 - 1;
        int y = shown.y1;
        assert_true(view_point_to_screen(&view, &x, &y));
        assert_true(x == 7 && y == 22);
        x = y = 0;
        assert_false(view_point_to_screen(&view, &x, &y));
    }
}

TEST(pixels_pack_into_each_format)
{
    static const struct pixel_format bgrx = {4, {8, 8}, {16, 8}, {24, 8}, 0};
    const uint32_t pixels[] = {0xFFFF8010, 0xFF0000FF};
    _Alignas(4) uint8_t out[8];
    row_pack(out, &format_rgb565, pixels, 2);
    assert_memory_equal(out, "\x02\xFC\x1F\x00", 4);
    row_pack(out, &format_rgb888, pixels, 2);
    assert_memory_equal(out, "\x10\x80\xFF\xFF\x00\x00", 6);
    row_pack(out, &bgrx, pixels, 2);
    assert_memory_equal(out, "\x00\xFF\x80\x10\x00\x00\x00\xFF", 8);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(small_updates_keep_both_buffers_right_for_any_mounting),
        cmocka_unit_test(only_damage_is_redrawn),
        cmocka_unit_test(each_scale_mode_centres_its_picture),
        cmocka_unit_test(each_scale_mode_keeps_within_the_margins),
        cmocka_unit_test(margins_turn_with_the_mounting_and_not_with_the_hosts_orientation),
        cmocka_unit_test(what_the_margins_crop_is_neither_redrawn_nor_touched),
        cmocka_unit_test(margins_that_leave_under_16_pixels_are_ignored),
        cmocka_unit_test(a_panel_asks_for_the_density_that_fills_it),
        cmocka_unit_test(no_dense_pixel_is_skipped_or_shown_unevenly),
        cmocka_unit_test(a_16_bit_panel_dithers_full_colours_only),
        cmocka_unit_test(a_panel_point_maps_back_to_the_pixel_that_it_shows),
        cmocka_unit_test(pixels_pack_into_each_format),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
