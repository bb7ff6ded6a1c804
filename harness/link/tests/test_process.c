#include "harness/link/process.h"
#include "harness/link/warden.h"
#include "harness/wire/bus_frame.h"
#include "test_main.h"

#include <errno.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

static void a_program_apart_reads_nothing_and_its_output_is_kept(void)
{
    g_autoptr(child_process) process = process_start("sh -c 'cat; seq 7'", PROCESS_APART, NULL);
    CU_ASSERT(process_wait(process, SECONDS(30)));
    CU_ASSERT(process_succeeded(process));
    g_autofree char *end = process_describe_end(process);
    CU_ASSERT_STRING_EQUAL(end, "exited with status 0; it last said: 3 | 4 | 5 | 6 | 7");
}

static void a_program_inherits_only_its_standard_descriptors(void)
{
    CU_ASSERT_EQUAL(dup2(STDOUT_FILENO, 9), 9);
    g_autoptr(child_process) process = process_start(
        "sh -c 'for n in 3 4 5 6 7 8 9; do test -e /dev/fd/$n && exit 1; done; exit 0'",
        PROCESS_PIPED, NULL);
    CU_ASSERT(process_wait(process, SECONDS(30)) && process_succeeded(process));
    close(9);
}

static void a_program_ends_if_its_warden_is_killed(void)
{
    g_autoptr(child_process) process =
        process_start("sh -c 'read go; kill -KILL $PPID; exec sleep 60'", PROCESS_PIPED, NULL);
    CU_ASSERT_FALSE(process_wait(process, MILLISECONDS(1)));
    CU_ASSERT_EQUAL(write(process_stdin(process), "\n", 1), 1);
    CU_ASSERT(process_wait(process, SECONDS(30)));
    CU_ASSERT_FALSE(process_succeeded(process));
}

/* The script says its daemon's ID and ends; the daemon has left the group and ignores SIGTERM. */
static void the_warden_returns_only_when_a_daemon_is_gone(void)
{
    g_auto(GStrv) argv = g_strsplit("sh|-c|trap '' TERM; setsid sleep 60 & echo $!", "|", -1);
    warden_record *record =
        mmap(NULL, sizeof *record, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    int lifeline[2];
    CU_ASSERT_FATAL(socketpair(AF_UNIX, SOCK_STREAM, 0, lifeline) == 0);
    const pid_t warden = fork();
    if (warden == 0) {
        warden_run(&(warden_orders){argv, -1, -1, lifeline[1], record});
        exit(EXIT_SUCCESS);
    }
    char notices[2];
    CU_ASSERT_EQUAL(recv(lifeline[0], notices, sizeof notices, MSG_WAITALL), sizeof notices);
    const pid_t daemon = (pid_t)strtol(record->chatter_tail, NULL, 10);
    CU_ASSERT(daemon > 0 && kill(daemon, 0) == 0);
    close(lifeline[0]);
    close(lifeline[1]);
    int status = -1;
    CU_ASSERT(waitpid(warden, &status, 0) == warden && status == 0);
    CU_ASSERT(kill(daemon, 0) != 0 && errno == ESRCH);
    munmap(record, sizeof *record);
}

const CU_TestInfo test_cases[] = {TEST_CASE(a_program_apart_reads_nothing_and_its_output_is_kept),
                                  TEST_CASE(a_program_inherits_only_its_standard_descriptors),
                                  TEST_CASE(a_program_ends_if_its_warden_is_killed),
                                  TEST_CASE(the_warden_returns_only_when_a_daemon_is_gone),
                                  CU_TEST_INFO_NULL};
