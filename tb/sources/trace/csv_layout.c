#include "sources/trace/csv_layout.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <time.h>

#include "util/units.h"

#define NEEDS_RATE "give --sample-rate, or a first line such as '; Samplerate: 24 MHz'"

typedef struct {
    char *heading;       // the last line that is no comment, or NULL
    StringList channels; // sigrok names them in a comment
} Preamble;

// In any letter case.
static bool opens_with(const char *text, const char *start) {
    return strncasecmp(text, start, strlen(start)) == 0;
}

static char *trim(char *start, char *end) {
    while (start < end && (*start == ' ' || opens_with(start, "\u00A0"))) {
        start += *start == ' ' ? 1 : 2;
    }
    while (end > start && (end[-1] == ' ' || (end - start > 1 && opens_with(end - 2, "\u00A0")))) {
        end -= end[-1] == ' ' ? 1 : 2;
    }
    *end = '\0';
    return start;
}

bool csv_split(char *line, char separator, CsvRow *row) {
    row->count = 0;
    for (size_t column = 0;; column++) {
        char *start = line;
        char *to = line;
        for (bool quoted = false; *line && (quoted || *line != separator); line++) {
            quoted ^= *line == '"';
            if (*line != '"') {
                *to++ = *line;
            }
        }
        const bool is_last = !*line++;
        char *cell = to - start == 1 && *start != ' ' ? (*to = '\0', start) : trim(start, to);
        if (column < MOST_COLUMNS) {
            row->cells[column] = cell;
        }
        row->count = *cell ? column + 1 : row->count;
        if (is_last) {
            return row->count <= MOST_COLUMNS;
        }
    }
}

// A spreadsheet puts a comment in quotes, or takes its semicolon for a separator.
bool csv_is_aside(const char *line) {
    if (isdigit((unsigned char)*line)) {
        return false;
    }
    const char *text = line + strspn(line, "\",;\t| ");
    const char *start = line + (*line == '"');
    const bool is_comment = *start == ';' && isalpha((unsigned char)*text) && text[-1] == ' ';
    return !*text || is_comment || opens_with(text, "# ") || opens_with(text, "META ") ||
           opens_with(text, "FRAME-") || opens_with(text, "sep=");
}

static bool read_date(const char *cell, Decimal *time) {
    static const char form[] = "0000-00-00T00:00:";
    int fields[5] = {0};
    for (size_t i = 0, field = 0; form[i]; i++) {
        if (form[i] == '0' && isdigit((unsigned char)cell[i])) {
            fields[field] = fields[field] * 10 + cell[i] - '0';
        } else if (form[i] != '0' && (cell[i] == form[i] || cell[i] == ' ')) {
            field++;
        } else {
            return false;
        }
    }
    if (!decimal_read(cell + strlen(form), time)) {
        return false;
    }
    time->value += (long double)timegm(&(struct tm){.tm_year = fields[0] - 1900,
                                                    .tm_mon = fields[1] - 1,
                                                    .tm_mday = fields[2],
                                                    .tm_hour = fields[3],
                                                    .tm_min = fields[4]});
    return true;
}

bool csv_read_time(const char *cell, Decimal *time) {
    const char *rest = decimal_read(cell, time);
    return rest && (!*rest || read_date(cell, time));
}

// A comma comes last, as it may be a decimal mark.
static char find_separator(const char *line) {
    const char *found = strpbrk(line, "\t;|");
    return *(found ? found : ",");
}

static void take_comment(char *line, Preamble *preamble, CsvLayout *layout) {
    const char *rate = strstr(line, "rate:");
    if (rate && !layout->sample_hz) {
        layout->sample_hz = read_hertz(rate + strlen("rate:"));
    }
    char *list = strstr(line, " Channels (") ? strstr(line, "): ") : NULL;
    char *rest = NULL;
    if (list && !preamble->channels.count) {
        for (char *name = strtok_r(list + 2, ",;\t\"", &rest); name;
             name = strtok_r(NULL, ",;\t\"", &rest)) {
            strings_add(&preamble->channels, "%s", trim(name, name + strlen(name)));
        }
    }
}

// Nanoseconds in the unit of a time column, 0 if it counts samples, and -1 for any other column.
static long double column_unit(const char *name) {
    static const char *const words[] = {"nanoseconds", "microseconds", "milliseconds", "seconds"};
    for (int i = 0; i < (int)COUNT_OF(words); i++) {
        if (strcasecmp(name, words[i]) == 0) {
            return power_of_ten(3 * i);
        }
    }
    if (strcasecmp(name, "sample") == 0 || strcasecmp(name, "samples") == 0 ||
        opens_with(name, "sample n") || opens_with(name, "sample #")) {
        return 0;
    }
    if (!opens_with(name, "time")) {
        return -1;
    }
    name += strlen(opens_with(name, "timestamp") ? "timestamp" : "time");
    name += strspn(name, " [(_/");
    const Label unit = format_label("%.*s", (int)strcspn(name, " ])"), name);
    return !*unit.text ? SECOND : time_unit(unit.text) ? (long double)time_unit(unit.text) : -1;
}

// A heading may begin with a number too, where sigrok's channels are 0, 1, 2 and so on.
static bool is_first_row(const char *line, const Preamble *preamble) {
    char *copy = copy_string(line);
    CsvRow row;
    Decimal unused;
    size_t first = 0;
    const bool fits = csv_split(copy, find_separator(line), &row);
    while (fits && first < row.count && !*row.cells[first]) {
        first++;
    }
    const StringList *channels = &preamble->channels;
    bool is_list = fits && row.count == channels->count && row.count > 2;
    for (size_t i = 0; is_list && i < row.count; i++) {
        is_list = strcmp(row.cells[i], channels->items[i]) == 0;
    }
    const bool is_row = first < row.count && !is_list && csv_read_time(row.cells[first], &unused);
    free(copy);
    return is_row;
}

