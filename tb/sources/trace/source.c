#include "sources/trace/source.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "util/cleanup.h"
#include "util/paths.h"
#include "util/process.h"

static bool start_converter(TraceSource *source, char *const *argv, Error *error) {
    int ends[2];
    source->converter = argv[0];
    source->name = format_string("%s (as VCD)", source->path);
    source->complaints = tmpfile();
    if (!source->complaints) {
        return FAIL(error, "cannot make a temporary file: %s", strerror(errno));
    }
    if (!private_pipe(ends, error)) {
        return false;
    }
    close(source->descriptor);
    source->descriptor = ends[0];
    source->process = process_start(
        &(Launch){.argv = argv, .output = ends[1], .errors = fileno(source->complaints)}, error);
    close(ends[1]);
    return source->process > 0;
}

// As PowerShell writes what a program prints.
static bool is_utf16(int descriptor) {
    char mark[2];
    return pread(descriptor, mark, 2, 0) == 2 &&
           (memcmp(mark, "\xFF\xFE", 2) == 0 || memcmp(mark, "\xFE\xFF", 2) == 0);
}

bool source_open(TraceSource *source, const char *path, Error *error) {
    *source = (TraceSource){.path = copy_string(path)};
    source->descriptor = open(path, O_RDONLY | O_CLOEXEC);
    if (source->descriptor < 0 || is_folder(path)) {
        return FAIL(error, "cannot read %s: %s", path,
                    strerror(source->descriptor < 0 ? errno : EISDIR));
    }
    if (has_extension(path, ".fst")) {
        return start_converter(source, (char *[]){"fst2vcd", "-f", source->path, NULL}, error);
    }
    if (has_extension(path, ".sr")) {
        return start_converter(
            source, (char *[]){"sigrok-cli", "-i", source->path, "-O", "vcd", NULL}, error);
    }
    if (has_extension(path, ".gz")) {
        return start_converter(source, (char *[]){"gzip", "-dc", "--", source->path, NULL}, error);
    }
    if (is_utf16(source->descriptor)) {
        return start_converter(
            source, (char *[]){"iconv", "-f", "UTF-16", "-t", "UTF-8", "--", source->path, NULL},
            error);
    }
    source->name = copy_string(path);
    return true;
}

bool source_finish(TraceSource *source, Error *error) {
    if (source->process <= 0) {
        return true;
    }
    const int status = process_wait(source->process);
    source->process = 0;
    // sigrok-cli exits with 0 after some errors, but its library does print them.
    char line[256] = "";
    bool complained = false;
    rewind(source->complaints);
    while (!complained && fgets(line, sizeof line, source->complaints)) {
        complained = strncmp(line, "sr: ", 4) == 0 && !strstr(line, "output/vcd");
    }
    if (status == 0 && !complained) {
        return true;
    }
    line[strcspn(line, "\n")] = '\0';
    return FAIL(error, "%s: %s cannot read it (exit status %d)%s%s", source->path,
                source->converter, status, *line ? ": " : "", line);
}

void source_close(TraceSource *source) {
    if (source->descriptor >= 0) {
        close(source->descriptor);
    }
    if (source->process > 0) {
        cleanup_stop_child(source->process);
    }
    if (source->complaints) {
        fclose(source->complaints);
    }
    free(source->name);
    free(source->path);
}
