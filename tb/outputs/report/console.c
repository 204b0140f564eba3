#include "outputs/report/console.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "outputs/panel/text.h"
#include "util/text.h"

void console_result(const Result *result) {
    static const struct {
        const char *word;
        const char *colour;
    } marks[] = {[RESULT_PASSED] = {"pass ", COLOUR_GREEN},
                 [RESULT_FAILED] = {"FAIL ", COLOUR_RED},
                 [RESULT_LEFT_OUT] = {"skip ", COLOUR_YELLOW},
                 [RESULT_ERROR] = {"ERROR", COLOUR_RED}};
    printf("%s %-44s ", coloured(marks[result->kind].colour, marks[result->kind].word).text,
           result->name);
    if (result->kind == RESULT_LEFT_OUT) {
        puts("holds only for the reference");
        return;
    }
    printf("%9s", format_duration(result->simulated).text);
    if (result->cycles) {
        printf(" %11" PRIu64 " cycles", result->cycles);
    }
    putchar('\n');
    // An error's words go to stderr.
    for (const char *line = result->kind == RESULT_ERROR ? NULL : result->message; line && *line;) {
        const size_t length = strcspn(line, "\n");
        printf("      %.*s\n", (int)length, line);
        line += length + (line[length] == '\n');
    }
    if (result->pictures.has_expected) {
        console_pictures(result);
    }
}

void console_repeated_failure(const Result *result, const char *cause) {
    printf("%s %-44s %9s  %s again\n", coloured(COLOUR_RED, "FAIL ").text, result->name,
           format_duration(result->simulated).text, cause);
}

void console_pictures(const Result *result) {
    const Pictures *pictures = &result->pictures;
    panel_print(&(PanelView){result->chip, result->board, &pictures->actual,
                             pictures->has_expected ? &pictures->expected : NULL},
                text_style(stdout));
}

static void print_rule(const Summary *summary, const ChipResults *chip, size_t index,
                       bool explains) {
    const Rule *rule = &chip->chip->checker->rules[index];
    const RuleResult *result = &chip->results[index];
    const char *colour = result->failures ? COLOUR_RED
                         : result->checks ? COLOUR_GREEN
                                          : COLOUR_YELLOW;
    const bool skipped = !result->checks && result->skip_reason[0];
    printf("  %-18s %s %-22s %s\n", rule->name,
           coloured(colour, format_label("%-13s", result_word(result)).text).text,
           result_measured(result, rule).text, skipped ? result->skip_reason : rule->limit);
    if (summary->is_trace && result->checks && !result->failures && result->skip_reason[0]) {
        printf("      in part: %s\n", result->skip_reason);
    }
    if (result->failures && explains) {
        const bool names_result = !summary->is_trace || summary->result_count > 1;
        printf("      %s%sat %s: %s (datasheet: %s)\n", names_result ? chip->failed_in[index] : "",
               names_result ? ", " : "", format_time(result->failed_at).text, result->failure,
               rule->section);
    }
}

static void print_rules(const Summary *summary, const ChipResults *chip, bool explains) {
    printf("\n%-20s %-13s %-22s %s\n", format_label("%s rules", chip->chip->title).text, "verdict",
           "measured", "limit");
    for (size_t rule = 0; rule < chip->chip->checker->rule_count; rule++) {
        print_rule(summary, chip, rule, explains);
    }
}

static void print_rules_briefly(const ChipResults *chip) {
    const CheckerKind *checker = chip->chip->checker;
    size_t passed = 0;
    for (size_t rule = 0; rule < checker->rule_count; rule++) {
        passed += chip->results[rule].checks && !chip->results[rule].failures;
    }
    printf("%s: %zu of %zu rules pass\n", chip->chip->title, passed, checker->rule_count);
}

static void print_unexercised(const ChipResults *chip) {
    const CheckerKind *checker = chip->chip->checker;
    for (size_t rule = 0; rule < checker->rule_count; rule++) {
        const RuleResult *result = &chip->results[rule];
        if (!result->checks) {
            printf("  %-18s %s%s%s\n", checker->rules[rule].name,
                   coloured(COLOUR_YELLOW, result_word(result)).text,
                   result->skip_reason[0] ? ": " : "", result->skip_reason);
        }
    }
}

