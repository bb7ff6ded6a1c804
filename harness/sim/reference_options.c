#include "harness/sim/reference_options.h"

#include "harness/wire/describe.h"
#include "reports/error.h"

#include <string.h>

enum { USUAL_SPARES = 2 };

static bool parse_option(const char *word, reference_options *options, GError **error)
{
    if (g_str_has_prefix(word, "id=")) {
        return node_id_parse(word + strlen("id="), &options->device.id, error);
    }
    if (g_str_has_prefix(word, "spares=")) {
        return device_options_set_spares(&options->device, word + strlen("spares="), error);
    }
    if (g_str_has_prefix(word, "nodes=")) {
        options->nodes = word + strlen("nodes=");
    } else if (strcmp(word, "spares") == 0) {
        options->device.spares = USUAL_SPARES;
    } else if (strcmp(word, "saved") == 0) {
        options->saved = true;
    } else if (strcmp(word, "simple") == 0) {
        options->device.simple = true;
    } else if (strcmp(word, "minimal") == 0) {
        options->device.minimal = true;
    } else if (strcmp(word, "small") == 0) {
        options->device.size = DEVICE_SMALL;
    } else if (strcmp(word, "tiny") == 0) {
        options->device.size = DEVICE_TINY;
    } else if (strcmp(word, "bits") == 0) {
        options->bits = true;
    } else if (strcmp(word, "xr") == 0) {
        options->bits = options->xr = true;
    } else {
        g_set_error(error, LCCSPEC_ERROR, ERROR_INPUT,
                    "'%s' is no option of the reference link; it takes id=ID, simple, minimal, "
                    "nodes=N, spares[=N], saved, small, tiny, bits and xr",
                    word);
        return false;
    }
    return true;
}

bool reference_options_parse(const char *argument, reference_options *options, GError **error)
{
    *options = (reference_options){.device.id = DEVICE_DEFAULT_ID};
    g_auto(GStrv) words = g_strsplit(argument, ",", -1);
    for (char **word = words; *word != NULL; word++) {
        if (!parse_option(*word, options, error)) {
            return false;
        }
    }
    if (options->nodes != NULL &&
        !device_options_set_nodes(&options->device, options->nodes, error)) {
        return false;
    }
    const device_options *device = &options->device;
    if (device->size != DEVICE_FULL && (device->simple || device->minimal || options->saved ||
                                        device->virtual_nodes > 0 || device->spares > 0)) {
        g_set_error_literal(error, LCCSPEC_ERROR, ERROR_INPUT,
                            "small and tiny are fixed builds; they take only id=ID, bits and xr");
        return false;
    }
    options->nodes = NULL;
    options->device.memory = options->saved ? device_memory_new() : NULL;
    return true;
}
