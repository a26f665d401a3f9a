// Shows a TMP36 on pin A0 as a number and a bar, on a display at Serial. It draws with the module's
// own commands only.
#include <mdisplay_stream.h>

// The library calls this at the start, and whenever the display has lost its picture.
static void drawBackground()
{
    MD_Color(0x284060);
    MD_FillRectangle1(40, 160, 400, 40, 20);
    MD_CreateLayer(40, 40, 400, 160, 1);
    MD_Layer(1);
    MD_FontSize(96);
}

void setup()
{
    Serial.begin(115200);
    MD_OpenStream(Serial);
    MD_SetTimeout(500); // so that a display that comes back is soon noticed
    MD_SetOnRedraw(drawBackground, 1);
}

void loop()
{
    MD_PollTouch(NULL, 250); // waits, and looks after the display meanwhile
    int degrees = (int)(analogRead(A0) * 500L / 1024) - 50;
    char text[16];
    snprintf(text, sizeof text, "%d °C", degrees);
    MD_DisableFlush();
    MD_Clear();
    MD_Color(0xFFFFFF);
    MD_FillText(0, 90, text);
    MD_Color(0x00FF00);
    MD_FillRectangle1(0, 120, degrees > 0 ? degrees * 8 : 0, 40, 20);
    MD_EnableFlush();
}
