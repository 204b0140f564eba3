#include <inttypes.h>
#include <string.h>

#include "sources/vector/vector.h"

static void add_columns(Columns *columns, const Port *port, unsigned bit, const char *suffix) {
    const Label label = port_label(port);
    const size_t used = strlen(columns->names);
    snprintf(columns->names + used, sizeof columns->names - used, "%s%s%s%s", used ? "," : "",
             port->name, suffix, label.text + strlen(port->name));
    for (unsigned left = port->width; left-- > 0;) {
        columns->bits[columns->count++] = (uint8_t)(bit + left);
    }
}

Columns vector_columns(const Chip *chip, bool outputs) {
    Columns columns = {0};
    for (size_t i = 0; i < chip->port_count; i++) {
        const Port *port = &chip->ports[i];
        if (port->direction == PORT_INOUT && !outputs) {
            add_columns(&columns, port, port->board_bit, "_in");
        } else if ((port->direction != PORT_INPUT) == outputs) {
            add_columns(&columns, port, port->bit, "");
        }
    }
    return columns;
}

bool vector_create(VectorWriter *writer, const char *path, const VectorHeader *header,
                   Error *error) {
    *writer = (VectorWriter){.inputs = vector_columns(header->chip, false),
                             .outputs = vector_columns(header->chip, true),
                             .input_pins = header->chip->input_pins,
                             .frame = header->frame > header->chip->frame ? header->frame : 0};
    if (!output_open(&writer->file, path, error)) {
        return false;
    }
    fprintf(writer->file.stream,
            VECTOR_FORMAT " %d\nchip %s\nclock %" PRIu32 "\nboard %s\napplies-to %s\n"
                          "inputs %s\noutputs %s\n",
            VECTOR_VERSION, header->chip->name, header->clock_hz, header->board->name,
            header->reference_only ? "reference" : "any", writer->inputs.names,
            writer->outputs.names);
    return true;
}

static char *prepend_pins(char *text, const Columns *columns, Pins pins) {
    for (unsigned column = columns->count; column-- > 0;) {
        *--text = pin_letter(pins, columns->bits[column]);
    }
    *--text = ' ';
    return text;
}

// Built from the right, without printf: a suite has millions of these.
static void write_pins(VectorWriter *writer, char kind, const Sample *sample) {
    char line[128];
    char *text = line + sizeof line;
    *--text = '\n';
    text = prepend_pins(text, &writer->outputs, sample->pins);
    text = prepend_pins(text, &writer->inputs, sample->pins);
    Time time = sample->time;
    do {
        *--text = (char)('0' + time % 10);
        time /= 10;
    } while (time);
    *--text = ' ';
    *--text = kind;
    fwrite(text, 1, (size_t)(line + sizeof line - text), writer->file.stream);
    writer->records++;
}

static void write_keys(VectorWriter *writer, Time time, KeySet keys) {
    fprintf(writer->file.stream, "k %" PRIu64 " %08" PRIx64 "%016" PRIx64 "\n", time, keys.words[1],
            keys.words[0]);
    writer->records++;
}

void vector_write(VectorWriter *writer, const Sample *sample) {
    if (writer->frame && sample->time > writer->frame) {
        write_keys(writer, writer->frame, writer->last.keys);
        writer->frame = 0;
    }
    const uint32_t changed = pins_differ(sample->pins, writer->last.pins);
    if (writer->records == 0 || changed & writer->input_pins) {
        write_pins(writer, 'i', sample);
    } else if (changed) {
        write_pins(writer, 'o', sample);
    }
    if (!keys_equal(sample->keys, writer->last.keys)) {
        write_keys(writer, sample->time, sample->keys);
    }
    writer->last = *sample;
}

bool vector_commit(VectorWriter *writer, Time end, Error *error) {
    fprintf(writer->file.stream, "end %" PRIu64 " %" PRIu64 "\n", end, writer->records);
    return output_commit(&writer->file, error);
}
