/* Each allocation that a command makes fails in turn, those of libc, the decoders and HarfBuzz
 * too. Cairo's and FriBiDi's are spared, since the renderer first makes sure that they cannot fail:
 * system tests check that under a real cap. */
#include "render/text/system_fonts.h"
#include "tests/unit/rig.h"

#include <dlfcn.h>
#include <jpeglib.h>

/* NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): glibc's and ASan's */
void *__libc_malloc(size_t size);
void *__libc_calloc(size_t count, size_t size);
void *__libc_realloc(void *memory, size_t size);
void *__interceptor_malloc(size_t size);
void *__interceptor_calloc(size_t count, size_t size);
void *__interceptor_realloc(void *memory, size_t size);
/* NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp) */

#ifdef __SANITIZE_ADDRESS__
#define REAL(name) __interceptor_##name
#else
#define REAL(name) __libc_##name
#endif
#define UNSANITIZED __attribute__((no_sanitize("address", "undefined")))

static long countdown = -1; /* the allocation that finds it at 0 fails */

UNSANITIZED static bool is_spared(const void *address)
{
    Dl_info place;
    return dladdr(address, &place) &&
           (strstr(place.dli_fname, "libcairo") || strstr(place.dli_fname, "libpixman") ||
            strstr(place.dli_fname, "libfribidi"));
}

UNSANITIZED static bool fails(const void *caller)
{
    if (countdown < 0 || is_spared(caller) || countdown-- > 0)
        return false;
    errno = ENOMEM;
    return true;
}

UNSANITIZED void *malloc(size_t size)
{
    return fails(__builtin_return_address(0)) ? NULL : REAL(malloc)(size);
}

UNSANITIZED void *calloc(size_t nmemb, size_t size)
{
    return fails(__builtin_return_address(0)) ? NULL : REAL(calloc)(nmemb, size);
}

UNSANITIZED void *realloc(void *ptr, size_t size)
{
    return fails(__builtin_return_address(0)) ? NULL : REAL(realloc)(ptr, size);
}

/* ASan's own would not come through realloc(). */
void *reallocarray(void *ptr, size_t nmemb, size_t size)
{
    return realloc(ptr, nmemb * size);
}

static int density = 1;

/* It is progressive, since that kind allocates most. */
static void write_jpeg(const struct rig *rig)
{
    struct jpeg_error_mgr errors;
    struct jpeg_compress_struct encoder = {.err = jpeg_std_error(&errors)};
    unsigned char *bytes = NULL;
    unsigned long length = 0;
    JSAMPLE row[3 * 20] = {200, 100, 50};
    jpeg_create_compress(&encoder);
    jpeg_mem_dest(&encoder, &bytes, &length);
    encoder.image_width = encoder.image_height = 20;
    encoder.input_components = 3;
    encoder.in_color_space = JCS_RGB;
    jpeg_set_defaults(&encoder);
    jpeg_simple_progression(&encoder);
    jpeg_start_compress(&encoder, TRUE);
    while (encoder.next_scanline < encoder.image_height)
        jpeg_write_scanlines(&encoder, &(JSAMPROW){row}, 1);
    jpeg_finish_compress(&encoder);
    jpeg_destroy_compress(&encoder);
    rig_write_file(rig, "a.jpg", bytes, length);
    free(bytes);
}

static struct rig *prepare(const char *commands)
{
    struct rig *rig = rig_create_dense(density);
    rig_write_sample_files(rig);
    write_jpeg(rig);
    rig_run(rig, commands);
    return rig;
}

