/* ":X19490123N;", and "!!XX1199449900112233NN;;" on its way to a TCH adapter. */
#include "harness/logs/text/finders.h"

#include "harness/logs/scan.h"
#include "harness/wire/gridconnect.h"

/* Keeps words such as ":see" and ":Sent" from passing for damaged frames. */
enum { MIN_HEADER_DIGITS = 3, EXTENDED_DIGITS = 8 };

const capture_format format_gridconnect = {"GridConnect", MILLISECONDS(5), true};
static const capture_format openmrn_hub = {"OpenMRN hub", MILLISECONDS(5), true};

static bool is_frame_like(const char *start, const char *stop)
{
    const char *at = start + 2;
    uint32_t header = 0;
    const bool extended = g_ascii_toupper(start[1]) == 'X';
    const size_t digits = scan_hex(&at, &header);
    const bool has_kind = g_ascii_toupper(*at) == 'N' || g_ascii_toupper(*at) == 'R';
    return (stop[-1] == ';' && (extended || scan_is_digit(start[2]) || (digits > 0 && has_kind))) ||
           (scan_is_digit(start[2]) && (extended || digits >= MIN_HEADER_DIGITS));
}

static found_kind find_doubled(const char *at, found_text *found)
{
    char single[GRIDCONNECT_SIZE] = ":";
    size_t length = 1;
    for (at += 2; length < sizeof single && single[length - 1] != ';'; at += 2) {
        if (*at == '\n' || at[0] != at[1]) {
            break;
        }
        single[length++] = *at;
    }
    const char *problem = gridconnect_parse(single, length, &found->record.frame);
    return problem == NULL ? found_record(found, at, &format_gridconnect)
                           : found_damage(found, scan_past_word(at), problem);
}

found_kind find_gridconnect(const char *at, text_context *context, found_text *found)
{
    const char *doubled = at;
    if (*at == '!' && (scan_text(&doubled, "!!xx") || scan_text(&doubled, "!!ss"))) {
        return find_doubled(at, found);
    }
    if (*at != ':') {
        return FOUND_NOTHING;
    }
    const char kind = g_ascii_toupper(at[1]);
    const bool follows_frame = at > context->line && at[-1] == ';';
    const char *stop = scan_past_word(at + 1);
    const char *rest = stop;
    scan_blanks(&rest);
    const bool closed = scan_char(&stop, ';');
    uint32_t header = 0;
    const char *spaced = rest;
    if (kind == 'X' && stop == at + 2 && scan_hex(&spaced, &header) == EXTENDED_DIGITS) {
        return found_damage(found, spaced, "a GridConnect frame has no blanks");
    }
    const bool bare_start = *rest == '\n' && stop - at <= 2 &&
                            (follows_frame || (context->prefix.socket_read && at[-1] == ' '));
    if (!bare_start && ((kind != 'X' && kind != 'S') || !is_frame_like(at, stop))) {
        return FOUND_NOTHING;
    }
    const char *problem = gridconnect_parse(at, (size_t)(stop - at), &found->record.frame);
    if (problem == NULL) {
        return found_record(found, stop,
                            context->prefix.from_hub ? &openmrn_hub : &format_gridconnect);
    }
    found_damage(found, stop, problem);
    /* A lone line that stops short has lost its end. A stream of frames may have been wrapped. */
    const bool may_go_on = follows_frame || context->prefix.socket_read;
    return !closed && *rest == '\n' && may_go_on ? FOUND_START : FOUND_DAMAGE;
}
