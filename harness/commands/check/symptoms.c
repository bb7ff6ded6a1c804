#include "harness/commands/check/symptoms.h"

#include "harness/wire/message_table.h"
#include "harness/wire/parts.h"
#include "harness/wire/roster.h"

#include <string.h>

/* FT 6.2.4 gives others this long to stop using an alias that is released. */
#define RELEASE_GRACE_US MILLISECONDS(100)

enum { DUPLICATE_ID_FIRST_BYTE = 1 };

bus_symptoms *symptoms_new(void)
{
    bus_symptoms *symptoms = g_new0(bus_symptoms, 1);
    symptoms->nodes = g_ptr_array_new_with_free_func(g_free);
    symptoms->by_id = g_hash_table_new(g_int64_hash, g_int64_equal);
    return symptoms;
}

void symptoms_free(bus_symptoms *symptoms)
{
    g_hash_table_unref(symptoms->by_id);
    g_ptr_array_unref(symptoms->nodes);
    g_free(symptoms);
}

static watched_node *node_of(bus_symptoms *symptoms, olcb_node_id id)
{
    watched_node *node = g_hash_table_lookup(symptoms->by_id, &id);
    if (node == NULL && id != 0 && symptoms->nodes->len < MAX_WATCHED_NODES) {
        node = g_new0(watched_node, 1);
        node->id = id;
        g_ptr_array_add(symptoms->nodes, node);
        g_hash_table_insert(symptoms->by_id, &node->id, node);
    }
    return node;
}

static void count_start(watched_node *node, const bus_frame *frame)
{
    if (node->told_to_restart) {
        node->told_to_restart = false;
        return;
    }
    if (node->starts++ == 0) {
        node->first_start_place = frame->number;
        node->first_start_us = frame->time_us;
    }
    node->last_start_us = frame->time_us;
}

static void leave(const bus_symptoms *symptoms, watched_alias *alias, const bus_frame *frame)
{
    alias->left_place = frame->number;
    alias->left_us = frame->time_us;
    alias->left_epoch = symptoms->epoch;
}

/* A node that moves to another alias checks it first. Two nodes with one ID take turns without. */
static void take_statement(bus_symptoms *symptoms, watched_node *node, const bus_frame *frame)
{
    const olcb_alias source = olcb_frame_source(&frame->frame);
    watched_alias *alias = &symptoms->aliases[source];
    watched_alias *last = &symptoms->aliases[node->alias];
    const bool known = node->alias != 0 && node->epoch == symptoms->epoch;
    if (known && source != node->alias && last->node == node && !last->fresh) {
        const bool same_question = node->question == symptoms->global_questions;
        if (alias->fresh) {
            leave(symptoms, last, frame);
        } else if (node->rivals_place == 0 && (source == node->earlier_alias || same_question)) {
            node->rivals[0] = node->alias;
            node->rivals[1] = source;
            node->rivals_place = frame->number;
        }
    }
    if (!known || source != node->alias) {
        node->earlier_alias = known ? node->alias : 0;
    }
    node->alias = source;
    node->epoch = symptoms->epoch;
    node->question = symptoms->global_questions;
    alias->fresh = false;
}

static void add_request(open_requests *requests, const bus_frame *frame, bool datagram)
{
    if (requests->count++ == 0) {
        requests->first_place = frame->number;
        requests->first_us = frame->time_us;
        requests->datagram = datagram;
    }
}

static bool is_addressed_request(uint16_t mti)
{
    const message_type *type = message_type_of_mti(mti);
    return (mti & OLCB_MTI_ADDRESS_PRESENT) != 0 && type != NULL && type->replies[0] != NULL;
}

static void take_request(bus_symptoms *symptoms, const bus_frame *frame,
                         const message_view *message)
{
    watched_alias *target = &symptoms->aliases[message->destination];
    watched_node *node = target->node;
    const bool datagram = message->mti == OLCB_MTI_DATAGRAM;
    const olcb_part part = frame_part(&frame->frame);
    if (datagram && node != NULL && (part == OLCB_PART_ONLY || part == OLCB_PART_FIRST)) {
        node->told_to_restart = node->told_to_restart || message_asks_for_restart(message);
    }
    if (part == OLCB_PART_FIRST || part == OLCB_PART_MIDDLE) {
        return;
    }
    symptoms->questions++;
    symptoms->asker = message->source;
    if (target->requests.epoch != symptoms->epoch) {
        target->requests = (open_requests){.epoch = symptoms->epoch};
    }
    if (target->left_place == 0 || target->left_epoch != symptoms->epoch || node == NULL) {
        add_request(&target->requests, frame, datagram);
    } else if (!symptoms->timed || frame->time_us > target->left_us + RELEASE_GRACE_US) {
        if (node->misdirected.count == 0) {
            node->left_alias = message->destination;
            node->left_place = target->left_place;
        }
        add_request(&node->misdirected, frame, datagram);
    }
}

