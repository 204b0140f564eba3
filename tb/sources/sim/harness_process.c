#include "sources/sim/harness_process.h"

#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "util/cleanup.h"
#include "util/process.h"
#include "util/terminal.h"

enum {
    // A script can close its output early, or leave it open in a daemon, so its end is polled for.
    LONGEST_POLL_MS = 64,
    LONGEST_LINE = 1 << 16,
    MOST_LAST_READS = 64 // more than a pipe holds
};

bool harness_process_start(Process *process, const StringList *argv, const char *folder,
                           Error *error) {
    int ends[2];
    process->console = -1;
    if (!private_pipe(ends, error)) {
        return false;
    }
    const pid_t id = process_start(&(Launch){argv->items, folder, 0, ends[1], ends[1]}, error);
    close(ends[1]);
    process->console = ends[0];
    process->id = id > 0 ? id : 0;
    return id > 0;
}

static void end_line(Process *process) {
    char **slot = &process->tail[process->line_count++ % TAIL_LINES];
    free(*slot);
    *slot = process->line.text;
    process->line = (Buffer){0};
    if (process->hear) {
        process->hear(process->context, *slot);
    }
}

static void read_console(Process *process) {
    char chunk[1 << 14];
    const ssize_t size = read(process->console, chunk, sizeof chunk);
    if (size <= 0) {
        close(process->console);
        process->console = -1;
    }
    for (const char *start = chunk; start < chunk + size;) {
        const char *end = memchr(start, '\n', (size_t)(chunk + size - start));
        buffer_add(&process->line, "%.*s", (int)((end ? end : chunk + size) - start), start);
        if (end || process->line.length >= LONGEST_LINE) {
            end_line(process);
        }
        start = end ? end + 1 : chunk + size;
    }
}

static bool is_readable(int descriptor) {
    return poll(&(struct pollfd){.fd = descriptor, .events = POLLIN}, 1, 0) > 0;
}

static void stop(Process *process) {
    cleanup_stop_child(process->id);
    process->id = 0;
    for (int reads = 0; reads < MOST_LAST_READS && is_readable(process->console); reads++) {
        read_console(process);
    }
    if (process->line.length) {
        end_line(process);
    }
}

// It is left unreaped, so that its group can still be stopped.
static bool has_ended(Process *process) {
    siginfo_t end = {0};
    waitid(P_PID, (id_t)process->id, &end, WEXITED | WNOHANG | WNOWAIT);
    process->status = end.si_code == CLD_EXITED ? end.si_status : 128 + end.si_status;
    return end.si_pid;
}

WaitEnd harness_process_wait(Process *process, int descriptor) {
    double waited = 0;
    double last = seconds_now();
    int poll_ms = descriptor < 0 ? 1 : LONGEST_POLL_MS;
    while (process->id) {
        struct pollfd ends[] = {{.fd = process->console, .events = POLLIN},
                                {.fd = descriptor, .events = POLLIN}};
        poll(ends, COUNT_OF(ends), poll_ms);
        if (ends[0].revents) {
            read_console(process);
        } else if (ends[1].revents) {
            return WAIT_READABLE;
        }
        poll_ms = poll_ms < LONGEST_POLL_MS ? 2 * poll_ms : poll_ms;
        // A long step means that the run was suspended, which isn't the simulator's fault.
        const double now = seconds_now();
        waited += now - last < 1 ? now - last : 1;
        last = now;
        if (has_ended(process)) {
            stop(process);
        } else if (process->patience > 0 && waited > process->patience) {
            stop(process);
            return WAIT_TOO_LONG;
        }
    }
    return is_readable(descriptor) ? WAIT_READABLE : WAIT_ENDED;
}

void harness_process_quote(const Process *process, Error *error) {
    const size_t count = process->line_count;
    for (size_t i = count > TAIL_LINES ? count - TAIL_LINES : 0; i < count; i++) {
        error_append(error, "\n  %.300s", process->tail[i % TAIL_LINES]);
    }
}

void harness_process_free(Process *process) {
    if (process->id) {
        stop(process);
    }
    if (process->console >= 0) {
        close(process->console);
    }
    buffer_free(&process->line);
    for (size_t i = 0; i < TAIL_LINES; i++) {
        free(process->tail[i]);
    }
}
