#include "client/connection.h"

#include "protocol/mdisplay/encode.h"
#include "protocol/mdisplay/framer.h"
#include "protocol/mdisplay/reply.h"

/* There is no clock here, so a line that never falls silent is bounded by count. */
#define NOISE_LIMIT 256
#define STALE_LIMIT 1000000UL

static struct {
    MD_Port port;
    struct md_mode mode;
    uint32_t timeout;
    void (*on_error)(MD_Status status);
    bool reporting;
} client = {.timeout = 5000};

struct outbox {
    uint8_t bytes[64];
    size_t length;
    bool failed;
};

void MD_Open(const MD_Port *port)
{
    client.port = port ? *port : (MD_Port){NULL, NULL, NULL};
}

void MD_SetProtocol(MD_Protocol protocol)
{
    client.mode.binary = protocol == MD_Protocol_Binary;
}

void MD_EnableChecksum(void)
{
    client.mode.checksum = true;
}

void MD_DisableChecksum(void)
{
    client.mode.checksum = false;
}

void MD_SetTimeout(uint32_t milliseconds)
{
    client.timeout = milliseconds;
}

void MD_SetOnError(void (*on_error)(MD_Status status))
{
    client.on_error = on_error;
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

static void outbox_flush(struct outbox *outbox)
{
    if (!outbox->failed && outbox->length > 0)
        outbox->failed = !client.port.write(client.port.context, outbox->bytes, outbox->length);
    outbox->length = 0;
}

static void outbox_put(void *context, uint8_t byte)
{
    struct outbox *outbox = context;
    outbox->bytes[outbox->length++] = byte;
    if (outbox->length == sizeof outbox->bytes)
        outbox_flush(outbox);
}

/* Drops replies that came after their timeout, so that they are not taken for the next one. */
static struct md_sink begin_command(struct outbox *outbox)
{
    uint8_t byte;
    outbox->length = 0;
    outbox->failed = !client.port.write || !client.port.read;
    for (uint32_t i = 0; !outbox->failed && i < STALE_LIMIT; i++)
        if (client.port.read(client.port.context, &byte, 0) <= 0)
            break;
    return (struct md_sink){outbox_put, outbox};
}

static MD_Status await_reply(uint32_t timeout)
{
    uint8_t body[MD_REPLY_MAX];
    struct md_framer framer;
    md_framer_init(&framer, client.mode.binary, body, sizeof body);
    for (int i = 0; i < NOISE_LIMIT; i++) {
        uint8_t byte;
        uint16_t status;
        enum md_frame_event event;
        int result = client.port.read(client.port.context, &byte, timeout);
        if (result <= 0)
            return result == 0 ? MD_Status_Timeout : MD_Status_PortError;
        md_framer_feed(&framer, &byte, 1, &event);
        if (event != MD_FRAME_COMPLETE)
            continue;
        enum md_reply_kind kind = md_decode_reply(body, framer.length, client.mode, &status);
        if (kind != MD_NOT_A_REPLY)
            return kind == MD_GOOD_REPLY ? status : MD_Status_BadReply;
    }
    return MD_Status_BadReply;
}

static MD_Status end_command(struct outbox *outbox, uint32_t delay)
{
    uint32_t timeout = client.timeout + delay < delay ? 0xFFFFFFFFUL : client.timeout + delay;
    outbox_flush(outbox);
    return md_client_report(outbox->failed ? MD_Status_PortError : await_reply(timeout));
}

MD_Status md_client_execute(const struct md_command *command)
{
    struct outbox outbox;
    if (!md_encode_command(command, client.mode, begin_command(&outbox)))
        return md_client_report(MD_Status_InvalidArgument);
    return end_command(&outbox, command->spec->opcode == MD_OP_DELAY ? command->args[0].word : 0);
}

MD_Status md_client_execute_raw(const uint8_t *body, size_t length, uint32_t delay)
{
    struct outbox outbox;
    md_encode_frame(body, length, client.mode, begin_command(&outbox));
    return end_command(&outbox, delay);
}

const char *MD_StatusText(MD_Status status)
{
    switch (status) {
    case MD_Status_Success:
        return "success";
    case MD_Status_UnknownCommand:
        return "unknown command";
    case MD_Status_WrongArgumentCount:
        return "wrong number of arguments";
    case MD_Status_InvalidArgument:
        return "invalid argument";
    case MD_Status_FileError:
        return "a file is missing or unreadable";
    case MD_Status_OutOfMemory:
        return "out of memory, or over a limit";
    case MD_Status_SerialError:
        return "serial line error";
    case MD_Status_ChecksumError:
        return "checksum missing or wrong";
    case MD_Status_Timeout:
        return "no reply in time";
    case MD_Status_BadReply:
        return "garbled reply";
    case MD_Status_PortError:
        return "the port is not open, or has failed";
    default:
        return "unspecified error";
    }
}
