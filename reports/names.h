/* The words for the result's enums, as stored and as shown. Each list ends with NULL. */
#ifndef REPORTS_NAMES_H
#define REPORTS_NAMES_H

extern const char *const verdict_names[];
extern const char *const level_names[];
extern const char *const basis_names[];
extern const char *const need_names[];
extern const char *const sender_names[];
extern const char *const source_names[];
extern const char *const quantity_names[];

#endif
