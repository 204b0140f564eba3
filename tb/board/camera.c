#include "board/camera.h"

// A frame begins before its first digit lights, so one that lights at once is already under way.
#define FRAME_LEAD (500 * MICROSECOND)

static Time slowest_frame(Time frame) {
    return frame * 106 / 100;
}

Time camera_span(Time frame) {
    return FRAME_LEAD + 2 * slowest_frame(frame);
}

void camera_start(Camera *camera, Time now) {
    camera->state = CAMERA_SEEKING;
    camera->has_shot = false;
    camera->look_from = now + FRAME_LEAD;
    camera->deadline = camera->look_from + slowest_frame(camera->frame);
}

static void begin(Camera *camera, Time now, CameraState state) {
    camera->state = state;
    camera->deadline = now + slowest_frame(camera->frame);
    leds_begin(&camera->leds, now);
}

static void finish(Camera *camera, Time now, CameraState next) {
    leds_end(&camera->leds, now);
    camera->shot = camera->leds.exposure;
    camera->has_shot = true;
    camera->state = CAMERA_IDLE;
    if (camera->rolling) {
        begin(camera, now, next);
    }
}

// While no light changes all exposures are alike, so a long silence costs no more than a short one.
static void skip_silence(Camera *camera, Time now) {
    const Time length = slowest_frame(camera->frame);
    const Time whole = now > camera->deadline ? (now - camera->deadline) / length : 0;
    if (camera->state != CAMERA_IDLE && whole) {
        begin(camera, camera->deadline + (whole - 1) * length, CAMERA_UNALIGNED);
    }
}

void camera_advance(Camera *camera, Time now) {
    while (camera->state != CAMERA_IDLE && now >= camera->deadline) {
        if (camera->state == CAMERA_SEEKING) {
            begin(camera, camera->deadline, CAMERA_UNALIGNED);
        } else {
            finish(camera, camera->deadline, CAMERA_UNALIGNED);
            skip_silence(camera, now);
        }
    }
}

void camera_light(Camera *camera, const Event *event) {
    camera_advance(camera, event->time);
    const bool frame_starts = event->digits & ~camera->last_digits & 1;
    if (frame_starts && event->time >= camera->look_from) {
        if (camera->state == CAMERA_ALIGNED) {
            finish(camera, event->time, CAMERA_ALIGNED);
        } else if (camera->state == CAMERA_SEEKING || camera->rolling) {
            begin(camera, event->time, CAMERA_ALIGNED);
        }
    }
    // Dark gaps don't count, so that a digit dimmed by fast pulses is one lighting.
    if (event->digits) {
        camera->last_digits = event->digits;
    }
    leds_light(&camera->leds, event);
}
