/* The blind node: what its files share. Times are microseconds since power-up. */
#ifndef BLIND_NODE_H
#define BLIND_NODE_H

#include "traits.h"

#include <lccspec/lockstep.h>

#define MS UINT64_C(1000)
#define SECOND (1000 * MS)
#define NEVER LCCSPEC_NEVER

enum { ID_BYTES = 6, EVENT_BYTES = 8, DATAGRAM_BYTES = 72, ALIASES = 0x1000 };

enum { TOP_BIT = 0x10000000, MESSAGE_BIT = 0x08000000 };

enum { RID = 0x700, AMD = 0x701, AME = 0x702, AMR = 0x703, ERROR_REPORT = 0x710 };

enum { FORMAT_MESSAGE = 1, DATAGRAM_SINGLE, DATAGRAM_FIRST, DATAGRAM_MIDDLE, DATAGRAM_LAST };

/* The first byte of an addressed frame. */
enum { NOT_LAST = 0x10, NOT_FIRST = 0x20, RESERVED_BITS = 0xC0 };

enum {
    MTI_SIMPLE_NODE = 0x001,
    MTI_HAS_EVENT = 0x004,
    MTI_HAS_ADDRESS = 0x008,

    MTI_OIR = 0x068,
    MTI_TERMINATE = 0x0A8,
    MTI_INITIALIZED = 0x100,
    MTI_VERIFIED = 0x170,
    MTI_VERIFY_ADDRESSED = 0x488,
    MTI_VERIFY = 0x490,
    MTI_CONSUMER_RANGE = 0x4A4,
    MTI_CONSUMER_UNKNOWN = 0x4C7,
    MTI_PRODUCER_RANGE = 0x524,
    MTI_PRODUCER_VALID = 0x544,
    MTI_PRODUCER_UNKNOWN = 0x547,
    MTI_LEARN_EVENT = 0x594,
    MTI_EVENT = 0x5B4,
    MTI_PROTOCOLS = 0x668,
    MTI_PROTOCOL_INQUIRY = 0x828,
    MTI_IDENTIFY_CONSUMER = 0x8F4,
    MTI_IDENTIFY_PRODUCER = 0x914,
    MTI_IDENTIFY_EVENTS_ADDRESSED = 0x968,
    MTI_IDENTIFY_EVENTS = 0x970,
    MTI_INFO = 0xA08,
    MTI_DATAGRAM_OK = 0xA28,
    MTI_DATAGRAM_REJECTED = 0xA48,
    MTI_STREAM_REQUEST = 0xCC8,
    MTI_INFO_REQUEST = 0xDE8,
    MTI_PAYLOAD_LAST = 0xF14,
    MTI_PAYLOAD_MIDDLE = 0xF15,
    MTI_PAYLOAD_FIRST = 0xF16,
    MTI_DATAGRAM = 0x1C48,
};

enum {
    ERROR_PERMANENT = 0x1000,
    ERROR_UNKNOWN_DATAGRAM = 0x1042,
    ERROR_UNKNOWN_MTI = 0x1043,
    ERROR_TEMPORARY = 0x2000,
    ERROR_TIMEOUT = 0x2011,
    ERROR_BUSY = 0x2020,
    ERROR_NO_FIRST_FRAME = 0x2041,
    ERROR_NO_LAST_FRAME = 0x2042,
    ERROR_ILL_FORMED = 0x2080,
};

typedef lccspec_frame frame;

/* One frame of a message, without its two bytes of destination. */
typedef struct {
    uint16_t mti;
    uint16_t source;
    uint8_t marks;
    const uint8_t *data;
    size_t length;
} message;

static inline uint16_t source_of(const frame *it)
{
    return it->id & 0xFFF;
}

/* The MTI of a message, or the destination of a datagram. */
static inline uint16_t variable_of(const frame *it)
{
    return it->id >> 12 & 0xFFF;
}

/* The format of a message, or the sequence number of a CID. */
static inline unsigned format_of(const frame *it)
{
    return it->id >> 24 & 7;
}

static inline bool is_message(const frame *it)
{
    return (it->id & MESSAGE_BIT) != 0;
}

static inline bool is_datagram(const frame *it)
{
    return is_message(it) && format_of(it) >= DATAGRAM_SINGLE && format_of(it) <= DATAGRAM_LAST;
}

