#include "harness/cli/cli.h"
#include "harness/commands/alias/alias_list.h"
#include "harness/wire/describe.h"

#include <inttypes.h>
#include <stdio.h>

#define MOST_IDS (UINT64_C(1) << 32)

enum { USUAL_COUNT = 10 };

extern const cli_command command_alias;

static exit_status print_sequence(olcb_node_id id, int count)
{
    olcb_seed seed = id;
    for (int i = 0; i < count && !ferror(stdout); i++) {
        const olcb_alias alias = preferred_alias(&seed);
        printf("0x%03X  seed %012" PRIX64 "\n", alias, seed);
        seed = olcb_seed_step(seed);
    }
    return STATUS_PASSED;
}

static void print_fault(const alias_fault *fault)
{
    char id[NODE_ID_TEXT_SIZE], neighbour[NODE_ID_TEXT_SIZE];
    node_id_format(fault->id, id);
    if (fault->alias == 0) {
        printf("%s starts with alias zero\n", id);
    } else {
        printf("%s and %s both start with 0x%03X\n", node_id_format(fault->neighbour, neighbour),
               id, fault->alias);
    }
}

static exit_status conclude(const neighbour_check *check)
{
    for (uint64_t i = 0; i < MIN(check->fault_count, FAULTS_KEPT); i++) {
        print_fault(&check->faults[i]);
    }
    if (check->fault_count > FAULTS_KEPT) {
        printf("and %" PRIu64 " more\n", check->fault_count - FAULTS_KEPT);
    }
    if (check->fault_count > 0) {
        printf("fail: FT 6.3 is broken by %" PRIu64 " of %" PRIu64 " Node IDs\n",
               check->fault_count, check->ids);
        return STATUS_FAILED;
    }
    if (!check->has_neighbours) {
        puts("not-tested: FT 6.3 needs two Node IDs within 255 of each other");
        return STATUS_NO_JUDGEMENT;
    }
    printf("pass: the first aliases of %" PRIu64 " Node IDs meet FT 6.3\n", check->ids);
    return STATUS_PASSED;
}

static exit_status check_range(olcb_node_id first, olcb_node_id last)
{
    if (last < first) {
        return cli_usage_error(&command_alias, "the last Node ID is below the first");
    }
    if (last - first >= MOST_IDS) {
        return cli_usage_error(&command_alias, "a range may have at most 2^32 Node IDs");
    }
    g_autofree neighbour_check *check = g_new0(neighbour_check, 1);
    for (olcb_node_id id = first; id <= last; id++) {
        olcb_seed seed = id;
        neighbour_check_add(check, id, preferred_alias(&seed));
    }
    return conclude(check);
}

static exit_status check_list(const char *path)
{
    g_autoptr(GError) error = NULL;
    g_autofree neighbour_check *check = g_new0(neighbour_check, 1);
    return alias_list_check(path, check, &error) ? conclude(check) : cli_fail(error);
}

static exit_status alias_main(int argc, char **argv)
{
    g_autofree char *list = NULL;
    int count = USUAL_COUNT;
    const GOptionEntry entries[] = {
        {"count", 0, 0, G_OPTION_ARG_INT, &count, "How many aliases of one ID (default: 10)", "N"},
        {"list", 0, 0, G_OPTION_ARG_FILENAME, &list,
         "Check another generator: each line has a Node ID and its first alias", "FILE"},
        {0}};
    if (!cli_parse(&command_alias, entries, &argc, &argv)) {
        return STATUS_BAD_INPUT;
    }
    if (list != NULL ? argc > 1 : argc < 2 || argc > 3) {
        return cli_usage_error(&command_alias,
                               "give a Node ID, the two ends of a range, or --list");
    }
    if (count < 1 || (count != USUAL_COUNT && argc != 2)) {
        return cli_usage_error(&command_alias, "--count is at least 1, and goes with one Node ID");
    }
    if (list != NULL) {
        return check_list(list);
    }
    g_autoptr(GError) error = NULL;
    olcb_node_id first = 0, last = 0;
    if (!node_id_parse(argv[1], &first, &error) || !node_id_parse(argv[argc - 1], &last, &error)) {
        return cli_fail(error);
    }
    return argc == 2 ? print_sequence(first, count) : check_range(first, last);
}

const cli_command command_alias = {
    .name = "alias",
    .arguments = "[ID [LAST_ID]]",
    .summary = "Print a Node ID's aliases, or check a range or list of IDs against FT 6.3",
    .examples = "  lccspec alias 05.01.01.01.22.63\n"
                "  lccspec alias 05.01.01.01.22.00 05.01.01.01.22.FF\n"
                "  lccspec alias --list first-aliases.txt\n",
    .main = alias_main};
