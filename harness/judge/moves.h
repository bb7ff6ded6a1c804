/* Turns the frames that a scenario sent into plain steps, a line each, which can be shrunk. They
 * name the node's aliases, so that they still fit when earlier steps have gone. */
#ifndef HARNESS_JUDGE_MOVES_H
#define HARNESS_JUDGE_MOVES_H

#include "harness/bench/bench.h"

/* Who was who when a record began. */
typedef struct {
    olcb_node_id node;
    olcb_alias alias; /* 0 if the record shows its login */
    olcb_alias testers[NEAR_TESTERS];
} cast;

cast cast_of(const test_bench *bench);

typedef enum { MOVE_SEND, MOVE_COLLIDE, MOVE_NEW_LOGIN, MOVE_OTHER } move_kind;

typedef struct {
    char *line;
    move_kind kind;
    olcb_frame frame; /* of MOVE_SEND and MOVE_COLLIDE */
    int64_t index;    /* of that frame in its record, or NO_FRAME */
} move;

/* A list of move *, which owns them. */
GPtrArray *moves_new(void);

/* Adds what led to `finding`, or with NULL all of the record, and follows the node's alias. */
void moves_add_record(GPtrArray *moves, cast *who, const result_scenario *record,
                      const result_finding *finding);

/* Adds the one step that sends `frame` from the alias `asker`; `alias` is the node's in it. */
void moves_add_request(GPtrArray *moves, const cast *who, olcb_frame frame, olcb_alias alias,
                       olcb_alias asker);

/* The one frame that they send. NULL if they send none or several, or one from the node's alias. */
const move *moves_only_frame(const GPtrArray *moves);

/* The text of a scenario that plays them. `cited` may be NULL. */
char *moves_to_yaml(const GPtrArray *moves, const char *cited, bool fatal);

#endif
