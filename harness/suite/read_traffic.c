/* Reads the steps that send frames and wait for them. */
#include "harness/suite/scenario_reader.h"

#include <string.h>

/* A number with no unit is refused, and does not count as microseconds. */
static duration read_duration(scenario_reader *reader, const yaml_node *node, int64_t absent_us)
{
    int64_t us = 0;
    const char *text = yaml_text(node, "0");
    if (parse_duration_us(text, &us) ||
        (g_ascii_isdigit(text[0]) && strpbrk(text, "+-*/%<>&|^") == NULL)) {
        return (duration){.us = yaml_duration_us(node, absent_us)};
    }
    return (duration){.computed = expression_parse(node, &reader->names)};
}

/* `defaults` is NULL, or as read_frame_spec() takes them. */
static void read_frames(scenario_reader *reader, const yaml_node *list, frame_use use,
                        const char *const *step_keys, const frame_spec *defaults, step *out)
{
    frame_spec *frames = yaml_alloc(reader->file, yaml_count(list) * sizeof *frames);
    for (size_t i = 0; i < yaml_count(list); i++) {
        frames[i] = defaults != NULL ? *defaults : frames[i];
        read_frame_spec(reader, yaml_at(list, i), use, list->kind == YAML_LIST ? NULL : step_keys,
                        &frames[i]);
    }
    if (yaml_count(list) == 0) {
        yaml_fail(list, "the list names no frame");
    }
    out->frames = frames;
    out->frame_count = yaml_count(list);
}

/* One frame with the step's keys beside its own, or several under the first of those keys. */
static void read_patterns(scenario_reader *reader, const yaml_node *node, frame_use use,
                          const char *const *step_keys, const frame_spec *defaults, step *out)
{
    const yaml_node *several = yaml_get(node, step_keys[0]);
    if (several != NULL) {
        yaml_check_map(node, step_keys);
    }
    read_frames(reader, several != NULL ? several : node, use, several != NULL ? NULL : step_keys,
                defaults, out);
    out->proves = read_requirements(reader, yaml_get(node, "proves"));
}

void read_send(scenario_reader *reader, const yaml_node *node, step *out)
{
    read_frames(reader, node, FRAME_SENT, NULL, NULL, out);
}

static void read_one_expect(scenario_reader *reader, const yaml_node *node,
                            const frame_spec *defaults, step *out)
{
    read_patterns(
        reader, node, FRAME_EXPECTED,
        WORDS("one-of", "within", "after", "optional", "otherwise", "meanwhile", "proves"),
        defaults, out);
    const yaml_node *within = yaml_get(node, "within");
    out->window =
        within != NULL && strcmp(within->text, "boot") == 0
            ? (duration){.us = WITHIN_BOOT}
            : read_duration(reader, within, defaults != NULL ? UNSPECIFIED : REPLY_LIMIT_US);
    out->earliest = read_duration(reader, yaml_get(node, "after"), 0);
    if (out->window.computed == NULL && out->window.us >= 0 && out->earliest.us > out->window.us) {
        yaml_fail(yaml_get(node, "after"), "'after' is later than 'within' (750ms unless given)");
    }
    out->otherwise = read_steps(reader, yaml_get(node, "otherwise"));
    out->optional = yaml_bool(yaml_get(node, "optional"), yaml_get(node, "otherwise") != NULL);
    out->meanwhile = yaml_bool(yaml_get(node, "meanwhile"), out->meanwhile);
    bool branches = out->optional;
    for (size_t i = 0; i < out->frame_count; i++) {
        branches = branches || out->frames[i].then.count > 0;
    }
    if (out->meanwhile && branches) {
        yaml_fail(node, "a frame that is awaited beside others cannot be optional or have 'then'");
    }
}

/* A list is awaited in any order: each item in the background, and then all of them. */
void read_expect(scenario_reader *reader, const yaml_node *node, step *out)
{
    if (node->kind != YAML_LIST || node->count == 0) {
        read_one_expect(reader, node, NULL, out);
        return;
    }
    step *steps = yaml_alloc(reader->file, (node->count + 1) * sizeof *steps);
    for (size_t i = 0; i < node->count; i++) {
        steps[i] = (step){.kind = STEP_EXPECT, .place = node->items[i], .meanwhile = true};
        read_one_expect(reader, node->items[i], NULL, &steps[i]);
    }
    steps[node->count] = (step){.kind = STEP_WAIT, .place = node, .window.us = UNSPECIFIED};
    out->kind = STEP_BLOCK;
    out->body = (step_list){node->count + 1, steps};
}

