#include "harness/judge/session.h"

#include "harness/bench/discover.h"
#include "harness/bench/gateway.h"
#include "harness/bench/gauge.h"
#include "harness/bench/open_link.h"
#include "harness/bench/recover.h"
#include "harness/judge/conclude.h"
#include "harness/judge/fatal.h"
#include "harness/judge/investigate.h"
#include "harness/judge/record.h"
#include "harness/judge/replay.h"
#include "harness/judge/rerun.h"
#include "harness/link/interrupt.h"
#include "harness/protocols/protocols.h"
#include "harness/wire/describe.h"

#include <string.h>

/* A device that hangs costs seconds each time, and one that dies of no frame in particular cannot
 * be spared. */
enum { MOST_FATAL_SCENARIOS = 10 };

void bench_options_clear(bench_options *options)
{
    char *const strings[] = {options->dut,     options->second_dut, options->node,
                             options->profile, options->reset,      options->suite,
                             options->edition, options->log,        options->against};
    for (size_t i = 0; i < G_N_ELEMENTS(strings); i++) {
        g_free(strings[i]);
    }
}

static const char *either(const char *first, const char *second)
{
    return first != NULL ? first : second;
}

static const char *named_link(const run_session *session)
{
    return either(session->options->dut, session->profile.link);
}

static const char *chosen_link(const run_session *session)
{
    return session->on_gateway ? "reference-gateway" : either(named_link(session), "reference");
}

static const char *chosen_second_link(const run_session *session)
{
    return either(session->options->second_dut, session->profile.second_link);
}

static const char *reference_profile(void)
{
    const char *text = suite_builtin_text("profiles/reference.yaml");
    return text != NULL ? text : "";
}

static bool describes_reference(const device_profile *profile)
{
    g_autoptr(yaml_file) own = yaml_parse("the reference's own", reference_profile());
    return g_strcmp0(profile->name, yaml_text(yaml_get(yaml_root(own), "name"), "")) == 0;
}

/* What the user gave that speaks of some device other than the built-in one, or NULL. */
static const char *sign_of_own_device(const run_session *session)
{
    const bench_options *options = session->options;
    if (options->profile != NULL && !describes_reference(&session->profile)) {
        return "the profile describes a device";
    }
    if (session->reset.command != NULL || session->reset.method == RESET_PROMPT) {
        return "--reset is for a device outside this program";
    }
    return options->second_dut != NULL ? "--dut-b names a device's second link" : NULL;
}

/* The reference must never pass in the place of a device that the user forgot to name. */
static bool check_link_is_named(const run_session *session, GError **error)
{
    const char *sign = named_link(session) == NULL ? sign_of_own_device(session) : NULL;
    if (sign != NULL) {
        g_set_error(error, LCCSPEC_ERROR, ERROR_INPUT,
                    "%s, but no link leads to one; name it with --dut or with `link` in a profile, "
                    "or give --dut reference to test the built-in node",
                    sign);
    }
    return sign == NULL;
}

/* Of `profile_file`, with what the command line overrides. */
static bool read_profile(run_session *session, GError **error)
{
    const bench_options *options = session->options;
    session->profile = profile_read(session->profile_file, &session->suite->requirements);
    if (session->profile_file != NULL && !yaml_finish(session->profile_file, error)) {
        return false;
    }
    if (options->against != NULL && strcmp(options->against, "reference") != 0) {
        g_set_error(error, LCCSPEC_ERROR, ERROR_INPUT, "--against takes 'reference', not '%s'",
                    options->against);
        return false;
    }
    if (options->one_device && options->shared_bus) {
        g_set_error(error, LCCSPEC_ERROR, ERROR_INPUT,
                    "--one-device says that no other device is on the bus, and --shared-bus that "
                    "there is one; give one of them");
        return false;
    }
    session->profile.one_device =
        options->one_device || (session->profile.one_device && !options->shared_bus);
    session->profile.reset = either(options->reset, session->profile.reset);
    return (options->edition == NULL ||
            edition_parse(options->edition, &session->profile.edition, error)) &&
           (options->node == NULL || node_id_parse(options->node, &session->profile.node, error)) &&
           reset_parse(session->profile.reset, &session->reset, error);
}

