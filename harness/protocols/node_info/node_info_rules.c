/* Simple Node Information: the form of the reply, and its stability. A reply may take several
 * messages or never end, so it is read as its frames pass. */
#include "harness/protocols/digest.h"
#include "harness/protocols/node_info/asker.h"
#include "harness/protocols/node_info/identity.h"
#include "harness/protocols/protocols.h"

#include <string.h>

#define RULE_TABLE "harness/protocols/node_info/rules.def"
#include "harness/monitor/define_rules.h"

enum { MAX_REPLIES = 8, SECTION_COUNT = 2 };

/* The table's fields are each section's version, and then its strings. */
static const struct {
    const char *owner;
    unsigned version_field;
    unsigned strings;
    const monitor_rule *version_rule;
    const monitor_rule *length_rule;
} sections[SECTION_COUNT] = {
    {"manufacturer", 0, 4, &rule_info_maker_version, &rule_info_maker_lengths},
    {"user", 5, 2, &rule_info_user_version, &rule_info_user_lengths},
};

/* Reads one reply, for a named check's listener or else for the alias that sends it. */
typedef struct {
    const check_listener *listener;
    alias_record *sender;
    unsigned section;
    unsigned string; /* from 1; 0 until the section's version has been read */
    unsigned length;
    uint8_t initial; /* the first byte of the last string */
    uint64_t hash;
    bool too_long; /* a string of this section is */
    bool faulty;   /* what follows cannot be placed */
} form_reader;

/* One reply on its way to one asker. An alias has MAX_REPLIES of them. */
typedef struct {
    kept_frame request; /* has no position while this is free */
    int64_t last_us;
    form_reader form;
    unsigned messages;
    bool may_restart; /* it has been asked for again, or called off */
} open_reply;

typedef struct {
    open_reply replies[MAX_REPLIES];
    info_asker asker;
} alias_info;

/* A node's last whole reply. */
typedef struct {
    uint64_t position;
    uint64_t hash;
} last_reply;

extern const protocol_rules node_info_rules;

static const reply_kind reply_start = {.name = "reply to the request for node information",
                                       .addressed = true};
static const reply_kind reply_rest = {.name = "end of the node information", .addressed = true};

static alias_info *info_of(alias_record *alias)
{
    return alias_data(alias, &node_info_rules);
}

/* `fault` is NULL if the rule held, and is freed. */
static void report(const form_reader *form, const monitor_rule *rule, char *fault)
{
    if (form->listener != NULL) {
        check_report(form->listener, rule->requirement, fault);
    } else if (fault == NULL) {
        report_held(form->sender, rule);
    } else if (rule == &rule_info_complete) {
        report_malformed(form->sender, rule, fault);
    } else {
        report_breach(form->sender, (breach){.rule = rule}, "%s", fault);
    }
    g_free(fault);
}

static void read_version(form_reader *form, uint8_t version)
{
    const monitor_rule *rule = sections[form->section].version_rule;
    form->string = 1;
    form->too_long = false;
    form->faulty = version != 1 && version != sections[form->section].strings;
    if (!form->faulty) {
        report(form, rule, NULL);
    } else if (form->section > 0 && (form->initial == 1 || form->initial == 2)) {
        report(form, &rule_info_complete, g_strdup("the manufacturer's section lacks a string"));
    } else {
        report(form, rule,
               g_strdup_printf("the %s's section has version %u", sections[form->section].owner,
                               version));
    }
}

static void read_character(form_reader *form, const message_field *fields, uint8_t byte)
{
    const monitor_rule *rule = sections[form->section].length_rule;
    form->initial = form->length == 0 ? byte : form->initial;
    if (form->length++ == fields[sections[form->section].version_field + form->string].longest) {
        form->too_long = true;
        report(form, rule,
               g_strdup_printf("string %u of the %s's section is longer than %u bytes",
                               form->string, sections[form->section].owner, form->length - 1));
    }
    if (byte != 0) {
        return;
    }
    form->length = 0;
    if (form->string++ == sections[form->section].strings) {
        if (!form->too_long) {
            report(form, rule, NULL);
        }
        form->section++;
        form->string = 0;
    }
}

