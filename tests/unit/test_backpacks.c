/* What depends on time, on the line or on a restart, for the character LCDs' backpacks. */
#include "protocol/backpack/spelling.h"
#include "tests/unit/random_backpack.h"
#include "tests/unit/rig.h"

#include <sys/stat.h>

#define MINUTE (60 * SECOND)
#define BLOCK_DOTS 40
#define UNLIT 140

static struct rig *create(enum backpack_id id)
{
    return rig_create_backpack("hd44780-20x4", backpacks[id].name);
}

static void expect_blocks(struct rig *rig, int count)
{
    assert_int_equal(rig_ink_area(rig), count * BLOCK_DOTS);
}

static int backlight(struct rig *rig)
{
    display_present(rig->display);
    return rig->display->screen->backlight;
}

/* Each save is a new file, and 0 is none. Two that follow each other cannot share a number. */
static ino_t saved_file(const struct rig *rig)
{
    char path[128];
    struct stat status;
    snprintf(path, sizeof path, "%s/%s.settings", rig->card,
             backpacks[rig->options.display.variant].name);
    return stat(path, &status) == 0 ? status.st_ino : 0;
}

TEST(no_row_hides_another_and_each_has_help)
{
    for (enum backpack_id id = 0; id < BACKPACK_COUNT; id++) {
        const struct backpack *backpack = &backpacks[id];
        struct bp_help help;
        assert_true(bp_help_at(backpack, backpack->row_count - 2, &help));
        for (size_t i = 0; i + 1 < backpack->row_count; i++) {
            const struct bp_row *row = &backpack->rows[i];
            assert_int_equal(row->first >> 8, row->last >> 8);
            for (uint32_t code = row->first; code <= row->last; code++) {
                struct bp_parser parser = {backpack, .screenful = 1};
                struct bp_command command = {0};
                for (size_t left = bp_code_length(code); left-- > 0;)
                    bp_parser_feed(&parser, (uint8_t)(code >> 8 * left), &command);
                assert_ptr_equal(command.row ? command.row : parser.pending.row, row);
            }
        }
    }
}

TEST(a_splash_screen_goes_by_itself_or_at_the_first_command)
{
    struct rig *rig = create(BACKPACK_OPENLCD);
    rig_feed(rig, BYTES("|/\xFF\xFF|\n|\b"));
    rig_advance(rig, SECOND / 2 - 1);
    expect_blocks(rig, 2);
    rig_advance(rig, 1);
    expect_blocks(rig, 0);
    assert_true(display_due(rig->display) == NEVER);
    rig_feed(rig, BYTES("|\b\xFF"));
    expect_blocks(rig, 1);
    rig_feed(rig, BYTES("|1|\b"));
    expect_blocks(rig, 0);
    rig_feed(rig, BYTES("|0|\b"));
    expect_blocks(rig, 2);
    rig_feed(rig, BYTES("|\t|\b"));
    expect_blocks(rig, 0);
    rig_destroy(rig);

    rig = create(BACKPACK_SERLCD);
    rig_feed(rig, BYTES("\xFF\xFE\xC0\xFF\xFE\x94\xFF|\n|\b"));
    expect_blocks(rig, 2);
    rig_destroy(rig);

    rig = rig_create_backpack("hd44780-8x1", "adafruit");
    rig_feed(rig, BYTES("\xFE@\xFF      \xFF"));
    rig_apply(rig, EVENT_RESET, 0);
    rig_advance(rig, SECOND - 1);
    expect_blocks(rig, 2);
    rig_advance(rig, 1);
    expect_blocks(rig, 0);
    rig_destroy(rig);
}

TEST(an_openlcds_message_covers_the_text_for_half_a_second)
{
    static const char *const cases[][2] = {
        {"7C 18 05", "\"Contrast: 5\""},  {"7C 9D", "\"Backlight: 100%\""},
        {"7C BB", "\"Green: 100%\""},     {"7C 0F", "\"Baud: 19200\""},
        {"7C 19 2A", "\"I2C: 2A\""},      {"7C 31", "\"Splash: off\""},
        {"7C 0A", "\"Splash: saved\""},   {"7C 05", "\"Size: 20x4\""},
        {"7C 2C", "\"mdisplayd\""},       {"7C 2E", "\"Messages: on\""},
        {"7C 1A", "\"Emergency reset\""},
    };
    for (size_t i = 0; i < ARRAY_LENGTH(cases); i++) {
        struct rig *rig = create(BACKPACK_OPENLCD);
        struct rig *expected = create(BACKPACK_PLAIN);
        assert_int_equal(rig_type(rig, cases[i][0]) | rig_type(expected, cases[i][1]), 0);
        rig_feed(rig, BYTES("\xFF"));
        rig_advance(rig, SECOND / 2 - 1);
        rig_expect_same_picture(rig, expected);
        rig_advance(rig, 1);
        expect_blocks(rig, 1);
        rig_feed(rig, BYTES("|/|\x18\x05"));
        expect_blocks(rig, 1);
        rig_feed(rig, BYTES("|.|\x18\x05"));
        assert_true(rig_ink_area(rig) > BLOCK_DOTS);
        rig_destroy(rig);
        rig_destroy(expected);
    }
}

