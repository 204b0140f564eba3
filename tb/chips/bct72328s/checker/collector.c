#include "chips/bct72328s/checker/collector.h"

// An outcome, with the settings that it leaves. They are all known.
typedef struct {
    BctClaims *claims;
    const BctOutcome *outcome;
    const SerialTransfer *transfer;
    BctKind kind;
    unsigned mode;
    unsigned width;
    bool is_cathode;
    bool is_fixed;
    bool is_lit;
} Scene;

static bool is_single(unsigned values) {
    return !(values & (values - 1));
}

static bool is_known_cell(unsigned values) {
    return !(values & values >> 8);
}

static bool holds(const BctOutcome *outcome, BctFieldId id) {
    return outcome->state->fields[id].now == BCT_YES;
}

static bool changed(const BctOutcome *outcome, BctFieldId id) {
    return outcome->state->fields[id].now != outcome->before[id];
}

static void claim(const Scene *scene, BctGroup group, unsigned bin, BctProof proof) {
    bct_claims_add(scene->claims, group, bin, proof, scene->outcome->now);
}

static BctProof with(BctProof proof, unsigned needs) {
    proof.needs |= needs;
    return proof;
}

static BctProof needing(unsigned needs) {
    return (BctProof){.needs = (uint8_t)needs};
}

static unsigned display_needs(const Scene *scene) {
    return BCT_NEEDS_DISPLAY | (scene->is_lit ? BCT_NEEDS_WIDTH : 0);
}

static unsigned style_of(const Scene *scene) {
    return 2 * scene->is_cathode + scene->is_fixed;
}

static BctUse use_of(BctKind kind) {
    return kind == BCT_KIND_READ    ? BCT_USE_READ
           : kind == BCT_KIND_WRITE ? BCT_USE_WRITE
                                    : BCT_USE_COMMAND;
}

static BctKind write_kind(const BctOutcome *outcome) {
    const uint64_t length = outcome->transfer->count - 1;
    const unsigned address = outcome->transfer->bytes[0] & 0x0F;
    if (!length) {
        return BCT_KIND_ADDRESS;
    }
    if (!holds(outcome, BCT_FIELD_WRITING)) {
        return BCT_KINDS;
    }
    if (address >= BCT_CELLS) {
        return BCT_KIND_INVALID_WRITE;
    }
    const unsigned start = holds(outcome, BCT_FIELD_FIXED) ? 0 : address;
    return start + length <= BCT_CELLS ? BCT_KIND_WRITE : BCT_KINDS;
}

// BCT_KINDS if it is undefined, or leaves a setting unknown.
static BctKind kind_of(const BctOutcome *outcome) {
    const SerialTransfer *transfer = outcome->transfer;
    bool is_defined = serial_is_clear(transfer);
    for (BctFieldId id = BCT_FIELD_MODE; id < BCT_FIELD_COUNT; id++) {
        is_defined &= is_single(outcome->state->fields[id].now);
    }
    if (!is_defined || !transfer->count) {
        return is_defined ? BCT_KIND_CUT : BCT_KINDS;
    }
    switch (transfer->bytes[0] & BCT_COMMAND_BITS) {
    case BCT_MODE_COMMAND:
        return changed(outcome, BCT_FIELD_MODE) ? BCT_KIND_NEW_MODE : BCT_KIND_SAME_MODE;
    case BCT_DATA_COMMAND:
        return transfer->reading ? BCT_KIND_READ : BCT_KIND_SETTING;
    case BCT_CONTROL_COMMAND:
        return transfer->bytes[0] & BCT_ON_BIT ? BCT_KIND_ON : BCT_KIND_OFF;
    default:
        return write_kind(outcome);
    }
}

static unsigned cells_written(const Scene *scene) {
    return scene->is_fixed ? 1 : (unsigned)scene->transfer->count - 1;
}

// A write shows only if it changes a cell that was known. Otherwise `any_bits` is 0.
static BctProof cell_proof(const Scene *scene, unsigned address) {
    const unsigned before = scene->outcome->before[address];
    const unsigned bits = (before ^ scene->outcome->state->fields[address].now) & 0xFF;
    return (BctProof){.cell = (uint8_t)address, .any_bits = is_known_cell(before) ? bits : 0};
}

