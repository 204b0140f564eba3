#include "util/process.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "util/cleanup.h"

static const char *debian_package(const char *program) {
    if (strcmp(program, "vvp") == 0) {
        return "iverilog";
    }
    return strcmp(program, "vcd2fst") == 0 || strcmp(program, "fst2vcd") == 0 ? "gtkwave" : program;
}

bool private_pipe(int ends[2], Error *error) {
    if (pipe(ends) != 0) {
        return FAIL(error, "cannot make a pipe: %s", strerror(errno));
    }
    fcntl(ends[0], F_SETFD, FD_CLOEXEC);
    fcntl(ends[1], F_SETFD, FD_CLOEXEC);
    return true;
}

static void become(const Launch *launch, int report) {
    signal(SIGPIPE, SIG_DFL);
    // It isn't in the terminal's foreground group, and mustn't be stopped for printing.
    signal(SIGTTOU, SIG_IGN);
    dup2(launch->input ? launch->input : open("/dev/null", O_RDONLY), STDIN_FILENO);
    if (launch->output) {
        dup2(launch->output, STDOUT_FILENO);
    }
    if (launch->errors) {
        dup2(launch->errors, STDERR_FILENO);
    }
    if (!launch->folder || chdir(launch->folder) == 0) {
        execvp(launch->argv[0], launch->argv);
    }
    const int cause = errno;
    _exit(write(report, &cause, sizeof cause) < 0 ? 126 : 127);
}

pid_t process_start(const Launch *launch, Error *error) {
    int report[2];
    if (!private_pipe(report, error)) {
        return -1;
    }
    const pid_t child = cleanup_fork();
    if (child == 0) {
        become(launch, report[1]);
    }
    int cause = errno;
    close(report[1]);
    const bool started = child > 0 && read(report[0], &cause, sizeof cause) == 0;
    close(report[0]);
    if (started) {
        return child;
    }
    if (child > 0) {
        process_wait(child);
    }
    const char *program = launch->argv[0];
    error_set(error, "cannot run %s: %s", program, strerror(cause));
    if (cause == ENOENT) {
        error_append(error, " (on Debian: apt-get install %s)", debian_package(program));
    }
    return -1;
}

int process_wait(pid_t process) {
    int status = 0;
    while (waitpid(process, &status, 0) < 0 && errno == EINTR) {
    }
    cleanup_forget_child(process);
    return WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
}

void add_shell_word(Buffer *command, const char *word) {
    static const char plain[] =
        "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-+=/.,:@%";
    const char *quote = *word && !word[strspn(word, plain)] ? "" : "'";
    buffer_add(command, "%s%s", command->length ? " " : "", quote);
    for (; *word; word++) {
        buffer_add(command, *word == '\'' ? "'\\'%c" : "%c", *word);
    }
    buffer_add(command, "%s", quote);
}
