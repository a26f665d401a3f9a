#include "render/vector/stamp_cache.h"

#include "render/pixels.h"

#include <stdlib.h>
#include <string.h>

#define NEAR 1e6            /* further off, moving a shape could lose the pixels moved */
#define PRECISION 1048576.0 /* steps in a pixel; hides the rounding errors of moving */

/* All that a stamp depends on, as numbers that compare without regard to padding. */
struct key {
    size_t count;
    double numbers[16 + STAMP_SEGMENT_LIMIT * 11];
};

struct cached_stamp {
    struct stamp stamp;
    size_t key_count;
    double key_numbers[];
};

bool stamp_cache_takes(const struct shape *shape)
{
    const struct path *path = &shape->path;
    if (path->count > STAMP_SEGMENT_LIMIT ||
        !bounds_enclose((struct bounds){-NEAR, -NEAR, NEAR, NEAR}, path->bounds))
        return false;
    /* Straight edges in one colour are what Cairo is quick at. */
    bool is_slow_in_cairo = shape->paint.kind != PAINT_SOLID;
    for (size_t i = 0; i < path->count; i++)
        is_slow_in_cairo |= segment_is_curved(&path->segments[i]);
    return is_slow_in_cairo;
}

static void add_number(struct key *key, double number)
{
    key->numbers[key->count++] = number;
}

static void add_vector(struct key *key, struct point vector)
{
    add_number(key, vector.x);
    add_number(key, vector.y);
}

static void move_and_add(struct key *key, struct point *point, box_t box)
{
    point->x = rint((point->x - box.x1) * PRECISION) / PRECISION;
    point->y = rint((point->y - box.y1) * PRECISION) / PRECISION;
    add_vector(key, *point);
}

static void move_and_add_segment(struct key *key, struct segment *segment, box_t box)
{
    add_number(key, segment->kind);
    move_and_add(key, &segment->to, box);
    if (segment->kind == SEGMENT_CURVE) {
        move_and_add(key, &segment->controls[0], box);
        move_and_add(key, &segment->controls[1], box);
    } else if (segment->kind == SEGMENT_ARC) {
        move_and_add(key, &segment->arc.centre, box);
        add_vector(key, segment->arc.u);
        add_vector(key, segment->arc.v);
        add_vector(key, (struct point){segment->arc.start, segment->arc.sweep});
    }
}

static void move_and_add_paint(struct key *key, struct paint *paint, box_t box)
{
    add_number(key, paint->kind);
    if (paint->kind == PAINT_SOLID)
        return;
    add_number(key, paint->color);
    add_number(key, paint->end_color);
    move_and_add(key, &paint->from, box);
    if (paint->kind == PAINT_LINEAR)
        move_and_add(key, &paint->to, box);
    else
        add_number(key, paint->radius);
}

/* Moves the shape so that the corner of `box` becomes the origin. */
static void make_key(struct key *key, struct shape *shape, box_t box, int density)
{
    struct bounds *bounds = &shape->path.bounds;
    *bounds = (struct bounds){bounds->x1 - box.x1, bounds->y1 - box.y1, bounds->x2 - box.x1,
                              bounds->y2 - box.y1};
    key->count = 0;
    add_number(key, density);
    add_vector(key, (struct point){box_width(box), box_height(box)});
    add_number(key, shape->pen.width);
    add_number(key, shape->pen.cap);
    add_number(key, shape->pen.join);
    move_and_add_paint(key, &shape->paint, box);
    for (size_t i = 0; i < shape->path.count; i++)
        move_and_add_segment(key, &shape->path.segments[i], box);
}

static uint32_t hash_of(const struct key *key)
{
    uint64_t hash = 0;
    for (size_t i = 0; i < key->count; i++) {
        uint64_t bits;
        memcpy(&bits, &key->numbers[i], sizeof bits);
        hash = (hash ^ hash >> 32 ^ bits) * UINT64_C(0x9E3779B97F4A7C15);
    }
    return (uint32_t)(hash >> 32);
}

static bool has_key(const struct cached_stamp *entry, const struct key *key)
{
    bool is_same = entry->key_count == key->count;
    for (size_t i = 0; is_same && i < key->count; i++)
        is_same = entry->key_numbers[i] == key->numbers[i];
    return is_same;
}

static size_t size_of(const struct cached_stamp *entry)
{
    return entry->stamp.word_count * sizeof *entry->stamp.words;
}

static void put_first(struct stamp_cache *cache, size_t vacated, struct cached_stamp *entry,
                      uint32_t hash)
{
    memmove(&cache->entries[1], &cache->entries[0], vacated * sizeof(struct cached_stamp *));
    memmove(&cache->hashes[1], &cache->hashes[0], vacated * sizeof hash);
    cache->entries[0] = entry;
    cache->hashes[0] = hash;
}

static bool bring_to_front(struct stamp_cache *cache, const struct key *key, uint32_t hash)
{
    for (size_t i = 0; i < cache->count; i++) {
        if (cache->hashes[i] == hash && has_key(cache->entries[i], key)) {
            put_first(cache, i, cache->entries[i], hash);
            return true;
        }
    }
    return false;
}

static void drop_oldest(struct stamp_cache *cache)
{
    struct cached_stamp *oldest = cache->entries[--cache->count];
    cache->bytes -= size_of(oldest);
    stamp_finish(&oldest->stamp);
    free(oldest);
}

static cairo_status_t add_in_front(struct stamp_cache *cache, const struct key *key, uint32_t hash,
                                   struct stamp *stamp)
{
    struct cached_stamp *entry = malloc(sizeof *entry + key->count * sizeof key->numbers[0]);
    if (!entry) {
        stamp_finish(stamp);
        return CAIRO_STATUS_NO_MEMORY;
    }
    entry->stamp = *stamp;
    entry->key_count = key->count;
    memcpy(entry->key_numbers, key->numbers, key->count * sizeof key->numbers[0]);
    if (cache->count == STAMP_CACHE_ENTRIES)
        drop_oldest(cache);
    put_first(cache, cache->count++, entry, hash);
    cache->bytes += size_of(entry);
    return CAIRO_STATUS_SUCCESS;
}

cairo_status_t stamp_cache_draw(struct stamp_cache *cache, const struct shape *shape,
                                struct layer *layer, box_t box)
{
    struct segment segments[STAMP_SEGMENT_LIMIT];
    struct shape moved = *shape;
    struct key key;
    moved.path.segments =
        memcpy(segments, shape->path.segments, shape->path.count * sizeof *segments);
    make_key(&key, &moved, box, layer->density);
    uint32_t hash = hash_of(&key);
    if (!bring_to_front(cache, &key, hash)) {
        struct stamp stamp;
        cairo_status_t status =
            stamp_init(&stamp, &moved, box_move(box, -box.x1, -box.y1), layer->density);
        if (status == CAIRO_STATUS_SUCCESS)
            status = add_in_front(cache, &key, hash, &stamp);
        if (status != CAIRO_STATUS_SUCCESS)
            return status;
    }
    stamp_apply(&cache->entries[0]->stamp, pixel_premultiply(shape->paint.color), layer, box);
    while (cache->bytes > cache->byte_limit)
        drop_oldest(cache);
    return CAIRO_STATUS_SUCCESS;
}

void stamp_cache_clear(struct stamp_cache *cache)
{
    while (cache->count > 0)
        drop_oldest(cache);
}
