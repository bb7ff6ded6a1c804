#include "harness/sim/model/settings.h"

#include "reports/error.h"

#include <string.h>

enum { LARGEST_SETTING = 100000000 };

#define USUAL_MISHAPS .lose = 2000, .stall_every = 3000

static const model_settings models[] = {
    {.name = "candlelight",
     .port = PORT_CAN,
     .driver = "gs_usb",
     .echo = ECHO_IN_MAILBOX,
     .reports_errors = true,
     .delay = 300,
     .jitter = 700,
     .stall = 4000,
     .glitch = 1,
     USUAL_MISHAPS},
    {.name = "peak",
     .port = PORT_CAN,
     .driver = "peak_usb",
     .echo = ECHO_AT_ONCE,
     .reports_errors = true,
     .delay = 500,
     .jitter = 200,
     .batch = 1000,
     .stall = 4000,
     USUAL_MISHAPS},
    {.name = "mcp2515",
     .port = PORT_CAN,
     .driver = "mcp251x",
     .echo = ECHO_ON_WIRE,
     .input_before_echo = true,
     .reports_errors = true,
     .delay = 150,
     .jitter = 100,
     .gap = 250,
     .stall = 4000,
     USUAL_MISHAPS},
    {.name = "slcan",
     .port = PORT_CAN,
     .driver = "slcan",
     .echo = ECHO_AT_ONCE,
     .delay = 150,
     .jitter = 200,
     .batch = 1000,
     .baud = 115200,
     .hold = 35,
     .stall = 4000,
     USUAL_MISHAPS},
    {.name = "usb",
     .port = PORT_SERIAL,
     .port_baud = 230400,
     .delay = 500,
     .jitter = 300,
     .batch = 1000,
     .stall = 8000,
     USUAL_MISHAPS},
    {.name = "uart",
     .port = PORT_SERIAL,
     .port_baud = 57600,
     .delay = 150,
     .jitter = 300,
     .batch = 1000,
     .baud = 57600,
     .stall = 8000,
     USUAL_MISHAPS},
    {.name = "hub",
     .port = PORT_TCP,
     .delay = 1000,
     .jitter = 1500,
     .batch = 2000,
     .baud = 230400,
     .remote_as_data = 1,
     .stall = 20000,
     USUAL_MISHAPS},
    {.name = "wifi",
     .port = PORT_TCP,
     .delay = 10000,
     .jitter = 5000,
     .stall = 60000,
     USUAL_MISHAPS},
};

static const struct {
    const char *name;
    size_t offset;
} adjustable[] = {
    {"seed", offsetof(model_settings, seed)},
    {"delay", offsetof(model_settings, delay)},
    {"jitter", offsetof(model_settings, jitter)},
    {"batch", offsetof(model_settings, batch)},
    {"baud", offsetof(model_settings, baud)},
    {"gap", offsetof(model_settings, gap)},
    {"stall", offsetof(model_settings, stall)},
    {"stall-every", offsetof(model_settings, stall_every)},
    {"lose", offsetof(model_settings, lose)},
    {"swap", offsetof(model_settings, swap)},
    {"hold", offsetof(model_settings, hold)},
    {"send-queue", offsetof(model_settings, send_queue)},
    {"receive-queue", offsetof(model_settings, receive_queue)},
    {"boot", offsetof(model_settings, boot)},
    {"remote-as-data", offsetof(model_settings, remote_as_data)},
    {"glitch", offsetof(model_settings, glitch)},
    {"leaves-bus", offsetof(model_settings, leaves_bus)},
};

static bool choose_model(const char *name, model_settings *settings, GError **error)
{
    g_autoptr(GString) known = g_string_new(NULL);
    for (size_t i = 0; i < G_N_ELEMENTS(models); i++) {
        if (strcmp(name, models[i].name) == 0) {
            *settings = models[i];
            return true;
        }
        g_string_append_printf(known, "%s%s", i > 0 ? ", " : "", models[i].name);
    }
    g_set_error(error, LCCSPEC_ERROR, ERROR_INPUT, "model: knows no adapter '%s'; it has %s", name,
                known->str);
    return false;
}

static bool set_number(const char *word, const char *text, int64_t *number, GError **error)
{
    gint64 value = 0;
    if (!g_ascii_string_to_signed(text, 10, 0, LARGEST_SETTING, &value, NULL)) {
        g_set_error(error, LCCSPEC_ERROR, ERROR_INPUT, "model: %s is not a number from 0 to %d",
                    word, LARGEST_SETTING);
        return false;
    }
    *number = value;
    return true;
}

static bool adjust(const char *word, model_settings *settings, GError **error)
{
    g_autoptr(GString) known = g_string_new(NULL);
    for (size_t i = 0; i < G_N_ELEMENTS(adjustable); i++) {
        const size_t length = strlen(adjustable[i].name);
        if (g_str_has_prefix(word, adjustable[i].name) && word[length] == '=') {
            return set_number(word, word + length + 1,
                              G_STRUCT_MEMBER_P(settings, adjustable[i].offset), error);
        }
        g_string_append_printf(known, "%s%s=N", i > 0 ? ", " : "", adjustable[i].name);
    }
    g_set_error(error, LCCSPEC_ERROR, ERROR_INPUT, "model: has no setting '%s'; it takes %s", word,
                known->str);
    return false;
}

bool model_settings_parse(const char *text, model_settings *settings, GError **error)
{
    g_auto(GStrv) words = g_strsplit(text, ",", -1);
    bool valid = choose_model(words[0] != NULL ? words[0] : "", settings, error);
    for (size_t i = 1; valid && words[i] != NULL; i++) {
        valid = adjust(words[i], settings, error);
    }
    return valid;
}
