#include <stdlib.h>

#include "cli/commands.h"
#include "live/live.h"
#include "run/rig.h"

static bool check_request(const Settings *settings, Error *error) {
    const Chip *chip = settings->design.chip;
    if (!chip || settings->inputs.count) {
        return FAIL(error, "'live' takes --chip, and no file");
    }
    return chip->host == HOST_UART ||
           FAIL(error, "'live' needs a chip with a UART, and %s has none", chip->title);
}

static Status serve_board(const Settings *settings, const Job *job) {
    Error error;
    LiveSetup setup = {.board = job->setup.board,
                       .link_path = settings->link_path,
                       .record_path = settings->record_path};
    if (!rig_open(job, settings, (DesignStart){0}, &setup.rig, &error)) {
        return error_report(&error);
    }
    char *engine = job->build ? format_string("the RTL in lockstep on %s", build_tool(job->build))
                              : copy_string("the model");
    setup.engine = engine;
    const Status status = live_run(&setup);
    free(engine);
    return rig_close(&setup.rig, &error) ? status : error_report(&error);
}

Status command_live(Settings *settings) {
    Error error;
    if (!check_request(settings, &error)) {
        return error_report(&error);
    }
    Design *design = &settings->design;
    const Chip *chip = design->chip;
    const Board *board = settings->board ? chip_board(chip, settings->board, &error) : chip->boards;
    design->clock_hz = chip->reference_hz;
    Build *build = NULL;
    if (!board || (design->simulator != SIM_MODEL && !(build = design_build(design, &error)))) {
        return error_report(&error);
    }
    const Status status = serve_board(settings, &(Job){.stem = "live",
                                                       .setup = {.chip = chip, .board = board},
                                                       .clock_hz = design->clock_hz,
                                                       .build = build});
    if (build) {
        build_free(build);
    }
    return status;
}
