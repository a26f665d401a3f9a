#include "tests/bench/cairo_peer.h"

#include "base/util.h"
#include "tests/bench/bench.h"

#include <cairo.h>
#include <limits.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct call {
    void (*make)(const struct call *call);
    double n[12];
    char text[80];
    cairo_surface_t *image;
};

static struct sheet {
    cairo_t *cairo;
    double x, y;
} layers[3], frame, *active;
static size_t layer_count;
static cairo_t *cairo; /* the active layer's */
static int density;
static struct call *calls;
static size_t call_count;

static struct sheet create_sheet(cairo_format_t format, const double box[4])
{
    cairo_surface_t *surface =
        cairo_image_surface_create(format, (int)box[2] * density, (int)box[3] * density);
    cairo_surface_set_device_scale(surface, density, density);
    cairo_t *made = cairo_create(surface);
    cairo_surface_destroy(surface);
    cairo_font_options_t *options = cairo_font_options_create();
    cairo_font_options_set_antialias(options, CAIRO_ANTIALIAS_GRAY);
    cairo_font_options_set_hint_style(options, CAIRO_HINT_STYLE_NONE);
    cairo_font_options_set_hint_metrics(options, CAIRO_HINT_METRICS_OFF);
    cairo_set_font_options(made, options);
    cairo_font_options_destroy(options);
    cairo_select_font_face(made, "Liberation Sans", CAIRO_FONT_SLANT_NORMAL,
                           CAIRO_FONT_WEIGHT_NORMAL);
    return (struct sheet){made, box[0], box[1]};
}

static void color(const struct call *call)
{
    const double *n = call->n;
    cairo_set_source_rgba(cairo, n[0] / 255, n[1] / 255, n[2] / 255, n[3] / 255);
}

static void set_gradient(cairo_pattern_t *pattern, const double *n)
{
    for (int stop = 0; stop < 2; stop++, n += 4)
        cairo_pattern_add_color_stop_rgba(pattern, stop, n[0] / 255, n[1] / 255, n[2] / 255,
                                          n[3] / 255);
    cairo_set_source(cairo, pattern);
    cairo_pattern_destroy(pattern);
}

static void linear(const struct call *call)
{
    const double *n = call->n;
    set_gradient(cairo_pattern_create_linear(n[8], n[9], n[10], n[11]), n);
}

static void radial(const struct call *call)
{
    const double *n = call->n;
    set_gradient(cairo_pattern_create_radial(n[8], n[9], 0, n[8], n[9], n[10]), n);
}

static void width(const struct call *call)
{
    cairo_set_line_width(cairo, call->n[0]);
}

static void font(const struct call *call)
{
    cairo_set_font_size(cairo, call->n[0]);
}

static void rectangle(const struct call *call)
{
    const double *n = call->n;
    double r = n[4];
    if (r == 0) {
        cairo_rectangle(cairo, n[0], n[1], n[2], n[3]);
        return;
    }
    cairo_arc(cairo, n[0] + r, n[1] + r, r, M_PI, 1.5 * M_PI);
    cairo_arc(cairo, n[0] + n[2] - r, n[1] + r, r, -M_PI_2, 0);
    cairo_arc(cairo, n[0] + n[2] - r, n[1] + n[3] - r, r, 0, M_PI_2);
    cairo_arc(cairo, n[0] + r, n[1] + n[3] - r, r, M_PI_2, M_PI);
    cairo_close_path(cairo);
}

static void arc(const struct call *call)
{
    cairo_arc(cairo, call->n[0], call->n[1], call->n[2], call->n[3], call->n[4]);
}

static void move(const struct call *call)
{
    cairo_move_to(cairo, call->n[0], call->n[1]);
}

static void line(const struct call *call)
{
    cairo_line_to(cairo, call->n[0], call->n[1]);
}

static void fill(const struct call *call)
{
    (void)call;
    cairo_fill(cairo);
}

static void stroke(const struct call *call)
{
    (void)call;
    cairo_stroke(cairo);
}

static void text(const struct call *call)
{
    cairo_text_extents_t extents = {0};
    if (call->n[2] > 0)
        cairo_text_extents(cairo, call->text, &extents);
    cairo_move_to(cairo, call->n[0] - call->n[2] * extents.x_advance, call->n[1]);
    cairo_show_text(cairo, call->text);
    cairo_new_path(cairo);
}

static void paint_surface(cairo_t *target, cairo_surface_t *surface, double x, double y)
{
    cairo_save(target);
    cairo_set_source_surface(target, surface, x, y);
    cairo_paint(target);
    cairo_restore(target);
}

static void image(const struct call *call)
{
    paint_surface(cairo, call->image, call->n[0], call->n[1]);
}

