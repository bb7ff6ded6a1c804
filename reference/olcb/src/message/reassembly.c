#include <olcb/reassembly.h>

#include <string.h>

void olcb_reassembler_init(olcb_reassembler *reassembler, olcb_node *node,
                           olcb_assembly *assemblies, size_t count, uint8_t *bytes,
                           uint16_t capacity)
{
    *reassembler = (olcb_reassembler){.node = node,
                                      .assemblies = assemblies,
                                      .bytes = bytes,
                                      .count = count,
                                      .capacity = capacity};
    for (size_t i = 0; i < count; i++) {
        assemblies[i] = (olcb_assembly){0};
    }
}

olcb_assembly *olcb_reassembler_find(const olcb_reassembler *reassembler, olcb_alias source,
                                     uint16_t mti)
{
    for (size_t i = 0; i < reassembler->count; i++) {
        olcb_assembly *assembly = &reassembler->assemblies[i];
        if (assembly->source == source && (source == 0 || assembly->mti == mti)) {
            return assembly;
        }
    }
    return NULL;
}

static void lose(olcb_reassembler *reassembler, olcb_reassembled *result, uint16_t error)
{
    result->error = error;
    reassembler->messages_lost++;
}

static void append(olcb_reassembler *reassembler, olcb_assembly *assembly, olcb_reassembled *result)
{
    olcb_message *piece = &result->message;
    uint8_t *bytes =
        reassembler->bytes + (size_t)(assembly - reassembler->assemblies) * reassembler->capacity;
    if (piece->length > reassembler->capacity - assembly->length) {
        assembly->spoiled = true;
        lose(reassembler, result, OLCB_ERROR_TRANSFER);
        return;
    }
    memcpy(bytes + assembly->length, piece->data, piece->length);
    assembly->length += piece->length;
    piece->data = bytes;
    piece->length = assembly->length;
}

/* The assembly that a frame belongs in: a new one if it starts a message or missed the start. */
static olcb_assembly *place(olcb_reassembler *reassembler, olcb_part part, olcb_reassembled *result)
{
    const olcb_message *piece = &result->message;
    olcb_assembly *assembly = olcb_reassembler_find(reassembler, piece->source, piece->mti);
    if (assembly != NULL) {
        if (!olcb_part_starts(part)) {
            return assembly;
        }
        if (!assembly->spoiled) {
            lose(reassembler, result, OLCB_ERROR_EARLY_START_FRAME);
        }
    } else {
        assembly = olcb_reassembler_find(reassembler, 0, 0);
    }
    if (assembly != NULL) {
        *assembly = (olcb_assembly){.source = piece->source, .mti = piece->mti};
        if (!olcb_part_starts(part)) {
            assembly->spoiled = true;
            lose(reassembler, result, OLCB_ERROR_NO_START_FRAME);
        }
    }
    return assembly;
}

olcb_reassembled olcb_reassemble(olcb_reassembler *reassembler, const olcb_frame *frame)
{
    const olcb_part part = olcb_fragment_part(frame);
    olcb_reassembled result = {.message = olcb_fragment_content(frame)};
    olcb_assembly *assembly = place(reassembler, part, &result);
    if (assembly == NULL) {
        /* With nowhere to note a failure, only its last frame can report it just once. */
        result.complete = part == OLCB_PART_ONLY;
        if (part == OLCB_PART_LAST) {
            lose(reassembler, &result, OLCB_ERROR_BUSY);
        }
        return result;
    }
    assembly->since = reassembler->node->link->now;
    if (!assembly->spoiled) {
        append(reassembler, assembly, &result);
    }
    if (olcb_part_ends(part)) {
        result.complete = !assembly->spoiled;
        assembly->source = 0;
    }
    return result;
}

/* Frees the assembly. True if that loses a message that was sound so far. */
static bool abandon(olcb_reassembler *reassembler, olcb_assembly *assembly)
{
    assembly->source = 0;
    if (!assembly->spoiled) {
        reassembler->messages_lost++;
    }
    return !assembly->spoiled;
}

unsigned olcb_reassembler_forget(olcb_reassembler *reassembler, const olcb_departure *departure)
{
    unsigned lost = 0;
    for (size_t i = 0; i < reassembler->count; i++) {
        olcb_assembly *assembly = &reassembler->assemblies[i];
        if (assembly->source != 0 &&
            olcb_departure_ends(departure, assembly->source, assembly->mti) &&
            abandon(reassembler, assembly)) {
            lost++;
        }
    }
    return lost;
}

void olcb_reassembler_watch(olcb_reassembler *reassembler, const olcb_frame *frame)
{
    olcb_departure departure;
    if (olcb_node_departure(reassembler->node, frame, &departure)) {
        olcb_reassembler_forget(reassembler, &departure);
    }
}

olcb_alias olcb_reassembler_expire(olcb_reassembler *reassembler)
{
    for (size_t i = 0; i < reassembler->count; i++) {
        olcb_assembly *assembly = &reassembler->assemblies[i];
        const olcb_alias source = assembly->source;
        if (source != 0 &&
            olcb_link_elapsed(reassembler->node->link, assembly->since, OLCB_TIMEOUT) &&
            abandon(reassembler, assembly)) {
            return source;
        }
    }
    return 0;
}
