#include "datagram_private.h"

#include <olcb/restart.h>

enum { MEMORY_CONFIGURATION = 0x20, RESET_COMMAND = 0xA9 };

static bool is_command(const olcb_message *datagram)
{
    return datagram->length == 2 && datagram->data[1] == RESET_COMMAND;
}

static uint16_t receive(void *context, const olcb_message *datagram)
{
    (void)context;
    return is_command(datagram) ? OLCB_DATAGRAM_ACCEPT : OLCB_DATAGRAM_PASS;
}

void olcb_restart_init(olcb_restart *command, olcb_datagram_receiver *receiver,
                       void (*restart)(void *context), void *context)
{
    command->handler = (olcb_datagram_handler){
        .type = MEMORY_CONFIGURATION, .receive = receive, .answered = restart, .context = context};
    olcb_datagram_add_handler(receiver, &command->handler);
}

static uint16_t receive_if_configured(void *context, const olcb_message *datagram)
{
    olcb_datagram_receiver *receiver = context;
    if (!receiver->config->obeys_restart || !is_command(datagram)) {
        return OLCB_DATAGRAM_PASS;
    }
    receiver->restart_asked = true;
    return OLCB_DATAGRAM_ACCEPT;
}

static void set_due(void *context)
{
    olcb_datagram_receiver *receiver = context;
    receiver->restart_due = true;
}

void olcb_restart_add_to(olcb_datagram_receiver *receiver)
{
    receiver->restart = (olcb_datagram_handler){.type = MEMORY_CONFIGURATION,
                                                .receive = receive_if_configured,
                                                .answered = set_due,
                                                .context = receiver};
    olcb_datagram_add_handler(receiver, &receiver->restart);
}
