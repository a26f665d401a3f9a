/* An M Display's commands as lines of a start-up script. */
#include "daemon/display/transcript.h"
#include "daemon/display/mdisplay/mdisplay.h"
#include "protocol/effect.h"
#include "render/pixels.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#define PIXELS_A_LINE 256
#define POINTS_A_LINE 2048

enum setting {
    LAYER = 1 << 0,
    PAINT = 1 << 1,
    LINE_WIDTH = 1 << 2,
    LINE_CAP = 1 << 3,
    LINE_JOIN = 1 << 4,
    PATH = 1 << 5,
    FONT = 1 << 6,
    FONT_SIZE = 1 << 7,
    ALIGN = 1 << 8,
    SHAPING = 1 << 9,
    BACKLIGHT = 1 << 10,
    TOUCH = 1 << 11,

    FILL = LAYER | PAINT,
    STROKE = FILL | LINE_WIDTH | LINE_CAP | LINE_JOIN,
    TEXT = FILL | FONT | FONT_SIZE | SHAPING,
};

static const struct {
    unsigned sets, uses;
} settings_of[MD_OPCODE_END] = {
    [MD_OP_ARC_TO] = {PATH, PATH},
    [MD_OP_BACKLIGHT] = {BACKLIGHT, 0},
    [MD_OP_BEVEL_BUTTON] = {0, TEXT | LINE_WIDTH},
    [MD_OP_BUTTON] = {0, TEXT | LINE_WIDTH},
    [MD_OP_CLEAR] = {0, LAYER},
    [MD_OP_CLEAR_PATH] = {PATH, 0},
    [MD_OP_CLOSE_PATH] = {PATH, PATH},
    [MD_OP_COLOR] = {PAINT, 0},
    [MD_OP_CURVE_TO] = {PATH, PATH},
    [MD_OP_DISABLE_SHAPING] = {SHAPING, 0},
    [MD_OP_DISABLE_TOUCH] = {TOUCH, 0},
    [MD_OP_DRAW_ARC] = {0, STROKE},
    [MD_OP_DRAW_CIRCLE] = {0, STROKE},
    [MD_OP_DRAW_CURVE] = {0, STROKE},
    [MD_OP_DRAW_ELLIPSE] = {0, STROKE},
    [MD_OP_DRAW_LINE] = {0, STROKE},
    [MD_OP_DRAW_PATH] = {0, STROKE | PATH},
    [MD_OP_DRAW_RECTANGLE] = {0, STROKE},
    [MD_OP_DRAW_TREND] = {0, STROKE},
    [MD_OP_ENABLE_SHAPING] = {SHAPING, 0},
    [MD_OP_ENABLE_TOUCH] = {TOUCH, 0},
    [MD_OP_FILL_CIRCLE] = {0, FILL},
    [MD_OP_FILL_ELLIPSE] = {0, FILL},
    [MD_OP_FILL_PATH] = {0, FILL | PATH},
    [MD_OP_FILL_RECTANGLE] = {0, FILL},
    [MD_OP_FILL_TEXT] = {0, TEXT | ALIGN},
    [MD_OP_FONT_SIZE] = {FONT_SIZE, 0},
    [MD_OP_GLOSSY_BUTTON] = {0, TEXT | LINE_WIDTH},
    [MD_OP_IMAGE] = {0, LAYER},
    [MD_OP_LAYER] = {LAYER, 0},
    [MD_OP_LINE_CAP] = {LINE_CAP, 0},
    [MD_OP_LINE_JOIN] = {LINE_JOIN, 0},
    [MD_OP_LINE_TO] = {PATH, PATH},
    [MD_OP_LINE_WIDTH] = {LINE_WIDTH, 0},
    [MD_OP_LINEAR_GRADIENT] = {PAINT, 0},
    [MD_OP_LOAD_FONT] = {FONT, 0},
    [MD_OP_MOVE_LAYER] = {0, LAYER},
    [MD_OP_MOVE_TO] = {PATH, PATH},
    [MD_OP_RADIAL_GRADIENT] = {PAINT, 0},
    [MD_OP_SCROLL] = {0, LAYER},
    [MD_OP_SET_PIXEL] = {0, LAYER},
    [MD_OP_TEXT_ALIGN] = {ALIGN, 0},
    [MD_OP_TEXT_BOX] = {0, TEXT | ALIGN},
    [MD_OP_TOUCH_AREA] = {0, LAYER},
    [MD_OP_UNLOAD_FONT] = {FONT, 0},
};

