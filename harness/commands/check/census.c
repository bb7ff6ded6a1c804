#include "harness/commands/check/census.h"

#include "harness/protocols/protocols.h"
#include "harness/wire/describe.h"
#include "harness/wire/joiner.h"
#include "harness/wire/message_table.h"

#include <string.h>

enum { KEPT_ALIASES = 8, INFORMATION_BYTES = 256, PROTOCOL_FLAG_BYTES = 3 };

typedef struct {
    olcb_node_id id; /* 0 while only its alias is known */
    olcb_alias aliases[KEPT_ALIASES];
    unsigned alias_count;
    bool merged; /* it proved to be a node that has an entry already */
    bool has_protocols;
    uint32_t protocols;
    verdict gravest;
    char *problem; /* the first of its gravest findings */
    size_t information_length;
    uint8_t information[INFORMATION_BYTES]; /* its latest reply that says what it is, so far */
} census_entry;

struct node_census {
    GPtrArray *entries;
    GHashTable *by_id;
    const protocol_rules *naming; /* the protocol of that reply */
    uint16_t naming_mti;
    joiner *replies;
    bool overflowed;
    struct {
        census_entry *entry;
        olcb_node_id id; /* the entry's, at hand for each frame */
    } by_alias[ALIAS_COUNT];
};

static void free_entry(void *entry)
{
    g_free(((census_entry *)entry)->problem);
    g_free(entry);
}

node_census *census_new(void)
{
    node_census *census = g_new0(node_census, 1);
    census->entries = g_ptr_array_new_with_free_func(free_entry);
    census->by_id = g_hash_table_new(g_int64_hash, g_int64_equal);
    census->replies = joiner_new(JOIN_UNMARKED_TOO);
    for (const protocol_rules *const *protocol = all_protocols; *protocol != NULL; protocol++) {
        if ((*protocol)->short_name != NULL) {
            census->naming = *protocol;
            census->naming_mti = message_type_named((*protocol)->identity_request)->replies[0]->mti;
        }
    }
    return census;
}

void census_free(node_census *census)
{
    g_hash_table_unref(census->by_id);
    g_ptr_array_unref(census->entries);
    joiner_free(census->replies);
    g_free(census);
}

void census_forget_aliases(node_census *census)
{
    joiner_clear(census->replies);
    memset(census->by_alias, 0, sizeof census->by_alias);
}

/* NULL if there is no room. `unnamed` is the entry that the node has had under its alias alone. */
static census_entry *entry_of(node_census *census, olcb_node_id id, census_entry *unnamed)
{
    census_entry *entry = id != 0 ? g_hash_table_lookup(census->by_id, &id) : NULL;
    if (entry != NULL) {
        return entry;
    }
    if (unnamed == NULL && census->entries->len == MAX_CENSUS_NODES) {
        census->overflowed = true;
        return NULL;
    }
    entry = unnamed != NULL ? unnamed : g_new0(census_entry, 1);
    if (unnamed == NULL) {
        g_ptr_array_add(census->entries, entry);
    }
    entry->id = id;
    if (id != 0) {
        g_hash_table_insert(census->by_id, &entry->id, entry);
    }
    return entry;
}

static void add_alias(census_entry *entry, olcb_alias alias)
{
    for (unsigned i = 0; i < entry->alias_count; i++) {
        if (entry->aliases[i] == alias) {
            return;
        }
    }
    /* The last place is for the latest. */
    entry->alias_count = MIN(entry->alias_count + 1, KEPT_ALIASES);
    entry->aliases[entry->alias_count - 1] = alias;
}

static void merge(census_entry *into, census_entry *unnamed)
{
    unnamed->merged = true;
    if (unnamed->gravest > into->gravest) {
        into->gravest = unnamed->gravest;
        g_free(into->problem);
        into->problem = g_steal_pointer(&unnamed->problem);
    }
    if (unnamed->has_protocols) {
        into->has_protocols = true;
        into->protocols = unnamed->protocols;
    }
    if (unnamed->information_length > 0) {
        into->information_length = unnamed->information_length;
        memcpy(into->information, unnamed->information, sizeof into->information);
    }
}

static census_entry *take_sender(node_census *census, const capture_event *event, olcb_node_id id)
{
    const olcb_alias alias = olcb_frame_source(&event->frame.frame);
    census_entry *const known = census->by_alias[alias].entry;
    if (known != NULL && census->by_alias[alias].id == id) {
        return known;
    }
    census_entry *const unnamed = known != NULL && known->id == 0 ? known : NULL;
    census_entry *const entry = entry_of(census, id, unnamed);
    if (entry != NULL && unnamed != NULL && entry != unnamed) {
        merge(entry, unnamed);
    }
    if (entry != NULL && event->given != GIVEN_WITHOUT_ALIAS) {
        add_alias(entry, alias);
    }
    census->by_alias[alias].entry = entry;
    census->by_alias[alias].id = id;
    return entry;
}

