#include "harness/judge/suspects.h"

/* The repeats of one case prove a breach once the link would explain them less often than this. */
#define CASE_CHANCE 5e-4
/* Stricter, since one run on a poor link may have dozens of cases in which a frame is lost. */
#define CASE_CHANCE_OF_LOSS 5e-5

/* Few lost frames make a node send one that it should not, however long the case is. */
#define CHANCE_OF_DRAWN_FRAME 0.5

enum { CLEAN_REPEATS = 2, MOST_SIGHTS = 8 };

/* Lost frames can end a long case again and again, each time somewhere else. */
enum { MOST_SIGHTS_WITH_LOSS = 24, MOST_ATTEMPTS = 48 };

/* A breach that the run has seen suspiciously often may be one that comes only now and then. */
enum { CLEAN_REPEATS_IF_FREQUENT = 12 };

/* Where in a case a breach came: how many stimuli of its attempt came before it. */
typedef struct {
    size_t stimuli;
    unsigned clean_before; /* the suspect's `clean` when it was first seen */
    unsigned last_sight;   /* and its `sights` when it was last seen */
    unsigned reached;      /* later attempts that got that far */
    unsigned again;        /* and those that showed it there too */
} place;

/* The breaches of one requirement. */
typedef struct {
    char *requirement;
    GArray *places;
    size_t last_place;
    double chance;         /* that the link spoils one occasion */
    double place_chance;   /* one place */
    double attempt_chance; /* an attempt, anywhere */
    uint64_t held_before;  /* the ledger's occasions when the repeats began */
    unsigned attempts;     /* since it was first seen */
    unsigned sights;       /* attempts that showed it, after a stall too */
    unsigned repeats;      /* later attempts that could have */
    unsigned recurrences;  /* of those, the ones that did */
    unsigned breaches;     /* in the repeats, at any place */
    unsigned clean;        /* repeats that did not show it, or got past what a loss explains */
    unsigned cut_short;    /* attempts that did not get that far */
    bool by_loss_alone;
    bool frequent;
    bool proved;
} suspect;

/* What one attempt showed of one suspect. */
typedef struct {
    unsigned breaches;
    bool seen;
} sight;

