/* A device profile: what a vendor says of a device and its bench (docs/profiles.md). */
#ifndef HARNESS_SUITE_PROFILE_H
#define HARNESS_SUITE_PROFILE_H

#include "harness/suite/scenario.h"

/* Strings live as long as the file, and are NULL where it is silent. */
typedef struct {
    const char *name;
    const char *link;
    const char *second_link;
    const char *reset;
    const char *duplicate_indicator;
    const yaml_node *identity; /* maps, whose values are all text */
    const yaml_node *actions;
    const yaml_node *declared;
    const yaml_node *known_failures;
    const yaml_node *skip; /* a list of selectors */
    olcb_node_id node;
    int64_t boot_time_us; /* or UNSPECIFIED */
    int64_t tolerance_us; /* likewise */
    uint32_t protocols;   /* that the device must claim */
    int remote_frames;    /* whether the link carries them: 1, 0 or UNSPECIFIED */
    int standard_frames;  /* likewise */
    unsigned edition;
    bool duplicate_event;
    bool shared_bus;
    bool thorough;    /* these two are the command line's, and no keys */
    bool may_abridge; /* in real time, a slow or failing node need not get everything */
    bool one_device;  /* every node on the link is the device's */
} device_profile;

/* A NULL `file` gives the defaults. Mistakes are left as the file's error. */
device_profile profile_read(yaml_file *file, const catalogue *requirements);

/* Records the identity, the vendor's statements and the known failures. */
void profile_fill_result(const device_profile *profile, run_result *result);

#endif
