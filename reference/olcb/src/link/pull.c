/* Clients with olcb_client_calls. They give each frame once, so it is held and offered for them. */
#include <olcb/client.h>

static bool hear(void *context, const olcb_frame *frame, bool own)
{
    olcb_client *client = context;
    const olcb_alias source = olcb_frame_source(frame);
    if (client->holding && olcb_frame_is(frame, OLCB_CONTROL_AMR) && /* FT 6.2.4 */
        (source == olcb_frame_source(&client->held) ||
         source == olcb_frame_destination(&client->held))) {
        client->holding = false;
        client->frames_dropped++;
    }
    return client->calls->hear != NULL && client->calls->hear(client->context, frame, own);
}

static olcb_offer offer(void *context, olcb_frame *frame)
{
    olcb_client *client = context;
    if (!client->holding && client->calls->pull != NULL) {
        client->holding = client->calls->pull(client->context, &client->held);
    }
    if (!client->holding) {
        return OLCB_OFFER_NONE;
    }
    *frame = client->held;
    return OLCB_OFFER_IN_TURN;
}

static void sent(void *context, const olcb_frame *frame)
{
    const olcb_client *client = context;
    if (client->calls->sent != NULL) {
        client->calls->sent(client->context, frame);
    }
}

void olcb_clients_add(olcb_clients *clients, olcb_client *client, const olcb_client_calls *calls,
                      void *context)
{
    static const olcb_handlers handlers = {.hear = hear, .offer = offer, .sent = sent};
    olcb_clients_attach(clients, client, &handlers, context);
    client->calls = calls;
}

bool olcb_clients_pull(olcb_clients *clients, olcb_frame *frame)
{
    if (olcb_clients_offer(clients, frame) == OLCB_OFFER_NONE) {
        return false;
    }
    olcb_clients_take(clients, frame);
    return true;
}
