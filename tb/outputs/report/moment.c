#include "outputs/report/moment.h"

#include <string.h>

enum {
    MOST_BEFORE = MOMENT_SAMPLES * 3 / 4
};

static void drop_oldest(Moment *moment, size_t count) {
    moment->count -= count;
    memmove(moment->samples, moment->samples + count, moment->count * sizeof moment->samples[0]);
}

void moment_add(Moment *moment, const Sample *expected, const Sample *actual) {
    const Time start = moment->failed_at > MOMENT_BEFORE ? moment->failed_at - MOMENT_BEFORE : 0;
    const Time end = moment->failed_at + MOMENT_AFTER;
    if (moment->count == MOMENT_SAMPLES) {
        return;
    }
    moment->end = actual->time < end ? actual->time : end;
    if (actual->time > end) {
        return;
    }
    if (actual->time <= start) {
        moment->count = 0;
    } else if (actual->time < moment->failed_at && moment->count == MOST_BEFORE) {
        drop_oldest(moment, MOST_BEFORE / 4);
    }
    moment->samples[moment->count].time = actual->time > start ? actual->time : start;
    moment->samples[moment->count].expected = expected->pins;
    moment->samples[moment->count++].actual = actual->pins;
}

void moment_finish(Moment *moment, Time end) {
    if (moment->count < MOMENT_SAMPLES) {
        moment->end =
            end < moment->failed_at + MOMENT_AFTER ? end : moment->failed_at + MOMENT_AFTER;
    }
}
