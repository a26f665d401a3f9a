/* Random streams of every command in every form, from fixed seeds. */
#include "protocol/mdisplay/encode.h"
#include "render/screen_picture.h"
#include "tests/unit/random_commands.h"
#include "tests/unit/rig.h"

#include <pixman.h>

#define SEEDS 6
#define COMMANDS 400

struct stream {
    uint8_t bytes[65536];
    size_t length;
};

static const char *const init_files[] = {"", "Protocol Binary", "EnableChecksum",
                                         "Protocol Binary\nEnableChecksum"};

static void put(void *context, uint8_t byte)
{
    struct stream *stream = context;
    assert_true(stream->length < sizeof stream->bytes);
    stream->bytes[stream->length++] = byte;
}

static void encode(struct stream *stream, const struct md_command *command, size_t mode)
{
    assert_true(md_encode_command(command, (struct md_mode){mode & 1, mode & 2},
                                  (struct md_sink){put, stream}));
}

static struct rig *rig_with_files(size_t mode)
{
    struct rig *rig = rig_create("mdp043n", init_files[mode]);
    rig_write_sample_files(rig);
    return rig;
}

static struct rig *dense_rig_with_files(int density)
{
    struct rig *rig = rig_create_dense(density);
    rig_write_sample_files(rig);
    return rig;
}

static int run_command(struct rig *rig, const struct md_command *command, size_t mode)
{
    static struct stream stream;
    stream.length = rig->reply_length = 0;
    encode(&stream, command, mode);
    rig_feed(rig, stream.bytes, stream.length);
    assert_int_not_equal(rig->reply_length, 0);
    return rig->error;
}

TEST(all_four_modes_give_the_same_statuses_and_pixels)
{
    uint16_t succeeded[MD_OPCODE_END] = {0};
    for (uint64_t number = 1; number <= SEEDS; number++) {
        uint64_t seed = number;
        struct rig *rigs[4];
        for (size_t mode = 0; mode < 4; mode++)
            rigs[mode] = rig_with_files(mode);
        for (int i = 0; i < COMMANDS; i++) {
            struct md_command command = random_command(&seed);
            if (i < 2) { /* chance seldom makes a layer active, which MoveLayer needs */
                static const struct md_command start[] = {
                    {.count = 5, .args = {[2].integer = 400, [3].integer = 250, [4].integer = 1}},
                    {.count = 1, .args = {{.integer = 1}}}};
                command = start[i];
                command.spec = md_spec_by_opcode(i == 0 ? MD_OP_CREATE_LAYER : MD_OP_LAYER);
            }
            int error = run_command(rigs[0], &command, 0);
            succeeded[command.spec->opcode] |= (uint16_t)((error == 0) << command.count);
            for (size_t mode = 1; mode < 4; mode++) {
                assert_int_equal(run_command(rigs[mode], &command, mode), error);
                rig_expect_same_picture(rigs[0], rigs[mode]);
            }
        }
        for (size_t mode = 0; mode < 4; mode++)
            rig_destroy(rigs[mode]);
    }
    for (size_t i = 0; i < md_spec_count; i++)
        assert_int_equal(succeeded[md_specs[i].opcode], md_specs[i].counts);
}

/* Now and then a layer is near or beyond a limit, or too large for the density. */
static struct md_command random_demanding_command(uint64_t *seed)
{
    static const int32_t sizes[][2] = {{8192, 9},  {10923, 20}, {9, 16384},
                                       {32767, 3}, {32768, 3},  {4096, 4096}};
    struct md_command command = random_command(seed);
    if (command.spec->opcode == MD_OP_CREATE_LAYER && random_in(seed, 0, 2) == 0) {
        const int32_t *size = sizes[random_in(seed, 0, ARRAY_LENGTH(sizes) - 1)];
        command.args[2].integer = size[0];
        command.args[3].integer = size[1];
    }
    return command;
}

/* In levels, over the whole screen, with each host pixel's dense ones averaged. */
static double mean_difference(struct rig *a, struct rig *b)
{
    static uint32_t pictures[2][480 * 272];
    for (int i = 0; i < 2; i++) {
        struct screen *screen = (i ? a : b)->display->screen;
        screen_compose(screen);
        screen_read_picture(screen, 1, screen_bounds(screen), pictures[i]);
    }
    double sum = 0;
    for (size_t i = 0; i < ARRAY_LENGTH(pictures[0]); i++)
        sum += pixel_distance(pictures[0][i], pictures[1][i]);
    return sum / (480 * 272);
}

