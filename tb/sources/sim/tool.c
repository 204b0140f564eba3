#include "sources/sim/tool.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "util/output_file.h"
#include "util/process.h"
#include "util/text.h"

enum {
    MOST_MESSAGE_LINES = 16
};

void add_words(StringList *argv, const char *words) {
    while (*(words += strspn(words, " "))) {
        const size_t length = strcspn(words, " ");
        strings_add(argv, "%.*s", (int)length, words);
        words += length;
    }
}

StringList tool_command(const char *variable, const char *fallback) {
    const char *setting = getenv(variable);
    StringList argv = {0};
    if (setting && strchr(setting, '/') && access(setting, X_OK) == 0) {
        // Absolute, because it will run in another folder.
        char *here = *setting == '/' ? NULL : realpath(".", NULL);
        strings_add(&argv, "%s%s%s", here ? here : "", here ? "/" : "", setting);
        free(here);
    } else {
        add_words(&argv, setting && setting[strspn(setting, " ")] ? setting : fallback);
    }
    return argv;
}

const char *next_line(const char *text) {
    text += strcspn(text, "\n");
    return text + (*text == '\n');
}

void restore_spaces(char *text) {
    while ((text = strstr(text, SPACE_STAND_IN))) {
        *text = ' ';
        memmove(text + 1, text + 2, strlen(text + 2) + 1);
    }
}

// Leaves out Verilator's warnings, which would bury the error, and its closing remarks.
static void append_messages(const char *messages, Error *error) {
    bool wanted = true;
    unsigned lines = 0;
    for (const char *line = messages; *line && lines < MOST_MESSAGE_LINES; line = next_line(line)) {
        if (*line != ' ') {
            wanted = !starts_with(line, "%Warning") && !starts_with(line, "%Error: Exiting");
        }
        const char *remark = *line == ' ' ? strstr(line, " ... ") : NULL;
        if (wanted && (!remark || remark >= next_line(line))) {
            error_append(error, "\n%.*s", (int)strcspn(line, "\n"), line);
            lines++;
        }
    }
    restore_spaces(error->text);
}

static int run_logged(const ToolCall *call, const char *log_path, Error *error) {
    const int log = open(log_path, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0600);
    if (log < 0) {
        error_set(error, "cannot write %s: %s", log_path, strerror(errno));
        return -1;
    }
    // Output comes through a pipe, where a full disk can't cut it short unnoticed.
    int ends[2];
    pid_t child = -1;
    if (private_pipe(ends, error)) {
        const Launch launch = {call->argv.items, call->folder, 0, call->output ? ends[1] : log,
                               log};
        child = process_start(&launch, error);
        close(ends[1]);
        char chunk[1 << 14];
        for (ssize_t size = 0; call->output && (size = read(ends[0], chunk, sizeof chunk)) > 0;) {
            buffer_add(call->output, "%.*s", (int)size, chunk);
        }
        close(ends[0]);
    }
    close(log);
    return child < 0 ? -1 : process_wait(child);
}

bool tool_run(ToolCall *call, const char *scratch, Error *error) {
    char *log_path = format_string("%s/messages", scratch);
    if (call->output) {
        buffer_add(call->output, "%s", "");
    }
    const int status = run_logged(call, log_path, error);
    Buffer messages = {0};
    if (status > 0 && read_text(NULL, log_path, &messages, error)) {
        error_set(error, "%s:", call->failed);
        append_messages(messages.text, error);
        if (!messages.length) {
            error_append(error, " %s ended with status %d", call->argv.items[0], status);
        }
    }
    buffer_free(&messages);
    free(log_path);
    strings_free(&call->argv);
    return status == 0;
}

bool read_text(const char *folder, const char *name, Buffer *text, Error *error) {
    char *path = folder ? format_string("%s/%s", folder, name) : copy_string(name);
    FILE *file = fopen(path, "re");
    buffer_add(text, "%s", "");
    char chunk[1 << 14];
    for (size_t size = 0; file && (size = fread(chunk, 1, sizeof chunk, file)) > 0;) {
        buffer_add(text, "%.*s", (int)size, chunk);
    }
    const bool complete =
        (file && !ferror(file)) || FAIL(error, "cannot read %s: %s", path, strerror(errno));
    if (file) {
        fclose(file);
    }
    free(path);
    return complete;
}

bool write_text(const char *folder, const char *name, const char *text, Error *error) {
    char *path = format_string("%s/%s", folder, name);
    const bool written = write_whole_file(path, text, error);
    free(path);
    return written;
}
