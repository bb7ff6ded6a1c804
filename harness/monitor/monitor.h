/* Passive rules over the timed frames of one CAN segment. */
#ifndef HARNESS_MONITOR_MONITOR_H
#define HARNESS_MONITOR_MONITOR_H

#include "harness/monitor/rules.h"
#include "harness/wire/bus_frame.h"
#include "reports/result.h"

/* What a reply breaks that comes after REPLY_LIMIT_US. */
#define REPLY_TIME_REQUIREMENT "MN-3.7-a"

typedef struct bus_monitor bus_monitor;
typedef struct protocol_rules protocol_rules;

/* What a rule saw. The judge gives the verdict. */
typedef enum {
    FINDING_BROKEN,
    FINDING_ADVICE,         /* legal but unwise, or arguable */
    FINDING_WITHIN_LIMITS,  /* a time limit was missed, by no more than the times may be off */
    FINDING_LIMITS_TOO_WIDE /* the same, where they may be so far off that a real miss would hide */
} finding_kind;

/* Pointers in it are valid during the callback. */
typedef struct {
    const char *requirement; /* "FT-6.2.1-c" */
    finding_kind kind;
    const char *expected;   /* what the rule asks for here */
    const char *message;    /* what happened */
    olcb_node_id node;      /* 0 if unknown */
    const bus_frame *cause; /* the frame that set the duty, or NULL */
    const bus_frame *frame; /* the frame that broke it; NULL if one is missing */
    int64_t time_us;        /* of `frame`, or when the missing one was due */
    bool timing;            /* a slow host or link could have caused it */
    bool of_form;           /* `frame` is wrong in itself, whatever came before it */
    bool early;             /* `frame` came too soon after `cause` */
    int64_t margin_us;      /* by how much a time limit was missed; 0 if unknown */
} monitor_finding;

typedef struct {
    const protocol_rules *const *protocols; /* what else it judges; required; ends with NULL */

    olcb_node_id node;    /* judge this node alone; 0 judges all but ORIGIN_TESTER */
    int64_t tolerance_us; /* how far times may be off */
    int64_t jitter_us;    /* if measured: the same for the time between two frames of one node */
    unsigned edition;     /* of Frame Transfer: 2021 or 2024 */
    bool untimed;         /* frames carry no times, so timing is not judged */
    bool error_free;      /* the bus has no errors but those of NOTICE_BUS_FAULT */
    bool shared;   /* other protocols may be on the bus, so a standard frame is nobody's fault */
    bool scripted; /* scenarios test forbidden replies, so unasked legal frames are fine */
    void (*on_finding)(const monitor_finding *finding, void *context);
    /* Optional. A time that a requirement limits, measured up to `frame`. */
    void (*on_measurement)(const char *requirement, measured_quantity quantity, int64_t value_us,
                           const bus_frame *frame, void *context);
    void *context;
} monitor_options;

typedef enum {
    NOTICE_POWER_UP,    /* the judged nodes were off: their next frames are their first */
    NOTICE_MAY_RESET,   /* they may restart or fall silent at any moment, and owe nothing */
    NOTICE_FRAMES_LOST, /* the stream has a gap here */
    NOTICE_BUS_FAULT    /* a transmit error or a change of error state happens, now or soon */
} monitor_notice;

bus_monitor *monitor_new(const monitor_options *options);
void monitor_free(bus_monitor *monitor);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(bus_monitor, monitor_free)

/* From now on judges `node` alone, which must be the only one that has named itself so far. */
void monitor_judge_only(bus_monitor *monitor, olcb_node_id node);

/* Replaces those two options, as more becomes known of a link. */
void monitor_set_tolerance(bus_monitor *monitor, int64_t tolerance_us, int64_t jitter_us);

void monitor_frame(bus_monitor *monitor, const bus_frame *frame);
void monitor_notify(bus_monitor *monitor, monitor_notice notice, int64_t now_us);

/* No frame passed until `now_us`: reports what has become overdue. */
void monitor_advance(bus_monitor *monitor, int64_t now_us);

/* A log ends at `now_us`: reports what is overdue, and what was held back for more proof. */
void monitor_finish(bus_monitor *monitor, int64_t now_us);

/* When the last reply that is still owed will be judged, or, on an error-free link, the excuse for
 * a bus fault ends. 0 if there is nothing to wait for. */
int64_t monitor_owed_until(const bus_monitor *monitor);

/* Calls back once for each requirement that has held since the last call, where it could have been
 * broken. `times` is 0 for one that has been seen to concern none of the judged nodes. */
void monitor_take_evidence(bus_monitor *monitor,
                           void (*held)(const char *requirement, uint64_t times, void *context),
                           void *context);

/* The sum of the `times` of all those calls, and of those that a breach kept from being made. */
uint64_t monitor_times_held(bus_monitor *monitor, const char *requirement);

/* Each monitor_rule of a monitor that has `protocols`. The caller frees the array alone. */
GPtrArray *monitor_rules(const protocol_rules *const *protocols);

/* The one of them that judges `requirement`, or NULL. */
const monitor_rule *monitor_rule_for(const protocol_rules *const *protocols,
                                     const char *requirement);

/* True if times that may be off by `tolerance_us` cannot tell a node that keeps `rule` from one
 * that misses it by far. */
bool tolerance_is_too_wide(const monitor_rule *rule, int64_t tolerance_us);

#endif
