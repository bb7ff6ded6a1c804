/* Reports a broken rule, or holds it back until the stream shows who sent the frame. */
#ifndef HARNESS_MONITOR_FINDINGS_H
#define HARNESS_MONITOR_FINDINGS_H

#include "harness/monitor/monitor.h"

/* One alias of the segment, and whoever holds it. */
typedef struct alias_record alias_record;

typedef enum {
    PROOF_NONE = 0,        /* the frame itself shows who sent it */
    PROOF_SOLE_USER = 1,   /* 750 ms pass with no sign of a second user of the alias */
    PROOF_RESERVATION = 2, /* `node` goes on to use the alias that it was checking */
    PROOF_IDENTITY = 4,    /* a frame from the alias names `node` */
    PROOF_STILL_THERE = 8, /* likewise, after the time in which it would have given way */
    PROOF_ALIVE = 16,      /* the holder speaks again, with no new login */
    PROOF_NO_SIBLING = 32, /* some seconds pass, and no other alias is given to `sibling` */
    ANY_PROOF = 63
} proof_kind;

typedef struct {
    const monitor_rule *rule;
    proof_kind proof;
    bool advice;
    bool within_limits; /* as FINDING_WITHIN_LIMITS */
    bool timing;
    bool misdirected;       /* it answers `cause`, which was for another node */
    int64_t margin_us;      /* by how much a time limit was missed, where that is known */
    bool missing;           /* no frame is to blame: a reply to `cause` did not come */
    const bus_frame *cause; /* or NULL */
    const bus_frame *frame; /* NULL for the current one */
    olcb_node_id node;      /* 0 for the alias's holder */
    uint64_t node_mask;     /* the bits of `node` that are known; 0 for all */
    olcb_node_id sibling;   /* for PROOF_NO_SIBLING */
} breach;

/* The holder of `alias` has exercised the rule, and kept it. */
void report_held(const alias_record *alias, const monitor_rule *rule);

/* The same for a time limit, kept with `margin_us` to spare. A wide tolerance may void that. */
void report_held_by(const alias_record *alias, const monitor_rule *rule, int64_t margin_us);

/* Whether the rule is about nodes such as the holder at all. */
void report_concern(const alias_record *alias, const monitor_rule *rule, bool concerned);

/* Nothing comes of it unless that node is judged. On a bench with one device, the proof is not
 * waited for. */
void report_breach(alias_record *alias, breach what, const char *format, ...) G_GNUC_PRINTF(3, 4);

/* For a rule that the current frame breaks, or keeps, by itself. The second returns `kept`. */
void report_malformed(alias_record *alias, const monitor_rule *rule, const char *message);

static inline bool require_that(alias_record *alias, const monitor_rule *rule, bool kept,
                                const char *message)
{
    if (kept) {
        report_held(alias, rule);
    } else {
        report_malformed(alias, rule, message);
    }
    return kept;
}

static inline double in_milliseconds(int64_t microseconds)
{
    return (double)microseconds / 1000.0;
}

int64_t tolerance_for(const bus_monitor *monitor, const monitor_rule *rule);

#endif
