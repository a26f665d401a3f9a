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
            row_dim(out, layer_read_row(screen_shown(screen), density, x, y, count, scratch),
                    screen->backlight, (size_t)count);
            out += count;
        }
    }
}
