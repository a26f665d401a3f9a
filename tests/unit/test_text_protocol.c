#include "base/words.h"
#include "protocol/mdisplay/parse.h"
#include "tests/unit/rig.h"

#define ACK "\nAck 0000\r"

static struct md_parser parser;

static struct md_command parse(const char *line)
{
    struct md_command command;
    struct cause cause;
    if (md_parse_text(&parser, line, strlen(line), &command, &cause) < 0)
        fail_msg("%s: %s", line, cause.text);
    return command;
}

TEST(the_manuals_printed_bytes)
{
    struct rig *rig = rig_create("mdp070n", NULL);
    rig_feed(rig, BYTES("\nDrawLine 0 0 100 100\r\nNothing\r"));
    rig_expect_replies(rig, BYTES(ACK "\nNak 0001\r"));
    assert_int_not_equal(rig_pixel(rig, 50, 50), 0);
    rig_destroy(rig);

    rig = rig_create("mdp070n", "EnableChecksum");
    rig_feed(rig, BYTES("\nDrawLine 0 0 100 100 0538\r"));
    rig_expect_replies(rig, BYTES("\nAck 0000 020F\r"));
    rig_destroy(rig);
}

TEST(a_bad_checksum_runs_nothing)
{
    struct rig *rig = rig_create("mdp070n", "EnableChecksum");
    rig_feed(rig, BYTES("\nDrawLine 0 0 100 100 0539\r\nDrawLine 0 0 100 100\r\nPing 1AE\r"));
    rig_expect_replies(rig, BYTES("\nNak 0007 0221\r\nNak 0007 0221\r\nNak 0007 0221\r"));
    assert_true(box_is_empty(rig_ink(rig)));
    rig_feed(rig, BYTES("\r\n  \r\nPing 01ae\r"));
    rig_expect_replies(rig, BYTES("\nAck 0000 020F\r"));
    rig_destroy(rig);
}

TEST(cr_ends_a_frame_and_lf_starts_one)
{
    struct rig *rig = rig_create("mdp070n", NULL);
    rig_feed(rig, BYTES("Ping\r\nPing\r\n\r\n \t\rFillCircle 9 9 9\nPing\r"));
    rig_expect_replies(rig, BYTES(ACK ACK ACK));
    assert_true(box_is_empty(rig_ink(rig)));
    rig_destroy(rig);
}

TEST(each_fault_has_its_status_and_cause)
{
    static const struct {
        const char *command;
        unsigned status;
        const char *cause;
    } cases[] = {
        {"Pin", 1, "unknown command 'Pin'"},
        {"\x1B[2J\xFF", 1, "\\x1B[2J\\xFF"},
        {"Ping 1", 2, "Ping: wrong number"},
        {"DrawRectangle 1 2 3 4 5 6", 2, "DrawRectangle"},
        {"SetPixel 1 2", 2, "SetPixel"},
        {"FillText 1 2 a b c", 2, "FillText"},
        {"DrawLine 0 0 x 1", 3, "DrawLine: x2: 'x'"},
        {"DrawLine nan 0 1 1", 3, "x1"},
        {"DrawLine 0 inf 1 1", 3, "y1"},
        {"DrawLine 0 0 1 1e39", 3, "3.4e38"},
        {"DrawLine 0 0 1 1,5", 3, "y2"},
        {"DrawLine 0 0 1 0x10", 3, "y2"},
        {"DrawCurve 0 0 1 1 x 2", 3, "toX"},
        {"DrawArc 0 0 1 x 2", 3, "start"},
        {"DrawArc 0 0 1 -1 0 90", 3, "radiusY"},
        {"FillCircle 1 1 -1", 3, "radius: -1 is negative"},
        {"LineWidth -0.1", 3, "negative"},
        {"Backlight 256", 3, "0 to 255"},
        {"Backlight 1.5", 3, "whole number"},
        {"Clear -32769 0 1 1", 3, "-32768 to 32767"},
        {"Clear 0 0 -1 1", 3, "0 to 65535"},
        {"Delay 4294967296", 3, "4294967295"},
        {"Delay 99999999999999999999999", 3, "4294967295"},
        {"Color 123456789", 3, "hex digits"},
        {"SetPixel 0 0 FFFFFF G", 3, "color"},
        {"LineCap Flat", 3, "Butt|Round|Square"},
        {"FontSize 0", 3, "above 0"},
        {"FontSize 2048.1", 3, "2048"},
        {"FillText 9 30 \"open", 3, "closing quote"},
        {"FillText 9 30 \"a\"b", 3, "follows a closing quote"},
        {"FillText 9 30 \xBE\xC8\xB3\xE7", 3, "EUC-KR"},
        {"FillText 9 30 \xED\xA0\x80", 3, "not UTF-8"},
        {"Image 0 0 none.png", 4, "Image: none.png: no such file"},
        {"CreateLayer 0 0 4097 4096 1", 5, "64 MiB"},
    };
    struct rig *rig = rig_create("mdp070n", NULL);
    for (size_t i = 0; i < ARRAY_LENGTH(cases); i++) {
        if (rig_status(rig, cases[i].command) != cases[i].status)
            fail_msg("%s: %s", cases[i].command, (const char *)rig->replies);
        assert_contains(rig_cause(rig), cases[i].cause);
    }
    assert_true(box_is_empty(rig_ink(rig)));
    rig_run(rig, "Ping");
    rig_destroy(rig);
}

