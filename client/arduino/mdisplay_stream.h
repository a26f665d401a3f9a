// Joins the library to any Arduino Stream: a serial port, or a network client.
#ifndef MDISPLAY_STREAM_H
#define MDISPLAY_STREAM_H

#include "mdisplay.h"

#include <Arduino.h>

// The stream must be open, and must last as long as it is used.
inline void MD_OpenStream(Stream &stream)
{
    auto write = [](void *context, const uint8_t *bytes, size_t length) {
        return static_cast<Stream *>(context)->write(bytes, length) == length;
    };
    auto read = [](void *context, uint8_t *byte, uint32_t milliseconds) {
        Stream *from = static_cast<Stream *>(context);
        for (unsigned long start = millis(); from->available() <= 0; yield())
            if (millis() - start >= milliseconds)
                return 0;
        *byte = static_cast<uint8_t>(from->read());
        return 1;
    };
    const MD_Port port = {write, read, &stream};
    MD_Open(&port);
    MD_SetClock([]() -> uint32_t { return millis(); });
}

#endif
