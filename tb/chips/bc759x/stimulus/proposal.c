#include "chips/bc759x/stimulus/proposal.h"

#include <assert.h>
#include <string.h>

static Bc759xNumbering numbering_of(Bc759xGroup group) {
    return group == GROUP_VALUES ? BY_VALUE : group == GROUP_COMMANDS ? BY_COMMAND : BY_OPCODE;
}

static Bc759xDemand demand_of_pair(const Bc759xKind *kinds, unsigned pair, Bc759xRole end) {
    const unsigned count = bc759x_count_before(kinds, BY_KIND, end);
    return (Bc759xDemand){.first = &kinds[pair / count], .last = &kinds[pair % count], .tries = 6};
}

Bc759xDemand bc759x_demand(const Bc759xKind *kinds, Bc759xGoal goal) {
    Bc759xDemand demand = {.tries = 6};
    if (goal.group == GROUP_PAIRS) {
        demand = demand_of_pair(kinds, goal.bin / IN_FORCE_COUNT, ROLE_RESET);
        demand.switches = goal.bin % IN_FORCE_COUNT == IN_FORCE_DISPLAY_OFF ? DISP_OFF : 0;
        demand.busy_tx = goal.bin % IN_FORCE_COUNT == IN_FORCE_BUSY_TX;
    } else if (goal.group == GROUP_SAME_REGISTER) {
        demand = demand_of_pair(kinds, goal.bin, ROLE_BLINK_DIGITS);
        demand.tries = 40;
    } else if (goal.group == GROUP_CIRCUMSTANCES) {
        const Bc759xCircumstance circumstance = goal.bin % CIRCUMSTANCE_COUNT;
        const bool dark = circumstance == SENT_LATE_IN_THE_DARK ||
                          circumstance == SENT_AFTER_LONE_BYTE_IN_THE_DARK;
        demand.last = &kinds[goal.bin / CIRCUMSTANCE_COUNT];
        demand.switches = dark ? DISP_OFF : circumstance == SENT_WITH_BLINK_OFF ? BLINK_OFF : 0;
        demand.busy_tx = circumstance == SENT_WITH_BUSY_TX;
    } else {
        demand.last =
            bc759x_kind_of(kinds, bc759x_numbered(kinds, numbering_of(goal.group), goal.bin, 0));
        if (goal.group == GROUP_VALUES || goal.group == GROUP_COMMANDS) {
            demand.tries = goal.group == GROUP_VALUES ? demand.last->opcodes : 1;
        }
    }
    return demand;
}

static void add(Bc759xProposal *proposal, uint16_t command) {
    proposal->commands[proposal->count++] = command;
}

// The speed only rises: a design may take 257 frames over a lower one. A step must be more than the
// rate's tolerance.
static uint16_t with_next_speed(const Bc759xDriver *driver, const Bc759xProposal *proposal,
                                uint16_t command) {
    const uint16_t before = proposal->count ? proposal->commands[proposal->count - 1] : 0;
    const unsigned speed =
        before >> 8 == OP_BLINK_SPEED ? before & 0xFF : driver->ledger.state.blink_speed;
    return command >> 8 == OP_BLINK_SPEED ? bc759x_command(OP_BLINK_SPEED, speed + 1 + speed / 8)
                                          : command;
}

static void add_any(Bc759xDriver *driver, Bc759xProposal *proposal, Bc759xNumbering by,
                    unsigned number) {
    const unsigned filler = bc759x_filler(driver) | (script_one_in(driver->script, 8) ? 0xFF : 0);
    add(proposal, with_next_speed(driver, proposal,
                                  bc759x_numbered(driver->ledger.kinds, by, number, filler)));
}

// With a data value that is still wanted, if one is found soon.
static void add_kind(Bc759xDriver *driver, Bc759xProposal *proposal, const Bc759xKind *kind) {
    enum {
        LOOKS = 64
    };
    const Bc759xLedger *ledger = &driver->ledger;
    add_any(driver, proposal, BY_KIND, (unsigned)(kind - ledger->kinds));
    if (kind->role != ROLE_LIGHT || !(ledger->groups >> GROUP_VALUES & 1) ||
        script_one_in(driver->script, 4)) {
        return;
    }
    uint16_t *command = &proposal->commands[proposal->count - 1];
    const unsigned first = bc759x_number_of(ledger->kinds, BY_VALUE, *command & 0xFF00);
    for (unsigned look = 0; look < LOOKS; look++) {
        const unsigned data = script_roll(driver->script, 0, kind->values - 1u);
        if (bc759x_ledger_wants(ledger, GROUP_VALUES, first + data)) {
            *command = bc759x_command(*command >> 8, data);
            return;
        }
    }
}

