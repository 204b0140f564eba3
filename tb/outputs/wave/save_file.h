// GTKWave's save file: which signals it shows, how, and where it looks first.
#ifndef BCSIM_OUTPUTS_WAVE_SAVE_FILE_H
#define BCSIM_OUTPUTS_WAVE_SAVE_FILE_H

#include "outputs/wave/decoded.h"
#include "outputs/wave/wave.h"

typedef struct {
    Span window;
    Time marker; // or TIME_NEVER
} View;

void save_file_write(FILE *out, const WaveSetup *setup, const char *wave_path,
                     const Signals *signals, View view);

#endif
