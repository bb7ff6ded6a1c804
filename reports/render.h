/* The formats. Each appends a whole report to `out`. */
#ifndef REPORTS_RENDER_H
#define REPORTS_RENDER_H

#include "reports/result.h"

typedef struct {
    size_t columns; /* 0 wraps no line */
    bool colour;
    bool verbose; /* each requirement, and not only a line for each standard */
} terminal_style;

void render_terminal(GString *out, const run_result *result, terminal_style style);
void render_json(GString *out, const run_result *result);
void render_junit(GString *out, const run_result *result);
void render_html(GString *out, const run_result *result);

#endif