// What follows such a heading is a row, however it looks.
static bool names_a_time(const char *line) {
    char *copy = copy_string(line);
    CsvRow row;
    const bool names = csv_split(copy, find_separator(line), &row) && row.count > 1 &&
                       column_unit(*row.cells) >= 0;
    free(copy);
    return names;
}

static bool read_preamble(TextFile *file, Preamble *preamble, CsvLayout *layout, char **line,
                          Error *error) {
    for (TextRead read; (read = text_next(file, line, error)) != TEXT_END;) {
        if (read == TEXT_ERROR) {
            return false;
        }
        *line += opens_with(*line, "\uFEFF") ? strlen("\uFEFF") : 0;
        if (csv_is_aside(*line)) {
            take_comment(*line, preamble, layout);
        } else if (is_first_row(*line, preamble) ||
                   (preamble->heading && names_a_time(preamble->heading))) {
            return true;
        } else {
            free(preamble->heading);
            preamble->heading = copy_string(*line);
        }
    }
    error_set(error, "no row begins with a number; export the raw digital data, with its heading");
    return text_locate(file, error);
}

static bool find_time_column(CsvLayout *layout, Error *error) {
    for (size_t i = 0; i < layout->names.count; i++) {
        const long double unit = column_unit(layout->names.items[i]);
        if (unit >= 0 && layout->time_column != NO_COLUMN) {
            return FAIL(error, "there are two time columns; export the digital channels alone");
        }
        if (unit >= 0) {
            layout->time_column = i;
            layout->unit = unit;
            *layout->names.items[i] = '\0';
        }
    }
    return true;
}

// Saleae Logic 1 can put all channels in one number.
static unsigned find_radix(char *name) {
    const unsigned radix = strcasecmp(name, "Data[Hex]") == 0   ? 16
                           : strcasecmp(name, "Data[Dec]") == 0 ? 10
                           : strcasecmp(name, "Data[Bin]") == 0 ? 2
                                                                : 0;
    if (radix) {
        name[strlen("Data")] = '\0';
    }
    return radix;
}

static bool name_columns(Preamble *preamble, const CsvRow *row, CsvLayout *layout, Error *error) {
    const StringList *channels = &preamble->channels;
    CsvRow heading = {0};
    if (preamble->heading && !csv_split(preamble->heading, layout->separator, &heading)) {
        return FAIL(error, "the heading has more than %d columns", MOST_COLUMNS);
    }
    if (!channels->count && !heading.count && !strpbrk(row->cells[0], ".,")) {
        return FAIL(error, "there is no heading to say what the columns are; export with one");
    }
    const size_t count = heading.count ? heading.count : row->count;
    const size_t first =
        heading.count ? column_unit(heading.cells[0]) >= 0 : count > channels->count;
    for (size_t i = 0; i < count; i++) {
        if (i >= first && i - first < channels->count) {
            strings_add(&layout->names, "%s", channels->items[i - first]);
        } else if (heading.count) {
            strings_add(&layout->names, "%s", heading.cells[i]);
        } else {
            strings_add(&layout->names, "%s", i ? format_label("Channel %zu", i - 1).text : "Time");
        }
        layout->radix |= count == 2 ? find_radix(layout->names.items[i]) : 0;
    }
    return find_time_column(layout, error);
}

// sigrok's unit is the largest in which a period is at least 1. Version 0.5 counts from one period,
// which it cuts to a whole number: at 24 MHz its times are 41, 82, 123.
static long double sigrok_unit(uint64_t hz, const char *first_time) {
    uint64_t per_second = 1;
    while (per_second < hz) {
        per_second *= 1000;
    }
    const uint64_t step = per_second / hz;
    return strtoull(first_time, NULL, 10) == step ? 1e9L / (long double)(hz * step)
                                                  : 1e9L / (long double)per_second;
}

static bool find_unit(const Preamble *preamble, const CsvRow *row, CsvLayout *layout,
                      Error *error) {
    const bool has_times = layout->time_column != NO_COLUMN;
    const bool is_sigroks = layout->time_column == 0 && layout->unit > 0 &&
                            (preamble->channels.count ||
                             (preamble->heading && row->count > 1 && layout->names.count > 1 &&
                              strcmp(layout->names.items[1], "logic") == 0));
    if (layout->unit > 0 && !is_sigroks) {
        return true;
    }
    if (!layout->sample_hz) {
        return FAIL(error, "the file has %s, and no sample rate; " NEEDS_RATE,
                    is_sigroks  ? "sigrok's truncated times"
                    : has_times ? "sample numbers"
                                : "no time column");
    }
    layout->unit = is_sigroks ? sigrok_unit(layout->sample_hz, row->cells[0])
                              : 1e9L / (long double)layout->sample_hz;
    return true;
}

bool csv_read_layout(TextFile *file, CsvLayout *layout, char **first_row, Error *error) {
    Preamble preamble = {0};
    layout->time_column = NO_COLUMN;
    bool read = read_preamble(file, &preamble, layout, first_row, error);
    if (read) {
        char *copy = copy_string(*first_row);
        CsvRow row;
        layout->separator = find_separator(copy);
        read = (csv_split(copy, layout->separator, &row) ||
                FAIL(error, "the row has more than %d columns", MOST_COLUMNS)) &&
               name_columns(&preamble, &row, layout, error) &&
               find_unit(&preamble, &row, layout, error);
        read = read || text_locate(file, error);
        free(copy);
    }
    free(preamble.heading);
    strings_free(&preamble.channels);
    return read;
}
