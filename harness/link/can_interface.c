#include "harness/link/can_interface.h"

#include "reports/error.h"

#include <errno.h>
#include <libsocketcan.h>
#include <linux/can/error.h>
#include <linux/can/raw.h>
#include <linux/ethtool.h>
#include <linux/sock_diag.h>
#include <linux/sockios.h>
#include <net/if.h>
#include <net/if_arp.h>
#include <stdbool.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/socket.h>
#include <unistd.h>

/* Room for a few seconds of a full bus. */
enum { RECEIVE_BUFFER_BYTES = 1 << 20 };

/* The drivers of candleLight and slcan refuse `restart` and `restart-ms`. */
#define BUS_OFF_REMEDY                                                                             \
    "check the wiring and the bit rate, then run 'sudo ip link set %s down && sudo ip link set "   \
    "%s up'"

#define REFUSE(error, ...) (g_set_error(error, LCCSPEC_ERROR, ERROR_BENCH, __VA_ARGS__), false)

static bool ask(int socket, unsigned long question, const char *name, struct ifreq *request)
{
    return g_strlcpy(request->ifr_name, name, IFNAMSIZ) < IFNAMSIZ &&
           ioctl(socket, question, request) == 0;
}

static bool is_can(int socket, const char *name)
{
    struct ifreq request = {0};
    return ask(socket, SIOCGIFHWADDR, name, &request) && request.ifr_hwaddr.sa_family == ARPHRD_CAN;
}

static bool refuse_missing(int socket, const char *name, GError **error)
{
    g_autoptr(GString) others = g_string_new(NULL);
    struct if_nameindex *all = if_nameindex();
    for (const struct if_nameindex *one = all; one != NULL && one->if_name != NULL; one++) {
        if (is_can(socket, one->if_name)) {
            g_string_append_printf(others, "%s%s", others->len > 0 ? ", " : "", one->if_name);
        }
    }
    g_clear_pointer(&all, if_freenameindex);
    return REFUSE(error, "there is no CAN interface '%s'; %s%s", name,
                  others->len > 0 ? "this machine has "
                                  : "plug the adapter in and look for it with 'ip link'",
                  others->str);
}

static void identify(int socket, const char *name, can_adapter *adapter)
{
    struct ethtool_drvinfo about = {.cmd = ETHTOOL_GDRVINFO};
    struct ifreq request = {.ifr_data = (char *)&about};
    ask(socket, SIOCETHTOOL, name, &request);
    /* A driver with no hardware of its own goes by the name of its kind. Of those, slcan alone has
     * private flags. */
    const bool is_slcan = strcmp(about.driver, "can") == 0 && about.n_priv_flags > 0;
    *adapter = (can_adapter){0};
    g_strlcpy(adapter->driver, is_slcan ? "slcan" : about.driver, sizeof adapter->driver);
}

/* libsocketcan complains on stderr when asked about any other interface. slcand keeps the bit rate
 * to itself. */
static bool has_controller(const can_adapter *adapter)
{
    static const char *const without[] = {"", "vcan", "vxcan", "slcan", NULL};
    return !g_strv_contains(without, adapter->driver);
}

static bool check_controller(const char *name, can_adapter *adapter, GError **error)
{
    struct can_bittiming timing = {0};
    struct can_ctrlmode mode = {0};
    int state = CAN_STATE_ERROR_ACTIVE;
    if (can_get_bittiming(name, &timing) == 0) {
        adapter->bit_rate = timing.bitrate;
    }
    if (can_get_state(name, &state) == 0 && state == CAN_STATE_BUS_OFF) {
        return REFUSE(error, "%s is bus-off; " BUS_OFF_REMEDY, name, name, name);
    }
    if (can_get_ctrlmode(name, &mode) == 0 &&
        (mode.flags & (CAN_CTRLMODE_LISTENONLY | CAN_CTRLMODE_LOOPBACK)) != 0) {
        g_strlcat(adapter->driver,
                  (mode.flags & CAN_CTRLMODE_LISTENONLY) != 0 ? ", listen-only" : ", loopback mode",
                  sizeof adapter->driver);
    }
    return true;
}

static bool check_interface(int socket, const char *name, can_adapter *adapter, GError **error)
{
    struct ifreq request = {0};
    if (!is_can(socket, name)) {
        return refuse_missing(socket, name, error);
    }
    identify(socket, name, adapter);
    /* bind() would succeed on an interface that is down. */
    if (!ask(socket, SIOCGIFFLAGS, name, &request) || (request.ifr_flags & IFF_UP) == 0) {
        return REFUSE(error, "%s is down; run 'sudo ip link set %s up%s'", name, name,
                      has_controller(adapter) ? " type can bitrate 125000" : "");
    }
    return !has_controller(adapter) || check_controller(name, adapter, error);
}

