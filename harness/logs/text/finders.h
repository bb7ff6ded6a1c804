/* One finder for each text format. Each is tried wherever a word or a sign starts, so a frame is
 * found whatever surrounds it. The line ends in '\n'. */
#ifndef HARNESS_LOGS_TEXT_FINDERS_H
#define HARNESS_LOGS_TEXT_FINDERS_H

#include "harness/logs/text/prefix.h"

typedef enum {
    FOUND_NOTHING,
    FOUND_NOTE,   /* the format's own text, which holds no frame */
    FOUND_RECORD, /* a frame, or an error frame */
    FOUND_DAMAGE, /* a frame that cannot be read */
    FOUND_START   /* the line ends inside a frame; it is damage unless the next line has the rest */
} found_kind;

typedef struct {
    const char *end; /* of what was found */
    const capture_format *format;
    capture_record record; /* where it has no time or mark, the prefix gives them */
    const char *problem;
    bool open_ended;           /* nothing says how long it is, so a cut would not show */
    const olcb_frame *further; /* the other frames of a message that was given whole */
    size_t further_count;
} found_text;

enum { MAX_COLUMNS = 32, BUS_NAME_SIZE = 16 };

typedef struct jmri_names jmri_names;

/* What a finder may know of the log so far. */
typedef struct {
    const char *line;
    line_prefix prefix;           /* since the line's start, or its last frame */
    const capture_format *format; /* of the last frame */
    bool had_time;                /* that frame had a time */
    bool had_interface;           /* and an interface */
    char bus_name[BUS_NAME_SIZE];
    struct {
        bool has_raw_data;
        bool described; /* words that follow describe the last frame */
        jmri_names *names;
    } jmri;
    struct {
        bool announced;
        char columns[MAX_COLUMNS + 1];
    } peak;
    struct {
        bool decimal;
        bool relative;
        int64_t time_us;
    } vector;
    struct {
        bool announced;
        char columns[MAX_COLUMNS + 1];
    } savvycan;
    struct {
        bool unstamped;
        int64_t time_us;
    } slcan;
} text_context;

typedef found_kind frame_finder(const char *at, text_context *context, found_text *found);

frame_finder find_arduino, find_candump, find_checker, find_gridconnect, find_jmri, find_jmri_words,
    find_old_candump, find_peak, find_savvycan, find_slcan, find_unknown_layout, find_vector;

extern const capture_format format_candump, format_checker, format_gridconnect, format_jmri,
    format_jmri_words;

/* The quick way for a line that holds one frame of `candump` and nothing else. */
bool candump_parse_line(const char *line, capture_record *record);

/* "[195b4240] 01 02" or "(123) 01 02", as JMRI writes a frame. */
bool jmri_scan_frame(const char **at, olcb_frame *frame);

/* "R:" and the like, before JMRI's words. */
capture_mark jmri_scan_mark(const char **at);

static inline found_kind found_damage(found_text *found, const char *end, const char *problem)
{
    found->end = end;
    found->problem = problem;
    return FOUND_DAMAGE;
}

static inline found_kind found_note(found_text *found, const char *end)
{
    found->end = end;
    return FOUND_NOTE;
}

static inline found_kind found_record(found_text *found, const char *end,
                                      const capture_format *format)
{
    found->end = end;
    found->format = format;
    return FOUND_RECORD;
}

#endif