TEST(an_openlcds_message_is_not_seen_while_the_display_is_off)
{
    struct rig *rig = create(BACKPACK_OPENLCD);
    rig_feed(rig, BYTES("|-\xFF\xFE\x08|\x9D|\x9E|\xBC|,")); /* as SparkFun's setBacklight */
    expect_blocks(rig, 0);
    rig_feed(rig, BYTES("\xFE\x0C|+\xFF\xFF\xFF"));
    expect_blocks(rig, 1);
    rig_destroy(rig);
}

/* The columns of the screen that a lone block is lit in. */
static void expect_block_at(struct rig *rig, int left, int right)
{
    box_t ink = rig_ink(rig);
    assert_int_equal(ink.x1, left);
    assert_int_equal(ink.x2, right);
}

TEST(a_marquee_takes_its_row_round_through_the_hidden_characters)
{
    const uint64_t period = SECOND / 4; /* 24 ticks */
    struct rig *rig = create(BACKPACK_CRYSTALFONTZ);
    assert_int_equal(rig_type(rig, "04 19 00 3F 3F 3F 3F 3F 3F 3F 3F 15 00 80"), 0);
    assert_true(display_due(rig->display) == NEVER);
    rig_feed(rig, BYTES("\x16\x02\x04\x18"));
    rig_advance(rig, period - 1);
    expect_blocks(rig, 0);
    rig_feed(rig, BYTES("\x16\x02\x04\x18")); /* saying it again holds nothing up */
    rig_advance(rig, 1);
    expect_block_at(rig, 116, 120);
    assert_int_equal(rig_ink(rig).y1, 19);
    rig_restart(rig);
    expect_block_at(rig, 116, 120);
    rig_advance(rig, period);
    expect_block_at(rig, 112, 118);
    rig_advance(rig, 29 * period);
    expect_block_at(rig, 0, 2);
    rig_advance(rig, 31 * period); /* a round is 40 cells of 6 dots */
    expect_block_at(rig, 112, 118);
    rig_feed(rig, BYTES("\x16\xFF\x04\x18"));
    expect_block_at(rig, 114, 120);
    assert_true(display_due(rig->display) == NEVER);
    rig_feed(rig, BYTES("\x16\x02\x04\x18\x1A\x04"));
    assert_true(display_due(rig->display) == NEVER);
    rig_destroy(rig);
}

TEST(a_matrix_orbitals_backlight_goes_out_after_its_minutes)
{
    struct rig *rig = create(BACKPACK_MATRIX_ORBITAL);
    rig_feed(rig, BYTES("\xFE\x42\x02"));
    rig_advance(rig, MINUTE);
    rig_restart(rig);
    rig_advance(rig, MINUTE - 1);
    assert_int_equal(backlight(rig), 255);
    rig_advance(rig, 1);
    assert_int_equal(backlight(rig), UNLIT);
    rig_feed(rig, BYTES("\xFE\x42\x02\xFE\x42\x00"));
    assert_true(backlight(rig) == 255 && display_due(rig->display) == NEVER);
    rig_destroy(rig);
}

TEST(a_fading_backlight_is_saved_once_a_minute_and_a_baud_rate_at_once)
{
    struct rig *rig = create(BACKPACK_ADAFRUIT);
    unsigned saves = 0;
    for (int tenth = 0; tenth < 3000; tenth++) {
        ino_t before = saved_file(rig);
        rig_feed(rig, (uint8_t[]){0xFE, 0x99, (uint8_t)(tenth % 251)}, 3);
        rig_advance(rig, SECOND / 10);
        saves += saved_file(rig) != before;
        assert_true((saves > 0) == (tenth >= 9));
    }
    assert_int_equal(saves, 5);
    ino_t before = saved_file(rig);
    rig_feed(rig, BYTES("\xFE\x39\x33"));
    assert_true(saved_file(rig) != before && display_due(rig->display) == NEVER);
    before = saved_file(rig);
    rig_feed(rig, BYTES("\xFE\x39\x33\xFE\x51"));
    assert_true(saved_file(rig) == before && display_due(rig->display) == NEVER);
    rig_destroy(rig);
}

TEST(a_garbled_parameter_spoils_only_its_command)
{
    struct rig *rig = create(BACKPACK_MATRIX_ORBITAL);
    rig_feed(rig, BYTES("\xFE\x7C\x01"));
    rig_apply(rig, EVENT_LINE_ERROR, 0);
    rig_feed(rig, BYTES("\x00\x64\xFF"));
    expect_blocks(rig, 1);
    rig_feed(rig, BYTES("\xFE"));
    rig_apply(rig, EVENT_LINE_ERROR, 0);
    rig_feed(rig, BYTES("\xFF"));
    expect_blocks(rig, 2);
    rig_destroy(rig);
}