static void overwrite(const Scene *scene) {
    static const uint8_t overwritten[BCT_KINDS] = {

        [BCT_KIND_NEW_MODE] = BCT_NEEDS_MODE | BCT_NEEDS_DISPLAY | BCT_NEEDS_WIDTH | BCT_NEEDS_SCAN,
        [BCT_KIND_SETTING] = BCT_NEEDS_BURST,
        [BCT_KIND_ON] = BCT_NEEDS_DISPLAY | BCT_NEEDS_WIDTH | BCT_NEEDS_SCAN,
        [BCT_KIND_OFF] = BCT_NEEDS_DISPLAY | BCT_NEEDS_WIDTH,
        [BCT_KIND_WRITE] = BCT_NEEDS_PICTURE};
    const bool writes = scene->kind == BCT_KIND_WRITE;
    const uint32_t cells =
        writes ? ((1u << cells_written(scene)) - 1) << (scene->transfer->bytes[0] & 0x0F) : 0;
    // With the display on, the mode sent again hides nothing: a chip that had another goes dark.
    const bool hides_mode = scene->kind == BCT_KIND_SAME_MODE && !scene->is_lit;
    bct_claims_drop(scene->claims, hides_mode ? BCT_NEEDS_MODE : overwritten[scene->kind], cells);
    if (writes && scene->transfer->count > 2) {
        bct_claims_take_burst(scene->claims, scene->outcome->now);
    }
}

// What shows that the chip took the transfer. False if nothing can.
static bool find_proof(const Scene *scene, BctProof *proof) {
    const BctOutcome *outcome = scene->outcome;
    *proof = needing(0);
    switch (scene->kind) {
    case BCT_KIND_READ:
        return outcome->keys_read && outcome->keys_read->closed;
    case BCT_KIND_WRITE:
        *proof = cell_proof(scene, (scene->transfer->bytes[0] & 0x0F) + cells_written(scene) - 1);
        return proof->any_bits;
    case BCT_KIND_SETTING:
        *proof = needing(BCT_NEEDS_BURST);
        return changed(outcome, BCT_FIELD_FIXED) || changed(outcome, BCT_FIELD_CATHODE);
    case BCT_KIND_ON:
    case BCT_KIND_OFF:
        *proof = needing(display_needs(scene));
        return changed(outcome, BCT_FIELD_DISPLAY) ||
               (scene->is_lit && changed(outcome, BCT_FIELD_WIDTH));
    default:
        return false;
    }
}

// The place in the frame is counted from GR1's fall, which may move with the width.
static void claim_phase(const Scene *scene, BctGroup group, BctProof proof) {
    const BctOutcome *outcome = scene->outcome;
    const BctState *state = outcome->state;
    const Time ended = scene->transfer->byte_ended;
    const bool is_control = group == BCT_GROUP_CONTROL_PHASES;
    if (outcome->gr1_fell && state->grid_count == BCT_GRIDS &&
        (is_control || (bct_state_is(state, BCT_FIELD_WIDTH, 1 << (BCT_WIDTHS - 1)) &&
                        bct_state_is(state, BCT_FIELD_DISPLAY, BCT_YES)))) {
        const Time phase = (ended + state->frame - outcome->gr1_fell) % state->frame;
        claim(scene, group, (unsigned)(phase * bct_cover_groups[group].bins / state->frame), proof);
    }
}

static void claim_cells(const Scene *scene) {
    const SerialTransfer *transfer = scene->transfer;
    const unsigned style = style_of(scene);
    for (unsigned i = 0; i < cells_written(scene); i++) {
        const unsigned address = (transfer->bytes[0] & 0x0F) + i;
        const unsigned value = transfer->bytes[scene->is_fixed ? transfer->count - 1 : 1 + i];
        BctProof proof = cell_proof(scene, address);
        proof.all_bits = (uint8_t)bct_cell_bits(address);
        if (!proof.any_bits) {
            continue;
        }
        claim(scene, BCT_GROUP_DATA, 256 * address + value, proof);
        claim(scene, BCT_GROUP_DATA_CROSS, 256 * (style * BCT_CELLS + address) + value, proof);
        claim(scene, BCT_GROUP_HIDDEN_WRITES,
              (4 * scene->mode + 2 * scene->is_lit + scene->is_cathode) * BCT_CELLS + address,
              proof);
        if (address % 2 == 0) {
            claim(scene, BCT_GROUP_DATA_STYLES, 256 * style + value, proof);
        }
    }
}

