#include "harness/util/guardian.h"

#include "harness/util/clock.h"
#include "harness/util/files.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

/* The time that a launcher gets to stop its ranks on other hosts. */
static const double grace_seconds = 5;

int shell_status(int wait_status)
{
    return WIFEXITED(wait_status) ? WEXITSTATUS(wait_status) : 128 + WTERMSIG(wait_status);
}

static _Noreturn void become_command(const char *const *argv, const char *folder)
{
    sigset_t none;
    sigemptyset(&none);
    sigprocmask(SIG_SETMASK, &none, NULL);
    signal(SIGTERM, SIG_DFL);
    setpgid(0, 0);
    prctl(PR_SET_PDEATHSIG, SIGTERM);
    if (!folder || chdir(folder) == 0)
        execvp(argv[0], (char *const *)argv);
    dprintf(STDERR_FILENO, "cannot run %s: %s\n", argv[0], strerror(errno));
    _exit(127);
}

static long parent_of(const char *pid)
{
    SCOPED(string_free) char *path = string_format("/proc/%s/stat", pid);
    SCOPED(text_free) struct text status = {0};
    struct failure ignored;
    if (!file_read(path, &status, &ignored))
        return 0;
    const char *name_end = strrchr(text_string(&status), ')'); /* pid (name) S parent ... */
    return name_end && strlen(name_end) > 4 ? strtol(name_end + 4, NULL, 10) : 0;
}

static void kill_children(void)
{
    SCOPED(strings_free) struct strings names = {0};
    struct failure ignored;
    folder_list("/proc", &names, &ignored);
    for (size_t i = 0; i < names.count; i++) {
        const long pid = strtol(names.item[i], NULL, 10);
        if (pid > 0 && parent_of(names.item[i]) == getpid())
            kill((pid_t)pid, SIGKILL);
    }
}

/* The children of each killed child become ours, and go in the next round. */
static void end_descendants(void)
{
    const double deadline = seconds_now() + grace_seconds;
    for (pid_t ended = 0; ended >= 0 && seconds_now() < deadline;) {
        ended = waitpid(-1, NULL, WNOHANG);
        if (ended == 0) {
            kill_children();
            poll(NULL, 0, 10);
        }
    }
}

/* Waits for the command. SIGTERM is passed on to it, and starts the period of grace. */
static int watch_command(pid_t command, const sigset_t *awaited)
{
    const struct timespec interval = {.tv_nsec = 200000000};
    double deadline = 0;
    int status = 0;
    while (waitpid(command, &status, WNOHANG) == 0) {
        if (sigtimedwait(awaited, NULL, &interval) == SIGTERM && deadline == 0) {
            kill(-command, SIGTERM);
            deadline = seconds_now() + grace_seconds;
        }
        if (deadline > 0 && seconds_now() > deadline)
            kill(command, SIGKILL);
    }
    return shell_status(status);
}

_Noreturn void become_guardian(const char *const *argv, const char *folder, pid_t harness,
                               int output, int errors)
{
    sigset_t awaited;
    sigemptyset(&awaited);
    sigaddset(&awaited, SIGTERM);
    sigaddset(&awaited, SIGCHLD);
    sigprocmask(SIG_BLOCK, &awaited, NULL);
    setsid();
    prctl(PR_SET_CHILD_SUBREAPER, 1);
    prctl(PR_SET_PDEATHSIG, SIGTERM);
    if (getppid() != harness)
        _exit(128 + SIGTERM);

    dup2(output, STDOUT_FILENO);
    dup2(errors, STDERR_FILENO);
    const int nothing = open("/dev/null", O_RDONLY);
    if (nothing > STDIN_FILENO) {
        dup2(nothing, STDIN_FILENO);
        close(nothing);
    }
    const pid_t command = fork();
    if (command == 0)
        become_command(argv, folder);
    if (command < 0)
        _exit(126);
    setpgid(command, command);
    const int status = watch_command(command, &awaited);
    end_descendants();
    _exit(status);
}
