#include "chips/bc759x/stimulus/packer.h"

#include <stdlib.h>

#include "chips/bc759x/stimulus/fingers.h"
#include "chips/bc759x/stimulus/looks.h"
#include "chips/bc759x/stimulus/proposal.h"
#include "core/checker.h"

enum {
    // A round that gains nothing is taken back, and tried again with more done to prepare it.
    MIX_FROM_ATTEMPT = 2,
    PAINT_FROM_ATTEMPT = 6,
    ATTEMPTS = 30,
    ORDERS = 4,        // of the pairs, that are tried for each round
    SCARCE_WORTH = 5,  // in other wishes
    HIGHEST_SPEED = 16 // past it, waiting out a lower one is quicker
};

typedef struct {
    Bc759xGoal goal;
    Bc759xDemand demand;
    bool rides; // it is no reason for a round
} Wish;

typedef struct {
    Bc759xDriver *driver;
    const Bc759xPass *pass;
    Bc759xManner usual;
    bool unpainted; // opcodes are to ride along, and need a varied picture
    Wish *wishes;
    size_t count;
    Bc759xLedger trial;
    Bc759xDriver before_round;
    Bc759xDriver best_round;
} Packer;

// At S = 1 a design's own blink timer can beat with its frames, and hide an LED's dark phase.
unsigned bc759x_base_speed(const Bc759xDriver *driver) {
    return driver->patient ? 2 : 1;
}

static Bc759xManner manner_of(const Packer *packer, const Bc759xProposal *proposal, unsigned i) {
    return (int)i == proposal->free && proposal->manner ? proposal->manner : packer->usual;
}

static bool fits(Packer *packer, Bc759xGoal goal, const Bc759xProposal *proposal) {
    const Bc759xDriver *driver = packer->driver;
    const unsigned open = driver->ledger.count;
    Bc759xLedger *trial = &packer->trial;
    bc759x_ledger_copy(trial, &driver->ledger);
    Time now = driver->now;
    for (unsigned i = 0; i < proposal->count; i++) {
        const Bc759xOccasion occasion =
            bc759x_foresee(driver, proposal->commands[i], manner_of(packer, proposal, i), &now);
        if (bc759x_claim_command(trial, &occasion, open)) {
            return false;
        }
    }
    bool gains = false;
    for (unsigned i = 0; i < trial->count; i++) {
        const Bc759xClaim *claim = &trial->claims[i];
        const bool is_goal = claim->group == goal.group && claim->bin == goal.bin;
        if ((i < open || is_goal) && !bc759x_can_be_seen(&claim->lacks, trial)) {
            return false;
        }
        gains = gains || is_goal;
    }
    return gains;
}

// A manner that is wanted for its kind costs a command little, unless TX is busy just now.
static void choose_manner(const Bc759xDriver *driver, Bc759xProposal *proposal) {
    const Bc759xLedger *ledger = &driver->ledger;
    if (proposal->free < 0 || (driver->now < driver->busy_until && !driver->patient)) {
        return;
    }
    const Bc759xKind *kind = bc759x_kind_of(ledger->kinds, proposal->commands[proposal->free]);
    for (Bc759xManner manner = MANNER_FAST; manner < MANNER_COUNT && kind->role < ROLE_SPEED;
         manner++) {
        const unsigned bin = (unsigned)(kind - ledger->kinds) * CIRCUMSTANCE_COUNT +
                             bc759x_circumstance(manner, ledger->state.display_off);
        if (bc759x_ledger_wants(ledger, GROUP_CIRCUMSTANCES, bin)) {
            proposal->manner = manner;
        }
    }
}

static void drop_unseen_claims(Bc759xLedger *ledger) {
    for (unsigned i = ledger->count; i-- > 0;) {
        if (!bc759x_can_be_seen(&ledger->claims[i].lacks, ledger)) {
            ledger->claims[i] = ledger->claims[--ledger->count];
        }
    }
}

