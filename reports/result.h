/* The result of a run or of a checked log. Every report is rendered from this alone.
 * Strings belong to the result, come from g_malloc(), and may be NULL unless said otherwise.
 * What is marked "concluded" is set by the harness's judge. */
#ifndef REPORTS_RESULT_H
#define REPORTS_RESULT_H

#include "reports/error.h"

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

/* Of two verdicts on one thing, the later in this list stands. */
typedef enum {
    VERDICT_NOT_APPLICABLE,
    VERDICT_NOT_TESTED,
    VERDICT_PASS,
    VERDICT_WARN,
    VERDICT_INCONCLUSIVE,
    VERDICT_FAIL
} verdict;

typedef enum { LEVEL_SHALL, LEVEL_MAY, LEVEL_ADVICE } requirement_level;
typedef enum { SENDER_TESTER, SENDER_DEVICE, SENDER_OTHER } frame_sender;
typedef enum { SOURCE_SCENARIO, SOURCE_MONITOR } finding_source;

typedef enum {
    QUANTITY_RESERVATION_WAIT, /* at least 200 ms */
    QUANTITY_REPLY_LATENCY     /* at most 750 ms */
} measured_quantity;

/* What a requirement's verdict rests on. */
typedef enum {
    BASIS_NONE,     /* nothing exercised it */
    BASIS_EVIDENCE, /* frames */
    BASIS_DECLARED, /* the vendor's word */
    BASIS_INHERENT  /* the link itself */
} verdict_basis;

/* What it would take to test something that was not tested. Reports group by it. */
typedef enum {
    NEED_OTHER, /* the node gave no occasion, or only the remedy's text says */
    NEED_RESET,
    NEED_AUTOMATIC_RESET,
    NEED_ACTION,      /* the node must start traffic itself */
    NEED_BUS_FAULT,   /* below the frame level */
    NEED_BETTER_LINK, /* the link's limits are too wide to tell right from wrong */
    NEED_OPTION,      /* one that the remedy names, such as --allow */
    NEED_MEND,        /* a failure cut its scenario short */
    NEED_DECLARATION  /* no bus shows it */
} test_need;

/* What became of the profile's word on a requirement that was not tested in full. */
typedef enum {
    DECLARATION_UNUSED, /* there is none, or the frames decide */
    DECLARATION_COUNTS,
    DECLARATION_STATES_NOTHING, /* "no", "TODO" */
    DECLARATION_REPLACES_A_TEST /* this bench can test it, or a partial run cannot tell */
} declaration_state;

enum { NO_FRAME = -1, MAX_SAMPLES = 32 };

typedef struct {
    int64_t time_us;
    uint64_t line; /* in the checked log; 0 in a run */
    uint32_t id;
    bool standard;
    bool remote;
    uint8_t length;
    uint8_t data[8];
    uint8_t segment;
    frame_sender sender;
    bool stimulus; /* a step sent it; not stored */
    char *meaning; /* decoded, without the source alias */
} result_frame;

/* A verdict on one requirement from one scenario. A pass, too, is a finding. */
typedef struct {
    char *requirement; /* NULL if the scenario cites none */
    verdict verdict;
    finding_source source;
    char *node;      /* the Node ID that it is about, where the device has several */
    char *variant;   /* the case of `each`, such as "intruder=RID" */
    char *expected;  /* what should have happened */
    char *message;   /* what happened, or why there is no judgement */
    char *remedy;    /* how to get it tested */
    test_need need;  /* of one that is not-tested */
    int64_t cause;   /* index in the scenario's frames of the stimulus, or NO_FRAME */
    int64_t frame;   /* of the offending frame; NO_FRAME if one is missing or none is to blame */
    int64_t time_us; /* of `frame`, or when the missing one was due */
    bool covered;    /* of a failure: its scenario is about that requirement */
    bool fatal;      /* the node died or stopped answering */
} result_finding;

typedef struct {
    measured_quantity quantity;
    uint64_t count;
    int64_t min_us;
    int64_t max_us;
    GArray *samples_us; /* int64_t; the first few, for plots */
} result_measurement;

typedef struct {
    char *id; /* never NULL */
    char *title;
    char *rerun;          /* the command that runs it alone */
    bool named;           /* a selector names it by its ID, its folder or its file */
    verdict verdict;      /* concluded */
    GArray *frames;       /* result_frame */
    GArray *findings;     /* result_finding */
    GArray *measurements; /* result_measurement */
} result_scenario;

