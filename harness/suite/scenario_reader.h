/* What the parts of the scenario reader share. */
#ifndef HARNESS_SUITE_SCENARIO_READER_H
#define HARNESS_SUITE_SCENARIO_READER_H

#include "harness/suite/scenario.h"

typedef struct {
    yaml_file *file;
    const catalogue *requirements;
    GHashTable *procedures;
    const yaml_node *own_procedures; /* the file's; they come first */
    expression_names names;
    GArray *calls;      /* open_call: scope 1 is the first */
    unsigned depth;     /* of calls, where the reader now is */
    size_t written_out; /* nodes that loops and calls have copied */
} scenario_reader;

typedef struct {
    const yaml_node *procedure;
    unsigned caller; /* a scope */
} open_call;

scenario_reader reader_start(yaml_file *file, const catalogue *requirements,
                             GHashTable *procedures);
void reader_clear(scenario_reader *reader);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(scenario_reader, reader_clear)

#define READER_NEW(reader, type, count) ((type *)yaml_alloc((reader)->file, (count) * sizeof(type)))

typedef enum { FRAME_SENT, FRAME_EXPECTED, FRAME_FORBIDDEN } frame_use;

/* `step_keys` may stand in `node` beside the frame's own keys. The type, addresses and link that
 * `spec` has already are defaults. */
void read_frame_spec(scenario_reader *reader, const yaml_node *node, frame_use use,
                     const char *const *step_keys, frame_spec *spec);

/* Each reads the value of the step that it is named for. */
typedef void step_reader(scenario_reader *reader, const yaml_node *node, step *out);
step_reader read_send, read_expect, read_forbid, read_collect, read_exchange, read_wait;
step_reader read_call, read_check, read_return;

step_list read_steps(scenario_reader *reader, const yaml_node *list);

/* `finally` may be NULL. */
step_list read_steps_and_finally(scenario_reader *reader, const yaml_node *list,
                                 const yaml_node *finally);
requirement_list read_requirements(scenario_reader *reader, const yaml_node *list);

/* The slot of the variable that `name` names, which is new if need be. */
size_t define_variable(scenario_reader *reader, const yaml_node *name);

/* Checks the form of a map of procedures, but not their steps. */
void check_procedures(const yaml_node *map);

/* A copy of `node` with each `$name` replaced by `replacement`. */
const yaml_node *substitute(scenario_reader *reader, const yaml_node *node, const yaml_node *name,
                            const yaml_node *replacement);

/* A copy of part of a procedure, for the call that has `scope`. `$name` is replaced by what the map
 * `arguments` gives, where it stands alone or before a dot; elsewhere it reads as a variable. */
const yaml_node *instantiate(scenario_reader *reader, const yaml_node *node,
                             const yaml_node *arguments, unsigned scope);

/* "name=value" on one line. */
const char *describe_choice(const char *name, const yaml_node *choice);

#endif
