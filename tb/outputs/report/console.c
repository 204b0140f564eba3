#include "outputs/report/console.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "outputs/panel/text.h"

static const char *plural(uint64_t count) {
    return count == 1 ? "" : "s";
}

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
    for (const char *line = result->message; line && *line;) {
        const size_t length = strcspn(line, "\n");
        printf("      %.*s\n", (int)length, line);
        line += length + (line[length] == '\n');
    }
    if (result->pictures.has_expected) {
        console_pictures(result);
    }
}

void console_pictures(const Result *result) {
    const Pictures *pictures = &result->pictures;
    panel_print(&(PanelView){result->chip, result->board, &pictures->actual,
                             pictures->has_expected ? &pictures->expected : NULL},
                text_style(stdout));
}

static void print_rule(const ChipResults *chip, size_t index, bool names_result) {
    const Rule *rule = &chip->chip->checker->rules[index];
    const RuleResult *rule_result = &chip->results[index];
    const char *colour = rule_result->failures ? COLOUR_RED
                         : rule_result->checks ? COLOUR_GREEN
                                               : COLOUR_YELLOW;
    const bool skipped = !rule_result->checks && rule_result->skip_reason[0];
    printf("  %-18s %s %-22s %s\n", rule->name,
           coloured(colour, format_label("%-13s", result_word(rule_result)).text).text,
           result_measured(rule_result, rule).text,
           skipped ? rule_result->skip_reason : rule->limit);
    if (rule_result->failures) {
        printf("      %s%sat %s: %s (datasheet: %s)\n", names_result ? chip->failed_in[index] : "",
               names_result ? ", " : "", format_time(rule_result->failed_at).text,
               rule_result->failure, rule->section);
    }
}

void console_rules(const Summary *summary) {
    for (size_t i = 0; i < summary->chip_count; i++) {
        const ChipResults *chip = &summary->chips[i];
        printf("\n%-20s %-13s %-22s %s\n", format_label("%s rules", chip->chip->title).text,
               "verdict", "measured", "limit");
        for (size_t rule = 0; rule < chip->chip->checker->rule_count; rule++) {
            print_rule(chip, rule, !summary->is_trace);
        }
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
    printf("\n%s%s%s, %s level: %" PRIu64 " cycles, %" PRIu64 " expectation%s\n", summary->design,
           summary->tool ? " on " : "", summary->tool ? summary->tool : "", summary->level, cycles,
           judged, plural(judged));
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
    if (!tally.passed && !tally.failed && !tally.errors) {
        puts("nothing was judged, which is not a pass");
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
