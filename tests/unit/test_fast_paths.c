/* Each shortcut against the plain way. Composing is in test_properties.c, scaling in
 * test_projector.c, and shapes in test_against_cairo.c. */
#include "render/image/image_cache.h"
#include "render/pixels.h"
#include "render/text/system_fonts.h"
#include "render/text/typesetter.h"
#include "tests/unit/rig.h"

static uint32_t over(uint32_t below, uint32_t above)
{
    uint32_t result = 0;
    for (unsigned shift = 0; shift < 32; shift += 8)
        result |= ((above >> shift & 0xFF) + ((below >> shift & 0xFF) * (~above >> 24) + 127) / 255)
                  << shift;
    return result;
}

TEST(blending_is_exact_for_every_value_and_alpha)
{
    enum { COUNT = 256 + 77 };
    uint32_t below[COUNT], above[COUNT], plain[COUNT], expected[COUNT], fused[COUNT];
    uint64_t seed = 1;
    for (uint32_t alpha = 0; alpha < 256; alpha++) {
        for (uint32_t i = 0; i < COUNT; i++) {
            bool is_blank = i >= 256 && i - 256 != alpha % 77;
            below[i] = i % 256 * 0x01010101U ^ 0x0055AA00;
            above[i] = is_blank ? 0 : pixel_premultiply(alpha << 24 | random_next(&seed) >> 8);
            plain[i] = over(below[i], above[i]);
        }
        row_reduce_to_565(expected, plain, COUNT);
        row_blend_to_565(fused, below, above, COUNT);
        assert_memory_equal(fused, expected, sizeof expected);
        row_blend(below, above, COUNT);
        assert_memory_equal(below, plain, sizeof plain);
    }
}

TEST(stretching_and_mixing_are_exact)
{
    enum { COUNT = 700 };
    uint32_t in[COUNT + 1], stretched[COUNT], mixed[COUNT];
    uint16_t indices[COUNT];
    uint8_t weights[COUNT];
    uint64_t seed = 2;
    for (size_t i = 0; i <= COUNT; i++)
        in[i] = random_next(&seed);
    for (size_t i = 0; i < COUNT; i++) {
        indices[i] = (uint16_t)random_in(&seed, 0, COUNT - 1);
        weights[i] = (uint8_t)i;
    }
    row_stretch(stretched, in, indices, weights, COUNT);
    for (size_t i = 0; i < COUNT; i++) {
        const uint32_t *pair = in + indices[i];
        uint32_t expected = OPAQUE;
        for (unsigned shift = 0; shift < 24; shift += 8)
            expected |= ((pair[0] >> shift & 0xFF) * (256U - weights[i]) +
                         (pair[1] >> shift & 0xFF) * weights[i] + 128) /
                            256
                        << shift;
        row_mix(mixed, in, in + 1, weights[i], COUNT);
        assert_int_equal(stretched[i], expected);
        assert_int_equal(mixed[indices[i]], expected);
    }
}

