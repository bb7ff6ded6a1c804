/* Tells two contents apart, without keeping either. */
#ifndef HARNESS_PROTOCOLS_DIGEST_H
#define HARNESS_PROTOCOLS_DIGEST_H

#include <stddef.h>
#include <stdint.h>

static inline uint64_t add_to_digest(uint64_t digest, const uint8_t *bytes, size_t length)
{
    for (size_t i = 0; i < length; i++) {
        digest = (digest ^ bytes[i]) * UINT64_C(0x100000001B3) + 1;
    }
    return digest;
}

#endif
