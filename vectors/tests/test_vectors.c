/* Runs vectors/openlcb through the reference stack and the GridConnect codec. */
#include "harness/wire/gridconnect.h"
#include "rig.h"

#include <glib.h>
#include <string.h>

enum { TEXT_SIZE = 2048, MOST_BYTES = OLCB_EVENT_BUFFER_BYTES };

static void for_each_row(const char *name, guint columns, void (*check)(char **row))
{
    g_autofree char *path = g_build_filename(LCCSPEC_SOURCE_DIR, "vectors", "openlcb", name, NULL);
    g_autofree char *text = NULL;
    CU_ASSERT_FATAL(g_file_get_contents(path, &text, NULL, NULL));
    g_auto(GStrv) lines = g_strsplit(g_strchomp(text), "\n", -1);
    unsigned rows = 0;
    for (char **line = lines; *line != NULL; line++) {
        if (**line == '#') {
            continue;
        }
        g_auto(GStrv) row = g_strsplit(*line, "\t", -1);
        CU_ASSERT_FATAL(g_strv_length(row) == columns + 2);
        for (guint i = 0; i < columns; i++) {
            if (strcmp(row[i], "-") == 0) {
                row[i][0] = 0;
            }
        }
        check(row);
        rows++;
    }
    CU_ASSERT(rows > 0);
}

static uint64_t hex(const char *text)
{
    return g_ascii_strtoull(text, NULL, 16);
}

static unsigned decimal(const char *text)
{
    return (unsigned)g_ascii_strtoull(text, NULL, 10);
}

static uint16_t read_bytes(const char *text, uint8_t bytes[MOST_BYTES])
{
    uint16_t length = 0;
    for (; *text != 0 && length < MOST_BYTES; text += 2) {
        bytes[length++] = (uint8_t)hex((char[]){text[0], text[1], 0});
    }
    return length;
}

static void check_step(char **row)
{
    CU_ASSERT_EQUAL(olcb_seed_fold(hex(row[0])), hex(row[1]));
    CU_ASSERT_EQUAL(olcb_seed_step(hex(row[0])), hex(row[2]));
}

static void check_sequence(char **row)
{
    g_auto(GStrv) aliases = g_strsplit(row[1], " ", -1);
    rig_power_up(hex(row[0]), 1, 0);
    for (char **alias = aliases; *alias != NULL; alias++) {
        olcb_frame frame = frame_of(send_one());
        CU_ASSERT_EQUAL(olcb_frame_source(&frame), hex(*alias));
        olcb_link_receive(&rig.link, &frame, 0);
    }
}

static void aliases(void)
{
    for_each_row("alias-steps.tsv", 3, check_step);
    for_each_row("alias-sequences.tsv", 2, check_sequence);
}

static void check_control_frame(char **row)
{
    static const char *const names[] = {"RID", "AMD", "AME", "AMR", "EIR0", "EIR1", "EIR2", "EIR3"};
    static const uint16_t contents[] = {OLCB_CONTROL_RID,  OLCB_CONTROL_AMD,  OLCB_CONTROL_AME,
                                        OLCB_CONTROL_AMR,  OLCB_CONTROL_EIR0, OLCB_CONTROL_EIR1,
                                        OLCB_CONTROL_EIR2, OLCB_CONTROL_EIR3};
    olcb_node_id node_id = hex(row[2]);
    uint16_t content = 0;
    if (g_str_has_prefix(row[0], "CID")) {
        content = olcb_cid_content(decimal(row[0] + 3), node_id);
        node_id = 0;
    }
    for (size_t i = 0; i < G_N_ELEMENTS(names); i++) {
        content = strcmp(row[0], names[i]) == 0 ? contents[i] : content;
    }
    olcb_frame frame;
    char text[TEXT_SIZE] = "";
    olcb_control_frame(&frame, content, (olcb_alias)hex(row[1]), node_id);
    append_frame(text, sizeof text, &frame);
    EXPECT(text, row[3]);
    CU_ASSERT_EQUAL(olcb_frame_node_id(&frame), node_id);
}

static void check_mti(char **row)
{
    static const unsigned masks[] = {OLCB_MTI_PRIORITY_MASK,   OLCB_MTI_TYPE_MASK,
                                     OLCB_MTI_SIMPLE_PROTOCOL, OLCB_MTI_ADDRESS_PRESENT,
                                     OLCB_MTI_EVENT_PRESENT,   OLCB_MTI_MODIFIER_MASK};
    for (size_t i = 0; i < G_N_ELEMENTS(masks); i++) {
        const unsigned lowest_bit = masks[i] & ~(masks[i] - 1);
        CU_ASSERT_EQUAL((hex(row[0]) & masks[i]) / lowest_bit, decimal(row[i + 1]));
    }
}

static void check_header(char **row)
{
    static const char *const parts[] = {"only", "first", "last", "middle"};
    const olcb_frame frame = frame_of(row[0]);
    const olcb_message content = olcb_fragment_content(&frame);
    CU_ASSERT_EQUAL(olcb_frame_mti(&frame), hex(row[1]));
    CU_ASSERT_EQUAL(content.source, hex(row[2]));
    CU_ASSERT_EQUAL(content.destination, hex(row[3]));
    EXPECT(parts[olcb_fragment_part(&frame)], row[4]);
}

