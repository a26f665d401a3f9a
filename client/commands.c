/* One function for each form of each command. */
#include "client/connection.h"
#include "protocol/mdisplay/flash.h"

/* clang-format off */
#define REAL(value) {.real = (value)}
#define INTEGER(value) {.integer = (int32_t)(value)}
#define WORD(value) {.word = (value)}
#define TEXT(value) {.text = (value)}
/* clang-format on */

#define VALUES(...) ((const union md_value[]){__VA_ARGS__})
#define RUN_FIRST(count, opcode, ...) run(opcode, VALUES(__VA_ARGS__), count)
#define RUN(opcode, ...) \
    RUN_FIRST(sizeof VALUES(__VA_ARGS__) / sizeof(union md_value), opcode, __VA_ARGS__)

static MD_Status run(uint8_t opcode, const union md_value *values, unsigned count)
{
    struct md_spec spec;
    struct md_command command = {.spec = &spec, .count = count};
    md_flash_copy(&spec, md_spec_by_opcode(opcode), sizeof spec);
    for (unsigned i = 0; i < count; i++)
        command.args[i] = values[i];
    return md_client_execute(&command);
}

MD_Status MD_Color(uint32_t color)
{
    return RUN(MD_OP_COLOR, WORD(color));
}

MD_Status MD_LinearGradient(double x1, double y1, uint32_t color1, double x2, double y2,
                            uint32_t color2)
{
    return RUN(MD_OP_LINEAR_GRADIENT, REAL(x1), REAL(y1), WORD(color1), REAL(x2), REAL(y2),
               WORD(color2));
}

MD_Status MD_RadialGradient(double x, double y, uint32_t inner_color, double radius,
                            uint32_t outer_color)
{
    return RUN(MD_OP_RADIAL_GRADIENT, REAL(x), REAL(y), WORD(inner_color), REAL(radius),
               WORD(outer_color));
}

MD_Status MD_LineWidth(double width)
{
    return RUN(MD_OP_LINE_WIDTH, REAL(width));
}

MD_Status MD_LineCap(MD_Cap cap)
{
    return RUN(MD_OP_LINE_CAP, INTEGER(cap));
}

MD_Status MD_LineJoin(MD_Join join)
{
    return RUN(MD_OP_LINE_JOIN, INTEGER(join));
}

MD_Status MD_DrawLine(double x1, double y1, double x2, double y2)
{
    return RUN(MD_OP_DRAW_LINE, REAL(x1), REAL(y1), REAL(x2), REAL(y2));
}

MD_Status MD_DrawRectangle(double x, double y, double width, double height)
{
    return RUN(MD_OP_DRAW_RECTANGLE, REAL(x), REAL(y), REAL(width), REAL(height));
}

MD_Status MD_DrawRectangle1(double x, double y, double width, double height, double radius)
{
    return RUN(MD_OP_DRAW_RECTANGLE, REAL(x), REAL(y), REAL(width), REAL(height), REAL(radius));
}

MD_Status MD_DrawRectangle2(double x, double y, double width, double height, double top_left,
                            double top_right, double bottom_left, double bottom_right)
{
    return RUN(MD_OP_DRAW_RECTANGLE, REAL(x), REAL(y), REAL(width), REAL(height), REAL(top_left),
               REAL(top_right), REAL(bottom_left), REAL(bottom_right));
}

MD_Status MD_FillRectangle(double x, double y, double width, double height)
{
    return RUN(MD_OP_FILL_RECTANGLE, REAL(x), REAL(y), REAL(width), REAL(height));
}

MD_Status MD_FillRectangle1(double x, double y, double width, double height, double radius)
{
    return RUN(MD_OP_FILL_RECTANGLE, REAL(x), REAL(y), REAL(width), REAL(height), REAL(radius));
}

MD_Status MD_FillRectangle2(double x, double y, double width, double height, double top_left,
                            double top_right, double bottom_left, double bottom_right)
{
    return RUN(MD_OP_FILL_RECTANGLE, REAL(x), REAL(y), REAL(width), REAL(height), REAL(top_left),
               REAL(top_right), REAL(bottom_left), REAL(bottom_right));
}