typedef struct {
    char *id;             /* "FT-6.2.5-b"; never NULL */
    char *standard;       /* "FT" */
    char *standard_title; /* "CAN Frame Transfer" */
    char *section;        /* "6.2.5" */
    char *section_title;
    char *summary;
    requirement_level level;
    char *reason;        /* why it has its verdict, where frames do not say */
    char *remedy;        /* how to test it */
    test_need need;      /* and what that takes */
    char *declared;      /* the vendor's word */
    char *known_failure; /* the profile's reason */
    bool inapplicable;   /* with no finding it is not-applicable, for `reason` */
    bool inherent;       /* with no finding it passes, for `reason`: the link enforces it */
    bool unobservable;   /* the catalogue says that a bus may never show it */
    bool named;          /* a selector names it */

    /* Concluded. Findings then replace `reason`, `remedy` and `need`. */
    verdict verdict;
    verdict_basis basis;
    declaration_state declaration;
    bool partly_tested; /* it held as far as it was tested; `reason` says what was not */
    bool mended;        /* a known failure that this run proves gone */
} result_requirement;

/* One bug, as far as the frames tell. */
typedef struct {
    char *requirement; /* that names it best; NULL if its scenario cites none */
    GPtrArray *also;   /* char *: the others that it breaks */
    char *scenario;    /* the ID of the one that shows it */
    char *rerun;       /* a shell command; NULL for a checked log */
    bool confirmed;    /* that command has been played, and has failed */
    char *pattern;     /* when it happens and when not, in sentences */
    char *reproducer;  /* the text of a scenario with the fewest steps that were seen to fail */
    char *saved_as;    /* the file that holds that text */
    result_scenario *evidence; /* NULL, or a replay's frames with the one finding */
} result_cause;

/* A node that a checked log shows. */
typedef struct {
    char *id;             /* NULL if the log shows only its alias */
    char *interface;      /* NULL if the log has only one */
    GPtrArray *aliases;   /* char *: "3E7" */
    char *name;           /* from its Node Information Reply */
    GPtrArray *protocols; /* char *: from its Protocol Support Reply */
    char *problem;        /* the first of its gravest findings, in one sentence */
    bool judged;
    verdict verdict;
} result_node;

typedef struct {
    char *kind;    /* "run", "check" or "explore" */
    char *version; /* of lccspec */
    char *date;    /* ISO 8601, UTC */
    char *command;
    char *device_name;
    char *node_id;
    GPtrArray *identity; /* char *: label, value, label, value; from the device or the profile */
    char *link;          /* or the log's name */
    char *link_measured; /* what the run found out about it */
    char *reset;
    char *profile;
    char *suite_sha256;
    char *shard;          /* "2/4" */
    char *selection;      /* the selectors, and what was skipped */
    char *configuration;  /* what else decides the tests, and so must agree between shards */
    char *stopped;        /* why the run ended early */
    GPtrArray *notes;     /* char *: information that is no verdict */
    GPtrArray *nodes;     /* result_node *, of a checked log */
    GPtrArray *diagnoses; /* char *: what went wrong on its layout, in plain words */
    uint64_t frames_read;
    unsigned edition;
    int64_t tolerance_us;
    int64_t duration_us;
    bool tolerance_by_hand; /* from the profile or the command line, and not from the link */
    bool virtual_time;
    bool untimed;            /* a log without times */
    bool has_causes;         /* false for a stored result from before there were any */
    bool suite_changed;      /* not the suite that this version ships */
    bool suite_reduced;      /* it lacks or alters some of that suite's files */
    bool suite_partial;      /* selectors or a shard left scenarios out */
    bool selected;           /* there were selectors, or some were skipped */
    GPtrArray *requirements; /* result_requirement *, in the standards' order */
    GPtrArray *scenarios;    /* result_scenario *, in the order run */
    GPtrArray *causes;       /* result_cause *: each failed requirement is under one */

    /* Concluded. */
    verdict verdict;
    exit_status status;
    bool complete;
    bool partial;   /* anything but the whole suite, played to its end */
    bool exercised; /* something that was selected was judged */
} run_result;

/* "pass", "not-tested" and so on. */
const char *verdict_name(verdict value);

/* Fills in the version and the date. */
run_result *result_new(const char *kind);
void result_free(run_result *result);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(run_result, result_free)

/* These return a zeroed entry of the result, for the caller to fill in. */
result_requirement *result_add_requirement(run_result *result, const char *id);
result_node *result_add_node(run_result *result);
result_cause *result_add_cause(run_result *result, const char *requirement);
result_scenario *result_add_scenario(run_result *result, const char *id, const char *title);

/* One that belongs to no result. */
result_scenario *result_scenario_new(const char *id, const char *title);
void result_scenario_free(result_scenario *scenario);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(result_scenario, result_scenario_free)

/* The cause that `requirement` names or is listed under, or NULL. */
result_cause *result_cause_of(const run_result *result, const char *requirement);

/* The pointer holds until the next finding is added. `cause` and `frame` start as NO_FRAME. */
result_finding *result_add_finding(result_scenario *scenario, const char *requirement,
                                   verdict value);
void result_add_measurement(result_scenario *scenario, measured_quantity quantity,
                            int64_t value_us);

#endif