static run_session *empty_session(const bench_options *options)
{
    run_session *session = g_new0(run_session, 1);
    session->options = options;
    session->played = g_ptr_array_new();
    session->fatal_frames = g_array_new(FALSE, FALSE, sizeof(olcb_frame));
    session->withheld = g_array_new(FALSE, FALSE, sizeof(olcb_frame));
    return session;
}

run_session *session_for_replay(const run_session *first)
{
    run_session *session = empty_session(first->options);
    session->is_replay = true;
    session->suite = first->suite;
    session->profile_file = first->profile_file;
    session->profile = first->profile;
    session->profile.shared_bus = !first->profile.one_device; /* the user has agreed once */
    session->reset = first->reset;
    session->on_gateway = first->on_gateway;
    session->result = result_new("run");
    session->result->edition = session->profile.edition;
    suite_fill_result(session->suite, session->result);
    return session;
}

run_session *session_new(const char *kind, const bench_options *options, GError **error)
{
    g_autoptr(run_session) session = empty_session(options);
    session->suite = suite_load(options->suite, error);
    session->profile_file = options->profile != NULL ? yaml_read(options->profile) : NULL;
    if (session->suite == NULL || !read_profile(session, error) ||
        !check_link_is_named(session, error)) {
        return NULL;
    }
    run_result *result = session->result = result_new(kind);
    result->edition = session->profile.edition;
    suite_fill_result(session->suite, result);
    return g_steal_pointer(&session);
}

void session_free(run_session *session)
{
    if (session->log != NULL) {
        candump_writer_close(session->log, NULL);
    }
    g_clear_pointer(&session->golden, golden_free);
    g_clear_pointer(&session->judge, judge_free);
    g_clear_pointer(&session->result, result_free);
    g_ptr_array_unref(session->played);
    g_array_unref(session->fatal_frames);
    g_array_unref(session->withheld);
    if (!session->is_replay) {
        yaml_file_free(session->profile_file);
        suite_free(session->suite);
    }
    g_free(session);
}

/* A device that lccspec has yet to start cannot be connected to at once. */
static char *with_patience(const run_session *session, const char *specification)
{
    const bool waits =
        session->reset.method == RESET_SPAWN &&
        (g_str_has_prefix(specification, "tcp:") || g_str_has_prefix(specification, "serial:"));
    return g_strconcat(specification, waits ? ",wait" : "", NULL);
}

static bus_link *open_link(const run_session *session, GError **error)
{
    g_autofree char *first = with_patience(session, chosen_link(session));
    if (chosen_second_link(session) == NULL) {
        return link_open(first, error);
    }
    g_autofree char *second = with_patience(session, chosen_second_link(session));
    return link_open_pair(first, second, error);
}

static bool covers_standard(const GPtrArray *selection, const char *standard)
{
    for (size_t i = 0; i < selection->len; i++) {
        const requirement_list covers = ((const scenario *)selection->pdata[i])->covers;
        bool covered = covers.count == 0;
        for (size_t j = 0; j < covers.count; j++) {
            covered |= strcmp(covers.items[j]->standard, standard) == 0;
        }
        if (covered) {
            return true;
        }
    }
    return false;
}

/* The monitor's own rules bind every node, so no selector turns them off. */
static void limit_judgement(run_session *session, const GPtrArray *selection)
{
    static const protocol_rules *const no_protocols[] = {NULL};
    const GPtrArray *entries = session->suite->requirements.requirements;
    for (size_t i = 0; i < entries->len; i++) {
        const requirement *entry = entries->pdata[i];
        const bool mandatory = monitor_rule_for(no_protocols, entry->id) != NULL;
        if (!requirement_in_edition(entry, session->result->edition) ||
            (selection != NULL && !mandatory && !covers_standard(selection, entry->standard))) {
            g_hash_table_add(session->judge->unjudged, (void *)entry->id);
        }
    }
}

