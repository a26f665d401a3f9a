/* A small instrument panel, then a page of what text can look like. */
#include "daemon/display/misung/controller.h"

#include <math.h>

#define STEPS 60

struct sheet {
    FILE *script;
    char x_kind; /* of the notation: d for one byte, w for two */
    int width, height;
};

static void line(const struct sheet *sheet, int code, int x1, int y1, int x2, int y2)
{
    fprintf(sheet->script, "ESC G %02X %c:%d d:%d %c:%d d:%d\n", code, sheet->x_kind, x1, y1,
            sheet->x_kind, x2, y2);
}

static void circle(const struct sheet *sheet, int code, int x, int y, int radius)
{
    fprintf(sheet->script, "ESC G %02X %c:%d d:%d d:%d\n", code, sheet->x_kind, x, y, radius);
}

enum {
    DRAW_LINE = 3,
    ERASE_LINE,
    DRAW_BOX,
    FILL_BOX = 7,
    ERASE_BOX,
    DRAW_CIRCLE,
    FILL_CIRCLE = 11
};

struct dial {
    int x, y, radius;
};

static void spoke(const struct sheet *sheet, int code, struct dial dial, double part, double from,
                  double to)
{
    double dx = dial.radius * cos((0.75 + 1.5 * part) * M_PI);
    double dy = dial.radius * sin((0.75 + 1.5 * part) * M_PI);
    line(sheet, code, dial.x + (int)lround(from * dx), dial.y + (int)lround(from * dy),
         dial.x + (int)lround(to * dx), dial.y + (int)lround(to * dy));
}

static double reading(int step)
{
    return 0.5 + 0.3 * sin(step * 0.21) + 0.12 * sin(step * 0.57);
}

static void clear_all(const struct sheet *sheet)
{
    fputs("ESC D 01\n", sheet->script);
    line(sheet, ERASE_BOX, 0, 0, sheet->width - 1, sheet->height - 1);
}

static void instruments(const struct sheet *sheet, const char *title, const char *label)
{
    int middle = (16 + sheet->height - 24) / 2;
    int radius = min_int(middle - 22, sheet->width / 5);
    struct dial dial = {radius + 8, middle, radius};
    box_t chart = {2 * radius + 24, middle - radius, sheet->width - 8, middle + radius};
    int last_row = sheet->height / 16 - 1;
    clear_all(sheet);
    fprintf(sheet->script, "ESC P 02 \"%*s\" ESC C 01 01 00 \"%s\" ESC P 01\n", sheet->width / 8,
            "", title);
    circle(sheet, DRAW_CIRCLE, dial.x, dial.y, radius);
    for (int i = 0; i <= 10; i++)
        spoke(sheet, DRAW_LINE, dial, i / 10.0, 0.85, 1);
    line(sheet, DRAW_BOX, chart.x1, chart.y1, chart.x2, chart.y2);
    line(sheet, DRAW_BOX, 104, sheet->height - 14, chart.x2, sheet->height - 3);
    for (int step = 1; step < STEPS; step++) {
        double before = reading(step - 1);
        double now = reading(step);
        int bar_end = 106 + (int)(now * (chart.x2 - 108));
        spoke(sheet, ERASE_LINE, dial, before, 0, 0.78);
        spoke(sheet, DRAW_LINE, dial, now, 0, 0.78);
        circle(sheet, FILL_CIRCLE, dial.x, dial.y, 3);
        line(sheet, DRAW_LINE, chart.x1 + box_width(chart) * (step - 1) / (STEPS - 1),
             chart.y2 - (int)(before * box_height(chart)),
             chart.x1 + box_width(chart) * step / (STEPS - 1),
             chart.y2 - (int)(now * box_height(chart)));
        line(sheet, FILL_BOX, 106, sheet->height - 12, bar_end, sheet->height - 5);
        line(sheet, ERASE_BOX, bar_end, sheet->height - 12, chart.x2 - 2, sheet->height - 5);
        fprintf(sheet->script, "ESC C 01 01 d:%d \"%s %3d %%\"\nDelay 100\n", last_row, label,
                (int)(100 * now));
    }
    clear_all(sheet);
}

void msmf320240_write_demo(const struct display *display, FILE *script)
{
    instruments(&(struct sheet){script, 'w', display->screen->width, display->screen->height},
                "mdisplayd  MSMF320240-2  시연", "압력");
    fputs("ESC R 02 00 00 d:39 d:14 ESC R 01 02 04 d:37 d:9\n"
          "ESC C 01 06 01 ESC P 07 \"한글과 English\" ESC P 0A\n"
          "ESC C 01 04 05 ESC K 03 ESC E 04 \"고딕체 Gothic 0123456789\"\n"
          "ESC C 01 04 06 ESC K 04 ESC E 03 \"명조체 Myeongjo 0123456789\" ESC K 03\n"
          "ESC C 01 04 07 ESC K 01 \"조합형 11,172자: 똠 펲 뷁\"\n"
          "ESC C 01 04 08 ESC E 02 \"☆★○●◎◇◆□■△▲→←↑↓\" ESC K 02\n"
          "ESC C 01 03 d:11 ESC P 02 \" 역상 \" ESC P 01 \" \" ESC P 05 \"밑줄\" ESC P 06\n"
          "ESC P 08 \" 가로\" ESC P 09 \"  세로\" ESC P 0A\n"
          "ESC G 0F w:280 d:196 d:20 d:12 ESC B 03\n"
          "Delay 5000\n"
          "ESC B 04\n",
          script);
}

void mm21ce_write_demo(const struct display *display, FILE *script)
{
    instruments(&(struct sheet){script, 'd', display->screen->width, display->screen->height},
                "mdisplayd  MM21CE  演示", "压力");
    fputs("ESC G 05 00 00 d:239 d:127\n"
          "ESC C 02 d:24 d:8 ESC P 05 \"中文 English\" ESC P 08\n"
          "ESC C 02 d:12 d:48 \"液晶显示 \" ESC K 02 \"한글도 됩니다\" ESC J 01\n"
          "ESC C 02 d:12 d:72 ESC E 02 \"☆★○●◎◇◆□■△▲→←\" ESC J 01\n"
          "ESC C 02 d:12 d:100 ESC P 02 \" 反显 \" ESC P 01 \" \" ESC P 03 \"下划线\" ESC P 04\n"
          "ESC P 06 \" 加宽\" ESC P 08\n"
          "Delay 5000\n",
          script);
}
