/* An M Display's commands as lines of a start-up script. */
#include "daemon/display/transcript.h"
#include "daemon/display/mdisplay/mdisplay.h"
#include "protocol/effect.h"
#include "render/pixels.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#define PIXELS_A_LINE 256
#define NARROW_CHARACTER 0.4 /* ems; a digit is wider, so neighbouring numbers do not meet */

static void write_quoted(FILE *line, const char *text)
{
    putc('"', line);
    for (; *text; text++) {
        if (*text == '"' || *text == '\\')
            putc('\\', line);
        if (*text != '\r' && *text != '\n') /* these draw nothing */
            putc(*text, line);
    }
    putc('"', line);
}

/* The encoder would round reals to tenths, and a host of the text protocol can send finer ones. */
static void write_value(FILE *line, char type, union md_value value)
{
    putc(' ', line);
    if (md_type_is_real(type))
        fprintf(line, "%.15g", value.real);
    else if (type == MD_TEXT)
        write_quoted(line, value.text);
    else if (type == MD_COLOR)
        fprintf(line, "%06" PRIX32, value.word);
    else if (md_type_is_keyword(type))
        fputs(md_keyword(type, value.integer), line);
    else
        fprintf(line, "%" PRId32, value.integer);
}

/* With its first `count` arguments. The caller frees it; NULL without memory. */
static char *spell(const struct md_command *command, unsigned count)
{
    char *text = NULL;
    size_t length;
    FILE *line = open_memstream(&text, &length);
    if (!line)
        return NULL;
    fputs(command->spec->name, line);
    for (unsigned i = 0; i < count; i++) {
        char type = command->spec->types[i];
        if (type != MD_PIXELS)
            write_value(line, type, command->args[i]);
        for (size_t n = 0; type == MD_PIXELS && n < command->pixel_count; n++)
            write_value(line, MD_COLOR, (union md_value){.word = command->args[i].pixels[n]});
    }
    fclose(line);
    return text;
}

static bool is_repeatable(const struct md_command *command, const struct paint *paint)
{
    if (command->spec->opcode != MD_OP_FILL_RECTANGLE)
        return command->spec->effects & REPEATABLE;
    bool fills_whole_pixels =
        command->count == 4 && paint->kind == PAINT_SOLID && paint->color >= OPAQUE;
    for (unsigned i = 0; fills_whole_pixels && i < command->count; i++)
        fills_whole_pixels = command->args[i].real == floor(command->args[i].real);
    return fills_whole_pixels;
}

static bool wipes_background(const struct mdisplay *md, const struct md_command *command)
{
    const struct screen *screen = md->display.screen;
    const union md_value *args = command->args;
    uint8_t opcode = command->spec->opcode;
    if (opcode == MD_OP_RESET || md_renderer_active_layer(md->renderer) != 0)
        return opcode == MD_OP_RESET;
    if (opcode == MD_OP_FILL_RECTANGLE)
        return args[2].real >= screen->width && args[3].real >= screen->height;
    if (opcode == MD_OP_CLEAR)
        return command->count == 0 ||
               (args[2].integer >= screen->width && args[3].integer >= screen->height);
    return opcode == MD_OP_IMAGE && args[0].integer == 0 && args[1].integer == 0;
}

static void add_command(struct mdisplay *md, const struct md_command *command)
{
    const struct md_state *state = md_renderer_state(md->renderer);
    const union md_value *args = command->args;
    uint8_t opcode = command->spec->opcode;
    bool has_label = command->count == 8 && command->spec->types[7] == MD_TEXT;
    char *spelling = spell(command, command->count);
    char *without_label = has_label ? spell(command, 7) : NULL;
    struct entry entry = {
        .spelling = spelling,
        .is_repeatable = is_repeatable(command, &state->paint),
        .wipes = wipes_background(md, command),
    };
    if (opcode == MD_OP_CLEAR && command->count == 0)
        entry.cleared_layer = md_renderer_active_layer(md->renderer);
    if (has_label || opcode == MD_OP_FILL_TEXT) {
        entry.text = args[has_label ? 7 : 2].text;
        entry.without_text = has_label ? without_label : "";
        entry.place =
            (struct place){md_renderer_active_layer(md->renderer), args[0].real, args[1].real, 0};
    }
    if (opcode == MD_OP_FILL_TEXT && has_digit(entry.text))
        entry.place.width =
            (double)strspn(entry.text, "0123456789+-.,") * NARROW_CHARACTER * state->font_size;
    transcript_add(md->display.transcript, md->display.now, &entry);
    free(spelling);
    free(without_label);
}

/* A binary frame holds more pixels than a script's line does. */
static void add_pixels(struct mdisplay *md, const struct md_command *command)
{
    struct md_command part = *command;
    for (size_t done = 0; done < command->pixel_count && part.args[0].integer <= INT16_MAX;
         done += PIXELS_A_LINE) {
        part.args[2].pixels = command->args[2].pixels + done;
        part.pixel_count = min_size(PIXELS_A_LINE, command->pixel_count - done);
        add_command(md, &part);
        part.args[0].integer += PIXELS_A_LINE;
    }
}

void mdisplay_transcribe(struct display *display, int result)
{
    struct mdisplay *md = mdisplay_of(display);
    const struct md_command *command = &md->command;
    (void)result;
    uint8_t opcode = command->spec->opcode;
    if (opcode == MD_OP_SET_PIXEL)
        add_pixels(md, command);
    else if (opcode != MD_OP_PING && opcode != MD_OP_DELAY)
        add_command(md, command);
}
