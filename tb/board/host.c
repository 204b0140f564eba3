#include "board/host.h"

void host_begin(Host *host, const Chip *chip, Wires wires) {
    *host = (Host){.chip = chip,
                   .wires = wires,
                   .levels = chip->idle_inputs & chip->host_pins,
                   .selected = true,
                   .millibaud = NOMINAL_MILLIBAUD};
    for (int i = 0; i < SERIAL_TIMES; i++) {
        host->serial[i] = DEFAULT_SERIAL_TIME;
    }
}

static void drive_pins(const Host *host) {
    const Chip *chip = host->chip;
    const uint32_t power = host->now < host->wires.reset_time ? 0 : host->levels & BC_POR_N;
    const uint32_t data = host->selected ? host->levels : chip->idle_inputs;
    if (host->wires.drive) {
        host->wires.drive(host->wires.context, chip->host_pins, power | (data & ~BC_POR_N));
    }
}

static void reach(Host *host, Time time) {
    host->now = time;
    if (host->wires.advance) {
        host->wires.advance(host->wires.context, time);
    }
}

void host_wait(Host *host, Time duration) {
    const Time end = host->now + duration;
    if (host->now < host->wires.reset_time && end >= host->wires.reset_time) {
        reach(host, host->wires.reset_time);
        drive_pins(host);
    }
    reach(host, end);
}

void host_set(Host *host, uint32_t pins, uint32_t levels) {
    host->levels = (host->levels & ~pins) | (levels & pins);
    drive_pins(host);
}

void host_select(Host *host, bool selected) {
    host->selected = selected;
    drive_pins(host);
}

uint32_t host_pin(const Host *host, const char *name) {
    return port_pins(chip_port(host->chip, name));
}

void host_send_uart(Host *host, uint8_t byte, bool good_stop_bit) {
    const uint32_t rx = host_pin(host, "rx");
    const unsigned frame = (unsigned)byte << 1 | (good_stop_bit ? 3u : 2u) << 9;
    const unsigned bits = good_stop_bit ? 10 : 11;
    const Time start = host->now;
    for (unsigned bit = 0; bit < bits; bit++) {
        host_set(host, rx, frame >> bit & 1 ? rx : 0);
        const Time end = ((bit + 1) * 1000 * SECOND + host->millibaud / 2) / host->millibaud;
        host_wait(host, start + end - host->now);
    }
    host_wait(host, host->byte_gap);
}
