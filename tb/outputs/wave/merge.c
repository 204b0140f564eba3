#include "outputs/wave/merge.h"

#include "core/osc.h"
#include "outputs/wave/inner.h"

static unsigned count_signals(const Signals *signals, Scope scope, bool decoded) {
    unsigned count = 0;
    for (unsigned i = 0; i < signals->count; i++) {
        count += signals->items[i].scope == scope && signals->items[i].is_decoded == decoded;
    }
    return count;
}

static void open_scope(const Signals *signals, Scope scope, bool decoded, FILE *out) {
    fprintf(out, "$scope module %s $end\n", decoded ? "decoded" : scope_names[scope]);
    for (unsigned i = 0; i < signals->count; i++) {
        if (signals->items[i].scope == scope && signals->items[i].is_decoded == decoded) {
            signal_declare(&signals->items[i], out);
        }
    }
}

static void declare(const Merge *merge, const Inner *inner, FILE *out) {
    // Given no date, vcd2fst would put in today's.
    fprintf(out,
            "$date\n  none\n$end\n$version\n  bcsim " BCSIM_VERSION
            "\n$end\n$comment\n  %s; time zero is power-on\n$end\n$timescale 1ns $end\n",
            merge->setup->chip->title);
    for (Scope scope = SCOPE_MODEL; scope < SCOPE_COUNT; scope++) {
        if (!count_signals(merge->signals, scope, false)) {
            continue;
        }
        open_scope(merge->signals, scope, false, out);
        if (count_signals(merge->signals, scope, true)) {
            open_scope(merge->signals, scope, true, out);
            fputs("$upscope $end\n", out);
        }
        if (inner && scope == SCOPE_DUT) {
            inner_declare(inner, out);
        }
        fputs("$upscope $end\n", out);
    }
    fputs("$enddefinitions $end\n", out);
}

// With osc there are millions of these, too many for fprintf.
static void put_time(Time time, FILE *out) {
    char digits[20];
    unsigned count = 0;
    do {
        digits[count++] = (char)('0' + time % 10);
        time /= 10;
    } while (time);
    putc_unlocked('#', out);
    while (count) {
        putc_unlocked(digits[--count], out);
    }
    putc_unlocked('\n', out);
}

// Returns the time of the next entry.
static Time copy_spools(const Merge *merge, Time now, FILE *out) {
    Time next = TIME_NEVER;
    for (unsigned i = 0; i < merge->spool_count; i++) {
        Spool *spool = merge->spools[i];
        while (spool->time <= now) {
            spool_copy_entry(spool, out);
        }
        next = earlier(next, spool->time);
    }
    return next;
}

// Returns the time of the next edge.
static Time put_osc(const Merge *merge, Time now, FILE *out) {
    const uint32_t hz = merge->setup->clock_hz;
    const uint64_t edges = osc_edges_by(hz, now);
    for (unsigned side = 0; side < SIDES; side++) {
        if (merge->osc[side]) {
            fputs(line_of_letters(merge->osc[side], edges % 2 ? "1" : "0").text, out);
        }
    }
    return osc_edge_time(hz, edges + 1);
}

static bool write_changes(const Merge *merge, Inner *inner, FILE *out, Error *error) {
    Time spooled = merge->span.start;
    Time edge = merge->setup->has_osc ? merge->span.start : TIME_NEVER;
    for (Time now = merge->span.start; !ferror(out);) {
        put_time(now, out);
        if (now == merge->span.start) {
            fputs("$dumpvars\n", out);
        }
        edge = edge == now ? put_osc(merge, now, out) : edge;
        spooled = spooled == now ? copy_spools(merge, now, out) : spooled;
        while (inner && inner->time <= now) {
            if (!inner_copy_change(inner, out, error)) {
                return false;
            }
        }
        if (now == merge->span.start) {
            fputs("$end\n", out);
        }
        if (now == merge->span.end) {
            break;
        }
        now = earlier(earlier(edge, spooled),
                      earlier(inner ? inner->time : TIME_NEVER, merge->span.end));
    }
    return true;
}

bool merge_write(const Merge *merge, FILE *out, Error *error) {
    for (unsigned i = 0; i < merge->spool_count; i++) {
        if (!spool_rewind(merge->spools[i], error)) {
            return false;
        }
    }
    const char *path = merge->setup->has_dut ? merge->setup->inner_wave_path : NULL;
    Inner opened;
    Inner *inner = path ? &opened : NULL;
    bool written = !inner || inner_open(inner, path, error);
    if (written) {
        declare(merge, inner, out);
        written = write_changes(merge, inner, out, error);
    }
    if (inner) {
        inner_close(inner);
    }
    return written;
}