TEST(every_density_gives_the_same_replies_and_nearly_the_same_picture)
{
    int refusals = 0;
    int steps_down = 0;
    for (uint64_t number = 1; number <= SEEDS; number++) {
        uint64_t seed = 300 + number;
        struct rig *rigs[DENSITY_LIMIT];
        for (int i = 0; i < DENSITY_LIMIT; i++) {
            rigs[i] = dense_rig_with_files(i + 1);
            rigs[i]->display->screen->colors = COLORS_FULL;
            rigs[i]->display->screen->density_budget = 128 * MIB;
        }
        for (int n = 0; n < COMMANDS; n++) {
            struct md_command command = random_demanding_command(&seed);
            refusals += run_command(rigs[0], &command, 0) == -E2BIG;
            for (int i = 1; i < DENSITY_LIMIT; i++) {
                int density = rigs[i]->display->screen->density;
                run_command(rigs[i], &command, 0);
                rig_expect_replies(rigs[i], rigs[0]->replies, rigs[0]->reply_length);
                steps_down += rigs[i]->display->screen->density < density;
                if (n % 50 == 49 && mean_difference(rigs[0], rigs[i]) > 0.5)
                    fail_msg("seed %d, command %d, density %d", (int)number, n, i + 1);
            }
        }
        for (int i = 0; i < DENSITY_LIMIT; i++)
            rig_destroy(rigs[i]);
    }
    assert_true(refusals > 0 && steps_down > 0);
}

TEST(splitting_the_input_anywhere_changes_nothing)
{
    static struct stream stream;
    for (size_t round = 0; round < 8; round++) {
        uint64_t seed = 100 + round;
        size_t mode = round % 4;
        stream.length = 0;
        for (int i = 0; i < COMMANDS / 2; i++) {
            struct md_command command = random_command(&seed);
            encode(&stream, &command, mode);
            if (random_in(&seed, 0, 9) == 0)
                stream.bytes[stream.length - (size_t)random_in(&seed, 1, 5)] =
                    (uint8_t)random_next(&seed);
        }
        struct rig *whole = rig_with_files(mode);
        struct rig *split = rig_with_files(mode);
        rig_feed(whole, stream.bytes, stream.length);
        for (size_t at = 0, step; at < stream.length; at += step) {
            step = round < 4 ? 1 : min_size((size_t)random_in(&seed, 1, 40), stream.length - at);
            rig_feed(split, stream.bytes + at, step);
        }
        rig_expect_replies(split, whole->replies, whole->reply_length);
        rig_expect_same_picture(whole, split);
        rig_destroy(whole);
        rig_destroy(split);
    }
}

/* Every pixel of every layer, through pixman, and at density 1 a 16-bit buffer. */
static void recompose_with_pixman(const struct screen *screen, uint32_t *out)
{
    int density = screen->density;
    int width = screen->width * density;
    int height = screen->height * density;
    memset(out, 0, (size_t)width * (size_t)height * 4);
    pixman_image_t *sum = pixman_image_create_bits(PIXMAN_a8r8g8b8, width, height, out, width * 4);
    pixman_image_t *reduced = pixman_image_create_bits(
        density == 1 ? PIXMAN_r5g6b5 : PIXMAN_x8r8g8b8, width, height, NULL, 0);
    for (size_t i = 0; i < screen->layer_count; i++) {
        const struct layer *layer = screen->layers[i];
        pixman_image_t *image = pixman_image_create_bits(
            i ? PIXMAN_a8r8g8b8 : PIXMAN_x8r8g8b8, layer->width * density, layer->height * density,
            layer->pixels, layer->width * density * 4);
        if (layer->visible)
            pixman_image_composite32(PIXMAN_OP_OVER, image, NULL, sum, 0, 0, 0, 0,
                                     layer->x * density, layer->y * density, layer->width * density,
                                     layer->height * density);
        pixman_image_unref(image);
    }
    pixman_image_composite32(PIXMAN_OP_SRC, sum, NULL, reduced, 0, 0, 0, 0, 0, 0, width, height);
    pixman_image_composite32(PIXMAN_OP_SRC, reduced, NULL, sum, 0, 0, 0, 0, 0, 0, width, height);
    pixman_image_unref(sum);
    pixman_image_unref(reduced);
}

TEST(composing_only_the_damage_equals_a_full_recomposition)
{
    static uint32_t expected[480 * 272 * 9];
    for (uint64_t number = 1; number <= SEEDS; number++) {
        uint64_t seed = 200 + number;
        struct rig *rig = dense_rig_with_files(number <= SEEDS - 2 ? 1 : (int)number - SEEDS + 3);
        struct screen *screen = rig->display->screen;
        for (int i = 0; i < COMMANDS; i++) {
            struct md_command command = random_command(&seed);
            run_command(rig, &command, 0);
            if (screen->frozen || random_in(&seed, 0, 2) == 0)
                continue;
            screen_compose(screen);
            recompose_with_pixman(screen, expected);
            if (memcmp(screen->frame->pixels, expected,
                       box_area(layer_dense_bounds(screen->frame)) * 4) != 0)
                fail_msg("seed %d differs after command %d, %s", (int)number, i,
                         command.spec->name);
        }
        rig_destroy(rig);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(all_four_modes_give_the_same_statuses_and_pixels),
        cmocka_unit_test(every_density_gives_the_same_replies_and_nearly_the_same_picture),
        cmocka_unit_test(splitting_the_input_anywhere_changes_nothing),
        cmocka_unit_test(composing_only_the_damage_equals_a_full_recomposition),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
