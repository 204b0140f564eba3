// Exposes the LEDs for one whole frame, from one lighting of digit 0 to the next. Where digit 0
// stays dark, the exposure is as long as the slowest frame that the rules allow.
#ifndef BCSIM_BOARD_CAMERA_H
#define BCSIM_BOARD_CAMERA_H

#include "board/leds.h"

typedef enum {
    CAMERA_IDLE,
    CAMERA_SEEKING,
    CAMERA_ALIGNED,
    CAMERA_UNALIGNED
} CameraState;

typedef struct {
    Time frame;
    bool rolling; // it goes on to the next frame, and `shot` is always the latest
    Exposure shot;
    bool has_shot;

    CameraState state;
    Time look_from;
    Time deadline;
    uint32_t last_digits;
    Leds leds;
} Camera;

// How long after camera_start there is sure to be a shot.
Time camera_span(Time frame);
void camera_start(Camera *camera, Time now);
// Takes every EVENT_LIGHT, started or not.
void camera_light(Camera *camera, const Event *event);
// Call before looking at `shot`.
void camera_advance(Camera *camera, Time now);

#endif
