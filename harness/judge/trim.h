/* Writes a scenario again with only some of its steps and cases. */
#ifndef HARNESS_JUDGE_TRIM_H
#define HARNESS_JUDGE_TRIM_H

#include "harness/yaml/yaml_tree.h"

/* yaml_node *: each step, at any depth, and each value of an `each`. The caller frees the list. */
GPtrArray *trim_parts(const yaml_node *root);

/* The scenario's text under the ID `id`, with no part but those that are `kept`. */
char *trim_to_yaml(const yaml_node *root, const GPtrArray *kept, const char *id);

#endif
