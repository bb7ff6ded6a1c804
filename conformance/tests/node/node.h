/* The test node, layer by layer. It shares only the frame codec with the reference. */
#ifndef CONFORMANCE_TESTS_NODE_NODE_H
#define CONFORMANCE_TESTS_NODE_NODE_H

#include "switches.h"

#include <string.h>

typedef int64_t usec;
#define MS(count) (1000 * (usec)(count))
#define NEVER INT64_MAX
#define COUNT(array) (sizeof(array) / sizeof *(array))

#define ALIAS_COUNT 4096
enum { MAX_NODES = 4, MAX_CLAIMS = 4, DATAGRAM_BYTES = 72, MAX_ERRANDS = 16 };

typedef enum { CLAIM_NONE, CLAIM_PLANNED, CLAIM_CHECKING, CLAIM_RESERVED } claim_state;

/* One alias, from the first CID until it is lost. */
typedef struct {
    claim_state state;
    olcb_alias alias;
    unsigned next_cid; /* 7 to 4; below that, the wait is on */
    bool same_alias;   /* for the planned attempt */
    usec due;
} claim;

typedef enum {
    ERRAND_NONE,
    ERRAND_ADDRESS,
    ERRAND_INFO,
    ERRAND_DATAGRAM,
    ERRAND_TERMINATE
} errand_kind;
typedef enum { ERRAND_NEW, ERRAND_LOOKING, ERRAND_SENT } errand_state;

/* Something that the node has been told to send to another. */
typedef struct {
    errand_kind kind;
    errand_state state;
    olcb_node_id peer;
    olcb_alias alias;
    uint8_t data[DATAGRAM_BYTES];
    size_t length;
    unsigned resends;
    unsigned messages_seen;
    unsigned zeros_seen; /* string ends in a Simple Node Information reply */
    usec start;
    usec deadline;
} errand;

/* A datagram that is arriving. */
typedef struct {
    bool open;
    bool answered;
    bool stuck; /* no datagram from this sender is taken any more */
    uint16_t error;
    size_t length;
    usec deadline;
} assembly;

typedef struct {
    olcb_node_id id;
    claim claims[MAX_CLAIMS]; /* the node's own alias, then its spares */
    olcb_alias old_alias;
    uint64_t generator;
    unsigned aliases_made, retries, logins, collisions, defences, duplicates, requests, chatter;
    bool permitted, initialized, silent, dormant, verify_held, advertised, ever_advertised;
    usec init_due, chatter_due, assembly_due;
    usec info_until, list_until; /* when its last information reply and list of events had left */
    unsigned inquiries_behind_info;
    usec old_deadline; /* of its last datagram or request */
    olcb_alias announced_again;
    olcb_alias last_acceptor; /* of its last datagram, until it sends another */
    errand errands[MAX_ERRANDS];
    olcb_node_id peers[ALIAS_COUNT];
    uint16_t long_requests[ALIAS_COUNT]; /* the MTI of each sender's unfinished message */
    assembly assemblies[ALIAS_COUNT];
} node;

static inline olcb_alias alias_of(const node *self)
{
    return self->claims[0].alias;
}

static inline usec earlier(usec a, usec b)
{
    return a < b ? a : b;
}

/* device.c: the nodes in this program, their clock and their dice. */
extern usec now;
void device_start(olcb_node_id id, uint64_t seed, bool real_time);
void device_receive(const olcb_frame *frame);
/* Does all that is due, and returns when more will be. */
usec device_run(void);
node *device_first_node(void);
/* The first node, if none has that ID. */
node *device_node_with_id(olcb_node_id id);
bool device_is_real_time(void);
bool device_holds_alias(olcb_alias alias);
/* Shows a frame that was sent to the nodes of this device, the sender included. */
void device_loop_back(node *sender, const olcb_frame *frame);
uint32_t device_random(uint32_t bound);
void device_hang(void);
/* As a watchdog does: the first node starts again, and says nothing of it. */
void device_reboot(void);
_Noreturn void device_crash(void);