static bool try_wish(Packer *packer, const Wish *wish, bool chained) {
    Bc759xDriver *driver = packer->driver;
    driver->ledger.groups = 1u << wish->goal.group | 1u << GROUP_CIRCUMSTANCES |
                            (packer->pass->sort == PASS_WITH_RIDERS) << GROUP_VALUES;
    const unsigned turn = script_roll(driver->script, 0, 0xFFFF);
    for (unsigned i = 0; i < wish->demand.tries; i++) {
        Bc759xProposal proposal = bc759x_propose(driver, wish->goal, chained, turn + i);
        if (wish->goal.group != GROUP_CIRCUMSTANCES) {
            choose_manner(driver, &proposal);
        }
        if (fits(packer, wish->goal, &proposal)) {
            for (unsigned k = 0; k < proposal.count; k++) {
                bc759x_send_as(driver, proposal.commands[k], manner_of(packer, &proposal, k));
            }
            drop_unseen_claims(&driver->ledger);
            return true;
        }
    }
    return false;
}

static bool is_wanted(const Packer *packer, const Wish *wish) {
    return bc759x_ledger_wants(&packer->driver->ledger, wish->goal.group, wish->goal.bin);
}

// A pair that starts with the command just sent takes only one more.
static bool chain_pair(Packer *packer) {
    const Bc759xDriver *driver = packer->driver;
    const Bc759xLatest *latest = &driver->ledger.latest;
    if (!latest->visible || driver->now != driver->commanded_at) {
        return false;
    }
    const Bc759xKind *kind = bc759x_kind_of(driver->ledger.kinds, latest->command);
    for (const Wish *wish = packer->wishes; wish < packer->wishes + packer->count; wish++) {
        if (wish->demand.first == kind && is_wanted(packer, wish) && try_wish(packer, wish, true)) {
            return true;
        }
    }
    return false;
}

// Where one data value doesn't fit, the next of its command is unlikely to.
static bool are_alike(const Wish *one, const Wish *other) {
    const Bc759xGroup group = one->goal.group;
    return group == other->goal.group && one->demand.last == other->demand.last &&
           (group == GROUP_VALUES ||
            (group == GROUP_COMMANDS && one->goal.bin / 256 == other->goal.bin / 256));
}

// Returns how many wishes it met.
static unsigned fill_round(Packer *packer) {
    unsigned met = 0;
    const Wish *failed = NULL;
    for (const Wish *wish = packer->wishes; wish < packer->wishes + packer->count; wish++) {
        if ((wish->rides && !met) || (met && failed && are_alike(failed, wish)) ||
            !is_wanted(packer, wish)) {
            continue;
        }
        if (!try_wish(packer, wish, false)) {
            failed = wish;
            continue;
        }
        for (met += !wish->rides; chain_pair(packer); met++) {
        }
    }
    return met;
}

// Few of these go into one round, so they are the first to be given room.
static bool is_scarce(const Bc759xKind *kind) {
    return kind && (kind->role >= ROLE_DIM ||
                    (kind->opcodes == 1 && kind->role == ROLE_LIGHT && kind->first != OP_SEG_ON));
}

// A pair that ends with GLOBAL_CTL ends what is in force, and so the round.
static unsigned rank_of(const Wish *wish) {
    const Bc759xDemand *demand = &wish->demand;
    if (demand->first && demand->first->role == ROLE_SWITCHES) {
        return 0;
    }
    return demand->last->role == ROLE_SWITCHES                   ? 3
           : is_scarce(demand->first) || is_scarce(demand->last) ? 1
                                                                 : 2;
}

// Data values that are alike, so that none follows its neighbour, and the pairs within their ranks.
static void shuffle(Packer *packer) {
    Wish *wishes = packer->wishes;
    for (size_t i = 1, from = 0; i < packer->count; i++) {
        const bool pairs = wishes[from].demand.first && wishes[i].demand.first;
        if (!pairs && !are_alike(&wishes[from], &wishes[i])) {
            from = i;
        }
        const size_t other = script_roll(packer->driver->script, (unsigned)from, (unsigned)i);
        const Wish moved = wishes[other];
        wishes[other] = wishes[i];
        wishes[i] = moved;
    }
    for (size_t i = 1; i < packer->count && wishes[i].demand.first; i++) {
        const Wish moved = wishes[i];
        size_t to = i;
        for (; to > 0 && rank_of(&wishes[to - 1]) > rank_of(&moved); to--) {
            wishes[to] = wishes[to - 1];
        }
        wishes[to] = moved;
    }
}