static void frames(void)
{
    for_each_row("control-frames.tsv", 4, check_control_frame);
    for_each_row("mti-fields.tsv", 7, check_mti);
    for_each_row("headers.tsv", 5, check_header);
}

static void check_fragments(char **row)
{
    uint8_t data[MOST_BYTES], joined[MOST_BYTES];
    const olcb_message message = {(uint16_t)hex(row[0]), (olcb_alias)hex(row[1]),
                                  (olcb_alias)hex(row[2]), read_bytes(row[3], data), data};
    olcb_assembly assembly;
    olcb_reassembler reassembler;
    olcb_reassembled result;
    olcb_frame frame;
    char text[TEXT_SIZE] = "";
    uint16_t offset = 0;
    rig_power_up(NODE_ID, 1, 0);
    olcb_reassembler_init(&reassembler, &rig.node, &assembly, 1, joined, sizeof joined);
    do {
        offset = olcb_fragment(&frame, &message, offset);
        append_frame(text, sizeof text, &frame);
        result = olcb_reassemble(&reassembler, &frame);
        CU_ASSERT(result.error == 0 && result.complete == (offset == message.length));
    } while (offset < message.length);
    EXPECT(text, row[4]);
    CU_ASSERT(result.message.mti == message.mti && result.message.length == message.length);
    CU_ASSERT_EQUAL(memcmp(result.message.data, data, message.length), 0);
}

static void fragments(void)
{
    for_each_row("fragments.tsv", 5, check_fragments);
    for_each_row("datagrams.tsv", 5, check_fragments);
    for_each_row("events.tsv", 5, check_fragments);
}

static void check_range(char **row)
{
    const olcb_event_id range = hex(row[2]), first = hex(row[3]), last = hex(row[4]);
    CU_ASSERT_EQUAL(olcb_event_range(hex(row[0]), decimal(row[1])), range);
    CU_ASSERT(olcb_event_in_range(first, range) && olcb_event_in_range(last, range));
    CU_ASSERT(!olcb_event_in_range(first - 1, range) && !olcb_event_in_range(last + 1, range));
}

static void event_ranges(void)
{
    for_each_row("event-ranges.tsv", 5, check_range);
}

static void check_node_info(char **row)
{
    uint8_t payload[MOST_BYTES] = {0}, written[OLCB_NODE_INFO_BYTES];
    const size_t length = read_bytes(row[0], payload);
    olcb_node_info_reader reader = {0};
    const olcb_node_info *info = &reader.info;
    const char *const strings[] = {info->manufacturer,     info->model, info->hardware_version,
                                   info->software_version, info->name,  info->description};
    for (size_t i = 0; i < length; i++) {
        CU_ASSERT_EQUAL(olcb_node_info_read(&reader, &payload[i], 1), i + 1 == length);
    }
    CU_ASSERT(olcb_node_info_read(&reader, payload, length));
    for (size_t i = 0; i < G_N_ELEMENTS(strings); i++) {
        EXPECT(strings[i], row[i + 1]);
    }
    if (payload[0] == 4) {
        CU_ASSERT(olcb_node_info_write(info, written) == length &&
                  memcmp(written, payload, length) == 0);
    }
}

static void node_information(void)
{
    for_each_row("node-info.tsv", 7, check_node_info);
}

static void check_gridconnect(char **row)
{
    olcb_frame frame;
    const bool valid = gridconnect_parse(row[0], strlen(row[0]), &frame) == NULL;
    EXPECT(valid ? row[0] : "", row[1][0] != 0 ? row[0] : "");
    if (valid && row[1][0] != 0) {
        const olcb_frame expected = frame_of(row[1]);
        char text[GRIDCONNECT_SIZE];
        CU_ASSERT(frame.id == expected.id && frame.flags == expected.flags);
        CU_ASSERT(frame.length == expected.length &&
                  memcmp(frame.data, expected.data, frame.length) == 0);
        gridconnect_format(&expected, text);
        CU_ASSERT_EQUAL(strcmp(text, row[0]) == 0, decimal(row[2]));
    }
}

static void gridconnect(void)
{
    for_each_row("gridconnect.tsv", 3, check_gridconnect);
}

static char trace_name[TEXT_SIZE];

static void end_trace(void)
{
    if (trace_name[0] != 0) {
        EXPECT(after(OLCB_TIMEOUT), "");
    }
}

static void check_trace_row(char **row)
{
    if (strcmp(row[0], trace_name) != 0) {
        end_trace();
        g_strlcpy(trace_name, row[0], sizeof trace_name);
        rig_power_up(hex(row[1]), 1, 0);
    }
    const olcb_time time = decimal(row[2]) * MS;
    if (time > rig.now) {
        EXPECT(after(time - rig.now - 1), "");
        rig.now = time;
    }
    if (strcmp(row[3], "in") == 0) {
        EXPECT(answer(""), "");
        give(row[4]);
    } else {
        EXPECT(send_one(), row[4]);
    }
}

static void traces(void)
{
    for_each_row("traces.tsv", 5, check_trace_row);
    end_trace();
}

const CU_TestInfo test_cases[] = {
    TEST_CASE(aliases),      TEST_CASE(frames),           TEST_CASE(fragments),
    TEST_CASE(event_ranges), TEST_CASE(node_information), TEST_CASE(gridconnect),
    TEST_CASE(traces),       CU_TEST_INFO_NULL,
};