static inline uint64_t read_number(const uint8_t *bytes, size_t length)
{
    uint64_t number = 0;
    for (size_t i = 0; i < length; i++) {
        number = number << 8 | bytes[i];
    }
    return number;
}

static inline void write_number(uint8_t *bytes, size_t length, uint64_t number)
{
    for (size_t i = length; i-- > 0; number >>= 8) {
        bytes[i] = (uint8_t)number;
    }
}

/* The destination of an addressed frame, or ALIASES if it has none. */
static inline uint16_t destination_of(const frame *it)
{
    if (is_datagram(it)) {
        return variable_of(it);
    }
    bool addressed = is_message(it) && (variable_of(it) & MTI_HAS_ADDRESS) != 0 && it->length >= 2;
    return addressed ? (uint16_t)(read_number(it->data, 2) & 0xFFF) : (uint16_t)ALIASES;
}

/* main.c */
uint64_t node_id(void);
uint64_t now(void);
bool due(uint64_t time); /* If it is not, the node is woken then. */
uint64_t next_tick(uint64_t period);

/* driver.c */
typedef enum { ERROR_ACTIVE, ERROR_PASSIVE, BUS_OFF } controller_state;
void driver_receive(const frame *received);
void driver_poll(void);
bool driver_send(uint32_t header, const uint8_t *data, size_t length); /* false on an error */
void driver_queue(const frame *queued, uint64_t gap);
bool driver_has_queued(uint16_t mti);
size_t driver_last_length(void);
void driver_drop_to(uint16_t alias);
void driver_drop_all(void);
void driver_stall(uint64_t duration);
void driver_hang(void);
void driver_see_overload(void);
void driver_arm_error(uint32_t header, uint32_t mask);
void driver_enter(controller_state state);

/* reservation.c */
void reservation_start(uint64_t delay);
void reservation_poll(void);
void reservation_receive(const frame *received);
void reservation_cancel(void);
uint16_t reservation_alias(void); /* tentative or reserved */
uint16_t reservation_next_alias(void);
bool reservation_is_idle(void);
bool reservation_is_complete(void);
bool reservation_was_retried(void);

/* link.c */
void link_poll(void);
void link_receive(const frame *received);
bool link_is_permitted(void);
uint16_t link_alias(void);
bool link_send(unsigned content, uint16_t alias, uint64_t id, size_t length);
void link_wanted(void);
void link_release(void);
void link_report_state(unsigned number);
void link_report_duplicate(void);

/* peers.c */
void peers_learn(uint64_t id, uint16_t alias);
void peers_forget(uint16_t alias);
void peers_forget_all(void);
uint16_t peers_alias_of(uint64_t id); /* 0 if unknown */
void peers_look_up(uint64_t id);

/* send.c */
void send_frame(unsigned format, uint16_t variable, const uint8_t *data, size_t length,
                uint64_t gap);
void send_global(uint16_t mti, uint64_t content, size_t length);
void send_part(uint16_t mti, uint16_t to, unsigned marks, const uint8_t *data, size_t length,
               uint64_t gap);
void send_addressed(uint16_t mti, uint16_t to, const uint8_t *data, size_t length);
void send_oir(uint16_t to, uint16_t code, uint16_t mti);
void send_datagram_rejected(uint16_t to, uint16_t code);
void send_poll(void);

/* messages.c */
void messages_on_permitted(void);
void messages_poll(void);
void messages_receive(const frame *received);
bool messages_may_be_sent(void);
void messages_overwrite_id(uint8_t byte);

/* datagrams.c */
void datagrams_receive(const frame *received);
void datagrams_poll(void);
void datagrams_on_release(uint16_t source);
void datagrams_on_terminate(uint16_t source);
void datagrams_drop_all(void);
const uint8_t *datagrams_last_frame(void);

/* requests.c: what the node asks of other nodes. */
void requests_add(uint16_t mti, uint64_t id, const uint8_t *data, size_t length);
void requests_poll(void);
void requests_on_reply(const message *reply);

/* info.c */
void info_answer(uint16_t asker);

/* events.c */
void events_on_initialized(void);
void events_poll(void);
bool events_receive(const message *received); /* false if it is no message of this protocol */
void events_produce(void);
void events_produce_payload(void);

#endif
