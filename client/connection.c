#include "client/connection.h"

#include "client/exchange.h"

static struct {
    struct md_line line;
    void (*on_error)(MD_Status status);
    bool reporting;
} client = {.line.timeout = 5000};

void MD_Open(const MD_Port *port)
{
    md_line_open(&client.line, port);
}

void MD_SetProtocol(MD_Protocol protocol)
{
    client.line.mode.binary = protocol == MD_Protocol_Binary;
    md_inbox_restart(&client.line);
}

void MD_EnableChecksum(void)
{
    client.line.mode.checksum = true;
}

void MD_DisableChecksum(void)
{
    client.line.mode.checksum = false;
}

void MD_SetTimeout(uint32_t milliseconds)
{
    client.line.timeout = milliseconds;
}

void MD_SetOnError(void (*on_error)(MD_Status status))
{
    client.on_error = on_error;
}

void MD_SetOnTouch(void (*on_touch)(const MD_Touch *touch))
{
    client.line.on_touch = on_touch;
}

MD_Status MD_PollTouch(MD_Touch *touch, uint32_t milliseconds)
{
    MD_Touch unwanted;
    MD_Status status = md_line_poll(&client.line, touch ? touch : &unwanted, milliseconds);
    return status == MD_Status_Timeout ? status : md_client_report(status);
}

MD_Status md_client_report(MD_Status status)
{
    /* A callback that draws the error must not call itself for ever. */
    if (status != MD_Status_Success && client.on_error && !client.reporting) {
        client.reporting = true;
        client.on_error(status);
        client.reporting = false;
    }
    return status;
}

bool md_client_is_behind(void)
{
    return client.line.is_behind;
}

void md_client_fall_behind(void)
{
    client.line.is_behind = true;
}

MD_Status md_client_execute(const struct md_command *command)
{
    struct md_outbox outbox;
    uint32_t delay = command->spec->opcode == MD_OP_DELAY ? command->args[0].word : 0;
    MD_Status begun = md_line_begin(&client.line, &outbox);
    if (!md_encode_command(command, client.line.mode, md_outbox_sink(&outbox)))
        return md_client_report(MD_Status_InvalidArgument);
    return md_client_report(md_line_end(&client.line, &outbox, begun, delay));
}

MD_Status md_client_execute_raw(const uint8_t *body, size_t length, uint32_t delay)
{
    struct md_outbox outbox;
    MD_Status begun = md_line_begin(&client.line, &outbox);
    md_encode_frame(body, length, client.line.mode, md_outbox_sink(&outbox));
    return md_client_report(md_line_end(&client.line, &outbox, begun, delay));
}
