#include "traits.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

static const struct {
    const char *symbol;
    const char *breaks;
    const char *text;
} table[TRAIT_COUNT] = {
#define FAULT(name, requirement, text) {#name, requirement, text},
#include "faults.def"
#define HABIT(name, text) {#name, "legal", text},
#include "habits.def"
};

static bool switched_on[TRAIT_COUNT];

bool has(trait which)
{
    return switched_on[which];
}

/* Valid until the next call. */
static const char *name_of(size_t index)
{
    static char name[64];
    snprintf(name, sizeof name, "%s", table[index].symbol);
    for (char *letter = name; *letter != '\0'; letter++) {
        *letter = (char)(*letter == '_' ? '-' : tolower((unsigned char)*letter));
    }
    return name;
}

bool traits_switch_on(const char *name)
{
    for (size_t i = 0; i < TRAIT_COUNT; i++) {
        if (strcmp(name, name_of(i)) == 0) {
            switched_on[i] = true;
            return true;
        }
    }
    return false;
}

void traits_print(void)
{
    for (size_t i = 0; i < TRAIT_COUNT; i++) {
        printf("%s\t%s\t%s\n", name_of(i), table[i].breaks, table[i].text);
    }
}
