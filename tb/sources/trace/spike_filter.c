#include "sources/trace/spike_filter.h"

// So many narrow pulses within so many of their widths are a signal, and not noise.
enum {
    TRAIN_PULSES = 6,
    TRAIN_WIDTHS = 128
};

// The edges of one pin, from the first sample of the queue on, with narrow pulses between them.
typedef struct {
    size_t edges[TRAIN_PULSES + 1]; // places in the queue
    size_t count;
} Burst;

static uint32_t narrow_pulses(const SpikeFilter *filter, SampleQueue *queue) {
    const Sample *first = queue_at(queue, 0);
    const Time limit = first->time + filter->stream.resolution;
    uint32_t again = 0;
    for (size_t i = 1; i < queue->count && queue_at(queue, i)->time <= limit; i++) {
        again |= queue_moved(queue, i);
    }
    return again & pins_differ(first->pins, filter->last);
}

// False if the pulse is the first of a train.
static bool find_burst(const SpikeFilter *filter, SampleQueue *queue, uint32_t pin, Burst *burst) {
    const Time width = filter->stream.resolution;
    Time last_edge = queue_at(queue, 0)->time;
    const Time limit = last_edge + TRAIN_WIDTHS * width;
    unsigned pulses = 0;
    bool is_unbroken = true;
    *burst = (Burst){.count = 1};
    for (size_t i = 1; i < queue->count && queue_at(queue, i)->time <= limit; i++) {
        if (!(queue_moved(queue, i) & pin)) {
            continue;
        }
        const bool is_narrow = queue_at(queue, i)->time - last_edge <= width;
        last_edge = queue_at(queue, i)->time;
        if (is_narrow && ++pulses == TRAIN_PULSES) {
            return false;
        }
        is_unbroken &= is_narrow;
        if (is_unbroken) {
            burst->edges[burst->count++] = i;
        }
    }
    return true;
}

static void copy_pin(Pins *to, Pins from, uint32_t pin) {
    to->level = (to->level & ~pin) | (from.level & pin);
    to->floating = (to->floating & ~pin) | (from.floating & pin);
}

// Where a spike lies beside a real edge, either end of the burst may be that edge. The middle is
// at most a sample from both.
static void flatten(const SpikeFilter *filter, SampleQueue *queue, uint32_t pin, Burst burst) {
    const size_t middle = burst.edges[burst.count / 2];
    const size_t end = burst.edges[burst.count - 1];
    for (size_t i = 0; i < end; i++) {
        Sample *sample = queue_at(queue, i);
        copy_pin(&sample->pins, i < middle ? filter->last : queue_at(queue, end)->pins, pin);
    }
    for (size_t i = 0; i + 1 < burst.count; i++) {
        queue_at(queue, burst.edges[i])->spikes |= pin;
    }
}

static void warn(const SpikeFilter *filter, Time time, const char *topic, Buffer *text) {
    if (filter->listener.hear) {
        const Event event = {
            .kind = EVENT_WARNING, .start = time, .time = time, .text = text->text, .topic = topic};
        filter->listener.hear(filter->listener.context, &event);
    }
    buffer_free(text);
}

static void warn_of_train(const SpikeFilter *filter, Time time, unsigned bit) {
    const StreamInfo *stream = &filter->stream;
    Buffer text = {0};
    buffer_add(&text, "%s is sampled too slowly: it has trains of pulses of %s or less, %s",
               pin_label(filter->chip, bit).text, format_duration(stream->resolution).text,
               stream->resolution >= 2 * stream->sample_period
                   ? "which the spike filter can't tell from noise"
                   : "and others may have fallen between two samples");
    warn(filter, time, "undersampled", &text);
}

static void warn_of_spike(const SpikeFilter *filter, SampleQueue *queue, unsigned bit,
                          Burst burst) {
    const Time time = queue_at(queue, 0)->time;
    Buffer text = {0};
    buffer_add(&text, "a spike of %s on %s%s is %s",
               format_duration(queue_at(queue, burst.edges[1])->time - time).text,
               pin_label(filter->chip, bit).text, burst.count % 2 ? ", beside an edge," : "",
               filter->removes ? "filtered out" : "left in");
    warn(filter, time, "spike", &text);
}

static void settle_pin(SpikeFilter *filter, SampleQueue *queue, unsigned bit, bool warns) {
    const uint32_t pin = 1u << bit;
    Burst burst;
    if (!find_burst(filter, queue, pin, &burst)) {
        filter->undersampled |= pin;
        if (warns) {
            warn_of_train(filter, queue_at(queue, 0)->time, bit);
        }
        return;
    }
    if (warns) {
        warn_of_spike(filter, queue, bit, burst);
    }
    if (filter->removes) {
        flatten(filter, queue, pin, burst);
    }
}

void spike_filter_settle(SpikeFilter *filter, SampleQueue *queue) {
    const uint32_t narrow =
        filter->has_started ? narrow_pulses(filter, queue) & ~filter->undersampled : 0;
    for (uint32_t pins = narrow; pins; pins &= pins - 1) {
        const unsigned bit = (unsigned)__builtin_ctz(pins);
        const uint32_t joined = narrow & filter->stream.joined_pins;
        // A wire that is two pins gets one warning.
        settle_pin(filter, queue, bit, !(joined >> bit & 1 && joined & ((1u << bit) - 1)));
    }
    Sample *first = queue_at(queue, 0);
    first->undersampled = filter->undersampled;
    filter->last = first->pins;
    filter->has_started = true;
}