/* controller.c: the CAN controller, with its errors. */
typedef enum { CAN_ACTIVE, CAN_PASSIVE, CAN_BUS_OFF } can_state;
/* False if the frame met an error. */
bool controller_send(node *self, const olcb_frame *frame);
bool controller_accepts(const olcb_frame *frame);
bool controller_is_off(void);
void controller_plan_error(uint32_t header, uint32_t mask);
void controller_plan_overload(void);
void controller_enter(can_state next);

/* outbox.c: frames that wait their turn. */
olcb_frame make_frame(uint32_t content, olcb_alias source, uint64_t data, size_t length);
/* How long this node takes over a reply. */
usec reply_delay(void);
void post(node *self, const olcb_frame *frames, size_t count, usec delay);
void post_control(node *self, olcb_control code, usec delay);
void post_global(node *self, uint16_t mti, uint64_t data, size_t length, usec delay);
void post_addressed(node *self, uint16_t mti, olcb_alias to, const uint8_t *data, size_t length,
                    usec delay);
bool outbox_holds(const node *self, uint16_t mti);
void outbox_drop_from(olcb_alias alias);
void outbox_drop_to(olcb_alias alias);
bool outbox_send_next(void);
usec outbox_due(void);

/* garble.c and mishear.c: faults that act on whole frames, going out and coming in. */
void garble(const node *self, olcb_frame *frame);
/* False if the frame is lost. */
bool mishear(node *self, olcb_frame *frame);

/* age.c: faults of wear and uptime. */
/* True if the node no longer hears such a frame. */
bool age_loses(node *self, const olcb_frame *frame);
/* Counts a buffer as lost if `leaks`. */
bool age_has_drained_pool(bool leaks);
/* If `flawed`, a wait ends at once when its end lies past a wrap. The fault gives the clock's bits.
 */
usec age_wrapped(usec wait, usec unit, bool flawed);

/* reserve.c: FT 6.2.1, 6.2.2 and 6.3. */
void reserve_plan(claim *wanted, usec delay);
void reserve_on_conflict(node *self, claim *tested, const olcb_frame *frame);
void reserve_restart(node *self, claim *tested);
usec reserve_run(node *self);

/* link.c: FT 6.2.3 to 6.2.6. */
void link_receive(node *self, const olcb_frame *frame);
void link_release(node *self, bool colliding);
bool link_is_own_id(const node *self, const olcb_frame *frame, bool flawed);
void link_report_duplicate(node *self, bool then_silent);

/* message.c: MN. */
void message_on_permitted(node *self);
void message_initialize(node *self);
void message_receive(node *self, const olcb_frame *frame);
void message_receive_own(node *self, const olcb_frame *frame);
void message_send_verified(node *self, usec delay);

/* addressed.c: MN, for messages with a destination. */
void addressed_receive(node *self, const olcb_frame *frame);
void addressed_reject(node *self, olcb_alias to, uint16_t mti);

/* errand.c: what the node sends when it is told to. */
/* NULL if the node has too many. With no `peer`, the caller sets the alias. */
errand *errand_add(node *self, errand_kind kind, olcb_node_id peer, const uint8_t *data,
                   size_t length);
void errand_on_reply(node *self, const olcb_frame *frame);
void errand_on_announcement(node *self, olcb_alias peer);
usec errand_run(node *self);

/* chatter.c: what the node sends unasked. */
void chatter_on_initialized(node *self);
void chatter_on_newcomer(node *self, olcb_alias alias);
usec chatter_run(node *self);

/* datagram.c, info.c and event.c: the optional protocols. */
void datagram_receive(node *self, const olcb_frame *frame);
void datagram_send(node *self, olcb_alias to, const uint8_t *data, size_t length);
usec datagram_run(node *self);
void info_reply(node *self, olcb_alias to);
void event_on_initialized(node *self);
void event_identify_all(node *self, bool addressed);
void event_receive(node *self, const olcb_frame *frame);
void event_produce(node *self, bool with_payload);

/* text.c: GridConnect, apart from the harness's own reader and writer. */
void print_frame(const olcb_frame *frame);
bool parse_frame(const char *text, olcb_frame *frame);
size_t parse_hex_bytes(const char *hex, uint8_t *bytes, size_t room);

/* extension.c: lockstep's extension lines. */
void extension_handle(const char *line);

#endif
