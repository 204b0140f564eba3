#include "run/pool.h"

#include <errno.h>
#include <inttypes.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "util/cleanup.h"
#include "util/process.h"
#include "util/terminal.h"

enum {
    POLL_MS = 100,
    // Jobs may finish this far ahead of the oldest, for each worker, before they wait for it.
    SLOTS_A_WORKER = 16,
    MOST_SLOTS = 400, // each holds a descriptor or two
};

typedef struct {
    volatile Time heartbeat;
    volatile bool complete;
    Outcome outcome;
} Shared;

typedef struct {
    Shared *shared;
    FILE *printed;
    pid_t worker; // 0 once it has ended
    int lifeline; // closes when it does
    Time last_heartbeat;
    uint64_t silent_polls;
    double seconds; // at its start, and then its length
} Slot;

typedef struct {
    const Job *jobs;
    size_t count;
    const Settings *settings;
    Slot *slots;
    size_t slot_count;
    size_t started;
    size_t reported;
    size_t running;
    double began;
    double last_poll;
} Pool;

static Slot *slot_of(const Pool *pool, size_t job) {
    return &pool->slots[job % pool->slot_count];
}

static void work(const Pool *pool, const Job *job, const Slot *slot) {
    dup2(fileno(slot->printed), STDOUT_FILENO);
    dup2(fileno(slot->printed), STDERR_FILENO);
    setvbuf(stdout, NULL, _IOLBF, 0);
    job_execute(job, pool->settings, &slot->shared->heartbeat, &slot->shared->outcome);
    slot->shared->complete = true;
    exit(STATUS_PASSED);
}