static void create(const struct call *call)
{
    require(call->n[0] == (double)layer_count && layer_count < ARRAY_LENGTH(layers),
            "the next layer");
    layers[layer_count++] = create_sheet(CAIRO_FORMAT_ARGB32, call->n + 1);
}

static void layer(const struct call *call)
{
    active = &layers[(size_t)call->n[0]];
    cairo = active->cairo;
}

static void place(const struct call *call)
{
    active->x = call->n[0];
    active->y = call->n[1];
}

static void clear(const struct call *call)
{
    (void)call;
    cairo_set_operator(cairo, CAIRO_OPERATOR_CLEAR);
    cairo_paint(cairo);
    cairo_set_operator(cairo, CAIRO_OPERATOR_OVER);
}

/* Without layers, the background is the picture as it stands. */
static void show(const struct call *call)
{
    (void)call;
    for (size_t i = 0; layer_count > 1 && i < layer_count; i++)
        paint_surface(frame.cairo, cairo_get_target(layers[i].cairo), layers[i].x, layers[i].y);
}

/* Decoded and enlarged beforehand, once for each name. */
static cairo_surface_t *prepare_image(const char *folder, const char *name)
{
    for (size_t i = 0; i < call_count; i++)
        if (calls[i].image && strcmp(calls[i].text, name) == 0)
            return calls[i].image;
    char path[PATH_MAX];
    snprintf(path, sizeof path, "%s/card/%s", folder, name);
    cairo_surface_t *png = cairo_image_surface_create_from_png(path);
    require(cairo_surface_status(png) == CAIRO_STATUS_SUCCESS, path);
    double box[] = {0, 0, cairo_image_surface_get_width(png), cairo_image_surface_get_height(png)};
    cairo_t *enlarged = create_sheet(cairo_image_surface_get_format(png), box).cairo;
    paint_surface(enlarged, png, 0, 0);
    cairo_surface_destroy(png);
    return cairo_get_target(enlarged);
}

static struct call parse_call(const char *folder, char *words)
{
#define NAMED(function) \
    { \
#function, function \
    }
    static const struct {
        const char *name;
        void (*make)(const struct call *call);
    } kinds[] = {NAMED(color),     NAMED(linear), NAMED(radial), NAMED(width),  NAMED(font),
                 NAMED(rectangle), NAMED(arc),    NAMED(move),   NAMED(line),   NAMED(fill),
                 NAMED(stroke),    NAMED(text),   NAMED(image),  NAMED(create), NAMED(layer),
                 NAMED(place),     NAMED(clear),  NAMED(show)};
    struct call call = {0};
    size_t length = strcspn(words, " \n");
    for (size_t i = 0; i < ARRAY_LENGTH(kinds); i++)
        if (strlen(kinds[i].name) == length && memcmp(kinds[i].name, words, length) == 0)
            call.make = kinds[i].make;
    require(call.make, "a known call");
    words += length;
    for (size_t i = 0; i < ARRAY_LENGTH(call.n); i++)
        call.n[i] = strtod(words, &words);
    sscanf(words, " | %79[^\n]", call.text);
    if (call.make == image)
        call.image = prepare_image(folder, call.text);
    return call;
}

static void read_calls(const char *folder, const char *stem)
{
    enum { CALL_LIMIT = 200000 };
    char words[PATH_MAX];
    snprintf(words, sizeof words, "%s/%s.calls", folder, stem);
    FILE *stream = fopen(words, "re");
    calls = calls ? calls : calloc(CALL_LIMIT, sizeof *calls);
    require(stream && calls, words);
    for (call_count = 0; fgets(words, sizeof words, stream); call_count++) {
        require(call_count < CALL_LIMIT, "fewer calls");
        calls[call_count] = parse_call(folder, words);
    }
    fclose(stream);
}

void cairo_peer_draw_updates(void *unused)
{
    (void)unused;
    for (size_t i = 0; i < call_count; i++)
        calls[i].make(&calls[i]);
}

void cairo_peer_prepare(const char *folder, int wanted_density)
{
    static const double screen[] = {0, 0, 800, 480};
    density = wanted_density;
    frame = create_sheet(CAIRO_FORMAT_RGB24, screen);
    layers[layer_count++] = create_sheet(CAIRO_FORMAT_RGB24, screen);
    layer(&(struct call){0});
    read_calls(folder, "start");
    cairo_peer_draw_updates(NULL);
    read_calls(folder, "updates");
}

void cairo_peer_save(const char *path)
{
    cairo_surface_t *picture = cairo_get_target(layer_count > 1 ? frame.cairo : layers[0].cairo);
    require(cairo_surface_write_to_png(picture, path) == CAIRO_STATUS_SUCCESS, "a PNG");
}
