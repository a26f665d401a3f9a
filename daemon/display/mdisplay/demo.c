/* Laid out for 800x480, and scaled to the screen at hand. */
#include "daemon/display/mdisplay/mdisplay.h"

#include <math.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#define TEAL "20D8B8"
#define BLUE "4888FF"
#define AMBER "FFC050"
#define ROSE "FF6080"
#define GREY "90A8C8"
#define CARD "182840"
#define SCENES 5

struct tour {
    FILE *script;
    const struct screen *screen;
    double scale, left, top;
    bool has_korean;
};

static void put_measure(const struct tour *tour, char kind, double value)
{
    char axis = (char)(kind | 0x20);
    value = value * tour->scale + (axis == 'x' ? tour->left : axis == 'y' ? tour->top : 0);
    if (axis == kind)
        fprintf(tour->script, "%.2f", value);
    else
        fprintf(tour->script, "%.0f", axis == 'd' ? fmax(1, value) : value);
}

/* Writes commands, separated by semicolons. In them x10 and y10 are places on the screen and d10 is
 * a distance, all scaled; in capitals they come out as whole numbers. */
PRINTF_LIKE(2) static void say(const struct tour *tour, const char *format, ...)
{
    char text[600];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    for (char *at = text; *at;) {
        char *end = at + 1;
        double value =
            at > text && at[-1] == ' ' && strchr("xydXYD", *at) ? strtod(at + 1, &end) : 0;
        if (end > at + 1)
            put_measure(tour, *at, value);
        else
            fputc(*at == ';' ? '\n' : *at, tour->script);
        at = end;
    }
    fputc('\n', tour->script);
}

static void begin_scene(const struct tour *tour, int number, const char *title, const char *korean)
{
    say(tour, "DisableFlush;Layer 0;Color 081020;FillRectangle 0 0 %d %d", tour->screen->width,
        tour->screen->height);
    say(tour, "Color FFFFFF;FontSize d34;FillText x40 y62 \"%s\"", title);
    if (tour->has_korean)
        say(tour, "Color " GREY ";FontSize d18;FillText x40 y92 \"%s\"", korean);
    for (int i = 0; i < SCENES; i++)
        say(tour, "Color %s;FillCircle x%d y50 d5", i == number ? TEAL : "304868", 675 + 20 * i);
    say(tour, "LineCap Round;LineJoin Round;ClearPath");
}

static void show_for(const struct tour *tour, int milliseconds)
{
    say(tour, "EnableFlush;Delay %d;DisableFlush", milliseconds);
}

static double reading(int step)
{
    return 0.55 + 0.28 * sin(step / 14.0) + 0.1 * sin(step / 4.3);
}

static void live_values(const struct tour *tour)
{
    begin_scene(tour, 0, "mdisplayd", "시리얼 디스플레이, 펌웨어는 그대로");
    say(tour, "Color " CARD
              ";FillRectangle x40 y120 d290 d320 d18;FillRectangle x350 y120 d410 d320 d18");
    say(tour, "Color 284060;LineWidth d20;DrawArc x185 y290 d105 135 270");
    for (int i = 0; i < 5; i++)
        say(tour, "FillRectangle x375 y%d d360 1", 195 + 55 * i);
    say(tour, "Color " GREY
              ";FontSize d18;FillText x62 y153 Load;FillText x375 y153 \"Live values on a layer\"");
    say(tour, "CreateLayer X40 Y120 D720 D320 1;Layer 1");
    for (int step = 0; step < 130; step++) {
        say(tour,
            "Clear;LinearGradient d40 0 " TEAL " d250 0 " BLUE
            ";LineWidth d20;DrawArc d145 d170 d105 135 %.1f",
            270 * reading(step));
        say(tour, "Color FFFFFF;FontSize d64;FillText d81 d192 %.0f%%;ClearPath",
            100 * reading(step));
        for (int i = 0; i <= 60; i++)
            say(tour, "LineTo d%d d%.1f", 335 + 6 * i, 295 - 230 * reading(step + i - 60));
        say(tour, "Color " BLUE ";LineWidth d3;DrawPath;LineTo d695 d295;LineTo d335 d295");
        say(tour, "LinearGradient 0 d80 90" BLUE " 0 d295 FF" BLUE ";FillPath");
        show_for(tour, 40);
    }
    say(tour, "DestroyLayer 1");
}

