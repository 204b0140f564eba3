#include "run/line_coverage.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "util/paths.h"
#include "util/text.h"
#include "util/units.h"

// A record is C 'KEYS' COUNT, and each key is \1 NAME \2 VALUE. The caller frees the value.
static char *value_of(const char *record, const char *name) {
    const Label key = format_label("\1%s\2", name);
    const char *found = strstr(record, key.text);
    const char *value = found ? found + strlen(key.text) : "";
    return format_string("%.*s", (int)strcspn(value, "\1"), value);
}

static int compare(const LineCount *a, const LineCount *b) {
    const int by_file = strcmp(a->file, b->file);
    return by_file              ? by_file
           : a->line != b->line ? (a->line > b->line ? 1 : -1)
                                : strcmp(a->point, b->point);
}

static void add_count(LineCoverage *coverage, const LineCount *count) {
    size_t low = 0;
    for (size_t high = coverage->count; low < high;) {
        const size_t middle = (low + high) / 2;
        if (compare(&coverage->items[middle], count) < 0) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    if (low == coverage->count || compare(&coverage->items[low], count) != 0) {
        coverage->items = grow_array(coverage->items, coverage->count, sizeof *count);
        LineCount *place = &coverage->items[low];
        memmove(place + 1, place, (coverage->count++ - low) * sizeof *count);
        *place = (LineCount){copy_string(count->file), count->line, copy_string(count->point), 0};
    }
    coverage->items[low].hits += count->hits;
}

// `lines` is like "12,14-16".
static void add_lines(LineCoverage *coverage, LineCount count, const char *lines) {
    for (char *rest = NULL; (count.line = strtoul(lines, &rest, 10));
         lines = rest + (*rest == ',')) {
        for (const unsigned long last = *rest == '-' ? strtoul(rest + 1, &rest, 10) : count.line;
             count.line <= last; count.line++) {
            add_count(coverage, &count);
        }
    }
}

static bool is_users_file(const char *path) {
    return strncmp(base_name(path), "bcsim_", strlen("bcsim_")) != 0 && is_regular_file(path);
}

static void add_record(LineCoverage *coverage, char *record) {
    char *end = strrchr(record, '\'');
    if (!starts_with(record, "C '") ||
        (!strstr(record, "\2v_line/") && !strstr(record, "\2v_branch/"))) {
        return;
    }
    *end = '\0';
    char *values[] = {value_of(record, "f"), value_of(record, "S"), value_of(record, "l"),
                      value_of(record, "n"), value_of(record, "o")};
    char *point = format_string("%s:%s:%s", values[2], values[3], values[4]);
    if (is_users_file(values[0])) {
        add_lines(coverage, (LineCount){values[0], 0, point, strtoull(end + 1, NULL, 10)},
                  values[1]);
    }
    free(point);
    for (size_t i = 0; i < COUNT_OF(values); i++) {
        free(values[i]);
    }
}

void line_coverage_add(LineCoverage *coverage, const char *dat_path) {
    FILE *stream = fopen(dat_path, "re");
    if (!stream) {
        return;
    }
    char *record = NULL;
    for (size_t size = 0; getline(&record, &size, stream) > 0;) {
        add_record(coverage, record);
    }
    free(record);
    fclose(stream);
}

// The source of one file, read forward.
typedef struct {
    FILE *stream;
    unsigned long line;
    char *text;
    size_t size;
} Source;

static void list_line(Source *source, const LineCount *count, FILE *never_run) {
    while (source->stream && source->line < count->line &&
           getline(&source->text, &source->size, source->stream) > 0) {
        source->line++;
    }
    const char *text = source->line == count->line && source->text
                           ? source->text + strspn(source->text, " \t")
                           : "";
    fprintf(never_run, "%s:%lu: %.*s\n", count->file, count->line, (int)strcspn(text, "\r\n"),
            text);
}

static LineTotals write_file(const LineCount *count, const LineCount *end, FILE *lcov,
                             FILE *never_run) {
    LineTotals totals = {0};
    Source source = {.stream = fopen(count->file, "re")};
    char *path = realpath(count->file, NULL);
    fprintf(lcov, "TN:\nSF:%s\n", path ? path : count->file);
    while (count < end) {
        const LineCount *least = count;
        for (; count < end && count->line == least->line; count++) {
            least = count->hits < least->hits ? count : least;
        }
        fprintf(lcov, "DA:%lu,%" PRIu64 "\n", least->line, least->hits);
        totals.lines++;
        totals.run += least->hits > 0;
        if (!least->hits) {
            list_line(&source, least, never_run);
        }
    }
    fprintf(lcov, "LF:%zu\nLH:%zu\nend_of_record\n", totals.lines, totals.run);
    if (source.stream) {
        fclose(source.stream);
    }
    free(source.text);
    free(path);
    return totals;
}

LineTotals line_coverage_write(const LineCoverage *coverage, FILE *lcov, FILE *never_run) {
    LineTotals totals = {0};
    const LineCount *const end = coverage->items + coverage->count;
    for (const LineCount *first = coverage->items, *next = first; first < end; first = next) {
        while (next < end && strcmp(next->file, first->file) == 0) {
            next++;
        }
        const LineTotals file = write_file(first, next, lcov, never_run);
        totals.lines += file.lines;
        totals.run += file.run;
    }
    return totals;
}

void line_coverage_free(LineCoverage *coverage) {
    for (size_t i = 0; i < coverage->count; i++) {
        free(coverage->items[i].file);
        free(coverage->items[i].point);
    }
    free(coverage->items);
    *coverage = (LineCoverage){0};
}
