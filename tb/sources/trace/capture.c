#include "sources/trace/capture.h"

#include <inttypes.h>
#include <stdlib.h>

enum {
    LONGEST_NAME = 256
};

void capture_declare(Capture *capture, const char *name, unsigned width) {
    fprintf(capture->vcd, "$var wire %u c%zu ", width, capture->channel_count);
    size_t length = 0;
    for (; name[length] && length < LONGEST_NAME; length++) {
        const bool is_safe = (unsigned char)name[length] >= ' ' && name[length] != '$';
        fputc(is_safe && (length || *name != ' ') ? name[length] : '_', capture->vcd);
    }
    fputs(length ? " $end\n" : "_ $end\n", capture->vcd);
    capture->flaws = grow_array(capture->flaws, capture->channel_count++, sizeof *capture->flaws);
}

// Backward, from `end`. printf would take most of the time of a conversion.
static char *spell(char *end, uint64_t number, unsigned base) {
    do {
        *--end = (char)('0' + number % base);
        number /= base;
    } while (number);
    return end;
}

void capture_row(Capture *capture, Time time) {
    if (!capture->has_time) {
        fputs("$timescale 1 ns $end\n$enddefinitions $end", capture->vcd);
    }
    capture->ties = capture->has_time && time == capture->time ? capture->ties + 1 : 0;
    capture->has_time = true;
    capture->time = time;
    char text[24] = "";
    char *start = spell(text + sizeof text - 1, time, 10);
    *--start = '#';
    *--start = '\n';
    fputs(start, capture->vcd);
    if (capture->ties) {
        fprintf(capture->vcd, ".%09" PRIu32, capture->ties);
    }
}

void capture_change(Capture *capture, size_t channel, uint32_t value) {
    char text[64] = "";
    char *start = spell(text + sizeof text - 1, channel, 10);
    *--start = 'c';
    *--start = ' ';
    start = spell(start, value, 2);
    *--start = 'b';
    *--start = ' ';
    fputs(start, capture->vcd);
}

void capture_free(Capture *capture) {
    for (size_t i = 0; i < capture->channel_count; i++) {
        free(capture->flaws[i]);
    }
    free(capture->flaws);
    if (capture->vcd) {
        fclose(capture->vcd);
    }
}
