/* Drives an M Display, real or emulated, from C99 or C++. It uses no heap.
 *
 * Each drawing function sends one command, waits for the reply and returns its status. A number at
 * the end of a name counts the longer forms of that command. Calls for one display must not
 * overlap, except from its callbacks.
 *
 * After Timeout or BadReply the command may have run or not, and the next call first sends a few
 * Pings to get back in step, so that its status is its own. docs/reference/library.md has more. */
#ifndef MDISPLAY_H
#define MDISPLAY_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#if defined(__unix__) || defined(__APPLE__)
#define MD_HAS_POSIX
#include <stdio.h> /* programs for the vendor's board got printf from its header */
#endif

#ifdef __cplusplus
extern "C" {
#endif

typedef uint16_t MD_Status;

/* From the display. The library itself refuses with InvalidArgument what it cannot encode. */
#define MD_Status_Success 0x0000U
#define MD_Status_UnknownCommand 0x0001U
#define MD_Status_WrongArgumentCount 0x0002U
#define MD_Status_InvalidArgument 0x0003U
#define MD_Status_FileError 0x0004U
#define MD_Status_OutOfMemory 0x0005U
#define MD_Status_SerialError 0x0006U
#define MD_Status_ChecksumError 0x0007U
#define MD_Status_MarkLost 0x0008U
#define MD_Status_Unspecified 0xFFFFU
/* From the library. */
#define MD_Status_Timeout 0xFF01U
#define MD_Status_BadReply 0xFF02U
#define MD_Status_PortError 0xFF03U

/* On an AVR, the text lasts until the next call. */
const char *MD_StatusText(MD_Status status);

typedef enum { MD_Protocol_UTF8, MD_Protocol_Binary } MD_Protocol;
typedef enum { MD_LineCap_Butt, MD_LineCap_Round, MD_LineCap_Square } MD_Cap;
typedef enum { MD_LineJoin_Miter, MD_LineJoin_Round, MD_LineJoin_Bevel } MD_Join;

/* Room for all that the library keeps for a display: its port, settings, callbacks and touches. A
 * program with one display needs none, since the library has a default one. */
typedef struct {
    union {
        char bytes[(sizeof(int) > 2 ? 896 : 152) + 16 * sizeof(void *)];
        void *alignment;
        uint32_t word_alignment;
    } state;
#ifdef MD_HAS_POSIX
    uint32_t device[400];
#endif
} MD_Display;

/* Call it once, before any other use. The display must not be moved or copied afterwards. */
void MD_InitDisplay(MD_Display *display);

/* All other functions work on the selected display; NULL is the default one. On POSIX, each thread
 * selects for itself. A callback that selects another display must put its own back. */
void MD_Select(MD_Display *display);
MD_Display *MD_Selected(void);

/* Any byte stream: a UART driver, as a rule. */
typedef struct {
    /* Returns false unless all the bytes were taken. */
    bool (*write)(void *context, const uint8_t *bytes, size_t length);
    /* Waits for one byte. Returns 1 with it, 0 once the time has passed, or -1 on failure. */
    int (*read)(void *context, uint8_t *byte, uint32_t milliseconds);
    void *context;
} MD_Port;

/* The port is copied. NULL closes it. */
void MD_Open(const MD_Port *port);

/* These must match the display's init.txt. The defaults are text, no checksum, and 5000 ms. */
void MD_SetProtocol(MD_Protocol protocol);
void MD_EnableChecksum(void);
void MD_DisableChecksum(void);
void MD_SetTimeout(uint32_t milliseconds);

/* The callback hears of every status but success. */
void MD_SetOnError(void (*on_error)(MD_Status status));

/* Has MD_PollTouch() keep the picture whole. Twice a second it checks the mark, and if the display
 * has restarted, or a command was lost, it sends Reset and calls `on_redraw` to draw everything. So
 * does the first poll. Hosts that take turns on one display should have different marks. */
void MD_SetOnRedraw(void (*on_redraw)(void), uint16_t mark);

/* For MD_SetOnRedraw(); the POSIX port sets both, and MD_OpenStream() the clock. Without a clock,
 * every poll checks the mark. `reconnect` is called when the display does not answer, and MD_Open()
 * forgets it. */
void MD_SetClock(uint32_t (*milliseconds)(void));
void MD_SetReconnect(void (*reconnect)(void));

typedef struct {
    MD_Status status;         /* of the first command that failed, unless a reply was lost */
    uint32_t failed;          /* which command that was, from 0 */
    uint32_t count;           /* of the commands so far */
    uint32_t answered, delay; /* the library's own */
} MD_Batch;

/* Between these two, a command does not wait for its reply, and Success only means that it was
 * sent. Those after a failed one still run. MD_EndBatch() waits for the rest and returns `status`,
 * which the error callback hears too. After Timeout, BadReply or PortError, `failed` means nothing,
 * and any command may have run or not. Polling, or changing the port or the protocol, ends a batch
 * early. */
void MD_BeginBatch(MD_Batch *batch);
MD_Status MD_EndBatch(MD_Batch *batch);

/* The POSIX port. After MD_Status_PortError, errno says why. */
typedef enum { com8N1, com8O1, com8E1, com8N2, com8O2, com8E2 } MD_ComFormat;
/* `path` may be tcp:HOST:PORT, which ignores the rate and the format. */
MD_Status MD_OpenDevice(const char *path, uint32_t baud, MD_ComFormat format);
/* Opens $MDISPLAY_PORT where that is set, and else /dev/ttyS<channel>. */
MD_Status MD_OpenCom(int channel, uint32_t baud, MD_ComFormat format);
void MD_CloseCom(void);

/* Paint and line style. A colour is 0xAARRGGBB, and alpha 00 is opaque. */
MD_Status MD_Color(uint32_t color);
MD_Status MD_LinearGradient(double x1, double y1, uint32_t color1, double x2, double y2,
                            uint32_t color2);
MD_Status MD_RadialGradient(double x, double y, uint32_t inner_color, double radius,
                            uint32_t outer_color);
MD_Status MD_LineWidth(double width);
MD_Status MD_LineCap(MD_Cap cap);
MD_Status MD_LineJoin(MD_Join join);

/* Shapes. Angles are degrees, clockwise. */
MD_Status MD_DrawLine(double x1, double y1, double x2, double y2);
MD_Status MD_DrawRectangle(double x, double y, double width, double height);
MD_Status MD_DrawRectangle1(double x, double y, double width, double height, double radius);
MD_Status MD_DrawRectangle2(double x, double y, double width, double height, double top_left,
                            double top_right, double bottom_left, double bottom_right);
MD_Status MD_FillRectangle(double x, double y, double width, double height);
MD_Status MD_FillRectangle1(double x, double y, double width, double height, double radius);
MD_Status MD_FillRectangle2(double x, double y, double width, double height, double top_left,
                            double top_right, double bottom_left, double bottom_right);
MD_Status MD_DrawCircle(double x, double y, double radius);
MD_Status MD_FillCircle(double x, double y, double radius);
MD_Status MD_DrawEllipse(double x, double y, double radius_x, double radius_y);
MD_Status MD_FillEllipse(double x, double y, double radius_x, double radius_y);
MD_Status MD_DrawArc(double x, double y, double radius, double start, double sweep);
MD_Status MD_DrawArc1(double x, double y, double radius_x, double radius_y, double start,
                      double sweep);
MD_Status MD_DrawCurve(double from_x, double from_y, double control_x, double control_y,
                       double to_x, double to_y);
MD_Status MD_DrawCurve1(double from_x, double from_y, double control1_x, double control1_y,
                        double control2_x, double control2_y, double to_x, double to_y);

/* Paths. */
MD_Status MD_MoveTo(double x, double y);
MD_Status MD_LineTo(double x, double y);
MD_Status MD_CurveTo(double x, double y, double control_x, double control_y);
MD_Status MD_CurveTo1(double x, double y, double control1_x, double control1_y, double control2_x,
                      double control2_y);
MD_Status MD_ArcTo(double x, double y);
MD_Status MD_ArcTo1(double x, double y, double radius);
MD_Status MD_ArcTo2(double x, double y, double radius_x, double radius_y);
MD_Status MD_ArcTo3(double x, double y, double radius_x, double radius_y, double rotation);
MD_Status MD_ArcTo4(double x, double y, double radius_x, double radius_y, double rotation,
                    bool large);
MD_Status MD_ArcTo5(double x, double y, double radius_x, double radius_y, double rotation,
                    bool large, bool clockwise);
MD_Status MD_ClosePath(void);
MD_Status MD_DrawPath(void);
MD_Status MD_FillPath(void);
MD_Status MD_ClearPath(void);

/* Text and pictures. Text is UTF-8, and is quoted for you. */
MD_Status MD_FillText(double x, double y, const char *text);
MD_Status MD_FillText1(double x, double y, const char *text, double angle);
MD_Status MD_FontSize(double size);
MD_Status MD_LoadFont(const char *file);
MD_Status MD_LoadFont1(const char *file, bool in_memory);
MD_Status MD_UnloadFont(void);
MD_Status MD_Image(int16_t x, int16_t y, const char *file);
MD_Status MD_SetPixel(int16_t x, int16_t y, uint32_t color);
MD_Status MD_SetPixel1(int16_t x, int16_t y, const uint32_t *colors, size_t count);

/* Buttons. A NULL label is left out. */
MD_Status MD_Button(double x, double y, double width, double height, double radius, uint32_t face,
                    uint32_t border, const char *label);
MD_Status MD_GlossyButton(double x, double y, double width, double height, double radius,
                          uint32_t face, uint32_t border, const char *label);
MD_Status MD_BevelButton(double x, double y, double width, double height, uint32_t face,
                         uint32_t light, uint32_t shade, const char *label);

/* Layers. */
MD_Status MD_CreateLayer(int16_t x, int16_t y, uint16_t width, uint16_t height, uint8_t id);
MD_Status MD_DestroyLayer(uint8_t id);
MD_Status MD_Layer(uint8_t id);
MD_Status MD_MoveLayer(int16_t x, int16_t y);
MD_Status MD_EnableLayer(uint8_t id);
MD_Status MD_DisableLayer(uint8_t id);
MD_Status MD_Clear(void);
MD_Status MD_Clear1(int16_t x, int16_t y, uint16_t width, uint16_t height);

/* Control. MD_Delay() adds its time to the timeout; for a long script, raise the timeout. */
MD_Status MD_DisableFlush(void);
MD_Status MD_EnableFlush(void);
MD_Status MD_Backlight(uint8_t level);
MD_Status MD_Delay(uint32_t milliseconds);
MD_Status MD_RunScript(const char *file);
MD_Status MD_Reset(void);
MD_Status MD_Ping(void);

/* The rest are mdisplayd's extensions. A real module answers UnknownCommand. */
typedef enum { MD_TextAlign_Left, MD_TextAlign_Center, MD_TextAlign_Right } MD_Align;
MD_Status MD_TextAlign(MD_Align align);
MD_Status MD_EnableShaping(void);
MD_Status MD_DisableShaping(void);

/* Text that wraps, and stays in its box. "\n" starts a new line. */
typedef enum { MD_TextBox_Top, MD_TextBox_Middle, MD_TextBox_Bottom } MD_VerticalAlign;
MD_Status MD_TextBox(double x, double y, double width, double height, const char *text);
MD_Status MD_TextBox1(double x, double y, double width, double height, const char *text,
                      MD_VerticalAlign align);

/* Moves the active layer's pixels within the rectangle, and clears what they uncover. */
MD_Status MD_Scroll(int16_t x, int16_t y, uint16_t width, uint16_t height, int16_t dx, int16_t dy);

/* Strokes a line through one or more points, from x on. As every real, dx is rounded to tenths. */
MD_Status MD_DrawTrend(double x, double dx, const double *ys, size_t count);

/* The mark lasts until a cold start or a Reset. MD_SetOnRedraw() uses these two for you. */
MD_Status MD_SetMark(uint16_t mark);
MD_Status MD_CheckMark(uint16_t mark);

MD_Status MD_EnableTouch(void);
MD_Status MD_DisableTouch(void);
/* A key on the active layer. A zero size removes it. */
MD_Status MD_TouchArea(uint8_t id, int16_t x, int16_t y, uint16_t width, uint16_t height);

#define MD_NO_AREA (-1)
typedef enum { MD_Touch_Down, MD_Touch_Move, MD_Touch_Up } MD_TouchPhase;
typedef struct {
    MD_TouchPhase phase;
    int16_t x, y;    /* on the screen */
    int16_t area;    /* that the Down hit, or MD_NO_AREA */
    bool is_on_area; /* the finger is on it now; with an Up, that makes a click */
} MD_Touch;

/* The callback runs inside MD_PollTouch(), and inside any command while that waits for its reply.
 * It may send commands, and does not interrupt itself. Without one, touches wait to be polled. */
void MD_SetOnTouch(void (*on_touch)(const MD_Touch *touch));

/* Waits for the next touch: Success with one, Timeout without, or PortError. It goes to `touch`,
 * unless that is NULL, and to the callback. With 0 milliseconds it never waits, except for
 * what MD_SetOnRedraw() has it do. */
MD_Status MD_PollTouch(MD_Touch *touch, uint32_t milliseconds);

#ifdef __cplusplus
}
#endif

#endif
