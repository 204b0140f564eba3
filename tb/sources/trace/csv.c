#include "sources/trace/csv.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "sources/trace/csv_layout.h"
#include "sources/trace/vcd.h"

#define LATEST_START 1e15L // ns; a later one is a date
#define COARSEST_ROUNDING (10 * MICROSECOND)

enum {
    DECADES = 64,
    // One time may end with zeros that were left out, but hardly this many.
    TELLING_ROWS = 4
};

// Of the rows with a change whose time has one order of magnitude.
typedef struct {
    uint64_t rows;
    int finest_place;
} Decade;

typedef struct {
    TextFile *file;
    Capture *capture;
    CsvLayout layout;
    size_t channels[MOST_COLUMNS];
    uint32_t values[MOST_COLUMNS];
    uint64_t rows;
    Time first_time;
    Time time;
    bool has_changes;
    Decade decades[DECADES];
} Csv;

static bool read_value(const char *cell, unsigned radix, uint32_t *value) {
    if (radix) {
        cell += radix == 2 && strncasecmp(cell, "0b", 2) == 0 ? 2 : 0;
        char *rest = NULL;
        const unsigned long long word = strtoull(cell, &rest, (int)radix);
        *value = (uint32_t)word;
        return rest != cell && !*rest && word <= UINT32_MAX;
    }
    *value = *cell == '1';
    if ((*cell == '0' || *cell == '1') && !cell[1]) {
        return true;
    }
    Decimal number;
    const char *rest = decimal_read(cell, &number);
    *value = rest ? number.value == 1 : strcasecmp(cell, "true") == 0;
    return rest ? !*rest && (*value || number.value == 0) : *value || !strcasecmp(cell, "false");
}

static Label quote(const char *cell) {
    return vcd_quote((VcdWord){cell, strlen(cell)});
}

static void note_flaw(Csv *csv, size_t column, const char *cell) {
    Error flaw;
    error_set(&flaw, "%s in column %s is no logic level%s", quote(cell).text,
              quote(csv->layout.names.items[column]).text,
              strcasecmp(cell, "x") == 0 ? ", but a gap; export a stretch of time that has none"
                                         : "");
    text_put_place(csv->file, &flaw);
    csv->capture->flaws[csv->channels[column]] = copy_string(flaw.text);
}

static bool take_time(Csv *csv, const CsvRow *row, Decimal *number, Error *error) {
    const CsvLayout *layout = &csv->layout;
    *number = (Decimal){.value = (long double)csv->rows};
    const char *cell = layout->time_column == NO_COLUMN ? "" : row->cells[layout->time_column];
    if (layout->time_column != NO_COLUMN && !csv_read_time(cell, number)) {
        return FAIL(error, "%s is not a time", quote(cell).text);
    }
    const long double nanoseconds = number->value * layout->unit;
    if (csv->rows == 0 && (nanoseconds < 0 || nanoseconds > LATEST_START)) {
        csv->capture->origin = nanoseconds;
    }
    const long double time = nanoseconds - csv->capture->origin + 0.5L;
    if (time > LONGEST_TIME) {
        return FAIL(error, "the time %s is too large", quote(cell).text);
    }
    if (time < (long double)csv->time) {
        return FAIL(error, "time goes backward, to %s; have the rows been sorted, or rounded?",
                    quote(cell).text);
    }
    csv->time = (Time)time;
    csv->first_time = csv->rows ? csv->first_time : csv->time;
    return true;
}

static void note_digits(Csv *csv, Decimal time) {
    const int order = time.digits ? DECADES / 2 + time.last_place + time.digits : 0;
    Decade *decade = &csv->decades[order < 0 ? 0 : order >= DECADES ? DECADES - 1 : order];
    if (decade->rows++ == 0 || time.last_place < decade->finest_place) {
        decade->finest_place = time.last_place;
    }
    csv->has_changes = true;
}