static void write_quoted(FILE *line, const char *text, bool keeps_lines)
{
    putc('"', line);
    for (; *text; text++) {
        if (*text == '"' || *text == '\\')
            putc('\\', line);
        if (*text == '\n' && keeps_lines)
            fputs("\u2028", line);
        else if (*text != '\r' && *text != '\n') /* these draw nothing */
            putc(*text, line);
    }
    putc('"', line);
}

/* The encoder would round reals to tenths, and a host of the text protocol can send finer ones. */
static void write_value(FILE *line, uint8_t opcode, char type, union md_value value)
{
    putc(' ', line);
    if (md_type_is_real(type))
        fprintf(line, "%.15g", value.real);
    else if (type == MD_TEXT)
        write_quoted(line, value.text, opcode == MD_OP_TEXT_BOX);
    else if (type == MD_COLOR)
        fprintf(line, "%06" PRIX32, value.word);
    else if (md_type_is_keyword(type))
        fputs(md_keyword(type, value.integer), line);
    else
        fprintf(line, "%" PRId32, value.integer);
}

/* The caller frees it; NULL without memory. */
static char *spell(const struct md_command *command)
{
    char *text = NULL;
    size_t length;
    FILE *line = open_memstream(&text, &length);
    if (!line)
        return NULL;
    fputs(command->spec->name, line);
    for (unsigned i = 0; i < command->count; i++) {
        char type = command->spec->types[i];
        if (!md_type_is_list(type))
            write_value(line, command->spec->opcode, type, command->args[i]);
        for (size_t n = 0; md_type_is_list(type) && n < command->list_length; n++)
            write_value(line, command->spec->opcode, md_item_type(type),
                        md_list_item(type, command->args[i], n));
    }
    fclose(line);
    return text;
}

/* The whole pixels of the rectangle in the first four arguments, clear of its round corners. */
static void cover_rectangle(struct entry *entry, const union md_value *args, double radius)
{
    struct point corner = {args[0].real, args[1].real};
    struct bounds outer =
        bounds_between(corner, (struct point){corner.x + args[2].real, corner.y + args[3].real});
    struct bounds whole = {ceil(outer.x1), ceil(outer.y1), floor(outer.x2), floor(outer.y2)};
    radius = ceil(radius);
    struct bounds cross[] = {{whole.x1 + radius, whole.y1, whole.x2 - radius, whole.y2},
                             {whole.x1, whole.y1 + radius, whole.x2, whole.y2 - radius}};
    for (size_t i = 0; i < ARRAY_LENGTH(cross); i++)
        if (cross[i].x1 < cross[i].x2 && cross[i].y1 < cross[i].y2)
            entry->covers[i] = bounds_to_box(cross[i], entry->paints[0]);
}

static void describe_button(struct entry *entry, const struct md_command *command)
{
    const union md_value *args = command->args;
    bool is_bevelled = command->spec->opcode == MD_OP_BEVEL_BUTTON;
    double radius = is_bevelled ? 0 : args[4].real;
    if ((args[is_bevelled ? 4 : 5].word | args[6].word) >> 24 != 0) /* it is translucent */
        return;
    cover_rectangle(entry, args, radius);
    entry->identity = identity_of("button %d %g %g %g %g %g", entry->sheet, args[0].real,
                                  args[1].real, args[2].real, args[3].real, radius);
}

