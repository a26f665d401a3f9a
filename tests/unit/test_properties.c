/* Random streams of every command in every form, from fixed seeds. */
#include "protocol/mdisplay/encode.h"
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

static int run_command(struct rig *rig, const struct md_command *command, size_t mode)
{
    static struct stream stream;
    stream.length = rig->reply_length = 0;
    encode(&stream, command, mode);
    rig_feed(rig, stream.bytes, stream.length);
    assert_int_not_equal(rig->reply_length, 0);
    return rig->device->tasks[ORIGIN_HOST].error;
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

/* Every pixel of every layer, through pixman and a 16-bit buffer. */
static void recompose_with_pixman(const struct screen *screen, uint32_t *out)
{
    int width = screen->width;
    int height = screen->height;
    memset(out, 0, box_area(screen_bounds(screen)) * 4);
    pixman_image_t *sum = pixman_image_create_bits(PIXMAN_a8r8g8b8, width, height, out, width * 4);
    pixman_image_t *reduced = pixman_image_create_bits(PIXMAN_r5g6b5, width, height, NULL, 0);
    for (size_t i = 0; i < screen->layer_count; i++) {
        const struct layer *layer = screen->layers[i];
        pixman_image_t *image =
            pixman_image_create_bits(i ? PIXMAN_a8r8g8b8 : PIXMAN_x8r8g8b8, layer->width,
                                     layer->height, layer->pixels, layer->width * 4);
        if (layer->visible)
            pixman_image_composite32(PIXMAN_OP_OVER, image, NULL, sum, 0, 0, 0, 0, layer->x,
                                     layer->y, layer->width, layer->height);
        pixman_image_unref(image);
    }
    pixman_image_composite32(PIXMAN_OP_SRC, sum, NULL, reduced, 0, 0, 0, 0, 0, 0, width, height);
    pixman_image_composite32(PIXMAN_OP_SRC, reduced, NULL, sum, 0, 0, 0, 0, 0, 0, width, height);
    pixman_image_unref(sum);
    pixman_image_unref(reduced);
}

TEST(composing_only_the_damage_equals_a_full_recomposition)
{
    static uint32_t expected[480 * 272];
    for (uint64_t number = 1; number <= SEEDS; number++) {
        uint64_t seed = 200 + number;
        struct rig *rig = rig_with_files(0);
        struct screen *screen = rig->device->screen;
        for (int i = 0; i < COMMANDS; i++) {
            struct md_command command = random_command(&seed);
            run_command(rig, &command, 0);
            if (screen->frozen || random_in(&seed, 0, 2) == 0)
                continue;
            screen_compose(screen);
            recompose_with_pixman(screen, expected);
            if (memcmp(screen->frame, expected, sizeof expected) != 0)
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
        cmocka_unit_test(splitting_the_input_anywhere_changes_nothing),
        cmocka_unit_test(composing_only_the_damage_equals_a_full_recomposition),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
