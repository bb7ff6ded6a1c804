#include "harness/protocols/node_info/identity.h"

#include "harness/wire/message_table.h"

enum { MAKER_STRINGS = 4 };

const char *const node_info_user_labels[] = {"Node name", "Description", NULL};

/* A text, or a field of one byte. It is "" if the reply lacks it. */
static const char *field(GBytes *reply, const char *name)
{
    gsize length = 0;
    const uint8_t *content = g_bytes_get_data(reply, &length);
    field_span span;
    return message_field_find(message_type_named("NodeInfoReply"), name, content, length, &span)
               ? (const char *)content + span.offset
               : "";
}

/* A later version has more of the maker's strings, so the user's lie elsewhere. */
static bool is_later_version(GBytes *reply)
{
    return (uint8_t)*field(reply, "maker-version") > MAKER_STRINGS;
}

static char *product_name(GBytes *reply)
{
    return g_strstrip(g_strconcat(field(reply, "manufacturer"), " ", field(reply, "model"), NULL));
}

char *node_info_short_name(GBytes *reply)
{
    g_autofree char *product = product_name(reply);
    const char *own = is_later_version(reply) ? "" : field(reply, "name");
    const bool both = product[0] != '\0' && own[0] != '\0';
    g_autofree char *name = g_strconcat(own, both ? " (" : "", product, both ? ")" : "", NULL);
    return name[0] != '\0' ? g_utf8_make_valid(name, -1) : NULL;
}

void node_info_identify(GBytes *reply, run_result *result)
{
    const char *const labels[][2] = {
        {"manufacturer", "Manufacturer"},   {"model", "Model"},
        {"hardware", "Hardware version"},   {"software", "Software version"},
        {"name", node_info_user_labels[0]}, {"description", node_info_user_labels[1]}};
    const bool later = is_later_version(reply);
    for (size_t i = 0; i < (later ? MAKER_STRINGS : G_N_ELEMENTS(labels)); i++) {
        const char *text = field(reply, labels[i][0]);
        if (text[0] != '\0') {
            g_ptr_array_add(result->identity, g_strdup(labels[i][1]));
            g_ptr_array_add(result->identity, g_utf8_make_valid(text, -1));
        }
    }
    g_autofree char *name = product_name(reply);
    if (result->device_name == NULL && name[0] != '\0') {
        result->device_name = g_utf8_make_valid(name, -1);
    }
}
