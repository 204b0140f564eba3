#include "outputs/report/junit.h"

#include <inttypes.h>

#include "outputs/panel/text.h"
#include "outputs/report/markup.h"

static void write_property(FILE *stream, const char *name, const char *value) {
    if (value) {
        fprintf(stream, "      <property name=\"%s\" value=\"", name);
        markup_text(stream, value);
        fputs("\"/>\n", stream);
    }
}

static void begin_case(FILE *stream, const char *group, const char *name, double seconds) {
    fprintf(stream, "    <testcase classname=\"%s\" name=\"", group);
    markup_text(stream, name);
    fprintf(stream, "\" time=\"%.3f\">", seconds);
}

// `element` is "failure", "error" or "skipped".
static void write_cause(FILE *stream, const char *element, const char *message) {
    fprintf(stream, "<%s message=\"", element);
    markup_first_line(stream, message);
    fputs("\">", stream);
    markup_text(stream, message);
    fprintf(stream, "</%s>", element);
}

static void write_result(FILE *stream, const Result *result) {
    begin_case(stream, result->chip->name, result->name, result->seconds);
    if (result->kind == RESULT_LEFT_OUT) {
        write_cause(stream, "skipped", "it holds only for the reference");
    } else if (result->kind != RESULT_PASSED) {
        Buffer message = {0};
        buffer_add(&message, "%s", result->message ? result->message : "");
        const Pictures *pictures = &result->pictures;
        if (pictures->has_expected) {
            panel_text(
                &(PanelView){result->chip, result->board, &pictures->actual, &pictures->expected},
                (TextStyle){0}, &message);
        }
        write_cause(stream, result->kind == RESULT_ERROR ? "error" : "failure", message.text);
        buffer_free(&message);
    }
    fputs("</testcase>\n", stream);
}

static void write_rule(FILE *stream, const Chip *chip, const Rule *rule,
                       const RuleResult *rule_result) {
    begin_case(stream, format_label("%s.rules", chip->name).text, rule->name, 0);
    Buffer text = {0};
    if (rule_result->failures) {
        buffer_add(&text, "at %s: %s\n", format_time(rule_result->failed_at).text,
                   rule_result->failure);
    } else if (!rule_result->checks) {
        buffer_add(&text, "not exercised%s%s\n", rule_result->skip_reason[0] ? ": " : "",
                   rule_result->skip_reason);
    }
    if (rule_result->checks) {
        buffer_add(&text, "measured: %s\n", result_measured(rule_result, rule).text);
    }
    if (rule_result->checks && !rule_result->failures && rule_result->skip_reason[0]) {
        buffer_add(&text, "in part: %s\n", rule_result->skip_reason);
    }
    if (rule_result->warning[0]) {
        buffer_add(&text, "warning: %s\n", rule_result->warning);
    }
    buffer_add(&text, "limit: %s\ndatasheet: %s\n", rule->limit, rule->section);
    if (rule_result->failures || !rule_result->checks) {
        write_cause(stream, rule_result->failures ? "failure" : "skipped", text.text);
    } else {
        fputs("<system-out>", stream);
        markup_text(stream, text.text);
        fputs("</system-out>", stream);
    }
    buffer_free(&text);
    fputs("</testcase>\n", stream);
}

// The schema has `skipped` on a suite, and not on the list of suites.
static void write_counts(FILE *stream, bool is_suite, const Summary *summary, Tally tally) {
    double seconds = 0;
    for (size_t i = 0; i < summary->result_count; i++) {
        seconds += summary->results[i].seconds;
    }
    fprintf(stream,
            "%s name=\"bcsim %s\" tests=\"%zu\" failures=\"%zu\" errors=\"%zu\"%s time=\"%.3f\">\n",
            is_suite ? "  <testsuite" : "<testsuites", summary->is_trace ? "check" : "run",
            tally.passed + tally.failed + tally.errors + tally.skipped, tally.failed, tally.errors,
            is_suite ? format_label(" skipped=\"%zu\"", tally.skipped).text : "", seconds);
}

void junit_write(FILE *stream, const Summary *summary) {
    Tally tally = summary_tally(summary);
    // CI servers show a file of skipped tests as green.
    const char *doubt = summary_doubt(summary);
    tally.errors += doubt != NULL;
    fputs("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n", stream);
    write_counts(stream, false, summary, tally);
    write_counts(stream, true, summary, tally);
    fputs("    <properties>\n", stream);
    write_property(stream, "bcsim", BCSIM_VERSION);
    write_property(stream, summary->is_trace ? "trace" : "design", summary->design);
    write_property(stream, "tool", summary->tool);
    write_property(stream, "level", summary->level);
    write_property(stream, "seed",
                   summary->is_trace ? NULL : format_label("%" PRIu64, summary->seed).text);
    write_property(stream, "not run",
                   summary->not_run ? format_label("%zu", summary->not_run).text : NULL);
    write_property(stream, "caveat", summary_caveat(summary));
    write_property(stream, "command", summary->command);
    fputs("    </properties>\n", stream);
    if (summary->is_trace) {
        const Chip *chip = summary->chips[0].chip;
        for (size_t i = 0; i < chip->checker->rule_count; i++) {
            write_rule(stream, chip, &chip->checker->rules[i], &summary->chips[0].results[i]);
        }
    }
    for (size_t i = 0; i < summary->result_count && !summary->is_trace; i++) {
        write_result(stream, &summary->results[i]);
    }
    if (doubt) {
        begin_case(stream, "bcsim", "anything judged", 0);
        write_cause(stream, "error", doubt);
        fputs("</testcase>\n", stream);
    }
    fputs("  </testsuite>\n</testsuites>\n", stream);
}
