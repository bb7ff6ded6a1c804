/* The switches that give the node a fault or a legal habit. */
#ifndef BLIND_TRAITS_H
#define BLIND_TRAITS_H

#include <stdbool.h>

typedef enum {
#define FAULT(name, requirement, text) name,
#include "faults.def"
#undef FAULT
#define HABIT(name, text) name,
#include "habits.def"
#undef HABIT
    TRAIT_COUNT
} trait;

bool has(trait which);

/* `name` is in lower case, with hyphens. Returns false if there is no such switch. */
bool traits_switch_on(const char *name);

/* A line for each: name, requirement or "legal", and text, between tabs. */
void traits_print(void);

#endif
