#include "outputs/wave/wave.h"

#include <signal.h>
#include <stdlib.h>

#include "outputs/wave/fst.h"
#include "outputs/wave/merge.h"
#include "outputs/wave/pin_tracks.h"
#include "outputs/wave/save_file.h"
#include "util/cleanup.h"
#include "util/output_file.h"
#include "util/paths.h"

struct Wave {
    WaveSetup setup;
    char *path;
    char *inner_wave_path;
    char *save_path;
    char *folder;
    OutputFile file;
    OutputFile save_file;
    FstWriter fst;
    Signals signals;
    PinTracks pin_tracks;
    Decoded decoded[SIDES];
    Merge merge;
    Sample held[SIDES]; // the latest, which another at the same time would replace
};

static bool open_side(Wave *wave, Scope side, Error *error) {
    Merge *merge = &wave->merge;
    if (wave->setup.has_osc) {
        merge->osc[side] =
            signals_add(&wave->signals, (Signal){{"osc"}, side, GROUP_INPUTS, .width = 1});
    }
    Decoded *decoded = &wave->decoded[side];
    for (unsigned i = 0; i < TRACK_COUNT; i++) {
        merge->spools[merge->spool_count++] = &decoded->tracks[i].spool;
    }
    return decoded_open(decoded, wave->setup.chip, &wave->signals, side, wave->folder, error);
}

static bool open_parts(Wave *wave, Error *error) {
    const WaveSetup *setup = &wave->setup;
    const bool is_fst = has_extension(wave->path, ".fst");
    if (!is_fst && !has_extension(wave->path, ".vcd")) {
        return FAIL(error, "a wave file's name ends with .vcd or .fst, and '%s' doesn't",
                    wave->path);
    }
    wave->signals.has_strings = is_fst;
    wave->merge = (Merge){setup, &wave->signals, .spools = {&wave->pin_tracks.spool},
                          .spool_count = 1, .span = {TIME_NEVER, 0}};
    wave->folder = scratch_folder(error);
    if (!wave->folder || !output_open(&wave->file, wave->path, error) ||
        (setup->save_path && !output_open(&wave->save_file, setup->save_path, error)) ||
        (is_fst && !fst_open(&wave->fst, wave->folder, error)) ||
        (setup->has_model && !open_side(wave, SCOPE_MODEL, error)) ||
        (setup->has_dut && !open_side(wave, SCOPE_DUT, error))) {
        return false;
    }
    pin_tracks_declare(&wave->pin_tracks, setup, &wave->signals);
    return spool_open(&wave->pin_tracks.spool, wave->folder, error);
}

Wave *wave_open(const char *path, const WaveSetup *setup, Error *error) {
    Wave *wave = allocate(sizeof *wave);
    wave->path = copy_string(path);
    wave->inner_wave_path = setup->inner_wave_path ? copy_string(setup->inner_wave_path) : NULL;
    wave->save_path = setup->save_path ? copy_string(setup->save_path) : NULL;
    wave->setup = *setup;
    wave->setup.inner_wave_path = wave->inner_wave_path;
    wave->setup.save_path = wave->save_path;
    if (!open_parts(wave, error)) {
        wave_discard(wave);
        return NULL;
    }
    return wave;
}

void wave_sample(Wave *wave, const Sample *model, const Sample *dut) {
    const Sample *const samples[SIDES] = {model, dut};
    const Time time = wave->setup.has_dut ? dut->time : model->time;
    Span *span = &wave->merge.span;
    if (span->start == TIME_NEVER) {
        span->start = time;
    } else if (time > span->end) {
        pin_tracks_write(&wave->pin_tracks, span->end, wave->held);
    }
    span->end = time;
    for (Scope side = SCOPE_MODEL; side <= SCOPE_DUT; side++) {
        if (wave_has_side(&wave->setup, side)) {
            wave->held[side] = *samples[side];
            decoded_sample(&wave->decoded[side], samples[side]);
        }
    }
}

// `width` of time, with `moment` `lead` parts in 20 from the left, as far as the wave allows.
static Span window_on(Span whole, Time moment, Time width, unsigned lead) {
    if (width > whole.end - whole.start) {
        return whole;
    }
    const Time before = width / 20 * lead;
    Time start = moment > whole.start + before ? moment - before : whole.start;
    start = start + width > whole.end ? whole.end - width : start;
    return (Span){start, start + width};
}

static View first_view(const Wave *wave, Time focus) {
    const Chip *chip = wave->setup.chip;
    const Span whole = wave->merge.span;
    const Span mismatch = wave->pin_tracks.first_mismatch;
    const Span word = wave->decoded[wave->setup.has_dut ? SCOPE_DUT : SCOPE_MODEL].first_word;
    const Time activity = wave->pin_tracks.first_activity;
    if (focus != TIME_NEVER && focus == mismatch.start) {
        // Close enough to see the mismatch, and to read the name of its pin.
        const Time slots = 2 * chip->frame / chip->digits;
        const Time length = mismatch.end - mismatch.start;
        return (View){window_on(whole, focus, length < slots / 16 ? 16 * length : slots, 10),
                      focus};
    }
    if (focus != TIME_NEVER) {
        return (View){window_on(whole, focus, chip->frame, 14), focus};
    }
    if (word.start != TIME_NEVER) {
        const Time width = 4 * (word.end - word.start);
        return (View){window_on(whole, word.start, width, 1), TIME_NEVER};
    }
    return (View){activity == TIME_NEVER ? whole : window_on(whole, activity, chip->frame, 1),
                  TIME_NEVER};
}

static bool write_fst(Wave *wave, Error *error) {
    // If vcd2fst dies, the user should hear of that and not of a broken pipe.
    struct sigaction before;
    sigaction(SIGPIPE, &(struct sigaction){.sa_handler = SIG_IGN}, &before);
    const bool merged = merge_write(&wave->merge, wave->fst.vcd, error);
    Error unused;
    const bool finished = fst_finish(&wave->fst, wave->file.stream, merged ? error : &unused);
    sigaction(SIGPIPE, &before, NULL);
    return merged && finished;
}

bool wave_commit(Wave *wave, Time focus, Error *error) {
    if (wave->merge.span.start == TIME_NEVER) {
        const Sample unknown = {.pins = {UINT32_MAX, UINT32_MAX}};
        wave_sample(wave, &unknown, &unknown);
    }
    pin_tracks_write(&wave->pin_tracks, wave->merge.span.end, wave->held);
    for (Scope side = SCOPE_MODEL; side <= SCOPE_DUT; side++) {
        if (wave_has_side(&wave->setup, side)) {
            decoded_finish(&wave->decoded[side]);
        }
    }
    if (wave->save_path) {
        save_file_write(wave->save_file.stream, &wave->setup, wave->path, &wave->signals,
                        first_view(wave, focus));
    }
    const bool written = wave->fst.vcd ? write_fst(wave, error)
                                       : merge_write(&wave->merge, wave->file.stream, error);
    const bool committed =
        written && output_commit(&wave->file, error) && output_commit(&wave->save_file, error);
    wave_discard(wave);
    return committed;
}

void wave_discard(Wave *wave) {
    fst_close(&wave->fst);
    output_discard(&wave->file);
    output_discard(&wave->save_file);
    spool_close(&wave->pin_tracks.spool);
    for (unsigned side = 0; side < SIDES; side++) {
        decoded_close(&wave->decoded[side]);
    }
    if (wave->folder) {
        cleanup_remove_path_now(wave->folder);
    }
    free(wave->folder);
    free(wave->path);
    free(wave->inner_wave_path);
    free(wave->save_path);
    free(wave);
}
