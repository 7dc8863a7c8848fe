#include "harness/util/process.h"

#include "harness/util/files.h"
#include "harness/util/guardian.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/signalfd.h>
#include <sys/wait.h>
#include <unistd.h>

/* A runaway child must not fill our memory. */
enum { MAX_CAPTURED_BYTES = 256 << 20 };

enum { OUTPUT, ERRORS, CHANNELS };

struct child {
    const struct process *process;
    struct process_result *result;
    struct pollfd *source; /* [CHANNELS]: where we read what we capture */
    pid_t guardian;        /* 0 once it has ended */
    double start;
};

static sigset_t interrupts(void)
{
    sigset_t set;
    sigemptyset(&set);
    sigaddset(&set, SIGINT);
    sigaddset(&set, SIGTERM);
    struct sigaction hangup;
    if (sigaction(SIGHUP, NULL, &hangup) == 0 && hangup.sa_handler != SIG_IGN) /* not nohup */
        sigaddset(&set, SIGHUP);
    return set;
}

void interrupts_defer(bool defer)
{
    const sigset_t set = interrupts();
    sigprocmask(defer ? SIG_BLOCK : SIG_UNBLOCK, &set, NULL);
}

int interrupt_pending(void)
{
    const int candidates[] = {SIGINT, SIGTERM, SIGHUP};
    sigset_t pending;
    sigpending(&pending);
    for (size_t i = 0; i < COUNT_OF(candidates); i++)
        if (sigismember(&pending, candidates[i]))
            return candidates[i];
    return 0;
}

bool program_exists(const char *name)
{
    const char *search = getenv("PATH");
    SCOPED(string_free) char *folders = string_copy(search ? search : "/usr/bin:/bin");
    for (char *rest = folders; rest;) {
        SCOPED(string_free) char *path = path_join(strsep(&rest, ":"), name);
        if (is_file(path) && access(path, X_OK) == 0)
            return true;
    }
    return false;
}

/* Opens where the child writes (`sink`) and, for what we capture, where we read (`source`). */
static bool open_channels(const struct process *process, struct pollfd source[], int sink[2])
{
    const struct text *const captured[2] = {process->output, process->errors};
    for (int channel = ERRORS; channel >= OUTPUT; channel--) {
        int ends[2] = {-1, -1};
        if (captured[channel] && pipe2(ends, O_CLOEXEC) != 0)
            return false;
        if (captured[channel])
            fcntl(ends[0], F_SETFL, O_NONBLOCK);
        else if (channel == OUTPUT)
            ends[1] = fcntl(sink[ERRORS], F_DUPFD_CLOEXEC, 0);
        else
            ends[1] = open(process->log ? process->log : "/dev/null",
                           O_WRONLY | O_CREAT | O_APPEND | O_CLOEXEC, 0666);
        source[channel].fd = ends[0];
        sink[channel] = ends[1];
        if (ends[1] < 0)
            return false;
    }
    return true;
}

static bool start_child(struct child *child, struct failure *why)
{
    int sink[CHANNELS] = {-1, -1};
    const pid_t harness = getpid();
    const pid_t guardian = open_channels(child->process, child->source, sink) ? fork() : -1;
    if (guardian == 0)
        become_guardian(child->process->argv, child->process->folder, harness, sink[OUTPUT],
                        sink[ERRORS]);
    if (guardian < 0)
        failure_set(why, STATUS_FAILED, "cannot start %s: %s", child->process->argv[0],
                    strerror(errno));
    for (int channel = 0; channel < CHANNELS; channel++)
        if (sink[channel] >= 0)
            close(sink[channel]);
    child->guardian = guardian > 0 ? guardian : 0;
    child->start = seconds_now();
    *child->result = (struct process_result){.end = PROCESS_EXITED};
    return guardian > 0;
}

static void close_source(struct pollfd *source)
{
    if (source->fd >= 0)
        close(source->fd);
    source->fd = -1;
}

/* Takes what waits in a pipe, and says whether there was anything. */
static bool capture(struct pollfd *source, struct text *text)
{
    char chunk[1 << 16];
    const ssize_t length = source->fd < 0 ? 0 : read(source->fd, chunk, sizeof chunk);
    if (length == 0)
        close_source(source);
    if (length > 0 && text->length < MAX_CAPTURED_BYTES)
        text_add_bytes(text, chunk, (size_t)length);
    return length > 0;
}

