/* Copies the catalogue into a result, with what to say of a requirement that nothing exercises. */
#include "harness/suite/suite.h"

static void explain_untested(const requirement *entry, result_requirement *out)
{
    if (entry->unobservable != NULL) {
        out->reason = g_strdup(entry->unobservable);
    } else if (entry->needs != NULL) {
        out->reason = g_strdup_printf("Nothing exercised it. It needs %s.", entry->needs);
    } else {
        out->reason = g_strdup("Nothing exercised it.");
    }
    out->unobservable = entry->unobservable != NULL && !entry->inherent;
    out->need = out->unobservable ? NEED_DECLARATION : NEED_OTHER;
    if (entry->remedy != NULL) {
        out->remedy = g_strdup(entry->remedy);
    } else if (out->unobservable) {
        out->remedy = g_strdup("Check it yourself, then state the outcome under `declared` in the "
                               "profile.");
    }
}

void suite_fill_result(const suite *loaded, run_result *result)
{
    const GPtrArray *entries = loaded->requirements.requirements;
    for (size_t i = 0; i < entries->len; i++) {
        const requirement *entry = entries->pdata[i];
        result_requirement *out = result_add_requirement(result, entry->id);
        out->standard = g_strdup(entry->standard);
        out->standard_title = g_strdup(entry->standard_title);
        out->section = g_strdup(entry->section);
        out->section_title = g_strdup(entry->section_title);
        out->summary = g_strdup(entry->summary);
        out->level = entry->level;
        out->inherent = entry->inherent;
        out->inapplicable = !requirement_in_edition(entry, result->edition);
        if (out->inapplicable) {
            out->reason = g_strdup_printf("Only the %u edition has it.", entry->only_edition);
        } else {
            explain_untested(entry, out);
        }
    }
    result->suite_sha256 = g_strdup(loaded->sha256);
    result->suite_changed = loaded->changed;
    result->suite_reduced = loaded->changed && !suite_only_adds(loaded);
}
