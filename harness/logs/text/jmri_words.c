/* JMRI's monitor as it is by default, without raw data. Frames are rebuilt from its words:
 *     R: Alias 0x240 AMD frame for node 05.01.01.01.03.01
 *     S: 02.01.0D.61.B2.F0 - 05.01.01.01.03.01 ProtocolSupportInquiry with no payload
 * The words of a message name nodes and not aliases, so a node that has shown none is lent one. */
#include "harness/logs/text/jmri_words.h"

#include "harness/logs/scan.h"
#include "harness/logs/text/fields.h"
#include "harness/wire/parts.h"

#include <string.h>

const capture_format format_jmri_words = {"JMRI monitor without raw data", MILLISECONDS(50), true};

static const char no_raw_data[] =
    "JMRI left out the frame's bytes; tick \"Show raw data\" and \"Show timestamps\" in its "
    "monitor window, and record again";

enum { MOST_BYTES = 256, MOST_FRAMES = MOST_BYTES / 6 + 1, EVENT_BYTES = 8 };

#define CONTROL_HEADER UINT32_C(0x10000000)

struct jmri_names {
    olcb_node_id holders[ALIAS_COUNT];
    bool lent[ALIAS_COUNT];
    GHashTable *aliases; /* from an entry of `holders` to itself, for each node's latest alias */
    olcb_alias next_to_lend;
    olcb_frame frames[MOST_FRAMES];
};

typedef enum { GLOBAL, ADDRESSED } addressing;

typedef enum {
    CONTENT_NONE,
    CONTENT_SENDER,   /* its Node ID */
    CONTENT_NODE,     /* ": 05.01.01.01.03.01 only" or ": all nodes" */
    CONTENT_EVENT,    /* "EventID:05.01.01.01.03.01.00.01" */
    CONTENT_PAYLOAD,  /* "with payload 01 02" or "with no payload" */
    CONTENT_DATAGRAM, /* "(2) 20.80" */
    CONTENT_STRINGS   /* "'4,Acme,IO,...'" */
} content_form;

typedef struct {
    const char *words;
    addressing addressing;
    uint16_t mti;
    content_form content;
} wording;

/* Of two that start alike, the longer comes first. */
static const wording wordings[] = {
    {"initialization complete with simple", GLOBAL, 0x101, CONTENT_SENDER},
    {"initialization complete", GLOBAL, 0x100, CONTENT_SENDER},
    {"verified node id number with simple", GLOBAL, 0x171, CONTENT_SENDER},
    {"verified node id number", GLOBAL, 0x170, CONTENT_SENDER},
    {"verify node id number global", GLOBAL, 0x490, CONTENT_NODE},
    {"verify node id number", GLOBAL, 0x490, CONTENT_NODE},
    {"verify node id number", ADDRESSED, 0x488, CONTENT_NONE},
    {"verifynodeidaddressed", ADDRESSED, 0x488, CONTENT_PAYLOAD},
    {"optionalinteractionrejected", ADDRESSED, 0x068, CONTENT_PAYLOAD},
    {"terminateduetoerror", ADDRESSED, 0x0A8, CONTENT_PAYLOAD},
    {"protocolsupportinquiry", ADDRESSED, 0x828, CONTENT_PAYLOAD},
    {"protocolsupportreply", ADDRESSED, 0x668, CONTENT_PAYLOAD},
    {"identify consumers", GLOBAL, 0x8F4, CONTENT_EVENT},
    {"consumer range identified", GLOBAL, 0x4A4, CONTENT_EVENT},
    {"consumer identified valid", GLOBAL, 0x4C4, CONTENT_EVENT},
    {"consumer identified invalid", GLOBAL, 0x4C5, CONTENT_EVENT},
    {"consumer identified unknown", GLOBAL, 0x4C7, CONTENT_EVENT},
    {"identify producers", GLOBAL, 0x914, CONTENT_EVENT},
    {"producer range identified", GLOBAL, 0x524, CONTENT_EVENT},
    {"producer identified valid", GLOBAL, 0x544, CONTENT_EVENT},
    {"producer identified invalid", GLOBAL, 0x545, CONTENT_EVENT},
    {"producer identified unknown", GLOBAL, 0x547, CONTENT_EVENT},
    {"identify events", GLOBAL, 0x970, CONTENT_NONE},
    {"identify events", ADDRESSED, 0x968, CONTENT_NONE},
    {"identifyeventsaddressed", ADDRESSED, 0x968, CONTENT_NONE},
    {"learnevent", GLOBAL, 0x594, CONTENT_EVENT},
    {"producer/consumer event report", GLOBAL, 0x5B4, CONTENT_EVENT},
    {"tractioncontrolrequest", ADDRESSED, 0x5EB, CONTENT_PAYLOAD},
    {"tractioncontrolreply", ADDRESSED, 0x1E9, CONTENT_PAYLOAD},
    {"simplenodeidentinforequest", ADDRESSED, 0xDE8, CONTENT_PAYLOAD},
    {"simplenodeidentinforeply", ADDRESSED, 0xA08, CONTENT_PAYLOAD},
    {"simple node ident info with content", ADDRESSED, 0xA08, CONTENT_STRINGS},
    {"datagramreceivedok", ADDRESSED, 0xA28, CONTENT_PAYLOAD},
    {"datagramrejected", ADDRESSED, 0xA48, CONTENT_PAYLOAD},
    {"datagram:", ADDRESSED, OLCB_MTI_DATAGRAM, CONTENT_DATAGRAM}};