// Busy bins ride along with the dark ones, so a round with the display off has a wave too.
static bool needs_busy_tx(const Packer *packer) {
    for (size_t i = 0; i < packer->count; i++) {
        if (packer->wishes[i].demand.busy_tx || packer->wishes[i].demand.switches == DISP_OFF) {
            return true;
        }
    }
    return false;
}

static void begin_round(Packer *packer, unsigned attempt) {
    Bc759xDriver *driver = packer->driver;
    const bc759x_registers_t *state = &driver->ledger.state;
    const bool blinking = packer->pass->reach >= REACH_BLINKING;
    if (blinking && state->blink_speed > HIGHEST_SPEED) {
        bc759x_send(driver, OP_BLINK_SPEED, bc759x_base_speed(driver));
    }
    if (blinking) {
        bc759x_wait_until(driver, driver->wrapped_at);
    }
    if (attempt >= PAINT_FROM_ATTEMPT || packer->unpainted) {
        bc759x_paint(driver);
    }
    if (blinking && (attempt >= MIX_FROM_ATTEMPT || !bc759x_any_lit(state, true))) {
        bc759x_mix_blinking(driver);
    }
    if (packer->wishes[0].goal.group == GROUP_PAIRS && !state->dim_level) {
        bc759x_send(driver, OP_DIM_CTL, script_roll(driver->script, 1, 15));
    }
    if (needs_busy_tx(packer) && !driver->patient) {
        bc759x_key_wave(driver);
    }
    if (packer->pass->switches || state->blink_off) {
        // With the display off, BLINK_OFF makes no difference that a design may show.
        const unsigned switches = packer->pass->switches;
        bc759x_send(driver, OP_GLOBAL_CTL,
                    switches | (switches == DISP_OFF && script_one_in(driver->script, 3)));
    }
}

// Returns the worth of the round, which is 0 if it gains nothing.
static double play_round(Packer *packer, unsigned attempt) {
    Bc759xDriver *driver = packer->driver;
    const Time start = driver->now;
    driver->ledger.groups = 0;
    begin_round(packer, attempt);
    const unsigned met = fill_round(packer);
    if (met) {
        bc759x_end_round(driver);
    }
    unsigned worth = met;
    for (const Wish *wish = packer->wishes;
         wish < packer->wishes + packer->count && met && wish->demand.first; wish++) {
        worth += rank_of(wish) != 2 && !is_wanted(packer, wish) ? SCARCE_WORTH : 0;
    }
    return worth / (double)(driver->now - start + 1);
}

// Plays the round in several orders, and keeps the one that gains most for its time.
static bool play_best_round(Packer *packer, unsigned attempt) {
    Bc759xDriver *driver = packer->driver;
    Buffer *text = &driver->script->text;
    const size_t length = text->length;
    char *best_text = NULL;
    double best_worth = 0;
    packer->before_round = *driver;
    for (unsigned order = 0; order < (packer->wishes[0].goal.group == GROUP_PAIRS ? ORDERS : 1);
         order++) {
        if (packer->pass->reach != REACH_SPEEDS) {
            shuffle(packer); // but X then BLINK_SPEED must stay ahead of BLINK_SPEED then Y
        }
        const double worth = play_round(packer, attempt);
        if (worth > best_worth) {
            best_worth = worth;
            packer->best_round = *driver;
            free(best_text);
            best_text = copy_string(text->text + length);
        }
        *driver = packer->before_round;
        text->length = length;
        text->text[length] = 0;
    }
    if (best_text) {
        *driver = packer->best_round;
        buffer_add(text, "%s", best_text);
        free(best_text);
        packer->unpainted = false;
    }
    return best_worth > 0;
}

