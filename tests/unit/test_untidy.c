/* What real hosts send, beside what the manual asks for. */
#include "base/mend.h"
#include "base/unicode.h"
#include "protocol/mdisplay/encode.h"
#include "tests/unit/random_commands.h"
#include "tests/unit/rig.h"

#include <math.h>
#include <stdlib.h>
#include <unistd.h>

#define BINARY_NAK(status) "\x10\x02\x15" status "\0\x10\x03"
#define BINARY_ACK "\x10\x02\x06\0\0\x10\x03"

/* A text, and then other spellings of it. The last of each is in parts, and UTF-8. */
static const char *const texts[][4] = {
    {"21.5°C", "21.5\xB0\x43", "21.5°C\xE2\x84", "21.5°C"},
    {"온도 설정", "온도 설정\xEA\xB0", "온도 설정\xEA",
     "\u110B\u1169\u11AB\u1103\u1169 \u1109\u1165\u11AF\u110C\u1165\u11BC"},
    {"Café Größe", "Caf\xE9 Gr\xF6\xDF\x65", "Café Größe\xC3", "Cafe\u0301 Gro\u0308ße"},
    {"배 5µA", "배 5\xB5\x41", "배 5\xB5\x41\xEB\xB0", "\u1107\u1162 5µA"},
};

static const char *const files[][4] = {
    {"a.png", "gr\xFCn.png", "GRÜN.PNG\xED", "gru\u0308n.png"},
};

enum way { AS_TEXT, AS_BINARY, IN_A_SCRIPT, WAY_COUNT };

struct stream {
    uint8_t bytes[1024];
    size_t length;
};

static void put(void *context, uint8_t byte)
{
    struct stream *stream = context;
    assert_true(stream->length < sizeof stream->bytes);
    stream->bytes[stream->length++] = byte;
}

static void put_padded(struct stream *stream, const char *text, uint64_t *seed)
{
    for (; *text; text++) {
        put(stream, (uint8_t)*text);
        while (random_in(seed, 0, 7) == 0)
            put(stream, 0);
    }
}

static void put_number(struct stream *stream, double value, uint64_t *seed)
{
    char text[40];
    switch (random_in(seed, 0, 4)) {
    case 0: /* Arduino's print() */
        snprintf(text, sizeof text, " %.2f", value);
        break;
    case 1:
        snprintf(text, sizeof text, " %+f", value);
        break;
    case 2:
        snprintf(text, sizeof text, " %e", value);
        break;
    case 3:
        snprintf(text, sizeof text, " %08.1f", value);
        break;
    default:
        snprintf(text, sizeof text, " %7g", value);
    }
    put_padded(stream, text, seed);
}

static void put_argument(struct stream *stream, const struct md_command *command, unsigned index,
                         uint64_t *seed)
{
    char type = command->spec->types[index];
    union md_value value = command->args[index];
    char text[100] = "";
    if (type == MD_TEXT)
        snprintf(text, sizeof text, " \"%s\"", value.text);
    else if (type == MD_COLOR)
        snprintf(text, sizeof text, " %8x", (unsigned)value.word);
    else if (md_type_is_keyword(type))
        snprintf(text, sizeof text, " %s", md_keyword(type, value.integer));
    else if (!md_type_is_list(type))
        put_number(stream, md_type_is_real(type) ? value.real : value.integer, seed);
    put_padded(stream, text, seed);
    for (size_t i = 0; type == MD_REALS && i < command->list_length; i++)
        put_number(stream, value.reals[i], seed);
    for (size_t i = 0; type == MD_PIXELS && i < command->list_length; i++) {
        snprintf(text, sizeof text, " %08X", (unsigned)value.pixels[i]);
        put_padded(stream, text, seed);
    }
}

static bool is_rectangle(uint8_t opcode)
{
    return opcode == MD_OP_FILL_RECTANGLE || opcode == MD_OP_DRAW_RECTANGLE ||
           opcode == MD_OP_BUTTON || opcode == MD_OP_GLOSSY_BUTTON || opcode == MD_OP_BEVEL_BUTTON;
}

/* The same rectangle from its other side, along one axis. */
static void mirror(struct md_command *command, unsigned axis)
{
    union md_value *args = command->args;
    args[axis].real += args[axis + 2].real;
    args[axis + 2].real = -args[axis + 2].real;
    if (command->count < 8 || command->spec->types[7] != MD_LENGTH)
        return;
    const union md_value radii[] = {args[4], args[5], args[6], args[7]};
    static const int swapped[2][4] = {{1, 0, 3, 2}, {2, 3, 0, 1}};
    for (int i = 0; i < 4; i++)
        args[4 + i] = radii[swapped[axis][i]];
}

