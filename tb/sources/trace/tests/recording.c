#include "sources/trace/tests/recording.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "tests/chips.h"
#include "util/paths.h"

const char *recording_file(const void *data, size_t size) {
    static char *path;
    Error error;
    if (!path) {
        char *folder = scratch_folder(&error);
        path = format_string("%s/t.vcd", folder ? folder : ".");
        free(folder);
    }
    FILE *file = fopen(path, "we");
    if (!file || fwrite(data, 1, size, file) != size || fclose(file) != 0) {
        abort();
    }
    return path;
}

static void spell(const Chip *chip, uint32_t present, const Sample *sample, Buffer *text) {
    buffer_add(text, "%s%" PRIu64, text->length ? ", " : "", sample->time);
    for (const Port *port = chip->ports; port < chip->ports + chip->port_count; port++) {
        if (port_pins(port) & present) {
            buffer_add(text, " %s=", port->name);
            for (unsigned bit = port->width; bit-- > 0;) {
                buffer_add(text, "%c", pin_letter(sample->pins, port->bit + bit));
            }
        }
    }
}

Recording read_recording(const char *vcd, Reading reading) {
    const Chip *chip = reading.chip ? reading.chip : &chip_bc7591;
    const char *path = recording_file(vcd, strlen(vcd));
    StringList maps = {0};
    if (reading.map) {
        strings_add(&maps, "%s", reading.map);
    }
    Recording recording = {0};
    Buffer text = {0};
    Error error;
    TraceRead read = TRACE_ERROR;
    Trace *trace = trace_open(path,
                              &(TraceSetup){.chip = chip,
                                            .scope = reading.scope,
                                            .maps = &maps,
                                            .mapped_only = reading.mapped_only},
                              &error);
    if (trace) {
        recording.info = trace_info(trace);
        Buffer remarks = {0};
        trace_remarks(trace, &remarks);
        snprintf(recording.remarks, sizeof recording.remarks, "%s", remarks.text);
        buffer_free(&remarks);
        for (Sample sample; (read = trace_next(trace, &sample, &error)) == TRACE_SAMPLE;) {
            spell(chip, recording.info.present, &sample, &text);
            recording.last_keys = sample.keys;
        }
        trace_close(trace);
    }
    snprintf(recording.text, sizeof recording.text, "%s",
             read == TRACE_END ? text.text : error.text + strlen(path));
    buffer_free(&text);
    strings_free(&maps);
    return recording;
}
