#include "harness/wire/message_table.h"

#include "reports/embedded.h"

#include <string.h>

enum { MTI_COUNT = 0x2000, CAN_MTI_COUNT = 0x1000, CONTROL_COUNT = 0x800 };
enum { DATAGRAM_BYTES = 72, PREFIX_BYTES = 2 };

typedef struct {
    uint64_t value;
    uint64_t mask;
    const char *meaning;
} meaning_entry;

typedef struct {
    GPtrArray *files;
    GPtrArray *types;
    GPtrArray *protocols;
    GHashTable *by_name;
    GArray *error_codes; /* meaning_entry */
    GArray *events;
    const message_type *by_control[CONTROL_COUNT];
    const message_type *by_mti[MTI_COUNT]; /* a frame's own type comes before its message's */
    const message_type *whole_by_mti[MTI_COUNT];
    bool assigned[CAN_MTI_COUNT];
} message_table;

extern const embedded_file message_files[];

static const char *const *read_names(const yaml_node *entry)
{
    const yaml_node *list = yaml_get(entry, "also");
    const char **names = yaml_alloc(entry->file, (yaml_count(list) + 1) * sizeof *names);
    for (size_t i = 0; i < yaml_count(list); i++) {
        names[i] = yaml_text(yaml_at(list, i), "");
    }
    return names;
}

static void read_lengths(message_type *type, const yaml_node *entry)
{
    type->shortest = type->longest = type->prefix_length;
    for (size_t i = 0; i < type->fields.count; i++) {
        const message_field *field = &type->fields.items[i];
        type->shortest += field->optional ? 0 : field->shortest;
        type->longest = field->longest == SIZE_MAX || type->longest == SIZE_MAX
                            ? SIZE_MAX
                            : type->longest + field->longest;
    }
    type->longest = yaml_number(yaml_get(entry, "longest"), UINT16_MAX,
                                type->prefix_length > 0 ? DATAGRAM_BYTES : type->longest);
}

static message_type *read_type(const yaml_node *root, const yaml_node *entry)
{
    message_type *type = yaml_alloc(entry->file, sizeof *type);
    yaml_check_map(entry, WORDS("name", "also", "title", "control", "mti", "datagram", "variants",
                                "fields", "longest", "reply", "harm", "only-answers",
                                "names-sender", "one-frame", "parts-may-be-unmarked"));
    const yaml_node *prefix = yaml_get(entry, "datagram");
    *type = (message_type){
        .name = yaml_text(yaml_require(entry, "name"), ""),
        .also = read_names(entry),
        .title = yaml_text(yaml_require(entry, "title"), ""),
        .standard = yaml_text(yaml_require(root, "standard"), ""),
        .control = (uint16_t)yaml_number(yaml_get(entry, "control"), CONTROL_COUNT - 1, 0),
        .mti = (uint16_t)yaml_number(yaml_get(entry, "mti"), MTI_COUNT - 1,
                                     prefix != NULL ? OLCB_MTI_DATAGRAM : 0),
        .prefix = (uint16_t)yaml_number(prefix, UINT16_MAX, 0),
        .prefix_length = prefix != NULL ? PREFIX_BYTES : 0,
        .variants = (uint8_t)yaml_number(yaml_get(entry, "variants"), UINT8_MAX, 0),
        .fields = fields_read(yaml_get(entry, "fields")),
        .harm = yaml_choice(yaml_get(entry, "harm"), "harm",
                            WORDS("none", "restart", "write", "erase", "firmware", "consume",
                                  "drive", "allocate", "clock"),
                            HARM_NONE),
        .only_answers = yaml_bool(yaml_get(entry, "only-answers"), false),
        .names_sender = yaml_bool(yaml_get(entry, "names-sender"), false),
        .one_frame = yaml_bool(yaml_get(entry, "one-frame"), false),
        .parts_may_be_unmarked = yaml_bool(yaml_get(entry, "parts-may-be-unmarked"), false)};
    if (prefix != NULL) {
        type->title = yaml_printf(entry->file, "%s, %s", yaml_text(yaml_require(root, "title"), ""),
                                  type->title);
    }
    read_lengths(type, entry);
    return type;
}