TEST(cached_lines_equal_fresh_ones_wherever_they_are)
{
    static const char *const texts[] = {"Pump 23.5", "Pump 23.5 ", "AVATAR", "", "안녕"};
    struct typesetter setters[2];
    struct cause cause;
    uint64_t seed = 4;
    int hits = 0;
    for (int i = 0; i < 2; i++)
        assert_int_equal(typesetter_init(&setters[i], true, &cause), 0);
    setters[1].bypass_cache = true;
    for (int round = 0; round < 3000; round++) {
        struct text_run run = {texts[random_in(&seed, 0, 4)],
                               {random_in(&seed, -10, 360) / 2.0, random_in(&seed, 0, 180) / 2.0},
                               random_in(&seed, 12, 13),
                               random_in(&seed, 0, 3) ? 0 : 30,
                               .anchor = random_in(&seed, 0, 2) / 2.0,
                               .is_shaped = random_in(&seed, 0, 1)};
        int density = random_in(&seed, 1, 2);
        struct mask masks[2];
        size_t bytes = setters[0].lines.bytes;
        for (int i = 0; i < 2; i++)
            assert_int_equal(typesetter_set(&setters[i], &run, box_at(0, 0, 200, 90), density,
                                            &masks[i], &cause),
                             0);
        assert_memory_equal(&masks[0].box, &masks[1].box, sizeof(box_t));
        if (masks[0].bytes)
            assert_memory_equal(masks[0].bytes, masks[1].bytes, mask_size(&masks[0]));
        hits += masks[0].bytes && run.origin.x > 70 && run.origin.x < 130 && run.origin.y > 30 &&
                run.origin.y < 50 && setters[0].lines.bytes == bytes;
        mask_finish(&masks[0]);
        mask_finish(&masks[1]);
    }
    assert_true(hits > 50);
    typesetter_finish(&setters[0]);
    typesetter_finish(&setters[1]);
}

TEST(tinting_through_a_mask_equals_pixman)
{
    enum { COUNT = 256 + 21 };
    uint32_t ours[COUNT], theirs[COUNT];
    _Alignas(4) uint8_t coverage[COUNT + 3] = {0};
    uint64_t seed = 5;
    for (uint32_t alpha = 0; alpha < 256; alpha++) {
        uint32_t color = pixel_premultiply(alpha << 24 | random_next(&seed) >> 8);
        for (size_t i = 0; i < COUNT; i++) {
            ours[i] = theirs[i] = pixel_premultiply(random_next(&seed));
            coverage[i] = i < 16 ? 0 : (uint8_t)(i + alpha);
        }
        pixman_image_t *images[] = {
            pixman_image_create_bits(PIXMAN_a8r8g8b8, 1, 1, &color, sizeof color),
            pixman_image_create_bits(PIXMAN_a8, COUNT, 1, (void *)coverage, sizeof coverage),
            pixman_image_create_bits(PIXMAN_a8r8g8b8, COUNT, 1, theirs, sizeof theirs)};
        pixman_image_set_repeat(images[0], PIXMAN_REPEAT_NORMAL);
        pixman_image_composite32(PIXMAN_OP_OVER, images[0], images[1], images[2], 0, 0, 0, 0, 0, 0,
                                 COUNT, 1);
        row_tint_covered(ours, color, coverage, COUNT);
        assert_memory_equal(ours, theirs, sizeof ours);
        for (size_t i = 0; i < ARRAY_LENGTH(images); i++)
            pixman_image_unref(images[i]);
    }
}

TEST(cached_glyphs_equal_fresh_ones_and_the_cache_stays_bounded)
{
    static const char *const texts[] = {"Pump 23.5", "안녕하세요", "WAVE ij,", "é_|° سلام"};
    struct typesetter setters[2];
    struct cause cause;
    uint64_t seed = 3;
    int restarts = 0;
    for (int i = 0; i < 2; i++)
        assert_int_equal(typesetter_init(&setters[i], true, &cause), 0);
    setters[1].bypass_cache = true;
    for (int round = 0; round < 1500; round++) {
        struct text_run run = {texts[round % 4],
                               {random_in(&seed, -99, 99) / 8.0, random_in(&seed, 0, 800) / 8.0},
                               .size = round % 2 ? 32 : random_in(&seed, 8, 240) / 2.0,
                               .is_shaped = round % 3 == 0};
        struct mask masks[2];
        size_t count = setters[0].glyphs.count;
        for (int i = 0; i < 2; i++)
            assert_int_equal(typesetter_set(&setters[i], &run, box_at(0, 0, 200, 90),
                                            1 + round / 10 % DENSITY_LIMIT, &masks[i], &cause),
                             0);
        assert_memory_equal(&masks[0].box, &masks[1].box, sizeof(box_t));
        if (masks[0].bytes)
            assert_memory_equal(masks[0].bytes, masks[1].bytes,
                                masks[0].stride * (size_t)box_height(masks[0].box));
        restarts += setters[0].glyphs.count < count;
        assert_in_range(setters[0].glyphs.bytes, 0, MIB);
        mask_finish(&masks[0]);
        mask_finish(&masks[1]);
    }
    assert_true(restarts > 0);
    typesetter_finish(&setters[0]);
    typesetter_finish(&setters[1]);
}

