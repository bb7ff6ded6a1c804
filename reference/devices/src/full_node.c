#include "full_node_private.h"

static void on_notice(void *context, olcb_notice notice)
{
    const full_node *device = context;
    if (notice == OLCB_NOTICE_ALIAS_CHANGED && device->config->save_seed != NULL) {
        device->config->save_seed(device->config->context, device->link.seed);
    }
}

static void start_member(full_node *device, full_node_member *member, olcb_node_id id)
{
    const full_node_config *config = device->config;
    *member = (full_node_member){.config = {.id = id,
                                            .protocols = config->simple ? OLCB_PROTOCOL_SIMPLE : 0,
                                            .queue = member->queue,
                                            .queue_size = FULL_NODE_QUEUE,
                                            .notify = on_notice,
                                            .context = device}};
    olcb_node_init(&member->node, &device->link, &member->config);
    olcb_sender_init(&member->sender, &member->node, &device->cache);
    if (!config->minimal) {
        full_node_add_protocols(device, member);
    }
}

void full_node_start(full_node *device, const full_node_config *config)
{
    olcb_seed seed = 0;
    *device = (full_node){.config = config};
    olcb_link_init(&device->link, config->id, config->slots, config->slot_count, config->tick);
    if (config->load_seed != NULL && config->load_seed(config->context, &seed)) {
        olcb_link_restore(&device->link, seed);
    }
    olcb_cache_init(&device->cache, &device->link, device->entries, FULL_NODE_CACHE);
    for (size_t i = 0; i < config->member_count; i++) {
        start_member(device, &config->members[i], config->id + i);
    }
}

static bool resume_actions(const full_node *device)
{
    bool resumed = false;
    for (size_t i = 0; i < device->config->member_count; i++) {
        resumed |= full_node_resume(&device->config->members[i].protocols);
    }
    return resumed;
}

bool full_node_next(full_node *device, olcb_frame *frame, olcb_time now)
{
    bool has_frame = false;
    do {
        if (device->restart_due) {
            full_node_start(device, device->config);
        }
        has_frame = olcb_link_next(&device->link, frame, now);
    } while (device->restart_due || (!has_frame && resume_actions(device)));
    return has_frame;
}

static bool send_message(full_node_member *member, uint16_t mti, olcb_node_id to)
{
    for (size_t i = 0; i < FULL_NODE_ACTIONS; i++) {
        if (olcb_send(&member->sender, &member->outgoing[i], mti, to, NULL, 0)) {
            return true;
        }
    }
    return false;
}

static bool terminate(full_node_member *member, olcb_node_id peer)
{
    const olcb_alias alias = olcb_sender_alias_of(&member->sender, peer);
    if (alias != 0) {
        olcb_node_terminate(&member->node, alias, OLCB_ERROR_TEMPORARY,
                            OLCB_MTI_PROTOCOL_SUPPORT_INQUIRY);
    }
    return alias != 0;
}

/* False if the action was dropped. */
static bool act(const full_node *device, full_node_member *member, const full_node_action *action)
{
    switch (action->kind) {
    case FULL_NODE_INQUIRE:
        return send_message(member, OLCB_MTI_PROTOCOL_SUPPORT_INQUIRY, action->peer);
    case FULL_NODE_VERIFY: /* a global frame needs the sender only to wait for an alias */
        return olcb_node_post(&member->node, OLCB_MTI_VERIFY_NODE_GLOBAL, 0, NULL, 0) ||
               send_message(member, OLCB_MTI_VERIFY_NODE_GLOBAL, 0);
    case FULL_NODE_RELEASE:
        olcb_node_release(&member->node);
        return true;
    case FULL_NODE_TERMINATE:
        return terminate(member, action->peer);
    default:
        return !device->config->minimal && full_node_protocols_act(&member->protocols, action);
    }
}

void full_node_act(full_node *device, const full_node_action *action)
{
    for (size_t i = 0; i < device->config->member_count; i++) {
        if (!act(device, &device->config->members[i], action)) {
            device->actions_dropped++;
        }
    }
}
