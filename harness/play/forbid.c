/* The `forbid` step. A frame that a node may send unasked proves nothing by itself, so the
 * stimuli are then sent again, between spells of silence, to see whether they draw it. */
#include "harness/bench/frames.h"
#include "harness/play/player.h"

enum { ROUNDS = 4, MOST_ROUNDS = 16, MOST_SUSPECTS = 8, FEW_STIMULI = 64 };

/* In windows of the step. Uneven, so that no heartbeat can fall on every round and miss them. */
static const unsigned silence_before_round[ROUNDS] = {2, 9, 3, 5};

/* A node may limit how often it answers. So after each round that draws nothing, from a node that
 * also sends nothing unasked, the silences grow by this many windows. The last takes too long on a
 * real clock. */
static const unsigned longer_silence[] = {0, 8, 40, 160, 800};
enum { REAL_TIME_LENGTHS = 3 };

typedef struct {
    uint32_t header;
    size_t index; /* in the trace, of one that was seen */
    const pattern *matched;
    size_t in_silence;
    size_t in_round;
    unsigned drawn;  /* by so many rounds */
    unsigned missed; /* and not by so many */
    bool cleared;
} suspect;

typedef struct {
    player *player;
    const step *at;
    const GArray *patterns;
    GPtrArray *blamed; /* the requirements that have their finding */
    bool failed;
    GArray *stimuli; /* bus_frame */
    suspect suspects[MOST_SUSPECTS];
    size_t suspect_count;
    size_t next; /* in the trace */
    int64_t duration_us;
    int64_t silence_us;
    int64_t window_us;
} inquiry;

static const pattern *next_forbidden(inquiry *self)
{
    const GArray *trace = bench_trace(self->player->bench);
    while (self->next < trace->len) {
        const pattern *matched = patterns_match(self->patterns, &self->player->messages,
                                                self->next++, &self->player->values);
        if (matched != NULL) {
            return matched;
        }
    }
    return NULL;
}

static suspect *find_suspect(inquiry *self, uint32_t header)
{
    for (size_t i = 0; i < self->suspect_count; i++) {
        if (self->suspects[i].header == header) {
            return &self->suspects[i];
        }
    }
    return NULL;
}

static void convict(inquiry *self, const pattern *matched, size_t index, const char *proof,
                    bool repeated)
{
    test_bench *bench = self->player->bench;
    const char *cited = player_blame(self->player, self->at, matched->spec);
    if (g_ptr_array_find(self->blamed, cited, NULL)) {
        return;
    }
    g_ptr_array_add(self->blamed, (void *)cited);
    const traced_frame *traced = trace_at(bench_trace(bench), index);
    g_autofree char *seen = describe_traced(traced);
    g_autofree char *forbidden = patterns_describe(matched, 1);
    const requirement *proves = matched->spec->proves;
    const bool advice = proves != NULL && proves->level == LEVEL_ADVICE;
    observation *entry = observe(bench, cited, OBSERVED_BROKEN, "The node sent %s.%s", seen, proof);
    entry->timing = !repeated;
    entry->expected =
        g_strdup_printf("no %s for %g ms", forbidden, (double)self->duration_us / 1000);
    entry->frame = (int64_t)index;
    entry->time_us = traced->bus.time_us;
    entry->cause = trace_stimulus_before(bench_trace(bench), index);
    self->failed |= !advice;
}

static void count_suspects(inquiry *self, bool in_round)
{
    const GArray *trace = bench_trace(self->player->bench);
    while (next_forbidden(self) != NULL) {
        suspect *known = find_suspect(self, trace_at(trace, self->next - 1)->bus.frame.id);
        if (known != NULL && in_round) {
            known->index = known->in_round++ == 0 ? self->next - 1 : known->index;
        } else if (known != NULL) {
            known->in_silence++;
        }
    }
}

/* Spaced, so that a node that merges the replies that are waiting still sends several. */
static int64_t play_round(inquiry *self, size_t first, size_t count, unsigned repeats)
{
    test_bench *bench = self->player->bench;
    const int64_t start_us = bench_now(bench);
    for (size_t i = 0; i < self->suspect_count; i++) {
        self->suspects[i].in_round = 0;
    }
    for (unsigned repeat = 0; repeat < repeats; repeat++) {
        for (size_t i = first; i < first + count; i++) {
            const bus_frame *stimulus = &g_array_index(self->stimuli, bus_frame, i);
            bench_send(bench, stimulus->segment, &stimulus->frame, SEND_STIMULUS);
        }
        bench_flush(bench);
        bench_wait(bench, repeat + 1 < repeats ? self->window_us / 8 : self->window_us);
    }
    count_suspects(self, true);
    return bench_now(bench) - start_us;
}

static bool more_than_unasked(const inquiry *self, const suspect *kind, int64_t round_us)
{
    if (kind->in_silence == 0) {
        return kind->in_round > 0;
    }
    const double usual = (double)kind->in_silence * (double)round_us / (double)self->silence_us;
    return (double)kind->in_round > 1.25 * usual + 2;
}

/* A frame that comes only now and then takes one round more to prove. */
static bool is_proved(const suspect *kind)
{
    return !kind->cleared && kind->drawn >= ROUNDS + (kind->missed > 0);
}

