/* What a display is made from. */
#pragma once

#include "base/cause.h"
#include "render/mono/glass.h"
#include "render/screen.h"

#define CHOICE_LIMIT 16

struct model {
    char name[24];
    const struct family *family;
    int width, height;
    const char *alias; /* another name for it, or NULL */
};

struct display_config {
    struct model model;
    int variant;                        /* as the family numbers them; 0 is the plain one */
    const char *card, *state, *startup; /* each may be NULL, and must outlast the display */
    bool strict;
    uint32_t baud;    /* of the port, where that is not the display's own; or 0 */
    uint64_t silence; /* after which the picture is in doubt; or 0 */
    bool senses_host_power;
    bool lists_texts; /* display_list_texts() may be called */
    int density;      /* 0 follows the panel */
    enum screen_colors colors;
    bool has_mono_colors;
    struct glass mono_colors;
    /* What the families' own options have said. */
    struct choice {
        const char *name;
        int value;
    } choices[CHOICE_LIMIT];
};

/* The name must last. */
void config_choose(struct display_config *config, const char *name, int value);
int config_choice(const struct display_config *config, const char *name, int otherwise);

/* The model, and in brackets a variant other than the plain one. */
struct phrase config_label(const struct display_config *config);

/* Of snapshots, whatever the screen's is at the time. */
static inline int config_snapshot_density(const struct display_config *config)
{
    return max_int(config->density, 1);
}