static void read_bytes(form_reader *form, const uint8_t *bytes, size_t length)
{
    const message_field *fields = message_type_of_mti(OLCB_MTI_NODE_INFO_REPLY)->fields.items;
    for (size_t i = 0; i < length && !form->faulty; i++) {
        form->hash = add_to_digest(form->hash, &bytes[i], 1);
        if (form->section == SECTION_COUNT) {
            report(form, &rule_info_complete, g_strdup("bytes follow the last string"));
            form->faulty = true;
        } else if (form->string == 0) {
            read_version(form, bytes[i]);
        } else {
            read_character(form, fields, bytes[i]);
        }
    }
}

static void check_reply(const check_argument *reply, const check_listener *listener)
{
    form_reader form = {.listener = listener};
    read_bytes(&form, reply->bytes, reply->length);
    if (!form.faulty) {
        check_report(listener, rule_info_complete.requirement,
                     form.section == SECTION_COUNT ? NULL
                                                   : "the reply ends before its last string does");
    }
}

/* A change that a datagram has made may be announced only when the configuration is complete. */
static void judge_stability(const sighting *seen, const open_reply *reply)
{
    const node_history *node = history_of(seen->sender);
    if (node == NULL || reply->request.position < node->initialized_at) {
        return;
    }
    last_reply *last = node_data(seen->sender, &node_info_rules);
    if (last->position > node->initialized_at && last->hash != reply->form.hash) {
        const bool configured = node->configured_at > last->position && !seen->options->scripted;
        report_breach(seen->sender, (breach){.rule = &rule_info_constant, .advice = configured},
                      "the information differs from the last reply");
    } else if (last->position > node->initialized_at) {
        report_held(seen->sender, &rule_info_constant);
    }
    *last = (last_reply){seen->frame.position, reply->form.hash};
}

static void finish(const sighting *seen, open_reply *reply)
{
    report_held(seen->sender, &rule_info_complete);
    if (reply->messages > 1) {
        report_breach(seen->sender, (breach){.rule = &rule_info_one_message, .advice = true},
                      "the reply came in %u messages", reply->messages);
    } else {
        report_held(seen->sender, &rule_info_one_message);
    }
    judge_stability(seen, reply);
    reply->request.position = 0;
}

/* The one under way to this frame's destination, or else a free one, or NULL. */
static open_reply *find_reply(const sighting *seen, bool under_way)
{
    open_reply *replies = info_of(seen->sender)->replies;
    for (open_reply *reply = replies; reply < replies + MAX_REPLIES; reply++) {
        const bool busy = is_kept(&reply->request) &&
                          reply->request.position >= seen->sender_since &&
                          seen->now_us - reply->last_us <= REPLY_PATIENCE_US;
        const olcb_alias asker = olcb_frame_source(&reply->request.seen.frame);
        if (under_way ? busy && asker == seen->piece.destination : !busy) {
            return reply;
        }
    }
    return NULL;
}

static open_reply *begin_reply(const sighting *seen)
{
    alias_record *alias = seen->sender;
    duty *owed = duty_answered(alias, &reply_start, &rule_rejection_for_other);
    const protocol_support support = support_of(alias, &node_info_rules);
    if (support != SUPPORT_UNKNOWN) {
        require_that(alias, &rule_info_claimed, support == SUPPORT_CLAIMED,
                     "the node does not claim the protocol");
    }
    if (owed == NULL) {
        return NULL;
    }
    /* Near the start of a log, a lone frame may be the tail of an earlier reply. */
    const bool is_start =
        seen->part == OLCB_PART_FIRST || start_was_seen(alias) || sender_is_certain(seen->monitor);
    open_reply *reply = is_start ? find_reply(seen, false) : NULL;
    if (reply != NULL) {
        *reply = (open_reply){.request = owed->cause, .form.sender = alias};
    }
    owed->rule = &rule_info_answered;
    duty_discharge(owed);
    return reply;
}

