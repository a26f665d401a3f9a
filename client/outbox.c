#include "client/outbox.h"

void md_outbox_init(struct md_outbox *outbox, struct md_line *line)
{
    outbox->line = line;
    outbox->length = 0;
    outbox->failed = false;
}

void md_outbox_flush(struct md_outbox *outbox)
{
    const MD_Port *port = &outbox->line->port;
    if (!outbox->failed && outbox->length > 0)
        outbox->failed = !port->write(port->context, outbox->bytes, outbox->length);
    outbox->length = 0;
}

static void outbox_put(void *context, uint8_t byte)
{
    struct md_outbox *outbox = context;
    outbox->bytes[outbox->length++] = byte;
    if (outbox->length == sizeof outbox->bytes)
        md_outbox_flush(outbox);
}

struct md_sink md_outbox_sink(struct md_outbox *outbox)
{
    return (struct md_sink){outbox_put, outbox};
}
