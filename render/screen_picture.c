#include "render/screen_picture.h"

#include "render/layer_density.h"
#include "render/pixels.h"

void screen_read_picture(const struct screen *screen, int density, box_t dense, uint32_t *out)
{
    enum { CHUNK = 512 };
    uint32_t scratch[CHUNK];
    for (int y = dense.y1; y < dense.y2; y++) {
        for (int x = dense.x1; x < dense.x2; x += CHUNK) {
            int count = min_int(CHUNK, dense.x2 - x);
            const uint32_t *row =
                layer_read_row(screen_shown(screen), density, x, y, count, scratch);
            if (screen->is_greyed) {
                row_grey(scratch, row, (size_t)count);
                row = scratch;
            }
            row_dim(out, row, screen->backlight, (size_t)count);
            out += count;
        }
    }
}
