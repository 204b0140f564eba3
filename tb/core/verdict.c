#include "core/verdict.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

void result_fail(RuleResult *result, Time time, const char *format, ...) {
    result->checks++;
    if (result->failures++ == 0) {
        result->failed_at = time;
        va_list arguments;
        va_start(arguments, format);
        vsnprintf(result->failure, sizeof result->failure, format, arguments);
        va_end(arguments);
    }
}

static void widen(RuleResult *result, double least, double most, uint64_t count) {
    if (result->measurements == 0 || least < result->least) {
        result->least = least;
    }
    if (result->measurements == 0 || most > result->most) {
        result->most = most;
    }
    result->measurements += count;
}

void result_measure(RuleResult *result, double value) {
    widen(result, value, value, 1);
}

void result_skip(RuleResult *result, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(result->skip_reason, sizeof result->skip_reason, format, arguments);
    va_end(arguments);
}

void result_warn(RuleResult *result, const char *format, ...) {
    if (!result->warning[0]) {
        va_list arguments;
        va_start(arguments, format);
        vsnprintf(result->warning, sizeof result->warning, format, arguments);
        va_end(arguments);
    }
}

void result_merge(RuleResult *total, const RuleResult *part) {
    if (!total->warning[0]) {
        memcpy(total->warning, part->warning, sizeof total->warning);
    }
    if (part->failures && !total->failures) {
        total->failed_at = part->failed_at;
        memcpy(total->failure, part->failure, sizeof total->failure);
    }
    // A part with no checks says why there are none, and one with checks what it left unjudged.
    if (part->checks ? !total->checks || part->skip_reason[0]
                     : !total->checks && part->skip_reason[0]) {
        memcpy(total->skip_reason, part->skip_reason, sizeof total->skip_reason);
    }
    if (part->measurements) {
        widen(total, part->least, part->most, part->measurements);
    }
    total->checks += part->checks;
    total->failures += part->failures;
}

const char *result_word(const RuleResult *result) {
    if (result->failures) {
        return "FAIL";
    }
    return result->checks ? "pass" : "not exercised";
}

Label result_measured(const RuleResult *result, const Rule *rule) {
    if (!result->checks) {
        return format_label("-");
    }
    if (!rule->unit || !result->measurements) {
        return format_label("%" PRIu64 " check%s", result->checks, result->checks > 1 ? "s" : "");
    }
    const Label least = format_label("%.4g", result->least);
    const Label most = format_label("%.4g", result->most);
    if (strcmp(least.text, most.text) == 0) {
        return format_label("%s %s", least.text, rule->unit);
    }
    return format_label("%s to %s %s", least.text, most.text, rule->unit);
}
