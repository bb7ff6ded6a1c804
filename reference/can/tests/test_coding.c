#include "rig.h"

#include <can/crc.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static uint32_t check_value(uint32_t (*shift)(uint32_t, can_level))
{
    uint32_t crc = 0;
    for (size_t i = 0; i < 72; i++) {
        crc = shift(crc, can_get_bit((const uint8_t *)"123456789", i));
    }
    return crc;
}

/* CRC catalogues give each for "123456789" and a register that starts at 0. */
static void crcs_match_their_published_check_values(void)
{
    CU_ASSERT_EQUAL(check_value(can_crc15), 0x059E);
    CU_ASSERT_EQUAL(check_value(can_crc17), 0x04F03);
    CU_ASSERT_EQUAL(check_value(can_crc21), 0x0ED841);
}

static void check_both_directions(const can_message *message, const char *bits)
{
    uint8_t levels[CAN_MAX_FRAME_BITS];
    const size_t count = can_encode(message, levels);
    CU_ASSERT_EQUAL_FATAL(count, strlen(bits));
    for (size_t i = 0; i < count; i++) {
        CU_ASSERT_EQUAL_FATAL(levels[i], bits[i] - '0');
    }

    can_controller receiver = idle_controller();
    CU_ASSERT_EQUAL(play(&receiver, bits), CAN_EVENT_RECEIVED);
    CU_ASSERT(can_message_equal(&receiver.stream.message, message));

    bit_string ack = {"", 0};
    memset(ack.bits, '1', count);
    ack.bits[count - 9] = '0';
    bit_string own = {"", 0};
    memcpy(own.bits, bits, count);
    own.bits[count - 9] = '1';
    can_controller sender = sender_of(message);
    CU_ASSERT(drives(&sender, ack.bits, own.bits));
    CU_ASSERT_FALSE(sender.pending);
}

static void random_frames_equal_those_of_a_second_encoder(void)
{
    uint64_t seed = 1;
    for (int i = 0; i < 3000; i++) {
        const can_message message = random_message(&seed);
        check_both_directions(&message, oracle_encode(&message).bits);
    }
}

static can_message vector_message(char *const columns[4])
{
    static const char letters[] = "XRFBE"; /* in the order of the flag bits */
    can_message message = {.id = (uint32_t)strtoul(columns[0], NULL, 16),
                           .dlc = (uint8_t)strtoul(columns[2], NULL, 10)};
    for (unsigned i = 0; letters[i] != '\0'; i++) {
        message.flags |= (uint8_t)((unsigned)(strchr(columns[1], letters[i]) != NULL) << i);
    }
    for (size_t i = 0; i < strlen(columns[3]) / 2; i++) {
        const char digits[] = {columns[3][2 * i], columns[3][2 * i + 1], '\0'};
        message.data[i] = (uint8_t)strtoul(digits, NULL, 16);
    }
    return message;
}

static void frames_match_the_vectors(void)
{
    FILE *file = fopen(LCCSPEC_SOURCE_DIR "/vectors/can/frames.tsv", "r");
    if (file == NULL) {
        CU_FAIL("the vectors cannot be opened");
        return;
    }
    char line[2048];
    int rows = 0;
    while (fgets(line, sizeof line, file) != NULL) {
        char *columns[5] = {strtok(line, "\t")};
        if (line[0] != '#') {
            for (size_t i = 1; i < 5; i++) {
                columns[i] = strtok(NULL, "\t");
            }
            const can_message message = vector_message(columns);
            check_both_directions(&message, columns[4]);
            rows++;
        }
    }
    fclose(file);
    CU_ASSERT(rows >= 20);
}

static void the_most_stuffed_frame_fits_the_buffer(void)
{
    can_message message = {.flags = CAN_MESSAGE_FD | CAN_MESSAGE_EXTENDED, .dlc = 15};
    for (unsigned pattern = 0; pattern < 256; pattern++) {
        memset(message.data, (int)pattern, sizeof message.data);
        check_both_directions(&message, oracle_encode(&message).bits);
    }
}

static void impossible_messages_are_refused(void)
{
    const can_message impossible[] = {
        {.id = 0x800},
        {.id = 0x20000000, .flags = CAN_MESSAGE_EXTENDED},
        {.dlc = 16},
        {.flags = CAN_MESSAGE_BRS},
        {.flags = CAN_MESSAGE_FD | CAN_MESSAGE_REMOTE},
    };
    can_controller controller = idle_controller();
    for (size_t i = 0; i < sizeof impossible / sizeof *impossible; i++) {
        CU_ASSERT_FALSE(can_controller_send(&controller, &impossible[i]));
    }
    controller.config.fd = CAN_FD_TOLERANT;
    CU_ASSERT_FALSE(can_controller_send(&controller, &fd_sample));
    CU_ASSERT(can_controller_send(&controller, &classical_sample));
    CU_ASSERT_FALSE(can_controller_send(&controller, &classical_sample));
}

const CU_TestInfo test_cases[] = {
    TEST_CASE(crcs_match_their_published_check_values),
    TEST_CASE(random_frames_equal_those_of_a_second_encoder),
    TEST_CASE(frames_match_the_vectors),
    TEST_CASE(the_most_stuffed_frame_fits_the_buffer),
    TEST_CASE(impossible_messages_are_refused),
    CU_TEST_INFO_NULL,
};
