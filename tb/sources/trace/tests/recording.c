#include "sources/trace/tests/recording.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "tests/chips.h"
#include "util/paths.h"

const char *recording_file(const void *data, size_t size, const char *extension) {
    static char *folder;
    static char path[4096];
    Error error;
    folder = folder ? folder : scratch_folder(&error);
    snprintf(path, sizeof path, "%s/t%s", folder ? folder : ".", extension);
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

static void hear(void *context, const Event *event) {
    Recording *recording = context;
    const size_t used = strlen(recording->warnings);
    snprintf(recording->warnings + used, sizeof recording->warnings - used, "%" PRIu64 " %s: %s\n",
             event->time, event->topic, event->text);
}

Recording read_recording(const char *content, Reading reading) {
    const Chip *chip = reading.chip ? reading.chip : &chip_bc7591;
    const char *path =
        recording_file(content, strlen(content), reading.extension ? reading.extension : ".vcd");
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
                                            .spike_filter = reading.spike_filter,
                                            .sample_rate = reading.sample_rate,
                                            .mapped_only = reading.mapped_only,
                                            .listener = {hear, &recording}},
                              &error);
    if (trace) {
        recording.info = trace_info(trace);
        recording.is_from_player = trace_is_from_player(trace);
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

void read_in_order(const char *path, const TraceSetup *setup) {
    Error error;
    Trace *trace = trace_open(path, setup, &error);
    if (!trace) {
        return;
    }
    Time last = 0;
    for (Sample sample; trace_next(trace, &sample, &error) == TRACE_SAMPLE; last = sample.time) {
        if (sample.time < last) {
            abort();
        }
    }
    trace_close(trace);
}
