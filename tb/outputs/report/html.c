#include "outputs/report/html.h"

#include <ctype.h>
#include <inttypes.h>
#include <string.h>

#include "outputs/panel/svg.h"
#include "outputs/report/html_style.h"
#include "outputs/report/html_waves.h"
#include "outputs/report/markup.h"
#include "util/text.h"

enum {
    CLOCKS_SHOWN = 12,
    HOLES_SHOWN = 12
};

typedef struct {
    const char *word;
    const char *tone; // a class of the style sheet
} Mark;

static const Mark marks[] = {[RESULT_PASSED] = {"pass", "pass"},
                             [RESULT_FAILED] = {"FAIL", "fail"},
                             [RESULT_LEFT_OUT] = {"left out", "skip"},
                             [RESULT_ERROR] = {"ERROR", "fail"}};

static void write_element(FILE *stream, const char *tag, const char *text) {
    fprintf(stream, "<%s>", tag);
    markup_text(stream, text);
    fprintf(stream, "</%s>", tag);
}

static void write_fact(FILE *stream, const char *name, const char *value) {
    if (value) {
        write_element(stream, "dt", name);
        write_element(stream, "dd", value);
        fputc('\n', stream);
    }
}

static void list_chips(const Summary *summary, Buffer *text) {
    const Result *shown[CLOCKS_SHOWN];
    size_t count = 0;
    for (size_t i = 0; i < summary->result_count && count < CLOCKS_SHOWN; i++) {
        const Result *result = &summary->results[i];
        bool is_new = result->clock_hz || summary->is_trace;
        for (size_t j = 0; j < count; j++) {
            is_new &= shown[j]->chip != result->chip || shown[j]->clock_hz != result->clock_hz;
        }
        if (is_new) {
            buffer_add(text, "%s%s", count ? ", " : "", result->chip->title);
            if (result->clock_hz) {
                buffer_add(text, " at %s", format_frequency(result->clock_hz).text);
            }
            shown[count++] = result;
        }
    }
}

static void write_facts(FILE *stream, const Summary *summary) {
    Result total = {0};
    for (size_t i = 0; i < summary->result_count; i++) {
        total.simulated += summary->results[i].simulated;
        total.cycles += summary->results[i].cycles;
        total.expectations += summary->results[i].expectations;
        total.left_out += summary->results[i].left_out;
    }
    Buffer chips = {0};
    list_chips(summary, &chips);
    const bool is_exact = strcmp(summary->level, "exact") == 0;
    fputs("<dl>\n", stream);
    write_fact(stream, summary->is_trace ? "Trace" : "Design", summary->design);
    write_fact(stream, summary->is_trace ? "Chip" : "Chip and clock", chips.text);
    write_fact(stream, "Level",
               !is_exact ? "datasheet: its rules, seen from the pins"
               : summary->tool
                   ? "exact: every output on every clock edge, and the datasheet's rules"
                   : "exact, with no RTL simulated");
    write_fact(stream, "Simulator", summary->tool);
    write_fact(stream, "bcsim", BCSIM_VERSION);
    if (summary->is_trace) {
        write_fact(stream, "Recorded", format_duration(total.simulated).text);
    } else {
        write_fact(stream, "Seed", format_label("%" PRIu64, summary->seed).text);
        fprintf(stream, "<dt>Simulated</dt><dd>%s, %" PRIu64 " cycles</dd>\n",
                format_duration(total.simulated).text, total.cycles);
        fprintf(stream, "<dt>Expectations</dt><dd>%u judged, %u left out</dd>\n",
                total.expectations, total.left_out);
    }
    write_fact(stream, "Line coverage", summary->line_coverage);
    fputs("<dt>Command</dt><dd>", stream);
    write_element(stream, "code", summary->command);
    fputs("</dd></dl>\n", stream);
    buffer_free(&chips);
}

static void write_header(FILE *stream, const Summary *summary) {
    static const Mark verdicts[] = {[STATUS_PASSED] = {"PASS", "pass"},
                                    [STATUS_FAILED] = {"FAIL", "fail"},
                                    [STATUS_ERROR] = {"NO VERDICT", "skip"}};
    const Mark verdict = verdicts[summary_status(summary)];
    const Tally tally = summary_tally(summary);
    fprintf(stream,
            "<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\"/>\n"
            "<meta name=\"viewport\" content=\"width=device-width,initial-scale=1\"/>\n"
            "<title>bcsim: %s, ",
            verdict.word);
    markup_text(stream, summary->design);
    fputs("</title>\n", stream);
    html_write_style(stream);
    fprintf(stream,
            "</head><body>\n<header class=\"%s\"><h1>%s</h1>\n<p>%s: %zu passed, %zu failed",
            verdict.tone, verdict.word, summary->is_trace ? "Rules" : "Scenarios", tally.passed,
            tally.failed + tally.errors);
    if (tally.skipped) {
        fprintf(stream, ", %zu %s", tally.skipped,
                summary->is_trace ? "not exercised" : "left out");
    }
    if (summary->not_run) {
        fprintf(stream, ", %zu not run as the run stopped early", summary->not_run);
    }
    fprintf(stream, ".%s</p>\n", tally.errors ? " An input was bad or a tool failed." : "");
    const char *remark = summary_doubt(summary) ? summary_doubt(summary) : summary_caveat(summary);
    if (remark) {
        fprintf(stream, "<p class=\"skip\"><span class=\"word\">%c%s.</span></p>\n",
                toupper(*remark), remark + 1);
    }
    write_facts(stream, summary);
    fputs("</header>\n", stream);
}

