// Usage: by_turns ROUNDS LOG COMMAND... -- LOG COMMAND...
// Times two commands while they take turns of a few milliseconds. A shared machine changes its
// speed from second to second, and so both see the same changes. If this program may use several
// cores, the first command gets them all, and the second one at a time.
// Each round prints `WALL CPU KILOBYTES` of a mean run of each. A LOG gets its command's output.
// NOLINTNEXTLINE(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): for the choice of cores
#define _GNU_SOURCE
#include <dirent.h>
#include <fcntl.h>
#include <math.h>
#include <sched.h>
#include <signal.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include "util/terminal.h"

#define SHORTEST_TURN 0.01
#define SHORTEST_ROUND 0.5
#define MOST_UNEVEN 8.0
#define MOST_ROUNDS 1000

typedef struct {
    double wall, cpu;
    long kilobytes;
    unsigned runs;
} Totals;

typedef struct {
    const char *log;
    char partial_log[4096];
    char **argv;
    pid_t leader; // of the session of the run under way, or 0
    double wall;  // of that run so far
    Totals ended;
    const cpu_set_t *tour; // NULL, or the cores of which each turn has the next
    int core;
} Side;

static volatile sig_atomic_t interrupted;

static void note_interrupt(int number) {
    interrupted = number;
}

// bcsim's workers have process groups of their own, so only the session holds them all.
static void signal_session(pid_t leader, int number) {
    kill(leader, number);
    DIR *processes = opendir("/proc");
    for (struct dirent *entry; processes && (entry = readdir(processes));) {
        const pid_t process = (pid_t)strtol(entry->d_name, NULL, 10);
        if (process > 0 && getsid(process) == leader) {
            kill(process, number);
        }
    }
    if (processes) {
        closedir(processes);
    }
}

static bool start(Side *side) {
    side->wall = 0;
    side->leader = fork();
    if (side->leader == 0) {
        sigset_t none;
        sigemptyset(&none);
        sigprocmask(SIG_SETMASK, &none, NULL);
        setsid();
        const int log = open(side->partial_log, O_WRONLY | O_CREAT | O_TRUNC, 0666);
        if (log >= 0 && dup2(log, STDOUT_FILENO) >= 0 && dup2(log, STDERR_FILENO) >= 0) {
            execvp(side->argv[0], side->argv);
        }
        perror(side->argv[0]);
        _exit(EXIT_FAILURE);
    }
    side->leader = side->leader < 0 ? 0 : side->leader;
    return side->leader;
}

static void abandon(Side *side) {
    if (side->leader) {
        signal_session(side->leader, SIGTERM);
        signal_session(side->leader, SIGCONT);
        waitpid(side->leader, NULL, 0);
        remove(side->partial_log);
    }
    side->leader = 0;
}

static void count_run(Side *side, const struct rusage *usage) {
    Totals *ended = &side->ended;
    ended->runs++;
    ended->wall += side->wall;
    ended->cpu += (double)(usage->ru_utime.tv_sec + usage->ru_stime.tv_sec) +
                  (double)(usage->ru_utime.tv_usec + usage->ru_stime.tv_usec) / 1e6;
    ended->kilobytes = usage->ru_maxrss > ended->kilobytes ? usage->ru_maxrss : ended->kilobytes;
}

// Each core of a shared machine has a speed of its own.
static void move_to_next_core(Side *side) {
    do {
        side->core = (side->core + 1) % CPU_SETSIZE;
    } while (!CPU_ISSET(side->core, side->tour));
    cpu_set_t cores;
    CPU_ZERO(&cores);
    CPU_SET(side->core, &cores);
    sched_setaffinity(side->leader, sizeof cores, &cores);
}

