/* The replies that nodes owe, and the time that they take (MN 3.7). */
#ifndef HARNESS_MONITOR_DUTIES_H
#define HARNESS_MONITOR_DUTIES_H

#include "harness/monitor/findings.h"

/* A frame that later ones may refer to. */
typedef struct {
    uint64_t position; /* its place in the stream, from 1; 0 if there is no such frame */
    bus_frame seen;
} kept_frame;

static inline bool is_kept(const kept_frame *frame)
{
    return frame->position != 0;
}

/* Each is one constant, known by its address. */
typedef struct {
    const char *name; /* as in "no ... came" */
    bool control;     /* a control frame, which a node owes even while Uninitialized */
    bool addressed;   /* to the asker; or else one reply serves all who asked */
    bool can_refuse;  /* the reply itself can say "not now", so an OIR may not */
    /* Optional. Says more of a reply that did not come. */
    void (*describe_missing)(alias_record *debtor, GString *message);
} reply_kind;

/* A reply is taken to answer the strongest duty that it fits. */
typedef enum {
    DUTY_REPEAT,   /* a later frame of a message that one reply covers */
    DUTY_OPTIONAL, /* a reply is allowed */
    DUTY_EARLY,    /* and will be required once the request has ended */
    DUTY_ADVISED,
    DUTY_REQUIRED
} duty_strength;

typedef struct {
    const reply_kind *reply;
    const monitor_rule *rule; /* holds if the reply comes, and is broken if it does not */
    duty_strength strength;
} demand;

/* The monitor owns it, and reports it if it is still there when its time is up. */
typedef struct {
    kept_frame cause;
    alias_record *debtor;
    const monitor_rule *rule;
    duty_strength strength;
    bool continued; /* the reply has begun */
    const reply_kind *reply;
} duty;

/* The current frame asks `debtor` for a reply. It is weakened if the debtor has an excuse. */
void duty_add(alias_record *debtor, const reply_kind *reply, const monitor_rule *rule,
              duty_strength strength);

/* The current frame is part of the reply to `request`, and more must follow. */
void duty_continue(alias_record *debtor, const kept_frame *request, const reply_kind *reply,
                   const monitor_rule *rule, duty_strength strength);

/* Each returns NULL if there is none. `asker` counts only for an addressed reply. */
duty *duty_find(const alias_record *debtor, const reply_kind *reply, olcb_alias asker);
duty *duty_after(const alias_record *debtor, const duty *previous); /* the oldest, after NULL */

/* The one that the current frame, an addressed reply, answers. If there is none, and the asker has
 * just sent the request to another node, that breaks `misdirected`. */
duty *duty_answered(alias_record *debtor, const reply_kind *reply, const monitor_rule *misdirected);

/* The current frame is the reply. The first judges its delay; the second also ends the duty. */
void duty_judge_latency(const duty *owed);
void duty_discharge(duty *owed);

/* The current frame turns the request down. It ends the duty, but must be in time too. */
void duty_decline(duty *owed);

/* Ends it if it has been waived, or is overdue and so reported as missing. `owed` may be NULL. */
void duty_expire(duty *owed);

/* Ends it with no finding. `owed` may be NULL. */
void duty_cancel(duty *owed);

#endif