static void take_information(census_entry *entry, const joined_message *reply)
{
    if (!reply->headless && reply->view.length > 0) {
        entry->information_length = MIN(reply->view.length, sizeof entry->information);
        memcpy(entry->information, reply->view.content, entry->information_length);
    }
}

static void take_protocols(census_entry *entry, const message_view *piece)
{
    uint8_t flags[PROTOCOL_FLAG_BYTES] = {0};
    memcpy(flags, piece->content, MIN(piece->length, sizeof flags));
    entry->protocols = (uint32_t)olcb_get_bytes(flags, sizeof flags);
    entry->has_protocols = true;
}

void census_frame(node_census *census, const capture_event *event, olcb_node_id sender)
{
    const olcb_frame *frame = &event->frame.frame;
    if (!olcb_frame_is_openlcb(frame)) {
        return;
    }
    /* A device may reserve aliases for all its nodes under one ID; the AMD says whose each is. */
    if (olcb_frame_is_cid(frame) || olcb_frame_is(frame, OLCB_CONTROL_RID)) {
        if (sender != 0) {
            entry_of(census, sender, NULL);
        }
        return;
    }
    census_entry *entry = take_sender(census, event, sender);
    const unsigned mti = olcb_frame_variable(frame);
    message_view piece;
    if (entry == NULL || (mti != census->naming_mti && mti != OLCB_MTI_PROTOCOL_SUPPORT_REPLY) ||
        !frame_view(frame, &piece) || piece.mti != mti) {
        return;
    }
    const olcb_part part = frame_part(frame);
    if (mti == census->naming_mti) {
        take_information(entry, joiner_take(census->replies, &event->frame));
    } else if (part == OLCB_PART_ONLY || part == OLCB_PART_FIRST) {
        take_protocols(entry, &piece);
    }
}

void census_finding(node_census *census, const monitor_finding *finding, verdict judged)
{
    census_entry *entry = NULL;
    if (finding->node != 0) {
        entry = entry_of(census, finding->node, NULL);
    } else if (finding->frame != NULL) {
        entry = census->by_alias[olcb_frame_source(&finding->frame->frame)].entry;
    } else if (finding->cause != NULL) {
        entry = census->by_alias[olcb_frame_destination(&finding->cause->frame)].entry;
    }
    if (entry != NULL && judged > entry->gravest && judged > VERDICT_PASS) {
        entry->gravest = judged;
        g_free(entry->problem);
        entry->problem = g_strdup_printf("expected %s; %s (%s)", finding->expected,
                                         finding->message, finding->requirement);
    }
}

static void report_entry(const node_census *census, const census_entry *entry, result_node *node)
{
    char id[NODE_ID_TEXT_SIZE];
    node->id = entry->id != 0 ? g_strdup(node_id_format(entry->id, id)) : NULL;
    g_autoptr(GBytes) reply = g_bytes_new_static(entry->information, entry->information_length);
    node->name = census->naming->short_name(reply);
    node->verdict = entry->gravest;
    node->problem = g_strdup(entry->problem);
    for (unsigned i = 0; i < entry->alias_count; i++) {
        g_ptr_array_add(node->aliases, g_strdup_printf("%03X", entry->aliases[i]));
    }
    for (const protocol_flag_entry *const *flag = protocol_flags(); *flag != NULL; flag++) {
        if ((entry->protocols & (*flag)->flag) != 0) {
            g_ptr_array_add(node->protocols, g_strdup((*flag)->title));
        }
    }
}

void census_report(const node_census *census, const char *interface, olcb_node_id chosen,
                   run_result *result)
{
    for (guint i = 0; i < census->entries->len; i++) {
        const census_entry *entry = census->entries->pdata[i];
        if (!entry->merged) {
            result_node *node = result_add_node(result);
            report_entry(census, entry, node);
            node->interface = g_strdup(interface);
            node->judged = chosen == 0 || entry->id == chosen;
        }
    }
    if (census->overflowed) {
        g_ptr_array_add(result->notes,
                        g_strdup_printf("The table has the first %d nodes%s%s. The others were "
                                        "judged too.",
                                        MAX_CENSUS_NODES, interface != NULL ? " of " : "",
                                        interface != NULL ? interface : ""));
    }
}
