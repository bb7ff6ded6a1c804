/* What the commands that drive a bench share. */
#ifndef HARNESS_CLI_SESSION_OUTPUT_H
#define HARNESS_CLI_SESSION_OUTPUT_H

#include "harness/judge/session.h"
#include "reports/output.h"

/* Refuses a report or a log that cannot be written, or would overwrite what the session reads. */
bool cli_check_outputs(const run_session *session, const report_paths *paths, GError **error);

/* Ends the session, prints and writes its reports, and returns the exit status. */
exit_status cli_conclude_session(run_session *session, const report_paths *paths);

/* Makes the folder that scenarios are to be saved in. ERROR_INPUT if it cannot be written. */
bool cli_prepare_folder(const char *folder, GError **error);

#endif