static void claim_write(const Scene *scene, BctProof proof) {
    const SerialTransfer *transfer = scene->transfer;
    const unsigned length = (unsigned)transfer->count - 1;
    claim(scene, BCT_GROUP_ADDRESS_COMMANDS, 2 * (transfer->bytes[0] & 0x3F) + scene->is_fixed,
          proof);
    claim(scene, BCT_GROUP_BURSTS,
          bct_burst_bin(transfer->bytes[0] & 0x0F, length, scene->is_fixed), proof);
    claim_phase(scene, BCT_GROUP_WRITE_PHASES, proof);
    if (length > 1 && holds(scene->outcome, BCT_FIELD_KEY_SCAN)) {
        claim(scene, BCT_GROUP_SETTINGS,
              64 * scene->mode + 16 * style_of(scene) + 8 * scene->is_lit + scene->width,
              with(proof, display_needs(scene) | BCT_NEEDS_SCAN));
    }
    if (transfer->longest_pulse >= BCT_LONG_PAUSE) {
        claim(scene, BCT_GROUP_QUIET, BCT_QUIET_PAUSE, proof);
    }
}

static void hit_stretches(const BctCollector *collector, const Scene *scene, Time changed) {
    const BctState *state = scene->outcome->state;
    if (!scene->is_lit && changed >= state->fields[BCT_FIELD_DISPLAY].changed + BCT_LONG_DARK) {
        bct_claims_hit(scene->claims, BCT_GROUP_QUIET, BCT_QUIET_LONG_DARK);
    }
    if (changed > collector->began && changed < collector->ended &&
        scene->transfer->start < collector->ended + state->frame / 8) {
        bct_claims_hit(scene->claims, BCT_GROUP_QUIET, BCT_QUIET_SELECTED);
    }
}

static void hit_keys(const BctCollector *collector, const Scene *scene, const BctMatrix *matrix) {
    const SerialTransfer *read = scene->transfer;
    Time held = 0;
    for (unsigned key = 0; key < BCT_KEYS; key++) {
        const bool is_closed = matrix->closed >> key & 1;
        const Time lasted = is_closed ? read->start - matrix->changed[key] : 0;
        held = lasted > held ? lasted : held;
        hit_stretches(collector, scene, matrix->changed[key]);
        if (!(scene->outcome->state->unsteady & BCT_FIELD_BIT(BCT_FIELD_DISPLAY)) &&
            matrix->changed[key] >= scene->outcome->state->fields[BCT_FIELD_DISPLAY].changed) {
            bct_claims_hit(scene->claims, BCT_GROUP_KEY_SETTINGS,
                           2 * ((2 * scene->mode + scene->is_lit) * BCT_KEYS + key) + is_closed);
        }
    }
    if (bct_keys_bin(matrix->closed) < BCT_KEY_SETS) {
        bct_claims_hit(scene->claims, BCT_GROUP_KEYS, bct_keys_bin(matrix->closed));
    }
    const Time quiet = held < read->silence ? held : read->silence;
    if (quiet >= bct_quiet_time(scene->is_lit, EFFORT_DEFAULT)) {
        bct_claims_hit(scene->claims, BCT_GROUP_QUIET, scene->is_lit);
    }
    if (quiet >= bct_quiet_time(scene->is_lit, EFFORT_THOROUGH)) {
        bct_claims_hit(scene->claims, BCT_GROUP_LONG_QUIET, scene->is_lit);
    }
}

