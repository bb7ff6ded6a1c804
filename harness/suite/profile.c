#include "harness/suite/profile.h"

#include "harness/wire/describe.h"

static const yaml_node *read_text_map(const yaml_node *map, const char *const *keys)
{
    for (size_t i = 0; yaml_check_map(map, keys) && i < map->count; i++) {
        yaml_text(map->items[i], "");
    }
    return map;
}

static const yaml_node *read_statements(const yaml_node *map, const catalogue *requirements)
{
    for (size_t i = 0; yaml_check_map(map, NULL) && i < map->count; i++) {
        catalogue_cite(requirements, map->keys[i]);
        yaml_text(map->items[i], "");
    }
    return map;
}

static olcb_node_id read_node_id(const yaml_node *node)
{
    olcb_node_id id = 0;
    g_autoptr(GError) error = NULL;
    if (node != NULL && !node_id_parse(yaml_text(node, ""), &id, &error)) {
        yaml_fail(node, "%s", error->message);
    }
    return id;
}

static void read_options(const yaml_node *options, device_profile *profile)
{
    yaml_check_map(options, WORDS("duplicate-event", "protocols"));
    profile->duplicate_event = yaml_bool(yaml_get(options, "duplicate-event"), false);
    const yaml_node *protocols = yaml_get(options, "protocols");
    for (size_t i = 0; i < yaml_count(protocols); i++) {
        const yaml_node *name = yaml_at(protocols, i);
        profile->protocols |=
            protocol_flag(protocol_named(name, yaml_text(name, ""), WORDS("gateway")));
    }
}

/* The key may also be named as its flag is. */
static const char *read_link(const yaml_node *root, const char *key, const char *flag)
{
    const yaml_node *link = yaml_get(root, key);
    if (link != NULL) {
        yaml_fail(yaml_get(root, flag), "'%s' and '%s' are the same; give one of them", key, flag);
    }
    return yaml_text(link != NULL ? link : yaml_get(root, flag), NULL);
}

static int read_choice(const yaml_node *node)
{
    return node != NULL ? yaml_bool(node, true) : UNSPECIFIED;
}

device_profile profile_read(yaml_file *file, const catalogue *requirements)
{
    const yaml_node *root = file != NULL ? yaml_root(file) : NULL;
    yaml_check_map(root,
                   WORDS("format", "name", "node", "identity", "edition", "link", "dut", "dut-b",
                         "second-link", "reset", "boot-time", "tolerance", "remote-frames",
                         "standard-frames", "shared-bus", "one-device", "options", "indicators",
                         "actions", "declared", "known-failures", "skip"));
    yaml_check_format(root);
    device_profile profile = {
        .name = yaml_text(yaml_get(root, "name"), NULL),
        .link = read_link(root, "link", "dut"),
        .second_link = read_link(root, "second-link", "dut-b"),
        .reset = yaml_text(yaml_get(root, "reset"), NULL),
        .identity = read_text_map(yaml_get(root, "identity"), NULL),
        .actions = read_text_map(yaml_get(root, "actions"), action_names),
        .declared = read_statements(yaml_get(root, "declared"), requirements),
        .known_failures = read_statements(yaml_get(root, "known-failures"), requirements),
        .skip = yaml_get(root, "skip"),
        .node = read_node_id(yaml_get(root, "node")),
        .boot_time_us = yaml_duration_us(yaml_get(root, "boot-time"), UNSPECIFIED),
        .tolerance_us = yaml_duration_us(yaml_get(root, "tolerance"), UNSPECIFIED),
        .remote_frames = read_choice(yaml_get(root, "remote-frames")),
        .standard_frames = read_choice(yaml_get(root, "standard-frames")),
        .edition = yaml_edition(yaml_get(root, "edition"), EDITION_DEFAULT),
        .shared_bus = yaml_bool(yaml_get(root, "shared-bus"), false),
        .one_device = yaml_bool(yaml_get(root, "one-device"), false)};
    for (size_t i = 0; i < yaml_count(profile.skip); i++) {
        yaml_text(yaml_at(profile.skip, i), NULL);
    }
    if (profile.shared_bus && profile.one_device) {
        yaml_fail(yaml_get(root, "one-device"),
                  "'one-device' says that no other device is on the bus, and 'shared-bus' that "
                  "there is one; give one of them");
    }
    const yaml_node *indicators =
        read_text_map(yaml_get(root, "indicators"), WORDS("duplicate-id"));
    profile.duplicate_indicator = yaml_text(yaml_get(indicators, "duplicate-id"), NULL);
    read_options(yaml_get(root, "options"), &profile);
    return profile;
}

void profile_fill_result(const device_profile *profile, run_result *result)
{
    result->device_name = g_strdup(profile->name);
    result->tolerance_by_hand = profile->tolerance_us != UNSPECIFIED;
    result->tolerance_us = MAX(profile->tolerance_us, 0);
    result->configuration = g_strdup_printf("protocols %06X%s", (unsigned)profile->protocols,
                                            profile->duplicate_event ? ", duplicate-event" : "");
    for (size_t i = 0; profile->identity != NULL && i < profile->identity->count; i++) {
        g_ptr_array_add(result->identity, g_strdup(profile->identity->keys[i]->text));
        g_ptr_array_add(result->identity, g_strdup(profile->identity->items[i]->text));
    }
    for (size_t i = 0; i < result->requirements->len; i++) {
        result_requirement *entry = result->requirements->pdata[i];
        const bool indicated = g_strv_contains(WORDS("FT-6.2.6-b", "MN-3.5.4-a"), entry->id);
        entry->declared = g_strdup(yaml_text(yaml_get(profile->declared, entry->id),
                                             indicated ? profile->duplicate_indicator : NULL));
        entry->known_failure =
            g_strdup(yaml_text(yaml_get(profile->known_failures, entry->id), NULL));
    }
}