static void judge_reply_frame(const sighting *seen)
{
    if (seen->piece.mti != OLCB_MTI_NODE_INFO_REPLY || seen->out_of_order) {
        return;
    }
    const bool new_message = starts_message(seen);
    open_reply *reply = find_reply(seen, true);
    duty *rest = duty_find(seen->sender, &reply_rest, seen->piece.destination);
    if (rest != NULL && seen->piece.length == 0 && seen->part != OLCB_PART_LAST) {
        return; /* a frame that adds nothing buys no time */
    }
    const duty_strength strength = rest != NULL ? rest->strength : DUTY_REQUIRED;
    duty_cancel(rest);
    if (reply != NULL && new_message && (reply->form.faulty || reply->may_restart)) {
        /* Whether this goes on with that reply or starts another is not known. */
        duty_cancel(duty_find(seen->sender, &reply_start, seen->piece.destination));
        reply->form.faulty = true;
    } else if (reply == NULL && new_message) {
        reply = begin_reply(seen);
    }
    if (reply == NULL) {
        return;
    }
    reply->messages += new_message;
    reply->last_us = seen->now_us;
    read_bytes(&reply->form, seen->piece.content, seen->piece.length);
    const bool all_read = reply->form.section == SECTION_COUNT;
    if (!reply->form.faulty && all_read && seen->message->complete) {
        finish(seen, reply);
    } else if (!reply->form.faulty) {
        duty_continue(seen->sender, &reply->request, &reply_rest,
                      all_read ? &rule_part_order : &rule_info_complete, strength);
    }
}

static void judge_request(const sighting *seen)
{
    if (seen->message->view.mti == OLCB_MTI_NODE_INFO_REQUEST) {
        require_that(seen->sender, &rule_info_request_empty, seen->message->view.length == 0,
                     "the request carries data");
        asker_judge_request(&info_of(seen->sender)->asker, seen);
    }
}

static void drop_reply(alias_record *alias, olcb_alias asker)
{
    open_reply *replies = info_of(alias)->replies;
    duty *rest = duty_find(alias, &reply_rest, asker);
    if (rest != NULL) {
        rest->strength = MIN(rest->strength, DUTY_OPTIONAL);
    }
    for (size_t i = 0; i < MAX_REPLIES; i++) {
        replies[i].may_restart |= olcb_frame_source(&replies[i].request.seen.frame) == asker;
    }
}

static void forget_peer(alias_record *alias, olcb_alias peer)
{
    drop_reply(alias, peer);
    asker_stop_waiting(&info_of(alias)->asker, peer);
}

static void demand_reply(const sighting *seen, demand *asked)
{
    const olcb_alias asker = seen->piece.source;
    if (seen->piece.mti == OLCB_MTI_NODE_INFO_REPLY && seen->receiver != NULL) {
        asker_note_reply(&info_of(seen->receiver)->asker, seen);
    }
    if (seen->piece.mti != OLCB_MTI_NODE_INFO_REQUEST || seen->receiver == NULL) {
        return;
    }
    const bool claimed = support_of(seen->receiver, &node_info_rules) == SUPPORT_CLAIMED;
    *asked = (demand){&reply_start, claimed ? &rule_info_answered : &rule_unknown_rejected,
                      DUTY_REQUIRED};
    /* SN 6.2 has the asker wait for the whole reply first. */
    if (duty_find(seen->receiver, &reply_start, asker) != NULL ||
        duty_find(seen->receiver, &reply_rest, asker) != NULL) {
        asked->strength = DUTY_OPTIONAL;
        drop_reply(seen->receiver, asker);
    }
}

static void forget_all(void *info)
{
    memset(info, 0, sizeof(alias_info));
}

static const named_check checks[] = {
    {"node-information-is-well-formed", (const char *const[]){"reply", NULL},
     (const char *const[]){"SN-5.1-a", "SN-5.1-b", "SN-5.1-c", "SN-5.1-d", "SN-5.1-e", NULL},
     check_reply},
    {0},
};

const protocol_rules node_info_rules = {.standard = "SN",
                                        .flag = "node-information",
                                        .rules = rules,
                                        .checks = checks,
                                        .identity_request = "NodeInfoRequest",
                                        .identify = node_info_identify,
                                        .short_name = node_info_short_name,
                                        .user_labels = node_info_user_labels,
                                        .alias_size = sizeof(alias_info),
                                        .node_size = sizeof(last_reply),
                                        .on_frame = judge_reply_frame,
                                        .on_message = judge_request,
                                        .on_delivery = demand_reply,
                                        .on_peer_gone = forget_peer,
                                        .on_interrupted = forget_all};