MD_Status MD_DrawCircle(double x, double y, double radius)
{
    return RUN(MD_OP_DRAW_CIRCLE, REAL(x), REAL(y), REAL(radius));
}

MD_Status MD_FillCircle(double x, double y, double radius)
{
    return RUN(MD_OP_FILL_CIRCLE, REAL(x), REAL(y), REAL(radius));
}

MD_Status MD_DrawEllipse(double x, double y, double radius_x, double radius_y)
{
    return RUN(MD_OP_DRAW_ELLIPSE, REAL(x), REAL(y), REAL(radius_x), REAL(radius_y));
}

MD_Status MD_FillEllipse(double x, double y, double radius_x, double radius_y)
{
    return RUN(MD_OP_FILL_ELLIPSE, REAL(x), REAL(y), REAL(radius_x), REAL(radius_y));
}

MD_Status MD_DrawArc(double x, double y, double radius, double start, double sweep)
{
    return RUN(MD_OP_DRAW_ARC, REAL(x), REAL(y), REAL(radius), REAL(start), REAL(sweep));
}

MD_Status MD_DrawArc1(double x, double y, double radius_x, double radius_y, double start,
                      double sweep)
{
    return RUN(MD_OP_DRAW_ARC, REAL(x), REAL(y), REAL(radius_x), REAL(radius_y), REAL(start),
               REAL(sweep));
}

MD_Status MD_DrawCurve(double from_x, double from_y, double control_x, double control_y,
                       double to_x, double to_y)
{
    return RUN(MD_OP_DRAW_CURVE, REAL(from_x), REAL(from_y), REAL(control_x), REAL(control_y),
               REAL(to_x), REAL(to_y));
}

MD_Status MD_DrawCurve1(double from_x, double from_y, double control1_x, double control1_y,
                        double control2_x, double control2_y, double to_x, double to_y)
{
    return RUN(MD_OP_DRAW_CURVE, REAL(from_x), REAL(from_y), REAL(control1_x), REAL(control1_y),
               REAL(control2_x), REAL(control2_y), REAL(to_x), REAL(to_y));
}

MD_Status MD_MoveTo(double x, double y)
{
    return RUN(MD_OP_MOVE_TO, REAL(x), REAL(y));
}

MD_Status MD_LineTo(double x, double y)
{
    return RUN(MD_OP_LINE_TO, REAL(x), REAL(y));
}

MD_Status MD_CurveTo(double x, double y, double control_x, double control_y)
{
    return RUN(MD_OP_CURVE_TO, REAL(x), REAL(y), REAL(control_x), REAL(control_y));
}

MD_Status MD_CurveTo1(double x, double y, double control1_x, double control1_y, double control2_x,
                      double control2_y)
{
    return RUN(MD_OP_CURVE_TO, REAL(x), REAL(y), REAL(control1_x), REAL(control1_y),
               REAL(control2_x), REAL(control2_y));
}

MD_Status MD_ArcTo(double x, double y)
{
    return RUN(MD_OP_ARC_TO, REAL(x), REAL(y));
}

MD_Status MD_ArcTo1(double x, double y, double radius)
{
    return RUN(MD_OP_ARC_TO, REAL(x), REAL(y), REAL(radius));
}

MD_Status MD_ArcTo2(double x, double y, double radius_x, double radius_y)
{
    return RUN(MD_OP_ARC_TO, REAL(x), REAL(y), REAL(radius_x), REAL(radius_y));
}

MD_Status MD_ArcTo3(double x, double y, double radius_x, double radius_y, double rotation)
{
    return RUN(MD_OP_ARC_TO, REAL(x), REAL(y), REAL(radius_x), REAL(radius_y), REAL(rotation));
}

MD_Status MD_ArcTo4(double x, double y, double radius_x, double radius_y, double rotation,
                    bool large)
{
    return RUN(MD_OP_ARC_TO, REAL(x), REAL(y), REAL(radius_x), REAL(radius_y), REAL(rotation),
               INTEGER(large));
}

