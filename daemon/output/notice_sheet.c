#include "daemon/output/notice_sheet.h"

#include "daemon/system/log.h"
#include "render/pixels.h"
#include "render/text/typesetter.h"

#include <stdio.h>
#include <string.h>

#define BACKGROUND 0xFF101C30
#define WHITE 0xFFFFFFFF
#define AMBER 0xFFFFC030
#define GREY 0xFF98A8C0
#define LINE_HEIGHT 1.28 /* ems */
#define SPACE 0.28
#define SMALLEST_UNIT 0.2

/* Sizes are pixels of an 800x480 panel. */
struct style {
    double margin, rule, cause, cure, facts;
    double share; /* of the panel's height, at most */
};

static const struct style whole = {32, 8, 42, 30, 23, 1};
static const struct style strip = {12, 4, 28, 22, 17, 0.4};
static const struct style caption = {8, 3, 23, 18, 0, 0.3};

struct setter {
    struct typesetter typesetter;
    struct layer *layer; /* NULL while only measuring */
    double left, right;
    double x, y; /* of the next word, and of its line's top */
    double size;
};

static void end_line(struct setter *setter)
{
    setter->x = setter->left;
    setter->y += LINE_HEIGHT * setter->size;
}

static void make_room(struct setter *setter, double width)
{
    if (setter->x + width > setter->right && setter->x > setter->left)
        end_line(setter);
}

static double width_of(struct setter *setter, const char *text, size_t length)
{
    char word[ADVICE_CURE_SIZE];
    snprintf(word, sizeof word, "%.*s", (int)length, text);
    return typesetter_measure(&setter->typesetter, word) * setter->size;
}

static void draw_word(struct setter *setter, const char *text, size_t length, uint32_t color)
{
    char word[ADVICE_CURE_SIZE];
    struct text_run run = {
        word, {setter->x, round(setter->y + setter->size)}, .size = setter->size};
    struct mask mask;
    struct cause unused;
    snprintf(word, sizeof word, "%.*s", (int)length, text);
    typesetter_set(&setter->typesetter, &run, layer_bounds(setter->layer), 1, &mask, &unused);
    for (int y = mask.box.y1; mask.bytes && y < mask.box.y2; y++)
        row_tint_covered(layer_dense_pixel(setter->layer, mask.box.x1, y), color,
                         mask_byte(&mask, mask.box.x1, y), (size_t)box_width(mask.box));
    mask_finish(&mask);
}

/* All of it, unless that is too long for any line, as a path can be. */
static size_t part_that_fits(struct setter *setter, const char *text, size_t length)
{
    while (length > 4 && width_of(setter, text, length) > setter->right - setter->left) {
        length--;
        while (((unsigned char)text[length] & 0xC0) == 0x80) /* inside a character */
            length--;
    }
    return length;
}

/* Words wrap. A line to write, which stands in quotes, keeps together and stands out instead. */
static void set_text(struct setter *setter, const char *text, uint32_t color)
{
    while (*text) {
        const char *closing = *text == '"' ? strchr(text + 1, '"') : NULL;
        const char *word = closing ? text + 1 : text;
        size_t whole_length = closing ? (size_t)(closing - word) : strcspn(word, " ");
        size_t length = part_that_fits(setter, word, whole_length);
        double width = width_of(setter, word, length);
        make_room(setter, width);
        if (setter->layer)
            draw_word(setter, word, length, closing ? AMBER : color);
        text = closing && length == whole_length ? closing + 1 : word + length;
        setter->x += width + (*text == ' ' ? SPACE * setter->size : 0);
        text += strspn(text, " ");
    }
}

static void set_paragraph(struct setter *setter, const char *text, double size)
{
    setter->size = size;
    set_text(setter, text, WHITE);
    end_line(setter);
}

