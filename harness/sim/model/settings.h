/* The models of adapters, as numbers. The delays and the rates are assumptions: docs/models.md. */
#ifndef HARNESS_SIM_MODEL_SETTINGS_H
#define HARNESS_SIM_MODEL_SETTINGS_H

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

typedef enum { PORT_CAN, PORT_SERIAL, PORT_TCP } port_kind;

/* When SocketCAN gets a frame's echo. */
typedef enum {
    ECHO_ON_WIRE,    /* once it has been sent */
    ECHO_IN_MAILBOX, /* once it is in one of the controller's three mailboxes */
    ECHO_AT_ONCE     /* as it leaves the host */
} echo_moment;

typedef struct {
    /* What lccspec can know of the real adapter. */
    const char *name;
    port_kind port;
    const char *driver; /* of PORT_CAN */
    int64_t port_baud;  /* of PORT_SERIAL */

    /* What it cannot. Times are in microseconds, and 0 is none, never or no limit. */
    echo_moment echo;
    bool input_before_echo; /* one interrupt serves both, and input first */
    bool reports_errors;    /* it sends error frames */
    int64_t delay;          /* each way */
    int64_t jitter;         /* up to so much more, in order */
    int64_t batch;          /* input reaches the host at multiples of this */
    int64_t baud;           /* of a UART on the way */
    int64_t gap;            /* the adapter needs this long between two frames */
    int64_t stall_every;    /* one frame in so many is late, and holds up those behind it */
    int64_t stall;          /* by up to this much */
    int64_t lose;           /* one frame in so many is lost, each way */
    int64_t swap;           /* one input frame in so many overtakes the one before it */
    int64_t hold;           /* writes are refused while so many frames wait for the bus */
    int64_t send_queue;     /* the adapter drops frames beyond so many for the bus */
    int64_t receive_queue;  /* and beyond so many for the UART */
    int64_t boot;           /* opening the port resets the adapter and the node for this long */
    int64_t remote_as_data;
    int64_t glitch;     /* a power cycle disturbs the bus, and the adapter reports the recovery */
    int64_t leaves_bus; /* after the duplicate event, the node's controller acknowledges nothing */
    int64_t seed;
} model_settings;

/* `text` is NAME[,SETTING=NUMBER]... */
bool model_settings_parse(const char *text, model_settings *settings, GError **error);

#endif
