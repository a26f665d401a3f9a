#include "protocol/mdisplay/table.h"

#include "protocol/mdisplay/flash.h"

#define N(count) (1U << (count))

/* Microcontrollers leave out the help, and what a command does. */
#ifdef MD_WITHOUT_HELP
#define HELP(effects, usage, summary)
#else
#include "protocol/effect.h"
#define HELP(effects, usage, summary) effects, usage, summary
#endif

const struct md_spec md_specs[] MD_FLASH = {
    {MD_OP_ARC_TO, "ArcTo", "rrllrbb", N(2) | N(3) | N(4) | N(5) | N(6) | N(7),
     HELP(0, "x y [radiusX [radiusY [rotation [largeArc [clockwise]]]]]",
          "Add an elliptical arc to the path")},
    {MD_OP_BACKLIGHT, "Backlight", "b", N(1),
     HELP(0, "level", "Set the brightness, 0 (off) to 255")},
    {MD_OP_BEVEL_BUTTON, "BevelButton", "rrrrccct", N(7) | N(8),
     HELP(DRAWS | NAMES_PLACE, "x y width height face light shade [label]",
          "Draw a button with bevelled edges")},
    {MD_OP_BUTTON, "Button", "rrrrlcct", N(7) | N(8),
     HELP(DRAWS | NAMES_PLACE, "x y width height radius face border [label]",
          "Draw a flat button")},
    {MD_OP_CLEAR, "Clear", "iiww", N(0) | N(4),
     HELP(WIPES, "[x y width height]", "Erase the active layer, or a part of it")},
    {MD_OP_CLEAR_PATH, "ClearPath", "", N(0), HELP(0, "", "Empty the path")},
    {MD_OP_COLOR, "Color", "c", N(1),
     HELP(0, "color", "Paint with one colour, AARRGGBB; alpha 00 is opaque")},
    {MD_OP_CREATE_LAYER, "CreateLayer", "iiwwb", N(5),
     HELP(0, "x y width height id", "Add a transparent layer on top")},
    {MD_OP_CURVE_TO, "CurveTo", "rrrrrr", N(4) | N(6),
     HELP(0, "x y control1X control1Y [control2X control2Y]", "Add a Bezier curve to the path")},
    {MD_OP_DELAY, "Delay", "u", N(1), HELP(STARTS_FRAME, "milliseconds", "Wait, then reply")},
    {MD_OP_DESTROY_LAYER, "DestroyLayer", "b", N(1), HELP(0, "id", "Remove a layer")},
    {MD_OP_DISABLE_FLUSH, "DisableFlush", "", N(0),
     HELP(STARTS_FRAME, "", "Freeze the screen while drawing goes on")},
    {MD_OP_DRAW_ARC, "DrawArc", "rrlrrr", N(5) | N(6),
     HELP(DRAWS, "x y radiusX [radiusY] start sweep", "Stroke an arc; degrees run clockwise")},
    {MD_OP_DRAW_CIRCLE, "DrawCircle", "rrl", N(3), HELP(DRAWS, "x y radius", "Stroke a circle")},
    {MD_OP_DRAW_CURVE, "DrawCurve", "rrrrrrrr", N(6) | N(8),
     HELP(DRAWS, "fromX fromY control1X control1Y [control2X control2Y] toX toY",
          "Stroke a Bezier curve")},
    {MD_OP_DRAW_ELLIPSE, "DrawEllipse", "rrll", N(4),
     HELP(DRAWS, "x y radiusX radiusY", "Stroke an ellipse")},
    {MD_OP_DRAW_LINE, "DrawLine", "rrrr", N(4), HELP(DRAWS, "x1 y1 x2 y2", "Stroke a line")},
    {MD_OP_DRAW_PATH, "DrawPath", "", N(0), HELP(DRAWS, "", "Stroke the path")},
    {MD_OP_DRAW_RECTANGLE, "DrawRectangle", "rrrrllll", N(4) | N(5) | N(8),
     HELP(DRAWS, "x y width height [radius [topRight bottomLeft bottomRight]]",
          "Stroke a rectangle")},
    {MD_OP_FILL_CIRCLE, "FillCircle", "rrl", N(3), HELP(DRAWS, "x y radius", "Fill a circle")},
    {MD_OP_FILL_ELLIPSE, "FillEllipse", "rrll", N(4),
     HELP(DRAWS, "x y radiusX radiusY", "Fill an ellipse")},
    {MD_OP_FILL_PATH, "FillPath", "", N(0), HELP(DRAWS, "", "Fill the path")},
    {MD_OP_FILL_RECTANGLE, "FillRectangle", "rrrrllll", N(4) | N(5) | N(8),
     HELP(DRAWS | NAMES_PLACE, "x y width height [radius [topRight bottomLeft bottomRight]]",
          "Fill a rectangle")},
    {MD_OP_FILL_TEXT, "FillText", "rrta", N(3) | N(4),
     HELP(DRAWS, "x y text [angle]", "Draw text from the left end of its baseline")},
    {MD_OP_FONT_SIZE, "FontSize", "r", N(1), HELP(0, "size", "Set the font's em size in pixels")},
    {MD_OP_GLOSSY_BUTTON, "GlossyButton", "rrrrlcct", N(7) | N(8),
     HELP(DRAWS | NAMES_PLACE, "x y width height radius face border [label]",
          "Draw a glossy button")},
    {MD_OP_IMAGE, "Image", "iit", N(3),
     HELP(DRAWS | NAMES_PLACE, "x y file", "Draw a PNG or JPEG from the card")},
    {MD_OP_LAYER, "Layer", "b", N(1), HELP(0, "id", "Choose the layer to draw on")},
    {MD_OP_LINE_CAP, "LineCap", "k", N(1), HELP(0, "Butt|Round|Square", "Set how lines end")},
    {MD_OP_LINE_JOIN, "LineJoin", "j", N(1), HELP(0, "Miter|Round|Bevel", "Set how lines meet")},
    {MD_OP_LINE_TO, "LineTo", "rr", N(2), HELP(0, "x y", "Add a line to the path")},
    {MD_OP_LINE_WIDTH, "LineWidth", "l", N(1),
     HELP(0, "width", "Set the width of strokes and button borders")},
    {MD_OP_LINEAR_GRADIENT, "LinearGradient", "rrcrrc", N(6),
     HELP(0, "x1 y1 color1 x2 y2 color2", "Paint with a gradient between two points")},
    {MD_OP_LOAD_FONT, "LoadFont", "tb", N(1) | N(2),
     HELP(0, "file [inMemory]", "Use a font from the card")},
    {MD_OP_MOVE_LAYER, "MoveLayer", "ii", N(2), HELP(DRAWS, "x y", "Move the active layer")},
    {MD_OP_MOVE_TO, "MoveTo", "rr", N(2), HELP(0, "x y", "Start a new part of the path")},
    {MD_OP_PING, "Ping", "", N(0), HELP(0, "", "Only reply")},
    {MD_OP_RADIAL_GRADIENT, "RadialGradient", "rrclc", N(5),
     HELP(0, "x y innerColor radius outerColor", "Paint with a gradient around a point")},
    {MD_OP_RUN_SCRIPT, "RunScript", "t", N(1),
     HELP(DRAWS, "file", "Run a script from the card, then reply")},
    {MD_OP_RESET, "Reset", "", N(0), HELP(WIPES, "", "Return to the power-on state")},
    {MD_OP_SET_PIXEL, "SetPixel", "iip", N(3),
     HELP(DRAWS, "x y color...", "Blend a row of pixels, left to right")},
    {MD_OP_UNLOAD_FONT, "UnloadFont", "", N(0), HELP(0, "", "Return to the built-in font")},
    {MD_OP_CLOSE_PATH, "ClosePath", "", N(0), HELP(0, "", "Join the path to where its part began")},
    {MD_OP_ENABLE_FLUSH, "EnableFlush", "", N(0), HELP(0, "", "Show drawing again")},
    {MD_OP_DISABLE_LAYER, "DisableLayer", "b", N(1), HELP(DRAWS, "id", "Hide a layer")},
    {MD_OP_ENABLE_LAYER, "EnableLayer", "b", N(1), HELP(DRAWS, "id", "Show a layer")},
    {MD_OP_ENABLE_TOUCH, "EnableTouch", "", N(0), HELP(0, "", "Report touches")},
    {MD_OP_DISABLE_TOUCH, "DisableTouch", "", N(0), HELP(0, "", "Stop reporting touches")},
    {MD_OP_TOUCH_AREA, "TouchArea", "biiww", N(5),
     HELP(0, "id x y width height", "Name a key on the active layer; a zero size removes it")},
    {MD_OP_TEXT_ALIGN, "TextAlign", "n", N(1),
     HELP(0, "Left|Center|Right", "Set which point of a text its x y are")},
    {MD_OP_ENABLE_SHAPING, "EnableShaping", "", N(0),
     HELP(0, "", "Kern, join and order text as its script wants")},
    {MD_OP_DISABLE_SHAPING, "DisableShaping", "", N(0),
     HELP(0, "", "Draw characters one by one, left to right")},
    {MD_OP_SET_MARK, "SetMark", "w", N(1),
     HELP(0, "mark", "Leave a number that lasts as long as the picture does")},
    {MD_OP_CHECK_MARK, "CheckMark", "w", N(1),
     HELP(0, "mark", "Reply 0008 unless the display still has that mark")},
    {MD_OP_TEXT_BOX, "TextBox", "rrlltv", N(5) | N(6),
     HELP(DRAWS | NAMES_PLACE, "x y width height text [Top|Middle|Bottom]",
          "Draw text that wraps, and stays in its box")},
    {MD_OP_SCROLL, "Scroll", "iiwwii", N(6),
     HELP(DRAWS | NAMES_PLACE, "x y width height dx dy",
          "Move the pixels within a rectangle, and clear what they uncover")},
    {MD_OP_DRAW_TREND, "DrawTrend", "rrs", N(3),
     HELP(DRAWS, "x dx y...", "Stroke a line through points that are dx apart")},
};

