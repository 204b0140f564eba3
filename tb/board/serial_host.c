#include "board/host.h"

#define AFTER_RESET (20 * MICROSECOND)

const SerialTimeInfo serial_times[SERIAL_TIMES] = {
    {"high", "CLK high time", 500},       {"low", "CLK low time", 500},
    {"setup", "DIN set-up time", 20},     {"hold", "DIN hold time", 20},
    {"lead", "time from STB to CLK", 20}, {"lag", "time from CLK to STB", 20},
    {"wait", "wait before a read", 1000}, {"gap", "STB high time", 1000},
};

typedef struct {
    Host *host;
    uint32_t stb;
    uint32_t clk;
    uint32_t din;
    Time setup; // these two are no longer than the pulses that hold them
    Time hold;
} Transfer;

static void put_din(const Transfer *transfer, bool bit) {
    host_set(transfer->host, transfer->din, bit ? transfer->din : 0);
}

// DIN is right only for the set-up time, to catch a design that samples it early.
static void approach_rising_edge(const Transfer *transfer, bool bit, Time duration) {
    if (duration > transfer->setup) {
        put_din(transfer, !bit);
        host_wait(transfer->host, duration - transfer->setup);
    }
    put_din(transfer, bit);
    host_wait(transfer->host, earlier(duration, transfer->setup));
}

static void leave_rising_edge(const Transfer *transfer, bool bit, Time duration) {
    Host *host = transfer->host;
    host_wait(host, earlier(duration, transfer->hold));
    if (duration >= transfer->hold && transfer->hold < host->serial[SERIAL_HIGH]) {
        put_din(transfer, !bit);
    }
    host_wait(host, duration - earlier(duration, transfer->hold));
}

static void open_transfer(const Transfer *transfer, bool first_bit) {
    Host *host = transfer->host;
    const Time lead = host->serial[SERIAL_LEAD];
    if (host->now < host->wires.reset_time + AFTER_RESET) {
        host_wait(host, host->wires.reset_time + AFTER_RESET - host->now);
    }
    if (host->clock_idles_low && transfer->setup > lead) {
        put_din(transfer, first_bit);
        host_wait(host, transfer->setup - lead);
    }
    host_set(host, transfer->stb, 0);
    if (host->clock_idles_low) {
        approach_rising_edge(transfer, first_bit, lead);
    } else {
        host_wait(host, lead);
    }
}

static bool bit_at(const int32_t *bytes, size_t bits, size_t index) {
    return index >= bits || bytes[index / 8] >> index % 8 & 1;
}

void host_transfer(Host *host, const int32_t *bytes, size_t bits, size_t bytes_back) {
    const Time *times = host->serial;
    const Transfer transfer = {host,
                               host_pin(host, "stb"),
                               host_pin(host, "clk"),
                               host_pin(host, "din"),
                               earlier(times[SERIAL_SETUP], times[SERIAL_LOW]),
                               earlier(times[SERIAL_HOLD], times[SERIAL_HIGH])};
    const size_t clocks = bits + 8 * bytes_back;
    open_transfer(&transfer, bit_at(bytes, bits, 0));
    for (size_t index = 0; index < clocks; index++) {
        const bool bit = bit_at(bytes, bits, index);
        if (index > 0 || !host->clock_idles_low) {
            host_set(host, transfer.clk, 0);
            approach_rising_edge(&transfer, bit, times[SERIAL_LOW]);
        }
        host_set(host, transfer.clk, transfer.clk);
        Time high = times[SERIAL_HIGH];
        if (index + 1 == clocks && !host->clock_idles_low) {
            high = times[SERIAL_LAG];
        } else if (index + 1 == bits && bytes_back && times[SERIAL_WAIT] > high) {
            high = times[SERIAL_WAIT];
        }
        leave_rising_edge(&transfer, bit, high);
    }
    if (host->clock_idles_low) {
        host_set(host, transfer.clk, 0);
        host_wait(host, times[SERIAL_LAG]);
    }
    host_set(host, transfer.stb, transfer.stb);
    host_wait(host, times[SERIAL_GAP]);
}

void host_idle_clock(Host *host, bool low) {
    const uint32_t clk = host_pin(host, "clk");
    host->clock_idles_low = low;
    host_set(host, clk, low ? 0 : clk);
    host_wait(host, host->serial[SERIAL_GAP]);
}
