#include "harness/link/link.h"

void link_close(bus_link *link)
{
    if (link != NULL) {
        g_clear_pointer(&link->description, g_free);
        link->operations->close(link);
    }
}
