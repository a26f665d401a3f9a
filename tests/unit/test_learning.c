/* What --learn leaves out does not matter: without its marks, the script gives the host's picture,
 * and the settings with which the host goes on. */
#include "daemon/learn/draft.h"
#include "protocol/mdisplay/encode.h"
#include "protocol/misung/table.h"
#include "tests/unit/random_backpack.h"
#include "tests/unit/random_commands.h"
#include "tests/unit/rig.h"

typedef void command_writer(uint64_t *seed, const struct rig *rig, FILE *wire);

static void put_byte(void *wire, uint8_t byte)
{
    putc(byte, wire);
}

/* Where a script differs from its host on purpose, the host keeps out of the way. Drawing a shape
 * twice makes its edges bolder, so each path is a new one. */
static void write_m_display_command(uint64_t *seed, const struct rig *rig, FILE *wire)
{
    static const char *const likely[] = {"Layer 0",
                                         "Layer 1",
                                         "Layer 2",
                                         "CreateLayer 9 9 300 200 1",
                                         "CreateLayer 99 50 300 200 2",
                                         "RunScript page.txt",
                                         "Color 2040C0"};
    struct md_command command = random_command(seed);
    uint8_t opcode = command.spec->opcode;
    (void)rig;
    if (opcode == MD_OP_DRAW_PATH || opcode == MD_OP_FILL_PATH)
        fprintf(wire, "LineTo %d %d\r", random_in(seed, 0, 400), random_in(seed, 0, 270));
    if (opcode == MD_OP_BACKLIGHT)
        command.args[0].integer++;
    if (opcode != MD_OP_DISABLE_FLUSH)
        md_encode_command(&command, (struct md_mode){0}, (struct md_sink){put_byte, wire});
    size_t index = (size_t)random_in(seed, 0, 5 * ARRAY_LENGTH(likely));
    if (index < ARRAY_LENGTH(likely))
        fprintf(wire, "%s\r", likely[index]);
}

static void write_misung_command(uint64_t *seed, const struct rig *rig, FILE *wire)
{
    bool is_mm21ce = rig->display->family->dialect(rig->display).family == FAMILY_MM21CE;
    const struct ms_model *model = is_mm21ce ? &ms_mm21ce : &ms_msmf320240;
    const struct ms_spec *spec = ms_spec_at(model, (size_t)random_in(seed, 0, 200));
    if (!spec) {
        static const char *const texts[] = {"8", "Pump 2", "\xB0\xA1", "\r\n", "\"\\#", "ab\b"};
        fputs(texts[random_in(seed, 0, ARRAY_LENGTH(texts) - 1)], wire);
        return;
    }
    if (spec->action == MS_BACKLIGHT || spec->action == MS_BLINK || spec->action == MS_RESTART)
        return;
    fprintf(wire, "\033%c%c", spec->letter, spec->code);
    for (size_t i = 0; ms_parameter_bytes(model, spec, i); i++) {
        if (ms_parameter_bytes(model, spec, i) == 2)
            putc(0, wire);
        putc(random_in(seed, 0, random_in(seed, 0, 1) ? 7 : 120), wire);
    }
}

/* What a backpack saves is not the script's to repeat, so a reboot or a bank would show it. */
static void write_backpack_command(uint64_t *seed, const struct rig *rig, FILE *wire)
{
    struct bp_parser parser = {&backpacks[rig->display->config.variant],
                               .screenful = BP_SCREENFUL_LIMIT};
    struct bp_command command = random_backpack_command(seed, &parser);
    enum bp_action action = command.row ? command.row->action : BP_REBOOT;
    if (action <= BP_CONTRAST && action != BP_TIMED_LIGHT)
        fwrite(command.bytes, 1, command.length, wire);
}

