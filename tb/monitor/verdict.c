#include "monitor/verdict.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

void finding_fail(Finding *finding, Time time, const char *format, ...) {
    finding->checks++;
    if (finding->failures++ == 0) {
        finding->failed_at = time;
        va_list arguments;
        va_start(arguments, format);
        vsnprintf(finding->failure, sizeof finding->failure, format, arguments);
        va_end(arguments);
    }
}

static void widen(Finding *finding, double least, double most, uint64_t count) {
    if (finding->measurements == 0 || least < finding->least) {
        finding->least = least;
    }
    if (finding->measurements == 0 || most > finding->most) {
        finding->most = most;
    }
    finding->measurements += count;
}

void finding_measure(Finding *finding, double value) {
    widen(finding, value, value, 1);
}

void finding_obstruct(Finding *finding, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(finding->obstacle, sizeof finding->obstacle, format, arguments);
    va_end(arguments);
}

void finding_merge(Finding *total, const Finding *part) {
    if (part->failures && !total->failures) {
        total->failed_at = part->failed_at;
        memcpy(total->failure, part->failure, sizeof total->failure);
    }
    if (part->obstacle[0]) {
        memcpy(total->obstacle, part->obstacle, sizeof total->obstacle);
    }
    if (part->measurements) {
        widen(total, part->least, part->most, part->measurements);
    }
    total->checks += part->checks;
    total->failures += part->failures;
}

const char *finding_word(const Finding *finding) {
    if (finding->failures) {
        return "FAIL";
    }
    return finding->checks ? "pass" : "not exercised";
}

Label finding_measured(const Finding *finding, const Rule *rule) {
    if (!finding->checks) {
        return format_label("-");
    }
    if (!rule->unit || !finding->measurements) {
        return format_label("%" PRIu64 " check%s", finding->checks, finding->checks > 1 ? "s" : "");
    }
    const Label least = format_label("%.4g", finding->least);
    const Label most = format_label("%.4g", finding->most);
    if (strcmp(least.text, most.text) == 0) {
        return format_label("%s %s", least.text, rule->unit);
    }
    return format_label("%s to %s %s", least.text, most.text, rule->unit);
}
