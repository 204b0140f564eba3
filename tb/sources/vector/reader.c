#include <ctype.h>
#include <inttypes.h>
#include <string.h>
#include <strings.h>

#include "bench/model_device.h"
#include "core/osc.h"
#include "sources/scenario/statement.h"
#include "sources/vector/vector.h"

enum {
    MOST_WORDS = 4
};

typedef struct {
    char *words[MOST_WORDS + 1];
    unsigned count; // 0 at the end of the file
} Line;

// Returns false with the error located.
static bool read_line(VectorReader *reader, Line *line, Error *error) {
    *line = (Line){0};
    while (line->count == 0) {
        char *text = NULL;
        const TextRead read = text_next(reader->file, &text, error);
        if (read != TEXT_LINE) {
            return read == TEXT_END;
        }
        while (line->count <= MOST_WORDS && (line->words[line->count] = next_word(&text, ""))) {
            line->count++;
        }
    }
    return true;
}

static bool same_columns(const char *given, const Columns *columns, Error *error) {
    return strcasecmp(given, columns->names) == 0 ||
           FAIL(error, "the columns are '%s', not '%s'", columns->names, given);
}

static bool parse_header_value(VectorReader *reader, size_t field, const char *value,
                               Error *error) {
    VectorHeader *header = &reader->header;
    uint64_t number = 0;
    switch (field) {
    case 0:
        return parse_count(value, "the version", 1, UINT32_MAX, &number, error) &&
               (number <= VECTOR_VERSION ||
                FAIL(error, "version %s needs a later bcsim; this one reads up to %d", value,
                     VECTOR_VERSION));
    case 1:
        return (header->chip = chip_find(reader->chips, value, error));
    case 2:
        return parse_frequency(value, &header->clock_hz, error) &&
               model_takes_clock(header->chip, header->clock_hz, error);
    case 3:
        return (header->board = chip_board(header->chip, value, error));
    case 4:
        header->reference_only = strcasecmp(value, "reference") == 0;
        return header->reference_only || strcasecmp(value, "any") == 0 ||
               FAIL(error, "applies-to is 'any' or 'reference', not '%s'", value);
    case 5:
        reader->inputs = vector_columns(header->chip, false);
        return same_columns(value, &reader->inputs, error);
    default:
        reader->outputs = vector_columns(header->chip, true);
        return same_columns(value, &reader->outputs, error);
    }
}

bool vector_open(VectorReader *reader, TextFile *file, ChipList chips, Error *error) {
    static const char *const fields[] = {VECTOR_FORMAT, "chip",   "clock",  "board",
                                         "applies-to",  "inputs", "outputs"};
    *reader = (VectorReader){.file = file, .chips = chips};
    for (size_t field = 0; field < COUNT_OF(fields); field++) {
        Line line;
        if (!file || !read_line(reader, &line, error)) {
            return false;
        }
        if (line.count != 2 || strcasecmp(line.words[0], fields[field]) != 0) {
            error_set(error, "%s: expected '%s' and one value",
                      field == 0   ? "this is not a vector file"
                      : line.count ? "bad header"
                                   : "the file is truncated",
                      fields[field]);
            return text_locate(file, error);
        }
        if (!parse_header_value(reader, field, line.words[1], error)) {
            return text_locate(file, error);
        }
    }
    return true;
}

static bool parse_pins(const char *text, const Columns *columns, bool may_float, Pins *pins,
                       Error *error) {
    unsigned column = 0;
    for (; column < columns->count; column++) {
        if (text[column] == '1') {
            pins->level |= 1u << columns->bits[column];
        } else if (may_float && (text[column] == 'z' || text[column] == 'Z')) {
            pins->floating |= 1u << columns->bits[column];
        } else if (text[column] != '0') {
            break;
        }
    }
    return (column == columns->count && !text[column]) ||
           FAIL(error, "'%s' is not %u of %s, for %s", text, columns->count,
                may_float ? "0, 1 or z" : "0 or 1", columns->names);
}

static bool parse_keys(const char *text, const Chip *chip, KeySet *keys, Error *error) {
    const size_t length = strlen(text);
    *keys = (KeySet){{0}};
    for (size_t place = 0; place < length; place++) {
        const int letter = tolower((unsigned char)text[length - 1 - place]);
        if (!isxdigit(letter)) {
            return FAIL(error, "the keys '%s' are not in hex", text);
        }
        const unsigned figure = (unsigned)(isdigit(letter) ? letter - '0' : letter - 'a' + 10);
        // Every chip has a multiple of four keys.
        if (figure && 4 * place >= chip->keys.rows * chip->keys.columns) {
            return FAIL(error, "'%s' has a key that %s lacks", text, chip->title);
        }
        keys->words[place / 16 % 2] |= (uint64_t)figure << place % 16 * 4;
    }
    return true;
}

