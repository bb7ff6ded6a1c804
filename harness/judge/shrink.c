#include "harness/judge/shrink.h"

static GPtrArray *without(const GPtrArray *items, size_t start, size_t count)
{
    GPtrArray *rest = g_ptr_array_new();
    for (size_t i = 0; i < items->len; i++) {
        if (i < start || i >= start + count) {
            g_ptr_array_add(rest, items->pdata[i]);
        }
    }
    return rest;
}

GPtrArray *shrink(const GPtrArray *items, shrink_test still_fails, void *context, unsigned trials)
{
    GPtrArray *best = without(items, 0, 0);
    bool empty_passed = false;
    for (size_t run = best->len; run > 0 && trials > 0;) {
        bool shrunk = false;
        for (size_t start = 0; start < best->len && trials > 0; trials--) {
            g_autoptr(GPtrArray) candidate = without(best, start, run);
            if ((candidate->len > 0 || !empty_passed) && still_fails(candidate, context)) {
                g_ptr_array_unref(best);
                best = g_steal_pointer(&candidate);
                shrunk = true;
            } else {
                empty_passed |= candidate->len == 0;
                start += run;
            }
        }
        run = run == 1 && shrunk ? 1 : run / 2;
    }
    return best;
}