/* `afterwards` draws with whatever the command has set up. */
static void fail_each_allocation(const char *before, const char *command, const char *afterwards)
{
    struct rig *expected = prepare(before);
    rig_run(expected, command);
    rig_run(expected, afterwards);
    unsigned refusals = 0;
    bool has_failed = true;
    for (long nth = 0; has_failed; nth++) {
        struct rig *rig = prepare(before);
        countdown = nth;
        unsigned status = rig_status(rig, command);
        has_failed = countdown < 0;
        countdown = -1;
        if (status != 0 && (status != 5 || !strstr(rig_cause(rig), "memory")))
            fail_msg("%s, allocation %ld: %04X, %s", command, nth, status, rig_cause(rig));
        if (status != 0) {
            refusals++;
            rig_run(rig, "Clear");
            rig_run(rig, command);
        }
        rig_run(rig, afterwards);
        if (!rig_same_picture(rig, expected))
            fail_msg("%s, allocation %ld: %04X, and a wrong picture", command, nth, status);
        rig_destroy(rig);
    }
    if (refusals == 0)
        fail_msg("%s was never refused", command);
    rig_destroy(expected);
}

TEST(layers_and_paths)
{
    fail_each_allocation("", "CreateLayer 0 0 99 99 1", "Layer 1; FillCircle 50 50 9");
    fail_each_allocation("", "MoveTo 5 5", "LineTo 90 90; DrawPath");
    char trend[400] = "DrawTrend 0 5";
    for (int i = 0; i < 40; i++)
        snprintf(trend + strlen(trend), sizeof trend - strlen(trend), " 9 %d", i);
    fail_each_allocation("", trend, "");
}

TEST(shapes)
{
    fail_each_allocation("", "FillEllipse 200 130 150 120", "");
    fail_each_allocation("LineWidth 30", "DrawCurve 0 0 900 0 -400 300 470 270", "");
    fail_each_allocation("LineWidth 9", "DrawLine -1e9 -1e9 1e9 1e9", "");
    fail_each_allocation("CreateLayer 0 0 2000 600 1; Layer 1", "FillEllipse 0 0 2000 600", "");
}

TEST(gradients)
{
    fail_each_allocation("RadialGradient 99 99 FF 200 FF00", "FillRectangle 0 0 480 272", "");
    fail_each_allocation("LinearGradient 0 0 FF 90 90 FF00", "DrawCircle 50 50 40", "");
    fail_each_allocation("", "GlossyButton 9 9 300 90 20 FF FF00 OK", "");
}

TEST(text)
{
    fail_each_allocation("", "FillText 9 50 Hé", "");
    fail_each_allocation("", "FillText 9 50 가 30", "");
    fail_each_allocation("", "TextBox 9 9 60 80 \"Hé is long\"", "");
    fail_each_allocation("", "LoadFont a.ttf", "FillText 9 50 Hi");
    fail_each_allocation("", "LoadFont A.TTF 1", "FillText 9 50 Hi");
}

TEST(shaped_text)
{
    fail_each_allocation("EnableShaping", "FillText 9 50 AV(가)", "FillText 9 99 To");
    fail_each_allocation("EnableShaping", "TextBox 9 9 50 80 A\u2028VAVA", "");
    fail_each_allocation("EnableShaping; LoadFont a.ttf", "FillText 9 50 \"لَا (1)\"",
                         "FillText 9 99 بب");
}

TEST(files)
{
    fail_each_allocation("", "Image 5 5 A.PNG", "");
    fail_each_allocation("", "Image 5 5 a.jpg", "");
    fail_each_allocation("", "RunScript a.txt", "");
}

TEST(at_a_higher_density)
{
    density = 2;
    fail_each_allocation("", "Image 5 5 A.PNG", "");
    fail_each_allocation("", "GlossyButton 9 9 300 90 20 FF FF00 OK", "");
    density = 1;
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(layers_and_paths),    cmocka_unit_test(shapes),
        cmocka_unit_test(gradients),           cmocka_unit_test(text),
        cmocka_unit_test(shaped_text),         cmocka_unit_test(files),
        cmocka_unit_test(at_a_higher_density),
    };
    atexit(system_fonts_release);
    return cmocka_run_group_tests(tests, NULL, NULL);
}
