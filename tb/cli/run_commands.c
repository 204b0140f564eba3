// The commands that simulate: run, gen and wave.
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "chips/registry.h"
#include "cli/commands.h"
#include "cli/verdict_files.h"
#include "outputs/player/player.h"
#include "outputs/report/console.h"
#include "run/suite.h"
#include "util/paths.h"
#include "util/process.h"

static bool make_plan(Settings *settings, Plan *plan, Error *error) {
    Design *design = &settings->design;
    if (!design_gather_sources(design, error)) {
        return false;
    }
    const StringList *const inputs[] = {&design->sources, &design->files, &design->other_inputs};
    for (size_t list = 0; list < COUNT_OF(inputs); list++) {
        for (size_t i = 0; i < inputs[list]->count; i++) {
            protect_input(inputs[list]->items[i]);
        }
    }
    if (design->script) {
        protect_input(design->script);
    }
    if (design->files.count && !design->chip && !settings->inputs.count &&
        !(design->top && (design->chip = chip_find(all_chips, design->top, error)))) {
        return FAIL(error, "--dut needs --chip, to choose the scenarios");
    }
    design->coverage = settings->coverage_folder && design->simulator == SIM_VERILATOR;
    design->inner_signals = settings->wave_for_viewing;
    return plan_make(settings, plan, error) &&
           (!settings->wave_path || plan->file_count == 1 ||
            FAIL(error, "a waveform is of one scenario, and there are %zu; name one",
                 plan->file_count));
}

static Status run_plan(Plan *plan, const Settings *settings) {
    Error error;
    Summary *summary = allocate(sizeof *summary);
    VerdictFiles files;
    Status status = STATUS_ERROR;
    if (!verdict_files_open(&files, settings, &error) ||
        !suite_run(plan, settings, summary, &error)) {
        error_report(&error);
    } else {
        if (!settings->vector_folder) {
            console_basis(summary, settings->verbosity);
        }
        status = verdict_files_commit(&files, summary, &error) ? summary_status(summary)
                                                               : error_report(&error);
        console_totals(summary);
    }
    verdict_files_discard(&files);
    summary_free(summary);
    free(summary);
    return status;
}

Status command_run(Settings *settings) {
    Error error;
    Plan plan = {0};
    const Status status =
        make_plan(settings, &plan, &error) ? run_plan(&plan, settings) : error_report(&error);
    plan_free(&plan);
    return status;
}

static bool write_players(const Plan *plan, Error *error) {
    char *last_folder = NULL;
    bool written = true;
    for (size_t i = 0; written && i < plan->count; i++) {
        const Job *job = &plan->jobs[i];
        char *folder = path_beside(job->vector_path, "");
        if (i == 0 || job->setup.chip != job[-1].setup.chip || strcmp(folder, last_folder) != 0) {
            written = make_folders(folder, error) && player_write(job->setup.chip, folder, error);
        }
        free(last_folder);
        last_folder = folder;
    }
    free(last_folder);
    return written;
}

Status command_gen(Settings *settings) {
    Error error = {"'gen' needs -o DIR, the folder to write to"};
    Plan plan = {0};
    const bool ready = settings->vector_folder && make_plan(settings, &plan, &error) &&
                       write_players(&plan, &error);
    const Status status = ready ? run_plan(&plan, settings) : error_report(&error);
    plan_free(&plan);
    return status;
}

static bool has_display(void) {
    const char *x11 = getenv("DISPLAY");
    const char *wayland = getenv("WAYLAND_DISPLAY");
    return (x11 && *x11) || (wayland && *wayland);
}

static bool open_viewer(const char *wave_path, Error *error) {
    char *stem = without_extension(wave_path);
    StringList argv = {0};
    strings_add(&argv, "gtkwave");
    strings_add(&argv, "%s%s", *wave_path == '-' ? "./" : "", wave_path);
    strings_add(&argv, "%s%s.gtkw", *wave_path == '-' ? "./" : "", stem);
    Buffer command = {0};
    for (size_t i = 0; i < argv.count; i++) {
        add_shell_word(&command, argv.items[i]);
    }
    printf("%s: %s\n", has_display() ? "opening" : "there is no display; open it with",
           command.text);
    bool opened = true;
    if (has_display()) {
        const pid_t viewer = process_start(&(Launch){.argv = argv.items}, error);
        opened = viewer > 0 && (process_wait(viewer) == 0 || FAIL(error, "gtkwave failed"));
    }
    buffer_free(&command);
    strings_free(&argv);
    free(stem);
    return opened;
}

Status command_wave(Settings *settings) {
    Error error = {"'wave' takes one scenario or vector file"};
    if (settings->inputs.count != 1) {
        return error_report(&error);
    }
    char *stem = without_extension(base_name(settings->inputs.items[0]));
    char *path = format_string("%s/%s.fst", settings->out_folder, stem);
    const bool named = settings->wave_path;
    settings->wave_path = named ? settings->wave_path : path;
    settings->wave_for_viewing = true;
    Plan plan = {0};
    const bool ready =
        make_plan(settings, &plan, &error) && (named || make_folders(settings->out_folder, &error));
    Status status = ready ? run_plan(&plan, settings) : error_report(&error);
    if (status != STATUS_ERROR && access(settings->wave_path, F_OK) == 0 &&
        !open_viewer(settings->wave_path, &error)) {
        status = error_report(&error);
    }
    plan_free(&plan);
    free(path);
    free(stem);
    return status;
}