static void claim_timing(const Scene *scene, BctProof proof) {
    const SerialTransfer *transfer = scene->transfer;
    unsigned timings = transfer->margins.at_limit;
    timings |= (unsigned)(transfer->longest_pulse >= BCT_SLOW_PULSE) << BCT_TIMING_SLOW;
    for (timings = timings ? timings : 1u << BCT_TIMING_ORDINARY; timings; timings &= timings - 1) {
        claim(scene, BCT_GROUP_TIMING,
              bct_timing_bin(__builtin_ctz(timings), use_of(scene->kind), transfer->idles_low),
              proof);
    }
}

// For a transfer that changes something, or reads a closed key.
static void claim_effect(const BctCollector *collector, const Scene *scene, BctProof proof) {
    const BctKind last_kind = collector->kind;
    const SerialTransfer *transfer = scene->transfer;
    const unsigned code = transfer->bytes[0] & 0x3F;
    claim_timing(scene, proof);
    if (transfer->foreign_clocks && last_kind != BCT_KINDS) {
        const unsigned class = bct_clocks_class(transfer->foreign_clocks);
        claim(scene, BCT_GROUP_SHARED_BUS,
              2 * (class * BCT_USES + use_of(last_kind)) + transfer->idles_low,
              with(proof, BCT_NEEDS_DISPLAY));
    }
    if (collector->cut < BCT_CUT_PLACES && transfer->margins.at_limit >> SERIAL_GAP & 1) {
        claim(scene, BCT_GROUP_CUTS, BCT_CUT_HASTY + collector->cut, proof);
    }
    if (scene->kind == BCT_KIND_WRITE) {
        claim_write(scene, proof);
        if (collector->invalid_address && (code & 0x0F) == collector->valid_address) {
            claim(scene, BCT_GROUP_ADDRESS_COMMANDS,
                  BCT_ADDRESS_AGAIN + 2 * (collector->invalid_address - BCT_CELLS) +
                      scene->is_fixed,
                  proof);
        }
    } else if (scene->kind == BCT_KIND_ON || scene->kind == BCT_KIND_OFF) {
        claim(scene, BCT_GROUP_CONTROL_COMMANDS, code, with(proof, BCT_NEEDS_SCAN));
        claim_phase(scene, BCT_GROUP_CONTROL_PHASES, proof);
    } else {
        claim(scene, BCT_GROUP_DATA_COMMANDS, code / 16 * 4 + code / 2 % 4, proof);
    }
    if (scene->kind == BCT_KIND_READ) {
        claim_phase(scene, BCT_GROUP_READ_PHASES, proof);
    }
}

static BctCutPlace cut_place(const SerialTransfer *transfer) {
    const uint64_t place = transfer->reading     ? BCT_CUT_KEY_BYTE + transfer->count - 1
                           : transfer->count > 1 ? BCT_CUT_LATER_DATA
                                                 : transfer->count;
    return transfer->bits && place < BCT_CUT_PLACES ? (BctCutPlace)place : BCT_CUT_PLACES;
}

static void claim_cut(const Scene *scene) {
    const SerialTransfer *transfer = scene->transfer;
    const BctCutPlace place = cut_place(transfer);
    const BctProof proof = needing(BCT_NEEDS_PICTURE | display_needs(scene));
    if (!transfer->bits && !transfer->count) {
        claim(scene, BCT_GROUP_CUTS, BCT_CUT_EMPTY, proof);
    } else if (place < BCT_CUT_PLACES) {
        claim(scene, BCT_GROUP_CUTS, 7 * place + transfer->bits - 1, proof);
    }
}

// For what must leave the picture as it is, or only turns it off or on.
static void claim_restraint(const Scene *scene) {
    const unsigned code = scene->transfer->bytes[0] & 0x3F;
    const bool is_new = scene->kind == BCT_KIND_NEW_MODE;
    claim_cut(scene);
    if ((scene->kind == BCT_KIND_ON || scene->kind == BCT_KIND_OFF) &&
        scene->outcome->before[BCT_FIELD_KEY_SCAN] == BCT_NO) {
        claim(scene, BCT_GROUP_CONTROL_COMMANDS, 64 + code, needing(BCT_NEEDS_SCAN));
    }
    if (scene->kind == BCT_KIND_INVALID_WRITE) {
        claim(scene, BCT_GROUP_ADDRESS_COMMANDS, 2 * code + scene->is_fixed,
              needing(BCT_NEEDS_PICTURE));
    }
    if ((is_new || scene->kind == BCT_KIND_SAME_MODE) &&
        scene->outcome->before[BCT_FIELD_DISPLAY] == BCT_YES) {
        claim(scene, BCT_GROUP_MODE_COMMANDS, 2 * code + is_new,
              needing(BCT_NEEDS_DISPLAY | BCT_NEEDS_SCAN | BCT_NEEDS_MODE));
    }
}