TEST(a_frame_may_be_64_kib_and_no_more)
{
    static char line[MD_FRAME_LIMIT + 2] = "Ping";
    struct rig *rig = rig_create("mdp070n", NULL);
    memset(line + 4, ' ', MD_FRAME_LIMIT - 4);
    assert_int_equal(rig_status(rig, line), 0);
    line[MD_FRAME_LIMIT] = ' ';
    assert_int_equal(rig_status(rig, line), 5);
    assert_contains(rig_cause(rig), "64 KiB");
    rig_run(rig, "Ping");
    rig_destroy(rig);
}

TEST(a_line_error_spoils_only_its_frame)
{
    struct rig *rig = rig_create("mdp070n", NULL);
    rig_feed(rig, BYTES("\nPi"));
    rig_apply(rig, EVENT_LINE_ERROR, 0);
    rig_feed(rig, BYTES("ng\r"));
    rig_apply(rig, EVENT_LINE_ERROR, 0);
    rig_feed(rig, BYTES("\nPing\r"));
    rig_expect_replies(rig, BYTES("\nNak 0006\r" ACK));
    rig_destroy(rig);
}

TEST(quotes_and_escapes)
{
    assert_string_equal(parse("filltext\t1  2 \"a \\\"b\\\" \\\\ c\"").args[2].text,
                        "a \"b\" \\ c");
    assert_string_equal(parse("Image 1 2 \"\\pics\\a.png\"").args[2].text, "\\pics\\a.png");
    assert_string_equal(parse("FillText 1 2 5\"#").args[2].text, "5\"#");
    assert_string_equal(parse("FillText 1 2 \"\"").args[2].text, "");
    struct md_command command = parse("FillText 1 2 Hello World");
    assert_string_equal(command.args[2].text, "Hello");
    assert_true(command.args[3].real == 0);
}

TEST(every_tenth_reads_as_in_binary)
{
    for (int tenths = -32768; tenths <= 32767; tenths++) {
        char text[16];
        double value;
        snprintf(text, sizeof text, "%s%d.%d", tenths < 0 ? "-" : "", abs(tenths) / 10,
                 abs(tenths) % 10);
        struct word word = word_of(text);
        assert_int_equal(word_to_real(&word, &value), 0);
        assert_true(value == tenths / 10.0);
    }
    assert_true(parse("LineWidth +.5").args[0].real == 0.5);
    assert_true(parse("LineWidth 25E-1").args[0].real == 2.5);
    assert_true(parse("LineWidth 0e99999999999").args[0].real == 0);
    assert_true(parse("LineWidth 2.000000000000000000000000001").args[0].real == 2);
}

TEST(the_manuals_aliases_work)
{
    assert_int_equal(parse("DrawText 1 2 a").spec->opcode, 0x1A);
    assert_int_equal(parse("FillRoundedRectangle 1 2 3 4 5").spec->opcode, 0x19);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_manuals_printed_bytes),
        cmocka_unit_test(a_bad_checksum_runs_nothing),
        cmocka_unit_test(cr_ends_a_frame_and_lf_starts_one),
        cmocka_unit_test(each_fault_has_its_status_and_cause),
        cmocka_unit_test(a_frame_may_be_64_kib_and_no_more),
        cmocka_unit_test(a_line_error_spoils_only_its_frame),
        cmocka_unit_test(quotes_and_escapes),
        cmocka_unit_test(every_tenth_reads_as_in_binary),
        cmocka_unit_test(the_manuals_aliases_work),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
