#include "outputs/report/summary.h"

#include <stdlib.h>

static ChipResults *results_of(Summary *summary, const Chip *chip) {
    size_t index = 0;
    while (index < summary->chip_count && summary->chips[index].chip != chip) {
        index++;
    }
    summary->chips[index].chip = chip;
    summary->chip_count += index == summary->chip_count;
    return &summary->chips[index];
}

const Result *summary_add(Summary *summary, const Result *result, const RuleResult *results) {
    ChipResults *total = results_of(summary, result->chip);
    for (size_t rule = 0; results && rule < result->chip->checker->rule_count; rule++) {
        if (results[rule].failures && !total->failed_in[rule]) {
            total->failed_in[rule] = result->name;
        }
        result_merge(&total->results[rule], &results[rule]);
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

Status summary_status(const Summary *summary) {
    const Tally tally = summary_tally(summary);
    if (tally.errors || (!tally.passed && !tally.failed)) {
        return STATUS_ERROR;
    }
    return tally.failed ? STATUS_FAILED : STATUS_PASSED;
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
}
