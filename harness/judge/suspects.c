#include "harness/judge/suspects.h"

/* The repeats of one case prove a breach once the link would explain them less often than this. */
#define CASE_CHANCE 5e-4

enum { CLEAN_REPEATS = 2, MOST_SIGHTS = 8 };

/* The breaches of one requirement. */
typedef struct {
    char *requirement;
    double chance;
    size_t place;         /* of the first: how many stimuli of its attempt came before it */
    uint64_t held_before; /* the ledger's occasions when the repeats began */
    unsigned sights;      /* attempts that showed it, after a stall too */
    unsigned repeats;     /* later attempts that could have */
    unsigned in_place;    /* of those, the ones that showed it at the same place */
    unsigned breaches;    /* in the repeats, at any place */
    unsigned clean;       /* repeats that did not show it */
    unsigned cut_short;   /* attempts that did not get that far */
    bool by_loss_alone;
    bool proved;
} suspect;

/* What one attempt showed of one suspect. */
typedef struct {
    unsigned breaches;
    bool in_place;
    bool seen;
} sight;

static void clear_suspect(void *entry)
{
    g_free(((suspect *)entry)->requirement);
}

suspect_list suspects_new(void)
{
    GArray *list = g_array_new(FALSE, TRUE, sizeof(suspect));
    g_array_set_clear_func(list, clear_suspect);
    return list;
}

static suspect *find_suspect(suspect_list suspects, const char *cited)
{
    for (size_t i = 0; i < suspects->len; i++) {
        if (g_strcmp0(g_array_index(suspects, suspect, i).requirement, cited) == 0) {
            return &g_array_index(suspects, suspect, i);
        }
    }
    return NULL;
}

static size_t place_of(const test_bench *bench, const observation *seen, size_t first_frame)
{
    const int64_t last = seen->cause != NO_FRAME ? seen->cause : seen->frame;
    size_t stimuli = 0;
    for (size_t i = first_frame; (int64_t)i <= last; i++) {
        stimuli += trace_at(bench_trace(bench), i)->stimulus;
    }
    return stimuli;
}

static bool is_against(const pending_finding *entry, const suspect *accused)
{
    return entry->verdict == VERDICT_FAIL &&
           g_strcmp0(entry->seen->requirement, accused->requirement) == 0;
}

/* One stall or one lost frame can spoil several replies, so an attempt counts once. Each wait that
 * the monitor finds short is an event of its own. */
static sight look_for(suspect *accused, bench_judge *judge, finding_list attempt,
                      size_t first_frame)
{
    sight found = {0};
    for (size_t i = 0; i < attempt->len; i++) {
        const pending_finding *entry = finding_at(attempt, i);
        if (!is_against(entry, accused)) {
            continue;
        }
        const observation *seen = entry->seen;
        const doubt reasons = doubt_of(judge->bench, seen);
        found.seen = true;
        accused->proved |= !doubt_exists(reasons);
        accused->by_loss_alone &= reasons.by_delay <= 0 && !reasons.by_stall;
        if (reasons.by_stall) {
            continue;
        }
        accused->chance = MAX(accused->chance, reasons.by_delay + reasons.by_loss);
        found.in_place |= place_of(judge->bench, seen, first_frame) == accused->place;
        if (found.breaches == 0 || (seen->early && seen->source == SOURCE_MONITOR)) {
            found.breaches++;
            accused->proved |= ledger_add_breach(judge->ledger, judge->bench, seen, reasons);
        }
    }
    return found;
}

static bool recurs_too_often(const suspect *accused, uint64_t held)
{
    const uint64_t occasions = accused->breaches + held - MIN(held, accused->held_before);
    return chance_of_at_least(accused->in_place, accused->repeats, accused->chance) < CASE_CHANCE ||
           chance_of_at_least(accused->breaches, occasions, accused->chance) < CASE_CHANCE;
}

void suspects_weigh(suspect_list suspects, bench_judge *judge, finding_list attempt,
                    size_t first_frame, bool finished)
{
    for (size_t i = 0; i < attempt->len; i++) {
        pending_finding *entry = finding_at(attempt, i);
        const char *cited = entry->seen->requirement;
        entry->in_doubt = entry->verdict == VERDICT_FAIL &&
                          doubt_exists(doubt_of(judge->bench, entry->seen)) &&
                          (cited == NULL || !g_hash_table_contains(judge->confirmed, cited));
        if (entry->in_doubt && find_suspect(suspects, cited) == NULL) {
            const suspect added = {.requirement = g_strdup(cited),
                                   .place = place_of(judge->bench, entry->seen, first_frame),
                                   .held_before =
                                       ledger_occasions(judge->ledger, judge->bench, cited),
                                   .by_loss_alone = true};
            g_array_append_val(suspects, added);
        }
    }
    for (size_t i = 0; i < suspects->len; i++) {
        suspect *accused = &g_array_index(suspects, suspect, i);
        const sight found = look_for(accused, judge, attempt, first_frame);
        if (accused->sights > 0 && (found.seen ? found.breaches > 0 : finished)) {
            accused->repeats++;
            accused->in_place += found.in_place;
            accused->breaches += found.breaches;
            accused->clean += !found.seen;
            accused->proved |= recurs_too_often(
                accused, ledger_occasions(judge->ledger, judge->bench, accused->requirement));
        }
        accused->sights += found.seen;
        accused->cut_short += !found.seen && !finished;
    }
}

bool suspects_need_repeat(suspect_list suspects)
{
    for (size_t i = 0; i < suspects->len; i++) {
        const suspect *accused = &g_array_index(suspects, suspect, i);
        if (!accused->proved && accused->clean + accused->cut_short < CLEAN_REPEATS &&
            accused->sights < MOST_SIGHTS) {
            return true;
        }
    }
    return false;
}

static void soften(pending_finding *entry, verdict outcome, const char *explanation)
{
    observation_explain(entry->seen, explanation);
    entry->verdict = outcome;
}

void suspects_settle(suspect_list suspects, bench_judge *judge, finding_list list,
                     verdict unsettled)
{
    for (guint i = list->len; i-- > 0;) {
        pending_finding *entry = finding_at(list, i);
        const char *cited = entry->seen->requirement;
        const suspect *accused = entry->in_doubt ? find_suspect(suspects, cited) : NULL;
        if (accused == NULL || accused->proved) {
            continue;
        }
        if (accused->clean == 0 || accused->sights >= MOST_SIGHTS) {
            soften(
                entry, unsettled,
                "The link or a stall of this host could explain it, and no repeat settled that.");
        } else if (accused->by_loss_alone) {
            bench_note(
                judge->bench,
                "A check of %s failed and then held, no more often than lost frames explain.",
                cited != NULL ? cited : "a scenario");
            g_array_remove_index(list, i);
        } else {
            soften(entry, VERDICT_WARN,
                   "It did not recur more often than the link's limits or a stall of this host "
                   "explain.");
        }
    }
    judge_take_notes(judge);
}