/* What any of the nodes claims. False if one has not said. */
static bool gather_claims(const bench_judge *judge, uint32_t *claims)
{
    bool known = true;
    for (size_t i = 0; i < judge->nodes->len; i++) {
        const device_node *node = device_node_with_id(bench_device(judge->bench),
                                                      g_array_index(judge->nodes, olcb_node_id, i));
        node = node != NULL ? node : bench_node(judge->bench);
        known &= node->protocols_known;
        *claims |= node->protocols;
    }
    return known;
}

/* The nodes' own claims decide which standards apply; the profile's must be among them. */
static void apply_protocols(run_session *session)
{
    test_bench *bench = session->judge->bench;
    uint32_t claims = 0;
    const bool known = gather_claims(session->judge, &claims);
    const GPtrArray *entries = session->suite->requirements.requirements;
    for (size_t i = 0; i < entries->len && known; i++) {
        const char *protocol = ((const requirement *)entries->pdata[i])->protocol;
        const char *absence = protocol_absence(bench, claims, protocol);
        result_requirement *entry = session->result->requirements->pdata[i];
        if (absence != NULL && !entry->inapplicable) {
            entry->inapplicable = true;
            g_free(entry->reason);
            entry->reason = g_strdup(absence);
            g_clear_pointer(&entry->remedy, g_free);
        }
    }
    const uint32_t unclaimed = session->profile.protocols & ~claims;
    if (unclaimed != 0 && known) {
        observe(bench, rule_support_matches.requirement, OBSERVED_BROKEN,
                "The Protocol Support Reply lacks the flags 0x%06X.", unclaimed)
            ->expected = g_strdup("the protocols that the profile lists");
    }
}

/* A run that leaves a standard out sends none of its messages. */
static void ask_identity(test_bench *bench, const GPtrArray *selection, run_result *result)
{
    for (const protocol_rules *const *entry = all_protocols; *entry != NULL; entry++) {
        const protocol_rules *protocol = *entry;
        const bool asks = protocol->identify != NULL && bench_running(bench) &&
                          (bench_node(bench)->protocols & protocol_flag(protocol->flag)) != 0 &&
                          (selection == NULL || covers_standard(selection, protocol->standard));
        g_autoptr(GBytes) reply = asks ? ask_node(bench, protocol->identity_request) : NULL;
        if (reply != NULL) {
            protocol->identify(reply, result);
        }
    }
}

static char *join_node_ids(const GArray *ids)
{
    GString *text = g_string_new(NULL);
    for (size_t i = 0; i < ids->len; i++) {
        char id_text[NODE_ID_TEXT_SIZE];
        g_string_append_printf(text, "%s%s", i > 0 ? ", " : "",
                               node_id_format(g_array_index(ids, olcb_node_id, i), id_text));
    }
    return g_string_free(text, FALSE);
}

static bool names_part_of(const run_session *session, const char *standard, bool for_gateway)
{
    const GPtrArray *entries = session->suite->requirements.requirements;
    for (size_t i = 0; i < entries->len; i++) {
        const requirement *entry = entries->pdata[i];
        if (((const result_requirement *)session->result->requirements->pdata[i])->named &&
            strcmp(entry->standard, standard) == 0 &&
            is_gateway_protocol(entry->protocol) == for_gateway) {
            return true;
        }
    }
    return false;
}

