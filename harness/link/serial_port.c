#include "harness/link/serial_port.h"

/* termios2, which takes any baud rate, cannot share a file with <termios.h>. */
#include <asm/termbits.h>
#include <errno.h>
#include <fcntl.h>
#include <linux/serial.h>
#include <stdbool.h>
#include <sys/file.h>
#include <sys/ioctl.h>
#include <unistd.h>

enum { XON = 0x11, XOFF = 0x13 };

static bool configure(int port, const serial_settings *settings)
{
    struct termios2 mode = {.c_iflag = IGNBRK | (settings->flow == FLOW_XONXOFF ? IXON | IXOFF : 0),
                            .c_cflag = BOTHER | CS8 | CREAD | CLOCAL |
                                       (settings->stop_bits == 2 ? CSTOPB : 0) |
                                       (settings->flow == FLOW_RTSCTS ? CRTSCTS : 0),
                            .c_cc = {[VMIN] = 1, [VSTART] = XON, [VSTOP] = XOFF},
                            .c_ispeed = settings->baud,
                            .c_ospeed = settings->baud};
    return ioctl(port, TCSETS2, &mode) == 0;
}

/* An FTDI chip otherwise holds input for up to 16 ms. */
static void ask_for_low_latency(int port)
{
    struct serial_struct driver = {0};
    if (ioctl(port, TIOCGSERIAL, &driver) == 0) {
        driver.flags |= (int)ASYNC_LOW_LATENCY;
        ioctl(port, TIOCSSERIAL, &driver);
    }
}

int serial_port_open(const char *path, const serial_settings *settings)
{
    const int port = open(path, O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
    if (port < 0) {
        return -1;
    }
    if (flock(port, LOCK_EX | LOCK_NB) != 0 || !configure(port, settings)) {
        const int cause = errno == EWOULDBLOCK ? EBUSY : errno;
        close(port);
        errno = cause;
        return -1;
    }
    ask_for_low_latency(port);
    return port;
}

void serial_port_drop_input(int port)
{
    ioctl(port, TCFLSH, TCIFLUSH);
}

int serial_port_backlog(int port)
{
    int bytes = 0;
    return port >= 0 && ioctl(port, TIOCOUTQ, &bytes) == 0 ? bytes : 0;
}

int serial_port_errors(int port)
{
    struct serial_icounter_struct counts = {0};
    if (port < 0 || ioctl(port, TIOCGICOUNT, &counts) != 0) {
        return 0;
    }
    return counts.frame + counts.overrun + counts.buf_overrun;
}

void serial_port_close(int port)
{
    if (serial_port_backlog(port) > 0) {
        ioctl(port, TCFLSH, TCOFLUSH);
    }
    close(port);
}