static bool check_change(const VectorReader *reader, const Record *record, Error *error) {
    const Chip *chip = reader->header.chip;
    const Sample *sample = &record->sample;
    const uint32_t hz = reader->header.clock_hz;
    if (record->kind == 'i') {
        const uint32_t changed = pins_differ(sample->pins, reader->last.pins) & chip->input_pins;
        return reader->records == 0 ||
               (changed &&
                (changed == chip->serial_clock_pin || !(changed & chip->serial_clock_pin))) ||
               FAIL(error, "an 'i' record must change an input, and clk only by itself");
    }
    if (pins_differ(sample->pins, reader->last.pins) & chip->input_pins) {
        return FAIL(error, "an 'o' record may not change the inputs");
    }
    if (sample->time == reader->last.time ||
        osc_edge_time(hz, osc_edges_by(hz, sample->time)) != sample->time) {
        return FAIL(error, "osc has no new edge at %" PRIu64 " ns", sample->time);
    }
    return true;
}

static bool parse_record(VectorReader *reader, const Line *line, Record *record, Error *error) {
    const char *word = line->words[0];
    const bool ends = strcasecmp(word, "end") == 0;
    *record = (Record){(char)tolower((unsigned char)*word), reader->last};
    Sample *sample = &record->sample;
    const bool has_pins = record->kind == 'i' || record->kind == 'o';
    if (!ends && (!(has_pins || record->kind == 'k') || word[1])) {
        return FAIL(error, "unknown record '%s'; the records are i, o, k and end", word);
    }
    if (line->count != (has_pins ? 4 : 3)) {
        return FAIL(error, "'%s' takes %d values; is the file truncated?", word, has_pins ? 3 : 2);
    }
    if (!parse_count(line->words[1], "the time", reader->last.time, LONGEST_SCENARIO, &sample->time,
                     error)) {
        return false;
    }
    if (ends) {
        uint64_t count = 0;
        return parse_count(line->words[2], "the count", 0, UINT64_MAX, &count, error) &&
               (count == reader->records ||
                FAIL(error, "the file has %" PRIu64 " records, but its end says %" PRIu64,
                     reader->records, count));
    }
    if (!has_pins) {
        return parse_keys(line->words[2], reader->header.chip, &sample->keys, error);
    }
    sample->pins = (Pins){0};
    return parse_pins(line->words[2], &reader->inputs, false, &sample->pins, error) &&
           parse_pins(line->words[3], &reader->outputs, true, &sample->pins, error) &&
           check_change(reader, record, error);
}

static bool check_first(const VectorReader *reader, const Record *record, Error *error) {
    const Chip *chip = reader->header.chip;
    const uint32_t inputs = record->sample.pins.level & chip->input_pins;
    return (record->kind == 'i' && record->sample.time == 0 &&
            inputs == (chip->idle_inputs & ~BC_POR_N)) ||
           FAIL(error, "the first record must be an 'i' at time 0, with por_n low and the other "
                       "inputs idle");
}

bool vector_read(VectorReader *reader, Record *record, Error *error) {
    Line line;
    if (!read_line(reader, &line, error)) {
        return false;
    }
    if (line.count == 0) {
        error_set(error, "the file is truncated: it has no 'end' record");
        return text_locate(reader->file, error);
    }
    if (!parse_record(reader, &line, record, error) ||
        (reader->records == 0 && !check_first(reader, record, error))) {
        return text_locate(reader->file, error);
    }
    record->sample.line = (uint32_t)text_line_number(reader->file);
    if (record->kind == 'k' && keys_equal(record->sample.keys, reader->last.keys)) {
        reader->header.frame = record->sample.time;
    }
    reader->last = record->sample;
    reader->records++;
    if (record->kind != 'e') {
        return true;
    }
    if (!read_line(reader, &line, error)) {
        return false;
    }
    return line.count == 0 || (error_set(error, "there is more after the 'end' record"),
                               text_locate(reader->file, error));
}

void vector_close(VectorReader *reader) {
    text_close(reader->file);
    reader->file = NULL;
}

bool vector_check(TextFile *file, ChipList chips, VectorHeader *header, Time *length,
                  Error *error) {
    VectorReader reader;
    Record record = {0};
    bool valid = vector_open(&reader, file, chips, error);
    while (valid && record.kind != 'e') {
        valid = vector_read(&reader, &record, error);
    }
    *header = reader.header;
    *length = record.sample.time;
    vector_close(&reader);
    return valid;
}