static bool set_option(int socket, int level, int name, int value)
{
    return setsockopt(socket, level, name, &value, sizeof value) == 0;
}

static bool attach(int socket, const char *name, GError **error)
{
    const struct sockaddr_can address = {.can_family = AF_CAN,
                                         .can_ifindex = (int)if_nametoindex(name)};
    if (!set_option(socket, SOL_SOCKET, SO_RCVBUFFORCE, RECEIVE_BUFFER_BYTES)) {
        set_option(socket, SOL_SOCKET, SO_RCVBUF, RECEIVE_BUFFER_BYTES);
    }
    /* Index 0 would bind to every interface. Lost arbitration is no fault. */
    if (address.can_ifindex == 0 || !set_option(socket, SOL_CAN_RAW, CAN_RAW_RECV_OWN_MSGS, 1) ||
        !set_option(socket, SOL_CAN_RAW, CAN_RAW_ERR_FILTER, CAN_ERR_MASK & ~CAN_ERR_LOSTARB) ||
        !set_option(socket, SOL_SOCKET, SO_TIMESTAMPNS, 1) ||
        !set_option(socket, SOL_SOCKET, SO_RXQ_OVFL, 1) ||
        bind(socket, (const struct sockaddr *)&address, sizeof address) != 0) {
        return REFUSE(error, "cannot use %s: %s", name, g_strerror(errno));
    }
    return true;
}

int can_interface_open(const char *name, can_adapter *adapter, GError **error)
{
    const int raw = socket(PF_CAN, SOCK_RAW | SOCK_NONBLOCK | SOCK_CLOEXEC, CAN_RAW);
    if (raw < 0) {
        g_set_error(error, LCCSPEC_ERROR, ERROR_BENCH,
                    "cannot use %s: this kernel offers no SocketCAN (%s); run 'sudo modprobe "
                    "can_raw', or reach the bus through serial: or tcp:",
                    name, g_strerror(errno));
        return -1;
    }
    if (!check_interface(raw, name, adapter, error) || !attach(raw, name, error)) {
        close(raw);
        return -1;
    }
    return raw;
}

uint32_t can_interface_drops(int socket)
{
    uint32_t counts[SK_MEMINFO_VARS] = {0};
    socklen_t size = sizeof counts;
    getsockopt(socket, SOL_SOCKET, SO_MEMINFO, counts, &size);
    return counts[SK_MEMINFO_DROPS];
}

char *can_interface_describe_error(const char *name, const struct can_frame *frame)
{
    static const struct {
        canid_t kind;
        uint8_t controller_bits;
        const char *text;
    } faults[] = {
        {CAN_ERR_CRTL, CAN_ERR_CRTL_RX_OVERFLOW | CAN_ERR_CRTL_TX_OVERFLOW,
         "lost frames: its controller overflowed"},
        {CAN_ERR_ACK, 0, "got no acknowledgement; is another node powered and at this bit rate?"},
        {CAN_ERR_CRTL, CAN_ERR_CRTL_RX_PASSIVE | CAN_ERR_CRTL_TX_PASSIVE,
         "is error-passive; check the wiring, the termination and the bit rate"},
        {CAN_ERR_CRTL, CAN_ERR_CRTL_RX_WARNING | CAN_ERR_CRTL_TX_WARNING,
         "has seen many bus errors; check the wiring, the termination and the bit rate"},
        {CAN_ERR_TX_TIMEOUT, 0, "timed out sending a frame"},
        {CAN_ERR_TRX, 0, "has a transceiver fault; check the wiring"},
        {CAN_ERR_PROT | CAN_ERR_BUSERROR, 0, "saw a bus error"},
        {CAN_ERR_RESTARTED, 0, "was restarted after bus-off"},
    };
    if ((frame->can_id & CAN_ERR_BUSOFF) != 0) {
        return g_strdup_printf("%s went bus-off; " BUS_OFF_REMEDY, name, name, name);
    }
    for (size_t i = 0; i < G_N_ELEMENTS(faults); i++) {
        if ((frame->can_id & faults[i].kind) != 0 &&
            (faults[i].controller_bits == 0 || (frame->data[1] & faults[i].controller_bits) != 0)) {
            return g_strconcat(name, " ", faults[i].text, NULL);
        }
    }
    const bool recovered =
        (frame->can_id & CAN_ERR_CRTL) != 0 && frame->data[1] == CAN_ERR_CRTL_ACTIVE;
    return recovered ? NULL : g_strdup_printf("%s reported error %08X", name, frame->can_id);
}
