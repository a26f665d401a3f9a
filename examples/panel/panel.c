/* A chiller's panel with three pages: a scrolling trend, a keypad for the set point, and a list of
 * alarms. The chiller is simulated. test.sh builds this program and tests it. */
#include <mdisplay.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum page { TREND, SET_POINT, ALARMS, PAGE_COUNT };
enum layer { BACKGROUND, CONTENT };
enum color { WHITE = 0xFFFFFF, GREY = 0x405060, BLUE = 0x40C0FF, FACE = 0x284060, RED = 0xFF7060 };

enum { PLOT_LEFT = 80, PLOT_TOP = 80, PLOT_BOTTOM = 380, STEP = 6, SAMPLES = 115 };
enum { ALARM_TOP = 10, ALARM_PITCH = 76, ALARM_ROWS = 5 };
enum { SAMPLE_TIME = 250 }; /* milliseconds */

/* A key's touch area is its index here, plus PAGE_COUNT. A tab's is its page. */
static const char *const keys[] = {"7", "8", "9", "4", "5", "6", "1", "2", "3", "Clear", "0", "OK"};

static enum page page;
static int set_point = 7;
static double supply = 18, plot[SAMPLES];
static bool is_cooling, has_warned_of_frost;
static char entry[3], alarms[ALARM_ROWS][200];

static double y_of(double degrees)
{
    return PLOT_BOTTOM - degrees * (PLOT_BOTTOM - PLOT_TOP) / 20;
}

static void draw_key(int area, int x, int y, int width, int height, const char *label)
{
    MD_TouchArea((uint8_t)area, (int16_t)x, (int16_t)y, (uint16_t)width, (uint16_t)height);
    MD_Button(x, y, width, height, 10, area == (int)page ? 0x3070B0 : FACE, GREY, label);
}

static void draw_reading(void)
{
    char text[32];
    snprintf(text, sizeof text, "%.1f °C", supply);
    MD_Clear1(0, 0, 800, 64);
    MD_FillText(190, 48, text);
}

static void draw_entry(void)
{
    char text[48];
    snprintf(text, sizeof text, "Now %d °C\nNew %s °C", set_point, *entry ? entry : "_");
    MD_Clear1(0, 0, 360, 390);
    MD_TextBox1(40, 10, 320, 380, text, MD_TextBox_Middle);
}

static void draw_alarm(int row)
{
    MD_TextBox1(20, ALARM_TOP + row * ALARM_PITCH, 760, ALARM_PITCH, alarms[row],
                MD_TextBox_Middle);
}

static void draw_background(void)
{
    static const char *const tabs[PAGE_COUNT] = {"Trend", "Set point", "Alarms"};
    MD_Layer(BACKGROUND);
    MD_Clear();
    MD_FontSize(28);
    MD_LineWidth(2);
    MD_Color(WHITE);
    for (int tab = 0; tab < PAGE_COUNT; tab++)
        draw_key(tab, 10 + tab * 264, 404, 252, 66, tabs[tab]);
    if (page != TREND)
        return;
    MD_FillText(PLOT_LEFT, 48, "Supply");
    for (int degrees = 0; degrees <= 20; degrees += 10) {
        char label[12];
        snprintf(label, sizeof label, "%2d", degrees);
        MD_Color(WHITE);
        MD_FillText(24, y_of(degrees) + 10, label);
        MD_Color(GREY);
        MD_DrawLine(PLOT_LEFT, y_of(degrees), PLOT_LEFT + STEP * (SAMPLES - 1), y_of(degrees));
    }
}

/* It ends on the layer and the paint that the page's updates use, so they need not send those. */
static void draw_content(void)
{
    MD_CreateLayer(0, 0, 800, 400, CONTENT);
    MD_Layer(CONTENT);
    MD_Color(page == TREND ? BLUE : page == ALARMS ? RED : WHITE);
    if (page == TREND) {
        MD_DrawTrend(PLOT_LEFT, STEP, plot, SAMPLES);
        draw_reading();
    } else if (page == SET_POINT) {
        for (int key = 0; key < 12; key++)
            draw_key(PAGE_COUNT + key, 380 + key % 3 * 138, 14 + key / 3 * 94, 130, 86, keys[key]);
        draw_entry();
    } else {
        for (int row = 0; row < ALARM_ROWS && *alarms[row]; row++)
            draw_alarm(row);
    }
}