static void define_boards(FILE *stream, const Summary *summary) {
    fputs("<svg width=\"0\" height=\"0\" style=\"position:absolute\"><defs>\n", stream);
    for (size_t c = 0; c < summary->chip_count; c++) {
        const Chip *chip = summary->chips[c].chip;
        for (const Board *board = chip->boards; board < chip->boards + chip->board_count; board++) {
            size_t i = 0;
            while (i < summary->result_count && summary->results[i].board != board) {
                i++;
            }
            if (i < summary->result_count) {
                panel_svg_define_board(stream, chip, board);
            }
        }
    }
    fputs("</defs></svg>\n", stream);
}

static void write_remark(FILE *stream, const char *title, const char *text) {
    if (*text) {
        fprintf(stream, "<tr class=\"why skip\"><td></td><td colspan=\"4\">%s: ", title);
        markup_text(stream, text);
        fputs("</td></tr>\n", stream);
    }
}

static void write_rule(FILE *stream, const Summary *summary, const ChipResults *chip,
                       size_t index) {
    const bool is_trace = summary->is_trace;
    const bool names_result = !is_trace || summary->result_count > 1;
    const Rule *rule = &chip->chip->checker->rules[index];
    const RuleResult *rule_result = &chip->results[index];
    const char *tone = rule_result->failures ? "fail" : rule_result->checks ? "pass" : "skip";
    fprintf(stream, "<tr class=\"%s\">", tone);
    write_element(stream, "td", rule->name);
    fprintf(stream, "<td class=\"word\">%s</td>", result_word(rule_result));
    write_element(stream, "td",
                  rule_result->checks ? result_measured(rule_result, rule).text
                                      : rule_result->skip_reason);
    write_element(stream, "td", rule->limit);
    write_element(stream, "td", rule->section);
    fputs("</tr>\n", stream);
    if (rule_result->failures) {
        fputs("<tr class=\"why\"><td></td><td colspan=\"4\">", stream);
        markup_text(stream, names_result ? chip->failed_in[index] : NULL);
        fprintf(stream, "%s %s: ", names_result ? ", at" : "At",
                format_time(rule_result->failed_at).text);
        markup_text(stream, rule_result->failure);
        fputs("</td></tr>\n", stream);
    }
    write_remark(stream, "Warning", rule_result->warning);
    if (is_trace && rule_result->checks && !rule_result->failures) {
        write_remark(stream, "In part", rule_result->skip_reason);
    }
}

static void write_rules(FILE *stream, const Summary *summary, const ChipResults *chip) {
    fprintf(stream,
            "<h2>%s datasheet rules</h2>\n<div class=\"sheet\"><table><tr><th>Rule</th>"
            "<th>Verdict</th><th>Measured</th><th>Limit</th><th>Datasheet</th></tr>\n",
            chip->chip->title);
    for (size_t i = 0; i < chip->chip->checker->rule_count; i++) {
        write_rule(stream, summary, chip, i);
    }
    fputs("</table></div>\n", stream);
}

static void write_group(FILE *stream, const ChipResults *chip, size_t index, bool lists_holes) {
    const CoverModel *model = &chip->chip->checker->cover;
    const CoverGroup *group = &model->groups[index];
    const unsigned hit = coverage_count(&chip->coverage, model, index);
    fprintf(stream, "<tr class=\"%s\">", hit == group->bins ? "pass" : "skip");
    write_element(stream, "td", group->name);
    fprintf(stream, "<td class=\"word\">%u of %u</td><td>", hit, group->bins);
    markup_text(stream, group->meaning);
    if (lists_holes && hit < group->bins) {
        Buffer holes = {0};
        summary_list_holes(chip, index, HOLES_SHOWN, &holes);
        fputs("<p class=\"note\">", stream);
        markup_text(stream, holes.text);
        fputs("</p>", stream);
        buffer_free(&holes);
    }
    fputs("</td></tr>\n", stream);
}

static void write_coverage(FILE *stream, const Summary *summary, const ChipResults *chip) {
    const CoverModel *model = &chip->chip->checker->cover;
    fprintf(stream,
            "<h2>%s functional coverage</h2>\n<p class=\"note\">A bin is hit when its effect was "
            "judged at the pins, in a scenario that passed.</p>\n<div class=\"sheet\"><table><tr>"
            "<th>Group</th><th>Bins hit</th><th>What they are</th></tr>\n",
            chip->chip->title);
    for (size_t i = 0; i < model->group_count; i++) {
        if (group_applies(&model->groups[i], summary->effort)) {
            write_group(stream, chip, i, summary_should_be_full(summary));
        }
    }
    fputs("</table></div>\n", stream);
}

