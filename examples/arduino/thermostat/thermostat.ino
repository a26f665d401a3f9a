// A thermostat with two keys, for mdisplayd at Serial. A TMP36 on A0 measures the room, and the
// built-in LED stands for the heater.
#include <mdisplay_stream.h>

enum Key { COOLER, WARMER };
enum Layer { BACKGROUND, READINGS };

static const int LOWEST = 5, HIGHEST = 30;
static int setPoint = 21, room;

static void drawKey(int key, bool isPressed)
{
    int x = key == COOLER ? 40 : 600;
    MD_Layer(BACKGROUND);
    MD_Color(0xFFFFFF);
    MD_FontSize(96);
    MD_Button(x, 160, 160, 160, 24, isPressed ? 0x5080C0 : 0x284060, 0x5080C0,
              key == COOLER ? "−" : "+");
    MD_TouchArea(key, x, 160, 160, 160);
}

static void drawReadings()
{
    char text[20];
    MD_DisableFlush();
    MD_Layer(READINGS);
    MD_Clear();
    MD_Color(room < setPoint ? 0xFF9030 : 0xFFFFFF);
    MD_FontSize(120);
    snprintf(text, sizeof text, "%d °C", setPoint);
    MD_FillText(200, 142, text);
    MD_Color(0xA0B0C0);
    MD_FontSize(32);
    snprintf(text, sizeof text, "Room %d °C", room);
    MD_FillText(200, 230, text);
    MD_EnableFlush();
}

// The library calls this at the start, and whenever the display has lost its picture.
static void drawEverything()
{
    drawKey(COOLER, false);
    drawKey(WARMER, false);
    MD_CreateLayer(200, 140, 400, 260, READINGS);
    MD_TextAlign(MD_TextAlign_Center);
    MD_EnableTouch();
    drawReadings();
}

// A key counts when the finger lifts on it, so sliding off takes the press back.
static void onTouch(const MD_Touch &touch)
{
    if (touch.area == MD_NO_AREA || touch.phase == MD_Touch_Move)
        return;
    drawKey(touch.area, touch.phase == MD_Touch_Down);
    if (touch.phase == MD_Touch_Up && touch.is_on_area)
        setPoint = constrain(setPoint + (touch.area == WARMER ? 1 : -1), LOWEST, HIGHEST);
}

void setup()
{
    pinMode(LED_BUILTIN, OUTPUT);
    Serial.begin(115200);
    MD_OpenStream(Serial);
    MD_SetTimeout(500); // so that a display that comes back is soon noticed
    MD_SetOnRedraw(drawEverything, 1);
}

void loop()
{
    room = (int)(analogRead(A0) * 500L / 1024) - 50;
    digitalWrite(LED_BUILTIN, room < setPoint ? HIGH : LOW);
    MD_Touch touch;
    for (uint32_t wait = 500; MD_PollTouch(&touch, wait) == MD_Status_Success; wait = 0)
        onTouch(touch);
    drawReadings();
}
