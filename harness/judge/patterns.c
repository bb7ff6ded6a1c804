#include "harness/judge/patterns.h"

#include "harness/bench/frames.h"
#include "harness/judge/recorded.h"
#include "harness/wire/frame_kind.h"

/* A border that halving has found must hold for these askers too. */
static const olcb_alias checked_askers[] = {0x0B5, 0x34A, 0x6D3, 0x92C, 0xC59, 0xEA6};
enum { LOWEST_ASKER = 0x002, HIGHEST_ASKER = 0xFFD };

void pattern_add(result_cause *cause, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *sentence = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    g_autofree char *former = cause->pattern;
    cause->pattern = former != NULL ? g_strconcat(former, " ", sentence, NULL) : g_strdup(sentence);
}

const char *ordinal_suffix(unsigned number)
{
    static const char *const suffixes[] = {"th", "st", "nd", "rd"};
    return number % 100 / 10 == 1 || number % 10 > 3 ? "th" : suffixes[number % 10];
}

static bool is_of_kind(const olcb_frame *frame, const char *kind)
{
    return strcmp(frame_kind_of(frame).name, kind) == 0;
}

typedef struct {
    unsigned times;   /* that the tester has sent the trigger's kind, the probes included */
    unsigned logins;  /* of the node */
    olcb_alias alias; /* of the latest */
} history;

static history history_before(const result_scenario *record, int64_t end, const char *kind)
{
    history past = {0};
    for (int64_t i = 0; i <= end; i++) {
        const result_frame *recorded = recorded_frame(record, i);
        const olcb_frame frame = frame_of_recorded(recorded);
        if (recorded->sender == SENDER_TESTER) {
            past.times += is_of_kind(&frame, kind);
        } else if (frame_is_named(&frame, "AMD") && olcb_frame_source(&frame) != past.alias) {
            past.alias = olcb_frame_source(&frame);
            past.logins++;
        }
    }
    return past;
}

typedef struct {
    run_session *session;
    wanted_failure wanted;
    olcb_frame request;
    olcb_alias alias;
    const scenario *opening; /* takes what the probes of discovery draw */
    bool unsure;
} survey;

static bool fails_for(survey *self, olcb_alias asker)
{
    if (asker == self->alias) {
        asker = (olcb_alias)(asker + 1);
    }
    g_autoptr(GPtrArray) moves = moves_new();
    moves_add_request(moves, &self->session->cast, self->request, self->alias, asker);
    g_autofree char *text =
        moves_to_yaml(moves, self->wanted.requirement, self->wanted.like->fatal);
    const wanted_failure none = {.requirement = ""};
    g_auto(replay_outcome) outcome = replay_text(self->session, self->opening, text, NULL, none);
    if (outcome.result == NULL || outcome.result->scenarios->len < 2) {
        self->unsure = true;
        return false;
    }
    wanted_failure wanted = self->wanted;
    wanted.source = asker;
    return record_shows(outcome.result->scenarios->pdata[1], wanted) != NULL;
}

static void survey_askers(survey *self, result_cause *cause)
{
    const bool high_fails = fails_for(self, HIGHEST_ASKER);
    if (fails_for(self, LOWEST_ASKER) == high_fails) {
        const olcb_alias asker = olcb_frame_source(&self->request);
        if (!high_fails && fails_for(self, asker) && !self->unsure) {
            pattern_add(cause, "Only for some askers: for 0x%03X, but not for 0x%03X or 0x%03X.",
                        asker, LOWEST_ASKER, HIGHEST_ASKER);
        }
        return;
    }
    olcb_alias low = LOWEST_ASKER;
    olcb_alias high = HIGHEST_ASKER;
    while (high - low > 1 && !self->unsure) {
        const olcb_alias middle = (olcb_alias)((low + high + 1) / 2);
        *(fails_for(self, middle) == high_fails ? &high : &low) = middle;
    }
    bool is_border = true;
    for (size_t i = 0; i < G_N_ELEMENTS(checked_askers) && is_border; i++) {
        is_border =
            (fails_for(self, checked_askers[i]) == high_fails) == (checked_askers[i] >= high);
    }
    if (self->unsure) {
        return;
    }
    if (is_border) {
        pattern_add(
            cause, high_fails ? "Only for askers from 0x%03X up." : "Only for askers below 0x%03X.",
            high);
    } else {
        pattern_add(cause, "Only for some askers: for 0x%03X, but not for 0x%03X.",
                    high_fails ? high : low, high_fails ? low : high);
    }
}

static void try_askers(run_session *session, result_cause *cause, const reproducer *found,
                       const olcb_frame *request, olcb_alias alias)
{
    g_autoptr(yaml_file) file =
        yaml_parse("opening", "{id: opening, title: Opening, steps: ready}");
    survey self = {
        .session = session,
        .wanted = failure_like(found->shown.record, found->shown.finding),
        .request = *request,
        .alias = alias,
        .opening = scenario_read(file, &session->suite->requirements, session->suite->procedures)};
    survey_askers(&self, cause);
}

/* What the reproducer needs besides the trigger. */
typedef struct {
    unsigned alike; /* frames of the trigger's kind, itself included */
    unsigned others;
    bool new_login;
    const move *other;
} prelude;

static prelude prelude_of(const GPtrArray *moves, const char *kind)
{
    prelude needs = {0};
    for (size_t i = 0; i < moves->len; i++) {
        const move *each = moves->pdata[i];
        const bool sends = each->kind == MOVE_SEND || each->kind == MOVE_COLLIDE;
        needs.new_login |= each->kind == MOVE_NEW_LOGIN || each->kind == MOVE_COLLIDE;
        if (sends && is_of_kind(&each->frame, kind)) {
            needs.alike++;
        } else if (sends) {
            needs.others++;
            needs.other = each;
        }
    }
    return needs;
}

void patterns_find(run_session *session, result_cause *cause, const reproducer *found)
{
    const result_finding *finding = found->shown.finding;
    const result_frame *trigger = recorded_frame(found->shown.record, finding->cause);
    const int64_t point = trigger != NULL ? finding->cause : finding->frame;
    if (recorded_frame(found->shown.record, point) == NULL) {
        return;
    }
    const olcb_frame frame = frame_of_recorded(recorded_frame(found->shown.record, point));
    const bool asked = trigger != NULL && trigger->sender == SENDER_TESTER;
    const char *kind = frame_kind_of(&frame).name;
    const history past = history_before(found->shown.record, point, kind);
    const prelude needs = prelude_of(found->moves, kind);
    if (asked && needs.alike + needs.others > 1 && needs.others == 0) {
        pattern_add(cause, "Only from the %u%s time on that it gets this kind of frame: %s.",
                    past.times, ordinal_suffix(past.times), kind);
    } else if (needs.new_login && past.logins == 2) {
        pattern_add(cause, "Only after a second login.");
    } else if (needs.new_login && past.logins > 2) {
        pattern_add(cause, "Only after the %u%s login.", past.logins, ordinal_suffix(past.logins));
    } else if (asked && needs.others == 1 && !needs.new_login) {
        pattern_add(cause, "Only along with another frame: %s.",
                    frame_kind_of(&needs.other->frame).name);
    } else if (asked && needs.others == 0 && !needs.new_login && olcb_frame_is_openlcb(&frame)) {
        try_askers(session, cause, found, &frame, past.alias);
    }
}