static void add_name(message_table *table, const yaml_node *entry, const char *name,
                     message_type *type)
{
    if (!g_hash_table_insert(table->by_name, (char *)name, type)) {
        yaml_fail(entry, "two messages are called '%s'", name);
    }
}

static void assign(message_table *table, uint64_t mti)
{
    table->assigned[mti % CAN_MTI_COUNT] = true;
}

static void add_type(message_table *table, const yaml_node *entry, message_type *type)
{
    g_ptr_array_add(table->types, type);
    add_name(table, entry, type->name, type);
    for (const char *const *name = type->also; *name != NULL; name++) {
        add_name(table, entry, *name, type);
    }
    if (type->control != 0) {
        table->by_control[type->control] = type;
    } else if (type->prefix_length == 0) {
        if (table->by_mti[type->mti] == NULL || type->one_frame) {
            table->by_mti[type->mti] = type;
        }
        if (table->whole_by_mti[type->mti] == NULL || !type->one_frame) {
            table->whole_by_mti[type->mti] = type;
        }
        assign(table, type->mti);
    }
}

static void read_replies(message_table *table, const yaml_node *entry)
{
    message_type *type =
        g_hash_table_lookup(table->by_name, yaml_text(yaml_get(entry, "name"), ""));
    const yaml_node *list = yaml_get(entry, "reply");
    for (size_t i = 0; i < yaml_count(list); i++) {
        const message_type *reply =
            g_hash_table_lookup(table->by_name, yaml_text(yaml_at(list, i), ""));
        if (reply == NULL || i == MAX_REPLY_TYPES) {
            yaml_fail(list, "expected at most %d messages that are described", MAX_REPLY_TYPES);
            return;
        }
        type->replies[i] = reply;
    }
}

static void read_protocols(message_table *table, const yaml_node *list)
{
    for (size_t i = 0; i < yaml_count(list); i++) {
        const yaml_node *node = yaml_at(list, i);
        protocol_flag_entry *entry = yaml_alloc(node->file, sizeof *entry);
        yaml_check_map(node, WORDS("flag", "name", "also", "title"));
        *entry = (protocol_flag_entry){
            .name = yaml_text(yaml_require(node, "name"), ""),
            .also = read_names(node),
            .title = yaml_text(yaml_require(node, "title"), ""),
            .flag = (uint32_t)yaml_number(yaml_require(node, "flag"), 0xFFFFFF, 0)};
        g_ptr_array_add(table->protocols, entry);
    }
}

static void read_meanings(GArray *meanings, const yaml_node *list)
{
    for (size_t i = 0; i < yaml_count(list); i++) {
        const yaml_node *node = yaml_at(list, i);
        yaml_check_map(node, WORDS("value", "mask", "meaning"));
        const meaning_entry entry = {yaml_number(yaml_require(node, "value"), UINT64_MAX, 0),
                                     yaml_number(yaml_get(node, "mask"), UINT64_MAX, UINT64_MAX),
                                     yaml_text(yaml_require(node, "meaning"), "")};
        g_array_append_val(meanings, entry);
    }
}

static void read_file(message_table *table, const embedded_file *source)
{
    yaml_file *file = yaml_parse(source->path, source->text);
    const yaml_node *root = yaml_root(file);
    g_ptr_array_add(table->files, file);
    yaml_check_map(root, WORDS("standard", "title", "messages", "former-mtis", "protocols",
                               "error-codes", "events"));
    const yaml_node *entries = yaml_get(root, "messages");
    for (size_t i = 0; i < yaml_count(entries); i++) {
        add_type(table, yaml_at(entries, i), read_type(root, yaml_at(entries, i)));
    }
    for (size_t i = 0; i < yaml_count(entries); i++) {
        read_replies(table, yaml_at(entries, i));
    }
    const yaml_node *former = yaml_get(root, "former-mtis");
    for (size_t i = 0; i < yaml_count(former); i++) {
        assign(table, yaml_number(yaml_at(former, i), CAN_MTI_COUNT - 1, 0));
    }
    read_protocols(table, yaml_get(root, "protocols"));
    read_meanings(table->error_codes, yaml_get(root, "error-codes"));
    read_meanings(table->events, yaml_get(root, "events"));
    g_autoptr(GError) error = NULL;
    if (!yaml_finish(file, &error)) {
        g_error("%s", error->message); /* the files are compiled in, so no user can cause this */
    }
}