/* Makes `clean` a command that has untidy forms, and returns one of them. */
static struct md_command untidy_form(struct md_command *clean, enum way way, uint64_t *seed)
{
    uint8_t opcode = clean->spec->opcode;
    for (unsigned i = 0; is_rectangle(opcode) && i < 4; i++) /* so that sums are exact */
        clean->args[i].real = fabs(round(clean->args[i].real * 2) / 2);
    struct md_command untidy = *clean;
    for (unsigned axis = 0; is_rectangle(opcode) && axis < 2; axis++)
        if (random_in(seed, 0, 1))
            mirror(&untidy, axis);
    for (unsigned i = 0; i < clean->count; i++) {
        if (clean->spec->types[i] != MD_TEXT || opcode == MD_OP_LOAD_FONT ||
            opcode == MD_OP_RUN_SCRIPT)
            continue;
        const char *const *forms = opcode == MD_OP_IMAGE ? files[0] : texts[random_in(seed, 0, 3)];
        clean->args[i].text = forms[0];
        untidy.args[i].text = forms[random_in(seed, way == IN_A_SCRIPT ? 2 : 1, 3)];
    }
    return untidy;
}

static int send_bytes(struct rig *rig, const struct stream *stream)
{
    rig->reply_length = 0;
    rig_feed(rig, stream->bytes, stream->length);
    assert_int_not_equal(rig->reply_length, 0);
    return rig->error;
}

static int send_encoded(struct rig *rig, const struct md_command *command, bool binary)
{
    struct stream stream = {0};
    assert_true(md_encode_command(command, (struct md_mode){binary, false},
                                  (struct md_sink){put, &stream}));
    return send_bytes(rig, &stream);
}

static int send_untidily(struct rig *rig, const struct md_command *command, enum way way,
                         uint64_t *seed)
{
    struct stream stream = {0};
    if (way == AS_BINARY)
        return send_encoded(rig, command, true);
    put(&stream, ' ');
    put(&stream, ' '); /* a file whose second byte is NUL is UTF-16 */
    put_padded(&stream, command->spec->name, seed);
    for (unsigned i = 0; i < command->count; i++)
        put_argument(&stream, command, i, seed);
    put_padded(&stream, "\r\n", seed);
    if (way == AS_TEXT || command->spec->opcode == MD_OP_RUN_SCRIPT)
        return send_bytes(rig, &stream);
    rig_write_file(rig, "line.txt", stream.bytes, stream.length);
    rig->reply_length = 0;
    rig_status(rig, "RunScript line.txt");
    return rig->error;
}

static struct rig *rig_with_files(const char *init)
{
    char picture[64];
    char link[64];
    struct rig *rig = rig_create("mdp043n", init);
    rig_write_sample_files(rig);
    snprintf(picture, sizeof picture, "%s/a.png", rig->card);
    snprintf(link, sizeof link, "%s/Grün.png", rig->card);
    assert_int_equal(symlink(picture, link), 0);
    return rig;
}

TEST(untidy_commands_give_the_statuses_and_pixels_of_clean_ones)
{
    for (uint64_t number = 0; number < 2 * (uint64_t)WAY_COUNT; number++) {
        uint64_t seed = 500 + number;
        enum way way = (enum way)(number % WAY_COUNT);
        struct rig *clean_rig = rig_with_files("");
        struct rig *untidy_rig = rig_with_files(way == AS_BINARY ? "Protocol Binary" : "");
        int successes = 0;
        for (int i = 0; i < 500; i++) {
            struct md_command clean = random_command(&seed);
            struct md_command untidy = untidy_form(&clean, way, &seed);
            int error = send_encoded(clean_rig, &clean, false);
            successes += error == 0;
            if (send_untidily(untidy_rig, &untidy, way, &seed) != error ||
                !rig_same_picture(clean_rig, untidy_rig))
                fail_msg("round %d, command %d, %s: %s", (int)number, i, clean.spec->name,
                         rig_cause(untidy_rig));
        }
        assert_true(successes > 400);
        rig_destroy(clean_rig);
        rig_destroy(untidy_rig);
    }
}