/* A standard for nodes may have a clause on gateways too; to select all of it asks for none. */
static bool asks_for_gateway(const run_session *session, const GPtrArray *selection)
{
    const GPtrArray *entries = session->suite->requirements.requirements;
    for (size_t i = 0; i < entries->len; i++) {
        const requirement *entry = entries->pdata[i];
        if (is_gateway_protocol(entry->protocol) && names_part_of(session, entry->standard, true) &&
            !names_part_of(session, entry->standard, false)) {
            return true;
        }
    }
    bool all = selection != NULL;
    for (size_t i = 0; all && i < selection->len; i++) {
        all = scenario_needs_gateway(selection->pdata[i]);
    }
    return all;
}

/* A report is of one device. `reference` is the reference node, with a profile of its own; or the
 * reference gateway, where the selectors ask for one. */
static bool choose_device(run_session *session, const GPtrArray *selection, GError **error)
{
    session->on_gateway =
        strcmp(chosen_link(session), "reference") == 0 && asks_for_gateway(session, selection);
    const char *link = chosen_link(session);
    if ((strcmp(link, "reference") == 0 || g_str_has_prefix(link, "reference:")) &&
        strstr(link, "id=") == NULL && session->profile_file == NULL && !session->suite->changed) {
        session->profile_file = yaml_parse("the reference's own", reference_profile());
        if (!read_profile(session, error)) {
            return false;
        }
    }
    run_result *result = session->result;
    result->link = g_strdup(link);
    result->profile =
        session->profile_file != NULL ? g_strdup(yaml_name(session->profile_file)) : NULL;
    profile_fill_result(&session->profile, result);
    return true;
}

bool session_start(run_session *session, const GPtrArray *selection, GError **error)
{
    run_result *result = session->result;
    if (!session->is_replay && !choose_device(session, selection, error)) {
        return false;
    }
    g_autoptr(GError) cause = NULL;
    interrupt_catch();
    const int64_t epoch_us = g_get_real_time();
    bus_link *link = open_link(session, &cause);
    if (link == NULL && cause->code == ERROR_BENCH) {
        result->stopped = g_strdup(cause->message);
        return true;
    }
    if (link == NULL) {
        g_propagate_error(error, g_steal_pointer(&cause));
        return false;
    }
    session->simulated_clock = link_clock_is_simulated(link);
    if (session->options->log != NULL && !session->is_replay) {
        session->log = candump_writer_open(session->options->log,
                                           link_clock_is_simulated(link) ? 0 : epoch_us, error);
        if (session->log == NULL) {
            link_close(link);
            return false;
        }
    }
    test_bench *bench = bench_new(link, &session->profile, session->log);
    session->judge = judge_new(bench, &session->suite->requirements, result);
    limit_judgement(session, selection);
    if (!discover(bench, session->options->shared_bus || session->profile.shared_bus, error)) {
        return false;
    }
    g_array_unref(session->judge->nodes);
    session->judge->nodes = bench_nodes_to_test(bench);
    if (bench_node(bench)->found) {
        result->node_id = join_node_ids(session->judge->nodes);
    }
    if (bench_running(bench)) {
        gauge_link(bench);
    }
    apply_protocols(session);
    ask_identity(bench, selection, result);
    if (bench_running(bench) && session->options->against != NULL && !session->is_replay) {
        session->golden = golden_new(session->judge);
        session->comparing = true;
    }
    judge_take_notes(session->judge);
    return true;
}

bool session_running(const run_session *session)
{
    return session->judge != NULL && bench_state_of(session->judge->bench) != BENCH_STOPPED;
}

result_scenario *session_play(run_session *session, const scenario *script)
{
    test_bench *bench = session->judge->bench;
    result_scenario *record = result_add_scenario(session->result, script->id, script->title);
    const bool fail_fast = session->plan.fail_fast;
    const cast who = cast_of(bench);
    record->rerun = rerun_scripts(session, &script, 1, 1);
    fatal_withhold(session, script);
    const case_result worst = record_scenario(session->judge, script, record, fail_fast);
    if (session->golden != NULL) {
        golden_compare(session->golden, session->comparing ? script : NULL, record);
    }
    const bool explained = fatal_find(session, who, record);
    if (bench_node(bench)->first_id != 0) {
        g_array_index(session->judge->nodes, olcb_node_id, 0) = bench_node(bench)->id;
    }
    session->fatal_scenarios += worst == CASE_KILLED_DEVICE && !explained;
    if (session->fatal_scenarios == MOST_FATAL_SCENARIOS) {
        bench_halt(bench, BENCH_STOPPED, "ten scenarios have killed the device");
    } else if (fail_fast && g_hash_table_size(session->judge->confirmed) > 0) {
        bench_halt(bench, BENCH_STOPPED, "--fail-fast stops at the first failure");
    }
    return record;
}

