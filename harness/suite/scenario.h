/* A scenario as read from its file (docs/scenarios.md). All of it lives as long as that file. */
#ifndef HARNESS_SUITE_SCENARIO_H
#define HARNESS_SUITE_SCENARIO_H

#include "harness/protocols/protocols.h"
#include "harness/suite/catalogue.h"
#include "harness/suite/expression.h"
#include "harness/suite/frame_types.h"
#include "harness/wire/bus_frame.h"

enum { UNSPECIFIED = -1, WITHIN_BOOT = -2, MAX_ROUNDS = 65536 };

typedef struct step step;

typedef struct {
    size_t count;
    const step *items;
} step_list;

typedef struct {
    size_t count;
    const requirement **items;
} requirement_list;

typedef struct {
    const expression *bytes; /* NULL for `any N` */
    size_t any_count;
} data_item;

typedef enum {
    SAVE_FROM,
    SAVE_TO,
    SAVE_DATA,
    SAVE_HEADER,
    SAVE_MTI,
    SAVE_TIME,
    SAVE_FIELD
} saved_part;

typedef struct {
    size_t variable;
    saved_part part;
    const message_field *field; /* for SAVE_FIELD */
} saved_value;

typedef struct {
    int64_t us;                 /* or WITHIN_BOOT, or UNSPECIFIED */
    const expression *computed; /* takes its place, unless NULL */
} duration;

/* A frame to send, or a pattern for received ones. */
typedef struct {
    const yaml_node *place;
    const frame_type *type;
    const expression *from;
    const expression *to;
    const expression *field;
    const expression *mask;
    const expression *variant;
    const expression *const *fields; /* NULL, or for each of the message's a value or NULL */
    const expression *where;         /* a further condition, on the values that it saves */
    const data_item *data;           /* NULL if not given */
    size_t data_count;
    const saved_value *saves;
    size_t save_count;
    const requirement *proves;
    step_list then;
    int part;           /* an olcb_part, or UNSPECIFIED for a whole message */
    int top_bit;        /* or UNSPECIFIED */
    int segment;        /* or UNSPECIFIED */
    uint8_t from_proxy; /* 1 + the tester whose proxy `from` names, or 0 */
    uint8_t reserved_bits;
    bool more_data; /* any bytes may follow `data` */
    bool remote;
    bool from_anyone;
    bool while_reserving;
    bool unwanted; /* an alternative that only leads to a failure */
} frame_spec;

typedef struct {
    uint64_t first;
    uint64_t last;
} number_range;

typedef struct {
    size_t count;
    const number_range *items;
} range_list;

typedef enum {
    STEP_SEND,
    STEP_EXPECT,
    STEP_FORBID,
    STEP_COLLECT,
    STEP_EXCHANGE, /* `body` has an `expect` for the answer, and may have one for the reply */
    STEP_CHECK,
    STEP_NODE,
    STEP_WAIT,
    STEP_RESERVING,
    STEP_LOGGED_IN,
    STEP_READY,
    STEP_RESET,
    STEP_ALIVE,
    STEP_EXTENSION,
    STEP_JOIN,
    STEP_LEAVE,
    STEP_MANUAL,
    STEP_LET,
    STEP_IF,
    STEP_SWEEP,
    STEP_PIECES,
    STEP_WHILE,
    STEP_BLOCK,
    STEP_TRY, /* `otherwise` is its `finally` */
    STEP_PROCEDURE,
    STEP_RETURN,
    STEP_VERDICT,
    STEP_NOTE,
    STEP_STOP
} step_kind;

struct step {
    step_kind kind;
    const yaml_node *place;
    const frame_spec *frames; /* to send; or the alternatives; or all that is forbidden */
    size_t frame_count;
    requirement_list proves; /* empty: those that the scenario covers */
    duration window;         /* `within`, `for` or a wait */
    duration earliest;
    step_list body;
    step_list otherwise;
    const expression *condition; /* `is`, `where`, `until`, `when` or `unless` */
    const expression *value;     /* of `let` or `node`, or what `sweep` takes apart; may be NULL */
    const expression *const *arguments; /* of an action or a check; ends with NULL */
    const named_check *check;
    const char *text;      /* a reason, a note, an extension line, a label, a protocol */
    const char *feature;   /* what the bench must offer for an extension */
    const char *spared_by; /* a protocol by which another case draws the same traffic, or NULL */
    const char *remedy;
    range_list over;
    range_list except;
    size_t index; /* a variable, a tester, a CID's sequence number or a call's scope */
    size_t count; /* the most rounds of `while`, or the size of a piece */
    verdict verdict;
    bool unless;   /* the verdict is given if `condition` is false */
    bool optional; /* an `expect` may miss its frame; a `while` may reach its bound */
    bool meanwhile;
    bool even_unasked;
    bool may_sample; /* a loop whose rounds do not depend on each other */
};

typedef enum { GIVEN_PERMITTED, GIVEN_POWER_UP } given_state;

/* One combination of the values of `each`. */
typedef struct {
    const char *label; /* NULL without `each` */
    step_list steps;
    size_t variable_count;
} scenario_case;

typedef struct {
    const char *id;
    const char *title;
    const yaml_node *source;      /* all that its file says */
    const char *path;             /* of its file */
    const char *const *protocols; /* that the device must claim, or "gateway"; ends with NULL */
    requirement_list covers;
    const scenario_case *cases;
    size_t case_count;
    given_state given;
    bool needs_automatic_reset;
    bool needs_thorough;   /* it takes long, so a real clock plays it only with --thorough */
    bool needs_spare_time; /* likewise, but it only repeats at length what others test */
    bool leaves_silent;
    bool from_selector; /* named as a file on the command line, and not part of the suite */
} scenario;

static inline bool scenario_needs_gateway(const scenario *script)
{
    return g_strv_contains(script->protocols, "gateway");
}

/* What a device can be asked to do (docs/lockstep.md). Ends with NULL. */
extern const char *const action_names[];

/* `procedures` is as procedures_add() fills it. NULL if the file has an error, which it then keeps.
 */
scenario *scenario_read(yaml_file *file, const catalogue *requirements, GHashTable *procedures);

/* True if the file holds procedures, and is no scenario. */
bool file_is_of_procedures(const yaml_file *file);

/* Adds its procedures to a table of yaml_node by name, which must not have them yet. Mistakes
 * are left as the file's error. */
void procedures_add(GHashTable *procedures, yaml_file *file);

/* Reads the steps of each procedure of `file` that needs no argument, as a call would. */
void procedures_try(yaml_file *file, const catalogue *requirements, GHashTable *procedures);

#endif
