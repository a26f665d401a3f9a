#include "client/batch.h"

#include "client/exchange.h"

/* So many replies may be on their way. An Uno's serial buffer holds three and a touch event. */
#define WINDOW (sizeof(int) > 2 ? 16U : 3U)

/* Replies have no numbers. Once one is missing, an earlier refusal may have been another command's,
 * so the batch must not report that. */
static void note_outcome(MD_Batch *batch, struct md_line *line, MD_Status status)
{
    if (batch->status == MD_Status_Success && status != MD_Status_Success) {
        batch->status = status;
        batch->failed = batch->answered;
    }
    batch->answered++;
    md_line_note_status(line, status);
    if (!md_is_from_display(status)) {
        batch->status = status;
        batch->answered = batch->count;
    }
}

static void read_replies(MD_Batch *batch, struct md_line *line, unsigned still_owed)
{
    while (batch->count - batch->answered > still_owed) {
        MD_Status status = md_inbox_read_reply(line, md_add_time(line->timeout, batch->delay));
        note_outcome(batch, line, status == MD_GARBLED ? MD_Status_BadReply : status);
    }
    if (batch->answered == batch->count)
        batch->delay = 0;
}

void md_batch_settle(MD_Batch *batch, struct md_line *line)
{
    read_replies(batch, line, 0);
}

MD_Status md_batch_begin_command(MD_Batch *batch, struct md_line *line, struct md_outbox *outbox)
{
    read_replies(batch, line, WINDOW - 1);
    if (batch->answered == batch->count)
        return md_line_begin(line, outbox);
    md_outbox_init(outbox, line);
    return MD_Status_Success;
}

MD_Status md_batch_end_command(MD_Batch *batch, struct md_outbox *outbox, MD_Status begun,
                               uint32_t delay)
{
    md_outbox_flush(outbox);
    MD_Status status = outbox->failed ? MD_Status_PortError : begun;
    if (status == MD_Status_Success) {
        batch->count++;
        batch->delay = md_add_time(batch->delay, delay);
        return status;
    }
    /* No reply will come for this one, and the earlier commands' outcomes go first. */
    md_batch_settle(batch, outbox->line);
    batch->count++;
    note_outcome(batch, outbox->line, status);
    return status;
}
