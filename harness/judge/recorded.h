/* Reading a scenario's record. */
#ifndef HARNESS_JUDGE_RECORDED_H
#define HARNESS_JUDGE_RECORDED_H

#include "reports/result.h"

#include <olcb/frame.h>
#include <string.h>

static inline result_finding *recorded_finding(const result_scenario *record, size_t index)
{
    return &g_array_index(record->findings, result_finding, index);
}

/* NULL for NO_FRAME, and for any other index that the record lacks. */
static inline const result_frame *recorded_frame(const result_scenario *record, int64_t index)
{
    return index >= 0 && index < record->frames->len
               ? &g_array_index(record->frames, result_frame, index)
               : NULL;
}

static inline olcb_frame frame_of_recorded(const result_frame *recorded)
{
    olcb_frame frame = {.id = recorded->id,
                        .length = recorded->length,
                        .flags = (uint8_t)((recorded->standard ? OLCB_FRAME_STANDARD : 0) |
                                           (recorded->remote ? OLCB_FRAME_REMOTE : 0))};
    memcpy(frame.data, recorded->data, sizeof frame.data);
    return frame;
}

#endif
