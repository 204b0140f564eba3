#include "chips/bc759x/checker/deadline.h"

#include <string.h>

// Of a pause that a scenario writes, and of a receiver's count.
#define ROUNDING (10 * MICROSECOND)

void bc759x_deadline_cancel(Bc759xDeadline *deadline) {
    memset(deadline->telling, 0, sizeof deadline->telling);
}

void bc759x_deadline_follow(Bc759xDeadline *deadline, const Bc759xRegisters *registers,
                            const Bc759xAction *action) {
    const bc759x_registers_t *least = &registers->least;
    const bc759x_registers_t *most = &registers->most;
    bc759x_deadline_cancel(deadline);
    if (action->effect != BC759X_PERHAPS_TAKEN || !action->cause.pause || action->in_doubt ||
        most->display_off || action->cause.command == BC759X_RESET) {
        return;
    }
    bc759x_registers_t paired_least = *least;
    bc759x_registers_t paired_most = *most;
    bc759x_registers_apply(&paired_least, action->cause.command);
    bc759x_registers_apply(&paired_most, action->cause.command);
    deadline->pause = action->cause.pause;
    memset(deadline->if_paired, 0, sizeof deadline->if_paired);
    const unsigned digits = deadline->context->chip->digits;
    for (unsigned address = 0; address < least->count; address++) {
        const uint8_t lights = paired_least.display[address] & ~most->display[address];
        const uint8_t darkens = least->display[address] & ~paired_most.display[address];
        const unsigned shift = address / digits * 8;
        deadline->telling[address % digits] |=
            (uint32_t)((lights | darkens) & ~most->blink[address]) << shift;
        deadline->if_paired[address % digits] |= (uint32_t)lights << shift;
    }
}

void bc759x_deadline_observe(Bc759xDeadline *deadline, const Bc759xView *view) {
    const uint32_t telling = deadline->telling[view->digit] & view->judged;
    if (!telling || view->faint) {
        return;
    }
    const uint32_t differing = (view->lit ^ deadline->if_paired[view->digit]) & telling;
    if (!differing) {
        deadline->longest_paired = later(deadline->longest_paired, deadline->pause);
    } else if (differing == telling &&
               (!deadline->shortest_dropped || deadline->pause < deadline->shortest_dropped)) {
        deadline->shortest_dropped = deadline->pause;
    }
    bc759x_deadline_cancel(deadline);
}

void bc759x_deadline_finish(const Bc759xDeadline *deadline) {
    const Bc759xContext *context = deadline->context;
    const Time dropped = deadline->shortest_dropped;
    if (!dropped || dropped + ROUNDING >= context->limits->usual_deadline) {
        return;
    }
    const Label paired =
        format_label(" (it kept one for %.4g ms)", bc759x_ms(deadline->longest_paired));
    result_warn(&context->results[BC759X_RULE_DEADLINE],
                "the deadline is short: the design dropped a first byte after %.4g ms of idle "
                "line%s. The datasheet gives two scan cycles, so a host may count on %.0f ms",
                bc759x_ms(dropped), deadline->longest_paired ? paired.text : "",
                bc759x_ms(context->limits->usual_deadline));
}