static bool start_next(Pool *pool, Error *error) {
    const Job *job = &pool->jobs[pool->started];
    Slot *slot = slot_of(pool, pool->started);
    void *shared =
        mmap(NULL, sizeof(Shared), PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    if (shared == MAP_FAILED) {
        return FAIL(error, "cannot map memory: %s", strerror(errno));
    }
    *slot = (Slot){.shared = shared};
    pool->started++;
    if (job->setup.reference_only && pool->settings->level == LEVEL_DATASHEET) {
        slot->shared->outcome.kind = RESULT_LEFT_OUT;
        return true;
    }
    int ends[2];
    if (!(slot->printed = tmpfile())) {
        return FAIL(error, "cannot make a temporary file: %s", strerror(errno));
    }
    if (!private_pipe(ends, error)) {
        return false;
    }
    slot->seconds = seconds_now();
    const pid_t worker = cleanup_fork();
    if (worker == 0) {
        work(pool, job, slot);
    }
    close(ends[1]);
    if (worker < 0) {
        close(ends[0]);
        return FAIL(error, "cannot start a process: %s", strerror(errno));
    }
    slot->worker = worker;
    slot->lifeline = ends[0];
    pool->running++;
    return true;
}

static void retire(Pool *pool, Slot *slot) {
    close(slot->lifeline);
    slot->worker = 0;
    slot->seconds = seconds_now() - slot->seconds;
    pool->running--;
}

static void give_up(Slot *slot, ResultKind kind, const char *cause) {
    Outcome *outcome = &slot->shared->outcome;
    memset(outcome, 0, sizeof *outcome);
    outcome->kind = kind;
    outcome->hung = true;
    outcome->simulated = slot->shared->heartbeat == HEARTBEAT_PAUSED ? 0 : slot->shared->heartbeat;
    snprintf(outcome->message, sizeof outcome->message, "the simulation %s, at or after %s\n",
             cause, format_time(outcome->simulated).text);
}

// Polls are counted, and not seconds, so that a suspended run isn't taken for a hung one.
static void tend(Pool *pool, const Job *job, Slot *slot, bool ended, bool counts) {
    const uint64_t timeout = pool->settings->timeout_seconds;
    if (ended) {
        const int status = process_wait(slot->worker);
        if (status != 0 || !slot->shared->complete) {
            give_up(slot, RESULT_ERROR,
                    (status > 128 ? format_label("crashed (%s)", strsignal(status - 128))
                                  : format_label("ended by itself, with status %d", status))
                        .text);
        }
        retire(pool, slot);
    } else if (slot->shared->heartbeat != slot->last_heartbeat || !job->build) {
        slot->last_heartbeat = slot->shared->heartbeat;
        slot->silent_polls = 0;
    } else if (counts && slot->last_heartbeat != HEARTBEAT_PAUSED &&
               ++slot->silent_polls * POLL_MS >= timeout * 1000) {
        cleanup_stop_child(slot->worker);
        give_up(slot, RESULT_FAILED,
                format_label("hangs: no progress for %" PRIu64 " s (--timeout)", timeout).text);
        retire(pool, slot);
    }
}

static void show_progress(const Pool *pool) {
    const Job *job = &pool->jobs[pool->reported];
    const Time reached = slot_of(pool, pool->reported)->shared->heartbeat;
    if (job->length && reached <= job->length) {
        progress_show("[%zu/%zu] %s %d%%", pool->reported + 1, pool->count, job->name,
                      (int)(100.0 * (double)reached / (double)job->length));
    } else {
        progress_show("[%zu/%zu] %s", pool->reported + 1, pool->count, job->name);
    }
}

static void wait_for_workers(Pool *pool) {
    struct pollfd lifelines[MOST_SLOTS];
    const size_t count = pool->started - pool->reported;
    for (size_t i = 0; i < count; i++) {
        const Slot *slot = slot_of(pool, pool->reported + i);
        lifelines[i] = (struct pollfd){.fd = slot->worker ? slot->lifeline : -1, .events = POLLIN};
    }
    poll(lifelines, count, POLL_MS);
    const double now = seconds_now();
    const bool counts = (now - pool->last_poll) * 1000 >= POLL_MS;
    for (size_t i = 0; i < count; i++) {
        Slot *slot = slot_of(pool, pool->reported + i);
        if (slot->worker) {
            tend(pool, &pool->jobs[pool->reported + i], slot, lifelines[i].revents, counts);
        }
    }
    if (counts) {
        pool->last_poll = now;
        if (now - pool->began > 0.5) {
            show_progress(pool);
        }
    }
}

static void release(Pool *pool, Slot *slot) {
    if (slot->worker) {
        cleanup_stop_child(slot->worker);
        retire(pool, slot);
    }
    if (slot->printed) {
        fclose(slot->printed);
    }
    munmap(slot->shared, sizeof(Shared));
}

bool pool_run(const Job *jobs, size_t count, const Settings *settings, JobDone *done, void *context,
              Error *error) {
    const size_t wanted_slots = SLOTS_A_WORKER * settings->workers;
    Pool pool = {.jobs = jobs,
                 .count = count,
                 .settings = settings,
                 .slot_count = wanted_slots < MOST_SLOTS ? wanted_slots : MOST_SLOTS};
    pool.slots = allocate(pool.slot_count * sizeof(Slot));
    pool.began = pool.last_poll = seconds_now();
    bool sound = true;
    bool going_on = true;
    while (sound && going_on && pool.reported < count) {
        Slot *oldest = slot_of(&pool, pool.reported);
        if (pool.reported < pool.started && !oldest->worker) {
            progress_clear();
            going_on = done(context, &jobs[pool.reported++], &oldest->shared->outcome,
                            oldest->seconds, oldest->printed);
            release(&pool, oldest);
        } else if (pool.started < count && pool.running < settings->workers &&
                   pool.started - pool.reported < pool.slot_count) {
            sound = start_next(&pool, error);
        } else {
            wait_for_workers(&pool);
        }
    }
    progress_clear();
    while (pool.reported < pool.started) {
        release(&pool, slot_of(&pool, pool.reported++));
    }
    free(pool.slots);
    return sound;
}
