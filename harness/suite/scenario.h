/* A scenario as read from its file (docs/scenarios.md). All of it lives as long as that file. */
#ifndef HARNESS_SUITE_SCENARIO_H
#define HARNESS_SUITE_SCENARIO_H

#include "harness/suite/catalogue.h"
#include "harness/suite/expression.h"
#include "harness/suite/frame_types.h"
#include "harness/wire/bus_frame.h"


enum { UNSPECIFIED = -1, WITHIN_BOOT = -2 };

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

typedef enum { SAVE_FROM, SAVE_TO, SAVE_DATA, SAVE_HEADER, SAVE_MTI } saved_field;

typedef struct {
    size_t variable;
    saved_field field;
} saved_value;

/* A frame to send, or a pattern for received ones. */
typedef struct {
    const yaml_node *place;
    const frame_type *type;
    const expression *from;
    const expression *to;
    const expression *field;
    const expression *mask;
    const expression *where; /* a further condition, on the values that it saves */
    const data_item *data;   /* NULL if not given */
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
    STEP_BLOCK,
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
    int64_t duration_us;     /* `within`, `for` or a wait; or WITHIN_BOOT; or UNSPECIFIED */
    int64_t earliest_us;
    step_list body;
    step_list otherwise;
    const expression *value;            /* the condition of `if`, `where` or `until` */
    const expression *const *arguments; /* of an action or of `let`; ends with NULL */
    const char *text;                   /* a reason, a note, an extension line, a block's label */
    const char *feature;                /* what the bench must offer for an extension */
    const char *remedy;
    range_list over;
    range_list except;
    size_t index; /* a variable, a tester, or a CID's sequence number */
    verdict verdict;
    bool optional;
    bool meanwhile;
    bool even_unasked;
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
    const char *path;     /* of its file */
    const char *protocol; /* that the device must claim, or NULL */
    requirement_list covers;
    const scenario_case *cases;
    size_t case_count;
    given_state given;
    bool needs_automatic_reset;
    bool leaves_silent;
    bool from_selector; /* named as a file on the command line, and not part of the suite */
} scenario;

/* What a device can be asked to do (docs/lockstep.md). Ends with NULL. */
extern const char *const action_names[];

/* NULL if the file has an error, which it then keeps. */
scenario *scenario_read(yaml_file *file, const catalogue *requirements);

#endif
