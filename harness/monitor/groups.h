/* The groups of rules, one file each. All act on the monitor's current frame, whose source alias
 * is `alias`. The "judge" functions see only frames that are not the tester's. */
#ifndef HARNESS_MONITOR_GROUPS_H
#define HARNESS_MONITOR_GROUPS_H

#include "harness/monitor/state.h"

/* findings.c */
void report_measurement(const bus_monitor *monitor, const monitor_rule *rule,
                        measured_quantity quantity, int64_t value_us, const bus_frame *frame);
/* The current frame shows the holder alive, and names it if `id` is not 0. */
void suspicions_confirm(alias_record *alias, olcb_node_id id);
void suspicions_drop(alias_record *alias, unsigned proofs);
/* Settles those whose time is up, or all if the stream has ended. Returns the next such time. */
int64_t suspicions_review(bus_monitor *monitor, bool ended);
/* When the last one that time alone confirms will be reported, or 0. */
int64_t suspicions_until(const bus_monitor *monitor);

/* load.c */
void track_load(bus_monitor *monitor);
/* The earliest time at which the holder can have queued the current frame, behind nodes' frames. */
int64_t held_back_since_us(const alias_record *alias);
/* True if other nodes have kept the holder off the bus from `since_us` until just now. */
bool was_kept_off_the_bus(const alias_record *alias, int64_t since_us);

/* audience.c */
void audiences_update(alias_record *alias); /* its phase has changed */
void audiences_hear(alias_record *alias);   /* it has sent the current frame */
void audience_note_question(bus_monitor *monitor, question_kind kind);

/* zero.c. `seen` is NULL for a control frame. */
void note_alias_zero(bus_monitor *monitor, const sighting *seen);
bool may_answer_alias_zero(const bus_monitor *monitor);
/* Another's frame from or to alias zero that drew a breach, or NULL. `cause` may be NULL. */
const bus_frame *zero_stimulus_of(const alias_record *accused, const bus_frame *cause);

/* duties.c */
extern const reply_kind reply_amd, reply_rid, reply_amr, reply_verified, reply_support,
    reply_rejection;
enum { ANY_MTI = -1, MTI_NOT_IN_HEADER = -2 };
duty *duty_add_since(alias_record *debtor, const kept_frame *cause, demand asked);
/* Among the messages from `asker` whose reply has not begun. */
duty *duty_for_message(const alias_record *debtor, olcb_alias asker, int mti);
bool duty_is_overdue(const duty *owed);
/* The rule to blame if `owed` is not met. */
const monitor_rule *duty_blamed_rule(const duty *owed);
/* One unaddressed reply answers every request that is waiting. Returns false if none was. */
bool duties_discharge(alias_record *debtor, const reply_kind *reply);
void duties_drop(alias_record *debtor);
void duties_free(bus_monitor *monitor);
/* Makes the replies optional. No frame does so for one that the debtor has let become overdue. */
void duties_waive(alias_record *debtor, bool amr_too);
/* Likewise for the addressed replies that `debtor`, or with NULL any node, owes to `asker`. */
void duties_waive_to(const alias_record *asker, const alias_record *debtor);
/* Reports what is missing by `now_us`. Returns when to look again. */
int64_t duties_review(bus_monitor *monitor, int64_t now_us, bool ended);
int64_t duties_until(const bus_monitor *monitor);

/* protocol.c. The first call of current_sighting() for a frame gives that frame to the joiner. */
sighting *current_sighting(alias_record *sender);
void protocols_start(bus_monitor *monitor);
void protocols_judge(const sighting *seen);
void protocols_deliver(const sighting *seen, demand *asked);
void protocols_learn_id(alias_record *alias, olcb_node_id id);
/* The messages that `alias` has begun, to `peer` or to anyone, need not be finished. */
void allow_abort(alias_record *alias, olcb_alias peer);
void forget_messages(alias_record *alias);

/* frame_format.c. judge_frame_format() returns false if the frame has no meaning. */
void judge_foreign_frame(bus_monitor *monitor);
bool judge_frame_format(bus_monitor *monitor, alias_record *alias);
bool is_reserved_control(const olcb_frame *frame);

/* reservation.c */
void judge_cid(bus_monitor *monitor, alias_record *alias);
void judge_rid(bus_monitor *monitor, alias_record *alias);
void note_conflict(bus_monitor *monitor, alias_record *alias);
bool check_names_node(const alias_record *alias, olcb_node_id id);

/* mapping.c */
void judge_amd(bus_monitor *monitor, alias_record *alias);
void judge_amr(bus_monitor *monitor, alias_record *alias);
void note_ame(bus_monitor *monitor, duty_strength strength);

/* permission.c. `id` is the Node ID that the frame gives as its sender's, or 0. judge_alias_use()
 * returns false if the frame came from an alias that is not in use. */
bool judge_alias_use(bus_monitor *monitor, alias_record *alias, olcb_node_id id);
bool judge_identity(bus_monitor *monitor, alias_record *alias, olcb_node_id id,
                    const monitor_rule *rule);
void judge_unreserved(bus_monitor *monitor, alias_record *alias, const monitor_rule *rule,
                      olcb_node_id id);
void adopt_holder(bus_monitor *monitor, alias_record *alias, olcb_node_id id);
/* In a stream without times: true if the frame may have been queued before `alias` was given up. */
bool closely_follows_change(const alias_record *alias);

/* collision.c. Returns true if a node on the bus may hold the tester's alias. */
bool note_intruder(bus_monitor *monitor, alias_record *alias);

/* duplicate.c */
void note_identity(bus_monitor *monitor, alias_record *alias, olcb_node_id id);
void note_twin(bus_monitor *monitor, node_state *node);
void judge_uniqueness(bus_monitor *monitor, alias_record *alias);
bool is_duplicate_event(const message_view *message);
void judge_duplicate_event(bus_monitor *monitor, alias_record *alias);
void judge_silence(bus_monitor *monitor, alias_record *alias, node_state *node);

/* requests.c */
void note_message(bus_monitor *monitor, alias_record *alias, duty_strength strength);
void note_departure(bus_monitor *monitor, const alias_record *alias);

void ask_all_nodes(bus_monitor *monitor, const reply_kind *reply, const monitor_rule *rule,
                   duty_strength strength);
void ask_one_node(bus_monitor *monitor, olcb_node_id id, const reply_kind *reply,
                  const monitor_rule *rule, duty_strength strength);
void judge_announcement(bus_monitor *monitor, alias_record *alias, const reply_kind *reply);

/* messages.c */
void judge_sent_message(bus_monitor *monitor, alias_record *alias);

/* fragments.c. Returns false if the frame has no place in a message. */
bool judge_parts(alias_record *alias, const sighting *seen);

/* rejection.c. A routine reply is too common to set a duty, though a node may reject it. */
void judge_rejection(bus_monitor *monitor, alias_record *alias, const sighting *seen);
bool is_routine_reply(uint16_t mti);

#endif
