// What the lines above the first row of a CSV say of its columns.
#ifndef BCSIM_SOURCES_TRACE_CSV_LAYOUT_H
#define BCSIM_SOURCES_TRACE_CSV_LAYOUT_H

#include "sources/trace/decimal.h"
#include "util/memory.h"
#include "util/text_file.h"

enum {
    MOST_COLUMNS = 256,
    NO_COLUMN = MOST_COLUMNS
};

typedef struct {
    char *cells[MOST_COLUMNS];
    size_t count; // without the empty ones at the end
} CsvRow;

typedef struct {
    char separator;
    StringList names;   // of every column; one that is to be passed over has an empty name
    size_t time_column; // NO_COLUMN: each row is a sample
    long double unit;   // of the time column, or of a row, in nanoseconds
    unsigned radix;     // 0, or the one other column has all channels in a number
    uint64_t sample_hz; // the caller may set it first, which overrides the file
} CsvLayout;

// Reads as far as the first row, which lasts until the next line is read.
bool csv_read_layout(TextFile *file, CsvLayout *layout, char **first_row, Error *error);

// Cuts a line into cells, without their quotes and padding. False if there are too many.
bool csv_split(char *line, char separator, CsvRow *row);
// A comment, a line of sigrok's own, or one with no value.
bool csv_is_aside(const char *line);
// A number, or an ISO 8601 date and time as seconds.
bool csv_read_time(const char *cell, Decimal *time);

#endif