typedef struct {
    uint8_t bytes[MOST_BYTES];
    size_t length;
} message_content;

void jmri_names_free(jmri_names *names)
{
    g_hash_table_unref(names->aliases);
    g_free(names);
}

static jmri_names *names_of(text_context *context)
{
    if (context->jmri.names == NULL) {
        context->jmri.names = g_new0(jmri_names, 1);
        context->jmri.names->aliases = g_hash_table_new(g_int64_hash, g_int64_equal);
        context->jmri.names->next_to_lend = OLCB_ALIAS_MASK;
    }
    return context->jmri.names;
}

static void set_holder(jmri_names *names, olcb_alias alias, olcb_node_id node, bool lent)
{
    olcb_node_id *holder = &names->holders[alias];
    if (g_hash_table_lookup(names->aliases, holder) == holder) {
        g_hash_table_remove(names->aliases, holder);
    }
    *holder = node;
    names->lent[alias] = lent;
    g_hash_table_add(names->aliases, holder);
}

/* 0 if the node is unknown, which JMRI writes as zeros, or if no alias is left to lend. */
static olcb_alias alias_of(jmri_names *names, olcb_node_id node)
{
    const olcb_node_id *holder = g_hash_table_lookup(names->aliases, &node);
    if (node == 0 || holder != NULL) {
        return node == 0 ? 0 : (olcb_alias)(holder - names->holders);
    }
    while (names->next_to_lend > 0 && names->holders[names->next_to_lend] != 0) {
        names->next_to_lend--;
    }
    if (names->next_to_lend > 0) {
        set_holder(names, names->next_to_lend, node, true);
    }
    return names->next_to_lend;
}

/* "05.01.01". Returns how many bytes, at most `most`. */
static size_t scan_dotted(const char **at, uint8_t *bytes, size_t most)
{
    size_t count = 0;
    scan_blanks(at);
    for (const char *text = *at; count < most && scan_byte(&text, &bytes[count]);) {
        count++;
        *at = text;
        if (!scan_char(&text, '.')) {
            break;
        }
    }
    return count;
}

static bool scan_node(const char **at, olcb_node_id *node)
{
    const char *text = *at;
    uint8_t bytes[OLCB_NODE_ID_BYTES];
    if (scan_dotted(&text, bytes, sizeof bytes) != sizeof bytes) {
        return false;
    }
    *node = olcb_get_bytes(bytes, sizeof bytes);
    scan_blanks(&text);
    *at = text;
    return true;
}

