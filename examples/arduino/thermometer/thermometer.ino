// Shows a TMP36 on pin A0 as a number and a bar, on a display at Serial. It uses only the
// module's own commands.
#include <mdisplay_stream.h>

void setup()
{
    Serial.begin(115200);
    MD_OpenStream(Serial);
    while (MD_Ping() != MD_Status_Success) // the display may still be starting
        delay(500);
    MD_Reset();
    MD_Color(0x284060);
    MD_FillRectangle1(40, 160, 400, 40, 20);
    MD_CreateLayer(40, 40, 400, 160, 1);
    MD_Layer(1);
    MD_FontSize(96);
}

void loop()
{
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
    delay(250);
}
