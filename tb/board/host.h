// The microcontroller at the other end of the wires, and the power supply. Its timing never
// depends on the chip.
#ifndef BCSIM_BOARD_HOST_H
#define BCSIM_BOARD_HOST_H

#include "core/chip.h"
#include "core/event.h"

#define NOMINAL_MILLIBAUD 9600000u

typedef enum {
    SERIAL_HIGH,
    SERIAL_LOW,
    SERIAL_SETUP,
    SERIAL_HOLD,
    SERIAL_LEAD,
    SERIAL_LAG,
    SERIAL_WAIT,
    SERIAL_GAP,
    SERIAL_TIMES
} SerialTime;

typedef struct {
    const char *name;
    const char *title;
    Time limit; // of the AC table
} SerialTimeInfo;

extern const SerialTimeInfo serial_times[SERIAL_TIMES];
#define DEFAULT_SERIAL_TIME (5 * MICROSECOND)

// The far end of the host's pins. With no functions, the host only counts the time.
typedef struct {
    void (*drive)(void *context, uint32_t pins, uint32_t levels);
    void (*advance)(void *context, Time until);
    void *context;
    Listener listener; // for warnings
    Time reset_time;   // for which por_n is low at power-on
} Wires;

typedef struct {
    const Chip *chip;
    Wires wires;
    Time now;
    uint32_t levels;
    bool selected;

    uint64_t millibaud;
    Time byte_gap;

    Time serial[SERIAL_TIMES];
    bool clock_idles_low;
} Host;

void host_begin(Host *host, const Chip *chip, Wires wires);
void host_wait(Host *host, Time duration);
void host_set(Host *host, uint32_t pins, uint32_t levels);
void host_select(Host *host, bool selected);
// The pin of a port, by name.
uint32_t host_pin(const Host *host, const char *name);

void host_send_uart(Host *host, uint8_t byte, bool good_stop_bit);

// Sends the first `bits` of `bytes` and then clocks `bytes_back` in, all with STB low.
void host_transfer(Host *host, const int32_t *bytes, size_t bits, size_t bytes_back);
void host_idle_clock(Host *host, bool low);

#endif