/* A zero is written as a comma, and a version as its number and a comma. */
static bool scan_strings(const char **at, message_content *content)
{
    enum { SECOND_VERSION = 5 };
    if (!scan_char(at, '\'')) {
        return false;
    }
    unsigned field = 0;
    for (; **at != '\n' && content->length < MOST_BYTES; ++*at) {
        const char *const text = *at;
        if (text[0] == '\'' && (text[-1] == ',' || text[1] == '\n')) {
            return true;
        }
        const bool version =
            (field == 0 || field == SECOND_VERSION) && scan_is_digit(text[0]) && text[1] == ',';
        content->bytes[content->length++] = (uint8_t)(version        ? *text - '0'
                                                      : *text == ',' ? 0
                                                                     : *text);
        *at += version;
        field += **at == ',';
    }
    return false;
}

static bool scan_content(const char **at, content_form form, message_content *content)
{
    uint64_t length = 0;
    scan_char(at, ':');
    scan_blanks(at);
    switch (form) {
    case CONTENT_NODE:
        content->length = scan_dotted(at, content->bytes, OLCB_NODE_ID_BYTES);
        if (content->length != OLCB_NODE_ID_BYTES) {
            *at -= content->length == 1 ? 2 : 0; /* that was the next line's hour */
            content->length = 0;
        }
        return true;
    case CONTENT_EVENT:
        (void)(scan_word(at, "for") || scan_word(at, "with"));
        scan_blanks(at);
        scan_text(at, "eventid:");
        content->length = scan_dotted(at, content->bytes, EVENT_BYTES);
        return content->length == EVENT_BYTES;
    case CONTENT_PAYLOAD:
        for (bool more = scan_text(at, "with payload"); more && content->length < MOST_BYTES;) {
            more = scan_byte_word(at, &content->bytes[content->length]) == 2;
            content->length += more;
        }
        return true;
    case CONTENT_DATAGRAM:
        if (!scan_char(at, '(') || !scan_number_word(at, MOST_BYTES, &length) ||
            !scan_char(at, ')')) {
            return false;
        }
        content->length = scan_dotted(at, content->bytes, length);
        return content->length == length;
    case CONTENT_STRINGS:
        return scan_strings(at, content);
    default:
        return true;
    }
}

static const wording *scan_wording(const char **at, addressing kind)
{
    for (size_t i = 0; i < G_N_ELEMENTS(wordings); i++) {
        if (wordings[i].addressing == kind && scan_text(at, wordings[i].words)) {
            return &wordings[i];
        }
    }
    return NULL;
}

static found_kind take_message(const char *at, olcb_node_id sender, jmri_names *names,
                               found_text *found)
{
    olcb_node_id receiver = 0;
    const addressing kind = scan_char(&at, '-') && scan_node(&at, &receiver) ? ADDRESSED : GLOBAL;
    const wording *words = scan_wording(&at, kind);
    message_content content = {0};
    if (words == NULL || !scan_content(&at, words->content, &content)) {
        return found_damage(found, at, no_raw_data);
    }
    if (words->content == CONTENT_SENDER) {
        content.length = OLCB_NODE_ID_BYTES;
        olcb_put_bytes(content.bytes, OLCB_NODE_ID_BYTES, sender);
    }
    message_view message = {.mti = words->mti, .content = content.bytes, .length = content.length};
    message.source = alias_of(names, sender);
    message.destination = alias_of(names, receiver);
    if (message.source == 0 || (kind == ADDRESSED && message.destination == 0)) {
        return found_damage(found, at, no_raw_data);
    }
    const size_t count = message_frame_count(&message);
    for (size_t i = 0; i < count; i++) {
        names->frames[i] = message_frame_at(&message, i);
    }
    found->record.frame = names->frames[0];
    found->record.given = names->lent[message.source] ? GIVEN_WITHOUT_ALIAS : GIVEN_IN_WORDS;
    found->record.sender = sender;
    found->further = names->frames + 1;
    found->further_count = count - 1;
    return found_record(found, at, &format_jmri_words);
}

