/* The plain members of the result's structs, listed once for writing, reading and freeing. */
#ifndef REPORTS_FIELDS_H
#define REPORTS_FIELDS_H

#include "reports/result.h"

/* Raised only when an older release could no longer read a result rightly. */
enum { RESULT_FORMAT = 1 };

typedef enum {
    FIELD_TEXT,     /* char *; not stored if NULL */
    FIELD_FLAG,     /* bool */
    FIELD_UNSIGNED, /* unsigned */
    FIELD_INTEGER,  /* int64_t or uint64_t */
    FIELD_FRAME,    /* int64_t; not stored if NO_FRAME */
    FIELD_ENUM,
    FIELD_HINT /* an enum that may grow: 0 is not stored, and an unknown name is read as 0 */
} field_type;

typedef struct {
    const char *key; /* NULL ends a table */
    size_t offset;
    const char *const *names; /* of an enum's values */
    field_type type;
    bool required; /* otherwise a flag or a number is not stored if zero */
} result_field;

extern const result_field run_fields[];
extern const result_field requirement_fields[];
extern const result_field node_fields[];
extern const result_field scenario_fields[];
extern const result_field finding_fields[];
extern const result_field cause_fields[];
extern const result_field measurement_fields[];

void fields_free_text(const result_field *fields, void *record);

#endif
