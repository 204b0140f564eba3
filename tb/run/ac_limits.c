#include "run/ac_limits.h"

#include <stdlib.h>
#include <string.h>

#include "run/explain.h"

typedef struct {
    TrialSetup setup;
    Time floors[SERIAL_TIMES];
    Outcome outcome;
} Search;

static bool passes(Search *search) {
    trial_run(&search->setup, &search->outcome);
    return search->outcome.kind == RESULT_PASSED;
}

// The host kept to the table, and was quicker somewhere than it is by default. Where it was at a
// limit, the checker knows whether a misheard bit could explain the failure.
static bool may_be_to_blame(const Outcome *outcome, size_t rule) {
    const Time *shortest = outcome->shortest_serial;
    bool is_tight = false;
    bool is_at_limit = false;
    for (size_t i = 0; i < SERIAL_TIMES; i++) {
        if (shortest[i] < serial_times[i].limit) {
            return false;
        }
        is_tight |= shortest[i] < DEFAULT_SERIAL_TIME;
        is_at_limit |= shortest[i] == serial_times[i].limit;
    }
    return is_at_limit ? outcome->results[rule].failures > 0 : is_tight;
}

// Lowers one floor as far as the scenario still passes, to within 1 ns or 2%. Returns whether it
// has to stay above `used`.
static bool lower_floor(Search *search, size_t time, Time used) {
    Time failing = used;
    Time passing = search->floors[time];
    search->floors[time] = used;
    if (used >= passing || passes(search)) {
        return false;
    }
    while (passing - failing > 1 + passing / 50) {
        // What is needed is most often close to the limit.
        const Time middle = failing + (passing - failing) / 2;
        search->floors[time] = middle < 2 * failing ? middle : 2 * failing;
        *(passes(search) ? &passing : &failing) = search->floors[time];
    }
    search->floors[time] = passing;
    return true;
}

// A pulse is never shorter than the set-up or hold time in it, so those two are found first.
static void find_needs(Search *search, const Time *used, Buffer *text) {
    static const SerialTime order[SERIAL_TIMES] = {SERIAL_HOLD, SERIAL_SETUP, SERIAL_HIGH,
                                                   SERIAL_LOW,  SERIAL_LEAD,  SERIAL_LAG,
                                                   SERIAL_WAIT, SERIAL_GAP};
    for (size_t i = 0; i < SERIAL_TIMES; i++) {
        const SerialTime time = order[i];
        if (lower_floor(search, time, used[time])) {
            buffer_add(text, "%s a %s of %s, where the AC table allows %s",
                       text->text ? ", and" : "the design needs", serial_times[time].title,
                       format_duration(search->floors[time]).text,
                       format_duration(serial_times[time].limit).text);
        }
    }
}

static void refile(const Chip *chip, size_t rule, const char *words, Outcome *outcome) {
    Buffer text = {0};
    result_fail(&outcome->results[rule], outcome->failed_at, "%s", words);
    explain_rule(chip, outcome->results, rule, &text);
    buffer_add(&text, "it showed as: %.*s\n", (int)strcspn(outcome->message, "\n"),
               outcome->message);
    snprintf(outcome->message, sizeof outcome->message, "%s", text.text);
    outcome->cause = rule_cause(chip, rule);
    outcome->pictures.has_expected = false;
    buffer_free(&text);
}

bool blame_ac_limits(const TrialSetup *setup, Outcome *outcome) {
    const Chip *chip = setup->job->setup.chip;
    if (!chip->timing_rule || !setup->job->build || setup->settings->level != LEVEL_DATASHEET) {
        return false;
    }
    const size_t rule = rule_index(chip->checker, chip->timing_rule);
    if (outcome->failed_at == TIME_NEVER || !may_be_to_blame(outcome, rule)) {
        return false;
    }
    Search *search = allocate(sizeof *search);
    search->setup = *setup;
    search->setup.is_rerun = true;
    search->setup.wave_path = NULL;
    search->setup.serial_floors = search->floors;
    // With no floors the host is as quick as before, but at the slow host's moments. A fault that
    // hangs on the moment, and not on the speed, passes then.
    bool is_to_blame = !passes(search);
    for (size_t i = 0; i < SERIAL_TIMES; i++) {
        search->floors[i] = DEFAULT_SERIAL_TIME;
    }
    is_to_blame = is_to_blame && passes(search);
    if (is_to_blame) {
        // The other rules hold, as the slower host has just shown.
        memcpy(outcome->results, search->outcome.results, sizeof outcome->results);
        Buffer needs = {0};
        if (setup->job->investigates) {
            find_needs(search, outcome->shortest_serial, &needs);
        }
        refile(chip, rule,
               needs.text ? needs.text
                          : "it fails within the AC table, and passes with a slower host",
               outcome);
        buffer_free(&needs);
    }
    free(search);
    return is_to_blame;
}
