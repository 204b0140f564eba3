#include "sources/trace/source.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "sources/trace/csv.h"
#include "sources/trace/session.h"
#include "util/paths.h"

static bool start_converter(TraceSource *source, char *const *argv, Error *error) {
    if (!converter_start(&source->converter, argv, error)) {
        return false;
    }
    source->descriptor = fileno(source->converter.output);
    return true;
}

// As PowerShell writes what a program prints.
static bool is_utf16(int descriptor) {
    char mark[2];
    return pread(descriptor, mark, 2, 0) == 2 &&
           (memcmp(mark, "\xFF\xFE", 2) == 0 || memcmp(mark, "\xFE\xFF", 2) == 0);
}

// A spreadsheet's "Unicode text" is a .txt, but so is a VCD that was renamed to be mailed.
static bool is_csv(const TraceSource *source) {
    char start[256];
    const ssize_t length =
        has_extension(source->path, ".txt") ? pread(source->descriptor, start, sizeof start, 0) : 0;
    char *name = has_extension(source->path, ".gz") ? without_extension(source->path)
                                                    : copy_string(source->path);
    const bool is_named = has_extension(name, ".csv") || has_extension(name, ".tsv");
    free(name);
    return is_named || (length > 0 && !memchr(start, '$', (size_t)length));
}

static bool convert_csv(TraceSource *source, Error *error) {
    TextFile *text = text_from_stream(
        source->converter.output ? source->converter.output : source->file, source->path);
    const bool converted = csv_convert(text, &source->capture, error);
    text_close(text);
    // A broken archive explains a broken row.
    return (!source->converter.output || !feof(source->converter.output) ||
            source_finish(source, error)) &&
           converted;
}

static bool convert_capture(TraceSource *source, Error *error) {
    FILE *vcd = source->capture.vcd = scratch_file(error);
    if (!vcd || !(has_extension(source->path, ".sr")
                      ? session_convert(source->path, &source->capture, error)
                      : convert_csv(source, error))) {
        return false;
    }
    source->descriptor = fileno(vcd);
    return (fflush(vcd) == 0 && !ferror(vcd) && lseek(source->descriptor, 0, SEEK_SET) == 0) ||
           FAIL(error, "%s: cannot keep its changes in a temporary file: %s", source->path,
                strerror(errno));
}

static bool start_text(TraceSource *source, Error *error) {
    char *path = source->path;
    if (has_extension(path, ".fst")) {
        return start_converter(source, (char *[]){"fst2vcd", "-f", path, NULL}, error);
    }
    if (has_extension(path, ".gz") &&
        !start_converter(source, (char *[]){"gzip", "-dc", "--", path, NULL}, error)) {
        return false;
    }
    if (has_extension(path, ".sr") || is_csv(source)) {
        return convert_capture(source, error);
    }
    return !is_utf16(source->descriptor) ||
           start_converter(
               source, (char *[]){"iconv", "-f", "UTF-16", "-t", "UTF-8", "--", path, NULL}, error);
}

bool source_open_at(TraceSource *source, const char *path, uint64_t sample_hz, Error *error) {
    *source = (TraceSource){
        .path = copy_string(path), .file = fopen(path, "rbe"), .capture = {.sample_hz = sample_hz}};
    if (!source->file || is_folder(path)) {
        return FAIL(error, "cannot read %s: %s", path, strerror(source->file ? EISDIR : errno));
    }
    source->descriptor = fileno(source->file);
    const bool started = start_text(source, error);
    const bool is_converted = source->converter.output && !source->capture.vcd;
    source->name = format_string("%s%s", path, is_converted ? " (as VCD)" : "");
    return started;
}

bool source_finish(TraceSource *source, Error *error) {
    return converter_finish(&source->converter, source->path, error);
}

void source_close(TraceSource *source) {
    if (source->file) {
        fclose(source->file);
    }
    converter_close(&source->converter);
    capture_free(&source->capture);
    free(source->name);
    free(source->path);
}
