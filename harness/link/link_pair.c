#include "harness/link/link_set.h"

typedef struct {
    bus_link link;
    link_operations operations;
    bus_link *sides[MAX_SEGMENTS];
    link_set *set;
} paired_link;

static void pair_send(bus_link *link, uint8_t segment, const olcb_frame *frame)
{
    g_assert(segment < MAX_SEGMENTS);
    link_send(((paired_link *)link)->sides[segment], 0, frame);
}

static void update_attached(paired_link *pair)
{
    pair->link.attached = pair->sides[0]->attached && pair->sides[1]->attached;
}

static link_status pair_receive(bus_link *link, int64_t deadline_us, link_event *event)
{
    paired_link *pair = (paired_link *)link;
    bus_link *source = NULL;
    const link_status status = link_set_receive(pair->set, deadline_us, event, &source);
    event->frame.segment = source == pair->sides[1] ? 1 : 0;
    update_attached(pair);
    return status;
}

static int64_t pair_now(const bus_link *link)
{
    return link_set_now(((const paired_link *)link)->set);
}

static void pair_discard(bus_link *link)
{
    for (unsigned i = 0; i < MAX_SEGMENTS; i++) {
        link_discard(((paired_link *)link)->sides[i]);
    }
}

static bool pair_restart(bus_link *link, GError **error)
{
    paired_link *pair = (paired_link *)link;
    bool restarted = true;
    pair_discard(link);
    for (unsigned i = 0; restarted && i < MAX_SEGMENTS; i++) {
        bus_link *side = pair->sides[i];
        restarted = side->operations->restart == NULL || side->operations->restart(side, error);
    }
    update_attached(pair);
    return restarted;
}

static void pair_close(bus_link *link)
{
    paired_link *pair = (paired_link *)link;
    link_set_free(pair->set);
    link_close(pair->sides[0]);
    link_close(pair->sides[1]);
    g_free(pair);
}

bus_link *link_pair(bus_link *first, bus_link *second)
{
    const bool restartable =
        first->operations->restart != NULL || second->operations->restart != NULL;
    paired_link *pair = g_new(paired_link, 1);
    *pair = (paired_link){
        .link = {.operations = &pair->operations,
                 .description = g_strconcat(first->description, " and ", second->description, NULL),
                 .limits = link_limits_widest(&first->limits, &second->limits),
                 .longest_round_trip_us = first->longest_round_trip_us,
                 .carries_text = first->carries_text,
                 .bit_rate = first->bit_rate == second->bit_rate ? first->bit_rate : 0,
                 .segments = MAX_SEGMENTS,
                 .exclusive = first->exclusive && second->exclusive,
                 .error_free = first->error_free && second->error_free},
        .operations = {.send = pair_send,
                       .receive = pair_receive,
                       .now = pair_now,
                       .restart = restartable ? pair_restart : NULL,
                       .discard = pair_discard,
                       .close = pair_close},
        .sides = {first, second},
        .set = link_set_new()};
    link_set_add(pair->set, first);
    link_set_add(pair->set, second);
    update_attached(pair);
    return &pair->link;
}
