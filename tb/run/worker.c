#include "run/worker.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "run/execute.h"
#include "util/cleanup.h"
#include "util/paths.h"
#include "util/process.h"

static void work(const Job *job, const Settings *settings, SharedState *shared, int output) {
    dup2(output, STDOUT_FILENO);
    dup2(output, STDERR_FILENO);
    clearerr(stdout);
    setvbuf(stdout, NULL, _IOLBF, 0);
    job_execute(job, settings, &shared->heartbeat, &shared->outcome);
    shared->complete = true;
    exit(STATUS_PASSED);
}

bool worker_start(Worker *worker, const Job *job, const Settings *settings, Error *error) {
    void *shared =
        mmap(NULL, sizeof(SharedState), PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    if (shared == MAP_FAILED) {
        return FAIL(error, "cannot map memory: %s", strerror(errno));
    }
    *worker = (Worker){.shared = shared, .output = -1};
    if (job_is_left_out(job, settings)) {
        worker->shared->outcome.kind = RESULT_LEFT_OUT;
        return true;
    }
    int lifeline[2];
    int output[2];
    if (!private_pipe(lifeline, error) || !private_pipe(output, error)) {
        return false;
    }
    worker->seconds = seconds_now();
    const pid_t process = cleanup_fork();
    if (process == 0) {
        work(job, settings, worker->shared, output[1]);
    }
    const int cause = errno;
    close(lifeline[1]);
    close(output[1]);
    if (process < 0) {
        close(lifeline[0]);
        close(output[0]);
        return FAIL(error, "cannot start a process: %s", strerror(cause));
    }
    worker->process = process;
    worker->lifeline = lifeline[0];
    worker->output = output[0];
    fcntl(worker->output, F_SETFL, O_NONBLOCK);
    return true;
}

static void close_output(Worker *worker) {
    if (worker->output >= 0) {
        close(worker->output);
    }
    worker->output = -1;
}

// One read empties a pipe, and a design that prints without end can't keep us here.
bool worker_read(Worker *worker, Error *error) {
    char chunk[1 << 16];
    const ssize_t length = worker->output >= 0 ? read(worker->output, chunk, sizeof chunk) : 0;
    if (length == 0) {
        close_output(worker);
    }
    if (length <= 0) {
        return true;
    }
    if (!worker->printed && !(worker->printed = scratch_file(error))) {
        return false;
    }
    return (fwrite(chunk, 1, (size_t)length, worker->printed) == (size_t)length &&
            fflush(worker->printed) == 0) ||
           FAIL(error, "cannot store what the simulation prints, in %s: %s", scratch_parent(),
                strerror(errno));
}

static bool retire(Worker *worker, Error *error) {
    const bool stored = worker_read(worker, error);
    close_output(worker);
    close(worker->lifeline);
    worker->process = 0;
    worker->seconds = seconds_now() - worker->seconds;
    return stored;
}

Time worker_reached(const Worker *worker) {
    const Time heartbeat = worker->shared->heartbeat;
    return heartbeat == HEARTBEAT_PAUSED ? 0 : heartbeat;
}

static void give_up(Worker *worker, ResultKind kind, const char *cause) {
    Outcome *outcome = &worker->shared->outcome;
    memset(outcome, 0, sizeof *outcome);
    outcome->kind = kind;
    outcome->hung = true;
    outcome->simulated = worker_reached(worker);
    snprintf(outcome->message, sizeof outcome->message, "the simulation %s, at or after %s\n",
             cause, format_time(outcome->simulated).text);
}

bool worker_collect(Worker *worker, Error *error) {
    const int status = process_wait(worker->process);
    if (status != 0 || !worker->shared->complete) {
        give_up(worker, RESULT_ERROR,
                (status > 128 ? format_label("crashed (%s)", strsignal(status - 128))
                              : format_label("ended by itself, with status %d", status))
                    .text);
    }
    return retire(worker, error);
}

bool worker_watch(Worker *worker, double seconds, uint64_t timeout_seconds, Error *error) {
    const Time heartbeat = worker->shared->heartbeat;
    const bool is_silent = heartbeat == worker->last_heartbeat && heartbeat != HEARTBEAT_PAUSED;
    worker->silent_seconds = is_silent ? worker->silent_seconds + seconds : 0;
    worker->last_heartbeat = heartbeat;
    if (worker->silent_seconds < (double)timeout_seconds) {
        return true;
    }
    cleanup_stop_child(worker->process);
    give_up(worker, RESULT_FAILED,
            format_label("hangs: no progress for %" PRIu64 " s (--timeout)", timeout_seconds).text);
    return retire(worker, error);
}

void worker_release(Worker *worker) {
    Error unused;
    if (worker->process) {
        cleanup_stop_child(worker->process);
        retire(worker, &unused);
    }
    if (worker->printed) {
        fclose(worker->printed);
    }
    if (worker->shared) {
        munmap(worker->shared, sizeof(SharedState));
    }
    *worker = (Worker){0};
}
