#include "daemon/resume/checkpoint.h"

#include <errno.h>
#include <string.h>
#include <systemd/sd-id128.h>

static void archive_model(struct model *model, struct archive *archive)
{
    archive_string(archive, model->name, sizeof model->name);
    model->width = archive_int(archive, model->width, 1, LAYER_SIDE_LIMIT);
    model->height = archive_int(archive, model->height, 1, LAYER_SIDE_LIMIT);
}

static void archive_input(struct input *input, struct archive *archive)
{
    input->is_marked = archive_bool(archive, input->is_marked);
    input->mark = (enum uart_mark)archive_int(archive, (int)input->mark, 0, MARK_ERROR);
    size_t length = (size_t)archive_int(archive, (int)input_length(input), 0, INPUT_CAPACITY);
    archive_bytes(archive, input->bytes + input->start, length);
    archive_block(archive, input->is_error + input->start, length);
    for (size_t i = 0; archive_is_loading(archive) && i < length; i++) {
        if (input->is_error[i])
            input_commit_error(input);
        else
            input_commit(input, 1);
    }
    if (archive_has_format(archive, 7)) {
        input->orphaned = (size_t)archive_int(archive, (int)input->orphaned, 0, (int)length);
        input->sender_gone = archive_bool(archive, input->sender_gone);
    }
}

static void archive_the_rest(struct checkpoint *checkpoint, struct archive *archive)
{
    /* The service's sandbox hides the ID, and its /run does not outlast a boot anyway. */
    sd_id128_t boot = SD_ID128_NULL;
    sd_id128_get_boot(&boot);
    sd_id128_t saved_boot = boot;
    archive_bytes(archive, &saved_boot, sizeof saved_boot);
    checkpoint->is_of_this_boot = sd_id128_equal(boot, saved_boot);
    archive_input(checkpoint->input, archive);
    checkpoint->is_warm = archive_bool(archive, checkpoint->is_warm);
    if (checkpoint->is_warm)
        display_archive(checkpoint->display, archive);
}

int checkpoint_save(struct checkpoint *checkpoint, char **bytes, size_t *length)
{
    const struct display_config *config = &checkpoint->display->config;
    struct model model = config->model;
    struct archive archive = {.stream = open_memstream(bytes, length), .tiles = checkpoint->tiles};
    if (!archive.stream)
        return -ENOMEM;
    archive_model(&model, &archive);
    archive_word(&archive, (uint32_t)config->variant);
    archive_the_rest(checkpoint, &archive);
    if (fclose(archive.stream) != 0 || !*bytes)
        archive_fail(&archive, -ENOMEM);
    return archive.error;
}

int checkpoint_load(struct checkpoint *checkpoint, struct archive archive, struct cause *cause)
{
    const struct model *ours = &checkpoint->display->config.model;
    struct model saved = {0};
    archive.tiles = archive_has_format(&archive, 7) ? checkpoint->tiles : NULL;
    archive_model(&saved, &archive);
    if (!archive.error && (strcmp(saved.name, ours->name) != 0 || saved.width != ours->width ||
                           saved.height != ours->height))
        return FAIL(cause, -ESTALE, "it is for another model or size, %s at %dx%d",
                    excerpt_string(saved.name).text, saved.width, saved.height);
    const struct family *family = ours->family;
    int variant = archive_int(&archive, 0, 0, family->variant_name ? INT_MAX : 0);
    if (family->variant_name && variant != checkpoint->display->config.variant &&
        archive_require(&archive, family->variant_name(variant) != NULL))
        return FAIL(cause, -ESTALE, "it is for another %s, %s", family->variant_noun,
                    family->variant_name(variant));
    archive_the_rest(checkpoint, &archive);
    if (archive.error == -ENOMEM)
        return FAIL_NO_MEMORY(cause);
    return archive_require(&archive, archive.length == 0) ? 0 : FAIL(cause, -EIO, "it is damaged");
}