TEST(a_command_is_given_up_after_a_second_unless_its_parameter_is_optional)
{
    struct rig *rig = create(BACKPACK_MATRIX_ORBITAL);
    rig_feed(rig, BYTES("\xFE\x56"));
    rig_advance(rig, SECOND);
    assert_true(rig->commands == 1 && rig->refused == 0);
    rig_feed(rig, BYTES("\xFE\x47\x01"));
    rig_advance(rig, SECOND);
    rig_feed(rig, BYTES("\xFF"));
    assert_int_equal(rig->refused, 1);
    expect_blocks(rig, 1);
    rig_destroy(rig);
}

TEST(a_typed_line_leaves_the_host_alone_gets_no_reply_and_does_nothing_if_bad)
{
    struct rig *rig = create(BACKPACK_MATRIX_ORBITAL);
    rig_feed(rig, BYTES("\xFE\x47\x01"));
    assert_int_not_equal(rig_type(rig, "FF FE 47 01"), 0);
    assert_int_not_equal(rig_type(rig, "FF FE 01"), 0);
    assert_int_equal(rig_type(rig, "FE 56 FF FE 37 FE 57"), 0);
    rig_feed(rig, BYTES("\x02\xFF"));
    expect_blocks(rig, 2);
    assert_int_equal(rig_ink(rig).y2, 18);
    assert_int_equal(rig->reply_length, 0);
    rig_destroy(rig);
}

TEST(quoted_text_is_never_taken_for_a_command)
{
    struct rig *expected = create(BACKPACK_PLAIN);
    struct rig *rig = create(BACKPACK_OPENLCD);
    assert_int_equal(rig_type(rig, "\"a|-b\"") | rig_type(expected, "\"a|-b\""), 0);
    rig_expect_same_picture(rig, expected);
    rig_destroy(rig);
    rig_destroy(expected);
    rig = create(BACKPACK_SERLCD);
    assert_int_not_equal(rig_type(rig, "\"a|\" 04"), 0);
    rig_destroy(rig);
    rig = create(BACKPACK_PARALLAX);
    assert_int_not_equal(rig_type(rig, "\"21°\""), 0);
    rig_destroy(rig);
}

static void expect_alike(struct rig *a, struct rig *b)
{
    rig_apply(a, EVENT_HOST_LEFT, 0); /* which takes messages away */
    rig_apply(b, EVENT_HOST_LEFT, 0);
    rig_expect_same_picture(a, b);
    assert_int_equal(backlight(a), backlight(b));
    assert_int_equal(a->display->line.baud, b->display->line.baud);
}

/* One is resumed in the middle of each command, and one has the commands typed as they are traced.
 */
TEST(random_commands_do_the_same_when_resumed_or_typed)
{
    for (uint64_t round = 0; round < 4 * (uint64_t)BACKPACKS_WITH_COMMANDS; round++) {
        enum backpack_id id = (enum backpack_id)(round % BACKPACKS_WITH_COMMANDS);
        bool is_dual = round < BACKPACKS_WITH_COMMANDS;
        struct rig *rigs[3];
        struct bp_parser parser = {&backpacks[id], .screenful = is_dual ? 160 : 80};
        uint64_t seed = round;
        for (size_t i = 0; i < ARRAY_LENGTH(rigs); i++) {
            rigs[i] =
                rig_create_backpack(is_dual ? "hd44780-40x4" : "hd44780-20x4", backpacks[id].name);
            rigs[i]->options.display.state = rigs[i]->display->config.state = NULL;
        }
        for (int count = 0; count < 120; count++) {
            struct bp_command command = random_backpack_command(&seed, &parser);
            size_t cut = (size_t)random_in(&seed, 0, (int)command.length);
            if (command.row && command.row->action == BP_SIZE) /* it changes the screenful */
                continue;
            rig_feed(rigs[0], command.bytes, command.length);
            rig_feed(rigs[1], command.bytes, cut);
            rig_restart(rigs[1]);
            rig_feed(rigs[1], command.bytes + cut, command.length - cut);
            rig_type(rigs[2], bp_spell(&command).text);
            expect_alike(rigs[0], rigs[1]);
            expect_alike(rigs[0], rigs[2]);
        }
        for (size_t i = 0; i < ARRAY_LENGTH(rigs); i++)
            rig_destroy(rigs[i]);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(no_row_hides_another_and_each_has_help),
        cmocka_unit_test(a_splash_screen_goes_by_itself_or_at_the_first_command),
        cmocka_unit_test(an_openlcds_message_covers_the_text_for_half_a_second),
        cmocka_unit_test(an_openlcds_message_is_not_seen_while_the_display_is_off),
        cmocka_unit_test(a_marquee_takes_its_row_round_through_the_hidden_characters),
        cmocka_unit_test(a_matrix_orbitals_backlight_goes_out_after_its_minutes),
        cmocka_unit_test(a_fading_backlight_is_saved_once_a_minute_and_a_baud_rate_at_once),
        cmocka_unit_test(a_garbled_parameter_spoils_only_its_command),
        cmocka_unit_test(a_command_is_given_up_after_a_second_unless_its_parameter_is_optional),
        cmocka_unit_test(a_typed_line_leaves_the_host_alone_gets_no_reply_and_does_nothing_if_bad),
        cmocka_unit_test(quoted_text_is_never_taken_for_a_command),
        cmocka_unit_test(random_commands_do_the_same_when_resumed_or_typed),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
