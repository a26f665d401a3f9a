#include "render/vector/ring.h"

#include "render/pixels.h"

#define LEAST_RADIUS 2.0
#define LARGEST_RADIUS 4000.0

struct span {
    int x1, x2;
};

struct row {
    struct ring ring;
    uint32_t color;
    uint32_t *pixels;
    double dy; /* from the centre to the middle of the row */
    struct span clip;
};

bool ring_can_be_painted(struct ring ring)
{
    return ring.outer >= LEAST_RADIUS && ring.outer <= LARGEST_RADIUS &&
           (ring.inner == 0 || ring.inner >= LEAST_RADIUS);
}

/* The row's pixels whose middles lie within `radius` of the centre. */
static struct span within(const struct row *row, double radius)
{
    double half = radius > fabs(row->dy) ? sqrt(radius * radius - row->dy * row->dy) : 0;
    double x = row->ring.centre.x + 0.5;
    return (struct span){(int)clamp_real(x - half, row->clip.x1, row->clip.x2),
                         (int)clamp_real(x + half, row->clip.x1, row->clip.x2)};
}

static void paint_edge(const struct row *row, int x1, int x2)
{
    struct ring ring = row->ring;
    for (int x = x1; x < x2; x++) {
        double dx = x + 0.5 - ring.centre.x;
        double distance = sqrt(dx * dx + row->dy * row->dy);
        double covered = clamp_real(ring.outer + 0.5 - distance, 0, 1) -
                         clamp_real(ring.inner + 0.5 - distance, 0, 1);
        uint32_t level = (uint32_t)(covered * 255.99);
        row->pixels[x] = pixel_blend(row->pixels[x], pixel_scale(row->color, level));
    }
}

static void paint_interior(const struct row *row, int x1, int x2)
{
    row_tint(row->pixels + x1, row->color, (size_t)(x2 - x1));
}

static void paint_row(const struct row *row)
{
    struct ring ring = row->ring;
    double inner_reach = ring.inner > 0 ? ring.inner + 0.5 : 0;
    struct span touched = within(row, ring.outer + 0.5);
    struct span solid = within(row, fmax(ring.outer - 0.5, inner_reach));
    struct span inner_edge = within(row, inner_reach);
    struct span hole = within(row, ring.inner - 0.5);
    paint_edge(row, touched.x1, solid.x1);
    paint_interior(row, solid.x1, inner_edge.x1);
    paint_edge(row, inner_edge.x1, hole.x1);
    paint_edge(row, hole.x2, inner_edge.x2);
    paint_interior(row, inner_edge.x2, solid.x2);
    paint_edge(row, solid.x2, touched.x2);
}

void ring_paint(struct ring ring, uint32_t color, struct layer *layer, box_t box)
{
    for (int y = box.y1; y < box.y2; y++)
        paint_row(&(struct row){
            ring, color, layer_pixel(layer, 0, y), y + 0.5 - ring.centre.y, {box.x1, box.x2}});
}
