#include "outputs/wave/save_file.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

#include "util/paths.h"

// In pixels.
enum {
    WINDOW_WIDTH = 1400,
    WINDOW_HEIGHT = 840,
    TREE_WIDTH = 280,
    NAMES_WIDTH = 270,
    WAVES_WIDTH = WINDOW_WIDTH - TREE_WIDTH - NAMES_WIDTH - 30
};

// GTKWave's flags for a trace.
enum {
    HEX = 0x2,
    BINARY = 0x8,
    RIGHT_JUSTIFIED = 0x20,
    BLANK = 0x200,
    ASCII = 0x800
};

typedef enum {
    RED = 1,
    ORANGE,
    YELLOW,
    GREEN
} Colour;

static const char *const group_names[GROUP_COUNT] = {"Mismatch", "From the host", "From the chip",
                                                     "Outputs", "Inputs"};

static void write_signal(FILE *out, const Signal *signal, bool is_one_of_two) {
    const unsigned format = signal->letters ? ASCII : signal->is_hex ? HEX : BINARY;
    const bool is_chips = signal->group == GROUP_CHIP_WORDS || signal->group == GROUP_OUTPUTS;
    Colour colour = signal->group == GROUP_MISMATCH ? RED : ORANGE;
    if (is_chips) {
        colour = signal->scope == SCOPE_MODEL ? GREEN : YELLOW;
    }
    const char *scope = scope_names[signal->scope];
    fprintf(out, "@%x\n[color] %u\n", format | RIGHT_JUSTIFIED, colour);
    fprintf(out, "+{%s%s%s} ", is_one_of_two ? scope : "", is_one_of_two ? " " : "",
            signal->name.text);
    fprintf(out, "%s.%s%s%s\n", scope, signal->is_decoded ? "decoded." : "", signal->name.text,
            signal_range(signal).text);
}

static const Signal *twin_in(const Signals *signals, const Signal *signal, Scope scope) {
    for (const Signal *other = signals->items; other < signals->items + signals->count; other++) {
        if (other->scope == scope && strcmp(other->name.text, signal->name.text) == 0) {
            return other;
        }
    }
    return NULL;
}

// What the chip does is shown for both sides; what is done to it, only for the last.
static void write_group(FILE *out, const Signals *signals, Group group, Scope last_side) {
    bool has_heading = false;
    for (const Signal *signal = signals->items; signal < signals->items + signals->count;
         signal++) {
        if (signal->group != group || signal->scope < last_side) {
            continue;
        }
        if (!has_heading) {
            fprintf(out, "@%x\n-%s\n", BLANK, group_names[group]);
        }
        has_heading = true;
        const bool pairs =
            last_side == SCOPE_DUT && (group == GROUP_CHIP_WORDS || group == GROUP_OUTPUTS);
        const Signal *model = pairs ? twin_in(signals, signal, SCOPE_MODEL) : NULL;
        if (model) {
            write_signal(out, model, true);
        }
        write_signal(out, signal, model);
    }
}

// GTKWave finds the wave from these two, even after both files have moved. It has no way to quote.
static void write_paths(FILE *out, const char *wave_path, const char *save_path) {
    const char *wave = base_name(wave_path);
    const char *save = base_name(save_path);
    const size_t folder = (size_t)(wave - wave_path);
    const bool side_by_side =
        folder == (size_t)(save - save_path) && strncmp(wave_path, save_path, folder) == 0;
    if (side_by_side && !strpbrk(wave, "\"\r\n") && !strpbrk(save, "\"\r\n")) {
        fprintf(out, "[dumpfile] \"/%s\"\n[savefile] \"/%s\"\n", wave, save);
    }
}

void save_file_write(FILE *out, const WaveSetup *setup, const char *wave_path,
                     const Signals *signals, View view) {
    // At a zoom of -z, 200 pixels are 2^z units of time.
    const double per_pixel = (double)(view.window.end - view.window.start) / WAVES_WIDTH;
    const double zoom = -log2(200 * (per_pixel > 1 ? per_pixel : 1));
    fprintf(out, "[*] bcsim: %s\n", setup->chip->title);
    write_paths(out, wave_path, setup->save_path);
    fprintf(out, "[timestart] %" PRIu64 "\n[size] %d %d\n[pos] -1 -1\n*%.3f %" PRId64,
            view.window.start, WINDOW_WIDTH, WINDOW_HEIGHT, zoom,
            view.marker == TIME_NEVER ? -1 : (int64_t)view.marker);
    for (int named_marker = 'A'; named_marker <= 'Z'; named_marker++) {
        fputs(" -1", out);
    }
    fputs("\n[treeopen] dut.\n[treeopen] dut.inner.\n", out);
    fprintf(out, "[sst_width] %d\n[signals_width] %d\n[sst_expanded] 1\n", TREE_WIDTH, NAMES_WIDTH);
    fprintf(out, "[sst_vpaned_height] %d\n", WINDOW_HEIGHT / 3);
    for (Group group = GROUP_MISMATCH; group < GROUP_COUNT; group++) {
        write_group(out, signals, group, setup->has_dut ? SCOPE_DUT : SCOPE_MODEL);
    }
}
