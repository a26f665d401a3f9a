/* When the density changes, and what becomes of the picture. */
#include "render/screen_archive.h"
#include "render/screen_density.h"
#include "tests/unit/rig.h"

#include <time.h>

TEST(a_new_panel_waits_for_the_drawing_under_way)
{
    struct rig *rig = rig_create("mdp043n", NULL);
    struct display *display = rig->display;
    rig_run(
        rig,
        "CreateLayer 0 -1000 1200 1200 1;Layer 1;FontSize 1600;LinearGradient 0 0 FF00 9 9 FF00");
    feed_one_command(display, BYTES("FillText -100 1190 H\r"));
    assert_non_null(display->held_by);
    rig_apply(rig, EVENT_DENSITY, 2);
    assert_int_equal(display->screen->density, 1);
    rig_advance(rig, 1);
    assert_int_equal(display->screen->density, 2);
    assert_int_equal(rig_pixel(rig, 200, 300), 0x00FF00);
    rig_apply(rig, EVENT_DENSITY, 0);
    assert_int_equal(display->screen->density, 2);
    rig_destroy(rig);
}

TEST(a_small_machine_gets_a_lower_density)
{
    static const struct {
        size_t budget;
        int density;
    } machines[] = {{32 * MIB, 1}, {110 * MIB, 2}, {225 * MIB, 3}, {460 * MIB, 4}};
    for (size_t i = 0; i < ARRAY_LENGTH(machines); i++) {
        struct rig *rig = rig_create("mdp070n", NULL);
        rig->display->screen->density_budget = machines[i].budget;
        rig_apply(rig, EVENT_DENSITY, 4);
        assert_int_equal(rig->display->screen->density, machines[i].density);
        rig_destroy(rig);
    }
}

TEST(going_up_and_down_again_gives_the_same_picture)
{
    struct rig *rigs[] = {rig_create("mdp043n", NULL), rig_create("mdp043n", NULL)};
    for (int i = 0; i < 2; i++)
        rig_run(rigs[i], "FillCircle 99 99 60;CreateLayer -9 50 200 99 1;Layer 1;Color "
                         "80FF00FF;FillText 9 70 Pump");
    for (int density = 2; density <= DENSITY_LIMIT; density++) {
        rig_apply(rigs[0], EVENT_DENSITY, density);
        assert_int_equal(rigs[0]->display->screen->density, density);
        rig_apply(rigs[0], EVENT_DENSITY, 1);
        rig_expect_same_picture(rigs[0], rigs[1]);
    }
    rig_destroy(rigs[0]);
    rig_destroy(rigs[1]);
}

TEST(what_is_drawn_again_after_a_change_owes_nothing_to_the_caches)
{
    static const char drawing[] = "Clear;Image 9 9 a.png;FillCircle 99 99 60;FillText 200 70 Pump";
    struct rig *rigs[] = {rig_create("mdp043n", NULL), rig_create_dense(3)};
    rig_write_sample_files(rigs[0]);
    rig_write_sample_files(rigs[1]);
    nanosleep(&(struct timespec){.tv_nsec = 20000000}, NULL); /* a newer file is not cached */
    rig_run(rigs[0], drawing);
    rig_apply(rigs[0], EVENT_DENSITY, 3);
    rig_run(rigs[0], drawing);
    rig_run(rigs[1], drawing);
    rig_expect_same_picture(rigs[0], rigs[1]);
    rig_destroy(rigs[0]);
    rig_destroy(rigs[1]);
}

TEST(a_saved_layer_that_no_daemon_could_hold_is_damage)
{
    struct screen *screen = screen_create(9, 9, false);
    char *bytes;
    size_t length;
    assert_int_equal(screen_set_density(screen, 2), 0);
    assert_non_null(screen_add_layer(screen, 1, box_at(0, 0, 20000, 1)));
    struct archive saved = {.stream = open_memstream(&bytes, &length)};
    screen_archive(screen, &saved);
    fclose(saved.stream);
    struct archive loaded = {
        .next = (const uint8_t *)bytes, .format = ARCHIVE_FORMAT, .length = length};
    screen_archive(screen, &loaded);
    assert_int_equal(loaded.error, -EIO);
    screen_destroy(screen);
    free(bytes);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_new_panel_waits_for_the_drawing_under_way),
        cmocka_unit_test(a_small_machine_gets_a_lower_density),
        cmocka_unit_test(going_up_and_down_again_gives_the_same_picture),
        cmocka_unit_test(what_is_drawn_again_after_a_change_owes_nothing_to_the_caches),
        cmocka_unit_test(a_saved_layer_that_no_daemon_could_hold_is_damage),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