/* Plays until each suspect is proved or cleared, or the rounds run out. */
static void play_rounds(inquiry *self)
{
    const size_t lengths = bench_link(self->player->bench)->virtual_time
                               ? G_N_ELEMENTS(longer_silence)
                               : REAL_TIME_LENGTHS;
    size_t length = 0;
    bool any_left = true;
    for (size_t round = 0; round < MOST_ROUNDS && any_left; round++) {
        const int64_t silence_us = silence_before_round[round % ROUNDS] * self->window_us +
                                   longer_silence[length] * REPLY_LIMIT_US;
        bench_wait(self->player->bench, silence_us);
        self->silence_us += silence_us;
        count_suspects(self, false);
        const size_t count = self->stimuli->len;
        const int64_t round_us = play_round(self, 0, count, count <= FEW_STIMULI ? 8 : 4);
        bool any_missed = false;
        any_left = false;
        for (size_t i = 0; i < self->suspect_count; i++) {
            suspect *kind = &self->suspects[i];
            if (kind->cleared || is_proved(kind)) {
                continue;
            }
            const bool drawn = more_than_unasked(self, kind, round_us);
            kind->drawn += drawn;
            kind->missed += !drawn;
            kind->cleared = kind->missed > 0 &&
                            (kind->in_silence > 0 || (kind->drawn == 0 && kind->missed >= lengths));
            any_missed |= !drawn && !kind->cleared;
            any_left |= !kind->cleared && !is_proved(kind);
        }
        length = MIN(length + any_missed, lengths - 1);
    }
}

/* Halves the stimuli, so that the evidence shows the reply right after its cause. */
static void narrow(inquiry *self, suspect *drawn)
{
    size_t first = 0;
    size_t count = self->stimuli->len;
    while (count > 1 && drawn->in_silence == 0) {
        const size_t half = count / 2;
        play_round(self, first, half, 1);
        first += drawn->in_round > 0 ? 0 : half;
        count = drawn->in_round > 0 ? half : count - half;
    }
    if (self->stimuli->len > 1) {
        play_round(self, first, count, 1);
    }
}

static void add_suspect(inquiry *self, const pattern *matched, size_t index)
{
    const uint32_t header = trace_at(bench_trace(self->player->bench), index)->bus.frame.id;
    if (find_suspect(self, header) == NULL && self->suspect_count < MOST_SUSPECTS) {
        self->suspects[self->suspect_count++] =
            (suspect){.header = header, .index = index, .matched = matched};
    }
}

/* A wrong answer leaves the node as it was, so the other requirements can still be judged. After
 * any other failure they cannot, and it returns false. */
static bool watch(inquiry *self, int64_t deadline_us)
{
    test_bench *bench = self->player->bench;
    for (bool more = true;; more = bench_pump(bench, deadline_us)) {
        const pattern *matched = NULL;
        while ((matched = next_forbidden(self)) != NULL) {
            const traced_frame *traced = trace_at(bench_trace(bench), self->next - 1);
            if (traced->bus.time_us - traced->bus.slack_us > deadline_us) {
                return true;
            }
            if (traced->may_be_unasked && !self->at->even_unasked) {
                add_suspect(self, matched, self->next - 1);
                continue;
            }
            convict(self, matched, self->next - 1, "", false);
            if (self->failed &&
                (!frame_only_answers(&traced->bus.frame) || !bench_node(bench)->permitted)) {
                return false;
            }
        }
        if (!more) {
            return true;
        }
    }
}

static void try_suspects(inquiry *self)
{
    play_rounds(self);
    for (size_t i = 0; i < self->suspect_count; i++) {
        suspect *drawn = &self->suspects[i];
        if (is_proved(drawn)) {
            if (drawn->missed == 0) {
                narrow(self, drawn);
            }
            g_autofree char *proof = g_strdup_printf(
                " It is not unasked: the same frames drew it again in %u rounds of %u.",
                drawn->drawn, drawn->drawn + drawn->missed);
            convict(self, drawn->matched, drawn->index, proof, true);
        } else if (drawn->in_silence == 0) {
            test_bench *bench = self->player->bench;
            g_autofree char *seen = describe_traced(trace_at(bench_trace(bench), drawn->index));
            bench_note(bench,
                       "In %s the node sent %s where no answer was due. The same frames did not "
                       "keep drawing it, so it is taken to be unasked.",
                       self->player->script->id, seen);
        }
    }
}

flow play_forbid(player *self, const step *at)
{
    test_bench *bench = self->bench;
    g_autoptr(GArray) patterns = player_patterns(self, at);
    const int64_t duration_us = player_duration(self, at, at->window);
    g_autoptr(GPtrArray) blamed = g_ptr_array_new();
    g_autoptr(GArray) stimuli = g_array_new(FALSE, FALSE, sizeof(bus_frame));
    if (player_drain(self) == FLOW_ENDED || self->values.error != NULL) {
        return FLOW_ENDED;
    }
    for (size_t i = self->cursor; i < bench_trace(bench)->len; i++) {
        if (trace_at(bench_trace(bench), i)->stimulus) {
            g_array_append_val(stimuli, trace_at(bench_trace(bench), i)->bus);
        }
    }
    inquiry investigation = {.player = self,
                             .at = at,
                             .patterns = patterns,
                             .blamed = blamed,
                             .stimuli = stimuli,
                             .next = self->cursor,
                             .duration_us = duration_us,
                             .window_us = MAX(duration_us, REPLY_LIMIT_US)};
    if (watch(&investigation, self->anchor_us + duration_us + bench_tolerance_us(bench)) &&
        investigation.suspect_count > 0 && stimuli->len > 0) {
        try_suspects(&investigation);
    }
    for (size_t i = 0; i < at->frame_count && duration_us > 0; i++) {
        proof_step_held(&self->proof, at, &at->frames[i]);
    }
    return investigation.failed ? FLOW_ENDED : FLOW_ON;
}
