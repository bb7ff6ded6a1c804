/* A first-in, first-out queue of timed frames. All zeros is an empty one. */
#ifndef HARNESS_SIM_FRAME_QUEUE_H
#define HARNESS_SIM_FRAME_QUEUE_H

#include "harness/wire/bus_frame.h"

typedef struct {
    bus_frame *frames;
    size_t capacity, first, length;
} frame_queue;

void frame_queue_push(frame_queue *queue, const bus_frame *frame);

/* NULL if it is empty. Valid until the queue changes. */
const bus_frame *frame_queue_peek(const frame_queue *queue);

/* `index` is below its length. */
static inline bus_frame *frame_queue_at(frame_queue *queue, size_t index)
{
    return &queue->frames[queue->first + index];
}

/* False if it is empty. `frame` may be NULL. */
bool frame_queue_pop(frame_queue *queue, bus_frame *frame);

/* Empties it and frees its memory. */
void frame_queue_clear(frame_queue *queue);

#endif
