#include "client/connection.h"

#include "client/batch.h"
#include "client/exchange.h"
#include "client/watch.h"

static struct md_display *selected_and_answered(void)
{
    struct md_display *display = md_selected();
    if (display->batch)
        md_batch_settle(display->batch, &display->line);
    return display;
}

static struct md_display *selected_without_batch(void)
{
    struct md_display *display = selected_and_answered();
    MD_Batch *batch = display->batch;
    if (batch) {
        display->batch = NULL;
        md_client_report(batch->status);
    }
    return display;
}

void MD_BeginBatch(MD_Batch *batch)
{
    struct md_display *display = selected_without_batch();
    *batch = (MD_Batch){.status = MD_Status_Success};
    display->batch = batch;
}

MD_Status MD_EndBatch(MD_Batch *batch)
{
    selected_without_batch();
    return batch->status;
}

void MD_Open(const MD_Port *port)
{
    struct md_display *display = selected_without_batch();
    md_line_open(&display->line, port);
    display->watch.reconnect = NULL;
}

void MD_SetProtocol(MD_Protocol protocol)
{
    struct md_line *line = &selected_without_batch()->line;
    line->mode.binary = protocol == MD_Protocol_Binary;
    md_inbox_restart(line);
}

void MD_EnableChecksum(void)
{
    selected_without_batch()->line.mode.checksum = true;
}

void MD_DisableChecksum(void)
{
    selected_without_batch()->line.mode.checksum = false;
}

void MD_SetTimeout(uint32_t milliseconds)
{
    selected_and_answered()->line.timeout = milliseconds;
}

void MD_SetOnError(void (*on_error)(MD_Status status))
{
    md_selected()->on_error = on_error;
}

void MD_SetOnTouch(void (*on_touch)(const MD_Touch *touch))
{
    md_selected()->line.on_touch = on_touch;
}

void MD_SetOnRedraw(void (*on_redraw)(void), uint16_t mark)
{
    struct md_display *display = md_selected();
    display->watch.on_redraw = on_redraw;
    display->watch.mark = mark;
    display->line.needs_redraw = true;
}

void MD_SetClock(uint32_t (*milliseconds)(void))
{
    md_selected()->watch.clock = milliseconds;
}

void MD_SetReconnect(void (*reconnect)(void))
{
    md_selected()->watch.reconnect = reconnect;
}

MD_Status MD_PollTouch(MD_Touch *touch, uint32_t milliseconds)
{
    struct md_display *display = selected_without_batch();
    MD_Touch unwanted;
    if (!touch)
        touch = &unwanted;
    MD_Status status = display->watch.on_redraw && !display->line.is_in_callback
                           ? md_watch_poll(display, touch, milliseconds)
                           : md_line_poll(&display->line, touch, milliseconds);
    return status == MD_Status_Timeout ? status : md_client_report(status);
}

MD_Status md_client_report(MD_Status status)
{
    struct md_display *display = md_selected();
    /* A callback that draws the error must not call itself for ever. */
    if (status != MD_Status_Success && display->on_error && !display->is_reporting) {
        display->is_reporting = true;
        display->on_error(status);
        display->is_reporting = false;
    }
    return status;
}

void md_client_note_reset(void)
{
    if (md_selected()->watch.on_redraw)
        md_watch_set_mark(selected_and_answered());
}

bool md_client_is_behind(void)
{
    return selected_without_batch()->line.is_behind;
}

void md_client_fall_behind(void)
{
    md_selected()->line.is_behind = true;
}

MD_Status md_client_execute(const struct md_command *command)
{
    struct md_display *display = md_selected();
    struct md_line *line = &display->line;
    MD_Batch *batch = display->batch;
    struct md_outbox outbox;
    uint32_t delay = command->spec->opcode == MD_OP_DELAY ? command->args[0].word : 0;
    MD_Status status =
        batch ? md_batch_begin_command(batch, line, &outbox) : md_line_begin(line, &outbox);
    bool is_encoded = md_encode_command(command, line->mode, md_outbox_sink(&outbox));
    if (!is_encoded)
        status = MD_Status_InvalidArgument;
    if (batch)
        return md_batch_end_command(batch, &outbox, status, delay);
    return md_client_report(is_encoded ? md_line_end(line, &outbox, status, delay) : status);
}

MD_Status md_client_execute_raw(const uint8_t *body, size_t length, uint32_t delay)
{
    struct md_line *line = &selected_without_batch()->line;
    struct md_outbox outbox;
    MD_Status begun = md_line_begin(line, &outbox);
    md_encode_frame(body, length, line->mode, md_outbox_sink(&outbox));
    return md_client_report(md_line_end(line, &outbox, begun, delay));
}
