/* A simulated CAN bus: controllers joined by wired AND, one bit at a time, in virtual time.
 * All nodes share one bit clock, and the wire has no delay. */
#ifndef HARNESS_SIM_BITS_BIT_BUS_H
#define HARNESS_SIM_BITS_BIT_BUS_H

#include <can/xr.h>
#include <glib.h>

typedef struct bit_bus bit_bus;

/* Where the bit rate switches, in BRS and in the CRC delimiter. */
enum { BIT_BUS_SAMPLE_POINT_PERCENT = 75 };

/* Rates are in bit/s; `data_rate` is for FD frames with BRS. The clock starts at 0. */
bit_bus *bit_bus_new(uint32_t nominal_rate, uint32_t data_rate);
void bit_bus_free(bit_bus *bus);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(bit_bus, bit_bus_free)

/* Called after a bit that gave its controller events, with the clock at the end of that bit. It may
 * use any controller and inject faults, but not attach, detach or step. */
typedef void (*bit_listener)(void *context, can_events events);

/* The caller keeps the controller or node alive until it is detached. `listener` may be NULL. */
void bit_bus_attach(bit_bus *bus, can_controller *controller, bit_listener listener, void *context);
void bit_bus_attach_xr(bit_bus *bus, can_xr_node *node, bit_listener listener, void *context);

/* Also removes the faults that name `controller`. */
void bit_bus_detach(bit_bus *bus, const can_controller *controller);

/* Called for each bit once all controllers drive, before they sample, with the clock at the start
 * of the bit. Idle time that is skipped has no bits. */
typedef void (*bit_watcher)(void *context, can_level level);

/* Replaces the one watcher; NULL removes it. */
void bit_bus_watch(bit_bus *bus, bit_watcher watcher, void *context);

typedef enum { BIT_FAULT_INVERT, BIT_FAULT_DOMINANT, BIT_FAULT_RECESSIVE } bit_fault_effect;

typedef struct {
    /* It is triggered when `trigger` comes to `bit` of `field`, stuff bits aside; at once if NULL.
     */
    const can_controller *trigger;
    can_field field;
    uint16_t bit;
    bool while_sending; /* only in a frame that `trigger` sends */
    unsigned repeats;   /* times that it is triggered after the first */

    unsigned delay;      /* bits from the trigger to the first disturbed one, stuff bits included */
    unsigned extra_bits; /* disturbed after the first */
    bit_fault_effect effect;
    const can_controller *victim; /* the only one to read the disturbed level; all if NULL */
} bit_fault;

/* Copies `fault`. */
void bit_bus_inject(bit_bus *bus, const bit_fault *fault);

/* The faults that have not finished. */
size_t bit_bus_fault_count(const bit_bus *bus);
void bit_bus_clear_faults(bit_bus *bus);

int64_t bit_bus_now_ns(const bit_bus *bus);

/* True if nothing will happen until a controller is given something to do. */
bool bit_bus_is_quiet(const bit_bus *bus);

/* Runs one bit. Returns the events of all controllers together. */
can_events bit_bus_step(bit_bus *bus);

/* Runs until a bit has events, which it returns, or until `deadline_ns`, when it returns 0. A quiet
 * bus jumps to the deadline at no cost. A busy one stops less than a nominal bit before it. */
can_events bit_bus_run(bit_bus *bus, int64_t deadline_ns);

#endif
