#include <stdlib.h>

#include "cli/commands.h"
#include "cli/verdict_files.h"
#include "outputs/report/console.h"
#include "run/check.h"

static Status check_traces(const Settings *settings, const Board *board, VerdictFiles *files) {
    const StringList *paths = &settings->inputs;
    Summary *summary = allocate(sizeof *summary);
    *summary =
        (Summary){.is_trace = true,
                  .requires_all = settings->requires_all,
                  .level = "datasheet",
                  .command = settings->command.text,
                  .design = paths->count == 1 ? copy_string(paths->items[0])
                                              : format_string("%s and %zu more", paths->items[0],
                                                              paths->count - 1)};
    Error error;
    bool judged = true;
    for (size_t i = 0; judged && i < paths->count; i++) {
        judged = check_trace(paths->items[i], board, settings, summary, &error);
    }
    if (judged) {
        console_basis(summary, settings->verbosity);
    }
    const Status status = judged && verdict_files_commit(files, summary, &error)
                              ? summary_status(summary)
                              : error_report(&error);
    if (judged) {
        console_totals(summary);
    }
    summary_free(summary);
    free(summary);
    return status;
}

Status command_check(Settings *settings) {
    const Chip *chip = settings->design.chip;
    Error error = {"'check' takes one or more traces, and --chip"};
    if (!settings->inputs.count || !chip) {
        return error_report(&error);
    }
    for (size_t i = 0; i < settings->inputs.count; i++) {
        protect_input(settings->inputs.items[i]);
    }
    const Board *board = settings->board ? chip_board(chip, settings->board, &error) : chip->boards;
    VerdictFiles files = {0};
    const Status status = board && verdict_files_open(&files, settings, &error)
                              ? check_traces(settings, board, &files)
                              : error_report(&error);
    verdict_files_discard(&files);
    return status;
}