static void describe_bench(const run_session *session)
{
    const test_bench *bench = session->judge->bench;
    run_result *result = session->result;
    g_free(result->link);
    result->link = g_strdup(bench_link(bench)->description);
    result->reset = g_strdup(either(session->profile.reset,
                                    reset_method_of(bench) >= RESET_RESTART ? "restart" : "none"));
    result->link_measured = gauge_describe(bench);
    result->tolerance_us = bench_tolerance_us(bench);
    if (session->profile.tolerance_us > 0 && link_limits_exact(&bench_link(bench)->limits)) {
        result->tolerance_by_hand = false;
        g_ptr_array_add(result->notes,
                        g_strdup_printf("The profile's tolerance of %g ms was not used, since this "
                                        "link's clock is exact.",
                                        (double)session->profile.tolerance_us / 1000));
    }
    result->virtual_time = link_clock_is_simulated(bench_link(bench));
    result->duration_us = bench_now(bench);
    if (bench_state_of(bench) == BENCH_STOPPED) {
        result->stopped = g_strdup(bench_halt_reason(bench));
    }
}

static void note_changed_id(test_bench *bench)
{
    char first[NODE_ID_TEXT_SIZE];
    char last[NODE_ID_TEXT_SIZE];
    if (bench_node(bench)->first_id != 0) {
        bench_note(bench,
                   "The Node ID changed with a reset: it was %s at first, and %s at the end. The "
                   "run followed it. A node needs one ID for good.",
                   node_id_format(bench_node(bench)->first_id, first),
                   node_id_format(bench_node(bench)->id, last));
    }
}

static void prepare_replays(run_session *session)
{
    test_bench *bench = session->judge->bench;
    bool failed = false;
    for (size_t i = 0; i < session->played->len; i++) {
        const GArray *findings =
            ((result_scenario *)session->result->scenarios->pdata[i])->findings;
        for (size_t k = 0; k < findings->len; k++) {
            failed |= g_array_index(findings, result_finding, k).verdict == VERDICT_FAIL;
        }
    }
    session->cast = cast_of(bench);
    session->cannot_replay = !failed || !replay_affordable(session, 0) || !replay_prepare(bench);
}

bool session_finish(run_session *session, GError **error)
{
    bool logged = true;
    if (session->judge != NULL) {
        test_bench *bench = session->judge->bench;
        if (session->result->scenarios->len == 0 && bench_trace(bench)->len > 0) {
            record_start_up(session->judge);
        }
        if (bench_node(bench)->reported_duplicate &&
            bench_link(bench)->operations->restart == NULL &&
            reset_method_of(bench) != RESET_SPAWN) {
            bench_note(bench,
                       "The node has reported a duplicate Node ID, as a test asked. Reset it "
                       "before further use.");
        }
        note_changed_id(bench);
        bench_note_untested_nodes(bench, session->judge->nodes);
        if (session->golden != NULL) {
            golden_report(session->golden);
        }
        judge_take_notes(session->judge);
        describe_bench(session);
        prepare_replays(session);
        logged =
            session->log == NULL || candump_writer_close(g_steal_pointer(&session->log), error);
        g_clear_pointer(&session->judge, judge_free);
    }
    const bool saved =
        session->plan.selectors == NULL || investigate(session, logged ? error : NULL);
    result_conclude(session->result);
    return logged && saved;
}
