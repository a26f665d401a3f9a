// As much of an Arduino as the example sketch needs, with Serial1 on $MDISPLAY_PORT.
#include <chrono>
#include <cstdint>
#include <cstdlib>
#include <fcntl.h>
#include <poll.h>
#include <unistd.h>

static class Uart
{
    int fd;

  public:
    void begin(long /* baud */)
    {
        const char *path = getenv("MDISPLAY_PORT");
        fd = path ? open(path, O_RDWR | O_NOCTTY) : -1;
    }
    size_t write(const uint8_t *bytes, size_t length) const
    {
        return static_cast<size_t>(::write(fd, bytes, length));
    }
    int available() const
    {
        pollfd waiting = {fd, POLLIN, 0};
        return poll(&waiting, 1, 0);
    }
    int read() const
    {
        uint8_t byte;
        return ::read(fd, &byte, 1) == 1 ? byte : -1;
    }
} Serial1;

static const int A0 = 0;

static int analogRead(int /* pin */)
{
    return 154; // 25 degrees
}

static unsigned long millis()
{
    return std::chrono::steady_clock::now().time_since_epoch() / std::chrono::milliseconds(1);
}

static void delay(unsigned milliseconds)
{
    usleep(milliseconds * 1000);
}

#include "examples/arduino/thermometer/thermometer.ino"

int main()
{
    setup();
    loop();
    loop();
}