static unsigned in_force(const uint16_t *fields) {
    const BctInForce display = fields[BCT_FIELD_DISPLAY] == BCT_YES    ? BCT_IN_FORCE_LIT
                               : fields[BCT_FIELD_KEY_SCAN] == BCT_YES ? BCT_IN_FORCE_DARK
                                                                       : BCT_IN_FORCE_STOPPED;
    return 1u << display | (unsigned)fields[BCT_FIELD_FIXED] << BCT_IN_FORCE_INCREMENT |
           (unsigned)fields[BCT_FIELD_CATHODE] << BCT_IN_FORCE_ANODE;
}

// Either of a pair could disturb anything, so it needs all that can be seen.
static void claim_pair(const BctCollector *collector, const Scene *scene, BctProof written) {
    const unsigned pair = bct_pair_bin(collector->kind, scene->kind);
    const unsigned ram =
        holds(scene->outcome, BCT_FIELD_WRITING) ? BCT_NEEDS_BURST : BCT_NEEDS_PICTURE;
    const BctProof proof = with(scene->kind == BCT_KIND_WRITE ? written : collector->written,
                                ram | display_needs(scene) | BCT_NEEDS_SCAN);
    for (unsigned states = collector->in_force; states; states &= states - 1) {
        claim(scene, BCT_GROUP_PAIRS, pair * BCT_IN_FORCE_KINDS + __builtin_ctz(states), proof);
    }
}

static void remember(BctCollector *collector, const Scene *scene, BctProof proof) {
    const unsigned address = scene->transfer->bytes[0] & 0x0F;
    if (scene->kind == BCT_KIND_INVALID_WRITE) {
        collector->invalid_address = address;
    } else if (scene->kind == BCT_KIND_WRITE || scene->kind == BCT_KIND_ADDRESS) {
        collector->valid_address = address;
        collector->invalid_address = 0;
    }
    collector->kind = scene->kind;
    collector->in_force = in_force(scene->outcome->before);
    collector->written = scene->kind == BCT_KIND_WRITE ? proof : needing(0);
    collector->began = scene->transfer->start;
    collector->ended = scene->outcome->now;
    collector->cut = scene->kind == BCT_KINDS ? BCT_CUT_PLACES : cut_place(scene->transfer);
}

void bct_collect_transfer(BctCollector *collector, const BctOutcome *outcome) {
    const BctField *fields = outcome->state->fields;
    const Scene scene = {.claims = &collector->claims,
                         .outcome = outcome,
                         .transfer = outcome->transfer,
                         .kind = kind_of(outcome),
                         .mode = __builtin_ctz(fields[BCT_FIELD_MODE].now),
                         .width = __builtin_ctz(fields[BCT_FIELD_WIDTH].now),
                         .is_cathode = holds(outcome, BCT_FIELD_CATHODE),
                         .is_fixed = holds(outcome, BCT_FIELD_FIXED),
                         .is_lit = holds(outcome, BCT_FIELD_DISPLAY)};
    BctProof proof = needing(0);
    if (scene.kind == BCT_KINDS) {
        collector->claims.count = 0;
    } else {
        overwrite(&scene);
        if (find_proof(&scene, &proof)) {
            claim_effect(collector, &scene, proof);
        }
        if (scene.kind == BCT_KIND_WRITE) {
            claim_cells(&scene);
        } else if (outcome->keys_read) {
            hit_keys(collector, &scene, outcome->keys_read);
        }
        claim_restraint(&scene);
        if (collector->kind != BCT_KINDS) {
            claim_pair(collector, &scene, proof);
        }
    }
    remember(collector, &scene, proof);
}

