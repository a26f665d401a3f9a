#include "client/mdisplay.h"
#include "protocol/mdisplay/flash.h"

static const struct status_text {
    MD_Status status;
    char text[36];
} status_texts[] MD_FLASH = {
    {MD_Status_Success, "success"},
    {MD_Status_UnknownCommand, "unknown command"},
    {MD_Status_WrongArgumentCount, "wrong number of arguments"},
    {MD_Status_InvalidArgument, "invalid argument"},
    {MD_Status_FileError, "a file is missing or unreadable"},
    {MD_Status_OutOfMemory, "out of memory, or over a limit"},
    {MD_Status_SerialError, "serial line error"},
    {MD_Status_ChecksumError, "checksum missing or wrong"},
    {MD_Status_MarkLost, "the display does not have that mark"},
    {MD_Status_Timeout, "no reply in time"},
    {MD_Status_BadReply, "garbled reply"},
    {MD_Status_PortError, "the port is not open, or has failed"},
    {MD_Status_Unspecified, "unspecified error"}, /* and any other */
};

const char *MD_StatusText(MD_Status status)
{
    const struct status_text *row = status_texts;
    for (MD_Status known;; row++) {
        md_flash_copy(&known, &row->status, sizeof known);
        if (known == status || known == MD_Status_Unspecified)
            break;
    }
#ifdef __AVR__
    static char copy[sizeof row->text];
    md_flash_copy(copy, row->text, sizeof copy);
    return copy;
#else
    return row->text;
#endif
}