// A command that has ended starts again on its next turn. Returns false if it failed.
static bool take_turn(Side *side, double seconds) {
    const double began = seconds_now();
    if (side->leader) {
        if (side->tour) {
            move_to_next_core(side);
        }
        signal_session(side->leader, SIGCONT);
    } else if (!start(side)) {
        return false;
    }
    sigset_t child;
    sigemptyset(&child);
    sigaddset(&child, SIGCHLD);
    struct rusage usage;
    int status = 0;
    pid_t ended = 0;
    while (!(ended = wait4(side->leader, &status, WNOHANG, &usage)) &&
           seconds_now() < began + seconds) {
        const double left = fmax(0, began + seconds - seconds_now());
        sigtimedwait(&child, NULL, &(struct timespec){.tv_nsec = (long)(left * 1e9)});
    }
    if (!ended) {
        signal_session(side->leader, SIGSTOP);
    }
    side->wall += seconds_now() - began;
    if (!ended) {
        return true;
    }
    side->leader = 0;
    count_run(side, &usage);
    if (rename(side->partial_log, side->log) != 0 || ended < 0 || status != 0) {
        fprintf(stderr, "by_turns: %s failed; see %s\n", side->argv[0], side->log);
        return false;
    }
    return true;
}

// The first side's turns are `lead` times as long as the second's.
static bool play_round(Side sides[2], double lead) {
    const double until = seconds_now() + SHORTEST_ROUND;
    const double turns[] = {SHORTEST_TURN * fmax(1, lead), SHORTEST_TURN * fmax(1, 1 / lead)};
    bool sound = true;
    sides[0].ended = sides[1].ended = (Totals){0};
    while (sound && !(sides[0].ended.runs && sides[1].ended.runs && seconds_now() > until)) {
        sound = take_turn(&sides[0], turns[0]) && take_turn(&sides[1], turns[1]) && !interrupted;
    }
    abandon(&sides[0]);
    abandon(&sides[1]);
    return sound;
}

static void catch_signals(void) {
    sigset_t child;
    sigemptyset(&child);
    sigaddset(&child, SIGCHLD);
    sigprocmask(SIG_BLOCK, &child, NULL);
    signal(SIGINT, note_interrupt);
    signal(SIGTERM, note_interrupt);
    signal(SIGHUP, note_interrupt);
}

int main(int argc, char **argv) {
    int divider = 4;
    while (divider < argc && strcmp(argv[divider], "--") != 0) {
        divider++;
    }
    uint64_t rounds = 0;
    Error error;
    if (divider + 2 >= argc || !parse_count(argv[1], "ROUNDS", 1, MOST_ROUNDS, &rounds, &error)) {
        fputs("usage: by_turns ROUNDS LOG COMMAND... -- LOG COMMAND...\n", stderr);
        return 2;
    }
    argv[divider] = NULL;
    Side sides[] = {{.log = argv[2], .argv = argv + 3},
                    {.log = argv[divider + 1], .argv = argv + divider + 2}};
    for (Side *side = sides; side < sides + 2; side++) {
        snprintf(side->partial_log, sizeof side->partial_log, "%s.partial", side->log);
    }
    cpu_set_t cores;
    const bool has_one_core =
        sched_getaffinity(0, sizeof cores, &cores) != 0 || CPU_COUNT(&cores) == 1;
    sides[1].tour = has_one_core ? NULL : &cores;
    catch_signals();
    // With all cores the second command is only a yardstick, and samples of it are enough.
    double lead = has_one_core ? 1 : MOST_UNEVEN;
    for (uint64_t round = 0; round < rounds; round++) {
        if (!play_round(sides, lead)) {
            return 2;
        }
        const Totals ours = sides[0].ended, theirs = sides[1].ended;
        printf("%f %f %ld %f %f %ld\n", ours.wall / ours.runs, ours.cpu / ours.runs, ours.kilobytes,
               theirs.wall / theirs.runs, theirs.cpu / theirs.runs, theirs.kilobytes);
        // So that both end together, and neither has a stretch of time to itself.
        lead = ours.wall / ours.runs / (theirs.wall / theirs.runs);
        lead = fmin(MOST_UNEVEN, fmax(1 / MOST_UNEVEN, lead));
    }
    return 0;
}
