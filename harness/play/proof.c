#include "harness/play/proof.h"

#include "harness/bench/observations.h"
#include "harness/suite/citations.h"

case_proof proof_start(const scenario *script)
{
    return (case_proof){.script = script,
                        .cited = g_hash_table_new(NULL, NULL),
                        .provoked = script->given == GIVEN_POWER_UP};
}

void proof_clear(case_proof *proof)
{
    g_hash_table_unref(proof->cited);
}

void proof_step_held(case_proof *proof, const step *at, const frame_spec *spec)
{
    cite_step(proof->script, at, spec, proof->cited);
    proof->checks++;
    proof->decided = true;
}

/* A frame that another must follow is forbidden by itself, so its absence is a check too. */
static void cite_sequel(case_proof *proof, const step *at, step_list then)
{
    if (at->kind == STEP_EXPECT && then.count > 0 && then.items[0].kind == STEP_EXPECT &&
        !then.items[0].optional) {
        cite_step(proof->script, &then.items[0], then.items[0].frames, proof->cited);
    }
}

void proof_frames_awaited(case_proof *proof, const step *at, const frame_spec *matched)
{
    const bool timed = at->earliest.us > 0 || at->earliest.computed != NULL;
    proof->watched = true;
    proof->answered |= proof->provoked && matched != NULL;
    if (matched != NULL && at->kind == STEP_EXPECT) {
        if (!at->optional) {
            proof_step_held(proof, at, &at->frames[0]);
        }
        if (!at->optional || timed) {
            cite_step(proof->script, at, matched, proof->cited);
        }
        cite_branch(proof->script, at->otherwise, proof->cited);
        /* A frame that ends the case as held is the very thing that the scenario looks for. */
        if (proof->provoked && matched->then.count > 0 &&
            matched->then.items[matched->then.count - 1].kind == STEP_STOP) {
            proof_step_held(proof, at, matched);
        }
    }
    /* That a frame stayed away shows nothing if there was nothing to draw it. */
    if (matched != NULL || proof->provoked) {
        proof->decided = true;
        for (size_t i = 0; i < at->frame_count; i++) {
            if (&at->frames[i] != matched) {
                cite_branch(proof->script, at->frames[i].then, proof->cited);
                cite_sequel(proof, at, at->frames[i].then);
            }
        }
    }
}

void proof_condition_tested(case_proof *proof, const step *at, step_list avoided)
{
    if (!expression_reads_node(at->condition, proof->watched)) {
        return;
    }
    proof->decided = true;
    if (at->kind == STEP_VERDICT) {
        cite_verdict(proof->script, at, proof->cited);
    }
    cite_branch(proof->script, avoided, proof->cited);
}

/* The rounds are for what the node sent when it was provoked, and each would have been judged. */
void proof_nothing_to_sweep(case_proof *proof, const step *at)
{
    if (!proof->provoked || !(expression_reads_node(at->value, proof->watched) ||
                              expression_reads_node(at->condition, proof->watched))) {
        return;
    }
    for (size_t i = 0; i < at->body.count; i++) {
        const step *inner = &at->body.items[i];
        if (inner->kind == STEP_VERDICT) {
            cite_verdict(proof->script, inner, proof->cited);
        } else if (inner->kind == STEP_IF) {
            cite_branch(proof->script, inner->body, proof->cited);
            cite_branch(proof->script, inner->otherwise, proof->cited);
        }
    }
}

void proof_stopped_before(case_proof *proof, step_list rest)
{
    if (proof->decided) {
        cite_branch(proof->script, rest, proof->cited);
    }
}

void proof_take_evidence(case_proof *proof, test_bench *bench)
{
    const GPtrArray *observations = bench_report_of(bench)->observations;
    const requirement_list covers = proof->script->covers;
    size_t next = observations->len;
    observe_evidence(bench);
    for (; next < observations->len && proof->provoked; next++) {
        const observation *seen = observations->pdata[next];
        proof->monitored |= seen->kind == OBSERVED_HELD;
        for (size_t i = 0; i < covers.count && seen->kind == OBSERVED_HELD; i++) {
            if (g_str_equal(seen->requirement, covers.items[i]->id)) {
                g_hash_table_add(proof->cited, (void *)covers.items[i]);
            }
        }
    }
}

bool proof_is_empty(const case_proof *proof)
{
    const requirement_list covers = proof->script->covers;
    const bool left_to_monitor =
        proof->answered ||
        (covers.count > 0 && monitor_rule_for(all_protocols, covers.items[0]->id) != NULL);
    return g_hash_table_size(proof->cited) == 0 && !(left_to_monitor && proof->monitored);
}

bool proof_has(const case_proof *proof, const requirement *entry)
{
    return g_hash_table_contains(proof->cited, entry);
}
