/* The list of a layer's clients, and whose frame goes next. */
#include <olcb/client.h>

void olcb_clients_attach(olcb_clients *clients, olcb_client *client, const olcb_handlers *handlers,
                         void *context)
{
    olcb_clients_remove(clients, client);
    *client = (olcb_client){.handlers = handlers, .context = context, .next = clients->first};
    clients->first = client;
}

bool olcb_clients_contain(const olcb_clients *clients, const olcb_client *client)
{
    for (const olcb_client *each = clients->first; each != NULL; each = each->next) {
        if (each == client) {
            return true;
        }
    }
    return false;
}

/* The highest priority that has a message unfinished, or OLCB_PRIORITIES. */
static unsigned highest_unfinished(const olcb_clients *clients)
{
    unsigned priority = 0;
    while (priority < OLCB_PRIORITIES && clients->unfinished_by[priority] == NULL) {
        priority++;
    }
    return priority;
}

static void set_unfinished(olcb_clients *clients, unsigned priority, olcb_client *client)
{
    clients->unfinished_by[priority] = client;
    clients->mid_message = highest_unfinished(clients) < OLCB_PRIORITIES;
}

void olcb_clients_abandon(olcb_clients *clients)
{
    for (unsigned priority = 0; priority < OLCB_PRIORITIES; priority++) {
        set_unfinished(clients, priority, NULL);
    }
}

static const olcb_handlers no_handlers = {0};

/* A walk of the list may be under way, and still reach the client. So `client->next` stays as it
 * is, and the client is left with nothing to call. */
void olcb_clients_remove(olcb_clients *clients, olcb_client *client)
{
    for (olcb_client **place = &clients->first; *place != NULL; place = &(*place)->next) {
        if (*place == client) {
            *place = client->next;
            client->handlers = &no_handlers;
            break;
        }
    }
    if (clients->speaker == client) {
        clients->speaker = NULL;
    }
    if (clients->turn == client) {
        clients->turn = client->next;
    }
    for (unsigned priority = 0; priority < OLCB_PRIORITIES; priority++) {
        if (clients->unfinished_by[priority] == client) {
            set_unfinished(clients, priority, NULL);
        }
    }
}

/* For a client with `calls`, the handlers are those of pull.c, which work on the client itself. */
static void *context_of(olcb_client *client)
{
    return client->calls != NULL ? client : client->context;
}

bool olcb_clients_hear(const olcb_clients *clients, const olcb_frame *frame, bool own)
{
    bool known = false;
    for (olcb_client *client = clients->first; client != NULL; client = client->next) {
        if (client->handlers->hear != NULL) {
            known |= client->handlers->hear(context_of(client), frame, own);
        }
    }
    return known;
}

void olcb_clients_peer_gone(const olcb_clients *clients, const olcb_departure *departure)
{
    for (olcb_client *client = clients->first; client != NULL; client = client->next) {
        if (client->handlers->peer_gone != NULL) {
            client->handlers->peer_gone(context_of(client), departure);
        }
    }
}

bool olcb_clients_may_start(const olcb_clients *clients, uint16_t mti)
{
    for (unsigned priority = 0; priority < OLCB_PRIORITIES; priority++) {
        if (clients->unfinished_by[priority] != NULL &&
            !olcb_mti_may_interrupt(mti, clients->unfinished_mti[priority])) {
            return false;
        }
    }
    return true;
}

static olcb_offer ask(olcb_client *client, olcb_frame *frame)
{
    if (client->handlers->offer == NULL) {
        return OLCB_OFFER_NONE;
    }
    const olcb_offer offer = client->handlers->offer(context_of(client), frame);
    if (offer == OLCB_OFFER_NONE || client->handlers == &no_handlers) { /* or it has just left */
        client->cuts_in = false;
        return OLCB_OFFER_NONE;
    }
    return client->cuts_in ? OLCB_OFFER_URGENT : offer;
}

