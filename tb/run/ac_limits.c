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

// The least of one time at which the scenario passes, to within 1 ns or 2%, with the others slow.
static Time least_passing(Search *search, size_t time, Time used) {
    const Time slow = search->floors[time];
    Time failing = used;
    search->floors[time] = used;
    Time passing = used >= slow || passes(search) ? used : slow;
    while (passing - failing > 1 + passing / 50) {
        // What is needed is most often close to the limit.
        const Time middle = failing + (passing - failing) / 2;
        search->floors[time] = middle < 2 * failing ? middle : 2 * failing;
        *(passes(search) ? &passing : &failing) = search->floors[time];
    }
    search->floors[time] = slow;
    return passing;
}

static void find_needs(Search *search, const Time *used, Buffer *text) {
    for (size_t time = 0; time < SERIAL_TIMES; time++) {
        const Time needed = least_passing(search, time, used[time]);
        if (needed > used[time]) {
            buffer_add(text, "%s a %s of %s, where the AC table allows %s",
                       text->text ? ", and" : "the design needs", serial_times[time].title,
                       format_duration(needed).text,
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
    // An odd share of a cycle more makes the host's edges drift through every phase of osc.
    const Time drift = 31 * SECOND / 100 / setup->job->clock_hz;
    for (size_t i = 0; i < SERIAL_TIMES; i++) {
        search->floors[i] = DEFAULT_SERIAL_TIME + drift;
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
