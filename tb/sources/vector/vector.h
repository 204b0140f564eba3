// Vector files, as docs/vector-format.md specifies them.
#ifndef BCSIM_SOURCES_VECTOR_VECTOR_H
#define BCSIM_SOURCES_VECTOR_VECTOR_H

#include "bench/bench.h"
#include "util/output_file.h"
#include "util/text_file.h"

#define VECTOR_FORMAT "bcsim-vectors"
enum {
    VECTOR_VERSION = 1
};

typedef struct {
    const Chip *chip;
    const Board *board;
    uint32_t clock_hz;
    bool reference_only;
    // What its waits allow for, or 0 for the reference's frame. It is the time of a `k` record that
    // changes nothing, and so a reader knows it only once past that time.
    Time frame;
} VectorHeader;

// One of the two bit strings of a record.
typedef struct {
    char names[128];
    uint8_t bits[32]; // the pin of each column
    unsigned count;
} Columns;

Columns vector_columns(const Chip *chip, bool outputs);

typedef struct {
    OutputFile file;
    Columns inputs;
    Columns outputs;
    uint32_t input_pins;
    Time frame; // until it is written
    Sample last;
    uint64_t records;
} VectorWriter;

bool vector_create(VectorWriter *writer, const char *path, const VectorHeader *header,
                   Error *error);
void vector_write(VectorWriter *writer, const Sample *sample);
bool vector_commit(VectorWriter *writer, Time end, Error *error);

typedef struct {
    char kind; // 'i', 'o', 'k', or 'e' for the end
    Sample sample;
} Record;

typedef struct {
    TextFile *file;
    ChipList chips;
    VectorHeader header;
    Columns inputs;
    Columns outputs;
    Sample last;
    uint64_t records;
} VectorReader;

// Takes the file over and reads the header. Close the reader whether or not this succeeds.
bool vector_open(VectorReader *reader, TextFile *file, ChipList chips, Error *error);
// Not to be called again after the end record.
bool vector_read(VectorReader *reader, Record *record, Error *error);
void vector_close(VectorReader *reader);
// Takes the file over and reads all of it.
bool vector_check(TextFile *file, ChipList chips, VectorHeader *header, Time *length, Error *error);

// A device whose outputs are those of the file that vector_play is playing.
Device *recorded_device_open(const VectorHeader *header);
const Device *recorded_device_explainer(const Device *device);

// With an `expected` device, which must be a recorded one, the bench gets every input from the
// file. Without, it gets the host's pins and the keys.
// `frame` is as for vector_frame_suffices, and stands in if the file gives none.
bool vector_play(const char *path, Time frame, Bench *bench, Error *error);

// A design with a longer frame than `allowed` (0: the reference's) is read and changed before it
// has to be right, so that its faults don't show. Fails then, unless a rule has failed anyway.
bool vector_frame_suffices(const char *path, const Chip *chip, const Checker *checker, Time allowed,
                           Error *error);

#endif