void bct_collect_power_on(BctCollector *collector, StartState start, Time now) {
    static const uint8_t needs[BCT_DEFAULT_KINDS] = {[BCT_DEFAULT_DARK] = BCT_NEEDS_DISPLAY,
                                                     [BCT_DEFAULT_STOPPED] = BCT_NEEDS_SCAN,
                                                     [BCT_DEFAULT_PICTURE] =
                                                         BCT_NEEDS_BURST | BCT_NEEDS_MODE};
    const unsigned first =
        BCT_DEFAULT_KINDS * (collector->has_started ? BCT_START_POWER_CYCLE : start);
    collector->claims.count = 0;
    for (unsigned i = 0; i < BCT_DEFAULT_KINDS; i++) {
        bct_claims_add(&collector->claims, BCT_GROUP_START, first + i, needing(needs[i]), now);
    }
    collector->has_started = true;
    collector->kind = BCT_KINDS;
    collector->cut = BCT_CUT_PLACES;
    collector->valid_address = BCT_CELLS;
}

static unsigned shown_bits(unsigned address, unsigned mode, bool is_cathode) {
    const bool lacks_gr7 = mode == BCT72328S_11X6;
    const bool is_last_grid = address / 2 == BCT_GRIDS - 1;
    if (address % 2) {
        return lacks_gr7 && is_last_grid ? 0 : (1u << mode) - 1;
    }
    if (!lacks_gr7) {
        return 0xFF;
    }
    return (is_cathode ? (is_last_grid ? 0 : 0x7F) : 0x3F) | (is_last_grid ? 0 : 0x80);
}

static bool has_stood(const BctState *state, BctFieldId id, Time since) {
    const BctField *field = &state->fields[id];
    return !(state->unsteady & BCT_FIELD_BIT(id)) && field->steady <= since &&
           (id < BCT_FIELD_MODE ? is_known_cell(field->now) : is_single(field->now));
}

static void see_picture(BctClaims *claims, const BctState *state, Time since, Time made_by) {
    if (!has_stood(state, BCT_FIELD_MODE, since) || !has_stood(state, BCT_FIELD_CATHODE, since)) {
        return;
    }
    const unsigned mode = __builtin_ctz(state->fields[BCT_FIELD_MODE].now);
    const bool is_cathode = state->fields[BCT_FIELD_CATHODE].now == BCT_YES;
    uint8_t shown[BCT_CELLS];
    bool is_whole = true;
    unsigned ones[2] = {0};
    unsigned zeros = 0;
    for (unsigned address = 0; address < BCT_CELLS; address++) {
        const bool stood = has_stood(state, address, since);
        shown[address] = stood ? (uint8_t)shown_bits(address, mode, is_cathode) : 0;
        is_whole &= stood;
        ones[address % 2] |= state->fields[address].now & 0xFFu;
        zeros |= state->fields[address].now >> 8 & bct_cell_bits(address);
    }
    const unsigned needs = BCT_NEEDS_PICTURE | ((ones[1] & 3) == 3 ? BCT_NEEDS_MODE : 0);
    bct_claims_prove(claims, is_whole ? needs : 0, shown, made_by);
    if (is_whole && (!zeros || !(ones[0] | ones[1]))) {
        bct_claims_hit(claims, BCT_GROUP_PLAIN_PICTURES, 4 * mode + 2 * is_cathode + !zeros);
    }
}

// What a transfer does wrong may take as long to show as what it does right.
void bct_collect_sights(BctCollector *collector, const BctState *state, const BctSights *sights) {
    for (uint32_t fresh = sights->fresh & ~(1u << BCT_SAW_READ); fresh; fresh &= fresh - 1) {
        const BctSight sight = __builtin_ctz(fresh);
        const Time since = sights->since[sight];
        const Time delay = sight == BCT_SAW_SCAN ? 0 : BCT_FRAMES_TO_SHOW * state->frame;
        if (since < delay) {
            continue;
        }
        if (sight == BCT_SAW_PICTURE) {
            see_picture(&collector->claims, state, since, since - delay);
        } else {
            bct_claims_prove(&collector->claims, 1u << sight, NULL, since - delay);
        }
    }
}
