#include "protocol/mdisplay/parse.h"
#include "tests/unit/rig.h"

#define ACK "\x10\x02\x06\x00\x00\x10\x03"
#define NAK(code) "\x10\x02\x15" code "\x00\x10\x03"
#define PING "\x10\x02\x27\x10\x03"

static void expect_same_as_text(const uint8_t *bytes, size_t length, const char *commands)
{
    struct rig *binary = rig_create("mdp070n", "Protocol Binary");
    struct rig *text = rig_create("mdp070n", NULL);
    rig_feed(binary, bytes, length);
    rig_expect_replies(binary, BYTES(ACK));
    rig_run(text, commands);
    assert_false(box_is_empty(rig_ink(text)));
    rig_expect_same_picture(binary, text);
    rig_destroy(binary);
    rig_destroy(text);
}

TEST(the_manuals_printed_bytes)
{
    expect_same_as_text(BYTES("\x10\x02\x11\0\0\0\0\xE8\x03\xE8\x03\x10\x03"),
                        "DrawLine 0 0 100 100");
    expect_same_as_text(BYTES("\x10\x02\x11\x10\x10\0\0\0\xE8\x03\xE8\x03\x10\x03"),
                        "DrawLine 1.6 0 100 100");
    expect_same_as_text(BYTES("\x10\x02\x1A\xE8\x03\xE8\x03Hello\0\x10\x03"),
                        "FillText 100 100 Hello");

    struct rig *rig = rig_create("mdp070n", "Protocol Binary\nEnableChecksum");
    rig_feed(rig, BYTES("\x10\x02\x11\0\0\0\0\xE8\x03\xE8\x03\xE7\x01\x10\x03"));
    rig_expect_replies(rig, BYTES("\x10\x02\x06\0\0\0\0\x06\0\x10\x03"));
    rig_feed(rig, BYTES("\x10\x02\x27\x28\0\x10\x03"));
    rig_expect_replies(rig, BYTES("\x10\x02\x15\x07\0\0\0\x1C\0\x10\x03"));
    rig_destroy(rig);
}

TEST(the_opcode_and_checksum_are_doubled_too)
{
    expect_same_as_text(BYTES("\x10\x02\x10\x10\xE8\x03\xE8\x03\xF4\x01\x64\0\x10\x03"),
                        "DrawEllipse 100 100 50 10");
    struct rig *rig = rig_create("mdp070n", "Protocol Binary\nEnableChecksum");
    rig_feed(rig, BYTES("\x10\x02\x01\x0F\x10\x10\0\x10\x03"));
    assert_int_equal(rig->display->screen->backlight, 15);
    rig_destroy(rig);
}

TEST(opcodes_are_the_manuals)
{
    /* By opcode, from 00; a dash is unassigned. */
    char names[] =
        "ArcTo Backlight BevelButton Button Clear ClearPath - Color CreateLayer CurveTo Delay "
        "DestroyLayer DisableFlush DrawArc DrawCircle DrawCurve DrawEllipse DrawLine DrawPath "
        "DrawRectangle - - FillCircle FillEllipse FillPath FillRectangle FillText FontSize "
        "GlossyButton Image Layer LineCap LineJoin LineTo LineWidth LinearGradient LoadFont "
        "MoveLayer MoveTo Ping RadialGradient RunScript Reset - SetPixel UnloadFont - - - - "
        "ClosePath EnableFlush DisableLayer EnableLayer";
    char extensions[] = "EnableTouch DisableTouch TouchArea TextAlign EnableShaping "
                        "DisableShaping SetMark CheckMark TextBox Scroll DrawTrend";
    char *rest = names;
    for (int opcode = 0; opcode < 256; opcode++) {
        if (opcode == 0x80)
            rest = extensions;
        const char *name = strsep(&rest, " ");
        const struct md_spec *spec = md_spec_by_opcode((uint8_t)opcode);
        assert_string_equal(spec ? spec->name : "-", name ? name : "-");
    }
    assert_int_equal(md_spec_count, 57);
}

