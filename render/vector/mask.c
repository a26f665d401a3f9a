#include "render/vector/mask.h"

#include <errno.h>
#include <stdlib.h>

int mask_init(struct mask *mask, box_t box)
{
    size_t stride = ((size_t)box_width(box) + 3) / 4 * 4;
    *mask = (struct mask){box, calloc((size_t)box_height(box), stride), stride};
    return mask->bytes ? 0 : -ENOMEM;
}

void mask_finish(struct mask *mask)
{
    free(mask->bytes);
    mask->bytes = NULL;
}
