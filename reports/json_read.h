/* A stored result, read back. Its verdicts are as stored: conclude it again before any use. */
#ifndef REPORTS_JSON_READ_H
#define REPORTS_JSON_READ_H

#include "reports/result.h"

/* "-" is stdin. ERROR_INPUT names the file, the place and the cause. Unknown keys are ignored. */
run_result *result_read(const char *path, GError **error);

#endif
