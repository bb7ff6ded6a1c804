/* Records one-bit signals, and writes them as a Value Change Dump (IEEE 1364). */
#ifndef HARNESS_SIM_BITS_VCD_H
#define HARNESS_SIM_BITS_VCD_H

#include <can/message.h>
#include <glib.h>

enum { VCD_MAX_SIGNALS = 64 };

typedef struct vcd_recorder vcd_recorder;

vcd_recorder *vcd_new(void);
void vcd_free(vcd_recorder *vcd);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(vcd_recorder, vcd_free)

/* Signals are numbered from 0 in the order added, and are recessive at time 0. */
void vcd_add_signal(vcd_recorder *vcd, const char *name);

/* `time_ns` must not go back. */
void vcd_set(vcd_recorder *vcd, int64_t time_ns, unsigned signal, can_level level);

void vcd_append(const vcd_recorder *vcd, int64_t end_ns, GString *out);

#endif
