#include "chips/bct72328s/checker/mistakes.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>

typedef struct {
    const Listener *listener;
    const SerialTransfer *transfer;
    const uint16_t *before; // the fields
    const Sample *sample;
} Scene;

static void warn(const Scene *scene, const char *topic, const char *format, ...) PRINTF_LIKE(3);

static void warn(const Scene *scene, const char *topic, const char *format, ...) {
    char words[160];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(words, sizeof words, format, arguments);
    va_end(arguments);
    serial_warn(scene->listener, scene->sample, topic, "`%s`: %s",
                serial_label(scene->transfer, 4).text, words);
}

static bool contradicts(const Scene *scene, BctFieldId id, unsigned bit) {
    return scene->before[id] == (scene->transfer->bytes[0] & bit ? BCT_NO : BCT_YES);
}

static void look_at_read(const Scene *scene, uint64_t bytes) {
    if (contradicts(scene, BCT_FIELD_CATHODE, BCT_CATHODE_BIT) ||
        contradicts(scene, BCT_FIELD_FIXED, BCT_FIXED_BIT)) {
        warn(scene, "read-settings",
             "a read command may or may not change the panel and address mode");
    }
    if (bytes > BCT_KEY_BYTES) {
        warn(scene, "long-read",
             "%" PRIu64 " bytes are read, but the chip has three key bytes; the rest is undefined",
             bytes);
    }
    if (bytes && scene->before[BCT_FIELD_KEY_SCAN] == BCT_NO) {
        warn(scene, "stopped-scan",
             "the key scan is stopped after power-up or a change of mode, until display ON");
    }
    if (!bytes && !scene->transfer->bits) {
        warn(scene, "empty-read", "no key byte is read: STB must stay low after a read command");
    }
}

static void look_at_write(const Scene *scene, uint64_t bytes) {
    const unsigned address = scene->transfer->bytes[0] & 0x0F;
    const uint16_t fixed = scene->before[BCT_FIELD_FIXED];
    if (scene->before[BCT_FIELD_WRITING] == BCT_NO) {
        warn(scene, "data-after-read", "data after a read, with no write command, is undefined");
    } else if (address >= BCT_CELLS) {
        warn(scene, "invalid-address", "the RAM ends at 0D, so data for %02X is ignored", address);
    } else if (fixed == BCT_YES && bytes > 1) {
        warn(scene, "fixed-burst",
             "%" PRIu64 " bytes go to the one fixed address %02X, and only the last stays", bytes,
             address);
    } else if (fixed == BCT_NO && address + bytes > BCT_CELLS) {
        warn(scene, "past-the-end",
             "the RAM ends at 0D, and where the last %" PRIu64 " of these bytes go is undefined",
             address + bytes - BCT_CELLS);
    }
}

static void look_at_command(const Scene *scene) {
    const uint8_t command = scene->transfer->bytes[0];
    const unsigned kind = command & BCT_COMMAND_BITS;
    const uint64_t bytes = scene->transfer->count - 1;
    if (kind == BCT_DATA_COMMAND && command & BCT_TEST_BIT) {
        warn(scene, "test-mode", "test mode is undefined");
    } else if (kind == BCT_DATA_COMMAND && command & BCT_RESERVED_BIT) {
        warn(scene, "reserved-mode", "this data mode is reserved");
    } else if (scene->transfer->reading) {
        look_at_read(scene, bytes);
    } else if (bytes && kind == BCT_ADDRESS_COMMAND) {
        look_at_write(scene, bytes);
    } else if (bytes && kind == BCT_DATA_COMMAND) {
        warn(scene, "no-address", "data with no address command is undefined");
    } else if (bytes) {
        warn(scene, "stray-data",
             "data after a mode or control command is undefined: STB must rise between commands");
    }
}

void bct_name_mistakes(const Listener *listener, const SerialTransfer *transfer,
                       const BctEffect *effect, const Sample *sample) {
    if (transfer->garbled || !listener->hear) {
        return;
    }
    if (transfer->count) {
        look_at_command(&(Scene){listener, transfer, effect->before, sample});
    }
    if (transfer->bits && !transfer->reading) {
        serial_warn(listener, sample, "cut-byte",
                    "STB rises after %u bit%s of a byte, so that byte is dropped", transfer->bits,
                    transfer->bits > 1 ? "s" : "");
    }
}