void read_forbid(scenario_reader *reader, const yaml_node *node, step *out)
{
    read_patterns(reader, node, FRAME_FORBIDDEN, WORDS("any-of", "for", "even-unasked", "proves"),
                  NULL, out);
    out->even_unasked = yaml_bool(yaml_get(node, "even-unasked"), false);
    out->window = read_duration(reader, yaml_get(node, "for"), REPLY_LIMIT_US);
}

void read_collect(scenario_reader *reader, const yaml_node *node, step *out)
{
    read_patterns(reader, node, FRAME_EXPECTED, WORDS("any-of", "for", "until"), NULL, out);
    out->window = read_duration(reader, yaml_get(node, "for"), REPLY_LIMIT_US);
    out->condition = expression_parse(yaml_get(node, "until"), &reader->names);
}

void read_wait(scenario_reader *reader, const yaml_node *node, step *out)
{
    out->window = strcmp(node->text, "replies") == 0 ? (duration){.us = UNSPECIFIED}
                                                     : read_duration(reader, node, 0);
}

/* The keys of `ok`, `rejected` or `reply`: none for `true`, and NULL if it is absent or `false`. */
static const yaml_node *read_answer_keys(scenario_reader *reader, const yaml_node *node)
{
    if (node == NULL || node->kind != YAML_SCALAR) {
        return node;
    }
    yaml_node *none = READER_NEW(reader, yaml_node, 1);
    *none = *node;
    none->kind = YAML_MAP;
    return yaml_bool(node, false) ? none : NULL;
}

/* An answer that is not wanted is still awaited, so that the failure can show it. */
static frame_spec read_answer(scenario_reader *reader, const yaml_node *keys, uint16_t mti,
                              frame_spec answer)
{
    answer.type = frame_type_of_mti(mti);
    answer.unwanted = keys == NULL;
    if (yaml_check_map(
            keys, WORDS("data", "fields", "save", "where", "then", "fail", "warn", "proves"))) {
        read_frame_spec(reader, keys, FRAME_EXPECTED, NULL, &answer);
    }
    return answer;
}

void read_exchange(scenario_reader *reader, const yaml_node *node, step *out)
{
    const frame_spec datagram = {.type = frame_type_of_mti(OLCB_MTI_DATAGRAM),
                                 .segment = UNSPECIFIED};
    if (node->kind == YAML_LIST || (node->kind == YAML_SCALAR && g_ascii_isdigit(*node->text))) {
        yaml_fail(node, "an exchange has one datagram; give its bytes as {data: ...}");
        return;
    }
    read_frames(reader, node, FRAME_SENT, WORDS("ok", "rejected", "reply", "proves"), &datagram,
                out);
    out->proves = read_requirements(reader, yaml_get(node, "proves"));
    const frame_spec *sent = out->frames;
    if (sent->type->shape != SHAPE_DATAGRAM) {
        yaml_fail(node, "%s is not a whole datagram", sent->type->name);
    }
    const frame_spec back = {
        .place = node,
        .type = datagram.type,
        .from = sent->to,
        .to = sent->from != NULL ? sent->from
                                 : expression_parse_text(node, tester_names[0], &reader->names),
        .part = UNSPECIFIED,
        .top_bit = UNSPECIFIED,
        .segment = sent->segment};
    const yaml_node *ok = read_answer_keys(reader, yaml_get(node, "ok"));
    const yaml_node *rejected = read_answer_keys(reader, yaml_get(node, "rejected"));
    const yaml_node *reply = read_answer_keys(reader, yaml_get(node, "reply"));
    frame_spec *answers = READER_NEW(reader, frame_spec, 2);
    answers[0] = read_answer(reader, ok, OLCB_MTI_DATAGRAM_RECEIVED_OK, back);
    answers[0].unwanted &= rejected != NULL && reply == NULL;
    answers[1] = read_answer(reader, rejected, OLCB_MTI_DATAGRAM_REJECTED, back);
    step *waits = READER_NEW(reader, step, 2);
    waits[0] = (step){.kind = STEP_EXPECT,
                      .place = node,
                      .frames = answers,
                      .frame_count = 2,
                      .proves = out->proves,
                      .window.us = REPLY_LIMIT_US};
    out->body = (step_list){reply != NULL ? 2 : 1, waits};
    if (yaml_check_map(reply, NULL)) {
        waits[1] = (step){.kind = STEP_EXPECT, .place = reply};
        read_one_expect(reader, reply, &back, &waits[1]);
        waits[1].proves = waits[1].proves.count > 0 ? waits[1].proves : out->proves;
        yaml_fail(yaml_get(reply, "meanwhile"), "a reply cannot be awaited beside other frames");
    }
}