TEST(the_image_cache_keeps_the_most_recent_within_its_bounds)
{
    static struct image_cache cache = {.pixel_limit = 1000};
    const box_t all = box_at(0, 0, 99, 99);
    struct cause cause;
    for (unsigned number = 0; number < 200; number++) {
        struct image_key file = {.original.st_ino = number};
        struct image_key favourite = {.original.st_ino = 0};
        struct image image;
        assert_int_equal(
            image_init(&image, number < 100 ? 1 : 30, 10, (struct image_crop){all, 0, 1}, &cause),
            0);
        image.pixels[0] = number;
        image_cache_add(&cache, &file, &image);
        assert_int_equal(image_cache_find(&cache, &file, all)->pixels[0], number);
        assert_non_null(image_cache_find(&cache, &favourite, all));
        assert_in_range(cache.pixels, 0, cache.pixel_limit);
    }
    assert_int_equal(cache.count, 4); /* the favourite and three of 300 pixels */
    image_cache_clear(&cache);
}

/* The same commands on a layer that is painted at once, and on one that is painted in bands. */
TEST(bands_leave_no_seams)
{
    static const char *const drawings[] = {
        "RadialGradient 99 99 80FF0000 400 FF; FillEllipse 240 136 1e4 130",
        "LineWidth 40; Color 80FFFFFF; DrawCurve 0 0 900 0 -400 300 15000 270",
        "LineWidth 600; Color 80FFFFFF; DrawLine -1e5 -1e5 1e5 1e5",
        "LineWidth 9; Color 80FFFFFF; FontSize 200; GlossyButton -9e3 9 18480 250 40 FF FF00 Hi",
        "FontSize 300; FillText 0 240 WWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWW",
    };
    for (size_t i = 0; i < ARRAY_LENGTH(drawings); i++) {
        struct rig *rigs[2] = {rig_create("mdp043n", NULL), rig_create("mdp043n", NULL)};
        rig_run(rigs[0], "CreateLayer 0 0 480 272 1; Layer 1");
        rig_run(rigs[1], "CreateLayer 0 0 16000 272 1; Layer 1");
        rig_run(rigs[0], drawings[i]);
        rig_run(rigs[1], drawings[i]);
        assert_false(box_is_empty(rig_ink(rigs[1])));
        for (int y = 0; y < 272; y++)
            for (int x = 0; x < 480; x++)
                if (pixel_distance(*layer_dense_pixel(rigs[0]->display->screen->layers[1], x, y),
                                   *layer_dense_pixel(rigs[1]->display->screen->layers[1], x, y)) >
                    20)
                    fail_msg("%s differs at %d,%d", drawings[i], x, y);
        rig_destroy(rigs[0]);
        rig_destroy(rigs[1]);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(blending_is_exact_for_every_value_and_alpha),
        cmocka_unit_test(stretching_and_mixing_are_exact),
        cmocka_unit_test(cached_lines_equal_fresh_ones_wherever_they_are),
        cmocka_unit_test(tinting_through_a_mask_equals_pixman),
        cmocka_unit_test(cached_glyphs_equal_fresh_ones_and_the_cache_stays_bounded),
        cmocka_unit_test(the_image_cache_keeps_the_most_recent_within_its_bounds),
        cmocka_unit_test(bands_leave_no_seams),
    };
    atexit(system_fonts_release);
    return cmocka_run_group_tests(tests, NULL, NULL);
}