static void begin_result(FILE *stream, const Result *result) {
    const Mark mark = marks[result->kind];
    fprintf(stream, "<article class=\"%s\"><h3><span class=\"word\">%s</span> ", mark.tone,
            mark.word);
    markup_text(stream, result->name);
    fputs("</h3><p class=\"note\">", stream);
    if (result->kind == RESULT_LEFT_OUT) {
        fputs("It holds only for the reference.</p>\n", stream);
        return;
    }
    fprintf(stream, "board %s, %s", result->board->name, format_duration(result->simulated).text);
    if (result->clock_hz) {
        fprintf(stream, ", %u expectation%s", result->expectations, plural(result->expectations));
    }
    fputs("</p>\n", stream);
}

static void write_panel(FILE *stream, const char *caption, const PanelView *view) {
    fprintf(stream, "<figure><figcaption>%s</figcaption>", caption);
    panel_svg_in_page(stream, view);
    fputs("</figure>", stream);
}

static void write_pictures(FILE *stream, const Result *result) {
    const Pictures *pictures = &result->pictures;
    PanelView view = {result->chip, result->board, &pictures->actual, NULL};
    fputs("<div class=\"pair\">", stream);
    if (pictures->has_expected) {
        view.other = &pictures->expected;
        write_panel(stream, "Expected", &(PanelView){view.chip, view.board, view.other, NULL});
        write_panel(stream,
                    "Actual <i class=\"key\"></i> should be dark <i class=\"key hollow\"></i> "
                    "should be lit",
                    &view);
    } else if (pictures->has_actual) {
        write_panel(stream, "The last whole frame", &view);
    }
    fputs("</div>\n", stream);
}

static bool went_wrong(const Result *result) {
    return result->kind == RESULT_FAILED || result->kind == RESULT_ERROR;
}

static void write_rest(FILE *stream, size_t count, size_t most, const char *what) {
    if (count > most) {
        fprintf(stream, "<p>%zu more %s not shown here; <code>--junit</code> lists all.</p>\n",
                count - most, what);
    }
}

static void write_failures(FILE *stream, const Summary *summary) {
    size_t count = 0;
    size_t diagrams = 0;
    for (size_t i = 0; i < summary->result_count; i++) {
        const Result *result = &summary->results[i];
        if (!went_wrong(result) || ++count > REPORT_FAILURES) {
            continue;
        }
        fputs(count == 1 ? "<h2>Failures</h2>\n" : "", stream);
        begin_result(stream, result);
        write_element(stream, "pre", result->message);
        write_pictures(stream, result);
        if (result->moment && ++diagrams <= REPORT_DIAGRAMS) {
            html_write_waves(stream, result->chip, result->moment);
        } else if (result->moment) {
            fprintf(stream, "<p class=\"note\">Only the first %d failures have diagrams.</p>",
                    REPORT_DIAGRAMS);
        }
        fputs("</article>\n", stream);
    }
    write_rest(stream, count, REPORT_FAILURES, "that failed are");
}

static void write_others(FILE *stream, const Summary *summary) {
    size_t count = 0;
    for (size_t i = 0; i < summary->result_count; i++) {
        const Result *result = &summary->results[i];
        if (went_wrong(result) || (result->is_generated && summary->has_suite) ||
            ++count > REPORT_OTHERS) {
            continue;
        }
        if (count == 1) {
            fprintf(stream,
                    "<h2>%s</h2>\n<p class=\"note\">Each panel is the last whole frame, as "
                    "rebuilt from the pins.</p>\n<div class=\"cards\">\n",
                    summary->is_trace    ? "Traces"
                    : summary->has_suite ? "Written scenarios"
                                         : "Scenarios");
        }
        begin_result(stream, result);
        if (result->pictures.has_actual) {
            panel_svg_in_page(
                stream, &(PanelView){result->chip, result->board, &result->pictures.actual, NULL});
        }
        fputs("</article>\n", stream);
    }
    fputs(count ? "</div>\n" : "", stream);
    write_rest(stream, count, REPORT_OTHERS, "that passed or were left out are");
}

void html_write(FILE *stream, const Summary *summary) {
    write_header(stream, summary);
    define_boards(stream, summary);
    write_failures(stream, summary);
    for (size_t i = 0; i < summary->chip_count; i++) {
        if (summary->has_suite) {
            write_coverage(stream, summary, &summary->chips[i]);
        }
        write_rules(stream, summary, &summary->chips[i]);
    }
    if (!summary->is_trace || summary->result_count > 1) {
        write_others(stream, summary);
    } else if (!went_wrong(summary->results) && summary->results->pictures.has_actual) {
        fprintf(stream, "<h2>The board %s</h2>\n", summary->results->board->name);
        write_pictures(stream, summary->results);
    }
    fputs("</body></html>\n", stream);
}
