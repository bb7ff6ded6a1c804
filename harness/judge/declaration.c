#include "harness/judge/declaration.h"

#include "reports/evidence.h"

bool declaration_is_statement(const char *text)
{
    /* "No." denies, but "No extra bytes are sent" states: these count only as the whole text. */
    static const char denial[] =
        "^\\W*(.|no|nope|false|off|none|null|nil|nothing|n\\W?a|x+|fail(s|ed)?|unknown|later|maybe|"
        "pending|skip(ped)?|un(tested|checked|verified)|"
        "(not|to be)( yet)?( (tested|checked|verified|done|implemented))?( yet)?)\\W*$";
    static const char placeholder[] =
        "^\\W*(to\\W?do|tb[acd]|fixme|wip)\\b|(?-i)\\b(TODO|TBD|FIXME)\\b";
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    return g_regex_match_simple("\\pL", valid, 0, 0) &&
           !g_regex_match_simple(denial, valid, G_REGEX_CASELESS, 0) &&
           !g_regex_match_simple(placeholder, valid, G_REGEX_CASELESS, 0);
}

/* Any bench can ask a person for a reset, take an option, or wait for a mended node. And a wide
 * tolerance buys no pass. */
static bool is_users_to_meet(const result_finding *finding)
{
    return finding->need == NEED_RESET || finding->need == NEED_OPTION ||
           finding->need == NEED_MEND || finding->need == NEED_BETTER_LINK;
}

static bool bench_can_test(const GArray *groups)
{
    for (guint i = 0; i < groups->len; i++) {
        const finding_group *group = &g_array_index(groups, finding_group, i);
        bool can = is_users_to_meet(group->first);
        for (guint k = 0; group->repeats != NULL && k < group->repeats->len; k++) {
            can |= is_users_to_meet(group->repeats->pdata[k]);
        }
        if (can) {
            return true;
        }
    }
    return false;
}

declaration_state declaration_weigh(const result_requirement *entry, const GArray *groups,
                                    bool partial_run)
{
    if (entry->declared == NULL ||
        (entry->verdict != VERDICT_NOT_TESTED && !entry->partly_tested)) {
        return DECLARATION_UNUSED;
    }
    if (!declaration_is_statement(entry->declared)) {
        return DECLARATION_STATES_NOTHING;
    }
    /* Only a whole run shows what the bench cannot test. */
    const bool out_of_reach =
        !entry->partly_tested && (entry->unobservable || !partial_run) && !bench_can_test(groups);
    return out_of_reach ? DECLARATION_COUNTS : DECLARATION_REPLACES_A_TEST;
}
