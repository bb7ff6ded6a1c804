/* Runs a firmware image in simavr as a lockstep device: emulator FIRMWARE.elf
 *
 * Each GridConnect line goes into the ATmega328P's UART a byte at a time, at the rate that the
 * firmware has set, and what the UART sends comes out. The processor's cycles are the clock. */
#include <simavr/avr_uart.h>
#include <simavr/sim_avr.h>
#include <simavr/sim_elf.h>

#include <inttypes.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { CYCLES_PER_US = 16, WAITING_BYTES = 1 << 16, LINE_BYTES = 256 };

/* While the firmware is at work it is ticked often, so that its frames get accurate times. */
enum { BUSY_STEP_US = 100, ASLEEP_STEP_US = 1000 };

static avr_t *avr;
static FILE *answers;

static struct {
    avr_irq_t *input;
    bool full;                   /* simavr's own buffer takes no more */
    char waiting[WAITING_BYTES]; /* a ring of bytes for the UART */
    size_t added, taken;
    char sent[LINE_BYTES]; /* the line that the firmware is sending */
    size_t sent_length;
} uart;

static void feed_uart(void)
{
    while (!uart.full && uart.taken < uart.added) {
        avr_raise_irq(uart.input, (uint8_t)uart.waiting[uart.taken++ % WAITING_BYTES]);
    }
}

static void on_room(avr_irq_t *irq, uint32_t value, void *context)
{
    (void)irq, (void)value, (void)context;
    uart.full = false;
    feed_uart();
}

static void on_full(avr_irq_t *irq, uint32_t value, void *context)
{
    (void)irq, (void)context;
    uart.full = value != 0;
}

static void on_output(avr_irq_t *irq, uint32_t byte, void *context)
{
    (void)irq, (void)context;
    uart.sent[uart.sent_length++] = (char)byte;
    if (byte == '\n' || uart.sent_length == sizeof uart.sent) {
        fwrite(uart.sent, 1, uart.sent_length, answers);
        uart.sent_length = 0;
    }
}

/* simavr would wait for real time to catch up. */
static void skip_sleep(avr_t *sleeper, avr_cycle_count_t cycles)
{
    (void)sleeper, (void)cycles;
}

/* A sleeping processor jumps to the next timer, so this one keeps it from passing the tick. */
static avr_cycle_count_t wake(avr_t *sleeper, avr_cycle_count_t when, void *context)
{
    (void)sleeper, (void)when, (void)context;
    return 0;
}

static void run_until(uint64_t time_us)
{
    const avr_cycle_count_t end = time_us * CYCLES_PER_US;
    if (avr->cycle < end) {
        avr_cycle_timer_register(avr, end - avr->cycle, wake, NULL);
    }
    while (avr->cycle < end) {
        const int state = avr_run(avr);
        if (state == cpu_Done || state == cpu_Crashed) {
            fprintf(stderr, "emulator: the firmware stopped at address 0x%04X\n", avr->pc);
            exit(1);
        }
    }
}

static avr_irq_t *uart_irq(int which)
{
    return avr_io_getirq(avr, AVR_IOCTL_UART_GETIRQ('0'), which);
}

static bool power_up(const char *path)
{
    static elf_firmware_t firmware;
    avr = avr_make_mcu_by_name("atmega328p");
    if (avr == NULL || elf_read_firmware(path, &firmware) != 0 || firmware.flashsize == 0) {
        return false;
    }
    avr_init(avr);
    firmware.frequency = CYCLES_PER_US * 1000000;
    avr_load_firmware(avr, &firmware);
    avr->sleep = skip_sleep;
    uint32_t flags = 0; /* neither print the UART's lines, nor pause when it is polled */
    avr_ioctl(avr, AVR_IOCTL_UART_SET_FLAGS('0'), &flags);
    uart.input = uart_irq(UART_IRQ_INPUT);
    avr_irq_register_notify(uart_irq(UART_IRQ_OUTPUT), on_output, NULL);
    avr_irq_register_notify(uart_irq(UART_IRQ_OUT_XON), on_room, NULL);
    avr_irq_register_notify(uart_irq(UART_IRQ_OUT_XOFF), on_full, NULL);
    return true;
}

static void receive(const char *line)
{
    if (uart.added - uart.taken + strlen(line) > WAITING_BYTES) {
        fputs("emulator: the firmware does not read its UART\n", stderr);
        exit(1);
    }
    for (; *line != '\0'; line++) {
        uart.waiting[uart.added++ % WAITING_BYTES] = *line;
    }
    feed_uart();
}

int main(int argc, char **argv)
{
    /* simavr logs to stdout, which must carry only the protocol. */
    const int output = dup(STDOUT_FILENO);
    answers = output >= 0 ? fdopen(output, "w") : NULL;
    if (answers == NULL || freopen("/dev/null", "w", stdout) == NULL) {
        perror("emulator: stdout");
        return 1;
    }
    if (argc != 2) {
        fputs("Usage: emulator FIRMWARE.elf\n", stderr);
        return 2;
    }
    if (!power_up(argv[1])) {
        fprintf(stderr, "emulator: %s is no AVR firmware image\n", argv[1]);
        return 2;
    }
    uint64_t now_us = 0;
    char line[LINE_BYTES];
    while (fgets(line, sizeof line, stdin) != NULL) {
        if (line[0] == ':') {
            receive(line);
        } else if (strncmp(line, "tick ", 5) == 0) {
            now_us = strtoull(line + 5, NULL, 10);
            run_until(now_us);
        }
        const bool busy = line[0] == ':' || avr->state != cpu_Sleeping || uart.sent_length > 0;
        fprintf(answers, "idle %" PRIu64 "\n", now_us + (busy ? BUSY_STEP_US : ASLEEP_STEP_US));
        fflush(answers);
    }
    return 0;
}