MD_Status MD_ArcTo5(double x, double y, double radius_x, double radius_y, double rotation,
                    bool large, bool clockwise)
{
    return RUN(MD_OP_ARC_TO, REAL(x), REAL(y), REAL(radius_x), REAL(radius_y), REAL(rotation),
               INTEGER(large), INTEGER(clockwise));
}

MD_Status MD_ClosePath(void)
{
    return run(MD_OP_CLOSE_PATH, NULL, 0);
}

MD_Status MD_DrawPath(void)
{
    return run(MD_OP_DRAW_PATH, NULL, 0);
}

MD_Status MD_FillPath(void)
{
    return run(MD_OP_FILL_PATH, NULL, 0);
}

MD_Status MD_ClearPath(void)
{
    return run(MD_OP_CLEAR_PATH, NULL, 0);
}

MD_Status MD_FillText(double x, double y, const char *text)
{
    return RUN(MD_OP_FILL_TEXT, REAL(x), REAL(y), TEXT(text));
}

MD_Status MD_FillText1(double x, double y, const char *text, double angle)
{
    return RUN(MD_OP_FILL_TEXT, REAL(x), REAL(y), TEXT(text), REAL(angle));
}

MD_Status MD_FontSize(double size)
{
    return RUN(MD_OP_FONT_SIZE, REAL(size));
}

MD_Status MD_LoadFont(const char *file)
{
    return RUN(MD_OP_LOAD_FONT, TEXT(file));
}

MD_Status MD_LoadFont1(const char *file, bool in_memory)
{
    return RUN(MD_OP_LOAD_FONT, TEXT(file), INTEGER(in_memory));
}

MD_Status MD_UnloadFont(void)
{
    return run(MD_OP_UNLOAD_FONT, NULL, 0);
}

MD_Status MD_Image(int16_t x, int16_t y, const char *file)
{
    return RUN(MD_OP_IMAGE, INTEGER(x), INTEGER(y), TEXT(file));
}

MD_Status MD_SetPixel(int16_t x, int16_t y, uint32_t color)
{
    return MD_SetPixel1(x, y, &color, 1);
}

MD_Status MD_SetPixel1(int16_t x, int16_t y, const uint32_t *colors, size_t count)
{
    struct md_spec spec;
    struct md_command command = {&spec, 3, {INTEGER(x), INTEGER(y), {.pixels = colors}}, count};
    md_flash_copy(&spec, md_spec_by_opcode(MD_OP_SET_PIXEL), sizeof spec);
    return md_client_execute(&command);
}

MD_Status MD_Button(double x, double y, double width, double height, double radius, uint32_t face,
                    uint32_t border, const char *label)
{
    return RUN_FIRST(label ? 8 : 7, MD_OP_BUTTON, REAL(x), REAL(y), REAL(width), REAL(height),
                     REAL(radius), WORD(face), WORD(border), TEXT(label));
}

MD_Status MD_GlossyButton(double x, double y, double width, double height, double radius,
                          uint32_t face, uint32_t border, const char *label)
{
    return RUN_FIRST(label ? 8 : 7, MD_OP_GLOSSY_BUTTON, REAL(x), REAL(y), REAL(width),
                     REAL(height), REAL(radius), WORD(face), WORD(border), TEXT(label));
}

MD_Status MD_BevelButton(double x, double y, double width, double height, uint32_t face,
                         uint32_t light, uint32_t shade, const char *label)
{
    return RUN_FIRST(label ? 8 : 7, MD_OP_BEVEL_BUTTON, REAL(x), REAL(y), REAL(width), REAL(height),
                     WORD(face), WORD(light), WORD(shade), TEXT(label));
}

MD_Status MD_CreateLayer(int16_t x, int16_t y, uint16_t width, uint16_t height, uint8_t id)
{
    return RUN(MD_OP_CREATE_LAYER, INTEGER(x), INTEGER(y), INTEGER(width), INTEGER(height),
               INTEGER(id));
}

MD_Status MD_DestroyLayer(uint8_t id)
{
    return RUN(MD_OP_DESTROY_LAYER, INTEGER(id));
}

MD_Status MD_Layer(uint8_t id)
{
    return RUN(MD_OP_LAYER, INTEGER(id));
}

