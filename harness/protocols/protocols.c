#include "harness/protocols/protocols.h"

GPtrArray *named_checks(void)
{
    GPtrArray *checks = g_ptr_array_new();
    for (const protocol_rules *const *protocol = all_protocols; *protocol != NULL; protocol++) {
        for (const named_check *check = (*protocol)->checks; check != NULL && check->name != NULL;
             check++) {
            g_ptr_array_add(checks, (gpointer)check);
        }
    }
    return checks;
}

const named_check *named_check_find(const char *name)
{
    g_autoptr(GPtrArray) checks = named_checks();
    for (guint i = 0; i < checks->len; i++) {
        const named_check *check = checks->pdata[i];
        if (g_str_equal(check->name, name)) {
            return check;
        }
    }
    return NULL;
}

void check_report(const check_listener *listener, const char *requirement, const char *fault)
{
    listener->on_finding(&(check_finding){requirement, fault == NULL, fault}, listener->context);
}