static void feed(struct rig *rig, command_writer *write_command, uint64_t seed, int count)
{
    char *bytes;
    size_t length;
    for (int i = 0; i < count; i++) {
        FILE *wire = open_memstream(&bytes, &length);
        write_command(&seed, rig, wire);
        fclose(wire);
        rig_feed(rig, (uint8_t *)bytes, length);
        rig->reply_length = 0;
        free(bytes);
    }
    rig_apply(rig, EVENT_HOST_LEFT, 0);
    rig_apply(rig, EVENT_RESTART, false); /* which takes messages off, and starts a blink anew */
}

static char *script_without_marks(struct lesson *lesson)
{
    char *script;
    size_t length;
    FILE *stream = open_memstream(&script, &length);
    lesson_shorten(lesson);
    memset(lesson->cleared_at, 0, sizeof lesson->cleared_at); /* to end on the host's own layer */
    assert_int_equal(draft_write(lesson, stream), 0);
    fclose(stream);
    for (char *mark = script; (mark = strstr(mark, "\n?"));)
        mark[1] = ' ';
    return script;
}

static void compare(struct rig *rigs[2], command_writer *write_command, uint64_t seed)
{
    struct lesson lesson = {0};
    for (int i = 0; i < 2; i++) {
        rig_write_sample_files(rigs[i]);
        rig_write_file(rigs[i], "a.txt",
                       BYTES("Color FF\nColor 80FF00FF\nFillRectangle 9 9 50 50"));
        rig_write_file(rigs[i], "page.txt",
                       BYTES("Color 30\nFillRectangle 0 0 200 99\nDestroyLayer 2\nLineWidth 3"));
    }
    lesson_init(&lesson, rigs[0]->display);
    /* The long ones are also shortened on the way. */
    feed(rigs[0], write_command, seed, seed % 8 == 0 ? 1500 : 20 * (int)(seed % 8));
    rigs[0]->display->transcript = NULL;
    char *script = script_without_marks(&lesson);
    rig_start_up(rigs[1], script);
    feed(rigs[1], write_command, seed, 0);
    for (int round = 0; round < 4; round++) {
        if (!rig_same_picture(rigs[0], rigs[1])) {
            fputs(script, stderr);
            fail_msg("%s, seed %d, round %d", config_label(&rigs[0]->display->config).text,
                     (int)seed, round);
        }
        for (int i = 0; i < 2; i++)
            feed(rigs[i], write_command, 1000 * seed + (uint64_t)round, 8);
    }
    free(script);
    lesson_finish(&lesson);
    rig_destroy(rigs[0]);
    rig_destroy(rigs[1]);
}

static uint64_t rounds(uint64_t usual)
{
    const char *wanted = getenv("ROUNDS");
    return wanted ? strtoull(wanted, NULL, 10) : usual;
}

TEST(on_an_m_display)
{
    for (uint64_t seed = 1; seed <= rounds(40); seed++)
        compare((struct rig *[]){rig_create("mdp043n", NULL), rig_create("mdp043n", NULL)},
                write_m_display_command, seed);
}

TEST(on_the_misung_controllers)
{
    for (uint64_t seed = 1; seed <= rounds(60); seed++) {
        const char *model = seed % 3 ? "msmf320240" : "mm21ce";
        compare((struct rig *[]){rig_create(model, NULL), rig_create(model, NULL)},
                write_misung_command, seed);
    }
}

TEST(behind_each_backpack)
{
    for (uint64_t seed = 1; seed <= rounds(16 * (uint64_t)BACKPACKS_WITH_COMMANDS); seed++) {
        const char *name = backpacks[seed % BACKPACKS_WITH_COMMANDS].name;
        static const char *const models[] = {"hd44780-16x2", "hd44780-20x4", "hd44780-20x4",
                                             "hd44780-40x4"};
        const char *model = models[seed % ARRAY_LENGTH(models)];
        compare(
            (struct rig *[]){rig_create_backpack(model, name), rig_create_backpack(model, name)},
            write_backpack_command, seed);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(on_an_m_display),
        cmocka_unit_test(on_the_misung_controllers),
        cmocka_unit_test(behind_each_backpack),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
