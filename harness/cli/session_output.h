/* What the commands that drive a bench share. */
#ifndef HARNESS_CLI_SESSION_OUTPUT_H
#define HARNESS_CLI_SESSION_OUTPUT_H

#include "harness/judge/session.h"
#include "reports/output.h"

/* Ends the session, prints and writes its reports, and returns the exit status. */
exit_status cli_conclude_session(run_session *session, const report_paths *paths);

#endif