TEST(each_fault_has_its_status)
{
    struct rig *rig = rig_create("mdp070n", "Protocol Binary");
    rig_feed(rig, BYTES("\x10\x02\x06\x10\x03"));
    rig_expect_replies(rig, BYTES(NAK("\x01")));
    rig_feed(rig, BYTES("\x10\x02\x11\0\0\0\x10\x03"));
    rig_expect_replies(rig, BYTES(NAK("\x02")));
    rig_feed(rig, BYTES("\x10\x02\x1A\0\0\0\0Hi\x10\x03"));
    rig_expect_replies(rig, BYTES(NAK("\x02")));
    assert_contains(rig_cause(rig), "NUL");
    rig_feed(rig, BYTES("\x10\x02\x2C\0\0\0\0\1\2\3\4\5\x10\x03"));
    rig_expect_replies(rig, BYTES(NAK("\x02")));
    rig_feed(rig, BYTES("\x10\x02\x1F\x03\x10\x03\x10\x02\x22\xFF\xFF\x10\x03"));
    rig_expect_replies(rig, BYTES(NAK("\x03") NAK("\x03")));
    rig_feed(rig, BYTES("\x10\x02\x27\x10\x41\x10\x03" PING));
    rig_expect_replies(rig, BYTES(NAK("\x06") ACK));
    rig_destroy(rig);
}

TEST(bytes_outside_a_frame_are_ignored)
{
    struct rig *rig = rig_create("mdp070n", "Protocol Binary");
    rig_feed(rig, BYTES("AT\r\x10\x03\x10" PING "\x10\x02\x11\x01" PING));
    rig_expect_replies(rig, BYTES(ACK ACK));
    rig_destroy(rig);
}

/* Right after a lone DLE, the next frame looks like more of the cut one, and is refused with it. */
TEST(the_host_may_reset_at_any_byte)
{
    static const uint8_t plain[] = "\x10\x02\x11\x10\x10\0\0\0\xE8\x03\xE8\x03\x10\x03";
    static const uint8_t summed[] = "\x10\x02\x11\x10\x10\0\0\0\xE8\x03\xE8\x03\xF7\x01\x10\x03";
    struct rig *rig = rig_create("mdp070n", "Protocol Binary");
    for (size_t cut = 0; cut < sizeof plain - 1; cut++) {
        rig_feed(rig, plain, cut);
        if (cut == 4 || cut == sizeof plain - 2) {
            rig_feed(rig, BYTES(PING));
            rig_expect_replies(rig, BYTES(NAK("\x02")));
        }
        rig_feed(rig, BYTES(PING));
        rig_expect_replies(rig, BYTES(ACK));
    }
    assert_true(box_is_empty(rig_ink(rig)));
    rig_destroy(rig);

    rig = rig_create("mdp070n", "Protocol Binary\nEnableChecksum");
    for (size_t cut = 0; cut < sizeof summed - 1; cut++) {
        rig_feed(rig, summed, cut);
        if (cut == 4 || cut == sizeof summed - 2) {
            rig_feed(rig, BYTES("\x10\x02\x27\x27\0\x10\x03"));
            rig_expect_replies(rig, BYTES("\x10\x02\x15\x07\0\0\0\x1C\0\x10\x03"));
        }
        rig_feed(rig, BYTES("\x10\x02\x27\x27\0\x10\x03"));
        rig_expect_replies(rig, BYTES("\x10\x02\x06\0\0\0\0\x06\0\x10\x03"));
    }
    rig_destroy(rig);
}

TEST(data_that_looks_like_a_frame_start_stays_data)
{
    /* The last four bytes, 10 02 27 00, hold a Ping after a DLE STX. */
    expect_same_as_text(BYTES("\x10\x02\x11\0\0\0\0\x10\x10\x02\x27\0\x10\x03"),
                        "DrawLine 0 0 52.8 3.9");
}

TEST(reset_answers_in_the_old_protocol_and_keeps_the_input)
{
    struct rig *rig = rig_create("mdp070n", NULL);
    rig_write_file(rig, "init.txt", BYTES("Protocol Binary"));
    rig_feed(rig, BYTES("\nReset\r" PING));
    rig_expect_replies(rig, BYTES("\nAck 0000\r" ACK));
    rig_destroy(rig);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_manuals_printed_bytes),
        cmocka_unit_test(the_opcode_and_checksum_are_doubled_too),
        cmocka_unit_test(opcodes_are_the_manuals),
        cmocka_unit_test(each_fault_has_its_status),
        cmocka_unit_test(bytes_outside_a_frame_are_ignored),
        cmocka_unit_test(the_host_may_reset_at_any_byte),
        cmocka_unit_test(data_that_looks_like_a_frame_start_stays_data),
        cmocka_unit_test(reset_answers_in_the_old_protocol_and_keeps_the_input),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
