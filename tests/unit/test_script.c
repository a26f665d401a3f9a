#include "protocol/mdisplay/settings.h"
#include "tests/unit/rig.h"

/* The file's commands joined by bars, and "!LINE cause" for a line that fails. */
static const char *read_all(const uint8_t *bytes, size_t length, bool utf8_only)
{
    static char all[1024];
    struct script *script;
    struct script_line line;
    struct cause cause;
    size_t used = 0;
    int result;
    all[0] = '\0';
    assert_int_equal(script_open(&script, fmemopen((void *)bytes, length, "r"), SCRIPT_SIZE_LIMIT,
                                 utf8_only ? NULL : KOREAN_ANSI, &cause),
                     0);
    while ((result = script_next(script, &line, &cause)) != 0) {
        if (result < 0)
            used += (size_t)snprintf(all + used, sizeof all - used, "!%u %s|",
                                     script_line_number(script), cause.text);
        else if (line.length > 0)
            used += (size_t)snprintf(all + used, sizeof all - used, "%s|", line.text);
    }
    script_close(script);
    return all;
}

#define READ(literal) read_all(BYTES(literal), false)

TEST(any_line_ends_and_comments)
{
    assert_string_equal(READ("a\r\nb\nc\r\r\n  d  # e\n#f\ng\x1A"), "a|b|c|d|g|");
    assert_string_equal(READ("T \"a # \\\" # b\" # c\nT 5\" # d"), "T \"a # \\\" # b\"|T 5\"|");
    assert_string_equal(READ("a\xC2\xA0\"b\xC2\xA0#\""), "a  \"b\xC2\xA0#\"|");
}

TEST(every_encoding_of_notepad)
{
    assert_string_equal(READ("T 가\n"), "T 가|");
    assert_string_equal(READ("\xEF\xBB\xBFT 가\n"), "T 가|");
    assert_string_equal(READ("\xFF\xFET\0 \0\0\xAC\r\0\n\0\x3D\xD8\0\xDE"), "T 가|\U0001F600|");
    assert_string_equal(READ("\xFE\xFF\0T\0 \xAC\0"), "T 가|");
    assert_string_equal(READ("T\0 \0\0\xAC"), "T 가|");
    assert_string_equal(READ("\xFF\xFE\0\0T\0\0\0\0\xAC\0\0"), "T가|");
    assert_string_equal(READ("T \xB0\xA1\x8C\x63"), "T 가똠|");
}

TEST(the_whole_file_decides_between_korean_and_utf8)
{
    /* C8 A3 is the syllable in EUC-KR, and a Latin letter in UTF-8. */
    assert_string_equal(READ("T \xC8\xA3\nT \xB0\xA1"), "T 호|T 가|");
    assert_string_equal(READ("# \xBE\xC8\xB3\xE7\nT \xC8\xA3"), "T 호|");
    assert_string_equal(READ("# Gr\xF6\xDF\x65\nT 25\xC2\xB0"), "T 25°|");
    assert_string_equal(READ("# \xBE\xC8\xB3\xE7 \xFF\nT 가"), "T 가|");
}

TEST(other_bytes_are_named)
{
    assert_contains(READ("a\nT Caf\xE9\nb"), "a|!2 unknown encoding");
    assert_contains(read_all(BYTES("T 25\xB0\x43"), true), "!1 unknown encoding");
    assert_contains(READ("T \xE2\x80\x9Chi\xE2\x80\x9D"), "!1 curly quotes");
    assert_string_equal(READ("T \"\xE2\x80\x9Chi\xE2\x80\x9D\""), "T \"“hi”\"|");
    assert_contains(READ("\xFF\xFET\0\x3D\xD8"), "!1 broken UTF-16");
    assert_contains(read_all(BYTES("T \xB0\xA1"), true), "EUC-KR");
    assert_contains(read_all(BYTES("\xFF\xFET\0"), true), "UTF-16");
}

TEST(all_six_directives)
{
    struct rig *rig =
        rig_create("mdp043n", "serial 230400 EVEN 2.0\nProtocol \"utf-8\"\nEnableChecksum\n"
                              "EnableTrace\nOrientation 270\nBootImage \"a b.png\"");
    assert_string_equal(line_name(&rig->display->line).text, "230400 8E2");
    assert_true(display_is_traced(rig->display));
    assert_int_equal(rig->display->screen->orientation, 270);
    assert_int_equal(rig->display->screen->width, 272);
    assert_contains(rig->complaints, "init.txt:6: BootImage: a b.png: no such file");
    rig_feed(rig, BYTES("\nPing 01AE\r"));
    rig_expect_replies(rig, BYTES("\nAck 0000 020F\r"));
    rig_destroy(rig);
}

TEST(a_bad_directive_is_skipped_whole)
{
    struct rig *rig = rig_create(
        "mdp070n", "Serial 9600 mark 1\nOrientation 45\nColor 0\nProtocol\nOrientation 180");
    assert_string_equal(line_name(&rig->display->line).text, "115200 8N1");
    assert_int_equal(rig->display->screen->orientation, 180);
    assert_contains(rig->complaints, "init.txt:1: Serial: 'mark'");
    assert_contains(rig->complaints, "init.txt:2: Orientation: '45'");
    assert_contains(rig->complaints, "init.txt:3: unknown directive 'Color'");
    assert_contains(rig->complaints, "init.txt:4: Protocol");
    rig_destroy(rig);

    rig = rig_create_strict("Serial 19200 none 1");
    assert_int_equal(rig->display->line.baud, 115200);
    rig_destroy(rig);
}

TEST(a_script_stops_at_its_first_failure)
{
    struct rig *rig = rig_create("mdp070n", NULL);
    rig_write_file(rig, "a.txt", BYTES("FillRectangle 0 0 5 5\n\nPing 1\nFillRectangle 0 0 9 9"));
    rig_write_file(rig, "b.txt", BYTES("RunScript a.txt"));
    assert_int_equal(rig_status(rig, "RunScript /A.TXT"), 2);
    assert_contains(rig_cause(rig), "/A.TXT:3: Ping");
    assert_int_equal(rig_ink(rig).x2, 5);
    assert_int_equal(rig_status(rig, "RunScript b.txt"), 3);
    assert_int_equal(rig_status(rig, "RunScript c.txt"), 4);
    rig_destroy(rig);
}

TEST(a_script_has_no_checksums_and_one_reply_at_its_end)
{
    struct rig *rig = rig_create("mdp070n", "Protocol Binary\nEnableChecksum");
    uint64_t start = rig->display->now;
    rig_write_file(rig, "a", BYTES("Delay 70\nDelay 5\nFillRectangle 0 0 5 5"));
    rig_feed(rig, BYTES("\x10\x02\x29\x61\0\x8A\0\x10\x03"));
    rig_expect_replies(rig, BYTES("\x10\x02\x06\0\0\0\0\x06\0\x10\x03"));
    assert_int_equal(rig->display->now - start, 75000);
    assert_int_equal(rig_ink(rig).x2, 5);
    rig_destroy(rig);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(any_line_ends_and_comments),
        cmocka_unit_test(every_encoding_of_notepad),
        cmocka_unit_test(the_whole_file_decides_between_korean_and_utf8),
        cmocka_unit_test(other_bytes_are_named),
        cmocka_unit_test(all_six_directives),
        cmocka_unit_test(a_bad_directive_is_skipped_whole),
        cmocka_unit_test(a_script_stops_at_its_first_failure),
        cmocka_unit_test(a_script_has_no_checksums_and_one_reply_at_its_end),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
