#include "run/pool.h"

#include <poll.h>
#include <stdlib.h>

#include "run/progress.h"
#include "run/worker.h"

enum {
    POLL_MS = 100,
    // Jobs that have started and are not yet reported. Each holds a descriptor or three.
    MOST_OPEN = 300
};

typedef struct {
    const Job *jobs;
    size_t count;
    const Settings *settings;
    Worker *workers; // one for each job
    size_t running[MOST_OPEN];
    size_t running_count;
    size_t reported;
    size_t next;      // the jobs from here
    size_t last_left; // up to here have not started
    double total_work;
    double work_left; // of those
    double work_done; // of those that have ended
    Progress progress;
    double last_poll;
} Pool;

// In simulated time. A random scenario's is not known.
static double work_of(const Pool *pool, size_t index) {
    const Job *job = &pool->jobs[index];
    return job_is_left_out(job, pool->settings) ? 0 : (double)(job->length ? job->length : SECOND);
}

// Jobs start in order, but the last goes ahead once it would otherwise outlast all the others.
static size_t choose_next(Pool *pool) {
    const bool goes_ahead =
        pool->settings->workers > 1 && pool->running_count && !pool->settings->fail_fast &&
        pool->next > pool->reported &&
        work_of(pool, pool->last_left - 1) > 2 * work_of(pool, pool->next) &&
        work_of(pool, pool->last_left - 1) * (double)(pool->settings->workers + 1) >=
            pool->work_left;
    return goes_ahead ? --pool->last_left : pool->next++;
}

static bool can_start(const Pool *pool) {
    const size_t open = pool->next - pool->reported + pool->count - pool->last_left;
    return pool->next < pool->last_left && pool->running_count < pool->settings->workers &&
           (open < MOST_OPEN - 1 || pool->next == pool->reported);
}

static bool start_next(Pool *pool, Error *error) {
    const size_t index = choose_next(pool);
    Worker *worker = &pool->workers[index];
    pool->work_left -= work_of(pool, index);
    const bool started = worker_start(worker, &pool->jobs[index], pool->settings, error);
    if (worker->process) {
        pool->running[pool->running_count++] = index;
    }
    return started;
}

static void show_progress(Pool *pool) {
    const Job *job = &pool->jobs[pool->reported];
    if (job->is_probe || (job->investigates && pool->count == 1)) {
        progress_show("%s: %s", job->name,
                      job->is_probe ? "measuring" : "looking into any failure");
        return;
    }
    double done = pool->work_done;
    for (size_t i = 0; i < pool->running_count; i++) {
        done += (double)worker_reached(&pool->workers[pool->running[i]]);
    }
    char *doing = format_string("[%zu/%zu] %s", pool->reported + 1, pool->count, job->name);
    progress_tell(&pool->progress, doing, done / pool->total_work);
    free(doing);
}

// Polls are counted, and not seconds, so that a suspended run isn't taken for a hung one.
static bool tend(Pool *pool, size_t index, const struct pollfd *ends, bool counts, Error *error) {
    Worker *worker = &pool->workers[index];
    if (ends[1].revents && !worker_read(worker, error)) {
        return false;
    }
    if (ends[0].revents) {
        return worker_collect(worker, error);
    }
    return !counts || !pool->jobs[index].build ||
           worker_watch(worker, POLL_MS / 1000.0, pool->settings->timeout_seconds, error);
}

static bool wait_for_workers(Pool *pool, Error *error) {
    struct pollfd ends[MOST_OPEN][2];
    const size_t count = pool->running_count;
    for (size_t i = 0; i < count; i++) {
        const Worker *worker = &pool->workers[pool->running[i]];
        ends[i][0] = (struct pollfd){.fd = worker->lifeline, .events = POLLIN};
        ends[i][1] = (struct pollfd){.fd = worker->output, .events = POLLIN};
    }
    poll((struct pollfd *)ends, 2 * count, POLL_MS);
    const double now = seconds_now();
    const bool counts = (now - pool->last_poll) * 1000 >= POLL_MS;
    bool sound = true;
    pool->running_count = 0;
    for (size_t i = 0; i < count; i++) {
        const size_t index = pool->running[i];
        sound = sound && tend(pool, index, ends[i], counts, error);
        if (pool->workers[index].process) {
            pool->running[pool->running_count++] = index;
        } else {
            pool->work_done += work_of(pool, index);
        }
    }
    if (counts) {
        pool->last_poll = now;
        show_progress(pool);
    }
    return sound;
}

bool pool_run(const Job *jobs, size_t count, const Settings *settings, JobDone *done, void *context,
              Error *error) {
    Pool pool = {.jobs = jobs,
                 .count = count,
                 .settings = settings,
                 .workers = allocate((count + 1) * sizeof(Worker)),
                 .last_left = count,
                 .progress = progress_begin(),
                 .last_poll = seconds_now()};
    for (size_t i = 0; i < count; i++) {
        pool.work_left = pool.total_work += work_of(&pool, i);
    }
    bool sound = true;
    bool going_on = true;
    while (sound && going_on && pool.reported < count) {
        Worker *oldest = &pool.workers[pool.reported];
        if (oldest->shared && !oldest->process) {
            progress_clear();
            going_on = done(context, &jobs[pool.reported++], &oldest->shared->outcome,
                            oldest->seconds, oldest->printed);
            worker_release(oldest);
        } else {
            sound = can_start(&pool) ? start_next(&pool, error) : wait_for_workers(&pool, error);
        }
    }
    progress_clear();
    for (size_t i = pool.reported; i < count; i++) {
        worker_release(&pool.workers[i]);
    }
    free(pool.workers);
    return sound;
}
