#include "harness/sim/bits/vcd.h"

#include <inttypes.h>

typedef struct {
    int64_t time_ns;
    unsigned signal;
    can_level level;
} change;

struct vcd_recorder {
    GPtrArray *names;
    GArray *changes;
    can_level levels[VCD_MAX_SIGNALS];
    int64_t unit_ns;
};

vcd_recorder *vcd_new(void)
{
    vcd_recorder *vcd = g_new0(vcd_recorder, 1);
    vcd->names = g_ptr_array_new_with_free_func(g_free);
    vcd->changes = g_array_new(FALSE, FALSE, sizeof(change));
    vcd->unit_ns = 100;
    return vcd;
}

void vcd_free(vcd_recorder *vcd)
{
    g_ptr_array_unref(vcd->names);
    g_array_unref(vcd->changes);
    g_free(vcd);
}

void vcd_add_signal(vcd_recorder *vcd, const char *name)
{
    g_assert(vcd->names->len < VCD_MAX_SIGNALS);
    vcd->levels[vcd->names->len] = CAN_RECESSIVE;
    g_ptr_array_add(vcd->names, g_strdup(name));
}

void vcd_set(vcd_recorder *vcd, int64_t time_ns, unsigned signal, can_level level)
{
    if (vcd->levels[signal] != level) {
        vcd->levels[signal] = level;
        const change next = {time_ns, signal, level};
        g_array_append_val(vcd->changes, next);
        /* Logic analysers make a sample of each unit, so it is as long as exactness allows. */
        while (time_ns % vcd->unit_ns != 0) {
            vcd->unit_ns /= 10;
        }
    }
}

/* Starts after '#' and '$', which some readers take for a time or a keyword. */
static int code_of(unsigned signal)
{
    return '%' + (int)signal;
}

void vcd_append(const vcd_recorder *vcd, int64_t end_ns, GString *out)
{
    g_string_append_printf(out, "$timescale %" PRId64 " ns $end\n$scope module can $end\n",
                           vcd->unit_ns);
    for (guint i = 0; i < vcd->names->len; i++) {
        g_string_append_printf(out, "$var wire 1 %c %s $end\n", code_of(i),
                               (const char *)vcd->names->pdata[i]);
    }
    g_string_append(out, "$upscope $end\n$enddefinitions $end\n#0\n");
    for (guint i = 0; i < vcd->names->len; i++) {
        g_string_append_printf(out, "1%c\n", code_of(i));
    }
    int64_t written_ns = 0;
    for (guint i = 0; i < vcd->changes->len; i++) {
        const change *next = &g_array_index(vcd->changes, change, i);
        if (next->time_ns != written_ns) {
            written_ns = next->time_ns;
            g_string_append_printf(out, "#%" PRId64 "\n", written_ns / vcd->unit_ns);
        }
        g_string_append_printf(out, "%d%c\n", next->level, code_of(next->signal));
    }
    g_string_append_printf(out, "#%" PRId64 "\n", end_ns / vcd->unit_ns);
}