static Bc759xReach reach_of(const Bc759xKind *kind) {
    if (!kind || kind->role <= ROLE_EDIT) {
        return REACH_PICTURE;
    }
    return kind->role == ROLE_DIM     ? REACH_DIMMING
           : kind->role == ROLE_SPEED ? REACH_SPEEDS
                                      : REACH_BLINKING;
}

static bool suits(const Bc759xPass *pass, Bc759xGroup group, const Bc759xDemand *demand,
                  bool rides) {
    const Bc759xRole role = demand->last->role;
    if (reach_of(demand->first) > pass->reach || reach_of(demand->last) > pass->reach) {
        return false;
    }
    if (rides) {
        // The values of these two take a picture or switches of their own.
        return group != GROUP_VALUES || (role != ROLE_BLINK_BITS && role != ROLE_SWITCHES);
    }
    // A round that blinks is too long to be played for a command that needs none.
    const bool single = group == GROUP_VALUES || group == GROUP_OPCODES;
    return demand->switches == pass->switches &&
           (!single || pass->reach < REACH_BLINKING || reach_of(demand->last) == pass->reach);
}

static void gather_wishes(Packer *packer, Bc759xGroup group, bool rides) {
    const Bc759xLedger *ledger = &packer->driver->ledger;
    const Bc759xPass *pass = packer->pass;
    for (unsigned bin = 0; bin < ledger->chip->checker->cover.groups[group].bins; bin++) {
        if (!bc759x_ledger_wants(ledger, group, bin)) {
            continue;
        }
        const Bc759xGoal goal = {group, bin};
        const Bc759xDemand demand = bc759x_demand(ledger->kinds, goal);
        if (suits(pass, group, &demand, rides)) {
            packer->wishes = grow_array(packer->wishes, packer->count, sizeof *packer->wishes);
            packer->wishes[packer->count++] = (Wish){goal, demand, rides};
        }
    }
}

static bool has_work(Packer *packer) {
    const Bc759xDriver *driver = packer->driver;
    size_t kept = 0;
    for (size_t i = 0; i < packer->count; i++) {
        if (is_wanted(packer, &packer->wishes[i])) {
            packer->wishes[kept++] = packer->wishes[i];
        }
    }
    packer->count = kept;
    return kept && !packer->wishes[0].rides &&
           (packer->pass->sort != PASS_WHILE_WRAPPING || driver->now < driver->wrapped_at);
}

void bc759x_pack(Bc759xDriver *driver, const Bc759xPass *pass, Bc759xManner usual) {
    Packer *packer = allocate(sizeof *packer);
    packer->driver = driver;
    packer->pass = pass;
    packer->usual = usual;
    for (size_t i = 0; i < pass->group_count; i++) {
        gather_wishes(packer, pass->groups[i], false);
    }
    if (pass->sort == PASS_WITH_RIDERS) {
        gather_wishes(packer, GROUP_VALUES, true);
    }
    if (pass->sort != PASS_PLAIN) {
        // An opcode's claim is on the whole picture, so it can only end a round.
        gather_wishes(packer, GROUP_OPCODES, true);
        packer->unpainted = pass->reach == REACH_DIMMING;
    }
    for (unsigned attempt = 0; attempt < ATTEMPTS && has_work(packer);) {
        attempt = play_best_round(packer, attempt) ? 0 : attempt + 1;
        if (attempt == MIX_FROM_ATTEMPT && driver->now < driver->replied_at) {
            // A second reply would hide the loss of the first.
            bc759x_wait_until(driver, driver->replied_at);
            bc759x_ledger_prove(&driver->ledger, NEED_REPLY);
            attempt = 0;
        }
    }
    if (driver->ledger.state.blink_off) {
        bc759x_send(driver, OP_GLOBAL_CTL, 0);
    }
    free(packer->wishes);
    free(packer);
}