static void clear_suspect(void *entry)
{
    g_free(((suspect *)entry)->requirement);
    g_array_unref(((suspect *)entry)->places);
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

static size_t count_stimuli(const test_bench *bench, size_t first_frame, int64_t last)
{
    size_t stimuli = 0;
    for (size_t i = first_frame; (int64_t)i <= last; i++) {
        stimuli += trace_at(bench_trace(bench), i)->stimulus;
    }
    return stimuli;
}

static void note_place(suspect *accused, size_t stimuli)
{
    accused->last_place = stimuli;
    for (size_t i = 0; i < accused->places->len; i++) {
        place *known = &g_array_index(accused->places, place, i);
        if (known->stimuli == stimuli) {
            known->again += known->last_sight != accused->sights;
            known->last_sight = accused->sights;
            return;
        }
    }
    const place added = {
        .stimuli = stimuli, .clean_before = accused->clean, .last_sight = accused->sights};
    g_array_append_val(accused->places, added);
}

static bool is_against(const pending_finding *entry, const suspect *accused)
{
    return entry->verdict == VERDICT_FAIL &&
           g_strcmp0(entry->seen->requirement, accused->requirement) == 0;
}

static void raise_chances(suspect *accused, const test_bench *bench, const observation *seen,
                          doubt reasons, size_t first_frame)
{
    const size_t end = seen->frame != NO_FRAME ? (size_t)seen->frame : bench_trace(bench)->len;
    const size_t frames = reasons.by_loss > 0 ? end - MIN(end, first_frame) : 0;
    const double near = chance_of_loss(bench, MIN(frames, MOST_FRAMES_AT_STAKE));
    const bool drawn =
        seen->source == SOURCE_SCENARIO && seen->frame != NO_FRAME && seen->margin_us == 0;
    const double anywhere = MIN(chance_of_loss(bench, frames), drawn ? CHANCE_OF_DRAWN_FRAME : 1);
    accused->chance = MAX(accused->chance, reasons.by_delay + reasons.by_loss);
    accused->place_chance =
        MAX(accused->place_chance, MAX(accused->chance, reasons.by_delay + near));
    accused->attempt_chance = MAX(accused->attempt_chance, MAX(accused->place_chance, anywhere));
}

/* One stall or one lost frame can spoil several replies, so an attempt counts once. But each wait
 * that the monitor finds short is an event of its own, and so is each reply that came only when it
 * was asked for again. */
static sight look_for(suspect *accused, bench_judge *judge, finding_list attempt,
                      size_t first_frame)
{
    const test_bench *bench = judge->bench;
    sight found = {0};
    unsigned asked_again = 0;
    for (size_t i = 0; i < attempt->len; i++) {
        const pending_finding *entry = finding_at(attempt, i);
        if (!is_against(entry, accused)) {
            continue;
        }
        const observation *seen = entry->seen;
        const doubt reasons = doubt_of(bench, seen);
        found.seen = true;
        accused->proved |= !doubt_exists(reasons);
        accused->by_loss_alone &= doubt_is_of_loss(seen, reasons);
        if (reasons.by_stall) {
            continue;
        }
        raise_chances(accused, bench, seen, reasons, first_frame);

        note_place(accused, count_stimuli(bench, first_frame,
                                          seen->cause != NO_FRAME ? seen->cause : seen->frame));
        asked_again += seen->asked_again;
        if (found.breaches < MAX(asked_again, 1) ||
            (seen->early && seen->source == SOURCE_MONITOR)) {
            found.breaches++;
            accused->proved |= ledger_add_breach(judge->ledger, bench, seen, reasons);
        }
    }
    return found;
}

static bool recurs_too_often(const suspect *accused, uint64_t held)
{
    const uint64_t occasions = accused->breaches + held - MIN(held, accused->held_before);
    double least =
        MIN(chance_of_at_least(accused->breaches, occasions, accused->chance),
            chance_of_at_least(accused->recurrences, accused->repeats, accused->attempt_chance));
    for (size_t i = 0; i < accused->places->len; i++) {
        const place *known = &g_array_index(accused->places, place, i);
        least = MIN(least, accused->places->len *
                               chance_of_at_least(known->again, MAX(known->reached, known->again),
                                                  accused->place_chance));
    }
    return least < (accused->by_loss_alone ? CASE_CHANCE_OF_LOSS : CASE_CHANCE);
}

static void add_suspects(suspect_list suspects, bench_judge *judge, finding_list attempt)
{
    for (size_t i = 0; i < attempt->len; i++) {
        pending_finding *entry = finding_at(attempt, i);
        const char *cited = entry->seen->requirement;
        entry->in_doubt = entry->verdict == VERDICT_FAIL &&
                          doubt_exists(doubt_of(judge->bench, entry->seen)) &&
                          (cited == NULL || !g_hash_table_contains(judge->confirmed, cited));
        if (entry->in_doubt && find_suspect(suspects, cited) == NULL) {
            const suspect added = {.requirement = g_strdup(cited),
                                   .places = g_array_new(FALSE, FALSE, sizeof(place)),
                                   .held_before =
                                       ledger_occasions(judge->ledger, judge->bench, cited),
                                   .by_loss_alone = true};
            g_array_append_val(suspects, added);
        }
    }
}

/* Such an attempt is no reason to give up on the other suspects. */
static bool has_open_doubt(suspect_list suspects, finding_list attempt)
{
    for (size_t i = 0; i < attempt->len; i++) {
        const pending_finding *entry = finding_at(attempt, i);
        if (entry->in_doubt && !find_suspect(suspects, entry->seen->requirement)->proved) {
            return true;
        }
    }
    return false;
}

void suspects_weigh(suspect_list suspects, bench_judge *judge, finding_list attempt,
                    size_t first_frame, attempt_end end)
{
    const test_bench *bench = judge->bench;
    const size_t reach = count_stimuli(bench, first_frame, (int64_t)bench_trace(bench)->len - 1);
    add_suspects(suspects, judge, attempt);
    for (size_t i = 0; i < suspects->len; i++) {
        suspect *accused = &g_array_index(suspects, suspect, i);
        const bool gets_no_further = end == ATTEMPT_PLAYED || (end == ATTEMPT_BREACHED &&
                                                               !has_open_doubt(suspects, attempt));
        const bool got_there =
            gets_no_further || (end != ATTEMPT_SPOILED && reach >= accused->last_place);
        accused->attempts++;
        for (size_t j = 0; j < accused->places->len && end != ATTEMPT_SPOILED; j++) {
            place *known = &g_array_index(accused->places, place, j);
            known->reached += reach >= known->stimuli || gets_no_further;
        }
        const sight found = look_for(accused, judge, attempt, first_frame);
        if (accused->sights > 0 && (found.seen ? found.breaches > 0 : got_there)) {
            accused->repeats++;
            accused->recurrences += found.seen;
            accused->breaches += found.breaches;
            accused->clean += !found.seen || (end == ATTEMPT_PLAYED && accused->by_loss_alone);
            accused->proved |= recurs_too_often(
                accused, ledger_occasions(judge->ledger, bench, accused->requirement));
        }
        accused->sights += found.seen;
        accused->cut_short += !found.seen && !got_there && end != ATTEMPT_BREACHED;
        accused->frequent = ledger_is_suspicious(judge->ledger, bench, accused->requirement);
    }
}

static bool is_exhausted(const suspect *accused)
{
    return accused->attempts >= MOST_ATTEMPTS ||
           accused->sights >= (accused->by_loss_alone ? MOST_SIGHTS_WITH_LOSS : MOST_SIGHTS);
}

/* It has come back to one place in nearly every attempt. */
static bool stays_in_place(const suspect *accused)
{
    for (size_t i = 0; i < accused->places->len && accused->by_loss_alone; i++) {
        const place *known = &g_array_index(accused->places, place, i);
        if (known->clean_before + known->reached < known->again + CLEAN_REPEATS) {
            return true;
        }
    }
    return false;
}

bool suspects_need_repeat(suspect_list suspects, bool with_resets)
{
    for (size_t i = 0; i < suspects->len; i++) {
        const suspect *accused = &g_array_index(suspects, suspect, i);
        const unsigned wanted =
            accused->frequent ? CLEAN_REPEATS_IF_FREQUENT : CLEAN_REPEATS + (with_resets ? 1U : 0U);
        const bool open = accused->clean + accused->cut_short < wanted ||
                          (accused->cut_short == 0 && stays_in_place(accused));
        if (!accused->proved && open && !is_exhausted(accused)) {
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
        if (accused->clean == 0 ||
            (is_exhausted(accused) && (stays_in_place(accused) || !accused->by_loss_alone))) {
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
