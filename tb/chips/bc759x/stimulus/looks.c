#include "chips/bc759x/stimulus/looks.h"

enum {
    NEEDS_BLINKING = NEED_SWITCHES | NEED_BLINKING | NEED_RATE
};

static bool takes_a_period(const Bc759xEvidence *lacks, const bc759x_registers_t *state) {
    for (unsigned address = 0; address < state->count; address++) {
        if (lacks->blink[address] ||
            (!state->blink_off && lacks->display[address] & state->blink[address])) {
            return true;
        }
    }
    return lacks->needs & NEEDS_BLINKING;
}

bool bc759x_can_be_seen(const Bc759xEvidence *lacks, const Bc759xLedger *ledger) {
    const bc759x_registers_t *state = &ledger->state;
    if (lacks->needs & NEED_SWITCHES && state->blink_off && !state->display_off &&
        !ledger->rate_timed) {
        return false;
    }
    for (unsigned address = 0; address < state->count; address++) {
        if (lacks->blink[address] & ~state->display[address]) {
            return false;
        }
    }
    return (!takes_a_period(lacks, state) || bc759x_any_lit(state, true)) &&
           (!(lacks->needs & NEED_ON_TIME) || bc759x_any_lit(state, false));
}

// Waits for the evidence that the open claims lack, and tells the ledger that it has come.
static void look(Bc759xDriver *driver) {
    Bc759xLedger *ledger = &driver->ledger;
    const bc759x_registers_t *state = &ledger->state;
    if (state->display_off) {
        bc759x_watch(driver, 2);
        bc759x_ledger_prove(ledger, NEED_SWITCHES);
        return;
    }
    bool period = false;
    unsigned slots = 1;
    for (unsigned i = 0; i < ledger->count; i++) {
        period = period || takes_a_period(&ledger->claims[i].lacks, state);
        slots = ledger->claims[i].lacks.needs & NEED_ON_TIME ? 2 : slots;
    }
    slots = period ? bc759x_slots_to_blink(driver) : slots;
    if (period && !ledger->rate_timed && !state->blink_off && bc759x_any_lit(state, true)) {
        const unsigned to_time =
            bc759x_slots_to_time(driver, bc759x_take_speed(driver, state->blink_speed));
        slots = to_time > slots ? to_time : slots;
        bc759x_ledger_prove(ledger, NEED_RATE);
    }
    bc759x_watch(driver, slots);
    for (unsigned address = 0; address < state->count; address++) {
        bc759x_ledger_see(ledger, address, period);
    }
    bc759x_ledger_prove(ledger, slots > 1 && bc759x_any_lit(state, false) ? NEED_ON_TIME : 0);
}

static bool needs_blinking(const Bc759xLedger *ledger) {
    const bc759x_registers_t steady = {.count = ledger->state.count};
    for (unsigned i = 0; i < ledger->count; i++) {
        if (takes_a_period(&ledger->claims[i].lacks, &steady)) {
            return true;
        }
    }
    return false;
}

void bc759x_end_round(Bc759xDriver *driver) {
    Bc759xLedger *ledger = &driver->ledger;
    ledger->groups = 0;
    look(driver);
    if (ledger->state.display_off && !needs_blinking(ledger)) {
        // With BLINK_OFF the picture shows in one frame.
        bc759x_send(driver, OP_GLOBAL_CTL, BLINK_OFF);
        look(driver);
    } else if (ledger->state.display_off || ledger->state.blink_off) {
        bc759x_send(driver, OP_GLOBAL_CTL, 0);
        look(driver);
    }
    bc759x_ledger_prove(ledger, driver->now >= driver->replied_at ? NEED_REPLY : 0);
}

void bc759x_time_levels(Bc759xDriver *driver) {
    Bc759xLedger *ledger = &driver->ledger;
    unsigned levels = 0;
    for (unsigned i = 0; i < ledger->count; i++) {
        levels |= ledger->claims[i].lacks.levels;
    }
    if (levels) {
        bc759x_send(driver, OP_WRITE_ALL, 0xFF);
        bc759x_send(driver, OP_BLINK_WT_CLR, 0xFF);
    }
    for (; levels; levels &= levels - 1) {
        bc759x_send(driver, OP_DIM_CTL, (unsigned)__builtin_ctz(levels));
        bc759x_watch(driver, 2);
        bc759x_ledger_prove(ledger, NEED_ON_TIME);
    }
}
