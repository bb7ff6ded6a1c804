#include "harness/bench/open_link.h"
#include "harness/cli/cli.h"
#include "harness/commands/gateway/live_gateway.h"
#include "harness/link/interrupt.h"
#include "harness/wire/describe.h"

#include <inttypes.h>

extern const cli_command command_gateway;

enum { DEFAULT_PROXIES = 128 };

typedef struct {
    char *const *links;
    uint64_t counts[OLCB_GATEWAY_SIDES][GATEWAY_NOTICES];
} notice_tally;

/* Says it the 1st, 10th, 100th time and so on, since a full bus can repeat it without end. */
static void tell(void *context, olcb_gateway_notice notice, unsigned side)
{
    static const char *const texts[GATEWAY_NOTICES] = {
        [OLCB_GATEWAY_POOL_FULL] = "no alias is spare, so an idle proxy gave up its own; "
                                   "raise --proxies",
        [OLCB_GATEWAY_NODES_FULL] = "the table of nodes is full, so one was forgotten; "
                                    "raise --proxies",
        [OLCB_GATEWAY_INTERESTS_FULL] = "too many events are consumed here to filter them",
        [OLCB_GATEWAY_QUEUE_FULL] = "the queue is full, so a message for this segment was lost",
        [OLCB_GATEWAY_UNDELIVERABLE] = "a message for this segment was dropped: a node had left, "
                                       "gave no Node ID or got no proxy",
        [OLCB_GATEWAY_BROKEN_MESSAGE] = "frames for this segment were dropped: their message had "
                                        "no first or no last frame",
        [OLCB_GATEWAY_DUPLICATE_ID] = "another node has the gateway's Node ID; give --node"};
    notice_tally *tally = context;
    const uint64_t count = ++tally->counts[side][notice];
    uint64_t rest = count;
    while (rest % 10 == 0) {
        rest /= 10;
    }
    if (count == 1) {
        fprintf(stderr, "lccspec: %s: %s\n", tally->links[side], texts[notice]);
    } else if (rest == 1) {
        fprintf(stderr, "lccspec: %s: %s (%" PRIu64 " times)\n", tally->links[side], texts[notice],
                count);
    }
}

static exit_status run_between(char *const *links, gateway_options options)
{
    g_autoptr(GError) error = NULL;
    interrupt_catch();
    g_autoptr(bus_link) pair = link_open_pair(links[0], links[1], &error);
    if (pair == NULL) {
        return interrupt_requested() ? STATUS_PASSED : cli_fail(error);
    }
    notice_tally tally = {.links = links};
    link_event last = {0};
    options.notify = tell;
    options.context = &tally;
    if (live_gateway_run(pair, &options, &last) == LINK_INTERRUPTED) {
        return STATUS_PASSED;
    }
    g_set_error(&error, LCCSPEC_ERROR, ERROR_BENCH, "%s: %s", links[last.frame.segment],
                last.detail);
    return cli_fail(error);
}

static exit_status gateway_main(int argc, char **argv)
{
    g_autofree char *id = NULL;
    int proxies = DEFAULT_PROXIES;
    gboolean filters_events = FALSE;
    gboolean filters_simple = FALSE;
    const GOptionEntry entries[] = {
        {"node", 0, 0, G_OPTION_ARG_STRING, &id, "Its Node ID (default: 02.01.0D.4C.47.01)", "ID"},
        {"proxies", 0, 0, G_OPTION_ARG_INT, &proxies,
         "Aliases to reserve on each segment for the other's nodes (default: 128)", "N"},
        {"filter-events", 0, 0, G_OPTION_ARG_NONE, &filters_events,
         "Pass an event only to a segment that consumes it", NULL},
        {"filter-simple", 0, 0, G_OPTION_ARG_NONE, &filters_simple,
         "Spare a segment of Simple nodes the global messages that they do not need", NULL},
        {0}};
    if (!cli_parse(&command_gateway, entries, &argc, &argv)) {
        return STATUS_BAD_INPUT;
    }
    if (argc != 1 + OLCB_GATEWAY_SIDES) {
        return cli_usage_error(&command_gateway, "give two links, one for each segment");
    }
    if (proxies < 1 || proxies > GATEWAY_MAX_PROXIES) {
        return cli_usage_error(&command_gateway, "--proxies takes 1 to %d", GATEWAY_MAX_PROXIES);
    }
    g_autoptr(GError) error = NULL;
    gateway_options options = gateway_default_options((unsigned)proxies);
    options.filters_events = filters_events;
    options.filters_simple = filters_simple;
    if (id != NULL && !node_id_parse(id, &options.id, &error)) {
        return cli_fail(error);
    }
    return run_between(argv + 1, options);
}

const cli_command command_gateway = {
    .name = "gateway",
    .arguments = "LINK LINK",
    .summary = "Run the reference gateway between two segments",
    .examples = "  lccspec gateway can:can0 can:can1 --node 05.01.01.01.22.63\n"
                "  lccspec gateway can:can0 listen:12021 --filter-events\n",
    .main = gateway_main};