const size_t md_spec_count = sizeof md_specs / sizeof md_specs[0];

const struct md_spec *md_spec_by_opcode(uint8_t opcode)
{
    for (size_t i = 0; i < md_spec_count; i++)
        if (md_flash_byte(&md_specs[i].opcode) == opcode)
            return &md_specs[i];
    return NULL;
}

const char *md_keyword(char type, int32_t value)
{
    static const char caps[MD_KEYWORD_COUNT][7] MD_FLASH = {"Butt", "Round", "Square"};
    static const char joins[MD_KEYWORD_COUNT][7] MD_FLASH = {"Miter", "Round", "Bevel"};
    static const char aligns[MD_KEYWORD_COUNT][7] MD_FLASH = {"Left", "Center", "Right"};
    static const char heights[MD_KEYWORD_COUNT][7] MD_FLASH = {"Top", "Middle", "Bottom"};
    if (type == MD_VERTICAL_ALIGN)
        return heights[value];
    return type == MD_CAP ? caps[value] : type == MD_JOIN ? joins[value] : aligns[value];
}

/* A switch would become a table, in an AVR's RAM. */
unsigned md_type_size(char type)
{
    if (type == MD_TEXT)
        return 0;
    if (type == MD_UINT8 || md_type_is_keyword(type))
        return 1;
    return type == MD_UINT32 || type == MD_COLOR || type == MD_PIXELS ? 4 : 2;
}
