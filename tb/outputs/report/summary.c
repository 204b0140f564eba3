#include "outputs/report/summary.h"

#include <stdlib.h>

ChipResults *summary_chip(Summary *summary, const Chip *chip) {
    size_t index = 0;
    while (index < summary->chip_count && summary->chips[index].chip != chip) {
        index++;
    }
    summary->chips[index].chip = chip;
    summary->chip_count += index == summary->chip_count;
    return &summary->chips[index];
}

const Result *summary_add(Summary *summary, const Result *result, const RuleResult *results,
                          const Coverage *coverage) {
    ChipResults *total = summary_chip(summary, result->chip);
    for (size_t rule = 0; results && rule < result->chip->checker->rule_count; rule++) {
        if (results[rule].failures && !total->failed_in[rule]) {
            total->failed_in[rule] = result->name;
        }
        result_merge(&total->results[rule], &results[rule]);
    }
    if (coverage) {
        coverage_merge(&total->coverage, coverage);
    }
    summary->results = grow_array(summary->results, summary->result_count, sizeof *result);
    summary->results[summary->result_count] = *result;
    return &summary->results[summary->result_count++];
}

Tally summary_tally(const Summary *summary) {
    Tally tally = {0};
    if (summary->is_trace) {
        const ChipResults *chip = &summary->chips[0];
        for (size_t rule = 0; rule < chip->chip->checker->rule_count; rule++) {
            const RuleResult *rule_result = &chip->results[rule];
            ++*(rule_result->failures ? &tally.failed
                : rule_result->checks ? &tally.passed
                                      : &tally.skipped);
        }
        return tally;
    }
    size_t *const counts[] = {[RESULT_PASSED] = &tally.passed,
                              [RESULT_FAILED] = &tally.failed,
                              [RESULT_LEFT_OUT] = &tally.skipped,
                              [RESULT_ERROR] = &tally.errors};
    for (size_t i = 0; i < summary->result_count; i++) {
        ++*counts[summary->results[i].kind];
    }
    return tally;
}

static bool has_holes(const Summary *summary) {
    for (size_t i = 0; i < summary->chip_count; i++) {
        const CoverModel *model = &summary->chips[i].chip->checker->cover;
        for (size_t group = 0; group < model->group_count; group++) {
            if (group_applies(&model->groups[group], summary->effort) &&
                coverage_count(&summary->chips[i].coverage, model, group) <
                    model->groups[group].bins) {
                return true;
            }
        }
    }
    return false;
}

const char *summary_doubt(const Summary *summary) {
    const Tally tally = summary_tally(summary);
    if (tally.errors || tally.failed) {
        return NULL;
    }
    if (!tally.passed && !summary->is_shard) {
        return "nothing was judged, which is not a pass";
    }
    if (!summary->requires_all) {
        return NULL;
    }
    return summary->is_trace && tally.skipped
               ? "not every rule was exercised, which --require-all demands"
           : !summary->is_trace && has_holes(summary)
               ? "not every bin was hit, which --require-all demands"
               : NULL;
}

Status summary_status(const Summary *summary) {
    const Tally tally = summary_tally(summary);
    if (tally.errors || summary_doubt(summary)) {
        return STATUS_ERROR;
    }
    return tally.failed ? STATUS_FAILED : STATUS_PASSED;
}

bool summary_should_be_full(const Summary *summary) {
    const Tally tally = summary_tally(summary);
    return summary->is_whole && summary->effort != EFFORT_QUICK && !tally.failed && !tally.errors;
}

const char *summary_caveat(const Summary *summary) {
    if (!summary->has_suite || summary_status(summary) != STATUS_PASSED) {
        return NULL;
    }
    return summary->effort == EFFORT_QUICK
               ? "--quick is no sign-off: it leaves out the generated stimulus"
           : !summary->is_whole ? "this is one shard: its bins are a part of the run's"
           : has_holes(summary)
               ? "the coverage is not full: the design was not judged on the bins that were not hit"
               : NULL;
}

void summary_list_holes(const ChipResults *chip, size_t group, unsigned most, Buffer *text) {
    const CoverModel *model = &chip->chip->checker->cover;
    unsigned holes = 0;
    for (unsigned bin = 0; bin < model->groups[group].bins; bin++) {
        if (!coverage_has(&chip->coverage, model, group, bin) && ++holes <= most) {
            buffer_add(text, "%s %s",
                       holes > 1 ? ";" : "not hit:", model->groups[group].bin_name(bin).text);
        }
    }
    if (holes > most) {
        buffer_add(text, "; and %u more", holes - most);
    }
}

void summary_free(Summary *summary) {
    for (size_t i = 0; i < summary->result_count; i++) {
        free(summary->results[i].name);
        free(summary->results[i].message);
        free(summary->results[i].moment);
    }
    free(summary->results);
    free(summary->design);
    free(summary->tool);
    free(summary->line_coverage);
}