/* True if the client offers the next frame of its message at that priority, or interrupts it. */
static bool goes_on(olcb_client *client, unsigned priority)
{
    olcb_frame next;
    if (ask(client, &next) == OLCB_OFFER_NONE) {
        return false;
    }
    const unsigned offered = olcb_mti_priority(olcb_frame_mti(&next));
    const bool continues = offered == priority && !olcb_part_starts(olcb_fragment_part(&next));
    return continues || offered < priority;
}

static void forget_abandoned(olcb_clients *clients)
{
    for (unsigned priority = 0; priority < OLCB_PRIORITIES; priority++) {
        olcb_client *client = clients->unfinished_by[priority];
        if (client != NULL && !goes_on(client, priority)) {
            set_unfinished(clients, priority, NULL);
        }
    }
}

/* MN 7.3.7: only the innermost unfinished message may go on, or one that may interrupt them all. */
static bool may_speak(const olcb_clients *clients, const olcb_client *client, uint16_t mti)
{
    return olcb_clients_may_start(clients, mti) ||
           clients->unfinished_by[highest_unfinished(clients)] == client;
}

typedef struct {
    olcb_client *client;
    olcb_offer offer;
    uint16_t mti;
    bool missed_turn; /* it stands before the client whose turn it is */
} bid;

/* Urgent frames go first, the lowest MTI before the others, as in arbitration. Otherwise the
 * nearest client from `turn` on has the link. */
static bool beats(const bid *later, const bid *earlier)
{
    if (later->offer != earlier->offer) {
        return later->offer > earlier->offer;
    }
    if (later->offer == OLCB_OFFER_URGENT && later->mti != earlier->mti) {
        return later->mti < earlier->mti;
    }
    return earlier->missed_turn && !later->missed_turn;
}

olcb_offer olcb_clients_offer(olcb_clients *clients, olcb_frame *frame)
{
    forget_abandoned(clients);
    bid best = {.offer = OLCB_OFFER_NONE};
    bool missed_turn = true;
    for (olcb_client *client = clients->first; client != NULL; client = client->next) {
        if (client == clients->turn) {
            missed_turn = false;
        }
        /* The next frame of an unfinished message is held by now, so this would begin one. */
        const bool would_pull = client->calls != NULL && !client->holding;
        if (would_pull && clients->queue_waits) {
            continue;
        }
        olcb_frame offered;
        const olcb_offer offer = ask(client, &offered);
        if (offer == OLCB_OFFER_NONE) {
            continue;
        }
        const bid latest = {client, offer, olcb_frame_mti(&offered), missed_turn};
        if (may_speak(clients, client, latest.mti) && beats(&latest, &best)) {
            best = latest;
            *frame = offered;
            clients->speaker = client;
        }
    }
    return best.offer;
}

void olcb_clients_take(olcb_clients *clients, const olcb_frame *frame)
{
    olcb_client *speaker = clients->speaker;
    if (speaker == NULL) { /* it has been removed */
        return;
    }
    speaker->holding = false;
    speaker->cuts_in = false;
    clients->turn = speaker->next;
    const uint16_t mti = olcb_frame_mti(frame);
    const unsigned priority = olcb_mti_priority(mti);
    const olcb_part part = olcb_fragment_part(frame);
    if (part == OLCB_PART_LAST) {
        set_unfinished(clients, priority, NULL);
    } else if (part != OLCB_PART_ONLY) {
        set_unfinished(clients, priority, speaker);
        clients->unfinished_mti[priority] = mti;
    }
}

void olcb_clients_sent(const olcb_clients *clients, const olcb_frame *frame)
{
    olcb_client *speaker = clients->speaker;
    if (speaker != NULL && speaker->handlers->sent != NULL) {
        speaker->handlers->sent(context_of(speaker), frame);
    }
}

bool olcb_clients_drop(olcb_clients *clients)
{
    olcb_client *speaker = clients->speaker;
    if (speaker == NULL || !speaker->holding) {
        return false;
    }
    speaker->holding = false;
    speaker->frames_dropped++;
    return true;
}
