/* An analogue clock, drawn through the mdisplay library. It draws as many frames as its argument
 * says, or goes on for ever. In this folder, with MDISPLAY_PORT set as in docs/guides/hosts.md:
 *
 *     cc clock.c $(pkg-config --cflags --libs mdisplay) -lm -o clock
 *     ./clock
 */
#include <math.h>
#include <mdisplay.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#define TURN 6.283185307179586
#define RADIUS 200
#define HANDS_LAYER 1

static void give_up(MD_Status status)
{
    fprintf(stderr, "clock: %s\n", MD_StatusText(status));
    exit(EXIT_FAILURE);
}

/* A line along a radius, at this fraction of a turn from twelve o'clock. */
static void spoke(double x, double y, double turn, double from, double to, double width)
{
    double dx = sin(turn * TURN);
    double dy = -cos(turn * TURN);
    MD_LineWidth(width);
    MD_DrawLine(x + dx * from, y + dy * from, x + dx * to, y + dy * to);
}

static void draw_face(void)
{
    MD_Reset();
    MD_Color(0x182840);
    MD_FillCircle(400, 240, RADIUS + 20);
    MD_Color(0x90A8C8);
    MD_LineCap(MD_LineCap_Round);
    for (int minute = 0; minute < 60; minute++)
        spoke(400, 240, minute / 60.0, RADIUS - (minute % 5 ? 6 : 20), RADIUS, minute % 5 ? 2 : 6);
    MD_CreateLayer(400 - RADIUS, 240 - RADIUS, 2 * RADIUS, 2 * RADIUS, HANDS_LAYER);
    MD_Layer(HANDS_LAYER);
}

static void draw_hands(const struct tm *now)
{
    double minutes = now->tm_min + now->tm_sec / 60.0;
    MD_DisableFlush();
    MD_Clear();
    MD_Color(0xFFFFFF);
    spoke(RADIUS, RADIUS, (now->tm_hour + minutes / 60) / 12, 0, 105, 14);
    spoke(RADIUS, RADIUS, minutes / 60, 0, 160, 9);
    MD_Color(0xFF0000);
    spoke(RADIUS, RADIUS, now->tm_sec / 60.0, -30, 175, 3);
    MD_FillCircle(RADIUS, RADIUS, 9);
    MD_EnableFlush();
}

int main(int argc, char *argv[])
{
    long frames = argc > 1 ? strtol(argv[1], NULL, 10) : 0;
    MD_SetOnError(give_up);
    MD_OpenCom(0, 115200, com8N1);
    draw_face();
    for (long frame = 0; frames == 0 || frame < frames; frame++) {
        time_t now = time(NULL);
        draw_hands(localtime(&now));
        MD_Delay(200);
    }
    return EXIT_SUCCESS;
}