TEST(what_is_mended_and_what_is_another_encoding)
{
    static const char *const cases[][2] = {
        {"caf\xE9", "café"},
        {"\xE9t\xE9", "été"},
        {"Zone A\xEB", "Zone A"},
        {"21.5\xC2", "21.5"},
        {"温\xE5\xBA   ", "温   "},
        {"ok\xF0\x9F\x91", "ok"},
        {"\xB1\x35\xB0", "±5°"},
        {"배\xB0\x43", "배°C"},
        {"\xBE\xC8\xB3\xE7", NULL},     /* EUC-KR, though its middle is UTF-8 */
        {"\xBF\xC2\xB5\xB5\xB0", NULL}, /* and cut */
        {"25\xA1\xC9", NULL},
        {"\xCD\xE0\xF1\xEE\xF1", NULL}, /* Cyrillic */
        {"\x93hi\x94", NULL},
        {"a\xEC\x95z", NULL},
    };
    for (size_t i = 0; i < ARRAY_LENGTH(cases); i++) {
        char out[40];
        size_t length;
        int slips = mend_text(cases[i][0], strlen(cases[i][0]), out, &length);
        assert_string_equal(slips > 0 ? out : "refused", cases[i][1] ? cases[i][1] : "refused");
    }
}

TEST(every_cut_of_a_text_keeps_its_whole_characters)
{
    static const char text[] = "펌프 2: 21.5°C → 温度 \U0001F600";
    for (size_t cut = 0, whole = 0; cut < sizeof text; cut++) {
        char out[2 * sizeof text];
        size_t length;
        whole = (text[cut] & 0xC0) == 0x80 ? whole : cut;
        assert_int_equal(mend_text(text, cut, out, &length), whole == cut ? 0 : MEND_CUT);
        assert_int_equal(length, whole);
    }
}

TEST(only_a_text_with_parts_and_at_most_30_marks_in_a_row_is_composed)
{
    char text[1 + 2 * 31] = "e";
    char *composed;
    for (size_t at = 1; at < sizeof text; at += 2) {
        text[at] = '\xCC'; /* an acute accent */
        text[at + 1] = '\x81';
    }
    assert_int_equal(unicode_compose(text, sizeof text - 2, &composed), 0);
    assert_memory_equal(composed, "é", 2);
    free(composed);
    assert_int_equal(unicode_compose(text, sizeof text, &composed), 0);
    assert_null(composed);
    assert_int_equal(unicode_compose("5 \u2126", 5, &composed), 0);
    assert_null(composed);
}

/* Each holds the bytes of a Reset after a doubled DLE. */
TEST(no_part_of_a_refused_frame_runs)
{
    struct rig *rig = rig_create("mdp043n", "Protocol Binary");
    rig_feed(rig, BYTES("\x10\x02\x01\x07\x10\x03"));
    rig_expect_replies(rig, BYTES(BINARY_ACK));

    rig_feed(rig, BYTES("\x10\x02\x1A\x64\0\x10\x10\x02*\x10\x03"));
    rig_expect_replies(rig, BYTES(BINARY_NAK("\x02")));
    rig_feed(rig, BYTES("\x10\x02\x1A\x10\x64\x10\x10\x02*\x10\x03"));
    rig_expect_replies(rig, BYTES(BINARY_NAK("\x06")));

    rig_feed(rig, BYTES("\x10\x02\x1A\x64\0\x10"));
    rig_apply(rig, EVENT_LINE_ERROR, 0); /* on the second DLE */
    rig_feed(rig, BYTES("\x02*\x10\x03"));
    rig_expect_replies(rig, BYTES(BINARY_NAK("\x06")));

    rig_feed(rig, BYTES("\x10"));
    rig_apply(rig, EVENT_LINE_ERROR, 0); /* on the STX */
    rig_feed(rig, BYTES("\x1A\x64\0\x10\x10\x02*\x10\x03"));
    assert_int_equal(rig->reply_length, 0);

    assert_int_equal(rig->display->screen->backlight, 7);
    rig_apply(rig, EVENT_LINE_ERROR, 0);
    rig_feed(rig, BYTES("\x10\x02\x27\x10\x03"));
    rig_expect_replies(rig, BYTES(BINARY_ACK));
    rig_destroy(rig);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(untidy_commands_give_the_statuses_and_pixels_of_clean_ones),
        cmocka_unit_test(what_is_mended_and_what_is_another_encoding),
        cmocka_unit_test(every_cut_of_a_text_keeps_its_whole_characters),
        cmocka_unit_test(only_a_text_with_parts_and_at_most_30_marks_in_a_row_is_composed),
        cmocka_unit_test(no_part_of_a_refused_frame_runs),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