static void shapes(const struct tour *tour)
{
    static const char *const colors[] = {TEAL, BLUE, AMBER, ROSE};
    static const double slices[] = {-1.57, 0.9, 2.5, 3.8, 4.71};
    begin_scene(tour, 1, "Shapes and paths", "도형과 경로");
    for (int i = 0; i < 3; i++)
        say(tour, "Color " CARD ";FillRectangle x%d y120 d226 d320 d18", 40 + 247 * i);
    for (int i = 0; i < 4; i++) {
        say(tour, "ClearPath;MoveTo x153 y240;LineTo x%.1f y%.1f", 153 + 85 * cos(slices[i]),
            240 + 85 * sin(slices[i]));
        say(tour,
            "ArcTo x%.1f y%.1f d85 d85 0 0 1;ClosePath;Color %s;FillPath;Color " CARD
            ";LineWidth d4;DrawPath",
            153 + 85 * cos(slices[i + 1]), 240 + 85 * sin(slices[i + 1]), colors[i]);
        say(tour, "Color %s;FillRectangle x68 y%d d%.0f d10 d5", colors[i], 350 + 19 * i,
            68 * (slices[i + 1] - slices[i]));
        show_for(tour, 150);
    }
    for (int i = 0; i < 16; i++) {
        say(tour, "LinearGradient x300 y150 " TEAL " x500 y410 " ROSE ";LineWidth d1.5");
        say(tour, "DrawCurve x312 y%d x400 y%d x400 y%d x488 y%d", 150 + 17 * i, 150 + 4 * i,
            410 - 4 * i, 405 - 17 * i);
        say(tour, "Color %s;LineWidth d2;DrawEllipse x647 y280 d%d d%d", colors[i / 4], 15 + 5 * i,
            130 - 7 * i);
        show_for(tour, 80);
    }
    show_for(tour, 2000);
}

static void text(const struct tour *tour)
{
    begin_scene(tour, 2, "TrueType text", "트루타입 글꼴");
    say(tour, "LinearGradient x40 0 " TEAL " x420 0 " BLUE
              ";FontSize d96;FillText x36 y220 \"Any size\"");
    say(tour, "Color FFFFFF;FontSize d52;FillText x40 y300 \"%s\"",
        tour->has_korean ? "한글도 또렷하게" : "Sharp and clear");
    for (int i = 0; i < 3; i++)
        say(tour,
            "Color " GREY ";FontSize d%d;FillText x40 y%d \"Tank 3: 21.5 °C, 4.2 bar, ±0.1 µm\"",
            26 - 5 * i, 355 + 36 * i);
    for (int angle = 0; angle < 360; angle += 24) {
        double radians = angle * M_PI / 180;
        say(tour, "Color %02X" AMBER ";FontSize d22;FillText x%.1f y%.1f \"any angle\" %d",
            angle / 2, 620 + 48 * cos(radians), 280 + 48 * sin(radians), angle);
        show_for(tour, 70);
    }
    show_for(tour, 2200);
}

static void buttons(const struct tour *tour)
{
    static const char *const labels[] = {"Start", "Setup", "Stop"};
    static const char *const faces[] = {"109868", "3060C8", "C03048"};
    static const char *const lights[] = {"40D8A0", "78A8FF", "F08090"};
    static const char *const shades[] = {"085038", "183070", "681828"};
    begin_scene(tour, 3, "Three kinds of button", "세 가지 버튼");
    say(tour, "Color FFFFFF;FontSize d28");
    for (int i = 0; i < 3; i++) {
        int x = 40 + 247 * i;
        say(tour, "LineWidth d2;Button x%d y130 d226 d84 d16 %s %s %s", x, shades[i], lights[i],
            labels[i]);
        say(tour, "GlossyButton x%d y240 d226 d84 d24 %s %s %s", x, faces[i], lights[i], labels[i]);
        say(tour, "LineWidth d7;BevelButton x%d y350 d226 d84 %s %s %s %s", x, faces[i], lights[i],
            shades[i], labels[i]);
        show_for(tour, 250);
    }
    show_for(tour, 2200);
}

static void layers(const struct tour *tour)
{
    static const char *const colors[] = {TEAL, ROSE, AMBER};
    begin_scene(tour, 4, "Layers and transparency", "레이어와 투명도");
    say(tour,
        "LinearGradient x40 y120 203868 x760 y440 402058;FillRectangle x40 y120 d720 d320 d18");
    say(tour, "Color FFFFFF;FontSize d44;FillText x140 y295 \"Nothing below is redrawn\"");
    for (int id = 1; id <= 3; id++) {
        say(tour, "CreateLayer 0 0 D164 D164 %d;Layer %d", id, id);
        say(tour, "RadialGradient d60 d55 30FFFFFF d70 70%s;FillCircle d82 d82 d80",
            colors[id - 1]);
    }
    for (int step = 0; step < 150; step++) {
        for (int id = 1; id <= 3; id++)
            say(tour, "Layer %d;MoveLayer X%.1f Y%.1f", id, 318 + 260 * sin(step / 28.0 + id * 2.1),
                198 + 68 * sin(step / 14.0 + id * 4.2));
        show_for(tour, 30);
    }
    say(tour, "DestroyLayer 1;DestroyLayer 2;DestroyLayer 3");
}

void mdisplay_write_demo(const struct display *display, FILE *script)
{
    const struct screen *screen = display->screen;
    double scale = fmax(0.01, fmin(screen->width / 800.0, screen->height / 480.0));
    struct tour tour = {script,
                        screen,
                        scale,
                        round((screen->width - 800 * scale) / 2),
                        round((screen->height - 480 * scale) / 2),
                        !display->config.strict};
    live_values(&tour);
    shapes(&tour);
    text(&tour);
    buttons(&tour);
    layers(&tour);
}