static void add_sandwich(Bc759xDriver *driver, Bc759xProposal *proposal,
                         const Bc759xDemand *demand) {
    add_kind(driver, proposal, demand->last);
    add_kind(driver, proposal, demand->first);
    add_kind(driver, proposal, demand->last);
    // The first goes to the register of the last, with other data.
    const uint16_t last = proposal->commands[2];
    const bool is_segment = last >> 8 == OP_SEG_OFF || last >> 8 == OP_SEG_ON;
    proposal->commands[0] = last ^ script_roll(driver->script, 1, is_segment ? 7 : 0xFF);
    proposal->free = 0;
}

// First whatever makes every bit of the command show.
static void add_exact(Bc759xProposal *proposal, const bc759x_registers_t *state, Bc759xRole role,
                      uint16_t command) {
    const unsigned opcode = command >> 8;
    const unsigned data = command & 0xFF;
    if ((role == ROLE_BLINK_BITS && state->display[opcode & 0x0F] != 0xFF) ||
        (role == ROLE_BLINK_DIGITS && memchr(state->display, 0, state->count))) {
        add(proposal, bc759x_command(OP_WRITE_ALL, 0xFF));
    }
    bc759x_registers_t after = *state;
    bc759x_registers_apply(&after, command);
    if (role == ROLE_BLINK_BITS) {
        add(proposal, bc759x_command(opcode ^ OP_BLINK_WT_CLR ^ OP_BLINK_WT_SET, 0xFF));
    } else if (role == ROLE_SWITCHES) {
        add(proposal, bc759x_command(opcode, data ^ DISP_OFF));
    } else if (role == ROLE_BLINK_DIGITS ||
               (role == ROLE_DIM && after.dim_level == state->dim_level)) {
        add(proposal, bc759x_command(opcode, ~data));
    } else if ((opcode == OP_SEG_OFF || opcode == OP_SEG_ON) &&
               after.display[data / 8] == state->display[data / 8]) {
        add(proposal, bc759x_command(opcode ^ OP_SEG_OFF ^ OP_SEG_ON, data));
    }
    add(proposal, command);
}

static Bc759xManner manner_for(Bc759xCircumstance circumstance) {
    for (Bc759xManner manner = MANNER_FAST; manner < MANNER_COUNT; manner++) {
        if (bc759x_circumstance(manner, false) == circumstance ||
            bc759x_circumstance(manner, true) == circumstance) {
            return manner;
        }
    }
    return MANNER_PLAIN;
}

Bc759xProposal bc759x_propose(Bc759xDriver *driver, Bc759xGoal goal, bool chained, unsigned turn) {
    const Bc759xLedger *ledger = &driver->ledger;
    const Bc759xDemand demand = bc759x_demand(ledger->kinds, goal);
    Bc759xProposal proposal = {.free = -1};
    assert(demand.last);
    if (goal.group == GROUP_SAME_REGISTER && !chained && bc759x_reads_register(demand.last)) {
        add_sandwich(driver, &proposal, &demand);
        return proposal;
    }
    if (demand.first) {
        if (!chained && demand.first->role == ROLE_SWITCHES) {
            add_kind(driver, &proposal, demand.first);
        }
        if (!chained) {
            proposal.free = (int)proposal.count;
            add_kind(driver, &proposal, demand.first);
        }
        add_kind(driver, &proposal, demand.last);
        return proposal;
    }
    if (goal.group == GROUP_AFTER_FF) {
        const unsigned address = script_roll(driver->script, 0, ledger->state.count - 1u);
        const unsigned opcode = script_one_in(driver->script, 2) ? OP_DIRECT_WT : OP_DECODE_WT;
        add(&proposal, bc759x_command(opcode + address, 0xFF));
        add_any(driver, &proposal, BY_OPCODE, goal.bin);
        return proposal;
    }
    if (goal.group == GROUP_OPCODES) {
        add_any(driver, &proposal, BY_OPCODE, goal.bin);
    } else if (goal.group == GROUP_CIRCUMSTANCES) {
        add_kind(driver, &proposal, demand.last);
        proposal.manner = manner_for(goal.bin % CIRCUMSTANCE_COUNT);
    } else {
        add_exact(&proposal, &ledger->state, demand.last->role,
                  bc759x_numbered(ledger->kinds, numbering_of(goal.group), goal.bin,
                                  turn * demand.last->values));
    }
    proposal.free = (int)proposal.count - 1;
    return proposal;
}