static void set_facts_as_table(struct setter *setter, const struct notice *notice)
{
    double left = setter->left;
    for (size_t i = 0; i < notice->fact_count; i++) {
        set_text(setter, notice->facts[i].name, GREY);
        setter->x = setter->left = left + 4.5 * setter->size;
        set_text(setter, notice->facts[i].value, WHITE);
        setter->left = left;
        end_line(setter);
    }
}

static void set_facts_in_a_row(struct setter *setter, const struct notice *notice)
{
    for (size_t i = 0; i < notice->fact_count; i++) {
        const struct notice_fact *fact = &notice->facts[i];
        double space = SPACE * setter->size;
        make_room(setter, width_of(setter, fact->name, strlen(fact->name)) + space +
                              width_of(setter, fact->value, strlen(fact->value)));
        set_text(setter, fact->name, GREY);
        setter->x += space;
        set_text(setter, fact->value, WHITE);
        setter->x += setter->size;
    }
    end_line(setter);
}

/* Returns the height that it takes. */
static int set_notice(struct setter *setter, const struct notice *notice, const struct style *style,
                      double unit, int width)
{
    double margin = style->margin * unit;
    setter->x = setter->left = margin;
    setter->right = width - margin;
    setter->y = (style->rule + style->margin / 2) * unit;
    set_paragraph(setter, notice->advice.cause, style->cause * unit);
    setter->y += margin / 3;
    set_paragraph(setter, notice->advice.cure, style->cure * unit);
    setter->y += margin / 2;
    setter->size = style->facts * unit;
    (style == &whole ? set_facts_as_table : set_facts_in_a_row)(setter, notice);
    return (int)ceil(setter->y + margin / 2);
}

/* As large as the opening allows. A strip is only as high as its words need. */
static struct screen *draw(struct setter *setter, const struct notice *notice, box_t opening,
                           const struct style *style)
{
    int width = box_width(opening);
    int room = (int)ceil(box_height(opening) * style->share);
    double unit = fmax(1, sqrt((double)box_area(opening) / (800 * 480)));
    int height = set_notice(setter, notice, style, unit, width);
    while (height > room && unit > SMALLEST_UNIT) {
        unit *= 0.95;
        height = set_notice(setter, notice, style, unit, width);
    }
    struct screen *screen =
        screen_create(width, style == &whole ? room : min_int(height, room), true);
    if (!screen)
        return NULL;
    setter->layer = screen->layers[0];
    for (int y = 0; y < screen->height; y++)
        row_tint(layer_dense_pixel(setter->layer, 0, y),
                 y < style->rule * unit ? AMBER : BACKGROUND, (size_t)width);
    set_notice(setter, notice, style, unit, width);
    screen_note_drawing(screen, setter->layer, screen_bounds(screen));
    screen_compose(screen);
    return screen;
}

void notice_sheet_init(struct notice_sheet *sheet, const struct notice *notice,
                       const struct view *of, enum notice_place place)
{
    struct cause cause = {.text = "out of memory"};
    struct setter setter = {0};
    *sheet = (struct notice_sheet){.place = place};
    const struct style *style = place == NOTICE_OVER_ALL ? &whole
                                : notice->is_caption     ? &caption
                                                         : &strip;
    if (typesetter_init(&setter.typesetter, true, &cause) == 0 &&
        font_set_use_installed(&setter.typesetter.fonts, &cause) == 0)
        sheet->screen = draw(&setter, notice, view_upright_opening(of), style);
    typesetter_finish(&setter.typesetter);
    if (!sheet->screen) {
        log_limited("cannot draw the status screen: %s", cause.text);
        return;
    }
    sheet->view = view_of_sheet(of, sheet->screen, place == NOTICE_AT_TOP, &sheet->split);
    sheet->projector = projector_create(sheet->screen, &sheet->view);
}

void notice_sheet_finish(struct notice_sheet *sheet)
{
    projector_destroy(sheet->projector);
    screen_destroy(sheet->screen);
    *sheet = (struct notice_sheet){0};
}
