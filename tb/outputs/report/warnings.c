#include "outputs/report/warnings.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "util/hash.h"

bool warnings_note(Warnings *warnings, const Event *event) {
    const char *topic = event->topic ? event->topic : "other";
    size_t index = 0;
    while (index < warnings->kind_count && strcmp(warnings->kinds[index].topic, topic) != 0) {
        index++;
    }
    if (index == MOST_WARNING_KINDS) {
        return true;
    }
    warnings->kind_count += index == warnings->kind_count;
    WarningKind *kind = &warnings->kinds[index];
    kind->topic = topic;
    kind->count++;
    const uint64_t hash = hash_text(0, event->text);
    bool tells = kind->told_count < WARNINGS_TOLD;
    for (unsigned i = 0; i < kind->told_count; i++) {
        tells &= kind->told[i] != hash;
    }
    if (tells) {
        kind->told[kind->told_count++] = hash;
    }
    return tells;
}

void warnings_print_repeats(const Warnings *warnings) {
    for (size_t i = 0; i < warnings->kind_count; i++) {
        const WarningKind *kind = &warnings->kinds[i];
        if (kind->count > kind->told_count) {
            printf("%18s  warning: %s: %" PRIu64 " times in all, %" PRIu64 " more than shown\n", "",
                   kind->topic, kind->count, kind->count - kind->told_count);
        }
    }
}