/* In opaque paint, the same shape again takes the place of the last, as when a lamp changes. */
static void describe_shape(const struct mdisplay *md, struct entry *entry,
                           const struct md_command *command)
{
    const struct md_state *state = md_renderer_state(md->renderer);
    const struct paint *paint = &state->paint;
    struct pen pen = entry->uses & LINE_WIDTH ? state->pen : (struct pen){0};
    if (paint->color < OPAQUE || (paint->kind != PAINT_SOLID && paint->end_color < OPAQUE))
        return;
    entry->identity =
        identity_of("%d %s %g %d %d %" PRIx64, entry->sheet, entry->spelling, pen.width, pen.cap,
                    pen.join, entry->uses & PATH ? md->path_identity : 0);
    if (command->spec->opcode != MD_OP_FILL_RECTANGLE)
        return;
    double radius = 0;
    for (unsigned i = 4; i < command->count; i++)
        radius = fmax(radius, command->args[i].real);
    cover_rectangle(entry, command->args, radius);
}

/* A line along the edge of a pixel gets both sides, so an axis is not inside what it borders. */
static void describe_line(const struct mdisplay *md, struct entry *entry,
                          const struct md_command *command)
{
    struct bounds spine = md_renderer_stroked_line(md->renderer);
    describe_shape(md, entry, command);
    if (spine.x1 == spine.x2)
        spine = (struct bounds){spine.x1 - 0.5, spine.y1, spine.x2 + 0.5, spine.y2};
    if (spine.y1 == spine.y2)
        spine = (struct bounds){spine.x1, spine.y1 - 0.5, spine.x2, spine.y2 + 0.5};
    entry->spine = bounds_to_box(spine, entry->paints[0]);
}

/* Returns false for a drawing that left no trace. */
static bool describe_drawing(const struct mdisplay *md, struct entry *entry,
                             const struct md_command *command)
{
    const union md_value *args = command->args;
    box_t bounds = layer_bounds(screen_find_layer(md->display.screen, (uint8_t)entry->sheet));
    entry->paints[0] = md_renderer_ink(md->renderer);
    switch (command->spec->opcode) {
    case MD_OP_CLEAR:
        entry->paints[0] = entry->covers[0] =
            command->count > 0 ? box_intersect(md_box(command), bounds) : bounds;
        entry->clears_layer = command->count == 0 && entry->sheet != 0;
        break;
    case MD_OP_IMAGE:
        entry->identity = identity_of("%d %s", entry->sheet, entry->spelling);
        if (md_renderer_image_is_opaque(md->renderer))
            entry->covers[0] = entry->paints[0];
        break;
    case MD_OP_SET_PIXEL:
        entry->paints[0] = box_intersect(
            box_at(args[0].integer, args[1].integer, (int)command->list_length, 1), bounds);
        /* Thousands of small covers would make shortening slow. */
        entry->identity = identity_of("pixels %d %d %d %zu", entry->sheet, args[0].integer,
                                      args[1].integer, command->list_length);
        for (size_t i = 0; i < command->list_length; i++)
            if (args[2].pixels[i] >> 24 != 0)
                entry->identity = 0;
        break;
    case MD_OP_FILL_TEXT: /* two texts from one point are never meant to be seen together */
        entry->identity = identity_of("text %d %g %g %d %g", entry->sheet, args[0].real,
                                      args[1].real, md_renderer_state(md->renderer)->align,
                                      command->count > 3 ? args[3].real : 0);
        break;
    case MD_OP_TEXT_BOX: /* nor are two in one box */
        entry->identity =
            identity_of("text box %d %g %g %g %g %d %d", entry->sheet, args[0].real, args[1].real,
                        args[2].real, args[3].real, md_renderer_state(md->renderer)->align,
                        command->count > 5 ? args[5].integer : 0);
        break;
    case MD_OP_SCROLL:
        entry->shift = (struct shift){args[4].integer, args[5].integer};
        if (!entry->shift.dx && !entry->shift.dy)
            return false;
        break;
    case MD_OP_DRAW_LINE:
    case MD_OP_DRAW_TREND:
    case MD_OP_DRAW_PATH:
        describe_line(md, entry, command);
        break;
    case MD_OP_BUTTON:
    case MD_OP_GLOSSY_BUTTON:
    case MD_OP_BEVEL_BUTTON:
        describe_button(entry, command);
        break;
    default:
        describe_shape(md, entry, command);
    }
    return !box_is_empty(entry->paints[0]);
}

/* Returns false for a command that has no place in a script. Flushing is among those: a script that
 * ended frozen would hide what the host goes on to draw. */