static bool capture_both(const struct child *child)
{
    const bool has_output = capture(&child->source[OUTPUT], child->process->output);
    return capture(&child->source[ERRORS], child->process->errors) || has_output;
}

static void attend(struct child *child, bool must_stop)
{
    const struct process *process = child->process;
    struct process_result *result = child->result;
    result->seconds = seconds_now() - child->start;
    if (must_stop)
        result->end = PROCESS_INTERRUPTED;
    int status = 0;
    if (waitpid(child->guardian, &status, WNOHANG) != 0) {
        while (capture_both(child))
            continue;
        result->status = shell_status(status);
        child->guardian = 0;
        return;
    }
    capture_both(child);
    if (!must_stop && process->time_limit > 0 && result->seconds > process->time_limit)
        result->end = PROCESS_TIMED_OUT;
    if (result->end != PROCESS_EXITED)
        kill(child->guardian, SIGTERM);
    if (process->tick)
        process->tick(process->context);
}

static int take_signal(int source)
{
    struct signalfd_siginfo signal;
    return read(source, &signal, sizeof signal) == sizeof signal ? (int)signal.ssi_signo : 0;
}

/* `source` holds the children's channels, and then that of the signals. Returns the interrupt. */
static int watch(struct child child[], size_t count, struct pollfd source[], bool must_stop)
{
    int interrupt = 0;
    for (bool any_runs = true; any_runs;) {
        poll(source, CHANNELS * count + 1, 500);
        const int signal = take_signal(source[CHANNELS * count].fd);
        if (signal && signal != SIGCHLD)
            interrupt = signal;
        any_runs = false;
        for (size_t i = 0; i < count; i++) {
            if (child[i].guardian)
                attend(&child[i], must_stop || interrupt);
            any_runs = any_runs || child[i].guardian;
        }
    }
    return interrupt;
}

bool allow_open_files(size_t wanted, struct failure *why)
{
    struct rlimit limit;
    if (getrlimit(RLIMIT_NOFILE, &limit) != 0 || limit.rlim_cur >= wanted)
        return true;
    limit.rlim_cur = wanted;
    return setrlimit(RLIMIT_NOFILE, &limit) == 0 ||
           fail(why, STATUS_FAILED, "%zu open files are needed at once; raise `ulimit -n`", wanted);
}

bool process_run_all(const struct process process[], struct process_result result[], size_t count,
                     struct failure *why)
{
    const size_t sources = CHANNELS * count + 1;
    if (!allow_open_files(sources + 16 + count, why))
        return false;
    sigset_t awaited = interrupts(), before;
    sigaddset(&awaited, SIGCHLD);
    const int signals = signalfd(-1, &awaited, SFD_NONBLOCK | SFD_CLOEXEC);
    if (signals < 0)
        return fail(why, STATUS_FAILED, "cannot start a process: %s", strerror(errno));
    signal(SIGCHLD, SIG_DFL); /* if we inherited SIG_IGN, waitpid would learn nothing */
    sigprocmask(SIG_BLOCK, &awaited, &before);
    fflush(NULL);

    struct pollfd *source = allocate(sources, sizeof *source);
    struct child *child = allocate(count, sizeof *child);
    for (size_t i = 0; i < sources; i++)
        source[i] = (struct pollfd){.fd = i + 1 == sources ? signals : -1, .events = POLLIN};
    bool started = true;
    for (size_t i = 0; i < count && started; i++) {
        child[i] = (struct child){&process[i], &result[i], &source[CHANNELS * i], 0, 0};
        started = start_child(&child[i], why);
    }
    const int interrupt = watch(child, count, source, !started);
    if (interrupt)
        raise(interrupt);

    for (size_t i = 0; i < sources; i++)
        close_source(&source[i]);
    free(source);
    free(child);
    sigprocmask(SIG_SETMASK, &before, NULL);
    return started;
}

bool process_run(const struct process *process, struct process_result *result, struct failure *why)
{
    return process_run_all(process, result, 1, why);
}