static void print_coverage(const Summary *summary, const ChipResults *chip, unsigned holes_listed) {
    const CoverModel *model = &chip->chip->checker->cover;
    printf("%-20s %8s    %s\n", "  coverage group", "bins hit", "total");
    for (size_t i = 0; i < model->group_count; i++) {
        const CoverGroup *group = &model->groups[i];
        if (!group_applies(group, summary->effort)) {
            continue;
        }
        const unsigned hit = coverage_count(&chip->coverage, model, i);
        printf("  %-18s %s of %-6u %s\n", group->name,
               coloured(hit == group->bins ? COLOUR_GREEN : COLOUR_YELLOW,
                        format_label("%8u", hit).text)
                   .text,
               group->bins, group->meaning);
        if (holes_listed && hit < group->bins) {
            Buffer holes = {0};
            summary_list_holes(chip, i, holes_listed, &holes);
            printf("      %s\n", holes.text);
            buffer_free(&holes);
        }
    }
}

static void print_design_warnings(const ChipResults *chip) {
    const CheckerKind *checker = chip->chip->checker;
    for (size_t rule = 0; rule < checker->rule_count; rule++) {
        if (chip->results[rule].warning[0]) {
            printf("%s rule %s: %s\n", coloured(COLOUR_YELLOW, "warning:").text,
                   checker->rules[rule].name, chip->results[rule].warning);
        }
    }
}

void console_basis(const Summary *summary, unsigned verbosity) {
    const Tally tally = summary_tally(summary);
    const bool passed = !tally.failed && !tally.errors;
    const bool by_rules = strcmp(summary->level, "datasheet") == 0;
    const bool should_be_full = summary_should_be_full(summary);
    for (size_t i = 0; i < summary->chip_count; i++) {
        const ChipResults *chip = &summary->chips[i];
        if (verbosity || (by_rules && !(summary->has_suite && passed))) {
            print_rules(summary, chip, summary->is_trace || verbosity);
        } else if (summary->has_suite && passed) {
            print_rules_briefly(chip);
            print_unexercised(chip);
        }
        if ((summary->has_suite && passed) || (verbosity && !summary->is_trace)) {
            print_coverage(summary, chip, !should_be_full ? 0 : verbosity ? 20 : 3);
        }
        print_design_warnings(chip);
    }
}

static void print_run_totals(const Summary *summary, Tally tally) {
    uint64_t cycles = 0;
    uint64_t judged = 0;
    uint64_t left_out = 0;
    for (size_t i = 0; i < summary->result_count; i++) {
        cycles += summary->results[i].cycles;
        judged += summary->results[i].expectations;
        left_out += summary->results[i].left_out;
    }
    printf("\n%s%s%s, %s level: %" PRIu64 " cycles, %" PRIu64 " expectation%s, seed %" PRIu64 "\n",
           summary->design, summary->tool ? " on " : "", summary->tool ? summary->tool : "",
           summary->level, cycles, judged, plural(judged), summary->seed);
    if (tally.skipped || left_out) {
        printf("left out, as they hold only for the reference: %zu scenario%s and %" PRIu64
               " expectation%s\n",
               tally.skipped, plural(tally.skipped), left_out, plural(left_out));
    }
}

void console_totals(const Summary *summary) {
    const Tally tally = summary_tally(summary);
    if (!summary->is_trace) {
        print_run_totals(summary, tally);
    } else {
        printf("\n%zu rule%s not exercised\n", tally.skipped, plural(tally.skipped));
    }
    if (summary->line_coverage) {
        printf("line coverage: %s\n", summary->line_coverage);
    }
    if (summary->not_run) {
        printf("stopped early: %zu more not run\n", summary->not_run);
    }
    const char *remark = summary_doubt(summary) ? summary_doubt(summary) : summary_caveat(summary);
    if (summary->is_shard && !tally.passed && !tally.failed && !tally.errors) {
        remark = "this shard has no scenario to judge";
    }
    if (remark) {
        puts(remark);
    }
    printf("%zu passed, %zu failed\n", tally.passed, tally.failed + tally.errors);
}

void console_event(const Chip *chip, const Event *event, unsigned verbosity) {
    const Label byte = format_label("%s %02" PRIX32,
                                    event->kind == EVENT_HOST_BYTE     ? "host byte"
                                    : event->kind == EVENT_BROKEN_BYTE ? "broken byte"
                                    : chip->host == HOST_UART          ? "tx byte"
                                                                       : "dout byte",
                                    event->value);
    const unsigned needed = event->kind == EVENT_WARNING ? 0 : event->text ? 1 : 2;
    if (event->kind == EVENT_LIGHT || verbosity < needed) {
        return;
    }
    printf("%18s  %s%s", format_time(event->time).text,
           event->kind == EVENT_WARNING ? "warning: " : "", event->text ? event->text : byte.text);
    if (event->line && event->kind == EVENT_WARNING) {
        printf(" (line %" PRIu32 ")", event->line);
    }
    putchar('\n');
}
