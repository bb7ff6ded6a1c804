#include <olcb/node_info.h>

enum { MAKER_STRINGS = 4, USER_STRINGS = 2, STRINGS = MAKER_STRINGS + USER_STRINGS };

/* Where each string starts in an olcb_node_info, and where the last one ends. */
static const uint8_t starts[STRINGS + 1] = {offsetof(olcb_node_info, manufacturer),
                                            offsetof(olcb_node_info, model),
                                            offsetof(olcb_node_info, hardware_version),
                                            offsetof(olcb_node_info, software_version),
                                            offsetof(olcb_node_info, name),
                                            offsetof(olcb_node_info, description),
                                            sizeof(olcb_node_info)};

uint16_t olcb_node_info_write(const olcb_node_info *info, uint8_t payload[OLCB_NODE_INFO_BYTES])
{
    const uint8_t *text = (const uint8_t *)info;
    uint16_t length = 0;
    for (size_t string = 0; string < STRINGS; string++) {
        if (string == 0 || string == MAKER_STRINGS) {
            payload[length++] = string == 0 ? MAKER_STRINGS : USER_STRINGS;
        }
        for (size_t at = starts[string]; at + 1 < starts[string + 1] && text[at] != 0; at++) {
            payload[length++] = text[at];
        }
        payload[length++] = 0;
    }
    return length;
}

static bool is_whole(const olcb_node_info_reader *reader)
{
    return reader->sections == 2 && reader->string == reader->strings;
}

static void read_byte(olcb_node_info_reader *reader, uint8_t byte)
{
    if (reader->string == reader->strings) {
        /* SN 5.2: a version counts its section's strings, but the first was numbered 1. */
        const uint8_t known = ++reader->sections == 1 ? MAKER_STRINGS : USER_STRINGS;
        reader->strings = byte > known ? byte : known;
        reader->string = 0;
    } else if (byte == 0) {
        reader->string++;
        reader->length = 0;
    } else if (reader->string < (reader->sections == 1 ? MAKER_STRINGS : USER_STRINGS)) {
        const size_t string = reader->string + (reader->sections == 1 ? 0U : MAKER_STRINGS);
        const size_t at = (size_t)starts[string] + reader->length;
        if (at + 1 < starts[string + 1]) {
            ((uint8_t *)&reader->info)[at] = byte;
            reader->length++;
        }
    }
}

bool olcb_node_info_read(olcb_node_info_reader *reader, const uint8_t *bytes, size_t length)
{
    for (size_t i = 0; i < length && !is_whole(reader); i++) {
        read_byte(reader, bytes[i]);
    }
    return is_whole(reader);
}
