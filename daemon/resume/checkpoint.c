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

static enum backpack_id archive_backpack(enum backpack_id backpack, struct archive *archive)
{
    return (enum backpack_id)archive_int(archive, (int)backpack, 0, BACKPACK_COUNT - 1);
}

/* The service's sandbox hides the ID, and its /run does not outlast a boot anyway. */
static bool archive_boot(struct archive *archive)
{
    sd_id128_t now = SD_ID128_NULL;
    sd_id128_get_boot(&now);
    sd_id128_t saved = now;
    archive_bytes(archive, &saved, sizeof saved);
    return sd_id128_equal(now, saved);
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
}

static void archive_the_rest(struct checkpoint *checkpoint, struct archive *archive)
{
    struct display *display = checkpoint->display;
    checkpoint->is_of_this_boot = archive_boot(archive);
    archive_input(checkpoint->input, archive);
    checkpoint->is_warm = archive_bool(archive, checkpoint->is_warm);
    if (!checkpoint->is_warm)
        return;
    display->awaits_host = archive_bool(archive, display->awaits_host);
    bool was_heard = archive_bool(archive, display->contact != HOST_UNHEARD);
    if (archive_is_loading(archive) && was_heard)
        display->contact = HOST_HEARD_BEFORE_RESTART;
    display->ops->archive(display, archive);
}

void checkpoint_save(void *context, struct archive *archive)
{
    struct checkpoint *checkpoint = context;
    struct model model = checkpoint->display->options->model;
    archive_model(&model, archive);
    archive_backpack(checkpoint->display->options->backpack, archive);
    archive_the_rest(checkpoint, archive);
}

int checkpoint_load(struct checkpoint *checkpoint, struct archive archive, struct cause *cause)
{
    const struct model *ours = &checkpoint->display->options->model;
    struct model saved = {0};
    archive_model(&saved, &archive);
    if (!archive.error && (strcmp(saved.name, ours->name) != 0 || saved.width != ours->width ||
                           saved.height != ours->height))
        return FAIL(cause, -ESTALE, "it is for another model or size, %s at %dx%d",
                    excerpt_string(saved.name).text, saved.width, saved.height);
    enum backpack_id backpack = archive_backpack(BACKPACK_PLAIN, &archive);
    if (!archive.error && backpack != checkpoint->display->options->backpack)
        return FAIL(cause, -ESTALE, "it is for another backpack, %s", backpacks[backpack].name);
    archive_the_rest(checkpoint, &archive);
    if (archive.error == -ENOMEM)
        return FAIL_NO_MEMORY(cause);
    return archive_require(&archive, archive.length == 0) ? 0 : FAIL(cause, -EIO, "it is damaged");
}