MD_Status MD_MoveLayer(int16_t x, int16_t y)
{
    return RUN(MD_OP_MOVE_LAYER, INTEGER(x), INTEGER(y));
}

MD_Status MD_EnableLayer(uint8_t id)
{
    return RUN(MD_OP_ENABLE_LAYER, INTEGER(id));
}

MD_Status MD_DisableLayer(uint8_t id)
{
    return RUN(MD_OP_DISABLE_LAYER, INTEGER(id));
}

MD_Status MD_Clear(void)
{
    return run(MD_OP_CLEAR, NULL, 0);
}

MD_Status MD_Clear1(int16_t x, int16_t y, uint16_t width, uint16_t height)
{
    return RUN(MD_OP_CLEAR, INTEGER(x), INTEGER(y), INTEGER(width), INTEGER(height));
}

MD_Status MD_DisableFlush(void)
{
    return run(MD_OP_DISABLE_FLUSH, NULL, 0);
}

MD_Status MD_EnableFlush(void)
{
    return run(MD_OP_ENABLE_FLUSH, NULL, 0);
}

MD_Status MD_Backlight(uint8_t level)
{
    return RUN(MD_OP_BACKLIGHT, INTEGER(level));
}

MD_Status MD_Delay(uint32_t milliseconds)
{
    return RUN(MD_OP_DELAY, WORD(milliseconds));
}

MD_Status MD_RunScript(const char *file)
{
    return RUN(MD_OP_RUN_SCRIPT, TEXT(file));
}

MD_Status MD_Reset(void)
{
    MD_Status status = run(MD_OP_RESET, NULL, 0);
    md_client_note_reset();
    return status;
}

MD_Status MD_Ping(void)
{
    return run(MD_OP_PING, NULL, 0);
}

MD_Status MD_SetMark(uint16_t mark)
{
    return RUN(MD_OP_SET_MARK, INTEGER(mark));
}

MD_Status MD_CheckMark(uint16_t mark)
{
    return RUN(MD_OP_CHECK_MARK, INTEGER(mark));
}

MD_Status MD_EnableTouch(void)
{
    return run(MD_OP_ENABLE_TOUCH, NULL, 0);
}

MD_Status MD_DisableTouch(void)
{
    return run(MD_OP_DISABLE_TOUCH, NULL, 0);
}

MD_Status MD_TouchArea(uint8_t id, int16_t x, int16_t y, uint16_t width, uint16_t height)
{
    return RUN(MD_OP_TOUCH_AREA, INTEGER(id), INTEGER(x), INTEGER(y), INTEGER(width),
               INTEGER(height));
}

MD_Status MD_TextAlign(MD_Align align)
{
    return RUN(MD_OP_TEXT_ALIGN, INTEGER(align));
}

MD_Status MD_EnableShaping(void)
{
    return run(MD_OP_ENABLE_SHAPING, NULL, 0);
}

MD_Status MD_DisableShaping(void)
{
    return run(MD_OP_DISABLE_SHAPING, NULL, 0);
}

MD_Status MD_TextBox(double x, double y, double width, double height, const char *text)
{
    return RUN(MD_OP_TEXT_BOX, REAL(x), REAL(y), REAL(width), REAL(height), TEXT(text));
}

MD_Status MD_TextBox1(double x, double y, double width, double height, const char *text,
                      MD_VerticalAlign align)
{
    return RUN(MD_OP_TEXT_BOX, REAL(x), REAL(y), REAL(width), REAL(height), TEXT(text),
               INTEGER(align));
}

MD_Status MD_Scroll(int16_t x, int16_t y, uint16_t width, uint16_t height, int16_t dx, int16_t dy)
{
    return RUN(MD_OP_SCROLL, INTEGER(x), INTEGER(y), INTEGER(width), INTEGER(height), INTEGER(dx),
               INTEGER(dy));
}

MD_Status MD_DrawTrend(double x, double dx, const double *ys, size_t count)
{
    struct md_spec spec;
    struct md_command command = {&spec, 3, {REAL(x), REAL(dx), {.reals = ys}}, count};
    md_flash_copy(&spec, md_spec_by_opcode(MD_OP_DRAW_TREND), sizeof spec);
    return md_client_execute(&command);
}
