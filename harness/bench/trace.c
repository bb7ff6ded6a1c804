#include "harness/bench/trace.h"

#include "reports/result.h"

int64_t trace_stimulus_before(const GArray *trace, size_t end)
{
    while (end-- > 0) {
        if (trace_at(trace, end)->stimulus) {
            return (int64_t)end;
        }
    }
    return NO_FRAME;
}
