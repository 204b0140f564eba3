#include "run/targets.h"

#include <stdlib.h>
#include <string.h>

#include "run/pool.h"

#define SLOW_CLOCK_STEP 2000000u
#define MANY_CYCLES 5e7

static bool take_frame(void *context, const Job *job, const Outcome *outcome, double seconds,
                       FILE *printed) {
    (void)job, (void)seconds, (void)printed;
    *(Time *)context = outcome->frame;
    return true;
}

// At the exact level the design has the model's frame, or fails.
static bool has_own_timing(const Settings *settings) {
    return settings->design.files.count && settings->level == LEVEL_DATASHEET;
}

static bool probe_frame(const Settings *settings, const Target *target, Time *frame, Error *error) {
    const Chip *chip = target->chip;
    const Job probe = {.name = "frame probe",
                       .path = "frame probe",
                       .text = (char *)chip->frame_probe,
                       .text_length = strlen(chip->frame_probe),
                       .is_probe = true,
                       .setup = {.chip = chip, .board = &chip->boards[0], .instances = 1},
                       .clock_hz = target->clock_hz,
                       .build = has_own_timing(settings) ? target->build : NULL};
    return pool_run(&probe, 1, settings, take_frame, frame, error);
}

// A design that shows no frame keeps the reference's, and the scenarios say what is wrong with it.
static bool find_frame(const Settings *settings, Target *target, Error *error) {
    const Chip *chip = target->chip;
    target->frame = chip->frame_is_open ? settings->frame : 0;
    if (chip->frame_is_open && !target->frame && has_own_timing(settings) &&
        !probe_frame(settings, target, &target->frame, error)) {
        return false;
    }
    // The reference runs its own frame, so a stimulus made for a shorter one must wait as long.
    const bool is_ours = !settings->design.files.count;
    if (!target->frame || (is_ours && target->frame < chip->frame)) {
        target->frame = chip->frame;
    }
    target->measured = chip->frame_is_open ? target->frame : 0;
    return true;
}

// One that is far from the datasheet's fails anyway, and must not stretch the stimulus.
static bool measure_fixed_frame(const Settings *settings, Target *target, Error *error) {
    Time frame = 0;
    const bool probed = probe_frame(settings, target, &frame, error);
    const Time nominal = target->frame;
    target->measured =
        frame > nominal - nominal / 10 && frame < nominal + nominal / 10 ? frame : nominal;
    return probed;
}

static Target *target_for(Targets *targets, const Job *job, const Settings *settings,
                          Error *error) {
    for (size_t i = 0; i < targets->count; i++) {
        if (targets->items[i].chip == job->setup.chip &&
            targets->items[i].clock_hz == job->clock_hz) {
            return &targets->items[i];
        }
    }
    targets->items = grow_array(targets->items, targets->count, sizeof(Target));
    Target *target = &targets->items[targets->count++];
    Design design = settings->design;
    design.chip = target->chip = job->setup.chip;
    design.clock_hz = target->clock_hz = job->clock_hz;
    if (design.simulator != SIM_MODEL && !(target->build = design_build(&design, error))) {
        return NULL;
    }
    return find_frame(settings, target, error) ? target : NULL;
}

static bool prepare_job(Targets *targets, Job *job, const Settings *settings, Error *error) {
    Target *target = target_for(targets, job, settings, error);
    if (!target) {
        return false;
    }
    job->build = target->build;
    job->frame = target->frame;
    if (job->recipe.generator && !job->recipe.covered) {
        if (!target->measured && !measure_fixed_frame(settings, target, error)) {
            return false;
        }
        job->measured_frame = target->measured;
    }
    return true;
}

// The time of a run goes with the design's clock, and most of the stimulus doesn't need the real
// one.
static void suggest_slower_clock(const Target *target, const Plan *plan, const Settings *settings) {
    double seconds = 0;
    for (size_t i = 0; i < plan->count; i++) {
        seconds +=
            job_is_left_out(&plan->jobs[i], settings) ? 0 : (double)plan->jobs[i].length / SECOND;
    }
    const uint32_t slow_hz =
        (target->chip->reference_hz + SLOW_CLOCK_STEP - 1) / SLOW_CLOCK_STEP * SLOW_CLOCK_STEP;
    if (target->clock_hz >= 2 * slow_hz && seconds * target->clock_hz > MANY_CYCLES &&
        build_has_clock_parameter(target->build)) {
        fprintf(stderr,
                "note: %s has a CLK_HZ parameter; if it works with --clock %uMHz, the run is %.0f "
                "times shorter\n",
                build_top(target->build), slow_hz / 1000000, (double)target->clock_hz / slow_hz);
    }
}

bool targets_prepare(Targets *targets, Plan *plan, const Settings *settings, Error *error) {
    for (size_t i = 0; settings->design.files.count && i < plan->total; i++) {
        if (plan->jobs[i].setup.chip != plan->jobs[0].setup.chip) {
            return FAIL(
                error,
                "--dut is one chip, and the scenarios are for several; say which with --chip");
        }
    }
    const bool is_first = !targets->count;
    bool prepared = plan->count || !plan->total || target_for(targets, plan->jobs, settings, error);
    for (size_t i = 0; prepared && i < plan->count; i++) {
        prepared = prepare_job(targets, &plan->jobs[i], settings, error);
    }
    if (prepared && is_first && settings->design.files.count) {
        suggest_slower_clock(targets->items, plan, settings);
    }
    return prepared;
}

void targets_free(Targets *targets) {
    for (size_t i = 0; i < targets->count; i++) {
        build_free(targets->items[i].build);
    }
    free(targets->items);
    *targets = (Targets){0};
}