static void take_global_question(bus_symptoms *symptoms, olcb_alias source)
{
    symptoms->global_questions++;
    symptoms->questions++;
    symptoms->asker = source;
}

static void take_answer(bus_symptoms *symptoms, olcb_alias source)
{
    symptoms->answered =
        symptoms->answered || (symptoms->questions > 0 && source != symptoms->asker);
}

static void take_message(bus_symptoms *symptoms, const bus_frame *frame, watched_node *node)
{
    message_view message;
    /* Most frames are about events, of which only the report of a duplicate matters here. */
    const bool about_event = olcb_frame_format(&frame->frame) == OLCB_FORMAT_MESSAGE &&
                             (olcb_frame_variable(&frame->frame) & OLCB_MTI_EVENT_PRESENT) != 0;
    if ((about_event && frame->frame.data[0] != DUPLICATE_ID_FIRST_BYTE) ||
        !frame_view(&frame->frame, &message)) {
        return;
    }
    switch (message.mti) {
    case OLCB_MTI_INITIALIZATION_COMPLETE:
    case OLCB_MTI_INITIALIZATION_COMPLETE_SIMPLE:
        if (node != NULL) {
            node->checking = 0;
            count_start(node, frame);
            take_statement(symptoms, node, frame);
        }
        break;
    case OLCB_MTI_VERIFIED_NODE:
    case OLCB_MTI_VERIFIED_NODE_SIMPLE:
        take_answer(symptoms, message.source);
        if (node != NULL) {
            take_statement(symptoms, node, frame);
        }
        break;
    case OLCB_MTI_VERIFY_NODE_GLOBAL:
        take_global_question(symptoms, message.source);
        break;
    case OLCB_MTI_EVENT_REPORT:
        if (symptoms->duplicate_event_place == 0 && message.length == OLCB_FRAME_BYTES &&
            olcb_get_bytes(message.content, OLCB_FRAME_BYTES) == OLCB_EVENT_DUPLICATE_NODE_ID) {
            symptoms->duplicate_event_place = frame->number;
        }
        break;
    default:
        if (is_addressed_request(message.mti)) {
            take_request(symptoms, frame, &message);
        } else if (message.destination != 0) {
            take_answer(symptoms, message.source);
        }
    }
}

static void take_control(bus_symptoms *symptoms, const bus_frame *bus, watched_node *node)
{
    const olcb_frame *frame = &bus->frame;
    const olcb_alias source = olcb_frame_source(frame);
    watched_alias *alias = &symptoms->aliases[source];
    if (olcb_frame_is_cid(frame)) {
        alias->fresh = true;
        /* To check one alias again is to start again, before getting as far as a message. */
        if (node != NULL && node->checking == source) {
            count_start(node, bus);
        } else if (node != NULL) {
            node->checking = source;
        }
    } else if (olcb_frame_is(frame, OLCB_CONTROL_AME)) {
        take_global_question(symptoms, source);
    } else if (olcb_frame_is(frame, OLCB_CONTROL_AMR)) {
        alias->fresh = true;
        leave(symptoms, alias, bus);
    } else if (olcb_frame_is(frame, OLCB_CONTROL_AMD) && node != NULL) {
        take_answer(symptoms, source);
        take_statement(symptoms, node, bus);
    }
}

static void take_frame(bus_symptoms *symptoms, const bus_frame *frame, olcb_node_id sender)
{
    watched_alias *alias = &symptoms->aliases[olcb_frame_source(&frame->frame)];
    if (sender != 0 && alias->id != sender) {
        alias->id = sender;
        alias->node = node_of(symptoms, sender);
    }
    alias->heard_place = frame->number;
    alias->left_place = 0;
    alias->requests.count = 0;
    watched_node *node = sender != 0 ? alias->node : NULL;
    if (olcb_frame_is_control(&frame->frame)) {
        take_control(symptoms, frame, node);
    } else {
        take_message(symptoms, frame, node);
    }
}

void symptoms_take(bus_symptoms *symptoms, const capture_event *event, olcb_node_id sender)
{
    if (event->kind == CAPTURE_FRAME) {
        symptoms->timed = event->timed;
        symptoms->now_us = event->frame.time_us;
        symptoms->marked[event->mark]++;
        if (olcb_frame_is_openlcb(&event->frame.frame)) {
            take_frame(symptoms, &event->frame, sender);
        }
    } else if (event->kind == CAPTURE_BUS_FAULT) {
        symptoms->bus_faults++;
        symptoms->unacknowledged += strcmp(event->detail, CAPTURE_NO_ACKNOWLEDGEMENT) == 0;
    } else if (event->kind != CAPTURE_FOREIGN) {
        symptoms->epoch++;
        symptoms->has_gaps = symptoms->has_gaps || event->kind == CAPTURE_GAP;
    }
}
