#include "run/check.h"

#include <stdlib.h>

#include "board/camera.h"
#include "outputs/player/dump.h"
#include "outputs/report/console.h"
#include "outputs/report/moment.h"
#include "outputs/report/warnings.h"
#include "run/explain.h"
#include "sources/trace/trace.h"
#include "sources/vector/vector.h"
#include "util/paths.h"

enum {
    EVENTS_SHOWN = 200,
    SAMPLES_BETWEEN_PROGRESS = 1 << 20
};

typedef struct {
    const Settings *settings;
    const char *path;
    TraceSetup trace;
    Checker *checker;
    Camera camera;
    bool saw_light; // Without it there is no picture, as missing pins would pass for a dark one.
    bool lacks_outputs;
    uint32_t still_outputs; // those that have not changed
    uint64_t events;
    Warnings warnings;
    bool is_alone; // one of several is told briefly
} Check;

static void hear(void *context, const Event *event) {
    Check *check = context;
    const Chip *chip = check->trace.chip;
    const unsigned verbosity = check->settings->verbosity;
    if (event->kind == EVENT_LIGHT) {
        check->saw_light |= event->digits && event->value;
        if (check->checker && check->checker->frame && chip->frame_is_open) {
            check->camera.frame = check->checker->frame;
        }
        camera_light(&check->camera, event);
    } else if (event->kind == EVENT_WARNING
                   ? warnings_note(&check->warnings, event) || verbosity
                   : verbosity || (check->is_alone &&
                                   (check->events += event->text != NULL) <= EVENTS_SHOWN)) {
        progress_clear();
        console_event(chip, event, verbosity ? verbosity : 1);
    }
}

static void print_pins(const Chip *chip, const char *heading, uint32_t chosen) {
    Buffer names = {0};
    for (size_t i = 0; i < chip->port_count; i++) {
        const Port *port = &chip->ports[i];
        if (!(port_pins(port) & ~chosen)) {
            buffer_add(&names, " %s", port_label(port).text);
            continue;
        }
        for (uint32_t pins = port_pins(port) & chosen; pins; pins &= pins - 1) {
            buffer_add(&names, " %s", pin_label(chip, (unsigned)__builtin_ctz(pins)).text);
        }
    }
    if (names.text) {
        printf("%s%s\n", heading, names.text);
    }
    buffer_free(&names);
}

static void print_remarks(const Trace *trace) {
    Buffer remarks = {0};
    trace_remarks(trace, &remarks);
    fputs(remarks.text, stdout);
    buffer_free(&remarks);
}

static bool judge_trace(Check *check, Result *result, Error *error) {
    const Chip *chip = check->trace.chip;
    TraceSetup setup = check->trace;
    setup.listener = (Listener){hear, check};
    Trace *trace = trace_open(check->path, &setup, error);
    if (!trace) {
        return false;
    }
    const bool is_dump = trace_is_from_player(trace);
    const DumpNotes notes = is_dump ? player_dump_notes(check->path) : (DumpNotes){0};
    if (notes.is_cut_short) {
        trace_close(trace);
        return FAIL(error, "%s: the dump is cut short: the player didn't reach its DONE line",
                    check->path);
    }
    StreamInfo stream = trace_info(trace);
    stream.hides_x |= notes.hides_x;
    print_remarks(trace);
    if (check->is_alone || check->settings->verbosity) {
        print_pins(chip, "the trace lacks", ~trace_info(trace).present);
    }
    check->lacks_outputs = chip->output_pins & ~trace_info(trace).present;
    check->camera = (Camera){.frame = chip->frame, .rolling = true};
    check->checker = chip->checker->open(
        &(CheckerSetup){.chip = chip, .stream = stream, .listener = {hear, check}});
    check->still_outputs = chip->output_pins & stream.present;
    Pins first = {0};
    Sample sample;
    TraceRead read = TRACE_END;
    for (uint64_t count = 0; (read = trace_next(trace, &sample, error)) == TRACE_SAMPLE; count++) {
        if (count == 0) {
            camera_start(&check->camera, sample.time);
            first = sample.pins;
        } else if (count % SAMPLES_BETWEEN_PROGRESS == 0) {
            progress_show("%s: %s", check->path, format_duration(sample.time).text);
        }
        chip->checker->sample(check->checker, &sample);
        check->still_outputs &= ~pins_differ(first, sample.pins);
        // Light from before a doubtful shift clock says nothing of the last frame.
        check->saw_light &= !((sample.spikes | sample.undersampled) & chip->chain.clock_pin);
        result->simulated = sample.time;
    }
    progress_clear();
    trace_close(trace);
    chip->checker->finish(check->checker);
    camera_advance(&check->camera, result->simulated);
    result->pictures.has_actual = check->camera.has_shot && check->saw_light;
    result->pictures.actual = exposure_picture(&check->camera.shot, chip, result->board, false);
    const Time allowed = notes.frame ? notes.frame : check->settings->frame;
    return read == TRACE_END &&
           (!is_dump || vector_frame_suffices(check->path, chip, check->checker, allowed, error));
}

