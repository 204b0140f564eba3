// Reads a scenario a statement at a time, so that its length costs no memory.
#ifndef BCSIM_SOURCES_SCENARIO_READER_H
#define BCSIM_SOURCES_SCENARIO_READER_H

#include "sources/scenario/statement.h"
#include "util/text_file.h"

typedef struct {
    const char *path; // for messages, and for the files that it names
    const char *text; // NULL: read `path`
    size_t length;    // of `text`
    const Chip *chip; // for a scenario that names none; may be NULL
    ChipList chips;
    Time frame; // what `frames` stands for; 0 for the chip's own
} ScenarioSource;

typedef struct {
    TextFile *file;
    ChipList chips;
    Time frame;
    ScenarioSetup setup;
    bool names_keys;
    bool past_chip;
    bool past_setup;
    Statement first; // read ahead, to find the end of the set-up
} ScenarioReader;

// Reads the set-up. Close the reader whether or not this succeeds.
bool reader_open(ScenarioReader *reader, const ScenarioSource *source, Error *error);
// The statement is the caller's to free.
TextRead reader_next(ScenarioReader *reader, Statement *statement, Error *error);
void reader_close(ScenarioReader *reader);

#endif
