lccspec_harness_library(USES commands)
lccspec_registry(harness_cli harness/cli/cli.h cli_command cli_commands command_*.c)