/* What follows "Alias 0x". A CID frame's part of the Node ID is left as zeros. */
static found_kind take_control(const char *at, jmri_names *names, found_text *found)
{
    static const char *const controls[] = {"rid frame", "amd frame", "ame frame", "amr frame"};
    olcb_frame *frame = &found->record.frame;
    uint32_t alias = 0;
    uint64_t sequence = 0;
    const size_t digits = scan_hex(&at, &alias);
    scan_blanks(&at);
    if (digits == 0 || digits > 3) {
        return found_damage(found, at, no_raw_data);
    }
    if (scan_word(&at, "cid") && scan_number_word(&at, 7, &sequence) && sequence > 0) {
        frame->id = CONTROL_HEADER | (uint32_t)sequence << 24 | alias;
        return found_record(found, at, &format_jmri_words);
    }
    for (uint32_t i = 0; i < G_N_ELEMENTS(controls); i++) {
        const uint32_t control = OLCB_CONTROL_RID + i;
        if (!scan_text(&at, controls[i])) {
            continue;
        }
        olcb_node_id node = 0;
        frame->id = CONTROL_HEADER | control << 12 | alias;
        if (scan_text(&at, " for node") && scan_node(&at, &node)) {
            frame->length = OLCB_NODE_ID_BYTES;
            olcb_put_bytes(frame->data, OLCB_NODE_ID_BYTES, node);
        } else if (control == OLCB_CONTROL_AMD || control == OLCB_CONTROL_AMR) {
            break;
        }
        if (control == OLCB_CONTROL_AMD) {
            const olcb_node_id *earlier = g_hash_table_lookup(names->aliases, &node);
            found->record.ends_loan =
                names->lent[alias] || (earlier != NULL && names->lent[earlier - names->holders]);
            set_holder(names, (olcb_alias)alias, node, false);
        }
        return found_record(found, at, &format_jmri_words);
    }
    return found_damage(found, at, no_raw_data);
}

static bool scan_any(const char **at, const char *const *texts)
{
    while (*texts != NULL && !scan_text(at, *texts)) {
        texts++;
    }
    return *texts != NULL;
}

found_kind find_jmri_words(const char *at, text_context *context, found_text *found)
{
    /* The line of a message's last frame has all of it. */
    static const char *const early_parts[] = {"(start of datagram",
                                              "(middle of datagram",
                                              "snip reply 1st",
                                              "snip reply middle",
                                              "traction control command 1st",
                                              "traction control command middle",
                                              "traction control reply 1st",
                                              "traction control reply middle",
                                              NULL};
    static const char *const lost_parts[] = {"snip reply", "traction control", NULL};
    static const char *const unknown[] = {"unknown message", "unknown can control frame:", NULL};
    if (at[1] != ':' || context->jmri.described) {
        return FOUND_NOTHING;
    }
    found->record.mark = jmri_scan_mark(&at);
    found->record.given = GIVEN_IN_WORDS;
    scan_blanks(&at);
    if (found->record.mark == MARK_NONE) {
        return FOUND_NOTHING;
    }
    olcb_node_id sender = 0;
    const bool early = scan_any(&at, early_parts);
    const bool lost = !early && scan_any(&at, lost_parts);
    const bool raw = scan_any(&at, unknown);
    const bool control = scan_text(&at, "alias 0x");
    if (!early && !lost && !raw && !control && !scan_node(&at, &sender)) {
        return FOUND_NOTHING;
    }
    /* Among lines with raw data, this one has lost its start. */
    if (lost || context->jmri.has_raw_data) {
        return found_damage(found, at, no_raw_data);
    }
    if (early) {
        return found_note(found, at);
    }
    if (raw) {
        scan_blanks(&at);
        return jmri_scan_frame(&at, &found->record.frame)
                   ? found_record(found, at, &format_jmri_words)
                   : found_damage(found, at, no_raw_data);
    }
    return control ? take_control(at, names_of(context), found)
                   : take_message(at, sender, names_of(context), found);
}
