#include "util/cleanup.h"

#include <poll.h>
#include <signal.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>
#ifdef __linux__
#include <sys/prctl.h>
#endif

#include "util/memory.h"

typedef struct Entry {
    struct Entry *next;
    char *path; // or, if NULL, a child
    pid_t child;
} Entry;

static const int ending_signals[] = {SIGINT, SIGTERM, SIGHUP, SIGPIPE};
static Entry *entries;
static void (*volatile first_hook)(void);

// Walking a folder isn't safe in a signal handler, but starting rm is.
static void remove_path(const char *path) {
    if (unlink(path) == 0 || access(path, F_OK) != 0) {
        return;
    }
    const pid_t remover = fork();
    if (remover == 0) {
        execl("/bin/rm", "rm", "-rf", "--", path, (char *)NULL);
        _exit(STATUS_ERROR);
    }
    waitpid(remover, NULL, 0);
}

static void stop_group(pid_t child) {
    enum {
        POLL_MS = 5,
        GRACE_POLLS = 400
    };
    kill(-child, SIGTERM);
    for (int polls = 0; polls < GRACE_POLLS && waitpid(child, NULL, WNOHANG) == 0; polls++) {
        poll(NULL, 0, POLL_MS);
    }
    kill(-child, SIGKILL);
    waitpid(child, NULL, 0);
}

static sigset_t block_signals(void) {
    sigset_t ending;
    sigset_t before;
    sigemptyset(&ending);
    for (size_t i = 0; i < COUNT_OF(ending_signals); i++) {
        sigaddset(&ending, ending_signals[i]);
    }
    sigprocmask(SIG_BLOCK, &ending, &before);
    return before;
}

static void clean_up(void) {
    block_signals();
    if (first_hook) {
        first_hook();
    }
    for (const Entry *entry = entries; entry; entry = entry->next) {
        if (!entry->path) {
            stop_group(entry->child);
        }
    }
    for (const Entry *entry = entries; entry; entry = entry->next) {
        if (entry->path) {
            remove_path(entry->path);
        }
    }
}

static void end_by_signal(int number) {
    clean_up();
    signal(number, SIG_DFL);
    sigset_t only;
    sigemptyset(&only);
    sigaddset(&only, number);
    sigprocmask(SIG_UNBLOCK, &only, NULL);
    raise(number);
}

static void install_handlers(void) {
    static bool installed;
    if (installed) {
        return;
    }
    installed = true;
    atexit(clean_up);
    for (size_t i = 0; i < COUNT_OF(ending_signals); i++) {
        struct sigaction action;
        sigaction(ending_signals[i], NULL, &action);
        // nohup asks for SIGHUP to be ignored, and means it.
        if (action.sa_handler != SIG_IGN || ending_signals[i] != SIGHUP) {
            action = (struct sigaction){.sa_handler = end_by_signal};
            sigaction(ending_signals[i], &action, NULL);
        }
    }
    // A file size limit is then reported like a full disk.
    signal(SIGXFSZ, SIG_IGN);
}

static void add_entry(const char *path, pid_t child) {
    Entry *entry = allocate(sizeof *entry);
    *entry = (Entry){entries, path ? copy_string(path) : NULL, child};
    const sigset_t before = block_signals();
    install_handlers();
    entries = entry;
    sigprocmask(SIG_SETMASK, &before, NULL);
}

static void unlink_entry(Entry **link) {
    const sigset_t before = block_signals();
    Entry *entry = *link;
    *link = entry->next;
    free(entry->path);
    free(entry);
    sigprocmask(SIG_SETMASK, &before, NULL);
}

static void drop_entry(const char *path, pid_t child) {
    for (Entry **link = &entries; *link; link = &(*link)->next) {
        const Entry *entry = *link;
        if (path ? entry->path && strcmp(entry->path, path) == 0 : entry->child == child) {
            unlink_entry(link);
            return;
        }
    }
}

void cleanup_add_path(const char *path) {
    add_entry(path, 0);
}

void cleanup_remove_path_now(const char *path) {
    remove_path(path);
    drop_entry(path, 0);
}

pid_t cleanup_fork(void) {
    fflush(NULL);
    const sigset_t before = block_signals();
    install_handlers();
    const pid_t child = fork();
    if (child == 0) {
        setpgid(0, 0);
#ifdef __linux__
        prctl(PR_SET_PDEATHSIG, SIGTERM);
#endif
        first_hook = NULL;
        while (entries) {
            unlink_entry(&entries);
        }
    } else if (child > 0) {
        setpgid(child, child);
        add_entry(NULL, child);
    }
    sigprocmask(SIG_SETMASK, &before, NULL);
    return child;
}

void cleanup_forget_child(pid_t child) {
    drop_entry(NULL, child);
}

void cleanup_stop_child(pid_t child) {
    stop_group(child);
    drop_entry(NULL, child);
}

void cleanup_set_hook(void (*hook)(void)) {
    install_handlers();
    first_hook = hook;
}