static bool describe(struct mdisplay *md, struct entry *entry, const struct md_command *command)
{
    const union md_value *args = command->args;
    switch (command->spec->opcode) {
    case MD_OP_BACKLIGHT: /* and so would one that ended dark */
        return args[0].integer > 0;
    case MD_OP_RUN_SCRIPT:
        entry->kind = ENTRY_CALL;
        entry->is_in_call = false;
        return true;
    case MD_OP_CREATE_LAYER:
        entry->kind = ENTRY_NEW_SHEET;
        entry->sheet = args[4].integer;
        return true;
    case MD_OP_DESTROY_LAYER:
        entry->kind = ENTRY_END_OF_SHEET;
        entry->sheet = args[0].integer;
        return true;
    case MD_OP_ENABLE_LAYER:
    case MD_OP_DISABLE_LAYER:
        entry->sheet = args[0].integer;
        entry->identity = identity_of("visibility %d", entry->sheet);
        return true;
    case MD_OP_MOVE_LAYER:
        entry->identity = identity_of("place %d", entry->sheet);
        return true;
    case MD_OP_TOUCH_AREA:
        entry->identity = identity_of("area %d", args[0].integer);
        return true;
    default:
        if (entry->sets & PATH)
            md->path_identity =
                identity_of("%" PRIx64 " %s", entry->uses ? md->path_identity : 0, entry->spelling);
        return entry->sets || (entry->uses && describe_drawing(md, entry, command));
    }
}

static void add_command(struct mdisplay *md, const struct md_command *command)
{
    struct transcript *transcript = md->display.transcript;
    uint8_t opcode = command->spec->opcode;
    char *spelling = spell(command);
    struct entry entry = {.spelling = spelling,
                          .is_in_call = md->display.tasks[ORIGIN_HOST].is_in_script,
                          .sets = settings_of[opcode].sets,
                          .uses = settings_of[opcode].uses};
    if ((entry.sets | entry.uses) & LAYER)
        entry.sheet = md_renderer_active_layer(md->renderer);
    if (!spelling || describe(md, &entry, command)) {
        struct phrase heading =
            entry.sheet ? phrase("Layer %d", entry.sheet) : phrase("The background");
        if (command->spec->effects & (DRAWS | WIPES))
            entry.heading = opcode == MD_OP_RUN_SCRIPT ? "A script on the card" : heading.text;
        transcript->add(transcript, &entry);
    }
    free(spelling);
}

/* A binary frame holds more pixels than a script's line does. */
static void add_pixels(struct mdisplay *md, const struct md_command *command)
{
    struct md_command part = *command;
    for (size_t done = 0; done < command->list_length && part.args[0].integer <= INT16_MAX;
         done += PIXELS_A_LINE) {
        part.args[2].pixels = command->args[2].pixels + done;
        part.list_length = min_size(PIXELS_A_LINE, command->list_length - done);
        add_command(md, &part);
        part.args[0].integer += PIXELS_A_LINE;
    }
}

/* The same goes for points. The parts share a segment, so that no joint is lost. */
static void add_trend(struct mdisplay *md, const struct md_command *command)
{
    struct md_command part = *command;
    for (size_t done = 0; done == 0 || done + 2 < command->list_length; done += POINTS_A_LINE - 2) {
        part.args[0].real = command->args[0].real + (double)done * command->args[1].real;
        part.args[2].reals = command->args[2].reals + done;
        part.list_length = min_size(POINTS_A_LINE, command->list_length - done);
        add_command(md, &part);
    }
}

void mdisplay_transcribe(struct mdisplay *md, const struct md_command *command)
{
    uint8_t opcode = command->spec->opcode;
    if (opcode == MD_OP_SET_PIXEL)
        add_pixels(md, command);
    else if (opcode == MD_OP_DRAW_TREND)
        add_trend(md, command);
    else
        add_command(md, command);
    /* The layer's own lines are left out, so its end must not be what makes layer 0 active. */
    if (opcode == MD_OP_DESTROY_LAYER && md_renderer_active_layer(md->renderer) == 0)
        add_command(md, &(struct md_command){.spec = md_spec_by_opcode(MD_OP_LAYER), .count = 1});
}
