#include "daemon/device/models.h"

#include "daemon/device/device.h"
#include "protocol/words.h"

#include <errno.h>

static const struct model models[] = {
    {"mdp070n", &mdisplay_ops, 800, 480, false},
    {"mdp102n", &mdisplay_ops, 800, 480, false},
    {"mdp056n", &mdisplay_ops, 640, 480, false},
    {"mdp043n", &mdisplay_ops, 480, 272, false},
};

int model_find(struct model *model, const char *name, struct cause *cause)
{
    struct word word = word_of(name);
    for (size_t i = 0; i < ARRAY_LENGTH(models); i++) {
        if (word_is(&word, models[i].name)) {
            *model = models[i];
            return 0;
        }
    }
    return FAIL(cause, -EINVAL, "unknown model; the models are " MODEL_NAMES);
}
