/* An slcan adapter behind a UART, on a pseudo-terminal: `slcan PATH BAUD`.
 * Its bus is GridConnect on stdin and stdout. */
#include <ctype.h>
#include <fcntl.h>
#include <pthread.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* Both forms have eleven characters beside the data: ":X12345678N" and "T123456780\r". */
enum { HEADER_CHARACTERS = 11, LINE_SIZE = 64, BITS_A_CHARACTER = 10 };

static int port;
static unsigned long baud;

static void take_line_time(size_t characters)
{
    usleep((useconds_t)(characters * BITS_A_CHARACTER * 1000000 / baud));
}

static void *receive(void *unused)
{
    for (char line[LINE_SIZE] = ""; fgets(line, sizeof line, stdin) != NULL;) {
        const char *data = line + HEADER_CHARACTERS;
        const int digits = (int)strcspn(data, ";");
        take_line_time((size_t)digits + HEADER_CHARACTERS);
        dprintf(port, "T%.8s%d%.*s\r", line + 2, digits / 2, digits, data);
    }
    return unused;
}

/* Commands, such as those that set the bit rate, are ignored. */
static void transmit(const char *line, int length)
{
    const bool extended = line[0] == 'T' || line[0] == 'R';
    const int digits = extended ? 8 : 3;
    if (strchr("TtRr", line[0]) != NULL && length >= digits + 3) {
        dprintf(STDOUT_FILENO, ":%c%.*s%c%.*s;\n", extended ? 'X' : 'S', digits, line + 1,
                tolower(line[0]) == 'r' ? 'R' : 'N', length - digits - 3, line + digits + 2);
    }
}

int main(int argc, char **argv)
{
    baud = argc == 3 ? strtoul(argv[2], NULL, 10) : 0;
    port = posix_openpt(O_RDWR | O_NOCTTY);
    const char *terminal = baud > 0 && port >= 0 && unlockpt(port) == 0 ? ptsname(port) : NULL;
    /* Its own end stays open, so that the port does not hang up. */
    if (terminal == NULL || open(terminal, O_RDWR | O_NOCTTY) < 0 ||
        symlink(terminal, argv[1]) != 0) {
        perror("slcan PATH BAUD");
        return EXIT_FAILURE;
    }
    pthread_t thread;
    pthread_create(&thread, NULL, receive, NULL);
    FILE *host = fdopen(port, "r");
    if (host == NULL) {
        perror("slcan: the port");
        return EXIT_FAILURE;
    }
    char *line = NULL;
    size_t size = 0;
    for (ssize_t length = 0; (length = getdelim(&line, &size, '\r', host)) > 0;) {
        take_line_time((size_t)length);
        transmit(line, (int)length);
    }
    free(line);
    fclose(host);
    return EXIT_FAILURE;
}
