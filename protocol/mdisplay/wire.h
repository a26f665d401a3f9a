/* Constants of the M Display's two protocols. C99, for microcontrollers too. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#define MD_STX 0x02
#define MD_ETX 0x03
#define MD_ACK 0x06
#define MD_DLE 0x10
#define MD_NAK 0x15
#define MD_TOUCH_EVENT 0x80 /* where a reply has ACK or NAK */

#define MD_OK 0x0000U
#define MD_UNKNOWN_COMMAND 0x0001U
#define MD_WRONG_ARGUMENT_COUNT 0x0002U
#define MD_INVALID_ARGUMENT 0x0003U
#define MD_FILE_ERROR 0x0004U
#define MD_OUT_OF_MEMORY 0x0005U
#define MD_SERIAL_ERROR 0x0006U
#define MD_CHECKSUM_ERROR 0x0007U
#define MD_MARK_LOST 0x0008U /* an extension */
#define MD_UNSPECIFIED_ERROR 0xFFFFU

/* By the alpha rule this is invisible, but the module's manual uses it for white throughout. */
#define MD_MANUALS_WHITE 0xFFFFFFFFUL

struct md_mode {
    bool binary;
    bool checksum;
};

enum md_touch_phase { MD_TOUCH_DOWN, MD_TOUCH_MOVE, MD_TOUCH_UP, MD_TOUCH_PHASE_COUNT };

#define MD_WITHOUT_AREA (-1)

struct md_touch {
    uint8_t phase;
    int16_t x, y; /* never negative */
    int16_t area;
};