// Reads the trace again, as far as the failure. One that can't be read twice gets no diagram.
static Moment *find_moment(const Check *check, Time failed_at) {
    Error unused;
    Trace *trace =
        is_regular_file(check->path) ? trace_open(check->path, &check->trace, &unused) : NULL;
    if (!trace) {
        return NULL;
    }
    Moment *moment = allocate(sizeof *moment);
    moment->failed_at = failed_at;
    Sample sample = {0};
    while (sample.time <= failed_at + MOMENT_AFTER &&
           trace_next(trace, &sample, &unused) == TRACE_SAMPLE) {
        moment_add(moment, &sample, &sample);
    }
    trace_close(trace);
    return moment;
}

static void explain_failures(const Check *check, Result *result) {
    const RuleResult *results = check->checker->results;
    const size_t rule = first_failed_rule(result->chip, results);
    if (rule == MAX_RULES) {
        return;
    }
    Buffer text = {0};
    explain_rule(result->chip, results, rule, &text);
    explain_later_rules(result->chip, results, rule, &text);
    result->kind = RESULT_FAILED;
    result->message = text.text;
    if (check->settings->report_path) {
        result->moment = find_moment(check, results[rule].failed_at);
    }
}

static void tell(const Check *check, const Result *result) {
    if (!check->settings->verbosity) {
        if (check->events > EVENTS_SHOWN) {
            printf("and %llu more; -v shows all\n",
                   (unsigned long long)(check->events - EVENTS_SHOWN));
        }
        warnings_print_repeats(&check->warnings);
    }
    // A stuck pin can look like a display that is off, or like a held key, and then fails no rule.
    if (check->is_alone || check->settings->verbosity) {
        print_pins(result->chip, "warning: these outputs never change:", check->still_outputs);
    }
    if (!check->is_alone) {
        console_result(result);
    } else if (result->pictures.has_actual) {
        printf("\nthe last whole frame%s:\n",
               check->lacks_outputs ? ", as far as the trace has its pins" : "");
        console_pictures(result);
    }
}

bool check_trace(const char *path, const Board *board, const Settings *settings, Summary *summary,
                 Error *error) {
    const Chip *chip = settings->design.chip;
    Check *check = allocate(sizeof *check);
    check->settings = settings;
    check->path = path;
    check->is_alone = settings->inputs.count == 1;
    check->trace = (TraceSetup){.chip = chip,
                                .scope = settings->scope,
                                .maps = &settings->design.maps,
                                .spike_filter = settings->spike_filter,
                                .sample_rate = settings->sample_rate};
    Result result = {.chip = chip, .board = board};
    const bool judged = judge_trace(check, &result, error);
    if (judged) {
        result.name = copy_string(path);
        explain_failures(check, &result);
        tell(check, summary_add(summary, &result, check->checker->results, NULL));
    }
    free(check->checker);
    free(check);
    return judged;
}
