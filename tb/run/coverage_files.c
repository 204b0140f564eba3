#include "run/coverage_files.h"

#include <stdlib.h>

#include "util/paths.h"

static bool open_in(const char *folder, const char *name, OutputFile *file, Error *error) {
    char *path = format_string("%s/%s", folder, name);
    const bool opened = output_open(file, path, error);
    free(path);
    return opened;
}

bool coverage_files_open(CoverageFiles *files, const char *folder, Error *error) {
    *files = (CoverageFiles){.folder = folder};
    return !folder || (make_folders(folder, error) &&
                       open_in(folder, "test-points.tsv", &files->test_points, error));
}

static void write_test_points(FILE *stream, const Job *job, const Outcome *outcome) {
    const Chip *chip = job->setup.chip;
    for (size_t i = 0; i < chip->command_count; i++) {
        const Command *command = &chip->commands[i];
        if (chip_command(chip, command->first, command->fixed_data) == command) {
            fprintf(stream, "%s\tcommand\t%s\t%d\t%s\n", chip->name, command->name,
                    (int)(outcome->commands >> i & 1), job->name);
        }
    }
    for (size_t i = 0; i < chip->checker->rule_count; i++) {
        fprintf(stream, "%s\trule\t%s\t%d\t%s\n", chip->name, chip->checker->rules[i].name,
                outcome->results[i].checks > 0, job->name);
    }
}

void coverage_files_add(CoverageFiles *files, const Job *job, const Outcome *outcome) {
    if (!files->folder) {
        return;
    }
    write_test_points(files->test_points.stream, job, outcome);
    if (outcome->has_line_counts) {
        char *path = job_file(job, files->folder, ".dat");
        line_coverage_add(&files->lines, path);
        free(path);
    }
}

static void write_bins(FILE *stream, const ChipResults *chip, Effort effort) {
    const CoverModel *model = &chip->chip->checker->cover;
    for (size_t i = 0; i < model->group_count; i++) {
        const CoverGroup *group = &model->groups[i];
        for (unsigned bin = 0; group_applies(group, effort) && bin < group->bins; bin++) {
            fprintf(stream, "%s\t%s\t%s\t%d\n", chip->chip->name, group->name,
                    group->bin_name(bin).text, coverage_has(&chip->coverage, model, i, bin));
        }
    }
}

static bool commit_bins(const char *folder, const Summary *summary, Error *error) {
    OutputFile file;
    if (!open_in(folder, "bins.tsv", &file, error)) {
        return false;
    }
    for (size_t i = 0; i < summary->chip_count; i++) {
        write_bins(file.stream, &summary->chips[i], summary->effort);
    }
    return output_commit(&file, error);
}

static bool commit_lines(CoverageFiles *files, Summary *summary, Error *error) {
    if (!files->lines.count) {
        summary->line_coverage = copy_string("none, as it takes a design under Verilator");
        return true;
    }
    OutputFile lcov = {0};
    OutputFile never_run = {0};
    bool committed = open_in(files->folder, "lines.info", &lcov, error) &&
                     open_in(files->folder, "lines-never-run.txt", &never_run, error);
    if (committed) {
        const LineTotals totals = line_coverage_write(&files->lines, lcov.stream, never_run.stream);
        summary->line_coverage =
            format_string("%zu of %zu lines run; see %s/lines.info and lines-never-run.txt",
                          totals.run, totals.lines, files->folder);
        committed = output_commit(&lcov, error) && output_commit(&never_run, error);
    }
    output_discard(&lcov);
    output_discard(&never_run);
    return committed;
}

bool coverage_files_commit(CoverageFiles *files, Summary *summary, Error *error) {
    return !files->folder ||
           (output_commit(&files->test_points, error) &&
            commit_bins(files->folder, summary, error) && commit_lines(files, summary, error));
}

void coverage_files_discard(CoverageFiles *files) {
    output_discard(&files->test_points);
    line_coverage_free(&files->lines);
}
