/* Calls every drawing function of the library, in the mode that its two arguments choose. */
#include "mdisplay.h"

#include <string.h>

static int failures;

static void count_failure(MD_Status status)
{
    printf("failed with %04X\n", status);
    failures++;
}

static void shapes(void)
{
    MD_LinearGradient(0, 0, 0xFF8000, 800, 0, 0x0080FF);
    MD_LineWidth(3.14159);
    MD_LineCap(MD_LineCap_Square);
    MD_LineJoin(MD_LineJoin_Bevel);
    MD_DrawLine(1.6, -10.04, 52.8, 60);
    MD_DrawRectangle(70, 10, 40, 40);
    MD_DrawRectangle1(120, 10, 40, 40, 9);
    MD_DrawRectangle2(170, 10, 40, 40, 0, 5, 10, 20);
    MD_FillRectangle(220, 10, 40, 40);
    MD_FillRectangle1(270, 10, 40, 40, 9);
    MD_FillRectangle2(320, 10, 40, 40, 0, 5, 10, 20);
    MD_DrawCircle(390, 30, 20);
    MD_FillCircle(440, 30, 20);
    MD_DrawEllipse(500, 30, 30, 15);
    MD_FillEllipse(570, 30, 30, 15);
    MD_DrawArc(630, 30, 20, 0, 200);
    MD_DrawArc1(690, 30, 30, 15, 90, -200);
    MD_DrawCurve(10, 120, 50, 40, 90, 120);
    MD_DrawCurve1(100, 120, 120, 40, 160, 160, 190, 70);
}

static void paths(void)
{
    MD_RadialGradient(300, 170, 0xFFFFFF, 300, 0x40008000);
    MD_MoveTo(10, 180);
    MD_ArcTo(50, 180);
    MD_ArcTo1(90, 180, 25);
    MD_ArcTo2(150, 180, 40, 20);
    MD_ArcTo3(220, 180, 40, 20, 30);
    MD_ArcTo4(280, 180, 40, 40, 0, false);
    MD_ArcTo5(340, 180, 40, 40, 0, false, false);
    MD_CurveTo(400, 180, 370, 100);
    MD_CurveTo1(500, 180, 420, 100, 480, 260);
    MD_LineTo(500, 220);
    MD_ClosePath();
    MD_FillPath();
    MD_DrawPath();
    MD_ClearPath();
}

static void text_and_layers(void)
{
    static const uint32_t colors[] = {0x101010, 0x80FF0000, 0x1003};
    MD_Color(0xFFFFFFFF);
    MD_FontSize(24);
    MD_FillText(10, 260, " \"quoted\" back\\slash\\ # 한글 12\r\nClear\r\x10\x03");
    MD_LoadFont("a font.ttf");
    MD_LoadFont1("a font.ttf", true);
    MD_FillText1(600, 200, "turned", 30);
    MD_UnloadFont();
    MD_Button(10, 290, 120, 50, 9, 0x000080, 0x8080FF, "One");
    MD_GlossyButton(140, 290, 120, 50, 9, 0x008000, 0x80FF80, NULL);
    MD_BevelButton(270, 290, 120, 50, 0x800000, 0xFF8080, 0x400000, "");
    MD_CreateLayer(-5, 400, 300, 60, 16);
    MD_Layer(16);
    MD_Image(-3, -3, "a.png");
    MD_Clear1(10, 10, 20, 20);
    MD_SetPixel(12, 12, 0xFF00FF);
    MD_SetPixel1(12, 14, colors, 3);
    MD_MoveLayer(400, 380);
    MD_DisableLayer(16);
    MD_EnableLayer(16);
    MD_CreateLayer(0, 0, 9, 9, 2);
    MD_DestroyLayer(2);
}

static void extensions(void)
{
    MD_TextAlign(MD_TextAlign_Right);
    MD_EnableShaping();
    MD_FillText(790, 470, "AVAV");
    MD_DisableShaping();
    MD_TextBox(600, 250, 190, 80, "One\r\ntwo \"three\" four five six");
    MD_TextBox1(600, 330, 190, 80, "Se\rven", MD_TextBox_Bottom);
    MD_DrawTrend(500, 20.5, (const double[]){300, 411.2, -3, 250.04}, 4);
    MD_Scroll(480, 240, 200, 100, -16, 3);
    MD_SetMark(65535);
    MD_CheckMark(65535);
    MD_SetOnTouch(NULL);
    MD_EnableTouch();
    MD_TouchArea(16, -5, 10, 100, 50);
    failures += MD_PollTouch(NULL, 1) != MD_Status_Timeout;
    MD_DisableTouch();
}

int main(int argc, char *argv[])
{
    MD_SetOnError(count_failure);
    MD_SetTimeout(60000);
    MD_SetProtocol(argc > 1 && strcmp(argv[1], "binary") == 0 ? MD_Protocol_Binary
                                                              : MD_Protocol_UTF8);
    MD_EnableChecksum();
    if (argc < 3 || strcmp(argv[2], "checksum") != 0)
        MD_DisableChecksum();
    MD_OpenCom(0, 115200, com8N1);
    MD_Ping();
    MD_Reset();
    MD_DisableFlush();
    MD_Clear();
    MD_Batch batch;
    MD_BeginBatch(&batch);
    shapes();
    MD_EndBatch(&batch);
    paths();
    extensions();
    MD_TextAlign(MD_TextAlign_Left);
    text_and_layers();
    MD_RunScript("a.txt");
    MD_Delay(1);
    MD_Backlight(250);
    MD_EnableFlush();
    MD_CloseCom();
    return failures > 0;
}
