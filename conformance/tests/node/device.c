#include "node.h"

#include <stdio.h>
#include <stdlib.h>

usec now;

static node nodes[MAX_NODES];
static size_t node_count = 1;
static uint64_t dice;
static bool runs_in_real_time;
static bool hung;

static struct {
    node *sender;
    olcb_frame frame;
} looped[256];
static size_t looped_in, looped_out;

uint32_t device_random(uint32_t bound)
{
    dice = dice * UINT64_C(6364136223846793005) + UINT64_C(1442695040888963407);
    return (uint32_t)(dice >> 33) % bound;
}

static void power_up(node *self, olcb_node_id id, usec delay)
{
    self->id = id;
    self->generator = id;
    self->init_due = self->chatter_due = self->assembly_due = NEVER;
    reserve_plan(&self->claims[0], delay);
}

void device_start(olcb_node_id id, uint64_t seed, bool real_time)
{
    dice = seed ^ id;
    runs_in_real_time = real_time;
    if (LEGAL_VALUE(NODES) > 1 && LEGAL_VALUE(NODES) <= MAX_NODES) {
        node_count = LEGAL_VALUE(NODES);
    }
    for (size_t i = 0; i < node_count; i++) {
        usec boot = MS(LEGAL_VALUE(SLOW_BOOT)) + (usec)i * MS(LEGAL_VALUE(STAGGERED_NODES));
        power_up(&nodes[i], (FAULT(ID_IS) ? fault_node_id() : id) + i, boot);
    }
}

void device_reboot(void)
{
    olcb_node_id id = nodes[0].id;
    outbox_drop_from(alias_of(&nodes[0]));
    memset(&nodes[0], 0, sizeof nodes[0]);
    power_up(&nodes[0], id, MS(50));
}

node *device_first_node(void)
{
    return &nodes[0];
}

node *device_node_with_id(olcb_node_id id)
{
    for (size_t i = 1; i < node_count; i++) {
        if (nodes[i].id == id) {
            return &nodes[i];
        }
    }
    return &nodes[0];
}

bool device_is_real_time(void)
{
    return runs_in_real_time;
}

bool device_holds_alias(olcb_alias alias)
{
    for (size_t i = 0; i < node_count * MAX_CLAIMS; i++) {
        const claim *held = &nodes[i / MAX_CLAIMS].claims[i % MAX_CLAIMS];
        if (held->state >= CLAIM_CHECKING && held->alias == alias) {
            return true;
        }
    }
    return false;
}

void device_hang(void)
{
    hung = true;
}

_Noreturn void device_crash(void)
{
    fputs("test_node: crashed, as its fault demands\n", stderr);
    exit(70);
}

void device_receive(const olcb_frame *frame)
{
    if (hung || !controller_accepts(frame)) {
        return;
    }
    for (size_t i = 0; i < node_count; i++) {
        olcb_frame heard = *frame;
        if (mishear(&nodes[i], &heard)) {
            link_receive(&nodes[i], &heard);
        }
    }
}

void device_loop_back(node *sender, const olcb_frame *frame)
{
    looped[looped_in % COUNT(looped)].sender = sender;
    looped[looped_in++ % COUNT(looped)].frame = *frame;
}

static bool deliver_looped_frame(void)
{
    if (looped_out == looped_in) {
        return false;
    }
    node *sender = looped[looped_out % COUNT(looped)].sender;
    olcb_frame frame = looped[looped_out++ % COUNT(looped)].frame;
    for (size_t i = 0; i < node_count; i++) {
        if (&nodes[i] == sender) {
            message_receive_own(sender, &frame);
        } else {
            link_receive(&nodes[i], &frame);
        }
    }
    return true;
}

static usec babble(node *self)
{
    if (self->chatter_due <= now) {
        self->silent = false;
        message_send_verified(self, 0);
        self->silent = true;
    }
    return self->chatter_due;
}

static usec run_node(node *self)
{
    if (self->silent) {
        return FAULT(BABBLES_AFTER_DUPLICATE) ? babble(self) : NEVER;
    }
    usec due = reserve_run(self);
    if (!self->permitted) {
        return due;
    }
    if (self->init_due <= now) {
        message_initialize(self);
    }
    if (self->initialized) {
        due = earlier(due, chatter_run(self));
        due = earlier(due, errand_run(self));
        due = earlier(due, datagram_run(self));
    }
    return earlier(due, self->init_due);
}

usec device_run(void)
{
    while (!hung && !controller_is_off()) {
        if (deliver_looped_frame() || outbox_send_next()) {
            continue;
        }
        usec due = NEVER;
        for (size_t i = 0; i < node_count; i++) {
            due = earlier(due, run_node(&nodes[i]));
        }
        due = earlier(due, outbox_due());
        if (due > now && looped_out == looped_in) {
            return due;
        }
    }
    return NEVER;
}