/* Destroying the last page's layer takes its keys away too. */
static void draw_page(bool has_content)
{
    MD_Batch batch;
    MD_BeginBatch(&batch);
    MD_DisableFlush();
    if (has_content)
        MD_DestroyLayer(CONTENT);
    draw_background();
    draw_content();
    MD_EnableFlush();
    if (MD_EndBatch(&batch) != MD_Status_Success)
        fprintf(stderr, "panel: command %u of the page: %s\n", (unsigned)batch.failed,
                MD_StatusText(batch.status));
}

/* The library calls this at the start, and whenever the display has lost its picture. */
static void draw_everything(void)
{
    MD_EnableTouch();
    MD_LineCap(MD_LineCap_Round);
    MD_LineJoin(MD_LineJoin_Round);
    draw_page(false);
}

static void raise_alarm(const char *text)
{
    memmove(alarms[1], alarms[0], sizeof alarms - sizeof alarms[0]);
    snprintf(alarms[0], sizeof alarms[0], "%s", text);
    if (page != ALARMS)
        return;
    MD_Scroll(0, ALARM_TOP, 800, ALARM_ROWS * ALARM_PITCH, 0, ALARM_PITCH);
    draw_alarm(0);
}

static void press(const char *key)
{
    size_t length = strlen(entry);
    if (strcmp(key, "OK") == 0 && length > 0) {
        int wanted = (int)strtol(entry, NULL, 10);
        if (wanted >= 2 && wanted <= 18)
            set_point = wanted;
        else
            raise_alarm("A set point was refused. It must be from 2 to 18 °C.");
    }
    if (key[1] != '\0')
        memset(entry, 0, sizeof entry);
    else if (length + 1 < sizeof entry)
        entry[length] = *key;
    draw_entry();
}

static void click(int area)
{
    if (area < PAGE_COUNT) {
        page = (enum page)area;
        draw_page(true);
    } else if (page == SET_POINT) {
        press(keys[area - PAGE_COUNT]);
    }
}

static void run_chiller(void)
{
    is_cooling = supply > set_point + (is_cooling ? -1 : 1);
    supply += is_cooling ? -0.4 : 0.2;
    memmove(plot, plot + 1, sizeof plot - sizeof *plot);
    plot[SAMPLES - 1] = y_of(supply);
    if (supply < 5 && !has_warned_of_frost)
        raise_alarm("The supply is below 5 °C. Check the glycol, or the evaporator may freeze.");
    has_warned_of_frost = supply < 5 || (has_warned_of_frost && supply < 8);
}

/* The display moves the old samples, so only the newest goes over the line. The rectangle has room
 * for the width of the stroke. */
static void step_trend(void)
{
    MD_Scroll(PLOT_LEFT - 2, PLOT_TOP - 4, 700, PLOT_BOTTOM - PLOT_TOP + 8, -STEP, 0);
    MD_DrawTrend(PLOT_LEFT + STEP * (SAMPLES - 2), STEP, plot + SAMPLES - 2, 2);
}

int main(void)
{
    for (int i = 0; i < SAMPLES; i++)
        run_chiller();
    raise_alarm("The power has come back.");
    MD_OpenCom(0, 115200, com8N1); /* if this fails, polling tries again */
    MD_SetOnRedraw(draw_everything, 1);
    for (;;) {
        MD_Touch touch;
        if (MD_PollTouch(&touch, SAMPLE_TIME) == MD_Status_Success) {
            if (touch.phase == MD_Touch_Up && touch.is_on_area)
                click(touch.area);
            continue;
        }
        run_chiller(); /* a real one would have a timer for this */
        if (page == TREND) {
            step_trend();
            draw_reading();
        }
    }
}
