#include "sources/trace/converter.h"

#include <string.h>
#include <unistd.h>

#include "util/cleanup.h"
#include "util/paths.h"
#include "util/process.h"
#include "util/text.h"

bool converter_start(Converter *converter, char *const *argv, Error *error) {
    int ends[2];
    *converter = (Converter){.program = argv[0], .complaints = scratch_file(error)};
    if (!converter->complaints || !private_pipe(ends, error)) {
        return false;
    }
    converter->output = fdopen(ends[0], "r");
    converter->process = process_start(
        &(Launch){.argv = argv, .output = ends[1], .errors = fileno(converter->complaints)}, error);
    close(ends[1]);
    return converter->process > 0;
}

bool converter_finish(Converter *converter, const char *path, Error *error) {
    if (converter->process <= 0) {
        return true;
    }
    const int status = process_wait(converter->process);
    converter->process = 0;
    // sigrok-cli exits with 0 after some errors, but its library does print them.
    char line[256] = "";
    bool complained = false;
    rewind(converter->complaints);
    while (!complained && fgets(line, sizeof line, converter->complaints)) {
        complained = starts_with(line, "sr: ");
    }
    if (status == 0 && !complained) {
        return true;
    }
    line[strcspn(line, "\n")] = '\0';
    return FAIL(error, "%s: %s cannot read it (exit status %d)%s%s", path, converter->program,
                status, *line ? ": " : "", line);
}

void converter_close(Converter *converter) {
    if (converter->process > 0) {
        cleanup_stop_child(converter->process);
    }
    if (converter->output) {
        fclose(converter->output);
    }
    if (converter->complaints) {
        fclose(converter->complaints);
    }
    *converter = (Converter){0};
}
