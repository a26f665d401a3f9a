#include "protocol/mdisplay/status.h"

#include <errno.h>

uint16_t md_status_from_errno(int error)
{
    switch (-error) {
    case 0:
        return MD_OK;
    case ENOSYS:
        return MD_UNKNOWN_COMMAND;
    case EMSGSIZE:
        return MD_WRONG_ARGUMENT_COUNT;
    case EINVAL:
        return MD_INVALID_ARGUMENT;
    case ENOENT:
    case EIO:
        return MD_FILE_ERROR;
    case ENOMEM:
    case E2BIG:
    case EFBIG:
        return MD_OUT_OF_MEMORY;
    case ECOMM:
        return MD_SERIAL_ERROR;
    case EBADMSG:
        return MD_CHECKSUM_ERROR;
    case EIDRM:
        return MD_MARK_LOST;
    default:
        return MD_UNSPECIFIED_ERROR;
    }
}