static const message_table *the_table(void)
{
    static message_table table;
    if (G_UNLIKELY(table.files == NULL)) {
        table.files = g_ptr_array_new();
        table.types = g_ptr_array_new();
        table.protocols = g_ptr_array_new();
        table.by_name = g_hash_table_new(g_str_hash, g_str_equal);
        table.error_codes = g_array_new(FALSE, FALSE, sizeof(meaning_entry));
        table.events = g_array_new(FALSE, FALSE, sizeof(meaning_entry));
        for (const embedded_file *source = message_files; source->path != NULL; source++) {
            read_file(&table, source);
        }
        g_ptr_array_add(table.types, NULL);
        g_ptr_array_add(table.protocols, NULL);
    }
    return &table;
}

const message_type *const *message_types(void)
{
    return (const message_type *const *)the_table()->types->pdata;
}

const message_type *message_type_named(const char *name)
{
    return g_hash_table_lookup(the_table()->by_name, name);
}

const message_type *message_type_of_mti(uint16_t mti)
{
    return mti < MTI_COUNT ? the_table()->by_mti[mti] : NULL;
}

const message_type *message_type_of_frame(const olcb_frame *frame)
{
    if (!olcb_frame_is_openlcb(frame) || olcb_frame_is_cid(frame)) {
        return NULL;
    }
    if (!olcb_frame_is_control(frame)) {
        return message_type_of_mti(olcb_frame_mti(frame));
    }
    const uint16_t control = olcb_frame_variable(frame);
    return control < CONTROL_COUNT ? the_table()->by_control[control] : NULL;
}

const message_type *message_type_of_content(uint16_t mti, const uint8_t *content, size_t length)
{
    if (mti == OLCB_MTI_DATAGRAM && length >= PREFIX_BYTES) {
        const uint64_t prefix = olcb_get_bytes(content, PREFIX_BYTES);
        for (const message_type *const *type = message_types(); *type != NULL; type++) {
            if ((*type)->prefix_length > 0 &&
                (prefix & ~(uint64_t)(*type)->variants) == (*type)->prefix) {
                return *type;
            }
        }
    }
    return mti < MTI_COUNT ? the_table()->whole_by_mti[mti] : NULL;
}

bool message_field_find(const message_type *type, const char *name, const uint8_t *content,
                        size_t length, field_span *span)
{
    *span = (field_span){0, type->prefix_length};
    for (size_t i = 0; i < type->fields.count && length >= type->prefix_length; i++) {
        if (!field_next(&type->fields.items[i], content, length, span)) {
            return false;
        }
        if (strcmp(type->fields.items[i].name, name) == 0) {
            return true;
        }
    }
    return false;
}

bool message_has_all_fields(const message_type *type, const uint8_t *content, size_t length)
{
    field_span span = {0, type->prefix_length};
    bool whole = length >= type->prefix_length;
    for (size_t i = 0; i < type->fields.count && whole; i++) {
        const message_field *field = &type->fields.items[i];
        whole = field_next(field, content, length, &span) || (field->optional && span.length == 0);
    }
    return whole;
}

bool mti_is_assigned(uint16_t mti)
{
    return the_table()->assigned[mti % CAN_MTI_COUNT];
}

const protocol_flag_entry *const *protocol_flags(void)
{
    return (const protocol_flag_entry *const *)the_table()->protocols->pdata;
}

const protocol_flag_entry *protocol_flag_named(const char *name)
{
    const protocol_flag_entry *const *entry = protocol_flags();
    while (*entry != NULL && strcmp((*entry)->name, name) != 0 &&
           !g_strv_contains((*entry)->also, name)) {
        entry++;
    }
    return *entry;
}

static const char *meaning_of(const GArray *meanings, uint64_t value)
{
    for (guint i = 0; i < meanings->len; i++) {
        const meaning_entry *entry = &g_array_index(meanings, meaning_entry, i);
        if ((value & entry->mask) == entry->value) {
            return entry->meaning;
        }
    }
    return NULL;
}

const char *error_code_meaning(uint16_t code)
{
    return meaning_of(the_table()->error_codes, code);
}

const char *event_meaning(olcb_event_id event)
{
    return meaning_of(the_table()->events, event);
}