static bool take_row(Csv *csv, char *line, Error *error) {
    const CsvLayout *layout = &csv->layout;
    CsvRow row;
    Decimal time;
    if (!csv_split(line, layout->separator, &row) || row.count > layout->names.count ||
        (layout->time_column != NO_COLUMN && row.count <= layout->time_column)) {
        return FAIL(error, "the row has %zu columns, and the heading %zu", row.count,
                    layout->names.count);
    }
    if (!take_time(csv, &row, &time, error)) {
        return false;
    }
    bool has_change = false;
    for (size_t i = 0; i < layout->names.count; i++) {
        const char *cell = i < row.count ? row.cells[i] : "";
        uint32_t value = 0;
        if (!*layout->names.items[i] || csv->capture->flaws[csv->channels[i]]) {
            continue;
        }
        if (!read_value(cell, layout->radix, &value)) {
            note_flaw(csv, i, cell);
        } else if (value != csv->values[i] || csv->rows == 0) {
            if (!has_change) {
                capture_row(csv->capture, csv->time);
            }
            has_change = true;
            capture_change(csv->capture, csv->channels[i], csv->values[i] = value);
        }
    }
    if (has_change && csv->rows) {
        note_digits(csv, time);
    }
    return true;
}

static bool take_rows(Csv *csv, char *line, Error *error) {
    // With a row for each sample, nearly all of them repeat the last.
    char last[256] = "";
    TextRead read = TEXT_LINE;
    for (; read == TEXT_LINE; read = text_next(csv->file, &line, error)) {
        if (csv_is_aside(line)) {
            continue;
        }
        if (csv->layout.time_column != NO_COLUMN || strcmp(line, last) != 0) {
            const size_t length = strlen(line) < sizeof last ? strlen(line) : 0;
            memcpy(last, line, length);
            last[length] = '\0';
            if (!take_row(csv, line, error)) {
                return text_locate(csv->file, error);
            }
        }
        csv->rows++;
    }
    if (csv->layout.time_column == NO_COLUMN) {
        csv->time = (Time)((long double)csv->rows * csv->layout.unit + 0.5L);
    }
    capture_row(csv->capture, csv->time);
    return read == TEXT_END;
}

// A spreadsheet keeps so many digits, so the largest times are the coarsest.
static long double find_rounding(const Csv *csv) {
    uint64_t rows = 0;
    int finest = INT32_MAX;
    for (size_t i = DECADES; i-- > 0 && rows < TELLING_ROWS;) {
        const Decade *decade = &csv->decades[i];
        rows += decade->rows;
        finest = decade->rows && decade->finest_place < finest ? decade->finest_place : finest;
    }
    return rows < TELLING_ROWS ? 0 : power_of_ten(finest) * csv->layout.unit;
}

static bool check_rounding(Csv *csv, Error *error) {
    const CsvLayout *layout = &csv->layout;
    const long double period = layout->sample_hz ? 1e9L / (long double)layout->sample_hz : 0;
    const long double rounding = find_rounding(csv);
    if (csv->has_changes && csv->time == csv->first_time) {
        return FAIL(error, "every row has the same time");
    }
    // Sample numbers are exact.
    if (layout->time_column == NO_COLUMN || fabsl(rounding - period) < 1e-3L) {
        return true;
    }
    csv->capture->rounding = (Time)fminl(ceill(rounding * (1 - 1e-12L)), LONGEST_TIME);
    return csv->capture->rounding <= COARSEST_ROUNDING || rounding < period ||
           FAIL(error,
                "the times are rounded to %s, which is too coarse to judge or play; use the "
                "analyser's own export, or have the spreadsheet show nine decimals",
                format_duration(csv->capture->rounding).text);
}

bool csv_convert(TextFile *file, Capture *capture, Error *error) {
    Csv csv = {.file = file, .capture = capture, .layout = {.sample_hz = capture->sample_hz}};
    const StringList *names = &csv.layout.names;
    char *first_row = NULL;
    bool converted = csv_read_layout(file, &csv.layout, &first_row, error);
    for (size_t i = 0; converted && i < names->count; i++) {
        if (*names->items[i]) {
            csv.channels[i] = capture->channel_count;
            capture_declare(capture, names->items[i], csv.layout.radix ? 32 : 1);
        }
    }
    capture->sample_hz = csv.layout.sample_hz;
    converted = converted && take_rows(&csv, first_row, error) &&
                (check_rounding(&csv, error) || text_locate(file, error));
    strings_free(&csv.layout.names);
    return converted;
}
