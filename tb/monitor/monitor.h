// A monitor watches a pin stream, decodes it into events and holds it to the datasheet's rules.
// It doesn't know where the stream comes from, and its memory doesn't grow with it.
#ifndef BCSIM_MONITOR_MONITOR_H
#define BCSIM_MONITOR_MONITOR_H

#include "chips/chip.h"
#include "monitor/event.h"
#include "monitor/verdict.h"

typedef struct {
    const Chip *chip;
    StreamInfo stream;
    Listener listener;
    // For a chip whose frame is open: its length if that has been measured, or 0.
    Time frame;
} MonitorSetup;

// The first member of each kind's own state, which is one allocation: free() releases it.
typedef struct {
    Finding findings[MAX_RULES]; // in the order of the kind's rules
    Time frame;                  // the longest measured so far, or 0
} Monitor;

// Power-on is known only if the stream has por_n and shows it low. Otherwise the stream starts in
// mid-run, and the chip's state is unknown until commands set it.
struct MonitorKind {
    const Rule *rules;
    size_t rule_count;
    Monitor *(*open)(const MonitorSetup *setup);
    void (*sample)(Monitor *monitor, const Sample *sample);
    // Call after a last sample at the time that the stream ends.
    void (*finish)(Monitor *monitor);
};

#endif
